//! A model has no variants, so it gives the global phases paths that stand in for them.

use super::variants::{WeightedEdge, WeightedVariants};
use crate::graph::{EdgeId, NodeId, WeightedPath};

/// What the global phases need to know of a model, or of several graphs that were merged.
#[derive(Clone, Debug, Default)]
pub(crate) struct GraphStructure {
    /// Neither the start nor the end of these paths has to be drawn.
    pub(crate) paths: Vec<WeightedPath>,
    /// These edges run between pools. They affect the ranks, but not the order.
    pub(crate) cross_edges: Vec<EdgeId>,
    /// This holds the pool of each node id, and is empty if there is only one pool. All nodes
    /// of a pool are left of those of the next one.
    pub(crate) pools: Vec<usize>,
}

impl GraphStructure {
    /// Returns the paths as variants. Of the edges from the start and to the end, only those of the
    /// main path are kept: a model does not draw them, and its other sources and sinks are better
    /// placed beside the nodes that they belong to.
    pub(in crate::layout::stable) fn variants(&self, node_count: usize) -> WeightedVariants {
        let mut variants = WeightedVariants::new(self.paths.iter().cloned(), node_count);
        let main_path = variants.main_path();
        let first_edge = EdgeId::new(NodeId::START, main_path[1]);
        let last_edge = EdgeId::new(main_path[main_path.len() - 2], NodeId::END);
        variants.edges.retain(|&WeightedEdge { edge, .. }| {
            let is_inner = edge.from != NodeId::START && edge.to != NodeId::END;
            is_inner || edge == first_edge || edge == last_edge
        });
        variants
    }

    pub(in crate::layout::stable) fn weighted_cross_edges(&self) -> Vec<WeightedEdge> {
        self.cross_edges
            .iter()
            .map(|&edge| WeightedEdge { edge, weight: 1 })
            .collect()
    }
}
