//! The directly-follows graph of a part of a log, as rows of bits.

use fixedbitset::FixedBitSet;
use foldhash::HashMap;

use super::SubLog;

/// Over the activities of one sub-log, numbered from 0.
#[derive(Clone)]
pub(super) struct Follows {
    pub(super) nodes: FixedBitSet,
    pub(super) after: Vec<FixedBitSet>,
    pub(super) before: Vec<FixedBitSet>,
    pub(super) starts: FixedBitSet,
    pub(super) ends: FixedBitSet,
}

/// An edge, with `None` for the start or the end.
pub(super) type Edge = (Option<u32>, Option<u32>);

pub(super) fn edges_of(steps: impl Iterator<Item = u32> + Clone) -> impl Iterator<Item = Edge> {
    [None]
        .into_iter()
        .chain(steps.clone().map(Some))
        .zip(steps.map(Some).chain([None]))
}

pub(super) fn count_edges(log: &SubLog) -> Vec<(Edge, u64)> {
    let mut counts: HashMap<Edge, u64> = HashMap::default();
    for (trace, cases) in &log.traces {
        edges_of(trace.iter().copied()).for_each(|edge| *counts.entry(edge).or_default() += cases);
    }
    counts.into_iter().collect()
}

impl Follows {
    /// An edge is left out if it is rarer than `noise` times the most frequent one from its source.
    pub(super) fn new(size: usize, counts: &[(Edge, u64)], noise: f64) -> Self {
        let none = FixedBitSet::with_capacity(size);
        let mut graph = Self {
            after: vec![none.clone(); size],
            before: vec![none.clone(); size],
            starts: none.clone(),
            ends: none.clone(),
            nodes: none,
        };
        graph.nodes.insert_range(..);
        let slot = |from: Option<u32>| from.map_or(size, |from| from as usize);
        let mut most = vec![0; size + 1];
        counts
            .iter()
            .for_each(|&((from, _), count)| most[slot(from)] = count.max(most[slot(from)]));
        counts
            .iter()
            .filter(|&&((from, _), count)| count as f64 >= noise * most[slot(from)] as f64)
            .for_each(|&(edge, _)| graph.add(edge));
        graph
    }

    /// `bridges` are the edges that appear where the activity was.
    pub(super) fn without(&self, activity: usize, bridges: &[Edge]) -> Self {
        let mut graph = self.clone();
        let sets = [&mut graph.nodes, &mut graph.starts, &mut graph.ends].into_iter();
        sets.chain(&mut graph.after)
            .chain(&mut graph.before)
            .for_each(|set| set.remove(activity));
        bridges.iter().for_each(|&edge| graph.add(edge));
        graph
    }

    fn add(&mut self, edge: Edge) {
        match edge {
            (Some(from), Some(to)) => {
                self.after[from as usize].insert(to as usize);
                self.before[to as usize].insert(from as usize);
            }
            (None, Some(first)) => self.starts.insert(first as usize),
            (Some(last), None) => self.ends.insert(last as usize),
            (None, None) => {}
        }
    }
}
