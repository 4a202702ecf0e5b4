//! The key numbers and the histograms of the filtered cases.

use std::sync::Arc;

use crate::analysis::{Document, LogRequest, RequestError};
use crate::filter::{Filters, TimeDisplay, max_repetitions};
use crate::graph::DurationStats;
use crate::log::{TimeSpan, to_seconds};
use crate::mining::LogStats;
use crate::mining::histogram::{Histogram, HistogramUnit};
use crate::mining::starts::StartHistogram;
use crate::scene::comparison::KeyFigures;
use crate::support::job::Job;
use crate::support::timings::Timings;

/// Asks for the number of cases that the filters keep.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CaseCountRequest {
    pub(crate) filters: Filters,
}

impl LogRequest for CaseCountRequest {
    type Response = u64;

    fn answer(&self, document: &Arc<Document>, job: &Job) -> Result<u64, RequestError> {
        Ok(document.kept_cases(&self.filters, job)?.count())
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
    pub(crate) display: TimeDisplay,
    /// The bins are those of the whole log, and the counts are of the filtered cases.
    pub(crate) starts: Option<StartHistogram>,
    pub(crate) duration_histogram: Option<Histogram>,
    pub(crate) event_count_histogram: Option<Histogram>,
}

impl LogRequest for StatisticsRequest {
    type Response = CaseStatistics;

    fn answer(&self, document: &Arc<Document>, job: &Job) -> Result<CaseStatistics, RequestError> {
        if let Some(selection) = document.server_selection(&self.filters, job)? {
            return Ok(selection.statistics(job)?);
        }
        let filtered = document.filtered_cases(&self.filters, job)?;
        let spans = || filtered.cases.iter().filter_map(|case| case.span);
        let event_counts = || {
            filtered
                .cases
                .iter()
                .map(|case| filtered.activities_of(case).len())
        };
        // A trimmed case starts later than the facets say.
        let mut starts = if document.is_reshaped() {
            StartHistogram::new(&document.log)
        } else {
            document.facets().starts.clone()
        };
        if let Some(histogram) = &mut starts {
            histogram.cases = histogram.count(&document.log, filtered.selection.cases.ones());
        }
        let mut microseconds: Vec<i64> = filtered.durations().collect();
        let seconds = microseconds.iter().copied().map(to_seconds).collect();
        let first_start = spans().map(|span| span.start).min();
        let last_end = spans().map(|span| span.end).max();
        Ok(CaseStatistics {
            cases: filtered.cases.len() as u64,
            events: event_counts().sum::<usize>() as u64,
            variants: filtered.variants.len() as u64,
            case_durations: DurationStats::from_microseconds(&mut microseconds),
            span: TimeSpan::between(first_start, last_end),
            display: document.time_display(),
            starts,
            duration_histogram: Histogram::new(
                HistogramUnit::Seconds(document.log.clock().basis()),
                seconds,
            ),
            event_count_histogram: Histogram::new(
                HistogramUnit::Count,
                event_counts().map(|count| count as f64).collect(),
            ),
        })
    }
}

impl Document {
    /// Passes the complete statistics of the filtered cases to `read`.
    pub(crate) fn read_stats<T>(
        self: &Arc<Self>,
        filters: &Filters,
        job: &Job,
        read: impl FnOnce(LogStats<'_>) -> T,
    ) -> Result<T, RequestError> {
        if self.is_object_centric() {
            return Err(RequestError::NeedsCases("counting"));
        }
        let document = self.reshaped(filters, job, &mut Timings::default())?;
        let kept = document.kept_cases(filters, job)?;
        Ok(read(LogStats::new(
            &document.log,
            kept.in_memory("counting")?,
        )))
    }

    /// Returns figures that agree with those of the Statistics tab.
    pub(in crate::analysis) fn key_figures(
        &self,
        filters: &Filters,
        job: &Job,
    ) -> Result<KeyFigures, RequestError> {
        if let Some(selection) = self.server_selection(filters, job)? {
            return Ok(selection.key_figures(job)?);
        }
        let filtered = self.filtered_cases(filters, job)?;
        let mut microseconds: Vec<i64> = filtered.durations().collect();
        let durations = DurationStats::from_microseconds(&mut microseconds);
        let variants = filtered.variants.iter();
        let with_rework = variants.filter(|variant| max_repetitions(&variant.activities, None) > 1);
        Ok(KeyFigures {
            cases: filtered.cases.len() as u64,
            variants: filtered.variants.len() as u64,
            median_seconds: durations.map(|durations| durations.median),
            has_approximate_median: false,
            basis: self.log.clock().basis(),
            is_perspective: self.perspective().is_some(),
            rework_cases: with_rework.map(|variant| variant.cases).sum(),
        })
    }
}
