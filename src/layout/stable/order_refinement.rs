//! The global order is refined once for a log, by laying out a view of its heaviest edges.
//!
//! This is not in the paper. It runs right after phase 2, but it calls phases 3 to 6, and so it is
//! not a phase itself: no phase depends on it.
//!
//! - **Precondition:** the order meets the postcondition of phase 2, and has no dividers yet.
//! - **Postcondition:** the order still meets it, with the same backbone. The lanes of the heaviest
//!   edges have a position too, and every node has a global x.

use std::collections::BTreeSet;

use kurbo::Size;

use super::p1_global_ranking::{GlobalRanking, NodeSequence};
use super::p2_global_order::GlobalOrder;
use super::p3_layering::assign_rows;
use super::p4_normalization::{BlockGraph, normalize};
use super::p5_crossing_minimization::{
    BlockOrder, gather_types, initial_order, order_cost, sift, transpose,
};
use super::p6_coordinate_assignment::assign_coordinates_without_pull;
use super::shared::{BlockId, WeightedEdge, WeightedVariants, node_ids};
use crate::graph::{EdgeId, NodeId};
use crate::layout::sides::LeftAndRight;
use crate::layout::{SizedEdge, SizedGraph, SizedNode};
use crate::support::job::Job;

/// Besides the skeleton, the heaviest edges take part and get a global position: this many for each
/// node, and at most `MAX_EDGES`.
const EDGES_PER_NODE: usize = 3;
const MAX_EDGES: usize = 200;
/// The global x of a node is the one that it has in a view with about this many edges for each
/// node.
const GLOBAL_X_EDGES_PER_NODE: usize = 4;
/// In an object-centric log, that view has this many edges in all.
const GLOBAL_X_EDGES_OF_TYPES: usize = 32;
/// No edge has been measured yet, so each one is given this thickness and this label.
const NOMINAL_THICKNESS: f64 = 1.0;
const NOMINAL_LABEL: Size = Size::new(16.0, 0.0);

/// The search may compare this many pairs of blocks.
const COMPARISON_BUDGET: usize = 2_500_000;
const MAX_ROUNDS: usize = 3;
const MAX_TRANSPOSITIONS_PER_ROUND: usize = 2;
/// Packing an order and counting its crossings cost about as much as this many sifts.
const SIFTS_PER_EVALUATION: usize = 20;

/// `sizes` holds the size of every node, indexed by its id.
pub(super) fn refine_order(
    order: &mut GlobalOrder,
    variants: &WeightedVariants,
    ranking: &GlobalRanking,
    sizes: &[Size],
) {
    let edge_count = MAX_EDGES.min(EDGES_PER_NODE * sizes.len());
    let view = view_of_heaviest_edges(variants, order, sizes, edge_count);
    let rows = assign_rows(&view, ranking, order);
    let mut blocks = normalize(&view, &rows, order);
    let mut block_order = initial_order(&blocks);
    blocks.unconstrain_all_but_backbone();
    reduce_crossings(&mut block_order, &blocks, &ranking.sequences);
    store_offsets(order, &view, &blocks, &block_order);
}

/// Gives every node the x that it has in a view of the heaviest edges, in the refined order.
pub(super) fn assign_global_xs(
    order: &mut GlobalOrder,
    variants: &WeightedVariants,
    ranking: &GlobalRanking,
    sizes: &[Size],
) {
    let edge_count = GLOBAL_X_EDGES_PER_NODE * sizes.len();
    let view = view_of_heaviest_edges(variants, order, sizes, edge_count);
    store_xs(order, &view, ranking);
}

/// Takes the global x from a view of only the heaviest edges of an object-centric log and their
/// nodes, since a view of all types is many times as wide as the usual one. Any other node gets the
/// x of its neighbour toward the backbone.
pub(super) fn assign_global_xs_of_types(
    order: &mut GlobalOrder,
    variants: &WeightedVariants,
    ranking: &GlobalRanking,
    sizes: &[Size],
) {
    let mut view = view_of_heaviest_edges(variants, order, sizes, GLOBAL_X_EDGES_OF_TYPES);
    let ends = view.edges.iter().flat_map(|edge| [edge.from, edge.to]);
    let kept = Vec::from_iter(BTreeSet::from_iter(ends));
    view.nodes = kept.iter().map(|&node| view.nodes[node]).collect();
    for edge in &mut view.edges {
        edge.from = kept.partition_point(|&node| node < edge.from);
        edge.to = kept.partition_point(|&node| node < edge.to);
    }
    store_xs(order, &view, ranking);

    let mut outward = Vec::from_iter(node_ids(sizes.len()));
    outward.sort_by_key(|&node| order.nodes[node].offset.abs());
    let mut last_xs = LeftAndRight::both(0.0);
    for node in outward {
        let position = &mut order.nodes[node];
        if kept.binary_search(&node.index()).is_ok() {
            last_xs[position.side()] = position.x;
        } else {
            position.x = last_xs[position.side()];
        }
    }
}

fn store_xs(order: &mut GlobalOrder, view: &SizedGraph, ranking: &GlobalRanking) {
    let rows = assign_rows(view, ranking, order);
    let blocks = normalize(view, &rows, order);
    let block_order = gather_types(initial_order(&blocks), &blocks);
    let coordinates = assign_coordinates_without_pull(view, &blocks, &block_order);
    for (block, node) in blocks.nodes().zip(&view.nodes) {
        order.nodes[node.id].x = coordinates.xs[block];
    }
}

