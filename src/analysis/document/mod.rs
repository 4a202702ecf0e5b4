//! One open log, and the requests that it answers.
//!
//! The log is private to this folder. Each file beside this one defines a request and its response.
//! A response is plain data that holds no reference to the log, so its source could as well be
//! another store.

pub(crate) mod chart;
pub(crate) mod conformance;
mod deriving;
pub(crate) mod details;
pub(crate) mod dotted_chart;
pub(crate) mod map;
mod nodes;
pub(crate) mod objects;
pub(crate) mod over_time;
pub(crate) mod paging;
pub(crate) mod replay;
pub(crate) mod shares;
pub(crate) mod split;
pub(crate) mod statistics;
pub(crate) mod sweep;
pub(crate) mod tables;
pub(crate) mod time_between;
mod timeline;
pub(crate) mod variants;
mod view_model;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use fixedbitset::FixedBitSet;

use self::deriving::{DerivedDocuments, DocumentSource};
use self::nodes::{NodeSet, NodeSource, RecentNodeSets};
use self::tables::TableCache;
use super::export::{self, ExportError};
use super::reference::CheckCache;
use super::{ColumnSource, LayoutKind, RequestError, ViewRequest, placement};
use crate::compare::differences::DifferenceMeasure;
use crate::filter::{self, Filters, Selection, SetupKind, TimeDisplay, UnknownName};
use crate::formats::ImportedLog;
use crate::log::{ActivityId, EventLog, ImportReport, MIN_USUAL_SHARE_IN_WORKING_TIME, Time};
use crate::mining::attribute_profile::AttributeProfile;
use crate::mining::facets::Facets;
use crate::mining::profile::CaseProfile;
use crate::scene::NodeAppearances;
use crate::scene::text::TextMeasurer;
use crate::support::human::percent;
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
///
/// A document answers in terms of its own log. Filters that reshape the log have another document,
/// which [`Self::reshaped`] returns.
#[derive(Debug)]
pub(crate) struct Document {
    log: Arc<EventLog>,
    source: DocumentSource,
    derived: DerivedDocuments,
    node_sets: RecentNodeSets,
    pub(crate) report: Arc<ImportReport>,
    pub(crate) appearances: Arc<NodeAppearances>,
    pub(super) nodes: Arc<NodeSet>,
    /// Only the window needs the facets, so they are counted when first asked for.
    facets: OnceLock<Arc<Facets>>,
    share_in_working_time: OnceLock<Option<f64>>,
    table_cache: TableCache,
    /// Only the imported document's cache is used.
    checks: CheckCache,
}

impl Document {
    pub(crate) fn new(ImportedLog { log, mut report }: ImportedLog, timings: &mut Timings) -> Self {
        let mut measurer = TextMeasurer::new();
        let source = NodeSource::Activities {
            new_names: BTreeMap::new(),
        };
        let nodes = NodeSet::new(source, &log, &mut measurer, timings);
        let type_names = report.object_types.iter().map(|known| &known.name);
        let names = log
            .activities()
            .iter()
            .chain(type_names)
            .map(String::as_str);
        if let Some(warning) = measurer.missing_font_warning(names) {
            report.warn_in_general(warning);
        }
        Self::from_parts(
            log,
            DocumentSource::Import,
            Arc::new(report),
            Arc::new(nodes),
        )
    }

    fn from_parts(
        log: EventLog,
        source: DocumentSource,
        report: Arc<ImportReport>,
        nodes: Arc<NodeSet>,
    ) -> Self {
        Self {
            log: Arc::new(log),
            source,
            derived: DerivedDocuments::default(),
            node_sets: RecentNodeSets::default(),
            report,
            appearances: Arc::clone(&nodes.appearances),
            nodes,
            facets: OnceLock::new(),
            share_in_working_time: OnceLock::new(),
            table_cache: TableCache::default(),
            checks: CheckCache::default(),
        }
    }

    /// Returns the names of all activities, sorted. An [`ActivityId`] is an index into them.
    pub(crate) fn activity_names(&self) -> &[String] {
        self.log.activities()
    }

    pub(crate) fn names_of(&self, activities: &[ActivityId]) -> Vec<String> {
        self.log.names(activities)
    }

    pub(crate) fn time_display(&self) -> TimeDisplay {
        let clock = self.log.clock();
        TimeDisplay {
            zone: clock.zone.clone(),
            basis: clock.basis(),
        }
    }

    pub(crate) fn has_attribute(&self, key: &str) -> bool {
        filter::attributes_named(&self.log, key).is_ok()
    }

    /// See [`EventLog::share_in_working_time`]. The events are those before any reshaping.
    pub(crate) fn share_in_working_time(&self) -> Option<f64> {
        let prepared = self.reshaped_from().map_or(self, Arc::as_ref);
        let count = || prepared.log.share_in_working_time();
        *prepared.share_in_working_time.get_or_init(count)
    }

