//! The bar at the top of the window: the menus, the tabs and the Export button.

use std::path::PathBuf;

use egui::containers::menu::{MenuButton, MenuConfig, menu_style};
use egui::{
    Align, Atom, AtomExt, Button, Key, KeyboardShortcut, Layout, MenuBar, Modifiers, Style,
    ThemePreference, Ui, vec2,
};

use super::compare_menu::{self, CompareChoice};
use super::panel_button;
use super::project::Project;
use super::project_menu;
use super::quality_button;
use super::settings::Settings;
use crate::analysis::export::ExportFormat;
use crate::analysis::workspace::{ByPage, PageSlot};
use crate::app::pages::Page;
use crate::app::panels::{flattening, model_menu};
use crate::app::state::{Command, HelpPage, PageCommand, PanelSide, ProjectCommand, Tab};
use crate::app::widgets::choices::{self, Segment};
use crate::app::widgets::menus::{MenuRow, paint_arrow, scroll_if_too_high, with_alt};
use crate::app::widgets::{buttons, style};

/// In a narrower bar, the tabs have a row of their own.
const MIN_WIDTH_OF_ONE_ROW: f32 = 1_120.0;

pub(super) enum MenuAction {
    Command(Command),
    Compare(CompareChoice),
}

/// The menus of one frame, and what the user has clicked in them.
struct Menus<'a> {
    /// The page in front decides which commands are enabled.
    page: Option<&'a Page>,
    tab: Tab,
    has_views: bool,
    clicked: Option<MenuAction>,
}

pub(super) fn show(
    ui: &mut Ui,
    settings: &mut Settings,
    tab: &mut Tab,
    pages: &ByPage<Option<Page>>,
    project: &Project,
) -> Option<MenuAction> {
    let has_tables = matches!(pages.map, Some(Page::Log(_)));
    if !has_tables && tab.page_slot() == PageSlot::Map {
        *tab = Tab::Map;
    }
    let comparison = pages.comparison.as_ref();
    if let Tab::PaneStatistics { pane } = *tab
        && comparison.and_then(|page| page.log_in(pane)).is_none()
    {
        *tab = Tab::Compare;
    }
    let first_log_pane = match comparison {
        Some(Page::Compare(page)) => page.first_log_pane(),
        _ => None,
    };
    let mut menus = Menus {
        page: pages[tab.page_slot()].as_ref(),
        tab: *tab,
        has_views: !project.views().is_empty(),
        clicked: None,
    };
    let bar = MenuBar::new()
        .style(spacious_menu_style)
        .config(MenuConfig::new().style(spacious_menu_style));
    let mut row = MenuRow::default();
    let has_room_for_tabs = ui.available_width() >= MIN_WIDTH_OF_ONE_ROW;
    bar.ui(ui, |ui| {
        let first_menu = KeyboardShortcut::new(Modifiers::NONE, Key::F10);
        row.show(
            ui,
            Button::new("File"),
            &[with_alt(Key::F), first_menu],
            |ui| menus.file_menu(ui, &settings.recent),
        );
        row.show(ui, Button::new("Edit"), &[with_alt(Key::E)], |ui| {
            menus.edit_menu(ui)
        });
        row.show(ui, Button::new("View"), &[with_alt(Key::V)], |ui| {
            menus.view_menu(ui, settings)
        });
        row.show(ui, Button::new("Help"), &[with_alt(Key::H)], |ui| {
            menus.item(ui, Command::Help(HelpPage::Guide));
            menus.item(ui, Command::Help(HelpPage::Keys));
        });
        if has_room_for_tabs {
            ui.add_space(24.0);
            show_tabs(ui, tab, has_tables, first_log_pane);
        }
        ui.add_space(6.0);
        if let Some(map) = &pages.map {
            row.show(
                ui,
                Button::new("Compare with…"),
                &[with_alt(Key::C)],
                |ui| {
                    if let Some(log) = map.object_centric_log() {
                        ui.label(style::caption("A comparison needs cases."));
                        let command = flattening::show_menu(ui, &log.document.report);
                        menus.clicked = command.map(MenuAction::Command);
                        return;
                    }
                    if let Some(choice) = compare_menu::show_items(ui, map) {
                        menus.clicked = Some(MenuAction::Compare(choice));
                    }
                    let command = project_menu::show_compare_items(ui, project);
                    if let Some(command) = command.or(show_model_menu(ui, map)) {
                        menus.clicked = Some(MenuAction::Command(command));
                    }
                    if comparison.is_some() {
                        ui.separator();
                        menus.item(ui, Command::Project(ProjectCommand::CloseComparison));
                    }
                },
            );
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let button =
                MenuButton::from_button(buttons::primary(ui, "Export").min_size(vec2(76.0, 24.0)));
            ui.add_enabled_ui(menus.page.is_some(), |ui| {
                button.ui(ui, |ui| menus.export_items(ui))
            });
            ui.add_space(6.0);
            for side in [PanelSide::Right, PanelSide::Left] {
                menus.panel_button(ui, side, settings.panels.is_open(side));
            }
            if let Some(pane) = menus.page.and_then(|page| quality_button::show(ui, page)) {
                menus.clicked = Some(MenuAction::Command(Command::DataQuality { pane }));
            }
            if let Some(page) = menus.page {
                let title = Button::new(style::strong(style::display_text(&page.title())))
                    .right_text(Atom::default().atom_size(vec2(12.0, 0.0)))
                    .truncate();
                let items = |ui: &mut Ui| {
                    if let Some(command) = project_menu::show_items(ui, project, pages.map.as_ref())
                    {
                        menus.clicked = Some(MenuAction::Command(command));
                    }
                };
                let button = ui
                    .vertical_centered(|ui| row.show(ui, title, &[with_alt(Key::P)], items))
                    .inner;
                paint_arrow(ui, button.rect);
                button.accessible_name(format!("Logs and views: {}", page.title()));
            }
        });
    });
    if !has_room_for_tabs {
        ui.horizontal(|ui| show_tabs(ui, tab, has_tables, first_log_pane));
    }
    row.finish(ui.ctx());
    menus.clicked
}

