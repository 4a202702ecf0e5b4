//! Phase 4, normalization, turns a view into blocks that stand side by side in its rows.
//!
//! Sugiyama's method splits a long edge into a chain of virtual nodes. Here the chain is one
//! vertical block, the edge's *lane* (Eiglsperger et al. 2005). So the work follows the number of
//! edges and not their length, and no edge zigzags.
//!
//! - **Precondition:** every node has a row, and no edge other than a self-loop stays in one row.
//! - **Postcondition:** every node, divider and long edge is a block. Every segment runs downward and
//!   joins two adjacent rows. Self-loops are left out.

mod adjacency;
mod block_graph;
mod elements;

pub(super) use self::adjacency::WeightedNeighbour;
pub(super) use self::block_graph::{BlockGraph, GapSegments};
pub(super) use self::elements::{EdgeSegment, EdgeSpan, LayerBlock, MAX_EDGE_WEIGHT};
use super::p2_global_order::{GlobalOrder, GlobalPosition};
use super::shared::BlockId;
use crate::layout::{SizedEdge, SizedGraph, SizedNode};

/// The exponent is below 1, so that a rare edge would rather cross one frequent edge than dozens of
/// rare ones.
const WEIGHT_EXPONENT: f64 = 0.6;
/// A divider is so heavy that no edge crosses it unless it must.
const DIVIDER_WEIGHT: f64 = 1024.0 * MAX_EDGE_WEIGHT;

/// Builds the block graph of a view. `rows` holds the row of each of its nodes.
pub(super) fn normalize(view: &SizedGraph, rows: &[usize], order: &GlobalOrder) -> BlockGraph {
    let row_count = rows.iter().max().map_or(0, |last| last + 1);
    let mut blocks = Vec::with_capacity(rows.len() + order.dividers.len() + view.edges.len());
    for (node, &row) in view.nodes.iter().zip(rows) {
        blocks.push(node_block(node, row, order));
    }
    for &divider in &order.dividers {
        blocks.push(divider_block(divider, order.divider_width, row_count));
    }

    let max_count = max_edge_count(view);
    let mut spans = vec![None; view.edges.len()];
    for (index, edge) in view.edges.iter().enumerate() {
        if edge.from == edge.to {
            continue;
        }
        let is_back_edge = rows[edge.from] > rows[edge.to];
        let upper = if is_back_edge { edge.to } else { edge.from };
        let lower = if is_back_edge { edge.from } else { edge.to };
        let weight = edge_weight(edge, max_count);
        let mut lane = None;
        if rows[lower] > rows[upper] + 1 {
            lane = Some(BlockId::new(blocks.len()));
            blocks.push(LayerBlock {
                top_row: rows[upper] + 1,
                bottom_row: rows[lower] - 1,
                width: edge.thickness,
                weight,
                edge: Some(index),
                global_position: order.edge_position(view.id_of(edge)),
            });
        }
        spans[index] = Some(EdgeSpan {
            upper: BlockId::of_node(upper),
            lower: BlockId::of_node(lower),
            lane,
            is_back_edge,
            weight,
            object_type: edge.object_type,
        });
    }
    BlockGraph::new(
        blocks.into(),
        spans,
        rows.len(),
        row_count,
        order.orders_across_rows,
    )
}

fn node_block(node: &SizedNode, row: usize, order: &GlobalOrder) -> LayerBlock {
    LayerBlock {
        top_row: row,
        bottom_row: row,
        width: node.size.width,
        weight: 0.0,
        edge: None,
        global_position: Some(order.nodes[node.id]),
    }
}

fn divider_block(position: GlobalPosition, width: f64, row_count: usize) -> LayerBlock {
    LayerBlock {
        top_row: 0,
        bottom_row: row_count - 1,
        width,
        weight: DIVIDER_WEIGHT,
        edge: None,
        global_position: Some(position),
    }
}

/// Returns the count of the most frequent edge that is not a self-loop, and at least 1.
fn max_edge_count(view: &SizedGraph) -> u64 {
    let edges = view.edges.iter().filter(|edge| edge.from != edge.to);
    edges.map(|edge| edge.count).fold(1, u64::max)
}

/// Returns a whole number from 1 to [`MAX_EDGE_WEIGHT`].
fn edge_weight(edge: &SizedEdge, max_count: u64) -> f64 {
    let share = edge.count as f64 / max_count as f64;
    // The standard `powf` is the system's, whose last digit may differ from that of another system.
    let weight = MAX_EDGE_WEIGHT * libm::pow(share, WEIGHT_EXPONENT);
    weight.ceil().max(1.0)
}
