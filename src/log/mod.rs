//! The immutable event log, in columns.
//!
//! An *event* is one row of a file. Readers collect the events in an [`EventTable`], and
//! [`EventTable::into_log`] turns them into the *activity instances* that everything else counts.
//! An instance is one execution of an activity, made of one event or of a start event and its
//! complete event. Texts for users call both "events".

mod assembly;
mod attribute;
mod case_ids;
mod case_table;
mod classifier;
mod codes;
mod duration;
mod events;
mod grouping;
mod lifecycle;
#[cfg(test)]
mod lifecycle_tests;
mod missing;
pub(crate) mod number;
mod quality;
mod recording;
mod remedy;
mod report;
mod sorting;
mod strings;
#[cfg(test)]
pub(crate) mod testing;
mod time;
pub(crate) mod transition;
mod variants;

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;

pub(crate) use attribute::{Attribute, AttributeTable, ValueKind};
pub(crate) use case_table::CaseTable;
pub(crate) use duration::{
    MICROSECONDS_PER_SECOND, TimeSpan, microseconds_between, to_microseconds, to_seconds,
};
pub(crate) use events::{AttributeRoles, EventTable, NO_TRACE};
pub(crate) use lifecycle::Lifecycle;
pub(crate) use missing::is_missing;
pub(crate) use remedy::{Remedies, Remedy};
pub(crate) use report::{Finding, ImportReport, LineIndex, Phrase, ProblemCount, ProblemExample};
pub(crate) use strings::StringPool;
pub(crate) use time::{MICROSECONDS_PER_DAY, Time, TimeSlot, TypedTime};
pub(crate) use variants::{Variant, WeightedSequence};

/// Activities are numbered in the order of their names, so a tie broken by id is broken by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ActivityId(pub(crate) u32);

impl ActivityId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// Cases and their activity instances. Every case has at least one instance.
///
/// The times and the event numbers are columns with one row for each instance. The activity of an
/// instance is stored only in its case's variant.
#[derive(Debug)]
pub(crate) struct EventLog {
    /// The names of the activities, sorted.
    activities: Vec<String>,
    /// Case `c` holds the instances `first_instances[c]..first_instances[c + 1]`.
    first_instances: Vec<u32>,
    starts: Vec<TimeSlot>,
    /// This column is empty if every instance is an instant.
    ends: Vec<TimeSlot>,
    /// The event that each instance begins with.
    first_events: Vec<u32>,
    /// The event that each instance ends with. This column is empty unless events were paired.
    completing_events: Vec<u32>,
    roles: AttributeRoles,
    /// The most frequent variant comes first, and ties are sorted by name.
    variants: Vec<Variant>,
    /// For each case, this holds its index in `variants`.
    case_variants: Vec<u32>,
    attributes: Vec<Attribute>,
    /// This takes a pass over all events, and so is found when it is first asked for.
    recording_activities: OnceLock<recording::ActivitiesByKey>,
}

/// One execution of an activity. It has both times or neither.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ActivityInstance {
    pub(crate) activity: ActivityId,
    pub(crate) start: Option<Time>,
    pub(crate) end: Option<Time>,
    /// The instance's row in the columns of the log.
    row: u32,
}

impl ActivityInstance {
    /// Returns the duration in microseconds, which is never below 0.
    pub(crate) fn duration(self) -> Option<i64> {
        TimeSpan::between(self.start, self.end).map(TimeSpan::microseconds)
    }

    /// Returns the microseconds from this instance's end to the start of `next`, never below 0.
    pub(crate) fn wait_until(self, next: Self) -> Option<i64> {
        TimeSpan::between(self.end, next.start).map(TimeSpan::microseconds)
    }
}

impl EventLog {
    pub(crate) fn activities(&self) -> &[String] {
        &self.activities
    }

    pub(crate) fn name(&self, activity: ActivityId) -> &str {
        &self.activities[activity.index()]
    }

