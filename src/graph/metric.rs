//! The metrics that the labels, colours and edge widths of a map can show.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{EdgeId, Frequency, GraphElement, IndirectCount};
use crate::support::durations::TimeBasis;
use crate::support::human;

const MICROSECONDS_PER_SECOND: f64 = 1e6;
/// This stands before a figure that is estimated.
pub(crate) const APPROXIMATE_SIGN: &str = "≈ ";

/// A quantity that is measured on each activity and each edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Metric {
    /// The number of occurrences.
    #[default]
    Count,
    /// The number of cases with at least one occurrence.
    Cases,
    /// The share of cases with at least one occurrence.
    Share,
    /// The highest number of occurrences in one case.
    Repeats,
    /// The median duration.
    Median,
    /// The mean duration.
    Mean,
    /// The sum of all durations.
    Total,
    /// The shortest duration.
    Min,
    /// The longest duration.
    Max,
    /// The number of distinct pairs of events. It is below the count only in an object-centric log,
    /// where several objects can go from one event to the next together.
    Events,
}

/// The metrics that one map shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Metrics {
    pub(crate) first: Metric,
    /// The second metric is shown in small type.
    pub(crate) second: Option<Metric>,
}

/// A summary of some durations, in seconds.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct DurationStats {
    pub(crate) mean: f64,
    pub(crate) median: f64,
    pub(crate) min: f64,
    pub(crate) max: f64,
    pub(crate) total: f64,
    /// Only a server estimates a median, and only of very many values.
    #[serde(
        rename = "median_is_approximate",
        skip_serializing_if = "std::ops::Not::not"
    )]
    pub(crate) has_approximate_median: bool,
}

/// The data that is needed, besides a frequency, to compute any metric of a node or an edge.
#[derive(Clone, Debug, Default)]
pub(crate) struct MetricSource {
    /// The number of selected cases, of which shares are taken.
    pub(crate) cases: u64,
    /// The map is empty unless a duration metric is shown.
    pub(crate) durations: BTreeMap<GraphElement, DurationStats>,
    pub(crate) basis: TimeBasis,
    /// Whether the nodes are the values of an attribute, and not activities.
    pub(crate) is_perspective: bool,
    /// Whether repeats are joined, so that the time of a node includes the waits between them.
    pub(crate) has_joined_repeats: bool,
    /// Whether any activity takes time. If none does, only the edges are labelled with durations.
    pub(crate) has_activity_durations: bool,
    /// An edge that is not listed is direct every time.
    pub(crate) indirect: BTreeMap<EdgeId, IndirectCount>,
    /// An element that is not listed has as many distinct events as its count.
    pub(crate) event_pairs: BTreeMap<GraphElement, u64>,
}

/// The values that get the darkest node and the darkest edge.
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
    /// These are the metrics of a log of cases, in which `Events` would only repeat `Count`.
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

    /// The paths of an object-centric log have one more metric.
    pub(crate) const ALL_OF_OBJECTS: [Self; 10] = [
        Self::Count,
        Self::Cases,
        Self::Events,
        Self::Share,
        Self::Repeats,
        Self::Median,
        Self::Mean,
        Self::Total,
        Self::Min,
        Self::Max,
    ];

    /// Returns the name on the paths of an object-centric log.
    pub(crate) fn name_for_objects(self) -> &'static str {
        match self {
            Self::Cases => "Objects",
            Self::Share => "Share of objects",
            _ => self.name_on_path(),
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Count => "Frequency",
            Self::Events => "Events",
            Self::Cases => "Cases",
            Self::Share => "Share of cases",
            Self::Repeats => "Max. repetitions",
            Self::Median => "Median duration",
            Self::Mean => "Mean duration",
            Self::Total => "Total duration",
            Self::Min => "Shortest duration",
            Self::Max => "Longest duration",
        }
    }

    pub(crate) fn name_on(self, element: GraphElement) -> &'static str {
        if element.is_edge() {
            self.name_on_path()
        } else {
            self.name()
        }
    }

    /// On a path, a duration is the wait from the end of one activity to the start of the next.
    pub(crate) fn name_on_path(self) -> &'static str {
        match self {
            Self::Median => "Median waiting time",
            Self::Mean => "Mean waiting time",
            Self::Total => "Total waiting time",
            Self::Min => "Shortest waiting time",
            Self::Max => "Longest waiting time",
            Self::Count | Self::Cases | Self::Events | Self::Share | Self::Repeats => self.name(),
        }
    }

    /// Says whether the metric tells how common something is. Only then does it set the widths of
    /// edges, or else a handful of slow cases would look like the main flow.
    pub(crate) fn is_frequency(self) -> bool {
        matches!(self, Self::Count | Self::Cases | Self::Events | Self::Share)
    }

    pub(crate) fn is_duration(self) -> bool {
        !self.is_frequency() && self != Self::Repeats
    }

    pub(crate) fn format_value(self, value: f64, basis: TimeBasis) -> String {
        match self {
            Self::Share => human::percent(value),
            Self::Repeats => format!("{value}×"),
            _ if self.is_duration() => basis.format(value),
            _ => human::number(value as u64),
        }
    }
}

