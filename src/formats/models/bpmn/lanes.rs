//! Reads the lanes of a process, which may be nested.

use std::collections::BTreeMap;

use crate::formats::element::XmlElement;
use crate::formats::models::builder::DiagramBuilder;

/// The lanes of one process, as indices into those of the diagram.
#[derive(Default)]
pub(super) struct ProcessLanes<'a> {
    /// A lane comes before those inside it.
    lanes: Vec<usize>,
    by_node: BTreeMap<&'a str, usize>,
}

impl<'a> ProcessLanes<'a> {
    pub(super) fn add(builder: &mut DiagramBuilder, process: &'a XmlElement, pool: usize) -> Self {
        let mut lanes = Self::default();
        for set in process.children_named("laneSet") {
            lanes.add_set(builder, set, pool, None);
        }
        lanes
    }

    fn add_set(
        &mut self,
        builder: &mut DiagramBuilder,
        set: &'a XmlElement,
        pool: usize,
        parent: Option<usize>,
    ) {
        for element in set.children_named("lane") {
            let lane = builder.add_lane(element, pool, parent);
            self.lanes.push(lane);
            for member in element.children_named("flowNodeRef") {
                self.by_node.insert(member.text.trim(), lane);
            }
            for inner in element.children_named("childLaneSet") {
                self.add_set(builder, inner, pool, Some(lane));
            }
        }
    }

    /// Returns the innermost lane that lists the node. Some editors list none, and then the lane
    /// that the node is drawn in counts.
    pub(super) fn lane_of(&self, builder: &DiagramBuilder, node: &XmlElement) -> Option<usize> {
        let drawn_in = || {
            let centre = builder.positions.shapes.get(node.id())?.bounds.center();
            let is_around = |&lane: &usize| {
                builder.lanes()[lane]
                    .shape
                    .is_some_and(|shape| shape.bounds.contains(centre))
            };
            self.lanes.iter().copied().rfind(is_around)
        };
        let only_lane = match self.lanes[..] {
            [lane] => Some(lane),
            _ => None,
        };
        self.by_node
            .get(node.id())
            .copied()
            .or_else(drawn_in)
            .or(only_lane)
    }

    /// The name of the only lane would tell no nodes apart.
    pub(super) fn tells_nodes_apart(&self) -> bool {
        self.lanes.len() > 1
    }
}
