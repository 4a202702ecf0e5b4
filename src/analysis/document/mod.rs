//! One open log, and the requests that it answers.
//!
//! The log is private to this folder. Each file beside this one defines a request and its response.
//! A response is plain data that holds no reference to the log, so its source could as well be
//! another store.

pub(crate) mod details;
pub(crate) mod map;
pub(crate) mod paging;
pub(crate) mod replay;
pub(crate) mod shares;
pub(crate) mod split;
pub(crate) mod statistics;
pub(crate) mod sweep;
pub(crate) mod tables;
mod timeline;
pub(crate) mod variants;

use std::path::Path;
use std::sync::{Arc, OnceLock};

use fixedbitset::FixedBitSet;

use self::tables::TableCache;
use super::export::{self, ExportError};
use super::{ColumnSource, LayoutKind, RequestError, ViewRequest, placement};
use crate::compare::differences::DifferenceMeasure;
use crate::filter::{self, Filters, Selection, UnknownName};
use crate::formats::ImportedLog;
use crate::graph::WeightedPath;
use crate::layout::stable::GlobalLayout;
use crate::log::{ActivityId, EventLog, ImportReport};
use crate::mining;
use crate::mining::attribute_profile::AttributeProfile;
use crate::mining::facets::Facets;
use crate::mining::profile::CaseProfile;
use crate::scene::NodeAppearances;
use crate::scene::text::TextMeasurer;
use crate::support::job::Job;
use crate::support::timings::Timings;

/// A question about a log. Requests are comparable values, so the window asks again only when one
/// has changed.
pub(crate) trait LogRequest: Clone + PartialEq + Send + 'static {
    type Response: Send + 'static;

    /// Computes the response. That may take long, so the window calls it on a worker.
    fn answer(&self, document: &Arc<Document>, job: &Job) -> Result<Self::Response, RequestError>;
}

/// A log with what all its views share. It never changes, so workers and the window can share it.
#[derive(Debug)]
pub(crate) struct Document {
    log: Arc<EventLog>,
    pub(crate) report: ImportReport,
    pub(crate) appearances: NodeAppearances,
    pub(super) global: GlobalLayout,
    /// Only the window needs the facets, so they are counted when first asked for.
    facets: OnceLock<Arc<Facets>>,
    table_cache: TableCache,
}

impl Document {
    pub(crate) fn new(ImportedLog { log, mut report }: ImportedLog, timings: &mut Timings) -> Self {
        let variant_events = log
            .variants()
            .iter()
            .map(|variant| variant.cases * variant.activities.len() as u64);
        let event_count = variant_events.sum();
        let mut measurer = TextMeasurer::new();
        let appearances = timings.measure("measure", || {
            NodeAppearances::of_activities(log.activities(), event_count, &mut measurer)
        });
        let names = log.activities().iter().map(String::as_str);
        if let Some(warning) = measurer.missing_font_warning(names) {
            report.warn_in_general(warning);
        }
        let global = GlobalLayout::new(variant_paths(&log), &appearances.sizes(), timings);
        Self {
            log: Arc::new(log),
            report,
            appearances,
            global,
            facets: OnceLock::new(),
            table_cache: TableCache::default(),
        }
    }

    /// Returns the names of all activities, sorted. An [`ActivityId`] is an index into them.
    pub(crate) fn activity_names(&self) -> &[String] {
        self.log.activities()
    }

    pub(crate) fn names_of(&self, activities: &[ActivityId]) -> Vec<String> {
        self.log.names(activities)
    }

    pub(crate) fn variant_count(&self) -> usize {
        self.log.variants().len()
    }

    pub(crate) fn find_activity(&self, name: &str) -> Result<ActivityId, UnknownName> {
        filter::find_activity(&self.log, name)
    }

    /// Returns what the filter controls offer. The first call counts it, and so belongs on a
    /// worker.
    pub(crate) fn facets(&self) -> &Arc<Facets> {
        self.facets.get_or_init(|| Arc::new(Facets::new(&self.log)))
    }

    /// Returns the attribute values that the filters ask for and that no case has.
    pub(crate) fn unknown_values(&self, filters: &Filters) -> Vec<UnknownName> {
        filter::unknown_values(&self.log, filters)
    }

    /// Switches off the filters that name something which this log lacks, and returns those names.
    pub(crate) fn switch_off_invalid_filters(&self, filters: &mut Filters) -> Vec<UnknownName> {
        filters.switch_off_invalid(&self.log)
    }

    /// Adapts a view that was made for another reading of the file. Layout options that name
    /// something unknown go back to their defaults, and such filters are switched off.
    pub(crate) fn adapt_view(&self, view: &mut ViewRequest) -> Vec<UnknownName> {
        if let Some(ColumnSource::Custom(columns)) = &view.layout.columns
            && placement::find_custom_columns(&self.appearances, columns).is_err()
        {
            view.layout.columns = None;
        }
        if let Some(LayoutKind::Timeline(source)) = &view.layout.kind
            && !timeline::exists(&self.log, source)
        {
            view.layout.kind = None;
        }
        self.switch_off_invalid_filters(&mut view.filters)
    }

    /// Writes the cases that the filters keep to a file, and returns a warning if there is one.
    pub(crate) fn write_log(
        &self,
        path: &Path,
        filters: &Filters,
    ) -> Result<Option<String>, ExportError> {
        export::write_log(path, &self.log, &self.select(filters)?)
    }

    /// Returns each variant as a path of nodes, with its cases, the most frequent first.
    pub(super) fn variant_paths(&self) -> impl Iterator<Item = WeightedPath> {
        variant_paths(&self.log)
    }

    /// Returns the samples that a statistical test of this measure needs.
    pub(super) fn profile(&self, selection: &Selection, measure: DifferenceMeasure) -> CaseProfile {
        match measure {
            DifferenceMeasure::Share => CaseProfile::of_shares(&self.log, selection),
            DifferenceMeasure::Duration => CaseProfile::of_durations(&self.log, selection),
        }
    }

    pub(super) fn attribute_profile(&self, cases: &FixedBitSet) -> AttributeProfile {
        AttributeProfile::new(&self.log, cases)
    }

    /// Counts the selected cases in each bin of the facets' histogram of starts.
    pub(super) fn start_counts(&self, selection: &Selection) -> Vec<u64> {
        match &self.facets().starts {
            Some(histogram) => histogram.count(&self.log, selection.cases.ones()),
            None => Vec::new(),
        }
    }

    pub(super) fn select(&self, filters: &Filters) -> Result<Selection, RequestError> {
        Ok(filter::select(&self.log, filters)?)
    }

    /// Tests draw random filters from the log.
    #[cfg(test)]
    pub(crate) fn log(&self) -> &EventLog {
        &self.log
    }
}

fn variant_paths(log: &EventLog) -> impl Iterator<Item = WeightedPath> {
    log.variants().iter().map(|variant| WeightedPath {
        nodes: mining::path_of(&variant.activities).collect(),
        weight: variant.cases,
    })
}
