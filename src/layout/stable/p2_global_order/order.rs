//! The global order holds one position, from left to right, for each node and for some long edges.

use foldhash::HashMap;

use crate::graph::{EdgeId, NodeId, ObjectTypeId};
use crate::layout::sides::HorizontalSide;
use crate::layout::stable::shared::{PerNode, node_ids};

/// The position of a node, of the lane of a long edge or of a divider, relative to the backbone.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct GlobalPosition {
    /// The offset is 0 on the backbone, and negative to its left. No two other offsets are equal.
    pub(crate) offset: i32,
    /// The skeleton (the nodes, and the edges of their sequences) keeps its order in every view.
    pub(crate) is_skeleton: bool,
    /// A node has this x, in points, in a view of the log's heaviest edges.
    pub(crate) x: f64,
    /// Each object type has a straight line of its own, and this is on that one. The members of a
    /// line have consecutive offsets, except on the central line, where all have the offset 0.
    pub(crate) type_backbone: Option<ObjectTypeId>,
}

impl GlobalPosition {
    pub(super) const BACKBONE: Self = Self::in_skeleton(0);

    pub(super) const fn in_skeleton(offset: i32) -> Self {
        Self {
            offset,
            is_skeleton: true,
            x: 0.0,
            type_backbone: None,
        }
    }

    pub(crate) fn is_backbone(self) -> bool {
        self.offset == 0
    }

    /// Returns the side of the backbone. The backbone itself counts as the right.
    pub(crate) fn side(self) -> HorizontalSide {
        if self.offset < 0 {
            HorizontalSide::Left
        } else {
            HorizontalSide::Right
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct GlobalOrder {
    pub(crate) nodes: PerNode<GlobalPosition>,
    /// Only the edges of the skeleton, and the heaviest long edges, have a position.
    pub(crate) edges: HashMap<EdgeId, GlobalPosition>,
    /// A divider is the border between two pools of a model.
    pub(crate) dividers: Vec<GlobalPosition>,
    pub(crate) divider_width: f64,
    /// Whether a node is never wholly right of a later one, even in another row. A log needs that,
    /// because its views differ. A model has one view, and is narrower without it.
    pub(crate) orders_across_rows: bool,
}

impl GlobalOrder {
    pub(crate) fn edge_position(&self, edge: EdgeId) -> Option<GlobalPosition> {
        self.edges.get(&edge).copied()
    }

    /// Sorts the nodes by pool first, and puts a divider between each two pools. `pools` holds
    /// the pool of each node id. The backbone stays in the pool where the main path begins.
    pub(crate) fn separate_pools(
        &mut self,
        pools: &[usize],
        main_path: &[NodeId],
        divider_width: f64,
    ) {
        let pool_count = pools.iter().max().map_or(0, |last| last + 1);
        if pool_count < 2 {
            return;
        }
        // Pools are so far apart that no offset within one reaches the divider halfway to the next.
        let stride = 4 * (self.nodes.len() + self.edges.len()) as i32;
        let main_pool = pools[main_path[1].index()];
        let pool_offset = |pool: usize| (pool as i32 - main_pool as i32) * stride;

        for node in node_ids(self.nodes.len()).skip(NodeId::TERMINALS) {
            self.nodes[node].offset += pool_offset(pools[node.index()]);
            self.nodes[node].x = 0.0;
        }
        self.edges = self
            .edges
            .iter()
            .map(|(&edge, &position)| {
                let offset = position.offset + pool_offset(pools[edge.from.index()]);
                (edge, GlobalPosition { offset, ..position })
            })
            .collect();
        self.divider_width = divider_width;
        self.dividers = (1..pool_count)
            .map(|pool| GlobalPosition::in_skeleton(pool_offset(pool) - stride / 2))
            .collect();
    }
}
