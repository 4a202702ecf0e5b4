//! The dialog for exporting a picture, a tree or the filtered log.

use std::path::{Path, PathBuf};

use egui::{Grid, Ui};
use kurbo::Size;

use super::file::{ask_where_to_save, confirm_saving};
use crate::analysis::export::{DEFAULT_SCALE, ExportFormat, PictureExport};
use crate::app::widgets::buttons::FormResult;
use crate::app::widgets::{PathField, style};
use crate::scene::picture::Picture;
use crate::scene::theme::Theme;
use crate::support::human::number;

const PNG_SCALES: [f64; 5] = [0.5, 1.0, 2.0, 3.0, 4.0];

pub(crate) struct ExportDialog {
    field: PathField,
    format: ExportFormat,
    is_of_chart: bool,
    theme: Theme,
    scale: f64,
}

impl ExportDialog {
    /// `stem` is the suggested path, without an extension.
    pub(crate) fn new(stem: &Path, format: ExportFormat, theme: Theme) -> Self {
        let path = stem.with_added_extension(format.extension());
        Self {
            field: PathField::with_path(&path),
            format,
            is_of_chart: false,
            theme,
            scale: DEFAULT_SCALE,
        }
    }

    pub(crate) fn of_chart(stem: &Path, format: ExportFormat, theme: Theme) -> Self {
        Self {
            is_of_chart: true,
            ..Self::new(stem, format, theme)
        }
    }

    pub(super) fn takes_the_map(&self) -> bool {
        !self.is_of_chart && !self.format.is_log()
    }

    /// `map_size` gives the size of the exported map, in points.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        map_size: impl FnOnce() -> Size,
    ) -> Option<FormResult<PictureExport>> {
        self.field.take_chosen_path();
        let extension = self.format.extension();
        let (action, picture_size) = if self.is_of_chart {
            ("Export the chart", Picture::CHART_SIZE)
        } else {
            ("Export", map_size())
        };
        ui.label(style::title(format!(
            "{action} as {}",
            extension.to_uppercase()
        )));
        let suggestion = self.field.path().unwrap_or_default();
        let is_enter_pressed = self.field.show(ui, "File to write", move || {
            run_system_chooser(&suggestion, extension)
        });
        Grid::new("export options")
            .spacing([16.0, 8.0])
            .show(ui, |ui| {
                if self.format.is_log() {
                    ui.label(style::caption(
                        "The cases that the filters keep. A start and its complete are one event.",
                    ));
                } else if !self.format.is_tree() {
                    self.show_picture_options(ui, picture_size);
                }
            });
        let path = self.field.path().map(|path| self.with_extension(path));
        Some(match confirm_saving(ui, is_enter_pressed, path)? {
            FormResult::Confirmed(path) => FormResult::Confirmed(PictureExport {
                path,
                theme: self.theme,
                scale: self.scale,
            }),
            FormResult::Cancelled => FormResult::Cancelled,
        })
    }

    fn show_picture_options(&mut self, ui: &mut Ui, picture_size: Size) {
        ui.label("Colours");
        ui.horizontal(|ui| {
            ui.selectable_value(&mut self.theme, Theme::Light, "Light");
            ui.selectable_value(&mut self.theme, Theme::Dark, "Dark");
        });
        ui.end_row();
        if self.format == ExportFormat::Png {
            ui.label("Scale");
            ui.horizontal(|ui| {
                for scale in PNG_SCALES {
                    ui.selectable_value(&mut self.scale, scale, format!("{scale}×"));
                }
                let pixels = (picture_size * self.scale).round();
                ui.label(style::caption(format!(
                    "{} × {} pixels",
                    number(pixels.width as u64),
                    number(pixels.height as u64)
                )));
            });
        }
    }

    /// A typed extension of a related format stays. Any other path gets this format's extension.
    fn with_extension(&self, path: PathBuf) -> PathBuf {
        let related: &[ExportFormat] = if self.format.is_log() {
            &ExportFormat::LOGS
        } else if self.format.is_tree() {
            &ExportFormat::TREES
        } else if self.is_of_chart {
            &ExportFormat::IMAGES
        } else {
            &ExportFormat::PICTURES
        };
        let is_one_of = |formats: &[ExportFormat]| ExportFormat::from_path(&path, formats).is_ok();
        if is_one_of(related) || is_one_of(&[self.format]) {
            path
        } else {
            path.with_added_extension(self.format.extension())
        }
    }
}

fn run_system_chooser(suggestion: &Path, extension: &str) -> Option<PathBuf> {
    let chooser = rfd::FileDialog::new().add_filter(extension.to_uppercase(), &[extension]);
    ask_where_to_save(chooser, suggestion)
}
