//! One open log, and the requests that it answers.
//!
//! The log is private to this folder. Each file beside this one defines a request and its response.
//! A response is plain data that holds no reference to the log, and so can as well come from a
//! [`server`].

pub(crate) mod chart;
pub(crate) mod conformance;
mod deriving;
pub(crate) mod details;
pub(crate) mod dotted_chart;
mod kept_cases;
pub(crate) mod map;
mod nodes;
pub(crate) mod objects;
pub(crate) mod over_time;
pub(crate) mod paging;
mod reference_models;
pub(crate) mod replay;
pub(crate) mod server;
pub(crate) mod shares;
pub(crate) mod split;
pub(crate) mod statistics;
pub(crate) mod sweep;
pub(crate) mod tables;
pub(crate) mod time_between;
mod timeline;
pub(crate) mod variants;

use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use fixedbitset::FixedBitSet;

use self::deriving::{DerivedDocuments, DocumentSource};
pub(super) use self::kept_cases::KeptCases;
use self::nodes::{NodeSet, NodeSource, RecentNodeSets};
use self::server::ServerSource;
use self::tables::TableCache;
use super::export::{self, ExportError};
use super::reference::CheckCache;
use super::{ColumnSource, LayoutKind, RequestError, ViewRequest, placement};
use crate::filter::{self, Filters, Selection, SetupKind, TimeDisplay, UnknownName};
use crate::formats::ImportedLog;
use crate::log::{ActivityId, EventLog, ImportReport, MIN_USUAL_SHARE_IN_WORKING_TIME, Time};
use crate::mining::attribute_profile::AttributeProfile;
use crate::mining::facets::Facets;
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
    /// A log on a server has only its outline here.
    log: Arc<EventLog>,
    server: Option<Arc<ServerSource>>,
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
    pub(crate) fn new(import: ImportedLog, timings: &mut Timings) -> Self {
        let mut measurer = TextMeasurer::new();
        let nodes = NodeSet::new(NodeSource::IMPORTED, &import.log, &mut measurer, timings);
        Self::with_nodes(import, nodes, &mut measurer)
    }

    fn with_nodes(
        ImportedLog { log, mut report }: ImportedLog,
        nodes: NodeSet,
        measurer: &mut TextMeasurer,
    ) -> Self {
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
            server: match &source {
                DocumentSource::Import => None,
                DocumentSource::Prepared { imported: parent }
                | DocumentSource::Reshaped { prepared: parent } => parent.server.clone(),
            },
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

    pub(crate) fn resource_key(&self) -> Option<&str> {
        self.log.roles().resource.as_deref()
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

    /// Returns how many variants the filter controls list.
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
        if self.is_on_server() {
            return Vec::new();
        }
        filter::unknown_values(&self.log, filters)
    }

    /// Switches off the filters that name something which this log lacks, and returns those names.
    pub(crate) fn switch_off_invalid_filters(
        self: &Arc<Self>,
        filters: &mut Filters,
    ) -> Vec<UnknownName> {
        if self.is_on_server() {
            return server::switch_off_invalid(filters, &self.imported().log);
        }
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
        if names_nodes
            && let Ok(reshaped) = self.reshaped(&steps, &Job::default(), &mut Timings::default())
        {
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
        if let Some(server) = &self.server {
            return server.write_log(path, filters, job);
        }
        let reshaped = self.reshaped(filters, job, &mut Timings::default())?;
        export::write_log(path, &reshaped.log, &reshaped.select(filters, job)?)
    }

    pub(super) fn attribute_profile(&self, cases: &FixedBitSet) -> AttributeProfile {
        AttributeProfile::new(self.prepared_log(), cases)
    }

    pub(super) fn select(&self, filters: &Filters, job: &Job) -> Result<Selection, RequestError> {
        self.require_local_cases("this")?;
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
