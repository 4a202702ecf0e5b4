//! The outline around a run of blocks, which may span rows.

use kurbo::{Point, Rect};

/// `rows` are the boxes of the run in each of its rows, from the top. Each two overlap from left to right.
pub(super) fn around(rows: &[Rect]) -> Vec<Point> {
    let mut bands = vec![rows[0]];
    for pair in rows.windows(2) {
        let (above, below) = (pair[0], pair[1]);
        bands.extend([Rect::new(above.x0.max(below.x0), above.y1, above.x1.min(below.x1), below.y0), below]);
    }
    let right = bands.iter().flat_map(|band| [Point::new(band.x1, band.y0), Point::new(band.x1, band.y1)]);
    let left = bands.iter().rev().flat_map(|band| [Point::new(band.x0, band.y1), Point::new(band.x0, band.y0)]);
    let mut corners: Vec<Point> = right.chain(left).collect();
    corners.dedup();
    corners
}
