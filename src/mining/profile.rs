//! Measures a selection's activities and edges case by case, as a statistical test needs them.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::counts::directly_follows;
use super::durations::intervals;
use crate::filter::Selection;
use crate::graph::{self, GraphElement, ProcessGraph};
use crate::log::{EventLog, MICROSECONDS_PER_SECOND};

/// The samples of every activity and edge of one selection.
#[derive(Clone, Debug, Default)]
pub(crate) struct CaseProfile {
    pub(crate) cases: u64,
    pub(crate) elements: BTreeMap<GraphElement, ElementSamples>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct ElementSamples {
    /// The number of cases that have the element at least once.
    pub(crate) cases: u64,
    pub(crate) count: u64,
    /// The element's mean duration in each case that has times, in ascending order. Repetitions
    /// within a case are not independent, so they make one sample.
    pub(crate) seconds: Vec<f64>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct ElementDuration {
    element: GraphElement,
    microseconds: i64,
}

impl ElementSamples {
    pub(crate) fn takes_no_time(&self) -> bool {
        self.seconds.last().is_none_or(|&longest| longest == 0.0)
    }

    pub(crate) fn median_seconds(&self) -> Option<f64> {
        let sorted = &self.seconds;
        let upper = *sorted.get(sorted.len() / 2)?;
        Some(f64::midpoint(upper, sorted[(sorted.len() - 1) / 2]))
    }
}

impl CaseProfile {
    /// Counts the cases only. That is quick, since the cost grows with the variants.
    pub(crate) fn of_shares(log: &EventLog, selection: &Selection) -> Self {
        let cases = selection.cases.count_ones(..) as u64;
        Self::of_graph(cases, &directly_follows(log, selection))
    }

    pub(crate) fn of_graph(cases: u64, graph: &ProcessGraph) -> Self {
        let elements = graph::elements(graph).map(|(element, frequency)| {
            let samples = ElementSamples {
                cases: frequency.cases,
                count: frequency.count,
                seconds: Vec::new(),
            };
            (element, samples)
        });
        Self {
            cases,
            elements: elements.collect(),
        }
    }

    /// Counts the cases and measures the durations.
    pub(crate) fn of_durations(log: &EventLog, selection: &Selection) -> Self {
        let mut means = mean_seconds_by_case(log, selection);
        let mut profile = Self::of_shares(log, selection);
        for (element, samples) in &mut profile.elements {
            samples.seconds = means.remove(element).unwrap_or_default();
            samples.seconds.sort_unstable_by(f64::total_cmp);
        }
        profile
    }
}

/// Returns, for each element, its mean duration in each of the cases that have it.
fn mean_seconds_by_case(log: &EventLog, selection: &Selection) -> HashMap<GraphElement, Vec<f64>> {
    let mut means: HashMap<GraphElement, Vec<f64>> = HashMap::default();
    let mut durations: Vec<ElementDuration> = Vec::new();
    for case in selection.cases.ones() {
        durations.clear();
        for interval in intervals(log, case, &selection.dropped) {
            durations.push(ElementDuration {
                element: interval.element,
                microseconds: log.clock().microseconds(interval.span),
            });
        }
        durations.sort_unstable();
        for repetitions in durations.chunk_by(|a, b| a.element == b.element) {
            let total: f64 = repetitions
                .iter()
                .map(|duration| duration.microseconds as f64)
                .sum();
            let mean = total / MICROSECONDS_PER_SECOND / repetitions.len() as f64;
            means.entry(repetitions[0].element).or_default().push(mean);
        }
    }
    means
}
