//! The one list of shapes that the window and every export paint.

use crate::graph::EdgeId;
use std::borrow::Cow;

use epaint::Color32;
use kurbo::{Point, Rect};

use super::text::{Font, FontWeight};
use super::theme::Palette;
use super::{MetricLabel, Scene, SceneEdge, SceneFrame, notation, thickness};
use crate::graph::{EdgeKind, GraphElement, NodeId};
use crate::layout::{Curve, Outline, arrow_width};

pub(super) const LABEL_FONT: Font = Font {
    size: 11.5,
    weight: FontWeight::Regular,
};
pub(super) const ASIDE_FONT: Font = Font {
    size: 9.5,
    weight: FontWeight::Regular,
};
const FRAME_FONT: Font = Font {
    size: 13.0,
    weight: FontWeight::Semibold,
};
/// In points.
pub(super) const FRAME_TITLE_HEIGHT: f64 = 26.0;
pub(super) const ASIDE_HEIGHT: f64 = 10.0;
/// What is left of the edges that do not touch the node under the pointer.
const DIMMED: f32 = 0.4;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Shape<'a> {
    pub(crate) kind: ShapeKind<'a>,
    /// Opaque.
    pub(crate) colour: Color32,
    pub(crate) opacity: f32,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ShapeKind<'a> {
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
pub(crate) fn dash_pattern(width: f64) -> [f64; 2] {
    [3.5 + width, 2.5 + width / 2.0]
}

/// What stands out on screen. An export has none.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Highlight<'a> {
    /// What is pointed at, or selected.
    pub(crate) focus: Option<GraphElement>,
    /// The nodes that one case passes, from the start to the end. All else recedes.
    pub(crate) path: &'a [NodeId],
}

impl Highlight<'_> {
    fn lights(self, EdgeId { from, to }: EdgeId) -> bool {
        let is_in_focus = [
            GraphElement::Edge(EdgeId { from, to }),
            GraphElement::Node(from),
            GraphElement::Node(to),
        ]
        .into_iter()
        .any(|part| Some(part) == self.focus);
        is_in_focus || self.path.windows(2).any(|ends| ends == [from, to])
    }
}

impl<'a> Shape<'a> {
    pub(super) fn new(form: ShapeKind<'a>, colour: Color32) -> Self {
        Self {
            kind: form,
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
            ShapeKind::Text {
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
    pub(crate) fn shapes(&self, palette: &Palette, highlight: Highlight<'_>) -> Vec<Shape<'_>> {
        let (Highlight { focus, path: way }, is_lit) =
            (highlight, |edge: &SceneEdge| highlight.lights(edge.id));
        let mut edges: Vec<&SceneEdge> = self.edges.iter().collect();
        edges.sort_by(|a, b| {
            is_lit(a)
                .cmp(&is_lit(b))
                .then(a.intensity.total_cmp(&b.intensity))
        });
        let opacity = |edge: &SceneEdge| {
            edge.opacity
                * if (matches!(focus, Some(GraphElement::Node(_))) || !way.is_empty())
                    && !is_lit(edge)
                {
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
                edge.intensity
            } else {
                4.0 * edge.intensity
            };
            let colour = if is_lit(edge) {
                palette.highlight
            } else {
                palette.in_role(palette.accented_edge(shade, edge.tint), edge.role)
            };
            shapes.extend(line_and_arrow(edge).map(|form| Shape {
                kind: form,
                colour,
                opacity: opacity(edge),
            }));
        }
        for &edge in edges.iter().filter(|edge| edge.route.label.width() > 0.0) {
            let (rect, opacity) = (edge.route.label, opacity(edge));
            let ink = if is_lit(edge) || edge.intensity > 0.5 {
                palette.text
            } else {
                palette.weak_text
            };
            let border = edge.tint.is_one_sided.then_some(palette.one_sided);
            let backdrop = if border.is_some() {
                ShapeKind::Box {
                    rect,
                    radius: 3.0,
                    border,
                }
            } else {
                ShapeKind::Backdrop {
                    rect,
                    text_size: LABEL_FONT.size,
                }
            };
            shapes.push(Shape {
                kind: backdrop,
                colour: palette.background,
                opacity,
            });
            let MetricLabel {
                text,
                second_text: aside,
                ..
            } = &edge.metric_label;
            let apart = if text.is_empty() || aside.is_empty() {
                0.0
            } else {
                ASIDE_HEIGHT / 2.0
            };
            for (text, font, ink, drop) in [
                (text, LABEL_FONT, border.unwrap_or(ink), -apart),
                (aside, ASIDE_FONT, palette.weak_text, 1.2 * apart),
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
                focus == Some(GraphElement::Node(node.id)),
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
fn frame_shapes<'a>(frame: &'a SceneFrame, palette: &Palette) -> Vec<Shape<'a>> {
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
            ShapeKind::Box {
                rect: heading,
                radius: 0.0,
                border: None,
            },
            palette.terminal,
        ),
        Shape::new(
            ShapeKind::Line {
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
            palette.text,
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
        let line = ShapeKind::Line {
            curve: Cow::Owned(Curve::rounded(corners, 14.0)),
            width: 14.0,
            is_dashed: false,
        };
        return Shape {
            opacity: 0.1,
            ..Shape::new(line, palette.weak_text)
        };
    } else if kind != Outline::Optional {
        return Shape {
            opacity: 0.06,
            ..Shape::new(
                ShapeKind::Box {
                    rect,
                    radius: 10.0,
                    border: None,
                },
                palette.weak_text,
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
        ShapeKind::Line {
            curve: Cow::Owned(Curve::rounded(&closed, 9.0)),
            width: 1.1,
            is_dashed: true,
        },
        palette.weak_text,
    )
}

fn line_and_arrow(edge: &SceneEdge) -> impl Iterator<Item = ShapeKind<'_>> {
    let width = thickness(edge.intensity);
    let is_dashed = edge.id.from == NodeId::START
        || edge.id.to == NodeId::END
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
        Some(ShapeKind::Polygon {
            corners: vec![tip, base + across, base - across],
            border: None,
        })
    } else {
        curve.to_mut().line_to(tip);
        None
    };
    [ShapeKind::Line {
        curve,
        width,
        is_dashed,
    }]
    .into_iter()
    .chain(head)
}
