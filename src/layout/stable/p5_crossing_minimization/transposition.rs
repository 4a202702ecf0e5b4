//! The constrained transposition moves one block at a time to its best index.
//!
//! The paper swaps two neighbours as long as that lowers the cost. Here a block is swapped through
//! its whole row and stays where the cost was lowest (sifting), so that a lane can pass a bad
//! position on its way to a good one.

use std::cmp::Ordering;

use super::block_order::{BlockOrder, padded_half_width};
use super::cost::{detour_cost, side_cost};
use crate::layout::sides::HorizontalSide;
use crate::layout::stable::p4_normalization::{BlockGraph, WeightedNeighbour};
use crate::layout::stable::shared::BlockId;
use crate::support::job::{Cancelled, Job};

/// A block moves only for a gain above this, so that rounding errors move nothing.
const MIN_GAIN: f64 = 1e-6;

/// Sifts every block off the backbone once, and returns whether any of them moved.
pub(crate) fn transpose(
    order: &mut BlockOrder,
    blocks: &BlockGraph,
    job: &Job,
) -> Result<bool, Cancelled> {
    let mut has_moved = false;
    for block in blocks.ids().rev() {
        if !blocks[block].is_backbone() {
            job.check()?;
            has_moved |= sift(order, blocks, block);
        }
    }
    order.pack(blocks);
    Ok(has_moved)
}

/// Moves a block to the allowed index where it costs least, and returns whether it moved.
pub(crate) fn sift(order: &mut BlockOrder, blocks: &BlockGraph, block: BlockId) -> bool {
    let search = SiftingSearch {
        order,
        blocks,
        block,
        best: None,
        current_cost: 0.0,
    };
    let Some(better) = search.find_improvement() else {
        return false;
    };
    order.move_block(block, better.index, better.x);
    true
}

/// An index to which the sifted block could move.
#[derive(Clone, Copy)]
struct SiftingCandidate {
    index: usize,
    x: f64,
    cost: f64,
}

/// The point that a walk outward from the backbone has reached.
#[derive(Clone, Copy)]
struct SiftingCursor {
    side: HorizontalSide,
    /// The index is counted without the sifted block.
    index: usize,
    /// The blocks that have been passed occupy the sifted block's rows this far from x = 0.
    occupied: f64,
    /// The cost leaves out detours, and is relative to standing just left of the backbone.
    cost: f64,
}

/// The search for the best index of one block.
struct SiftingSearch<'a> {
    order: &'a BlockOrder,
    blocks: &'a BlockGraph,
    block: BlockId,
    best: Option<SiftingCandidate>,
    /// The block costs this much where it is now.
    current_cost: f64,
}

