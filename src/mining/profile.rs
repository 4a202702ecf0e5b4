//! A selection's activities and edges, case by case, as a statistical test needs them.

use std::collections::BTreeMap;

use foldhash::HashMap;

use crate::filter::Selection;
use crate::graph::{self, GraphElement};
use crate::log::Log;

#[derive(Clone, Debug, Default)]
pub(crate) struct Profile {
    pub(crate) cases: u64,
    pub(crate) elements: BTreeMap<GraphElement, Samples>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Samples {
    /// That have the part at least once.
    pub(crate) cases: u64,
    /// For each case that has times, its mean. Repeats within a case are not independent, and so count once.
    pub(crate) seconds: Vec<f64>,
}

impl Profile {
    /// Without durations, which is quick: the cost follows the variants.
    pub(crate) fn of_shares(log: &Log, selection: &Selection) -> Self {
        let graph = super::directly_follows(log, selection);
        let parts = graph::elements(&graph).map(|(part, frequency)| {
            (
                part,
                Samples {
                    cases: frequency.cases,
                    seconds: Vec::new(),
                },
            )
        });
        Self {
            cases: selection.cases.count_ones(..) as u64,
            elements: parts.collect(),
        }
    }

    /// With each part's seconds in rising order.
    pub(crate) fn of_durations(log: &Log, selection: &Selection) -> Self {
        let mut seconds: HashMap<GraphElement, Vec<f64>> = HashMap::default();
        let mut of_case: Vec<(GraphElement, i64)> = Vec::new();
        for case in selection.cases.ones() {
            of_case.clear();
            let stays = super::durations::intervals(log, case, &selection.dropped);
            of_case.extend(stays.map(|interval| (interval.element, interval.span.microseconds())));
            of_case.sort_unstable();
            for repeats in of_case.chunk_by(|a, b| a.0 == b.0) {
                let total: f64 = repeats
                    .iter()
                    .map(|&(_, microseconds)| microseconds as f64)
                    .sum();
                seconds
                    .entry(repeats[0].0)
                    .or_default()
                    .push(total / 1e6 / repeats.len() as f64);
            }
        }
        let mut profile = Self::of_shares(log, selection);
        for (part, samples) in &mut profile.elements {
            samples.seconds = seconds.remove(part).unwrap_or_default();
            samples.seconds.sort_unstable_by(f64::total_cmp);
        }
        profile
    }
}
