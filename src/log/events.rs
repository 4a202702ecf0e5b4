//! The events of a file as they were read, before they become a log.

use super::{Attribute, AttributeTable, Lifecycle, TimeSlot};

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
    /// For each event, this holds its line in the file, which warnings name.
    pub(super) lines: Vec<u32>,
}

/// The keys of the attributes that have a meaning. A key that no event has counts as empty.
#[derive(Clone, Debug, Default)]
pub(crate) struct AttributeRoles {
    /// The case id is an attribute of traces, or a column of a table.
    pub(crate) case: String,
    /// The values of these attributes are joined with `+` to name the activity.
    pub(crate) activity: Vec<String>,
    /// This attribute holds the lifecycle transition, such as start or complete.
    pub(crate) transition: Option<String>,
    /// This attribute links a start event to its complete event.
    pub(crate) instance: Option<String>,
    pub(crate) resource: Option<String>,
    /// This attribute orders the events of a case that have the same time.
    pub(crate) tie_break: Option<String>,
    pub(crate) lifecycle: Lifecycle,
}

/// The start and the end of one event. Either both are empty, or neither is.
#[derive(Clone, Copy)]
pub(super) struct EventTimes {
    pub(super) start: TimeSlot,
    pub(super) end: TimeSlot,
}

impl AttributeRoles {
    /// Returns whether the attribute holds the activity, the transition or the resource.
    pub(super) fn describes_events(&self, key: &str) -> bool {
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

    /// Appends what was read from the next chunk of the file, except for its times.
    pub(crate) fn append(&mut self, chunk: &Self) {
        self.event_attributes
            .append(&chunk.event_attributes, self.lines.len());
        self.case_attributes
            .append(&chunk.case_attributes, self.traces as usize);
        self.event_traces
            .extend(chunk.event_traces.iter().map(|trace| trace + self.traces));
        self.traces += chunk.traces;
        self.lines.extend(&chunk.lines);
    }

    pub(super) fn has_traces(&self) -> bool {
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
