//! The whole log as the global phases see it: variants by importance, and edges by weight.

use std::cmp::Reverse;

use foldhash::HashMap;

use crate::graph::NodeId;

pub(super) const START: usize = NodeId::START.0 as usize;
pub(super) const END: usize = NodeId::END.0 as usize;

/// Nodes are the indices of their ids. Immediate repeats are merged, so there are no self-loops.
pub(super) struct Behaviour {
    pub(super) node_count: usize,
    /// From the start to the end, with their cases; the most important first.
    pub(super) variants: Vec<(Vec<usize>, u64)>,
    /// The heaviest first.
    pub(super) edges: Vec<((usize, usize), u64)>,
}

impl Behaviour {
    pub(super) fn new(paths: impl Iterator<Item = (Vec<NodeId>, u64)>, node_count: usize) -> Self {
        let mut merged: HashMap<Vec<usize>, u64> = HashMap::default();
        for (path, cases) in paths {
            let mut path: Vec<usize> = path.into_iter().map(NodeId::index).collect();
            path.dedup();
            *merged.entry(path).or_default() += cases;
        }
        let variants: Vec<(Vec<usize>, u64)> = merged.into_iter().collect();

        // Each edge's weight, and the last variant whose importance counted it.
        let mut weights: HashMap<(usize, usize), (u64, Option<usize>)> = HashMap::default();
        for (path, cases) in &variants {
            for ends in path.windows(2) {
                weights.entry((ends[0], ends[1])).or_default().0 += cases;
            }
        }
        let mut ranked: Vec<(f64, (Vec<usize>, u64))> = Vec::with_capacity(variants.len());
        for (index, (path, cases)) in variants.into_iter().enumerate() {
            // An edge counts once, or one case that circles a thousand times would be the backbone.
            let mut squares = 0.0;
            for ends in path.windows(2) {
                let (weight, counted_for) = weights.entry((ends[0], ends[1])).or_default();
                if counted_for.replace(index) != Some(index) {
                    squares += (*weight as f64).powi(2);
                }
            }
            ranked.push((squares * (cases as f64).powi(2), (path, cases)));
        }
        ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then_with(|| a.1.cmp(&b.1)));

        let mut edges: Vec<_> = weights
            .into_iter()
            .map(|(ends, (weight, _))| (ends, weight))
            .collect();
        edges.sort_unstable_by_key(|&(ends, weight)| (Reverse(weight), ends));
        Self {
            node_count,
            variants: ranked.into_iter().map(|(_, variant)| variant).collect(),
            edges,
        }
    }

    /// Forgets the edges from the start and to the end, other than the main path's. A model does not
    /// draw them, and its other sources and sinks are better off beside what they belong to.
    pub(super) fn free_sources_and_sinks(&mut self) {
        let main = self.main_path();
        let kept = [(START, main[1]), (main[main.len() - 2], END)];
        self.edges
            .retain(|(ends, _)| (ends.0 != START && ends.1 != END) || kept.contains(ends));
    }

    /// The most important variant's nodes, from the start to the end, each where it first occurs.
    pub(super) fn main_path(&self) -> Vec<usize> {
        let mut is_seen = vec![false; self.node_count];
        let path = self
            .variants
            .first()
            .map_or(&[START, END][..], |(path, _)| path);
        path.iter()
            .copied()
            .filter(|&node| !std::mem::replace(&mut is_seen[node], true))
            .collect()
    }
}
