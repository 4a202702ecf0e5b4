//! The markers inside nodes: a gateway's type, an event's trigger, a task's type, and tokens.

use std::f64::consts::TAU;

use epaint::Color32;
use kurbo::{Point, Rect, Vec2};

use super::{Shape, ShapeKind};
use crate::graph::NodeKind::*;
use crate::graph::{BorderStyle, EventTrigger, TaskRepetition, TaskType};
use crate::layout::Curve;
use crate::scene::appearance::{NodeBody, TITLE_MARKER_WIDTH};
use crate::scene::text::Font;
use crate::scene::{NodeAppearance, SceneNode};
use crate::support::human;

/// The markers at the bottom of a task have their centres this far above it, and this far apart.
const BOTTOM_MARKER_RISE: f64 = 9.0;
const BOTTOM_MARKER_DISTANCE: f64 = 16.0;
const ICON_OFFSET: Vec2 = Vec2::new(12.0, 11.0);
const ICON_SCALE: f64 = 0.85;
/// Markers grow with a symbol that is larger than this.
const USUAL_SYMBOL_WIDTH: f64 = 36.0;
const THIN_LINE: f64 = 1.1;
const TOKEN_RADIUS: f64 = 4.0;
const TOKEN_COUNT_FONT: Font = Font::semibold(12.0);
const MAX_TOKEN_COUNT_CHARS: usize = 3;
/// A regular polygon with this many corners looks like a circle at the size of a marker.
const CIRCLE_CORNERS: u8 = 24;

/// The strokes of a marker. Each is a polyline of `(x, y)` offsets from the marker's centre.
type MarkerStrokes = &'static [&'static [(f64, f64)]];

const LOGICAL_AND: MarkerStrokes = &[&[(-5.5, 4.0), (0.0, -6.0), (5.5, 4.0)]];
const LOGICAL_OR: MarkerStrokes = &[&[(-5.5, -4.0), (0.0, 6.0), (5.5, -4.0)]];
const CROSS: MarkerStrokes = &[&[(-5.0, -5.0), (5.0, 5.0)], &[(-5.0, 5.0), (5.0, -5.0)]];
const PLUS: MarkerStrokes = &[&[(-7.5, 0.0), (7.5, 0.0)], &[(0.0, -7.5), (0.0, 7.5)]];
const CLOCK_HANDS: MarkerStrokes = &[&[(0.0, -5.5), (0.0, 0.0), (4.0, 1.5)]];
const ENVELOPE_FLAP: MarkerStrokes = &[&[(-7.0, -5.0), (0.0, 1.0), (7.0, -5.0)]];
const LINES_OF_TEXT: MarkerStrokes = &[
    &[(-3.0, -3.0), (3.0, -3.0)],
    &[(-3.0, 0.0), (3.0, 0.0)],
    &[(-3.0, 3.0), (3.0, 3.0)],
];
const TABLE_LINES: MarkerStrokes = &[
    &[(-7.0, -2.0), (7.0, -2.0)],
    &[(-7.0, 1.5), (7.0, 1.5)],
    &[(-3.0, -2.0), (-3.0, 5.0)],
];
const SHOULDERS: MarkerStrokes = &[&[
    (-6.0, 7.0),
    (-5.0, 2.5),
    (-2.0, 0.8),
    (2.0, 0.8),
    (5.0, 2.5),
    (6.0, 7.0),
    (-6.0, 7.0),
]];
const HAND: MarkerStrokes = &[
    &[
        (1.0, -5.5),
        (-4.0, -5.5),
        (-7.0, -2.5),
        (-7.0, 4.0),
        (-5.5, 5.5),
        (4.0, 5.5),
    ],
    &[(-3.0, -2.8), (7.0, -2.8)],
    &[(0.0, 0.0), (7.5, 0.0)],
    &[(0.0, 2.8), (6.0, 2.8)],
];
const LOOP_ARROW: MarkerStrokes = &[
    &[
        (2.0, 4.2),
        (4.4, 1.6),
        (4.4, -1.8),
        (1.8, -4.4),
        (-1.8, -4.4),
        (-4.4, -1.8),
        (-4.4, 1.6),
        (-2.0, 4.2),
    ],
    &[(-5.5, 4.4), (-2.0, 4.2), (-1.8, 1.0)],
];
const VERTICAL_BARS: MarkerStrokes = &[
    &[(-3.5, -4.5), (-3.5, 4.5)],
    &[(0.0, -4.5), (0.0, 4.5)],
    &[(3.5, -4.5), (3.5, 4.5)],
];
const HORIZONTAL_BARS: MarkerStrokes = &[
    &[(-4.5, -3.5), (4.5, -3.5)],
    &[(-4.5, 0.0), (4.5, 0.0)],
    &[(-4.5, 3.5), (4.5, 3.5)],
];
const SMALL_MINUS: MarkerStrokes = &[&[(-3.0, 0.0), (3.0, 0.0)]];
const SMALL_PLUS: MarkerStrokes = &[&[(-3.0, 0.0), (3.0, 0.0)], &[(0.0, -3.0), (0.0, 3.0)]];

