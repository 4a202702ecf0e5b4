//! From global ranks to a view's rows.
//!
//! A row is always a run of the one total order in `GlobalRanking::heights`, so however ranks are
//! split, no node is above another in one view and below it in the next.

use super::ranking::GlobalRanking;
use crate::layout::SizedGraph;

/// Each node's row, from 0. No row is empty, and no edge joins two nodes of one row.
pub(super) fn assign(view: &SizedGraph, ranking: &GlobalRanking) -> Vec<usize> {
    let id = |node: usize| view.nodes[node].id.index();
    let height = |node: usize| ranking.heights[id(node)];
    // By node, the height of the lowest neighbour above it.
    let mut lowest_above: Vec<Option<usize>> = vec![None; view.nodes.len()];
    for edge in view.edges.iter().filter(|edge| edge.from != edge.to) {
        let (upper, lower) = if height(edge.from) < height(edge.to) {
            (edge.from, edge.to)
        } else {
            (edge.to, edge.from)
        };
        lowest_above[lower] = lowest_above[lower].max(Some(height(upper)));
    }
    let mut nodes: Vec<usize> = (0..view.nodes.len()).collect();
    nodes.sort_unstable_by_key(|&node| height(node));

    let mut rows = vec![0; nodes.len()];
    let (mut row, mut first_of_row) = (0, nodes.first().copied().unwrap_or_default());
    for node in nodes {
        // An edge that the log lacks can join two nodes of one rank, which then gets an extra row.
        if ranking.ranks[id(node)] != ranking.ranks[id(first_of_row)]
            || lowest_above[node] >= Some(height(first_of_row))
        {
            (row, first_of_row) = (row + 1, node);
        }
        rows[node] = row;
    }
    rows
}
