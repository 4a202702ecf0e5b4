//! The immutable event log, in columns.
//!
//! An *event* is one row of a file. Readers collect the events in an [`EventTable`], and
//! [`EventTable::into_log`] turns them into the *activity instances* that everything else counts.
//! An instance is one execution of an activity, made of one event or of a start event and its
//! complete event. Texts for users call both "events".

mod assembly;
mod attribute;
mod calendar;
mod case_assembly;
mod case_ids;
mod case_table;
mod classifier;
mod codes;
mod deriving;
mod duration;
mod events;
mod grouping;
mod lifecycle;
#[cfg(test)]
mod lifecycle_tests;
mod missing;
pub(crate) mod number;
pub(crate) mod objects;
mod outline;
mod perspective;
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
mod variant_index;
mod variants;
mod working_time;
mod zone;

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use crate::support::prefetch::prefetch;

pub(crate) use attribute::{Attribute, AttributeTable, ValueKind};
pub(crate) use calendar::{Calendar, DayOfWeek, WeekHours, WorkingHours};
pub(crate) use case_table::CaseTable;
pub(crate) use duration::{
    LogClock, MICROSECONDS_PER_SECOND, TimeSpan, to_microseconds, to_seconds,
};
pub(crate) use events::{AttributeRoles, EventTable, NO_TRACE};
pub(crate) use lifecycle::Lifecycle;
pub(crate) use missing::is_missing;
pub(crate) use perspective::{NO_VALUE, Perspective, name_of_value};
pub(crate) use quality::times::{Era, placeholder_spans};
pub(crate) use remedy::{Remedies, Remedy};
pub(crate) use report::{
    Finding, FlattenedType, ImportReport, LineIndex, Phrase, ProblemCount, ProblemExample,
};
pub(crate) use strings::StringPool;
pub(crate) use time::{MICROSECONDS_PER_DAY, Time, TimeSlot, TypedTime};
pub(crate) use variant_index::{
    OccurrenceList, VARIANTS_PER_BLOCK, VariantBlock, VariantElement, VariantIndex,
};
pub(crate) use variants::{MIN_VARIANTS_PER_THREAD, Variant, WeightedSequence};
pub(crate) use working_time::{
    FIRST_DAY_IN_WEEK, MICROSECONDS_PER_MINUTE, MIN_USUAL_SHARE_IN_WORKING_TIME, WorkingTime,
};
pub(crate) use zone::NamedZone;

/// Activities are numbered in the order of their names, so a tie broken by id is broken by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ActivityId(pub(crate) u32);