// These are closed outlines. Each is star-shaped around the mean of its corners, as a fan of
// triangles needs.
const SQUARE: MarkerStrokes = &[&[(-5.0, -5.0), (5.0, -5.0), (5.0, 5.0), (-5.0, 5.0)]];
const WIDE_BOX: MarkerStrokes = &[&[(-7.0, -5.0), (7.0, -5.0), (7.0, 5.0), (-7.0, 5.0)]];
const PAGE: MarkerStrokes = &[&[(-5.5, -6.5), (5.5, -6.5), (5.5, 6.5), (-5.5, 6.5)]];
const TRIANGLE: MarkerStrokes = &[&[(0.0, -8.0), (7.0, 5.0), (-7.0, 5.0)]];
const ARROWHEAD: MarkerStrokes = &[&[(0.0, -8.0), (6.0, 7.0), (0.0, 2.5), (-6.0, 7.0)]];
const LIGHTNING: MarkerStrokes = &[&[
    (-7.0, 7.0),
    (-3.0, -7.0),
    (2.5, 0.5),
    (7.0, -7.0),
    (3.0, 7.0),
    (-2.5, -0.5),
]];
const REWIND: MarkerStrokes = &[
    &[(-8.0, 0.0), (-1.0, -5.5), (-1.0, 5.5)],
    &[(-1.0, 0.0), (6.0, -5.5), (6.0, 5.5)],
];
const ARROW: MarkerStrokes = &[&[
    (-6.5, -3.0),
    (1.0, -3.0),
    (1.0, -6.5),
    (7.5, 0.0),
    (1.0, 6.5),
    (1.0, 3.0),
    (-6.5, 3.0),
]];

impl SceneNode {
    /// Returns the centre of the marker that collapses or expands a sub-process, if it can be.
    pub(crate) fn sub_process_switch(&self) -> Option<Point> {
        let can_switch = matches!(
            self.appearance.body,
            NodeBody::Collapsed | NodeBody::ExpandedTitle | NodeBody::ExpandedElsewhere
        );
        let is_call = self.appearance.marks.border == BorderStyle::Thick;
        let centre = ActivityMarker::SubProcess.centre(&self.appearance, self.rect);
        (can_switch && !is_call).then_some(centre)
    }
}

/// A marker at the bottom of a task, or before the title of an expanded sub-process.
#[derive(Clone, Copy)]
enum ActivityMarker {
    SubProcess,
    Repetition,
}

impl ActivityMarker {
    fn centre(self, appearance: &NodeAppearance, rect: Rect) -> Point {
        let slot: f64 = match self {
            Self::SubProcess => 0.0,
            Self::Repetition => 1.0,
        };
        if appearance.body == NodeBody::ExpandedTitle {
            return Point::new(rect.x0 + (slot + 0.5) * TITLE_MARKER_WIDTH, rect.center().y);
        }
        let has_both = appearance.kind == SubProcess && appearance.marks.repetition.is_some();
        let offset = if has_both {
            (0.5 - slot) * BOTTOM_MARKER_DISTANCE
        } else {
            0.0
        };
        Point::new(rect.center().x + offset, rect.y1 - BOTTOM_MARKER_RISE)
    }
}

