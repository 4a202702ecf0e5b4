//! Opening a log on a worker, with a progress bar and Cancel.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use egui::{Panel, ProgressBar, Ui};

use super::notices::Notice;
use super::style;
use super::task::Task;
use crate::analysis::Document;
use crate::filter::Filter;
use crate::formats::{self, ImportError, ImportOptions};
use crate::mining::facets::Facets;
use crate::support::timings::Timings;

const SAMPLE: &[u8] = include_bytes!("../../assets/invoices.csv.gz");

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    Sample,
    File(PathBuf),
}

impl Origin {
    pub(super) fn name(&self) -> String {
        match self {
            Self::Sample => "Invoices (sample)".to_owned(),
            Self::File(path) => path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned(),
        }
    }
}

pub(super) struct OpenLog {
    pub(super) origin: Origin,
    pub(super) document: Document,
    pub(super) facets: Facets,
}

pub(super) struct Loading {
    pub(super) name: String,
    /// To apply once the log is open.
    pub(super) filters: Vec<Filter>,
    pub(super) task: Task<Result<Arc<OpenLog>, ImportError>>,
}

impl Loading {
    pub(super) fn start(ctx: &egui::Context, origin: Origin, options: ImportOptions, filters: Vec<Filter>) -> Self {
        let name = origin.name();
        let task = Task::spawn(ctx, move |job| {
            let import = match &origin {
                Origin::Sample => formats::read_bytes("the sample", SAMPLE, &options, job)?,
                Origin::File(path) => formats::read_file(path, &options, job)?,
            };
            let document = Document::new(import, &mut Timings::default());
            Ok(Arc::new(OpenLog { origin, facets: Facets::new(&document.log), document }))
        });
        Self { name, filters, task }
    }

    pub(super) fn finished(&mut self) -> Option<Result<Arc<OpenLog>, Notice>> {
        Some(match self.task.finished()? {
            Ok(Ok(log)) => Ok(log),
            Ok(Err(error)) => Err(Notice::error(&error, error.help.clone())),
            Err(crash) => Err(Notice::error(crash, None)),
        })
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
