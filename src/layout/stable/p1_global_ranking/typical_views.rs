//! A few simplified graphs of a log stand in for the views that its users will ask for.
//!
//! Most edges of a real log are so rare that hardly any view draws them. The vertical order is
//! therefore fitted to these graphs, and not to the graph of all edges.

use std::cmp::Reverse;

use foldhash::HashMap;

use crate::graph::{EdgeId, NodeId};
use crate::layout::stable::shared::{
    PerNode, WeightedEdge, WeightedVariant, WeightedVariants, node_ids,
};

/// Counting stops after the variants that have this many events between them.
const MAX_EVENTS: usize = 200_000;

/// How much of a log a typical view shows.
struct DetailLevel {
    variants: usize,
    activities: usize,
    /// The view is drawn with each of these numbers of edges for a node.
    densities: &'static [f64],
}

const DETAIL_LEVELS: [DetailLevel; 5] = [
    DetailLevel {
        variants: 4,
        activities: 32,
        densities: &[2.0],
    },
    DetailLevel {
        variants: 12,
        activities: 32,
        densities: &[2.0],
    },
    DetailLevel {
        variants: 40,
        activities: 32,
        densities: &[1.75],
    },
    DetailLevel {
        variants: usize::MAX,
        activities: 12,
        densities: &[1.0, 2.0],
    },
    DetailLevel {
        variants: usize::MAX,
        activities: 32,
        densities: &[1.0, 1.75, 2.5],
    },
];

#[derive(Clone, Debug)]
pub(super) struct TypicalView {
    /// The heaviest edge comes first.
    pub(super) edges: Vec<WeightedEdge>,
}

pub(super) fn typical_views(variants: &WeightedVariants) -> Vec<TypicalView> {
    let mut by_cases = Vec::new();
    let mut events = 0;
    for variant in &variants.by_importance {
        by_cases.push(variant);
        events += variant.path.len();
        if events > MAX_EVENTS {
            break;
        }
    }
    by_cases.sort_by_key(|variant| Reverse(variant.cases));

    let mut views = Vec::new();
    for level in DETAIL_LEVELS {
        let variants_shown = &by_cases[..level.variants.min(by_cases.len())];
        let is_shown = frequent_nodes(variants_shown, variants.node_count, level.activities);
        let edges = count_edges(variants_shown, &is_shown);
        for &density in level.densities {
            views.push(TypicalView {
                edges: main_edges(&edges, variants.node_count, density),
            });
        }
    }
    views
}

/// Marks the start, the end, and up to `activity_count` of the most frequent activities.
fn frequent_nodes(
    variants: &[&WeightedVariant],
    node_count: usize,
    activity_count: usize,
) -> PerNode<bool> {
    let mut counts = PerNode::filled(0, node_count);
    for variant in variants {
        for &node in &variant.path {
            counts[node] += variant.cases;
        }
    }
    let mut nodes: Vec<NodeId> = node_ids(node_count).collect();
    nodes.sort_by_key(|&node| (node.activity().is_some(), Reverse(counts[node])));
    let mut is_shown = PerNode::filled(false, node_count);
    for node in nodes.into_iter().take(NodeId::TERMINALS + activity_count) {
        is_shown[node] = true;
    }
    is_shown
}

/// Returns the edges between the shown nodes without self-loops, the heaviest first.
fn count_edges(variants: &[&WeightedVariant], is_shown: &PerNode<bool>) -> Vec<WeightedEdge> {
    let mut weights: HashMap<EdgeId, u64> = HashMap::default();
    for variant in variants {
        let mut previous = NodeId::START;
        for &node in &variant.path {
            if is_shown[node] && node != previous {
                *weights.entry(EdgeId::new(previous, node)).or_default() += variant.cases;
                previous = node;
            }
        }
    }
    let mut edges: Vec<WeightedEdge> = weights
        .into_iter()
        .map(|(edge, weight)| WeightedEdge { edge, weight })
        .collect();
    edges.sort_unstable_by_key(|weighted| (Reverse(weighted.weight), weighted.edge));
    edges
}

/// Keeps the heaviest edge into and out of each node, and then the heaviest others up to `density`
/// edges for each node.
fn main_edges(edges: &[WeightedEdge], node_count: usize, density: f64) -> Vec<WeightedEdge> {
    let mut has_incoming = PerNode::filled(false, node_count);
    let mut has_outgoing = PerNode::filled(false, node_count);
    let mut kept = Vec::new();
    let mut others = Vec::new();
    for &weighted in edges {
        let EdgeId { from, to, .. } = weighted.edge;
        if has_outgoing[from] && has_incoming[to] {
            others.push(weighted);
        } else {
            kept.push(weighted);
        }
        has_outgoing[from] = true;
        has_incoming[to] = true;
    }
    let shown_nodes = has_outgoing.iter().filter(|&&has_edge| has_edge).count() + 1;
    let wanted = (density * shown_nodes as f64) as usize;
    others.truncate(wanted.saturating_sub(kept.len()));
    kept.extend(others);
    kept.sort_by_key(|weighted| Reverse(weighted.weight));
    kept
}
