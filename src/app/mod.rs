//! The window. It holds no process logic, and it never waits: all long work runs as a [`Task`].

mod board;
mod canvas;
mod chips;
mod chores;
mod compare_with;
mod detail;
mod dialogs;
mod direction;
mod filters;
mod importing;
mod live;
mod loading;
mod map_tab;
mod menu;
mod notices;
mod opened;
mod page;
mod path_field;
mod style;
mod task;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod widgets;

use std::path::PathBuf;

use egui::{CentralPanel, Panel, ThemePreference, Ui};
use serde::{Deserialize, Serialize};

use self::chores::{Chore, Done};
use self::compare_with::Choice;
use self::dialogs::{Dialog, Outcome, Purpose};
use self::importing::{Habits, ImportDialog};
use self::loading::{Destination, Loaded, Loading, Manner, Order};
use self::menu::Command;
use self::notices::{Notice, Notices};
use self::opened::{Opened, Origin, Side};
use self::page::Page;
use crate::filter::Filter;
use crate::formats::ImportOptions;
use crate::scene::theme::Theme;

/// What the command line asks the window to show.
#[derive(Clone, Debug, Default)]
pub(crate) struct Launch {
    /// With none, it is the built-in sample. Several are compared.
    pub(crate) files: Vec<PathBuf>,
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
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Settings {
    theme: ThemePreference,
    animate: bool,
    habits: Habits,
}

impl Default for Settings {
    fn default() -> Self {
        Self { theme: ThemePreference::System, animate: true, habits: Habits::default() }
    }
}

/// How maps are shown in this frame.
#[derive(Clone, Copy, Debug)]
struct Look {
    theme: Theme,
    animate: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Tab {
    Map,
    Compare,
}

struct App {
    settings: Settings,
    tab: Tab,
    /// By tab.
    pages: [Option<Page>; 2],
    loading: Option<Loading>,
    dialog: Option<Dialog>,
    chores: Vec<Chore>,
    notices: Notices,
}

impl App {
    fn new(creation: &eframe::CreationContext<'_>, launch: Launch) -> Self {
        style::install(&creation.egui_ctx);
        let origins = if launch.files.is_empty() {
            vec![Origin::Sample]
        } else {
            launch.files.into_iter().map(Origin::File).collect()
        };
        let manner =
            if launch.options == ImportOptions::default() { Manner::Usual } else { Manner::Given(launch.options) };
        let mut order = Order::new(origins, &manner, Destination::Alone);
        order.view.filters = launch.filters.into();
        let settings: Settings =
            creation.storage.and_then(|storage| eframe::get_value(storage, eframe::APP_KEY)).unwrap_or_default();
        Self {
            tab: Tab::Map,
            pages: [None, None],
            loading: Some(Loading::start(&creation.egui_ctx, order, &settings.habits)),
            settings,
            dialog: None,
            chores: Vec::new(),
            notices: Notices::default(),
        }
    }

    fn page(&self) -> Option<&Page> {
        self.pages[self.tab as usize].as_ref()
    }

    /// What is open stays open until the new files have been read.
    fn open(&mut self, ctx: &egui::Context, origins: Vec<Origin>, destination: Destination) {
        let manner = if origins == [Origin::Sample] { Manner::Usual } else { Manner::Asking };
        self.load(ctx, Order::new(origins, &manner, destination));
    }

    fn load(&mut self, ctx: &egui::Context, order: Order) {
        self.notices.clear();
        self.loading = Some(Loading::start(ctx, order, &self.settings.habits));
    }

    fn ask_import_settings(&mut self, pane: usize) {
        if let Some((Opened::Log(log), _)) = self.page().and_then(|page| page.sides().into_iter().nth(pane)) {
            let order = Order::new(vec![log.origin.clone()], &Manner::Usual, Destination::Again(self.tab, pane));
            self.dialog = Some(Dialog::Import(Box::new(ImportDialog::new(order, 0, log.options.clone(), None))));
        }
    }

