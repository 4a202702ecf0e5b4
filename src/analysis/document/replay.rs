//! Where each case is at any moment of the log's time.

use std::sync::Arc;

use crate::analysis::{Document, LogRequest, RequestError, ViewRequest};
use crate::graph::GraphElement;
use crate::log::{Time, TimeSpan};
use crate::mining::durations::{self, ElementInterval};
use crate::support::job::Job;
use crate::support::timings::Timings;

/// With more events than this, cases are sampled. Tokens would only cover one another, and frames
/// would take longer.
const MAX_EVENTS: usize = 40_000;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ReplayRequest {
    pub(crate) view: ViewRequest,
}

#[derive(Debug)]
pub(crate) struct Replay {
    /// The intervals are sorted by their starts, and none is empty.
    intervals: Vec<ElementInterval>,
    /// The span is `None` if no case takes any time.
    span: Option<TimeSpan>,
    /// One case in this many is played, so 1 plays them all.
    pub(crate) stride: usize,
    /// The number of cases that are played.
    pub(crate) cases: u64,
}

/// A case that is in an activity, or waits on an edge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ReplayToken {
    pub(crate) element: GraphElement,
    /// The share of its time there that has passed, from 0 to 1.
    pub(crate) progress: f64,
}

impl LogRequest for ReplayRequest {
    type Response = Replay;

    fn answer(&self, document: &Arc<Document>, job: &Job) -> Result<Replay, RequestError> {
        let log = &document.log;
        let summary = document
            .count(&self.view, job, &mut Timings::default())?
            .summary;
        let shown = summary.shown();
        let mut cases: Vec<usize> = shown.cases.ones().collect();
        let event_count = |&case: &usize| log.variants()[log.variant_of(case)].activities.len();
        let events: usize = cases.iter().map(event_count).sum();
        let stride = events.div_ceil(MAX_EVENTS).max(1);
        // Sampling by start keeps busy times busy, whatever the order of the file.
        cases.sort_by_key(|&case| log.case_start(case));
        let mut intervals: Vec<ElementInterval> = cases
            .iter()
            .step_by(stride)
            .flat_map(|&case| durations::intervals(log, case, &shown.dropped))
            .filter(|interval| interval.span.start < interval.span.end)
            .collect();
        intervals.sort_by_key(|interval| interval.span.start);
        let first_start = intervals.first().map(|interval| interval.span.start);
        let last_end = intervals.iter().map(|interval| interval.span.end).max();
        Ok(Replay {
            intervals,
            span: TimeSpan::between(first_start, last_end),
            stride,
            cases: cases.len().div_ceil(stride) as u64,
        })
    }
}

impl Replay {
    /// Returns the length of the whole time axis.
    pub(crate) fn axis_seconds(&self) -> Option<f64> {
        self.span
            .map(|span| axis_distance(span.start, span.end) / 1e6)
    }

    /// Returns the time at a position from 0 to 1 on the time axis.
    pub(crate) fn time_at(&self, position: f64) -> Option<Time> {
        let span = self.span?;
        let offset = axis_distance(span.start, span.end) * position;
        Time::from_microseconds(span.start.since_1970() + offset as i64)
    }

    /// Returns a token for each case that is running at this time.
    pub(crate) fn tokens(&self, now: Time) -> impl Iterator<Item = ReplayToken> {
        let started = self
            .intervals
            .partition_point(|interval| interval.span.start <= now);
        let running = self.intervals[..started]
            .iter()
            .filter(move |interval| now < interval.span.end);
        running.map(move |&ElementInterval { element, span }| ReplayToken {
            element,
            progress: axis_distance(span.start, now) / axis_distance(span.start, span.end),
        })
    }
}

/// Returns microseconds on the replay's clock. This is a position, and never a reported duration.
fn axis_distance(from: Time, to: Time) -> f64 {
    (to.since_1970() - from.since_1970()) as f64
}
