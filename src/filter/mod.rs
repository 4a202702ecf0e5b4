//! Filters as values that can be saved, and [`select`], which finds the cases that they keep.
//!
//! `docs/architecture.md` lists the steps for adding a filter.

mod checking;
mod editing;
pub(crate) mod file;
mod names;
pub(crate) mod objects;
mod predicate;
mod preparing;
mod renaming;
mod reshaping;
#[cfg(test)]
mod reshaping_tests;
mod selecting;
mod setup;
mod splits;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod wording;

use std::collections::BTreeSet;
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use fixedbitset::FixedBitSet;
use serde::{Deserialize, Serialize};

pub(crate) use self::checking::NEEDS_MODEL;
pub(crate) use self::names::{
    UnknownName, attribute_of_events, attributes_named, find_activity, unknown_values,
};
use self::predicate::Predicate;
pub(crate) use self::predicate::max_repetitions;
pub(crate) use self::preparing::prepare;
pub(crate) use self::reshaping::{reshape, select_reshaped, time_between};
pub(crate) use self::selecting::{FilteredLog, apply, select};
pub(crate) use self::setup::SetupKind;
pub(crate) use self::splits::{split_by_value, split_by_year};
pub(crate) use self::wording::{TimeDisplay, calendar_name};
use crate::conformance::{ConformanceCondition, ReferenceModel};
use crate::log::{Calendar, EventLog, NamedZone, Time};

/// A condition on cases, or a step that changes how the log is seen. See [`FilterStage`].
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
    /// Some `first` is eventually followed by a `then` with the same value of the attribute, or
    /// with another. Both events must have a value.
    ValuePair {
        key: String,
        first: String,
        then: String,
        relation: ValueRelation,
    },
    /// The time from the end of the case's first `first` to the start of the first `then` after it
    /// is within the bounds.
    TimeBetween {
        first: String,
        then: String,
        min_seconds: Option<f64>,
        max_seconds: Option<f64>,
    },
    /// Some event of the case starts in the period.
    EventInPeriod {
        since: Option<Time>,
        until: Option<Time>,
    },
    /// The case passes the filter once these steps have reshaped it. This is how a node or a
    /// variant of a reshaped map becomes a filter, which keeps its meaning when the map changes.
    AfterReshaping {
        steps: Vec<Filter>,
        filter: Box<Filter>,
    },
    /// These activities of the imported log get one name, which all other filters use.
    Rename {
        activities: BTreeSet<String>,
        to: String,
    },
    /// Each case is trimmed to its first `first`, through the first `then` after it.
    Between { first: String, then: String },
    /// Only the events that start in the period are kept.
    TrimToPeriod {
        since: Option<Time>,
        until: Option<Time>,
    },
    /// Only the events with one of the values are kept. Several of these on one key add up.
    Only {
        key: String,
        values: BTreeSet<String>,
    },
    /// The nodes are the values of this attribute. Filters still speak of activities.
    Perspective { key: String },
    /// Neighbouring events with the same node become one.
    JoinRepeats,
    /// Every duration is working time.
    WorkingTime { calendar: Calendar },
    /// Times are shown in this zone, and days, months and years begin at its midnight.
    TimeZone { zone: NamedZone },
    /// The cases are checked against this model. All of them are kept.
    Model { model: Arc<ReferenceModel> },
    /// The case fits the model, deviates from it, or has a certain deviation.
    Conformance { condition: ConformanceCondition },
    /// In an object-centric log, the objects of this type are kept if they pass the condition as
    /// cases. The other types and the events follow them, as `objects/scope.rs` says.
    OfObjects {
        object_type: String,
        filter: Box<Filter>,
    },
    /// The case is one of these. A condition on conformance becomes this before it is applied.
    #[serde(skip)]
    KnownCases { cases: Arc<FixedBitSet> },
    /// The case fails at least one of these filters.
    #[serde(rename = "rest")]
    NotAll { filters: Vec<Filter> },
    /// The filter is switched off, and keeps every case until it is switched on again.
    Off { filter: Box<Filter> },
}

