//! The part of a log that one node of the tree is mined from.

use fixedbitset::FixedBitSet;
use foldhash::HashMap;

use crate::log::Variant;

/// A sequence of a sublog's activities, and the number of cases that follow it.
pub(super) struct WeightedTrace {
    pub(super) activities: Vec<u32>,
    pub(super) cases: u64,
}

/// Distinct traces over activities that are numbered from 0, and all of which occur.
///
/// Numbering them anew keeps the bit sets of a small sublog small.
pub(super) struct SubLog {
    /// The traces are in hash order. Nothing that is mined depends on their order.
    pub(super) traces: Vec<WeightedTrace>,
    /// For each activity, this holds its index in the whole log. The indices ascend.
    pub(super) original_indices: Vec<usize>,
}

impl SubLog {
    pub(super) fn of_variants(variants: &[Variant], activity_count: usize) -> Self {
        let traces = variants.iter().map(|variant| WeightedTrace {
            activities: variant.activities.iter().map(|id| id.0).collect(),
            cases: variant.cases,
        });
        Self::new(traces.collect(), &Vec::from_iter(0..activity_count))
    }

    /// Merges equal traces, and renumbers the activities that occur in them. `original_indices`
    /// belongs to the numbering that the traces come with.
    pub(super) fn new(traces: Vec<WeightedTrace>, original_indices: &[usize]) -> Self {
        let mut merged: HashMap<Vec<u32>, u64> = HashMap::default();
        for trace in traces {
            *merged.entry(trace.activities).or_default() += trace.cases;
        }
        let mut traces: Vec<WeightedTrace> = merged
            .into_iter()
            .map(|(activities, cases)| WeightedTrace { activities, cases })
            .collect();

        let mut occurring = FixedBitSet::with_capacity(original_indices.len());
        for trace in &traces {
            for &activity in &trace.activities {
                occurring.insert(activity as usize);
            }
        }
        let mut new_numbers = vec![0; original_indices.len()];
        for (new, old) in (0..).zip(occurring.ones()) {
            new_numbers[old] = new;
        }
        for trace in &mut traces {
            for activity in &mut trace.activities {
                *activity = new_numbers[*activity as usize];
            }
        }
        Self {
            traces,
            original_indices: occurring.ones().map(|old| original_indices[old]).collect(),
        }
    }

    pub(super) fn activity_count(&self) -> usize {
        self.original_indices.len()
    }

    pub(super) fn case_count(&self) -> u64 {
        self.traces.iter().map(|trace| trace.cases).sum()
    }

    pub(super) fn event_count(&self) -> u64 {
        self.traces
            .iter()
            .map(|trace| trace.activities.len() as u64 * trace.cases)
            .sum()
    }

    /// Removes the empty trace, and returns its number of cases, or 0 if there is none.
    pub(super) fn remove_empty_trace(&mut self) -> u64 {
        let is_empty = |trace: &WeightedTrace| trace.activities.is_empty();
        match self.traces.iter().position(is_empty) {
            Some(index) => self.traces.swap_remove(index).cases,
            None => 0,
        }
    }
}
