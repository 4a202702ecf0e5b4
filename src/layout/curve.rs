//! A chain of cubic Bézier segments, which is the shape of every edge and outline.

use kurbo::{CubicBez, ParamCurve, ParamCurveExtrema, Point, Rect, Vec2};

use super::direction::transposed_point;

/// Two points whose squared distance is below this count as the same point.
const EPSILON_SQUARED: f64 = 1e-6;
/// How far the handles of a rounded corner reach toward the corner. This is close to a circle.
const CORNER_HANDLE_FRACTION: f64 = 0.6;
/// The number of bisection steps with which [`Curve::shorten`] finds the new end.
const BISECTION_STEPS: usize = 12;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Curve {
    /// The start is followed by three points for each segment: its two handles and its end.
    points: Vec<Point>,
}

impl Curve {
    pub(crate) fn starting_at(start: Point) -> Self {
        // Most curves have at most three segments.
        let mut points = Vec::with_capacity(10);
        points.push(start);
        Self { points }
    }

    /// Returns the polyline through `corners` with each corner rounded. `corners` is not empty.
    pub(crate) fn rounded(corners: &[Point], radius: f64) -> Self {
        let mut corners = corners.to_vec();
        corners.dedup_by(|a, b| a.distance_squared(*b) < EPSILON_SQUARED);
        let mut curve = Self::starting_at(corners[0]);
        for &[previous, corner, next] in corners.array_windows() {
            curve.round_corner(previous, corner, next, radius);
        }
        curve.line_to(corners[corners.len() - 1]);
        curve
    }

    /// Returns the closed outline through at least three corners, with each of them rounded.
    pub(crate) fn rounded_polygon(corners: &[Point], radius: f64) -> Self {
        let first = corners[0];
        let last = corners[corners.len() - 1];
        let mut curve = Self::starting_at(arc_endpoint(last, first, radius));
        for &[previous, corner, next] in [&[last], corners, &[first]].concat().array_windows() {
            curve.round_corner(previous, corner, next, radius);
        }
        curve
    }

    fn round_corner(&mut self, previous: Point, corner: Point, next: Point, radius: f64) {
        let arc_start = arc_endpoint(corner, previous, radius);
        let arc_end = arc_endpoint(corner, next, radius);
        self.line_to(arc_start);
        self.curve_to(
            arc_start.lerp(corner, CORNER_HANDLE_FRACTION),
            arc_end.lerp(corner, CORNER_HANDLE_FRACTION),
            arc_end,
        );
    }

    /// Leaves out the corners at which a polyline of horizontal and vertical lines does not turn.
    pub(crate) fn without_straight_corners(corners: &[Point]) -> Vec<Point> {
        let mut kept: Vec<Point> = Vec::new();
        for &corner in corners {
            if let [.., before, last] = kept[..]
                && (last - before).cross(corner - last).powi(2) < EPSILON_SQUARED
            {
                kept.pop();
            }
            if kept
                .last()
                .is_none_or(|last| last.distance_squared(corner) > EPSILON_SQUARED)
            {
                kept.push(corner);
            }
        }
        kept
    }

    pub(crate) fn curve_to(&mut self, first_handle: Point, second_handle: Point, end: Point) {
        self.points.extend([first_handle, second_handle, end]);
    }

    /// Adds a straight segment, unless the curve already ends at `end`.
    pub(crate) fn line_to(&mut self, end: Point) {
        let start = self.end();
        if start.distance_squared(end) > EPSILON_SQUARED {
            self.curve_to(start.lerp(end, 1.0 / 3.0), start.lerp(end, 2.0 / 3.0), end);
        }
    }