fn show_model_menu(ui: &mut Ui, map: &Page) -> Option<Command> {
    let Page::Log(page) = map else { return None };
    ui.separator();
    let items = |ui: &mut Ui| model_menu::show_items(ui, &page.log, &page.shown_request().filters);
    ui.menu_button(model_menu::TITLE, items).inner.flatten()
}

fn spacious_menu_style(style: &mut Style) {
    menu_style(style);
    style.spacing.button_padding = vec2(8.0, 2.0);
    style.spacing.item_spacing = vec2(2.0, 2.0);
}

fn show_tabs(ui: &mut Ui, current: &mut Tab, has_tables: bool, first_log_pane: Option<usize>) {
    let segment = |tab: Tab, hint| Segment::new(tab, tab.name(), hint);
    let mut tabs = vec![
        segment(Tab::Map, "One log or model"),
        segment(Tab::Compare, "Several side by side"),
    ];
    if has_tables {
        tabs.extend([
            segment(Tab::Variants, "Each sequence of activities"),
            segment(Tab::Cases, "Each case with its events"),
        ]);
    }
    // From a comparison, the tab opens on the statistics of one of its panes.
    let statistics = match first_log_pane {
        _ if current.shows_statistics() => Some(*current),
        Some(pane) if *current == Tab::Compare || !has_tables => Some(Tab::PaneStatistics { pane }),
        _ => has_tables.then_some(Tab::Statistics),
    };
    tabs.extend(statistics.map(|tab| segment(tab, "Plots and tables")));
    if has_tables {
        tabs.push(segment(Tab::Conformance, "Check the cases against a model"));
    }
    choices::segmented(ui, current, &tabs);
}