    fn put(&mut self, ctx: &egui::Context, sides: Vec<Side>, destination: Destination) {
        let sides = match (destination, &mut self.pages) {
            (Destination::Again(tab, pane), pages) => {
                let replaced = pages[tab as usize].as_mut().zip(sides.into_iter().next());
                let notice = replaced.and_then(|(page, (opened, _))| page.read_again(pane, opened));
                return notice.into_iter().for_each(|notice| self.notices.post(notice));
            }
            (Destination::BesidePanes, [_, Some(Page::Board(board))]) => {
                return sides.into_iter().for_each(|side| board.add(side));
            }
            (Destination::BesideMap, [Some(map), _]) => [map.sides(), sides].concat(),
            (_, [map @ None, _]) => {
                // Two files that are opened together leave the Map tab with the first.
                *map = Some(Page::of(sides[..1].to_vec()));
                sides
            }
            _ => sides,
        };
        self.tab = if sides.len() > 1 { Tab::Compare } else { Tab::Map };
        let page = self.pages[self.tab as usize].insert(Page::of(sides));
        ctx.send_viewport_cmd(egui::ViewportCommand::Title(format!("{} – Plumbline", page.title())));
    }

    fn compare(&mut self, ctx: &egui::Context, choice: Choice) {
        match choice {
            Choice::File => self.dialog = Some(Dialog::browse(ctx, Purpose::Open(Destination::BesideMap))),
            Choice::Sides(sides) => self.put(ctx, sides, Destination::Alone),
            Choice::Attribute(log, view, key) => self.chores.push(chores::split_by_value(ctx, log, view, key)),
        }
    }

    fn obey(&mut self, ctx: &egui::Context, command: Command, look: Look) {
        let mut browse = |purpose: Purpose| self.dialog = Some(Dialog::browse(ctx, purpose));
        match (command, &mut self.pages[self.tab as usize]) {
            (Command::Open, _) => browse(Purpose::Open(Destination::Alone)),
            (Command::AddPane, _) => browse(Purpose::Open(Destination::BesidePanes)),
            (Command::LoadLinks(pane), _) => browse(Purpose::LoadLinks(pane)),
            (Command::SaveLinks(pane), _) => browse(Purpose::SaveLinks(pane)),
            (Command::ImportSettings(pane), _) => self.ask_import_settings(pane),
            (Command::OpenPath, _) => self.dialog = Some(Dialog::type_path()),
            (Command::OpenSample, _) => self.open(ctx, vec![Origin::Sample], Destination::Alone),
            (Command::Quit, _) => ctx.send_viewport_cmd(egui::ViewportCommand::Close),
            (Command::Help, _) => self.dialog = Some(Dialog::Help),
            (Command::Show(tab), _) => self.tab = tab,
            (Command::Export(format), Some(page)) => {
                self.dialog = Some(Dialog::export(&page.export_name(), format, look.theme))
            }
            (Command::Page(command), Some(page)) => page.obey(command),
            (Command::Export(_) | Command::Page(_), None) => {}
        }
    }

    fn collect_finished_work(&mut self, ctx: &egui::Context) {
        let outcome = self.loading.as_mut().and_then(|loading| loading.task.outcome());
        if let Some((outcome, Loading { order, .. })) =
            outcome.and_then(|outcome| Some((outcome, self.loading.take()?)))
        {
            match outcome {
                Ok(Loaded::Sides(sides, choices)) => {
                    choices.into_iter().for_each(|(header, options)| self.settings.habits.learn(header, options));
                    self.put(ctx, sides, order.destination);
                }
                Ok(Loaded::Question(index, options, failure)) => {
                    self.dialog = Some(Dialog::Import(Box::new(ImportDialog::new(order, index, *options, failure))));
                }
                Err(notice) => self.notices.post(notice),
            }
        }
        let mut outcomes = Vec::new();
        self.chores.retain_mut(|chore| chore.outcome().map(|outcome| outcomes.push(outcome)).is_none());
        for outcome in outcomes {
            match outcome {
                Ok(Done::Saved(path)) => self.notices.post(Notice::success(format!("Saved {}", path.display()))),
                Ok(Done::Links { pane, subjects, choices, notice }) => {
                    if let [_, Some(Page::Board(board))] = &mut self.pages {
                        board.set_links(pane, &subjects, choices);
                    }
                    self.notices.post(notice);
                }
                Ok(Done::Split(sides, notice)) => {
                    self.put(ctx, sides, Destination::Alone);
                    notice.into_iter().for_each(|notice| self.notices.post(notice));
                }
                Err(notice) => self.notices.post(notice),
            }
        }
    }

