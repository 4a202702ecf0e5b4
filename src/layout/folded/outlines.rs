//! Computes the outline around consecutive blocks, which may span several rows.

use std::collections::BTreeMap;

use kurbo::{Point, Rect};

use super::types::FoldedRows;

/// The box around what an outline encloses in each row that it reaches.
#[derive(Default)]
pub(super) struct BoundsByRow {
    bounds: BTreeMap<usize, Rect>,
}

impl BoundsByRow {
    pub(super) fn add(&mut self, row: usize, rect: Rect) {
        let bounds = self.bounds.entry(row).or_insert(rect);
        *bounds = bounds.union(rect);
    }

    /// Returns one box for each row, from the top. Where the outline goes on in the next row, both
    /// boxes reach into the turn between the rows, so that they overlap in x.
    pub(super) fn padded_boxes(&self, rows: &FoldedRows, padding: f64) -> Vec<Rect> {
        let reach_turn_after =
            |rect: Rect, row: usize| rect.union_pt(Point::new(rows.turn_x_after(row), rect.y0));
        let mut boxes = Vec::with_capacity(self.bounds.len());
        for (&row, &bounds) in &self.bounds {
            let mut rect = bounds;
            if self.bounds.contains_key(&(row + 1)) {
                rect = reach_turn_after(rect, row);
            }
            if row > 0 && self.bounds.contains_key(&(row - 1)) {
                rect = reach_turn_after(rect, row - 1);
            }
            boxes.push(rect.inset(padding));
        }
        boxes
    }
}

/// Returns the corners of one polygon around all `boxes`, clockwise from the top right.
///
/// There is at least one box. The boxes go from the top down, and each overlaps the next in x.
pub(super) fn corners_around(boxes: &[Rect]) -> Vec<Point> {
    let mut bands = vec![boxes[0]];
    for &[upper, lower] in boxes.array_windows() {
        let left = upper.x0.max(lower.x0);
        let right = upper.x1.min(lower.x1);
        let bridge = Rect::new(left, upper.y1, right, lower.y0);
        bands.extend([bridge, lower]);
    }

    let mut corners = Vec::with_capacity(4 * bands.len());
    for band in &bands {
        corners.extend([Point::new(band.x1, band.y0), Point::new(band.x1, band.y1)]);
    }
    for band in bands.iter().rev() {
        corners.extend([Point::new(band.x0, band.y1), Point::new(band.x0, band.y0)]);
    }
    corners.dedup();
    corners
}