    /// Says so if the calendar misses most of the events, whose work then looks quick.
    fn calendar_warning(&self) -> Option<String> {
        let share = self.share_in_working_time()?;
        let is_unusual = share < MIN_USUAL_SHARE_IN_WORKING_TIME;
        is_unusual.then(|| {
            format!(
                "Only {} of the log's events are in the working hours",
                percent(share)
            )
        })
    }

    /// Returns the years from the first event to the last, which takes a pass over all events.
    pub(crate) fn years(&self) -> RangeInclusive<i16> {
        let year_of = |time: Time| self.log.clock().zone.date_of(time).year();
        self.log
            .span()
            .map_or(0..=0, |span| year_of(span.start)..=year_of(span.end))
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
        self.facets.get_or_init(|| match &self.source {
            DocumentSource::Import => Arc::new(Facets::new(&self.log)),
            DocumentSource::Reshaped { prepared } => Arc::clone(prepared.facets()),
            DocumentSource::Prepared { imported } => {
                let attributes = Arc::clone(&imported.facets().attributes);
                Arc::new(Facets::with_attributes(&self.log, attributes))
            }
        })
    }

    /// Returns the attribute values that the filters ask for and that no case has.
    pub(crate) fn unknown_values(&self, filters: &Filters) -> Vec<UnknownName> {
        filter::unknown_values(&self.log, filters)
    }

    /// Switches off the filters that name something which this log lacks, and returns those names.
    pub(crate) fn switch_off_invalid_filters(
        self: &Arc<Self>,
        filters: &mut Filters,
    ) -> Vec<UnknownName> {
        filters.switch_off_invalid(&self.imported().log)
    }

    /// Adapts a view that was made for another reading of the file. Layout options that name
    /// something unknown go back to their defaults, and such filters are switched off.
    pub(crate) fn adapt_view(self: &Arc<Self>, view: &mut ViewRequest) -> Vec<UnknownName> {
        let unknown_names = self.switch_off_invalid_filters(&mut view.filters);
        self.adapt_to_types(view);
        let names_nodes = matches!(view.layout.columns, Some(ColumnSource::Custom(_)))
            || matches!(view.layout.kind, Some(LayoutKind::Timeline(_)));
        let mut steps = Filters(view.filters.setup(SetupKind::Names));
        steps.set_perspective(view.filters.perspective().map(str::to_owned));
        if names_nodes && let Ok(reshaped) = self.reshaped(&steps, &mut Timings::default()) {
            reshaped.reset_invalid_layout(view);
        }
        unknown_names
    }

    fn reset_invalid_layout(&self, view: &mut ViewRequest) {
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
    }

    /// Writes the cases that the filters keep to a file, and returns a warning if there is one.
    pub(crate) fn write_log(
        self: &Arc<Self>,
        path: &Path,
        filters: &Filters,
        job: &Job,
    ) -> Result<Option<String>, ExportError> {
        if self.is_object_centric() {
            return Err(RequestError::NeedsCases("writing a log").into());
        }
        let reshaped = self.reshaped(filters, &mut Timings::default())?;
        export::write_log(path, &reshaped.log, &reshaped.select(filters, job)?)
    }

    /// Returns the samples that a statistical test of this measure needs.
    pub(super) fn profile(&self, selection: &Selection, measure: DifferenceMeasure) -> CaseProfile {
        match measure {
            DifferenceMeasure::Share => CaseProfile::of_shares(&self.log, selection),
            DifferenceMeasure::Duration => CaseProfile::of_durations(&self.log, selection),
        }
    }

    pub(super) fn attribute_profile(&self, cases: &FixedBitSet) -> AttributeProfile {
        AttributeProfile::new(self.prepared_log(), cases)
    }

    /// Counts the selected cases in each bin of the facets' histogram of starts. In an object-centric
    /// log, it counts the events in the histogram of their times.
    pub(super) fn start_counts(&self, selection: &Selection) -> Vec<u64> {
        if let Some(objects) = &self.facets().objects {
            return objects.count_times(&self.log, selection);
        }
        match &self.facets().starts {
            Some(histogram) => histogram.count(self.prepared_log(), selection.cases.ones()),
            None => Vec::new(),
        }
    }

    pub(super) fn select(&self, filters: &Filters, job: &Job) -> Result<Selection, RequestError> {
        let imported = self.imported_document();
        let timings = &mut Timings::default();
        let filters = &imported
            .checks
            .resolve(&imported.log, filters, job, timings)?;
        Ok(match &self.source {
            DocumentSource::Reshaped { prepared } => {
                filter::select_reshaped(&prepared.log, &self.log, filters)?
            }
            DocumentSource::Import | DocumentSource::Prepared { .. } => {
                filter::select(&self.log, filters)?
            }
        })
    }

    /// Tests draw random filters from the log.
    #[cfg(test)]
    pub(crate) fn log(&self) -> &EventLog {
        &self.log
    }
}
