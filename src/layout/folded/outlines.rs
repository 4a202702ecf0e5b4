//! The outline around a run of blocks, which may span rows.

use std::collections::BTreeMap;

use kurbo::{Point, Rect};

use super::TURN;

/// `rows` are the boxes of the run in each of its rows, from the top. Each two overlap from left to right.
pub(super) fn around(rows: &[Rect]) -> Vec<Point> {
    let mut bands = vec![rows[0]];
    for pair in rows.windows(2) {
        let (above, below) = (pair[0], pair[1]);
        bands.extend([
            Rect::new(
                above.x0.max(below.x0),
                above.y1,
                above.x1.min(below.x1),
                below.y0,
            ),
            below,
        ]);
    }
    let right = bands
        .iter()
        .flat_map(|band| [Point::new(band.x1, band.y0), Point::new(band.x1, band.y1)]);
    let left = bands
        .iter()
        .rev()
        .flat_map(|band| [Point::new(band.x0, band.y1), Point::new(band.x0, band.y0)]);
    let mut corners: Vec<Point> = right.chain(left).collect();
    corners.dedup();
    corners
}

/// One box for each row, which reaches into the turn wherever the run goes on in another row.
pub(super) fn boxes_by_row(
    parts: impl Iterator<Item = (usize, Rect)>,
    width: f64,
    padding: f64,
) -> Vec<Rect> {
    let mut rows: BTreeMap<usize, Rect> = BTreeMap::new();
    parts.for_each(|(row, rect)| {
        *rows.entry(row).or_insert(rect) = rows.get(&row).map_or(rect, |known| known.union(rect))
    });
    let widened = |(&row, &rect): (&usize, &Rect)| {
        let turns = [(row + 1, row), (row.wrapping_sub(1), row + 1)]
            .into_iter()
            .filter(|(other, _)| rows.contains_key(other));
        turns
            .fold(rect, |rect, (_, parity)| {
                rect.union_pt(Point::new([width + TURN, -TURN][parity % 2], rect.y0))
            })
            .inset(padding)
    };
    rows.iter().map(widened).collect()
}
