//! Commands, with their menus and their keys.

use egui::{Align, Button, Key, KeyboardShortcut, Layout, MenuBar, Modifiers, ThemePreference, Ui};

use super::map_tab::{MapCommand, MapTab};
use super::{Settings, style, widgets};
use crate::analysis::export::Format;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Command {
    Open,
    OpenPath,
    OpenSample,
    Export(Format),
    Quit,
    Help,
    Map(MapCommand),
}

const WITH_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

/// A shortcut comes before any that it contains, which would match it too.
pub(super) const SHORTCUTS: [(Command, Modifiers, Key); 13] = [
    (Command::Open, Modifiers::COMMAND, Key::O),
    (Command::OpenPath, Modifiers::COMMAND, Key::L),
    (Command::Export(Format::Svg), WITH_SHIFT, Key::E),
    (Command::Export(Format::Png), Modifiers::COMMAND, Key::E),
    (Command::Map(MapCommand::Redo), WITH_SHIFT, Key::Z),
    (Command::Map(MapCommand::Redo), Modifiers::COMMAND, Key::Y),
    (Command::Map(MapCommand::Undo), Modifiers::COMMAND, Key::Z),
    (Command::Map(MapCommand::Fit), Modifiers::NONE, Key::F),
    (Command::Map(MapCommand::ZoomIn), Modifiers::NONE, Key::Plus),
    (Command::Map(MapCommand::ZoomIn), Modifiers::NONE, Key::Equals),
    (Command::Map(MapCommand::ZoomOut), Modifiers::NONE, Key::Minus),
    (Command::Help, Modifiers::NONE, Key::F1),
    (Command::Quit, Modifiers::COMMAND, Key::Q),
];

impl Command {
    pub(super) fn name(self) -> String {
        let name = match self {
            Self::Open => "Open…",
            Self::OpenPath => "Open by path…",
            Self::OpenSample => "Open the sample",
            Self::Export(format) => return format!("Export as {}…", format.extension().to_uppercase()),
            Self::Quit => "Quit",
            Self::Help => "Mouse and keys",
            Self::Map(MapCommand::Undo) => "Undo",
            Self::Map(MapCommand::Redo) => "Redo",
            Self::Map(MapCommand::ClearFilters) => "Clear all filters",
            Self::Map(MapCommand::Fit) => "Fit to window",
            Self::Map(MapCommand::ZoomIn) => "Zoom in",
            Self::Map(MapCommand::ZoomOut) => "Zoom out",
        };
        name.to_owned()
    }

    pub(super) fn keys(self, ctx: &egui::Context) -> String {
        let shortcut = SHORTCUTS.iter().find(|(command, ..)| *command == self);
        shortcut
            .map(|&(_, modifiers, key)| ctx.format_shortcut(&KeyboardShortcut::new(modifiers, key)))
            .unwrap_or_default()
    }
}

/// The command whose keys were pressed. While text is typed, the keys belong to the text.
pub(super) fn shortcut(ctx: &egui::Context) -> Option<Command> {
    let is_typing = ctx.text_edit_focused();
    let usable = SHORTCUTS.iter().filter(|(command, ..)| !(is_typing && matches!(command, Command::Map(_))));
    ctx.input_mut(|input| usable.into_iter().find(|&&(_, modifiers, key)| input.consume_key(modifiers, key)))
        .map(|entry| entry.0)
}

pub(super) fn show(ui: &mut Ui, settings: &mut Settings, map: Option<&MapTab>) -> Option<Command> {
    let mut chosen = None;
    let mut items = |ui: &mut Ui, commands: &[Command]| {
        for &command in commands {
            let is_possible = match command {
                Command::Export(_) => map.is_some(),
                Command::Map(command) => map.is_some_and(|map| map.can(command)),
                _ => true,
            };
            if ui.add_enabled(is_possible, Button::new(command.name()).shortcut_text(command.keys(ui.ctx()))).clicked()
            {
                chosen = Some(command);
            }
        }
    };
    let exports = [Format::Png, Format::Svg].map(Command::Export);
    let roomy = |style: &mut egui::Style| {
        egui::containers::menu::menu_style(style);
        style.spacing.button_padding = egui::vec2(8.0, 2.0);
        style.spacing.item_spacing = egui::vec2(2.0, 2.0);
    };
    MenuBar::new().style(roomy).config(egui::containers::menu::MenuConfig::new().style(roomy)).ui(ui, |ui| {
        ui.menu_button("File", |ui| {
            items(ui, &[Command::Open, Command::OpenPath, Command::OpenSample]);
            ui.separator();
            items(ui, &exports);
            ui.separator();
            items(ui, &[Command::Quit]);
        });
        ui.menu_button("Edit", |ui| {
            items(ui, &[MapCommand::Undo, MapCommand::Redo, MapCommand::ClearFilters].map(Command::Map))
        });
        ui.menu_button("View", |ui| {
            items(ui, &[MapCommand::Fit, MapCommand::ZoomIn, MapCommand::ZoomOut].map(Command::Map));
            ui.separator();
            ui.radio_value(&mut settings.theme, ThemePreference::Light, "Light theme");
            ui.radio_value(&mut settings.theme, ThemePreference::Dark, "Dark theme");
            ui.radio_value(&mut settings.theme, ThemePreference::System, "Follow the system");
            ui.separator();
            ui.checkbox(&mut settings.animate, "Animate changes");
        });
        ui.menu_button("Help", |ui| items(ui, &[Command::Help]));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let button = widgets::main_button(ui, "Export").min_size(egui::vec2(76.0, 24.0));
            ui.add_enabled_ui(map.is_some(), |ui| {
                egui::containers::menu::MenuButton::from_button(button).ui(ui, |ui| items(ui, &exports))
            });
            if let Some(map) = map {
                ui.centered_and_justified(|ui| {
                    ui.add(egui::Label::new(style::strong(map.log().origin.name())).truncate())
                });
            }
        });
    });
    chosen
}

/// What the window shows while no log is open.
pub(super) fn welcome(ui: &mut Ui, is_loading: bool) -> Option<Command> {
    if is_loading {
        return widgets::empty_state(ui, "Reading the log", "The map appears as soon as it is read.", |_| None);
    }
    widgets::empty_state(ui, "Open an event log", "Choose an XES or CSV file, or drop one on this window.", |ui| {
        let open = ui.add(widgets::main_button(ui, &Command::Open.name())).clicked().then_some(Command::Open);
        [Command::OpenPath, Command::OpenSample]
            .into_iter()
            .fold(open, |chosen, command| ui.link(command.name()).clicked().then_some(command).or(chosen))
    })
}
