//! The bodies of nodes and the markers inside them, as BPMN, EPCs and Petri nets draw them.

use std::f64::consts::TAU;

use epaint::Color32;
use kurbo::{Point, Rect, Vec2};

use super::{Shape, ShapeKind};
use crate::graph::NodeKind::{self, *};
use crate::layout::Curve;
use crate::scene::text::Font;
use crate::scene::theme::NodeColours;
use crate::scene::{NodeAppearance, silhouette};
use crate::support::human;

pub(super) const CORNER_RADIUS: f64 = 6.0;
const SHARP_CORNER_RADIUS: f64 = 1.5;
/// The distance between the two lines of a double border.
const DOUBLE_BORDER_GAP: f64 = 2.8;
/// The distance from the bottom of a sub-process to the centre of its marker.
const SUB_PROCESS_MARKER_RISE: f64 = 8.0;
const TOKEN_RADIUS: f64 = 4.0;
const TOKEN_COUNT_FONT: Font = Font::semibold(12.0);
const MAX_TOKEN_COUNT_CHARACTERS: usize = 3;
/// A regular polygon with this many corners looks like a circle at the size of a marker.
const CIRCLE_CORNERS: u8 = 24;

/// The strokes of a marker. Each is a polyline of `(x, y)` offsets from the marker's centre.
type MarkerStrokes = &'static [&'static [(f64, f64)]];

const LOGICAL_AND: MarkerStrokes = &[&[(-5.5, 4.0), (0.0, -6.0), (5.5, 4.0)]];
const LOGICAL_OR: MarkerStrokes = &[&[(-5.5, -4.0), (0.0, 6.0), (5.5, -4.0)]];
const CROSS: MarkerStrokes = &[&[(-5.0, -5.0), (5.0, 5.0)], &[(-5.0, 5.0), (5.0, -5.0)]];
const PLUS: MarkerStrokes = &[&[(-7.5, 0.0), (7.5, 0.0)], &[(0.0, -7.5), (0.0, 7.5)]];
const PLUS_IN_SQUARE: MarkerStrokes = &[
    &[
        (-5.0, -5.0),
        (5.0, -5.0),
        (5.0, 5.0),
        (-5.0, 5.0),
        (-5.0, -5.0),
    ],
    &[(-3.0, 0.0), (3.0, 0.0)],
    &[(0.0, -3.0), (0.0, 3.0)],
];
const ENVELOPE: MarkerStrokes = &[&[
    (-7.0, -5.0),
    (0.0, 1.0),
    (7.0, -5.0),
    (7.0, 5.0),
    (-7.0, 5.0),
    (-7.0, -5.0),
    (7.0, -5.0),
]];
const CLOCK_HANDS: MarkerStrokes = &[&[(0.0, -5.5), (0.0, 0.0), (4.0, 1.5)]];

/// Adds the filled and bordered shape of a node.
pub(super) fn add_body(
    kind: NodeKind,
    rect: Rect,
    colours: NodeColours,
    shapes: &mut Vec<Shape<'_>>,
) {
    let fill = colours.fill;
    let border = Some(colours.border);
    if let Some(corners) = silhouette::polygon_corners(kind, rect) {
        shapes.push(Shape::new(ShapeKind::Polygon { corners, border }, fill));
        return;
    }
    let full_radius = rect.height().min(rect.width()) / 2.0;
    let inner_rect = rect.inset(-DOUBLE_BORDER_GAP);
    match kind {
        Start | End | And | Or | Xor | Place | StartEvent => {
            shapes.push(Shape::rounded_box(rect, full_radius, fill, border));
        }
        IntermediateEvent | BoundaryEvent | EndEvent => {
            // An end event's thick border is a double border that is filled in.
            let ring_fill = if kind == EndEvent {
                colours.border
            } else {
                fill
            };
            let inner_radius = full_radius - DOUBLE_BORDER_GAP;
            shapes.push(Shape::rounded_box(rect, full_radius, ring_fill, border));
            shapes.push(Shape::rounded_box(inner_rect, inner_radius, fill, border));
        }
        ProcessInterface => {
            let inner_radius = CORNER_RADIUS - 2.0;
            shapes.push(Shape::rounded_box(rect, CORNER_RADIUS, fill, border));
            shapes.push(Shape::rounded_box(inner_rect, inner_radius, fill, border));
        }
        Transition | Participant | Node => {
            shapes.push(Shape::rounded_box(rect, SHARP_CORNER_RADIUS, fill, border));
        }
        _ => shapes.push(Shape::rounded_box(rect, CORNER_RADIUS, fill, border)),
    }
}

