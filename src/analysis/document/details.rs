//! The details of one activity, path or case.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::KeptCases;
use super::server::ServerSelection;
use crate::analysis::{Document, LogRequest, RequestError, ViewRequest};
use crate::filter::{Filter, Selection};
use crate::graph::{
    self, DurationStats, Frequency, GraphElement, IndirectCount, NodeCount, NodeId,
};
use crate::log::EventLog;
use crate::mining::distributions::{DurationDistribution, NeighbourCounts};
use crate::mining::histogram::Histogram;
use crate::mining::{self, durations};
use crate::support::durations::TimeBasis;
use crate::support::job::Job;
use crate::support::timings::Timings;

/// Asks for the numbers of one node or edge of a view, even if a slider hides it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ElementRequest {
    pub(crate) view: ViewRequest,
    pub(crate) element: GraphElement,
}

#[derive(Debug)]
pub(crate) struct ElementDetails {
    pub(crate) element: GraphElement,
    pub(crate) frequency: Frequency,
    /// This is `None` unless the element is an edge that passes through hidden activities.
    pub(crate) indirect: Option<IndirectCount>,
    /// Whether the Activities slider hides the element. It is then counted with nothing hidden.
    pub(crate) is_hidden: bool,
    /// The number of cases in the view.
    pub(crate) view_cases: u64,
    pub(crate) durations: Option<DurationStats>,
    pub(crate) histogram: Option<Histogram>,
    pub(crate) basis: TimeBasis,
    pub(crate) neighbours: Neighbours,
    /// Through [`crate::filter::Filters::on_map`], this keeps exactly the cases counted here.
    pub(crate) filter: Filter,
}

/// The nodes that come directly before and after an element, the most frequent first.
#[derive(Debug)]
pub(crate) struct Neighbours {
    pub(crate) before: Vec<NodeCount>,
    pub(crate) after: Vec<NodeCount>,
}

impl LogRequest for ElementRequest {
    type Response = ElementDetails;

    fn answer(&self, document: &Arc<Document>, job: &Job) -> Result<ElementDetails, RequestError> {
        let log = &document.log;
        let count = |view: &ViewRequest| document.count(view, job, &mut Timings::default());
        let mut summary = count(&self.view)?.summary;
        let is_hidden = self.element.nodes().any(|node| summary.hides(node));
        if is_hidden {
            let mut unhidden = self.view.clone();
            unhidden.sliders.activities = Some(100.0);
            summary = count(&unhidden)?.summary;
        }
        let graph = document.directly_follows(&summary.kept, &summary.hidden, job)?;
        let frequency = graph::elements(&graph)
            .find_map(|(element, frequency)| (element == self.element).then_some(frequency));
        let (neighbours, times) = match &summary.kept {
            KeptCases::InMemory(selection) => {
                let shown = selection.without(&summary.hidden);
                let neighbours =
                    NeighbourCounts::of(&mining::selected_variants(log, &shown), self.element);
                job.check()?;
                (neighbours, times_of(log, &shown, self.element))
            }
            KeptCases::OnServer(ServerSelection { log, cases, .. }) => (
                log.neighbours(cases, &summary.hidden, self.element, job)?,
                log.element_distribution(cases, &summary.hidden, self.element, job)?,
            ),
        };
        let indirect = match self.element {
            GraphElement::Edge(edge) => summary.indirect.get(&edge).cloned(),
            GraphElement::Node(_) => None,
        };
        Ok(ElementDetails {
            indirect,
            is_hidden,
            element: self.element,
            frequency: frequency.unwrap_or_default(),
            view_cases: summary.cases(),
            durations: times.stats,
            histogram: times.histogram,
            basis: log.clock().basis(),
            neighbours: Neighbours::ranked(neighbours),
            filter: filter_for(
                log,
                self.element,
                &(summary.kept.dropped() | &summary.hidden),
            ),
        })
    }
}

fn times_of(log: &EventLog, shown: &Selection, element: GraphElement) -> DurationDistribution {
    let microseconds = shown
        .cases
        .ones()
        .flat_map(|case| durations::intervals(log, case, &shown.dropped))
        .filter(|interval| interval.element == element)
        .map(|interval| log.clock().microseconds(interval.span));
    DurationDistribution::of(microseconds.collect(), log.clock().basis())
}

impl Neighbours {
    fn ranked(counts: NeighbourCounts) -> Self {
        Self {
            before: most_frequent_first(counts.before),
            after: most_frequent_first(counts.after),
        }
    }
}

fn most_frequent_first(counts: BTreeMap<NodeId, u64>) -> Vec<NodeCount> {
    let mut sorted: Vec<NodeCount> = counts
        .into_iter()
        .map(|(node, count)| NodeCount { node, count })
        .collect();
    sorted.sort_by_key(|entry| Reverse(entry.count));
    sorted
}

/// `skipped` are the activities that are not on the map, which an edge may pass through.
pub(super) fn filter_for(log: &EventLog, element: GraphElement, skipped: &FixedBitSet) -> Filter {
    let name_of = |node: NodeId| node.activity().map(|index| log.activities()[index].clone());
    match element {
        GraphElement::Node(node) => Filter::With {
            activity: name_of(node).unwrap_or_default(),
        },
        GraphElement::Edge(edge) => Filter::Path {
            from: name_of(edge.from),
            to: name_of(edge.to),
            skipping: skipped
                .ones()
                .map(|index| log.activities()[index].clone())
                .collect(),
        },
    }
}

/// Asks for the attributes of one case, apart from its id.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CaseAttributesRequest {
    pub(crate) case: usize,
}

#[derive(Debug)]
pub(crate) struct CaseAttribute {
    pub(crate) key: String,
    pub(crate) value: String,
}

impl LogRequest for CaseAttributesRequest {
    type Response = Vec<CaseAttribute>;

    fn answer(
        &self,
        document: &Arc<Document>,
        job: &Job,
    ) -> Result<Vec<CaseAttribute>, RequestError> {
        if let Some(server) = &document.server {
            return Ok(server.case_attributes(self.case, job)?);
        }
        let log = &document.log;
        let attributes = log
            .attributes()
            .iter()
            .filter(|attribute| attribute.is_of_cases() && attribute.key != log.roles().case)
            .filter_map(|attribute| {
                Some(CaseAttribute {
                    key: attribute.key.clone(),
                    value: attribute.value(self.case)?.to_owned(),
                })
            });
        Ok(attributes.collect())
    }
}
