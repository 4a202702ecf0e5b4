//! Opening the window, and the order of work in each frame.

use std::collections::BTreeMap;
use std::path::PathBuf;

use egui::{CentralPanel, Context, Panel, Popup, Ui, UiBuilder, ViewportCommand};

use super::app::App;
use super::autosave::Autosave;
use super::frame_times::{FrameTimes, TimedApp};
use super::menu_bar::{self, MenuAction};
use super::settings::Settings;
use super::statistics_bar;
use super::{empty_pages, icon, start_page, views_bar};
use crate::analysis::{FileOrigin, ViewRequest};
use crate::app::files::{Destination, ImportMode, LoadRequest};
use crate::app::pages::Page;
use crate::app::panels::flattening;
use crate::app::state::{Command, DisplayOptions};
use crate::app::widgets::{focus, overlays, style};
use crate::formats::ImportOptions;
use crate::scene::theme::Theme;
use crate::server::ServerTable;
use crate::support::timings::Timings;

const APP_ID: &str = "plumbline";
/// A title bar and a task bar take about this many points of a screen's height.
const SYSTEM_BARS_HEIGHT: f32 = 70.0;

/// What the command line asks the window to show.
#[derive(Clone, Debug, Default)]
pub(crate) struct LaunchOptions {
    /// Several files are compared. With none, the window offers earlier work, or shows the built-in
    /// sample if there is none.
    pub(crate) files: Vec<PathBuf>,
    /// Those of the files that are addresses have their tables here.
    pub(crate) tables: BTreeMap<PathBuf, ServerTable>,
    pub(crate) options: ImportOptions,
    pub(crate) view: ViewRequest,
    /// Work is saved automatically in this folder. [`run`] sets it.
    pub(crate) recovery_folder: Option<PathBuf>,
}

pub(crate) fn run(mut launch: LaunchOptions, timings: &mut Timings) -> eframe::Result {
    launch.recovery_folder = eframe::storage_dir(APP_ID).map(|folder| folder.join("recovery"));
    let viewport = egui::ViewportBuilder::default()
        .with_app_id(APP_ID)
        .with_icon(icon::paint().unwrap_or_default())
        .with_inner_size([1400.0, 880.0])
        .with_min_inner_size([860.0, 520.0]);
    let options = eframe::NativeOptions {
        viewport,
        ..eframe::NativeOptions::default()
    };
    let mut frame_times = FrameTimes::default();
    let times = timings.is_printed.then_some(&mut frame_times);
    let create_app: eframe::AppCreator<'_> = Box::new(move |creation| {
        let app = App::launch(creation, launch);
        Ok(match times {
            Some(times) => Box::new(TimedApp { app, times }),
            None => Box::new(app),
        })
    });
    eframe::run_native("Plumbline", options, create_app)?;
    frame_times.report(timings);
    Ok(())
}

/// eframe cuts the window down to the screen, but leaves no space for its title bar or a task bar.
fn maximize_on_small_screen(ctx: &Context) {
    let screen = ctx.input(|input| input.viewport().monitor_size);
    if screen.is_some_and(|screen| ctx.viewport_rect().height() + SYSTEM_BARS_HEIGHT > screen.y) {
        ctx.send_viewport_cmd(ViewportCommand::Maximized(true));
    }
}

impl App {
    pub(super) fn launch(creation: &eframe::CreationContext<'_>, launch: LaunchOptions) -> Self {
        style::install(&creation.egui_ctx);
        let mut app = Self::new(
            Settings::load(creation.storage),
            Autosave::new(launch.recovery_folder),
        );
        let has_history = !app.autosave.earlier_work.is_empty() || !app.settings.recent.is_empty();
        // Flags without a file are meant for the sample.
        if launch.files.is_empty() && launch.view == ViewRequest::default() && has_history {
            return app;
        }
        let origin_of = |path: PathBuf| match launch.tables.get(&path) {
            Some(table) => FileOrigin::Server(table.clone()),
            None => FileOrigin::File(path),
        };
        let mut origins = Vec::from_iter(launch.files.into_iter().map(origin_of));
        if origins.is_empty() {
            origins.push(FileOrigin::Sample);
        }
        let mode = if launch.options == ImportOptions::default() {
            ImportMode::Automatic
        } else {
            ImportMode::FromFlags(launch.options)
        };
        let request = LoadRequest {
            view: launch.view,
            ..LoadRequest::new(origins, &mode, Destination::NewPage)
        };
        app.start_loading(&creation.egui_ctx, request);
        app
    }

