//! Phase 4 breaks the line into rows.
//!
//! The paper's dynamic program finds the folding of least height for a width, and a search around
//! it finds the width for an aspect ratio.
//!
//! **Expects** at least one block, and the connectors with their sets.
//!
//! **Guarantees** that the rows hold all blocks in order, that no row is empty, and that no row
//! starts with a tied block.

use std::ops::Range;

use super::row_heights::{ConnectorEndIndex, RowMeasurer};
use super::types::{
    Connector, FoldedRows, FoldingEffort, MARGIN_TRACK_SPACING, ROW_GAP, SpineBlock,
    TURN_CLEARANCE, heading_of_row, total_length,
};
use crate::layout::sides::{HorizontalSide, LeftAndRight};
use crate::support::job::{Cancelled, Job};

/// The search stops when it knows the width to within this fraction.
const WIDTH_PRECISION: f64 = 0.004;
/// Two heights that differ by less than this count as equal.
const HEIGHT_TOLERANCE: f64 = 1e-9;

/// Returns the rows that can be drawn largest in an area with this ratio of width to height.
pub(super) fn fold(
    blocks: &[SpineBlock],
    connectors: &[Connector],
    aspect: f64,
    effort: FoldingEffort,
    job: &Job,
) -> Result<FoldedRows, Cancelled> {
    let margin_width = max_margin_width(blocks.len(), connectors);
    let packing =
        RowPacker::new(blocks, connectors, effort).pack_to_aspect(aspect, margin_width, job)?;
    Ok(packing.rows)
}

pub(super) fn single_row(blocks: &[SpineBlock]) -> FoldedRows {
    let all_blocks = 0..blocks.len();
    FoldedRows::new(blocks, vec![all_blocks])
}

/// Returns the most that both margins together can need in any folding: the two turns, and a track
/// for each connector over the gap between two blocks that the most connectors pass.
fn max_margin_width(block_count: usize, connectors: &[Connector]) -> f64 {
    let mut depth_changes = vec![0_i32; block_count];
    for connector in connectors {
        depth_changes[connector.span.first] += 1;
        depth_changes[connector.span.last] -= 1;
    }
    let mut depth = 0;
    let mut max_depth = 0;
    for change in depth_changes {
        depth += change;
        max_depth = max_depth.max(depth);
    }
    2.0 * TURN_CLEARANCE + MARGIN_TRACK_SPACING * f64::from(max_depth)
}

pub(super) struct RowPacker<'a> {
    blocks: &'a [SpineBlock],
    connector_ends: ConnectorEndIndex,
    effort: FoldingEffort,
}

#[derive(Debug)]
pub(super) struct RowPacking {
    pub(super) rows: FoldedRows,
    /// The height of all rows, with their connectors and the gaps between them.
    pub(super) height: f64,
}

/// The folding of least height for a prefix of the blocks. It is one entry of the dynamic program.
#[derive(Clone, Copy)]
struct PrefixFolding {
    height: f64,
    last_row_start: usize,
}

impl<'a> RowPacker<'a> {
    pub(super) fn new(
        blocks: &'a [SpineBlock],
        connectors: &[Connector],
        effort: FoldingEffort,
    ) -> Self {
        Self {
            blocks,
            connector_ends: ConnectorEndIndex::new(blocks.len(), connectors),
            effort,
        }
    }

    /// Searches for the width at which the folding, with its margins, has the aspect ratio.
    pub(super) fn pack_to_aspect(
        &self,
        aspect: f64,
        margin_width: f64,
        job: &Job,
    ) -> Result<RowPacking, Cancelled> {
        let is_wide_enough = |width: f64| {
            job.check()?;
            Ok(width + margin_width >= aspect * self.pack_to_width(width).height)
        };

        // The search doubles from below, because packing takes longer for longer rows.
        let unfolded_width = total_length(self.blocks);
        let mut too_narrow = None;
        let mut wide = self.min_width();
        while wide < unfolded_width && !is_wide_enough(wide)? {
            too_narrow = Some(wide);
            wide = unfolded_width.min(2.0 * wide);
        }
        let Some(mut narrow) = too_narrow else {
            return Ok(self.pack_to_width(wide));
        };
        while wide - narrow > WIDTH_PRECISION * wide {
            let middle = f64::midpoint(narrow, wide);
            if is_wide_enough(middle)? {
                wide = middle;
            } else {
                narrow = middle;
            }
        }

        // The height falls in jumps, so the folding that is too tall may still be the better one.
        let area_width =
            |packing: &RowPacking| (packing.rows.width + margin_width).max(aspect * packing.height);
        let wide_packing = self.pack_to_width(wide);
        let narrow_packing = self.pack_to_width(narrow);
        if area_width(&narrow_packing) < area_width(&wide_packing) {
            Ok(narrow_packing)
        } else {
            Ok(wide_packing)
        }
    }

