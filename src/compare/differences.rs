//! What differs between two selections of cases, and whether that could be chance.

use crate::graph::EdgeId;
use std::collections::{BTreeMap, BTreeSet};

use super::{Link, significance};
use crate::graph::GraphElement;
use crate::graph::NodeId;
use crate::mining::profile::{Profile, Samples};

/// The chance of even one false finding among all the tests of a comparison.
const SIGNIFICANCE_LEVEL: f64 = 0.05;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum DifferenceMeasure {
    /// The share of cases that have an activity or a path
    #[default]
    Share,
    /// The median, over cases, of how long an activity or a path takes
    Duration,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Difference {
    /// The left one of the two panes.
    pub(crate) pane: usize,
    /// On each side, unless nothing there is linked to it.
    pub(crate) elements: [Option<GraphElement>; 2],
    /// Shares from 0 to 1, or seconds.
    pub(crate) values: [f64; 2],
    /// Corrected for the number of tests. `None` where there was too little to test.
    pub(crate) p_value: Option<f64>,
}

impl Difference {
    /// Right less left.
    pub(crate) fn change(&self) -> f64 {
        self.values[1] - self.values[0]
    }

    /// Durations can differ in their spread alone, which a star beside two equal figures would not convey.
    pub(crate) fn is_significant(&self) -> bool {
        self.change() != 0.0 && self.p_value.is_some_and(|p| p < SIGNIFICANCE_LEVEL)
    }
}

/// Two neighbouring panes of logs.
pub(crate) struct PanePair<'a> {
    pub(crate) pane: usize,
    pub(crate) links: &'a BTreeSet<Link>,
    pub(crate) shown: [&'a Profile; 2],
    /// Like `shown`, but with no case on both sides, as the tests require.
    pub(crate) tested: [&'a Profile; 2],
}

impl PanePair<'_> {
    /// Every activity and path that either side has, beside each that it corresponds to.
    pub(crate) fn correspondences(&self) -> BTreeSet<[Option<GraphElement>; 2]> {
        let mut found = BTreeSet::new();
        for side in 0..2 {
            let mut partners: BTreeMap<NodeId, Vec<NodeId>> = [NodeId::START, NodeId::END]
                .map(|node| (node, vec![node]))
                .into();
            for &(left, right) in self.links {
                partners
                    .entry([left, right][side])
                    .or_default()
                    .push([right, left][side]);
            }
            let of = |node: NodeId| partners.get(&node).into_iter().flatten().copied();
            for &part in self.shown[side].elements.keys() {
                let mut others: Vec<Option<GraphElement>> = match part {
                    GraphElement::Node(node) => of(node)
                        .map(|node| Some(GraphElement::Node(node)))
                        .collect(),
                    GraphElement::Edge(EdgeId { from, to }) => of(from)
                        .flat_map(|from| {
                            of(to).map(move |to| Some(GraphElement::Edge(EdgeId { from, to })))
                        })
                        .collect(),
                };
                // Of several counterparts, those that occur say all there is to say.
                others.sort_by_key(|other| {
                    !other.is_some_and(|other| self.shown[1 - side].elements.contains_key(&other))
                });
                let occurring = others
                    .iter()
                    .flatten()
                    .filter(|other| self.shown[1 - side].elements.contains_key(other))
                    .count();
                others.resize(occurring.max(1), None);
                found.extend(others.into_iter().map(|other| {
                    if side == 0 {
                        [Some(part), other]
                    } else {
                        [other, Some(part)]
                    }
                }));
            }
        }
        found
    }

    fn difference(
        &self,
        parts: [Option<GraphElement>; 2],
        measure: DifferenceMeasure,
    ) -> Option<Difference> {
        let none = Samples::default();
        let [shown, tested] = [self.shown, self.tested].map(|profiles| {
            [0, 1].map(|side| {
                parts[side]
                    .and_then(|part| profiles[side].elements.get(&part))
                    .unwrap_or(&none)
            })
        });
        let (values, p_value) = match measure {
            DifferenceMeasure::Share => {
                let cases = self.tested.map(|profile| profile.cases);
                let p_value = (!cases.contains(&0))
                    .then(|| significance::fisher(tested.map(|samples| samples.cases), cases));
                (
                    [0, 1].map(|side| shown[side].cases as f64 / self.shown[side].cases as f64),
                    p_value,
                )
            }
            // Steps that are instants on both sides have no duration to compare.
            DifferenceMeasure::Duration
                if shown.iter().all(|samples| {
                    samples.seconds.last().is_none_or(|&longest| longest == 0.0)
                }) =>
            {
                return None;
            }
            DifferenceMeasure::Duration => (
                [median(&shown[0].seconds)?, median(&shown[1].seconds)?],
                significance::mann_whitney(&tested[0].seconds, &tested[1].seconds),
            ),
        };
        Some(Difference {
            pane: self.pane,
            elements: parts,
            values,
            p_value,
        })
    }
}

/// The significant ones first, and among those the largest. A side with no case has no shares.
pub(crate) fn differences(pairs: &[PanePair<'_>], measure: DifferenceMeasure) -> Vec<Difference> {
    let filled = pairs
        .iter()
        .filter(|pair| pair.shown.iter().all(|profile| profile.cases > 0));
    let mut all: Vec<Difference> = filled
        .flat_map(|pair| {
            pair.correspondences()
                .into_iter()
                .filter_map(move |parts| pair.difference(parts, measure))
        })
        .collect();
    significance::holm(
        all.iter_mut()
            .filter_map(|difference| difference.p_value.as_mut()),
    );
    all.sort_by(|a, b| {
        b.is_significant()
            .cmp(&a.is_significant())
            .then(b.change().abs().total_cmp(&a.change().abs()))
    });
    all
}

fn median(sorted: &[f64]) -> Option<f64> {
    Some(f64::midpoint(
        *sorted.get(sorted.len() / 2)?,
        sorted[(sorted.len() - 1) / 2],
    ))
}