    /// Returns a polyline along the curve, in which a rounded right angle is its sharp corner again.
    pub(crate) fn to_polyline(&self) -> Vec<Point> {
        let is_horizontal = |a: Point, b: Point| (a.y - b.y).powi(2) < EPSILON_SQUARED;
        let is_vertical = |a: Point, b: Point| (a.x - b.x).powi(2) < EPSILON_SQUARED;
        let mut points = vec![self.start()];
        for piece in self.pieces() {
            let CubicBez { p0, p1, p2, p3 } = piece;
            if is_horizontal(p0, p1) && is_vertical(p2, p3) {
                points.push(Point::new(p3.x, p0.y));
            } else if is_vertical(p0, p1) && is_horizontal(p2, p3) {
                points.push(Point::new(p0.x, p3.y));
            } else {
                points.extend([0.25, 0.5, 0.75].map(|share| piece.eval(share)));
            }
            points.push(p3);
        }
        points
    }

    /// Returns the 3n + 1 control points of the curve's n segments.
    pub(crate) fn points(&self) -> &[Point] {
        &self.points
    }

    pub(crate) fn start(&self) -> Point {
        self.points[0]
    }

    pub(crate) fn end(&self) -> Point {
        self.points[self.points.len() - 1]
    }

    /// Returns the segments from the start to the end.
    pub(crate) fn pieces(&self) -> impl Iterator<Item = CubicBez> + Clone {
        self.points
            .array_windows()
            .step_by(3)
            .map(|&[p0, p1, p2, p3]| CubicBez::new(p0, p1, p2, p3))
    }

    pub(crate) fn bounds(&self) -> Rect {
        let start = Rect::from_points(self.start(), self.start());
        self.pieces().fold(start, |bounds, segment| {
            bounds.union(segment_bounds(segment))
        })
    }

    pub(crate) fn translate(&mut self, shift: Vec2) {
        for point in &mut self.points {
            *point += shift;
        }
    }

    /// Swaps x and y.
    pub(super) fn transpose(&mut self) {
        for point in &mut self.points {
            *point = transposed_point(*point);
        }
    }

    pub(super) fn reverse(&mut self) {
        self.points.reverse();
    }

    /// Moves the start together with its handle, which keeps the direction there.
    pub(super) fn shift_start(&mut self, shift: Vec2) {
        for point in self.points.iter_mut().take(2) {
            *point += shift;
        }
    }

    /// Moves the end together with its handle, which keeps the direction there.
    pub(super) fn shift_end(&mut self, shift: Vec2) {
        for point in self.points.iter_mut().rev().take(2) {
            *point += shift;
        }
    }

    /// Ends the curve where it comes within `distance` of its old end.
    pub(super) fn shorten(&mut self, distance: f64) {
        let old_end = self.end();
        let is_outside = |point: Point| point.distance_squared(old_end) >= distance * distance;

        // Segments that start within the distance are dropped whole, except for the first one.
        while let [_, .., segment_start, _, _, _] = self.points[..]
            && !is_outside(segment_start)
        {
            self.points.truncate(self.points.len() - 3);
        }

        let [.., p0, p1, p2, p3] = self.points.as_mut_slice() else {
            return;
        };
        let last_segment = CubicBez::new(*p0, *p1, *p2, *p3);
        let mut t_outside = 0.0;
        let mut t_inside = 1.0;
        for _ in 0..BISECTION_STEPS {
            let t = f64::midpoint(t_outside, t_inside);
            if is_outside(last_segment.eval(t)) {
                t_outside = t;
            } else {
                t_inside = t;
            }
        }
        let kept = last_segment.subsegment(0.0..t_inside);
        *p1 = kept.p1;
        *p2 = kept.p2;
        *p3 = kept.p3;
    }
}

/// Returns where the arc around `corner` meets the line to `neighbour`. The arc takes at most half
/// of that line, so that the arc at the neighbour fits too.
fn arc_endpoint(corner: Point, neighbour: Point, radius: f64) -> Point {
    let fraction = (radius / neighbour.distance(corner)).min(0.5);
    corner.lerp(neighbour, fraction)
}

/// Returns the bounding box of a segment, and solves for its extrema only if a handle sticks out.
fn segment_bounds(segment: CubicBez) -> Rect {
    let chord = Rect::from_points(segment.p0, segment.p3);
    if chord.union_pt(segment.p1).union_pt(segment.p2) == chord {
        chord
    } else {
        ParamCurveExtrema::bounding_box(&segment)
    }
}
