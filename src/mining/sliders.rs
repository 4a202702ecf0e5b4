//! The Activities and Paths sliders.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fixedbitset::FixedBitSet;
use petgraph::Direction;
use petgraph::graph::EdgeIndex;
use petgraph::visit::EdgeRef;

use super::counts::VariantCounts;
use crate::filter::Selection;
use crate::graph::{NodeId, ProcessGraph};
use crate::log::Log;

/// A first picture shows this many activities or fewer whole.
const MAX_WHOLE: usize = 15;
/// Otherwise it shows as many as hold this share of the events, within the two bounds.
const ENOUGH_EVENTS: f64 = 0.93;
const FEW_ACTIVITIES: usize = 10;
const MAX_ACTIVITIES: usize = 18;
/// A first picture shows this many edges or fewer whole.
const FEW_EDGES: usize = 26;
/// Otherwise it adds edges until it holds this share of the moves, or `MAX_EDGES_PER_NODE`.
const ENOUGH_MOVES: f64 = 0.98;
const MAX_EDGES_PER_NODE: f64 = 1.75;

/// Each from 0 to 100. `None` picks a readable picture for the view.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Sliders {
    pub(crate) activities: Option<f32>,
    pub(crate) paths: Option<f32>,
}

/// How much of the selected cases one slider lets through.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Coverage {
    /// Where the slider stands.
    pub(crate) position: f32,
    /// Activities or edges.
    pub(crate) shown: usize,
    pub(crate) all: usize,
    /// Their summed counts.
    pub(crate) shown_count: u64,
    pub(crate) all_count: u64,
}

#[derive(Debug)]
pub(crate) struct SimplifiedGraph {
    pub(crate) graph: ProcessGraph,
    /// The activities that occur, and are not shown.
    pub(crate) hidden: FixedBitSet,
    pub(crate) activities: Coverage,
    pub(crate) paths: Coverage,
}

pub(crate) fn simplify(log: &Log, selection: &Selection, sliders: Sliders) -> SimplifiedGraph {
    let variant_counts = VariantCounts::of(log, selection);
    let mut steps = variant_counts.steps();
    selection
        .dropped
        .ones()
        .for_each(|activity| steps[activity] = 0);
    let (hidden, activities) = hide_activities(&steps, sliders.activities);
    let whole = variant_counts.directly_follows(&(&hidden | &selection.dropped));
    let (graph, paths) = hide_edges(&whole, sliders.paths);
    SimplifiedGraph {
        graph,
        hidden,
        activities,
        paths,
    }
}

/// `counts` are by activity.
fn hide_activities(counts: &[u64], position: Option<f32>) -> (FixedBitSet, Coverage) {
    let activity_count = counts.len();
    let mut ranked: Vec<usize> = (0..activity_count)
        .filter(|&activity| counts[activity] > 0)
        .collect();
    ranked.sort_by_key(|&activity| Reverse(counts[activity]));
    let counts: Vec<u64> = ranked.iter().map(|&activity| counts[activity]).collect();
    let all = ranked.len();
    let shown = match position {
        Some(position) => share_of(all, position).max(1),
        None if all <= MAX_WHOLE => all,
        None => enough(&counts, ENOUGH_EVENTS).clamp(FEW_ACTIVITIES, MAX_ACTIVITIES),
    };
    let shown = shown.min(all);
    let mut hidden = FixedBitSet::with_capacity(activity_count);
    hidden.extend(ranked[shown..].iter().copied());
    (
        hidden,
        Coverage::new(
            &counts,
            shown,
            position.unwrap_or_else(|| percent(shown, all)),
        ),
    )
}

/// The needed edges come first and the others by count, whatever the slider says, so raising it only adds.
fn hide_edges(whole: &ProcessGraph, position: Option<f32>) -> (ProcessGraph, Coverage) {
    let mut is_needed = FixedBitSet::with_capacity(whole.edge_count());
    is_needed.extend(heaviest_tree(whole, NodeId::START, Direction::Outgoing));
    is_needed.extend(heaviest_tree(whole, NodeId::END, Direction::Incoming));
    let mut ranked: Vec<EdgeIndex> = whole.edge_indices().collect();
    ranked.sort_by_key(|&edge| (!is_needed[edge.index()], Reverse(whole[edge].count)));
    let counts: Vec<u64> = ranked.iter().map(|&edge| whole[edge].count).collect();
    let (needed, all) = (is_needed.count_ones(..), ranked.len());
    let shown = match position {
        Some(position) => needed + share_of(all - needed, position),
        None if all <= FEW_EDGES => all,
        None => enough(&counts, ENOUGH_MOVES)
            .min((MAX_EDGES_PER_NODE * whole.node_count() as f64) as usize)
            .max(needed),
    };
    let mut is_shown = FixedBitSet::with_capacity(all);
    is_shown.extend(ranked[..shown].iter().map(|edge| edge.index()));
    let graph = whole.filter_map(
        |_, &node| Some(node),
        |edge, &frequency| is_shown[edge.index()].then_some(frequency),
    );
    (
        graph,
        Coverage::new(
            &counts,
            shown,
            position.unwrap_or_else(|| percent(shown - needed, all - needed)),
        ),
    )
}

/// Joins every node to `root` by a way whose rarest edge is as frequent as can be.
fn heaviest_tree(graph: &ProcessGraph, root: NodeId, direction: Direction) -> Vec<usize> {
    let mut tree = Vec::new();
    let mut is_reached = FixedBitSet::with_capacity(graph.node_count());
    let root = graph.node_indices().find(|&node| graph[node].id == root);
    let mut frontier: BinaryHeap<_> = root
        .map(|root| (0, Reverse(None), root))
        .into_iter()
        .collect();
    while let Some((_, Reverse(edge), node)) = frontier.pop() {
        if is_reached.put(node.index()) {
            continue;
        }
        tree.extend(edge);
        for edge in graph.edges_directed(node, direction) {
            let other = if direction == Direction::Outgoing {
                edge.target()
            } else {
                edge.source()
            };
            frontier.push((edge.weight().count, Reverse(Some(edge.id().index())), other));
        }
    }
    tree
}

impl Coverage {
    fn new(ranked_counts: &[u64], shown: usize, position: f32) -> Self {
        let (shown_count, all_count) = (
            ranked_counts[..shown].iter().sum(),
            ranked_counts.iter().sum(),
        );
        Self {
            position,
            shown,
            all: ranked_counts.len(),
            shown_count,
            all_count,
        }
    }
}

/// How many of the counts, from the first, make up `share` of their sum.
fn enough(counts: &[u64], share: f64) -> usize {
    let mut missing = share * counts.iter().sum::<u64>() as f64;
    let is_wanted = |count: &&u64| {
        let was_short = missing > 0.0;
        missing -= **count as f64;
        was_short
    };
    counts.iter().take_while(is_wanted).count()
}

fn share_of(all: usize, position: f32) -> usize {
    ((f64::from(position) / 100.0 * all as f64).round() as usize).min(all)
}

fn percent(shown: usize, all: usize) -> f32 {
    if all == 0 {
        100.0
    } else {
        100.0 * shown as f32 / all as f32
    }
}