/// Adds the marker inside a node, if it has one: a gateway's type, an event's trigger, a place's
/// tokens or the plus of a sub-process.
pub(super) fn add_marker(
    appearance: &NodeAppearance,
    rect: Rect,
    colour: Color32,
    shapes: &mut Vec<Shape<'_>>,
) {
    let mut painter = MarkerPainter {
        shapes,
        centre: rect.center(),
        colour,
    };
    let note = appearance.note.as_str();
    match appearance.kind {
        And => painter.draw_strokes(LOGICAL_AND, 1.8),
        Or => painter.draw_strokes(LOGICAL_OR, 1.8),
        Xor => painter.draw_strokes(CROSS, 1.8),
        ExclusiveGateway => painter.draw_strokes(CROSS, 2.4),
        ParallelGateway => painter.draw_strokes(PLUS, 2.4),
        ComplexGateway => {
            painter.draw_strokes(CROSS, 2.0);
            painter.draw_strokes(PLUS, 2.0);
        }
        InclusiveGateway => painter.draw_circle(7.0, 2.2),
        EventGateway => {
            painter.draw_circle(9.5, 1.0);
            painter.draw_regular_polygon(5, 5.5, 1.2);
        }
        SubProcess => {
            painter.centre.y = rect.y1 - SUB_PROCESS_MARKER_RISE;
            painter.draw_strokes(PLUS_IN_SQUARE, 1.0);
        }
        Place if note == "1" => painter.draw_token(),
        Place if !note.is_empty() => painter.draw_token_count(note),
        _ if appearance.is_symbol() && note == "message" => painter.draw_strokes(ENVELOPE, 1.1),
        _ if appearance.is_symbol() && note == "timer" => {
            painter.draw_circle(8.0, 1.1);
            painter.draw_strokes(CLOCK_HANDS, 1.1);
        }
        _ => {}
    }
}

/// Draws in one colour around the centre of a marker.
struct MarkerPainter<'list, 'scene> {
    shapes: &'list mut Vec<Shape<'scene>>,
    centre: Point,
    colour: Color32,
}

impl MarkerPainter<'_, '_> {
    fn draw_token(&mut self) {
        let rect = Rect::from_center_size(self.centre, (2.0 * TOKEN_RADIUS, 2.0 * TOKEN_RADIUS));
        let dot = Shape::rounded_box(rect, TOKEN_RADIUS, self.colour, Some(self.colour));
        self.shapes.push(dot);
    }

    fn draw_token_count(&mut self, count: &str) {
        let count = human::shortened(count, MAX_TOKEN_COUNT_CHARACTERS);
        let text = Shape::text(self.centre, count, TOKEN_COUNT_FONT, self.colour);
        self.shapes.push(text);
    }

    fn draw_strokes(&mut self, strokes: MarkerStrokes, line_width: f64) {
        for stroke in strokes {
            self.draw_polyline(stroke.iter().copied().map(Vec2::from), line_width);
        }
    }

    fn draw_circle(&mut self, radius: f64, line_width: f64) {
        self.draw_regular_polygon(CIRCLE_CORNERS, radius, line_width);
    }

    /// The first corner points straight up.
    fn draw_regular_polygon(&mut self, corner_count: u8, radius: f64, line_width: f64) {
        let corners = (0..=corner_count).map(|corner| {
            let turns = f64::from(corner) / f64::from(corner_count) - 0.25;
            Vec2::from_angle(TAU * turns) * radius
        });
        self.draw_polyline(corners, line_width);
    }

    fn draw_polyline(&mut self, mut offsets: impl Iterator<Item = Vec2>, line_width: f64) {
        let mut curve = Curve::starting_at(self.centre + offsets.next().unwrap_or_default());
        for offset in offsets {
            curve.line_to(self.centre + offset);
        }
        let line = Shape::solid_line(curve, line_width, self.colour);
        self.shapes.push(line);
    }
}
