//! The shapes of edges: their lines, arrowheads and labels.

use std::borrow::Cow;

use epaint::Color32;
use kurbo::{Point, Rect, Size, Vec2};

use super::{
    DIMMED_OPACITY, EDGE_LABEL_FONT, Highlight, LineStyle, SECOND_METRIC_FONT,
    SECOND_METRIC_HEIGHT, Shape, ShapeKind, TextDetail,
};
use crate::graph::EdgeKind;
use crate::layout::{Route, arrow_width};
use crate::scene::object_types::BADGE_GAP;
use crate::scene::theme::Palette;
use crate::scene::{Directness, Scene, SceneEdge, edge_thickness};

/// A model's flows are thin but all equally important, so they are darker than a thin path of a
/// log.
const MODEL_DARKNESS_FACTOR: f32 = 4.0;
/// An arrowhead overlaps its line by this much, so that no seam shows between them.
const ARROWHEAD_OVERLAP: f64 = 0.6;
/// The label of an edge above this intensity has the full text colour.
const STRONG_LABEL_INTENSITY: f32 = 0.5;
const MESSAGE_RING_RADIUS: f64 = 3.0;
const LABEL_CORNER_RADIUS: f64 = 3.0;
/// A vector is never divided by a length below this, so one without length stays zero.
const MIN_VECTOR_LENGTH: f64 = 1e-6;

/// An edge together with what the highlight does to it.
struct StyledEdge<'a> {
    edge: &'a SceneEdge,
    is_highlighted: bool,
    opacity: f32,
}

/// Adds the rare edges, then the frequent ones, then the highlighted ones, and last their labels.
pub(super) fn add_edges<'a>(
    scene: &'a Scene,
    palette: &Palette,
    highlight: Highlight<'_>,
    detail: TextDetail<'_>,
    shapes: &mut Vec<Shape<'a>>,
) {
    let mut edges: Vec<StyledEdge<'a>> = scene
        .edges
        .iter()
        .map(|edge| StyledEdge::new(edge, highlight))
        .collect();
    edges.sort_by(|a, b| {
        let by_highlight = a.is_highlighted.cmp(&b.is_highlighted);
        by_highlight.then(a.edge.weight.total_cmp(&b.edge.weight))
    });
    let is_model = scene.scale.is_none();
    for edge in edges.iter().filter(|edge| edge.has_line()) {
        edge.add_line(edge.colour(palette, is_model), palette, shapes);
    }
    let has_figures = matches!(detail, TextDetail::Full);
    for edge in edges.iter().filter(|edge| edge.has_label()) {
        // The border of a label also marks an edge that only one side of a comparison has.
        if has_figures || edge.edge.tint.is_one_sided {
            edge.add_label_background(palette, shapes);
        }
        if has_figures {
            edge.add_label_texts(palette, shapes);
        }
    }
}

impl<'a> StyledEdge<'a> {
    fn new(edge: &'a SceneEdge, highlight: Highlight<'_>) -> Self {
        let is_highlighted = highlight.includes_edge(edge.id);
        let mut opacity = edge.opacity;
        // An edge keeps the colour of its type, and so stands out only if the others are dimmed.
        let is_among_types = edge.object_type.is_some() && highlight.focus.is_some();
        if (highlight.dims_other_edges() || is_among_types) && !is_highlighted {
            opacity *= DIMMED_OPACITY;
        }
        Self {
            edge,
            is_highlighted,
            opacity,
        }
    }

    fn colour(&self, palette: &Palette, is_model: bool) -> Color32 {
        if let Some(style) = &self.edge.object_type {
            return palette.object_type(style.id);
        }
        if self.is_highlighted {
            return palette.highlight;
        }
        let mut darkness = self.edge.intensity;
        if is_model {
            darkness *= MODEL_DARKNESS_FACTOR;
        }
        let colour = palette.tinted_edge_colour(darkness, self.edge.tint);
        palette.with_role_hue(colour, self.edge.role)
    }

    /// An edge has no line if one of its nodes is drawn inside the other, or on its border.
    fn has_line(&self) -> bool {
        let route = &self.edge.route;
        route.curve.start() != route.tip
    }

    fn add_line(&self, colour: Color32, palette: &Palette, shapes: &mut Vec<Shape<'a>>) {
        let route = &self.edge.route;
        let width = edge_thickness(self.edge.weight);
        let has_arrowhead = matches!(
            self.edge.kind,
            EdgeKind::Flow | EdgeKind::Message | EdgeKind::Association
        );
        let mut curve = Cow::Borrowed(&route.curve);
        if !has_arrowhead {
            // A route always stops short of its target, to leave space for an arrowhead.
            curve.to_mut().line_to(route.tip);
        }
        for &style in line_styles(self.edge) {
            let curve = curve.clone();
            let line = ShapeKind::Line {
                curve,
                width,
                style,
            };
            shapes.push(Shape::new(line, colour).faded(self.opacity));
        }
        if self.edge.kind == EdgeKind::Message {
            // BPMN gives a message a ring at its start, and a hollow arrowhead.
            let outline = Some(colour);
            let curve = &route.curve;
            let forward = curve
                .points()
                .get(1)
                .map_or(Vec2::ZERO, |&next| next - curve.start());
            let centre = curve.start()
                + forward * MESSAGE_RING_RADIUS / forward.length().max(MIN_VECTOR_LENGTH);
            let ring = Rect::from_center_size(centre, Size::new(2.0, 2.0) * MESSAGE_RING_RADIUS);
            shapes.push(
                Shape::rounded_box(ring, MESSAGE_RING_RADIUS, palette.background, outline)
                    .faded(self.opacity),
            );
            shapes.push(
                Shape::new(arrowhead(route, width, outline), palette.background)
                    .faded(self.opacity),
            );
        } else if has_arrowhead {
            shapes.push(Shape::new(arrowhead(route, width, None), colour).faded(self.opacity));
        }
    }

