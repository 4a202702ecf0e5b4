//! Statistics, histograms and samples of durations.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use serde::Deserialize;

use super::counts::{element_number, element_of};
use super::parts::{MapPart, PartsQuery};
use crate::filter::Filters;
use crate::graph::{DurationStats, DurationSummary, GraphElement};
use crate::log::{MICROSECONDS_PER_SECOND, to_microseconds, to_seconds};
use crate::mining::distributions::DurationDistribution;
use crate::mining::histogram::{Histogram, HistogramUnit, ValueCount};
use crate::server::sql::case_query::{CASE_ID, CaseQuery};
use crate::server::sql::clock::bucket_of;
use crate::server::{ServerCases, ServerError, ServerLog};
use crate::support::durations::TimeBasis;
use crate::support::job::Job;

/// An exact median needs all its values in the memory of one worker. So it is computed only if there
/// are at most this many values for all the medians of a query together.
pub(crate) const MAX_VALUES_FOR_EXACT_MEDIANS: u64 = 1_000_000;
/// A comparison tests the durations of at most this many cases for each activity and path.
pub(crate) const MAX_COMPARED_CASES: usize = 2_000;
/// A double holds every microsecond up to this one.
const MAX_BUCKET_EDGE: i64 = 1 << 53;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MedianMethod {
    Exact,
    /// The server's `approx_percentile`.
    Approximate,
}

impl MedianMethod {
    pub(crate) fn for_count(value_count: u64) -> Self {
        if value_count <= MAX_VALUES_FOR_EXACT_MEDIANS {
            Self::Exact
        } else {
            Self::Approximate
        }
    }

    /// Returns an aggregate that is read as [`AggregatedDurations`]. It ignores NULL.
    pub(super) fn aggregate(self, microseconds: &str) -> String {
        let middle = match self {
            Self::Exact => format!(
                "transform(ARRAY[array_sort(array_agg({microseconds}) FILTER (WHERE {microseconds} IS NOT NULL))], \
                 sorted -> ARRAY[sorted[(cardinality(sorted) + 1) / 2], sorted[cardinality(sorted) / 2 + 1]])[1]"
            ),
            Self::Approximate => format!("repeat(approx_percentile({microseconds}, 0.5), 2)"),
        };
        format!(
            "ROW(count({microseconds}), sum(CAST({microseconds} AS decimal(38, 0))), min({microseconds}), max({microseconds}), {middle}, {})",
            self == Self::Approximate
        )
    }
}

/// Returns a key that sorts the results of [`MedianMethod::aggregate`] by their median. It is the sum
/// of the two middle values, which are the row's fifth field.
pub(super) fn median_of(aggregate: &str) -> String {
    format!("{aggregate}[5][1] + {aggregate}[5][2]")
}

/// Returns the sum in a result of [`MedianMethod::aggregate`], which is the row's second field.
pub(super) fn total_of(aggregate: &str) -> String {
    format!("{aggregate}[2]")
}

#[derive(Clone, Debug, Deserialize)]
pub(crate) struct AggregatedDurations {
    count: u64,
    sum: Option<String>,
    min: Option<i64>,
    max: Option<i64>,
    middle: Option<[Option<i64>; 2]>,
    is_approximate: bool,
}

impl AggregatedDurations {
    /// Returns `None` if there were no durations.
    pub(crate) fn stats(&self) -> Option<DurationStats> {
        let [lower, upper] = self.middle?;
        let stats = DurationStats::from_summary(DurationSummary {
            count: self.count,
            sum: self.sum.as_ref()?.parse().ok()?,
            min: self.min?,
            max: self.max?,
            middle: [lower?, upper?],
        });
        Some(DurationStats {
            has_approximate_median: self.is_approximate && stats.min < stats.max,
            ..stats
        })
    }
}

/// Each element's mean seconds in each of some cases, in ascending order.
pub(crate) struct DurationSamples {
    pub(crate) seconds: BTreeMap<GraphElement, Vec<f64>>,
    /// Whether some element has more cases than its sample.
    pub(crate) is_partial: bool,
}