/// Filters apply stage by stage, whatever their order in a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FilterStage {
    /// Sets the names and the clock in which all later filters are stated.
    Preparation,
    /// Sets the model that later conditions refer to.
    Checking,
    /// Keeps or leaves out whole cases.
    Cases,
    /// Changes the events of the cases that are kept.
    Events,
}

impl Filter {
    pub(crate) fn stage(&self) -> FilterStage {
        match self {
            Self::Off { filter } => filter.stage(),
            Self::Rename { .. } | Self::WorkingTime { .. } | Self::TimeZone { .. } => {
                FilterStage::Preparation
            }
            Self::Between { .. }
            | Self::TrimToPeriod { .. }
            | Self::Only { .. }
            | Self::Drop { .. }
            | Self::Perspective { .. }
            | Self::OfObjects { .. }
            | Self::JoinRepeats => FilterStage::Events,
            Self::Model { .. } => FilterStage::Checking,
            _ => FilterStage::Cases,
        }
    }

    pub(crate) fn is_on(&self) -> bool {
        !matches!(self, Self::Off { .. })
    }

    /// Returns the filter as it is while it is switched on.
    pub(crate) fn switched_on(&self) -> &Self {
        match self {
            Self::Off { filter } => filter.switched_on(),
            enabled => enabled,
        }
    }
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum ValueRelation {
    Same,
    Different,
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

impl TimeRange {
    pub(crate) fn contains(self, time: Time) -> bool {
        self.since.is_none_or(|since| since <= time) && self.until.is_none_or(|until| time < until)
    }
}

impl Filters {
    /// Switches off the filters that name something which the log lacks, and returns those names.
    pub(crate) fn switch_off_invalid(&mut self, imported: &EventLog) -> Vec<UnknownName> {
        let mut unknown_names = self.switch_off_failing(|filter| {
            objects::check_applicable(imported, filter)?;
            renaming::check(imported, filter)
        });
        let renamed = imported.with_names(&self.new_names());
        let has_model = self.model().is_some();
        unknown_names.extend(self.switch_off_failing(|filter| {
            let mut checked = Self(vec![filter.clone()]);
            if has_model {
                checked = checked.with_checked_cases(&mut |steps, _| {
                    Predicate::compile_all(&renamed, steps)?;
                    Ok(FixedBitSet::new())
                })?;
            }
            Predicate::compile_all(&renamed, &checked).map(drop)
        }));
        unknown_names
    }

    fn switch_off_failing<E>(&mut self, check: impl Fn(&Filter) -> Result<(), E>) -> Vec<E> {
        let mut errors = Vec::new();
        for filter in self.iter_mut().filter(|filter| filter.is_on()) {
            if let Err(error) = check(filter) {
                errors.push(error);
                *filter = filter.clone().switched_on_or_off();
            }
        }
        errors
    }

    /// Describes each filter that is switched on.
    pub(crate) fn summaries(&self) -> Vec<String> {
        let display = self.time_display();
        let enabled = self.iter().filter(|filter| filter.is_on());
        enabled.map(|filter| filter.summary(&display)).collect()
    }

    /// Returns the filters of one stage that are switched on.
    pub(crate) fn of_stage(&self, stage: FilterStage) -> Self {
        let enabled = self.iter().filter(|filter| filter.is_on());
        Self(
            enabled
                .filter(|filter| filter.stage() == stage)
                .cloned()
                .collect(),
        )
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
    /// Returns the same cases with further activities dropped.
    pub(crate) fn without(&self, activities: &FixedBitSet) -> Self {
        Self {
            cases: self.cases.clone(),
            dropped: &self.dropped | activities,
        }
    }

    pub(crate) fn all_cases(log: &EventLog) -> Self {
        let mut cases = FixedBitSet::with_capacity(log.case_count());
        cases.insert_range(..);
        Self {
            cases,
            dropped: FixedBitSet::with_capacity(log.activities().len()),
        }
    }
}
