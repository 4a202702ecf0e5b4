//! The lists of variants, cases, values and workloads. A row's fields are its query's columns.

use serde::{Deserialize, Deserializer};

use super::durations::{AggregatedDurations, median_of, total_of};
use super::paging::{ListQuery, ServerList, text_sort_keys};
use super::span_of;
use crate::log::{ActivityId, NO_VALUE, TimeSpan};
use crate::server::sql::case_query::{CASE_ID, CaseQuery};
use crate::server::sql::events::{sequence_of_nodes, sequence_of_text, variant_text};
use crate::server::sql::selecting::SelectedEvents;
use crate::server::sql::{list, text};
use crate::server::{ServerCases, ServerError, ServerLog};
use crate::support::job::Job;

#[derive(Clone, Debug, Deserialize)]
pub(crate) struct VariantListRow {
    #[serde(deserialize_with = "read_nodes")]
    pub(crate) activities: Vec<ActivityId>,
    pub(crate) cases: u64,
    /// The variant's number among those of all cases, or 0 if that was not asked for.
    pub(crate) number: u64,
    pub(crate) durations: Option<AggregatedDurations>,
}

#[derive(Clone, Debug, Deserialize)]
pub(crate) struct CaseListRow {
    pub(crate) id: String,
    pub(crate) variant_number: u64,
    #[serde(deserialize_with = "read_variant")]
    pub(crate) activities: Vec<ActivityId>,
    _event_count: u64,
    start: Option<i64>,
    end: Option<i64>,
    pub(crate) microseconds: Option<i64>,
}

#[derive(Clone, Debug, Deserialize)]
pub(crate) struct ValueListRow {
    pub(crate) value: String,
    pub(crate) cases: u64,
    pub(crate) case_durations: AggregatedDurations,
}

#[derive(Clone, Debug, Deserialize)]
pub(crate) struct WorkloadListRow {
    pub(crate) name: String,
    pub(crate) events: u64,
    pub(crate) cases: u64,
    pub(crate) work: AggregatedDurations,
    pub(crate) waits: AggregatedDurations,
}

/// Says which events of a case give it its values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ValueScope {
    /// All its rows, as for the filters.
    WholeCase,
    /// The events that reshaping leaves.
    Reshaped,
}

impl CaseListRow {
    pub(crate) fn span(&self) -> Option<TimeSpan> {
        span_of(self.start, self.end)
    }
}

fn read_variant<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<ActivityId>, D::Error> {
    Ok(sequence_of_text(&String::deserialize(deserializer)?))
}

fn read_nodes<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<ActivityId>, D::Error> {
    Ok(sequence_of_nodes(Vec::<u32>::deserialize(deserializer)?))
}

/// Returns the sort keys of columns that are each sorted by one expression.
fn plain_sort_keys(columns: &[&str]) -> Vec<Vec<String>> {
    columns
        .iter()
        .map(|&column| vec![column.to_owned()])
        .collect()
}

