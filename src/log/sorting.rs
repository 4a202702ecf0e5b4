//! Sorts the events of a case: by time, then by the tie-break attribute, then as in the file.

use super::codes::ValueCodes;
use super::{
    Attribute, AttributeRoles, EventTable, MICROSECONDS_PER_DAY, Time, TimeSlot, ValueKind,
};

/// An event with no tie-break value comes after those that have one.
const NO_RANK: u32 = u32::MAX;
const LAST_MICROSECOND_OF_DAY: i64 = MICROSECONDS_PER_DAY - 1;

/// One event, with dictionary codes in place of its texts.
#[derive(Clone, Copy, Debug)]
pub(super) struct CodedEvent {
    /// The event's position in the file.
    pub(super) number: u32,
    pub(super) activity: u32,
    pub(super) transition: Option<u32>,
    /// The id by which the file links a start event to its complete event.
    pub(super) instance_id: Option<u32>,
    pub(super) start: TimeSlot,
    pub(super) end: TimeSlot,
    key: EventSortKey,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct EventSortKey {
    start: TimeSlot,
    tie_break_rank: u32,
}

/// Reads and sorts one case at a time.
pub(super) struct EventSorter<'a> {
    table: &'a EventTable,
    activities: &'a ValueCodes,
    transitions: Option<&'a Attribute>,
    instance_ids: Option<&'a Attribute>,
    tie_break_ranks: Option<ValueCodes>,
    reverses_ties: bool,
}

impl<'a> EventSorter<'a> {
    pub(super) fn new(
        table: &'a EventTable,
        roles: &AttributeRoles,
        activities: &'a ValueCodes,
        reverses_ties: bool,
    ) -> Self {
        let tie_break = table.event_attribute(roles.tie_break.as_deref());
        Self {
            table,
            activities,
            transitions: table.event_attribute(roles.transition.as_deref()),
            instance_ids: table.event_attribute(roles.instance.as_deref()),
            tie_break_ranks: tie_break.map(value_ranks),
            reverses_ties,
        }
    }

    /// Takes the numbers of one case's events in the file's order, and puts the sorted events in
    /// `buffer`.
    pub(super) fn sort_case(&self, events: &[u32], buffer: &mut Vec<CodedEvent>) {
        buffer.clear();
        buffer.extend(events.iter().map(|&number| self.read_event(number)));
        if self.reverses_ties {
            buffer.reverse();
        }
        if self.table.has_times() {
            self.place_untimed_events(buffer);
        }
        buffer.sort_by_key(|event| event.key);
    }

    /// An event with no time takes the key of the one before it, and so stays behind it. If its day
    /// is known, it also stays within that day.
    fn place_untimed_events(&self, events: &mut [CodedEvent]) {
        let mut previous = EventSortKey {
            start: TimeSlot::EMPTY,
            tie_break_rank: 0,
        };
        for event in events {
            if event.start == TimeSlot::EMPTY {
                event.key = previous;
                if let Some(&day) = self.table.days.get(&event.number) {
                    let end_of_day =
                        Time::from_microseconds(day.since_1970() + LAST_MICROSECOND_OF_DAY);
                    event.key.start = previous
                        .start
                        .clamp(Some(day).into(), end_of_day.or(Some(day)).into());
                }
            }
            previous = event.key;
        }
    }

    #[inline]
    fn read_event(&self, number: u32) -> CodedEvent {
        let row = number as usize;
        let times = self.table.times(row);
        let rank = self
            .tie_break_ranks
            .as_ref()
            .and_then(|ranks| ranks.get(row));
        CodedEvent {
            number,
            activity: self.activities.get(row).unwrap_or_default(),
            transition: self.transitions.and_then(|column| column.codes.get(row)),
            instance_id: self.instance_ids.and_then(|column| column.codes.get(row)),
            start: times.start,
            end: times.end,
            key: EventSortKey {
                start: times.start,
                tie_break_rank: rank.unwrap_or(NO_RANK),
            },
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
