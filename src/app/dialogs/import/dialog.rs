//! The state of the import dialog, and the arrangement of its parts.

use egui::{Label, Ui, Vec2, vec2};

use super::other_files::OtherFilesRow;
use super::{object_types, preview_table, settings};
use crate::app::files::{ImportMode, ImportQuestion, LoadRequest};
use crate::app::tasks::LatestResult;
use crate::app::widgets::buttons::{self, FormResult};
use crate::app::widgets::style;
use crate::formats::{ImportError, ImportOptions, ImportPreview};
use crate::log::objects::ObjectType;

// These sizes are in points.
const MAX_SIZE: Vec2 = vec2(1100.0, 660.0);
const WINDOW_MARGIN: Vec2 = vec2(80.0, 70.0);
const HEIGHT_WITHOUT_TABLE: f32 = 276.0;

pub(crate) struct ImportDialog {
    request: LoadRequest,
    /// The index in the request of the file that the dialog is about.
    file: usize,
    options: ImportOptions,
    failure: Option<FailedImport>,
    latest_preview: LatestResult<ImportOptions, Result<Option<ImportPreview>, ImportError>>,
    /// The last preview that worked. It stays while a half-typed setting has none.
    preview: Option<ImportPreview>,
    /// The sheets of a workbook, or the files of an archive.
    sheets: LatestResult<(), Vec<String>>,
    other_files: OtherFilesRow,
    /// An object-centric log has these in place of a preview.
    object_types: Vec<ObjectType>,
}

/// The whole file could not be read with these options, which its first rows may not show.
struct FailedImport {
    options: ImportOptions,
    error: ImportError,
}

impl ImportDialog {
    pub(crate) fn new(request: LoadRequest, question: ImportQuestion) -> Self {
        let ImportQuestion {
            file,
            options,
            failure,
            object_types,
        } = question;
        let failure = failure.map(|error| FailedImport {
            options: options.clone(),
            error,
        });
        Self {
            request,
            file,
            options,
            failure,
            latest_preview: LatestResult::default(),
            preview: None,
            sheets: LatestResult::default(),
            other_files: OtherFilesRow::default(),
            object_types,
        }
    }

    /// Returns the request to load the file with the chosen options.
    pub(in crate::app::dialogs) fn show(&mut self, ui: &mut Ui) -> Option<FormResult<LoadRequest>> {
        if let Some(Ok(preview)) = self.latest_preview.poll() {
            self.preview.clone_from(preview);
        }
        let size = MAX_SIZE.min(ui.ctx().content_rect().size() - WINDOW_MARGIN);
        ui.set_width(size.x);
        let origin = self.request.files[self.file].origin.clone();
        ui.add(Label::new(style::title(format!("Import {}", origin.name()))).truncate());
        let is_on_server = origin.server_table().is_some();
        let sheets_origin = origin.clone();
        self.sheets.update(ui.ctx(), (), move |(), job| {
            Ok(sheets_origin.sheet_names(job))
        });
        self.sheets.poll();
        let sheets = self.sheets.value().map_or(&[][..], Vec::as_slice);
        // Enter in the field of a path adds that file, and must not also start the import.
        let was_asking_for_path = self.other_files.is_asking();
        if self.object_types.is_empty() {
            settings::show(ui, self.preview.as_ref(), sheets, &mut self.options);
            if !is_on_server {
                self.other_files.show(ui, &mut self.options);
            }
        } else {
            ui.horizontal(|ui| settings::show_time_options(ui, &mut self.options));
        }
        ui.allocate_ui(vec2(size.x, size.y - HEIGHT_WITHOUT_TABLE), |ui| {
            ui.set_min_size(ui.available_size());
            if let Some(preview) = &self.preview {
                preview_table::show(ui, preview, &mut self.options);
            } else if !self.object_types.is_empty() {
                let needs_cases = self.request.needs_cases();
                object_types::show(
                    ui,
                    &self.object_types,
                    needs_cases,
                    &mut self.options.flatten,
                );
            }
        });
        self.latest_preview
            .update(ui.ctx(), self.options.clone(), move |options, job| {
                Ok(origin.preview(&options, job))
            });

        show_status(
            ui,
            self.preview_error().or(self.import_error()),
            self.preview.as_ref(),
        );
        let has_failed =
            self.import_error().is_some() || matches!(self.latest_preview.value(), Some(Err(_)));
        if is_on_server && has_failed && ui.button("Retry").clicked() {
            self.latest_preview = LatestResult::default();
            if self.failure.take().is_some() {
                return self.completed_request().map(FormResult::Confirmed);
            }
        }
        let completed = self.completed_request().filter(|_| self.can_import());
        let is_enter_pressed = buttons::is_enter_pressed_without_focus(ui) && !was_asking_for_path;
        buttons::confirm_or_cancel(ui, "Import", is_enter_pressed, completed)
    }

    fn preview_error(&self) -> Option<&ImportError> {
        match self.latest_preview.value()? {
            Ok(preview) => preview.as_ref()?.problem.as_ref(),
            Err(error) => Some(error),
        }
    }

    /// Returns why the whole file could not be read, while the options are still those that failed.
    fn import_error(&self) -> Option<&ImportError> {
        let failure = self.failure.as_ref()?;
        (failure.options == self.options).then_some(&failure.error)
    }

    /// The rest of a file may settle what its first rows leave open, so a problem in those rows
    /// does not forbid a try.
    fn can_import(&self) -> bool {
        let lacks_role = |preview: &ImportPreview| {
            let lacks_activity =
                preview.resolved.activity.is_empty() && preview.activity_columns.is_empty();
            let is_table = preview.classifiers.is_none();
            lacks_activity || (is_table && preview.resolved.case_columns().is_empty())
        };
        let lacks_cases = !self.object_types.is_empty()
            && self.request.needs_cases()
            && self.options.flatten.is_none();
        self.import_error().is_none()
            && !lacks_cases
            && !self.preview.as_ref().is_some_and(lacks_role)
            && matches!(self.latest_preview.value(), Some(Ok(_)))
    }

    fn completed_request(&self) -> Option<LoadRequest> {
        let mut request = self.request.clone();
        request.files[self.file].mode =
            ImportMode::FromDialog(self.other_files.completed(&self.options)?);
        Some(request)
    }
}

/// Shows the error, or else what was guessed and any warnings.
fn show_status(ui: &mut Ui, error: Option<&ImportError>, preview: Option<&ImportPreview>) {
    ui.vertical(|ui| {
        ui.set_min_height(40.0);
        ui.spacing_mut().item_spacing.y = 2.0;
        if let Some(error) = error {
            let message =
                style::strong(style::capitalised(&error.detail)).color(ui.visuals().error_fg_color);
            ui.add(Label::new(message).truncate());
            if let Some(advice) = error.dialog_help.as_ref().or(error.help.as_ref()) {
                ui.label(style::capitalised(advice));
            }
        } else if let Some(ImportPreview { report, .. }) = preview {
            if !report.guesses.is_empty() {
                let guesses = format!("Guessed {}", report.guesses.join("  ·  "));
                ui.add(Label::new(style::caption(guesses)).wrap());
            }
            let warnings =
                style::caption(style::capitalised(&report.warning_messages().join("; ")));
            ui.add(Label::new(warnings.color(ui.visuals().warn_fg_color)).truncate());
        }
    });
}
