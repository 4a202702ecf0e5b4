//! Where a node stands in its process: how far along it is, and which nodes are next to it.

use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use petgraph::{Direction, Incoming, Outgoing};

use crate::graph::{EdgeId, NodeId, WeightedPath};

/// In a log, nearly any activity follows any other in some case. A neighbour has at least this
/// share of an activity's events.
const MIN_NEIGHBOUR_SHARE: f64 = 0.2;
/// A node with more neighbours than this on one side learns nothing from further ones.
const MAX_NEIGHBOURS: usize = 12;

/// The order of a process's steps.
pub(crate) enum ProcessFlow {
    /// The flows of a model.
    Edges(Vec<EdgeId>),
    /// The variants of a log.
    Variants(Vec<WeightedPath>),
}

/// Neighbours are indices into the list of nodes that the contexts were made for.
#[derive(Clone, Debug, Default)]
pub(super) struct FlowContext {
    /// The position runs from 0 at the start of the process to 1 at its end.
    pub(super) position: f64,
    pub(super) predecessors: BTreeSet<usize>,
    pub(super) successors: BTreeSet<usize>,
}

type NodeIndices = BTreeMap<NodeId, usize>;

impl ProcessFlow {
    /// Returns the context of each of `nodes`. Other nodes, such as gateways, are passed through.
    pub(super) fn contexts(&self, nodes: &[NodeId]) -> Vec<FlowContext> {
        let indices: NodeIndices = nodes.iter().copied().zip(0..).collect();
        match self {
            Self::Edges(edges) => model_contexts(edges, nodes, &indices),
            Self::Variants(variants) => log_contexts(variants, &indices),
        }
    }
}

/// Returns the nodes right before and after a node, and those on branches beside it.
pub(super) fn surrounding_nodes(contexts: &[FlowContext], node: usize) -> BTreeSet<usize> {
    let mut nodes = BTreeSet::new();
    for &predecessor in &contexts[node].predecessors {
        nodes.insert(predecessor);
        nodes.extend(&contexts[predecessor].successors);
    }
    for &successor in &contexts[node].successors {
        nodes.insert(successor);
        nodes.extend(&contexts[successor].predecessors);
    }
    nodes.remove(&node);
    nodes
}

fn model_contexts(edges: &[EdgeId], nodes: &[NodeId], indices: &NodeIndices) -> Vec<FlowContext> {
    let mut graph = DiGraphMap::from_edges(edges.iter().map(|edge| (edge.from, edge.to)));
    for &node in nodes {
        graph.add_node(node);
    }
    let counts_before = reachable_counts(&graph, Incoming, indices);
    let counts_after = reachable_counts(&graph, Outgoing, indices);
    let context_of = |(index, &node): (usize, &NodeId)| {
        let before = counts_before[index] as f64;
        let after = counts_after[index] as f64;
        FlowContext {
            position: (before + 0.5) / (before + after + 1.0),
            predecessors: nearest_listed(&graph, node, Incoming, indices),
            successors: nearest_listed(&graph, node, Outgoing, indices),
        }
    };
    nodes.iter().enumerate().map(context_of).collect()
}

/// Counts for each listed node the other listed nodes that it reaches in this direction.
fn reachable_counts(
    graph: &DiGraphMap<NodeId, ()>,
    direction: Direction,
    indices: &NodeIndices,
) -> Vec<usize> {
    // A component must come after all that it reaches.
    let mut components = kosaraju_scc(graph);
    if direction == Incoming {
        components.reverse();
    }
    let mut reached_by_node: BTreeMap<NodeId, FixedBitSet> = BTreeMap::new();
    for component in components {
        let mut reached = FixedBitSet::with_capacity(indices.len());
        for node in &component {
            reached.extend(indices.get(node).copied());
            for next in graph.neighbors_directed(*node, direction) {
                if let Some(further) = reached_by_node.get(&next) {
                    reached.union_with(further);
                }
            }
        }
        for node in component {
            reached_by_node.insert(node, reached.clone());
        }
    }
    let mut counts = vec![0; indices.len()];
    for (node, &index) in indices {
        counts[index] = reached_by_node[node].count_ones(..) - 1;
    }
    counts
}

fn nearest_listed(
    graph: &DiGraphMap<NodeId, ()>,
    start: NodeId,
    direction: Direction,
    indices: &NodeIndices,
) -> BTreeSet<usize> {
    let mut found = BTreeSet::new();
    let mut seen = BTreeSet::from([start]);
    let mut pending = vec![start];
    while let Some(node) = pending.pop() {
        for next in graph.neighbors_directed(node, direction) {
            if found.len() == MAX_NEIGHBOURS || !seen.insert(next) {
                continue;
            }
            match indices.get(&next) {
                Some(&index) => {
                    found.insert(index);
                }
                None => pending.push(next),
            }
        }
    }
    found
}

/// An activity's position is the mean over its events of how far along their cases they are.
fn log_contexts(variants: &[WeightedPath], indices: &NodeIndices) -> Vec<FlowContext> {
    let mut contexts = vec![FlowContext::default(); indices.len()];
    let mut event_counts = vec![0.0; indices.len()];
    let mut edge_counts: BTreeMap<[usize; 2], f64> = BTreeMap::new();
    for variant in variants {
        let cases = variant.weight as f64;
        let listed = variant.nodes.iter().filter_map(|node| indices.get(node));
        let sequence: Vec<usize> = listed.copied().collect();
        for (step, &activity) in sequence.iter().enumerate() {
            event_counts[activity] += cases;
            contexts[activity].position += cases * (step as f64 + 0.5) / sequence.len() as f64;
        }
        for &edge in sequence.array_windows() {
            *edge_counts.entry(edge).or_default() += cases;
        }
    }
    for (context, events) in contexts.iter_mut().zip(&event_counts) {
        context.position /= events.max(1.0);
    }
    for ([from, to], count) in edge_counts {
        if from != to && count >= MIN_NEIGHBOUR_SHARE * event_counts[from] {
            contexts[from].successors.insert(to);
        }
        if from != to && count >= MIN_NEIGHBOUR_SHARE * event_counts[to] {
            contexts[to].predecessors.insert(from);
        }
    }
    contexts
}
