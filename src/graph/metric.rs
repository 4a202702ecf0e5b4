//! What the figures, colours and widths of a map stand for.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Frequency, GraphElement};
use crate::support::human;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Metric {
    /// How often it occurs
    #[default]
    Count,
    /// The number of cases that have it
    Cases,
    /// The share of cases that have it
    Share,
    /// The most times that one case has it
    Repeats,
    /// The median duration
    Median,
    /// The mean duration
    Mean,
    /// All durations together
    Total,
    /// The shortest duration
    Min,
    /// The longest duration
    Max,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Metrics {
    pub(crate) first: Metric,
    /// In small type.
    pub(crate) second: Option<Metric>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct DurationStats {
    pub(crate) mean: f64,
    pub(crate) median: f64,
    pub(crate) min: f64,
    pub(crate) max: f64,
    pub(crate) total: f64,
}

/// What it takes, besides a frequency, to give any metric of a node or an edge.
#[derive(Clone, Debug, Default)]
pub(crate) struct MetricSource {
    pub(crate) cases: u64,
    /// Empty unless a time is asked for.
    pub(crate) durations: BTreeMap<GraphElement, DurationStats>,
}

/// The values that get the darkest node and the thickest edge.
///
/// Workspaces hold it as the list `[node, edge]`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "[f64; 2]", into = "[f64; 2]")]
pub(crate) struct ScaleMax {
    pub(crate) node: f64,
    pub(crate) edge: f64,
}

impl ScaleMax {
    /// Raises the maximum for this kind of element to `value`, if that is higher.
    pub(crate) fn include(&mut self, element: GraphElement, value: f64) {
        match element {
            GraphElement::Node(_) => self.node = self.node.max(value),
            GraphElement::Edge(_) => self.edge = self.edge.max(value),
        }
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self {
            node: self.node.max(other.node),
            edge: self.edge.max(other.edge),
        }
    }
}

impl From<[f64; 2]> for ScaleMax {
    fn from([node, edge]: [f64; 2]) -> Self {
        Self { node, edge }
    }
}

impl From<ScaleMax> for [f64; 2] {
    fn from(max: ScaleMax) -> Self {
        [max.node, max.edge]
    }
}

impl Metric {
    pub(crate) const ALL: [Self; 9] = [
        Self::Count,
        Self::Cases,
        Self::Share,
        Self::Repeats,
        Self::Median,
        Self::Mean,
        Self::Total,
        Self::Min,
        Self::Max,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Count => "Frequency",
            Self::Cases => "Cases",
            Self::Share => "Share of cases",
            Self::Repeats => "Most repeats",
            Self::Median => "Median duration",
            Self::Mean => "Mean duration",
            Self::Total => "Total duration",
            Self::Min => "Shortest duration",
            Self::Max => "Longest duration",
        }
    }

    pub(crate) fn is_duration(self) -> bool {
        !matches!(
            self,
            Self::Count | Self::Cases | Self::Share | Self::Repeats
        )
    }

    pub(crate) fn format_value(self, value: f64) -> String {
        match self {
            Self::Share => human::percent(value),
            Self::Repeats => format!("{value}×"),
            _ if self.is_duration() => human::duration(value),
            _ => human::number(value as u64),
        }
    }
}

impl Metrics {
    pub(crate) fn needs_durations(self) -> bool {
        self.first.is_duration() || self.second.is_some_and(Metric::is_duration)
    }
}

impl MetricSource {
    /// A share is from 0 to 1, and a time in seconds. `None` for the time of what has none.
    pub(crate) fn value(
        &self,
        metric: Metric,
        part: GraphElement,
        frequency: Frequency,
    ) -> Option<f64> {
        let seconds = || self.durations.get(&part);
        Some(match metric {
            Metric::Count => frequency.count as f64,
            Metric::Cases => frequency.cases as f64,
            Metric::Share => frequency.cases as f64 / self.cases.max(1) as f64,
            Metric::Repeats => f64::from(frequency.max_repeats),
            Metric::Median => seconds()?.median,
            Metric::Mean => seconds()?.mean,
            Metric::Total => seconds()?.total,
            Metric::Min => seconds()?.min,
            Metric::Max => seconds()?.max,
        })
    }
}

impl DurationStats {
    /// It reorders them.
    pub(crate) fn from_microseconds(microseconds: &mut [i64]) -> Option<Self> {
        let (count, min, max) = (
            microseconds.len(),
            *microseconds.iter().min()?,
            *microseconds.iter().max()?,
        );
        let total = microseconds
            .iter()
            .map(|&wait| i128::from(wait))
            .sum::<i128>() as f64
            / 1e6;
        let (below, &mut upper, _) = microseconds.select_nth_unstable(count / 2);
        let lower = if count % 2 == 0 {
            *below.iter().max()?
        } else {
            upper
        };
        let median = (lower as f64 + upper as f64) / 2e6;
        Some(Self {
            mean: total / count as f64,
            median,
            min: min as f64 / 1e6,
            max: max as f64 / 1e6,
            total,
        })
    }
}
