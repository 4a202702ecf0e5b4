//! Turns a scene into the one list of shapes that the window and every export paint.

mod edges;
mod frames;
mod markers;
mod nodes;
mod notation;

use std::borrow::Cow;

use epaint::Color32;
use kurbo::{Point, Rect};

pub(super) use self::frames::{FRAME_TITLE_HEIGHT, LANE_TITLE_FONT, outline_shape};
pub(super) use self::nodes::{NodeRing, metrics_width, ring};
use super::compact_names::CompactNames;
use super::text::Font;
use super::theme::Palette;
use super::{Scene, SceneNode};
use crate::graph::{EdgeId, GraphElement, NodeId, NodeKind};
use crate::layout::Curve;

pub(super) const EDGE_LABEL_FONT: Font = Font::regular(11.5);
pub(super) const SECOND_METRIC_FONT: Font = Font::regular(9.5);
/// The height that a second metric adds to the label of an edge.
pub(super) const SECOND_METRIC_HEIGHT: f64 = 10.0;
/// The opacity of what is dimmed so that a highlight stands out.
const DIMMED_OPACITY: f32 = 0.4;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Shape<'a> {
    pub(crate) kind: ShapeKind<'a>,
    /// The colour is always opaque. Translucency comes from `opacity`.
    pub(crate) colour: Color32,
    pub(crate) opacity: f32,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ShapeKind<'a> {
    /// A filled rectangle with rounded corners. A border is one point wide.
    Box {
        rect: Rect,
        radius: f64,
        border: Option<Color32>,
    },
    /// A patch of background that keeps lines from running through the text that follows it.
    Backdrop { rect: Rect, text_size: f64 },
    Line {
        curve: Cow<'a, Curve>,
        width: f64,
        style: LineStyle,
    },
    /// A filled convex polygon.
    Polygon {
        corners: Vec<Point>,
        border: Option<Color32>,
    },
    /// One line of text.
    Text {
        centre: Point,
        text: Cow<'a, str>,
        font: Font,
        /// Turned text reads from bottom to top.
        is_turned: bool,
        /// Text that is aligned to the left begins at this x, also in a viewer with another font.
        left: Option<f64>,
    },
}

impl<'a> Shape<'a> {
    pub(super) fn new(kind: ShapeKind<'a>, colour: Color32) -> Self {
        Self {
            kind,
            colour,
            opacity: 1.0,
        }
    }

    pub(super) fn rounded_box(
        rect: Rect,
        radius: f64,
        fill: Color32,
        border: Option<Color32>,
    ) -> Self {
        let kind = ShapeKind::Box {
            rect,
            radius,
            border,
        };
        Self::new(kind, fill)
    }

    pub(super) fn line(curve: Curve, width: f64, style: LineStyle, colour: Color32) -> Self {
        let curve = Cow::Owned(curve);
        Self::new(
            ShapeKind::Line {
                curve,
                width,
                style,
            },
            colour,
        )
    }

    pub(super) fn solid_line(curve: Curve, width: f64, colour: Color32) -> Self {
        Self::line(curve, width, LineStyle::Solid, colour)
    }

    pub(super) fn dashed_line(curve: Curve, width: f64, colour: Color32) -> Self {
        Self::line(curve, width, LineStyle::Dashed, colour)
    }

    pub(super) fn text(
        centre: Point,
        text: impl Into<Cow<'a, str>>,
        font: Font,
        colour: Color32,
    ) -> Self {
        let text = text.into();
        Self::new(
            ShapeKind::Text {
                centre,
                text,
                font,
                is_turned: false,
                left: None,
            },
            colour,
        )
    }

    pub(super) fn turned(mut self) -> Self {
        if let ShapeKind::Text { is_turned, .. } = &mut self.kind {
            *is_turned = true;
        }
        self
    }

    pub(super) fn aligned_left(mut self, x: f64) -> Self {
        if let ShapeKind::Text { left, .. } = &mut self.kind {
            *left = Some(x);
        }
        self
    }

