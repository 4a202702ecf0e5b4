//! How some durations are spread, and what comes before and after an activity or a path.

use std::collections::BTreeMap;

use super::histogram::{Histogram, HistogramUnit};
use super::path_of;
use crate::graph::{DurationStats, GraphElement, NodeId};
use crate::log::{Variant, to_seconds};
use crate::support::durations::TimeBasis;

#[derive(Debug, Default)]
pub(crate) struct DurationDistribution {
    pub(crate) count: u64,
    pub(crate) stats: Option<DurationStats>,
    pub(crate) histogram: Option<Histogram>,
}

/// The nodes that come directly before and after an element, by how often they do.
#[derive(Debug, Default)]
pub(crate) struct NeighbourCounts {
    pub(crate) before: BTreeMap<NodeId, u64>,
    pub(crate) after: BTreeMap<NodeId, u64>,
}

impl DurationDistribution {
    pub(crate) fn of(mut microseconds: Vec<i64>, basis: TimeBasis) -> Self {
        let seconds = microseconds.iter().copied().map(to_seconds).collect();
        Self {
            count: microseconds.len() as u64,
            stats: DurationStats::from_microseconds(&mut microseconds),
            histogram: Histogram::new(HistogramUnit::Seconds(basis), seconds),
        }
    }
}

impl NeighbourCounts {
    pub(crate) fn of(variants: &[Variant], element: GraphElement) -> Self {
        let wanted: Vec<NodeId> = element.nodes().collect();
        let mut counts = Self::default();
        for variant in variants {
            let path: Vec<NodeId> = path_of(&variant.activities).collect();
            for start in (0..path.len()).filter(|&start| path[start..].starts_with(&wanted)) {
                if let Some(&node) = path[..start].last() {
                    *counts.before.entry(node).or_default() += variant.cases;
                }
                if let Some(&node) = path.get(start + wanted.len()) {
                    *counts.after.entry(node).or_default() += variant.cases;
                }
            }
        }
        counts
    }
}
