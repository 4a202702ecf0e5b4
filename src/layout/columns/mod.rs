//! The path-based drawing of Lionakis, Kritikakis and Tollis: each path is one straight column.

mod labels;
pub(crate) mod paths;
mod routes;
#[cfg(test)]
mod tests;
mod trunks;

use super::{Drawing, Role, SizedGraph};

/// By node, and by edge.
struct Grid {
    columns: Vec<usize>,
    rows: Vec<usize>,
    column_count: usize,
    /// The columns that have a wall on their left.
    walled: Vec<usize>,
    roles: Vec<Role>,
}

/// `heights` is a total order of the nodes, against which an edge is a back edge. `paths` go from left to right,
/// and hold each node once. The node that is first in the order stands at x = 0. `pools` numbers each node's pool
/// from the left: no column runs through two, and a wall parts each from the next.
pub(crate) fn draw(
    graph: &SizedGraph,
    heights: &[usize],
    paths: &[Vec<usize>],
    pools: &[usize],
) -> Drawing {
    let Some(first) = (0..graph.nodes.len()).min_by_key(|&node| heights[node]) else {
        return Drawing::default();
    };
    let paths = paths::by_pool(paths, pools);
    let walled = (1..paths.len())
        .filter(|&column| pools[paths[column - 1][0]] != pools[paths[column][0]])
        .collect();
    let grid = Grid {
        walled,
        ..grid(graph, heights, &paths)
    };
    routes::draw(graph, &grid, &trunks::of(graph, &grid), first)
}

/// The edges that go down within a pool, with their counts.
pub(crate) fn forward_edges(
    graph: &SizedGraph,
    heights: &[usize],
    pools: &[usize],
) -> Vec<(usize, usize, u64)> {
    let forward = graph
        .edges
        .iter()
        .filter(|edge| heights[edge.from] < heights[edge.to] && pools[edge.from] == pools[edge.to]);
    forward
        .map(|edge| (edge.from, edge.to, edge.count))
        .collect()
}

/// Each node is one row below the lowest of those that come before it, so the height is that of the longest path.
fn grid(graph: &SizedGraph, heights: &[usize], paths: &[Vec<usize>]) -> Grid {
    let count = graph.nodes.len();
    let (mut columns, mut next, mut rows) = (vec![0; count], vec![None; count], vec![0; count]);
    let mut pairs: Vec<(usize, usize)> = Vec::new();
    for (column, path) in paths.iter().enumerate() {
        path.iter().for_each(|&node| columns[node] = column);
        path.windows(2)
            .for_each(|pair| next[pair[0]] = Some(pair[1]));
        pairs.extend(path.windows(2).map(|pair| (pair[0], pair[1])));
    }
    let downward = |from: usize, to: usize| {
        if heights[from] < heights[to] {
            (from, to)
        } else {
            (to, from)
        }
    };
    pairs.extend(
        graph
            .edges
            .iter()
            .filter(|edge| edge.from != edge.to)
            .map(|edge| downward(edge.from, edge.to)),
    );
    pairs.sort_unstable_by_key(|&(upper, _)| heights[upper]);
    pairs
        .iter()
        .for_each(|&(upper, lower)| rows[lower] = rows[lower].max(rows[upper] + 1));
    // A node that only back edges reach is no beginning, so it stands just above what follows it.
    for own in pairs.chunk_by(|a, b| a.0 == b.0).skip(1) {
        if rows[own[0].0] == 0 {
            rows[own[0].0] = own
                .iter()
                .map(|&(_, lower)| rows[lower] - 1)
                .min()
                .unwrap_or(0);
        }
    }
    let role = |edge: &super::SizedEdge| match edge {
        _ if edge.from == edge.to => Role::Loop,
        _ if heights[edge.to] < heights[edge.from] => Role::Back,
        _ if columns[edge.from] != columns[edge.to] => Role::Cross,
        _ if next[edge.from] == Some(edge.to) => Role::Path,
        _ => Role::Shortcut,
    };
    Grid {
        roles: graph.edges.iter().map(role).collect(),
        columns,
        rows,
        column_count: paths.len(),
        walled: Vec::new(),
    }
}
