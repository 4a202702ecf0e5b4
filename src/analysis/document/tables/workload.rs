//! The table of how much work each resource does, and how long that work waits for it.

use std::cmp::Reverse;

use super::filtered_cases::FilteredCases;
use super::table::{ColumnAdder, Table};
use super::{ColumnKind, TableCell};
use crate::filter::{self, UnknownName};
use crate::graph::DurationStats;
use crate::log::Perspective;

#[derive(Clone, Default)]
struct WorkloadSamples {
    events: u64,
    cases: u64,
    last_case: Option<usize>,
    work: Vec<i64>,
    waits: Vec<i64>,
}

pub(super) struct WorkloadRow {
    pub(super) name: String,
    pub(super) events: u64,
    pub(super) cases: u64,
    pub(super) work: Option<DurationStats>,
    /// As on a path of the map, a wait runs from the end of the case's event before.
    pub(super) waits: Option<DurationStats>,
}

/// The table has a row for each value of the attribute, and one for the events that lack it.
pub(super) fn build(filtered: &FilteredCases, key: &str) -> Result<Table, UnknownName> {
    let rows = workload_rows(filtered, key)?;
    let all_events: u64 = rows.iter().map(|row| row.events).sum();
    Ok(table_of(
        rows,
        key,
        all_events,
        filtered.log.has_durations(),
    ))
}

pub(super) fn table_of(
    rows: Vec<WorkloadRow>,
    key: &str,
    all_events: u64,
    shows_work: bool,
) -> Table {
    let mut table = Table::over_rows(rows)
        .column(key, ColumnKind::Text, |rows, row| {
            TableCell::Text(rows[row].name.clone())
        })
        .column("Events", ColumnKind::Count, |rows, row| {
            TableCell::Count(rows[row].events)
        })
        .column("Share of events", ColumnKind::Share, move |rows, row| {
            TableCell::Share(rows[row].events as f64 / all_events as f64)
        })
        .column("Cases", ColumnKind::Count, |rows, row| {
            TableCell::Count(rows[row].cases)
        });
    if shows_work {
        table = with_time_columns(table, "time at work", |row| row.work);
    }
    with_time_columns(table, "wait before", |row| row.waits).finish()
}

fn with_time_columns(
    table: ColumnAdder<Vec<WorkloadRow>>,
    name: &str,
    times_of: fn(&WorkloadRow) -> Option<DurationStats>,
) -> ColumnAdder<Vec<WorkloadRow>> {
    table
        .column(
            &format!("Total {name}"),
            ColumnKind::Seconds,
            move |rows, row| {
                times_of(&rows[row])
                    .map_or(TableCell::Empty, |times| TableCell::Seconds(times.total))
            },
        )
        .column(
            &format!("Median {name}"),
            ColumnKind::Seconds,
            move |rows, row| {
                times_of(&rows[row])
                    .map_or(TableCell::Empty, |times| TableCell::Seconds(times.median))
            },
        )
}

/// The row with the most events comes first.
fn workload_rows(filtered: &FilteredCases, key: &str) -> Result<Vec<WorkloadRow>, UnknownName> {
    let log = &filtered.log;
    let clock = log.clock();
    let perspective = Perspective::new(log, filter::attribute_of_events(log, key)?);
    let mut samples = vec![WorkloadSamples::default(); perspective.names.len()];
    for case in filtered.selection.cases.ones() {
        let mut previous_end = None;
        for instance in filtered.remaining_instances(case) {
            let own = &mut samples[perspective.node_of(log, case, instance).index()];
            own.events += 1;
            own.cases += u64::from(own.last_case != Some(case));
            own.last_case = Some(case);
            own.work
                .extend(clock.microseconds_between(instance.start, instance.end));
            own.waits
                .extend(clock.microseconds_between(previous_end, instance.start));
            previous_end = instance.end;
        }
    }
    let mut rows = Vec::new();
    for (name, mut own) in perspective.names.into_iter().zip(samples) {
        if own.events > 0 {
            rows.push(WorkloadRow {
                name,
                events: own.events,
                cases: own.cases,
                work: DurationStats::from_microseconds(&mut own.work),
                waits: DurationStats::from_microseconds(&mut own.waits),
            });
        }
    }
    rows.sort_by_key(|row| Reverse(row.events));
    Ok(rows)
}
