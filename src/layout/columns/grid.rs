//! Phase 1 gives each node a column and a row, and each edge a role.
//!
//! **Expects** non-empty paths that hold each node once, follow the vertical order, and stay within
//! one pool each.
//!
//! **Guarantees** that no two nodes share a cell, that only a self-loop has both ends in one row,
//! and that there are as many rows as the longest path has nodes.

use crate::layout::{EdgeRole, SizedEdge, SizedGraph};

pub(super) struct ColumnGrid {
    /// The column of each node, counted from the left.
    pub(super) column_of: Vec<usize>,
    /// The row of each node, counted from the top.
    pub(super) row_of: Vec<usize>,
    pub(super) column_count: usize,
    /// The columns that start a new pool, and so have a divider on their left.
    pub(super) columns_after_divider: Vec<usize>,
    /// The role of each edge.
    pub(super) roles: Vec<EdgeRole>,
}

/// The node `upper` has to be in an earlier row than the node `lower`.
struct RowConstraint {
    upper: usize,
    lower: usize,
}

impl ColumnGrid {
    pub(super) fn new(
        graph: &SizedGraph,
        vertical_positions: &[usize],
        paths: &[Vec<usize>],
        pools: &[usize],
    ) -> Self {
        let mut column_of = vec![0; graph.nodes.len()];
        let mut next_in_column = vec![None; graph.nodes.len()];
        for (column, path) in paths.iter().enumerate() {
            for &node in path {
                column_of[node] = column;
            }
            for &[node, next] in path.array_windows() {
                next_in_column[node] = Some(next);
            }
        }

        let role_of = |edge: &SizedEdge| {
            if edge.from == edge.to {
                EdgeRole::Loop
            } else if vertical_positions[edge.to] < vertical_positions[edge.from] {
                EdgeRole::Back
            } else if column_of[edge.from] != column_of[edge.to] {
                EdgeRole::Cross
            } else if next_in_column[edge.from] == Some(edge.to) {
                EdgeRole::Path
            } else {
                EdgeRole::Shortcut
            }
        };
        let roles = graph.edges.iter().map(role_of).collect();

        let pool_of_column = |column: usize| pools[paths[column][0]];
        let columns_after_divider = (1..paths.len())
            .filter(|&column| pool_of_column(column - 1) != pool_of_column(column))
            .collect();

        let constraints = row_constraints(graph, vertical_positions, paths);
        Self {
            column_of,
            row_of: longest_path_rows(graph.nodes.len(), &constraints),
            column_count: paths.len(),
            columns_after_divider,
            roles,
        }
    }

    pub(super) fn row_count(&self) -> usize {
        self.row_of.iter().max().map_or(0, |last| last + 1)
    }

    pub(super) fn stays_in_column(&self, edge: &SizedEdge) -> bool {
        self.column_of[edge.from] == self.column_of[edge.to]
    }

    pub(super) fn goes_down(&self, edge: &SizedEdge) -> bool {
        self.row_of[edge.from] < self.row_of[edge.to]
    }
}

/// Returns a constraint for each two neighbours in a column and for each edge between two nodes,
/// sorted by the vertical order of their upper nodes.
fn row_constraints(
    graph: &SizedGraph,
    vertical_positions: &[usize],
    paths: &[Vec<usize>],
) -> Vec<RowConstraint> {
    let mut constraints = Vec::new();
    for path in paths {
        for &[upper, lower] in path.array_windows() {
            constraints.push(RowConstraint { upper, lower });
        }
    }
    for edge in graph.edges.iter().filter(|edge| edge.from != edge.to) {
        constraints.push(
            if vertical_positions[edge.from] < vertical_positions[edge.to] {
                RowConstraint {
                    upper: edge.from,
                    lower: edge.to,
                }
            } else {
                RowConstraint {
                    upper: edge.to,
                    lower: edge.from,
                }
            },
        );
    }
    constraints.sort_unstable_by_key(|constraint| vertical_positions[constraint.upper]);
    constraints
}

/// Puts each node one row below the lowest of the nodes that have to be above it. This is
/// longest-path layering, and it takes one pass because `constraints` are in topological order.
fn longest_path_rows(node_count: usize, constraints: &[RowConstraint]) -> Vec<usize> {
    let mut row_of = vec![0; node_count];
    for &RowConstraint { upper, lower } in constraints {
        row_of[lower] = row_of[lower].max(row_of[upper] + 1);
    }

    // A node that only back edges reach is still in row 0, although the process does not start
    // there. Every such node but the first moves down to just above the nodes that follow it.
    for of_one_node in constraints.chunk_by(|a, b| a.upper == b.upper).skip(1) {
        let node = of_one_node[0].upper;
        if row_of[node] == 0 {
            let rows_just_above = of_one_node.iter().map(|below| row_of[below.lower] - 1);
            row_of[node] = rows_just_above.min().unwrap_or(0);
        }
    }
    row_of
}
