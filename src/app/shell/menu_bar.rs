//! Commands, with their menus and their keys.

use egui::{Align, Button, Key, KeyboardShortcut, Layout, MenuBar, Modifiers, ThemePreference, Ui};

use super::compare_menu::{self, CompareChoice};
use crate::analysis::export::ExportFormat;
use crate::app::pages::page::{Page, PageCommand};
use crate::app::widgets::{self, style};
use crate::app::{Settings, Tab};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    Open,
    OpenPath,
    OpenSample,
    /// Of the log in this pane.
    ImportSettings(usize),
    /// By its place in the list.
    OpenRecent(usize),
    Save,
    SaveAs,
    Export(ExportFormat),
    CopyPicture,
    SaveTable,
    /// Of this pane.
    LoadFilters(usize),
    SaveFilters(usize),
    Quit,
    Help,
    AddPane,
    /// Of this pane and the next.
    LoadLinks(usize),
    SaveLinks(usize),
    Show(Tab),
    Page(PageCommand),
}

const WITH_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

/// A shortcut comes before any that it contains, which would match it too.
pub(crate) const SHORTCUTS: [(Command, Modifiers, Key); 22] = [
    (Command::SaveAs, WITH_SHIFT, Key::S),
    (Command::Save, Modifiers::COMMAND, Key::S),
    (Command::Open, Modifiers::COMMAND, Key::O),
    (Command::OpenPath, Modifiers::COMMAND, Key::L),
    (Command::Export(ExportFormat::Svg), WITH_SHIFT, Key::E),
    (
        Command::Export(ExportFormat::Png),
        Modifiers::COMMAND,
        Key::E,
    ),
    (Command::Page(PageCommand::Redo), WITH_SHIFT, Key::Z),
    (Command::Page(PageCommand::Redo), Modifiers::COMMAND, Key::Y),
    (Command::Page(PageCommand::Undo), Modifiers::COMMAND, Key::Z),
    (Command::CopyPicture, Modifiers::COMMAND, Key::K),
    (Command::Page(PageCommand::Find), Modifiers::COMMAND, Key::F),
    (Command::Page(PageCommand::Fit), Modifiers::NONE, Key::F),
    (
        Command::Page(PageCommand::ZoomIn),
        Modifiers::NONE,
        Key::Plus,
    ),
    (
        Command::Page(PageCommand::ZoomIn),
        Modifiers::NONE,
        Key::Equals,
    ),
    (
        Command::Page(PageCommand::ZoomOut),
        Modifiers::NONE,
        Key::Minus,
    ),
    (Command::Show(Tab::Map), Modifiers::COMMAND, Key::Num1),
    (Command::Show(Tab::Compare), Modifiers::COMMAND, Key::Num2),
    (Command::Show(Tab::Variants), Modifiers::COMMAND, Key::Num3),
    (Command::Show(Tab::Cases), Modifiers::COMMAND, Key::Num4),
    (
        Command::Show(Tab::Statistics),
        Modifiers::COMMAND,
        Key::Num5,
    ),
    (Command::Help, Modifiers::NONE, Key::F1),
    (Command::Quit, Modifiers::COMMAND, Key::Q),
];

impl Command {
    pub(crate) fn name(self) -> String {
        let name = match self {
            Self::Open => "Open…",
            Self::OpenPath => "Open by path…",
            Self::OpenSample => "Open the sample",
            Self::Export(format) => {
                let what = if ExportFormat::LOGS.contains(&format) {
                    " the cases"
                } else {
                    ""
                };
                return format!("Export{what} as {}…", format.extension().to_uppercase());
            }
            Self::OpenRecent(_) => "Open recent",
            Self::Save => "Save the workspace",
            Self::SaveAs => "Save the workspace as…",
            Self::CopyPicture => "Copy the picture",
            Self::SaveTable => "Save as CSV…",
            Self::LoadFilters(_) => "Load filters…",
            Self::SaveFilters(_) => "Save filters…",
            Self::Show(Tab::Variants) => "Variants",
            Self::Show(Tab::Cases) => "Cases",
            Self::Show(Tab::Statistics) => "Statistics",
            Self::Page(PageCommand::Find) => "Find an activity",
            Self::ImportSettings(_) => "Import settings…",
            Self::Quit => "Quit",
            Self::AddPane => "Add a pane…",
            Self::LoadLinks(_) => "Load…",
            Self::SaveLinks(_) => "Save…",
            Self::Show(Tab::Map) => "Map",
            Self::Show(Tab::Compare) => "Compare",
            Self::Help => "Mouse and keys",
            Self::Page(PageCommand::Undo) => "Undo",
            Self::Page(PageCommand::Redo) => "Redo",
            Self::Page(PageCommand::ClearFilters) => "Clear all filters",
            Self::Page(PageCommand::Fit) => "Fit to window",
            Self::Page(PageCommand::ZoomIn) => "Zoom in",
            Self::Page(PageCommand::ZoomOut) => "Zoom out",
        };
        name.to_owned()
    }

