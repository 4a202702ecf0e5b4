//! What is shown over, or in place of, the usual content.

use egui::{Align2, Color32, Context, FontId, Id, LayerId, Order, RichText, Ui};

use super::style;

const UPDATING_FADE_SECONDS: f32 = 0.4;
/// The note appears only after this share of the fade, since for shorter work it would flicker.
const MIN_SHARE_OF_FADE: f32 = 0.4;

pub(crate) fn updating_note(ui: &mut Ui, is_working: bool) {
    let id = ui.scope_id().with("working");
    let faded_in = ui
        .ctx()
        .animate_bool_with_time(id, is_working, UPDATING_FADE_SECONDS);
    if is_working && faded_in > MIN_SHARE_OF_FADE {
        ui.label(style::caption("Updating…"));
    }
}

/// Shows a heading, a line of advice and some actions in the middle of `ui`.
pub(crate) fn empty_state<T>(
    ui: &mut Ui,
    title: &str,
    advice: &str,
    actions: impl FnOnce(&mut Ui) -> T,
) -> T {
    let content = |ui: &mut Ui| {
        ui.add_space(ui.available_height() * 0.35);
        ui.label(style::title(title));
        ui.label(RichText::new(advice).weak());
        ui.add_space(8.0);
        actions(ui)
    };
    ui.vertical_centered(content).inner
}

/// Covers the window while a file is dragged over it.
pub(crate) fn drop_hint(ctx: &Context) {
    if ctx.input(|input| input.raw.hovered_files.is_empty()) {
        return;
    }
    let painter = ctx.layer_painter(LayerId::new(Order::Foreground, Id::unique("drop hint")));
    painter.rect_filled(ctx.content_rect(), 0.0, Color32::from_black_alpha(170));
    painter.text(
        ctx.content_rect().center(),
        Align2::CENTER_CENTER,
        "Drop a file to open it, or several to compare them",
        FontId::proportional(24.0),
        Color32::WHITE,
    );
}
