//! A self-loop is a rounded hook on one side of its node, with its label beyond it.

use kurbo::{Point, Rect};

use crate::layout::sides::HorizontalSide;
use crate::layout::stable::p6_coordinate_assignment::{
    SELF_LOOP_WIDTH, self_loop_width_with_label,
};
use crate::layout::{Curve, Route, SizedEdge};

/// The ends of a loop stay this many points from the corners of a node that is high enough.
const CORNER_CLEARANCE: f64 = 9.0;
const MIN_RADIUS: f64 = 4.0;
const MAX_RADIUS: f64 = 11.0;
/// A Bézier handle of this share of the radius approximates a quarter of a circle.
const CIRCLE_HANDLE: f64 = 0.55;

pub(super) fn route_self_loop(edge: &SizedEdge, node: Rect, side: HorizontalSide) -> Route {
    let border_x = match side {
        HorizontalSide::Left => node.x0,
        HorizontalSide::Right => node.x1,
    };
    let radius = (node.height() / 2.0 - CORNER_CLEARANCE).clamp(MIN_RADIUS, MAX_RADIUS);
    let point = |outward: f64, downward: f64| {
        Point::new(border_x + side.sign() * outward, node.center().y + downward)
    };
    let handle = SELF_LOOP_WIDTH - radius + CIRCLE_HANDLE * radius;

    let mut curve = Curve::starting_at(point(0.0, radius));
    curve.curve_to(
        point(handle, radius),
        point(SELF_LOOP_WIDTH, radius),
        point(SELF_LOOP_WIDTH, 0.0),
    );
    curve.curve_to(
        point(SELF_LOOP_WIDTH, -radius),
        point(handle, -radius),
        point(0.0, -radius),
    );
    let label_centre = point(
        self_loop_width_with_label(edge) - edge.label.width / 2.0,
        0.0,
    );
    let label = Rect::from_center_size(label_centre, edge.label);
    Route::new(curve, edge.thickness, label)
}
