//! The three scans of a whole table, which find its activities, its span and its cases.

use std::collections::BTreeSet;

use serde::Deserialize;

use super::ServerTable;
use crate::formats::{ImportOptions, MAX_ACTIVITIES, text_rows};
use crate::graph::NodeId;
use crate::log::transition::{self, TransitionCount};
use crate::log::{
    Era, Finding, ImportReport, Lifecycle, Remedy, Time, TimeSpan, is_missing, placeholder_spans,
};
use crate::server::ServerError;
use crate::server::sql::clock::day_of;
use crate::server::sql::list;
use crate::server::sql::rows::{EventRows, makes_instance};
use crate::support::human::{counted, number};
use crate::support::job::Job;

/// At most this many pairs of an activity and a lifecycle transition are fetched. A table that
/// reaches the limit is refused for its number of activities.
const MAX_ACTIVITY_TRANSITIONS: usize = 20 * MAX_ACTIVITIES;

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

impl ServerTable {
    /// Settles the lifecycle, numbers the activities, and returns their names.
    pub(super) fn find_activities(
        &self,
        rows: &mut EventRows,
        job: &Job,
    ) -> Result<Vec<String>, ServerError> {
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
    pub(super) fn find_span(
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
        for DayRow { first, last, count } in self.connection.rows(&sql, job)? {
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
    pub(super) fn count_cases(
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
        let place = if rows.orders_untimed_by_tie_break() {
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
