//! What differs between two selections of cases, and whether that could be chance.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::{BySide, Link, Side, significance};
use crate::graph::{EdgeId, GraphElement, NodeId};
use crate::mining::profile::{CaseProfile, ElementSamples};

/// The accepted chance of even one false finding among all the tests of a comparison.
pub(super) const SIGNIFICANCE_LEVEL: f64 = 0.05;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum DifferenceMeasure {
    /// The share of cases that have an activity or a path.
    #[default]
    Share,
    /// The median, over cases, of how long an activity or a path takes.
    Duration,
}

/// An activity or a path beside its counterpart. A side is `None` if nothing there is linked to it.
pub(crate) type Correspondence = BySide<Option<GraphElement>>;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Difference {
    pub(crate) pair: usize,
    pub(crate) elements: Correspondence,
    /// The values are shares from 0 to 1, or seconds.
    pub(crate) values: BySide<f64>,
    /// The p-value is corrected for the number of tests. It is `None` if there were too few cases.
    pub(crate) p_value: Option<f64>,
}

impl Difference {
    /// Returns right minus left.
    pub(crate) fn change(&self) -> f64 {
        self.values.right - self.values.left
    }

    /// Equal values are never significant. Durations can differ in their spread alone, which a star
    /// beside two equal numbers would not convey.
    pub(crate) fn is_significant(&self) -> bool {
        self.change() != 0.0 && self.p_value.is_some_and(|p| p < SIGNIFICANCE_LEVEL)
    }
}

/// The time of an activity or a path that the other side never has. It is no difference that could
/// be tested, and yet often the reason why one side takes longer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct OneSidedDuration {
    pub(crate) pair: usize,
    pub(crate) side: Side,
    pub(crate) element: GraphElement,
    pub(crate) median_seconds: f64,
    /// This share of the side's cases has the element.
    pub(crate) share: f64,
}

impl OneSidedDuration {
    /// Returns right minus left, where the side without the element spends no time on it.
    pub(crate) fn change(self) -> f64 {
        let seconds = BySide::seen_from(self.side, self.median_seconds, 0.0);
        seconds.right - seconds.left
    }
}

/// What differs about each node and edge of one drawn map.
pub(crate) struct ElementDifferences<'a> {
    pub(crate) two_sided: BTreeMap<GraphElement, &'a Difference>,
    pub(crate) one_sided: BTreeMap<GraphElement, OneSidedDuration>,
}

impl ElementDifferences<'_> {
    /// Returns right minus left, or 0 for an element that has no figures to compare.
    pub(crate) fn change_of(&self, element: GraphElement) -> f64 {
        match self.two_sided.get(&element) {
            Some(difference) => difference.change(),
            None => self.one_sided.get(&element).map_or(0.0, |own| own.change()),
        }
    }
}

/// Two neighbouring panes, with what it takes to compare them.
pub(crate) struct PanePair<'a> {
    pub(crate) index: usize,
    pub(crate) links: &'a BTreeSet<Link>,
    pub(crate) shown: BySide<&'a CaseProfile>,
    /// These profiles have no case on both sides, as the statistical tests require.
    pub(crate) tested: BySide<&'a CaseProfile>,
}