impl SiftingSearch<'_> {
    fn find_improvement(mut self) -> Option<SiftingCandidate> {
        let Self {
            order,
            blocks,
            block,
            ..
        } = self;
        let mut backbone_half_width: f64 = 0.0;
        let mut cost_across_backbone = 0.0;
        for &other in order.backbone() {
            if blocks[other].shares_row_with(&blocks[block]) {
                backbone_half_width = backbone_half_width.max(padded_half_width(&blocks[other]));
                cost_across_backbone += swap_cost(order, blocks, block, other);
            }
        }

        let current_side = order.side_of(block);
        let backbone_start = match current_side {
            HorizontalSide::Left => order.backbone_start - 1,
            HorizontalSide::Right => order.backbone_start,
        };
        // The global order also fixes on which side of the backbone a constrained block stands.
        let may_change_side = !blocks[block].is_constrained();
        if current_side == HorizontalSide::Left || may_change_side {
            let start = SiftingCursor {
                side: HorizontalSide::Left,
                index: backbone_start,
                occupied: backbone_half_width,
                cost: 0.0,
            };
            self.walk_outward(start, order.leftward());
        }
        if current_side == HorizontalSide::Right || may_change_side {
            let start = SiftingCursor {
                side: HorizontalSide::Right,
                index: backbone_start + order.backbone_len,
                occupied: backbone_half_width,
                cost: cost_across_backbone,
            };
            self.walk_outward(start, order.rightward());
        }
        self.best
            .filter(|best| best.cost < self.current_cost - MIN_GAIN)
    }

    /// Tries every index on one side. The cursor starts against the backbone.
    fn walk_outward(&mut self, mut cursor: SiftingCursor, others: impl Iterator<Item = BlockId>) {
        let Self {
            order,
            blocks,
            block,
            ..
        } = *self;
        let sifted = &blocks[block];
        let sign = cursor.side.sign();
        cursor.cost += side_cost(blocks, block, cursor.side);
        let mut cost_at_cursor = self.consider(cursor);
        let mut is_past_current_index = false;
        for other in others {
            if other == block {
                self.current_cost = cost_at_cursor;
                is_past_current_index = true;
                continue;
            }
            match cursor.side {
                HorizontalSide::Left => cursor.index -= 1,
                HorizontalSide::Right => cursor.index += 1,
            }
            // A constrained block stays between the two constrained blocks that are next to it.
            let is_barrier = blocks.keeps_order_of(block, other);
            if is_barrier {
                if is_past_current_index {
                    return;
                }
                self.best = None;
            }
            if !blocks[other].shares_row_with(sifted) {
                if is_barrier {
                    cost_at_cursor = self.consider(cursor);
                }
                continue;
            }
            cursor.cost += sign * swap_cost(order, blocks, block, other);
            let outer_border = order.estimated_xs[other].abs() + padded_half_width(&blocks[other]);
            cursor.occupied = cursor.occupied.max(outer_border);
            cost_at_cursor = self.consider(cursor);
        }
    }

    /// Keeps the cursor's index if it is the best so far, and returns its cost with the detours.
    fn consider(&mut self, cursor: SiftingCursor) -> f64 {
        let Self {
            order,
            blocks,
            block,
            ..
        } = *self;
        let x = cursor.side.sign() * (cursor.occupied + padded_half_width(&blocks[block]));
        let mut detours = 0.0;
        for neighbour in blocks.neighbours(block) {
            let dx = x - order.estimated_xs[neighbour.block];
            detours += detour_cost(blocks, neighbour.weight, dx);
        }
        let cost = cursor.cost + detours;
        if self.best.is_none_or(|best| cost < best.cost) {
            let index = cursor.index;
            self.best = Some(SiftingCandidate { index, x, cost });
        }
        cost
    }
}

/// Returns by how much the weighted crossings grow when `moving` goes from just left of `other` to
/// just right of it. Only the gaps above and below their common rows can change.
#[inline]
fn swap_cost(order: &BlockOrder, blocks: &BlockGraph, moving: BlockId, other: BlockId) -> f64 {
    // A lane that passes through a gap is its own neighbour there, and both blocks stand at
    // `other`.
    let passing = |lane: BlockId| {
        [WeightedNeighbour {
            block: other,
            weight: blocks[lane].weight,
        }]
    };
    let above = |block: BlockId| blocks.neighbours_above(block);
    let below = |block: BlockId| blocks.neighbours_below(block);

    let change_above = match blocks[moving].top_row.cmp(&blocks[other].top_row) {
        Ordering::Less => crossing_change(order, &passing(moving), above(other)),
        Ordering::Equal => crossing_change(order, above(moving), above(other)),
        Ordering::Greater => crossing_change(order, above(moving), &passing(other)),
    };
    let change_below = match blocks[moving].bottom_row.cmp(&blocks[other].bottom_row) {
        Ordering::Less => crossing_change(order, below(moving), &passing(other)),
        Ordering::Equal => crossing_change(order, below(moving), below(other)),
        Ordering::Greater => crossing_change(order, &passing(moving), below(other)),
    };
    change_above + change_below
}

/// Returns by how much the weighted crossings in one gap grow when two blocks swap. The slices hold
/// the neighbours, across that gap, of the block that was on the left and of the one on the right.
#[inline]
fn crossing_change(
    order: &BlockOrder,
    of_left: &[WeightedNeighbour],
    of_right: &[WeightedNeighbour],
) -> f64 {
    let mut change = 0.0;
    for left in of_left {
        for right in of_right {
            // Two segments that were in order begin to cross (1), and two that crossed stop (-1).
            // The cast keeps branches out of the innermost loop of the layout.
            let ordering = order.indices[right.block].cmp(&order.indices[left.block]);
            change += f64::from(ordering as i8) * left.weight * right.weight;
        }
    }
    change
}
