//! The cases on a server that some filters keep, and their map.

use std::collections::BTreeMap;
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::ServerSource;
use crate::analysis::{Document, RequestError, ViewRequest};
use crate::compare::differences::DifferenceMeasure;
use crate::filter::{Filter, Filters};
use crate::graph::NodeId;
use crate::log::Time;
use crate::mining::profile::CaseProfile;
use crate::mining::{self, ActivitySliderResult, CasesByActivity, SimplifiedGraph, Sliders};
use crate::server::queries::counts::ServerCounts;
use crate::server::queries::durations::MAX_COMPARED_CASES;
use crate::server::queries::parts::MapPart;
use crate::server::{ServerCases, ServerError};
use crate::support::human::number;
use crate::support::job::Job;

#[derive(Clone, Debug)]
pub(in crate::analysis) struct ServerSelection {
    pub(in crate::analysis::document) log: Arc<ServerSource>,
    pub(in crate::analysis::document) cases: ServerCases,
    pub(in crate::analysis::document) count: u64,
    /// This has a bit for each node of the document.
    pub(in crate::analysis::document) dropped: FixedBitSet,
    /// The cases by the day on which they start, before any reshaping.
    pub(in crate::analysis::document) start_days: BTreeMap<Time, u64>,
}

impl Document {
    /// Returns `None` if the log is in memory.
    pub(in crate::analysis::document) fn server_selection(
        &self,
        filters: &Filters,
        job: &Job,
    ) -> Result<Option<ServerSelection>, RequestError> {
        let server = self.server.as_ref();
        server
            .map(|server| self.select_on(server, filters, job))
            .transpose()
    }

    pub(in crate::analysis::document) fn select_on(
        &self,
        server: &Arc<ServerSource>,
        filters: &Filters,
        job: &Job,
    ) -> Result<ServerSelection, RequestError> {
        let mut dropped = FixedBitSet::with_capacity(self.activity_names().len());
        if !self.is_reshaped() {
            for filter in filters.iter() {
                if let Filter::Drop { activity } = filter {
                    dropped.insert(self.find_activity(activity)?.index());
                }
            }
        }
        let cases = ServerCases::kept_by(filters);
        let counts = server.counts(&cases, &FixedBitSet::new(), job)?;
        Ok(ServerSelection {
            log: Arc::clone(server),
            cases,
            count: counts.case_count(),
            dropped,
            start_days: counts.whole_start_days,
        })
    }
}

impl ServerSelection {
    pub(in crate::analysis::document) fn counts(
        &self,
        hidden: &FixedBitSet,
        job: &Job,
    ) -> Result<ServerCounts, ServerError> {
        self.log.counts(&self.cases, hidden, job)
    }

    pub(in crate::analysis::document) fn unhidden_counts(
        &self,
        job: &Job,
    ) -> Result<ServerCounts, ServerError> {
        self.counts(&FixedBitSet::new(), job)
    }

    pub(in crate::analysis::document) fn exclude(
        &mut self,
        others: &Self,
        job: &Job,
    ) -> Result<(), ServerError> {
        self.cases.excluded = Some(others.cases.filters.clone());
        let counts = self.unhidden_counts(job)?;
        self.count = counts.case_count();
        self.start_days = counts.whole_start_days;
        Ok(())
    }

    pub(in crate::analysis::document) fn simplify(
        &self,
        sliders: Sliders,
        pinned: &FixedBitSet,
        job: &Job,
    ) -> Result<SimplifiedGraph, ServerError> {
        let activities = self.hide_activities(&self.unhidden_counts(job)?, sliders, pinned);
        let shown = self.counts(&activities.hidden, job)?;
        Ok(activities.with_paths(&shown.graph(), shown.indirect, sliders.paths))
    }

    fn hide_activities(
        &self,
        counts: &ServerCounts,
        sliders: Sliders,
        pinned: &FixedBitSet,
    ) -> ActivitySliderResult {
        let frequencies = || {
            (0..self.dropped.len()).map(|activity| counts.of_node(NodeId::of_activity(activity)))
        };
        let events = Vec::from_iter(frequencies().map(|frequency| frequency.count));
        let count_cases = || CasesByActivity {
            cases: frequencies().map(|frequency| frequency.cases).collect(),
            all_cases: counts.case_count(),
        };
        mining::hide_activities(&events, count_cases, sliders.activities, pinned)
    }

    /// Asks for the maps of all frames of a sweep in a few queries, and leaves them in the cache.
    pub(in crate::analysis::document) fn fetch_frames(
        &self,
        view: &ViewRequest,
        pinned: &FixedBitSet,
        frames: &[Filter],
        job: &Job,
    ) -> Result<(), ServerError> {
        let base = &self.cases.filters;
        let mut parts = Vec::from_iter(frames.iter().map(|filter| MapPart {
            filter: filter.clone(),
            hidden: FixedBitSet::new(),
        }));
        self.log.fetch_counts(base, &parts, job)?;
        for filter in frames {
            let counts = self
                .log
                .counts_with_nothing_hidden(&base.and(filter.clone()), job)?;
            let hidden = self.hide_activities(&counts, view.sliders, pinned).hidden;
            if !hidden.is_clear() {
                parts.push(MapPart {
                    filter: filter.clone(),
                    hidden,
                });
            }
        }
        self.log.fetch_counts(base, &parts, job)?;
        if view.metrics.needs_durations() {
            self.log.fetch_durations(base, &parts, job)?;
        }
        Ok(())
    }

    pub(in crate::analysis::document) fn profile(
        &self,
        measure: DifferenceMeasure,
        job: &Job,
    ) -> Result<CaseProfile, ServerError> {
        let mut profile = CaseProfile::of_graph(self.count, &self.unhidden_counts(job)?.graph());
        if measure == DifferenceMeasure::Duration {
            let mut seconds = self.log.duration_samples(&self.cases, job)?.seconds;
            for (element, samples) in &mut profile.elements {
                samples.seconds = seconds.remove(element).unwrap_or_default();
            }
        }
        Ok(profile)
    }

    /// Says so if a comparison of durations rests on only some of the cases.
    pub(in crate::analysis) fn sample_note(
        &self,
        job: &Job,
    ) -> Result<Option<String>, ServerError> {
        let is_partial = self.log.duration_samples(&self.cases, job)?.is_partial;
        let size = number(MAX_COMPARED_CASES as u64);
        Ok(is_partial.then(|| {
            format!("Durations are estimated from {size} cases of each activity and path")
        }))
    }
}
