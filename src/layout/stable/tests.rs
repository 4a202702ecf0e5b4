//! Each phase's invariants, right after it. Those of the finished drawing are tested in `analysis`.

use super::behaviour::{END, START};
use super::crossings::{Arrangement, weighted_crossings};
use super::*;
use crate::layout::{SizedEdge, SizedNode};
use crate::log::testing::random_log;
use crate::mining::path_of;

const SEEDS: std::ops::Range<u64> = 0..300;

/// Variants as words of the letters a, b, c…, each far more important than the next.
pub(super) fn behaviour_of(variants: &str) -> Behaviour {
    let node = |letter: u8| NodeId::of_activity(usize::from(letter - b'a'));
    let path = |word: &str| {
        [NodeId::START]
            .into_iter()
            .chain(word.bytes().map(node))
            .chain([NodeId::END])
            .collect()
    };
    let node_count = variants
        .bytes()
        .max()
        .map_or(0, |last| node(last).index() + 1);
    Behaviour::new(
        variants
            .split(' ')
            .zip(0..)
            .map(|(word, place)| (path(word), 100_000 / 10_u64.pow(place))),
        node_count,
    )
}

fn random_paths(seed: u64) -> (Vec<(Vec<NodeId>, u64)>, usize) {
    let log = random_log(&mut fastrand::Rng::with_seed(seed));
    let paths = log
        .variants()
        .iter()
        .map(|variant| (path_of(&variant.activities).collect(), variant.cases));
    (paths.collect(), log.activities().len() + NodeId::TERMINALS)
}

pub(super) fn random_behaviour(seed: u64) -> Behaviour {
    let (paths, node_count) = random_paths(seed);
    Behaviour::new(paths.into_iter(), node_count)
}

/// A log's global layout, and a view of any edges among some of its nodes, whether the log has them or not.
fn random_view(seed: u64) -> (GlobalLayout, SizedGraph) {
    let (paths, node_count) = random_paths(seed);
    let mut rng = fastrand::Rng::with_seed(seed);
    let sizes: Vec<Size> = (0..node_count)
        .map(|_| Size::new(2.0 * f64::from(rng.u8(12..90)), f64::from(rng.u8(24..70))))
        .collect();
    let global = GlobalLayout::new(paths.into_iter(), &sizes, &mut Timings::default());
    let nodes: Vec<SizedNode> = (0..)
        .zip(sizes)
        .map(|(id, size)| SizedNode {
            id: NodeId(id),
            size,
            caption: Size::ZERO,
        })
        .filter(|_| rng.f32() < 0.85)
        .collect();
    let (density, mut edges) = (rng.f32() * 0.4, Vec::new());
    for (from, to) in (0..nodes.len()).flat_map(|from| (0..nodes.len()).map(move |to| (from, to))) {
        if rng.f32() < density {
            let label = Size::new(f64::from(rng.u8(10..50)), 13.0);
            edges.push(SizedEdge {
                from,
                to,
                count: rng.u64(1..30).pow(3),
                thickness: 1.0 + 4.0 * rng.f64(),
                label,
            });
        }
    }
    (global, SizedGraph { nodes, edges })
}

fn random_blocks(seed: u64) -> (SizedGraph, Blocks) {
    let (global, view) = random_view(seed);
    let blocks = Blocks::new(&view, rows::assign(&view, &global.ranking), &global.order);
    (view, blocks)
}

#[test]
fn importance_counts_an_edge_once_however_often_a_case_circles() {
    let circling = [0, 1].repeat(500).into_iter().map(NodeId::of_activity);
    let paths = [
        (circling.collect::<Vec<NodeId>>(), 1),
        (vec![NodeId::of_activity(0), NodeId::of_activity(1)], 3),
    ];
    let paths = paths.map(|(path, cases)| {
        (
            [vec![NodeId::START], path, vec![NodeId::END]].concat(),
            cases,
        )
    });
    assert_eq!(
        Behaviour::new(paths.into_iter(), 4).variants[0],
        (vec![START, 2, 3, END], 3)
    );
}

