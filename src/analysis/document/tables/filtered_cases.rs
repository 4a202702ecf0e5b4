//! The selected cases as they are without the dropped activities.

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use crate::filter::Selection;
use crate::log::{ActivityId, ActivityInstance, EventLog, TimeSpan, Variant};
use crate::mining;
use crate::mining::strays::span_without_strays;

#[derive(Debug)]
pub(in crate::analysis::document) struct FilteredCases {
    pub(super) log: Arc<EventLog>,
    pub(crate) selection: Selection,
    pub(crate) variants: Vec<Variant>,
    /// A variant keeps its number in the whole log, counted from 1, so that no filter changes it.
    /// Variants that merge get the lowest of their numbers.
    pub(super) variant_numbers: Vec<u64>,
    /// The cases are in the order of the log.
    pub(crate) cases: Vec<FilteredCase>,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::analysis::document) struct FilteredCase {
    index: u32,
    variant: u32,
    pub(crate) span: Option<TimeSpan>,
}

impl FilteredCase {
    /// Returns the case's index in the log.
    pub(crate) fn index(&self) -> usize {
        self.index as usize
    }

    /// Returns the index of the case's variant among the filtered variants.
    pub(super) fn variant(&self) -> usize {
        self.variant as usize
    }
}

impl FilteredCases {
    pub(super) fn new(log: Arc<EventLog>, selection: Selection) -> Self {
        let regrouped = mining::regrouped_variants(&log, &selection);
        let mut variant_numbers = vec![u64::MAX; regrouped.variants.len()];
        let mut cases = Vec::with_capacity(selection.cases.count_ones(..));
        let drops_activities = !selection.dropped.is_clear();
        for case in selection.cases.ones() {
            let original = log.variant_of(case);
            let variant = regrouped.new_indices[original];
            let number = &mut variant_numbers[variant as usize];
            *number = (*number).min(original as u64 + 1);
            let span = if drops_activities {
                span_without(&log, case, &selection.dropped)
            } else {
                log.case_span(case)
            };
            cases.push(FilteredCase {
                index: case as u32,
                variant,
                span,
            });
        }
        Self {
            log,
            selection,
            variants: regrouped.variants,
            variant_numbers,
            cases,
        }
    }

    pub(crate) fn activities_of(&self, case: &FilteredCase) -> &[ActivityId] {
        &self.variants[case.variant()].activities
    }

    /// `case` is an index in the log.
    pub(crate) fn remaining_instances(
        &self,
        case: usize,
    ) -> impl Iterator<Item = ActivityInstance> {
        let instances = self.log.instances(case);
        instances.filter(|instance| !self.selection.dropped[instance.activity.index()])
    }

    /// Returns the case's microseconds, if it has times.
    pub(crate) fn duration_of(&self, case: &FilteredCase) -> Option<i64> {
        Some(self.log.clock().microseconds(case.span?))
    }

    /// Returns the microseconds of each case that has times.
    pub(crate) fn durations(&self) -> impl Iterator<Item = i64> {
        self.cases.iter().filter_map(|case| self.duration_of(case))
    }

    /// Returns the span of the cases for the axis of a chart, which leaves out stray dates.
    pub(crate) fn usual_span(&self) -> Option<TimeSpan> {
        let spans = self.cases.iter().filter_map(|case| case.span);
        span_without_strays(spans.flat_map(|span| [span.start, span.end]).collect())
    }

    /// Finds a selected case by its index in the log.
    pub(super) fn find(&self, index: usize) -> &FilteredCase {
        &self.cases[self.cases.partition_point(|case| case.index() < index)]
    }
}

fn span_without(log: &EventLog, case: usize, dropped: &FixedBitSet) -> Option<TimeSpan> {
    let kept = || {
        log.instances(case)
            .filter(|instance| !dropped[instance.activity.index()])
    };
    let start = kept().filter_map(|instance| instance.start).min();
    let end = kept().filter_map(|instance| instance.end).max();
    TimeSpan::between(start, end)
}
