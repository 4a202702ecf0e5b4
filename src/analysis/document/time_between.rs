//! The distribution of the time between two activities.

use std::sync::Arc;

use super::KeptCases;
use crate::analysis::{Document, LogRequest, RequestError};
use crate::filter::{self, Filters};
use crate::graph::DurationStats;
use crate::mining::distributions::DurationDistribution;
use crate::mining::histogram::Histogram;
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
        let kept = document.kept_cases(&self.filters, job)?;
        job.check()?;
        let log = &document.log;
        let basis = log.clock().basis();
        let times = match &kept {
            KeptCases::InMemory(selection) => {
                let cases = selection.cases.ones();
                let times = cases.filter_map(|case| filter::time_between(log, case, first, then));
                DurationDistribution::of(times.collect(), basis)
            }
            KeptCases::OnServer(selection) => {
                selection
                    .log
                    .times_between(&selection.cases, &self.first, &self.then, job)?
            }
        };
        Ok(TimesBetween {
            cases: times.count,
            all_cases: kept.count(),
            durations: times.stats,
            histogram: times.histogram,
            basis,
        })
    }
}
