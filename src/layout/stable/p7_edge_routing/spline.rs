//! The spline of an edge runs from top to bottom, and so it has one x for every y.

use kurbo::{Point, Vec2};

use crate::layout::Curve;

/// Each handle of a turn takes this share of its height. More gives rounder corners and a flatter
/// middle.
const HANDLE_SHARE: f64 = 0.34;
/// When a turn is made longer, the handle at its lane gets this share of the added height.
const LANE_HANDLE_SHARE: f64 = 0.65;
/// A turn's y rises steadily with its parameter, so Newton's method needs only a few steps.
const NEWTON_STEPS: usize = 3;

/// An S-curve that is vertical at both ends, and never runs back in x or y.
#[derive(Clone, Copy, Debug)]
pub(super) struct SplineTurn {
    pub(super) top: Point,
    pub(super) bottom: Point,
    // These are the lengths of the two Bézier handles, which are vertical.
    top_handle: f64,
    bottom_handle: f64,
}

impl SplineTurn {
    pub(super) fn between(top: Point, bottom: Point) -> Self {
        let handle = HANDLE_SHARE * (bottom.y - top.y);
        Self {
            top,
            bottom,
            top_handle: handle,
            bottom_handle: handle,
        }
    }

    /// Returns a turn that reaches its lane below only at `y`. It leaves its port as sharply as
    /// before.
    pub(super) fn with_bottom_at(self, y: f64) -> Self {
        let added_height = y - self.bottom.y;
        Self {
            bottom: Point::new(self.bottom.x, y),
            bottom_handle: self.bottom_handle + LANE_HANDLE_SHARE * added_height,
            ..self
        }
    }

    /// Returns a turn that leaves its lane above already at `y`.
    pub(super) fn with_top_at(self, y: f64) -> Self {
        let added_height = self.top.y - y;
        Self {
            top: Point::new(self.top.x, y),
            top_handle: self.top_handle + LANE_HANDLE_SHARE * added_height,
            ..self
        }
    }

    fn is_vertical(&self) -> bool {
        self.top.x == self.bottom.x
    }

    /// Returns the x at `y`. Above and below itself, the turn continues vertically.
    pub(super) fn x_at(&self, y: f64) -> f64 {
        let height = self.bottom.y - self.top.y;
        let depth = y - self.top.y;
        if depth <= 0.0 {
            return self.top.x;
        }
        if depth >= height || self.is_vertical() {
            return self.bottom.x;
        }
        // The curve's depth at the parameter t is ((a t + b) t + c) t.
        let c = 3.0 * self.top_handle;
        let second_control = 3.0 * (height - self.bottom_handle);
        let a = height + c - second_control;
        let b = second_control - 2.0 * c;
        let mut t = depth / height;
        for _ in 0..NEWTON_STEPS {
            let error = ((a * t + b) * t + c) * t - depth;
            let slope = (3.0 * a * t + 2.0 * b) * t + c;
            t = (t - error / slope).clamp(0.0, 1.0);
        }
        self.top.x + (self.bottom.x - self.top.x) * t * t * (3.0 - 2.0 * t)
    }
}

/// An edge from its upper port to its lower port. It is vertical outside of its turns.
#[derive(Clone, Copy, Debug)]
pub(super) struct EdgeSpline {
    pub(super) top: Point,
    pub(super) bottom: Point,
    pub(super) first_turn: SplineTurn,
    /// Only an edge with a lane has a second turn, which leads out of the lane.
    pub(super) second_turn: Option<SplineTurn>,
}

impl EdgeSpline {
    pub(super) fn x_at(&self, y: f64) -> f64 {
        match &self.second_turn {
            Some(second_turn) if y > second_turn.top.y => second_turn.x_at(y),
            _ => self.first_turn.x_at(y),
        }
    }

    pub(super) fn to_curve(self) -> Curve {
        let mut curve = Curve::starting_at(self.top);
        for turn in [self.first_turn].into_iter().chain(self.second_turn) {
            if turn.is_vertical() {
                continue;
            }
            curve.line_to(turn.top);
            curve.curve_to(
                turn.top + Vec2::new(0.0, turn.top_handle),
                turn.bottom - Vec2::new(0.0, turn.bottom_handle),
                turn.bottom,
            );
        }
        curve.line_to(self.bottom);
        curve
    }
}
