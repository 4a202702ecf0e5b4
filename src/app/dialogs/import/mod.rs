//! The import dialog: a file's first rows, what is made of them, and the means to overrule that.

pub(crate) mod grid;
pub(crate) mod settings;
#[cfg(test)]
mod tests;

use egui::{Key, Label, Ui};

use crate::app::files::loading::{ImportMode, LoadRequest};
use crate::app::shell::notice_bar::sentence;
use crate::app::tasks::latest::LatestResult;
use crate::app::widgets::{self, style};
use crate::formats::{ImportError, ImportOptions, Preview};

pub(crate) use crate::app::files::remembered_imports::RememberedImports;

/// In points: the dialog at its largest, and all of it but the grid.
const LARGEST: egui::Vec2 = egui::vec2(1100.0, 660.0);
const AROUND_GRID: f32 = 236.0;

pub(crate) struct ImportDialog {
    order: LoadRequest,
    /// The file of the order that it is about.
    index: usize,
    options: ImportOptions,
    /// Why the whole file could not be read with these options, which its first rows may not show.
    failure: Option<(ImportOptions, ImportError)>,
    pub(crate) live: LatestResult<ImportOptions, Result<Option<Preview>, ImportError>>,
    /// The last that worked. It stays while a half-typed setting has none.
    preview: Option<Preview>,
}

impl ImportDialog {
    pub(crate) fn new(
        order: LoadRequest,
        index: usize,
        options: ImportOptions,
        failure: Option<ImportError>,
    ) -> Self {
        let failure = failure.map(|failure| (options.clone(), failure));
        Self {
            order,
            index,
            options,
            failure,
            live: LatestResult::new(),
            preview: None,
        }
    }

    /// Gives the order to go on with, or `Some(None)` if the user gives up.
    pub(crate) fn show(&mut self, ui: &mut Ui) -> Option<Option<LoadRequest>> {
        if let Some(Ok(preview)) = self.live.poll() {
            self.preview.clone_from(preview);
        }
        let size = LARGEST.min(ui.ctx().content_rect().size() - egui::vec2(80.0, 70.0));
        ui.set_width(size.x);
        let origin = self.order.files[self.index].0.clone();
        ui.add(Label::new(style::title(format!("Import {}", origin.name()))).truncate());
        settings::show(ui, self.preview.as_ref(), &mut self.options);
        ui.allocate_ui(egui::vec2(size.x, size.y - AROUND_GRID), |ui| {
            ui.set_min_size(ui.available_size());
            self.preview
                .as_ref()
                .inspect(|preview| grid::show(ui, preview, &mut self.options));
        });
        self.live
            .update(ui.ctx(), &self.options, move |options, job| {
                Ok(origin.input().preview(&options, job))
            });

        let failure = self
            .failure
            .as_ref()
            .filter(|(options, _)| *options == self.options)
            .map(|(_, failure)| failure);
        let problem = match &self.live.value {
            Some(Ok(preview)) => preview
                .as_ref()
                .and_then(|preview| preview.problem.as_ref()),
            Some(Err(problem)) => Some(problem),
            None => None,
        };
        show_verdict(ui, problem.or(failure), self.preview.as_ref());
        // The rest of a file may settle what its first rows leave open, so a problem there does not forbid a try.
        let lacks_role = |preview: &Preview| {
            preview.resolved.activity.is_empty() || preview.resolved.case.as_deref() == Some("")
        };
        let is_ready = failure.is_none()
            && !self.preview.as_ref().is_some_and(lacks_role)
            && matches!(self.live.value, Some(Ok(_)));
        let is_entered = ui.input(|input| input.key_pressed(Key::Enter))
            && ui.memory(|memory| memory.focused().is_none());
        widgets::confirm(ui, "Import", is_entered, is_ready.then_some(())).map(|confirmed| {
            self.order.files[self.index].1 = ImportMode::Chosen(self.options.clone());
            confirmed.map(|()| self.order.clone())
        })
    }
}

fn show_verdict(ui: &mut Ui, problem: Option<&ImportError>, preview: Option<&Preview>) {
    ui.vertical(|ui| {
        ui.set_min_height(40.0);
        ui.spacing_mut().item_spacing.y = 2.0;
        if let Some(problem) = problem {
            ui.add(
                Label::new(
                    style::strong(sentence(&problem.detail)).color(ui.visuals().error_fg_color),
                )
                .truncate(),
            );
            problem
                .advice
                .as_ref()
                .or(problem.help.as_ref())
                .inspect(|advice| drop(ui.label(sentence(advice))));
        } else if let Some(Preview { report, .. }) = preview {
            if !report.guesses.is_empty() {
                ui.add(
                    Label::new(style::caption(format!(
                        "Guessed {}",
                        report.guesses.join("  ·  ")
                    )))
                    .wrap(),
                );
            }
            let warnings = style::caption(sentence(&report.warnings.join("; ")))
                .color(ui.visuals().warn_fg_color);
            ui.add(Label::new(warnings).truncate());
        }
    });
}
