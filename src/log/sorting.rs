//! Sorts the events of a case: by time, then by the tie-break attribute, then as in the file.

use super::codes::ValueCodes;
use super::lifecycle::CodedEvent;
use super::{Attribute, AttributeRoles, EventTable, TimeSlot, ValueKind};

/// An event with no tie-break value comes after those that have one.
const NO_RANK: u32 = u32::MAX;

/// Reads and sorts one case at a time, in a buffer that all cases share.
pub(super) struct EventSorter<'a> {
    table: &'a EventTable,
    activities: &'a ValueCodes,
    transitions: Option<&'a Attribute>,
    instance_ids: Option<&'a Attribute>,
    tie_break_ranks: Option<ValueCodes>,
    buffer: Vec<KeyedEvent>,
}

struct KeyedEvent {
    key: EventSortKey,
    event: CodedEvent,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct EventSortKey {
    start: TimeSlot,
    tie_break_rank: u32,
}

impl<'a> EventSorter<'a> {
    pub(super) fn new(
        table: &'a EventTable,
        roles: &AttributeRoles,
        activities: &'a ValueCodes,
    ) -> Self {
        let tie_break = table.event_attribute(roles.tie_break.as_deref());
        Self {
            table,
            activities,
            transitions: table.event_attribute(roles.transition.as_deref()),
            instance_ids: table.event_attribute(roles.instance.as_deref()),
            tie_break_ranks: tie_break.map(value_ranks),
            buffer: Vec::new(),
        }
    }

    /// Takes the numbers of one case's events, in the file's order.
    pub(super) fn sort_case(&mut self, events: &[u32]) {
        let has_times = self.table.has_times();
        self.buffer.clear();
        let mut key = EventSortKey {
            start: TimeSlot::EMPTY,
            tie_break_rank: 0,
        };
        for &number in events {
            let event = self.read_event(number);
            // An event with no time takes the key of the one before it, and so stays behind it.
            if event.start != TimeSlot::EMPTY || !has_times {
                key = self.sort_key(&event);
            }
            self.buffer.push(KeyedEvent { key, event });
        }
        self.buffer.sort_by_key(|keyed| keyed.key);
    }

    /// Returns the events of the case that was sorted last.
    pub(super) fn events(&self) -> impl Iterator<Item = &CodedEvent> {
        self.buffer.iter().map(|keyed| &keyed.event)
    }

    #[inline]
    fn read_event(&self, number: u32) -> CodedEvent {
        let row = number as usize;
        let times = self.table.times(row);
        CodedEvent {
            number,
            activity: self.activities.get(row).unwrap_or_default(),
            transition: self.transitions.and_then(|column| column.codes.get(row)),
            instance_id: self.instance_ids.and_then(|column| column.codes.get(row)),
            start: times.start,
            end: times.end,
        }
    }

    #[inline]
    fn sort_key(&self, event: &CodedEvent) -> EventSortKey {
        let ranks = self.tie_break_ranks.as_ref();
        let rank = ranks.and_then(|ranks| ranks.get(event.number as usize));
        EventSortKey {
            start: event.start,
            tie_break_rank: rank.unwrap_or(NO_RANK),
        }
    }
}

/// Returns the rank of each event's value. Numbers come first, by size, and then all else as text.
fn value_ranks(column: &Attribute) -> ValueCodes {
    struct SortableValue {
        /// This is infinite for a value that is not a number.
        number: f64,
        code: u32,
    }
    let as_number = |text: &str| match text.parse::<f64>() {
        Ok(number) if number.is_finite() && column.kind != ValueKind::Time => number,
        _ => f64::INFINITY,
    };
    let mut values: Vec<SortableValue> = (0..)
        .zip(column.values.iter())
        .map(|(code, text)| SortableValue {
            number: as_number(text),
            code,
        })
        .collect();
    values.sort_unstable_by(|a, b| {
        let by_text = || column.values.get(a.code).cmp(column.values.get(b.code));
        a.number.total_cmp(&b.number).then_with(by_text)
    });
    let mut ranks = vec![0; values.len()];
    for (rank, value) in (0..).zip(values) {
        ranks[value.code as usize] = rank;
    }
    column.codes.recoded(&ranks)
}
