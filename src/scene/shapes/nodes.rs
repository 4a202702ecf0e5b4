//! The shapes of a node: its colours, its name and its metrics. `notation` draws its body.

use epaint::Color32;
use kurbo::{Point, Rect, Vec2};

use super::markers;
use super::notation::{self, CORNER_RADIUS};
use super::{
    DIMMED_OPACITY, Highlight, LineStyle, SECOND_METRIC_FONT, Shape, TextDetail, clockwise_corners,
};
use crate::graph::{GraphElement, NodeKind};
use crate::layout::Curve;
use crate::scene::appearance::{
    CAPTION_GAP, DETAIL_FONT, DETAIL_LINE_HEIGHT, NodeBody, line_height,
};
use crate::scene::compact_names::CompactName;
use crate::scene::deviations::{BADGE_FONT, DeviationBadge};
use crate::scene::object_types::BADGE_GAP;
use crate::scene::text::{Font, number_width};
use crate::scene::theme::{NodeColours, Palette};
use crate::scene::{MetricLabel, SceneKind, SceneNode, TypeStyle};

/// The distance between the first and the second metric.
const METRIC_GAP: f64 = 6.0;
/// The second metric's smaller font is lowered by this much, to the baseline of the first.
const SECOND_METRIC_DROP: f64 = 0.9;

/// The start of an object type is filled with this much of its colour.
const TYPE_START_TINT: f32 = 0.2;

/// The distance between a node and its ring.
const RING_GAP: f64 = 4.0;
const RING_LINE_WIDTH: f64 = 1.8;
/// A Bézier curve is close to a quarter circle if its control points are this many radii from the
/// corner.
const ARC_CONTROL_DISTANCE: f64 = 0.45;

pub(super) fn add_node<'a>(
    node: &'a SceneNode,
    kind: SceneKind,
    palette: &Palette,
    highlight: Highlight<'_>,
    detail: TextDetail<'a>,
    shapes: &mut Vec<Shape<'a>>,
) {
    let first_shape = shapes.len();
    let mut colours = node_colours(node, kind, palette);
    if highlight.focus == Some(GraphElement::Node(node.id)) {
        colours.border = palette.highlight;
    }
    if node.tint.is_one_sided {
        shapes.push(ring(NodeRing::OneSided, node.rect, palette));
    } else if node.tint.has_hidden_counterpart {
        shapes.push(ring(NodeRing::HiddenCounterpart, node.rect, palette));
    }
    notation::add_body(&node.appearance, node.rect, colours, shapes);
    markers::add_markers(
        &node.appearance,
        node.rect,
        palette.weak_text,
        colours.fill,
        shapes,
    );
    let text_colour = palette.text_colour_on(colours.fill);
    if node.appearance.is_symbol() {
        add_caption(node, palette.text, shapes);
    } else if let TextDetail::NamesOnly(names) = detail
        && node.appearance.body != NodeBody::ExpandedTitle
        && let Some(name) = names.get(node.id)
    {
        add_compact_name(node, name, text_colour, shapes);
    } else if let Some(style) = &node.appearance.object_type {
        add_type_name(node, style, text_colour, palette, shapes);
    } else {
        add_box_text(node, text_colour, shapes);
    }

    fade(node, highlight, &mut shapes[first_shape..]);
}

pub(super) fn add_badges<'a>(
    node: &SceneNode,
    badges: Vec<DeviationBadge<'a>>,
    palette: &Palette,
    highlight: Highlight<'_>,
    shapes: &mut Vec<Shape<'a>>,
) {
    let first_shape = shapes.len();
    for DeviationBadge {
        text,
        rect,
        is_filled,
    } in badges
    {
        let (fill, text_colour) = if is_filled {
            (palette.deviation, palette.background)
        } else {
            (palette.background, palette.deviation)
        };
        let radius = rect.height() / 2.0;
        shapes.push(Shape::rounded_box(
            rect,
            radius,
            fill,
            Some(palette.deviation),
        ));
        shapes.push(Shape::text(rect.center(), text, BADGE_FONT, text_colour));
    }
    fade(node, highlight, &mut shapes[first_shape..]);
}

fn fade(node: &SceneNode, highlight: Highlight<'_>, shapes: &mut [Shape<'_>]) {
    let mut opacity = node.opacity;
    if highlight.dims_node(node.id) {
        opacity *= DIMMED_OPACITY;
    }
    for shape in shapes {
        shape.opacity = opacity;
    }
}

fn node_colours(node: &SceneNode, kind: SceneKind, palette: &Palette) -> NodeColours {
    if let Some(style) = &node.appearance.object_type {
        let border = palette.object_type(style.id);
        let is_start = node.appearance.kind == NodeKind::Start;
        let tint = if is_start { TYPE_START_TINT } else { 0.0 };
        let fill = palette.background.lerp_to_gamma(border, tint);
        return NodeColours { fill, border };
    }
    match node.appearance.kind {
        NodeKind::Activity if kind == SceneKind::ObjectMap => palette.shared_activity(),
        NodeKind::Activity => palette.activity(node.intensity, node.tint),
        NodeKind::Start | NodeKind::End | NodeKind::Participant => NodeColours {
            fill: palette.terminal,
            border: palette.edge(0.2),
        },
        // The step of a checked model has a count.
        _ if node.metric_label.value.is_some() => palette.activity(node.intensity, node.tint),
        NodeKind::Event => palette.epc_event,
        _ if !node.appearance.is_symbol() => palette.task,
        // A transition without a name is silent, and Petri nets draw that as a solid bar.
        NodeKind::Transition if !node.appearance.name.is_empty() => palette.task,
        NodeKind::Transition => NodeColours {
            fill: palette.weak_text,
            border: palette.weak_text,
        },
        _ => NodeColours {
            fill: palette.background,
            border: palette.weak_text,
        },
    }
}

