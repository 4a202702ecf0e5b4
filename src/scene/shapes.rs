//! The one list of shapes that the window and every export paint.

use std::borrow::Cow;

use epaint::Color32;
use kurbo::{Point, Rect};

use super::text::{Font, Weight};
use super::theme::Palette;
use super::{EdgeMark, Figure, FrameMark, Scene, notation, thickness};
use crate::graph::{EdgeKind, NodeId, Part};
use crate::layout::{Curve, Outline, arrow_width};

pub(super) const LABEL_FONT: Font = Font {
    size: 11.5,
    weight: Weight::Regular,
};
pub(super) const ASIDE_FONT: Font = Font {
    size: 9.5,
    weight: Weight::Regular,
};
const FRAME_FONT: Font = Font {
    size: 13.0,
    weight: Weight::Semibold,
};
/// In points.
pub(super) const FRAME_TITLE_HEIGHT: f64 = 26.0;
pub(super) const ASIDE_HEIGHT: f64 = 10.0;
/// What is left of the edges that do not touch the node under the pointer.
const DIMMED: f32 = 0.4;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Shape<'a> {
    pub(crate) form: Form<'a>,
    /// Opaque.
    pub(crate) colour: Color32,
    pub(crate) opacity: f32,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Form<'a> {
    /// Filled, and with a border of one point if that has a colour.
    Box {
        rect: Rect,
        radius: f64,
        border: Option<Color32>,
    },
    /// Keeps lines from running through the text that follows it.
    Backdrop { rect: Rect, text_size: f64 },
    Line {
        curve: Cow<'a, Curve>,
        width: f64,
        is_dashed: bool,
    },
    /// Convex.
    Polygon {
        corners: Vec<Point>,
        border: Option<Color32>,
    },
    /// One line, by its centre.
    Text {
        centre: Point,
        text: Cow<'a, str>,
        font: Font,
    },
}

/// The lengths of a dash and of the gap behind it.
pub(crate) fn dashes(width: f64) -> [f64; 2] {
    [3.5 + width, 2.5 + width / 2.0]
}

/// What stands out on screen. An export has none.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Spotlight<'a> {
    /// What is pointed at, or selected.
    pub(crate) focus: Option<Part>,
    /// The nodes that one case passes, from the start to the end. All else recedes.
    pub(crate) way: &'a [NodeId],
}

impl Spotlight<'_> {
    fn lights(self, (from, to): (NodeId, NodeId)) -> bool {
        let is_in_focus = [Part::Edge(from, to), Part::Node(from), Part::Node(to)]
            .into_iter()
            .any(|part| Some(part) == self.focus);
        is_in_focus || self.way.windows(2).any(|ends| ends == [from, to])
    }
}

impl<'a> Shape<'a> {
    pub(super) fn new(form: Form<'a>, colour: Color32) -> Self {
        Self {
            form,
            colour,
            opacity: 1.0,
        }
    }

    pub(super) fn text(
        centre: Point,
        text: impl Into<Cow<'a, str>>,
        font: Font,
        colour: Color32,
    ) -> Self {
        Self::new(
            Form::Text {
                centre,
                text: text.into(),
                font,
            },
            colour,
        )
    }
}

