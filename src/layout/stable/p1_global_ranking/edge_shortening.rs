//! Network simplex turns an order of the activities into the ranks that make the edges shortest.
//!
//! This is not in the paper. It is the rank assignment of Gansner et al. (1993).

use crate::graph::{EdgeId, NodeId};
use crate::layout::simplex::{self, SimplexArc};
use crate::layout::stable::shared::{PerNode, WeightedEdge};

/// The simplex may visit this many arcs.
const SIMPLEX_BUDGET: usize = 20_000_000;

/// A layer of the whole log, counted from 0 at the top. The layers of a view are called rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank(usize);

impl Rank {
    pub(crate) fn index(self) -> usize {
        self.0
    }

    /// This must not be the first rank.
    pub(super) fn above(self) -> Self {
        Self(self.0 - 1)
    }

    pub(super) fn below(self) -> Self {
        Self(self.0 + 1)
    }
}

/// Returns the ranks with the least weighted edge length that keep the direction which every edge
/// has in `activities`. That slice holds all activities, from top to bottom.
pub(super) fn shortest_ranks(
    activities: &[NodeId],
    edges: &[WeightedEdge],
    main_path: &[NodeId],
) -> PerNode<Rank> {
    // The simplex starts with a layer for each node. The start is variable 0, and stays on layer 0.
    let mut layers = PerNode::filled(0, activities.len() + NodeId::TERMINALS);
    for (layer, &node) in (1..).zip(activities.iter().chain(&[NodeId::END])) {
        layers[node] = layer;
    }

    let mut arcs = Vec::with_capacity(edges.len() + 2 * activities.len() + main_path.len());
    for &WeightedEdge { edge, weight } in edges {
        arcs.push(downward_arc(edge, weight, &layers));
    }
    // Arcs without weight pin the start and the end, and keep the main path in order.
    for &node in activities {
        arcs.push(downward_arc(EdgeId::new(NodeId::START, node), 0, &layers));
        arcs.push(downward_arc(EdgeId::new(node, NodeId::END), 0, &layers));
    }
    for edge in EdgeId::along(main_path) {
        arcs.push(downward_arc(edge, 0, &layers));
    }
    simplex::solve(&mut layers, &arcs, SIMPLEX_BUDGET);
    remove_empty_layers(&layers)
}

/// Returns the arc that keeps the lower end of `edge` at least one layer below its upper end.
fn downward_arc(edge: EdgeId, weight: u64, layers: &PerNode<i64>) -> SimplexArc {
    let EdgeId { from, to, .. } = edge;
    if layers[from] < layers[to] {
        SimplexArc::at_least(from.index(), to.index(), 1, weight as i64)
    } else {
        SimplexArc::at_least(to.index(), from.index(), 1, weight as i64)
    }
}

fn remove_empty_layers(layers: &PerNode<i64>) -> PerNode<Rank> {
    let mut used_layers = layers.to_vec();
    used_layers.sort_unstable();
    used_layers.dedup();
    layers
        .iter()
        .map(|layer| Rank(used_layers.partition_point(|used| used < layer)))
        .collect()
}
