//! Answers the requests for a log that stays on a server.
//!
//! Its document has the log's outline, and a global layout from the most frequent variants. All that
//! needs the cases is a query.

mod answers;
mod bringing;
mod selection;
pub(crate) mod stats;
#[cfg(test)]
mod tests;

use std::ops::Deref;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use fixedbitset::FixedBitSet;

pub(in crate::analysis) use self::selection::ServerSelection;
use super::deriving::DocumentSource;
use super::details::CaseAttribute;
use super::nodes::{NodeSet, NodeSource};
use crate::analysis::{Document, RequestError};
use crate::filter::{self, Filter, FilterStage, Filters, UnknownName};
use crate::formats::ImportedLog;
use crate::log::{ActivityId, EventLog, StringPool, Variant};
use crate::mining::facets::{AttributeFacet, CountedFacets, Facets};
use crate::mining::histogram::{Histogram, HistogramUnit};
use crate::mining::starts::StartHistogram;
use crate::scene::text::TextMeasurer;
use crate::server::{MAX_LISTED_VARIANTS, OpenedServerLog, ServerError, ServerLog};
use crate::support::human::counted;
use crate::support::job::Job;
use crate::support::timings::Timings;

#[derive(Debug)]
pub(in crate::analysis) struct ServerSource {
    log: ServerLog,
    /// Requests know a case by an index. Here that is its code among the ids that pages have listed.
    listed_case_ids: Mutex<StringPool>,
}

impl Deref for ServerSource {
    type Target = ServerLog;

    fn deref(&self) -> &ServerLog {
        &self.log
    }
}

impl ServerSource {
    pub(super) fn index_of_case(&self, id: &str) -> usize {
        self.case_ids().intern(id) as usize
    }

    pub(super) fn id_of_case(&self, index: usize) -> String {
        let ids = self.case_ids();
        let id = (index < ids.len()).then(|| ids.get(index as u32));
        id.unwrap_or_default().to_owned()
    }

    fn case_ids(&self) -> MutexGuard<'_, StringPool> {
        self.listed_case_ids
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }

    /// Returns the keys of the attributes that events have of their own, apart from the nodes' names.
    pub(super) fn event_keys(
        &self,
        perspective: Option<&str>,
        job: &Job,
    ) -> Result<Vec<String>, ServerError> {
        let names_nodes = |key: &str| match perspective {
            Some(own_key) => key == own_key,
            None => self.outline.roles().activity == [key],
        };
        let mut attributes = self.attribute_values(job)?;
        attributes.retain(|own| own.is_of_events && !names_nodes(&own.key));
        Ok(attributes.into_iter().map(|own| own.key).collect())
    }

    pub(super) fn case_attributes(
        &self,
        case: usize,
        job: &Job,
    ) -> Result<Vec<CaseAttribute>, ServerError> {
        let mut attributes = self.attribute_values(job)?;
        attributes.retain(|own| !own.is_of_events && own.key != self.outline.roles().case);
        let keys = Vec::from_iter(attributes.into_iter().map(|own| own.key));
        let events = self
            .case(&self.id_of_case(case), &Filters::default(), &keys, job)?
            .events;
        let values = events
            .into_iter()
            .next()
            .map_or_else(Vec::new, |first| first.values);
        let attributes = keys.into_iter().zip(values);
        Ok(attributes
            .filter_map(|(key, value)| Some(CaseAttribute { key, value: value? }))
            .collect())
    }

    /// `outline` has the names of the nodes that the `steps` give.
    fn node_set(
        &self,
        source: NodeSource,
        outline: &EventLog,
        steps: &Filters,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<NodeSet, ServerError> {
        let mut variants = timings.measure("global_ranking", || {
            self.representative_variants(steps, job)
        })?;
        let mut is_ranked = FixedBitSet::with_capacity(outline.activities().len());
        is_ranked.extend(
            variants
                .iter()
                .flat_map(|variant| &variant.activities)
                .map(|activity| activity.index()),
        );
        // An activity that is too rare for the sample needs a place too.
        variants.extend(is_ranked.zeroes().map(|activity| Variant {
            activities: vec![ActivityId(activity as u32)],
            cases: 1,
        }));
        let sample = outline.outline_with(outline.activities().to_vec(), variants);
        let event_count = self
            .counts_with_nothing_hidden(&Filters::default(), job)?
            .event_count();
        Ok(NodeSet::of_variants(
            source,
            &sample,
            event_count,
            &mut TextMeasurer::new(),
            timings,
        ))
    }

    /// Gives the outline the variants that the filter controls list.
    fn with_listed_variants(
        &self,
        outline: &EventLog,
        nodes: &NodeSet,
        steps: &Filters,
        job: &Job,
    ) -> Result<EventLog, ServerError> {
        let sampled = &nodes.variants[..nodes.variants.len().min(MAX_LISTED_VARIANTS)];
        // Only the cases that are alone in their variant are sampled in no order.
        let has_top_variants =
            sampled.len() == MAX_LISTED_VARIANTS && sampled.iter().all(|variant| variant.cases > 1);
        let listed = if has_top_variants {
            sampled.to_vec()
        } else {
            self.listed_variants(steps, job)?
        };
        Ok(outline.outline_with(outline.activities().to_vec(), listed))
    }
}

