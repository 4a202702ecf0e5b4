//! Finds the four cuts of a directly-follows graph: choice, sequence, parallel and loop.
//!
//! Sets of activities are bit sets. For a subset of `all`, `subset ^ all` is its complement.

use fixedbitset::{Block, FixedBitSet};

use super::follows::FollowsGraph;
use crate::graph::TreeKind;

/// A partition of the activities among the children of an operator.
pub(super) struct Cut {
    pub(super) operator: TreeKind,
    /// There are at least two parts. The first part of a loop is its body.
    pub(super) parts: Vec<FixedBitSet>,
}

pub(super) fn find_cut(graph: &FollowsGraph) -> Option<Cut> {
    Cut::new(TreeKind::Choice, choice_parts(graph))
        .or_else(|| Cut::new(TreeKind::Sequence, sequence_parts(graph)))
        .or_else(|| Cut::new(TreeKind::Parallel, parallel_parts(graph)))
        .or_else(|| Cut::new(TreeKind::Loop, loop_parts(graph)))
}

impl Cut {
    fn new(operator: TreeKind, parts: Vec<FixedBitSet>) -> Option<Self> {
        (parts.len() > 1).then_some(Self { operator, parts })
    }
}

/// Two activities share a part if an edge joins them.
fn choice_parts(graph: &FollowsGraph) -> Vec<FixedBitSet> {
    connected_components(&graph.nodes, |node, word| graph.neighbours(node, word))
}

/// Two activities share a part if each can reach the other, or if neither can. The parts are
/// ordered by the number of activities that come strictly before them.
fn sequence_parts(graph: &FollowsGraph) -> Vec<FixedBitSet> {
    let size = graph.successors.len();
    // The members of a strongly connected component share an entry of these three.
    let mut same_parts = Vec::new();
    let mut later_sets: Vec<FixedBitSet> = Vec::new();
    let mut earlier_sets: Vec<FixedBitSet> = Vec::new();
    let mut components = vec![0; size];
    let mut earlier_counts = vec![0; size];
    let mut unvisited = graph.nodes.clone();
    while let Some(node) = unvisited.minimum() {
        let component_of = |other: usize| (!unvisited[other]).then(|| components[other]);
        let later = reachable(node, &graph.nodes, rows_of(&graph.successors), |other| {
            component_of(other).map(|component| &later_sets[component])
        });
        let earlier = reachable(node, &graph.nodes, rows_of(&graph.predecessors), |other| {
            component_of(other).map(|component| &earlier_sets[component])
        });
        let earlier_count = earlier.difference_count(&later);
        // One pair of searches serves all members of the node's strongly connected component.
        for member in later.intersection(&earlier) {
            unvisited.remove(member);
            components[member] = same_parts.len();
            earlier_counts[member] = earlier_count;
        }
        let ordered = &later ^ &earlier;
        same_parts.push(&ordered ^ &graph.nodes);
        later_sets.push(later);
        earlier_sets.push(earlier);
    }
    let same_part = |node: usize, word: usize| same_parts[components[node]].as_slice()[word];
    let mut parts = connected_components(&graph.nodes, same_part);
    parts.sort_by_cached_key(|part| part.ones().map(|node| earlier_counts[node]).min());
    parts
}

