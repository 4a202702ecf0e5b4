//! The immutable event log, in columns.
//!
//! Readers fill an [`EventTable`] with a file's events; the lifecycle turns those into the
//! *steps* that everything else counts.

mod assembly;
mod attribute;
mod codes;
mod duration;
mod events;
mod lifecycle;
mod report;
mod strings;
#[cfg(test)]
pub(crate) mod testing;
mod time;
mod variants;

use std::borrow::Cow;
use std::ops::Range;

pub(crate) use attribute::{Attribute, AttributeTable, ValueKind};
pub(crate) use duration::{TimeSpan, microseconds_between, to_seconds};
pub(crate) use events::{EventTable, Roles};
pub(crate) use lifecycle::Lifecycle;
pub(crate) use report::{Report, Tally};
pub(crate) use strings::Strings;
pub(crate) use time::{Time, TimeSlot, TypedTime};
pub(crate) use variants::Variant;

/// Activities are numbered in the order of their names, so a tie broken by id is broken by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ActivityId(pub(crate) u32);

impl ActivityId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// Cases and their steps. Every case has at least one step.
#[derive(Debug)]
pub(crate) struct Log {
    activities: Vec<String>,
    /// Case `c` holds the steps `first_steps[c]..first_steps[c + 1]`.
    first_steps: Vec<u32>,
    starts: Vec<TimeSlot>,
    /// Empty if every step is an instant.
    ends: Vec<TimeSlot>,
    /// By step: the event that it begins with, and, unless this is empty, the one that it ends with.
    events: Vec<u32>,
    completing_events: Vec<u32>,
    roles: Roles,
    /// Most frequent first, ties by name.
    variants: Vec<Variant>,
    case_variants: Vec<u32>,
    attributes: Vec<Attribute>,
}

/// One execution of an activity. It has both times or neither.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Step {
    pub(crate) activity: ActivityId,
    pub(crate) start: Option<Time>,
    pub(crate) end: Option<Time>,
    /// Among all steps of the log.
    number: u32,
}

impl Step {
    /// In microseconds, never below 0.
    pub(crate) fn duration(self) -> Option<i64> {
        TimeSpan::between(self.start, self.end).map(TimeSpan::microseconds)
    }

    /// Microseconds from this step's end to the start of `next`, never below 0.
    pub(crate) fn wait_until(self, next: Self) -> Option<i64> {
        TimeSpan::between(self.end, next.start).map(TimeSpan::microseconds)
    }
}

impl Log {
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

    /// An index into [`Self::variants`].
    pub(crate) fn variant_of(&self, case: usize) -> usize {
        self.case_variants[case] as usize
    }

    pub(crate) fn steps(&self, case: usize) -> impl Iterator<Item = Step> {
        let activities = &self.variants[self.variant_of(case)].activities;
        self.step_range(case)
            .zip(activities)
            .map(|(step, &activity)| Step {
                number: step as u32,
                activity,
                start: self.starts[step].get(),
                end: self.ends.get(step).unwrap_or(&self.starts[step]).get(),
            })
    }

    pub(crate) fn case_start(&self, case: usize) -> Option<Time> {
        self.starts[self.step_range(case)]
            .iter()
            .find_map(|start| start.get())
    }

    /// The earliest start and the latest end.
    pub(crate) fn case_span(&self, case: usize) -> Option<TimeSpan> {
        let ends = if self.ends.is_empty() {
            &self.starts
        } else {
            &self.ends
        };
        let latest_end = ends[self.step_range(case)].iter().max()?.get();
        TimeSpan::between(self.case_start(case), latest_end)
    }

    /// In microseconds, never below 0.
    pub(crate) fn case_duration(&self, case: usize) -> Option<i64> {
        self.case_span(case).map(TimeSpan::microseconds)
    }

    /// Whether any step is more than an instant.
    pub(crate) fn has_durations(&self) -> bool {
        self.starts
            .iter()
            .zip(&self.ends)
            .any(|(start, end)| start != end)
    }

    /// A case that the file gives none has its number, from 1.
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

    /// Of a step that is two events, the complete's value holds, and else the start's.
    pub(crate) fn value<'a>(
        &self,
        attribute: &'a Attribute,
        case: usize,
        step: Step,
    ) -> Option<&'a str> {
        if attribute.is_of_cases() {
            return attribute.value(case);
        }
        [&self.completing_events, &self.events]
            .into_iter()
            .find_map(|events| attribute.value(*events.get(step.number as usize)? as usize))
    }

    pub(crate) fn roles(&self) -> &Roles {
        &self.roles
    }

    /// Case attributes, then event attributes. One key can name one of each.
    pub(crate) fn attributes(&self) -> &[Attribute] {
        &self.attributes
    }

    fn step_range(&self, case: usize) -> Range<usize> {
        self.first_steps[case] as usize..self.first_steps[case + 1] as usize
    }
}
