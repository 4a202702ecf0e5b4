//! A text field for a path, with the system's file chooser beside it.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use egui::{Response, TextEdit, Ui};

use super::{buttons, style};
use crate::app::tasks::Task;

/// Nobody cancels a file chooser this quickly, so a faster return means that the system has none.
const MIN_CHOOSER_TIME: Duration = Duration::from_millis(600);

#[derive(Default)]
pub(crate) struct PathField {
    text: String,
    chooser: Option<Task<ChooserResult>>,
    lacks_chooser: bool,
    /// The field is hidden while only the chooser is to be seen.
    pub(crate) is_hidden: bool,
    was_shown: bool,
}

pub(crate) enum ChooserResult {
    Path(PathBuf),
    Cancelled,
    NoChooser,
}

impl PathField {
    pub(crate) fn with_path(path: &Path) -> Self {
        Self {
            text: path.display().to_string(),
            ..Self::default()
        }
    }

    /// Opens the chooser at once. The field appears only if the system has no chooser.
    pub(crate) fn behind_chooser(
        self,
        ctx: &egui::Context,
        choose: impl FnOnce() -> Option<PathBuf> + Send + 'static,
    ) -> Self {
        let mut field = Self {
            is_hidden: true,
            ..self
        };
        field.browse(ctx, choose);
        field
    }

    fn browse(
        &mut self,
        ctx: &egui::Context,
        choose: impl FnOnce() -> Option<PathBuf> + Send + 'static,
    ) {
        self.chooser = Some(Task::spawn(ctx, |_| {
            let began = Instant::now();
            match choose() {
                Some(path) => ChooserResult::Path(path),
                None if began.elapsed() < MIN_CHOOSER_TIME => ChooserResult::NoChooser,
                None => ChooserResult::Cancelled,
            }
        }));
    }

    pub(crate) fn poll(&mut self) -> Option<ChooserResult> {
        let choice = self
            .chooser
            .as_mut()?
            .poll()?
            .unwrap_or(ChooserResult::NoChooser);
        self.chooser = None;
        if matches!(choice, ChooserResult::NoChooser) {
            self.lacks_chooser = true;
            self.is_hidden = false;
        }
        Some(choice)
    }

    /// Copies a path that the chooser has returned into the field.
    pub(crate) fn take_chosen_path(&mut self) {
        if let Some(ChooserResult::Path(path)) = self.poll() {
            *self = Self::with_path(&path);
        }
    }

    /// Returns whether Enter was pressed in the field.
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        name: &str,
        choose: impl FnOnce() -> Option<PathBuf> + Send + 'static,
    ) -> bool {
        let row = |ui: &mut Ui| -> Response {
            let edit = TextEdit::singleline(&mut self.text)
                .hint_text(name)
                .desired_width(ui.available_width() - 100.0)
                .margin(egui::vec2(6.0, 4.0));
            let response = ui.add(edit).accessible_name(name);
            if ui
                .add_enabled(
                    self.chooser.is_none() && !self.lacks_chooser,
                    egui::Button::new("Browse…"),
                )
                .clicked()
            {
                self.browse(ui.ctx(), choose);
            }
            response
        };
        let response = ui.horizontal(row).inner;
        if !ui.is_sizing_pass() && !self.was_shown {
            self.was_shown = true;
            response.request_focus();
        }
        if self.lacks_chooser {
            ui.label(style::caption(
                "This system has no file chooser, so please type the path.",
            ));
        }
        buttons::is_enter_pressed_in(&response)
    }

    pub(crate) fn path(&self) -> Option<PathBuf> {
        typed_path(&self.text)
    }
}

/// A typed path may start with `~`, or have the quotes that a file manager adds.
pub(crate) fn typed_path(text: &str) -> Option<PathBuf> {
    let text = text.trim().trim_matches(['"', '\'']);
    if text.is_empty() {
        return None;
    }
    match (Path::new(text).strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => Some(home.join(rest)),
        _ => Some(text.into()),
    }
}
