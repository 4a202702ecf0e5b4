//! The statistics, shares and groups of the cases on a server.

use std::collections::{BTreeMap, BTreeSet};

use super::{ServerSelection, without_conditions};
use crate::analysis::Document;
use crate::analysis::document::over_time::{CountsOverTime, MAX_BINS};
use crate::analysis::document::shares::{ListShares, ShareList};
use crate::analysis::document::split::{SplitBy, SplitGroups};
use crate::analysis::document::statistics::CaseStatistics;
use crate::filter::Filter;
use crate::graph::NodeId;
use crate::log::{Time, TimeSpan};
use crate::mining::histogram::{Histogram, HistogramUnit};
use crate::mining::starts::StartHistogram;
use crate::mining::strays::counted_span_without_strays;
use crate::mining::time_bins::TimeBins;
use crate::scene::comparison::KeyFigures;
use crate::server::ServerError;
use crate::server::queries::counts::ServerCounts;
use crate::server::queries::lists::ValueScope;
use crate::support::job::Job;

impl ServerSelection {
    /// Returns the counts of all cases, seen as these are.
    pub(in crate::analysis::document) fn counts_of_whole_log(
        &self,
        job: &Job,
    ) -> Result<ServerCounts, ServerError> {
        self.log
            .counts_with_nothing_hidden(&without_conditions(&self.cases.filters), job)
    }

    pub(in crate::analysis::document) fn statistics(
        &self,
        job: &Job,
    ) -> Result<CaseStatistics, ServerError> {
        let counts = self.unhidden_counts(job)?;
        let summary = self.log.case_summary(&self.cases, job)?;
        let display = self.cases.filters.time_display();
        let mut starts =
            StartHistogram::of_days(&self.counts_of_whole_log(job)?.start_days, &display.zone);
        if let Some(histogram) = &mut starts {
            histogram.cases = histogram.count_days(&counts.start_days);
        }
        Ok(CaseStatistics {
            cases: self.count,
            events: counts.event_count(),
            variants: summary.variants,
            case_durations: summary.durations,
            span: summary.span,
            starts,
            duration_histogram: Histogram::of_counts(
                HistogramUnit::Seconds(display.basis),
                counts.case_durations,
            ),
            event_count_histogram: Histogram::of_counts(HistogramUnit::Count, counts.event_counts),
            display,
        })
    }

    pub(in crate::analysis::document) fn key_figures(
        &self,
        job: &Job,
    ) -> Result<KeyFigures, ServerError> {
        let summary = self.log.case_summary(&self.cases, job)?;
        Ok(KeyFigures {
            cases: self.count,
            variants: summary.variants,
            median_seconds: summary.durations.map(|durations| durations.median),
            has_approximate_median: summary
                .durations
                .is_some_and(|durations| durations.has_approximate_median),
            basis: self.cases.filters.time_basis(),
            is_perspective: self.cases.filters.perspective().is_some(),
            rework_cases: summary.rework_cases,
        })
    }

    /// The rows are those of the facets of `prepared`.
    pub(in crate::analysis::document) fn shares(
        &self,
        list: &ShareList,
        prepared: &Document,
        job: &Job,
    ) -> Result<ListShares, ServerError> {
        let cases_by_row = match list {
            ShareList::Variants => {
                self.log
                    .cases_by_variant(&self.cases, prepared.log.variants(), job)?
            }
            ShareList::Activities => {
                let cases = self.log.whole_activity_cases(&self.cases, job)?;
                let cases_with = |name: &str| {
                    cases.get(&NodeId::of_activity(
                        prepared.log.activity_named(name)?.index(),
                    ))
                };
                let names = prepared.facets().activity_names();
                names
                    .map(|name| cases_with(name).copied().unwrap_or(0))
                    .collect()
            }
            ShareList::Values { key } => {
                let listed = prepared
                    .facets()
                    .attribute(key)
                    .into_iter()
                    .flat_map(|facet| facet.values());
                let values = Vec::from_iter(listed.map(|listed| listed.value));
                self.log.cases_by_value(&self.cases, key, &values, job)?
            }
        };
        Ok(ListShares {
            list: list.clone(),
            all_cases: self.count,
            cases_by_row,
        })
    }

    pub(in crate::analysis::document) fn split(
        &self,
        by: &SplitBy,
        max_groups: usize,
        job: &Job,
    ) -> Result<SplitGroups, ServerError> {
        Ok(match by {
            SplitBy::Year => {
                let zone = self.cases.filters.zone();
                let years = BTreeSet::from_iter(
                    self.start_days
                        .keys()
                        .map(|&day| zone.date_of(day).first_of_year()),
                );
                SplitGroups {
                    group_count: years.len(),
                    filters: years
                        .into_iter()
                        .take(max_groups)
                        .map(|year| Filter::started_in(year, &zone))
                        .collect(),
                }
            }
            SplitBy::Attribute(key) => {
                let page = self
                    .log
                    .value_list(&self.cases, key, ValueScope::WholeCase, job)?
                    .page(0..max_groups, job)?;
                SplitGroups {
                    group_count: page.row_count,
                    filters: page
                        .rows
                        .iter()
                        .map(|row| Filter::has_value(key, &row.value))
                        .collect(),
                }
            }
        })
    }

    /// Counts the starts and the ends of the whole cases by their day.
    pub(in crate::analysis::document) fn first_and_last_days(
        &self,
        job: &Job,
    ) -> Result<BTreeMap<Time, u64>, ServerError> {
        let mut days = self.unhidden_counts(job)?.whole_end_days;
        for (&day, cases) in &self.start_days {
            *days.entry(day).or_default() += cases;
        }
        Ok(days)
    }

    pub(in crate::analysis::document) fn over_time(
        &self,
        job: &Job,
    ) -> Result<Option<CountsOverTime>, ServerError> {
        let zone = self.cases.filters.zone();
        let Some(bins) = self
            .usual_span(job)?
            .and_then(|span| TimeBins::covering(span, &zone, MAX_BINS))
        else {
            return Ok(None);
        };
        let mut events = self.log.events_by_period(&self.cases, &bins.edges, job)?;
        let too_late = events.pop().unwrap_or(0);
        let too_early = events.remove(0);
        Ok(Some(CountsOverTime {
            active_cases: self.log.peak_active_cases(&self.cases, &bins.edges, job)?,
            bins,
            events,
            stray_events: too_early + too_late,
        }))
    }

    /// Returns the span of the cases, without the days that are strays.
    fn usual_span(&self, job: &Job) -> Result<Option<TimeSpan>, ServerError> {
        let whole = self.log.case_summary(&self.cases, job)?.span;
        let usual_days = counted_span_without_strays(&self.first_and_last_days(job)?);
        let (Some(whole), Some(usual_days)) = (whole, usual_days) else {
            return Ok(None);
        };
        let zone = self.cases.filters.zone();
        let ends_on_stray_day = zone.date_of(whole.end) > zone.date_of(usual_days.end);
        let start = whole.start.max(usual_days.start);
        let end = if ends_on_stray_day {
            usual_days.end
        } else {
            whole.end
        };
        Ok(Some(if start <= end {
            TimeSpan { start, end }
        } else {
            whole
        }))
    }
}
