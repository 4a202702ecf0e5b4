//! The values of the attributes, as far as the filter controls list them.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use serde::Deserialize;

use crate::filter::Filters;
use crate::log::NO_VALUE;
use crate::log::number::{self, TextNumbers};
use crate::mining::facets::{ListedValue, ListedValues};
use crate::server::sql::case_query::{CASE_ID, CaseQuery};
use crate::server::sql::columns::{SqlType, number_of};
use crate::server::sql::{array, concat, constant, text};
use crate::server::{ServerCases, ServerError, ServerLog};
use crate::support::job::Job;

/// The filter controls list this many of an attribute's most frequent values.
const MAX_LISTED_VALUES: usize = 1_000;
/// An attribute with more values than this holds ids or amounts, and none of them is listed.
const MAX_COUNTED_VALUES: u64 = 100_000;
/// A map has at most this many nodes.
const MAX_NODES: usize = crate::formats::MAX_ACTIVITIES;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::server) enum ValueNotation {
    Text,
    Numbers,
    /// The values are text with a decimal comma, a currency or separators between thousands.
    FormattedNumbers,
}

/// What one scan of the rows finds out about a column.
#[derive(Deserialize)]
struct ColumnFacts {
    approximate_value_count: u64,
    /// The lowest and the highest of all values, and of those that are no plain numbers.
    examples: Vec<Option<String>>,
    min: Option<f64>,
    max: Option<f64>,
}

#[derive(Deserialize)]
struct ValueEntry {
    attribute: usize,
    kind: u8,
    value: String,
    cases: u64,
    value_count: u64,
}

/// What a case can have of an attribute.
mod entry_kind {
    pub(super) const VALUE: u8 = 0;
    pub(super) const ANY_VALUE: u8 = 1;
    pub(super) const SEVERAL_VALUES: u8 = 2;
}

impl ServerLog {
    pub(in crate::server) fn notation_of(
        &self,
        key: &str,
        job: &Job,
    ) -> Result<ValueNotation, ServerError> {
        self.rows.value(key)?;
        if self.rows.holds_names(key) {
            return Ok(ValueNotation::Text);
        }
        Ok(match self.rows.column(key)?.kind {
            SqlType::Exact | SqlType::Float => ValueNotation::Numbers,
            SqlType::LocalTime | SqlType::Instant | SqlType::Other => ValueNotation::Text,
            SqlType::Text => self
                .column_facts(&[key], job)?
                .first()
                .map_or(ValueNotation::Text, ColumnFacts::notation),
        })
    }

    fn column_facts(&self, keys: &[&str], job: &Job) -> Result<Vec<ColumnFacts>, ServerError> {
        let mut columns = Vec::new();
        let mut facts = Vec::new();
        for (index, key) in keys.iter().enumerate() {
            let value = format!("value_{index}");
            columns.push(format!("{} AS {value}", self.rows.value(key)?));
            let unusual = format!(
                r"IF(NOT regexp_like({value}, '^-?(0|[1-9]\d{{0,14}})(\.\d+(E-?\d+)?)?$'), {value})"
            );
            let number = format!("number_{index}");
            columns.push(format!("{} AS {number}", number_of(&self.rows.value(key)?)));
            let finite = format!("IF(is_finite({number}), {number})");
            facts.push(format!(
                "ROW(approx_distinct({value}), ARRAY[min({value}), max({value}), min({unusual}), max({unusual})], min({finite}), max({finite}))"
            ));
        }
        let sql = format!(
            "SELECT {} FROM (SELECT {} {})",
            facts.join(", "),
            columns.join(", "),
            self.rows.source()
        );
        self.connection.row(&sql, job)
    }

    /// Returns the attributes that have any value, with the most frequent values of each.
    pub(crate) fn attribute_values(&self, job: &Job) -> Result<Vec<ListedValues>, ServerError> {
        let keys = self.rows.attribute_keys();
        let facts = self.column_facts(&keys, job)?;
        let mut attributes = Vec::new();
        for (key, facts) in keys.iter().zip(&facts) {
            let is_numeric =
                !self.rows.holds_names(key) && facts.notation() == ValueNotation::Numbers;
            attributes.push(ListedValues {
                key: (*key).to_owned(),
                values: Vec::new(),
                value_count: facts.approximate_value_count,
                cases_with_value: 0,
                range: facts.range().filter(|_| is_numeric),
                is_of_events: *key != self.rows.roles.case && self.rows.roles.describes_events(key),
            });
        }
        let sql = self.values_sql(&keys, &facts, job)?;
        for entry in self.connection.rows::<ValueEntry>(&sql, job)? {
            let Some(attribute) = attributes.get_mut(entry.attribute) else {
                continue;
            };
            match entry.kind {
                entry_kind::ANY_VALUE => attribute.cases_with_value = entry.cases,
                entry_kind::SEVERAL_VALUES => attribute.is_of_events = true,
                _ => {
                    attribute.value_count = entry.value_count;
                    attribute.values.push(ListedValue {
                        value: entry.value,
                        cases: entry.cases,
                    });
                }
            }
        }
        attributes.retain(|attribute| attribute.cases_with_value > 0);
        Ok(attributes)
    }