impl Document {
    pub(crate) fn of_server(
        OpenedServerLog { log, mut report }: OpenedServerLog,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<Self, ServerError> {
        let server = ServerSource {
            log,
            listed_case_ids: Mutex::default(),
        };
        let no_steps = Filters::default();
        let nodes = server.node_set(
            NodeSource::IMPORTED,
            &server.outline,
            &no_steps,
            job,
            timings,
        )?;
        let log = server.with_listed_variants(&server.outline, &nodes, &no_steps, job)?;
        let tied_cases = server
            .counts_with_nothing_hidden(&no_steps, job)?
            .cases_with_ties;
        if tied_cases > 0 {
            report.warn_in_general(format!(
                "ordered events at the same time by their activity in {}; a tie-breaker (--tie-break) gives their true order",
                counted(tied_cases, "case")
            ));
        }
        Ok(Self {
            server: Some(Arc::new(server)),
            ..Self::with_nodes(ImportedLog { log, report }, nodes, &mut TextMeasurer::new())
        })
    }

    pub(crate) fn is_on_server(&self) -> bool {
        self.server.is_some()
    }

    /// `feature` names what needs the cases themselves, as in "the dotted chart".
    pub(in crate::analysis) fn require_local_cases(
        &self,
        feature: &'static str,
    ) -> Result<(), RequestError> {
        if self.is_on_server() {
            return Err(RequestError::needs_local_cases(feature));
        }
        Ok(())
    }

    /// The facets of a log on a server can fail, and so must be counted before they are asked for.
    /// Those of the documents that derive from this one then follow.
    pub(in crate::analysis) fn count_server_facets(&self, job: &Job) -> Result<(), ServerError> {
        let Some(server) = &self.server else {
            return Ok(());
        };
        let mut attributes = server.attribute_values(job)?;
        attributes.sort_unstable_by(|a, b| a.key.cmp(&b.key));
        let attributes = attributes
            .into_iter()
            .map(|listed| AttributeFacet::of_listed(listed, self.log.roles()));
        self.set_facets(server, attributes.collect(), &Filters::default(), job)
    }

    fn set_facets(
        &self,
        server: &ServerSource,
        attributes: Arc<[AttributeFacet]>,
        steps: &Filters,
        job: &Job,
    ) -> Result<(), ServerError> {
        let counts = server.counts_with_nothing_hidden(steps, job)?;
        let clock = self.log.clock();
        let facets = CountedFacets {
            case_count: server.case_count,
            graph: counts.graph(),
            attributes,
            starts: StartHistogram::of_days(&counts.start_days, &clock.zone),
            durations: Histogram::of_counts(
                HistogramUnit::Seconds(clock.basis()),
                counts.case_durations,
            ),
            event_counts: Histogram::of_counts(HistogramUnit::Count, counts.event_counts),
            has_activity_durations: counts.has_activity_durations,
            share_in_working_time: self.share_in_working_time(),
        };
        self.facets
            .get_or_init(|| Arc::new(Facets::of_counts(&self.log, facets)));
        Ok(())
    }

    /// Returns the document with the names and the clock that the `steps` set.
    pub(super) fn prepared_on(
        self: &Arc<Self>,
        server: &ServerSource,
        steps: &Filters,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<Self, RequestError> {
        let outline = filter::prepare(&server.outline, steps)?;
        let new_names = steps.new_names();
        let mut renaming = steps.clone();
        renaming.retain(|step| matches!(step, Filter::Rename { .. }));
        let nodes = if new_names.is_empty() {
            Arc::clone(&self.nodes)
        } else {
            let build = |source| Ok(server.node_set(source, &outline, &renaming, job, timings)?);
            self.node_sets
                .get_or_build(NodeSource::Activities { new_names }, build)?
        };
        let log = server.with_listed_variants(&outline, &nodes, &renaming, job)?;
        let source = DocumentSource::Prepared {
            imported: Arc::clone(self),
        };
        let prepared = Self::from_parts(log, source, Arc::clone(&self.report), nodes);
        let share = server.share_in_working_time(steps, job)?;
        prepared.share_in_working_time.get_or_init(|| share);
        if let Some(facets) = self.facets.get() {
            prepared.set_facets(server, Arc::clone(&facets.attributes), steps, job)?;
        }
        Ok(prepared)
    }

    /// Returns the document with the nodes that the `steps` give.
    pub(super) fn reshaped_on(
        self: &Arc<Self>,
        server: &ServerSource,
        steps: &Filters,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<Self, RequestError> {
        let mut log = EventLog::clone(&self.log);
        let mut nodes = Arc::clone(&self.nodes);
        if let Some(key) = steps.perspective() {
            let key = key.to_owned();
            let names = server.perspective_names(&key, job)?;
            log = log.outline_with(names, Vec::new());
            let perspective = Filters(vec![Filter::Perspective { key: key.clone() }]);
            let build = |source| Ok(server.node_set(source, &log, &perspective, job, timings)?);
            nodes = self
                .imported()
                .node_sets
                .get_or_build(NodeSource::Values { key }, build)?;
        }
        let source = DocumentSource::Reshaped {
            prepared: Arc::clone(self),
        };
        Ok(Self::from_parts(
            log,
            source,
            Arc::clone(&self.report),
            nodes,
        ))
    }
}

/// An outline has no values, so the filters on a map of values can't be checked, and stay as they are.
pub(super) fn switch_off_invalid(filters: &mut Filters, outline: &EventLog) -> Vec<UnknownName> {
    let mut checked = filters.clone();
    checked.retain(|filter| !names_values(filter));
    let unknown_names = checked.switch_off_invalid(outline);
    let places = filters.iter_mut().filter(|filter| !names_values(filter));
    for (place, filter) in places.zip(checked.0) {
        *place = filter;
    }
    unknown_names
}

fn names_values(filter: &Filter) -> bool {
    match filter {
        Filter::AfterReshaping { steps, filter } => {
            steps
                .iter()
                .any(|step| matches!(step, Filter::Perspective { .. }))
                || names_values(filter)
        }
        Filter::NotAll { filters } => filters.iter().any(names_values),
        _ => false,
    }
}

/// Returns the filters that see all cases as these filters see theirs.
fn without_conditions(filters: &Filters) -> Filters {
    let mut steps = filters.of_stage(FilterStage::Preparation);
    steps.append(&mut filters.reshaping_steps());
    steps
}
