//! The one place where two instants become a duration.

use std::sync::Arc;

use super::{NamedZone, Time, WorkingTime};
use crate::support::durations::TimeBasis;

pub(crate) const MICROSECONDS_PER_SECOND: f64 = 1e6;

/// Measures a log's durations, and says in which zone its times are shown.
#[derive(Clone, Debug, Default)]
pub(crate) struct LogClock {
    pub(crate) zone: NamedZone,
    /// Without this, durations are clock time.
    pub(super) working_time: Option<Arc<WorkingTime>>,
}

impl LogClock {
    /// Returns the microseconds that a span lasts. One that ends before it starts, as between
    /// overlapping activities, lasts 0.
    ///
    /// Every duration that is shown, filtered on or exported comes from this function. Code that
    /// only needs a position on a time axis, as the replay does, uses [`Time::since_1970`] instead.
    #[inline(always)]
    pub(crate) fn microseconds(&self, TimeSpan { start, end }: TimeSpan) -> i64 {
        let difference = match &self.working_time {
            Some(working_time) => working_time.count_until(end) - working_time.count_until(start),
            None => end.since_1970() - start.since_1970(),
        };
        difference.max(0)
    }

    /// Returns `None` unless both times are known.
    #[inline(always)]
    pub(crate) fn microseconds_between(
        &self,
        start: Option<Time>,
        end: Option<Time>,
    ) -> Option<i64> {
        Some(self.microseconds(TimeSpan::between(start, end)?))
    }

    pub(crate) fn working_time(&self) -> Option<&WorkingTime> {
        self.working_time.as_deref()
    }

    pub(crate) fn basis(&self) -> TimeBasis {
        match &self.working_time {
            Some(working_time) => working_time.calendar().time_basis(),
            None => TimeBasis::Clock,
        }
    }
}

pub(crate) fn to_seconds(microseconds: i64) -> f64 {
    microseconds as f64 / MICROSECONDS_PER_SECOND
}

pub(crate) fn to_microseconds(seconds: f64) -> i64 {
    (seconds * MICROSECONDS_PER_SECOND).round() as i64
}

/// The time that a case, an activity instance or a wait covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TimeSpan {
    pub(crate) start: Time,
    pub(crate) end: Time,
}

impl TimeSpan {
    /// Returns `None` unless both times are known.
    pub(crate) fn between(start: Option<Time>, end: Option<Time>) -> Option<Self> {
        Some(Self {
            start: start?,
            end: end?,
        })
    }
}
