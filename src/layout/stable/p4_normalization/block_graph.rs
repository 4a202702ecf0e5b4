//! The block graph is the form in which all later phases see a view.

use std::ops::Index;

use super::adjacency::{BlockAdjacency, WeightedNeighbour};
use super::elements::{EdgeSegment, EdgeSpan, LayerBlock};
use crate::layout::stable::shared::{BlockId, PerBlock};

/// The view's nodes come first, in the view's order. The dividers follow, and then the lanes.
pub(crate) struct BlockGraph {
    blocks: PerBlock<LayerBlock>,
    pub(crate) node_count: usize,
    pub(crate) row_count: usize,
    /// Each edge of the view has a span, unless it is a self-loop.
    pub(crate) spans: Vec<Option<EdgeSpan>>,
    /// The segments are sorted by their gap, from the top.
    pub(crate) segments: Vec<EdgeSegment>,
    pub(crate) mean_segment_weight: f64,
    /// Whether nodes keep their global order even if they are in different rows.
    pub(crate) orders_across_rows: bool,
    adjacency: BlockAdjacency,
}

/// The segments that cross one gap. Gap `n` lies between row `n` and row `n + 1`.
pub(crate) struct GapSegments<'a> {
    pub(crate) gap: usize,
    pub(crate) segments: &'a [EdgeSegment],
}

impl BlockGraph {
    pub(super) fn new(
        blocks: PerBlock<LayerBlock>,
        spans: Vec<Option<EdgeSpan>>,
        node_count: usize,
        row_count: usize,
        orders_across_rows: bool,
    ) -> Self {
        let mut segments = split_into_segments(&spans);
        segments.sort_by_key(|segment| blocks[segment.upper].bottom_row);
        let total_weight: f64 = segments.iter().map(|segment| segment.weight).sum();
        Self {
            mean_segment_weight: total_weight / segments.len().max(1) as f64,
            adjacency: BlockAdjacency::new(blocks.len(), &segments),
            blocks,
            node_count,
            row_count,
            orders_across_rows,
            spans,
            segments,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.blocks.len()
    }

    pub(crate) fn ids(&self) -> impl DoubleEndedIterator<Item = BlockId> {
        (0..self.len()).map(BlockId::new)
    }

    pub(crate) fn nodes(&self) -> impl Iterator<Item = BlockId> {
        (0..self.node_count).map(BlockId::of_node)
    }

    pub(crate) fn dividers_and_lanes(&self) -> impl Iterator<Item = BlockId> {
        (self.node_count..self.len()).map(BlockId::new)
    }

    pub(crate) fn dividers(&self) -> impl Iterator<Item = BlockId> {
        self.dividers_and_lanes()
            .take_while(|&block| self[block].edge.is_none())
    }

    pub(crate) fn is_node(&self, block: BlockId) -> bool {
        block.index() < self.node_count
    }

    /// Returns whether the global order says which of two blocks is on the left.
    pub(crate) fn keeps_order_of(&self, one: BlockId, other: BlockId) -> bool {
        if self.orders_across_rows && self.is_node(one) && self.is_node(other) {
            return true;
        }
        self[one].is_constrained()
            && self[other].is_constrained()
            && self[one].shares_row_with(&self[other])
    }

    pub(crate) fn neighbours_above(&self, block: BlockId) -> &[WeightedNeighbour] {
        self.adjacency.above(block)
    }

    pub(crate) fn neighbours_below(&self, block: BlockId) -> &[WeightedNeighbour] {
        self.adjacency.below(block)
    }

    pub(crate) fn neighbours(&self, block: BlockId) -> &[WeightedNeighbour] {
        self.adjacency.above_and_below(block)
    }

    /// Returns the span of a lane's edge, and `None` for a node or a divider.
    pub(crate) fn span_of(&self, block: BlockId) -> Option<EdgeSpan> {
        self.spans[self[block].edge?]
    }

    /// Returns the segments of each gap that has any, from the top.
    pub(crate) fn segments_by_gap(&self) -> impl Iterator<Item = GapSegments<'_>> {
        let gap_of = |segment: &EdgeSegment| self[segment.upper].bottom_row;
        self.segments
            .chunk_by(move |a, b| gap_of(a) == gap_of(b))
            .map(move |segments| GapSegments {
                gap: gap_of(&segments[0]),
                segments,
            })
    }

    /// Forgets every global position off the backbone, so that those blocks can move anywhere.
    pub(crate) fn unconstrain_all_but_backbone(&mut self) {
        self.orders_across_rows = false;
        for block in self.blocks.iter_mut() {
            if !block.is_backbone() {
                block.global_position = None;
            }
        }
    }
}

impl Index<BlockId> for BlockGraph {
    type Output = LayerBlock;

    #[inline]
    fn index(&self, block: BlockId) -> &LayerBlock {
        &self.blocks[block]
    }
}

fn split_into_segments(spans: &[Option<EdgeSpan>]) -> Vec<EdgeSegment> {
    let mut segments = Vec::with_capacity(2 * spans.len());
    for (edge, span) in spans.iter().enumerate() {
        let Some(span) = span else { continue };
        let segment = |upper: BlockId, lower: BlockId| EdgeSegment {
            upper,
            lower,
            edge,
            weight: span.weight,
        };
        match span.lane {
            Some(lane) => segments.extend([segment(span.upper, lane), segment(lane, span.lower)]),
            None => segments.push(segment(span.upper, span.lower)),
        }
    }
    segments
}
