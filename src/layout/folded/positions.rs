//! Phase 6 gives each block its coordinates.
//!
//! **Expects** the rows and their heights.
//!
//! **Guarantees** that the first spine is at y = 0, that the rows don't overlap, and that each row
//! starts on the side toward which the row before it heads.

use kurbo::Point;

use super::fragment::FragmentPlacement;
use super::types::{AboveAndBelow, FoldedRows, ROW_GAP, SpineBlock, heading_of_row, total_length};
use crate::layout::sides::HorizontalSide;

/// The most that a gap on the spine grows in order to fill its row.
const MAX_GAP_STRETCH: f64 = 56.0;

/// Returns the placement of each block.
pub(super) fn place_blocks(
    blocks: &[SpineBlock],
    rows: &FoldedRows,
    row_heights: &[AboveAndBelow<f64>],
) -> Vec<FragmentPlacement> {
    let mut placements = Vec::with_capacity(blocks.len());
    for (row, (range, y)) in rows.ranges.iter().zip(spine_ys(row_heights)).enumerate() {
        let row_blocks = &blocks[range.clone()];
        // As in justified text, every row but the last is stretched toward the full width.
        let stretch = if range.end == blocks.len() {
            0.0
        } else {
            let unused_width = rows.width - total_length(row_blocks);
            (unused_width / row_blocks.len() as f64).min(MAX_GAP_STRETCH)
        };

        let heading = heading_of_row(row);
        let mut x = match heading {
            HorizontalSide::Right => 0.0,
            HorizontalSide::Left => rows.width,
        };
        for block in row_blocks {
            x += heading.sign() * (block.length() + stretch);
            placements.push(FragmentPlacement {
                center: Point::new(x - heading.sign() * block.width / 2.0, y),
                row,
                heading,
            });
        }
    }
    placements
}

/// Returns the y of each row's spine.
fn spine_ys(row_heights: &[AboveAndBelow<f64>]) -> Vec<f64> {
    let mut y = 0.0;
    let mut ys = vec![y];
    for [upper, lower] in row_heights.array_windows() {
        y = y + upper.below + ROW_GAP + lower.above;
        ys.push(y);
    }
    ys
}
