//! Where each case is at any moment of the log's time.

use std::sync::Arc;

use crate::analysis::{Document, LogRequest, RequestError, ViewRequest};
use crate::graph::GraphElement;
use crate::log::{MICROSECONDS_PER_SECOND, Time, TimeSpan};
use crate::mining::durations::{self, ElementInterval};
use crate::mining::strays::span_without_strays;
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
    /// The span of each case that is played, from its first interval to its last.
    case_spans: Vec<TimeSpan>,
    /// The time axis leaves out stray dates. It is `None` if no case takes any time.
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
        let shown = summary
            .kept
            .in_memory("the replay")?
            .without(&summary.hidden);
        let mut cases: Vec<usize> = shown.cases.ones().collect();
        let event_count = |&case: &usize| log.sequence_of(case).len();
        let events: usize = cases.iter().map(event_count).sum();
        let stride = events.div_ceil(MAX_EVENTS).max(1);
        // Sampling by start keeps busy times busy, whatever the order of the file.
        cases.sort_by_key(|&case| log.case_start(case));
        let mut intervals: Vec<ElementInterval> = Vec::new();
        let mut case_spans = Vec::new();
        for &case in cases.iter().step_by(stride) {
            let first = intervals.len();
            let own = durations::intervals(log, case, &shown.dropped);
            intervals.extend(own.filter(|interval| interval.span.start < interval.span.end));
            let own_spans = || intervals[first..].iter().map(|interval| interval.span);
            let start = own_spans().map(|span| span.start).min();
            let end = own_spans().map(|span| span.end).max();
            case_spans.extend(TimeSpan::between(start, end));
        }
        intervals.sort_by_key(|interval| interval.span.start);
        let times = intervals
            .iter()
            .flat_map(|interval| [interval.span.start, interval.span.end]);
        Ok(Replay {
            span: span_without_strays(times.collect()).filter(|span| span.start < span.end),
            intervals,
            case_spans,
            stride,
            cases: cases.len().div_ceil(stride) as u64,
        })
    }
}

impl Replay {
    /// Returns the length of the whole time axis.
    pub(crate) fn axis_seconds(&self) -> Option<f64> {
        self.span
            .map(|span| axis_distance(span.start, span.end) / MICROSECONDS_PER_SECOND)
    }

    /// Returns the time at a position from 0 to 1 on the time axis.
    pub(crate) fn time_at(&self, position: f64) -> Option<Time> {
        let span = self.span?;
        let offset = axis_distance(span.start, span.end) * position;
        Time::from_microseconds(span.start.since_1970() + offset as i64)
    }

    /// Returns the number of cases that reach beyond the time axis, because of a stray date.
    pub(crate) fn cases_with_strays(&self) -> u64 {
        let Some(axis) = self.span else { return 0 };
        let spans = self.case_spans.iter();
        spans
            .filter(|span| span.start < axis.start || axis.end < span.end)
            .count() as u64
    }

    pub(crate) fn active_cases(&self, now: Time) -> u64 {
        let spans = self.case_spans.iter();
        spans
            .filter(|span| (span.start..span.end).contains(&now))
            .count() as u64
    }

    /// Returns a token for each activity or wait that is under way. A case that runs activities
    /// side by side has several.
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::testing::document;
    use crate::log::testing::{log_with_stray_case, minute};

    #[test]
    fn a_stray_date_does_not_move_the_start_of_a_replay() {
        let request = ReplayRequest {
            view: ViewRequest::default(),
        };
        let replay = request
            .answer(&document(log_with_stray_case()), &Job::default())
            .unwrap();
        assert_eq!(replay.time_at(0.0), Some(minute(0)));
        assert_eq!(replay.cases_with_strays(), 1);
        assert_eq!(replay.active_cases(minute(30)), 1);
    }
}
