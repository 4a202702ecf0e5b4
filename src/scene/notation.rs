//! The shapes of a node, in the notation of its log or model.

use std::borrow::Cow;

use epaint::Color32;
use kurbo::{Point, Rect, Vec2};

use super::MetricLabel;
use super::appearance::{CAPTION_GAP, FIGURE_FONT, FIGURE_HEIGHT, LINE_HEIGHT};
use super::shapes::ASIDE_FONT;
use super::shapes::{Shape, ShapeKind};
use super::text::number_width;
use super::text::{Font, FontWeight};
use super::theme::{NodeColours, Palette};
use super::{NodeAppearance, SceneNode, silhouette};
use crate::graph::NodeKind::{self, *};
use crate::layout::Curve;

/// In points.
const CORNER_RADIUS: f64 = 6.0;
const RING_DISTANCE: f64 = 4.0;
const SIGN_FONT: Font = Font {
    size: 12.0,
    weight: FontWeight::Semibold,
};

/// Whether its name stands beside it rather than in it.
pub(super) fn is_symbol(appearance: &NodeAppearance) -> bool {
    appearance.lines.is_empty() || appearance.caption.width > 0.0
}

pub(super) fn add_node<'a>(
    node: &'a SceneNode,
    palette: &Palette,
    is_lit: bool,
    shapes: &mut Vec<Shape<'a>>,
) {
    let (rect, appearance) = (node.rect, node.appearance.as_ref());
    let colours = |fill, border| NodeColours { fill, border };
    let NodeColours { fill, border } = match appearance.kind {
        Activity => palette.activity(node.intensity, node.tint),
        Start | End | Participant => colours(palette.terminal, palette.edge(0.2)),
        Event => palette.state,
        _ if !is_symbol(appearance) => palette.task,
        Transition => colours(palette.weak_text, palette.weak_text),
        _ => colours(palette.background, palette.weak_text),
    };
    let border = if is_lit { palette.highlight } else { border };
    if node.tint.is_one_sided {
        shapes.push(one_sided_ring(rect, palette));
    }
    let mut pen = Pen {
        shapes,
        centre: rect.center(),
        colour: border,
    };
    pen.outline(appearance.kind, rect, fill);
    pen.colour = palette.weak_text;
    pen.sign(appearance, rect);

    if is_symbol(appearance) {
        let mut centre =
            node.caption().origin() + (f64::midpoint(CAPTION_GAP, appearance.caption.width), 0.0);
        for line in &appearance.lines {
            shapes.push(Shape::text(
                centre + (0.0, FIGURE_HEIGHT / 2.0),
                line.as_str(),
                appearance.font,
                palette.text,
            ));
            centre.y += FIGURE_HEIGHT;
        }
        return;
    }
    let (
        ink,
        MetricLabel {
            text,
            second_text: aside,
            ..
        },
    ) = (palette.ink_on(fill), &node.metric_label);
    let below = if text.is_empty() && aside.is_empty() {
        0.0
    } else {
        FIGURE_HEIGHT
    } + if appearance.kind == SubProcess {
        10.0
    } else {
        0.0
    };
    let mut top = rect.center()
        - Vec2::new(
            0.0,
            (appearance.lines.len() as f64 * LINE_HEIGHT + below) / 2.0,
        );
    for line in &appearance.lines {
        shapes.push(Shape::text(
            top + (0.0, LINE_HEIGHT / 2.0),
            line.as_str(),
            appearance.font,
            ink,
        ));
        top.y += LINE_HEIGHT;
    }
    // Side by side, since a box never grows with its figures.
    let aside_of = |other: &str, font| {
        if other.is_empty() {
            0.0
        } else {
            number_width(other, font) / 2.0 + 3.0
        }
    };
    for (text, font, x, y) in [
        (text, FIGURE_FONT, -aside_of(aside, ASIDE_FONT), 0.0),
        (aside, ASIDE_FONT, aside_of(text, FIGURE_FONT), 0.9),
    ] {
        shapes
            .extend((!text.is_empty()).then(|| {
                Shape::text(top + (x, y + FIGURE_HEIGHT / 2.0), text.as_str(), font, ink)
            }));
    }
}

/// Marks what only one side of a comparison has.
pub(super) fn one_sided_ring(rect: Rect, palette: &Palette) -> Shape<'static> {
    let (rect, radius) = (
        rect.inset(RING_DISTANCE),
        CORNER_RADIUS + RING_DISTANCE / 2.0,
    );
    let corners = [
        (rect.x1, rect.y0),
        (rect.x1, rect.y1),
        (rect.x0, rect.y1),
        (rect.x0, rect.y0),
    ]
    .map(Point::from);
    let mut curve = Curve::starting_at(corners[3] + (radius, 0.0));
    for (corner, along) in corners
        .into_iter()
        .zip([(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)].map(Vec2::from))
    {
        let (before, after) = (along * radius, along.turn_90() * radius);
        curve.line_to(corner - before);
        curve.curve_to(
            corner - 0.45 * before,
            corner + 0.45 * after,
            corner + after,
        );
    }
    Shape::new(
        ShapeKind::Line {
            curve: Cow::Owned(curve),
            width: 1.8,
            is_dashed: true,
        },
        palette.one_sided,
    )
}