impl Menus<'_> {
    fn file_menu(&mut self, ui: &mut Ui, recent: &[PathBuf]) {
        self.item(ui, Command::Open);
        self.item(ui, Command::AddLog);
        self.item(ui, Command::OpenFolder);
        self.item(ui, Command::OpenPath);
        self.item(ui, Command::Connect);
        self.item(ui, Command::OpenSample);
        ui.add_enabled_ui(!recent.is_empty(), |ui| {
            ui.menu_button(Command::OpenRecent { index: 0 }.name(), |ui| {
                self.recent_items(ui, recent)
            });
        });
        self.item(ui, Command::ImportSettings { pane: 0 });
        self.item(ui, Command::DataQuality { pane: 0 });
        ui.separator();
        self.item(ui, Command::Save);
        self.item(ui, Command::SaveAs);
        ui.separator();
        ui.add_enabled_ui(self.page.is_some(), |ui| {
            ui.menu_button("Export", |ui| {
                scroll_if_too_high(ui, |ui| self.export_items(ui))
            });
        });
        ui.separator();
        self.item(ui, Command::Quit);
    }

    fn edit_menu(&mut self, ui: &mut Ui) {
        for command in [
            PageCommand::Undo,
            PageCommand::Redo,
            PageCommand::ClearFilters,
            PageCommand::SwitchWorkingTime,
            PageCommand::Find,
        ] {
            self.item(ui, Command::Page(command));
        }
    }

    fn view_menu(&mut self, ui: &mut Ui, settings: &mut Settings) {
        for command in [PageCommand::Fit, PageCommand::ZoomIn, PageCommand::ZoomOut] {
            self.item(ui, Command::Page(command));
        }
        ui.separator();
        self.item(ui, Command::Project(ProjectCommand::KeepView));
        ui.separator();
        for side in [PanelSide::Left, PanelSide::Right] {
            self.item(ui, Command::TogglePanel(side));
        }
        ui.separator();
        ui.radio_value(&mut settings.theme, ThemePreference::Light, "Light theme");
        ui.radio_value(&mut settings.theme, ThemePreference::Dark, "Dark theme");
        ui.radio_value(
            &mut settings.theme,
            ThemePreference::System,
            "Follow the system",
        );
        ui.separator();
        ui.checkbox(&mut settings.animate, "Animate changes");
    }

    fn panel_button(&mut self, ui: &mut Ui, side: PanelSide, is_open: bool) {
        let command = Command::TogglePanel(side);
        let button = |ui: &mut Ui| panel_button::show(ui, side, is_open);
        if ui
            .add_enabled_ui(self.is_enabled(command), button)
            .inner
            .clicked()
        {
            self.clicked = Some(MenuAction::Command(command));
        }
    }

    fn export_items(&mut self, ui: &mut Ui) {
        for format in ExportFormat::PICTURES {
            self.item(ui, Command::Export(format));
        }
        self.item(ui, Command::CopyPicture);
        self.item(ui, Command::ExportReport);
        for format in ExportFormat::TREES.into_iter().chain(ExportFormat::LOGS) {
            self.item(ui, Command::Export(format));
        }
    }

    fn recent_items(&mut self, ui: &mut Ui, paths: &[PathBuf]) {
        for (index, path) in paths.iter().enumerate() {
            let name = style::display_text(&path.file_name().unwrap_or_default().to_string_lossy());
            if ui
                .button(name)
                .on_hover_text(path.display().to_string())
                .clicked()
            {
                self.clicked = Some(MenuAction::Command(Command::OpenRecent { index }));
            }
        }
    }

    fn item(&mut self, ui: &mut Ui, command: Command) {
        let button = Button::new(command.name()).shortcut_text(command.shortcut_text(ui.ctx()));
        if ui.add_enabled(self.is_enabled(command), button).clicked() {
            self.clicked = Some(MenuAction::Command(command));
        }
    }

    fn is_enabled(&self, command: Command) -> bool {
        let shows_log = matches!(self.page, Some(Page::Log(_)));
        match command {
            Command::Export(format) if format.is_tree() => self.page.is_some_and(Page::shows_tree),
            Command::Export(format) if format.is_log() => {
                shows_log && self.page.and_then(Page::object_centric_log).is_none()
            }
            Command::Export(_)
            | Command::CopyPicture
            | Command::Save
            | Command::SaveAs
            | Command::AddLog
            | Command::Project(_) => self.page.is_some(),
            Command::ExportReport => self.has_views,
            Command::ImportSettings { .. } | Command::DataQuality { .. } => shows_log,
            Command::TogglePanel(PanelSide::Left) => {
                shows_log && matches!(self.tab, Tab::Map | Tab::Conformance)
            }
            Command::TogglePanel(PanelSide::Right) => self.page.is_some() && self.tab.shows_map(),
            Command::Page(command) => self.page.is_some_and(|page| page.can_handle(command)),
            _ => true,
        }
    }
}
