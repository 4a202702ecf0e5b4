//! The events of a file as they were read, before they become a log.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use jiff::tz::TimeZone;

use super::{Attribute, AttributeTable, Lifecycle, ProblemCount, Remedies, Time, TimeSlot};

/// Stands in for the trace of an event that is a child of the log itself.
pub(crate) const NO_TRACE: u32 = u32::MAX;

/// The events of a file in columns, numbered in the file's order.
#[derive(Debug, Default)]
pub(crate) struct EventTable {
    pub(crate) event_attributes: AttributeTable,
    pub(crate) case_attributes: AttributeTable,
    /// The number of traces. A table such as a CSV file has none, since a column names its cases.
    pub(crate) traces: u32,
    /// For each event, this holds its trace. It is empty for a table.
    pub(crate) event_traces: Vec<u32>,
    /// Both columns of times may be shorter than the number of events.
    pub(crate) starts: Vec<TimeSlot>,
    pub(crate) ends: Vec<TimeSlot>,
    /// The start of the day of each event that has a date but lacks its time of day.
    pub(crate) days: BTreeMap<u32, Time>,
    /// The events that don't become part of the log. The set may be shorter than the events.
    pub(super) left_out: FixedBitSet,
    /// The events that lost a time to a check, which has reported them.
    pub(super) with_ignored_time: FixedBitSet,
    /// For each event, this holds its line in the file, which warnings name.
    pub(super) lines: Vec<u32>,
}

/// The keys of the attributes that have a meaning. A key that no event has counts as empty.
#[derive(Clone, Debug, Default)]
pub(crate) struct AttributeRoles {
    /// The case id is an attribute of traces, or a column of a table.
    pub(crate) case: String,
    /// If several columns form the case id, these are their keys, and `case` is a new attribute.
    pub(crate) case_parts: Vec<String>,
    /// The values of these attributes are joined with `+` to name the activity.
    pub(crate) activity: Vec<String>,
    /// This attribute holds the lifecycle transition, such as start or complete.
    pub(crate) transition: Option<String>,
    /// This attribute links a start event to its complete event.
    pub(crate) instance: Option<String>,
    pub(crate) resource: Option<String>,
    /// This attribute orders the events of a case that have the same time.
    pub(crate) tie_break: Option<String>,
    /// This column only numbers the rows, so it doesn't tell duplicates apart.
    pub(crate) row_number: Option<String>,
    pub(crate) lifecycle: Lifecycle,
    pub(crate) remedies: Remedies,
    /// The zone in which the days of the file begin. It is UTC if this is `None`.
    pub(crate) zone: Option<TimeZone>,
    /// Whether each event is a cell of a wide table, so that one without a time never happened.
    pub(crate) is_wide: bool,
}

/// The start and the end of one event. Either both are empty, or neither is.
#[derive(Clone, Copy)]
pub(super) struct EventTimes {
    pub(super) start: TimeSlot,
    pub(super) end: TimeSlot,
}

impl AttributeRoles {
    /// Returns the keys of the one or more columns that form the case id.
    pub(crate) fn case_keys(&self) -> &[String] {
        if self.case_parts.is_empty() {
            std::slice::from_ref(&self.case)
        } else {
            &self.case_parts
        }
    }

    /// Returns whether the attribute holds the activity, the transition or the resource.
    pub(crate) fn describes_events(&self, key: &str) -> bool {
        self.activity
            .iter()
            .chain(&self.transition)
            .chain(&self.resource)
            .any(|other| other == key)
    }
}

impl EventTable {
    pub(crate) fn len(&self) -> usize {
        self.lines.len()
    }

    /// Adds an event that begins on this line of the file, and returns its number.
    #[inline]
    pub(crate) fn add_event(&mut self, line: u64) -> usize {
        self.lines.push(line.try_into().unwrap_or(u32::MAX));
        self.lines.len() - 1
    }

    pub(crate) fn line(&self, event: usize) -> u64 {
        self.lines[event].into()
    }

    pub(crate) fn last_line(&self) -> u64 {
        self.lines.last().copied().unwrap_or(0).into()
    }

    /// Numbers the lines as if this many came before them.
    pub(crate) fn shift_lines(&mut self, lines_before: u64) {
        let lines_before = lines_before.try_into().unwrap_or(u32::MAX);
        for line in &mut self.lines {
            *line = line.saturating_add(lines_before);
        }
    }

    pub(crate) fn leave_out(&mut self, event: usize) {
        self.left_out.grow_and_insert(event);
    }

    /// Counts an event as having a problem, and keeps its values if it is among the first.
    pub(crate) fn count(&self, problems: &mut ProblemCount, event: usize, roles: &AttributeRoles) {
        problems.add_example(self.line(event), || self.describe(event, roles));
    }

    /// Lists the values of an event that have a role, as in `1042, Approve, 2024-03-18T09:30:00`.
    fn describe(&self, event: usize, roles: &AttributeRoles) -> String {
        let mut values: Vec<String> = Vec::new();
        let mut keys: Vec<&String> = Vec::new();
        match self.event_traces.get(event) {
            Some(&trace) => {
                let ids = self.case_attributes.named(&roles.case);
                values.extend(
                    ids.and_then(|ids| ids.value(trace as usize))
                        .map(str::to_owned),
                );
            }
            None => keys.extend(roles.case_keys()),
        }
        keys.extend(&roles.activity);
        keys.extend(roles.transition.iter().chain(&roles.resource));
        for attribute in keys
            .into_iter()
            .filter_map(|key| self.event_attributes.named(key))
        {
            values.extend(attribute.value(event).map(str::to_owned));
        }
        let times = [&self.starts, &self.ends].map(|column| column.get(event)?.get());
        let day = self.days.get(&(event as u32)).copied();
        for time in times.into_iter().chain([day]).flatten() {
            values.push(time.to_string().replace('T', " "));
        }
        values.join(", ")
    }

    /// Appends what was read from the next chunk of the file, except for its times.
    pub(crate) fn append(&mut self, chunk: &Self) {
        for event in chunk.left_out.ones() {
            self.leave_out(self.len() + event);
        }
        self.event_attributes
            .append(&chunk.event_attributes, self.lines.len());
        self.case_attributes
            .append(&chunk.case_attributes, self.traces as usize);
        // The sum saturates, so an event outside any trace stays one.
        let renumbered = |trace: &u32| trace.saturating_add(self.traces);
        self.event_traces
            .extend(chunk.event_traces.iter().map(renumbered));
        self.traces += chunk.traces;
        self.lines.extend(&chunk.lines);
    }

    pub(crate) fn has_traces(&self) -> bool {
        self.traces > 0
    }

    pub(super) fn has_times(&self) -> bool {
        !self.starts.is_empty() || !self.ends.is_empty()
    }

    /// Returns the attribute for an optional role, if the role is set and the events have it.
    pub(super) fn event_attribute(&self, key: Option<&str>) -> Option<&Attribute> {
        self.event_attributes.named(key?)
    }

    /// Returns the event's times. An event with only a start or only an end is an instant.
    #[inline]
    pub(super) fn times(&self, event: usize) -> EventTimes {
        let start = self.starts.get(event).and_then(|slot| slot.get());
        let end = self.ends.get(event).and_then(|slot| slot.get());
        EventTimes {
            start: start.or(end).into(),
            end: end.or(start).into(),
        }
    }
}
