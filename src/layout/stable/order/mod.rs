//! The global order: one place, left or right of the backbone, for every node of the log.

mod improvement;
mod skeleton;

use foldhash::HashMap;
use kurbo::Size;

use super::behaviour::Behaviour;
use super::ranking::{GlobalRanking, Sequence};

#[derive(Debug)]
pub(super) struct GlobalOrder {
    nodes: Vec<Home>,
    edges: HashMap<(usize, usize), Home>,
}

/// The place of a node, or of the lane of a long edge.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Home {
    /// 0 on the backbone, negative to its left. No two others are equal.
    pub(super) offset: i32,
    /// The skeleton (nodes, and the edges of their sequences) keeps its order in every view.
    pub(super) is_skeleton: bool,
    /// Where it stands among the log's main edges, in points.
    pub(super) x: f64,
}

impl Home {
    pub(super) fn is_backbone(self) -> bool {
        self.offset == 0
    }
}

impl GlobalOrder {
    pub(super) fn new(behaviour: &Behaviour, ranking: &GlobalRanking, sequences: &[Sequence], sizes: &[Size]) -> Self {
        let balanced = skeleton::arrange(behaviour, ranking, sequences);
        improvement::improve(balanced, behaviour, ranking, sequences, sizes)
    }

    pub(super) fn node_home(&self, node: usize) -> Home {
        self.nodes[node]
    }

    pub(super) fn edge_home(&self, from: usize, to: usize) -> Option<Home> {
        self.edges.get(&(from, to)).copied()
    }
}
