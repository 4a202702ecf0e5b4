//! One log, and what all its views share.

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use serde::{Deserialize, Serialize};

use super::arrangement::own_paths;
use super::{Arrangement, Columns, Course, Layout, timeline};
use crate::filter::{self, Filters, Selection, UnknownName};
use crate::formats::Import;
use crate::graph::{Gauge, Metrics, NodeId, NodeKind, ProcessGraph, Tree};
use crate::layout::stable::{self, GlobalLayout};
use crate::log::{Log, Report};
use crate::mining::{self, Coverage, Sliders};
use crate::scene::text::Ruler;
use crate::scene::{Faces, Scene, Sketch};
use crate::support::job::{Cancelled, Job};
use crate::support::timings::Timings;

/// Immutable, so that workers and the window can share it.
#[derive(Debug)]
pub(crate) struct Document {
    pub(crate) log: Log,
    pub(crate) report: Report,
    pub(crate) faces: Faces,
    pub(super) global: GlobalLayout,
}

/// All that a picture depends on, besides the log.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct ViewRequest {
    pub(crate) filters: Filters,
    pub(crate) sliders: Sliders,
    pub(crate) metrics: Metrics,
    pub(crate) arrangement: Arrangement,
    /// Holds the scale fixed, so that several views can be compared by their colours.
    pub(crate) ceiling: Option<[f64; 2]>,
}

impl ViewRequest {
    /// What names something that this log lacks. Returns what that is.
    pub(crate) fn switch_off_unfit(&mut self, document: &Document) -> Vec<UnknownName> {
        let (log, arrangement) = (&document.log, &mut self.arrangement);
        arrangement
            .columns
            .take_if(|columns| matches!(columns, Columns::Own(paths) if own_paths(&document.faces, paths).is_err()));
        arrangement.layout.take_if(|layout| match layout {
            Layout::Timeline(Course::Case(id)) => timeline::find_case(log, id).is_err(),
            Layout::Timeline(Course::Variant(names)) => {
                names.iter().any(|name| log.activity_named(name).is_none())
            }
            _ => false,
        });
        self.filters.switch_off_unfit(log)
    }
}

#[derive(Debug)]
pub(crate) struct View {
    pub(crate) scene: Arc<Scene>,
    pub(crate) summary: Summary,
}

/// How much of the log a view shows.
#[derive(Debug)]
pub(crate) struct Summary {
    pub(crate) selection: Selection,
    /// By the Activities slider.
    pub(crate) hidden: FixedBitSet,
    pub(crate) activities: Coverage,
    pub(crate) paths: Coverage,
}

impl Summary {
    /// What the map is counted from: the selection, without the hidden activities either.
    pub(crate) fn shown(&self) -> Selection {
        Selection {
            cases: self.selection.cases.clone(),
            dropped: &self.selection.dropped | &self.hidden,
        }
    }

    /// For the scene of a mined tree, a sentence on the activities that its noise has taken out.
    pub(crate) fn lost_as_noise(&self, tree: &Scene) -> Option<String> {
        let drawn = tree
            .nodes
            .iter()
            .filter(|node| node.face.kind == NodeKind::Activity)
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
        let mut ruler = Ruler::new();
        let faces = timings.measure("measure", || {
            Faces::of_activities(log.activities(), steps, &mut ruler)
        });
        report
            .warnings
            .extend(ruler.lack_of_fonts(log.activities().iter().map(String::as_str)));
        let global = GlobalLayout::new(paths_of(&log), &faces.sizes(), timings);
        Self {
            log,
            report,
            faces,
            global,
        }
    }

    pub(crate) fn view(
        self: &Arc<Self>,
        request: &ViewRequest,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<View, ViewError> {
        let (sketch, summary) = self.sketch(request, job, timings)?;
        Ok(View {
            scene: Arc::new(request.arrangement.place(
                &super::Subject::Log(Arc::clone(self)),
                sketch,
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
        let sketch = Sketch::of_map(
            graph,
            &self.faces,
            &Gauge::default(),
            Metrics::default(),
            None,
        );
        let sized = sketch.sized();
        let layout = stable::lay_out(&sized, &self.global, job, timings)?;
        Ok(sketch.placed(timings.measure("routes", || layout.draw(&sized))))
    }

    pub(super) fn sketch(
        &self,
        request: &ViewRequest,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<(Sketch, Summary), ViewError> {
        let (graph, summary) = self.mine(request, job, timings)?;
        let sketch = match &request.arrangement.layout {
            Some(Layout::Tree) if summary.cases() > 0 => {
                Sketch::of_tree(&self.tree(request, &summary, job, timings)?, &self.faces)
            }
            Some(Layout::Timeline(course)) => {
                let (moments, cases) = timeline::moments(&self.log, &summary.selection, course)?;
                Sketch::of_timeline(&moments, cases, &self.faces)
            }
            _ => {
                let gauge = timings.measure("count", || self.gauge(request, &summary));
                Sketch::of_map(
                    &graph,
                    &self.faces,
                    &gauge,
                    request.metrics,
                    request.ceiling,
                )
            }
        };
        Ok((sketch, summary))
    }

    pub(super) fn tree(
        &self,
        request: &ViewRequest,
        summary: &Summary,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<Tree, Cancelled> {
        let variants = mining::selected_variants(&self.log, &summary.shown());
        timings.measure("mining", || {
            mining::inductive::mine(
                &variants,
                self.log.activities().len(),
                request.arrangement.noise,
                job,
            )
        })
    }

    pub(super) fn gauge(&self, request: &ViewRequest, summary: &Summary) -> Gauge {
        let seconds = request
            .metrics
            .need_times()
            .then(|| mining::durations::seconds(&self.log, &summary.shown()));
        Gauge {
            cases: summary.cases(),
            seconds: seconds.unwrap_or_default(),
        }
    }

    pub(super) fn mine(
        &self,
        request: &ViewRequest,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<(ProcessGraph, Summary), ViewError> {
        let selection =
            timings.measure("filter", || filter::select(&self.log, &request.filters.0))?;
        job.check()?;
        let mined = timings.measure("count", || {
            mining::simplify(&self.log, &selection, request.sliders)
        });
        Ok((
            mined.graph,
            Summary {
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
