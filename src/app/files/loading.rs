//! Opening files on a worker, with a progress bar and Cancel.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use egui::{Panel, ProgressBar, Ui};

use crate::analysis::workspace::{OpenError, Workspace};
use crate::analysis::{FileOrigin, OpenFile, ViewRequest};
use crate::app::Tab;
use crate::app::dialogs::import::RememberedImports;
use crate::app::shell::notice_bar::Notice;
use crate::app::shell::unsaved_work::PendingChange;
use crate::app::state::sources::{OpenSource, PaneSource};
use crate::app::tasks::task::Task;
use crate::app::widgets::style;
use crate::formats::{ImportError, ImportOptions};
use crate::support::job::Job;
use crate::support::timings::Timings;

/// Where files go once they are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Destination {
    /// One on the Map tab, or several on the Compare tab.
    Alone,
    BesideMap,
    BesidePanes,
    /// In place of the same file, as it was read before, in this pane.
    Again(Tab, usize),
}

#[derive(Clone)]
pub(crate) struct LoadRequest {
    pub(crate) files: Vec<(FileOrigin, ImportMode)>,
    pub(crate) view: ViewRequest,
    pub(crate) destination: Destination,
    /// Where the user has found the files that a workspace misses, by their numbers.
    pub(crate) located: BTreeMap<usize, PathBuf>,
}

/// How a file is to be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum ImportMode {
    /// As files with its header were, and else as it is guessed.
    Usual,
    /// Likewise, but the guesses for a table with a new header are shown first.
    Asking,
    Given(ImportOptions),
    /// In the import dialog, and so worth remembering.
    Chosen(ImportOptions),
}

pub(crate) enum LoadResult {
    /// With the headers, and the choices, to remember.
    Sides(Vec<PaneSource>, Vec<(Vec<String>, ImportOptions)>),
    Workspace(Box<PendingChange>),
    /// A file of the workspace, with its number, and where it was.
    Missing(usize, PathBuf),
    /// The import dialog has to settle this file of the order first.
    Question(usize, Box<ImportOptions>, Option<ImportError>),
}

pub(crate) struct Loading {
    pub(crate) order: LoadRequest,
    pub(crate) task: Task<Result<LoadResult, Notice>>,
}

impl LoadRequest {
    pub(crate) fn new(
        origins: Vec<FileOrigin>,
        mode: &ImportMode,
        destination: Destination,
    ) -> Self {
        let files = origins
            .into_iter()
            .map(|origin| (origin, mode.clone()))
            .collect();
        Self {
            files,
            view: ViewRequest::default(),
            destination,
            located: BTreeMap::new(),
        }
    }

    fn fill(
        &self,
        remembered_imports: &RememberedImports,
        job: &Job,
    ) -> Result<LoadResult, Notice> {
        if let ([(FileOrigin::File(path), _)], Destination::Alone) =
            (self.files.as_slice(), self.destination)
            && Workspace::is_at(path)
        {
            return match Workspace::open(path, &self.located, job, &mut Timings::default()) {
                Ok((workspace, warnings)) => {
                    let files = workspace
                        .files
                        .iter()
                        .cloned()
                        .map(OpenSource::new)
                        .collect();
                    Ok(LoadResult::Workspace(Box::new(PendingChange::Restore(
                        path.clone(),
                        workspace,
                        files,
                        warnings,
                    ))))
                }
                Err(OpenError::Missing(number, expected)) => {
                    Ok(LoadResult::Missing(number, expected))
                }
                Err(error) => Err(Notice::error(error, None)),
            };
        }
        let (mut sides, mut chosen): (Vec<PaneSource>, _) = (Vec::new(), Vec::new());
        for (index, (origin, mode)) in self.files.iter().enumerate() {
            // A file that is named twice is read once, so that its views share one ranking and order.
            if let Some((earlier, _)) = sides.iter().find(|(opened, _)| opened.origin() == origin) {
                sides.push(earlier.clone().into_side(self.view.clone()));
                continue;
            }
            let needs_header = !matches!(mode, ImportMode::Given(_)) && origin.can_be_read_again();
            let first_look = needs_header
                .then(|| origin.input().preview(&ImportOptions::default(), job).ok())
                .flatten()
                .flatten();
            let habit = first_look
                .as_ref()
                .and_then(|preview| remembered_imports.for_header(&preview.names));
            let options = match mode {
                ImportMode::Given(options) | ImportMode::Chosen(options) => options.clone(),
                ImportMode::Asking
                    if habit.is_none()
                        && first_look
                            .as_ref()
                            .is_some_and(|display| display.classifiers.is_none()) =>
                {
                    return Ok(LoadResult::Question(index, Box::default(), None));
                }
                ImportMode::Usual | ImportMode::Asking => habit.cloned().unwrap_or_default(),
            };
            let is_habit = matches!(mode, ImportMode::Usual | ImportMode::Asking)
                && options != ImportOptions::default();
            let remark = is_habit.then_some("settings: as last chosen for this header");
            match OpenFile::read(
                origin.clone(),
                options.clone(),
                remark,
                job,
                &mut Timings::default(),
            ) {
                Ok(file) => {
                    sides.push(OpenSource::new(Arc::new(file)).into_side(self.view.clone()))
                }
                Err(error)
                    if (error.advice.is_some() || is_habit) && origin.can_be_read_again() =>
                {
                    return Ok(LoadResult::Question(index, Box::new(options), Some(error)));
                }
                Err(error) => return Err(error.into()),
            }
            chosen.extend(
                first_look
                    .filter(|_| matches!(mode, ImportMode::Chosen(_)))
                    .map(|display| (display.names, options)),
            );
        }
        Ok(LoadResult::Sides(sides, chosen))
    }
}

impl Loading {
    pub(crate) fn start(
        ctx: &egui::Context,
        order: LoadRequest,
        remembered_imports: &RememberedImports,
    ) -> Self {
        let (own, remembered_imports) = (order.clone(), remembered_imports.clone());
        Self {
            order,
            task: Task::spawn(ctx, move |job| own.fill(&remembered_imports, job)),
        }
    }

    pub(crate) fn show_and_ask_cancel(&self, ui: &mut Ui) -> bool {
        ui.ctx().request_repaint_after(Duration::from_millis(60));
        let names: Vec<String> = self
            .order
            .files
            .iter()
            .map(|(origin, _)| origin.name())
            .collect();
        let row = |ui: &mut Ui| {
            let is_cancelled = ui.button("Cancel").clicked();
            let bar = ProgressBar::new(self.task.progress())
                .desired_width(240.0)
                .desired_height(8.0)
                .fill(style::accent(ui));
            ui.add(bar).accessible_name("Import progress");
            ui.label(format!("Reading {}…", names.join(", ")));
            is_cancelled
        };
        Panel::bottom("loading")
            .frame(style::bar_frame(ui))
            .show(ui, |ui| ui.horizontal(row).inner)
            .inner
    }
}
