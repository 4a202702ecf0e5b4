//! Turns the values of events and of objects into the attributes of a log.
//!
//! An object's first value of an attribute is an attribute of its case. Where values change over
//! time, each of the object's events also has the value that holds at its time.

use std::sync::Arc;

use super::table::ObjectValue;
use super::{EVENT_ID_KEY, OBJECT_ID_KEY, ObjectTable, ObjectType};
use crate::log::{Attribute, ImportReport, StringPool, Time, TimeSlot, ValueKind};
use crate::support::human::listed;

/// An ISO date has this many characters. A shorter text that parses as one is a number or a code.
const MIN_DATE_LENGTH: usize = 10;

/// The cases of the log, each with a row for each of its events.
pub(super) struct CaseRows {
    /// For each case, this holds its object's code. The case of the events without objects has none.
    objects: Vec<Option<u32>>,
    /// Case `c` has the rows `first_rows[c]..first_rows[c + 1]`.
    pub(super) first_rows: Vec<u32>,
    /// For each row, this holds its event.
    pub(super) events: Vec<u32>,
    cases: Vec<u32>,
}

impl Default for CaseRows {
    fn default() -> Self {
        Self {
            objects: Vec::new(),
            first_rows: vec![0],
            events: Vec::new(),
            cases: Vec::new(),
        }
    }
}

impl CaseRows {
    pub(super) fn add_case(&mut self, object: Option<u32>, events: impl Iterator<Item = u32>) {
        self.events.extend(events);
        self.cases
            .resize(self.events.len(), self.objects.len() as u32);
        self.objects.push(object);
        self.first_rows.push(self.events.len() as u32);
    }

    pub(super) fn case_count(&self) -> usize {
        self.objects.len()
    }
}

/// One attribute of objects, as the log holds it.
struct ObjectColumns {
    first_values: Attribute,
    /// This has no values unless some object's value changes.
    values_at_events: Attribute,
}

/// Returns the attributes of cases and then those of events, and notes in `types` which keys their
/// objects have. `file_events` and `times` have each row's event in the table, and its time.
pub(super) fn assemble_attributes(
    mut table: ObjectTable,
    rows: &CaseRows,
    file_events: &[u32],
    times: &[TimeSlot],
    types: &mut [ObjectType],
    report: &mut ImportReport,
) -> Vec<Attribute> {
    let mut ids = Attribute::new(OBJECT_ID_KEY, ValueKind::Text);
    let mut object_cases = vec![None; table.object_ids.len()];
    for (case, object) in rows.objects.iter().enumerate() {
        if let &Some(object) = object {
            ids.set(case, table.object_ids.get(object));
            object_cases[object as usize] = Some(case);
        }
    }
    let mut of_cases = vec![ids];
    let mut of_events = Vec::new();
    let mut changing_keys = Vec::new();

    // The sort is stable, so of two values with one time the later in the file is the later.
    let mut values = std::mem::take(&mut table.object_values);
    values.retain(|value| object_cases[value.object as usize].is_some());
    values.sort_by_key(|value| (value.key, value.object, value.since));
    for values in values.chunk_by(|a, b| a.key == b.key) {
        let key = unreserved(table.object_keys.get(values[0].key));
        let mut columns = ObjectColumns::new(&key);
        for object_type in types.iter_mut() {
            let histories = values.chunk_by(|a, b| a.object == b.object);
            let of_type = Vec::from_iter(histories.filter_map(|history| {
                let case = object_cases[history[0].object as usize]?;
                object_type.cases.contains(&case).then_some(ValueHistory {
                    case,
                    values: history,
                })
            }));
            if !of_type.is_empty() {
                object_type.attribute_keys.push(key.clone());
                columns.add_type(&of_type, &table.object_texts, rows, times);
            }
        }
        of_cases.push(columns.first_values);
        if columns.values_at_events.values.len() > 0 {
            changing_keys.push(key);
            of_events.push(columns.values_at_events);
        }
    }
    if !changing_keys.is_empty() {
        report.notes.push(format!(
            "the values of {} change over time: an object has its first value, \
             and at each event the one that holds then",
            listed(&changing_keys)
        ));
    }

    // A filter on an attribute of objects must not match the values that events have of their own.
    for key in of_cases.iter().map(|attribute| &attribute.key) {
        let new_key = table.event_attributes.free_key(&format!("{key} (event)"));
        table.event_attributes.rename(key, &new_key);
    }
    let has_own_ids = table.event_attributes.named(&table.event_ids.key).is_some();
    let event_ids = (!has_own_ids).then_some(table.event_ids);
    for mut column in table.event_attributes.columns.into_iter().chain(event_ids) {
        let codes = file_events.iter().enumerate();
        column.codes = codes
            .filter_map(|(row, &event)| Some((row, column.codes.get(event as usize)?)))
            .collect();
        if column.codes.len() > 0 {
            of_events.push(column);
        }
    }

    let event_cases = Arc::new(rows.cases.clone());
    for column in &mut of_events {
        column.event_cases = Some(Arc::clone(&event_cases));
    }
    of_cases.extend(of_events);
    for column in &mut of_cases {
        infer_kind(column);
    }
    of_cases
}

