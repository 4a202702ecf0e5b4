//! The dialogs for opening, saving and exporting.

pub(crate) mod help;
pub(crate) mod import;

use std::path::{Path, PathBuf};

use egui::{Grid, Id, Modal, Ui};
use kurbo::Size;

use self::import::ImportDialog;
use super::files::loading::{Destination, LoadRequest};
use super::widgets::path_field::{ChooserResult, PathField};
use super::widgets::{self, style};
use crate::analysis::export::{DEFAULT_SCALE, ExportFormat, PictureExport};
use crate::analysis::workspace;
use crate::scene::theme::Theme;
use crate::support::human::number;

const WIDTH: f32 = 480.0;

pub(crate) enum Dialog {
    File(FilePurpose, PathField),
    Export {
        field: PathField,
        format: ExportFormat,
        theme: Theme,
        scale: f64,
    },
    Import(Box<ImportDialog>),
    /// A file of a workspace: its number, and where it was.
    Locate(Box<LoadRequest>, usize, PathBuf, PathField),
    Unsaved,
    Help,
}

/// What a path is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FilePurpose {
    Open(Destination),
    /// Of this pane and the next.
    LoadLinks(usize),
    SaveLinks(usize),
    /// Of this pane.
    LoadFilters(usize),
    SaveFilters(usize),
    SaveTable,
    SaveWorkspace,
}

impl FilePurpose {
    pub(crate) fn saves(self) -> bool {
        !matches!(
            self,
            Self::Open(_) | Self::LoadLinks(_) | Self::LoadFilters(_)
        )
    }

    /// A title, and the usual end of such a file's name.
    fn wording(self) -> (&'static str, &'static str) {
        match self {
            Self::Open(Destination::Alone) => ("Open a log, a model or a workspace", ""),
            Self::Open(_) => ("Compare with a log or a model", ""),
            Self::LoadLinks(_) => ("Load links", "-links.rdf"),
            Self::SaveLinks(_) => ("Save the links", "-links.rdf"),
            Self::LoadFilters(_) => ("Load filters", "-filters.json"),
            Self::SaveFilters(_) => ("Save the filters", "-filters.json"),
            Self::SaveTable => ("Save the table", "-table.csv"),
            Self::SaveWorkspace => ("Save the workspace", ".plumbline"),
        }
    }

    fn extension(self) -> &'static str {
        self.wording().1.rsplit('.').next().unwrap_or_default()
    }
}

pub(crate) enum DialogResult {
    File(FilePurpose, PathBuf),
    Export(PictureExport),
    Load(Box<LoadRequest>),
    SaveFirst,
    Discard,
    Close,
}

impl Dialog {
    pub(crate) fn type_path() -> Self {
        Self::File(FilePurpose::Open(Destination::Alone), PathField::default())
    }

    /// Goes straight to the system's chooser, and falls back on a typed path where there is none.
    /// A file to save is named after `stem`.
    pub(crate) fn browse(ctx: &egui::Context, purpose: FilePurpose, stem: &str) -> Self {
        let name = format!("{stem}{}", purpose.wording().1);
        let suggestion = purpose
            .saves()
            .then(|| std::env::current_dir().unwrap_or_default().join(&name));
        let field = PathField::holding(&suggestion.unwrap_or_default());
        Self::File(
            purpose,
            field.behind_chooser(ctx, move || choose_file(purpose, &name)),
        )
    }

    pub(crate) fn locate(order: LoadRequest, number: usize, expected: PathBuf) -> Self {
        Self::Locate(Box::new(order), number, expected, PathField::default())
    }

    /// `name` has no extension.
    pub(crate) fn export(name: &str, format: ExportFormat, theme: Theme) -> Self {
        let path = std::env::current_dir()
            .unwrap_or_default()
            .join(format!("{name}.{}", format.extension()));
        Self::Export {
            field: PathField::holding(&path),
            format,
            theme,
            scale: DEFAULT_SCALE,
        }
    }

