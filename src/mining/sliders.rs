//! Simplifies a map as the Activities and Paths sliders ask, or picks readable positions for them.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use fixedbitset::FixedBitSet;
use petgraph::Direction;
use petgraph::graph::{EdgeIndex, NodeIndex};
use petgraph::visit::EdgeRef;

use super::indirect::count_indirect;
use super::variant_counts::VariantCounts;
use crate::filter::Selection;
use crate::graph::{EdgeId, IndirectCount, NodeId, ProcessGraph};
use crate::log::EventLog;

/// The automatic position shows all activities if there are at most this many.
const SHOW_ALL_ACTIVITIES_UP_TO: usize = 24;
/// Otherwise it shows the common activities, which at least one case in this many has.
const COMMON_ONE_CASE_IN: u64 = 5;
/// Of more common activities than this, it shows those that the most cases have.
const MAX_COMMON_ACTIVITIES: usize = 32;
/// It also shows enough activities for this share of the events, within the two bounds below.
const AUTO_EVENT_SHARE: f64 = 0.93;
const MIN_AUTO_ACTIVITIES: usize = 10;
const MAX_AUTO_ACTIVITIES: usize = 18;
/// The automatic position shows enough edges for this share of the transitions, up to a limit.
const AUTO_TRANSITION_SHARE: f64 = 0.98;
/// Within that limit, it also shows each edge that at least one case in this many takes.
const COMMON_EDGE_ONE_CASE_IN: u64 = 10;
/// Where many rare nodes use up that limit, it still shows the heavy edges, which have this share
/// of the highest frequency.
const HEAVY_EDGE_SHARE: f64 = 0.5;
const MAX_HEAVY_EDGES_PER_NODE: f64 = 0.5;

/// The positions of the sliders, from 0 to 100. `None` picks one that gives a readable map.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Sliders {
    pub(crate) activities: Option<f32>,
    pub(crate) paths: Option<f32>,
}

/// The limits of the Paths slider's automatic position.
#[derive(Clone, Copy)]
pub(super) struct AutomaticPaths {
    /// All edges are shown if there are at most this many.
    show_all_up_to: usize,
    max_edges_per_node: f64,
}

impl AutomaticPaths {
    const OF_CASES: Self = Self {
        show_all_up_to: 30,
        max_edges_per_node: 1.75,
    };
    /// An object type shares its map with others, and so gets fewer edges.
    pub(super) const OF_OBJECT_TYPE: Self = Self {
        show_all_up_to: 10,
        max_edges_per_node: 1.25,
    };
}

/// Says how much of the selected cases one slider shows.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Coverage {
    /// The slider's position, whether it was given or picked automatically.
    pub(crate) position: f32,
    /// The number of activities or edges that are shown, and that there are in all.
    pub(crate) shown: usize,
    pub(crate) all: usize,
    /// The sums of the frequencies of the shown ones, and of all.
    pub(crate) shown_count: u64,
    pub(crate) all_count: u64,
}

#[derive(Debug)]
pub(crate) struct SimplifiedGraph {
    pub(crate) graph: ProcessGraph,
    /// The activities that occur in the selection, and are not shown.
    pub(crate) hidden: FixedBitSet,
    /// The edges that pass through hidden activities, whether the Paths slider shows them or not.
    pub(crate) indirect: BTreeMap<EdgeId, IndirectCount>,
    pub(crate) activities: Coverage,
    pub(crate) paths: Coverage,
}

/// How many of the selected cases have each activity of the log.
pub(crate) struct CasesByActivity {
    pub(crate) cases: Vec<u64>,
    pub(crate) all_cases: u64,
}

pub(crate) struct ActivitySliderResult {
    pub(crate) hidden: FixedBitSet,
    pub(super) coverage: Coverage,
}

pub(super) struct PathSliderResult {
    pub(super) graph: ProcessGraph,
    pub(super) coverage: Coverage,
}

/// Hides the rarest activities, joins their neighbours, and then hides the rarest edges. The
/// `pinned` activities are shown wherever the slider stands.
pub(crate) fn simplify(
    log: &EventLog,
    selection: &Selection,
    sliders: Sliders,
    pinned: &FixedBitSet,
) -> SimplifiedGraph {
    let variant_counts = VariantCounts::new(log, selection);
    let mut activity_counts = variant_counts.activity_counts();
    for activity in selection.dropped.ones() {
        activity_counts[activity] = 0;
    }
    let count_cases = || CasesByActivity::of(&variant_counts);
    let activities = hide_activities(&activity_counts, count_cases, sliders.activities, pinned);
    let full_graph = variant_counts.directly_follows(&(&activities.hidden | &selection.dropped));
    let indirect = count_indirect(&variant_counts, &activities.hidden, &selection.dropped);
    activities.with_paths(&full_graph, indirect, sliders.paths)
}

