//! In the initial order (the paper's InitOrder), a block that has a global position takes it, and
//! the lane of any other edge follows the outer one of its two nodes.

use super::block_order::BlockOrder;
use crate::layout::stable::p4_normalization::BlockGraph;
use crate::layout::stable::shared::{BlockId, PerBlock};

/// This is the paper's ε, the offset of a lane between two nodes of the backbone.
const BESIDE_BACKBONE: f64 = 1e-6;

pub(crate) fn initial_order(blocks: &BlockGraph) -> BlockOrder {
    let offsets: PerBlock<f64> = blocks
        .ids()
        .map(|block| initial_offset(blocks, block))
        .collect();
    let tie_breaker = |block: BlockId| outwardness(blocks, block) * offsets[block].signum();
    let mut left_to_right: Vec<BlockId> = blocks.ids().collect();
    left_to_right.sort_by(|&a, &b| {
        let by_offset = offsets[a].total_cmp(&offsets[b]);
        by_offset.then_with(|| tie_breaker(a).total_cmp(&tie_breaker(b)))
    });
    let backbone_start = offsets.iter().filter(|&&offset| offset < 0.0).count();
    BlockOrder::new(left_to_right, backbone_start, blocks)
}

fn initial_offset(blocks: &BlockGraph, block: BlockId) -> f64 {
    global_offset(blocks, block)
        .or_else(|| offset_of_outer_node(blocks, block))
        .unwrap_or(0.0)
}

fn global_offset(blocks: &BlockGraph, block: BlockId) -> Option<f64> {
    let position = blocks[block].global_position?;
    Some(f64::from(position.offset))
}

/// If both nodes are on the backbone, a forward edge goes to its left and a back edge to its right.
fn offset_of_outer_node(blocks: &BlockGraph, lane: BlockId) -> Option<f64> {
    let span = blocks.span_of(lane)?;
    let upper = global_offset(blocks, span.upper)?;
    let lower = global_offset(blocks, span.lower)?;
    let outer = if upper.abs() > lower.abs() {
        upper
    } else {
        lower
    };
    if outer != 0.0 {
        Some(outer)
    } else if span.is_back_edge {
        Some(BESIDE_BACKBONE)
    } else {
        Some(-BESIDE_BACKBONE)
    }
}

/// Among blocks with the same offset, the longer and then the lighter edge goes further out.
fn outwardness(blocks: &BlockGraph, block: BlockId) -> f64 {
    let length = blocks[block].bottom_row - blocks[block].top_row;
    let weight = blocks.span_of(block).map_or(0.0, |span| span.weight);
    length as f64 + 1.0 / (weight + 1.0)
}
