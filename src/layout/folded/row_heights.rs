//! Computes the height of every row that packing could choose, which is the paper's table H.
//!
//! On one side of a row's spine, each nested set of connectors is as high as its highest pile, and
//! the sets lie on top of one another. The innermost set lies directly on the blocks. A connector
//! that leaves the row runs to the row's end if it is above the spine, and to its start if below.
//!
//! So what lies above a block does not depend on where its row ends, and one sweep forward from a
//! first block gives the heights above all rows that start there. Likewise, one sweep backward from
//! a last block gives the heights below all rows that end there.

use super::types::{BlockSpan, Connector, SpineBlock, SpineSide};
use crate::layout::sides::{HorizontalSide, LeftAndRight};

/// A row may exceed the width by this much, which absorbs rounding errors.
const WIDTH_TOLERANCE: f64 = 1e-6;

/// The ends of the connectors, arranged for sweeping along the blocks.
pub(super) struct ConnectorEndIndex {
    /// For each margin and each block, these are the connectors of that margin that end there.
    ends: LeftAndRight<Vec<Vec<IndexedConnectorEnd>>>,
    /// The number of nested sets in the margin that has more, which is at least 1.
    level_count: usize,
}

#[derive(Clone, Copy)]
struct IndexedConnectorEnd {
    other_block: usize,
    level: usize,
    thickness: f64,
}

impl ConnectorEndIndex {
    pub(super) fn new(block_count: usize, connectors: &[Connector]) -> Self {
        let mut ends = LeftAndRight::both(vec![Vec::new(); block_count]);
        let mut level_count = 1;
        for connector in connectors {
            let BlockSpan { first, last } = connector.span;
            let end_toward = |other_block: usize| IndexedConnectorEnd {
                other_block,
                level: connector.set.level,
                thickness: connector.thickness_with_content(),
            };
            let ends_at_block = &mut ends[connector.set.margin];
            ends_at_block[first].push(end_toward(last));
            ends_at_block[last].push(end_toward(first));
            level_count = level_count.max(connector.set.level + 1);
        }
        Self { ends, level_count }
    }
}

/// Measures the rows that fit into one width.
pub(super) struct RowMeasurer<'a> {
    blocks: &'a [SpineBlock],
    connector_ends: &'a ConnectorEndIndex,
    max_width: f64,
    /// Every sweep resets this pile of each level, which saves an allocation.
    piles: Vec<ConnectorPile>,
}

/// The connectors of one nested set during a sweep.
#[derive(Clone, Copy, Default)]
struct ConnectorPile {
    /// The total thickness of the connectors that lie over the position of the sweep.
    thickness: f64,
    /// The greatest height so far. For the innermost set, it includes the blocks.
    max_height: f64,
}

impl ConnectorPile {
    /// Records the pile's height on top of `base`, and adds any increase to `row_height`.
    fn record_height(&mut self, base: f64, row_height: &mut f64) {
        let height = self.thickness + base;
        if height > self.max_height {
            *row_height += height - self.max_height;
            self.max_height = height;
        }
    }
}

impl<'a> RowMeasurer<'a> {
    pub(super) fn new(
        blocks: &'a [SpineBlock],
        connector_ends: &'a ConnectorEndIndex,
        max_width: f64,
    ) -> Self {
        Self {
            blocks,
            connector_ends,
            max_width,
            piles: vec![ConnectorPile::default(); connector_ends.level_count],
        }
    }

    /// Appends the height above the spine of each row that starts at `first`, the shortest first.
    pub(super) fn append_heights_above(
        &mut self,
        first: usize,
        heading: HorizontalSide,
        heights: &mut Vec<f64>,
    ) {
        let forward = first..self.blocks.len();
        self.sweep(first, forward, SpineSide::Above, heading, heights);
    }

    /// Appends the height below the spine of each row that ends at `last`, the shortest first.
    pub(super) fn append_heights_below(
        &mut self,
        last: usize,
        heading: HorizontalSide,
        heights: &mut Vec<f64>,
    ) {
        let backward = (0..=last).rev();
        self.sweep(
            last,
            backward,
            SpineSide::Below,
            heading.opposite(),
            heights,
        );
    }

    /// Grows a row from `origin` by one block of `order` at a time while it fits, and appends its
    /// height on `side` after each. The connectors on that side are those of `margin`.
    fn sweep(
        &mut self,
        origin: usize,
        order: impl Iterator<Item = usize>,
        side: SpineSide,
        margin: HorizontalSide,
        heights: &mut Vec<f64>,
    ) {
        let ends_at_block = &self.connector_ends.ends[margin];
        self.piles.fill(ConnectorPile::default());
        let mut free_width = self.max_width + WIDTH_TOLERANCE;
        let mut row_height = 0.0;
        for index in order {
            let row = BlockSpan::between(origin, index);
            free_width -= self.blocks[index].length();
            if free_width < 0.0 && self.can_break_inside(row) {
                break;
            }

            // The connectors over the block's near half are those from before it.
            let block_height = self.blocks[index].height[side];
            self.piles[0].record_height(block_height, &mut row_height);

            // At the block's middle, connectors from within the row end, and the others begin.
            for end in &ends_at_block[index] {
                if row.contains(end.other_block) {
                    self.piles[end.level].thickness -= end.thickness;
                } else {
                    self.piles[end.level].thickness += end.thickness;
                }
            }
            for end in &ends_at_block[index] {
                let base = if end.level == 0 { block_height } else { 0.0 };
                self.piles[end.level].record_height(base, &mut row_height);
            }
            heights.push(row_height);
        }
    }

    /// A row that cannot be broken is allowed even if it is too wide.
    fn can_break_inside(&self, row: BlockSpan) -> bool {
        self.blocks[row.first + 1..=row.last]
            .iter()
            .any(|block| !block.is_tied_to_previous)
    }
}
