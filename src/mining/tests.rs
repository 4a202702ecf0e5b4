//! Checks the counts, the sliders, the statistics and the facets on small logs.

use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;
use petgraph::algo::has_path_connecting;
use petgraph::graph::NodeIndex;
use petgraph::visit::EdgeRef;

use super::*;
use crate::filter::testing::dropping;
use crate::filter::{Filter, Selection, select};
use crate::graph::{self, EdgeId, Frequency, GraphElement, NodeId, ProcessGraph};
use crate::log::EventLog;
use crate::log::testing::{log, log_of, random_log};

fn simplified(log: &EventLog, filters: &[Filter], activities: f32, paths: f32) -> ProcessGraph {
    let sliders = Sliders {
        activities: Some(activities),
        paths: Some(paths),
    };
    simplify(
        log,
        &select(log, filters).unwrap(),
        sliders,
        &FixedBitSet::new(),
    )
    .graph
}

/// Writes each edge as `from→to count`. The start and the end have no name.
fn edge_texts(log: &EventLog, graph: &ProcessGraph) -> Vec<String> {
    let name = |node: NodeIndex| match graph[node].id.activity() {
        Some(index) => log.activities()[index].as_str(),
        None => "",
    };
    let edges = graph.edge_references().map(|edge| {
        let count = edge.weight().count;
        format!("{}→{} {count}", name(edge.source()), name(edge.target()))
    });
    edges.collect()
}

#[test]
fn hiding_or_dropping_an_activity_joins_its_neighbours() {
    let log = log("5: a b c; 5: a c");
    let dropped = simplified(&log, &[dropping("b")], 100.0, 100.0);
    assert_eq!(edge_texts(&log, &dropped), ["→a 10", "a→c 10", "c→ 10"]);
    let hidden = simplified(&log, &[], 60.0, 100.0);
    assert_eq!(edge_texts(&log, &hidden), ["→a 10", "a→c 10", "c→ 10"]);
}

/// Returns the names of the activities that the automatic slider hides.
fn hidden_automatically(log: &EventLog) -> Vec<&str> {
    let simplified = simplify(
        log,
        &select(log, &[]).unwrap(),
        Sliders::default(),
        &FixedBitSet::new(),
    );
    let hidden = simplified.hidden.ones();
    hidden
        .map(|index| log.activities()[index].as_str())
        .collect()
}

/// Returns the names `prefix0 prefix1 …`, separated by spaces.
fn numbered(prefix: &str, count: usize) -> String {
    Vec::from_iter((0..count).map(|number| format!("{prefix}{number}"))).join(" ")
}

#[test]
fn the_automatic_slider_shows_a_small_log_whole() {
    let log = log(&format!(
        "500: {}; 1: {}",
        numbered("a", 18),
        numbered("rare", 4)
    ));
    assert_eq!(hidden_automatically(&log), [""; 0]);
}

#[test]
fn the_automatic_slider_shows_what_a_fifth_of_the_cases_have_however_few_events_that_is() {
    let busy = format!("{} ", numbered("a", 26)).repeat(3);
    let log = log(&format!("20: {busy} fifth; 19: {busy} fewer; 61: {busy}"));
    assert_eq!(hidden_automatically(&log), ["fewer"]);
}

#[test]
fn the_automatic_slider_shows_where_a_tenth_of_the_cases_of_a_long_process_end() {
    let log = log(&format!("89: first {}; 11: first", numbered("a", 30)));
    let selection = select(&log, &[]).unwrap();
    let paths = simplify(&log, &selection, Sliders::default(), &FixedBitSet::new()).paths;
    assert_eq!([paths.shown, paths.all], [33, 33]);
}

#[test]
fn the_automatic_slider_shows_a_heavy_edge_however_many_rare_nodes_need_edges() {
    let variants = Vec::from_iter((0..20).map(|clerk| format!("5: clerk{clerk} a a b")));
    let log = log(&variants.join(";"));
    let selection = select(&log, &[]).unwrap();
    let map = simplify(&log, &selection, Sliders::default(), &FixedBitSet::new());
    assert!(edge_texts(&log, &map.graph).contains(&"a→a 100".to_owned()));
}

#[test]
fn of_too_many_common_activities_the_automatic_slider_shows_those_that_most_cases_have() {
    let everywhere = numbered("a", 32);
    let log = log(&format!("5: {everywhere}; 5: {everywhere} loop loop loop"));
    assert_eq!(hidden_automatically(&log), ["loop"]);
}

#[test]
fn an_edge_s_direct_count_is_its_count_on_the_map_of_all_activities() {
    let mut indirect_edges = 0;
    for seed in 0..200 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let log = random_log(&mut rng);
        let dropped = rng.choice(log.activities()).unwrap();
        let selection = select(&log, &[dropping(dropped)]).unwrap();
        let sliders = Sliders {
            activities: Some(100.0 * rng.f32()),
            paths: Some(100.0),
        };
        let map = simplify(&log, &selection, sliders, &FixedBitSet::new());
        let whole = BTreeMap::from_iter(graph::elements(&directly_follows(&log, &selection)));
        for (element, frequency) in graph::elements(&map.graph) {
            let GraphElement::Edge(edge) = element else {
                continue;
            };
            let indirect = map.indirect.get(&edge).map_or(0, |indirect| indirect.count);
            let direct = whole.get(&element).map_or(0, |frequency| frequency.count);
            assert_eq!(frequency.count - indirect, direct, "seed {seed}");
        }
        indirect_edges += map.indirect.len();
    }
    assert!(indirect_edges > 200);
}