impl Metrics {
    pub(crate) fn includes(self, metric: Metric) -> bool {
        self.first == metric || self.second == Some(metric)
    }

    pub(crate) fn needs_durations(self) -> bool {
        self.first.is_duration() || self.second.is_some_and(Metric::is_duration)
    }
}

impl MetricSource {
    /// Returns a share as 0 to 1, and a duration in seconds. The duration of an element that has no
    /// times is `None`.
    pub(crate) fn value(
        &self,
        metric: Metric,
        element: GraphElement,
        frequency: Frequency,
    ) -> Option<f64> {
        let durations = || self.durations.get(&element);
        Some(match metric {
            Metric::Count => frequency.count as f64,
            Metric::Cases => frequency.cases as f64,
            Metric::Events => *self.event_pairs.get(&element).unwrap_or(&frequency.count) as f64,
            Metric::Share => frequency.cases as f64 / self.cases.max(1) as f64,
            Metric::Repeats => f64::from(frequency.max_repeats),
            Metric::Median => durations()?.median,
            Metric::Mean => durations()?.mean,
            Metric::Total => durations()?.total,
            Metric::Min => durations()?.min,
            Metric::Max => durations()?.max,
        })
    }
}

/// What the statistics of at least one duration are made from, in microseconds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DurationSummary {
    pub(crate) count: u64,
    pub(crate) sum: i128,
    pub(crate) min: i64,
    pub(crate) max: i64,
    /// The two values whose mean is the median. Of an odd number, they are the same one.
    pub(crate) middle: [i64; 2],
}

impl DurationStats {
    /// Returns `None` if there are no durations. Finding the median reorders the slice.
    pub(crate) fn from_microseconds(durations: &mut [i64]) -> Option<Self> {
        Some(Self::from_summary(DurationSummary {
            count: durations.len() as u64,
            sum: durations.iter().copied().map(i128::from).sum(),
            min: *durations.iter().min()?,
            max: *durations.iter().max()?,
            middle: middle_values(durations)?,
        }))
    }

    pub(crate) fn from_summary(summary: DurationSummary) -> Self {
        let total = summary.sum as f64 / MICROSECONDS_PER_SECOND;
        let [lower, upper] = summary.middle;
        Self {
            mean: total / summary.count as f64,
            median: (lower as f64 + upper as f64) / 2.0 / MICROSECONDS_PER_SECOND,
            min: summary.min as f64 / MICROSECONDS_PER_SECOND,
            max: summary.max as f64 / MICROSECONDS_PER_SECOND,
            total,
            has_approximate_median: false,
        }
    }

    pub(crate) fn format_median(&self, basis: TimeBasis) -> String {
        mark_if_approximate(basis.format(self.median), self.has_approximate_median)
    }
}

/// Puts a sign before a figure that a server has estimated.
pub(crate) fn mark_if_approximate(text: String, is_approximate: bool) -> String {
    if is_approximate {
        format!("{APPROXIMATE_SIGN}{text}")
    } else {
        text
    }
}

/// Returns the two values whose mean is the median, in linear time. `values` must not be empty.
fn middle_values(values: &mut [i64]) -> Option<[i64; 2]> {
    let count = values.len();
    let (below, &mut upper, _) = values.select_nth_unstable(count / 2);
    let lower = if count.is_multiple_of(2) {
        *below.iter().max()?
    } else {
        upper
    };
    Some([lower, upper])
}
