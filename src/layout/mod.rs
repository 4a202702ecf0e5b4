//! Boxes in, geometry out. Units are points, and y grows downward.

mod curve;
mod simplex;
pub(crate) mod stable;

use kurbo::{Point, Rect, Size};

pub(crate) use curve::Curve;

use crate::graph::NodeId;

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
