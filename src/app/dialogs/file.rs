//! The dialogs that ask for the path of a file to open or to save.

use std::path::{Path, PathBuf};

use egui::{Context, Ui};

use crate::analysis::workspace::{self, MissingFile};
use crate::app::files::{Destination, LoadRequest};
use crate::app::widgets::buttons::{self, FormResult};
use crate::app::widgets::{ChooserResult, PathField, style};
use crate::formats;

/// What a path is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FilePurpose {
    Open(Destination),
    OpenFolder,
    AddToLog,
    LoadModel,
    LoadLinks { pair: usize },
    SaveLinks { pair: usize },
    LoadFilters { pane: usize },
    SaveFilters { pane: usize },
    LoadCalendar { pane: usize },
    SaveCalendar { pane: usize },
    SaveTable,
    SaveReport,
    SaveWorkspace,
}

impl FilePurpose {
    pub(super) fn is_saving(self) -> bool {
        !matches!(
            self,
            Self::Open(_)
                | Self::OpenFolder
                | Self::AddToLog
                | Self::LoadModel
                | Self::LoadLinks { .. }
                | Self::LoadFilters { .. }
                | Self::LoadCalendar { .. }
        )
    }

    fn title(self) -> &'static str {
        match self {
            Self::Open(Destination::NewPage) => "Open a log, a model or a workspace",
            Self::Open(Destination::BesideLogs) => "Add another log or model",
            Self::AddToLog => "Add a file to the log",
            Self::LoadModel => "Check against a model",
            Self::Open(_) => "Compare with a log or a model",
            Self::OpenFolder => "Open the files of a folder as one log",
            Self::LoadLinks { .. } => "Load links",
            Self::SaveLinks { .. } => "Save the links",
            Self::LoadFilters { .. } => "Load filters",
            Self::SaveFilters { .. } => "Save the filters",
            Self::LoadCalendar { .. } => "Load holidays (.ics or CSV), or a saved calendar",
            Self::SaveCalendar { .. } => "Save the calendar",
            Self::SaveTable => "Save the table",
            Self::SaveReport => "Export the views as a PDF report",
            Self::SaveWorkspace => "Save the workspace",
        }
    }

    /// Returns the usual end of such a file's name.
    fn suffix(self) -> &'static str {
        match self {
            Self::Open(_) | Self::OpenFolder | Self::AddToLog | Self::LoadModel => "",
            Self::LoadLinks { .. } | Self::SaveLinks { .. } => "-links.rdf",
            Self::LoadFilters { .. } | Self::SaveFilters { .. } => "-filters.json",
            Self::LoadCalendar { .. } | Self::SaveCalendar { .. } => "-calendar.json",
            Self::SaveTable => ".csv",
            Self::SaveReport => "-report.pdf",
            Self::SaveWorkspace => ".plumbline",
        }
    }

    fn extension(self) -> &'static str {
        self.suffix().rsplit('.').next().unwrap_or_default()
    }
}

pub(crate) struct FileDialog {
    pub(super) purpose: FilePurpose,
    field: PathField,
}

impl FileDialog {
    /// Asks for the path of a file to open, without the system's chooser.
    pub(crate) fn typed_path() -> Self {
        Self {
            purpose: FilePurpose::Open(Destination::NewPage),
            field: PathField::default(),
        }
    }

    /// Goes straight to the system's chooser, and falls back on a typed path where there is none.
    /// A file to save is suggested in `folder`, and named after `stem`.
    pub(crate) fn browse(ctx: &Context, purpose: FilePurpose, folder: &Path, stem: &str) -> Self {
        let suggestion = folder.join(format!("{stem}{}", purpose.suffix()));
        let field = if purpose.is_saving() {
            PathField::with_path(&suggestion)
        } else {
            PathField::default()
        };
        Self {
            purpose,
            field: field.behind_chooser(ctx, move || run_system_chooser(purpose, &suggestion)),
        }
    }

    pub(super) fn is_behind_chooser(&self) -> bool {
        self.field.is_hidden
    }

