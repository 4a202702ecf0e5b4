//! Builds one scene from the maps of two logs, labelled with the figures of both.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{ScenePools, UnplacedScene};
use crate::compare::differences::ElementDifferences;
use crate::compare::merging::MergedIds;
use crate::compare::{BySide, Side};
use crate::graph::{EdgeId, GraphElement, NodeId};
use crate::layout::Drawing;
use crate::scene::comparison::{DifferenceScale, DifferenceUnit, significance_mark};
use crate::scene::shapes::metrics_width;
use crate::scene::{MetricLabel, Scene, SceneEdge, SceneNode, intensity_of};

/// An edge that every case takes has this weight in the layout.
const MAX_EDGE_WEIGHT: f64 = 1e6;

#[derive(Clone, Copy)]
pub(crate) struct MapSide<'a> {
    pub(crate) unplaced: &'a UnplacedScene,
    pub(crate) cases: u64,
}

/// An edge as it is on the side on which the larger share of the cases takes it.
struct MoreFrequentEdge<'a> {
    edge: &'a SceneEdge,
    share: f64,
}

impl UnplacedScene {
    /// The scene has no scale, since it has no counts of its own. `differences` go by merged ids.
    pub(crate) fn of_two_maps(
        sides: BySide<MapSide<'_>>,
        ids: &MergedIds,
        differences: &ElementDifferences<'_>,
        scale: DifferenceScale,
    ) -> Self {
        let mut nodes: BTreeMap<NodeId, SceneNode> = BTreeMap::new();
        let mut edges: BTreeMap<EdgeId, MoreFrequentEdge<'_>> = BTreeMap::new();
        for side in Side::BOTH {
            let pane = side.pane_of(0);
            let scene = &sides[side].unplaced.scene;
            for node in &scene.nodes {
                nodes
                    .entry(ids.get(pane, node.id))
                    .and_modify(|left| {
                        Arc::make_mut(&mut left.appearance).add_name_of(&node.appearance)
                    })
                    .or_insert_with(|| node.clone());
            }
            for edge in &scene.edges {
                let share = edge.frequency.cases as f64 / sides[side].cases as f64;
                let id = ids.edge(pane, edge.id);
                if edges.get(&id).is_none_or(|known| share > known.share) {
                    edges.insert(id, MoreFrequentEdge { edge, share });
                }
            }
        }

        let mut scene = Scene::default();
        for (id, node) in nodes {
            scene.nodes.push(merged_node(id, &node, differences, scale));
        }
        let mut edge_weights = Vec::new();
        for (id, MoreFrequentEdge { edge, share }) in edges {
            let element = GraphElement::Edge(id);
            let mut merged = SceneEdge {
                id,
                weight: intensity_of(Some(share), 1.0),
                intensity: intensity_of(Some(share), 1.0),
                tint: scale.tint(edge.tint, differences.change_of(element)),
                ..edge.clone()
            };
            merged.set_metric_label(differences.label_of_both_sides(element, scale.unit));
            scene.edges.push(merged);
            edge_weights.push((MAX_EDGE_WEIGHT * share).ceil() as u64);
        }
        Self {
            scene,
            edge_weights,
            pools: ScenePools::default(),
            diagram: None,
            hierarchy: None,
        }
    }

    /// Puts each node and edge where it is in the merged map.
    pub(crate) fn place_as_part_of(self, merged: &Scene, pane: usize, ids: &MergedIds) -> Scene {
        let nodes = self
            .scene
            .nodes
            .iter()
            .filter_map(|node| merged.node(ids.get(pane, node.id)));
        let edges = self
            .scene
            .edges
            .iter()
            .filter_map(|edge| merged.edge(ids.edge(pane, edge.id)));
        let drawing = Drawing {
            nodes: nodes.map(|node| node.rect).collect(),
            edges: edges.map(|edge| edge.route.clone()).collect(),
            direction: merged.direction,
            ..Drawing::default()
        };
        self.place(drawing)
    }

    pub(crate) fn retain_edges(&mut self, is_kept: impl Fn(EdgeId) -> bool) {
        let edges = std::mem::take(&mut self.scene.edges);
        let weighted = edges
            .into_iter()
            .zip(std::mem::take(&mut self.edge_weights));
        (self.scene.edges, self.edge_weights) =
            weighted.filter(|(edge, _)| is_kept(edge.id)).unzip();
    }
}

fn merged_node(
    id: NodeId,
    node: &SceneNode,
    differences: &ElementDifferences<'_>,
    scale: DifferenceScale,
) -> SceneNode {
    let mut appearance = node.appearance.as_ref().clone();
    if id.activity().is_some() {
        appearance.widen_for(metrics_width(&widest_label(scale.unit)));
    }
    SceneNode {
        id,
        appearance: Arc::new(appearance),
        metric_label: differences.label_of_both_sides(GraphElement::Node(id), scale.unit),
        tint: scale.tint(node.tint, differences.change_of(GraphElement::Node(id))),
        ..node.clone()
    }
}

impl ElementDifferences<'_> {
    fn label_of_both_sides(&self, element: GraphElement, unit: DifferenceUnit) -> MetricLabel {
        if let Some(own) = self.one_sided.get(&element) {
            let BySide { left, right } = own.value_texts(unit);
            return MetricLabel::from(format!("{left} | {right}"));
        }
        let Some(difference) = self.two_sided.get(&element) else {
            return MetricLabel::default();
        };
        let BySide { left, right } = difference.values.map(|value| unit.value_text(value));
        let star = significance_mark(difference.is_significant());
        MetricLabel {
            value: Some(difference.change()),
            ..MetricLabel::from(format!("{left} | {right}{star}"))
        }
    }
}

/// A box has room for the longest figures, so that no filter changes its size.
fn widest_label(unit: DifferenceUnit) -> MetricLabel {
    let widest = match unit {
        DifferenceUnit::Share => ">99.9% | >99.9% *",
        DifferenceUnit::Duration(basis) if basis.is_working() => "59.9 work min | 59.9 work min *",
        DifferenceUnit::Duration(_) => "59.9 min | 59.9 min *",
    };
    MetricLabel::from(widest.to_owned())
}