    fn show_dialog(&mut self, ctx: &egui::Context) {
        let size = || self.pages[self.tab as usize].as_ref().map(Page::export_size).unwrap_or_default();
        let Some(outcome) = self.dialog.as_mut().and_then(|dialog| dialog.show(ctx, size)) else { return };
        self.dialog = None;
        // The system's chooser does not block the window, so the panes may have changed behind it.
        let request_with = |pane: usize| match &self.pages {
            [_, Some(Page::Board(board))] => Some(board.history.present()).filter(|request| pane < request.links.len()),
            _ => None,
        };
        let chore = match outcome {
            Outcome::File(Purpose::Open(destination), path) => {
                return self.open(ctx, vec![Origin::File(path)], destination);
            }
            Outcome::File(Purpose::LoadLinks(pane), path) => {
                request_with(pane).map(|request| chores::read_links(ctx, request, pane, path))
            }
            Outcome::File(Purpose::SaveLinks(pane), path) => {
                request_with(pane).map(|request| chores::save_links(ctx, request.clone(), pane, path))
            }
            Outcome::Export(export) => self.page().map(|page| page.export(ctx, export)),
            Outcome::Import(order) => return self.load(ctx, order),
            Outcome::Close => None,
        };
        self.chores.extend(chore);
    }

    fn show_page(&mut self, ui: &mut Ui, look: Look) -> (Option<Command>, Option<Choice>) {
        if let Some(page) = &mut self.pages[self.tab as usize] {
            return (page.show(ui, look), None);
        }
        let empty = |ui: &mut Ui| match &self.pages[Tab::Map as usize] {
            Some(map) => (None, menu::invite_to_compare(ui, map)),
            None => (menu::welcome(ui, self.loading.is_some()), None),
        };
        CentralPanel::default_margins().show(ui, empty).inner
    }
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut Ui, _frame: &mut eframe::Frame) {
        let ctx = ui.ctx().clone();
        ctx.set_theme(self.settings.theme);
        let theme = if ui.visuals().dark_mode { Theme::Dark } else { Theme::Light };
        let look = Look { theme, animate: self.settings.animate };
        self.collect_finished_work(&ctx);
        let dropped: Vec<Origin> = ctx
            .input(|input| input.raw.dropped_files.iter().map(|file| Origin::File(file.path().to_owned())).collect());
        if !dropped.is_empty() {
            self.open(&ctx, dropped, Destination::Alone);
        }

        let bar = Panel::top("menu").frame(style::bar_frame(ui));
        let (mut command, choice) =
            bar.show(ui, |ui| menu::show(ui, &mut self.settings, &mut self.tab, &self.pages)).inner;
        if self.dialog.is_none() {
            command = command.or_else(|| menu::shortcut(&ctx));
        }
        if self.loading.as_ref().is_some_and(|loading| loading.show_and_ask_cancel(ui)) {
            self.loading = None;
        }
        self.notices.show(ui);
        let asked = self.show_page(ui, look);
        self.show_dialog(&ctx);
        widgets::drop_hint(&ctx);
        if let Some(command) = command.or(asked.0) {
            self.obey(&ctx, command, look);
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
