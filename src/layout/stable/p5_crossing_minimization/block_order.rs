//! All blocks stand in one order from left to right, and each has an estimate of its x.

use crate::layout::sides::HorizontalSide;
use crate::layout::stable::p4_normalization::{BlockGraph, LayerBlock};
use crate::layout::stable::shared::{BlockId, PerBlock};

/// The estimate of x leaves this many points between two blocks.
const ESTIMATED_SEPARATION: f64 = 12.0;
/// Where nodes keep their order across rows, each is estimated this much further out than the last.
const NODE_ORDER_STEP: f64 = 0.01;

/// The order of a row is this order without the blocks that are not in that row. The backbone is
/// one unbroken run.
#[derive(Clone, Debug)]
pub(crate) struct BlockOrder {
    pub(crate) left_to_right: Vec<BlockId>,
    /// Each block has this index in `left_to_right`.
    pub(crate) indices: PerBlock<usize>,
    /// The run of the backbone starts at this index.
    pub(super) backbone_start: usize,
    pub(super) backbone_len: usize,
    /// Each block would have this x if all blocks were packed against the backbone.
    pub(super) estimated_xs: PerBlock<f64>,
}

impl BlockOrder {
    pub(super) fn new(
        left_to_right: Vec<BlockId>,
        backbone_start: usize,
        blocks: &BlockGraph,
    ) -> Self {
        let backbone = blocks.ids().filter(|&block| blocks[block].is_backbone());
        let mut order = Self {
            left_to_right,
            indices: PerBlock::filled(0, blocks.len()),
            backbone_start,
            backbone_len: backbone.count(),
            estimated_xs: PerBlock::filled(0.0, blocks.len()),
        };
        order.pack(blocks);
        order
    }

    /// Takes another order of the same blocks, and leaves the estimates of x as they are.
    pub(super) fn rearrange(&mut self, left_to_right: Vec<BlockId>, backbone_start: usize) {
        self.left_to_right = left_to_right;
        self.backbone_start = backbone_start;
        for (index, &block) in self.left_to_right.iter().enumerate() {
            self.indices[block] = index;
        }
    }

    pub(super) fn backbone_end(&self) -> usize {
        self.backbone_start + self.backbone_len
    }

    pub(crate) fn backbone(&self) -> &[BlockId] {
        &self.left_to_right[self.backbone_start..self.backbone_end()]
    }

    /// Returns the blocks left of the backbone, from the inside outward.
    pub(crate) fn leftward(&self) -> impl Iterator<Item = BlockId> {
        self.left_to_right[..self.backbone_start]
            .iter()
            .rev()
            .copied()
    }

    /// Returns the blocks right of the backbone, from the inside outward.
    pub(crate) fn rightward(&self) -> impl Iterator<Item = BlockId> {
        self.left_to_right[self.backbone_end()..].iter().copied()
    }

    /// Returns the block's side of the backbone. The backbone itself counts as the right.
    pub(crate) fn side_of(&self, block: BlockId) -> HorizontalSide {
        if self.indices[block] < self.backbone_start {
            HorizontalSide::Left
        } else {
            HorizontalSide::Right
        }
    }

    /// Estimates every x again, and sorts by it. That changes the order of no row, but it brings
    /// together the blocks that are close in the picture, which is where a transposition looks.
    pub(crate) fn pack(&mut self, blocks: &BlockGraph) {
        let mut left = PackedSide {
            occupied: vec![0.0; blocks.row_count],
            outermost_node: 0.0,
        };
        for &block in self.backbone() {
            left.occupied[blocks[block].rows()].fill(padded_half_width(&blocks[block]));
        }
        let mut right = left.clone();

        for &block in self.left_to_right[..self.backbone_start].iter().rev() {
            self.estimated_xs[block] = -left.add(block, blocks);
        }
        for &block in &self.left_to_right[self.backbone_end()..] {
            self.estimated_xs[block] = right.add(block, blocks);
        }
        self.sort_by_estimated_x();
    }

    pub(super) fn sort_by_estimated_x(&mut self) {
        let xs = &self.estimated_xs;
        self.left_to_right.sort_by(|&a, &b| xs[a].total_cmp(&xs[b]));
        self.backbone_start = self.left_to_right.partition_point(|&block| xs[block] < 0.0);
        for (index, &block) in self.left_to_right.iter().enumerate() {
            self.indices[block] = index;
        }
    }

    /// Takes a block out, and puts it back at `new_index`, which is counted without the block.
    pub(super) fn move_block(&mut self, block: BlockId, new_index: usize, x: f64) {
        match (self.side_of(block), HorizontalSide::of_x(x)) {
            (HorizontalSide::Left, HorizontalSide::Right) => self.backbone_start -= 1,
            (HorizontalSide::Right, HorizontalSide::Left) => self.backbone_start += 1,
            _ => {}
        }
        self.estimated_xs[block] = x;

        let old_index = self.indices[block];
        let affected = old_index.min(new_index)..=old_index.max(new_index);
        if old_index < new_index {
            self.left_to_right[affected.clone()].rotate_left(1);
        } else {
            self.left_to_right[affected.clone()].rotate_right(1);
        }
        for index in affected {
            self.indices[self.left_to_right[index]] = index;
        }
    }

    /// Moves blocks across the backbone, each to the same distance on the other side.
    pub(crate) fn mirror(&mut self, blocks: impl Iterator<Item = BlockId>) {
        for block in blocks {
            self.estimated_xs[block] = -self.estimated_xs[block];
        }
        self.sort_by_estimated_x();
    }
}

/// One side of the backbone, while blocks are packed against it. Distances are from x = 0.
#[derive(Clone)]
struct PackedSide {
    /// Each row is occupied this far.
    occupied: Vec<f64>,
    /// The last node that was added has its centre this far out.
    outermost_node: f64,
}

impl PackedSide {
    /// Puts a block just outside of what occupies its rows, and returns the distance to its centre.
    fn add(&mut self, id: BlockId, blocks: &BlockGraph) -> f64 {
        let block = &blocks[id];
        let rows = &mut self.occupied[block.rows()];
        let mut outermost = 0.0;
        for &distance in rows.iter() {
            if distance > outermost {
                outermost = distance;
            }
        }
        let mut centre = outermost + padded_half_width(block);
        if blocks.orders_across_rows && blocks.is_node(id) {
            centre = centre.max(self.outermost_node + NODE_ORDER_STEP);
            self.outermost_node = centre;
        }
        rows.fill(centre + padded_half_width(block));
        centre
    }
}

/// Returns the distance from a block's centre to the middle of the space beside it.
pub(super) fn padded_half_width(block: &LayerBlock) -> f64 {
    (block.width + ESTIMATED_SEPARATION) / 2.0
}
