//! What each pane's cases contain, in the form that the search for differences needs.

use std::collections::{BTreeMap, BTreeSet};

use super::elements::ElementFigures;
use crate::analysis::document::KeptCases;
use crate::analysis::{Document, RequestError, Subject, ViewSummary};
use crate::compare::differences::{DifferenceMeasure, PanePair};
use crate::compare::{BySide, Link, Side};
use crate::graph::GraphElement;
use crate::mining::profile::{CaseProfile, ElementSamples};
use crate::scene::UnplacedScene;
use crate::support::job::Job;

pub(super) struct PaneProfiles {
    shown: Vec<CaseProfile>,
    /// For each pair and side, this replaces the shown profile in the tests, if cases are shared.
    independent: Vec<BySide<Option<CaseProfile>>>,
}

/// The selected cases of one pane that shows a log.
#[derive(Clone, Copy)]
pub(super) struct SelectedCases<'a> {
    pub(super) document: &'a Document,
    pub(super) kept: &'a KeptCases,
}

impl<'a> SelectedCases<'a> {
    /// Returns `None` for a model.
    pub(super) fn new(subject: &'a Subject, summary: Option<&'a ViewSummary>) -> Option<Self> {
        Some(Self {
            document: subject.document()?,
            kept: &summary?.kept,
        })
    }

    /// Equal case ids in two logs are different cases.
    pub(super) fn shared_with(self, other: Self, job: &Job) -> Result<u64, RequestError> {
        if !self.document.has_same_cases(other.document) {
            return Ok(0);
        }
        let rest = self.kept.without(other.kept, job)?;
        Ok(self.kept.count().saturating_sub(rest.count()))
    }
}

/// Cases that two views of one log share count only for the smaller view, so that the tested groups
/// are independent. Of two equal views, the left one keeps them.
///
/// Returns the remaining cases of the side that gives some up.
pub(super) fn without_shared_cases(
    cases: BySide<SelectedCases<'_>>,
    job: &Job,
) -> Result<BySide<Option<KeptCases>>, RequestError> {
    let mut remaining = BySide::new(None, None);
    if cases.left.shared_with(cases.right, job)? == 0 {
        return Ok(remaining);
    }
    let counts = cases.map(|own| own.kept.count());
    let larger = if counts.left > counts.right {
        Side::Left
    } else {
        Side::Right
    };
    remaining[larger] = Some(
        cases[larger]
            .kept
            .without(cases[larger.opposite()].kept, job)?,
    );
    Ok(remaining)
}

impl PaneProfiles {
    pub(super) fn new(
        cases: &[Option<SelectedCases<'_>>],
        scenes: &[UnplacedScene],
        measure: DifferenceMeasure,
        job: &Job,
    ) -> Result<Self, RequestError> {
        let profile = |pane: usize| match cases[pane] {
            Some(own) => own.document.profile(own.kept, measure, job),
            None => Ok(model_profile(&scenes[pane])),
        };
        let shown = (0..cases.len()).map(profile).collect::<Result<_, _>>()?;
        let mut independent = Vec::new();
        for &[left, right] in cases.array_windows() {
            let mut profiles = BySide::new(None, None);
            if let Some(logs) = BySide::new(left, right).transpose() {
                let remaining = without_shared_cases(logs, job)?;
                for side in Side::BOTH {
                    if let Some(rest) = &remaining[side] {
                        profiles[side] = Some(logs[side].document.profile(rest, measure, job)?);
                    }
                }
            }
            independent.push(profiles);
        }
        Ok(Self { shown, independent })
    }

    pub(super) fn figures(&self) -> Vec<BTreeMap<GraphElement, ElementFigures>> {
        let figures_of = |(&element, samples): (&GraphElement, &ElementSamples)| {
            let figures = ElementFigures {
                cases: samples.cases,
                count: samples.count,
                median_seconds: samples
                    .median_seconds()
                    .filter(|_| !samples.takes_no_time()),
            };
            (element, figures)
        };
        let profiles = self.shown.iter();
        profiles
            .map(|profile| profile.elements.iter().map(figures_of).collect())
            .collect()
    }

    pub(super) fn pair<'a>(&'a self, index: usize, links: &'a BTreeSet<Link>) -> PanePair<'a> {
        let shown = BySide::from_fn(|side| &self.shown[side.pane_of(index)]);
        let tested = BySide::from_fn(|side| {
            self.independent[index][side]
                .as_ref()
                .unwrap_or(shown[side])
        });
        PanePair {
            index,
            links,
            shown,
            tested,
        }
    }
}

/// A model counts as one case that has every node.
fn model_profile(unplaced: &UnplacedScene) -> CaseProfile {
    let nodes = unplaced
        .scene
        .nodes
        .iter()
        .map(|node| GraphElement::Node(node.id));
    CaseProfile {
        cases: 1,
        elements: nodes
            .map(|node| (node, ElementSamples::default()))
            .collect(),
    }
}
