//! The complete figures of a selection, in the shape of `plumbline-stats/1`.

use crate::graph::EdgeId;
use std::cmp::Reverse;

use petgraph::visit::EdgeRef;
use serde::Serialize;

use super::counts::{directly_follows, selected_variants};
use crate::filter::Selection;
use crate::graph::{DurationStats, GraphElement, NodeId};
use crate::log::Log;

/// Lists are most frequent first, ties by name.
#[derive(Debug, Serialize)]
pub(crate) struct Stats<'a> {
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
    /// `None` is the start, and in `to` the end.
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

impl<'a> Stats<'a> {
    pub(crate) fn new(log: &'a Log, selection: &Selection) -> Self {
        let variants = selected_variants(log, selection);
        let graph = directly_follows(log, selection);
        let name = |id: NodeId| id.activity().map(|index| log.activities()[index].as_str());

        let seconds = super::durations::duration_stats(log, selection);
        let mut activities: Vec<ActivityStats<'a>> = graph
            .node_weights()
            .filter_map(|node| {
                Some(ActivityStats {
                    name: name(node.id)?,
                    count: node.frequency.count,
                    cases: node.frequency.cases,
                })
            })
            .collect();
        activities.sort_by_key(|activity| (Reverse(activity.count), activity.name));

        let mut edges: Vec<EdgeStats<'a>> = graph
            .edge_references()
            .map(|edge| {
                let (from, to, frequency) = (
                    graph[edge.source()].id,
                    graph[edge.target()].id,
                    edge.weight(),
                );
                let seconds = seconds
                    .get(&GraphElement::Edge(EdgeId { from, to }))
                    .copied();
                EdgeStats {
                    from: name(from),
                    to: name(to),
                    count: frequency.count,
                    cases: frequency.cases,
                    seconds,
                }
            })
            .collect();
        edges.sort_by_key(|edge| (Reverse(edge.count), edge.from, edge.to));

        let variants = variants.iter().map(|variant| VariantStats {
            activities: variant
                .activities
                .iter()
                .map(|&activity| log.name(activity))
                .collect(),
            cases: variant.cases,
        });
        Self {
            cases: selection.cases.count_ones(..) as u64,
            events: activities.iter().map(|activity| activity.count).sum(),
            activities,
            edges,
            variants: variants.collect(),
        }
    }
}
