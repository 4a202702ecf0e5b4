//! Opening files on a worker, with a progress bar and Cancel.

use std::time::Duration;

use egui::{Panel, ProgressBar, Ui};

use super::notices::Notice;
use super::opened::{Opened, Origin, Side};
use super::style;
use super::task::Task;
use crate::analysis::ViewRequest;
use crate::formats::ImportOptions;

/// Where files go once they are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Destination {
    /// One on the Map tab, or several on the Compare tab.
    Alone,
    BesideMap,
    BesidePanes,
}

pub(super) struct Loading {
    pub(super) name: String,
    pub(super) destination: Destination,
    pub(super) task: Task<Result<Vec<Side>, Notice>>,
}

impl Loading {
    pub(super) fn start(
        ctx: &egui::Context,
        origins: Vec<Origin>,
        options: ImportOptions,
        view: ViewRequest,
        destination: Destination,
    ) -> Self {
        let name = origins.iter().map(Origin::name).collect::<Vec<String>>().join(", ");
        let task = Task::spawn(ctx, move |job| {
            let mut sides: Vec<Side> = Vec::new();
            for origin in origins {
                // A file that is named twice is read once, so that its views share one ranking and order.
                let earlier = sides.iter().map(|(opened, _)| opened).find(|opened| *opened.origin() == origin).cloned();
                sides.push(earlier.map_or_else(|| Opened::read(origin, &options, job), Ok)?.into_side(view.clone()));
            }
            Ok(sides)
        });
        Self { name, destination, task }
    }

    pub(super) fn show_and_ask_cancel(&self, ui: &mut Ui) -> bool {
        ui.ctx().request_repaint_after(Duration::from_millis(60));
        let row = |ui: &mut Ui| {
            let is_cancelled = ui.button("Cancel").clicked();
            let bar =
                ProgressBar::new(self.task.progress()).desired_width(240.0).desired_height(8.0).fill(style::accent(ui));
            ui.add(bar).accessible_name("Import progress");
            ui.label(format!("Reading {}…", self.name));
            is_cancelled
        };
        Panel::bottom("loading").frame(style::bar_frame(ui)).show(ui, |ui| ui.horizontal(row).inner).inner
    }
}
