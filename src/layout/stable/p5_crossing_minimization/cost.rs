//! The cost of an order is its weighted crossings, plus detours and lanes on the wrong side.

use super::block_order::BlockOrder;
use super::counting::weighted_crossings;
use crate::layout::sides::HorizontalSide;
use crate::layout::stable::p4_normalization::BlockGraph;
use crate::layout::stable::shared::BlockId;

/// A detour of this many points is as bad as crossing an edge of one's own weight.
const DETOUR_PER_CROSSING: f64 = 1000.0;
/// This share of the mean weight is added to that edge, so that a rare edge's detours count too.
const MEAN_WEIGHT_SHARE: f64 = 0.1;

pub(crate) fn order_cost(order: &BlockOrder, blocks: &BlockGraph) -> f64 {
    let xs = &order.estimated_xs;
    let detours: f64 = blocks
        .segments
        .iter()
        .map(|segment| {
            detour_cost(
                blocks,
                segment.weight,
                xs[segment.upper] - xs[segment.lower],
            )
        })
        .sum();
    let wrong_sides: f64 = blocks
        .dividers_and_lanes()
        .map(|block| side_cost(blocks, block, order.side_of(block)))
        .sum();
    weighted_crossings(blocks, &order.indices) + detours + wrong_sides
}

/// Returns the cost of a segment of this weight that runs `dx` points sideways.
#[inline]
pub(super) fn detour_cost(blocks: &BlockGraph, weight: f64, dx: f64) -> f64 {
    let crossing_cost = weight * (weight + MEAN_WEIGHT_SHARE * blocks.mean_segment_weight);
    crossing_cost / DETOUR_PER_CROSSING * dx.abs()
}

/// Returns the cost of putting a block on `side`. A lane that leaves the side of its global
/// position would swing across the map between two views, which is as bad as crossing an average
/// edge.
pub(super) fn side_cost(blocks: &BlockGraph, block: BlockId, side: HorizontalSide) -> f64 {
    match (blocks[block].global_position, blocks.span_of(block)) {
        (Some(position), Some(span)) if position.side() != side => {
            span.weight * blocks.mean_segment_weight
        }
        _ => 0.0,
    }
}