impl ServerLog {
    /// Returns the statistics of every node and edge that has times.
    pub(crate) fn element_durations(
        &self,
        cases: &ServerCases,
        hidden: &FixedBitSet,
        job: &Job,
    ) -> Result<BTreeMap<GraphElement, DurationStats>, ServerError> {
        #[derive(Deserialize)]
        struct ElementDurationRow {
            _part: u64,
            element: i64,
            durations: AggregatedDurations,
        }
        let method = self.method_for_events(cases, job)?;
        let sql = durations_sql(PartsQuery::new(self, cases, hidden, job)?, method);
        let rows: Vec<ElementDurationRow> = self.connection.rows(&sql, job)?;
        Ok(rows
            .iter()
            .filter_map(|row| Some((element_of(row.element), row.durations.stats()?)))
            .collect())
    }

    /// Makes [`Self::element_durations`] immediate for each of the parts.
    pub(crate) fn fetch_durations(
        &self,
        base: &Filters,
        parts: &[MapPart],
        job: &Job,
    ) -> Result<(), ServerError> {
        for method in [MedianMethod::Exact, MedianMethod::Approximate] {
            let mut own_parts = Vec::new();
            for part in parts {
                let cases = ServerCases::kept_by(&base.and(part.filter.clone()));
                if self.method_for_events(&cases, job)? == method {
                    own_parts.push(part.clone());
                }
            }
            self.fetch_parts(base, &own_parts, |query| durations_sql(query, method), job)?;
        }
        Ok(())
    }

    /// Chooses for medians of which each event has at most one value.
    pub(crate) fn method_for_events(
        &self,
        cases: &ServerCases,
        job: &Job,
    ) -> Result<MedianMethod, ServerError> {
        Ok(MedianMethod::for_count(
            self.counts(cases, &FixedBitSet::new(), job)?.event_count(),
        ))
    }

    pub(crate) fn method_for_cases(
        &self,
        cases: &ServerCases,
        job: &Job,
    ) -> Result<MedianMethod, ServerError> {
        Ok(MedianMethod::for_count(
            self.counts(cases, &FixedBitSet::new(), job)?.case_count(),
        ))
    }

    /// The median is as exact as that on the map, so that the two agree wherever they can.
    pub(crate) fn element_distribution(
        &self,
        cases: &ServerCases,
        hidden: &FixedBitSet,
        element: GraphElement,
        job: &Job,
    ) -> Result<DurationDistribution, ServerError> {
        // The start and the end take no time, and neither do their edges.
        if element.nodes().any(|node| node.activity().is_none()) {
            return Ok(DurationDistribution::default());
        }
        let mut parts = PartsQuery::new(self, cases, hidden, job)?;
        let ElementArrays {
            elements,
            durations,
        } = element_arrays(&mut parts);
        let number = element_number(element);
        let own = format!(
            "zip_with({elements}, {durations}, (element, duration) -> IF(element = {number}, duration))"
        );
        let method = self.method_for_events(cases, job)?;
        self.distribution(&parts.query, &own, method, cases.filters.time_basis(), job)
    }

    /// Both names are those of nodes on the map.
    pub(crate) fn times_between(
        &self,
        cases: &ServerCases,
        first: &str,
        then: &str,
        job: &Job,
    ) -> Result<DurationDistribution, ServerError> {
        let mut query = CaseQuery::new(self, job);
        let events = query.select(cases)?.reshaped;
        let time = query.time_between(&events, first, then)?;
        let method = self.method_for_cases(cases, job)?;
        self.distribution(
            &query,
            &format!("ARRAY[{time}]"),
            method,
            cases.filters.time_basis(),
            job,
        )
    }

    /// `durations` is an array for each case, and may have NULL in it.
    fn distribution(
        &self,
        query: &CaseQuery<'_>,
        durations: &str,
        method: MedianMethod,
        basis: TimeBasis,
        job: &Job,
    ) -> Result<DurationDistribution, ServerError> {
        #[derive(Deserialize)]
        struct DistributionRow {
            durations: AggregatedDurations,
            buckets: Option<BTreeMap<i64, u64>>,
        }
        let sql = format!(
            "SELECT {}, histogram({}) FROM {} CROSS JOIN UNNEST({durations}) AS items(duration) WHERE duration IS NOT NULL",
            method.aggregate("duration"),
            duration_bucket("duration", basis),
            query.finish()
        );
        let row: DistributionRow = self.connection.row(&sql, job)?;
        let buckets = row.buckets.into_iter().flatten();
        let values = buckets.map(|(bucket, count)| ValueCount {
            value: bucket_middle(bucket, basis),
            count,
        });
        Ok(DurationDistribution {
            count: row.durations.count,
            stats: row.durations.stats(),
            histogram: Histogram::of_counts(HistogramUnit::Seconds(basis), values.collect()),
        })
    }

