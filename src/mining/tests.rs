use std::collections::BTreeSet;

use petgraph::algo::has_path_connecting;
use petgraph::visit::EdgeRef;

use super::*;
use crate::filter::testing::dropping;
use crate::filter::{Filter, select};
use crate::graph::{NodeId, ProcessGraph};
use crate::log::Log;
use crate::log::testing::{log, random_log};

fn graph(log: &Log, filters: &[Filter], activities: f32, paths: f32) -> ProcessGraph {
    simplify(
        log,
        &select(log, filters).unwrap(),
        Sliders {
            activities: Some(activities),
            paths: Some(paths),
        },
    )
    .graph
}

fn edges(log: &Log, graph: &ProcessGraph) -> String {
    let name = |node: NodeId| node.activity().map_or("", |index| &log.activities()[index]);
    let edges = graph.edge_references().map(|edge| {
        format!(
            "{}→{} {}",
            name(graph[edge.source()].id),
            name(graph[edge.target()].id),
            edge.weight().count
        )
    });
    edges.collect::<Vec<String>>().join(", ")
}

#[test]
fn hiding_or_dropping_an_activity_joins_its_neighbours() {
    let log = log("5: a b c; 5: a c");
    assert_eq!(
        edges(&log, &graph(&log, &[dropping("b")], 100.0, 100.0)),
        "→a 10, a→c 10, c→ 10"
    );
    assert_eq!(
        edges(&log, &graph(&log, &[], 60.0, 100.0)),
        "→a 10, a→c 10, c→ 10"
    );
}

#[test]
fn a_case_with_no_step_left_goes_from_start_to_end() {
    let log = log("2: a; 3: b");
    assert_eq!(
        edges(&log, &graph(&log, &[dropping("a")], 100.0, 100.0)),
        "→ 2, →b 3, b→ 3"
    );
}

#[test]
fn raising_paths_only_adds_edges_and_every_node_stays_on_a_way_from_start_to_end() {
    for seed in 0..150 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (log, activities) = (random_log(&mut rng), 100.0 * rng.f32());
        let mut before = BTreeSet::new();
        for paths in [0.0, 10.0, 35.0, 70.0, 100.0] {
            let graph = graph(&log, &[], activities, paths);
            let [start, end] =
                [NodeId::START, NodeId::END].map(|id| petgraph::graph::NodeIndex::new(id.index()));
            for node in graph.node_indices() {
                assert!(
                    has_path_connecting(&graph, start, node, None)
                        && has_path_connecting(&graph, node, end, None),
                    "seed {seed}"
                );
            }
            let now: BTreeSet<_> = graph
                .edge_references()
                .map(|edge| (edge.source(), edge.target(), edge.weight().count))
                .collect();
            assert!(now.is_superset(&before), "seed {seed}");
            before = now;
        }
    }
}

#[test]
fn repeats_count_once_among_the_cases_and_medians_are_exact() {
    let log = log("1: a b a b; 1: a x x b; 1: a x b");
    let stats = Stats::new(&log, &select(&log, &[dropping("x")]).unwrap());
    assert_eq!((stats.cases, stats.events), (3, 8));
    let edge = &stats.edges[0];
    assert_eq!(
        (edge.from, edge.to, edge.count, edge.cases),
        (Some("a"), Some("b"), 4, 3)
    );
    let seconds = edge.seconds.unwrap();
    let hours = [
        seconds.min,
        seconds.median,
        seconds.mean,
        seconds.max,
        seconds.total,
    ]
    .map(|seconds| seconds / 3600.0);
    assert_eq!(hours, [1.0, 1.5, 1.75, 3.0, 7.0]);
}

#[test]
fn facets_count_each_case_once() {
    let log = log("70: a a b; 30: a");
    let facets = facets::Facets::new(&log);
    assert!(
        facets
            .activities
            .iter()
            .map(|activity| (activity.name.as_str(), activity.cases))
            .eq([("a", 100), ("b", 70)])
    );
    let team = &facets.attributes[1];
    assert!(team.values().map(|entry| (entry.value, entry.cases)).eq([
        ("0", 34),
        ("1", 33),
        ("2", 33)
    ]));
    // A hundred days from a Monday are too many bars, so they make weeks.
    assert_eq!(
        facets.starts.unwrap().cases,
        [[7; 14].as_slice(), &[2]].concat()
    );
}
