//! Checks the phases of the columns layout against brute force and small examples.

use std::collections::BTreeSet;

use kurbo::Size;

use super::grid::ColumnGrid;
use super::paths::{self, CountedEdge};
use super::trunks::{self, HalfRow, HalfRowSpan};
use crate::graph::NodeId;
use crate::layout::sides::HorizontalSide;
use crate::layout::{SizedEdge, SizedGraph, SizedNode};

fn edge(from: usize, to: usize, count: u64) -> CountedEdge {
    CountedEdge { from, to, count }
}

/// Returns distinct edges that each go from a smaller node to a larger one.
fn random_dag(node_count: usize, max_edges: usize, rng: &mut fastrand::Rng) -> Vec<CountedEdge> {
    let mut pairs = BTreeSet::new();
    for _ in 0..max_edges {
        pairs.insert((rng.usize(..node_count), rng.usize(..node_count)));
    }
    let mut edges = Vec::new();
    for (from, to) in pairs {
        if from < to {
            edges.push(edge(from, to, rng.u64(1..9)));
        }
    }
    edges
}

fn sized_graph(node_count: usize, edges: &[CountedEdge]) -> SizedGraph {
    let sized_node = |index: usize| SizedNode {
        id: NodeId(index as u32),
        size: Size::new(100.0, 40.0),
        caption: Size::ZERO,
    };
    let sized_edge = |edge: &CountedEdge| SizedEdge {
        object_type: None,
        from: edge.from,
        to: edge.to,
        count: edge.count,
        thickness: 1.0,
        label: Size::ZERO,
    };
    SizedGraph {
        nodes: (0..node_count).map(sized_node).collect(),
        edges: edges.iter().map(sized_edge).collect(),
    }
}

/// Returns the grid in which all nodes are in one pool and go down by their indices.
fn grid_of(graph: &SizedGraph, paths: &[Vec<usize>]) -> ColumnGrid {
    let vertical_positions = Vec::from_iter(0..graph.nodes.len());
    let pools = vec![0; graph.nodes.len()];
    ColumnGrid::new(graph, &vertical_positions, paths, &pools)
}

/// Tries every subset of the edges, and returns the size of the largest matching.
fn brute_force_matching_size(edges: &[CountedEdge]) -> usize {
    let mut largest = 0;
    for subset in 0..1_u32 << edges.len() {
        let chosen = (0..edges.len()).filter(|index| subset >> index & 1 == 1);
        let sources: BTreeSet<usize> = chosen.clone().map(|index| edges[index].from).collect();
        let targets: BTreeSet<usize> = chosen.clone().map(|index| edges[index].to).collect();
        let size = chosen.count();
        if sources.len() == size && targets.len() == size {
            largest = largest.max(size);
        }
    }
    largest
}

/// Returns the number of edges on the longest path from `node`.
fn longest_path_from(node: usize, edges: &[CountedEdge]) -> usize {
    edges
        .iter()
        .filter(|edge| edge.from == node)
        .map(|edge| 1 + longest_path_from(edge.to, edges))
        .max()
        .unwrap_or(0)
}

#[test]
fn path_count_and_row_count_match_brute_force() {
    const NODE_COUNT: usize = 8;
    let mut rng = fastrand::Rng::with_seed(7);
    for _ in 0..400 {
        let edges = random_dag(NODE_COUNT, 28, &mut rng);
        let paths = paths::ordered(paths::fewest(NODE_COUNT, &edges), &edges);
        let fewest = NODE_COUNT - brute_force_matching_size(&edges);
        assert_eq!(paths.len(), fewest, "{edges:?}");

        let covered: BTreeSet<usize> = paths.concat().into_iter().collect();
        assert_eq!(covered.len(), NODE_COUNT);
        for &[from, to] in paths.iter().flat_map(|path| path.array_windows()) {
            assert!(edges.iter().any(|edge| edge.from == from && edge.to == to));
        }

        let grid = grid_of(&sized_graph(NODE_COUNT, &edges), &paths);
        let longest_path = (0..NODE_COUNT)
            .map(|node| longest_path_from(node, &edges))
            .max();
        assert_eq!(grid.row_of.into_iter().max(), longest_path);
    }
}

fn random_spans(rng: &mut fastrand::Rng) -> Vec<HalfRowSpan> {
    let mut spans = Vec::new();
    for _ in 0..rng.usize(1..6) {
        let top = rng.usize(..9);
        spans.push(HalfRowSpan {
            top: HalfRow(top),
            bottom: HalfRow(top + rng.usize(..5)),
        });
    }
    spans
}

fn no_spans_meet_in_a_lane(spans: &[HalfRowSpan], lanes: &[usize]) -> bool {
    let are_apart = |a: HalfRowSpan, b: HalfRowSpan| a.bottom < b.top || b.bottom < a.top;
    (0..spans.len()).all(|a| (0..a).all(|b| lanes[a] != lanes[b] || are_apart(spans[a], spans[b])))
}

/// Tries every assignment of lanes, each of which is a number in base `lane_count`.
fn spans_fit_in_lanes(spans: &[HalfRowSpan], lane_count: usize) -> bool {
    let digit_count = spans.len() as u32;
    (0..lane_count.pow(digit_count)).any(|assignment| {
        let lanes: Vec<usize> = (0..digit_count)
            .map(|digit| assignment / lane_count.pow(digit) % lane_count)
            .collect();
        no_spans_meet_in_a_lane(spans, &lanes)
    })
}

#[test]
fn lane_count_matches_brute_force() {
    let mut rng = fastrand::Rng::with_seed(8);
    for _ in 0..300 {
        let spans = random_spans(&mut rng);
        let lanes = trunks::fewest_lanes(&spans);
        assert!(no_spans_meet_in_a_lane(&spans, &lanes), "{spans:?}");

        let lane_count = lanes.iter().max().map(|last| last + 1);
        let fewest = (1..).find(|&count| spans_fit_in_lanes(&spans, count));
        assert_eq!(lane_count, fewest, "{spans:?}");
    }
}

#[test]
fn shortcuts_share_a_trunk_on_the_left_except_in_the_last_column() {
    let edges = [
        edge(0, 1, 1),
        edge(1, 2, 1),
        edge(2, 3, 1),
        edge(0, 3, 1),
        edge(1, 3, 1),
        edge(4, 5, 1),
        edge(5, 6, 1),
        edge(4, 6, 1),
    ];
    let graph = sized_graph(7, &edges);
    let grid = grid_of(&graph, &[vec![0, 1, 2, 3], vec![4, 5, 6]]);
    let trunks = trunks::bundle_edges(&graph, &grid);

    let [first, last] = Vec::from_iter(trunks.iter())[..] else {
        panic!("each column should have one trunk");
    };
    assert_eq!(first.column, 0);
    assert_eq!(first.side, HorizontalSide::Left);
    assert_eq!(first.edges, [3, 4]);
    assert_eq!(last.column, 1);
    assert_eq!(last.side, HorizontalSide::Right);
    assert_eq!(last.edges, [7]);
}

#[test]
fn the_most_strongly_connected_paths_become_neighbours() {
    let single_nodes = (0..4).map(|node| vec![node]).collect();
    let edges = [edge(0, 3, 9), edge(0, 2, 5), edge(3, 1, 4), edge(2, 1, 1)];
    assert_eq!(paths::ordered(single_nodes, &edges).concat(), [1, 3, 0, 2]);
}
