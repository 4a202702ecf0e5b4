//! The way of an edge from top to bottom, as an x for every y.

use kurbo::Point;

use crate::layout::Curve;

/// The share of a gap that each handle of a turn takes. More gives rounder corners and a flatter middle.
const HANDLE: f64 = 0.34;
/// The share of the height that is added to a turn which goes to the handle at its lane.
const LANE_HANDLE: f64 = 0.65;

/// An S-curve that is upright at both ends, and never runs back in x or y.
#[derive(Clone, Copy, Debug)]
pub(super) struct Turn {
    pub(super) top: Point,
    pub(super) bottom: Point,
    /// The lengths of the handles at the top and at the bottom.
    handles: [f64; 2],
}

impl Turn {
    pub(super) fn across(top: Point, bottom: Point) -> Self {
        Self {
            top,
            bottom,
            handles: [HANDLE * (bottom.y - top.y); 2],
        }
    }

    /// The same turn, reaching its lane below only at `y`. It leaves the port as briskly as before.
    pub(super) fn with_bottom_at(self, y: f64) -> Self {
        let added = y - self.bottom.y;
        Self {
            bottom: Point::new(self.bottom.x, y),
            handles: [self.handles[0], self.handles[1] + LANE_HANDLE * added],
            ..self
        }
    }

    /// The same turn, leaving its lane above already at `y`.
    pub(super) fn with_top_at(self, y: f64) -> Self {
        let added = self.top.y - y;
        Self {
            top: Point::new(self.top.x, y),
            handles: [self.handles[0] + LANE_HANDLE * added, self.handles[1]],
            ..self
        }
    }

    pub(super) fn x_at(&self, y: f64) -> f64 {
        let (height, down) = (self.bottom.y - self.top.y, y - self.top.y);
        if down <= 0.0 {
            return self.top.x;
        } else if down >= height || self.top.x == self.bottom.x {
            return self.bottom.x;
        }
        // y(t) = ((a t + b) t + c) t rises steadily, so Newton's method needs only a few steps.
        let (c, second) = (3.0 * self.handles[0], 3.0 * (height - self.handles[1]));
        let (a, b) = (height + c - second, second - 2.0 * c);
        let mut t = down / height;
        for _ in 0..3 {
            t = (t - (((a * t + b) * t + c) * t - down) / ((3.0 * a * t + 2.0 * b) * t + c))
                .clamp(0.0, 1.0);
        }
        self.top.x + (self.bottom.x - self.top.x) * t * t * (3.0 - 2.0 * t)
    }
}

/// Upright from `ends[0]` to the first turn, between the turns, and from the last to `ends[1]`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Track {
    pub(super) ends: [Point; 2],
    pub(super) first: Turn,
    /// Only an edge with a lane has one.
    pub(super) second: Option<Turn>,
}

impl Track {
    pub(super) fn x_at(&self, y: f64) -> f64 {
        self.second
            .as_ref()
            .filter(|second| y > second.top.y)
            .unwrap_or(&self.first)
            .x_at(y)
    }

    pub(super) fn curve(&self) -> Curve {
        let mut curve = Curve::starting_at(self.ends[0]);
        for turn in [self.first]
            .into_iter()
            .chain(self.second)
            .filter(|turn| turn.top.x != turn.bottom.x)
        {
            curve.line_to(turn.top);
            curve.curve_to(
                turn.top + (0.0, turn.handles[0]),
                turn.bottom - (0.0, turn.handles[1]),
                turn.bottom,
            );
        }
        curve.line_to(self.ends[1]);
        curve
    }
}
