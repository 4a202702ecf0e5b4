//! The global order holds one position, from left to right, for each node and for some long edges.

use foldhash::HashMap;

use crate::graph::{EdgeId, NodeId};
use crate::layout::stable::shared::{LateralSide, PerNode, node_ids};

/// The position of a node, of the lane of a long edge or of a wall, relative to the backbone.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct GlobalPosition {
    /// The offset is 0 on the backbone, and negative to its left. No two other offsets are equal.
    pub(crate) offset: i32,
    /// The skeleton (the nodes, and the edges of their sequences) keeps its order in every view.
    pub(crate) is_skeleton: bool,
    /// A node has this x, in points, in a view of the log's heaviest edges.
    pub(crate) x: f64,
}

impl GlobalPosition {
    pub(super) const BACKBONE: Self = Self::in_skeleton(0);

    pub(super) const fn in_skeleton(offset: i32) -> Self {
        Self {
            offset,
            is_skeleton: true,
            x: 0.0,
        }
    }

    pub(crate) fn is_backbone(self) -> bool {
        self.offset == 0
    }

    /// Returns the side of the backbone. The backbone itself counts as the right.
    pub(crate) fn side(self) -> LateralSide {
        if self.offset < 0 {
            LateralSide::Left
        } else {
            LateralSide::Right
        }
    }
}

#[derive(Debug)]
pub(crate) struct GlobalOrder {
    pub(crate) nodes: PerNode<GlobalPosition>,
    /// Only the edges of the skeleton, and the heaviest long edges, have a position.
    pub(crate) edges: HashMap<EdgeId, GlobalPosition>,
    /// A wall is the border between two columns of a model.
    pub(crate) walls: Vec<GlobalPosition>,
}

impl GlobalOrder {
    pub(crate) fn edge_position(&self, edge: EdgeId) -> Option<GlobalPosition> {
        self.edges.get(&edge).copied()
    }

    /// Sorts the nodes by column first, and puts a wall between each two columns. `columns` holds
    /// the column of each node id. The backbone stays in the column where the main path begins.
    pub(crate) fn separate_columns(&mut self, columns: &[usize], main_path: &[NodeId]) {
        let column_count = columns.iter().max().map_or(0, |last| last + 1);
        if column_count < 2 {
            return;
        }
        // Columns are so far apart that no offset within one reaches the wall halfway to the next.
        let stride = 4 * (self.nodes.len() + self.edges.len()) as i32;
        let main_column = columns[main_path[1].index()];
        let column_offset = |column: usize| (column as i32 - main_column as i32) * stride;

        for node in node_ids(self.nodes.len()).skip(NodeId::TERMINALS) {
            self.nodes[node].offset += column_offset(columns[node.index()]);
            self.nodes[node].x = 0.0;
        }
        self.edges = self
            .edges
            .iter()
            .map(|(&edge, &position)| {
                let offset = position.offset + column_offset(columns[edge.from.index()]);
                (edge, GlobalPosition { offset, ..position })
            })
            .collect();
        self.walls = (1..column_count)
            .map(|column| GlobalPosition::in_skeleton(column_offset(column) - stride / 2))
            .collect();
    }
}