    /// The sample is of the cases whose ids have the lowest hashes, and so is the same every time.
    pub(crate) fn duration_samples(
        &self,
        cases: &ServerCases,
        job: &Job,
    ) -> Result<DurationSamples, ServerError> {
        #[derive(Deserialize)]
        struct SampleRow {
            element: i64,
            cases: usize,
            microseconds: Vec<f64>,
        }
        let mut parts = PartsQuery::new(self, cases, &FixedBitSet::new(), job)?;
        let ElementArrays {
            elements,
            durations,
        } = element_arrays(&mut parts);
        let timed = format!("filter(zip({elements}, {durations}), pair -> pair[2] IS NOT NULL)");
        let mean = "reduce(own, 0e0, (total, duration) -> total + duration, total -> total / cardinality(own))";
        let sql = format!(
            "SELECT element, count(*), min_by({mean}, from_big_endian_64(xxhash64(to_utf8({CASE_ID}))), {MAX_COMPARED_CASES}) \
             FROM {} CROSS JOIN UNNEST(multimap_from_entries({timed})) AS items(element, own) GROUP BY 1",
            parts.query.finish()
        );
        let rows: Vec<SampleRow> = self.connection.rows(&sql, job)?;
        let is_partial = rows.iter().any(|row| row.cases > row.microseconds.len());
        let mut seconds = BTreeMap::new();
        for mut row in rows {
            row.microseconds.sort_unstable_by(f64::total_cmp);
            let own = row
                .microseconds
                .iter()
                .map(|mean| mean / MICROSECONDS_PER_SECOND);
            seconds.insert(element_of(row.element), own.collect());
        }
        Ok(DurationSamples {
            seconds,
            is_partial,
        })
    }
}

/// The activities and then the edges of a case, and the time that each takes or NULL.
struct ElementArrays {
    elements: String,
    durations: String,
}

fn element_arrays(parts: &mut PartsQuery<'_>) -> ElementArrays {
    let events = parts.shown();
    let query = &mut parts.query;
    ElementArrays {
        elements: format!("concat({}, {})", events.nodes, query.inner_edges(&events)),
        durations: format!(
            "concat({}, {})",
            query.instance_durations(&events),
            query.waits(&events)
        ),
    }
}

fn durations_sql(mut parts: PartsQuery<'_>, method: MedianMethod) -> String {
    let ElementArrays {
        elements,
        durations,
    } = element_arrays(&mut parts);
    format!(
        "SELECT {}, element, {} FROM {} CROSS JOIN UNNEST({elements}, {durations}) AS items(element, duration) \
         WHERE duration IS NOT NULL GROUP BY 1, 2",
        parts.part,
        method.aggregate("duration"),
        parts.query.finish()
    )
}

/// Returns the microseconds at which a bin of any histogram can begin, in ascending order.
fn bucket_edges(basis: TimeBasis) -> Vec<i64> {
    let edges = HistogramUnit::Seconds(basis)
        .possible_bin_edges()
        .map(to_microseconds);
    let mut edges = Vec::from_iter(edges.filter(|&edge| edge <= MAX_BUCKET_EDGE));
    edges.sort_unstable();
    edges.dedup();
    edges
}

/// All durations in one bucket fall into the same bin, whichever width the histogram then gets.
pub(super) fn duration_bucket(microseconds: &str, basis: TimeBasis) -> String {
    bucket_of(microseconds, &bucket_edges(basis))
}

/// Returns the seconds that stand for all durations in a bucket.
pub(super) fn bucket_middle(bucket: i64, basis: TimeBasis) -> f64 {
    let edges = bucket_edges(basis);
    let edge_at = |index: i64| to_seconds(edges[(index.max(0) as usize).min(edges.len() - 1)]);
    f64::midpoint(edge_at(bucket - 1), edge_at(bucket))
}
