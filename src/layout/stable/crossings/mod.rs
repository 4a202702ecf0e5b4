//! RelMinCross (the paper's algorithm 4): few crossings, within what the global order allows.

mod arrangement;
mod count;
mod median;
mod transpose;

pub(super) use arrangement::Arrangement;
#[cfg(test)]
pub(super) use count::weighted_crossings;

use super::blocks::Blocks;
use crate::support::job::{Cancelled, Job};

/// The pairs of blocks that one view may compare. A tangled view gets fewer rounds, not more time.
const BUDGET: usize = 40_000_000;
/// One without a median, and one for each direction of its sweep.
const ITERATIONS: usize = 3;
/// Of transposition, in each iteration.
const ROUNDS: usize = 2;

pub(super) fn rel_min_cross(blocks: &Blocks, job: &Job) -> Result<Arrangement, Cancelled> {
    let mut rounds = (BUDGET / blocks.len().pow(2).max(1)).min(ITERATIONS * ROUNDS);
    let mut best = Arrangement::initial(blocks);
    let mut least = best.cost(blocks);
    for iteration in 0..ITERATIONS {
        // The first iteration only transposes, since the initial order is already the whole log's best.
        let mut order = best.clone();
        if rounds == 0 {
            break;
        } else if iteration > 0 {
            order.weighted_median(blocks, iteration);
        }
        for _ in 0..rounds.min(ROUNDS) {
            rounds -= 1;
            if !order.transpose(blocks, job)? {
                break;
            }
        }
        let cost = order.cost(blocks);
        if cost < least {
            (best, least) = (order, cost);
        }
    }
    Ok(best)
}
