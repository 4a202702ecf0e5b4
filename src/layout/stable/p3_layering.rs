//! Phase 3, layering, puts each node of a view in a row. A row is a layer in Sugiyama's terms.
//!
//! Only the edges that the view draws keep nodes in different rows.
//!
//! - **Precondition:** every node of the view has a vertical index. The view may have edges that
//!   the log lacks, as it does after an activity is dropped.
//! - **Postcondition:** no row is empty, no edge joins two nodes of one row, and no row has two
//!   nodes of one backbone. Each row is a run of the total order in
//!   [`GlobalRanking::vertical_indices`], so no node is above another in one view and below it in
//!   the next.

use std::collections::BTreeMap;

use super::p1_global_ranking::GlobalRanking;
use super::p2_global_order::GlobalOrder;
use super::shared::{LineEdge, RowCutter, row_cost};
use crate::layout::SizedGraph;

/// Returns the row of each node of the view, counted from 0 at the top.
pub(super) fn assign_rows(
    view: &SizedGraph,
    ranking: &GlobalRanking,
    order: &GlobalOrder,
) -> Vec<usize> {
    let mut nodes: Vec<usize> = (0..view.nodes.len()).collect();
    nodes.sort_unstable_by_key(|&node| ranking.vertical_indices[view.nodes[node].id]);
    let mut positions = vec![0; nodes.len()];
    for (position, &node) in nodes.iter().enumerate() {
        positions[node] = position;
    }

    let edges = || view.edges.iter().filter(|edge| edge.from != edge.to);
    let total_count: f64 = edges().map(|edge| edge.count as f64).sum();
    let mut line_edges: Vec<LineEdge> = edges()
        .map(|edge| {
            let share = edge.count as f64 / total_count.max(1.0);
            LineEdge::between(positions[edge.from], positions[edge.to], share)
        })
        .collect();
    // Edges without weight keep the nodes of the backbone apart, and the start and the end alone.
    let id_at = |position: usize| view.nodes[nodes[position]].id;
    let mut backbone: Vec<usize> = (0..nodes.len()).collect();
    backbone.retain(|&position| order.nodes[id_at(position)].is_backbone());
    for &[upper, lower] in backbone.array_windows() {
        line_edges.push(LineEdge::between(upper, lower, 0.0));
    }
    let mut last_on_type_backbones = BTreeMap::new();
    for lower in 0..nodes.len() {
        if let Some(object_type) = order.nodes[id_at(lower)].type_backbone
            && let Some(upper) = last_on_type_backbones.insert(object_type, lower)
        {
            line_edges.push(LineEdge::between(upper, lower, 0.0));
        }
    }
    for lower in 1..nodes.len() {
        if id_at(lower - 1).activity().is_none() || id_at(lower).activity().is_none() {
            line_edges.push(LineEdge::between(lower - 1, lower, 0.0));
        }
    }

    let mut cutter = RowCutter::default();
    cutter.cut(nodes.len(), line_edges.into_iter(), row_cost(nodes.len()));
    let rows = cutter.rows();
    positions.iter().map(|&position| rows[position]).collect()
}

#[cfg(test)]
mod tests {
    use super::assign_rows;
    use crate::layout::stable::testing::{RandomView, SEEDS};

    #[test]
    fn rows_follow_the_global_order_and_no_edge_stays_in_one() {
        for seed in SEEDS {
            let RandomView { global, view } = RandomView::new(seed);
            let rows = assign_rows(&view, &global.ranking, &global.order);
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
