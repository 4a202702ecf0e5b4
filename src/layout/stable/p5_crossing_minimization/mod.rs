//! Phase 5, crossing minimization, orders the blocks from left to right, with as few crossings as
//! the global order allows. It is the paper's algorithm 4, RelMinCross.
//!
//! - **Precondition:** every segment joins two adjacent rows, and every node has a global position.
//! - **Postcondition:** the backbone is one unbroken run of the order. Every constrained block is
//!   on its side of the backbone, and those that share a row are in their global order. In a log,
//!   so are all nodes. The cost is no higher than that of the initial order, until [`gathering`]
//!   makes an unbroken run of each type backbone too.

mod block_order;
mod cost;
mod counting;
mod gathering;
mod initial_order;
mod median;
#[cfg(test)]
mod tests;
mod transposition;

pub(super) use self::block_order::BlockOrder;
pub(super) use self::cost::order_cost;
pub(super) use self::gathering::gather_types;
pub(super) use self::initial_order::initial_order;
pub(super) use self::transposition::{sift, transpose};
use super::p4_normalization::BlockGraph;
use super::shared::VerticalDirection;
use crate::support::job::{Cancelled, Job};

/// One view may compare this many pairs of blocks. A tangled view gets fewer rounds, not more time.
const COMPARISON_BUDGET: usize = 40_000_000;
/// Each iteration begins with a sweep of medians in this direction. The first one has none, because
/// the initial order is already the best one for the whole log.
const MEDIAN_SWEEPS: [Option<VerticalDirection>; 3] = [
    None,
    Some(VerticalDirection::Down),
    Some(VerticalDirection::Up),
];
/// Each iteration has at most this many rounds of transposition.
const MAX_ROUNDS_PER_ITERATION: usize = 2;

pub(super) fn minimize_crossings(blocks: &BlockGraph, job: &Job) -> Result<BlockOrder, Cancelled> {
    let comparisons_per_round = blocks.len().pow(2).max(1);
    let mut rounds_left = COMPARISON_BUDGET / comparisons_per_round;
    let mut best = initial_order(blocks);
    let mut best_cost = order_cost(&best, blocks);
    for sweep in MEDIAN_SWEEPS {
        if rounds_left == 0 {
            break;
        }
        let mut order = best.clone();
        if let Some(direction) = sweep {
            median::sweep(&mut order, blocks, direction);
        }
        for _ in 0..rounds_left.min(MAX_ROUNDS_PER_ITERATION) {
            rounds_left -= 1;
            let has_moved = transpose(&mut order, blocks, job)?;
            if !has_moved {
                break;
            }
        }
        let cost = order_cost(&order, blocks);
        if cost < best_cost {
            best = order;
            best_cost = cost;
        }
    }
    Ok(gather_types(best, blocks))
}