    /// `picture` gives the size of an export, in points.
    pub(crate) fn show(
        &mut self,
        ctx: &egui::Context,
        picture: impl FnOnce() -> Size,
    ) -> Option<DialogResult> {
        if let Self::File(purpose, field) = self {
            match field.poll() {
                Some(ChooserResult::Path(path)) => return Some(DialogResult::File(*purpose, path)),
                Some(ChooserResult::Cancelled) if field.is_hidden => {
                    return Some(DialogResult::Close);
                }
                _ if field.is_hidden => return None,
                _ => {}
            }
        }
        let frame = egui::Frame::window(&ctx.global_style())
            .shadow(ctx.global_style().visuals.popup_shadow);
        let modal = Modal::new(Id::unique("dialog"))
            .frame(frame)
            .show(ctx, |ui| {
                ui.set_width(WIDTH);
                ui.spacing_mut().item_spacing.y = 10.0;
                match self {
                    Self::File(purpose, field) => file_form(ui, *purpose, field),
                    Self::Export {
                        field,
                        format,
                        theme,
                        scale,
                    } => export_form(ui, field, *format, theme, scale, picture()),
                    Self::Import(dialog) => dialog.show(ui).map(|order| {
                        order.map_or(DialogResult::Close, |order| {
                            DialogResult::Load(Box::new(order))
                        })
                    }),
                    Self::Locate(order, number, expected, field) => {
                        locate_form(ui, order, *number, expected, field)
                    }
                    Self::Unsaved => unsaved_form(ui),
                    Self::Help => {
                        crate::app::dialogs::help::show(ui).then_some(DialogResult::Close)
                    }
                }
            });
        let should_close = modal.should_close();
        modal.inner.or(should_close.then_some(DialogResult::Close))
    }
}

fn choose_file(purpose: FilePurpose, name: &str) -> Option<PathBuf> {
    // Tests type their paths, and must not open a chooser on the desktop of whoever runs them.
    if cfg!(test) {
        return None;
    }
    let (dialog, (title, _)) = (rfd::FileDialog::new(), purpose.wording());
    let dialog = match purpose {
        FilePurpose::Open(_) => dialog.add_filter(
            "Logs, models and workspaces",
            &[crate::formats::EXTENSIONS, &[workspace::EXTENSION]].concat(),
        ),
        _ => dialog.add_filter(purpose.extension(), &[purpose.extension()]),
    };
    let dialog = dialog.set_title(title).add_filter("All files", &["*"]);
    if purpose.saves() {
        dialog.set_file_name(name).save_file()
    } else {
        dialog.pick_file()
    }
}

fn file_form(ui: &mut Ui, purpose: FilePurpose, field: &mut PathField) -> Option<DialogResult> {
    let name = field
        .path()
        .and_then(|path| Some(path.file_name()?.to_string_lossy().into_owned()))
        .unwrap_or_default();
    ui.label(style::title(purpose.wording().0));
    let is_entered = field.show(ui, "Path of the file", move || choose_file(purpose, &name));
    let path = field.path().map(|path| {
        if purpose.saves() && path.extension().is_none() {
            path.with_extension(purpose.extension())
        } else {
            path
        }
    });
    let verb = if purpose.saves() {
        saving_verb(ui, path.as_deref())
    } else {
        "Open"
    };
    widgets::confirm(ui, verb, is_entered, path).map(|path| {
        path.map_or(DialogResult::Close, |path| {
            DialogResult::File(purpose, path)
        })
    })
}

fn locate_form(
    ui: &mut Ui,
    order: &LoadRequest,
    number: usize,
    expected: &Path,
    field: &mut PathField,
) -> Option<DialogResult> {
    if let Some(ChooserResult::Path(path)) = field.poll() {
        *field = PathField::holding(&path);
    }
    ui.label(style::title(format!(
        "Where is {}?",
        expected.file_name().unwrap_or_default().display()
    )));
    ui.label(format!(
        "The workspace needs it, and it is no longer at {}.",
        expected.display()
    ));
    let is_entered = field.show(ui, "Where it is now", || {
        choose_file(FilePurpose::Open(Destination::Alone), "")
    });
    let found = |path: PathBuf| {
        let mut order = order.clone();
        order.located.insert(number, path);
        DialogResult::Load(Box::new(order))
    };
    widgets::confirm(
        ui,
        "Open",
        is_entered,
        field.path().filter(|path| path.is_file()),
    )
    .map(|path| path.map_or(DialogResult::Close, found))
}

