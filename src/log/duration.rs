//! The one place where two instants become a duration.

use super::Time;

pub(crate) const MICROSECONDS_PER_SECOND: f64 = 1e6;

/// Returns the microseconds from `start` to `end`, which are negative if `end` is earlier.
///
/// Every duration that is shown, filtered on or exported comes from this function. Code that only
/// needs a position on a time axis, as the replay does, uses [`Time::since_1970`] instead.
pub(crate) fn microseconds_between(start: Time, end: Time) -> i64 {
    end.since_1970() - start.since_1970()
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

    /// Returns the duration. A span that ends before it starts, as between overlapping activities,
    /// lasts 0.
    pub(crate) fn microseconds(self) -> i64 {
        microseconds_between(self.start, self.end).max(0)
    }
}
