//! Turns a table's time columns into SQL, and checks that the server reads them as a file's reader does.

use serde::Deserialize;

use super::ServerTable;
use crate::formats::{ImportOptions, text_rows};
use crate::log::Time;
use crate::server::ServerError;
use crate::server::sql::array;
use crate::server::sql::columns::{ServerColumn, TimeReading};
use crate::server::sql::rows::EventRows;
use crate::support::human::quoted;
use crate::support::job::Job;

/// The server's times are compared with those of a file's reader in this many rows.
const CHECKED_ROWS: usize = 200;
/// The server's times pass through a double, and so may be this many microseconds off.
const MAX_ROUNDING_MICROSECONDS: u64 = 1;

pub(super) fn add_times(
    rows: &mut EventRows,
    options: &ImportOptions,
    is_month_first: bool,
) -> Result<(), ServerError> {
    let reading = TimeReading {
        zone: options.time_zone.as_deref().map_or("UTC", str::trim),
        is_month_first,
    };
    let column_of = |role: &Option<String>| {
        let key = role.as_deref().filter(|key| !key.is_empty());
        key.map(|key| rows.column(key)).transpose()
    };
    let time_of = |main, time_of_day| -> Result<Option<String>, ServerError> {
        let time_of_day = column_of(time_of_day)?;
        Ok(column_of(main)?.map(|column| column.time(time_of_day, reading)))
    };
    let start = time_of(&options.start, &options.start_time_of_day)?;
    let end = time_of(&options.time, &options.time_of_day)?;
    let roles = [
        &options.start,
        &options.start_time_of_day,
        &options.time,
        &options.time_of_day,
    ];
    let keys = roles
        .into_iter()
        .flatten()
        .filter(|key| !rows.holds_names(key));
    rows.time_keys = keys.cloned().collect();
    rows.start = start;
    rows.end = end;
    Ok(())
}

impl ServerTable {
    /// Fails unless the server reads some rows' times as a file's reader does.
    pub(super) fn check_times(
        &self,
        rows: &EventRows,
        options: &ImportOptions,
        job: &Job,
    ) -> Result<(), ServerError> {
        #[derive(Deserialize)]
        struct TimedRow {
            cells: Vec<Option<String>>,
            start: Option<i64>,
            end: Option<i64>,
        }
        let cells = array(&Vec::from_iter(rows.columns.iter().map(ServerColumn::text)));
        let [start, end] = [&rows.start, &rows.end].map(|time| time.as_deref().unwrap_or("NULL"));
        let sql = format!(
            "SELECT {cells}, {start}, {end} {} LIMIT {CHECKED_ROWS}",
            rows.source()
        );
        let timed_rows: Vec<TimedRow> = self.connection.rows(&sql, job)?;
        if timed_rows.is_empty() {
            return Ok(());
        }
        let names = rows
            .columns
            .iter()
            .map(|column| column.key.clone())
            .collect();
        let cells = timed_rows.iter().map(|row| row.cells.clone()).collect();
        let preview = text_rows::preview(&self.name.to_string(), names, cells, options)?.preview;
        for (row, own) in timed_rows.iter().zip(preview.times) {
            for (key, on_server, here) in [
                (&options.start, row.start, own.start),
                (&options.time, row.end, own.end),
            ] {
                let differs_on_server = |time: Time| {
                    let error = on_server.map(|other| other.abs_diff(time.since_1970()));
                    time != Time::NEVER
                        && error.is_none_or(|error| error > MAX_ROUNDING_MICROSECONDS)
                };
                if here.is_some_and(differs_on_server) {
                    let column = rows
                        .columns
                        .iter()
                        .position(|column| Some(&column.key) == key.as_ref());
                    let text = column.and_then(|column| row.cells[column].as_deref());
                    return Err(self.unreadable_time(text.unwrap_or_default()));
                }
            }
        }
        Ok(())
    }

    pub(super) fn unreadable_time(&self, text: &str) -> ServerError {
        let cause = format!("the server can't read a time such as {}", quoted(text));
        self.cannot_read(
            &cause,
            "make a view on the server that has the times as a timestamp column, and open that",
        )
        .into()
    }
}