impl ServerLog {
    /// Lists the variants with only their cases, which takes one pass in place of two.
    pub(crate) fn plain_variant_list(
        &self,
        cases: &ServerCases,
        job: &Job,
    ) -> Result<ServerList<'_, VariantListRow>, ServerError> {
        let mut query = CaseQuery::new(self, job);
        let nodes = query.select(cases)?.remaining.nodes;
        let sql = format!(
            "SELECT *, 0, NULL FROM ({})",
            super::variants::grouped_sql(&query, &nodes)
        );
        Ok(ServerList::new(
            self,
            ListQuery {
                sql,
                sort_keys: Vec::new(),
                own_order: "cases DESC, nodes".to_owned(),
                searched_column: None,
            },
        ))
    }

    pub(crate) fn variant_list(
        &self,
        cases: &ServerCases,
        job: &Job,
    ) -> Result<ServerList<'_, VariantListRow>, ServerError> {
        let mut query = CaseQuery::new(self, job);
        let selected = query.select(cases)?;
        let duration = query.case_duration(&selected.remaining);
        let sql = format!(
            "SELECT {} AS nodes, count(*) AS cases, min(whole_number) AS number, {} AS durations FROM {} GROUP BY 1",
            selected.remaining.nodes,
            self.method_for_cases(cases, job)?.aggregate(&duration),
            self.with_variant_numbers(&query, &selected, job)?
        );
        Ok(ServerList::new(
            self,
            ListQuery {
                sql,
                sort_keys: plain_sort_keys(&[
                    "number",
                    "cases",
                    "cases",
                    &median_of("durations"),
                    "cardinality(nodes)",
                ]),
                own_order: "cases DESC, nodes".to_owned(),
                searched_column: None,
            },
        ))
    }

    pub(crate) fn case_list(
        &self,
        cases: &ServerCases,
        job: &Job,
    ) -> Result<ServerList<'_, CaseListRow>, ServerError> {
        let mut query = CaseQuery::new(self, job);
        let selected = query.select(cases)?;
        let events = &selected.remaining;
        let (start, end, duration) = (
            query.case_start(events),
            query.case_end(events),
            query.case_duration(events),
        );
        let variant = variant_text(&events.nodes);
        // Variants that dropping an activity has merged get the lowest of their numbers.
        let number = if events.nodes == selected.reshaped.nodes {
            "whole_number".to_owned()
        } else {
            format!("min(whole_number) OVER (PARTITION BY {variant})")
        };
        let sql = format!(
            "SELECT {CASE_ID}, {number} AS number, {variant}, cardinality({}) AS events, \
             {start} AS case_start, {end} AS case_end, {duration} AS duration FROM {}",
            events.nodes,
            self.with_variant_numbers(&query, &selected, job)?
        );
        let by_id = text_sort_keys(CASE_ID);
        Ok(ServerList::new(
            self,
            ListQuery {
                sql,
                own_order: format!("{}, {CASE_ID}", list(&by_id)),
                sort_keys: [
                    vec![by_id],
                    plain_sort_keys(&["number", "events", "case_start", "case_end", "duration"]),
                ]
                .concat(),
                searched_column: Some(CASE_ID),
            },
        ))
    }

    /// Returns the cases with the column `whole_number`, to stand after a `FROM`.
    fn with_variant_numbers(
        &self,
        query: &CaseQuery<'_>,
        selected: &SelectedEvents,
        job: &Job,
    ) -> Result<String, ServerError> {
        let events = &selected.reshaped;
        Ok(format!(
            "{} JOIN (SELECT {} AS whole_variant, row_number() OVER (ORDER BY cases DESC, nodes) AS whole_number FROM ({})) \
             ON {} = whole_variant",
            query.finish(),
            variant_text("nodes"),
            self.whole_variants_sql(&events.history, job)?,
            variant_text(&events.nodes)
        ))
    }

    pub(crate) fn value_list(
        &self,
        cases: &ServerCases,
        key: &str,
        scope: ValueScope,
        job: &Job,
    ) -> Result<ServerList<'_, ValueListRow>, ServerError> {
        let mut query = CaseQuery::new(self, job);
        let selected = query.select(cases)?;
        let values = match scope {
            ValueScope::WholeCase => self.distinct_values(&mut query, key)?,
            ValueScope::Reshaped => {
                format!("array_distinct({})", query.values(&selected.reshaped, key)?)
            }
        };
        let durations = self
            .method_for_events(cases, job)?
            .aggregate(&query.case_duration(&selected.remaining));
        let sql = format!(
            "SELECT value, count(*) AS cases, {durations} AS durations FROM {} CROSS JOIN UNNEST({values}) AS items(value) \
             WHERE value IS NOT NULL GROUP BY 1",
            query.finish()
        );
        Ok(ServerList::new(
            self,
            ListQuery {
                sql,
                sort_keys: [
                    vec![text_sort_keys("value")],
                    plain_sort_keys(&["cases", "cases", &median_of("durations")]),
                ]
                .concat(),
                own_order: "cases DESC, value".to_owned(),
                searched_column: Some("value"),
            },
        ))
    }

    /// `shows_work` says whether the table has the two columns of the time at work.
    pub(crate) fn workload_list(
        &self,
        cases: &ServerCases,
        key: &str,
        shows_work: bool,
        job: &Job,
    ) -> Result<ServerList<'_, WorkloadListRow>, ServerError> {
        let mut query = CaseQuery::new(self, job);
        let events = query.select(cases)?.remaining;
        let values = query.values(&events, key)?;
        let names = query.bind(format!(
            "transform({values}, value -> coalesce(value, {}))",
            text(NO_VALUE)
        ));
        let work = query.instance_durations(&events);
        let waits = format!(
            "slice(concat(ARRAY[CAST(NULL AS bigint)], {}), 1, cardinality({names}))",
            query.waits(&events)
        );
        let method = self.method_for_events(cases, job)?;
        let sql = format!(
            "SELECT name, count(*) AS events, count_if(array_position({names}, name) = place) AS cases, {} AS work, {} AS waits \
             FROM {} CROSS JOIN UNNEST({names}, {work}, {waits}) WITH ORDINALITY AS items(name, duration, wait, place) GROUP BY 1",
            method.aggregate("duration"),
            method.aggregate("wait"),
            query.finish()
        );
        let mut sort_keys = [
            vec![text_sort_keys("name")],
            plain_sort_keys(&["events", "events", "cases"]),
        ]
        .concat();
        if shows_work {
            sort_keys.extend(plain_sort_keys(&[&total_of("work"), &median_of("work")]));
        }
        sort_keys.extend(plain_sort_keys(&[&total_of("waits"), &median_of("waits")]));
        Ok(ServerList::new(
            self,
            ListQuery {
                sql,
                sort_keys,
                own_order: "events DESC, name".to_owned(),
                searched_column: Some("name"),
            },
        ))
    }
}
