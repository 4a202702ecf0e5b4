//! What becomes of the links to the steps inside a sub-process.

use std::collections::BTreeSet;

use super::ComparisonRequest;
use crate::analysis::Subject;
use crate::compare::{BySide, Link, Side};
use crate::graph::NodeId;
use crate::scene::UnplacedScene;

impl ComparisonRequest {
    /// Moves the ends that a collapsed sub-process hides to that sub-process.
    pub(super) fn links_to_drawn_nodes(
        &self,
        links: &[BTreeSet<Link>],
        scenes: &[UnplacedScene],
    ) -> Vec<BTreeSet<Link>> {
        let drawn_nodes = |pane: &UnplacedScene| -> BTreeSet<NodeId> {
            pane.scene.nodes.iter().map(|node| node.id).collect()
        };
        let drawn = Vec::from_iter(scenes.iter().map(drawn_nodes));
        let drawn_end = |pane: usize, node: NodeId| {
            let outer = sub_processes_around(&self.panes[pane].subject, node);
            let mut outwards = std::iter::once(node).chain(outer);
            outwards
                .find(|node| drawn[pane].contains(node))
                .unwrap_or(node)
        };
        let mut moved = Vec::new();
        for (pair, links) in links.iter().enumerate() {
            let moved_link =
                |link: &Link| BySide::from_fn(|side| drawn_end(side.pane_of(pair), link[side]));
            moved.push(links.iter().map(moved_link).collect());
        }
        moved
    }

    /// A sub-process with a linked step is not one-sided, since the other side has part of it.
    pub(super) fn unmark_sub_processes_with_links(
        &self,
        pair: usize,
        links: &BTreeSet<Link>,
        scenes: &mut [UnplacedScene],
    ) {
        for side in Side::BOTH {
            let pane = side.pane_of(pair);
            let subject = &self.panes[pane].subject;
            let around = |link: &Link| sub_processes_around(subject, link[side]);
            let with_links: BTreeSet<NodeId> = links.iter().flat_map(around).collect();
            for node in &mut scenes[pane].scene.nodes {
                node.tint.is_one_sided &= !with_links.contains(&node.id);
            }
        }
    }
}

fn sub_processes_around(subject: &Subject, node: NodeId) -> Vec<NodeId> {
    let diagram = subject.diagram();
    diagram.map_or_else(Vec::new, |diagram| diagram.sub_processes_around(node))
}
