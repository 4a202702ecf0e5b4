//! One log, and what all its views share.

use std::sync::Arc;

use crate::filter::{self, Filters, Selection, UnknownName};
use crate::formats::Import;
use crate::graph::ProcessGraph;
use crate::layout::stable::{self, GlobalLayout};
use crate::log::{Log, Report};
use crate::mining::{self, Coverage, Sliders};
use crate::scene::{NodeFaces, Scene};
use crate::support::job::{Cancelled, Job};
use crate::support::timings::Timings;

/// Immutable, so that workers and the window can share it.
#[derive(Debug)]
pub(crate) struct Document {
    pub(crate) log: Log,
    pub(crate) report: Report,
    faces: NodeFaces,
    global: GlobalLayout,
}

/// All that a picture depends on, besides the log.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ViewRequest {
    pub(crate) filters: Filters,
    pub(crate) sliders: Sliders,
}

#[derive(Debug)]
pub(crate) struct View {
    pub(crate) scene: Arc<Scene>,
    pub(crate) selection: Selection,
    pub(crate) activities: Coverage,
    pub(crate) paths: Coverage,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum ViewError {
    #[error(transparent)]
    Filter(#[from] UnknownName),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

impl Document {
    pub(crate) fn new(Import { log, report }: Import, timings: &mut Timings) -> Self {
        let steps = log.variants().iter().map(|variant| variant.cases * variant.activities.len() as u64).sum();
        let faces = timings.measure("measure", || NodeFaces::measure(log.activities(), steps));
        let paths =
            log.variants().iter().map(|variant| (mining::path_of(&variant.activities).collect(), variant.cases));
        let global = GlobalLayout::new(paths, &faces.sizes(), timings);
        Self { log, report, faces, global }
    }

    pub(crate) fn view(&self, request: &ViewRequest, job: &Job, timings: &mut Timings) -> Result<View, ViewError> {
        let selection = timings.measure("filter", || filter::select(&self.log, &request.filters.0))?;
        job.check()?;
        let mined = timings.measure("count", || {
            let variants = mining::selected_variants(&self.log, &selection);
            mining::simplify(&variants, self.log.activities().len(), request.sliders)
        });
        let scene = Arc::new(self.draw(&mined.graph, job, timings)?);
        Ok(View { scene, selection, activities: mined.activities, paths: mined.paths })
    }

    /// The stable drawing of any graph over this log's activities.
    pub(crate) fn draw(&self, graph: &ProcessGraph, job: &Job, timings: &mut Timings) -> Result<Scene, Cancelled> {
        self.faces.scene(graph, |sized| stable::lay_out(sized, &self.global, job, timings))
    }
}
