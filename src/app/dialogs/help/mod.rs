//! The help dialog, with a short guide and the list of keys.

mod guide;
mod keys;

use egui::{Key, ScrollArea, Sides, Ui, vec2};

use crate::app::state::HelpPage;
use crate::app::widgets::choices::{self, Segment};
use crate::app::widgets::{buttons, style};

pub(super) const WIDTH: f32 = 720.0;
/// The dialog's frame, its tabs, its button and a margin take this much of the window's height.
const HEIGHT_AROUND_TEXT: f32 = 170.0;
const MAX_TEXT_HEIGHT: f32 = 490.0;
const ARROW_KEY_STEP: f32 = 40.0;

/// Returns whether the user has closed the dialog.
pub(super) fn show(ui: &mut Ui, page: &mut HelpPage) -> bool {
    let segment = |page: HelpPage, hint| Segment::new(page, page.name(), hint);
    let tabs = [
        segment(HelpPage::Guide, "From a log to a report"),
        segment(HelpPage::Keys, "Every gesture and shortcut"),
    ];
    Sides::new().show(
        ui,
        |ui| ui.label(style::title("Help")),
        |ui| {
            // The right side is laid out from right to left.
            let [guide, keys] = tabs;
            choices::segmented(ui, page, &[keys, guide])
        },
    );
    let room = ui.ctx().content_rect().height() - HEIGHT_AROUND_TEXT;
    let height = room.min(MAX_TEXT_HEIGHT);
    ScrollArea::vertical()
        .id_salt(page.name())
        .min_scrolled_height(height)
        .max_height(height)
        .auto_shrink(false)
        .show(ui, |ui| {
            scroll_by_keys(ui, height);
            match page {
                HelpPage::Guide => guide::show(ui),
                HelpPage::Keys => keys::show(ui),
            }
        });
    let version = concat!("Plumbline ", env!("CARGO_PKG_VERSION"));
    let (_, is_clicked) = Sides::new().show(
        ui,
        |ui| ui.label(style::caption(version)),
        |ui| ui.add(buttons::primary(ui, "Close")).clicked(),
    );
    is_clicked
}

fn scroll_by_keys(ui: &Ui, page_height: f32) {
    for (key, distance) in [
        (Key::ArrowUp, ARROW_KEY_STEP),
        (Key::ArrowDown, -ARROW_KEY_STEP),
        (Key::PageUp, page_height),
        (Key::PageDown, -page_height),
    ] {
        if ui.input(|input| input.key_pressed(key)) {
            ui.scroll_with_delta(vec2(0.0, distance));
        }
    }
}