/// `background` is the colour of the node's inside.
pub(super) fn add_markers(
    appearance: &NodeAppearance,
    rect: Rect,
    foreground: Color32,
    background: Color32,
    shapes: &mut Vec<Shape<'_>>,
) {
    let scale = if appearance.is_symbol() {
        (rect.size().min_side() / USUAL_SYMBOL_WIDTH).max(1.0)
    } else {
        1.0
    };
    let mut painter = MarkerPainter {
        shapes,
        centre: rect.center(),
        scale,
        foreground,
        background,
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
        Task | SubProcess => painter.draw_activity_markers(appearance, rect),
        Place if note == "1" => painter.draw_disc(TOKEN_RADIUS),
        Place if !note.is_empty() => painter.draw_token_count(note),
        _ => {}
    }
    if let Some(trigger) = appearance.marks.trigger {
        painter.draw_trigger(trigger, appearance.marks.is_throwing);
    }
}

/// Draws around the centre of a marker.
struct MarkerPainter<'list, 'scene> {
    shapes: &'list mut Vec<Shape<'scene>>,
    centre: Point,
    scale: f64,
    foreground: Color32,
    background: Color32,
}

impl MarkerPainter<'_, '_> {
    fn draw_activity_markers(&mut self, appearance: &NodeAppearance, rect: Rect) {
        if appearance.kind == SubProcess {
            self.centre = ActivityMarker::SubProcess.centre(appearance, rect);
            self.draw_outlines(SQUARE, false);
            let is_expanded = matches!(
                appearance.body,
                NodeBody::ExpandedTitle | NodeBody::ExpandedElsewhere
            );
            self.draw_strokes(
                if is_expanded { SMALL_MINUS } else { SMALL_PLUS },
                THIN_LINE,
            );
        }
        self.centre = ActivityMarker::Repetition.centre(appearance, rect);
        match appearance.marks.repetition {
            Some(TaskRepetition::Loop) => self.draw_strokes(LOOP_ARROW, THIN_LINE),
            Some(TaskRepetition::ParallelInstances) => self.draw_strokes(VERTICAL_BARS, 1.6),
            Some(TaskRepetition::SequentialInstances) => self.draw_strokes(HORIZONTAL_BARS, 1.6),
            None => {}
        }
        if let Some(task_type) = appearance.marks.task_type {
            self.centre = rect.origin() + ICON_OFFSET;
            self.scale = ICON_SCALE;
            self.draw_task_type(task_type);
        }
    }

    fn draw_task_type(&mut self, task_type: TaskType) {
        match task_type {
            TaskType::User => {
                self.draw_strokes(SHOULDERS, THIN_LINE);
                self.centre.y -= 3.5 * self.scale;
                self.draw_circle(3.2, THIN_LINE);
            }
            TaskType::Service => self.draw_gear(),
            TaskType::Send => self.draw_envelope(true),
            TaskType::Receive => self.draw_envelope(false),
            TaskType::Manual => self.draw_strokes(HAND, THIN_LINE),
            TaskType::Script => self.draw_page(),
            TaskType::BusinessRule => {
                self.draw_outlines(WIDE_BOX, false);
                self.draw_strokes(TABLE_LINES, THIN_LINE);
            }
        }
    }

