//! Phase 1, the global ranking, gives every node of a log a rank. It runs once for a log.
//!
//! It is the cycle removal and the layer assignment of Sugiyama's method, done on the whole log.
//!
//! - **Precondition:** every variant runs from the start to the end, and has no self-loop.
//! - **Postcondition:** no edge is horizontal, and no rank is empty. The start is alone on the
//!   first rank and the end alone on the last, and the main path runs downward. In a log,
//!   that holds only for a main path that enough cases follow.

mod back_edge_reduction;
mod discovery;
mod edge_shortening;
#[cfg(test)]
mod tests;
mod type_terminals;
mod typical_views;
mod view_fitting;

pub(super) use self::discovery::NodeSequence;
pub(super) use self::edge_shortening::Rank;
pub(super) use self::type_terminals::with_type_terminals;
use self::typical_views::typical_views;
use super::shared::{PerNode, WeightedEdge, WeightedVariants, node_ids};
use crate::graph::NodeId;

#[derive(Debug)]
pub(super) struct GlobalRanking {
    pub(super) ranks: PerNode<Rank>,
    /// Each node has an index in one total order from top to bottom, which also orders each rank.
    pub(super) vertical_indices: PerNode<usize>,
    /// The sequences are in the order of their discovery.
    pub(super) sequences: Vec<NodeSequence>,
}

/// Ranks the nodes of `variants`. The `extra_edges` belong to no variant, and affect only the
/// ranks.
pub(super) fn rank_nodes(
    variants: &WeightedVariants,
    extra_edges: &[WeightedEdge],
) -> GlobalRanking {
    let edges = [&variants.edges, extra_edges].concat();
    let main_path = variants.main_path();

    let discovered = discovery::discover_ranks(variants);
    let activities = back_edge_reduction::order_activities(&discovered.ranks, &edges, &main_path);
    let ranks = edge_shortening::shortest_ranks(&activities, &edges, &main_path);
    GlobalRanking {
        vertical_indices: vertical_indices(&ranks, variants),
        ranks,
        sequences: discovered.sequences,
    }
}

/// Ranks the nodes of a log, and fits their order to its typical views.
pub(super) fn rank_for_views(variants: &WeightedVariants) -> GlobalRanking {
    let views = typical_views(variants);
    let first = rank_nodes(variants, &[]);
    let fitted =
        view_fitting::fit_order(&views, &first.vertical_indices, &variants.dominant_path());
    // The activities that are too rare for any typical view find their places among the others.
    let first_indices = first
        .vertical_indices
        .iter()
        .map(|&index| index as i64)
        .collect();
    let activities =
        back_edge_reduction::order_activities(&first_indices, &variants.edges, &fitted);
    let ranks = edge_shortening::shortest_ranks(&activities, &variants.edges, &fitted);
    GlobalRanking {
        vertical_indices: vertical_indices(&ranks, variants),
        ranks,
        sequences: first.sequences,
    }
}

/// Orders all nodes by rank, and the nodes of one rank by how early they occur in their cases. That
/// is the likely direction of an edge that dropping an activity creates between them.
fn vertical_indices(ranks: &PerNode<Rank>, variants: &WeightedVariants) -> PerNode<usize> {
    let progress = mean_progress(variants);
    let mut nodes: Vec<NodeId> = node_ids(variants.node_count).collect();
    nodes.sort_by(|&a, &b| {
        let by_rank = ranks[a].cmp(&ranks[b]);
        by_rank.then(progress[a].total_cmp(&progress[b]))
    });
    let mut indices = PerNode::filled(0, nodes.len());
    for (index, node) in nodes.into_iter().enumerate() {
        indices[node] = index;
    }
    indices
}

/// Returns how far through its case each node occurs on average, from 0 to 1.
fn mean_progress(variants: &WeightedVariants) -> PerNode<f64> {
    let mut sums = PerNode::filled(0.0, variants.node_count);
    let mut counts = PerNode::filled(0.0_f64, variants.node_count);
    for variant in &variants.by_importance {
        let cases = variant.cases as f64;
        for (index, &node) in variant.path.iter().enumerate() {
            sums[node] += cases * index as f64 / variant.path.len() as f64;
            counts[node] += cases;
        }
    }
    node_ids(variants.node_count)
        .map(|node| sums[node] / counts[node].max(1.0))
        .collect()
}
