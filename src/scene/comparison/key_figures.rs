//! The figures that sum up one side of a comparison.

use serde::Serialize;

use crate::graph::mark_if_approximate;
use crate::support::durations::TimeBasis;
use crate::support::human::{number, share};

/// The figures are of the filtered cases, without the dropped activities.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct KeyFigures {
    pub(crate) cases: u64,
    pub(crate) variants: u64,
    /// A log without times has no median.
    pub(crate) median_seconds: Option<f64>,
    #[serde(
        rename = "median_is_approximate",
        skip_serializing_if = "std::ops::Not::not"
    )]
    pub(crate) has_approximate_median: bool,
    #[serde(skip)]
    pub(crate) basis: TimeBasis,
    /// This many cases have some activity more than once.
    pub(crate) rework_cases: u64,
    /// That a role or a resource occurs again in a case is no rework, and is not called so.
    #[serde(skip)]
    pub(crate) is_perspective: bool,
}

pub(crate) struct NamedFigure {
    pub(crate) name: &'static str,
    pub(crate) meaning: &'static str,
    pub(crate) value: String,
}

impl KeyFigures {
    pub(crate) fn named(self) -> [NamedFigure; 4] {
        let figure = |name, meaning, value| NamedFigure {
            name,
            meaning,
            value,
        };
        let median = self.median_seconds.map_or("–".to_owned(), |seconds| {
            mark_if_approximate(self.basis.format(seconds), self.has_approximate_median)
        });
        let rework = match self.cases {
            0 => "–".to_owned(),
            cases => share(self.rework_cases, cases),
        };
        [
            figure(
                "Cases",
                "The cases that the filters keep",
                number(self.cases),
            ),
            figure(
                "Variants",
                "Their distinct sequences of activities",
                number(self.variants),
            ),
            figure(
                "Median case duration",
                "From a case's first event to its last",
                median,
            ),
            if self.is_perspective {
                figure(
                    "Repeat a node",
                    "The share of cases that have a node more than once",
                    rework,
                )
            } else {
                figure(
                    "Rework",
                    "The share of cases that have an activity more than once",
                    rework,
                )
            },
        ]
    }

    /// Returns the figures for a heading, which names the cases already.
    pub(super) fn sentence(self) -> String {
        let [_cases, others @ ..] = self.named();
        let parts = others.map(|figure| format!("{}: {}", figure.name, figure.value));
        parts.join(" · ")
    }
}
