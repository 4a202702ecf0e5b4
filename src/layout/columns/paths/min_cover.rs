//! Finds a minimum path cover of a directed acyclic graph.
//!
//! A set of paths gives each node at most one successor and one predecessor, so it is a matching in
//! a bipartite graph. The fewest paths number as many as the nodes, minus a maximum matching.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::iter::successors;

use super::CountedEdge;

/// Returns the fewest paths that hold each node once. `edges` form no cycle, and frequent ones are
/// matched first.
pub(crate) fn fewest(node_count: usize, edges: &[CountedEdge]) -> Vec<Vec<usize>> {
    let mut matching = PathMatching::greedy(node_count, edges);
    for node in 0..node_count {
        if matching.next[node].is_none()
            && let Some(unmatched_target) = matching.find_augmenting_path(node)
        {
            matching.augment(unmatched_target);
        }
    }
    (0..node_count)
        .filter(|&node| matching.previous[node].is_none())
        .map(|first| successors(Some(first), |&node| matching.next[node]).collect())
        .collect()
}

/// Each of these vectors has one entry for each node.
struct PathMatching {
    /// The targets of the node's edges, with the most frequent first.
    targets: Vec<Vec<usize>>,
    next: Vec<Option<usize>>,
    previous: Vec<Option<usize>>,
    /// The source from which a search reached the node as a target. This is kept after a search
    /// fails, because a later search would find nothing among those nodes either.
    reached_from: Vec<Option<usize>>,
}

impl PathMatching {
    /// Matches each edge whose ends are still unmatched, from the most frequent edge down.
    fn greedy(node_count: usize, edges: &[CountedEdge]) -> Self {
        let mut matching = Self {
            targets: vec![Vec::new(); node_count],
            next: vec![None; node_count],
            previous: vec![None; node_count],
            reached_from: vec![None; node_count],
        };
        let mut edges = edges.to_vec();
        edges.sort_by_key(|edge| Reverse(edge.count));
        for CountedEdge { from, to, .. } in edges {
            matching.targets[from].push(to);
            if matching.next[from].is_none() && matching.previous[to].is_none() {
                matching.next[from] = Some(to);
                matching.previous[to] = Some(from);
            }
        }
        matching
    }

    /// Searches breadth-first from a node without a successor, along unmatched and matched edges in
    /// turn. Returns the first target without a predecessor that it reaches.
    fn find_augmenting_path(&mut self, root: usize) -> Option<usize> {
        let mut queue = VecDeque::from([root]);
        while let Some(source) = queue.pop_front() {
            for &target in &self.targets[source] {
                if self.reached_from[target].is_some() {
                    continue;
                }
                self.reached_from[target] = Some(source);
                match self.previous[target] {
                    Some(matched_source) => queue.push_back(matched_source),
                    None => return Some(target),
                }
            }
        }
        None
    }

    /// Swaps the matched and the unmatched edges on the path that the last search found, which
    /// makes the matching one edge larger.
    fn augment(&mut self, unmatched_target: usize) {
        let mut unmatched = Some(unmatched_target);
        while let Some(target) = unmatched
            && let Some(source) = self.reached_from[target]
        {
            self.previous[target] = Some(source);
            unmatched = self.next[source].replace(target);
        }
        self.reached_from.fill(None);
    }
}
