//! Filters as values, and the cases that they keep.

mod editing;
pub(crate) mod file;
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

pub(crate) use self::selecting::{
    UnknownName, attributes_named, find_activity, select, unknown_values,
};
pub(crate) use self::splits::{split_by_value, split_by_year};
pub(crate) use self::wording::calendar_name;
use crate::log::Time;

/// Filters name things rather than number them, so that they outlive one reading of a log.
///
/// Users' files hold these as JSON, so no kind or field is ever renamed or removed. All bounds are inclusive,
/// except `until`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum Filter {
    With {
        activity: String,
    },
    Without {
        activity: String,
    },
    /// Keeps every case, and takes the activity's steps out of it.
    Drop {
        activity: String,
    },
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
    Period {
        mode: PeriodMode,
        since: Option<Time>,
        until: Option<Time>,
    },
    Duration {
        min_seconds: Option<f64>,
        max_seconds: Option<f64>,
    },
    #[serde(rename = "steps")]
    EventCount {
        min: Option<u64>,
        max: Option<u64>,
    },
    StartsWith {
        activities: BTreeSet<String>,
    },
    EndsWith {
        activities: BTreeSet<String>,
    },
    /// The limit is on the wait from the end of the one step to the start of the other.
    Follows {
        first: String,
        then: String,
        how: FollowsMode,
        within_seconds: Option<f64>,
    },
    /// The case takes an edge of a map on which the `skipping` activities are hidden. `None` is the start or the end.
    Path {
        from: Option<String>,
        to: Option<String>,
        skipping: BTreeSet<String>,
    },
    /// The case has the activity, or without one any activity, at least this many times.
    Rework {
        activity: Option<String>,
        times: u32,
    },
    /// The most frequent variants of the whole log.
    TopVariants {
        count: usize,
    },
    Variants {
        sequences: BTreeSet<Vec<String>>,
    },
    /// The cases that these filters do not keep.
    Rest {
        filters: Vec<Filter>,
    },
    /// Switched off: it keeps every case until it is switched on again.
    Off {
        filter: Box<Filter>,
    },
}

/// How a case has to lie to a period.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum PeriodMode {
    #[default]
    Started,
    Completed,
    Contained,
    Intersecting,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum FollowsMode {
    Directly,
    Eventually,
    /// Every case that `Eventually` does not keep.
    Never,
}

/// A case has to pass all of them.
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
    /// Those that name something which this log lacks. Returns what that is.
    pub(crate) fn switch_off_invalid(&mut self, log: &crate::log::Log) -> Vec<UnknownName> {
        let switch = |filter: &mut Filter| {
            let unknown = selecting::check_names(log, filter).err()?;
            *filter = Filter::Off {
                filter: Box::new(filter.clone()),
            };
            Some(unknown)
        };
        self.0.iter_mut().filter_map(switch).collect()
    }

    /// Those that are switched on, in a few words each.
    pub(crate) fn summaries(&self) -> Vec<String> {
        self.0
            .iter()
            .filter(|filter| !matches!(filter, Filter::Off { .. }))
            .map(Filter::summary)
            .collect()
    }
}

/// What a list of filters leaves of a log.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Selection {
    pub(crate) cases: FixedBitSet,
    /// By activity.
    pub(crate) dropped: FixedBitSet,
}

impl Selection {
    pub(crate) fn all_cases(log: &crate::log::Log) -> Self {
        let mut cases = FixedBitSet::with_capacity(log.case_count());
        cases.insert_range(..);
        Self {
            cases,
            dropped: FixedBitSet::with_capacity(log.activities().len()),
        }
    }
}
