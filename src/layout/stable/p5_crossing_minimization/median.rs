//! The constrained weighted median moves each block toward its neighbours in the previous row.

use std::cmp::Reverse;

use super::block_order::BlockOrder;
use crate::layout::sides::HorizontalSide;
use crate::layout::stable::p4_normalization::BlockGraph;
use crate::layout::stable::shared::{BlockId, VerticalDirection, XInterval};

/// Two blocks that may not pass each other stay this many points apart.
const EPSILON: f64 = 1e-3;

struct WeightedX {
    x: f64,
    weight: f64,
}

/// Sweeps through the rows, and moves each block to the weighted median of its neighbours in the
/// row before. A constrained block never passes another one.
pub(super) fn sweep(order: &mut BlockOrder, blocks: &BlockGraph, direction: VerticalDirection) {
    let mut constrained = order.left_to_right.clone();
    constrained.retain(|&block| blocks[block].is_constrained());
    let mut movable: Vec<BlockId> = order.leftward().chain(order.rightward()).collect();
    match direction {
        VerticalDirection::Down => movable.sort_by_key(|&block| blocks[block].top_row),
        VerticalDirection::Up => movable.sort_by_key(|&block| Reverse(blocks[block].bottom_row)),
    }

    let mut neighbour_xs = Vec::new();
    for block in movable {
        let neighbours = match direction {
            VerticalDirection::Down => blocks.neighbours_above(block),
            VerticalDirection::Up => blocks.neighbours_below(block),
        };
        neighbour_xs.clear();
        neighbour_xs.extend(neighbours.iter().map(|neighbour| WeightedX {
            x: order.estimated_xs[neighbour.block],
            weight: neighbour.weight,
        }));
        // A median on the backbone does not say which side to take, so the block stays.
        let Some(median) = weighted_median(&mut neighbour_xs).filter(|&x| x != 0.0) else {
            continue;
        };
        let allowed = allowed_xs(order, blocks, block, &constrained);
        if allowed.min <= allowed.max {
            order.estimated_xs[block] = allowed.clamp(median);
        }
    }
    order.sort_by_estimated_x();
    order.pack(blocks);
}

/// Returns where a block may go without breaking the global order. The interval can be empty.
fn allowed_xs(
    order: &BlockOrder,
    blocks: &BlockGraph,
    block: BlockId,
    constrained: &[BlockId],
) -> XInterval {
    let mut allowed = XInterval {
        min: f64::MIN,
        max: f64::MAX,
    };
    if !blocks[block].is_constrained() {
        return allowed;
    }
    match order.side_of(block) {
        HorizontalSide::Left => allowed.max = -EPSILON,
        HorizontalSide::Right => allowed.min = EPSILON,
    }
    for &other in constrained {
        if !blocks.keeps_order_of(block, other) || other == block {
            continue;
        }
        if order.indices[other] < order.indices[block] {
            allowed.min = allowed.min.max(order.estimated_xs[other] + EPSILON);
        } else {
            allowed.max = allowed.max.min(order.estimated_xs[other] - EPSILON);
        }
    }
    allowed
}

/// Returns the first x from the left at which half of the weight is reached.
fn weighted_median(points: &mut [WeightedX]) -> Option<f64> {
    points.sort_by(|a, b| a.x.total_cmp(&b.x));
    let total_weight: f64 = points.iter().map(|point| point.weight).sum();
    let mut missing_weight = total_weight / 2.0;
    for point in points {
        missing_weight -= point.weight;
        if missing_weight <= 0.0 {
            return Some(point.x);
        }
    }
    None
}