impl ActivityId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// Cases and their activity instances. Every case has at least one instance, unless reshaping has
/// removed them all.
///
/// The times and the event numbers are columns with one row for each instance. The activity of an
/// instance is stored only in its case's variant. A clone shares all columns.
#[derive(Clone, Debug)]
pub(crate) struct EventLog {
    /// The names of the activities, sorted.
    activities: Vec<String>,
    /// Case `c` holds the instances `first_instances[c]..first_instances[c + 1]`.
    first_instances: Arc<Vec<u32>>,
    starts: Arc<Vec<TimeSlot>>,
    /// This column is empty if every instance is an instant.
    ends: Arc<Vec<TimeSlot>>,
    /// The event that each instance begins with.
    first_events: Arc<Vec<u32>>,
    /// The event that each instance ends with. This column is empty unless events were paired.
    completing_events: Arc<Vec<u32>>,
    roles: AttributeRoles,
    variants: variants::LogVariants,
    attributes: Arc<Vec<Attribute>>,
    clock: LogClock,
    /// This takes a pass over all events, and so is found when it is first asked for.
    recording_activities: OnceLock<recording::ActivitiesByKey>,
    /// The cases of an object-centric log are its objects.
    objects: Option<Arc<objects::ObjectIndex>>,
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

/// The activity instances of one case, as parts of the log's columns.
#[derive(Clone, Copy)]
pub(crate) struct CaseColumns<'a> {
    pub(crate) activities: &'a [ActivityId],
    pub(crate) starts: &'a [TimeSlot],
    pub(crate) ends: &'a [TimeSlot],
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
        self.variants.of_cases.len()
    }

    pub(crate) fn variants(&self) -> &[Variant] {
        &self.variants.list
    }

    pub(crate) fn variant_index(&self) -> &VariantIndex {
        &self.variants.index
    }

    /// Returns the index of the case's variant in [`Self::variants`].
    pub(crate) fn variant_of(&self, case: usize) -> usize {
        self.variants.of_cases[case] as usize
    }

    pub(crate) fn sequence_of(&self, case: usize) -> &[ActivityId] {
        &self.variants.list[self.variant_of(case)].activities
    }

    /// Returns the case's activity instances in the order of their starts.
    pub(crate) fn instances(&self, case: usize) -> impl Iterator<Item = ActivityInstance> {
        self.instance_rows(case)
            .zip(self.sequence_of(case))
            .map(|(row, &activity)| ActivityInstance {
                row: row as u32,
                activity,
                start: self.starts[row].get(),
                end: self.ends.get(row).unwrap_or(&self.starts[row]).get(),
            })
    }

    /// Returns the instances of some hundred cases, which are then in the processor's cache.
    pub(crate) fn columns_of_cases(&self, cases: &[u32]) -> Vec<CaseColumns<'_>> {
        let columns = Vec::from_iter(cases.iter().map(|&case| {
            let rows = self.instance_rows(case as usize);
            CaseColumns {
                activities: self.sequence_of(case as usize),
                starts: &self.starts[rows.clone()],
                ends: &self.ends_or_starts()[rows],
            }
        }));
        for case in &columns {
            prefetch(case.activities);
            prefetch(case.starts);
        }
        columns
    }

    /// Without ends of their own, all instances are instants.
    pub(crate) fn has_own_ends(&self) -> bool {
        !self.ends.is_empty()
    }

    fn ends_or_starts(&self) -> &[TimeSlot] {
        if self.ends.is_empty() {
            &self.starts
        } else {
            &self.ends
        }
    }

    pub(crate) fn case_start(&self, case: usize) -> Option<Time> {
        self.starts[self.instance_rows(case)]
            .iter()
            .find_map(|start| start.get())
    }

    /// Returns the span from the case's earliest start to its latest end.
    pub(crate) fn case_span(&self, case: usize) -> Option<TimeSpan> {
        let ends = self.ends_or_starts();
        let latest_end = ends[self.instance_rows(case)].iter().max()?.get();
        TimeSpan::between(self.case_start(case), latest_end)
    }

    /// Returns the duration in microseconds, which is never below 0.
    pub(crate) fn case_duration(&self, case: usize) -> Option<i64> {
        Some(self.clock.microseconds(self.case_span(case)?))
    }

    /// Returns whether any activity instance is longer than an instant.
    pub(crate) fn has_durations(&self) -> bool {
        self.starts
            .iter()
            .zip(self.ends.iter())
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
        let code = self.value_code(attribute, case, instance)?;
        Some(attribute.values.get(code))
    }

    /// Returns the index of [`Self::value`] among the attribute's values.
    pub(crate) fn value_code(
        &self,
        attribute: &Attribute,
        case: usize,
        instance: ActivityInstance,
    ) -> Option<u32> {
        if attribute.is_of_cases() {
            return attribute.codes.get(case);
        }
        let code_in = |events: &[u32]| {
            let event = *events.get(instance.row as usize)?;
            attribute.codes.get(event as usize)
        };
        code_in(&self.completing_events).or_else(|| code_in(&self.first_events))
    }

    /// Returns whether the import joined start and complete events.
    pub(crate) fn is_paired(&self) -> bool {
        !self.completing_events.is_empty()
    }

    /// Returns the variants in a form that can outlive the log's columns.
    pub(crate) fn shared_variants(&self) -> Arc<Vec<Variant>> {
        Arc::clone(&self.variants.list)
    }

    /// Returns each case's index in the variants, in a form that can outlive the log's columns.
    pub(crate) fn shared_case_variants(&self) -> Arc<Vec<u32>> {
        Arc::clone(&self.variants.of_cases)
    }

    pub(crate) fn clock(&self) -> &LogClock {
        &self.clock
    }

    /// Returns the span from the earliest time to the latest.
    pub(crate) fn span(&self) -> Option<TimeSpan> {
        let times = || {
            self.starts
                .iter()
                .chain(self.ends.iter())
                .filter_map(|slot| slot.get())
        };
        TimeSpan::between(times().min(), times().max())
    }

    /// Returns the share of the events that end within the working hours, if there is a calendar.
    /// A small one is a sign of a wrong zone, or of dates without a time of day.
    pub(crate) fn share_in_working_time(&self) -> Option<f64> {
        let working_time = self.clock.working_time.as_ref()?;
        let column = self.ends_or_starts();
        let times = || column.iter().filter_map(|slot| slot.get());
        let within = times().filter(|&time| working_time.includes(time)).count();
        Some(within as f64 / times().count() as f64)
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
