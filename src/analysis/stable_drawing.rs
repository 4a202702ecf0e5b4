//! The one way from a sized graph to its stable drawing.

use crate::layout::stable::{self, GlobalLayout, Layout};
use crate::layout::{Drawing, SizedGraph};
use crate::support::job::{Cancelled, Job};
use crate::support::timings::Timings;

pub(super) struct StableDrawing {
    /// A comparison draws the layout again with its rows moved down.
    pub(super) layout: Layout,
    pub(super) drawing: Drawing,
}

impl StableDrawing {
    pub(super) fn new(
        graph: &SizedGraph,
        global: &GlobalLayout,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<Self, Cancelled> {
        let layout = stable::lay_out(graph, global, job, timings)?;
        let drawing = timings.measure("routes", || layout.draw(graph));
        Ok(Self { layout, drawing })
    }
}
