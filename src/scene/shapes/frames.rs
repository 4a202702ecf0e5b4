//! The shapes of frames: the titled boxes of a model's pools, and the folded layout's outlines.

use kurbo::{Point, Rect};

use super::{Shape, clockwise_corners};
use crate::layout::{Curve, OutlineKind};
use crate::scene::SceneFrame;
use crate::scene::text::Font;
use crate::scene::theme::Palette;

pub(in crate::scene) const FRAME_TITLE_HEIGHT: f64 = 26.0;
const TITLE_FONT: Font = Font::semibold(13.0);

const SPINE_WIDTH: f64 = 14.0;
const SPINE_CORNER_RADIUS: f64 = 14.0;
const SPINE_OPACITY: f32 = 0.1;
const BLOCK_CORNER_RADIUS: f64 = 10.0;
const BLOCK_OPACITY: f32 = 0.06;
const OPTIONAL_LINE_WIDTH: f64 = 1.1;
const OPTIONAL_CORNER_RADIUS: f64 = 9.0;

pub(super) fn add_frame<'a>(frame: &'a SceneFrame, palette: &Palette, shapes: &mut Vec<Shape<'a>>) {
    if let Some(outline) = &frame.outline {
        let shape = outline_shape(outline.kind, &outline.corners, frame.rect, palette);
        shapes.push(shape.faded(frame.opacity));
    } else {
        shapes.extend(titled_box(frame, palette).map(|shape| shape.faded(frame.opacity)));
    }
}

/// Only the title bar is filled, so that the links of a comparison show through the box.
fn titled_box<'a>(frame: &'a SceneFrame, palette: &Palette) -> [Shape<'a>; 3] {
    let rect = frame.rect;
    let title_bar = rect.with_size((rect.width(), FRAME_TITLE_HEIGHT));
    let mut border = Curve::starting_at(rect.origin());
    for corner in clockwise_corners(rect) {
        border.line_to(corner);
    }
    [
        Shape::rounded_box(title_bar, 0.0, palette.terminal, None),
        Shape::solid_line(border, 1.0, palette.edge(0.0)),
        Shape::text(title_bar.center(), &frame.title, TITLE_FONT, palette.text),
    ]
}

/// `bounds` is the box around `corners`.
pub(in crate::scene) fn outline_shape(
    kind: OutlineKind,
    corners: &[Point],
    bounds: Rect,
    palette: &Palette,
) -> Shape<'static> {
    let colour = palette.weak_text;
    match kind {
        OutlineKind::Spine => {
            let curve = Curve::rounded(corners, SPINE_CORNER_RADIUS);
            Shape::solid_line(curve, SPINE_WIDTH, colour).faded(SPINE_OPACITY)
        }
        OutlineKind::Block | OutlineKind::Overlap => {
            Shape::rounded_box(bounds, BLOCK_CORNER_RADIUS, colour, None).faded(BLOCK_OPACITY)
        }
        OutlineKind::Optional => {
            let curve = closed_rounded_curve(corners, OPTIONAL_CORNER_RADIUS);
            Shape::dashed_line(curve, OPTIONAL_LINE_WIDTH, colour)
        }
    }
}

/// The curve starts and ends in the middle of a side, so that every corner is rounded.
fn closed_rounded_curve(corners: &[Point], radius: f64) -> Curve {
    let start = corners[0].midpoint(corners[corners.len() - 1]);
    let mut points = vec![start];
    points.extend(corners);
    points.push(start);
    Curve::rounded(&points, radius)
}
