//! The dialogs for opening, exporting and help.

use std::path::{Path, PathBuf};

use egui::{Grid, Id, Modal, Ui};
use kurbo::Size;

use super::importing::ImportDialog;
use super::loading::{Destination, Order};
use super::menu::SHORTCUTS;
use super::path_field::{Choice, PathField};
use super::{style, widgets};
use crate::analysis::export::{DEFAULT_SCALE, Export, Format};
use crate::scene::theme::Theme;
use crate::support::human::number;

const WIDTH: f32 = 480.0;

pub(super) enum Dialog {
    File(Purpose, PathField),
    Export { field: PathField, format: Format, theme: Theme, scale: f64 },
    Import(Box<ImportDialog>),
    Help,
}

/// What a path is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    Open(Destination),
    /// Of this pane and the next.
    LoadLinks(usize),
    SaveLinks(usize),
}

pub(super) enum Outcome {
    File(Purpose, PathBuf),
    Export(Export),
    Import(Order),
    Close,
}

impl Dialog {
    pub(super) fn type_path() -> Self {
        Self::File(Purpose::Open(Destination::Alone), PathField::default())
    }

    /// Goes straight to the system's chooser, and falls back on a typed path where there is none.
    pub(super) fn browse(ctx: &egui::Context, purpose: Purpose) -> Self {
        Self::File(purpose, PathField::behind_chooser(ctx, move || choose_file(purpose)))
    }

    /// `name` has no extension.
    pub(super) fn export(name: &str, format: Format, theme: Theme) -> Self {
        let path = std::env::current_dir().unwrap_or_default().join(format!("{name}.{}", format.extension()));
        Self::Export { field: PathField::holding(&path), format, theme, scale: DEFAULT_SCALE }
    }

    /// `picture` gives the size of an export, in points.
    pub(super) fn show(&mut self, ctx: &egui::Context, picture: impl FnOnce() -> Size) -> Option<Outcome> {
        if let Self::File(purpose, field) = self {
            match field.poll() {
                Some(Choice::Path(path)) => return Some(Outcome::File(*purpose, path)),
                Some(Choice::Cancelled) if field.is_hidden => return Some(Outcome::Close),
                _ if field.is_hidden => return None,
                _ => {}
            }
        }
        let frame = egui::Frame::window(&ctx.global_style()).shadow(ctx.global_style().visuals.popup_shadow);
        let modal = Modal::new(Id::unique("dialog")).frame(frame).show(ctx, |ui| {
            ui.set_width(WIDTH);
            ui.spacing_mut().item_spacing.y = 10.0;
            match self {
                Self::File(purpose, field) => file_form(ui, *purpose, field),
                Self::Export { field, format, theme, scale } => {
                    export_form(ui, field, *format, theme, scale, picture())
                }
                Self::Import(dialog) => dialog.show(ui).map(|order| order.map_or(Outcome::Close, Outcome::Import)),
                Self::Help => help(ui),
            }
        });
        let should_close = modal.should_close();
        modal.inner.or(should_close.then_some(Outcome::Close))
    }
}

fn choose_file(purpose: Purpose) -> Option<PathBuf> {
    let links = || rfd::FileDialog::new().add_filter("Links", &["rdf", "xml"]);
    match purpose {
        Purpose::Open(_) => {
            let dialog = rfd::FileDialog::new().add_filter("Logs and models", crate::formats::EXTENSIONS);
            dialog.add_filter("All files", &["*"]).pick_file()
        }
        Purpose::LoadLinks(_) => links().pick_file(),
        Purpose::SaveLinks(_) => links().set_file_name("links.rdf").save_file(),
    }
}

fn file_form(ui: &mut Ui, purpose: Purpose, field: &mut PathField) -> Option<Outcome> {
    let (title, verb) = match purpose {
        Purpose::Open(Destination::Alone) => ("Open a log or a model", "Open"),
        Purpose::Open(_) => ("Compare with a log or a model", "Open"),
        Purpose::LoadLinks(_) => ("Load links", "Load"),
        Purpose::SaveLinks(_) => ("Save the links", "Save"),
    };
    ui.label(style::title(title));
    let is_entered = field.show(ui, "Path of the file", move || choose_file(purpose));
    let path = field.path();
    let verb = if matches!(purpose, Purpose::SaveLinks(_)) { saving_verb(ui, path.as_deref()) } else { verb };
    widgets::confirm(ui, verb, is_entered, path)
        .map(|path| path.map_or(Outcome::Close, |path| Outcome::File(purpose, path)))
}

