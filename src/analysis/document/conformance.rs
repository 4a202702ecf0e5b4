//! How the filtered cases follow the model: in all, by deviation, on the model and on the map.

use std::cmp::Reverse;
use std::sync::Arc;

use super::map::UnplacedView;
use super::tables::{FilteredCases, RowTrace, TraceOwner};
use crate::analysis::reference::ModelCheck;
use crate::analysis::{Document, LogRequest, RequestError};
use crate::conformance::{
    ConformanceTotals, Deviation, DeviationKind, LogCheck, MoveKind, StepDeviations, VariantCases,
};
use crate::filter::Filters;
use crate::graph::NodeId;
use crate::log::to_seconds;
use crate::scene::{DeviationMark, Scene, SceneKind};
use crate::support::durations::TimeBasis;
use crate::support::human::number;
use crate::support::job::Job;
use crate::support::timings::Timings;

/// An error calls the feature this when it needs the cases of a log on a server.
pub(super) const CHECKING: &str = "a check against a model";

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ConformanceRequest {
    pub(crate) filters: Filters,
}

#[derive(Debug)]
pub(crate) struct ConformanceReport {
    pub(crate) check: Arc<ModelCheck>,
    /// The filters that the figures are of.
    pub(crate) filters: Filters,
    pub(crate) all_cases: u64,
    pub(crate) totals: ConformanceTotals,
    pub(crate) variants: Vec<VariantCases>,
    /// The deviation with the most cases comes first.
    pub(crate) deviations: Vec<DeviationFigures>,
    pub(crate) basis: TimeBasis,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct DeviationFigures {
    pub(crate) deviation: Deviation,
    pub(crate) cases: u64,
    /// The median duration of these cases in seconds, if any has times.
    pub(crate) median: Option<f64>,
    /// This is the median of the filtered cases without this deviation.
    pub(crate) median_of_others: Option<f64>,
}

/// Asks for the report together with the model's picture.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CheckedModelRequest {
    pub(crate) filters: Filters,
}

#[derive(Debug)]
pub(crate) struct CheckedModel {
    pub(crate) report: ConformanceReport,
    pub(crate) scene: Arc<Scene>,
}

impl LogRequest for ConformanceRequest {
    type Response = ConformanceReport;

    fn answer(&self, document: &Arc<Document>, job: &Job) -> Result<Self::Response, RequestError> {
        let timings = &mut Timings::default();
        let check = document.check(&self.filters, job, timings)?;
        let document = document.reshaped(&self.filters, job, timings)?;
        let filtered = document.filtered_cases(&self.filters, job)?;
        let variants = check.log.selected_variants(&filtered.selection.cases);
        Ok(ConformanceReport {
            filters: self.filters.clone(),
            all_cases: filtered.selection.cases.len() as u64,
            totals: check.log.totals(&variants),
            deviations: deviation_figures(&check.log, &filtered),
            basis: document.time_display().basis,
            variants,
            check,
        })
    }
}

impl LogRequest for CheckedModelRequest {
    type Response = CheckedModel;

    fn answer(&self, document: &Arc<Document>, job: &Job) -> Result<CheckedModel, RequestError> {
        let filters = self.filters.clone();
        let report = ConformanceRequest { filters }.answer(document, job)?;
        let check = &report.check;
        let step_deviations = check.log.step_deviations(&report.variants).into_iter();
        let marks = step_deviations.map(|(step, own)| (NodeId::of_activity(step), mark_of(own)));
        let scene = check
            .model
            .scene(job, &mut Timings::default())?
            .with_figures(
                &check.log.model_frequencies(&report.variants),
                marks.collect(),
            );
        Ok(CheckedModel {
            scene: Arc::new(scene),
            report,
        })
    }
}

fn mark_of(deviations: StepDeviations) -> DeviationMark {
    let skipped = if deviations.has_alternatives {
        "skipped this choice"
    } else {
        "skipped"
    };
    let mut texts = Vec::new();
    for (cases, words) in [
        (deviations.skipped, skipped),
        (deviations.out_of_order, "out of order"),
        (deviations.extra, "extra"),
    ] {
        if cases > 0 {
            texts.push(format!("{} {words}", number(cases)));
        }
    }
    DeviationMark {
        cases: deviations.cases,
        note: None,
        badges: texts,
    }
}

impl DeviationFigures {
    /// Returns how many seconds longer the median of these cases is than that of the others.
    fn extra_seconds(&self) -> Option<f64> {
        Some(self.median? - self.median_of_others?)
    }

    /// Returns words such as "3 d longer", or none if one of the two groups has no times.
    pub(crate) fn describe_extra_time(&self, basis: TimeBasis) -> Option<String> {
        Some(match self.extra_seconds()? {
            0.0 => "as long as the others".to_owned(),
            seconds if seconds > 0.0 => format!("{} longer", basis.format(seconds)),
            seconds => format!("{} shorter", basis.format(-seconds)),
        })
    }
}

