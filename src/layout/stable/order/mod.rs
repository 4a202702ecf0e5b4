//! The global order: one place, left or right of the backbone, for every node of the log.

mod improvement;
mod skeleton;

use foldhash::HashMap;
use kurbo::Size;

use super::behaviour::Behaviour;
use super::ranking::{GlobalRanking, Sequence};
use crate::graph::NodeId;

#[derive(Debug)]
pub(super) struct GlobalOrder {
    nodes: Vec<Home>,
    edges: HashMap<(usize, usize), Home>,
    /// The borders between the columns of a model.
    pub(super) walls: Vec<Home>,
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
    pub(super) fn new(
        behaviour: &Behaviour,
        ranking: &GlobalRanking,
        sequences: &[Sequence],
        sizes: &[Size],
    ) -> Self {
        let balanced = skeleton::arrange(behaviour, ranking, sequences);
        improvement::improve(balanced, behaviour, ranking, sequences, sizes)
    }

    /// Sorts the nodes by column first, and puts a wall between each two.
    pub(super) fn separate_columns(&mut self, columns: &[usize], main_path: &[usize]) {
        let count = columns.iter().max().map_or(0, |last| last + 1);
        if count < 2 {
            return;
        }
        let stride = 4 * (self.nodes.len() + self.edges.len()) as i32;
        let start_of = |column: usize| (column as i32 - columns[main_path[1]] as i32) * stride;
        for (node, home) in self.nodes.iter_mut().enumerate().skip(NodeId::TERMINALS) {
            *home = Home {
                offset: home.offset + start_of(columns[node]),
                x: 0.0,
                ..*home
            };
        }
        let moved = |((from, to), home): ((usize, usize), Home)| {
            (
                (from, to),
                Home {
                    offset: home.offset + start_of(columns[from]),
                    ..home
                },
            )
        };
        self.edges = std::mem::take(&mut self.edges)
            .into_iter()
            .map(moved)
            .collect();
        self.walls = (1..count)
            .map(|column| Home {
                offset: start_of(column) - stride / 2,
                is_skeleton: true,
                x: 0.0,
            })
            .collect();
    }

    pub(super) fn node_home(&self, node: usize) -> Home {
        self.nodes[node]
    }

    pub(super) fn edge_home(&self, from: usize, to: usize) -> Option<Home> {
        self.edges.get(&(from, to)).copied()
    }
}