    fn values_sql(
        &self,
        keys: &[&str],
        facts: &[ColumnFacts],
        job: &Job,
    ) -> Result<String, ServerError> {
        let mut query = CaseQuery::new(self, job);
        let has_instance = query.aggregate(format!("bool_or({})", self.rows.makes_instance()));
        query.keep(has_instance);
        let mut entries = Vec::new();
        for (index, (key, facts)) in keys.iter().zip(facts).enumerate() {
            let values = self.distinct_values(&mut query, key)?;
            let entry =
                |kind: u8, value: &str| format!("ROW({index}, {kind}, CAST({value} AS varchar))");
            entries.push(array(&[
                format!(
                    "IF(any_match({values}, value -> value IS NOT NULL), {})",
                    entry(entry_kind::ANY_VALUE, "''")
                ),
                format!(
                    "IF(cardinality({values}) > 1, {})",
                    entry(entry_kind::SEVERAL_VALUES, "''")
                ),
            ]));
            if facts.approximate_value_count <= MAX_COUNTED_VALUES {
                entries.push(format!(
                    "transform({values}, value -> {})",
                    entry(entry_kind::VALUE, "value")
                ));
            }
        }
        let counted = format!(
            "SELECT attribute, kind, value, count(*) AS cases FROM {} CROSS JOIN UNNEST({}) AS items(attribute, kind, value) \
             WHERE value IS NOT NULL GROUP BY 1, 2, 3",
            query.finish(),
            concat(&entries)
        );
        Ok(format!(
            "SELECT attribute, kind, value, cases, value_count FROM (SELECT *, \
             row_number() OVER (PARTITION BY attribute, kind ORDER BY cases DESC, value) AS place, \
             count(*) OVER (PARTITION BY attribute, kind) AS value_count FROM ({counted})) \
             WHERE place <= {MAX_LISTED_VALUES} ORDER BY attribute, place"
        ))
    }

    /// Returns the values in all rows of a case, and NULL if some row has none.
    pub(super) fn distinct_values(
        &self,
        query: &mut CaseQuery<'_>,
        key: &str,
    ) -> Result<String, ServerError> {
        if key == self.rows.roles.case {
            return Ok(format!("ARRAY[{CASE_ID}]"));
        }
        Ok(query.aggregate(format!(
            "array_distinct(array_agg({}))",
            self.rows.value(key)?
        )))
    }

    /// Returns how many of the cases have each of these values.
    pub(crate) fn cases_by_value(
        &self,
        cases: &ServerCases,
        key: &str,
        values: &[&str],
        job: &Job,
    ) -> Result<Vec<u64>, ServerError> {
        if values.is_empty() {
            return Ok(Vec::new());
        }
        let mut query = CaseQuery::new(self, job);
        query.select(cases)?;
        let own_values = self.distinct_values(&mut query, key)?;
        let indices = constant(
            &BTreeMap::from_iter(values.iter().zip(0..)),
            "map(varchar, bigint)",
        );
        let own_indices = format!("transform({own_values}, value -> element_at({indices}, value))");
        self.cases_by_index(&query, &own_indices, values.len(), job)
    }

    /// Returns the nodes of a map of this attribute's values, sorted.
    pub(crate) fn perspective_names(
        &self,
        key: &str,
        job: &Job,
    ) -> Result<Vec<String>, ServerError> {
        let mut query = CaseQuery::new(self, job);
        let events = query.prepared_events(&Filters::default())?;
        let values = query.values(&events, key)?;
        let sql = format!(
            "SELECT DISTINCT coalesce(value, {}) FROM {} CROSS JOIN UNNEST({values}) AS items(value) LIMIT {}",
            text(NO_VALUE),
            query.finish(),
            MAX_NODES + 1
        );
        let rows: Vec<[String; 1]> = self.connection.rows(&sql, job)?;
        if rows.len() > MAX_NODES {
            return Err(ServerError::TooManyNodes {
                key: key.to_owned(),
            });
        }
        Ok(BTreeSet::from_iter(rows.into_iter().flatten())
            .into_iter()
            .collect())
    }
}

impl ColumnFacts {
    fn notation(&self) -> ValueNotation {
        match number::kind_of_texts(self.examples.iter().flatten()) {
            TextNumbers::None => ValueNotation::Text,
            TextNumbers::Plain => ValueNotation::Numbers,
            TextNumbers::Formatted => ValueNotation::FormattedNumbers,
        }
    }

    fn range(&self) -> Option<RangeInclusive<f64>> {
        Some(self.min?..=self.max?)
    }
}
