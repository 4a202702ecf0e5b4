use std::collections::BTreeSet;

use kurbo::Size;

use super::*;
use crate::graph::NodeId;
use crate::layout::{SizedEdge, SizedNode};

fn random_dag(
    count: usize,
    most_edges: usize,
    rng: &mut fastrand::Rng,
) -> Vec<(usize, usize, u64)> {
    let pairs: BTreeSet<(usize, usize)> = (0..most_edges)
        .map(|_| (rng.usize(..count), rng.usize(..count)))
        .collect();
    pairs
        .into_iter()
        .filter(|(from, to)| from < to)
        .map(|(from, to)| (from, to, rng.u64(1..9)))
        .collect()
}

fn sized(count: usize, edges: &[(usize, usize, u64)]) -> SizedGraph {
    let node = |index: usize| SizedNode {
        id: NodeId(index as u32),
        size: Size::new(100.0, 40.0),
        caption: Size::ZERO,
    };
    let edge = |&(from, to, count): &(usize, usize, u64)| SizedEdge {
        from,
        to,
        count,
        thickness: 1.0,
        label: Size::ZERO,
    };
    SizedGraph {
        nodes: (0..count).map(node).collect(),
        edges: edges.iter().map(edge).collect(),
    }
}

#[test]
fn the_paths_are_as_few_and_the_drawing_as_low_as_brute_force_finds() {
    let mut rng = fastrand::Rng::with_seed(7);
    for _ in 0..400 {
        let (count, edges) = (8, random_dag(8, 28, &mut rng));
        let found = paths::ordered(paths::fewest(count, &edges), &edges);
        let matched = |chosen: u32| {
            let chosen = edges
                .iter()
                .enumerate()
                .filter(|(index, _)| chosen >> index & 1 == 1)
                .map(|(_, edge)| edge);
            let (sources, targets): (BTreeSet<usize>, BTreeSet<usize>) =
                chosen.clone().map(|&(from, to, _)| (from, to)).unzip();
            Some(chosen.count()).filter(|&size| size == sources.len() && size == targets.len())
        };
        assert_eq!(
            Some(count - found.len()),
            (0..1 << edges.len()).filter_map(matched).max(),
            "{edges:?}"
        );
        assert_eq!(
            found
                .concat()
                .into_iter()
                .collect::<BTreeSet<usize>>()
                .len(),
            count
        );
        assert!(
            found
                .iter()
                .flat_map(|path| path.windows(2))
                .all(|pair| edges.iter().any(|edge| [edge.0, edge.1] == pair))
        );

        fn longest(node: usize, edges: &[(usize, usize, u64)]) -> usize {
            edges
                .iter()
                .filter(|edge| edge.0 == node)
                .map(|edge| 1 + longest(edge.1, edges))
                .max()
                .unwrap_or(0)
        }
        let rows = grid(&sized(count, &edges), &Vec::from_iter(0..count), &found).rows;
        assert_eq!(
            rows.into_iter().max(),
            (0..count).map(|node| longest(node, &edges)).max()
        );
    }
}

#[test]
fn bundles_take_as_few_lanes_as_brute_force_finds() {
    let mut rng = fastrand::Rng::with_seed(8);
    for _ in 0..300 {
        let spans: Vec<[usize; 2]> = (0..rng.usize(1..6))
            .map(|_| rng.usize(..9))
            .collect::<Vec<usize>>()
            .into_iter()
            .map(|start| [start, start + rng.usize(..5)])
            .collect();
        let is_proper = |lanes: &[usize]| {
            (0..spans.len()).all(|a| {
                (0..a).all(|b| {
                    lanes[a] != lanes[b] || spans[a][1] < spans[b][0] || spans[b][1] < spans[a][0]
                })
            })
        };
        let can_do_with = |&count: &usize| {
            (0..count.pow(spans.len() as u32)).any(|code| {
                is_proper(&Vec::from_iter(
                    (0..spans.len() as u32).map(|digit| code / count.pow(digit) % count),
                ))
            })
        };
        let lanes = trunks::lanes(&spans);
        assert!(is_proper(&lanes), "{spans:?}");
        assert_eq!(
            lanes.iter().max().map(|last| last + 1),
            (1..).find(can_do_with),
            "{spans:?}"
        );
    }
}

#[test]
fn shortcuts_share_a_trunk_on_the_left_and_on_the_last_path_on_the_right() {
    let edges = [
        (0, 1),
        (1, 2),
        (2, 3),
        (0, 3),
        (1, 3),
        (4, 5),
        (5, 6),
        (4, 6),
    ]
    .map(|(from, to)| (from, to, 1));
    let graph = sized(7, &edges);
    let trunks = trunks::of(
        &graph,
        &grid(
            &graph,
            &Vec::from_iter(0..7),
            &[vec![0, 1, 2, 3], vec![4, 5, 6]],
        ),
    );
    assert!(
        trunks
            .iter()
            .map(|trunk| (trunk.column, trunk.side, trunk.edges.clone()))
            .eq([(0, 0, vec![3, 4]), (1, 1, vec![7])])
    );
}

#[test]
fn the_paths_with_the_most_between_them_become_neighbours() {
    let alone = (0..4).map(|node| vec![node]).collect();
    assert_eq!(
        paths::ordered(alone, &[(0, 3, 9), (0, 2, 5), (3, 1, 4), (2, 1, 1)]).concat(),
        [1, 3, 0, 2]
    );
}
