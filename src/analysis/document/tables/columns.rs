//! The columns of the tables of variants, cases, values and events, wherever their rows come from.

use std::sync::Arc;

use super::table::{ColumnAdder, Table};
use super::{ColumnKind, TableCell};
use crate::log::{ActivityId, EventLog, NamedZone, Time, TimeSpan};

pub(super) trait ListedVariants: Send + Sync + 'static {
    fn number(&self, row: usize) -> u64;
    fn cases(&self, row: usize) -> u64;
    fn activities(&self, row: usize) -> &[ActivityId];
}

pub(super) trait ListedCases: Send + Sync + 'static {
    fn id(&self, row: usize) -> String;
    fn variant_number(&self, row: usize) -> u64;
    fn event_count(&self, row: usize) -> usize;
    fn span(&self, row: usize) -> Option<TimeSpan>;
    fn microseconds(&self, row: usize) -> Option<i64>;
}

pub(super) struct ValueRow {
    pub(super) value: String,
    pub(super) cases: u64,
    pub(super) median_duration: Option<f64>,
}

pub(super) struct EventRow {
    pub(super) activity: ActivityId,
    pub(super) start: Option<Time>,
    pub(super) end: Option<Time>,
    /// There is one for each of the table's keys.
    pub(super) values: Vec<Option<String>>,
}

/// Adds all columns but the sequence. `medians` has the seconds of each row.
pub(super) fn variant_columns<R: ListedVariants>(
    rows: Arc<R>,
    medians: Vec<Option<f64>>,
    all_cases: u64,
) -> ColumnAdder<R> {
    Table::over(rows, medians.len())
        .column("Variant", ColumnKind::Count, |rows, row| {
            TableCell::Count(rows.number(row))
        })
        .column("Cases", ColumnKind::Count, |rows, row| {
            TableCell::Count(rows.cases(row))
        })
        .column_with_csv_header(
            "Share of cases",
            "Share",
            ColumnKind::Share,
            move |rows, row| TableCell::Share(rows.cases(row) as f64 / all_cases as f64),
        )
        .column_with_csv_header(
            "Median case duration",
            "Median duration",
            ColumnKind::Seconds,
            move |_, row| medians[row].map_or(TableCell::Empty, TableCell::Seconds),
        )
}

pub(super) fn with_sequences<R: ListedVariants>(table: ColumnAdder<R>) -> Table {
    let sequence = |rows: &R, row: usize| TableCell::Sequence(rows.activities(row).to_vec());
    table
        .column_with_csv_header("Activities", "Steps", ColumnKind::Sequence, sequence)
        .finish()
}

pub(super) fn case_columns<R: ListedCases>(
    rows: Arc<R>,
    row_count: usize,
    zone: &NamedZone,
) -> ColumnAdder<R> {
    Table::over(rows, row_count)
        .column("Case", ColumnKind::Text, |rows, row| {
            TableCell::Text(rows.id(row))
        })
        .column("Variant", ColumnKind::Count, |rows, row| {
            TableCell::Count(rows.variant_number(row))
        })
        .column_with_csv_header("Events", "Steps", ColumnKind::Count, |rows, row| {
            TableCell::Count(rows.event_count(row) as u64)
        })
        .column_with_csv_header(
            &format!("Start ({zone})"),
            "Start",
            ColumnKind::Time,
            |rows, row| {
                rows.span(row)
                    .map_or(TableCell::Empty, |span| TableCell::Time(span.start))
            },
        )
        .column_with_csv_header(
            &format!("End ({zone})"),
            "End",
            ColumnKind::Time,
            |rows, row| {
                rows.span(row)
                    .map_or(TableCell::Empty, |span| TableCell::Time(span.end))
            },
        )
        .column("Duration", ColumnKind::Seconds, |rows, row| {
            TableCell::of_microseconds(rows.microseconds(row))
        })
}

pub(super) fn value_table(rows: Vec<ValueRow>, key: &str, all_cases: u64) -> Table {
    Table::over_rows(rows)
        .column(key, ColumnKind::Text, |rows, row| {
            TableCell::Text(rows[row].value.clone())
        })
        .column("Cases", ColumnKind::Count, |rows, row| {
            TableCell::Count(rows[row].cases)
        })
        .column_with_csv_header(
            "Share of cases",
            "Share",
            ColumnKind::Share,
            move |rows, row| TableCell::Share(rows[row].cases as f64 / all_cases as f64),
        )
        .column_with_csv_header(
            "Median case duration",
            "Median duration",
            ColumnKind::Seconds,
            |rows, row| {
                rows[row]
                    .median_duration
                    .map_or(TableCell::Empty, TableCell::Seconds)
            },
        )
        .finish()
}

/// The table has a column for each of the keys that some event has a value of.
pub(super) fn event_table(
    events: Vec<EventRow>,
    keys: &[String],
    log: &Arc<EventLog>,
    node_title: &str,
    shows_durations: bool,
) -> Table {
    let mut waits = vec![None];
    for [previous, next] in events.array_windows() {
        waits.push(log.clock().microseconds_between(previous.end, next.start));
    }
    let has_value = |&index: &usize| events.iter().any(|event| event.values[index].is_some());
    let filled_keys = Vec::from_iter((0..keys.len()).filter(has_value));
    let own_log = Arc::clone(log);
    let mut table = Table::over_rows(events)
        .column(node_title, ColumnKind::Text, move |events, row| {
            TableCell::Text(own_log.name(events[row].activity).to_owned())
        })
        .column_with_csv_header(
            &format!("Start ({})", log.clock().zone),
            "Start",
            ColumnKind::Time,
            |events, row| events[row].start.map_or(TableCell::Empty, TableCell::Time),
        )
        .column("Wait before", ColumnKind::Seconds, move |_, row| {
            TableCell::of_microseconds(waits[row])
        });
    if shows_durations {
        let clock = log.clock().clone();
        table = table.column("Duration", ColumnKind::Seconds, move |events, row| {
            TableCell::of_microseconds(
                clock.microseconds_between(events[row].start, events[row].end),
            )
        });
    }
    for index in filled_keys {
        table = table.column(&keys[index], ColumnKind::Text, move |events, row| {
            events[row].values[index]
                .clone()
                .map_or(TableCell::Empty, TableCell::Text)
        });
    }
    table.finish()
}