/// The durations are sorted once. Each deviation then only needs the ranks of its own cases.
pub(super) fn deviation_figures(
    check: &LogCheck,
    filtered: &FilteredCases,
) -> Vec<DeviationFigures> {
    struct TimedCase {
        microseconds: i64,
        variant: usize,
    }
    let mut case_counts = vec![0; check.deviations().len()];
    let mut timed = Vec::new();
    for case in &filtered.cases {
        let variant = check.variant_of(case.index());
        for deviation in check.deviations_of(variant) {
            case_counts[deviation] += 1;
        }
        let duration = filtered.duration_of(case);
        timed.extend(duration.map(|microseconds| TimedCase {
            microseconds,
            variant,
        }));
    }
    timed.sort_unstable_by_key(|case| case.microseconds);
    let mut ranks: Vec<Vec<usize>> = vec![Vec::new(); case_counts.len()];
    for (rank, case) in timed.iter().enumerate() {
        for deviation in check.deviations_of(case.variant) {
            ranks[deviation].push(rank);
        }
    }
    let seconds_at = |rank: usize| to_seconds(timed[rank].microseconds);
    let mut figures = Vec::new();
    for ((deviation, cases), ranks) in check.deviations().iter().zip(case_counts).zip(ranks) {
        let other_at = |position: usize| seconds_at(nth_rank_outside(&ranks, position));
        figures.push(DeviationFigures {
            deviation: deviation.clone(),
            cases,
            median: median(ranks.len(), |position| seconds_at(ranks[position])),
            median_of_others: median(timed.len() - ranks.len(), other_at),
        });
    }
    figures.retain(|own| own.cases > 0);
    figures.sort_by_cached_key(|own| (Reverse(own.cases), own.deviation.sentence()));
    figures
}

/// `value_at` returns the values in ascending order.
fn median(count: usize, value_at: impl Fn(usize) -> f64) -> Option<f64> {
    let lower = count.checked_sub(1)? / 2;
    Some(f64::midpoint(value_at(lower), value_at(count / 2)))
}

/// Returns the rank at this position among those that the sorted `ranks` lack.
fn nth_rank_outside(ranks: &[usize], position: usize) -> usize {
    let mut rank = position;
    for &taken in ranks {
        if taken > rank {
            break;
        }
        rank += 1;
    }
    rank
}

impl Document {
    /// Checks the whole log against the filters' model, unless that has been done.
    pub(crate) fn check(
        &self,
        filters: &Filters,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<Arc<ModelCheck>, RequestError> {
        if self.is_on_server() && filters.model().is_some() {
            return Err(RequestError::needs_local_cases(CHECKING));
        }
        let imported = self.imported_document();
        imported.checks.check(&imported.log, filters, job, timings)
    }

    /// Returns `None` if the filters have no model, or one that can't be checked.
    pub(super) fn optional_check(
        &self,
        filters: &Filters,
        job: &Job,
    ) -> Result<Option<Arc<ModelCheck>>, RequestError> {
        match self.check(filters, job, &mut Timings::default()) {
            Err(RequestError::NoModel | RequestError::Check { .. }) => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// Marks where the cases of a map leave the model, if there is one. A map stays useful without
    /// its marks, so it only says so if the model can't be checked.
    pub(in crate::analysis) fn mark_deviations(
        &self,
        view: &mut UnplacedView,
        filters: &Filters,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<(), RequestError> {
        let UnplacedView { scene, summary } = view;
        let check = match self.check(filters, job, timings) {
            Ok(check) => check,
            Err(RequestError::NoModel) => return Ok(()),
            Err(error @ RequestError::Check { .. }) => {
                scene.scene.omissions.push(format!("No marks: {error}"));
                return Ok(());
            }
            Err(error) => return Err(error),
        };
        let variants = check
            .log
            .selected_variants(&summary.kept.in_memory(CHECKING)?.cases);
        summary.conformance = Some(check.log.totals(&variants));
        if scene.scene.kind == SceneKind::Map && self.perspective().is_none() {
            let cases = check.log.deviating_cases_on_map(&variants, &summary.hidden);
            scene.mark_deviations(&cases, &check.log.skipping_cases_on_map(&variants));
        }
        Ok(())
    }
}

/// Asks for the alignment of one row of the cases or the variants table.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct AlignmentRequest {
    pub(crate) filters: Filters,
    pub(crate) trace: RowTrace,
}

#[derive(Debug)]
pub(crate) struct NamedAlignment {
    pub(crate) owner: TraceOwner,
    pub(crate) deviations: u64,
    pub(crate) moves: Vec<NamedMove>,
}

/// One move of an alignment, with its names.
#[derive(Debug)]
pub(crate) struct NamedMove {
    pub(crate) kind: MoveKind,
    pub(crate) name: String,
    pub(crate) deviation: Option<DeviationKind>,
}

impl LogRequest for AlignmentRequest {
    /// A variant of a perspective stands for several of activities, and has no alignment.
    type Response = Option<NamedAlignment>;

    fn answer(&self, document: &Arc<Document>, job: &Job) -> Result<Self::Response, RequestError> {
        let Some(check) = document.optional_check(&self.filters, job)? else {
            return Ok(None);
        };
        let check = &check.log;
        let variant = match self.trace.owner {
            TraceOwner::Case { index, .. } => Some(check.variant_of(index)),
            TraceOwner::Variant { .. } if document.perspective().is_some() => None,
            TraceOwner::Variant { .. } => {
                let mut variants = check.variants().iter();
                variants.position(|variant| variant.activities == self.trace.activities)
            }
        };
        let Some(variant) = variant else {
            return Ok(None);
        };
        let named = check.moves(variant).into_iter().map(|explained| NamedMove {
            kind: explained.kind(),
            name: check.deviation_of(explained).map_or_else(
                || check.name_of(explained).to_owned(),
                |deviation| deviation.subject(),
            ),
            deviation: explained.deviation,
        });
        Ok(Some(NamedAlignment {
            owner: self.trace.owner.clone(),
            deviations: check.deviation_count(variant),
            moves: named.collect(),
        }))
    }
}
