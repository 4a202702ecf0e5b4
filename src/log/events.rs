//! A file's events as they were read.

use super::{AttributeTable, Lifecycle, TimeSlot};

/// Events are numbered in the file's order.
#[derive(Debug, Default)]
pub(crate) struct EventTable {
    pub(crate) event_attributes: AttributeTable,
    pub(crate) case_attributes: AttributeTable,
    /// The number of traces, and each event's trace. A table has none: its cases are told by a column.
    pub(crate) traces: u32,
    pub(crate) event_traces: Vec<u32>,
    /// Either can stop short of the last event.
    pub(crate) starts: Vec<TimeSlot>,
    pub(crate) ends: Vec<TimeSlot>,
    pub(super) lines: Vec<u32>,
}

/// Which attributes mean what, by their keys. One that no event has counts as empty.
#[derive(Clone, Debug, Default)]
pub(crate) struct Roles {
    /// An attribute of traces, or a column of a table.
    pub(crate) case: String,
    pub(crate) activity: Vec<String>,
    pub(crate) transition: Option<String>,
    pub(crate) instance: Option<String>,
    pub(crate) resource: Option<String>,
    pub(crate) tie_break: Option<String>,
    pub(crate) lifecycle: Lifecycle,
}

impl EventTable {
    pub(crate) fn len(&self) -> usize {
        self.lines.len()
    }

    /// Returns the event's number.
    #[inline]
    pub(crate) fn add_event(&mut self, line: u64) -> usize {
        self.lines.push(line.try_into().unwrap_or(u32::MAX));
        self.lines.len() - 1
    }

    pub(crate) fn line(&self, event: usize) -> u64 {
        self.lines[event].into()
    }

    /// Adds what was read of the next part of the file, all but its times.
    pub(crate) fn append(&mut self, part: &Self) {
        self.event_attributes
            .append(&part.event_attributes, self.lines.len());
        self.case_attributes
            .append(&part.case_attributes, self.traces as usize);
        self.event_traces
            .extend(part.event_traces.iter().map(|trace| trace + self.traces));
        self.traces += part.traces;
        self.lines.extend(&part.lines);
    }

    /// An event's start and end. With only one of the two, it is an instant.
    #[inline]
    pub(super) fn times(&self, event: usize) -> (TimeSlot, TimeSlot) {
        let at = |times: &[TimeSlot]| times.get(event).and_then(|time| time.get());
        let (start, end) = (at(&self.starts), at(&self.ends));
        (start.or(end).into(), end.or(start).into())
    }
}
