//! Filters as values that can be saved, and [`select`], which finds the cases that they keep.
//!
//! `docs/architecture.md` lists the steps for adding a filter.

mod editing;
pub(crate) mod file;
mod names;
mod predicate;
mod selecting;
mod splits;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod wording;

use std::collections::BTreeSet;
use std::ops::{Deref, DerefMut};

use fixedbitset::FixedBitSet;
use serde::{Deserialize, Serialize};

pub(crate) use self::names::{UnknownName, attributes_named, find_activity, unknown_values};
use self::predicate::Predicate;
pub(crate) use self::predicate::max_repetitions;
pub(crate) use self::selecting::select;
pub(crate) use self::splits::{split_by_value, split_by_year};
pub(crate) use self::wording::calendar_name;
use crate::log::{EventLog, Time};

/// A condition on cases.
///
/// Filters refer to things by name and not by id, so that they stay valid when a log is read again.
/// Users' files hold them as JSON, so no kind or field is ever renamed or removed. All bounds are
/// inclusive, except `until`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum Filter {
    /// The case has the activity.
    With { activity: String },
    /// The case does not have the activity.
    Without { activity: String },
    /// Every case is kept, and the activity is taken out of it.
    Drop { activity: String },
    /// The case, or any of its events, has one of the values.
    Attribute {
        key: String,
        values: BTreeSet<String>,
    },
    /// The case, or any of its events, has a number within the bounds.
    Range {
        key: String,
        min: Option<f64>,
        max: Option<f64>,
    },
    /// The case lies in the period, in the sense of `mode`.
    Period {
        mode: PeriodMode,
        since: Option<Time>,
        until: Option<Time>,
    },
    /// The time from the case's start to its end is within the bounds.
    Duration {
        min_seconds: Option<f64>,
        max_seconds: Option<f64>,
    },
    /// The number of activity instances in the case is within the bounds.
    #[serde(rename = "steps")]
    EventCount { min: Option<u64>, max: Option<u64> },
    /// The case's first activity is one of these.
    StartsWith { activities: BTreeSet<String> },
    /// The case's last activity is one of these.
    EndsWith { activities: BTreeSet<String> },
    /// The activity `then` follows `first`. The limit is on the wait from the end of the one to the
    /// start of the other.
    Follows {
        first: String,
        then: String,
        how: FollowsMode,
        within_seconds: Option<f64>,
    },
    /// The case takes an edge of a map on which the `skipping` activities are hidden. `None` is
    /// the start or the end.
    Path {
        from: Option<String>,
        to: Option<String>,
        skipping: BTreeSet<String>,
    },
    /// The case has the activity at least this many times. With `None`, any activity will do.
    Rework {
        activity: Option<String>,
        times: u32,
    },
    /// The case follows one of the most frequent variants of the whole log.
    TopVariants { count: usize },
    /// The case follows one of these sequences of activities.
    Variants { sequences: BTreeSet<Vec<String>> },
    /// The case fails at least one of these filters.
    #[serde(rename = "rest")]
    NotAll { filters: Vec<Filter> },
    /// The filter is switched off, and keeps every case until it is switched on again.
    Off { filter: Box<Filter> },
}

/// Says which part of a case has to lie in a period.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum PeriodMode {
    /// The case starts in the period.
    #[default]
    Started,
    /// The case ends in the period.
    Completed,
    /// The case starts and ends in the period.
    Contained,
    /// The case is running at some time in the period.
    Intersecting,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum FollowsMode {
    Directly,
    Eventually,
    /// This keeps every case that `Eventually` does not keep.
    Never,
}

/// A list of filters, all of which a case has to pass.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Filters(pub(crate) Vec<Filter>);

impl From<Vec<Filter>> for Filters {
    fn from(filters: Vec<Filter>) -> Self {
        Self(filters)
    }
}

impl Deref for Filters {
    type Target = Vec<Filter>;

    fn deref(&self) -> &Vec<Filter> {
        &self.0
    }
}

impl DerefMut for Filters {
    fn deref_mut(&mut self) -> &mut Vec<Filter> {
        &mut self.0
    }
}

/// A half-open range of time. A bound that is `None` sets no limit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct TimeRange {
    pub(crate) since: Option<Time>,
    pub(crate) until: Option<Time>,
}

impl Filters {
    /// Switches off the filters that name something which this log lacks, and returns those names.
    pub(crate) fn switch_off_invalid(&mut self, log: &EventLog) -> Vec<UnknownName> {
        let mut unknown_names = Vec::new();
        for filter in self.iter_mut() {
            let Err(unknown) = Predicate::compile(log, filter) else {
                continue;
            };
            unknown_names.push(unknown);
            *filter = Filter::Off {
                filter: Box::new(filter.clone()),
            };
        }
        unknown_names
    }

    /// Describes each filter that is switched on.
    pub(crate) fn summaries(&self) -> Vec<String> {
        self.iter()
            .filter(|filter| !matches!(filter, Filter::Off { .. }))
            .map(Filter::summary)
            .collect()
    }
}

/// The part of a log that a list of filters keeps.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Selection {
    pub(crate) cases: FixedBitSet,
    /// The indices of the activities that are taken out of every case.
    pub(crate) dropped: FixedBitSet,
}

impl Selection {
    pub(crate) fn all_cases(log: &EventLog) -> Self {
        let mut cases = FixedBitSet::with_capacity(log.case_count());
        cases.insert_range(..);
        Self {
            cases,
            dropped: FixedBitSet::with_capacity(log.activities().len()),
        }
    }
}
