//! The global phases see a log as its variants by importance, and its edges by weight.

use std::cmp::Reverse;

use foldhash::HashMap;

use super::indices::PerNode;
use crate::graph::{EdgeId, NodeId, TypePaths, WeightedPath};

/// The main variant is the backbone of a log only if at least this share of the cases follow it.
const MIN_DOMINANT_SHARE: f64 = 0.1;

#[derive(Clone, Copy, Debug)]
pub(crate) struct WeightedEdge {
    pub(crate) edge: EdgeId,
    /// The weight says how often the cases of the log take the edge.
    pub(crate) weight: u64,
}

#[derive(Debug)]
pub(crate) struct WeightedVariant {
    /// The path runs from the start to the end.
    pub(crate) path: Vec<NodeId>,
    pub(crate) cases: u64,
    /// The importance is the sum of the squared weights of the edges, times the cases squared.
    importance: f64,
}

/// The variants and edges of a whole log. Immediate repeats are merged, so there are no self-loops.
pub(crate) struct WeightedVariants {
    pub(crate) node_count: usize,
    /// The most important variant comes first.
    pub(crate) by_importance: Vec<WeightedVariant>,
    /// The heaviest edge comes first.
    pub(crate) edges: Vec<WeightedEdge>,
}

/// What is known of one edge while the variants are weighed.
#[derive(Default)]
struct EdgeWeightTally {
    weight: u64,
    /// This is the index of the last variant whose importance has counted the edge.
    last_counted_by: Option<usize>,
}

impl WeightedVariants {
    pub(crate) fn new(paths: impl Iterator<Item = WeightedPath>, node_count: usize) -> Self {
        let mut variants = merge_repeats(paths);
        let mut tallies: HashMap<EdgeId, EdgeWeightTally> = HashMap::default();
        for variant in &variants {
            for edge in EdgeId::along(&variant.path) {
                tallies.entry(edge).or_default().weight += variant.cases;
            }
        }

        for (index, variant) in variants.iter_mut().enumerate() {
            // An edge counts once, or else one case that loops a thousand times would be the
            // backbone.
            let mut squared_weights = 0.0;
            for edge in EdgeId::along(&variant.path) {
                let tally = tallies.entry(edge).or_default();
                if tally.last_counted_by != Some(index) {
                    tally.last_counted_by = Some(index);
                    squared_weights += (tally.weight as f64).powi(2);
                }
            }
            variant.importance = squared_weights * (variant.cases as f64).powi(2);
        }
        variants.sort_unstable_by(|a, b| {
            let by_importance = b.importance.total_cmp(&a.importance);
            by_importance.then_with(|| a.path.cmp(&b.path))
        });

        let mut edges: Vec<WeightedEdge> = tallies
            .into_iter()
            .map(|(edge, tally)| WeightedEdge {
                edge,
                weight: tally.weight,
            })
            .collect();
        edges.sort_unstable_by_key(|weighted| (Reverse(weighted.weight), weighted.edge));
        Self {
            node_count,
            by_importance: variants,
            edges,
        }
    }

    /// Returns the paths of all types together, each from its own start to its own end.
    pub(crate) fn of_object_types(types: &[TypePaths], node_count: usize) -> Self {
        let mut paths = Vec::new();
        for TypePaths {
            terminals,
            paths: own_paths,
            ..
        } in types
        {
            paths.extend(own_paths.iter().map(|path| {
                WeightedPath {
                    nodes: path
                        .nodes
                        .iter()
                        .map(|&node| terminals.combined_node(node))
                        .collect(),
                    weight: path.weight,
                }
            }));
        }
        Self::new(paths.into_iter(), node_count)
    }

    /// Returns the main path if enough cases follow it to make it the backbone, and otherwise only
    /// the start and the end.
    pub(crate) fn dominant_path(&self) -> Vec<NodeId> {
        let all_cases: u64 = self.by_importance.iter().map(|variant| variant.cases).sum();
        let main_cases = self
            .by_importance
            .first()
            .map_or(0, |variant| variant.cases);
        if main_cases as f64 >= MIN_DOMINANT_SHARE * all_cases as f64 {
            self.main_path()
        } else {
            vec![NodeId::START, NodeId::END]
        }
    }

    /// Returns the nodes of the most important variant, each one where it first occurs.
    pub(crate) fn main_path(&self) -> Vec<NodeId> {
        let Some(variant) = self.by_importance.first() else {
            return vec![NodeId::START, NodeId::END];
        };
        let mut is_seen = PerNode::filled(false, self.node_count);
        let mut main_path = Vec::new();
        for &node in &variant.path {
            if !is_seen[node] {
                is_seen[node] = true;
                main_path.push(node);
            }
        }
        main_path
    }
}

/// Removes immediate repeats, and merges the paths that are then equal. The result is in no
/// particular order, and has no importance yet.
fn merge_repeats(paths: impl Iterator<Item = WeightedPath>) -> Vec<WeightedVariant> {
    let mut cases_by_path: HashMap<Vec<NodeId>, u64> = HashMap::default();
    for WeightedPath { mut nodes, weight } in paths {
        nodes.dedup();
        *cases_by_path.entry(nodes).or_default() += weight;
    }
    cases_by_path
        .into_iter()
        .map(|(path, cases)| WeightedVariant {
            path,
            cases,
            importance: 0.0,
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use crate::layout::stable::testing::{path_of_word, variants_with_cases};

    #[test]
    fn importance_counts_an_edge_once_however_often_a_case_loops() {
        let looping = "ab".repeat(500);
        let variants = variants_with_cases(&[&looping, "ab"], &[1, 3]);
        let most_important = &variants.by_importance[0];
        assert_eq!(most_important.path, path_of_word("ab"));
        assert_eq!(most_important.cases, 3);
    }
}
