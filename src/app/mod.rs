//! The window. It holds no process logic, and it never waits: all long work runs as a [`Task`].

mod canvas;
mod chips;
mod detail;
mod dialogs;
mod filters;
mod live_view;
mod loading;
mod map_tab;
mod menu;
mod notices;
mod style;
mod task;
#[cfg(test)]
mod tests;
mod widgets;

use std::path::PathBuf;

use egui::{CentralPanel, Panel, ThemePreference, Ui};
use serde::{Deserialize, Serialize};

use self::dialogs::{Dialog, Outcome};
use self::loading::{Loading, Origin};
use self::map_tab::MapTab;
use self::menu::Command;
use self::notices::{Notice, Notices};
use self::task::Task;
use crate::analysis::export::{Export, ExportError};
use crate::filter::Filter;
use crate::formats::ImportOptions;
use crate::scene::theme::Theme;

/// What the command line asks the window to show.
#[derive(Clone, Debug, Default)]
pub(crate) struct Launch {
    /// `None` is the built-in sample.
    pub(crate) file: Option<PathBuf>,
    pub(crate) options: ImportOptions,
    pub(crate) filters: Vec<Filter>,
}

pub(crate) fn run(launch: Launch) -> eframe::Result {
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("plumbline")
        .with_inner_size([1400.0, 880.0])
        .with_min_inner_size([860.0, 520.0]);
    let options = eframe::NativeOptions { viewport, ..eframe::NativeOptions::default() };
    eframe::run_native("Plumbline", options, Box::new(|creation| Ok(Box::new(App::new(creation, launch)))))
}

/// Kept from run to run. A field that an earlier release did not write takes its default.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Settings {
    theme: ThemePreference,
    animate: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self { theme: ThemePreference::System, animate: true }
    }
}

/// How maps are shown in this frame.
#[derive(Clone, Copy, Debug)]
struct Look {
    theme: Theme,
    animate: bool,
}

struct App {
    settings: Settings,
    map: Option<MapTab>,
    loading: Option<Loading>,
    dialog: Option<Dialog>,
    exports: Vec<Task<Result<PathBuf, ExportError>>>,
    notices: Notices,
}

impl App {
    fn new(creation: &eframe::CreationContext<'_>, launch: Launch) -> Self {
        style::install(&creation.egui_ctx);
        let origin = launch.file.map_or(Origin::Sample, Origin::File);
        Self {
            settings: creation
                .storage
                .and_then(|storage| eframe::get_value(storage, eframe::APP_KEY))
                .unwrap_or_default(),
            map: None,
            loading: Some(Loading::start(&creation.egui_ctx, origin, launch.options, launch.filters)),
            dialog: None,
            exports: Vec::new(),
            notices: Notices::default(),
        }
    }

    /// The log that is open stays open until the new one has been read.
    fn open(&mut self, ctx: &egui::Context, origin: Origin) {
        self.notices.clear();
        self.loading = Some(Loading::start(ctx, origin, ImportOptions::default(), Vec::new()));
    }

    fn export(&mut self, ctx: &egui::Context, export: Export) {
        if let Some(map) = &self.map {
            self.exports.push(map.export(ctx, export));
        }
    }

    fn obey(&mut self, ctx: &egui::Context, command: Command, look: Look) {
        match (command, &mut self.map) {
            (Command::Open, _) => self.dialog = Some(Dialog::browse_for_log(ctx)),
            (Command::OpenPath, _) => self.dialog = Some(Dialog::type_path()),
            (Command::OpenSample, _) => self.open(ctx, Origin::Sample),
            (Command::Quit, _) => ctx.send_viewport_cmd(egui::ViewportCommand::Close),
            (Command::Help, _) => self.dialog = Some(Dialog::Help),
            (Command::Export(format), Some(map)) => {
                self.dialog = Some(Dialog::export(&map.log().origin, format, look.theme))
            }
            (Command::Map(command), Some(map)) => map.obey(command),
            (Command::Export(_) | Command::Map(_), None) => {}
        }
    }

    fn collect_finished_work(&mut self, ctx: &egui::Context) {
        if let Some(outcome) = self.loading.as_mut().and_then(Loading::finished) {
            let filters = self.loading.take().map(|loading| loading.filters).unwrap_or_default();
            match outcome {
                Ok(log) => {
                    ctx.send_viewport_cmd(egui::ViewportCommand::Title(format!("{} – Plumbline", log.origin.name())));
                    self.map = Some(MapTab::new(log, filters));
                }
                Err(notice) => self.notices.post(notice),
            }
        }
        self.exports.retain_mut(|export| {
            let notice = export.finished().map(|outcome| match outcome {
                Ok(Ok(path)) => Notice::success(format!("Saved {}", path.display())),
                Ok(Err(error)) => Notice::error(error, None),
                Err(crash) => Notice::error(crash, None),
            });
            notice.map(|notice| self.notices.post(notice)).is_none()
        });
    }

    fn show_dialog(&mut self, ctx: &egui::Context) {
        let bounds = self.map.as_ref().map(MapTab::export_size).unwrap_or_default();
        let Some(outcome) = self.dialog.as_mut().and_then(|dialog| dialog.show(ctx, bounds)) else { return };
        self.dialog = None;
        match outcome {
            Outcome::Open(path) => self.open(ctx, Origin::File(path)),
            Outcome::Export(export) => self.export(ctx, export),
            Outcome::Close => {}
        }
    }
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut Ui, _frame: &mut eframe::Frame) {
        let ctx = ui.ctx().clone();
        ctx.set_theme(self.settings.theme);
        let theme = if ui.visuals().dark_mode { Theme::Dark } else { Theme::Light };
        let look = Look { theme, animate: self.settings.animate };
        self.collect_finished_work(&ctx);
        if let Some(path) = ctx.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned())) {
            self.open(&ctx, Origin::File(path));
        }

        let bar = Panel::top("menu").frame(style::bar_frame(ui));
        let mut command = bar.show(ui, |ui| menu::show(ui, &mut self.settings, self.map.as_ref())).inner;
        if self.dialog.is_none() {
            command = command.or_else(|| menu::shortcut(&ctx));
        }
        if self.loading.as_ref().is_some_and(|loading| loading.show_and_ask_cancel(ui)) {
            self.loading = None;
        }
        self.notices.show(ui);
        match &mut self.map {
            Some(map) => map.show(ui, look),
            None => {
                let is_loading = self.loading.is_some();
                command =
                    command.or(CentralPanel::default_margins().show(ui, |ui| menu::welcome(ui, is_loading)).inner);
            }
        }
        self.show_dialog(&ctx);
        widgets::drop_hint(&ctx);
        if let Some(command) = command {
            self.obey(&ctx, command, look);
            ctx.request_repaint();
        }
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        eframe::set_value(storage, eframe::APP_KEY, &self.settings);
    }

    fn persist_egui_memory(&self) -> bool {
        false
    }
}
