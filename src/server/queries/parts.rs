//! Asks one question about many parts of the same cases in one query, as a sweep needs it.
//!
//! Each part's rows are cached as if its own query had found them.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use serde_json::Value;

use crate::filter::{Filter, Filters};
use crate::graph::NodeId;
use crate::server::connection::parse_row;
use crate::server::sql::case_query::CaseQuery;
use crate::server::sql::events::CaseEvents;
use crate::server::sql::selecting::SelectedEvents;
use crate::server::sql::{array, constant, without_nulls};
use crate::server::{ServerCases, ServerError, ServerLog};
use crate::support::job::Job;

const MAX_PARTS_PER_QUERY: usize = 100;
/// A server limits the length of a query, which lists the shown activities of each part.
const MAX_LISTED_NODES: usize = 30_000;

/// The cases that pass one more filter, on a map with some activities hidden.
#[derive(Clone, Debug)]
pub(crate) struct MapPart {
    pub(crate) filter: Filter,
    pub(crate) hidden: FixedBitSet,
}

/// A query with a row for each case of each part.
pub(super) struct PartsQuery<'a> {
    pub(super) query: CaseQuery<'a>,
    pub(super) selected: SelectedEvents,
    /// The number of the row's part, from 1.
    pub(super) part: String,
    /// This is `None` if nothing is hidden.
    pub(super) hiding: Option<HiddenEvents>,
}

pub(super) struct HiddenEvents {
    pub(super) shown: CaseEvents,
    /// Where the shown events are among the remaining ones.
    pub(super) shown_positions: String,
}

impl<'a> PartsQuery<'a> {
    /// Returns the query of one part.
    pub(super) fn new(
        log: &'a ServerLog,
        cases: &ServerCases,
        hidden: &FixedBitSet,
        job: &'a Job,
    ) -> Result<Self, ServerError> {
        let mut query = CaseQuery::new(log, job);
        let selected = query.select(cases)?;
        Ok(Self::hiding(query, selected, "1".to_owned(), &[hidden]))
    }

    fn of_parts(
        log: &'a ServerLog,
        base: &Filters,
        parts: &[&MapPart],
        job: &'a Job,
    ) -> Result<Self, ServerError> {
        let mut query = CaseQuery::new(log, job);
        let selected = query.select(&ServerCases::kept_by(base))?;
        let mut numbers = Vec::new();
        for (number, part) in (1..).zip(parts) {
            numbers.push(format!(
                "IF({}, {number})",
                query.passes(&selected, &part.filter)?
            ));
        }
        let part = query.repeat_for_each(without_nulls(&array(&numbers)));
        let hidden = Vec::from_iter(parts.iter().map(|part| &part.hidden));
        Ok(Self::hiding(query, selected, part, &hidden))
    }

    fn hiding(
        mut query: CaseQuery<'a>,
        selected: SelectedEvents,
        part: String,
        hidden: &[&FixedBitSet],
    ) -> Self {
        let mut hiding = None;
        if hidden.iter().any(|hidden| !hidden.is_clear()) {
            let events = &selected.remaining;
            let shown_nodes = |hidden: &&FixedBitSet| {
                let activities =
                    (0..events.names.len()).filter(|&activity| !hidden.contains(activity));
                BTreeMap::from_iter(
                    activities.map(|activity| (NodeId::of_activity(activity).index(), true)),
                )
            };
            let shown = constant(
                &Vec::from_iter(hidden.iter().map(shown_nodes)),
                "array(map(bigint, boolean))",
            );
            let is_shown = format!("element_at({shown}[{part}], {}[i])", events.nodes);
            let shown_positions = query.positions_where(events, &is_shown);
            hiding = Some(HiddenEvents {
                shown: query.events_at(events, &shown_positions),
                shown_positions,
            });
        }
        Self {
            query,
            selected,
            part,
            hiding,
        }
    }

    pub(super) fn shown(&self) -> CaseEvents {
        let shown = self.hiding.as_ref().map(|hiding| &hiding.shown);
        shown.unwrap_or(&self.selected.remaining).clone()
    }
}

impl ServerLog {
    /// `write_sql` returns a query whose first column is the part.
    pub(super) fn fetch_parts(
        &self,
        base: &Filters,
        parts: &[MapPart],
        write_sql: impl Fn(PartsQuery<'_>) -> String,
        job: &Job,
    ) -> Result<(), ServerError> {
        let own_sql = |part: &MapPart| {
            let cases = ServerCases::kept_by(&base.and(part.filter.clone()));
            PartsQuery::new(self, &cases, &part.hidden, job).map(&write_sql)
        };
        // A query that hides nothing has other keys than one that does.
        for hides_any in [false, true] {
            let mut missing = Vec::new();
            for part in parts
                .iter()
                .filter(|part| part.hidden.is_clear() != hides_any)
            {
                if !self.connection.is_cached(&own_sql(part)?) {
                    missing.push(part);
                }
            }
            let max_shown = missing
                .iter()
                .map(|part| part.hidden.count_zeroes(..))
                .max();
            let batch_size = MAX_LISTED_NODES / max_shown.unwrap_or(0).max(1);
            let batch_size = batch_size.clamp(1, MAX_PARTS_PER_QUERY);
            for batch in missing.chunks(batch_size) {
                let sql = write_sql(PartsQuery::of_parts(self, base, batch, job)?);
                let mut rows_by_part = vec![Vec::new(); batch.len()];
                let mut statement = self.connection.stream(&sql, job)?;
                while let Some(rows) = statement.next_rows()? {
                    for row in rows {
                        let part = parse_row::<Value>(&row)?[0].as_u64();
                        let index = part.and_then(|part| part.checked_sub(1));
                        if let Some(own_rows) =
                            index.and_then(|index| rows_by_part.get_mut(index as usize))
                        {
                            own_rows.push(row);
                        }
                    }
                }
                for (part, rows) in batch.iter().zip(rows_by_part) {
                    self.connection.remember(&own_sql(part)?, rows);
                }
            }
        }
        Ok(())
    }
}
