//! Graph layouts, which turn a [`SizedGraph`] of boxes into a [`Drawing`].
//!
//! | Module | Layout |
//! |---|---|
//! | [`stable`] | A layered drawing whose nodes keep their order in all views of a log |
//! | [`columns`] | A drawing in which each path is one straight column |
//! | [`folded`] | One line of nodes that is folded into rows to fill an area |
//! | [`diagram`] | Swim lanes with orthogonal flows, or the positions that a model's author chose |
//!
//! A layout knows no names, fonts or logs. Lengths are in points, and y grows downward.

pub(crate) mod columns;
mod curve;
pub(crate) mod diagram;
mod direction;
pub(crate) mod folded;
mod sides;
mod simplex;
pub(crate) mod stable;

use kurbo::{Point, Rect, Size, Vec2};

pub(crate) use curve::Curve;
pub(crate) use direction::{CAPTION_DROP, FlowDirection};

use crate::graph::{EdgeId, NodeId, ObjectTypeId};

/// The radius with which the corners of a polyline route are rounded.
const CORNER_RADIUS: f64 = 9.0;
/// The distance from the bottom of a caption to the middle of its node.
const CAPTION_CLEARANCE: f64 = 6.0;

/// The input of a layout: a view's graph with the size of each node and label.
///
/// Two nodes have at most one edge in each direction, and a node can have a self-loop. The stable
/// layout alone also takes one such edge for each object type.
#[derive(Clone, Debug, Default)]
pub(crate) struct SizedGraph {
    pub(crate) nodes: Vec<SizedNode>,
    pub(crate) edges: Vec<SizedEdge>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct SizedNode {
    pub(crate) id: NodeId,
    pub(crate) size: Size,
    /// The space to keep free on the node's right, for a name that does not fit inside it.
    pub(crate) caption: Size,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct SizedEdge {
    /// The index of the source in [`SizedGraph::nodes`].
    pub(crate) from: usize,
    /// The index of the target in [`SizedGraph::nodes`].
    pub(crate) to: usize,
    /// How often the edge occurs. Layouts favour frequent edges.
    pub(crate) count: u64,
    pub(crate) thickness: f64,
    pub(crate) label: Size,
    pub(crate) object_type: Option<ObjectTypeId>,
}

/// The output of a layout. Its nodes and edges are in the order of the [`SizedGraph`].
///
/// No two nodes may overlap. Every edge, including a self-loop, has a route that passes through no
/// node and no caption. [`Route::from_polyline`] makes a route from its corners. The other fields
/// can keep their defaults.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Drawing {
    pub(crate) nodes: Vec<Rect>,
    pub(crate) edges: Vec<Route>,
    /// If the stable layout flows to the right, its captions stand below their nodes.
    pub(crate) direction: FlowDirection,
    /// The x of each divider between two pools of a model, from left to right, or its y in a drawing
    /// that flows to the right. Without them, the pools get no frames.
    pub(crate) dividers: Vec<f64>,
    /// Whether captions are drawn higher by [`SizedNode::caption_rise`]. A layout sets this if its
    /// edges can meet a node from the side.
    pub(crate) raises_captions: bool,
    /// The centre of each node's caption, if the layout has chosen it.
    pub(crate) captions: Vec<Point>,
    /// The rectangle of each frame of a diagram.
    pub(crate) frames: Vec<Rect>,
    /// The slot of each node. The stable layout leaves this empty.
    pub(crate) slots: Vec<LayoutSlot>,
    /// The role of each edge. Only the columns layout fills this.
    pub(crate) roles: Vec<EdgeRole>,
    /// Inner outlines come before those around them.
    pub(crate) outlines: Vec<DrawnOutline>,
}

/// A line that the folded layout draws around or through a group of nodes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct DrawnOutline {
    pub(crate) kind: OutlineKind,
    pub(crate) corners: Vec<Point>,
}

/// A node's position in the structure of its layout.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum LayoutSlot {
    /// The layout has neither columns nor folded rows.
    #[default]
    Free,
    /// The node is in this column, counted from the left.
    Column(usize),
    /// The node is in this row, and belongs to the block at `position` along the spine.
    Folded { row: usize, position: usize },
}

/// What an edge is in the columns layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum EdgeRole {
    /// The edge goes down to the next node of its column.
    Path,
    /// The edge goes down to another column.
    Cross,
    /// The edge goes down its own column and skips at least one node.
    Shortcut,
    /// The edge goes up.
    Back,
    /// The edge returns to its source.
    Loop,
}

/// What an outline in the folded layout marks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum OutlineKind {
    /// The outline encloses the branches of a choice or of parallel work.
    Block,
    /// The outline encloses a part that cases may skip.
    Optional,
    /// The outline encloses events that run at the same time.
    Overlap,
    /// The outline is an open line that shows the reading order, where the edges leave gaps in it.
    Spine,
}

/// The geometry of one edge.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Route {
    /// The curve runs from the source's border to the base of the arrowhead.
    pub(crate) curve: Curve,
    /// The tip of the arrowhead lies on the target's border.
    pub(crate) tip: Point,
    pub(crate) label: Rect,
}

impl SizedGraph {
    fn id_of(&self, edge: &SizedEdge) -> EdgeId {
        EdgeId {
            from: self.nodes[edge.from].id,
            to: self.nodes[edge.to].id,
            object_type: edge.object_type,
        }
    }
}

impl SizedNode {
    /// Returns how far the caption's middle is above the node's, which keeps the caption clear of
    /// edges that meet the node from the side.
    pub(crate) fn caption_rise(self) -> f64 {
        if self.has_caption() {
            self.caption.height / 2.0 + CAPTION_CLEARANCE
        } else {
            0.0
        }
    }

    fn has_caption(self) -> bool {
        self.caption.width > 0.0
    }

    /// Returns the caption's box when the node is drawn at `node_rect`.
    fn caption_rect(self, node_rect: Rect) -> Rect {
        caption_beside(node_rect, self.caption, self.caption_rise())
    }
}

/// Returns the box of a caption on the right of a node, with its middle `rise` above the node's.
fn caption_beside(node_rect: Rect, size: Size, rise: f64) -> Rect {
    let top = node_rect.center().y - rise - size.height / 2.0;
    Rect::from_origin_size(Point::new(node_rect.x1, top), size)
}

impl Route {
    /// Takes a curve from border to border, and shortens it by its arrowhead.
    fn new(mut curve: Curve, thickness: f64, label: Rect) -> Self {
        let tip = curve.end();
        curve.shorten(arrow_length(thickness));
        Self { curve, tip, label }
    }

    /// Takes a polyline from border to border, and rounds its corners.
    fn from_polyline(edge: &SizedEdge, corners: &[Point], label_center: Point) -> Self {
        let curve = Curve::rounded(corners, CORNER_RADIUS);
        let label = Rect::from_center_size(label_center, edge.label);
        Self::new(curve, edge.thickness, label)
    }

    /// Moves the start and the arrowhead, and keeps the direction of the curve at each.
    pub(crate) fn shift_ends(&mut self, start_shift: Vec2, end_shift: Vec2) {
        self.curve.shift_start(start_shift);
        self.curve.shift_end(end_shift);
        self.tip += end_shift;
    }
}

/// Returns the length of the arrowhead of an edge with this thickness.
fn arrow_length(thickness: f64) -> f64 {
    6.0 + 0.9 * thickness
}

/// Returns the width of the base of the arrowhead of an edge with this thickness.
pub(crate) fn arrow_width(thickness: f64) -> f64 {
    4.5 + 1.5 * thickness
}