#[test]
fn a_case_with_no_activity_left_goes_from_start_to_end() {
    let log = log("2: a; 3: b");
    let graph = simplified(&log, &[dropping("a")], 100.0, 100.0);
    assert_eq!(edge_texts(&log, &graph), ["→ 2", "→b 3", "b→ 3"]);
}

#[test]
fn raising_paths_only_adds_edges_and_every_node_stays_on_a_path_from_start_to_end() {
    let start = NodeIndex::new(NodeId::START.index());
    let end = NodeIndex::new(NodeId::END.index());
    for seed in 0..150 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let log = random_log(&mut rng);
        let activities = 100.0 * rng.f32();
        let mut previous_edges = BTreeSet::new();
        for paths in [0.0, 10.0, 35.0, 70.0, 100.0] {
            let graph = simplified(&log, &[], activities, paths);
            let reaches = |from, to| has_path_connecting(&graph, from, to, None);
            for node in graph.node_indices() {
                assert!(reaches(start, node) && reaches(node, end), "seed {seed}");
            }
            let edges = BTreeSet::from_iter(edge_texts(&log, &graph));
            assert!(edges.is_superset(&previous_edges), "seed {seed}");
            previous_edges = edges;
        }
    }
}

#[test]
fn repetitions_count_once_among_the_cases_and_medians_are_exact() {
    const HOUR: f64 = 3_600.0;
    let log = log("1: a b a b; 1: a x x b; 1: a x b");
    let stats = LogStats::new(&log, &select(&log, &[dropping("x")]).unwrap());
    assert_eq!(stats.cases, 3);
    assert_eq!(stats.events, 8);
    let edge = &stats.edges[0];
    assert_eq!(edge.from, Some("a"));
    assert_eq!(edge.to, Some("b"));
    assert_eq!(edge.count, 4);
    assert_eq!(edge.cases, 3);
    let seconds = edge.seconds.unwrap();
    assert_eq!(seconds.min, HOUR);
    assert_eq!(seconds.median, 1.5 * HOUR);
    assert_eq!(seconds.mean, 1.75 * HOUR);
    assert_eq!(seconds.max, 3.0 * HOUR);
    assert_eq!(seconds.total, 7.0 * HOUR);
}

#[test]
fn facets_count_each_case_once() {
    let facets = facets::Facets::new(&log("70: a a b; 30: a"));
    let activities = facets.activities.iter();
    let activities = activities.map(|activity| (activity.name.as_str(), activity.cases));
    assert!(activities.eq([("a", 100), ("b", 70)]));
    let teams = facets.attributes[1].values();
    let teams = teams.map(|team| (team.value, team.cases));
    assert!(teams.eq([("0", 34), ("1", 33), ("2", 33)]));
    // A hundred days from a Monday are too many bars, so they are grouped into weeks.
    assert_eq!(
        facets.starts.unwrap().cases,
        [[7; 14].as_slice(), &[2]].concat()
    );
}

/// Counts the events of each case one by one.
fn frequencies_by_brute_force(
    log: &EventLog,
    selection: &Selection,
) -> BTreeMap<GraphElement, Frequency> {
    let mut totals: BTreeMap<GraphElement, Frequency> = BTreeMap::new();
    for case in selection.cases.ones() {
        let is_shown = |node: &NodeId| {
            node.activity()
                .is_none_or(|index| !selection.dropped[index])
        };
        let path = Vec::from_iter(path_of(log.sequence_of(case)).filter(is_shown));
        let activities = &path[1..path.len() - 1];
        let nodes = activities.iter().map(|&node| GraphElement::Node(node));
        let mut counts: BTreeMap<GraphElement, u32> = BTreeMap::new();
        for element in nodes.chain(EdgeId::along(&path).map(GraphElement::Edge)) {
            *counts.entry(element).or_default() += 1;
        }
        for (element, count) in counts {
            totals.entry(element).or_default().add(Frequency {
                count: count.into(),
                cases: 1,
                max_repeats: count,
            });
        }
    }
    totals
}

#[test]
fn the_index_counts_as_brute_force_does() {
    let mut rng = fastrand::Rng::with_seed(3);
    // These have a matrix of edges, a map of them, a shared bit, and too many occurrences.
    for (activity_count, max_length) in [(4, 12), (20, 12), (600, 60), (3, 40_000)] {
        let random_case = |_| {
            Vec::from_iter(
                (0..rng.usize(1..max_length)).map(|_| rng.usize(..activity_count).to_string()),
            )
        };
        let distinct = Vec::from_iter((0..200.min(300_000 / max_length)).map(random_case));
        let cases = (0..2 * distinct.len()).map(|_| rng.choice(&distinct).unwrap().clone());
        let log = log_of(cases);
        for dropped_count in [0, 1, 2] {
            let mut random_name = || rng.choice(log.activities()).unwrap().clone();
            let wanted = random_name();
            let mut filters = Vec::from_iter((0..dropped_count).map(|_| dropping(&random_name())));
            filters.push(Filter::With {
                activity: wanted.clone(),
            });
            let selection = select(&log, &filters).unwrap();
            let has_it = |&case: &usize| log.names(log.sequence_of(case)).contains(&wanted);
            assert!(
                selection
                    .cases
                    .ones()
                    .eq((0..log.case_count()).filter(has_it))
            );
            let graph = directly_follows(&log, &selection);
            let counted = BTreeMap::from_iter(graph::elements(&graph));
            assert_eq!(counted, frequencies_by_brute_force(&log, &selection));
        }
    }
}
