//! Keeps a node from standing wholly right of a later node of the global order, in whichever rows
//! the two are. So no node is left of another in one view, and right of it in the next.
//!
//! A constraint for each pair would take quadratic space. Instead, a marker stands between each two
//! consecutive nodes. The markers run from left to right, a node's left border is not right of the
//! marker after it, and its right border is not left of the marker before it.

use super::separation::SeparationConstraint;
use crate::layout::simplex::SimplexArc;
use crate::layout::stable::p4_normalization::BlockGraph;
use crate::layout::stable::p5_crossing_minimization::BlockOrder;
use crate::layout::stable::shared::{BlockId, PerBlock};

/// A node reaches this many points past a marker, so that two boxes overlap visibly or keep their
/// order.
const MIN_OVERLAP: f64 = 4.0;

/// Returns the nodes from left to right, if they keep their order across rows. The narrowest node
/// of the backbone stands for all of it.
pub(super) fn ordered_nodes(blocks: &BlockGraph, order: &BlockOrder) -> Vec<BlockId> {
    if !blocks.orders_across_rows {
        return Vec::new();
    }
    let backbone = order
        .backbone()
        .iter()
        .copied()
        .filter(|&block| blocks.is_node(block));
    let narrowest = backbone.min_by(|&a, &b| blocks[a].width.total_cmp(&blocks[b].width));
    let mut nodes = order.left_to_right.clone();
    nodes.retain(|&block| {
        blocks.is_node(block) && (!blocks[block].is_backbone() || Some(block) == narrowest)
    });
    nodes
}

/// Returns constraints that put the centres of the nodes in order. They are stricter than needed,
/// and serve only to find a feasible start.
pub(super) fn centre_order(nodes: &[BlockId]) -> impl Iterator<Item = SeparationConstraint> {
    nodes
        .array_windows()
        .map(|&[left, right]| SeparationConstraint {
            left,
            right,
            distance: 0,
        })
}

/// Appends the markers to the variables `xs`, in which the centres of the nodes are in order, and
/// returns their arcs.
pub(super) fn add_markers(
    nodes: &[BlockId],
    blocks: &BlockGraph,
    variables: &PerBlock<usize>,
    xs: &mut Vec<i64>,
) -> Vec<SimplexArc> {
    let reach = |node: BlockId| (blocks[node].width / 2.0 - MIN_OVERLAP).max(0.0) as i64;
    let mut arcs = Vec::new();
    let mut previous_marker = None;
    for &[left, right] in nodes.array_windows() {
        let marker = xs.len();
        xs.push(xs[variables[left]]);
        arcs.push(SimplexArc::at_least(
            variables[left],
            marker,
            -reach(left),
            0,
        ));
        arcs.push(SimplexArc::at_least(
            marker,
            variables[right],
            -reach(right),
            0,
        ));
        if let Some(previous) = previous_marker {
            arcs.push(SimplexArc::at_least(previous, marker, 0, 0));
        }
        previous_marker = Some(marker);
    }
    arcs
}
