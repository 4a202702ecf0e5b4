//! Opens a table as a log: its columns get their roles, and three scans find what it holds.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use serde::Deserialize;

use super::connection::parse_row;
use super::sql::clock::day_of;
use super::sql::columns::{ServerColumn, TimeReading};
use super::sql::list;
use super::sql::rows::{EventRows, makes_instance};
use super::{Connection, ServerError, ServerLog, TableAddress, TableName};
use crate::formats::text_rows::{self, RowsPreview};
use crate::formats::{ImportError, ImportOptions, ImportPreview, MAX_ACTIVITIES};
use crate::graph::NodeId;
use crate::log::transition::{self, TransitionCount};
use crate::log::{
    Era, EventLog, Finding, ImportReport, Lifecycle, Remedy, Time, TimeSpan, is_missing,
    placeholder_spans,
};
use crate::support::human::{counted, listed, number, quoted};
use crate::support::job::Job;

/// The roles are guessed from this many rows.
const SAMPLE_ROWS: usize = 2_000;
const MAX_ACTIVITY_TRANSITIONS: usize = 20 * MAX_ACTIVITIES;
const NEEDS_VIEW: &str =
    "make a view on the server that has the column as it should be, and open that";

#[derive(Clone, Debug)]
pub(crate) struct ServerTable {
    pub(crate) connection: Arc<Connection>,
    pub(crate) name: TableName,
}

pub(crate) struct OpenedServerLog {
    pub(crate) log: ServerLog,
    pub(crate) report: ImportReport,
}

#[derive(Deserialize)]
struct ActivityRow {
    activity: String,
    transition: Option<String>,
    count: u64,
}

#[derive(Deserialize)]
struct TableTotals {
    cases: u64,
    without_case: u64,
    without_activity: u64,
    untimed: u64,
    /// The lowest and the highest text of each time column that is no time.
    unreadable: Vec<Option<String>>,
}

#[derive(Deserialize)]
struct DayRow {
    first: i64,
    last: i64,
    count: u64,
}

impl PartialEq for ServerTable {
    fn eq(&self, other: &Self) -> bool {
        self.address() == other.address()
    }
}

impl ServerTable {
    pub(crate) fn address(&self) -> TableAddress {
        TableAddress {
            server: self.connection.address().clone(),
            table: self.name.clone(),
        }
    }

    /// Returns some rows and how they would be read, as for a file.
    pub(crate) fn preview(
        &self,
        options: &ImportOptions,
        job: &Job,
    ) -> Result<ImportPreview, ServerError> {
        let columns = self.columns(&mut ImportReport::default(), job)?;
        let mut preview = self.sample(&columns, options, job)?.preview;
        preview.problem = self
            .check_options(&preview.resolved)
            .err()
            .or(preview.problem);
        Ok(preview)
    }

    pub(crate) fn open(
        &self,
        options: &ImportOptions,
        job: &Job,
    ) -> Result<OpenedServerLog, ServerError> {
        let mut report = ImportReport::default();
        let mut columns = self.columns(&mut report, job)?;
        let RowsPreview { preview, roles } = self.sample(&columns, options, job)?;
        self.check_options(&preview.resolved)?;
        if let Some(problem) = preview.problem {
            return Err(problem.into());
        }
        for (column, key) in columns.iter_mut().zip(preview.names) {
            column.key = key;
        }
        report.guesses = preview.report.guesses;
        let mut options = preview.resolved;
        let mut rows = EventRows {
            table: self.name.clone(),
            columns,
            roles,
            time_keys: Vec::new(),
            start: None,
            end: None,
            placeholders: Vec::new(),
            has_untimed_events: false,
            nodes: BTreeMap::new(),
            transitions: Vec::new(),
        };
        let format = options.time_format.as_deref().unwrap_or_default();
        let is_month_first = format.starts_with("%m")
            || report
                .guesses
                .iter()
                .any(|guess| guess == "dates: month first");
        add_times(&mut rows, &options, is_month_first)?;
        self.check_times(&rows, &options, job)?;

        let activities = self.find_activities(&mut rows, job)?;
        let span = self.find_span(&mut rows, &mut report, job)?;
        let case_count = self.count_cases(&mut rows, &options, &mut report, job)?;
        report.notes.push(
            "The log stays on the server, where the checks for duplicates, damaged ids and similar names don't run."
                .to_owned(),
        );
        if rows.roles.lifecycle == Lifecycle::Pair {
            options.lifecycle = Lifecycle::Pair;
        }
        let log = ServerLog {
            connection: Arc::clone(&self.connection),
            outline: EventLog::outline(
                activities,
                &rows.attribute_keys(),
                rows.roles.clone(),
                span,
            ),
            rows,
            case_count,
            options,
        };
        Ok(OpenedServerLog { log, report })
    }

