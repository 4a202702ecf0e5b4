//! The spline of an edge runs from top to bottom, and so it has one x for every y.

use kurbo::{CubicBez, ParamCurve, Point, Vec2};

use crate::layout::Curve;
use crate::layout::stable::shared::XInterval;

/// The handle at a port takes this share of a turn's height and width. Between two ports, that
/// makes a steep edge straight.
const PORT_HANDLE_SHARE: f64 = 1.0 / 3.0;
/// The handle at a lane takes a share of a turn's height, which is this factor times its width over
/// its height. A steep turn then stays nearly straight, and a flat one gets a round corner.
const LANE_HANDLE_PER_SLANT: f64 = 0.16;
const MIN_LANE_HANDLE_SHARE: f64 = 0.25;
const MAX_LANE_HANDLE_SHARE: f64 = 0.65;
/// When a turn is made longer, the handle at its lane gets this share of the added height.
const ADDED_HANDLE_SHARE: f64 = 0.45;
/// A turn's y rises steadily with its parameter, so Newton's method needs only a few steps.
const NEWTON_STEPS: usize = 3;

/// What a turn meets at one of its ends.
#[derive(Clone, Copy, Debug)]
pub(super) enum TurnEnd {
    /// The turn leans toward where it is going, so that it need not bend twice.
    Port,
    /// The turn is vertical.
    Lane,
}

impl TurnEnd {
    /// Returns the Bézier handle at this end of a turn that covers `span`, pointing downward.
    fn handle(self, span: Vec2) -> Vec2 {
        match self {
            Self::Lane => {
                let share = LANE_HANDLE_PER_SLANT * span.x.abs() / span.y;
                let share = share.clamp(MIN_LANE_HANDLE_SHARE, MAX_LANE_HANDLE_SHARE);
                Vec2::new(0.0, share * span.y)
            }
            Self::Port => {
                // The edge meets its node at no less than 45 degrees, so that its arrowhead shows.
                let height = PORT_HANDLE_SHARE * span.y;
                let lean = (PORT_HANDLE_SHARE * span.x).clamp(-height, height);
                Vec2::new(lean, height)
            }
        }
    }
}

/// A curve that never runs back in x or y.
#[derive(Clone, Copy, Debug)]
pub(super) struct SplineTurn {
    pub(super) top: Point,
    pub(super) bottom: Point,
    // These are the two Bézier handles. Both point downward.
    top_handle: Vec2,
    bottom_handle: Vec2,
}

impl SplineTurn {
    pub(super) fn new(top: Point, top_end: TurnEnd, bottom: Point, bottom_end: TurnEnd) -> Self {
        Self {
            top,
            bottom,
            top_handle: top_end.handle(bottom - top),
            bottom_handle: bottom_end.handle(bottom - top),
        }
    }

    pub(super) fn between_ports(top: Point, bottom: Point) -> Self {
        Self::new(top, TurnEnd::Port, bottom, TurnEnd::Port)
    }

    /// Returns a turn that reaches its lane below only at `y`. It leaves its port as sharply as
    /// before.
    pub(super) fn with_bottom_at(self, y: f64) -> Self {
        let added_height = y - self.bottom.y;
        Self {
            bottom: Point::new(self.bottom.x, y),
            bottom_handle: self.bottom_handle + Vec2::new(0.0, ADDED_HANDLE_SHARE * added_height),
            ..self
        }
    }

    /// Returns a turn that leaves its lane above already at `y`.
    pub(super) fn with_top_at(self, y: f64) -> Self {
        let added_height = self.top.y - y;
        Self {
            top: Point::new(self.top.x, y),
            top_handle: self.top_handle + Vec2::new(0.0, ADDED_HANDLE_SHARE * added_height),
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
        let c = 3.0 * self.top_handle.y;
        let second_control = 3.0 * (height - self.bottom_handle.y);
        let a = height + c - second_control;
        let b = second_control - 2.0 * c;
        let mut t = depth / height;
        for _ in 0..NEWTON_STEPS {
            let error = ((a * t + b) * t + c) * t - depth;
            let slope = (3.0 * a * t + 2.0 * b) * t + c;
            t = (t - error / slope).clamp(0.0, 1.0);
        }
        self.to_bezier().eval(t).x
    }

    fn to_bezier(self) -> CubicBez {
        let first_control = self.top + self.top_handle;
        let second_control = self.bottom - self.bottom_handle;
        CubicBez::new(self.top, first_control, second_control, self.bottom)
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

    /// Returns the x coordinates that the spline covers from `top` to `bottom`, if any.
    pub(super) fn xs_between(&self, top: f64, bottom: f64) -> Option<XInterval> {
        if bottom <= self.top.y || top >= self.bottom.y {
            return None;
        }
        let top_x = self.x_at(top);
        let bottom_x = self.x_at(bottom);
        // Each turn runs one way, so the only other extreme is where the first one ends.
        let lane_x = self.x_at(self.first_turn.bottom.y.clamp(top, bottom));
        Some(XInterval {
            min: top_x.min(bottom_x).min(lane_x),
            max: top_x.max(bottom_x).max(lane_x),
        })
    }

    pub(super) fn to_curve(self) -> Curve {
        let mut curve = Curve::starting_at(self.top);
        for turn in [self.first_turn].into_iter().chain(self.second_turn) {
            if turn.is_vertical() {
                continue;
            }
            curve.line_to(turn.top);
            let CubicBez { p1, p2, p3, .. } = turn.to_bezier();
            curve.curve_to(p1, p2, p3);
        }
        curve.line_to(self.bottom);
        curve
    }
}