/// Adds the name beside a symbol.
fn add_caption<'a>(node: &'a SceneNode, colour: Color32, shapes: &mut Vec<Shape<'a>>) {
    let appearance = &node.appearance;
    let centre_offset = f64::midpoint(CAPTION_GAP, appearance.caption.width);
    let mut line_top = node.caption().origin() + (centre_offset, 0.0);
    for line in &appearance.lines {
        let centre = line_top + (0.0, DETAIL_LINE_HEIGHT / 2.0);
        shapes.push(Shape::text(centre, line, appearance.font, colour));
        line_top.y += DETAIL_LINE_HEIGHT;
    }
}

/// Adds the name and the metrics below it, centred together in the box.
fn add_box_text<'a>(node: &'a SceneNode, colour: Color32, shapes: &mut Vec<Shape<'a>>) {
    let appearance = &node.appearance;
    let line_height = line_height(appearance.font);
    let mut height = appearance.lines.len() as f64 * line_height;
    if !node.metric_label.is_empty() {
        height += DETAIL_LINE_HEIGHT;
    }
    let text_area = node.rect - appearance.marker_insets();
    let mut line_top = text_area.center() - (0.0, height / 2.0);
    for line in &appearance.lines {
        let centre = line_top + (0.0, line_height / 2.0);
        shapes.push(Shape::text(centre, line, appearance.font, colour));
        line_top.y += line_height;
    }
    add_metrics(&node.metric_label, line_top, colour, shapes);
}

/// Adds the badge and the name of a type's start or end.
fn add_type_name<'a>(
    node: &'a SceneNode,
    style: &TypeStyle,
    colour: Color32,
    palette: &Palette,
    shapes: &mut Vec<Shape<'a>>,
) {
    let left = Point::new(
        node.rect.x0 + node.rect.height() / 2.0,
        node.rect.center().y,
    );
    shapes.extend(style.badge_shapes(left, palette));
    let centre = node.rect.center() + (style.badge.width / 2.0 + BADGE_GAP, 0.0);
    for line in &node.appearance.lines {
        shapes.push(Shape::text(centre, line, node.appearance.font, colour));
    }
}

fn add_compact_name<'a>(
    node: &SceneNode,
    name: &'a CompactName,
    colour: Color32,
    shapes: &mut Vec<Shape<'a>>,
) {
    let font = Font {
        size: name.font_size,
        ..node.appearance.font
    };
    let mut centre = node.rect.center();
    centre.y -= name.line_height() * (name.lines.len() as f64 - 1.0) / 2.0;
    for line in &name.lines {
        shapes.push(Shape::text(centre, line, font, colour));
        centre.y += name.line_height();
    }
}

/// The two metrics share one line, because a box never grows with its metrics.
fn add_metrics<'a>(
    label: &'a MetricLabel,
    line_top: Point,
    colour: Color32,
    shapes: &mut Vec<Shape<'a>>,
) {
    let MetricLabel {
        text, second_text, ..
    } = label;
    if !text.is_empty() {
        let x = -shift_to_fit(second_text, SECOND_METRIC_FONT);
        let centre = line_top + (x, DETAIL_LINE_HEIGHT / 2.0);
        shapes.push(Shape::text(centre, text, DETAIL_FONT, colour));
    }
    if !second_text.is_empty() {
        let x = shift_to_fit(text, DETAIL_FONT);
        let centre = line_top + (x, SECOND_METRIC_DROP + DETAIL_LINE_HEIGHT / 2.0);
        shapes.push(Shape::text(centre, second_text, SECOND_METRIC_FONT, colour));
    }
}

/// Returns the width of the line that both texts of a node's label share.
pub(in crate::scene) fn metrics_width(label: &MetricLabel) -> f64 {
    number_width(&label.text, DETAIL_FONT)
        + 2.0 * shift_to_fit(&label.second_text, SECOND_METRIC_FONT)
}

/// Returns how far a centred text must move sideways so that `neighbour` fits beside it.
fn shift_to_fit(neighbour: &str, font: Font) -> f64 {
    if neighbour.is_empty() {
        0.0
    } else {
        number_width(neighbour, font) / 2.0 + METRIC_GAP / 2.0
    }
}

/// Why a node of a comparison has a ring around it.
#[derive(Clone, Copy)]
pub(in crate::scene) enum NodeRing {
    OneSided,
    HiddenCounterpart,
}

/// The two kinds of ring differ in their line as well as in colour.
pub(in crate::scene) fn ring(kind: NodeRing, node: Rect, palette: &Palette) -> Shape<'static> {
    let rect = node.inset(RING_GAP);
    let radius = CORNER_RADIUS + RING_GAP / 2.0;
    let mut curve = Curve::starting_at(rect.origin() + (radius, 0.0));
    let mut incoming = Vec2::new(radius, 0.0);
    for corner in clockwise_corners(rect) {
        let outgoing = incoming.turn_90();
        curve.line_to(corner - incoming);
        curve.curve_to(
            corner - ARC_CONTROL_DISTANCE * incoming,
            corner + ARC_CONTROL_DISTANCE * outgoing,
            corner + outgoing,
        );
        incoming = outgoing;
    }
    match kind {
        NodeRing::OneSided => Shape::dashed_line(curve, RING_LINE_WIDTH, palette.one_sided),
        NodeRing::HiddenCounterpart => {
            Shape::line(curve, RING_LINE_WIDTH, LineStyle::Dotted, palette.link)
        }
    }
}