#[test]
fn the_ranking_has_no_horizontal_edge_and_no_empty_rank_and_keeps_the_main_path_in_order() {
    for seed in SEEDS {
        let behaviour = random_behaviour(seed);
        let ranks = ranking::rank(&behaviour).0.ranks;
        assert!(
            behaviour
                .edges
                .iter()
                .all(|&((from, to), _)| ranks[from] != ranks[to]),
            "seed {seed}"
        );
        assert!(
            (0..=ranks[END]).all(|rank| ranks.contains(&rank)),
            "seed {seed}"
        );
        assert!(
            ranks[2..]
                .iter()
                .all(|&rank| ranks[START] < rank && rank < ranks[END]),
            "seed {seed}"
        );
        assert!(
            behaviour
                .main_path()
                .is_sorted_by(|&a, &b| ranks[a] < ranks[b]),
            "seed {seed}"
        );
    }
}

#[test]
fn refining_turns_back_edges_forward() {
    // The first variant to pass d has it before b, but most cases have it after c.
    let paths = ["abc", "adbc", "abcde", "abcdf", "abcdg"]
        .into_iter()
        .zip([100, 9, 8, 8, 8]);
    let paths = paths.map(|(word, cases)| {
        (
            behaviour_of(word)
                .variants
                .remove(0)
                .0
                .into_iter()
                .map(|node| NodeId(node as u32))
                .collect(),
            cases,
        )
    });
    let ranks = ranking::rank(&Behaviour::new(paths, 9)).0.ranks;
    assert_eq!(ranks[2..6], [1, 2, 3, 4]);
}

#[test]
fn the_global_order_has_the_main_path_on_its_backbone_and_one_place_for_all_else() {
    for seed in SEEDS {
        let (behaviour, (global, _)) = (random_behaviour(seed), random_view(seed));
        assert!(
            behaviour
                .main_path()
                .iter()
                .all(|&node| global.order.node_home(node).is_backbone()),
            "seed {seed}"
        );
        let place = |node: usize| {
            Some(global.order.node_home(node).offset)
                .filter(|&offset| offset != 0)
                .ok_or(global.ranking.ranks[node])
        };
        let places: std::collections::BTreeSet<_> = (0..behaviour.node_count).map(place).collect();
        assert_eq!(places.len(), behaviour.node_count, "seed {seed}");
    }
}

#[test]
fn rows_follow_the_global_ranks_and_no_edge_stays_in_one() {
    for seed in SEEDS {
        let (global, view) = random_view(seed);
        let rows = rows::assign(&view, &global.ranking);
        assert!(
            view.edges
                .iter()
                .all(|edge| edge.from == edge.to || rows[edge.from] != rows[edge.to]),
            "seed {seed}"
        );
        assert!(
            rows.iter()
                .all(|&row| row == 0 || rows.contains(&(row - 1))),
            "seed {seed}"
        );
        let mut nodes: Vec<usize> = (0..rows.len()).collect();
        nodes.sort_by_key(|&node| global.ranking.heights[view.nodes[node].id.index()]);
        assert!(nodes.is_sorted_by_key(|&node| rows[node]), "seed {seed}");
    }
}

/// Every pair of edges in every gap, as if each had its chain of virtual nodes.
fn crossings_by_brute_force(blocks: &Blocks, places: &[usize]) -> f64 {
    let place_in = |span: &blocks::Span, row: usize| {
        let block = [span.upper, span.lower]
            .into_iter()
            .chain(span.lane)
            .find(|&block| blocks[block].rows().contains(&row));
        block.map(|block| places[block] as i64)
    };
    let spans: Vec<&blocks::Span> = blocks.spans.iter().flatten().collect();
    let mut total = 0.0;
    for (index, a) in spans.iter().enumerate() {
        for (b, row) in spans[..index]
            .iter()
            .flat_map(|b| (1..blocks.row_count).map(move |row| (b, row)))
        {
            let apart = |row: usize| Some(place_in(a, row)? - place_in(b, row)?);
            if apart(row - 1)
                .zip(apart(row))
                .is_some_and(|(above, below)| above * below < 0)
            {
                total += a.weight * b.weight;
            }
        }
    }
    total
}

