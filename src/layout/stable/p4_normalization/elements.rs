//! A block graph consists of blocks, and of the spans and segments of the edges between them.

use std::ops::RangeInclusive;

use crate::graph::ObjectTypeId;
use crate::layout::stable::p2_global_order::GlobalPosition;
use crate::layout::stable::shared::BlockId;

/// A view's most frequent edge has this weight. Weights are whole numbers, so that sums are exact.
pub(crate) const MAX_EDGE_WEIGHT: f64 = 4096.0;

/// A node, a divider between two pools or the lane of a long edge. It has one x in all of its rows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LayerBlock {
    pub(crate) top_row: usize,
    pub(crate) bottom_row: usize,
    pub(crate) width: f64,
    /// A lane or a divider has this weight when an edge crosses it. A node has none.
    pub(crate) weight: f64,
    /// A lane has the index of its edge in the view.
    pub(crate) edge: Option<usize>,
    /// Only the lane of a rare edge has no position in the global order.
    pub(crate) global_position: Option<GlobalPosition>,
}

impl LayerBlock {
    pub(crate) fn rows(&self) -> RangeInclusive<usize> {
        self.top_row..=self.bottom_row
    }

    pub(crate) fn shares_row_with(&self, other: &Self) -> bool {
        self.top_row <= other.bottom_row && other.top_row <= self.bottom_row
    }

    pub(crate) fn is_backbone(&self) -> bool {
        self.global_position
            .is_some_and(|position| position.is_backbone())
    }

    pub(crate) fn type_backbone(&self) -> Option<ObjectTypeId> {
        self.global_position?.type_backbone
    }

    /// Returns whether the global order binds the block, rather than only suggesting its position.
    pub(crate) fn is_constrained(&self) -> bool {
        self.global_position
            .is_some_and(|position| position.is_skeleton)
    }
}

/// A whole edge from its upper node to its lower node, whatever its direction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct EdgeSpan {
    pub(crate) upper: BlockId,
    pub(crate) lower: BlockId,
    /// A long edge passes at least one row, and has a lane there. A short edge has none.
    pub(crate) lane: Option<BlockId>,
    pub(crate) is_back_edge: bool,
    pub(crate) weight: f64,
    pub(crate) object_type: Option<ObjectTypeId>,
}

impl EdgeSpan {
    /// Returns the two nodes, and the lane if there is one.
    pub(crate) fn blocks(&self) -> impl Iterator<Item = BlockId> {
        [self.upper, self.lower].into_iter().chain(self.lane)
    }
}

/// The part of an edge that joins two blocks across the gap between two adjacent rows.
///
/// A short edge is one segment. A long edge has one segment into its lane, and one out of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct EdgeSegment {
    pub(crate) upper: BlockId,
    pub(crate) lower: BlockId,
    /// This is the index of the edge in the view.
    pub(crate) edge: usize,
    pub(crate) weight: f64,
}