/// Draws around a node's centre.
struct Pen<'s, 'a> {
    shapes: &'s mut Vec<Shape<'a>>,
    centre: Point,
    colour: Color32,
}

impl Pen<'_, '_> {
    fn outline(&mut self, kind: NodeKind, rect: Rect, fill: Color32) {
        if let Some(corners) = silhouette::corners(kind, rect) {
            return self.shapes.push(Shape::new(
                ShapeKind::Polygon {
                    corners,
                    border: Some(self.colour),
                },
                fill,
            ));
        }
        let round = rect.height().min(rect.width()) / 2.0;
        match kind {
            Start | End | And | Or | Xor | Place | StartEvent => self.rounded(rect, round, fill),
            IntermediateEvent | BoundaryEvent | EndEvent => {
                self.rounded(
                    rect,
                    round,
                    if kind == EndEvent { self.colour } else { fill },
                );
                self.rounded(rect.inset(-2.8), round - 2.8, fill);
            }
            ProcessInterface => {
                self.rounded(rect, CORNER_RADIUS, fill);
                self.rounded(rect.inset(-2.8), CORNER_RADIUS - 2.0, fill);
            }
            Transition | Participant | Node => self.rounded(rect, 1.5, fill),
            _ => self.rounded(rect, CORNER_RADIUS, fill),
        }
    }

    fn sign(&mut self, appearance: &NodeAppearance, rect: Rect) {
        let cross = [[(-5.0, -5.0), (5.0, 5.0)], [(-5.0, 5.0), (5.0, -5.0)]];
        let plus = [[(-7.5, 0.0), (7.5, 0.0)], [(0.0, -7.5), (0.0, 7.5)]];
        match (appearance.kind, appearance.note.as_str()) {
            (And, _) => self.lines(&[[(-5.5, 4.0), (0.0, -6.0), (5.5, 4.0)]], 1.8),
            (Or, _) => self.lines(&[[(-5.5, -4.0), (0.0, 6.0), (5.5, -4.0)]], 1.8),
            (Xor, _) => self.lines(&cross, 1.8),
            (ExclusiveGateway, _) => self.lines(&cross, 2.4),
            (ParallelGateway, _) => self.lines(&plus, 2.4),
            (ComplexGateway, _) => self.lines(&[cross, plus].concat(), 2.0),
            (InclusiveGateway, _) => self.polygon(24, 7.0, 2.2),
            (EventGateway, _) => {
                self.polygon(24, 9.5, 1.0);
                self.polygon(5, 5.5, 1.2);
            }
            (SubProcess, _) => {
                self.centre.y = rect.y1 - 8.0;
                self.lines(
                    &[[
                        (-5.0, -5.0),
                        (5.0, -5.0),
                        (5.0, 5.0),
                        (-5.0, 5.0),
                        (-5.0, -5.0),
                    ]],
                    1.0,
                );
                self.lines(&[[(-3.0, 0.0), (3.0, 0.0)], [(0.0, -3.0), (0.0, 3.0)]], 1.0);
            }
            (Place, "1") => self.rounded(
                Rect::from_center_size(self.centre, (8.0, 8.0)),
                4.0,
                self.colour,
            ),
            (Place, tokens) if !tokens.is_empty() => {
                self.shapes.push(Shape::text(
                    self.centre,
                    crate::support::human::shortened(tokens, 3),
                    SIGN_FONT,
                    self.colour,
                ));
            }
            (_, "message") if is_symbol(appearance) => {
                self.lines(
                    &[[
                        (-7.0, -5.0),
                        (0.0, 1.0),
                        (7.0, -5.0),
                        (7.0, 5.0),
                        (-7.0, 5.0),
                        (-7.0, -5.0),
                        (7.0, -5.0),
                    ]],
                    1.1,
                );
            }
            (_, "timer") if is_symbol(appearance) => {
                self.polygon(24, 8.0, 1.1);
                self.lines(&[[(0.0, -5.5), (0.0, 0.0), (4.0, 1.5)]], 1.1);
            }
            _ => {}
        }
    }

    fn rounded(&mut self, rect: Rect, radius: f64, fill: Color32) {
        self.shapes.push(Shape::new(
            ShapeKind::Box {
                rect,
                radius,
                border: Some(self.colour),
            },
            fill,
        ));
    }

    fn lines<const N: usize>(&mut self, lines: &[[(f64, f64); N]], width: f64) {
        for line in lines {
            self.line(line.iter().map(|&offset| Vec2::from(offset)), width);
        }
    }

    /// Regular, and with enough corners a circle.
    fn polygon(&mut self, corners: u8, radius: f64, width: f64) {
        let corner = |corner: u8| {
            Vec2::from_angle(
                std::f64::consts::TAU * (f64::from(corner) / f64::from(corners) - 0.25),
            ) * radius
        };
        self.line((0..=corners).map(corner), width);
    }

    fn line(&mut self, mut offsets: impl Iterator<Item = Vec2>, width: f64) {
        let mut curve = Curve::starting_at(self.centre + offsets.next().unwrap_or_default());
        offsets.for_each(|offset| curve.line_to(self.centre + offset));
        self.shapes.push(Shape::new(
            ShapeKind::Line {
                curve: Cow::Owned(curve),
                width,
                is_dashed: false,
            },
            self.colour,
        ));
    }
}