    fn has_label(&self) -> bool {
        self.edge.route.label.width() > 0.0
    }

    fn add_label_background(&self, palette: &Palette, shapes: &mut Vec<Shape<'a>>) {
        let rect = self.edge.route.label;
        let background = if self.edge.tint.is_one_sided {
            let border = Some(palette.one_sided);
            Shape::rounded_box(rect, LABEL_CORNER_RADIUS, palette.background, border)
        } else {
            let text_size = EDGE_LABEL_FONT.size;
            Shape::new(ShapeKind::Backdrop { rect, text_size }, palette.background)
        };
        shapes.push(background.faded(self.opacity));
    }

    /// Adds the text of the first metric, and that of the second below it.
    fn add_label_texts(&self, palette: &Palette, shapes: &mut Vec<Shape<'a>>) {
        let label = &self.edge.metric_label;
        let mut rect = self.edge.route.label;
        if let Some(style) = &self.edge.object_type {
            let left = Point::new(rect.x0 + BADGE_GAP / 2.0, rect.center().y);
            shapes.extend(
                style
                    .badge_shapes(left, palette)
                    .map(|shape| shape.faded(self.opacity)),
            );
            rect.x0 += style.badge.width + BADGE_GAP;
        }
        if let Some(text) = self.edge.deviation_text() {
            rect.y1 -= SECOND_METRIC_HEIGHT;
            let below = Point::new(rect.center().x, rect.y1 + 0.4 * SECOND_METRIC_HEIGHT);
            let text = Shape::text(below, text, SECOND_METRIC_FONT, palette.deviation);
            shapes.push(text.faded(self.opacity));
        }
        let centre = rect.center();
        if !label.lines.is_empty() {
            let line_height = rect.height() / label.lines.len() as f64;
            for (index, line) in (0..).zip(&label.lines) {
                let y = rect.y0 + (f64::from(index) + 0.5) * line_height;
                let text = Shape::text(
                    (centre.x, y).into(),
                    line,
                    EDGE_LABEL_FONT,
                    self.label_colour(palette),
                );
                shapes.push(text.faded(self.opacity));
            }
            return;
        }
        let rise = if label.has_both_texts() {
            SECOND_METRIC_HEIGHT / 2.0
        } else {
            0.0
        };
        if !label.text.is_empty() {
            let colour = self.label_colour(palette);
            let text = Shape::text(centre - (0.0, rise), &label.text, EDGE_LABEL_FONT, colour);
            shapes.push(text.faded(self.opacity));
        }
        if !label.second_text.is_empty() {
            let below = centre + (0.0, 1.2 * rise);
            let colour = palette.weak_text;
            let text = Shape::text(below, &label.second_text, SECOND_METRIC_FONT, colour);
            shapes.push(text.faded(self.opacity));
        }
    }

    fn label_colour(&self, palette: &Palette) -> Color32 {
        if self.edge.tint.is_one_sided {
            palette.one_sided
        } else if self.is_highlighted || self.edge.intensity > STRONG_LABEL_INTENSITY {
            palette.text
        } else {
            palette.weak_text
        }
    }
}

/// Returns the lines that an edge is drawn with, from back to front.
fn line_styles(edge: &SceneEdge) -> &'static [LineStyle] {
    use EdgeKind::{Association, Attachment, Expansion, Link, Message, Repeat};
    let is_dashed = edge.is_terminal()
        || matches!(
            edge.kind,
            Message | Association | Attachment | Expansion | Link | Repeat
        );
    match edge.directness() {
        Directness::Direct if is_dashed => &[LineStyle::Dashed],
        Directness::Direct => &[LineStyle::Solid],
        Directness::MostlyDirect => &[LineStyle::Solid, LineStyle::Beads],
        Directness::MostlyIndirect => &[LineStyle::Dotted],
    }
}

fn arrowhead(route: &Route, line_width: f64, border: Option<Color32>) -> ShapeKind<'static> {
    let to_tip = route.tip - route.curve.end();
    let forward = to_tip / to_tip.length().max(MIN_VECTOR_LENGTH);
    let sideways = forward.turn_90() * arrow_width(line_width) / 2.0;
    let base = route.curve.end() - forward * ARROWHEAD_OVERLAP;
    ShapeKind::Polygon {
        corners: vec![route.tip, base + sideways, base - sideways],
        border,
    }
}
