//! Boxes in, geometry out. Units are points, and y grows downward.

pub(crate) mod columns;
mod curve;
pub(crate) mod folded;
mod simplex;
pub(crate) mod stable;

use kurbo::{Point, Rect, Size, Vec2};

pub(crate) use curve::Curve;

use crate::graph::NodeId;

const CORNER_RADIUS: f64 = 9.0;

/// A view's graph with the room that each part needs. Two nodes have at most one edge each way.
#[derive(Clone, Debug, Default)]
pub(crate) struct SizedGraph {
    pub(crate) nodes: Vec<SizedNode>,
    pub(crate) edges: Vec<SizedEdge>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct SizedNode {
    pub(crate) id: NodeId,
    pub(crate) size: Size,
    /// Room to keep free on its right, for a name that does not fit inside.
    pub(crate) caption: Size,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct SizedEdge {
    /// Indices into the graph's nodes.
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) count: u64,
    pub(crate) thickness: f64,
    pub(crate) label: Size,
}

/// A box for each node and a route for each edge of a [`SizedGraph`], in its order.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Drawing {
    pub(crate) nodes: Vec<Rect>,
    pub(crate) edges: Vec<Route>,
    /// The x of each border between two columns of a model.
    pub(crate) walls: Vec<f64>,
    /// By node, and by edge. Each is empty in a layout that has none.
    pub(crate) slots: Vec<Slot>,
    pub(crate) roles: Vec<Role>,
    /// With their corners. Inner ones come first.
    pub(crate) outlines: Vec<(Outline, Vec<Point>)>,
}

/// A node's place in the structure of its layout.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Slot {
    #[default]
    Free,
    Column(usize),
    /// `position` is along the spine.
    Folded {
        row: usize,
        position: usize,
    },
}

/// What an edge is in the columns layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Role {
    Path,
    Cross,
    Shortcut,
    Back,
    Loop,
}

/// What an outline in a folding marks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Outline {
    /// The branches of a choice, or of parallel work.
    Block,
    Optional,
    /// Steps that run at the same time.
    Overlap,
    /// Not closed: the line along which the blocks follow one another, where edges leave gaps in it.
    Spine,
}

impl SizedNode {
    /// Where edges meet a node from the side, its caption stands this much higher than its middle.
    pub(crate) fn caption_rise(self) -> f64 {
        if self.caption.width > 0.0 {
            self.caption.height / 2.0 + 6.0
        } else {
            0.0
        }
    }

    fn caption_beside(self, rect: Rect) -> Rect {
        Rect::from_origin_size(
            (
                rect.x1,
                rect.center().y - self.caption_rise() - self.caption.height / 2.0,
            ),
            self.caption,
        )
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Route {
    /// From the source's border to the base of the arrowhead.
    pub(crate) curve: Curve,
    /// The point of the arrowhead, on the target's border.
    pub(crate) tip: Point,
    pub(crate) label: Rect,
}

impl Drawing {
    /// The y of the middle of each row, from the top.
    pub(crate) fn row_heights(&self) -> Vec<f64> {
        let mut heights: Vec<f64> = self.nodes.iter().map(|node| node.center().y).collect();
        heights.sort_by(f64::total_cmp);
        heights.dedup_by(|a, b| (*a - *b).abs() < 1.0);
        heights
    }
}

impl Route {
    pub(crate) fn shift_ends(&mut self, shifts: [Vec2; 2]) {
        self.curve.shift_ends(shifts);
        self.tip += shifts[1];
    }

    fn rounded(corners: &[Point], thickness: f64, label: Rect) -> Self {
        Self::new(Curve::rounded(corners, CORNER_RADIUS), thickness, label)
    }

    /// Takes a curve from border to border, and shortens it by its arrowhead.
    fn new(mut curve: Curve, thickness: f64, label: Rect) -> Self {
        let tip = curve.end();
        curve.shorten(arrow_length(thickness));
        Self { curve, tip, label }
    }
}

fn arrow_length(thickness: f64) -> f64 {
    6.0 + 0.9 * thickness
}

/// The width of the base of an edge's arrowhead.
pub(crate) fn arrow_width(thickness: f64) -> f64 {
    4.5 + 1.5 * thickness
}
