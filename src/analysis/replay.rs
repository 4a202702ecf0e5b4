//! Where each case is at any moment of the log's time.

use super::{Document, ViewError, ViewRequest};
use crate::graph::GraphElement;
use crate::log::Time;
use crate::mining::durations;
use crate::support::job::Job;
use crate::support::timings::Timings;

/// More steps than this are sampled: dots would only cover one another, and frames take longer.
const MAX_STEPS: usize = 40_000;

#[derive(Debug)]
pub(crate) struct Replay {
    /// By their beginnings. None is an instant.
    stays: Vec<(GraphElement, Time, Time)>,
    /// `None` if no case takes any time.
    pub(crate) span: Option<(Time, Time)>,
    /// Every case with this number between it and the next is played, so 1 is all of them.
    pub(crate) stride: usize,
    pub(crate) cases: u64,
}

impl Replay {
    pub(crate) fn new(
        document: &Document,
        request: &ViewRequest,
        job: &Job,
    ) -> Result<Self, ViewError> {
        let (log, (_, summary)) = (
            &document.log,
            document.mine(request, job, &mut Timings::default())?,
        );
        let shown = summary.shown();
        let steps: usize = shown
            .cases
            .ones()
            .map(|case| log.variants()[log.variant_of(case)].activities.len())
            .sum();
        let stride = steps.div_ceil(MAX_STEPS).max(1);
        // Evenly by their starts, so that busy times stay busy whatever the order of the file.
        let mut cases: Vec<usize> = shown.cases.ones().collect();
        cases.sort_by_key(|&case| log.case_start(case));
        let stays = cases
            .iter()
            .step_by(stride)
            .flat_map(|&case| durations::intervals(log, case, &shown.dropped));
        let mut stays: Vec<(GraphElement, Time, Time)> =
            stays.filter(|(_, from, to)| from < to).collect();
        stays.sort_by_key(|&(_, from, _)| from);
        let span = stays
            .first()
            .map(|stay| stay.1)
            .zip(stays.iter().map(|stay| stay.2).max());
        Ok(Self {
            stays,
            span,
            stride,
            cases: cases.len().div_ceil(stride) as u64,
        })
    }

    /// `share` is of the whole span, from 0 to 1.
    pub(crate) fn time_at(&self, share: f64) -> Option<Time> {
        let (first, last) = self.span?;
        Time::from_microseconds(
            first.since_1970() + (first.microseconds_until(last) as f64 * share) as i64,
        )
    }

    /// Each case that is under way: where, and how far through its stay there, from 0 to 1.
    pub(crate) fn dots(&self, now: Time) -> impl Iterator<Item = (GraphElement, f64)> {
        let begun = &self.stays[..self.stays.partition_point(|&(_, from, _)| from <= now)];
        let under_way = begun.iter().filter(move |&&(.., to)| now < to);
        under_way.map(move |&(part, from, to)| {
            (
                part,
                from.microseconds_until(now) as f64 / from.microseconds_until(to) as f64,
            )
        })
    }
}
