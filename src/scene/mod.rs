//! A map as it looks: measured, styled, and turned into one list of shapes for every output.

mod build;
pub(crate) mod json;
#[cfg(any(test, feature = "window"))]
mod morph;
pub(crate) mod picture;
pub(crate) mod png;
pub(crate) mod shapes;
pub(crate) mod svg;
#[cfg(test)]
mod tests;
pub(crate) mod text;
pub(crate) mod theme;
#[cfg(any(test, feature = "window"))]
pub(crate) mod transition;

use std::sync::Arc;

use kurbo::Rect;

pub(crate) use build::NodeFaces;

use crate::graph::{Frequency, NodeId};
use crate::layout::Route;

/// Marks are in the order of their keys. A scene has no colours, so a change of theme needs no layout.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Scene {
    pub(crate) nodes: Vec<NodeMark>,
    pub(crate) edges: Vec<EdgeMark>,
    pub(crate) scale: Scale,
}

/// The counts that get the darkest node and the thickest edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Scale {
    pub(crate) node: u64,
    pub(crate) edge: u64,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct NodeMark {
    pub(crate) id: NodeId,
    pub(crate) face: Arc<Face>,
    pub(crate) rect: Rect,
    pub(crate) frequency: Frequency,
    /// Empty where a node shows none.
    pub(crate) figure: String,
    /// Its place on the colour ramp, from 0 to 1.
    pub(crate) level: f32,
    pub(crate) opacity: f32,
}

/// What a node looks like in every view.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Face {
    pub(crate) kind: NodeKind,
    pub(crate) name: String,
    pub(crate) lines: Vec<String>,
    pub(crate) size: kurbo::Size,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum NodeKind {
    Start,
    End,
    Activity,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct EdgeMark {
    pub(crate) ends: (NodeId, NodeId),
    pub(crate) route: Route,
    pub(crate) frequency: Frequency,
    pub(crate) figure: String,
    /// Its width and darkness, from 0 to 1.
    pub(crate) level: f32,
    pub(crate) opacity: f32,
}

impl Scene {
    /// The box around all nodes, curves and labels.
    pub(crate) fn bounds(&self) -> Rect {
        let edges = self.edges.iter().flat_map(|edge| [edge.route.curve.bounds(), edge.route.label]);
        self.nodes.iter().map(|node| node.rect).chain(edges).reduce(|a, b| a.union(b)).unwrap_or_default()
    }

    pub(crate) fn node_index(&self, id: NodeId) -> Option<usize> {
        self.nodes.binary_search_by_key(&id, |node| node.id).ok()
    }
}

/// The width of an edge at a level, in points.
pub(crate) fn thickness(level: f32) -> f64 {
    1.0 + 4.0 * f64::from(level)
}

/// A square root keeps rare things apart from the very rare, and still lets the main flow dominate.
fn level(count: u64, most: u64) -> f32 {
    (count as f32 / most.max(1) as f32).sqrt().min(1.0)
}