impl ActivitySliderResult {
    /// `full_graph` has all the edges that remain without the hidden activities.
    pub(crate) fn with_paths(
        self,
        full_graph: &ProcessGraph,
        indirect: BTreeMap<EdgeId, IndirectCount>,
        position: Option<f32>,
    ) -> SimplifiedGraph {
        let paths = hide_edges(full_graph, position, AutomaticPaths::OF_CASES);
        SimplifiedGraph {
            graph: paths.graph,
            indirect,
            hidden: self.hidden,
            activities: self.coverage,
            paths: paths.coverage,
        }
    }
}

impl CasesByActivity {
    pub(super) fn of(counts: &VariantCounts<'_>) -> Self {
        Self {
            cases: counts.activity_cases(),
            all_cases: counts.case_count(),
        }
    }
}

/// `counts` has the frequency of each activity of the log, and 0 for those that are not on the map.
pub(crate) fn hide_activities(
    counts: &[u64],
    count_cases: impl FnOnce() -> CasesByActivity,
    position: Option<f32>,
    pinned: &FixedBitSet,
) -> ActivitySliderResult {
    let shown = match position {
        Some(position) => activities_at_position(counts, position),
        None => automatic_activities(counts, count_cases),
    };
    hide_other_activities(counts, &(&shown | pinned), position)
}

/// Returns the activities that occur, the most frequent first. `counts` has the frequency of each
/// activity of the log.
fn rank_activities(counts: &[u64]) -> Vec<usize> {
    let mut ranked: Vec<usize> = (0..counts.len())
        .filter(|&activity| counts[activity] > 0)
        .collect();
    ranked.sort_by_key(|&activity| Reverse(counts[activity]));
    ranked
}

fn activities_at_position(counts: &[u64], position: f32) -> FixedBitSet {
    let ranked = rank_activities(counts);
    let wanted = count_at_position(position, ranked.len()).max(1);
    ranked.into_iter().take(wanted).collect()
}

/// Returns all activities of a small log, and otherwise the common and the most frequent ones.
fn automatic_activities(
    counts: &[u64],
    count_cases: impl FnOnce() -> CasesByActivity,
) -> FixedBitSet {
    let ranked = rank_activities(counts);
    if ranked.len() <= SHOW_ALL_ACTIVITIES_UP_TO {
        return ranked.into_iter().collect();
    }
    let CasesByActivity { cases, all_cases } = count_cases();
    let mut common = ranked.clone();
    common.retain(|&activity| COMMON_ONE_CASE_IN * cases[activity] >= all_cases);
    common.sort_by_key(|&activity| Reverse(cases[activity]));
    let mut shown: FixedBitSet = common.into_iter().take(MAX_COMMON_ACTIVITIES).collect();

    let ranked_counts: Vec<u64> = ranked.iter().map(|&activity| counts[activity]).collect();
    let frequent_count = count_covering(&ranked_counts, AUTO_EVENT_SHARE)
        .clamp(MIN_AUTO_ACTIVITIES, MAX_AUTO_ACTIVITIES);
    for &activity in &ranked[..frequent_count] {
        if shown.count_ones(..) < MAX_COMMON_ACTIVITIES {
            shown.grow_and_insert(activity);
        }
    }
    shown
}

fn hide_other_activities(
    counts: &[u64],
    shown: &FixedBitSet,
    position: Option<f32>,
) -> ActivitySliderResult {
    let mut ranked = rank_activities(counts);
    ranked.sort_by_key(|&activity| !shown.contains(activity));
    let shown_count = ranked.partition_point(|&activity| shown.contains(activity));
    let ranked_counts: Vec<u64> = ranked.iter().map(|&activity| counts[activity]).collect();

    let mut hidden = FixedBitSet::with_capacity(counts.len());
    hidden.extend(ranked[shown_count..].iter().copied());
    let position = position.unwrap_or_else(|| position_of_count(shown_count, ranked.len()));
    ActivitySliderResult {
        hidden,
        coverage: Coverage::new(&ranked_counts, shown_count, position),
    }
}

