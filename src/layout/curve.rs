//! A chain of cubic Béziers.

use kurbo::{CubicBez, ParamCurve, ParamCurveExtrema, Point, Rect, Vec2};

/// 3n + 1 control points.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Curve(Vec<Point>);

impl Curve {
    pub(crate) fn starting_at(start: Point) -> Self {
        let mut points = Vec::with_capacity(10);
        points.push(start);
        Self(points)
    }

    /// Straight from corner to corner, of which there is at least one, and round at each.
    pub(crate) fn rounded(corners: &[Point], radius: f64) -> Self {
        let mut corners = corners.to_vec();
        corners.dedup_by(|a, b| a.distance_squared(*b) < 1e-6);
        let mut curve = Self::starting_at(corners[0]);
        for around in corners.windows(3) {
            let [before, after] = [around[0], around[2]]
                .map(|other| around[1].lerp(other, (radius / other.distance(around[1])).min(0.5)));
            curve.line_to(before);
            curve.curve_to(
                before.lerp(around[1], 0.6),
                after.lerp(around[1], 0.6),
                after,
            );
        }
        curve.line_to(corners[corners.len() - 1]);
        curve
    }

    pub(crate) fn curve_to(&mut self, first_handle: Point, second_handle: Point, end: Point) {
        self.0.extend([first_handle, second_handle, end]);
    }

    /// Does nothing if the curve is already there.
    pub(crate) fn line_to(&mut self, end: Point) {
        let start = self.end();
        if start.distance_squared(end) > 1e-6 {
            self.curve_to(start.lerp(end, 1.0 / 3.0), start.lerp(end, 2.0 / 3.0), end);
        }
    }

    pub(crate) fn points(&self) -> &[Point] {
        &self.0
    }

    pub(crate) fn start(&self) -> Point {
        self.0[0]
    }

    pub(crate) fn end(&self) -> Point {
        self.0[self.0.len() - 1]
    }

    pub(crate) fn pieces(&self) -> impl Iterator<Item = CubicBez> + Clone {
        self.0
            .windows(4)
            .step_by(3)
            .map(|p| CubicBez::new(p[0], p[1], p[2], p[3]))
    }

    pub(crate) fn bounds(&self) -> Rect {
        self.pieces().fold(
            Rect::from_points(self.start(), self.start()),
            |bounds, piece| {
                let chord = Rect::from_points(piece.p0, piece.p3);
                let is_within_chord = chord.union_pt(piece.p1).union_pt(piece.p2) == chord;
                bounds.union(if is_within_chord {
                    chord
                } else {
                    ParamCurveExtrema::bounding_box(&piece)
                })
            },
        )
    }

    pub(super) fn reverse(&mut self) {
        self.0.reverse();
    }

    /// Moves the start and the end, and keeps the direction at each.
    pub(super) fn shift_ends(&mut self, [first, last]: [Vec2; 2]) {
        self.0.iter_mut().take(2).for_each(|point| *point += first);
        self.0
            .iter_mut()
            .rev()
            .take(2)
            .for_each(|point| *point += last);
    }

    /// Ends the curve where it comes within `distance` of its old end.
    pub(super) fn shorten(&mut self, distance: f64) {
        let tip = self.end();
        let is_outside = |point: Point| point.distance_squared(tip) >= distance * distance;
        while self.0.len() > 4 && !is_outside(self.0[self.0.len() - 4]) {
            self.0.truncate(self.0.len() - 3);
        }
        let [.., p0, p1, p2, p3] = self.0.as_mut_slice() else {
            return;
        };
        let last = CubicBez::new(*p0, *p1, *p2, *p3);
        let (mut outside, mut inside) = (0.0, 1.0);
        for _ in 0..12 {
            let middle = f64::midpoint(outside, inside);
            if is_outside(last.eval(middle)) {
                outside = middle
            } else {
                inside = middle
            }
        }
        let kept = last.subsegment(0.0..inside);
        (*p1, *p2, *p3) = (kept.p1, kept.p2, kept.p3);
    }
}
