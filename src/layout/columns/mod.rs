//! The path-based drawing of Lionakis, Kritikakis and Tollis: each path is one straight column.
//!
//! The caller chooses the paths and their order with the functions of [`paths`]. [`draw`] then runs
//! the phases, each of which has a module that says what it expects and what it guarantees.
//!
//! ```text
//!    lane  column 0       column 1
//!          ┌───┐
//!     ╭────┤ a │                     row 0
//!     │    └─┬┬┘
//!     │      │╰─────────────╮        gap: the only place where an edge slants
//!   trunk  ┌─┴─┐          ┌─┴─┐
//!     │    │ b │          │ d │      row 1
//!     │    └─┬─┘          └───┘
//!     │    ┌─┴─┐
//!     ╰────┤ c │                     row 2
//!    stub  └───┘
//! ```
//!
//! A *trunk* is a vertical line beside a column that a bundle of edges shares, and a *lane* is an x
//! at which trunks can run. A *stub* joins a trunk to a node. Nodes and edges are identified by
//! their indices in the [`SizedGraph`].

mod grid;
mod labels;
pub(crate) mod paths;
mod ports;
mod positions;
mod routes;
#[cfg(test)]
mod tests;
mod trunks;

use self::grid::ColumnGrid;
use self::paths::CountedEdge;
use super::{Drawing, FlowDirection, LayoutSlot, Route, SizedGraph};

/// Draws each path as a column.
///
/// - `vertical_positions` gives, for each node index, its position in a total order from top to
///   bottom. An edge against that order is a back edge, and the first node is drawn at x = 0.
/// - `paths` go from left to right, each follows that order, and they hold each node once.
/// - `pools` gives each node's pool, counted from the left. No column runs through two pools, and a
///   divider separates each pool from the next.
pub(crate) fn draw(
    graph: &SizedGraph,
    vertical_positions: &[usize],
    paths: &[Vec<usize>],
    pools: &[usize],
) -> Drawing {
    let Some(first_node) = (0..graph.nodes.len()).min_by_key(|&node| vertical_positions[node])
    else {
        return Drawing::default();
    };

    let paths = paths::split_by_pool(paths, pools);
    let grid = ColumnGrid::new(graph, vertical_positions, &paths, pools);
    let trunks = trunks::bundle_edges(graph, &grid);
    let positions = positions::assign(graph, &grid, &trunks, grid.column_of[first_node]);
    let ports = ports::assign(graph, &grid, &trunks, &positions);
    let polylines = routes::route_edges(graph, &grid, &trunks, &positions, &ports);
    let label_centers = labels::place(graph, &grid, &positions.nodes, &polylines);

    let mut edges = Vec::with_capacity(graph.edges.len());
    for ((edge, polyline), label_center) in graph.edges.iter().zip(polylines).zip(label_centers) {
        edges.push(Route::from_polyline(edge, &polyline.corners, label_center));
    }
    Drawing {
        captions: Vec::new(),
        frames: Vec::new(),
        nodes: positions.nodes,
        edges,
        dividers: positions.divider_xs,
        raises_captions: true,
        direction: FlowDirection::Down,
        slots: grid.column_of.into_iter().map(LayoutSlot::Column).collect(),
        roles: grid.roles,
        outlines: Vec::new(),
    }
}

/// Returns the edges that go down within a pool, which are those that a column can follow.
pub(crate) fn forward_edges(
    graph: &SizedGraph,
    vertical_positions: &[usize],
    pools: &[usize],
) -> Vec<CountedEdge> {
    graph
        .edges
        .iter()
        .filter(|edge| vertical_positions[edge.from] < vertical_positions[edge.to])
        .filter(|edge| pools[edge.from] == pools[edge.to])
        .map(|edge| CountedEdge {
            from: edge.from,
            to: edge.to,
            count: edge.count,
        })
        .collect()
}