    pub(crate) fn names(&self, activities: &[ActivityId]) -> Vec<String> {
        activities
            .iter()
            .map(|&activity| self.name(activity).to_owned())
            .collect()
    }

    pub(crate) fn activity_named(&self, name: &str) -> Option<ActivityId> {
        let found = self
            .activities
            .binary_search_by(|other| other.as_str().cmp(name));
        found.ok().map(|index| ActivityId(index as u32))
    }

    pub(crate) fn case_count(&self) -> usize {
        self.case_variants.len()
    }

    pub(crate) fn variants(&self) -> &[Variant] {
        &self.variants
    }

    /// Returns the index of the case's variant in [`Self::variants`].
    pub(crate) fn variant_of(&self, case: usize) -> usize {
        self.case_variants[case] as usize
    }

    /// Returns the case's activity instances in the order of their starts.
    pub(crate) fn instances(&self, case: usize) -> impl Iterator<Item = ActivityInstance> {
        let activities = &self.variants[self.variant_of(case)].activities;
        self.instance_rows(case)
            .zip(activities)
            .map(|(row, &activity)| ActivityInstance {
                row: row as u32,
                activity,
                start: self.starts[row].get(),
                end: self.ends.get(row).unwrap_or(&self.starts[row]).get(),
            })
    }

    pub(crate) fn case_start(&self, case: usize) -> Option<Time> {
        self.starts[self.instance_rows(case)]
            .iter()
            .find_map(|start| start.get())
    }

    /// Returns the span from the case's earliest start to its latest end.
    pub(crate) fn case_span(&self, case: usize) -> Option<TimeSpan> {
        let ends = if self.ends.is_empty() {
            &self.starts
        } else {
            &self.ends
        };
        let latest_end = ends[self.instance_rows(case)].iter().max()?.get();
        TimeSpan::between(self.case_start(case), latest_end)
    }

    /// Returns the duration in microseconds, which is never below 0.
    pub(crate) fn case_duration(&self, case: usize) -> Option<i64> {
        self.case_span(case).map(TimeSpan::microseconds)
    }

    /// Returns whether any activity instance is longer than an instant.
    pub(crate) fn has_durations(&self) -> bool {
        self.starts
            .iter()
            .zip(&self.ends)
            .any(|(start, end)| start != end)
    }

    /// Returns the case's id, or its number counted from 1 if the file gives it no id.
    pub(crate) fn case_id(&self, case: usize) -> Cow<'_, str> {
        let ids = self
            .attributes
            .iter()
            .find(|attribute| attribute.is_of_cases() && attribute.key == self.roles.case);
        let id = ids
            .and_then(|ids| ids.value(case))
            .filter(|id| !id.trim().is_empty());
        id.map_or_else(|| (case + 1).to_string().into(), Cow::Borrowed)
    }

    /// Returns the attribute's value for an activity instance of this case. If the instance is made
    /// of two events, the complete event's value takes precedence.
    pub(crate) fn value<'a>(
        &self,
        attribute: &'a Attribute,
        case: usize,
        instance: ActivityInstance,
    ) -> Option<&'a str> {
        if attribute.is_of_cases() {
            return attribute.value(case);
        }
        let value_in = |events: &[u32]| {
            let event = *events.get(instance.row as usize)?;
            attribute.value(event as usize)
        };
        value_in(&self.completing_events).or_else(|| value_in(&self.first_events))
    }

    /// Returns whether the import joined start and complete events.
    pub(crate) fn is_paired(&self) -> bool {
        !self.completing_events.is_empty()
    }

    pub(crate) fn roles(&self) -> &AttributeRoles {
        &self.roles
    }

    /// Returns the attributes of cases and then those of events. One key can name one of each.
    pub(crate) fn attributes(&self) -> &[Attribute] {
        &self.attributes
    }

    fn instance_rows(&self, case: usize) -> Range<usize> {
        self.first_instances[case] as usize..self.first_instances[case + 1] as usize
    }
}
