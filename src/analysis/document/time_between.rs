//! The distribution of the time between two activities.

use std::sync::Arc;

use crate::analysis::{Document, LogRequest, RequestError};
use crate::filter::{self, Filters};
use crate::graph::DurationStats;
use crate::log::to_seconds;
use crate::mining::histogram::{Histogram, HistogramUnit};
use crate::support::durations::TimeBasis;
use crate::support::job::Job;

/// Each case has at most one time: from the end of its first `first` to the start of the first
/// `then` after it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TimeBetweenRequest {
    pub(crate) filters: Filters,
    pub(crate) first: String,
    pub(crate) then: String,
}

#[derive(Debug)]
pub(crate) struct TimesBetween {
    /// The number of cases that have such a time.
    pub(crate) cases: u64,
    /// The number of cases that the filters keep.
    pub(crate) all_cases: u64,
    pub(crate) durations: Option<DurationStats>,
    pub(crate) histogram: Option<Histogram>,
    pub(crate) basis: TimeBasis,
}

impl LogRequest for TimeBetweenRequest {
    type Response = TimesBetween;

    fn answer(&self, document: &Arc<Document>, job: &Job) -> Result<TimesBetween, RequestError> {
        let first = document.find_activity(&self.first)?;
        let then = document.find_activity(&self.then)?;
        let cases = document.select(&self.filters, job)?.cases;
        job.check()?;
        let log = &document.log;
        let times = cases
            .ones()
            .filter_map(|case| filter::time_between(log, case, first, then));
        let mut microseconds: Vec<i64> = times.collect();
        let seconds = microseconds.iter().copied().map(to_seconds).collect();
        let basis = log.clock().basis();
        Ok(TimesBetween {
            cases: microseconds.len() as u64,
            all_cases: cases.count_ones(..) as u64,
            durations: DurationStats::from_microseconds(&mut microseconds),
            histogram: Histogram::new(HistogramUnit::Seconds(basis), seconds),
            basis,
        })
    }
}