    pub(crate) fn keys(self, ctx: &egui::Context) -> String {
        let shortcut = SHORTCUTS.iter().find(|(command, ..)| *command == self);
        shortcut
            .map(|&(_, modifiers, key)| ctx.format_shortcut(&KeyboardShortcut::new(modifiers, key)))
            .unwrap_or_default()
    }
}

/// The command whose keys were pressed. While text is typed, the keys belong to the text.
pub(crate) fn shortcut(ctx: &egui::Context) -> Option<Command> {
    let is_typing = ctx.text_edit_focused();
    let usable = SHORTCUTS
        .iter()
        .filter(|(command, ..)| !(is_typing && matches!(command, Command::Page(_))));
    ctx.input_mut(|input| {
        usable
            .into_iter()
            .find(|&&(_, modifiers, key)| input.consume_key(modifiers, key))
    })
    .map(|entry| entry.0)
}

/// `pages` are those of the two tabs.
pub(crate) fn show(
    ui: &mut Ui,
    settings: &mut Settings,
    tab: &mut Tab,
    pages: &[Option<Page>; 2],
) -> (Option<Command>, Option<CompareChoice>) {
    let has_tables = matches!(pages[0], Some(Page::Log(_)));
    if !has_tables && tab.slot() == 0 {
        *tab = Tab::Map;
    }
    let (mut chosen, mut recent, mut comparison, page) =
        (None, None, None, pages[tab.slot()].as_ref());
    let mut items = |ui: &mut Ui, commands: &[Command]| {
        for &command in commands {
            let is_possible = match command {
                Command::Export(ExportFormat::Ptml) => page.is_some_and(Page::shows_tree),
                Command::Export(format) if ExportFormat::LOGS.contains(&format) => {
                    matches!(page, Some(Page::Log(_)))
                }
                Command::Export(_) | Command::CopyPicture | Command::Save | Command::SaveAs => {
                    page.is_some()
                }
                Command::ImportSettings(_) => matches!(page, Some(Page::Log(_))),
                Command::Page(command) => page.is_some_and(|page| page.can(command)),
                _ => true,
            };
            if ui
                .add_enabled(
                    is_possible,
                    Button::new(command.name()).shortcut_text(command.keys(ui.ctx())),
                )
                .clicked()
            {
                chosen = Some(command);
            }
        }
    };
    let exports = [
        &ExportFormat::PICTURES.map(Command::Export)[..],
        &[Command::CopyPicture, Command::Export(ExportFormat::Ptml)],
        &ExportFormat::LOGS.map(Command::Export),
    ]
    .concat();
    let roomy = |style: &mut egui::Style| {
        egui::containers::menu::menu_style(style);
        style.spacing.button_padding = egui::vec2(8.0, 2.0);
        style.spacing.item_spacing = egui::vec2(2.0, 2.0);
    };
    MenuBar::new()
        .style(roomy)
        .config(egui::containers::menu::MenuConfig::new().style(roomy))
        .ui(ui, |ui| {
            ui.menu_button("File", |ui| {
                items(ui, &[Command::Open, Command::OpenPath, Command::OpenSample]);
                ui.add_enabled_ui(!settings.recent.is_empty(), |ui| {
                    ui.menu_button(Command::OpenRecent(0).name(), |ui| {
                        recent = recent_files(ui, &settings.recent)
                    })
                });
                items(ui, &[Command::ImportSettings(0)]);
                ui.separator();
                items(ui, &[Command::Save, Command::SaveAs]);
                ui.separator();
                items(ui, &exports);
                ui.separator();
                items(ui, &[Command::Quit]);
            });
            ui.menu_button("Edit", |ui| {
                items(
                    ui,
                    &[
                        PageCommand::Undo,
                        PageCommand::Redo,
                        PageCommand::ClearFilters,
                        PageCommand::Find,
                    ]
                    .map(Command::Page),
                )
            });
            ui.menu_button("View", |ui| {
                items(
                    ui,
                    &[PageCommand::Fit, PageCommand::ZoomIn, PageCommand::ZoomOut]
                        .map(Command::Page),
                );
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
            });
            ui.menu_button("Help", |ui| items(ui, &[Command::Help]));
            ui.add_space(24.0);
            let tabs = [
                (Tab::Map, "Map", "One log or model"),
                (Tab::Compare, "Compare", "Several side by side"),
                (Tab::Variants, "Variants", "Each sequence of activities"),
                (Tab::Cases, "Cases", "Each case with its steps"),
                (Tab::Statistics, "Statistics", "Plots and tables"),
            ];
            *tab = widgets::segmented_control(ui, *tab, &tabs[..if has_tables { 5 } else { 2 }])
                .unwrap_or(*tab);
            ui.add_space(6.0);
            if let Some(map) = &pages[Tab::Map.slot()] {
                comparison = ui
                    .menu_button("Compare with…", |ui| compare_menu::items(ui, map))
                    .inner
                    .flatten();
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let button = widgets::primary_button(ui, "Export").min_size(egui::vec2(76.0, 24.0));
                ui.add_enabled_ui(page.is_some(), |ui| {
                    egui::containers::menu::MenuButton::from_button(button)
                        .ui(ui, |ui| items(ui, &exports))
                });
                if let Some(page) = page {
                    ui.centered_and_justified(|ui| {
                        ui.add(egui::Label::new(style::strong(page.title())).truncate())
                    });
                }
            });
        });
    (chosen.or(recent), comparison)
}

