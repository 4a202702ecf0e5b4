//! The dialogs for opening, exporting and help.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use egui::{Align, Grid, Id, Key, Layout, Modal, Response, TextEdit, Ui};
use kurbo::Size;

use super::loading::Origin;
use super::menu::SHORTCUTS;
use super::task::Task;
use super::{style, widgets};
use crate::analysis::export::{DEFAULT_SCALE, Export, Format};
use crate::scene::theme::Theme;
use crate::support::human::number;

/// Nobody cancels a file chooser this quickly: the system has none.
const NO_CHOOSER: Duration = Duration::from_millis(600);
const WIDTH: f32 = 480.0;

pub(super) enum Dialog {
    Open(PathField),
    Export { field: PathField, format: Format, theme: Theme, scale: f64 },
    Help,
}

pub(super) enum Outcome {
    Open(PathBuf),
    Export(Export),
    Close,
}

impl Dialog {
    pub(super) fn type_path() -> Self {
        Self::Open(PathField::default())
    }

    /// Goes straight to the system's chooser, and falls back on a typed path where there is none.
    pub(super) fn browse_for_log(ctx: &egui::Context) -> Self {
        let mut field = PathField { is_hidden: true, ..PathField::default() };
        field.browse(ctx, choose_log);
        Self::Open(field)
    }

    pub(super) fn export(origin: &Origin, format: Format, theme: Theme) -> Self {
        let log = match origin {
            Origin::File(path) => path.file_prefix().unwrap_or_default().to_string_lossy(),
            Origin::Sample => "invoices".into(),
        };
        let path = std::env::current_dir().unwrap_or_default().join(format!("{log}-map.{}", format.extension()));
        Self::Export {
            field: PathField { text: path.display().to_string(), ..PathField::default() },
            format,
            theme,
            scale: DEFAULT_SCALE,
        }
    }

    /// `picture` is the size of an export, in points.
    pub(super) fn show(&mut self, ctx: &egui::Context, picture: Size) -> Option<Outcome> {
        if let Self::Open(field) = self {
            match field.poll() {
                Some(Choice::Path(path)) => return Some(Outcome::Open(path)),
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
                Self::Open(field) => open_form(ui, field),
                Self::Export { field, format, theme, scale } => export_form(ui, field, *format, theme, scale, picture),
                Self::Help => help(ui),
            }
        });
        let should_close = modal.should_close();
        modal.inner.or(should_close.then_some(Outcome::Close))
    }
}

fn choose_log() -> Option<PathBuf> {
    let dialog = rfd::FileDialog::new().set_title("Open an event log");
    dialog.add_filter("Event logs", &["xes", "csv", "gz"]).add_filter("All files", &["*"]).pick_file()
}

fn open_form(ui: &mut Ui, field: &mut PathField) -> Option<Outcome> {
    ui.label(style::title("Open an event log"));
    let is_entered = field.show(ui, "Path of the log", choose_log);
    let path = field.path();
    confirm(ui, "Open", is_entered, path.map(Outcome::Open))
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
        field.text = path.display().to_string();
    }
    let (extension, suggestion) = (format.extension(), field.path().unwrap_or_default());
    ui.label(style::title(format!("Export the map as {}", extension.to_uppercase())));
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
    let exists = path.as_ref().is_some_and(|path| path.exists());
    if exists {
        ui.colored_label(ui.visuals().warn_fg_color, "A file of this name exists, and will be replaced.");
    }
    let export = path.map(|path| Outcome::Export(Export { path, theme: *theme, scale: *scale }));
    confirm(ui, if exists { "Replace" } else { "Save" }, is_entered, export)
}

/// The row of buttons. `outcome` is `None` while the form is incomplete.
fn confirm(ui: &mut Ui, verb: &str, is_entered: bool, outcome: Option<Outcome>) -> Option<Outcome> {
    let buttons = |ui: &mut Ui| {
        let is_confirmed = ui.add_enabled(outcome.is_some(), widgets::main_button(ui, verb)).clicked();
        let is_cancelled = ui.add(egui::Button::new("Cancel").min_size(egui::vec2(88.0, 28.0))).clicked();
        if is_cancelled { Some(Outcome::Close) } else { outcome.filter(|_| is_confirmed || is_entered) }
    };
    ui.allocate_ui_with_layout(egui::vec2(WIDTH, 28.0), Layout::right_to_left(Align::Center), buttons).inner
}

fn help(ui: &mut Ui) -> Option<Outcome> {
    ui.label(style::title("Mouse and keys"));
    let mouse = [
        ("Move the map", "Drag, or the arrow keys"),
        ("Zoom at the pointer", "Wheel or pinch"),
        ("Filter by an activity", "Right-click it"),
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

/// A typed path, with the system's file chooser beside it.
#[derive(Default)]
pub(super) struct PathField {
    text: String,
    chooser: Option<Task<Choice>>,
    lacks_chooser: bool,
    /// While only the chooser is to be seen.
    is_hidden: bool,
    was_shown: bool,
}

enum Choice {
    Path(PathBuf),
    Cancelled,
    NoChooser,
}

impl PathField {
    fn browse(&mut self, ctx: &egui::Context, choose: impl FnOnce() -> Option<PathBuf> + Send + 'static) {
        self.chooser = Some(Task::spawn(ctx, |_| {
            let began = Instant::now();
            match choose() {
                Some(path) => Choice::Path(path),
                None if began.elapsed() < NO_CHOOSER => Choice::NoChooser,
                None => Choice::Cancelled,
            }
        }));
    }

    fn poll(&mut self) -> Option<Choice> {
        let choice = self.chooser.as_mut()?.finished()?.unwrap_or(Choice::NoChooser);
        self.chooser = None;
        if matches!(choice, Choice::NoChooser) {
            (self.lacks_chooser, self.is_hidden) = (true, false);
        }
        Some(choice)
    }

    /// Says whether Enter was pressed in it.
    fn show(&mut self, ui: &mut Ui, name: &str, choose: impl FnOnce() -> Option<PathBuf> + Send + 'static) -> bool {
        let row = |ui: &mut Ui| -> Response {
            let edit = TextEdit::singleline(&mut self.text)
                .hint_text(name)
                .desired_width(WIDTH - 100.0)
                .margin(egui::vec2(6.0, 4.0));
            let response = ui.add(edit).accessible_name(name);
            if ui.add_enabled(self.chooser.is_none() && !self.lacks_chooser, egui::Button::new("Browse…")).clicked() {
                self.browse(ui.ctx(), choose);
            }
            response
        };
        let response = ui.horizontal(row).inner;
        if !ui.is_sizing_pass() && !std::mem::replace(&mut self.was_shown, true) {
            response.request_focus();
        }
        if self.lacks_chooser {
            ui.label(style::caption("This system has no file chooser, so please type the path."));
        }
        response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))
    }

    /// Forgives the quotes that a file manager copies with a path, and `~`.
    fn path(&self) -> Option<PathBuf> {
        let text = Some(self.text.trim().trim_matches(['"', '\''])).filter(|text| !text.is_empty())?;
        let in_home = text.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
        Some(in_home.unwrap_or_else(|| text.into()))
    }
}
