//! Separation constraints keep the neighbours in each row apart.

use super::extents::BlockExtents;
use crate::layout::stable::p4_normalization::BlockGraph;
use crate::layout::stable::p5_crossing_minimization::BlockOrder;
use crate::layout::stable::shared::{BlockId, PerBlock};

// This many points stay clear between two neighbours in a row.
const NODE_TO_NODE: f64 = 20.0;
const NODE_TO_LANE: f64 = 12.0;
const LANE_TO_LANE: f64 = 7.0;
const LABEL_TO_LANE: f64 = 3.0;

/// Adding this before a cast rounds a distance up, unless it is all but whole already.
const ROUND_UP: f64 = 0.99;

/// The centres of two neighbours must be at least `distance` points apart.
#[derive(Clone, Copy)]
pub(super) struct SeparationConstraint {
    pub(super) left: BlockId,
    pub(super) right: BlockId,
    pub(super) distance: i64,
}

/// Returns the constraints of all rows, in the order of their left blocks.
pub(super) fn separations(
    blocks: &BlockGraph,
    order: &BlockOrder,
    rows: &[Vec<BlockId>],
    extents: &BlockExtents,
) -> Vec<SeparationConstraint> {
    let mut constraints: Vec<SeparationConstraint> = Vec::new();
    // Two lanes are often neighbours for many rows, and then need only one constraint. So each
    // block remembers the index of the latest constraint in which it is on the left.
    let mut latest: PerBlock<Option<usize>> = PerBlock::filled(None, blocks.len());
    for (row, members) in rows.iter().enumerate() {
        for &[left, right] in members.array_windows() {
            let distance = min_distance(blocks, extents, row, left, right);
            match latest[left].map(|index| &mut constraints[index]) {
                Some(known) if known.right == right => {
                    known.distance = known.distance.max(distance)
                }
                _ => {
                    latest[left] = Some(constraints.len());
                    constraints.push(SeparationConstraint {
                        left,
                        right,
                        distance,
                    });
                }
            }
        }
    }
    constraints
        .sort_unstable_by_key(|constraint| (order.indices[constraint.left], constraint.right));
    constraints
}

fn min_distance(
    blocks: &BlockGraph,
    extents: &BlockExtents,
    row: usize,
    left: BlockId,
    right: BlockId,
) -> i64 {
    let has_label = |block: BlockId| extents.label_row(block) == Some(row);
    let clearance = if blocks.is_node(left) && blocks.is_node(right) {
        NODE_TO_NODE
    } else if blocks.is_node(left) || blocks.is_node(right) {
        NODE_TO_LANE
    } else if has_label(left) || has_label(right) {
        LABEL_TO_LANE
    } else {
        LANE_TO_LANE
    };
    let distance = extents.in_row(left, row).right + clearance + extents.in_row(right, row).left;
    (distance + ROUND_UP) as i64
}