fn recent_files(ui: &mut Ui, paths: &[std::path::PathBuf]) -> Option<Command> {
    paths
        .iter()
        .enumerate()
        .fold(None, |chosen, (index, path)| {
            let button = ui.button(style::display_text(
                &path.file_name().unwrap_or_default().to_string_lossy(),
            ));
            button
                .on_hover_text(path.display().to_string())
                .clicked()
                .then_some(Command::OpenRecent(index))
                .or(chosen)
        })
}

/// What the window shows while no log is open.
pub(crate) fn welcome(ui: &mut Ui, is_loading: bool) -> Option<Command> {
    if is_loading {
        return widgets::empty_state(
            ui,
            "Reading the file",
            "The map appears as soon as it is read.",
            |_| None,
        );
    }
    widgets::empty_state(
        ui,
        "Open an event log",
        "Choose a log or a model, or drop one on this window.",
        |ui| {
            let open = ui
                .add(widgets::primary_button(ui, &Command::Open.name()))
                .clicked()
                .then_some(Command::Open);
            [Command::OpenPath, Command::OpenSample]
                .into_iter()
                .fold(open, |chosen, command| {
                    ui.link(command.name())
                        .clicked()
                        .then_some(command)
                        .or(chosen)
                })
        },
    )
}

/// What the Compare tab shows before anything is compared. `map` is the other tab's page.
pub(crate) fn invite_to_compare(ui: &mut Ui, map: &Page) -> Option<CompareChoice> {
    let advice = format!(
        "Put {} beside another process, or a part of it beside another part.",
        map.title()
    );
    widgets::empty_state(ui, "Nothing is compared yet", &advice, |ui| {
        let button = egui::containers::menu::MenuButton::from_button(widgets::primary_button(
            ui,
            "Choose what to compare…",
        ));
        button
            .ui(ui, |ui| compare_menu::items(ui, map))
            .1
            .and_then(|menu| menu.inner)
    })
}
