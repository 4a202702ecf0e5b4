//! The most frequent variants, which stand for the whole log here.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::filter::Filters;
use crate::log::{ActivityId, Variant};
use crate::mining::MAX_REPRESENTATIVE_EVENTS;
use crate::server::sql::case_query::CaseQuery;
use crate::server::sql::events::{sequence_of_text, text_of_sequence, variant_text};
use crate::server::sql::{constant, text, without_nulls};
use crate::server::{MAX_LISTED_VARIANTS, ServerCases, ServerError, ServerLog};
use crate::support::job::Job;

const MAX_REPRESENTATIVE_VARIANTS: usize = 50_000;

#[derive(Deserialize)]
struct VariantCount {
    variant: String,
    cases: u64,
}

/// Returns a query of the columns `nodes` and `cases`.
pub(super) fn grouped_sql(query: &CaseQuery<'_>, nodes: &str) -> String {
    format!(
        "SELECT {nodes} AS nodes, count(*) AS cases FROM {} GROUP BY 1",
        query.finish()
    )
}

impl ServerLog {
    /// Returns the variants of all cases that the global layout is made from, as the filters name
    /// and reshape them. The most frequent comes first.
    ///
    /// The many cases that are alone in their variant are sampled by a hash. Sorted by name, they
    /// would all begin alike.
    pub(crate) fn representative_variants(
        &self,
        filters: &Filters,
        job: &Job,
    ) -> Result<Vec<Variant>, ServerError> {
        let mut query = CaseQuery::new(self, job);
        let nodes = query
            .select(&ServerCases::kept_by(filters))?
            .remaining
            .nodes;
        self.variants_of(&sample_sql(&grouped_sql(&query, &nodes)), job)
    }

    /// Returns all variants of some cases, unless they are too many to hold.
    pub(crate) fn all_variants(
        &self,
        cases: &ServerCases,
        hidden: &fixedbitset::FixedBitSet,
        job: &Job,
    ) -> Result<Option<Vec<Variant>>, ServerError> {
        let parts = super::parts::PartsQuery::new(self, cases, hidden, job)?;
        let variants = self.variants_of(
            &sample_sql(&grouped_sql(&parts.query, &parts.shown().nodes)),
            job,
        )?;
        let found_cases: u64 = variants.iter().map(|variant| variant.cases).sum();
        Ok((found_cases == self.counts(cases, hidden, job)?.case_count()).then_some(variants))
    }

    /// Returns the most frequent variants of all cases, with the names that the filters give.
    pub(crate) fn listed_variants(
        &self,
        filters: &Filters,
        job: &Job,
    ) -> Result<Vec<Variant>, ServerError> {
        self.listed_variants_after(std::slice::from_ref(filters), job)
    }

    pub(in crate::server) fn listed_variants_after(
        &self,
        history: &[Filters],
        job: &Job,
    ) -> Result<Vec<Variant>, ServerError> {
        self.variants_of(
            &self.top_variants_sql(history, MAX_LISTED_VARIANTS, job)?,
            job,
        )
    }

    /// The query has the columns of a [`VariantCount`].
    pub(in crate::server) fn top_variants_sql(
        &self,
        history: &[Filters],
        count: usize,
        job: &Job,
    ) -> Result<String, ServerError> {
        let count = count.min(i32::MAX as usize);
        let grouped = self.whole_variants_sql(history, job)?;
        Ok(format!(
            "SELECT {} AS variant, cases FROM ({grouped}) ORDER BY cases DESC, nodes LIMIT {count}",
            variant_text("nodes")
        ))
    }

    /// Like [`grouped_sql`], for all cases.
    pub(super) fn whole_variants_sql(
        &self,
        history: &[Filters],
        job: &Job,
    ) -> Result<String, ServerError> {
        let mut query = CaseQuery::new(self, job);
        let nodes = query.events_after(history)?.nodes;
        query.keep(format!("cardinality({nodes}) > 0"));
        Ok(grouped_sql(&query, &nodes))
    }

    /// Returns how many of the cases follow each of these variants, before any reshaping.
    pub(crate) fn cases_by_variant(
        &self,
        cases: &ServerCases,
        variants: &[Variant],
        job: &Job,
    ) -> Result<Vec<u64>, ServerError> {
        let mut query = CaseQuery::new(self, job);
        let nodes = query.select(cases)?.prepared.nodes;
        let indices = BTreeMap::from_iter(
            variants
                .iter()
                .map(|variant| text_of_sequence(&variant.activities))
                .zip(0..),
        );
        let index = format!(
            "ARRAY[element_at({}, {})]",
            constant(&indices, "map(varchar, bigint)"),
            variant_text(&nodes)
        );
        self.cases_by_index(&query, &index, variants.len(), job)
    }

    /// `indices` is an array for each case, and may have NULL in it.
    pub(super) fn cases_by_index(
        &self,
        query: &CaseQuery<'_>,
        indices: &str,
        length: usize,
        job: &Job,
    ) -> Result<Vec<u64>, ServerError> {
        let mut counts = vec![0; length];
        for row in self.count_keys(query, &without_nulls(indices), job)? {
            if let Some(count) = counts.get_mut(row.key as usize) {
                *count = row.cases;
            }
        }
        Ok(counts)
    }

    /// Returns the variants of the cases that leave this sequence once activities are dropped.
    pub(crate) fn variants_leaving(
        &self,
        cases: &ServerCases,
        remaining: &[ActivityId],
        job: &Job,
    ) -> Result<Vec<Variant>, ServerError> {
        let mut query = CaseQuery::new(self, job);
        let selected = query.select(cases)?;
        query.keep(format!(
            "{} = {}",
            variant_text(&selected.remaining.nodes),
            text(&text_of_sequence(remaining))
        ));
        let grouped = grouped_sql(&query, &selected.reshaped.nodes);
        let sql = format!(
            "SELECT {}, cases FROM ({grouped}) LIMIT {}",
            variant_text("nodes"),
            MAX_LISTED_VARIANTS + 1
        );
        let variants = self.variants_of(&sql, job)?;
        if variants.len() > MAX_LISTED_VARIANTS {
            return Err(ServerError::NeedsLocalCases("a filter on so many variants"));
        }
        Ok(variants)
    }

    fn variants_of(&self, sql: &str, job: &Job) -> Result<Vec<Variant>, ServerError> {
        let rows: Vec<VariantCount> = self.connection.rows(sql, job)?;
        let mut variants = Vec::from_iter(rows.iter().map(|row| Variant {
            activities: sequence_of_text(&row.variant),
            cases: row.cases,
        }));
        variants.sort_unstable_by(|a, b| {
            b.cases
                .cmp(&a.cases)
                .then_with(|| a.activities.cmp(&b.activities))
        });
        Ok(variants)
    }
}

fn sample_sql(grouped: &str) -> String {
    let variant = variant_text("nodes");
    let order = format!("cases DESC, IF(cases = 1, xxhash64(to_utf8({variant}))), nodes");
    format!(
        "SELECT {variant}, cases FROM (SELECT *, sum(cardinality(nodes)) OVER (ORDER BY {order} ROWS UNBOUNDED PRECEDING) AS events \
         FROM (SELECT * FROM ({grouped}) ORDER BY {order} LIMIT {MAX_REPRESENTATIVE_VARIANTS})) \
         WHERE events - cardinality(nodes) < {MAX_REPRESENTATIVE_EVENTS}"
    )
}
