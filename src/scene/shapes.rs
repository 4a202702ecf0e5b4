//! The one list of shapes that the window and every export paint.

use std::borrow::Cow;

use epaint::Color32;
use kurbo::{Point, Rect, Vec2};

use super::text::{Font, Weight};
use super::theme::Palette;
use super::{EdgeMark, NodeKind, NodeMark, Scene, thickness};
use crate::graph::NodeId;
use crate::layout::{Curve, arrow_width};

pub(super) const NAME_FONT: Font = Font { size: 14.0, weight: Weight::Semibold };
pub(super) const FIGURE_FONT: Font = Font { size: 12.0, weight: Weight::Regular };
pub(super) const LABEL_FONT: Font = Font { size: 11.5, weight: Weight::Regular };
const TERMINAL_FONT: Font = Font { size: 12.0, weight: Weight::Semibold };
/// In points.
pub(super) const LINE_HEIGHT: f64 = 17.0;
pub(super) const FIGURE_HEIGHT: f64 = 15.0;
const CORNER_RADIUS: f64 = 6.0;
/// What is left of the marks that a highlight leaves out.
const DIMMED: f32 = 0.3;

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
    Backdrop {
        rect: Rect,
        text_size: f64,
    },
    Line {
        curve: Cow<'a, Curve>,
        width: f64,
        is_dashed: bool,
    },
    Polygon(Vec<Point>),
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

/// What the pointer is on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "window"), expect(dead_code, reason = "only the window has a pointer"))]
pub(crate) enum Focus {
    Node(NodeId),
    Edge(NodeId, NodeId),
}

impl Focus {
    fn lights(self, (from, to): (NodeId, NodeId)) -> bool {
        self == Self::Edge(from, to) || self == Self::Node(from) || self == Self::Node(to)
    }
}

impl<'a> Shape<'a> {
    pub(super) fn new(form: Form<'a>, colour: Color32) -> Self {
        Self { form, colour, opacity: 1.0 }
    }

    pub(super) fn text(centre: Point, text: impl Into<Cow<'a, str>>, font: Font, colour: Color32) -> Self {
        Self::new(Form::Text { centre, text: text.into(), font }, colour)
    }
}

impl Scene {
    /// From back to front: rare edges, frequent ones, lit ones, their labels, and the nodes.
    pub(crate) fn shapes(&self, palette: &Palette, focus: Option<Focus>) -> Vec<Shape<'_>> {
        let is_lit = |edge: &EdgeMark| focus.is_some_and(|focus| focus.lights(edge.ends));
        let mut edges: Vec<&EdgeMark> = self.edges.iter().collect();
        edges.sort_by(|a, b| is_lit(a).cmp(&is_lit(b)).then(a.level.total_cmp(&b.level)));
        let opacity = |edge: &EdgeMark| edge.opacity * if focus.is_some() && !is_lit(edge) { DIMMED } else { 1.0 };

        let mut shapes = Vec::with_capacity(4 * (self.edges.len() + self.nodes.len()));
        for &edge in &edges {
            let colour = if is_lit(edge) { palette.highlight } else { palette.edge(edge.level) };
            shapes.extend(line_and_arrow(edge).map(|form| Shape { form, colour, opacity: opacity(edge) }));
        }
        for &edge in edges.iter().filter(|edge| !edge.figure.is_empty()) {
            let (rect, opacity) = (edge.route.label, opacity(edge));
            let ink = if is_lit(edge) || edge.level > 0.5 { palette.ink } else { palette.faint_ink };
            shapes.push(Shape {
                form: Form::Backdrop { rect, text_size: LABEL_FONT.size },
                colour: palette.canvas,
                opacity,
            });
            shapes.push(Shape { opacity, ..Shape::text(rect.center(), edge.figure.as_str(), LABEL_FONT, ink) });
        }
        for node in &self.nodes {
            let first = shapes.len();
            add_node(node, palette, (focus == Some(Focus::Node(node.id))).then_some(palette.highlight), &mut shapes);
            for shape in &mut shapes[first..] {
                shape.opacity = node.opacity;
            }
        }
        shapes
    }
}

fn line_and_arrow(edge: &EdgeMark) -> [Form<'_>; 2] {
    let width = thickness(edge.level);
    let is_dashed = edge.ends.0 == NodeId::START || edge.ends.1 == NodeId::END;
    let (base, tip) = (edge.route.curve.end(), edge.route.tip);
    let forward = (tip - base) / (tip - base).length().max(1e-6);
    let across = forward.turn_90() * arrow_width(width) / 2.0;
    // The head overlaps the line a little, so that no seam shows between them.
    let base = base - forward * 0.6;
    [
        Form::Line { curve: Cow::Borrowed(&edge.route.curve), width, is_dashed },
        Form::Polygon(vec![tip, base + across, base - across]),
    ]
}

fn add_node<'a>(node: &'a NodeMark, palette: &Palette, highlight: Option<Color32>, shapes: &mut Vec<Shape<'a>>) {
    let rect = node.rect;
    let (fill, border, radius, font) = match node.face.kind {
        NodeKind::Activity => (palette.node(node.level), palette.node_border(node.level), CORNER_RADIUS, NAME_FONT),
        NodeKind::Start | NodeKind::End => (palette.terminal, palette.edge(0.2), rect.height() / 2.0, TERMINAL_FONT),
    };
    shapes.push(Shape::new(Form::Box { rect, radius, border: highlight.or(Some(border)) }, fill));
    let ink = palette.ink_on(fill);
    let height = node.face.lines.len() as f64 * LINE_HEIGHT + if node.figure.is_empty() { 0.0 } else { FIGURE_HEIGHT };
    let mut top = rect.center() - Vec2::new(0.0, height / 2.0);
    for line in &node.face.lines {
        shapes.push(Shape::text(top + (0.0, LINE_HEIGHT / 2.0), line.as_str(), font, ink));
        top.y += LINE_HEIGHT;
    }
    if !node.figure.is_empty() {
        shapes.push(Shape::text(top + (0.0, FIGURE_HEIGHT / 2.0), node.figure.as_str(), FIGURE_FONT, ink));
    }
}
