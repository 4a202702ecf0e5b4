//! A model has no variants, so paths through its structure stand in for them.

use petgraph::graphmap::DiGraphMap;

use crate::graph::{EdgeKind, Model, NodeId, depth_first_order};

/// Paths from the start to the end that together pass every node and every flow within a column.
/// The first is the longest, and outweighs all others together.
pub(crate) fn covering_paths(model: &Model) -> Vec<(Vec<NodeId>, u64)> {
    let count = model.nodes.len();
    let mut graph: DiGraphMap<usize, ()> = DiGraphMap::new();
    (0..count).for_each(|node| _ = graph.add_node(node));
    let inner = model
        .flows
        .iter()
        .filter(|flow| !matches!(flow.kind, EdgeKind::Message | EdgeKind::Expansion));
    graph.extend(
        inner
            .filter(|flow| flow.from != flow.to)
            .map(|flow| (flow.from, flow.to)),
    );

    // A search from the sources finishes each node after all that it leads to, other than by a way back.
    let is_source = |node: &usize| {
        graph
            .neighbors_directed(*node, petgraph::Incoming)
            .next()
            .is_none()
    };
    let mut finished = depth_first_order(&graph);
    finished.reverse();
    let mut places = vec![0; count];
    for (place, &node) in finished.iter().rev().enumerate() {
        places[node] = place;
    }
    let longest = |order: &mut dyn Iterator<Item = &usize>, direction: petgraph::Direction| {
        let mut ways: Vec<(usize, Option<usize>)> = vec![(0, None); count];
        for &node in order {
            let is_ahead = |other: &usize| {
                (places[*other] > places[node]) == (direction == petgraph::Outgoing)
            };
            let best = graph
                .neighbors_directed(node, direction)
                .filter(is_ahead)
                .min_by_key(|&other| (std::cmp::Reverse(ways[other].0), other));
            ways[node] = (1 + best.map_or(0, |other| ways[other].0), best);
        }
        ways
    };
    let (after, before) = (
        longest(&mut finished.iter(), petgraph::Outgoing),
        longest(&mut finished.iter().rev(), petgraph::Incoming),
    );

    // Each flow, and each node that has none, with the longest way through it.
    let lone = (0..count)
        .filter(|&node| is_source(&node) && graph.neighbors(node).next().is_none())
        .map(|node| (node, node));
    let mut seeds: Vec<(usize, usize)> = graph
        .all_edges()
        .map(|(from, to, ())| (from, to))
        .chain(lone)
        .collect();
    seeds.sort_by_key(|&(from, to)| {
        (
            places[to] <= places[from],
            std::cmp::Reverse(before[from].0 + after[to].0),
        )
    });
    let mut covered = std::collections::BTreeSet::new();
    let mut paths: Vec<(Vec<NodeId>, u64)> = Vec::new();
    for (from, to) in seeds {
        if covered.contains(&(from, to)) {
            continue;
        }
        let mut path: Vec<usize> =
            std::iter::successors(Some(from), |&node| before[node].1).collect();
        path.reverse();
        path.extend(std::iter::successors(Some(to), |&node| after[node].1));
        path.dedup();
        covered.extend(path.windows(2).map(|pair| (pair[0], pair[1])));
        let ids = [NodeId::START]
            .into_iter()
            .chain(path.into_iter().map(NodeId::of_activity))
            .chain([NodeId::END]);
        // A way back weighs less than any way forward, so that it is the one drawn upward.
        paths.push((ids.collect(), if places[to] < places[from] { 1 } else { 3 }));
    }
    let total = paths.iter().map(|(_, weight)| weight).sum();
    if let Some((_, weight)) = paths.first_mut() {
        *weight = total;
    }
    paths
}
