//! Gives events their case where the file has no single id for it: from several columns, from the
//! attributes of events outside traces, or from traces that other files continue.

use std::borrow::Cow;

use super::events::NO_TRACE;
use super::{Attribute, AttributeRoles, AttributeTable, EventTable, StringPool, ValueKind};

/// Joins the parts of a case id with `+`. A part that has a `+` or a quote of its own is put in
/// quotes, so that different parts never give the same id.
fn join_parts<'a>(parts: impl Iterator<Item = &'a str>) -> String {
    let quote_if_needed = |part: &'a str| match part.contains(['+', '"']) {
        true => Cow::Owned(format!("\"{}\"", part.replace('"', "\"\""))),
        false => Cow::Borrowed(part),
    };
    Vec::from_iter(parts.map(quote_if_needed)).join("+")
}

/// Returns the id that these columns give a row, unless all are empty in it.
pub(super) fn id_in_row<'a>(columns: &[&'a Attribute], row: usize) -> Option<Cow<'a, str>> {
    if let [only] = columns {
        return only.value(row).map(Cow::Borrowed);
    }
    let values = columns.iter().map(|column| column.value(row));
    let has_value = values.clone().any(|value| value.is_some());
    has_value.then(|| join_parts(values.map(Option::unwrap_or_default)).into())
}

/// Returns each row's id, or `None` for a row that has none.
fn ids_of_rows(attributes: &AttributeTable, keys: &[String], row_count: usize) -> Attribute {
    let columns: Vec<&Attribute> = keys
        .iter()
        .filter_map(|key| attributes.named(key))
        .collect();
    let mut ids = Attribute::new("", ValueKind::Text);
    for row in 0..row_count {
        if let Some(id) = id_in_row(&columns, row) {
            ids.set(row, &id);
        }
    }
    ids
}

impl EventTable {
    /// Adds the column of case ids, if several columns form them.
    pub(super) fn join_case_parts(&mut self, roles: &AttributeRoles) {
        if roles.case_parts.is_empty() {
            return;
        }
        let mut ids = ids_of_rows(&self.event_attributes, &roles.case_parts, self.len());
        ids.key.clone_from(&roles.case);
        *self.event_attributes.column(&roles.case, ValueKind::Text) = ids;
    }

    pub(crate) fn has_events_outside_traces(&self) -> bool {
        self.event_traces.contains(&NO_TRACE)
    }

    /// Puts each event that is outside any trace into the trace that its values of `keys` name.
    /// The trace's attribute `case_key` has that name.
    pub(crate) fn group_events_into_traces(&mut self, keys: &[String], case_key: &str) {
        let ids = ids_of_rows(&self.event_attributes, keys, self.len());
        let names = self.case_attributes.column(case_key, ValueKind::Text);
        let mut traces_by_id: Vec<Option<u32>> = vec![None; ids.values.len()];
        for (trace, code) in names.codes.iter() {
            if let Some(id) = ids.values.code_of(names.values.get(code)) {
                traces_by_id[id as usize].get_or_insert(trace as u32);
            }
        }
        for (event, id) in ids.codes.iter() {
            if self.event_traces[event] != NO_TRACE {
                continue;
            }
            let trace = traces_by_id[id as usize].get_or_insert(self.traces);
            if *trace == self.traces {
                names.set(*trace as usize, ids.values.get(id));
                self.traces += 1;
            }
            self.event_traces[event] = *trace;
        }
    }

    /// Turns traces into a table, in which each event repeats the attributes of its case, so that
    /// another file can continue a case. Returns the key of the column that holds the ids.
    ///
    /// A trace with no id, or with that of an earlier trace, stays a case of its own.
    pub(crate) fn dissolve_traces(&mut self, case_key: &str, file_name: &str) -> String {
        let mut trace_attributes = std::mem::take(&mut self.case_attributes);
        let names = trace_attributes.column(case_key, ValueKind::Text);
        let mut taken = StringPool::default();
        for trace in 0..self.traces as usize {
            let name = names.value(trace).unwrap_or_default().to_owned();
            if name.is_empty() || taken.code_of(&name).is_some() {
                names.set(
                    trace,
                    format!("{name} ({} in {file_name})", trace + 1).trim_start(),
                );
            }
            taken.intern(&name);
        }
        let mut id_key = String::new();
        for mut column in trace_attributes.columns {
            let is_id = column.key == case_key;
            if is_id || self.event_attributes.named(&column.key).is_some() {
                column.key = self
                    .event_attributes
                    .free_key(&format!("case:{}", column.key));
            }
            if is_id {
                id_key.clone_from(&column.key);
            }
            let traces = self.event_traces.iter().enumerate();
            let code_of_event =
                |(event, &trace): (usize, &u32)| Some((event, column.codes.get(trace as usize)?));
            column.codes = traces.filter_map(code_of_event).collect();
            let key = column.key.clone();
            *self.event_attributes.column(&key, ValueKind::Text) = column;
        }
        self.traces = 0;
        self.event_traces = Vec::new();
        id_key
    }
}
