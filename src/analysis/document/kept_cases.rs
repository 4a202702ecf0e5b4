//! The cases that some filters keep, and what is counted from them, wherever they are.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;

use super::server::ServerSelection;
use crate::analysis::{Document, RequestError};
use crate::compare::differences::DifferenceMeasure;
use crate::filter::{Filters, Selection};
use crate::graph::{DurationStats, GraphElement, ProcessGraph};
use crate::log::Variant;
use crate::mining::profile::CaseProfile;
use crate::mining::{self, SimplifiedGraph, Sliders};
use crate::support::job::Job;

/// In each method, `hidden` has the activities that the Activities slider hides.
#[derive(Clone, Debug)]
pub(in crate::analysis) enum KeptCases {
    InMemory(Selection),
    OnServer(ServerSelection),
}

impl KeptCases {
    pub(in crate::analysis) fn count(&self) -> u64 {
        match self {
            Self::InMemory(selection) => selection.cases.count_ones(..) as u64,
            Self::OnServer(selection) => selection.count,
        }
    }

    /// Returns the number of cases in the whole log.
    pub(in crate::analysis) fn all_count(&self) -> u64 {
        match self {
            Self::InMemory(selection) => selection.cases.len() as u64,
            Self::OnServer(selection) => selection.log.case_count,
        }
    }

    pub(in crate::analysis) fn dropped(&self) -> &FixedBitSet {
        match self {
            Self::InMemory(selection) => &selection.dropped,
            Self::OnServer(selection) => &selection.dropped,
        }
    }

    /// `feature` names what needs the cases themselves, as in "the replay".
    pub(in crate::analysis) fn in_memory(
        &self,
        feature: &'static str,
    ) -> Result<&Selection, RequestError> {
        match self {
            Self::InMemory(selection) => Ok(selection),
            Self::OnServer(_) => Err(RequestError::needs_local_cases(feature)),
        }
    }

    /// Returns those of these cases that are not among the others, which must be of the same log.
    pub(in crate::analysis) fn without(
        &self,
        others: &Self,
        job: &Job,
    ) -> Result<Self, RequestError> {
        let mut rest = self.clone();
        match (&mut rest, others) {
            (Self::InMemory(own), Self::InMemory(others)) => {
                own.cases.difference_with(&others.cases)
            }
            (Self::OnServer(own), Self::OnServer(others)) => own.exclude(others, job)?,
            _ => {}
        }
        Ok(rest)
    }
}

impl Document {
    pub(in crate::analysis) fn kept_cases(
        &self,
        filters: &Filters,
        job: &Job,
    ) -> Result<KeptCases, RequestError> {
        Ok(match &self.server {
            Some(server) => KeptCases::OnServer(self.select_on(server, filters, job)?),
            None => KeptCases::InMemory(self.select(filters, job)?),
        })
    }

    pub(super) fn simplify(
        &self,
        kept: &KeptCases,
        sliders: Sliders,
        pinned: &FixedBitSet,
        job: &Job,
    ) -> Result<SimplifiedGraph, RequestError> {
        Ok(match kept {
            KeptCases::InMemory(selection) => {
                mining::simplify(&self.log, selection, sliders, pinned)
            }
            KeptCases::OnServer(selection) => selection.simplify(sliders, pinned, job)?,
        })
    }

    pub(super) fn directly_follows(
        &self,
        kept: &KeptCases,
        hidden: &FixedBitSet,
        job: &Job,
    ) -> Result<ProcessGraph, RequestError> {
        Ok(match kept {
            KeptCases::InMemory(selection) => {
                mining::directly_follows(&self.log, &selection.without(hidden))
            }
            KeptCases::OnServer(selection) => selection.counts(hidden, job)?.graph(),
        })
    }

    pub(super) fn duration_stats(
        &self,
        kept: &KeptCases,
        hidden: &FixedBitSet,
        job: &Job,
    ) -> Result<BTreeMap<GraphElement, DurationStats>, RequestError> {
        Ok(match kept {
            KeptCases::InMemory(selection) => {
                mining::durations::duration_stats(&self.log, &selection.without(hidden))
            }
            KeptCases::OnServer(selection) => {
                selection
                    .log
                    .element_durations(&selection.cases, hidden, job)?
            }
        })
    }

    /// The most frequent variant comes first.
    pub(super) fn variants_of(
        &self,
        kept: &KeptCases,
        hidden: &FixedBitSet,
        job: &Job,
    ) -> Result<Vec<Variant>, RequestError> {
        match kept {
            KeptCases::InMemory(selection) => Ok(mining::selected_variants(
                &self.log,
                &selection.without(hidden),
            )),
            KeptCases::OnServer(selection) => {
                let variants = selection.log.all_variants(&selection.cases, hidden, job)?;
                variants.ok_or(RequestError::needs_local_cases(
                    "a tree of so many variants",
                ))
            }
        }
    }

    /// Returns the samples that a statistical test of this measure needs.
    pub(in crate::analysis) fn profile(
        &self,
        kept: &KeptCases,
        measure: DifferenceMeasure,
        job: &Job,
    ) -> Result<CaseProfile, RequestError> {
        Ok(match (kept, measure) {
            (KeptCases::InMemory(selection), DifferenceMeasure::Share) => {
                CaseProfile::of_shares(&self.log, selection)
            }
            (KeptCases::InMemory(selection), DifferenceMeasure::Duration) => {
                CaseProfile::of_durations(&self.log, selection)
            }
            (KeptCases::OnServer(selection), _) => selection.profile(measure, job)?,
        })
    }

    /// Counts the cases in each bin of the facets' histogram of starts. In an object-centric log, it
    /// counts the events in the histogram of their times.
    pub(in crate::analysis) fn start_counts(&self, kept: &KeptCases) -> Vec<u64> {
        let facets = self.facets();
        match (kept, &facets.objects, &facets.starts) {
            (KeptCases::InMemory(selection), Some(objects), _) => {
                objects.count_times(&self.log, selection)
            }
            (_, _, None) => Vec::new(),
            (KeptCases::InMemory(selection), None, Some(histogram)) => {
                histogram.count(self.prepared_log(), selection.cases.ones())
            }
            (KeptCases::OnServer(selection), _, Some(histogram)) => {
                histogram.count_days(&selection.start_days)
            }
        }
    }
}
