//! Checks for events that have only a date among full times, and so sort to the start of their day.

use jiff::civil;

use super::count_events;
use crate::log::sorting::CodedEvent;
use crate::log::{
    AttributeRoles, EventTable, ImportReport, Phrase, ProblemCount, Remedy, Time, TimeSlot,
};

/// The order of a file's rows is evidence if at most one step in this many goes against it for
/// another reason.
const MAX_DISORDER_ONE_IN: u64 = 20;

/// Finds the events at midnight that the file lists after a later event of the same day.
pub(in crate::log) struct MidnightFinder<'a> {
    table: &'a EventTable,
    roles: &'a AttributeRoles,
    /// Whether the file runs from newest to oldest.
    is_reversed: bool,
    moved_midnights: ProblemCount,
    other_disorder_count: u64,
    step_count: u64,
}

impl<'a> MidnightFinder<'a> {
    pub(in crate::log) fn new(
        table: &'a EventTable,
        roles: &'a AttributeRoles,
        is_reversed: bool,
    ) -> Self {
        Self {
            table,
            roles,
            is_reversed,
            moved_midnights: ProblemCount::default(),
            other_disorder_count: 0,
            step_count: 0,
        }
    }

    /// Takes one case's events in time order.
    pub(in crate::log) fn check_case(&mut self, events: &[CodedEvent]) {
        for [first, second] in events.array_windows() {
            self.step_count += 1;
            let is_in_file_order = (first.number < second.number) != self.is_reversed;
            if is_in_file_order || first.start == second.start {
                continue;
            }
            if self.is_midnight_before(first.start, second.start) {
                let event = first.number as usize;
                self.table
                    .count(&mut self.moved_midnights, event, self.roles);
            } else {
                self.other_disorder_count += 1;
            }
        }
    }

    pub(in crate::log) fn append(&mut self, next: Self) {
        self.moved_midnights.append(next.moved_midnights);
        self.other_disorder_count += next.other_disorder_count;
        self.step_count += next.step_count;
    }

    pub(in crate::log) fn finish(self, report: &mut ImportReport) {
        if self.other_disorder_count * MAX_DISORDER_ONE_IN > self.step_count {
            return;
        }
        let reason = "at midnight, listed after a later event of that day, so the time of day may be missing";
        let phrase = Phrase::new("found", "event", reason);
        report.offer(Remedy::MidnightsAsDates, self.moved_midnights, phrase);
    }

    fn is_midnight_before(&self, first: TimeSlot, second: TimeSlot) -> bool {
        let Some(day) = day_if_midnight(first, self.roles) else {
            return false;
        };
        let later = second.get().map(|time| local_time(time, self.roles));
        later.is_some_and(|later| later.date() == day)
    }
}

/// Applies the remedy, if the user has chosen it: an instant at midnight keeps only its date.
pub(in crate::log) fn keep_only_dates(
    table: &mut EventTable,
    roles: &AttributeRoles,
    report: &mut ImportReport,
) {
    let remedy = Remedy::MidnightsAsDates;
    if !roles.remedies.contains(&remedy) {
        return;
    }
    let is_instant_at_midnight = |&event: &usize| {
        let times = table.times(event);
        times.start == times.end && day_if_midnight(times.start, roles).is_some()
    };
    let events: Vec<usize> = (0..table.len()).filter(is_instant_at_midnight).collect();
    let phrase = Phrase::new("kept only the date of", "event", "at midnight");
    report.changed(remedy, count_events(table, &events, roles), phrase);
    for event in events {
        if let Some(day) = table.times(event).start.get() {
            table.days.insert(event as u32, day);
        }
        for column in [&mut table.starts, &mut table.ends] {
            if let Some(slot) = column.get_mut(event) {
                *slot = TimeSlot::EMPTY;
            }
        }
    }
}

fn day_if_midnight(slot: TimeSlot, roles: &AttributeRoles) -> Option<civil::Date> {
    let local = local_time(slot.get()?, roles);
    (local.time() == civil::Time::midnight()).then_some(local.date())
}

fn local_time(time: Time, roles: &AttributeRoles) -> civil::DateTime {
    match &roles.zone {
        Some(zone) => time.clock_in(zone),
        None => time.clock(),
    }
}
