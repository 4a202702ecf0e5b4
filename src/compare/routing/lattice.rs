//! The square lattice that the legs of links run on. Two legs on different lines can't merge.

use std::ops::RangeInclusive;

use kurbo::{Point, Rect};

use crate::compare::Side;

/// The lines of the lattice are this many points apart.
pub(super) const SPACING: f64 = 6.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct LatticePoint {
    pub(super) column: i32,
    pub(super) line: i32,
}

impl LatticePoint {
    pub(super) fn to_point(self) -> Point {
        Point::new(
            f64::from(self.column) * SPACING,
            f64::from(self.line) * SPACING,
        )
    }
}

/// The lattice points of a rectangle or of a straight stretch.
#[derive(Clone, Debug)]
pub(super) struct LatticeArea {
    pub(super) columns: RangeInclusive<i32>,
    pub(super) lines: RangeInclusive<i32>,
}

impl LatticeArea {
    pub(super) fn inside(rect: Rect) -> Self {
        let between =
            |min: f64, max: f64| (min / SPACING).ceil() as i32..=(max / SPACING).floor() as i32;
        Self {
            columns: between(rect.x0, rect.x1),
            lines: between(rect.y0, rect.y1),
        }
    }

    pub(super) fn between(from: LatticePoint, to: LatticePoint) -> Self {
        Self {
            columns: from.column.min(to.column)..=from.column.max(to.column),
            lines: from.line.min(to.line)..=from.line.max(to.line),
        }
    }

    pub(super) fn overlaps(&self, other: &Self) -> bool {
        let meet = |a: &RangeInclusive<i32>, b: &RangeInclusive<i32>| {
            a.start() <= b.end() && b.start() <= a.end()
        };
        meet(&self.columns, &other.columns) && meet(&self.lines, &other.lines)
    }

    /// A leg is always searched toward the right, so the pane on the right side is mirrored.
    pub(super) fn seen_from(&self, side: Side) -> Self {
        let columns = match side {
            Side::Left => self.columns.clone(),
            Side::Right => -self.columns.end()..=-self.columns.start(),
        };
        Self {
            columns,
            lines: self.lines.clone(),
        }
    }
}

pub(super) fn nearest_line(y: f64) -> i32 {
    (y / SPACING).round() as i32
}