fn unreserved(key: &str) -> String {
    match key {
        OBJECT_ID_KEY => format!("{key} (attribute)"),
        _ => key.to_owned(),
    }
}

/// The values that one object has of one attribute, in the order of their times.
struct ValueHistory<'a> {
    case: usize,
    values: &'a [ObjectValue],
}

impl ValueHistory<'_> {
    fn changes(&self) -> bool {
        let first = self.values[0].text;
        self.values.iter().any(|value| value.text != first)
    }
}

impl ObjectColumns {
    fn new(key: &str) -> Self {
        Self {
            first_values: Attribute::new(key, ValueKind::Text),
            values_at_events: Attribute::new(key, ValueKind::Text),
        }
    }

    /// Adds the objects of one type.
    fn add_type(
        &mut self,
        histories: &[ValueHistory<'_>],
        texts: &StringPool,
        rows: &CaseRows,
        times: &[TimeSlot],
    ) {
        for history in histories {
            let first = texts.get(history.values[0].text);
            self.first_values.set(history.case, first);
        }
        if !histories.iter().any(ValueHistory::changes) {
            return;
        }
        for &ValueHistory { case, values } in histories {
            let own_rows = rows.first_rows[case] as usize..rows.first_rows[case + 1] as usize;
            for (row, &time) in own_rows.clone().zip(&times[own_rows]) {
                let known = values.partition_point(|value| value.since <= time);
                // Files often date an object's first value after its first event.
                let value = values[known.saturating_sub(1)];
                self.values_at_events.set(row, texts.get(value.text));
            }
        }
    }
}

/// Files declare the kinds of their attributes too carelessly to rely on, so the values decide.
pub(super) fn infer_kind(attribute: &mut Attribute) {
    let all_are = |is_of_kind: fn(&str) -> bool| attribute.values.iter().all(is_of_kind);
    let is_id = [OBJECT_ID_KEY, EVENT_ID_KEY].contains(&attribute.key.as_str());
    attribute.kind = if is_id {
        ValueKind::Text
    } else if all_are(is_number) {
        ValueKind::Number
    } else if all_are(|text| {
        ["true", "false"]
            .iter()
            .any(|word| word.eq_ignore_ascii_case(text))
    }) {
        ValueKind::Boolean
    } else if all_are(|text| text.len() >= MIN_DATE_LENGTH && Time::parse_iso(text).is_some()) {
        ValueKind::Time
    } else {
        ValueKind::Text
    };
    if attribute.kind == ValueKind::Boolean {
        attribute.respell(str::to_ascii_lowercase);
    }
}

/// A code with leading zeros is not the number that it looks like.
fn is_number(text: &str) -> bool {
    let has_leading_zero = matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]);
    !has_leading_zero && text.parse().is_ok_and(f64::is_finite)
}