    fn show_status_bars(&mut self, ui: &mut Ui) -> Option<Command> {
        self.show_loading_bar(ui);
        let busy_text = if self.save_state.is_quitting {
            "Finishing a file before closing…"
        } else {
            "Working on a file…"
        };
        self.notices
            .show_busy(ui, (!self.tasks.is_empty()).then_some(busy_text));
        self.notices.show(ui);
        if let Some(command) = self.show_server_bar(ui) {
            return Some(command);
        }
        // The start page lists earlier work itself.
        self.page().filter(|_| self.loading.is_none())?;
        start_page::show_recovery_bar(
            ui,
            &self.autosave.earlier_work,
            &mut self.autosave.is_offer_dismissed,
        )
    }

    fn update_window_title(&mut self, ctx: &Context) {
        let Some(title) = self
            .page()
            .map(Page::title)
            .filter(|title| *title != self.window_title)
        else {
            return;
        };
        ctx.send_viewport_cmd(ViewportCommand::Title(format!("{title} – Plumbline")));
        self.window_title = title;
    }

    fn show_page(&mut self, ui: &mut Ui, display: DisplayOptions) -> Option<MenuAction> {
        if let Some(page) = &mut self.pages[self.tab.page_slot()] {
            return page
                .show(ui, self.tab, display, &mut self.settings.panels)
                .map(MenuAction::Command);
        }
        let content = |ui: &mut Ui| match &self.pages.map {
            Some(map) if let Some(log) = map.object_centric_log() => {
                flattening::show_choice(ui, &log.document.report).map(MenuAction::Command)
            }
            Some(map) => empty_pages::show_nothing_compared(ui, map).map(MenuAction::Compare),
            None if self.loading.is_some() => {
                start_page::show_loading(ui);
                None
            }
            None => start_page::show(ui, &self.autosave.earlier_work, &self.settings.recent)
                .map(MenuAction::Command),
        };
        CentralPanel::default_margins().show(ui, content).inner
    }
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut Ui, _frame: &mut eframe::Frame) {
        let ctx = &ui.ctx().clone();
        ctx.set_theme(self.settings.theme);
        let theme = if ui.visuals().dark_mode {
            Theme::Dark
        } else {
            Theme::Light
        };
        let display = DisplayOptions {
            theme,
            animate: self.settings.animate,
        };
        if ctx.cumulative_frame_nr() == 0 {
            maximize_on_small_screen(ctx);
        }
        focus::begin_frame(ctx);
        self.poll_loading(ctx);
        self.poll_tasks(ctx);
        self.handle_close_request(ctx);
        self.open_dropped_files(ctx);

        let bar = Panel::top("menu").frame(style::bar_frame(ui));
        let mut action = bar
            .show(ui, |ui| {
                menu_bar::show(
                    ui,
                    &mut self.settings,
                    &mut self.tab,
                    &self.pages,
                    &self.project,
                )
            })
            .inner;
        if action.is_none() && self.dialog.is_none() {
            action = Command::from_keys(ctx).map(MenuAction::Command);
        }
        let view_command = views_bar::show(ui, &self.project, self.page());
        statistics_bar::show(ui, &mut self.tab, &self.pages);
        // These bars come and go by themselves, and must not shift the ids of those above.
        let bar_command = self.show_status_bars(ui);
        action = action.or(bar_command.or(view_command).map(MenuAction::Command));
        // The ids of the page's widgets must not depend on which bars there are, or an open menu
        // would close when a notice goes away.
        let page_scope = UiBuilder::new().scope_id(ui.scope_id().with("page"));
        let page_action = ui
            .scope_builder(page_scope, |ui| self.show_page(ui, display))
            .inner;
        self.show_dialog(ctx);
        overlays::drop_hint(ctx);
        focus::end_frame(ui);
        if let Some(notice) = self
            .side_effects
            .notice(self.pages[self.tab.page_slot()].as_ref())
        {
            self.notices.post(notice);
        }
        self.update_window_title(ctx);
        self.keep_work_safe(ctx);

        match action.or(page_action) {
            Some(MenuAction::Command(command)) => self.handle_command(ctx, command, display),
            Some(MenuAction::Compare(choice)) => self.start_comparison(ctx, choice),
            None => return,
        }
        // A click closes its menu, but Enter does not.
        Popup::close_all(ctx);
        ctx.request_repaint();
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        self.settings.save(storage);
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        self.keep_work_at_exit();
        self.cancel_queries();
    }

    fn persist_egui_memory(&self) -> bool {
        false
    }
}
