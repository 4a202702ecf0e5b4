//! The events and the active cases in each period of time.

use serde::Deserialize;

use crate::log::Time;
use crate::server::sql::case_query::CaseQuery;
use crate::server::sql::clock::bucket_of;
use crate::server::sql::{constant, without_nulls};
use crate::server::{ServerCases, ServerError, ServerLog};
use crate::support::job::Job;

impl ServerLog {
    /// Counts the events that start before the first of the `edges`, between each two, and after the last.
    pub(crate) fn events_by_period(
        &self,
        cases: &ServerCases,
        edges: &[Time],
        job: &Job,
    ) -> Result<Vec<u64>, ServerError> {
        let mut query = CaseQuery::new(self, job);
        let starts = query.select(cases)?.remaining.starts;
        let edges = Vec::from_iter(edges.iter().map(|edge| edge.since_1970()));
        let periods = format!(
            "transform({}, instant -> {})",
            without_nulls(&starts),
            bucket_of("instant", &edges)
        );
        let mut counts = vec![0; edges.len() + 1];
        for row in self.count_keys(&query, &periods, job)? {
            if let Some(count) = counts.get_mut(row.key as usize) {
                *count = row.count;
            }
        }
        Ok(counts)
    }

    /// Returns the most cases that run at one moment between each two of the `edges`.
    ///
    /// Each period sums its own starts and ends in order, so the workers can share the sorting.
    pub(crate) fn peak_active_cases(
        &self,
        cases: &ServerCases,
        edges: &[Time],
        job: &Job,
    ) -> Result<Vec<u64>, ServerError> {
        #[derive(Deserialize)]
        struct PeriodRow {
            period: usize,
            change: i64,
            highest_change: i64,
        }
        let mut query = CaseQuery::new(self, job);
        let events = query.select(cases)?.remaining;
        let (start, end) = (query.case_start(&events), query.case_end(&events));
        query.keep(format!("{start} IS NOT NULL"));
        let edges = Vec::from_iter(edges.iter().map(|edge| edge.since_1970()));
        // A case is still active at its end. An edge changes nothing, and shows the count there.
        let changes = format!(
            "SELECT instant, step FROM {} CROSS JOIN UNNEST(ARRAY[{start}, greatest({start}, {end}) + 1], ARRAY[1, -1]) AS items(instant, step) \
             UNION ALL SELECT instant, 0 FROM UNNEST({}) AS items(instant)",
            query.finish(),
            constant(&edges, "array(bigint)")
        );
        let sql = format!(
            "SELECT period, sum(step), max(change) FROM (SELECT *, sum(step) OVER (PARTITION BY period ORDER BY instant) AS change \
             FROM (SELECT *, {} AS period FROM ({changes}))) GROUP BY 1 ORDER BY 1",
            bucket_of("instant", &edges)
        );
        let mut peaks = vec![0; edges.len() + 1];
        let mut active = 0;
        for row in self.connection.rows::<PeriodRow>(&sql, job)? {
            if let Some(peak) = peaks.get_mut(row.period) {
                *peak = (active + row.highest_change).max(0) as u64;
            }
            active += row.change;
        }
        Ok(peaks[1..edges.len()].to_vec())
    }
}
