//! The four cuts of a directly-follows graph.

use fixedbitset::FixedBitSet;

use super::follows::Follows;
use crate::graph::TreeKind;

/// An operator, and the activities of each of its children. There are at least two.
pub(super) type Cut = (TreeKind, Vec<FixedBitSet>);

pub(super) fn find(graph: &Follows) -> Option<Cut> {
    let cuts = [
        TreeKind::Choice,
        TreeKind::Sequence,
        TreeKind::Parallel,
        TreeKind::Loop,
    ]
    .into_iter()
    .zip([choice, sequence, parallel, repetition]);
    cuts.map(|(kind, parts)| (kind, parts(graph)))
        .find(|(_, parts)| parts.len() > 1)
}

/// All of `among` that `first` leads to, itself included.
fn reach(
    first: usize,
    among: &FixedBitSet,
    neighbours: impl Fn(usize) -> FixedBitSet,
) -> FixedBitSet {
    let (mut left, mut pending) = (among.clone(), vec![first]);
    left.remove(first);
    while let Some(node) = pending.pop().filter(|_| !left.is_clear()) {
        let new = &neighbours(node) & &left;
        left.difference_with(&new);
        pending.extend(new.ones());
    }
    &left ^ among
}

fn components(among: &FixedBitSet, neighbours: impl Fn(usize) -> FixedBitSet) -> Vec<FixedBitSet> {
    let mut left = among.clone();
    std::iter::from_fn(|| {
        Some(reach(left.minimum()?, &left, &neighbours))
            .inspect(|found| left.difference_with(found))
    })
    .collect()
}

fn choice(graph: &Follows) -> Vec<FixedBitSet> {
    components(&graph.nodes, |node| {
        &graph.after[node] | &graph.before[node]
    })
}

/// Two activities stay together if each leads to the other, or neither.
fn sequence(graph: &Follows) -> Vec<FixedBitSet> {
    let closure =
        |rows: &[FixedBitSet], node: usize| reach(node, &graph.nodes, |node| rows[node].clone());
    // Those that lead to one another have the same past and future, so one search serves them all.
    let (mut left, mut pasts, mut alike) = (
        graph.nodes.clone(),
        vec![0; graph.after.len()],
        graph.after.clone(),
    );
    while let Some(node) = left.minimum() {
        let (later, earlier) = (closure(&graph.after, node), closure(&graph.before, node));
        let together = &(&later ^ &earlier) ^ &graph.nodes;
        for member in later.intersection(&earlier) {
            left.remove(member);
            alike[member].clone_from(&together);
            pasts[member] = earlier.difference_count(&later);
        }
    }
    let mut parts = components(&graph.nodes, |node| alike[node].clone());
    parts.sort_by_cached_key(|part| part.ones().map(|node| pasts[node]).min());
    parts
}

/// Two activities stay together unless each can directly follow the other. Every part has to start and end a trace.
fn parallel(graph: &Follows) -> Vec<FixedBitSet> {
    let mut parts: [Vec<FixedBitSet>; 4] = Default::default();
    for part in components(&graph.nodes, |node| {
        &(&graph.after[node] & &graph.before[node]) ^ &graph.nodes
    }) {
        parts[usize::from(part.is_disjoint(&graph.starts))
            + 2 * usize::from(part.is_disjoint(&graph.ends))]
        .push(part);
    }
    let [mut whole, mut ending, mut starting, inner] = parts;
    while !ending.is_empty() && !starting.is_empty() {
        whole.extend(
            ending
                .pop()
                .zip(starting.pop())
                .map(|(end, start)| &end | &start),
        );
    }
    if let Some(first) = whole.first_mut() {
        ending
            .iter()
            .chain(&starting)
            .chain(&inner)
            .for_each(|rest| first.union_with(rest));
    }
    whole
}

/// A way back is entered from every end and from nowhere else, and left to every start and to nowhere else.
fn repetition(graph: &Follows) -> Vec<FixedBitSet> {
    let rim = &graph.starts | &graph.ends;
    if graph.starts.is_clear() || graph.ends.is_clear() {
        return Vec::new();
    }
    let meets = |neighbours: &FixedBitSet, wanted: &FixedBitSet| {
        neighbours.is_disjoint(&rim) || (neighbours & &rim) == *wanted
    };
    let mut parts = vec![rim.clone()];
    for part in components(&(&graph.nodes ^ &rim), |node| {
        &graph.after[node] | &graph.before[node]
    }) {
        if part.ones().all(|node| {
            meets(&graph.before[node], &graph.ends) && meets(&graph.after[node], &graph.starts)
        }) {
            parts.push(part);
        } else {
            parts[0].union_with(&part);
        }
    }
    parts
}