fn unsaved_form(ui: &mut Ui) -> Option<DialogResult> {
    ui.label(style::title("Save your work first?"));
    ui.label("Filters, links and settings that are not saved as a workspace will be lost.");
    let buttons = |ui: &mut Ui| {
        let is_discarded = ui
            .add(egui::Button::new("Don't save").min_size(egui::vec2(88.0, 28.0)))
            .clicked();
        let is_entered = ui.input(|input| input.key_pressed(egui::Key::Enter))
            && ui.memory(|memory| memory.focused().is_none());
        let answer = widgets::confirm(
            ui,
            "Save",
            is_entered && !ui.is_sizing_pass(),
            Some(DialogResult::SaveFirst),
        );
        is_discarded
            .then_some(DialogResult::Discard)
            .or(answer.map(|answer| answer.unwrap_or(DialogResult::Close)))
    };
    ui.horizontal(buttons).inner
}

/// Warns of a file that is in the way.
fn saving_verb(ui: &mut Ui, path: Option<&Path>) -> &'static str {
    if !path.is_some_and(Path::exists) {
        return "Save";
    }
    ui.colored_label(
        ui.visuals().warn_fg_color,
        "A file of this name exists, and will be replaced.",
    );
    "Replace"
}

fn export_form(
    ui: &mut Ui,
    field: &mut PathField,
    format: ExportFormat,
    theme: &mut Theme,
    scale: &mut f64,
    picture: Size,
) -> Option<DialogResult> {
    if let Some(ChooserResult::Path(path)) = field.poll() {
        *field = PathField::holding(&path);
    }
    let (extension, suggestion) = (format.extension(), field.path().unwrap_or_default());
    ui.label(style::title(format!(
        "Export as {}",
        extension.to_uppercase()
    )));
    let is_entered = field.show(ui, "File to write", move || {
        let name = suggestion.file_name().unwrap_or_default().to_string_lossy();
        let dialog =
            rfd::FileDialog::new().set_directory(suggestion.parent().unwrap_or(Path::new(".")));
        dialog
            .set_file_name(name)
            .add_filter(extension.to_uppercase(), &[extension])
            .save_file()
    });
    let is_log = ExportFormat::LOGS.contains(&format);
    Grid::new("export options")
        .spacing([16.0, 8.0])
        .show(ui, |ui| {
            if format == ExportFormat::Ptml {
                return;
            } else if is_log {
                return drop(ui.label(style::caption(
                    "The cases that the filters keep, with one event for each step.",
                )));
            }
            ui.label("Colours");
            ui.horizontal(|ui| {
                [(Theme::Light, "Light"), (Theme::Dark, "Dark")]
                    .map(|(choice, name)| ui.selectable_value(theme, choice, name))
            });
            ui.end_row();
            if format == ExportFormat::Png {
                ui.label("Scale");
                ui.horizontal(|ui| {
                    for choice in [0.5, 1.0, 2.0, 3.0, 4.0] {
                        ui.selectable_value(scale, choice, format!("{choice}×"));
                    }
                    let [width, height] = [picture.width, picture.height]
                        .map(|side| number((side * *scale).round() as u64));
                    ui.label(style::caption(format!("{width} × {height} pixels")));
                });
            }
        });
    let path = field.path().map(|path| {
        if ExportFormat::from_path(
            &path,
            if is_log {
                &ExportFormat::LOGS
            } else {
                &ExportFormat::PICTURES
            },
        )
        .or(ExportFormat::from_path(&path, &[format]))
        .is_ok()
        {
            path
        } else {
            path.with_added_extension(extension)
        }
    });
    let verb = saving_verb(ui, path.as_deref());
    let export = path.map(|path| {
        DialogResult::Export(PictureExport {
            path,
            theme: *theme,
            scale: *scale,
        })
    });
    widgets::confirm(ui, verb, is_entered, export)
        .map(|export| export.unwrap_or(DialogResult::Close))
}