#[test]
fn the_accumulator_tree_counts_what_brute_force_counts() {
    for seed in SEEDS {
        let (_, blocks) = random_blocks(seed);
        let mut places: Vec<usize> = (0..blocks.len()).collect();
        fastrand::Rng::with_seed(seed).shuffle(&mut places);
        assert_eq!(
            weighted_crossings(&blocks, &places),
            crossings_by_brute_force(&blocks, &places),
            "seed {seed}"
        );
    }
}

#[test]
fn rel_min_cross_keeps_the_global_order_and_removes_crossings() {
    let (mut before, mut after) = (0.0, 0.0);
    for seed in SEEDS {
        let (_, blocks) = random_blocks(seed);
        let (initial, order) = (
            Arrangement::initial(&blocks),
            crossings::rel_min_cross(&blocks, &Job::default()).unwrap(),
        );
        assert!(order.cost(&blocks) <= initial.cost(&blocks), "seed {seed}");
        assert!(
            order
                .backbone()
                .iter()
                .all(|&block| blocks[block].is_backbone()),
            "seed {seed}"
        );
        for row in 0..blocks.row_count {
            let members = order
                .order
                .iter()
                .map(|&block| blocks[block])
                .filter(|block| block.is_constrained() && block.rows().contains(&row));
            assert!(
                members
                    .map(|block| block.home.unwrap().offset)
                    .is_sorted_by(|a, b| a < b),
                "seed {seed}"
            );
        }
        before += weighted_crossings(&blocks, &initial.places);
        after += weighted_crossings(&blocks, &order.places);
    }
    assert!(after < 0.7 * before, "{after} of {before}");
}

#[test]
fn positions_keep_the_order_and_everything_its_room_with_the_backbone_at_zero() {
    for seed in SEEDS {
        let (view, blocks) = random_blocks(seed);
        let order = crossings::rel_min_cross(&blocks, &Job::default()).unwrap();
        let placed = positions::place(&view, &blocks, &order);
        assert!(
            order
                .backbone()
                .iter()
                .all(|&block| placed.xs[block] == 0.0),
            "seed {seed}"
        );
        for (row, pair) in placed
            .rows
            .iter()
            .enumerate()
            .flat_map(|(row, members)| members.windows(2).map(move |pair| (row, pair)))
        {
            let room = placed.room.extent(pair[0], row)[1] + placed.room.extent(pair[1], row)[0];
            assert!(
                placed.xs[pair[1]] - placed.xs[pair[0]] > room,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn routes_leave_from_ports_of_their_own_and_never_turn_back() {
    for seed in SEEDS {
        let (global, view) = random_view(seed);
        let drawing = lay_out(&view, &global, &Job::default(), &mut Timings::default())
            .unwrap()
            .draw(&view);
        let routes = view
            .edges
            .iter()
            .zip(&drawing.edges)
            .filter(|(edge, _)| edge.from != edge.to)
            .map(|(_, route)| route);
        let mut ports = Vec::new();
        for route in routes {
            let down = (route.tip.y - route.curve.start().y).signum();
            assert!(
                route
                    .curve
                    .points()
                    .is_sorted_by(|a, b| (b.y - a.y) * down >= -1e-6),
                "seed {seed}"
            );
            ports.extend([route.curve.start(), route.tip]);
        }
        assert!(
            (0..ports.len()).all(|index| ports[..index]
                .iter()
                .all(|other| other.distance(ports[index]) > 0.2)),
            "seed {seed}"
        );
    }
}