    /// Returns a folding within `max_width`. Only a row that cannot be broken exceeds it.
    pub(super) fn pack_to_width(&self, max_width: f64) -> RowPacking {
        match self.effort {
            FoldingEffort::Exact => self.lowest_folding(max_width),
            FoldingEffort::OneSweep => self.fullest_folding(max_width),
        }
    }

    /// Gives each row all the blocks that fit.
    fn fullest_folding(&self, max_width: f64) -> RowPacking {
        let mut measurer = RowMeasurer::new(self.blocks, &self.connector_ends, max_width);
        let mut ranges = Vec::new();
        let mut height = -ROW_GAP;
        let mut heights = Vec::new();
        let mut first = 0;
        while first < self.blocks.len() {
            let heading = heading_of_row(ranges.len());
            heights.clear();
            measurer.append_heights_above(first, heading, &mut heights);
            let mut end = first + heights.len();
            let is_tied = |block: &SpineBlock| block.is_tied_to_previous;
            while end > first + 1 && self.blocks.get(end).is_some_and(is_tied) {
                end -= 1;
            }
            height += ROW_GAP + heights[end - first - 1];
            heights.clear();
            measurer.append_heights_below(end - 1, heading, &mut heights);
            // Summed in the other direction, the widths may round to one block fewer.
            height += heights[(end - first).min(heights.len()) - 1];
            ranges.push(first..end);
            first = end;
        }
        let rows = FoldedRows::new(self.blocks, ranges);
        RowPacking { rows, height }
    }

    fn lowest_folding(&self, max_width: f64) -> RowPacking {
        let lowest = self.lowest_prefix_foldings(max_width);

        let mut end = self.blocks.len();
        let mut next_heading = if lowest[end].left.height < lowest[end].right.height {
            HorizontalSide::Left
        } else {
            HorizontalSide::Right
        };
        let height = lowest[end][next_heading].height;
        let mut ranges = Vec::new();
        while end > 0 {
            let start = lowest[end][next_heading].last_row_start;
            ranges.push(start..end);
            end = start;
            next_heading = next_heading.opposite();
        }
        ranges.reverse();
        let rows = FoldedRows::new(self.blocks, ranges);
        RowPacking { rows, height }
    }

    /// Returns the lowest folding for each number of blocks and each heading of the next row. The
    /// heading is a second index because it decides on which side of a row a connector runs.
    fn lowest_prefix_foldings(&self, max_width: f64) -> Vec<LeftAndRight<PrefixFolding>> {
        let block_count = self.blocks.len();
        let mut measurer = RowMeasurer::new(self.blocks, &self.connector_ends, max_width);
        let heights_above = HeightsAboveRows::new(&mut measurer, block_count);
        let mut heights_below = Vec::new();

        let impossible = PrefixFolding {
            height: f64::INFINITY,
            last_row_start: 0,
        };
        let mut lowest = vec![LeftAndRight::both(impossible); block_count + 1];
        // The first row heads right, and has no gap above it.
        lowest[0].right.height = -ROW_GAP;

        for last in 0..block_count {
            for heading in HorizontalSide::BOTH {
                heights_below.clear();
                measurer.append_heights_below(last, heading, &mut heights_below);
                let mut best = impossible;
                for (first, below) in (0..=last).rev().zip(&heights_below) {
                    let Some(above) = heights_above.get(first, last, heading) else {
                        break;
                    };
                    if self.blocks[first].is_tied_to_previous {
                        continue;
                    }
                    let height = lowest[first][heading].height + ROW_GAP + above + below;
                    // Of two equal foldings, the one whose earlier rows are fuller wins.
                    if height < best.height - HEIGHT_TOLERANCE {
                        best = PrefixFolding {
                            height,
                            last_row_start: first,
                        };
                    }
                }
                lowest[last + 1][heading.opposite()] = best;
            }
        }
        lowest
    }

    /// Returns the width of the widest run of blocks that are tied together, but at least 1.
    fn min_width(&self) -> f64 {
        self.blocks
            .chunk_by(|_, next| next.is_tied_to_previous)
            .map(total_length)
            .fold(1.0, f64::max)
    }
}

/// The height above the spine of every row that fits.
struct HeightsAboveRows {
    heights: Vec<f64>,
    /// For each first block and heading, this part of `heights` holds the rows that start there.
    ranges: Vec<LeftAndRight<Range<usize>>>,
}

impl HeightsAboveRows {
    fn new(measurer: &mut RowMeasurer<'_>, block_count: usize) -> Self {
        let mut heights = Vec::new();
        let mut ranges = vec![LeftAndRight::both(0..0); block_count];
        for (first, range) in ranges.iter_mut().enumerate() {
            for heading in HorizontalSide::BOTH {
                let start = heights.len();
                measurer.append_heights_above(first, heading, &mut heights);
                range[heading] = start..heights.len();
            }
        }
        Self { heights, ranges }
    }

    /// Returns `None` if the row from `first` to `last` is too wide.
    fn get(&self, first: usize, last: usize, heading: HorizontalSide) -> Option<f64> {
        let range = self.ranges[first][heading].clone();
        self.heights[range].get(last - first).copied()
    }
}
