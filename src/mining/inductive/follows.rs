//! The directly-follows graph of a sublog, as an adjacency matrix of bits.

use fixedbitset::{Block, FixedBitSet};
use foldhash::HashMap;

use super::sublog::SubLog;

/// A graph over the activities of one sublog. The cuts combine its rows with set operations.
#[derive(Clone)]
pub(super) struct FollowsGraph {
    pub(super) nodes: FixedBitSet,
    pub(super) successors: Vec<FixedBitSet>,
    pub(super) predecessors: Vec<FixedBitSet>,
    /// The activities that begin a trace.
    pub(super) starts: FixedBitSet,
    /// The activities that end a trace.
    pub(super) ends: FixedBitSet,
}

/// `None` stands for the start of a trace in `from`, and for its end in `to`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct FollowsEdge {
    pub(super) from: Option<u32>,
    pub(super) to: Option<u32>,
}

pub(super) struct CountedFollowsEdge {
    edge: FollowsEdge,
    count: u64,
}

/// Returns how often each edge occurs, in no particular order.
pub(super) fn count_edges(log: &SubLog) -> Vec<CountedFollowsEdge> {
    let mut counts: HashMap<FollowsEdge, u64> = HashMap::default();
    for trace in &log.traces {
        let mut from = None;
        for &activity in &trace.activities {
            let to = Some(activity);
            *counts.entry(FollowsEdge { from, to }).or_default() += trace.cases;
            from = to;
        }
        *counts.entry(FollowsEdge { from, to: None }).or_default() += trace.cases;
    }
    counts
        .into_iter()
        .map(|(edge, count)| CountedFollowsEdge { edge, count })
        .collect()
}

impl FollowsGraph {
    /// Builds the graph. An edge is left out if it is rarer than `noise` times the most frequent
    /// edge from its source.
    pub(super) fn new(activity_count: usize, edges: &[CountedFollowsEdge], noise: f64) -> Self {
        let empty = FixedBitSet::with_capacity(activity_count);
        let mut graph = Self {
            successors: vec![empty.clone(); activity_count],
            predecessors: vec![empty.clone(); activity_count],
            starts: empty.clone(),
            ends: empty.clone(),
            nodes: empty,
        };
        graph.nodes.insert_range(..);

        // The start of a trace counts as one more source, after the activities.
        let source = |edge: FollowsEdge| edge.from.map_or(activity_count, |from| from as usize);
        let mut max_counts = vec![0; activity_count + 1];
        for &CountedFollowsEdge { edge, count } in edges {
            max_counts[source(edge)] = count.max(max_counts[source(edge)]);
        }
        for &CountedFollowsEdge { edge, count } in edges {
            if count as f64 >= noise * max_counts[source(edge)] as f64 {
                graph.add_edge(edge);
            }
        }
        graph
    }

    /// Becomes the `whole` graph without an activity. `bypasses` are the edges that appear where it
    /// was.
    pub(super) fn copy_without(
        &mut self,
        whole: &Self,
        activity: usize,
        bypasses: impl IntoIterator<Item = FollowsEdge>,
    ) {
        let sets = [&mut self.nodes, &mut self.starts, &mut self.ends].into_iter();
        let whole_sets = [&whole.nodes, &whole.starts, &whole.ends].into_iter();
        let sets = sets
            .chain(&mut self.successors)
            .chain(&mut self.predecessors);
        let whole_sets = whole_sets
            .chain(&whole.successors)
            .chain(&whole.predecessors);
        for (set, whole_set) in sets.zip(whole_sets) {
            set.as_mut_slice().copy_from_slice(whole_set.as_slice());
            set.remove(activity);
        }
        for edge in bypasses {
            self.add_edge(edge);
        }
    }

    /// Returns one word of the set of activities that an edge in either direction joins to this one.
    pub(super) fn neighbours(&self, activity: usize, word: usize) -> Block {
        self.successors[activity].as_slice()[word] | self.predecessors[activity].as_slice()[word]
    }

    fn add_edge(&mut self, edge: FollowsEdge) {
        match (edge.from, edge.to) {
            (Some(from), Some(to)) => {
                self.successors[from as usize].insert(to as usize);
                self.predecessors[to as usize].insert(from as usize);
            }
            (None, Some(first)) => self.starts.insert(first as usize),
            (Some(last), None) => self.ends.insert(last as usize),
            (None, None) => {}
        }
    }
}