    /// Returns a result if the system's chooser has ended the dialog.
    pub(super) fn poll_chooser(&mut self) -> Option<FormResult<PathBuf>> {
        match self.field.poll()? {
            ChooserResult::Path(path) => Some(FormResult::Confirmed(path)),
            ChooserResult::Cancelled if self.is_behind_chooser() => Some(FormResult::Cancelled),
            ChooserResult::Cancelled | ChooserResult::NoChooser => None,
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui) -> Option<FormResult<PathBuf>> {
        let purpose = self.purpose;
        let typed = self.field.path().unwrap_or_default();
        ui.label(style::title(purpose.title()));
        let is_enter_pressed = self.field.show(ui, "Path of the file", move || {
            run_system_chooser(purpose, &typed)
        });
        let mut path = self.field.path();
        if !purpose.is_saving() {
            return buttons::confirm_or_cancel(ui, "Open", is_enter_pressed, path);
        }
        if let Some(path) = &mut path
            && path.extension().is_none()
        {
            path.set_extension(purpose.extension());
        }
        confirm_saving(ui, is_enter_pressed, path)
    }
}

/// Asks where a file of a workspace has gone.
pub(crate) struct LocateDialog {
    request: LoadRequest,
    missing: MissingFile,
    field: PathField,
}

impl LocateDialog {
    pub(crate) fn new(request: LoadRequest, missing: MissingFile) -> Self {
        Self {
            request,
            missing,
            field: PathField::default(),
        }
    }

    /// Returns the request to load the workspace again, with the file's new path.
    pub(super) fn show(&mut self, ui: &mut Ui) -> Option<FormResult<LoadRequest>> {
        self.field.take_chosen_path();
        let expected = &self.missing.expected;
        ui.label(style::title(format!(
            "Where is {}?",
            expected.file_name().unwrap_or_default().display()
        )));
        ui.label(format!(
            "The workspace needs it, and it is no longer at {}.",
            expected.display()
        ));
        let choose = || run_system_chooser(FilePurpose::Open(Destination::NewPage), Path::new(""));
        let is_enter_pressed = self.field.show(ui, "Where it is now", choose);
        let mut completed = None;
        if let Some(path) = self.field.path().filter(|path| path.exists()) {
            let mut request = self.request.clone();
            request.answers.located.insert(self.missing.index, path);
            completed = Some(request);
        }
        buttons::confirm_or_cancel(ui, "Open", is_enter_pressed, completed)
    }
}

/// Shows the Save and Cancel buttons, with a warning if the file exists.
pub(super) fn confirm_saving(
    ui: &mut Ui,
    is_enter_pressed: bool,
    path: Option<PathBuf>,
) -> Option<FormResult<PathBuf>> {
    let exists = path.as_deref().is_some_and(Path::exists);
    if exists {
        ui.colored_label(
            ui.visuals().warn_fg_color,
            "A file of this name exists, and will be replaced.",
        );
    }
    let verb = if exists { "Replace" } else { "Save" };
    buttons::confirm_or_cancel(ui, verb, is_enter_pressed, path)
}

/// Only a chooser that saves uses the `suggestion`.
pub(super) fn run_system_chooser(purpose: FilePurpose, suggestion: &Path) -> Option<PathBuf> {
    // Tests type their paths, and must not open a chooser on the desktop of whoever runs them.
    if cfg!(test) {
        return None;
    }
    let chooser = rfd::FileDialog::new().set_title(purpose.title());
    let chooser = match purpose {
        FilePurpose::OpenFolder => return chooser.pick_folder(),
        FilePurpose::AddToLog => chooser.add_filter("Logs and tables", formats::EXTENSIONS),
        FilePurpose::LoadModel => {
            chooser.add_filter("Models", &["bpmn", "pnml", "ptml", "epml", "epc", "xml"])
        }
        FilePurpose::LoadCalendar { .. } => chooser.add_filter(
            "Holidays and calendars",
            &["ics", "csv", "tsv", "txt", "json"],
        ),
        FilePurpose::Open(_) => {
            let extensions = [
                formats::EXTENSIONS,
                formats::OCEL_EXTENSIONS,
                &[workspace::EXTENSION],
            ]
            .concat();
            chooser.add_filter("Logs, models and workspaces", &extensions)
        }
        _ => chooser.add_filter(purpose.extension(), &[purpose.extension()]),
    };
    let chooser = chooser.add_filter("All files", &["*"]);
    if purpose.is_saving() {
        ask_where_to_save(chooser, suggestion)
    } else {
        chooser.pick_file()
    }
}

pub(super) fn ask_where_to_save(chooser: rfd::FileDialog, suggestion: &Path) -> Option<PathBuf> {
    chooser
        .set_directory(suggestion.parent().unwrap_or(Path::new(".")))
        .set_file_name(suggestion.file_name().unwrap_or_default().to_string_lossy())
        .save_file()
}
