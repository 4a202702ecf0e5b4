//! One log, and what all its views share.

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use serde::{Deserialize, Serialize};

use super::layout_options::own_paths;
use super::{ColumnSource, LayoutKind, LayoutOptions, TimelineSource, timeline};
use crate::compare::differences::DifferenceMeasure;
use crate::filter::{self, Filters, Selection, UnknownName};
use crate::formats::Import;
use crate::graph::{MetricSource, Metrics, NodeId, NodeKind, ProcessGraph, Tree};
use crate::layout::stable::GlobalLayout;
use crate::log::{Log, Report};
use crate::mining::profile::Profile;
use crate::mining::{self, Coverage, Sliders};
use crate::scene::text::TextMeasurer;
use crate::scene::{NodeAppearances, Scene, UnplacedScene};
use crate::support::job::{Cancelled, Job};
use crate::support::timings::Timings;

/// Immutable, so that workers and the window can share it.
#[derive(Debug)]
pub(crate) struct Document {
    pub(crate) log: Log,
    pub(crate) report: Report,
    pub(crate) appearances: NodeAppearances,
    pub(super) global: GlobalLayout,
}

/// All that a picture depends on, besides the log.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct ViewRequest {
    pub(crate) filters: Filters,
    pub(crate) sliders: Sliders,
    pub(crate) metrics: Metrics,
    #[serde(rename = "arrangement")]
    pub(crate) layout: LayoutOptions,
    /// Holds the scale fixed, so that several views can be compared by their colours.
    #[serde(rename = "ceiling")]
    pub(crate) fixed_scale: Option<crate::graph::ScaleMax>,
}

impl ViewRequest {
    /// What names something that this log lacks. Returns what that is.
    pub(crate) fn switch_off_invalid(&mut self, document: &Document) -> Vec<UnknownName> {
        let (log, arrangement) = (&document.log, &mut self.layout);
        arrangement
            .columns
            .take_if(|columns| matches!(columns, ColumnSource::Own(paths) if own_paths(&document.appearances, paths).is_err()));
        arrangement.kind.take_if(|layout| match layout {
            LayoutKind::Timeline(TimelineSource::Case(id)) => timeline::find_case(log, id).is_err(),
            LayoutKind::Timeline(TimelineSource::Variant(names)) => {
                names.iter().any(|name| log.activity_named(name).is_none())
            }
            _ => false,
        });
        self.filters.switch_off_invalid(log)
    }
}

#[derive(Debug)]
pub(crate) struct MapView {
    pub(crate) scene: Arc<Scene>,
    pub(crate) summary: ViewSummary,
}

/// How much of the log a view shows.
#[derive(Debug)]
pub(crate) struct ViewSummary {
    pub(crate) selection: Selection,
    /// By the Activities slider.
    pub(crate) hidden: FixedBitSet,
    pub(crate) activities: Coverage,
    pub(crate) paths: Coverage,
}

impl ViewSummary {
    /// What the map is counted from: the selection, without the hidden activities either.
    pub(crate) fn shown(&self) -> Selection {
        Selection {
            cases: self.selection.cases.clone(),
            dropped: &self.selection.dropped | &self.hidden,
        }
    }

    /// For the scene of a mined tree, a sentence on the activities that its noise has taken out.
    pub(crate) fn noise_note(&self, tree: &Scene) -> Option<String> {
        let drawn = tree
            .nodes
            .iter()
            .filter(|node| node.appearance.kind == NodeKind::Activity)
            .count();
        let lost = self
            .activities
            .shown
            .checked_sub(drawn)
            .filter(|&lost| lost > 0)?;
        Some(format!(
            "{lost} of {} activities {} left out as noise",
            self.activities.shown,
            if lost == 1 { "is" } else { "are" }
        ))
    }

    pub(crate) fn all_cases(&self) -> u64 {
        self.selection.cases.len() as u64
    }

