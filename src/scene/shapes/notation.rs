//! The bodies of nodes, as BPMN, EPCs and Petri nets draw them.

use kurbo::Rect;

use super::{Shape, ShapeKind, clockwise_corners};
use crate::graph::BorderStyle;
use crate::graph::NodeKind::*;
use crate::layout::Curve;
use crate::scene::appearance::NodeBody;
use crate::scene::theme::NodeColours;
use crate::scene::{NodeAppearance, silhouette};

pub(super) const CORNER_RADIUS: f64 = 6.0;
const SHARP_CORNER_RADIUS: f64 = 1.5;
/// The distance between the two lines of a double border.
const DOUBLE_BORDER_GAP: f64 = 2.8;
const THICK_BORDER_WIDTH: f64 = 3.0;
const DASHED_BORDER_WIDTH: f64 = 1.2;

/// Adds the filled and bordered shape of a node.
pub(super) fn add_body(
    appearance: &NodeAppearance,
    rect: Rect,
    colours: NodeColours,
    shapes: &mut Vec<Shape<'_>>,
) {
    if matches!(
        appearance.body,
        NodeBody::ExpandedTitle | NodeBody::PoolTitle
    ) {
        return;
    }
    let kind = appearance.kind;
    let fill = colours.fill;
    let border = Some(colours.border);
    if let Some(corners) = silhouette::polygon_corners(kind, rect) {
        shapes.push(Shape::new(ShapeKind::Polygon { corners, border }, fill));
        return;
    }
    let mut add_box = |rect: Rect, radius: f64, fill| {
        add_bordered_box(
            rect,
            radius,
            NodeColours { fill, ..colours },
            appearance.marks.border,
            shapes,
        );
    };
    let full_radius = rect.height().min(rect.width()) / 2.0;
    let inner_rect = rect.inset(-DOUBLE_BORDER_GAP);
    match kind {
        Start | End | And | Or | Xor | Place | StartEvent => {
            add_box(rect, full_radius, fill);
        }
        IntermediateEvent | BoundaryEvent | EndEvent => {
            // An end event's thick border is a double border that is filled in.
            let ring_fill = if kind == EndEvent {
                colours.border
            } else {
                fill
            };
            let inner_radius = full_radius - DOUBLE_BORDER_GAP;
            add_box(rect, full_radius, ring_fill);
            add_box(inner_rect, inner_radius, fill);
        }
        ProcessInterface => {
            let inner_radius = CORNER_RADIUS - 2.0;
            add_box(rect, CORNER_RADIUS, fill);
            add_box(inner_rect, inner_radius, fill);
        }
        Transition | Participant | Node => {
            add_box(rect, SHARP_CORNER_RADIUS, fill);
        }
        _ => add_box(rect, CORNER_RADIUS, fill),
    }
}

pub(super) fn add_bordered_box(
    rect: Rect,
    radius: f64,
    colours: NodeColours,
    border: BorderStyle,
    shapes: &mut Vec<Shape<'_>>,
) {
    let plain_border = (border == BorderStyle::Plain).then_some(colours.border);
    shapes.push(Shape::rounded_box(rect, radius, colours.fill, plain_border));
    let curve = || Curve::rounded_polygon(&clockwise_corners(rect), radius);
    match border {
        BorderStyle::Plain => {}
        BorderStyle::Thick => shapes.push(Shape::solid_line(
            curve(),
            THICK_BORDER_WIDTH,
            colours.border,
        )),
        BorderStyle::Dashed => shapes.push(Shape::dashed_line(
            curve(),
            DASHED_BORDER_WIDTH,
            colours.border,
        )),
    }
}
