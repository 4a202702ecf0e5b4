//! What the Compare tab shows while it has no page.

use egui::Ui;
use egui::containers::menu::MenuButton;

use super::compare_menu::{self, CompareChoice};
use crate::app::pages::Page;
use crate::app::widgets::{buttons, overlays};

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
