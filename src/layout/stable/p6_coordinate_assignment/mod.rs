//! Phase 6, coordinate assignment, gives every block an x by network simplex (Gansner et al. 1993).
//!
//! The y coordinates are left to phase 7, because the height of a gap depends on the edges in it.
//!
//! - **Precondition:** the blocks are in one order, in which the backbone is an unbroken run.
//! - **Postcondition:** the backbone is at x = 0. Every row keeps its order, and neighbours in it
//!   are far enough apart for their captions, their self-loops and the labels of long edges. In a
//!   log, no node is wholly right of one that comes later in the global order.

mod auxiliary_graph;
mod extents;
mod node_order;
mod separation;

pub(super) use self::extents::{BlockExtents, SELF_LOOP_WIDTH, self_loop_width_with_label};
use super::p4_normalization::BlockGraph;
use super::p5_crossing_minimization::BlockOrder;
use super::shared::{BlockId, PerBlock};
use crate::layout::SizedGraph;

/// A node is pulled toward its global x by this share of the most frequent edge's weight, so that
/// it moves less between views.
const GLOBAL_X_PULL: f64 = 0.04;

pub(super) struct BlockCoordinates {
    /// Each block has its centre at this x.
    pub(super) xs: PerBlock<f64>,
    /// Each row holds its blocks from left to right.
    pub(super) rows: Vec<Vec<BlockId>>,
    pub(super) extents: BlockExtents,
}

pub(super) fn assign_coordinates(
    view: &SizedGraph,
    blocks: &BlockGraph,
    order: &BlockOrder,
) -> BlockCoordinates {
    // A global x ignores the pools of a model, and would pull each pool's main path to its
    // divider.
    let has_pools = blocks.dividers().next().is_some();
    let pull = if has_pools { 0.0 } else { GLOBAL_X_PULL };
    assign_with_pull(view, blocks, order, pull)
}

/// Assigns coordinates that the global x does not affect. That is how the global x is found.
pub(super) fn assign_coordinates_without_pull(
    view: &SizedGraph,
    blocks: &BlockGraph,
    order: &BlockOrder,
) -> BlockCoordinates {
    assign_with_pull(view, blocks, order, 0.0)
}

fn assign_with_pull(
    view: &SizedGraph,
    blocks: &BlockGraph,
    order: &BlockOrder,
    global_x_pull: f64,
) -> BlockCoordinates {
    let rows = blocks_by_row(blocks, order);
    let extents = BlockExtents::new(view, blocks, order, &rows);
    let separations = separation::separations(blocks, order, &rows, &extents);
    let xs = auxiliary_graph::solve_xs(blocks, order, &separations, global_x_pull);
    BlockCoordinates { xs, rows, extents }
}

fn blocks_by_row(blocks: &BlockGraph, order: &BlockOrder) -> Vec<Vec<BlockId>> {
    let mut rows = vec![Vec::new(); blocks.row_count];
    for &block in &order.left_to_right {
        for row in &mut rows[blocks[block].rows()] {
            row.push(block);
        }
    }
    rows
}

#[cfg(test)]
mod tests {
    use super::{BlockCoordinates, assign_coordinates};
    use crate::layout::stable::p5_crossing_minimization::minimize_crossings;
    use crate::layout::stable::testing::{RandomView, SEEDS};
    use crate::support::job::Job;

    #[test]
    fn the_backbone_is_at_zero_and_each_row_keeps_its_order_without_overlaps() {
        for seed in SEEDS {
            let random = RandomView::new(seed);
            let blocks = random.blocks();
            let order = minimize_crossings(&blocks, &Job::default()).unwrap();
            let BlockCoordinates { xs, rows, extents } =
                assign_coordinates(&random.view, &blocks, &order);
            for &block in order.backbone() {
                assert_eq!(xs[block], 0.0, "seed {seed}");
            }
            for (row, members) in rows.iter().enumerate() {
                for &[left, right] in members.array_windows() {
                    let needed = extents.in_row(left, row).right + extents.in_row(right, row).left;
                    assert!(xs[right] - xs[left] > needed, "seed {seed}");
                }
            }
        }
    }
}