    /// Multiplies the shape's opacity by `factor`.
    pub(super) fn faded(mut self, factor: f32) -> Self {
        self.opacity *= factor;
        self
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LineStyle {
    Solid,
    Dashed,
    /// A row of round dots.
    Dotted,
    /// Large dots that are far apart, to be drawn on top of a line.
    Beads,
}

/// The lengths of a dash and of the gap after it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DashPattern {
    pub(crate) dash: f64,
    pub(crate) gap: f64,
}

impl LineStyle {
    /// Returns the width at which a line is drawn. Dots need more to be seen as well as a line.
    pub(crate) fn drawn_width(self, width: f64) -> f64 {
        match self {
            Self::Solid | Self::Dashed => width,
            Self::Dotted => width + 1.0,
            Self::Beads => width + 4.0,
        }
    }

    pub(crate) fn has_dots(self) -> bool {
        matches!(self, Self::Dotted | Self::Beads)
    }

    /// A dot is a dash of almost no length, with round ends.
    pub(crate) fn pattern(self, width: f64) -> Option<DashPattern> {
        match self {
            Self::Solid => None,
            Self::Dashed => Some(DashPattern {
                dash: 3.5 + width,
                gap: 2.5 + width / 2.0,
            }),
            Self::Dotted => Some(DashPattern {
                dash: 0.1,
                gap: 2.4 + self.drawn_width(width),
            }),
            Self::Beads => Some(DashPattern {
                dash: 0.1,
                gap: 13.0 + self.drawn_width(width),
            }),
        }
    }
}

/// Returns a rectangle's corners clockwise, from the top right to the top left.
pub(super) fn clockwise_corners(rect: Rect) -> [Point; 4] {
    [
        Point::new(rect.x1, rect.y0),
        Point::new(rect.x1, rect.y1),
        Point::new(rect.x0, rect.y1),
        Point::new(rect.x0, rect.y0),
    ]
}

/// What stands out on the screen. An export highlights nothing.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Highlight<'a> {
    /// The node or edge that is hovered or selected.
    pub(crate) focus: Option<GraphElement>,
    /// The nodes that one case passes, from the start to the end. Everything else is dimmed.
    pub(crate) path: &'a [NodeId],
}

impl Highlight<'_> {
    fn includes_edge(self, edge: EdgeId) -> bool {
        let is_in_focus = match self.focus {
            Some(GraphElement::Edge(focus)) => focus == edge,
            Some(GraphElement::Node(focus)) => focus == edge.from || focus == edge.to,
            None => false,
        };
        is_in_focus || EdgeId::along(self.path).any(|on_path| on_path == edge)
    }

    /// Returns whether the edges that are not highlighted are dimmed.
    fn dims_other_edges(self) -> bool {
        matches!(self.focus, Some(GraphElement::Node(_))) || !self.path.is_empty()
    }

    fn dims_node(self, node: NodeId) -> bool {
        !self.path.is_empty() && !self.path.contains(&node)
    }
}

/// How much text a scene's shapes have.
#[derive(Clone, Copy, Debug)]
pub(crate) enum TextDetail<'a> {
    Full,
    /// There are no figures, and the boxes have these names.
    NamesOnly(&'a CompactNames),
}

impl Scene {
    /// Returns the shapes from back to front: frames, edges, the labels of edges, and nodes.
    pub(crate) fn shapes<'a>(
        &'a self,
        palette: &Palette,
        highlight: Highlight<'_>,
        detail: TextDetail<'a>,
    ) -> Vec<Shape<'a>> {
        let mut shapes = Vec::with_capacity(4 * (self.edges.len() + self.nodes.len()));
        for frame in &self.frames {
            frames::add_frame(frame, palette, &mut shapes);
        }
        edges::add_edges(self, palette, highlight, detail, &mut shapes);
        // An event on the border of a task is painted over it.
        let is_on_top = |node: &&SceneNode| node.appearance.kind == NodeKind::BoundaryEvent;
        let below = self.nodes.iter().filter(|node| !is_on_top(node));
        for node in below.chain(self.nodes.iter().filter(is_on_top)) {
            nodes::add_node(node, self.kind, palette, highlight, detail, &mut shapes);
        }
        let has_figures = matches!(detail, TextDetail::Full);
        for node in &self.nodes {
            let badges = node.badges(has_figures, self.direction);
            nodes::add_badges(node, badges, palette, highlight, &mut shapes);
        }
        shapes
    }
}
