//! Writes the result of a check in the JSON format `plumbline-conformance/1`.

use std::cmp::Reverse;

use serde::Serialize;

use super::document::conformance::{ConformanceReport, DeviationFigures};
use crate::conformance::{Deviation, DeviationKind, LogCheck, MoveKind, VariantCases};

#[derive(Serialize)]
pub(crate) struct ConformanceJson<'a> {
    format: &'static str,
    cases: u64,
    fitting_cases: u64,
    events: u64,
    total_cost: u64,
    shortest_model_run: u32,
    fitness: Option<f64>,
    /// Whether the durations are working time.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    working_time: bool,
    warnings: &'a [String],
    notes: &'a [String],
    deviations: Vec<DeviationJson<'a>>,
    variants: Vec<AlignedVariantJson<'a>>,
}

#[derive(Serialize)]
struct DeviationJson<'a> {
    #[serde(flatten)]
    deviation: &'a Deviation,
    text: String,
    cases: u64,
    median_seconds: Option<f64>,
    others_median_seconds: Option<f64>,
}

#[derive(Serialize)]
struct AlignedVariantJson<'a> {
    activities: Vec<&'a str>,
    cases: u64,
    cost: u32,
    /// The case follows the model until it stops, although its cheapest moves say otherwise.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    stops_early: bool,
    moves: Vec<MoveJson<'a>>,
}

#[derive(Serialize)]
struct MoveJson<'a> {
    kind: MoveKind,
    /// A move in the model only has the name of its step here.
    activity: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    deviation: Option<DeviationKind>,
}

impl<'a> ConformanceJson<'a> {
    pub(crate) fn new(report: &'a ConformanceReport) -> Self {
        let ConformanceReport { check, totals, .. } = report;
        let mut variants = report.variants.clone();
        variants.sort_by_key(|variant| Reverse(variant.cases));
        let aligned = |variant| AlignedVariantJson::new(&check.log, variant);
        Self {
            format: "plumbline-conformance/1",
            cases: totals.cases,
            fitting_cases: totals.fitting_cases,
            events: totals.events,
            total_cost: totals.total_cost,
            shortest_model_run: totals.shortest_run,
            fitness: totals.fitness(),
            working_time: report.basis.is_working(),
            warnings: &check.warnings,
            notes: &check.notes,
            deviations: report.deviations.iter().map(DeviationJson::new).collect(),
            variants: variants.into_iter().map(aligned).collect(),
        }
    }
}

impl<'a> DeviationJson<'a> {
    fn new(figures: &'a DeviationFigures) -> Self {
        Self {
            deviation: &figures.deviation,
            text: figures.deviation.sentence(),
            cases: figures.cases,
            median_seconds: figures.median,
            others_median_seconds: figures.median_of_others,
        }
    }
}

impl<'a> AlignedVariantJson<'a> {
    fn new(check: &'a LogCheck, variant: VariantCases) -> Self {
        let activities = check.variants()[variant.index].activities.iter();
        let names = activities.map(|activity| check.activity_names()[activity.index()].as_str());
        let cheaper_moves = check.cheaper_moves(variant.index);
        let stops_early = cheaper_moves.is_some();
        let moves = cheaper_moves.unwrap_or_else(|| check.moves(variant.index));
        let moves = moves.into_iter().map(|explained| MoveJson {
            kind: explained.kind(),
            activity: check.name_of(explained),
            deviation: explained.deviation.filter(|_| !stops_early),
        });
        Self {
            activities: names.collect(),
            cases: variant.cases,
            cost: check.cost(variant.index),
            stops_early,
            moves: moves.collect(),
        }
    }
}