    pub(crate) fn cases(&self) -> u64 {
        self.selection.cases.count_ones(..) as u64
    }
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum ViewError {
    #[error(transparent)]
    Filter(#[from] UnknownName),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

impl Document {
    pub(crate) fn new(Import { log, mut report }: Import, timings: &mut Timings) -> Self {
        let steps = log
            .variants()
            .iter()
            .map(|variant| variant.cases * variant.activities.len() as u64)
            .sum();
        let mut measurer = TextMeasurer::new();
        let appearances = timings.measure("measure", || {
            NodeAppearances::of_activities(log.activities(), steps, &mut measurer)
        });
        report
            .warnings
            .extend(measurer.missing_font_warning(log.activities().iter().map(String::as_str)));
        let global = GlobalLayout::new(paths_of(&log), &appearances.sizes(), timings);
        Self {
            log,
            report,
            appearances,
            global,
        }
    }

    pub(crate) fn view(
        self: &Arc<Self>,
        request: &ViewRequest,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<MapView, ViewError> {
        let (unplaced, summary) = self.unplaced_scene(request, job, timings)?;
        Ok(MapView {
            scene: Arc::new(request.layout.place(
                &super::Subject::Log(Arc::clone(self)),
                unplaced,
                job,
                timings,
            )?),
            summary,
        })
    }

    /// The stable drawing of any graph over this log's activities.
    pub(crate) fn draw(
        &self,
        graph: &ProcessGraph,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<Scene, Cancelled> {
        let unplaced = UnplacedScene::of_map(
            graph,
            &self.appearances,
            &MetricSource::default(),
            Metrics::default(),
            None,
        );
        let sized = unplaced.sized_graph();
        let drawn = super::stable_drawing::StableDrawing::new(&sized, &self.global, job, timings)?;
        Ok(unplaced.place(drawn.drawing))
    }

    pub(super) fn unplaced_scene(
        &self,
        request: &ViewRequest,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<(UnplacedScene, ViewSummary), ViewError> {
        let (graph, summary) = self.mine(request, job, timings)?;
        let unplaced = match &request.layout.kind {
            Some(LayoutKind::Tree) if summary.cases() > 0 => UnplacedScene::of_tree(
                &self.tree(request, &summary, job, timings)?,
                &self.appearances,
            ),
            Some(LayoutKind::Timeline(source)) => {
                let (moments, cases) = timeline::moments(&self.log, &summary.selection, source)?;
                UnplacedScene::of_timeline(&moments, cases, &self.appearances)
            }
            _ => {
                let metric_source =
                    timings.measure("count", || self.metric_source(request, &summary));
                UnplacedScene::of_map(
                    &graph,
                    &self.appearances,
                    &metric_source,
                    request.metrics,
                    request.fixed_scale,
                )
            }
        };
        Ok((unplaced, summary))
    }

    pub(super) fn tree(
        &self,
        request: &ViewRequest,
        summary: &ViewSummary,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<Tree, Cancelled> {
        let variants = mining::selected_variants(&self.log, &summary.shown());
        timings.measure("mining", || {
            mining::inductive::mine(
                &variants,
                self.log.activities().len(),
                request.layout.noise,
                job,
            )
        })
    }

    /// Returns the samples that a statistical test of this measure needs.
    pub(super) fn profile(&self, selection: &Selection, measure: DifferenceMeasure) -> Profile {
        match measure {
            DifferenceMeasure::Share => Profile::of_shares(&self.log, selection),
            DifferenceMeasure::Duration => Profile::of_durations(&self.log, selection),
        }
    }

    pub(super) fn metric_source(
        &self,
        request: &ViewRequest,
        summary: &ViewSummary,
    ) -> MetricSource {
        let seconds = request
            .metrics
            .needs_durations()
            .then(|| mining::durations::duration_stats(&self.log, &summary.shown()));
        MetricSource {
            cases: summary.cases(),
            durations: seconds.unwrap_or_default(),
        }
    }

    pub(super) fn mine(
        &self,
        request: &ViewRequest,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<(ProcessGraph, ViewSummary), ViewError> {
        let selection =
            timings.measure("filter", || filter::select(&self.log, &request.filters))?;
        job.check()?;
        let mined = timings.measure("count", || {
            mining::simplify(&self.log, &selection, request.sliders)
        });
        Ok((
            mined.graph,
            ViewSummary {
                selection,
                hidden: mined.hidden,
                activities: mined.activities,
                paths: mined.paths,
            },
        ))
    }
}

pub(super) fn paths_of(log: &Log) -> impl Iterator<Item = (Vec<NodeId>, u64)> {
    log.variants().iter().map(|variant| {
        (
            mining::path_of(&variant.activities).collect(),
            variant.cases,
        )
    })
}
