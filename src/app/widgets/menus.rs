//! What all menus share.

use egui::{Context, Popup, ScrollArea, Ui};

/// The bars above a menu, and its own margins, take this many points.
const SPACE_AROUND_MENU: f32 = 130.0;

/// A long menu must not reach past the bottom of a small window.
pub(crate) fn scroll_if_too_high<R>(ui: &mut Ui, items: impl FnOnce(&mut Ui) -> R) -> R {
    let height = ui.ctx().content_rect().height() - SPACE_AROUND_MENU;
    let area = ScrollArea::vertical()
        .max_height(height)
        .min_scrolled_height(height);
    area.show(ui, items).inner
}

/// Says whether a text field, a menu or a dialog has the keys that are pressed without a modifier.
pub(crate) fn are_keys_taken(ctx: &Context) -> bool {
    // A menu is shown either earlier in the frame, and Escape has closed it by now, or later.
    let is_menu_open = ctx.any_popup_open() || Popup::is_any_open(ctx);
    let is_dialog_open = ctx.memory(|memory| memory.top_modal_layer().is_some());
    ctx.text_edit_focused() || is_menu_open || is_dialog_open
}
