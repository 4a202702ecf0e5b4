//! The global ranking: a rank for every node of the log, such that no edge is horizontal.

mod discovery;
mod refinement;

pub(super) use discovery::Sequence;

use super::behaviour::Behaviour;

#[derive(Debug)]
pub(super) struct GlobalRanking {
    /// By node. The start is alone on rank 0, and the end alone on the last.
    pub(super) ranks: Vec<usize>,
    /// By node, its place in one total order from top to bottom, which also orders each rank.
    pub(super) heights: Vec<usize>,
}

/// Also returns the node sequences, in the order of their discovery.
pub(super) fn rank(behaviour: &Behaviour) -> (GlobalRanking, Vec<Sequence>) {
    let (discovered, sequences) = discovery::discover(behaviour);
    let ranks = refinement::refine(behaviour, &discovered);
    let progress = mean_progress(behaviour);
    let mut nodes: Vec<usize> = (0..behaviour.node_count).collect();
    nodes.sort_by(|&a, &b| {
        ranks[a]
            .cmp(&ranks[b])
            .then(progress[a].total_cmp(&progress[b]))
    });
    let mut heights = vec![0; nodes.len()];
    for (height, node) in nodes.into_iter().enumerate() {
        heights[node] = height;
    }
    (GlobalRanking { ranks, heights }, sequences)
}

/// How far through its case each node occurs on average. Within a rank that is the likely
/// direction of an edge that dropping an activity creates.
fn mean_progress(behaviour: &Behaviour) -> Vec<f64> {
    let mut sums = vec![(0.0, 0.0); behaviour.node_count];
    for (path, cases) in &behaviour.variants {
        for (index, &node) in path.iter().enumerate() {
            sums[node].0 += *cases as f64 * index as f64 / path.len() as f64;
            sums[node].1 += *cases as f64;
        }
    }
    sums.into_iter()
        .map(|(sum, count): (f64, f64)| sum / count.max(1.0))
        .collect()
}
