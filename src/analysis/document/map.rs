//! From a [`ViewRequest`] to a scene: filter, count, measure, lay out.

use std::collections::BTreeMap;
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::timeline::{self, Timeline};
use crate::analysis::placement::{self, StableDrawing};
use crate::analysis::{
    Document, LayoutKind, LayoutOptions, LogRequest, MapView, RequestError, Subject, ViewRequest,
    ViewSummary,
};
use crate::filter::Filter;
use crate::graph::{Metric, MetricSource, Metrics, ProcessGraph};
use crate::layout::FlowDirection;
use crate::log::ActivityId;
use crate::mining::inductive::{self, MinedTree};
use crate::scene::{Scene, UnplacedScene};
use crate::support::job::{Cancelled, Job};
use crate::support::timings::Timings;

/// The response to a [`ViewRequest`] from the window.
#[derive(Debug)]
pub(crate) struct MapResponse {
    pub(crate) view: MapView,
    /// The log as the request's filters reshape it. The ids of the view's nodes are this one's.
    pub(crate) document: Arc<Document>,
    /// The layout options that the view was drawn with.
    pub(crate) layout: LayoutOptions,
    /// The number of selected cases in each bin of the facets' histogram of starts.
    pub(crate) start_counts: Vec<u64>,
}

impl LogRequest for ViewRequest {
    type Response = MapResponse;

    fn answer(&self, document: &Arc<Document>, job: &Job) -> Result<MapResponse, RequestError> {
        let document = document.reshaped(&self.filters, job, &mut Timings::default())?;
        let view = document.view(self, job, &mut Timings::default())?;
        Ok(MapResponse {
            start_counts: document.start_counts(&view.summary.kept),
            layout: self.layout.clone(),
            view,
            document,
        })
    }
}

/// The directly-follows graph that the filters and the sliders leave.
pub(super) struct CountedView {
    pub(super) graph: ProcessGraph,
    pub(super) summary: ViewSummary,
}

/// A view whose nodes and edges have their sizes and styles, and no positions yet.
pub(in crate::analysis) struct UnplacedView {
    pub(in crate::analysis) scene: UnplacedScene,
    pub(in crate::analysis) summary: ViewSummary,
}