    fn cannot_read(&self, cause: &str, help: &str) -> ImportError {
        ImportError::in_source(&self.name.to_string(), cause, help)
    }

    fn columns(
        &self,
        report: &mut ImportReport,
        job: &Job,
    ) -> Result<Vec<ServerColumn>, ServerError> {
        let sql = format!("SELECT * FROM {} LIMIT 0", self.name.to_sql());
        let mut columns = Vec::new();
        let mut without_text = Vec::new();
        for column in &self.connection.result(&sql, job)?.columns {
            match ServerColumn::new(column) {
                Some(usable) => columns.push(usable),
                None => without_text.push(column.name.clone()),
            }
        }
        if columns.is_empty() {
            return Err(self
                .cannot_read("it has no column of text, numbers or times", NEEDS_VIEW)
                .into());
        }
        if !without_text.is_empty() {
            let names = listed(&without_text);
            report.warn_in_general(format!(
                "left out the columns that hold lists, records or bytes: {names}"
            ));
        }
        Ok(columns)
    }

    fn sample(
        &self,
        columns: &[ServerColumn],
        options: &ImportOptions,
        job: &Job,
    ) -> Result<RowsPreview, ServerError> {
        let texts = list(columns.iter().map(ServerColumn::text));
        let sql = format!(
            "SELECT {texts} FROM {} LIMIT {SAMPLE_ROWS}",
            self.name.to_sql()
        );
        let rows = self.connection.rows(&sql, job)?;
        let names = columns.iter().map(|column| column.key.clone()).collect();
        Ok(text_rows::preview(
            &self.name.to_string(),
            names,
            rows,
            options,
        )?)
    }

    fn check_options(&self, options: &ImportOptions) -> Result<(), ImportError> {
        let is_set = |role: &Option<String>| role.as_ref().is_some_and(|name| !name.is_empty());
        let mut remedies = options.remedies.iter();
        let unsupported = if options.wide {
            "a table with one row for each case".to_owned()
        } else if options.other_files().next().is_some() {
            "further files".to_owned()
        } else if is_set(&options.start_time_of_day) && !is_set(&options.start) {
            "a start and an end on one date".to_owned()
        } else if let Some(remedy) = remedies.find(|&&remedy| remedy != Remedy::KeepPlaceholders) {
            format!("the remedy {}", remedy.name())
        } else {
            return Ok(());
        };
        let help =
            "make a view on the server with one row for each event, as it should be, and open that";
        Err(self.cannot_read(&format!("a log on a server can't have {unsupported}"), help))
    }