/// Keeps the edges that connect every node to the start and the end, and the most frequent others.
///
/// The ranking of the edges does not depend on the position, so raising the slider only adds edges.
pub(super) fn hide_edges(
    graph: &ProcessGraph,
    position: Option<f32>,
    automatic: AutomaticPaths,
) -> PathSliderResult {
    let mut is_required = FixedBitSet::with_capacity(graph.edge_count());
    is_required.extend(widest_path_tree(graph, NodeId::START, Direction::Outgoing));
    is_required.extend(widest_path_tree(graph, NodeId::END, Direction::Incoming));
    let mut ranked: Vec<EdgeIndex> = graph.edge_indices().collect();
    ranked.sort_by_key(|&edge| (!is_required[edge.index()], Reverse(graph[edge].count)));
    let ranked_counts: Vec<u64> = ranked.iter().map(|&edge| graph[edge].count).collect();

    let all = ranked.len();
    let required = is_required.count_ones(..);
    let optional = all - required;
    let shown = match position {
        Some(position) => required + count_at_position(position, optional),
        None if all <= automatic.show_all_up_to => all,
        None => {
            let limit = (automatic.max_edges_per_node * graph.node_count() as f64) as usize;
            let start = graph.node_weights().find(|node| node.id == NodeId::START);
            let all_cases = start.map_or(0, |start| start.frequency.cases);
            // In a long process, an edge that many cases take is a small share of the transitions.
            let is_common =
                |&edge: &EdgeIndex| COMMON_EDGE_ONE_CASE_IN * graph[edge].cases >= all_cases;
            let common_count = ranked
                .iter()
                .rposition(is_common)
                .map_or(0, |last| last + 1);
            count_covering(&ranked_counts, AUTO_TRANSITION_SHARE)
                .max(common_count)
                .min(limit)
                .max(required + count_heavy_edges(graph, &ranked_counts[required..]))
        }
    };

    let mut is_shown = FixedBitSet::with_capacity(all);
    is_shown.extend(ranked[..shown].iter().map(|edge| edge.index()));
    let position = position.unwrap_or_else(|| position_of_count(shown - required, optional));
    PathSliderResult {
        graph: graph.filter_map(
            |_, &node| Some(node),
            |edge, &frequency| is_shown[edge.index()].then_some(frequency),
        ),
        coverage: Coverage::new(&ranked_counts, shown, position),
    }
}

/// Returns how many heavy edges to show. `counts` has the frequencies of the candidates.
fn count_heavy_edges(graph: &ProcessGraph, counts: &[u64]) -> usize {
    let highest = graph.edge_weights().map(|edge| edge.count).max();
    let lowest_heavy = HEAVY_EDGE_SHARE * highest.unwrap_or(0) as f64;
    let heavy = counts.iter().filter(|&&count| count as f64 >= lowest_heavy);
    let limit = (MAX_HEAVY_EDGES_PER_NODE * graph.node_count() as f64) as usize;
    heavy.count().min(limit)
}

/// An edge by which the tree could grow. The heap yields the most frequent, then the lowest index.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct FrontierEdge {
    count: u64,
    /// The root is reached by no edge.
    edge_index: Reverse<Option<usize>>,
    reaches: NodeIndex,
}

/// Returns the indices of the edges that join every node to `root` by a path whose rarest edge is
/// as frequent as possible. The tree grows as in Prim's algorithm.
fn widest_path_tree(graph: &ProcessGraph, root: NodeId, direction: Direction) -> Vec<usize> {
    let Some(root) = graph.node_indices().find(|&node| graph[node].id == root) else {
        return Vec::new();
    };
    let mut tree = Vec::new();
    let mut is_reached = FixedBitSet::with_capacity(graph.node_count());
    let mut frontier = BinaryHeap::from([FrontierEdge {
        count: 0,
        edge_index: Reverse(None),
        reaches: root,
    }]);
    while let Some(best) = frontier.pop() {
        if is_reached[best.reaches.index()] {
            continue;
        }
        is_reached.insert(best.reaches.index());
        if let Reverse(Some(edge_index)) = best.edge_index {
            tree.push(edge_index);
        }
        for edge in graph.edges_directed(best.reaches, direction) {
            frontier.push(FrontierEdge {
                count: edge.weight().count,
                edge_index: Reverse(Some(edge.id().index())),
                reaches: match direction {
                    Direction::Outgoing => edge.target(),
                    Direction::Incoming => edge.source(),
                },
            });
        }
    }
    tree
}

impl Coverage {
    pub(crate) fn hides_most(&self) -> bool {
        2 * self.shown_count < self.all_count
    }

    /// Adds up the parts of one slider. Its position is their mean, weighted by their sizes.
    pub(super) fn sum(parts: impl Iterator<Item = Self>) -> Self {
        let mut sum = Self::default();
        for part in parts {
            sum.position += part.position * part.all as f32;
            sum.shown += part.shown;
            sum.all += part.all;
            sum.shown_count += part.shown_count;
            sum.all_count += part.all_count;
        }
        sum.position /= sum.all.max(1) as f32;
        sum
    }

    fn new(ranked_counts: &[u64], shown: usize, position: f32) -> Self {
        Self {
            position,
            shown,
            all: ranked_counts.len(),
            shown_count: ranked_counts[..shown].iter().sum(),
            all_count: ranked_counts.iter().sum(),
        }
    }
}

/// Returns how many of the counts, from the first on, it takes to reach `share` of their sum.
fn count_covering(counts: &[u64], share: f64) -> usize {
    let mut missing = share * counts.iter().sum::<u64>() as f64;
    for (taken, &count) in counts.iter().enumerate() {
        if missing <= 0.0 {
            return taken;
        }
        missing -= count as f64;
    }
    counts.len()
}

fn count_at_position(position: f32, all: usize) -> usize {
    ((f64::from(position) / 100.0 * all as f64).round() as usize).min(all)
}

fn position_of_count(shown: usize, all: usize) -> f32 {
    if all == 0 {
        100.0
    } else {
        100.0 * shown as f32 / all as f32
    }
}
