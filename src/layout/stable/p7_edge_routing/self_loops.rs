//! A self-loop is a rounded hook on one side of its node, with its label beyond it.

use kurbo::{Point, Rect};

use crate::layout::sides::HorizontalSide;
use crate::layout::stable::p6_coordinate_assignment::{
    BlockExtents, SELF_LOOP_WIDTH, self_loop_width_with_label,
};
use crate::layout::{Curve, Route, SizedEdge, SizedGraph};

/// The ends of a loop stay this many points from the corners of a node that is high enough.
const CORNER_CLEARANCE: f64 = 9.0;
const MIN_RADIUS: f64 = 4.0;
const MAX_RADIUS: f64 = 11.0;
/// A Bézier handle of this share of the radius approximates a quarter of a circle.
const CIRCLE_HANDLE: f64 = 0.55;
/// The ends of the outermost of several loops stay this many points from the corners.
const NESTED_CORNER_CLEARANCE: f64 = 3.0;

/// Returns the route of each edge that is a self-loop. Where several types have one at a node, each
/// goes around those before it and their labels.
pub(super) fn route_self_loops(
    view: &SizedGraph,
    nodes: &[Rect],
    extents: &BlockExtents,
) -> Vec<Option<Route>> {
    let mut loops = Vec::from_iter(0..view.edges.len());
    loops.retain(|&index| view.edges[index].from == view.edges[index].to);
    loops.sort_by_key(|&index| view.edges[index].from);
    let mut routes = vec![None; view.edges.len()];
    for of_node in loops.chunk_by(|&a, &b| view.edges[a].from == view.edges[b].from) {
        let node = view.edges[of_node[0]].from;
        let label_heights = of_node.iter().map(|&index| view.edges[index].label.height);
        let half_heights = half_heights(
            nodes[node],
            of_node.len(),
            label_heights.fold(0.0, f64::max),
        );
        let mut inner_width = 0.0;
        for (&index, half_height) in of_node.iter().zip(half_heights) {
            let edge = &view.edges[index];
            let shape = SelfLoopShape {
                node: nodes[node],
                side: extents.self_loop_side(node),
                half_height,
                inner_width,
            };
            routes[index] = Some(shape.route(edge));
            inner_width += self_loop_width_with_label(edge);
        }
    }
    routes
}

/// Returns how far each of a node's loops reaches above and below its middle, from the inside out.
fn half_heights(node: Rect, count: usize, label_height: f64) -> Vec<f64> {
    if count == 1 {
        return vec![(node.height() / 2.0 - CORNER_CLEARANCE).clamp(MIN_RADIUS, MAX_RADIUS)];
    }
    let outermost = node.height() / 2.0 - NESTED_CORNER_CLEARANCE;
    let around_label = (label_height / 2.0 + MIN_RADIUS).min(outermost - 1.0);
    let step = ((outermost - around_label) / (count - 1) as f64).min(2.0 * MIN_RADIUS);
    let outer = (1..count).map(|index| around_label + step * index as f64);
    [MIN_RADIUS.max(around_label - 2.0 * MIN_RADIUS)]
        .into_iter()
        .chain(outer)
        .collect()
}

struct SelfLoopShape {
    node: Rect,
    side: HorizontalSide,
    half_height: f64,
    /// The loops inside this one take this width, with their labels.
    inner_width: f64,
}

impl SelfLoopShape {
    fn route(self, edge: &SizedEdge) -> Route {
        let Self {
            node,
            side,
            half_height,
            inner_width,
        } = self;
        let border_x = match side {
            HorizontalSide::Left => node.x0,
            HorizontalSide::Right => node.x1,
        };
        let point = |outward: f64, downward: f64| {
            Point::new(border_x + side.sign() * outward, node.center().y + downward)
        };
        let width = inner_width + SELF_LOOP_WIDTH;
        let radius = half_height.min(MAX_RADIUS);
        let handle = width - radius + CIRCLE_HANDLE * radius;

        let mut curve = Curve::starting_at(point(0.0, half_height));
        if inner_width > 0.0 {
            curve.line_to(point(inner_width, half_height));
        }
        curve.curve_to(
            point(handle, half_height),
            point(width, half_height),
            point(width, 0.0),
        );
        curve.curve_to(
            point(width, -half_height),
            point(handle, -half_height),
            point(inner_width, -half_height),
        );
        if inner_width > 0.0 {
            curve.line_to(point(0.0, -half_height));
        }
        let label_end = inner_width + self_loop_width_with_label(edge);
        let label_centre = point(label_end - edge.label.width / 2.0, 0.0);
        Route::new(
            curve,
            edge.thickness,
            Rect::from_center_size(label_centre, edge.label),
        )
    }
}
