//! The shapes of frames: a model's pools, lanes and sub-processes, and the folded layout's outlines.

use epaint::Color32;
use kurbo::{Point, Rect, Vec2};

use super::notation::{CORNER_RADIUS, add_bordered_box};
use super::{EDGE_LABEL_FONT, Shape, clockwise_corners};
use crate::graph::BorderStyle;
use crate::layout::{Curve, FlowDirection, OutlineKind};
use crate::scene::text::Font;
use crate::scene::theme::Palette;
use crate::scene::{AxisMark, FrameHeader, FrameStyle, SceneFrame};

pub(in crate::scene) const FRAME_TITLE_HEIGHT: f64 = 26.0;
const TITLE_FONT: Font = Font::semibold(13.0);
pub(in crate::scene) const LANE_TITLE_FONT: Font = Font::semibold(12.5);
const LANE_TITLE_LINE_HEIGHT: f64 = 14.0;
const LANE_BORDER_DARKNESS: f32 = 0.15;
/// The header of a lane is this much closer to the background than that of a pool.
const LANE_HEADER_PALENESS: f32 = 0.6;
const SUB_PROCESS_OPACITY: f32 = 0.3;

const AXIS_LINE_OPACITY: f32 = 0.35;
const SPINE_WIDTH: f64 = 14.0;
const SPINE_CORNER_RADIUS: f64 = 14.0;
const SPINE_OPACITY: f32 = 0.1;
const BLOCK_CORNER_RADIUS: f64 = 10.0;
const BLOCK_OPACITY: f32 = 0.06;
const OPTIONAL_LINE_WIDTH: f64 = 1.1;
const OPTIONAL_CORNER_RADIUS: f64 = 9.0;

pub(super) fn add_frame<'a>(frame: &'a SceneFrame, palette: &Palette, shapes: &mut Vec<Shape<'a>>) {
    let first_shape = shapes.len();
    match (&frame.outline, frame.style) {
        (Some(outline), _) => shapes.push(outline_shape(
            outline.kind,
            &outline.corners,
            frame.rect,
            palette,
        )),
        (None, FrameStyle::TitleBar) => shapes.extend(titled_box(frame, palette)),
        (None, FrameStyle::Axis(mark)) => shapes.push(axis_shape(frame, mark, palette)),
        (None, FrameStyle::Pool(header)) => {
            add_lane(frame, header, palette.terminal, palette, shapes)
        }
        (None, FrameStyle::Lane(header)) => {
            let fill = palette
                .terminal
                .lerp_to_gamma(palette.background, LANE_HEADER_PALENESS);
            add_lane(frame, header, fill, palette, shapes);
        }
        (None, FrameStyle::SubProcess(border)) => {
            add_bordered_box(frame.rect, CORNER_RADIUS, palette.task, border, shapes);
            // The box is translucent, so that the links of a comparison show through it. That fades
            // a plain border too, which is therefore drawn again.
            shapes[first_shape].opacity = SUB_PROCESS_OPACITY;
            if border == BorderStyle::Plain {
                let curve = Curve::rounded_polygon(&clockwise_corners(frame.rect), CORNER_RADIUS);
                shapes.push(Shape::solid_line(curve, 1.0, palette.task.border));
            }
        }
    }
    for shape in &mut shapes[first_shape..] {
        shape.opacity *= frame.opacity;
    }
}

fn axis_shape<'a>(frame: &'a SceneFrame, mark: AxisMark, palette: &Palette) -> Shape<'a> {
    let rect = frame.rect;
    match mark {
        AxisMark::Line => {
            let mut line = Curve::starting_at(rect.origin());
            line.line_to(Point::new(rect.x1, rect.y1));
            Shape::solid_line(line, 1.0, palette.edge(0.0)).faded(AXIS_LINE_OPACITY)
        }
        AxisMark::Bar => Shape::rounded_box(rect, 2.0, palette.edge(1.0), None),
        AxisMark::Label => Shape::text(rect.center(), &frame.title, EDGE_LABEL_FONT, palette.text),
    }
}

fn add_lane<'a>(
    frame: &'a SceneFrame,
    header: Option<FrameHeader>,
    fill: Color32,
    palette: &Palette,
    shapes: &mut Vec<Shape<'a>>,
) {
    let line_colour = palette.edge(LANE_BORDER_DARKNESS);
    if let Some(FrameHeader {
        thickness,
        direction,
    }) = header
    {
        let downward = direction.oriented_rect(frame.rect);
        let strip = direction.oriented_rect(downward.with_size((downward.width(), thickness)));
        shapes.push(Shape::rounded_box(strip, 0.0, fill, Some(line_colour)));
        let line_count = frame.title.lines().count() as f64;
        for (index, line) in (0..).zip(frame.title.lines()) {
            let from_middle =
                LANE_TITLE_LINE_HEIGHT * (f64::from(index) - (line_count - 1.0) / 2.0);
            let centre = strip.center() + direction.oriented_vector(Vec2::new(0.0, from_middle));
            let text = Shape::text(centre, line, LANE_TITLE_FONT, palette.text);
            shapes.push(match direction {
                FlowDirection::Down => text,
                FlowDirection::Right => text.turned(),
            });
        }
    }
    shapes.push(Shape::solid_line(border_of(frame.rect), 1.0, line_colour));
}

fn border_of(rect: Rect) -> Curve {
    let mut border = Curve::starting_at(rect.origin());
    for corner in clockwise_corners(rect) {
        border.line_to(corner);
    }
    border
}

/// Only the title bar is filled, so that the links of a comparison show through the box.
fn titled_box<'a>(frame: &'a SceneFrame, palette: &Palette) -> [Shape<'a>; 3] {
    let rect = frame.rect;
    let title_bar = rect.with_size((rect.width(), FRAME_TITLE_HEIGHT));
    [
        Shape::rounded_box(title_bar, 0.0, palette.terminal, None),
        Shape::solid_line(border_of(rect), 1.0, palette.edge(0.0)),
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
            let curve = Curve::rounded_polygon(corners, OPTIONAL_CORNER_RADIUS);
            Shape::dashed_line(curve, OPTIONAL_LINE_WIDTH, colour)
        }
    }
}
