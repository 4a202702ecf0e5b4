//! Gansner's auxiliary graph states the x coordinates as a problem for network simplex.
//!
//! Hard arcs keep neighbours apart, and soft arcs pull each segment toward the vertical.

use std::collections::BTreeMap;

use super::node_order;
use super::separation::SeparationConstraint;
use crate::layout::sides::HorizontalSide;
use crate::layout::simplex::{self, SimplexArc};
use crate::layout::stable::p4_normalization::{BlockGraph, EdgeSegment, MAX_EDGE_WEIGHT};
use crate::layout::stable::p5_crossing_minimization::BlockOrder;
use crate::layout::stable::shared::{BlockId, PerBlock};

/// The whole backbone is this one variable, which makes it straight by construction.
const BACKBONE_VARIABLE: usize = 0;
/// Every edge pulls with this share of the most frequent edge's weight, on top of its own weight.
const MIN_PULL: f64 = 0.05;
/// Gansner weighs a segment between two nodes by 1, and one between a node and a virtual node by 2.
/// His 8 between two virtual nodes is not needed, because a lane is rigid.
const NODE_TO_NODE_STIFFNESS: f64 = 1.0;
const NODE_TO_LANE_STIFFNESS: f64 = 2.0;
/// The simplex may visit this many arcs.
const SIMPLEX_BUDGET: usize = 30_000_000;

/// Returns the x of every block. Each node is pulled toward its global x by the share
/// `global_x_pull` of the most frequent edge's weight.
pub(super) fn solve_xs(
    blocks: &BlockGraph,
    order: &BlockOrder,
    separations: &[SeparationConstraint],
    global_x_pull: f64,
) -> PerBlock<f64> {
    let variables = variables_of(blocks);

    let mut arcs =
        Vec::with_capacity(separations.len() + blocks.segments.len() + blocks.node_count);
    for &SeparationConstraint {
        left,
        right,
        distance,
    } in separations
    {
        arcs.push(SimplexArc::at_least(
            variables[left],
            variables[right],
            distance,
            0,
        ));
    }
    for segment in &blocks.segments {
        let upper = variables[segment.upper];
        let lower = variables[segment.lower];
        if upper != lower {
            arcs.push(SimplexArc::pull(
                upper,
                lower,
                0,
                segment_pull(blocks, segment),
            ));
        }
    }
    let node_pull = (global_x_pull * MAX_EDGE_WEIGHT) as i64;
    for node in blocks.nodes().filter(|&node| !blocks[node].is_backbone()) {
        let global_x = blocks[node]
            .global_position
            .map_or(0, |position| position.x as i64);
        arcs.push(SimplexArc::pull(
            BACKBONE_VARIABLE,
            variables[node],
            global_x,
            node_pull,
        ));
    }

    let ordered_nodes = node_order::ordered_nodes(blocks, order);
    let mut constraints = separations.to_vec();
    constraints.extend(node_order::centre_order(&ordered_nodes));
    constraints.sort_by_key(|constraint| order.indices[constraint.left]);
    let mut xs = pack_against_backbone(order, &constraints, &variables);
    arcs.extend(node_order::add_markers(
        &ordered_nodes,
        blocks,
        &variables,
        &mut xs,
    ));
    simplex::solve(&mut xs, &arcs, SIMPLEX_BUDGET);
    variables
        .iter()
        .map(|&variable| xs[variable] as f64)
        .collect()
}

/// Like the backbone, each type backbone is one variable: that of its first block.
fn variables_of(blocks: &BlockGraph) -> PerBlock<usize> {
    let mut of_types = BTreeMap::new();
    let variable_of = |block: BlockId| {
        let own = block.index() + 1;
        match blocks[block].type_backbone() {
            _ if blocks[block].is_backbone() => BACKBONE_VARIABLE,
            Some(object_type) => *of_types.entry(object_type).or_insert(own),
            None => own,
        }
    };
    blocks.ids().map(variable_of).collect()
}

/// Returns the cost of each point that a segment runs sideways.
fn segment_pull(blocks: &BlockGraph, segment: &EdgeSegment) -> i64 {
    let stiffness = if blocks.is_node(segment.upper) && blocks.is_node(segment.lower) {
        NODE_TO_NODE_STIFFNESS
    } else {
        NODE_TO_LANE_STIFFNESS
    };
    (stiffness * (segment.weight + MAX_EDGE_WEIGHT * MIN_PULL)) as i64
}

/// Returns a feasible x for each variable, with every block as close to the backbone as it can be.
fn pack_against_backbone(
    order: &BlockOrder,
    separations: &[SeparationConstraint],
    variables: &PerBlock<usize>,
) -> Vec<i64> {
    let mut xs = vec![0; variables.len() + 1];
    for separation in separations.iter().rev() {
        let left = variables[separation.left];
        let right = variables[separation.right];
        if order.side_of(separation.left) == HorizontalSide::Left {
            xs[left] = xs[left].min(xs[right] - separation.distance);
        }
    }
    for separation in separations {
        let left = variables[separation.left];
        let right = variables[separation.right];
        if order.side_of(separation.right) == HorizontalSide::Right && right != BACKBONE_VARIABLE {
            xs[right] = xs[right].max(xs[left] + separation.distance);
        }
    }
    xs
}
