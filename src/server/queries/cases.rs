//! The key numbers of some cases, and the events of one.

use serde::Deserialize;

use super::durations::AggregatedDurations;
use super::{span_of, time_of};
use crate::filter::Filters;
use crate::graph::{DurationStats, NodeId};
use crate::log::{ActivityId, Time, TimeSpan};
use crate::server::sql::case_query::CaseQuery;
use crate::server::sql::events::{max_repetitions, variant_text};
use crate::server::sql::{array, list};
use crate::server::{ServerCases, ServerError, ServerLog};
use crate::support::job::Job;

/// The table of one case has at most this many events.
const MAX_EVENTS_OF_CASE: usize = 200_000;

/// The key numbers of some cases. Dropped activities do not count in any of them.
#[derive(Debug)]
pub(crate) struct CaseSummary {
    pub(crate) variants: u64,
    /// The number of cases that have some activity more than once.
    pub(crate) rework_cases: u64,
    pub(crate) durations: Option<DurationStats>,
    pub(crate) span: Option<TimeSpan>,
}

#[derive(Debug)]
pub(crate) struct ServerCase {
    pub(crate) is_kept: bool,
    pub(crate) events: Vec<ServerEvent>,
}

#[derive(Debug)]
pub(crate) struct ServerEvent {
    pub(crate) activity: ActivityId,
    pub(crate) start: Option<Time>,
    pub(crate) end: Option<Time>,
    /// There is one for each key that was asked for.
    pub(crate) values: Vec<Option<String>>,
}

impl ServerLog {
    pub(crate) fn case_summary(
        &self,
        cases: &ServerCases,
        job: &Job,
    ) -> Result<CaseSummary, ServerError> {
        #[derive(Deserialize)]
        struct CaseSummaryRow {
            variants: u64,
            rework_cases: u64,
            durations: AggregatedDurations,
            first_start: Option<i64>,
            last_end: Option<i64>,
        }
        let mut query = CaseQuery::new(self, job);
        let events = query.select(cases)?.remaining;
        let durations = self
            .method_for_cases(cases, job)?
            .aggregate(&query.case_duration(&events));
        let (start, end) = (query.case_start(&events), query.case_end(&events));
        let sql = format!(
            "SELECT count(DISTINCT {}), count_if({} > 1), {durations}, min({start}), max({end}) FROM {}",
            variant_text(&events.nodes),
            max_repetitions(&events.nodes),
            query.finish()
        );
        let row: CaseSummaryRow = self.connection.row(&sql, job)?;
        Ok(CaseSummary {
            variants: row.variants,
            rework_cases: row.rework_cases,
            durations: row.durations.stats(),
            span: span_of(row.first_start, row.last_end),
        })
    }

    /// Returns the events that remain of a case, whether or not the filters keep it.
    pub(crate) fn case(
        &self,
        id: &str,
        filters: &Filters,
        keys: &[String],
        job: &Job,
    ) -> Result<ServerCase, ServerError> {
        #[derive(Deserialize)]
        struct CaseRow {
            is_kept: bool,
            nodes: Vec<u32>,
            starts: Vec<Option<i64>>,
            ends: Vec<Option<i64>>,
            values_by_key: Vec<Vec<Option<String>>>,
        }
        let mut query = CaseQuery::new(self, job);
        query.only_case(id);
        let selected = query.apply(filters)?;
        let events = &selected.remaining;
        query.keep(format!(
            "cardinality({}) <= {MAX_EVENTS_OF_CASE}",
            events.nodes
        ));
        let values = keys
            .iter()
            .map(|key| query.values(events, key))
            .collect::<Result<Vec<_>, _>>()?;
        let values = if values.is_empty() {
            "ARRAY[]".to_owned()
        } else {
            array(&values)
        };
        let columns = list([
            &selected.is_kept,
            &events.nodes,
            &events.starts,
            &events.ends,
            &values,
        ]);
        let rows: Vec<CaseRow> = self
            .connection
            .rows(&format!("SELECT {columns} FROM {}", query.finish()), job)?;
        let [row] = &rows[..] else {
            return Err(ServerError::NeedsLocalCases(
                "a case that is this long, or is no longer in the table,",
            ));
        };
        let time_at = |times: &[Option<i64>], index: usize| time_of(*times.get(index)?);
        let mut events = Vec::new();
        for (index, &node) in row.nodes.iter().enumerate() {
            events.push(ServerEvent {
                activity: ActivityId(NodeId(node).activity().unwrap_or(0) as u32),
                start: time_at(&row.starts, index),
                end: time_at(&row.ends, index),
                values: row
                    .values_by_key
                    .iter()
                    .map(|values| values.get(index)?.clone())
                    .collect(),
            });
        }
        Ok(ServerCase {
            is_kept: row.is_kept,
            events,
        })
    }

    /// Returns the share of the events that end within the filters' working hours, if they have any.
    pub(crate) fn share_in_working_time(
        &self,
        filters: &Filters,
        job: &Job,
    ) -> Result<Option<f64>, ServerError> {
        let mut query = CaseQuery::new(self, job);
        let events = query.prepared_events(filters)?;
        if events.clock.working_time().is_none() {
            return Ok(None);
        }
        let [before, after] = [-1, 1].map(|shift: i64| {
            query.clock_readings(
                &events,
                &format!("transform({}, instant -> instant + {shift})", events.ends),
            )
        });
        let sql = format!(
            "SELECT avg(IF(late > early, 1e0, 0e0)) FROM {} CROSS JOIN UNNEST({before}, {after}) AS items(early, late) WHERE early IS NOT NULL",
            query.finish()
        );
        let [share] = self.connection.row(&sql, job)?;
        Ok(share)
    }
}