    fn draw_trigger(&mut self, trigger: EventTrigger, is_filled: bool) {
        match trigger {
            EventTrigger::Message => self.draw_envelope(is_filled),
            EventTrigger::Timer => {
                self.draw_circle(8.0, THIN_LINE);
                self.draw_strokes(CLOCK_HANDS, THIN_LINE);
            }
            EventTrigger::Error => self.draw_outlines(LIGHTNING, is_filled),
            EventTrigger::Escalation => self.draw_outlines(ARROWHEAD, is_filled),
            EventTrigger::Signal => self.draw_outlines(TRIANGLE, is_filled),
            EventTrigger::Conditional => self.draw_page(),
            EventTrigger::Compensation => self.draw_outlines(REWIND, is_filled),
            EventTrigger::Cancel => self.draw_strokes(CROSS, if is_filled { 3.5 } else { 1.6 }),
            EventTrigger::Link => self.draw_outlines(ARROW, is_filled),
            EventTrigger::Terminate => self.draw_disc(9.0),
        }
    }

    fn draw_envelope(&mut self, is_filled: bool) {
        self.draw_outlines(WIDE_BOX, is_filled);
        let foreground = self.foreground;
        if is_filled {
            self.foreground = self.background;
        }
        self.draw_strokes(ENVELOPE_FLAP, THIN_LINE);
        self.foreground = foreground;
    }

    fn draw_page(&mut self) {
        self.draw_outlines(PAGE, false);
        self.draw_strokes(LINES_OF_TEXT, THIN_LINE);
    }

    fn draw_gear(&mut self) {
        self.draw_circle(4.8, 1.4);
        self.draw_circle(1.6, THIN_LINE);
        for tooth in 0..8 {
            let outward = Vec2::from_angle(TAU * f64::from(tooth) / 8.0);
            self.draw_polyline([4.8 * outward, 7.3 * outward].into_iter(), 2.2);
        }
    }

    fn draw_disc(&mut self, radius: f64) {
        let radius = self.scale * radius;
        let rect = Rect::from_center_size(self.centre, (2.0 * radius, 2.0 * radius));
        self.shapes.push(Shape::rounded_box(
            rect,
            radius,
            self.foreground,
            Some(self.foreground),
        ));
    }

    fn draw_token_count(&mut self, count: &str) {
        let count = human::shortened(count, MAX_TOKEN_COUNT_CHARS);
        self.shapes.push(Shape::text(
            self.centre,
            count,
            TOKEN_COUNT_FONT,
            self.foreground,
        ));
    }

    fn draw_strokes(&mut self, strokes: MarkerStrokes, line_width: f64) {
        for stroke in strokes {
            self.draw_polyline(stroke.iter().copied().map(Vec2::from), line_width);
        }
    }

    fn draw_outlines(&mut self, outlines: MarkerStrokes, is_filled: bool) {
        for outline in outlines {
            let mut offsets = Vec::from_iter(outline.iter().copied().map(Vec2::from));
            let middle =
                offsets.iter().fold(Vec2::ZERO, |sum, &offset| sum + offset) / offsets.len() as f64;
            offsets.push(offsets[0]);
            if is_filled {
                self.draw_triangle_fan(middle, &offsets);
            }
            self.draw_polyline(offsets.into_iter(), THIN_LINE);
        }
    }

    /// Only convex polygons can be filled, so an outline is filled as triangles around its middle.
    /// A line along each seam hides it.
    fn draw_triangle_fan(&mut self, middle: Vec2, offsets: &[Vec2]) {
        for &[from, to] in offsets.array_windows() {
            let corners = [middle, from, to]
                .map(|offset| self.centre + self.scale * offset)
                .into();
            let triangle = ShapeKind::Polygon {
                corners,
                border: None,
            };
            self.shapes.push(Shape::new(triangle, self.foreground));
            self.draw_polyline([middle, from].into_iter(), THIN_LINE);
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

    fn draw_polyline(&mut self, offsets: impl Iterator<Item = Vec2>, line_width: f64) {
        let mut points = offsets.map(|offset| self.centre + self.scale * offset);
        let mut curve = Curve::starting_at(points.next().unwrap_or(self.centre));
        for point in points {
            curve.line_to(point);
        }
        self.shapes.push(Shape::solid_line(
            curve,
            self.scale * line_width,
            self.foreground,
        ));
    }
}
