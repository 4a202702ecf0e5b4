//! The complete statistics of a selection, in the shape of `plumbline-stats/1`.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use petgraph::visit::EdgeRef;
use serde::Serialize;

use super::counts::{directly_follows, selected_variants};
use super::durations::duration_stats;
use crate::filter::Selection;
use crate::graph::{DurationStats, EdgeId, GraphElement, NodeId, ProcessGraph};
use crate::log::{EventLog, Variant};

/// In each list, the most frequent entry comes first, and ties are sorted by name.
#[derive(Debug, Serialize)]
pub(crate) struct LogStats<'a> {
    pub(crate) cases: u64,
    pub(crate) events: u64,
    pub(crate) activities: Vec<ActivityStats<'a>>,
    pub(crate) edges: Vec<EdgeStats<'a>>,
    pub(crate) variants: Vec<VariantStats<'a>>,
}

#[derive(Debug, Serialize)]
pub(crate) struct ActivityStats<'a> {
    pub(crate) name: &'a str,
    pub(crate) count: u64,
    pub(crate) cases: u64,
}

#[derive(Debug, Serialize)]
pub(crate) struct EdgeStats<'a> {
    /// `None` stands for the start in `from`, and for the end in `to`.
    pub(crate) from: Option<&'a str>,
    pub(crate) to: Option<&'a str>,
    pub(crate) count: u64,
    pub(crate) cases: u64,
    pub(crate) seconds: Option<DurationStats>,
}

#[derive(Debug, Serialize)]
pub(crate) struct VariantStats<'a> {
    pub(crate) activities: Vec<&'a str>,
    pub(crate) cases: u64,
}

impl<'a> LogStats<'a> {
    pub(crate) fn new(log: &'a EventLog, selection: &Selection) -> Self {
        let graph = directly_follows(log, selection);
        let cases = selection.cases.count_ones(..) as u64;
        Self::of_graph(
            log,
            cases,
            &graph,
            &duration_stats(log, selection),
            &selected_variants(log, selection),
        )
    }

    /// The log only gives the names.
    pub(crate) fn of_graph(
        log: &'a EventLog,
        cases: u64,
        graph: &ProcessGraph,
        durations: &BTreeMap<GraphElement, DurationStats>,
        variants: &[Variant],
    ) -> Self {
        let activities = activity_stats(log, graph);
        let variants = variants.iter().map(|variant| VariantStats {
            activities: variant.activities.iter().map(|&id| log.name(id)).collect(),
            cases: variant.cases,
        });
        Self {
            cases,
            events: activities.iter().map(|activity| activity.count).sum(),
            activities,
            edges: edge_stats(log, graph, durations),
            variants: variants.collect(),
        }
    }
}

fn activity_stats<'a>(log: &'a EventLog, graph: &ProcessGraph) -> Vec<ActivityStats<'a>> {
    let mut activities = Vec::new();
    for node in graph.node_weights() {
        if let Some(name) = activity_name(log, node.id) {
            activities.push(ActivityStats {
                name,
                count: node.frequency.count,
                cases: node.frequency.cases,
            });
        }
    }
    activities.sort_by_key(|activity| (Reverse(activity.count), activity.name));
    activities
}

pub(super) fn edge_stats<'a>(
    log: &'a EventLog,
    graph: &ProcessGraph,
    durations: &BTreeMap<GraphElement, DurationStats>,
) -> Vec<EdgeStats<'a>> {
    let mut edges = Vec::with_capacity(graph.edge_count());
    for edge in graph.edge_references() {
        let id = EdgeId::new(graph[edge.source()].id, graph[edge.target()].id);
        edges.push(EdgeStats {
            from: activity_name(log, id.from),
            to: activity_name(log, id.to),
            count: edge.weight().count,
            cases: edge.weight().cases,
            seconds: durations.get(&GraphElement::Edge(id)).copied(),
        });
    }
    edges.sort_by_key(|edge| (Reverse(edge.count), edge.from, edge.to));
    edges
}

/// Returns `None` for the start and the end.
fn activity_name(log: &EventLog, node: NodeId) -> Option<&str> {
    Some(&log.activities()[node.activity()?])
}