    /// Fails unless the server reads some rows' times as a file's reader does.
    fn check_times(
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
        let cells = super::sql::array(&Vec::from_iter(rows.columns.iter().map(ServerColumn::text)));
        let [start, end] = [&rows.start, &rows.end].map(|time| time.as_deref().unwrap_or("NULL"));
        let sql = format!("SELECT {cells}, {start}, {end} {} LIMIT 200", rows.source());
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
                let is_other = |time: Time| {
                    time != Time::NEVER
                        && on_server.is_none_or(|other| other.abs_diff(time.since_1970()) > 1)
                };
                if here.is_some_and(is_other) {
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

    fn unreadable_time(&self, text: &str) -> ServerError {
        let cause = format!("the server can't read a time such as {}", quoted(text));
        self.cannot_read(
            &cause,
            "make a view on the server that has the times as a timestamp column, and open that",
        )
        .into()
    }

    /// Settles the lifecycle, numbers the activities, and returns their names.
    fn find_activities(&self, rows: &mut EventRows, job: &Job) -> Result<Vec<String>, ServerError> {
        let sql = format!(
            "SELECT {}, {}, count(*) {} GROUP BY 1, 2 LIMIT {MAX_ACTIVITY_TRANSITIONS}",
            rows.plain_activity(),
            rows.transition(),
            rows.source()
        );
        let found: Vec<ActivityRow> = self.connection.rows(&sql, job)?;
        let counts = found.iter().filter_map(|row| {
            Some(TransitionCount {
                activity: &row.activity,
                transition: row.transition.as_deref()?,
                events: row.count,
            })
        });
        let counts = Vec::from_iter(counts);
        let words = BTreeSet::from_iter(counts.iter().map(|count| count.transition.to_owned()));
        rows.transitions = words.into_iter().collect();
        if rows.roles.lifecycle == Lifecycle::Auto {
            let is_paired = transition::counts_are_paired(&counts);
            rows.roles.lifecycle = if is_paired {
                Lifecycle::Pair
            } else {
                Lifecycle::Events
            };
        }
        let mode = rows.roles.lifecycle;
        let name_of = |row: &ActivityRow| match &row.transition {
            Some(transition) if mode == Lifecycle::Split => {
                format!("{}+{transition}", row.activity)
            }
            _ => row.activity.clone(),
        };
        let with_instances = found
            .iter()
            .filter(|row| makes_instance(mode, row.transition.as_deref().unwrap_or_default()));
        let names = Vec::from_iter(BTreeSet::from_iter(with_instances.map(name_of)));
        if names.len() > MAX_ACTIVITIES || found.len() == MAX_ACTIVITY_TRANSITIONS {
            let cause = format!(
                "it has more than {} activities",
                number(MAX_ACTIVITIES as u64)
            );
            return Err(self
                .cannot_read(&cause, "name another column with --activity")
                .into());
        }
        if found.is_empty() {
            let cause = "it has no row with a case and an activity";
            return Err(self
                .cannot_read(cause, "check the table, and the columns that were chosen")
                .into());
        }
        if names.is_empty() {
            let cause = "none of its events has a transition that counts";
            return Err(self
                .cannot_read(cause, "check the columns, or pass --lifecycle events")
                .into());
        }
        rows.nodes.extend(found.iter().map(|row| (name_of(row), 0)));
        rows.nodes
            .extend(names.iter().cloned().zip(NodeId::TERMINALS..));
        Ok(names)
    }

    /// Finds the placeholders among the times, and returns the span of the others.
    fn find_span(
        &self,
        rows: &mut EventRows,
        report: &mut ImportReport,
        job: &Job,
    ) -> Result<Option<TimeSpan>, ServerError> {
        let times = list(rows.start.iter().chain(&rows.end));
        if times.is_empty() {
            report.warn_in_general("the log has no times, so its events are ordered by the tie-breaker, and else by activity");
            return Ok(None);
        }
        let sql = format!(
            "SELECT min(instant), max(instant), count(*) FROM (SELECT ARRAY[{times}] AS instants {}) \
             CROSS JOIN UNNEST(instants) AS items(instant) WHERE instant IS NOT NULL GROUP BY {}",
            rows.source(),
            day_of("instant")
        );
        let time_of =
            |microseconds: i64| Time::from_microseconds(microseconds).unwrap_or(Time::NEVER);
        let mut days = Vec::new();
        for row in &self.connection.result(&sql, job)?.rows {
            let DayRow { first, last, count } = parse_row(row)?;
            days.push(Era {
                first: time_of(first),
                last: time_of(last),
                count,
            });
        }
        let placeholders = placeholder_spans(&days);
        let is_placeholder = |day: &Era| {
            placeholders
                .iter()
                .any(|span| (span.start..=span.end).contains(&day.first))
        };
        if let Some(first) = placeholders.first() {
            let count: u64 = days
                .iter()
                .filter(|day| is_placeholder(day))
                .map(|day| day.count)
                .sum();
            let reason = format!(
                "{} with a placeholder date such as {}",
                counted(count, "time"),
                first.start.clock().date()
            );
            let remedy = Remedy::KeepPlaceholders;
            if rows.roles.remedies.contains(&remedy) {
                report
                    .changes
                    .push(Finding::general(format!("kept {reason}")).with_remedy(remedy));
            } else {
                report
                    .warnings
                    .push(Finding::general(format!("ignored {reason}")).with_remedy(remedy));
                days.retain(|day| !is_placeholder(day));
                rows.placeholders = placeholders;
            }
        }
        Ok(TimeSpan::between(
            days.iter().map(|day| day.first).min(),
            days.iter().map(|day| day.last).max(),
        ))
    }

    /// Also reports the rows that are left out or have no time.
    fn count_cases(
        &self,
        rows: &mut EventRows,
        options: &ImportOptions,
        report: &mut ImportReport,
        job: &Job,
    ) -> Result<u64, ServerError> {
        let (case_id, activity) = (rows.case_id(), rows.plain_activity());
        let is_event = format!("{case_id} IS NOT NULL AND {activity} IS NOT NULL");
        let mut is_untimed = Vec::new();
        let mut unreadable = vec!["CAST(NULL AS varchar)".to_owned()];
        for (key, time) in [(&options.start, &rows.start), (&options.time, &rows.end)] {
            let Some(time) = time else { continue };
            is_untimed.push(format!("{time} IS NULL"));
            let text = rows.text_of_role(key.as_ref());
            let text = format!("IF({time} IS NULL AND regexp_like({text}, '[1-9]'), {text})");
            unreadable.extend([format!("min({text})"), format!("max({text})")]);
        }
        let sql = format!(
            "SELECT count(DISTINCT IF({is_event} AND {}, {case_id})), count_if({case_id} IS NULL AND {activity} IS NOT NULL), \
             count_if({activity} IS NULL), count_if({is_event} AND {}), ARRAY[{}] FROM {}",
            rows.makes_instance(),
            if is_untimed.is_empty() {
                "false".to_owned()
            } else {
                is_untimed.join(" AND ")
            },
            list(unreadable),
            self.name.to_sql()
        );
        let totals: TableTotals = self.connection.row(&sql, job)?;
        let mut texts = totals.unreadable.iter().flatten();
        if let Some(text) =
            texts.find(|text| !is_missing(text) && text_rows::is_time(text, options))
        {
            return Err(self.unreadable_time(text));
        }
        rows.has_untimed_events = totals.untimed > 0 || !rows.placeholders.is_empty();
        let place = if rows.borrows_times() {
            "follows the event before it by the tie-breaker"
        } else {
            "comes first in its case, since there is no tie-breaker"
        };
        let mut warn = |count: u64, noun: &str, message: &dyn Fn(String) -> String| {
            if count > 0 {
                let finding = Finding::general(message(counted(count, noun)));
                report.warnings.push(Finding {
                    count: Some(count),
                    ..finding
                });
            }
        };
        warn(totals.without_case, "row", &|rows| {
            format!("left out {rows} with no case")
        });
        warn(totals.without_activity, "row", &|rows| {
            format!("left out {rows} with no activity")
        });
        warn(totals.untimed, "event", &|events| {
            format!("found {events} with no usable time; each {place}")
        });
        Ok(totals.cases)
    }
}

fn add_times(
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