/// Warns of a file that is in the way.
fn saving_verb(ui: &mut Ui, path: Option<&Path>) -> &'static str {
    if !path.is_some_and(Path::exists) {
        return "Save";
    }
    ui.colored_label(ui.visuals().warn_fg_color, "A file of this name exists, and will be replaced.");
    "Replace"
}

fn export_form(
    ui: &mut Ui,
    field: &mut PathField,
    format: Format,
    theme: &mut Theme,
    scale: &mut f64,
    picture: Size,
) -> Option<Outcome> {
    if let Some(Choice::Path(path)) = field.poll() {
        *field = PathField::holding(&path);
    }
    let (extension, suggestion) = (format.extension(), field.path().unwrap_or_default());
    ui.label(style::title(format!("Export as {}", extension.to_uppercase())));
    let is_entered = field.show(ui, "File to write", move || {
        let name = suggestion.file_name().unwrap_or_default().to_string_lossy();
        let dialog = rfd::FileDialog::new().set_directory(suggestion.parent().unwrap_or(Path::new(".")));
        dialog.set_file_name(name).add_filter(extension.to_uppercase(), &[extension]).save_file()
    });
    Grid::new("export options").spacing([16.0, 8.0]).show(ui, |ui| {
        ui.label("Colours");
        ui.horizontal(|ui| {
            [(Theme::Light, "Light"), (Theme::Dark, "Dark")]
                .map(|(choice, name)| ui.selectable_value(theme, choice, name))
        });
        ui.end_row();
        if format == Format::Png {
            ui.label("Scale");
            ui.horizontal(|ui| {
                for choice in [0.5, 1.0, 2.0, 3.0, 4.0] {
                    ui.selectable_value(scale, choice, format!("{choice}×"));
                }
                let [width, height] =
                    [picture.width, picture.height].map(|side| number((side * *scale).round() as u64));
                ui.label(style::caption(format!("{width} × {height} pixels")));
            });
        }
    });
    let path =
        field.path().map(|path| if Format::of(&path).is_ok() { path } else { path.with_added_extension(extension) });
    let verb = saving_verb(ui, path.as_deref());
    let export = path.map(|path| Outcome::Export(Export { path, theme: *theme, scale: *scale }));
    widgets::confirm(ui, verb, is_entered, export).map(|export| export.unwrap_or(Outcome::Close))
}

fn help(ui: &mut Ui) -> Option<Outcome> {
    ui.label(style::title("Mouse and keys"));
    let mouse = [
        ("Move the map", "Drag, or the arrow keys"),
        ("Zoom at the pointer", "Wheel or pinch"),
        ("Filter by an activity", "Right-click it"),
        ("Scroll a comparison", "Wheel; with Ctrl it zooms"),
        ("Move one pane alone", "Hold Shift or Alt"),
        ("Link two steps", "Click one on each side"),
        ("Delete a link", "Click it, then Delete"),
        ("Go to the next control", "Tab"),
    ];
    let mut rows: Vec<(String, String)> =
        mouse.iter().map(|&(action, how)| (action.to_owned(), how.to_owned())).collect();
    rows.extend(SHORTCUTS.iter().map(|(command, ..)| (command.name().replace('…', ""), command.keys(ui.ctx()))));
    rows.dedup();
    Grid::new("keys").spacing([48.0, 2.0]).show(ui, |ui| {
        for (action, how) in rows {
            ui.label(action);
            ui.weak(how);
            ui.end_row();
        }
    });
    ui.label(style::caption(concat!("Plumbline ", env!("CARGO_PKG_VERSION"))));
    ui.add(widgets::main_button(ui, "Close")).clicked().then_some(Outcome::Close)
}
