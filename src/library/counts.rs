//! The public form of the figures of a view.

use crate::mining::LogStats;

/// The figures of the cases that a [`View`](super::View) keeps, as `plumbline stats` gives them.
///
/// In each list the most frequent entry comes first.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Counts {
    /// The number of cases.
    pub cases: u64,
    /// The number of events. A start and its complete are one event.
    pub events: u64,
    /// The number of different sequences of activities.
    pub variants: u64,
    /// Every activity that these cases have.
    pub activities: Vec<ActivityCount>,
    /// Every pair of activities that directly follow each other.
    pub paths: Vec<PathCount>,
}

/// How often an activity occurs.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ActivityCount {
    /// The activity's name.
    pub name: String,
    /// The number of its events.
    pub count: u64,
    /// The number of cases that have it.
    pub cases: u64,
}

/// How often one activity directly follows another.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PathCount {
    /// The earlier activity, or `None` for the start of a case.
    pub from: Option<String>,
    /// The later activity, or `None` for the end of a case.
    pub to: Option<String>,
    /// The number of times that the path is taken.
    pub count: u64,
    /// The number of cases that take it.
    pub cases: u64,
    /// The median waiting time, if there are times. It is working time if the filters say so.
    pub median_seconds: Option<f64>,
}

impl Counts {
    pub(super) fn new(stats: LogStats<'_>) -> Self {
        let activities = stats.activities.iter().map(|activity| ActivityCount {
            name: activity.name.to_owned(),
            count: activity.count,
            cases: activity.cases,
        });
        let paths = stats.edges.iter().map(|edge| PathCount {
            from: edge.from.map(str::to_owned),
            to: edge.to.map(str::to_owned),
            count: edge.count,
            cases: edge.cases,
            median_seconds: edge.seconds.map(|seconds| seconds.median),
        });
        Self {
            cases: stats.cases,
            events: stats.events,
            variants: stats.variants.len() as u64,
            activities: activities.collect(),
            paths: paths.collect(),
        }
    }
}
