//! Keeps track of the edges of the graph that the folded layout has not drawn yet.

use std::collections::BTreeMap;

use kurbo::{Point, Size};

use super::fragment::Fragment;
use crate::layout::SizedGraph;

/// The shortest gap between two blocks on a spine.
pub(super) const MIN_SPINE_GAP: f64 = 30.0;
/// A gap on a spine is this much longer than its label, for the arrowhead and some visible line.
const LABEL_PADDING: f64 = 22.0;
/// A label on a spine stands this far before the middle of its gap, away from the arrowhead.
pub(super) const LABEL_SHIFT: f64 = 4.0;

/// Identifies an edge by the indices of its nodes in the graph.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct EdgeNodes {
    pub(super) from: usize,
    pub(super) to: usize,
}

impl EdgeNodes {
    pub(super) fn new(from: usize, to: usize) -> Self {
        Self { from, to }
    }
}

/// An edge leaves this collection when it is drawn, so no edge is drawn twice. Those that are left
/// for the outermost line become its spine or its connectors.
pub(super) struct UnroutedEdges<'a> {
    pub(super) graph: &'a SizedGraph,
    index_of: BTreeMap<EdgeNodes, usize>,
}

impl<'a> UnroutedEdges<'a> {
    pub(super) fn new(graph: &'a SizedGraph) -> Self {
        let index_of = graph
            .edges
            .iter()
            .enumerate()
            .map(|(index, edge)| (EdgeNodes::new(edge.from, edge.to), index))
            .collect();
        Self { graph, index_of }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = EdgeNodes> {
        self.index_of.keys().copied()
    }

    pub(super) fn contains(&self, edge: EdgeNodes) -> bool {
        self.index_of.contains_key(&edge)
    }

    /// Returns the size of the edge's label, which is zero if the edge is absent or already drawn.
    pub(super) fn label_size(&self, edge: EdgeNodes) -> Size {
        self.index_of
            .get(&edge)
            .map_or(Size::ZERO, |&index| self.graph.edges[index].label)
    }

    /// Returns the length that the edge and its label need along a spine.
    pub(super) fn spine_gap(&self, edge: EdgeNodes) -> f64 {
        MIN_SPINE_GAP.max(self.label_size(edge).width + LABEL_PADDING)
    }

    /// Adds the edge to `fragment`, unless it is absent or already drawn.
    pub(super) fn draw(
        &mut self,
        fragment: &mut Fragment,
        edge: EdgeNodes,
        corners: Vec<Point>,
        label_center: Point,
    ) {
        if let Some(index) = self.index_of.remove(&edge) {
            fragment.add_edge(index, corners, label_center, self.graph.edges[index].label);
        }
    }
}
