//! Phase 3, layering, puts each node of a view in a row. A row is a layer in Sugiyama's terms.
//!
//! - **Precondition:** every node of the view has a global rank. The view may have edges that the
//!   log lacks, as it does after an activity is dropped.
//! - **Postcondition:** no row is empty, and no edge joins two nodes of one row. Each row is a run
//!   of the total order in [`GlobalRanking::vertical_indices`]. So however ranks are split, no node
//!   is above another in one view and below it in the next.

use super::p1_global_ranking::GlobalRanking;
use crate::layout::SizedGraph;

/// Returns the row of each node of the view, counted from 0 at the top.
pub(super) fn assign_rows(view: &SizedGraph, ranking: &GlobalRanking) -> Vec<usize> {
    let rank_of = |node: usize| ranking.ranks[view.nodes[node].id];
    let vertical_index = |node: usize| ranking.vertical_indices[view.nodes[node].id];

    // For each node, this holds the vertical index of its nearest neighbour above it.
    let mut nearest_above: Vec<Option<usize>> = vec![None; view.nodes.len()];
    for edge in view.edges.iter().filter(|edge| edge.from != edge.to) {
        let is_downward = vertical_index(edge.from) < vertical_index(edge.to);
        let upper = if is_downward { edge.from } else { edge.to };
        let lower = if is_downward { edge.to } else { edge.from };
        nearest_above[lower] = nearest_above[lower].max(Some(vertical_index(upper)));
    }
    let mut nodes: Vec<usize> = (0..view.nodes.len()).collect();
    nodes.sort_unstable_by_key(|&node| vertical_index(node));

    let mut rows = vec![0; nodes.len()];
    let mut row = 0;
    let mut first_in_row = nodes.first().copied().unwrap_or_default();
    for node in nodes {
        // An edge that the log lacks can join two nodes of one rank, which then gets an extra row.
        let has_neighbour_in_row = nearest_above[node] >= Some(vertical_index(first_in_row));
        if rank_of(node) != rank_of(first_in_row) || has_neighbour_in_row {
            row += 1;
            first_in_row = node;
        }
        rows[node] = row;
    }
    rows
}

#[cfg(test)]
mod tests {
    use super::assign_rows;
    use crate::layout::stable::testing::{RandomView, SEEDS};

    #[test]
    fn rows_follow_the_global_ranks_and_no_edge_stays_in_one() {
        for seed in SEEDS {
            let RandomView { global, view } = RandomView::new(seed);
            let rows = assign_rows(&view, &global.ranking);
            for edge in view.edges.iter().filter(|edge| edge.from != edge.to) {
                assert_ne!(rows[edge.from], rows[edge.to], "seed {seed}");
            }
            for &row in &rows {
                assert!(row == 0 || rows.contains(&(row - 1)), "seed {seed}");
            }
            let mut nodes: Vec<usize> = (0..rows.len()).collect();
            nodes.sort_by_key(|&node| global.ranking.vertical_indices[view.nodes[node].id]);
            assert!(nodes.is_sorted_by_key(|&node| rows[node]), "seed {seed}");
        }
    }
}