impl Document {
    pub(crate) fn view(
        self: &Arc<Self>,
        request: &ViewRequest,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<MapView, RequestError> {
        let document = self.reshaped(&request.filters, job, timings)?;
        let mut unplaced = document.unplaced_view(request, job, timings)?;
        document.mark_deviations(&mut unplaced, &request.filters, job, timings)?;
        let UnplacedView { scene, summary } = unplaced;
        let subject = Subject::Log(document);
        let scene = placement::place(scene, &subject, &request.layout, job, timings)?;
        Ok(MapView {
            scene: Arc::new(scene),
            summary,
        })
    }

    /// Returns the stable drawing of any graph over this log's activities.
    pub(crate) fn draw_graph(
        &self,
        graph: &ProcessGraph,
        direction: FlowDirection,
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
        let stable = StableDrawing::new(
            &unplaced.sized_graph(),
            &self.nodes.global,
            direction,
            job,
            timings,
        )?;
        Ok(unplaced.place(stable.drawing))
    }

    pub(in crate::analysis) fn unplaced_view(
        &self,
        request: &ViewRequest,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<UnplacedView, RequestError> {
        if let Some(objects) = self.log.objects() {
            return self.unplaced_object_view(objects, request, job, timings);
        }
        let CountedView { graph, summary } = self.count(request, job, timings)?;
        let scene = match &request.layout.kind {
            Some(LayoutKind::Tree) if summary.cases() > 0 => {
                let mined = self.mine_tree(&summary, request.layout.noise, job, timings)?;
                let mut unplaced =
                    UnplacedScene::of_mined_tree(&mined.tree, &graph, &self.appearances);
                let note = mined.coarseness_note().map(str::to_owned);
                unplaced.scene.omissions.extend(note);
                unplaced
            }
            Some(LayoutKind::Timeline(source)) => {
                let timeline =
                    timeline::measure(&self.log, summary.kept.in_memory("a timeline")?, source)?;
                self.timeline_scene(&timeline, &request.layout)
            }
            // No tree can be mined from no cases, so that view is an empty map.
            None
            | Some(
                LayoutKind::Stable
                | LayoutKind::Columns
                | LayoutKind::Folded
                | LayoutKind::Tree
                | LayoutKind::Author,
            ) => {
                let source = timings.measure("count", || {
                    self.metric_source(request.metrics, &summary, job)
                })?;
                let mut unplaced = UnplacedScene::of_map(
                    &graph,
                    &self.appearances,
                    &source,
                    request.metrics,
                    request.fixed_scale,
                );
                let mut durations = source.durations.values();
                if request.metrics.includes(Metric::Median)
                    && durations.any(|own| own.has_approximate_median)
                {
                    unplaced
                        .scene
                        .omissions
                        .push("Medians with ≈ are the server's estimates".to_owned());
                }
                unplaced
            }
        };
        Ok(UnplacedView { scene, summary })
    }

    fn timeline_scene(&self, timeline: &Timeline, layout: &LayoutOptions) -> UnplacedScene {
        let Timeline {
            steps,
            cases,
            filter_note,
        } = timeline;
        let basis = self.log.clock().basis();
        let mut unplaced = UnplacedScene::of_timeline(steps, *cases, basis, &self.appearances);
        if layout.has_time_axis {
            unplaced = unplaced.on_time_axis(steps, &self.appearances);
        }
        unplaced
            .scene
            .omissions
            .extend(filter_note.map(str::to_owned));
        unplaced
    }

    /// Mines the process tree of a view.
    pub(in crate::analysis) fn process_tree(
        &self,
        request: &ViewRequest,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<MinedTree, RequestError> {
        let summary = self.count(request, job, timings)?.summary;
        self.mine_tree(&summary, request.layout.noise, job, timings)
    }

    /// Returns the activities that the request keeps on the map, whatever the slider says.
    pub(super) fn pinned_activities(&self, request: &ViewRequest) -> FixedBitSet {
        let names = request.pinned.iter();
        let activities = names.filter_map(|name| self.log.activity_named(name));
        activities.map(ActivityId::index).collect()
    }

    pub(super) fn count(
        &self,
        request: &ViewRequest,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<CountedView, RequestError> {
        if self.is_object_centric() {
            return Err(RequestError::NeedsCases("this"));
        }
        let kept = timings.measure("filter", || self.kept_cases(&request.filters, job))?;
        job.check()?;
        let pinned = self.pinned_activities(request);
        let simplified = timings.measure("count", || {
            self.simplify(&kept, request.sliders, &pinned, job)
        })?;
        Ok(CountedView {
            graph: simplified.graph,
            summary: ViewSummary {
                kept,
                hidden: simplified.hidden,
                indirect: simplified.indirect,
                activities: simplified.activities,
                paths: simplified.paths,
                node_noun: self.node_noun(),
                has_joined_repeats: request.filters.contains(&Filter::JoinRepeats),
                calendar_warning: self.calendar_warning(),
                conformance: None,
                flattened_type: self.report.flattened_type.clone(),
                objects: None,
            },
        })
    }

    pub(super) fn metric_source(
        &self,
        metrics: Metrics,
        summary: &ViewSummary,
        job: &Job,
    ) -> Result<MetricSource, RequestError> {
        let durations = if metrics.needs_durations() {
            self.duration_stats(&summary.kept, &summary.hidden, job)?
        } else {
            BTreeMap::new()
        };
        let has_activity_durations = durations
            .iter()
            .any(|(element, stats)| !element.is_edge() && stats.max > 0.0);
        Ok(MetricSource {
            cases: summary.cases(),
            basis: self.log.clock().basis(),
            is_perspective: self.perspective().is_some(),
            has_joined_repeats: summary.has_joined_repeats,
            has_activity_durations,
            durations,
            indirect: summary.indirect.clone(),
            event_pairs: BTreeMap::new(),
        })
    }

    fn mine_tree(
        &self,
        summary: &ViewSummary,
        noise: f64,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<MinedTree, RequestError> {
        let variants = self.variants_of(&summary.kept, &summary.hidden, job)?;
        let activity_count = self.log.activities().len();
        Ok(timings.measure("mining", || {
            inductive::mine(&variants, activity_count, noise, job)
        })?)
    }
}