/// Two activities share a part unless each can directly follow the other. Every part needs a start
/// activity and an end activity, so components that lack one are merged.
fn parallel_parts(graph: &FollowsGraph) -> Vec<FixedBitSet> {
    let not_concurrent_with = |node: usize, word: usize| {
        !(graph.successors[node].as_slice()[word] & graph.predecessors[node].as_slice()[word])
    };
    let mut parts = Vec::new();
    let mut with_start_only = Vec::new();
    let mut with_end_only = Vec::new();
    let mut with_neither = Vec::new();
    for component in connected_components(&graph.nodes, not_concurrent_with) {
        let has_start = !component.is_disjoint(&graph.starts);
        let has_end = !component.is_disjoint(&graph.ends);
        match (has_start, has_end) {
            (true, true) => parts.push(component),
            (true, false) => with_start_only.push(component),
            (false, true) => with_end_only.push(component),
            (false, false) => with_neither.push(component),
        }
    }
    while let Some(with_start) = with_start_only.last()
        && let Some(with_end) = with_end_only.last()
    {
        parts.push(with_start | with_end);
        with_start_only.pop();
        with_end_only.pop();
    }
    if let Some(first) = parts.first_mut() {
        for leftover in [with_start_only, with_end_only, with_neither]
            .iter()
            .flatten()
        {
            first.union_with(leftover);
        }
    }
    parts
}

/// The body holds the start and end activities. A redo part is entered from every end activity and
/// from nowhere else, and it leads to every start activity and to nowhere else.
fn loop_parts(graph: &FollowsGraph) -> Vec<FixedBitSet> {
    if graph.starts.is_clear() || graph.ends.is_clear() {
        return Vec::new();
    }
    let starts_and_ends = &graph.starts | &graph.ends;
    let touches_none_or_exactly = |neighbours: &FixedBitSet, wanted: &FixedBitSet| {
        neighbours.is_disjoint(&starts_and_ends) || (neighbours & &starts_and_ends) == *wanted
    };
    let fits_redo_part = |node: usize| {
        touches_none_or_exactly(&graph.predecessors[node], &graph.ends)
            && touches_none_or_exactly(&graph.successors[node], &graph.starts)
    };
    let mut body = starts_and_ends.clone();
    let mut parts = Vec::new();
    let inner = &graph.nodes ^ &starts_and_ends;
    for component in connected_components(&inner, |node, word| graph.neighbours(node, word)) {
        if component.ones().all(fits_redo_part) {
            parts.push(component);
        } else {
            body.union_with(&component);
        }
    }
    parts.insert(0, body);
    parts
}

/// Returns the components of `nodes`, ordered by their lowest node.
fn connected_components(
    nodes: &FixedBitSet,
    neighbours: impl Fn(usize, usize) -> Block,
) -> Vec<FixedBitSet> {
    let mut components = Vec::new();
    let mut unvisited = nodes.clone();
    while let Some(first) = unvisited.minimum() {
        let component = reachable(first, &unvisited, &neighbours, |_| None);
        unvisited.difference_with(&component);
        components.push(component);
    }
    components
}

/// Returns the nodes that `first` can reach without leaving `nodes`, including itself.
///
/// `neighbours` takes a node and the index of a word, and returns that word of a bit set.
/// `known` returns all that a node can reach, if an earlier search has found that.
fn reachable<'a>(
    first: usize,
    nodes: &FixedBitSet,
    neighbours: impl Fn(usize, usize) -> Block,
    known: impl Fn(usize) -> Option<&'a FixedBitSet>,
) -> FixedBitSet {
    let mut unreached = nodes.clone();
    unreached.remove(first);
    let mut unreached_count = unreached.count_ones(..);
    let mut pending = vec![first];
    while let Some(node) = pending.pop()
        && unreached_count > 0
    {
        if let Some(reached) = known(node) {
            unreached.difference_with(reached);
            unreached_count = unreached.count_ones(..);
            continue;
        }
        for (word, unreached_bits) in unreached.as_mut_slice().iter_mut().enumerate() {
            let mut newly_reached = neighbours(node, word) & *unreached_bits;
            *unreached_bits ^= newly_reached;
            while newly_reached != 0 {
                pending.push(word * Block::BITS as usize + newly_reached.trailing_zeros() as usize);
                newly_reached &= newly_reached - 1;
                unreached_count -= 1;
            }
        }
    }
    &unreached ^ nodes
}

fn rows_of(matrix: &[FixedBitSet]) -> impl Fn(usize, usize) -> Block {
    |node, word| matrix[node].as_slice()[word]
}
