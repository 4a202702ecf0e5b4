//! The bar of active filters, and how many cases they keep.

use egui::{Button, ProgressBar, RichText, Sides, Ui};

use super::{style, widgets};
use crate::analysis::Summary;
use crate::filter::Filters;
use crate::support::human::{counted, number};

pub(super) fn show(ui: &mut Ui, summary: Option<&Summary>, is_working: bool, filters: &mut Filters) {
    let chips = |ui: &mut Ui| {
        ui.vertical(|ui| ui.horizontal_wrapped(|ui| show_chips(ui, filters)));
    };
    let count = |ui: &mut Ui| {
        let Some(summary) = summary else { return };
        let (kept, all) = (summary.cases(), summary.selection.cases.len());
        let bar =
            ProgressBar::new(kept as f32 / all as f32).desired_width(72.0).desired_height(6.0).fill(style::accent(ui));
        ui.add(bar).accessible_name("Share of the cases");
        ui.label(style::strong(format!("{} of {}", number(kept), counted(all as u64, "case"))));
        widgets::updating(ui, is_working);
    };
    Sides::new().height(style::ROW_HEIGHT).shrink_left().show(ui, chips, count);
}

pub(super) fn show_chips(ui: &mut Ui, filters: &mut Filters) {
    if filters.0.is_empty() {
        ui.weak("No filters. Tick a variant, an activity, a time or a value on the left.");
    }
    filters.0.retain(|filter| {
        let summary = filter.summary();
        let chip = Button::new(RichText::new(format!("{}  ×", style::readable(&summary))).color(style::accent(ui)));
        let response =
            ui.add(chip.fill(ui.visuals().selection.bg_fill).corner_radius(12).wrap_mode(egui::TextWrapMode::Extend));
        !response.accessible_name(format!("Remove filter: {summary}")).on_hover_text("Remove this filter").clicked()
    });
    if filters.0.len() > 1 && ui.link("Clear all").clicked() {
        filters.0.clear();
    }
}
