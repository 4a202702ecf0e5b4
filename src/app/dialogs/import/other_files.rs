//! The row of the import dialog that adds further files of events, and a table of cases.

use std::path::{Path, PathBuf};

use egui::{Button, Frame, Label, ScrollArea, Ui, vec2};

use crate::app::dialogs::file::{FilePurpose, run_system_chooser};
use crate::app::widgets::{PathField, buttons, style};
use crate::formats::ImportOptions;
use crate::support::human::shortened;

const MAX_NAME_CHARS: usize = 28;
/// This much of the row, in points, is kept free for the buttons beside the path.
const BUTTONS_WIDTH: f32 = 260.0;

#[derive(Default)]
pub(super) struct OtherFilesRow {
    /// The file whose path is being asked for.
    question: Option<PathQuestion>,
}

struct PathQuestion {
    role: OtherFile,
    field: PathField,
}

#[derive(Clone, Copy)]
enum OtherFile {
    MoreEvents,
    CaseTable,
}

impl OtherFile {
    fn field_name(self) -> &'static str {
        match self {
            Self::MoreEvents => "Path of a file or a folder with more events",
            Self::CaseTable => "Path of a table with one row for each case",
        }
    }

    fn add_to(self, options: &mut ImportOptions, path: PathBuf) {
        match self {
            Self::MoreEvents => options.append.push(path),
            Self::CaseTable => options.case_table = Some(path),
        }
    }
}

impl OtherFilesRow {
    pub(super) fn is_asking(&self) -> bool {
        self.question.is_some()
    }

    /// Returns the options with a path that is typed but not yet added, or `None` if no file is
    /// there.
    pub(super) fn completed(&self, options: &ImportOptions) -> Option<ImportOptions> {
        let mut options = options.clone();
        if let Some(question) = &self.question
            && let Some(path) = question.field.path()
        {
            question
                .role
                .add_to(&mut options, Some(path).filter(|path| path.exists())?);
        }
        Some(options)
    }

    pub(super) fn show(&mut self, ui: &mut Ui, options: &mut ImportOptions) {
        ui.horizontal(|ui| {
            ui.set_min_height(style::ROW_HEIGHT + 4.0);
            if let Some(question) = &mut self.question {
                if question.show(ui, options) {
                    self.question = None;
                }
            } else if let Some(role) = ScrollArea::horizontal()
                .show(ui, |ui| show_files(ui, options))
                .inner
            {
                let field = PathField::default();
                self.question = Some(PathQuestion { role, field });
            }
        });
    }
}

impl PathQuestion {
    /// Returns whether the question is over.
    fn show(&mut self, ui: &mut Ui, options: &mut ImportOptions) -> bool {
        self.field.take_chosen_path();
        let size = vec2(ui.available_width() - BUTTONS_WIDTH, style::ROW_HEIGHT);
        let choose = || run_system_chooser(FilePurpose::AddToLog, Path::new(""));
        let is_enter_pressed = ui
            .allocate_ui(size, |ui| {
                self.field.show(ui, self.role.field_name(), choose)
            })
            .inner;
        let path = self.field.path().filter(|path| path.exists());
        let button = ui.add_enabled(path.is_some(), Button::new("Add"));
        let is_confirmed = button
            .on_disabled_hover_text("There is no such file")
            .clicked()
            || is_enter_pressed;
        if let Some(path) = path.filter(|_| is_confirmed) {
            self.role.add_to(options, path);
            return true;
        }
        buttons::close(ui, "Don't add a file").clicked()
    }
}

/// Returns which kind of file the user wants to add.
fn show_files(ui: &mut Ui, options: &mut ImportOptions) -> Option<OtherFile> {
    let mut wanted = None;
    ui.label(style::caption("More events"));
    let mut removed = None;
    for (index, path) in options.append.iter().enumerate() {
        if show_removable_file(ui, path) {
            removed = Some(index);
        }
    }
    if let Some(index) = removed {
        options.append.remove(index);
    }
    if ui
        .button("Add a file…")
        .on_hover_text("Its columns are matched by name, and a case may span files")
        .clicked()
    {
        wanted = Some(OtherFile::MoreEvents);
    }
    ui.add_space(24.0);
    ui.label(style::caption("Case attributes"));
    match &options.case_table {
        Some(path) if show_removable_file(ui, path) => options.case_table = None,
        Some(_) => {}
        None => {
            let hint = "A table with one row for each case, joined on the case id";
            if ui
                .button("Join a case table…")
                .on_hover_text(hint)
                .clicked()
            {
                wanted = Some(OtherFile::CaseTable);
            }
        }
    }
    wanted
}

/// Returns whether the user removes the file.
fn show_removable_file(ui: &mut Ui, path: &Path) -> bool {
    let name = path
        .file_name()
        .unwrap_or(path.as_os_str())
        .to_string_lossy();
    let frame = Frame::new()
        .fill(ui.visuals().selection.bg_fill)
        .corner_radius(6)
        .inner_margin(vec2(6.0, 0.0));
    let contents = |ui: &mut Ui| {
        let text = style::display_text(&shortened(&name, MAX_NAME_CHARS));
        ui.add(Label::new(text))
            .on_hover_text(path.display().to_string());
        buttons::close(ui, &format!("Remove {name}")).clicked()
    };
    frame.show(ui, contents).inner
}