impl Scene {
    /// From back to front: frames, rare edges, frequent ones, lit ones, their labels, and the nodes.
    pub(crate) fn shapes(&self, palette: &Palette, spotlight: Spotlight<'_>) -> Vec<Shape<'_>> {
        let (Spotlight { focus, way }, is_lit) =
            (spotlight, |edge: &EdgeMark| spotlight.lights(edge.ends));
        let mut edges: Vec<&EdgeMark> = self.edges.iter().collect();
        edges.sort_by(|a, b| is_lit(a).cmp(&is_lit(b)).then(a.level.total_cmp(&b.level)));
        let opacity = |edge: &EdgeMark| {
            edge.opacity
                * if (matches!(focus, Some(Part::Node(_))) || !way.is_empty()) && !is_lit(edge) {
                    DIMMED
                } else {
                    1.0
                }
        };

        let mut shapes = Vec::with_capacity(4 * (self.edges.len() + self.nodes.len()));
        for frame in &self.frames {
            shapes.extend(frame_shapes(frame, palette).into_iter().map(|shape| Shape {
                opacity: shape.opacity * frame.opacity,
                ..shape
            }));
        }
        for &edge in &edges {
            // A model's flows are all alike, so none of them is to recede.
            let shade = if self.scale.is_some() {
                edge.level
            } else {
                4.0 * edge.level
            };
            let colour = if is_lit(edge) {
                palette.highlight
            } else {
                palette.in_role(palette.accented_edge(shade, edge.accent), edge.role)
            };
            shapes.extend(line_and_arrow(edge).map(|form| Shape {
                form,
                colour,
                opacity: opacity(edge),
            }));
        }
        for &edge in edges.iter().filter(|edge| edge.route.label.width() > 0.0) {
            let (rect, opacity) = (edge.route.label, opacity(edge));
            let ink = if is_lit(edge) || edge.level > 0.5 {
                palette.ink
            } else {
                palette.faint_ink
            };
            let border = edge.accent.is_one_sided.then_some(palette.one_sided);
            let backdrop = if border.is_some() {
                Form::Box {
                    rect,
                    radius: 3.0,
                    border,
                }
            } else {
                Form::Backdrop {
                    rect,
                    text_size: LABEL_FONT.size,
                }
            };
            shapes.push(Shape {
                form: backdrop,
                colour: palette.canvas,
                opacity,
            });
            let Figure { text, aside, .. } = &edge.figure;
            let apart = if text.is_empty() || aside.is_empty() {
                0.0
            } else {
                ASIDE_HEIGHT / 2.0
            };
            for (text, font, ink, drop) in [
                (text, LABEL_FONT, border.unwrap_or(ink), -apart),
                (aside, ASIDE_FONT, palette.faint_ink, 1.2 * apart),
            ] {
                shapes.extend((!text.is_empty()).then(|| Shape {
                    opacity,
                    ..Shape::text(rect.center() + (0.0, drop), text.as_str(), font, ink)
                }));
            }
        }
        for node in &self.nodes {
            let first = shapes.len();
            notation::add_node(
                node,
                palette,
                focus == Some(Part::Node(node.id)),
                &mut shapes,
            );
            for shape in &mut shapes[first..] {
                shape.opacity = node.opacity
                    * if way.is_empty() || way.contains(&node.id) {
                        1.0
                    } else {
                        DIMMED
                    };
            }
        }
        shapes
    }
}

/// It is not filled, so that links show through it.
fn frame_shapes<'a>(frame: &'a FrameMark, palette: &Palette) -> Vec<Shape<'a>> {
    let rect = frame.rect;
    if let Some((kind, corners)) = &frame.outline {
        return vec![outline_shape(*kind, corners, rect, palette)];
    }
    let heading = rect.with_size((rect.width(), FRAME_TITLE_HEIGHT));
    let mut outline = Curve::starting_at(rect.origin());
    for corner in [
        (rect.x1, rect.y0),
        (rect.x1, rect.y1),
        (rect.x0, rect.y1),
        (rect.x0, rect.y0),
    ] {
        outline.line_to(corner.into());
    }
    vec![
        Shape::new(
            Form::Box {
                rect: heading,
                radius: 0.0,
                border: None,
            },
            palette.terminal,
        ),
        Shape::new(
            Form::Line {
                curve: Cow::Owned(outline),
                width: 1.0,
                is_dashed: false,
            },
            palette.edge(0.0),
        ),
        Shape::text(
            heading.center(),
            frame.title.as_str(),
            FRAME_FONT,
            palette.ink,
        ),
    ]
}

pub(super) fn outline_shape(
    kind: Outline,
    corners: &[Point],
    rect: Rect,
    palette: &Palette,
) -> Shape<'static> {
    if kind == Outline::Spine {
        let line = Form::Line {
            curve: Cow::Owned(Curve::rounded(corners, 14.0)),
            width: 14.0,
            is_dashed: false,
        };
        return Shape {
            opacity: 0.1,
            ..Shape::new(line, palette.faint_ink)
        };
    } else if kind != Outline::Optional {
        return Shape {
            opacity: 0.06,
            ..Shape::new(
                Form::Box {
                    rect,
                    radius: 10.0,
                    border: None,
                },
                palette.faint_ink,
            )
        };
    }
    let start = corners[0].midpoint(corners[corners.len() - 1]);
    let closed: Vec<Point> = [start]
        .iter()
        .chain(corners)
        .chain([&start])
        .copied()
        .collect();
    Shape::new(
        Form::Line {
            curve: Cow::Owned(Curve::rounded(&closed, 9.0)),
            width: 1.1,
            is_dashed: true,
        },
        palette.faint_ink,
    )
}

fn line_and_arrow(edge: &EdgeMark) -> impl Iterator<Item = Form<'_>> {
    let width = thickness(edge.level);
    let is_dashed = edge.ends.0 == NodeId::START
        || edge.ends.1 == NodeId::END
        || matches!(
            edge.kind,
            EdgeKind::Message | EdgeKind::Attachment | EdgeKind::Expansion | EdgeKind::Repeat
        );
    let (base, tip) = (edge.route.curve.end(), edge.route.tip);
    let mut curve = Cow::Borrowed(&edge.route.curve);
    let head = if matches!(edge.kind, EdgeKind::Flow | EdgeKind::Message) {
        let forward = (tip - base) / (tip - base).length().max(1e-6);
        let across = forward.turn_90() * arrow_width(width) / 2.0;
        // The head overlaps the line a little, so that no seam shows between them.
        let base = base - forward * 0.6;
        Some(Form::Polygon {
            corners: vec![tip, base + across, base - across],
            border: None,
        })
    } else {
        curve.to_mut().line_to(tip);
        None
    };
    [Form::Line {
        curve,
        width,
        is_dashed,
    }]
    .into_iter()
    .chain(head)
}