/// Returns the block of a node in a view that has all nodes.
fn block_of(node: NodeId) -> BlockId {
    BlockId::of_node(node.index())
}

/// Returns a view with all nodes, the `edge_count` heaviest edges, and the edges of the skeleton.
fn view_of_heaviest_edges(
    variants: &WeightedVariants,
    order: &GlobalOrder,
    sizes: &[Size],
    edge_count: usize,
) -> SizedGraph {
    let mut view = SizedGraph::default();
    for (id, &size) in node_ids(sizes.len()).zip(sizes) {
        let caption = Size::ZERO;
        view.nodes.push(SizedNode { id, size, caption });
    }
    let is_in_skeleton = |edge: EdgeId| {
        let position = order.edge_position(edge);
        position.is_some_and(|position| position.is_skeleton)
    };
    for (index, &WeightedEdge { edge, weight }) in variants.edges.iter().enumerate() {
        if index < edge_count || is_in_skeleton(edge) {
            view.edges.push(SizedEdge {
                from: edge.from.index(),
                to: edge.to.index(),
                count: weight,
                thickness: NOMINAL_THICKNESS,
                label: NOMINAL_LABEL,
                object_type: edge.object_type,
            });
        }
    }
    view
}

/// Gives every block off the backbone the global offset that it has in `block_order`.
fn store_offsets(
    order: &mut GlobalOrder,
    view: &SizedGraph,
    blocks: &BlockGraph,
    block_order: &BlockOrder,
) {
    let id_of = |edge: usize| view.id_of(&view.edges[edge]);
    // An edge without a lane in this view would keep an offset that no longer means anything.
    let lanes = blocks.dividers_and_lanes();
    let with_lane: BTreeSet<EdgeId> = lanes
        .filter_map(|lane| blocks[lane].edge)
        .map(id_of)
        .collect();
    order
        .edges
        .retain(|edge, position| position.is_backbone() || with_lane.contains(edge));

    let left = block_order
        .leftward()
        .zip((1..).map(|distance: i32| -distance));
    let right = block_order.rightward().zip(1..);
    for (block, offset) in left.chain(right) {
        let position = match blocks[block].edge {
            Some(edge) => order.edges.entry(id_of(edge)).or_default(),
            None => &mut order.nodes[view.nodes[block.index()].id],
        };
        position.offset = offset;
    }
}

/// Transposes, and then tries each sequence and each node on the other side of the backbone
/// together with its lanes, which no single transposition can do.
fn reduce_crossings(order: &mut BlockOrder, blocks: &BlockGraph, sequences: &[NodeSequence]) {
    let groups = groups_to_mirror(blocks, sequences);
    let mut sifts_left = COMPARISON_BUDGET / blocks.len();
    for _ in 0..MAX_ROUNDS {
        for _ in 0..MAX_TRANSPOSITIONS_PER_ROUND {
            if sifts_left < blocks.len() {
                break;
            }
            let has_moved = transpose(order, blocks, &Job::default()) == Ok(true);
            if !has_moved {
                break;
            }
            sifts_left -= blocks.len();
        }

        let cost_before = order_cost(order, blocks);
        let mut best_cost = cost_before;
        for nodes in &groups {
            let lanes = lanes_of(nodes, blocks);
            let sifts = 2 * lanes.len() + nodes.len() + SIFTS_PER_EVALUATION;
            if sifts_left < sifts {
                return;
            }
            sifts_left -= sifts;

            let trial = mirrored(order, blocks, nodes, &lanes);
            let cost = order_cost(&trial, blocks);
            if cost < best_cost {
                *order = trial;
                best_cost = cost;
            }
        }
        if best_cost == cost_before {
            break;
        }
    }
}

/// Returns the nodes off the backbone, first by whole sequences and then one by one.
fn groups_to_mirror(blocks: &BlockGraph, sequences: &[NodeSequence]) -> Vec<Vec<BlockId>> {
    let runs = sequences.iter().map(|sequence| sequence.nodes.as_slice());
    let whole_sequences = runs.clone().filter(|nodes| nodes.len() > 1);
    let single_nodes = runs.flat_map(|nodes| nodes.chunks(1));
    let mut groups = Vec::new();
    for nodes in whole_sequences.chain(single_nodes) {
        let group: Vec<BlockId> = nodes
            .iter()
            .map(|&node| block_of(node))
            .filter(|&block| !blocks[block].is_backbone())
            .collect();
        if !group.is_empty() {
            groups.push(group);
        }
    }
    groups
}

/// Returns the lanes of the long edges at `nodes`, each one once.
fn lanes_of(nodes: &[BlockId], blocks: &BlockGraph) -> Vec<BlockId> {
    let mut lanes: Vec<BlockId> = nodes
        .iter()
        .flat_map(|&node| blocks.neighbours(node))
        .map(|neighbour| neighbour.block)
        .filter(|&block| !blocks.is_node(block))
        .collect();
    lanes.sort_unstable();
    lanes.dedup();
    lanes
}

/// Returns `order` with some nodes and their lanes moved across the backbone, and sifted there.
fn mirrored(
    order: &BlockOrder,
    blocks: &BlockGraph,
    nodes: &[BlockId],
    lanes: &[BlockId],
) -> BlockOrder {
    let mut trial = order.clone();
    trial.mirror(nodes.iter().chain(lanes).copied());
    trial.pack(blocks);
    for &block in lanes.iter().chain(nodes).chain(lanes) {
        sift(&mut trial, blocks, block);
    }
    trial.pack(blocks);
    trial
}
