//! What each pane's cases contain, in the form that the search for differences needs.

use std::collections::{BTreeMap, BTreeSet};

use super::elements::ElementFigures;
use crate::analysis::{Document, Subject, ViewSummary};
use crate::compare::differences::{DifferenceMeasure, PanePair};
use crate::compare::{BySide, Link};
use crate::filter::Selection;
use crate::graph::GraphElement;
use crate::mining::profile::{CaseProfile, ElementSamples};
use crate::scene::UnplacedScene;

pub(super) struct PaneProfiles {
    shown: Vec<CaseProfile>,
    /// For each pair and side, this replaces the shown profile in the tests, if cases are shared.
    independent: Vec<BySide<Option<CaseProfile>>>,
}

/// The selected cases of one pane that shows a log.
#[derive(Clone, Copy)]
pub(super) struct SelectedCases<'a> {
    document: &'a Document,
    selection: &'a Selection,
}

impl<'a> SelectedCases<'a> {
    /// Returns `None` for a model.
    pub(super) fn new(subject: &'a Subject, summary: Option<&'a ViewSummary>) -> Option<Self> {
        Some(Self {
            document: subject.document()?,
            selection: &summary?.selection,
        })
    }

    /// Equal case ids in two logs are different cases.
    pub(super) fn shared_with(self, other: Self) -> u64 {
        if !std::ptr::eq(self.document, other.document) {
            return 0;
        }
        self.selection
            .cases
            .intersection_count(&other.selection.cases) as u64
    }

    /// Returns `None` if the two share no case.
    fn without(self, other: Self) -> Option<Selection> {
        if self.shared_with(other) == 0 {
            return None;
        }
        let mut rest = self.selection.clone();
        rest.cases.difference_with(&other.selection.cases);
        Some(rest)
    }
}

impl PaneProfiles {
    pub(super) fn new(
        cases: &[Option<SelectedCases<'_>>],
        scenes: &[UnplacedScene],
        measure: DifferenceMeasure,
    ) -> Self {
        let profile = |pane: usize| match cases[pane] {
            Some(own) => own.document.profile(own.selection, measure),
            None => model_profile(&scenes[pane]),
        };
        let shown: Vec<CaseProfile> = (0..cases.len()).map(profile).collect();
        // Cases that two views of one log share count only for the smaller view, so that the
        // tested groups are independent. Of two equal views, the left one keeps them.
        let independent_profile = |pane: usize, other: usize| {
            let own = cases[pane]?;
            let is_larger = (shown[pane].cases, pane) > (shown[other].cases, other);
            let rest = own.without(cases[other].filter(|_| is_larger)?)?;
            Some(own.document.profile(&rest, measure))
        };
        let independent = (1..cases.len())
            .map(|right| {
                BySide::new(
                    independent_profile(right - 1, right),
                    independent_profile(right, right - 1),
                )
            })
            .collect();
        Self { shown, independent }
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
