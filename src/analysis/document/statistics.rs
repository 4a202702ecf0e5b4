//! The key numbers and the histograms of the filtered cases.

use std::sync::Arc;

use crate::analysis::{Document, LogRequest, RequestError};
use crate::filter::{Filters, max_repetitions};
use crate::graph::DurationStats;
use crate::log::{TimeSpan, to_seconds};
use crate::mining::histogram::{Histogram, HistogramUnit};
use crate::scene::comparison::KeyFigures;
use crate::support::job::Job;

/// Asks for the number of cases that the filters keep.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CaseCountRequest {
    pub(crate) filters: Filters,
}

impl LogRequest for CaseCountRequest {
    type Response = u64;

    fn answer(&self, document: &Arc<Document>, _: &Job) -> Result<u64, RequestError> {
        Ok(document.select(&self.filters)?.cases.count_ones(..) as u64)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct StatisticsRequest {
    pub(crate) filters: Filters,
}

/// Dropped activities do not count in any of these.
#[derive(Debug)]
pub(crate) struct CaseStatistics {
    pub(crate) cases: u64,
    pub(crate) events: u64,
    pub(crate) variants: u64,
    pub(crate) case_durations: Option<DurationStats>,
    /// The span runs from the first event to the last.
    pub(crate) span: Option<TimeSpan>,
    /// The number of cases in each bin of the facets' histogram of starts.
    pub(crate) start_counts: Vec<u64>,
    pub(crate) duration_histogram: Option<Histogram>,
    pub(crate) event_count_histogram: Option<Histogram>,
}

impl LogRequest for StatisticsRequest {
    type Response = CaseStatistics;

    fn answer(&self, document: &Arc<Document>, job: &Job) -> Result<CaseStatistics, RequestError> {
        let filtered = document.filtered_cases(&self.filters, job)?;
        let spans = || filtered.cases.iter().filter_map(|case| case.span);
        let event_counts = || {
            filtered
                .cases
                .iter()
                .map(|case| filtered.activities_of(case).len())
        };
        let mut microseconds: Vec<i64> = spans().map(TimeSpan::microseconds).collect();
        let seconds = microseconds.iter().copied().map(to_seconds).collect();
        let first_start = spans().map(|span| span.start).min();
        let last_end = spans().map(|span| span.end).max();
        Ok(CaseStatistics {
            cases: filtered.cases.len() as u64,
            events: event_counts().sum::<usize>() as u64,
            variants: filtered.variants.len() as u64,
            case_durations: DurationStats::from_microseconds(&mut microseconds),
            span: TimeSpan::between(first_start, last_end),
            start_counts: document.start_counts(&filtered.selection),
            duration_histogram: Histogram::new(HistogramUnit::Seconds, seconds),
            event_count_histogram: Histogram::new(
                HistogramUnit::Count,
                event_counts().map(|count| count as f64).collect(),
            ),
        })
    }
}

impl Document {
    /// Returns figures that agree with those of the Statistics tab.
    pub(in crate::analysis) fn key_figures(
        &self,
        filters: &Filters,
        job: &Job,
    ) -> Result<KeyFigures, RequestError> {
        let filtered = self.filtered_cases(filters, job)?;
        let spans = filtered.cases.iter().filter_map(|case| case.span);
        let mut microseconds: Vec<i64> = spans.map(TimeSpan::microseconds).collect();
        let durations = DurationStats::from_microseconds(&mut microseconds);
        let variants = filtered.variants.iter();
        let with_rework = variants.filter(|variant| max_repetitions(&variant.activities, None) > 1);
        Ok(KeyFigures {
            cases: filtered.cases.len() as u64,
            variants: filtered.variants.len() as u64,
            median_seconds: durations.map(|durations| durations.median),
            rework_cases: with_rework.map(|variant| variant.cases).sum(),
        })
    }
}