impl PanePair<'_> {
    pub(crate) fn occurs(&self, side: Side, element: GraphElement) -> bool {
        self.shown[side].elements.contains_key(&element)
    }

    /// Returns every activity and path that either side has, beside each of its counterparts.
    pub(crate) fn correspondences(&self) -> BTreeSet<Correspondence> {
        let mut found = BTreeSet::new();
        for side in Side::BOTH {
            let partners = partners(self.links, side);
            for &element in self.shown[side].elements.keys() {
                let linked = counterparts(element, &partners);
                // Counterparts that never occur add nothing, unless none occurs.
                let occurring = linked
                    .iter()
                    .copied()
                    .filter(|&other| self.occurs(side.opposite(), other));
                let mut others: Vec<Option<GraphElement>> = occurring.map(Some).collect();
                if others.is_empty() {
                    others.push(linked.first().copied());
                }
                found.extend(
                    others
                        .into_iter()
                        .map(|other| BySide::seen_from(side, Some(element), other)),
                );
            }
        }
        found
    }

    fn difference(
        &self,
        elements: Correspondence,
        measure: DifferenceMeasure,
    ) -> Option<Difference> {
        let no_samples = ElementSamples::default();
        let [shown, tested] = [self.shown, self.tested].map(|profiles| {
            BySide::from_fn(|side| {
                let samples =
                    elements[side].and_then(|element| profiles[side].elements.get(&element));
                samples.unwrap_or(&no_samples)
            })
        });
        let values;
        let p_value;
        match measure {
            DifferenceMeasure::Share => {
                values = BySide::from_fn(|side| {
                    shown[side].cases as f64 / self.shown[side].cases as f64
                });
                let hits = tested.map(|samples| samples.cases);
                let cases = self.tested.map(|profile| profile.cases);
                let can_test = cases.left > 0 && cases.right > 0;
                p_value = can_test.then(|| significance::fisher(hits, cases));
            }
            DifferenceMeasure::Duration => {
                if shown.left.takes_no_time() && shown.right.takes_no_time() {
                    return None;
                }
                values = shown.map(ElementSamples::median_seconds).transpose()?;
                p_value = significance::mann_whitney(&tested.left.seconds, &tested.right.seconds);
            }
        }
        Some(Difference {
            pair: self.index,
            elements,
            values,
            p_value,
        })
    }
}

/// Returns the differences, the significant ones first and among those the largest.
///
/// A pair with an empty side is left out, because no cases give no shares.
pub(crate) fn differences(pairs: &[PanePair<'_>], measure: DifferenceMeasure) -> Vec<Difference> {
    let mut all = Vec::new();
    for pair in pairs {
        if pair.shown.left.cases > 0 && pair.shown.right.cases > 0 {
            let correspondences = pair.correspondences().into_iter();
            all.extend(correspondences.filter_map(|elements| pair.difference(elements, measure)));
        }
    }
    significance::holm(
        all.iter_mut()
            .filter_map(|difference| difference.p_value.as_mut()),
    );
    all.sort_by(|a, b| {
        let by_significance = b.is_significant().cmp(&a.is_significant());
        by_significance.then(b.change().abs().total_cmp(&a.change().abs()))
    });
    all
}

/// Returns the durations that only one side has, first those that add the most time to the average
/// case. Profiles of shares have no times, and so give none.
pub(crate) fn one_sided_durations(pairs: &[PanePair<'_>]) -> Vec<OneSidedDuration> {
    let mut all = Vec::new();
    for pair in pairs {
        for side in Side::BOTH {
            let profile = pair.shown[side];
            let partners = partners(pair.links, side);
            for (&element, samples) in &profile.elements {
                let occurs = |other: GraphElement| pair.occurs(side.opposite(), other);
                if let Some(median_seconds) = samples.median_seconds()
                    && !samples.takes_no_time()
                    && !counterparts(element, &partners).into_iter().any(occurs)
                {
                    all.push(OneSidedDuration {
                        pair: pair.index,
                        side,
                        element,
                        median_seconds,
                        share: samples.cases as f64 / profile.cases as f64,
                    });
                }
            }
        }
    }
    let added_seconds = |own: &OneSidedDuration| own.share * own.median_seconds;
    all.sort_by(|a, b| added_seconds(b).total_cmp(&added_seconds(a)));
    all
}

/// Maps each node of `side` to the nodes that it is linked to. Starts and ends always match.
pub(crate) fn partners(links: &BTreeSet<Link>, side: Side) -> BTreeMap<NodeId, Vec<NodeId>> {
    let mut partners = BTreeMap::from([NodeId::START, NodeId::END].map(|node| (node, vec![node])));
    for link in links {
        partners
            .entry(link[side])
            .or_default()
            .push(link[side.opposite()]);
    }
    partners
}

/// An edge corresponds to every edge between the partners of its ends.
pub(crate) fn counterparts(
    element: GraphElement,
    partners: &BTreeMap<NodeId, Vec<NodeId>>,
) -> Vec<GraphElement> {
    let partners_of = |node: NodeId| partners.get(&node).into_iter().flatten().copied();
    match element {
        GraphElement::Node(node) => partners_of(node).map(GraphElement::Node).collect(),
        GraphElement::Edge(edge) => partners_of(edge.from)
            .flat_map(|from| partners_of(edge.to).map(move |to| EdgeId::new(from, to)))
            .map(GraphElement::Edge)
            .collect(),
    }
}
