//! The window. It holds no process logic, and it never waits: all long work runs as a [`Task`].

pub(crate) mod canvas;
pub(crate) mod dialogs;
pub(crate) mod files;
pub(crate) mod pages;
pub(crate) mod panels;
pub(crate) mod shell;
pub(crate) mod state;
pub(crate) mod tasks;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
pub(crate) mod widgets;

use std::path::PathBuf;

use egui::{CentralPanel, Panel, ThemePreference, Ui};
use serde::{Deserialize, Serialize};

use self::dialogs::Dialog;
use self::dialogs::import::RememberedImports;
use self::files::background::BackgroundTask;
use self::files::loading::{Destination, ImportMode, LoadRequest, Loading};
use self::pages::page::Page;
use self::shell::compare_menu::CompareChoice;
use self::shell::frame_times::{FrameTimes, Timed};
use self::shell::menu_bar::Command;
use self::shell::notice_bar::Notices;
use self::shell::unsaved_work::SaveState;
use self::shell::{icon, menu_bar};
use self::widgets::style;
use crate::analysis::{FileOrigin, ViewRequest};
use crate::formats::ImportOptions;
use crate::scene::theme::Theme;
use crate::support::timings::Timings;

/// What the command line asks the window to show.
#[derive(Clone, Debug, Default)]
pub(crate) struct LaunchOptions {
    /// With none, it is the built-in sample. Several are compared.
    pub(crate) files: Vec<PathBuf>,
    pub(crate) options: ImportOptions,
    pub(crate) view: ViewRequest,
}

pub(crate) fn run(launch: LaunchOptions, timings: &mut Timings) -> eframe::Result {
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("plumbline")
        .with_icon(icon::paint().unwrap_or_default())
        .with_inner_size([1400.0, 880.0])
        .with_min_inner_size([860.0, 520.0]);
    let options = eframe::NativeOptions {
        viewport,
        ..eframe::NativeOptions::default()
    };
    #[cfg(target_os = "macos")]
    let options = eframe::NativeOptions {
        event_loop_builder: Some(Box::new(leave_out_the_system_menu)),
        ..options
    };
    let mut times = FrameTimes::default();
    let (is_timed, record) = (timings.is_printed, &mut times);
    let create: eframe::AppCreator<'_> = Box::new(move |creation| {
        let app = App::new(creation, launch);
        Ok(if is_timed {
            Box::new(Timed { app, times: record })
        } else {
            Box::new(app)
        })
    });
    eframe::run_native("Plumbline", options, create)?;
    times.report(timings);
    Ok(())
}

/// Its Quit would end the process without asking about unsaved work.
#[cfg(target_os = "macos")]
fn leave_out_the_system_menu(builder: &mut eframe::EventLoopBuilder<eframe::UserEvent>) {
    winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(builder, false);
}

/// Kept from run to run. A field that an earlier release did not write takes its default.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Settings {
    theme: ThemePreference,
    animate: bool,
    #[serde(rename = "habits")]
    remembered_imports: RememberedImports,
    /// The latest first.
    recent: Vec<PathBuf>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            theme: ThemePreference::System,
            animate: true,
            remembered_imports: RememberedImports::default(),
            recent: Vec::new(),
        }
    }
}

/// How maps are shown in this frame.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DisplayOptions {
    theme: Theme,
    animate: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tab {
    Map,
    Compare,
    Variants,
    Cases,
    Statistics,
}

impl Tab {
    /// The tables are of the Map tab's log, and share its page.
    fn slot(self) -> usize {
        usize::from(self == Self::Compare)
    }
}

pub(crate) struct App {
    settings: Settings,
    tab: Tab,
    /// By slot.
    pages: [Option<Page>; 2],
    loading: Option<Loading>,
    dialog: Option<Dialog>,
    tasks: Vec<BackgroundTask>,
    notices: Notices,
    saved: SaveState,
}

impl App {
    fn new(creation: &eframe::CreationContext<'_>, launch: LaunchOptions) -> Self {
        style::install(&creation.egui_ctx);
        let origins = if launch.files.is_empty() {
            vec![FileOrigin::Sample]
        } else {
            launch.files.into_iter().map(FileOrigin::File).collect()
        };
        let mode = if launch.options == ImportOptions::default() {
            ImportMode::Usual
        } else {
            ImportMode::Given(launch.options)
        };
        let mut order = LoadRequest::new(origins, &mode, Destination::Alone);
        order.view = launch.view;
        let settings: Settings = creation
            .storage
            .and_then(|storage| eframe::get_value(storage, eframe::APP_KEY))
            .unwrap_or_default();
        Self {
            tab: Tab::Map,
            pages: [None, None],
            loading: Some(Loading::start(
                &creation.egui_ctx,
                order,
                &settings.remembered_imports,
            )),
            settings,
            dialog: None,
            tasks: Vec::new(),
            notices: Notices::default(),
            saved: SaveState::default(),
        }
    }

    fn page(&self) -> Option<&Page> {
        self.pages[self.tab.slot()].as_ref()
    }

    fn show_page(
        &mut self,
        ui: &mut Ui,
        display: DisplayOptions,
    ) -> (Option<Command>, Option<CompareChoice>) {
        if let Some(page) = &mut self.pages[self.tab.slot()] {
            return (page.show(ui, self.tab, display), None);
        }
        let empty = |ui: &mut Ui| match &self.pages[Tab::Map.slot()] {
            Some(map) => (None, menu_bar::invite_to_compare(ui, map)),
            None => (menu_bar::welcome(ui, self.loading.is_some()), None),
        };
        CentralPanel::default_margins().show(ui, empty).inner
    }
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut Ui, _frame: &mut eframe::Frame) {
        let ctx = ui.ctx().clone();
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
        self.collect_loaded(&ctx);
        self.collect_tasks(&ctx);
        self.hold_back_closing(&ctx);
        let dropped: Vec<FileOrigin> = ctx.input(|input| {
            input
                .raw
                .dropped_files
                .iter()
                .map(|file| FileOrigin::File(file.path().to_owned()))
                .collect()
        });
        if !dropped.is_empty() {
            self.open(&ctx, dropped, Destination::Alone);
        }

        let bar = Panel::top("menu").frame(style::bar_frame(ui));
        let (mut command, choice) = bar
            .show(ui, |ui| {
                menu_bar::show(ui, &mut self.settings, &mut self.tab, &self.pages)
            })
            .inner;
        if self.dialog.is_none() {
            command = command.or_else(|| menu_bar::shortcut(&ctx));
        }
        if self
            .loading
            .as_ref()
            .is_some_and(|loading| loading.show_and_ask_cancel(ui))
        {
            self.loading = None;
        }
        let task = if self.saved.is_leaving {
            "Finishing a file before closing…"
        } else {
            "Working on a file…"
        };
        self.notices
            .show_busy(ui, (!self.tasks.is_empty()).then_some(task));
        self.notices.show(ui);
        let asked = self.show_page(ui, display);
        self.show_dialog(&ctx);
        widgets::drop_hint(&ctx);
        widgets::focus_ring(ui);
        if let Some(command) = command.or(asked.0) {
            self.handle_command(&ctx, command, display);
            ctx.request_repaint();
        }
        if let Some(choice) = choice.or(asked.1) {
            self.compare(&ctx, choice);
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
