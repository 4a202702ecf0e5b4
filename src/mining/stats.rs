//! The complete figures of a selection, in the shape of `plumbline-stats/1`.

use std::cmp::Reverse;

use foldhash::HashMap;
use petgraph::visit::EdgeRef;
use serde::Serialize;

use super::counts::{directly_follows, selected_variants};
use crate::filter::Selection;
use crate::graph::NodeId;
use crate::log::{Log, Step};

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
    pub(crate) seconds: Option<Seconds>,
}

#[derive(Debug, Serialize)]
pub(crate) struct VariantStats<'a> {
    pub(crate) activities: Vec<&'a str>,
    pub(crate) cases: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct Seconds {
    pub(crate) mean: f64,
    pub(crate) median: f64,
    pub(crate) min: f64,
    pub(crate) max: f64,
    pub(crate) total: f64,
}

impl<'a> Stats<'a> {
    pub(crate) fn new(log: &'a Log, selection: &Selection) -> Self {
        let variants = selected_variants(log, selection);
        let graph = directly_follows(&variants, log.activities().len());
        let name = |id: NodeId| id.activity().map(|index| log.activities()[index].as_str());

        let mut activities: Vec<ActivityStats<'a>> = graph
            .node_weights()
            .filter_map(|node| {
                Some(ActivityStats { name: name(node.id)?, count: node.frequency.count, cases: node.frequency.cases })
            })
            .collect();
        activities.sort_by_key(|activity| (Reverse(activity.count), activity.name));

        let mut waits = waits(log, selection);
        let mut edges: Vec<EdgeStats<'a>> = graph
            .edge_references()
            .map(|edge| {
                let (from, to, frequency) = (graph[edge.source()].id, graph[edge.target()].id, edge.weight());
                let seconds = waits.get_mut(&(from, to)).and_then(|waits| Seconds::of(waits));
                EdgeStats { from: name(from), to: name(to), count: frequency.count, cases: frequency.cases, seconds }
            })
            .collect();
        edges.sort_by_key(|edge| (Reverse(edge.count), edge.from, edge.to));

        let variants = variants.iter().map(|variant| VariantStats {
            activities: variant.activities.iter().map(|&activity| log.name(activity)).collect(),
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

/// In microseconds, by edge.
fn waits(log: &Log, selection: &Selection) -> HashMap<(NodeId, NodeId), Vec<i64>> {
    let mut waits: HashMap<(NodeId, NodeId), Vec<i64>> = HashMap::default();
    let node = |step: Step| NodeId::of_activity(step.activity.index());
    for case in selection.cases.ones() {
        let mut previous: Option<Step> = None;
        for step in log.steps(case).filter(|step| !selection.dropped[step.activity.index()]) {
            if let Some(before) = previous.replace(step)
                && let Some(wait) = before.wait_until(step)
            {
                waits.entry((node(before), node(step))).or_default().push(wait);
            }
        }
    }
    waits
}

impl Seconds {
    fn of(microseconds: &mut [i64]) -> Option<Self> {
        let (count, min, max) = (microseconds.len(), *microseconds.iter().min()?, *microseconds.iter().max()?);
        let total = microseconds.iter().map(|&wait| i128::from(wait)).sum::<i128>() as f64 / 1e6;
        let (below, &mut upper, _) = microseconds.select_nth_unstable(count / 2);
        let lower = if count % 2 == 0 { *below.iter().max()? } else { upper };
        let median = (lower as f64 + upper as f64) / 2e6;
        Some(Self { mean: total / count as f64, median, min: min as f64 / 1e6, max: max as f64 / 1e6, total })
    }
}
