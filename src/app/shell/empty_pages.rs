//! What a tab shows while it has no page.

use egui::Ui;
use egui::containers::menu::MenuButton;

use super::compare_menu::{self, CompareChoice};
use crate::app::pages::Page;
use crate::app::state::Command;
use crate::app::widgets::{buttons, overlays};

pub(super) fn show_welcome(ui: &mut Ui, is_loading: bool) -> Option<Command> {
    if is_loading {
        return overlays::empty_state(
            ui,
            "Reading the file",
            "The map appears as soon as it is read.",
            |_| None,
        );
    }
    overlays::empty_state(
        ui,
        "Open an event log",
        "Choose a log or a model, or drop one on this window.",
        |ui| {
            let mut clicked = None;
            if ui
                .add(buttons::primary(ui, &Command::Open.name()))
                .clicked()
            {
                clicked = Some(Command::Open);
            }
            for command in [Command::OpenPath, Command::OpenSample] {
                if ui.link(command.name()).clicked() {
                    clicked = Some(command);
                }
            }
            clicked
        },
    )
}

/// `map` is the Map tab's page, which a comparison would start from.
pub(super) fn show_nothing_compared(ui: &mut Ui, map: &Page) -> Option<CompareChoice> {
    let advice = format!(
        "Put {} beside another process, or a part of it beside another part.",
        map.title()
    );
    let mut choice = None;
    overlays::empty_state(ui, "Nothing is compared yet", &advice, |ui| {
        let button = MenuButton::from_button(buttons::primary(ui, "Choose what to compare…"));
        button.ui(ui, |ui| choice = compare_menu::show_items(ui, map));
    });
    choice
}
