//! Menus that open from the keyboard.

use egui::containers::menu::MenuButton;
use egui::{
    Button, Context, FocusDirection, Id, Key, KeyboardShortcut, Modifiers, Popup, Rect, Response,
    ScrollArea, Sense, Shape, Stroke, Ui, vec2,
};

use super::overlays;

/// The bars above a menu, and its own margins, take this many points.
const SPACE_AROUND_MENU: f32 = 130.0;

/// How a menu that a key has opened stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum KeyboardMenu {
    Opening,
    Open,
}

pub(crate) const fn with_alt(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::ALT, key)
}

/// Shows a menu that any of the shortcuts opens too. The arrow keys and Tab then stay within it.
pub(crate) fn show(
    ui: &mut Ui,
    button: Button<'_>,
    shortcuts: &[KeyboardShortcut],
    items: impl FnOnce(&mut Ui),
) -> Response {
    let id = ui.next_auto_id().with("opened by a key");
    let mut state: Option<KeyboardMenu> = ui.data(|data| data.get_temp(id)).flatten();
    let (response, menu) = MenuButton::from_button(button).ui(ui, |ui| {
        if state.is_some() {
            ui.memory_mut(|memory| memory.set_modal_layer(ui.layer_id()));
        }
        if state == Some(KeyboardMenu::Opening) && !ui.is_sizing_pass() {
            focus_first_item(ui, id);
            state = Some(KeyboardMenu::Open);
        }
        scroll_if_too_high(ui, items);
    });
    if menu.is_none() {
        state = None;
    }
    if shortcuts
        .iter()
        .any(|shortcut| is_pressed(ui.ctx(), shortcut))
    {
        Popup::open_id(ui.ctx(), Popup::default_response_id(&response));
        state = Some(KeyboardMenu::Opening);
        overlays::reveal_focus(ui.ctx());
        ui.ctx().request_repaint();
    }
    ui.data_mut(|data| data.insert_temp(id, state));
    response
}

/// Paints the sign of a drop-down menu at the right end of its button.
pub(crate) fn paint_arrow(ui: &Ui, button: Rect) {
    let centre = button.right_center() - vec2(13.0, 0.0);
    let corners = [vec2(-4.5, -2.5), vec2(4.5, -2.5), vec2(0.0, 3.0)].map(|offset| centre + offset);
    ui.painter().add(Shape::convex_polygon(
        corners.into(),
        ui.visuals().text_color(),
        Stroke::NONE,
    ));
}

/// A long menu must not reach past the bottom of a small window.
pub(crate) fn scroll_if_too_high<R>(ui: &mut Ui, items: impl FnOnce(&mut Ui) -> R) -> R {
    let height = ui.ctx().content_rect().height() - SPACE_AROUND_MENU;
    let area = ScrollArea::vertical()
        .max_height(height)
        .min_scrolled_height(height);
    area.show(ui, items).inner
}

/// While text is typed, Alt and a letter may be a character.
fn is_pressed(ctx: &Context, shortcut: &KeyboardShortcut) -> bool {
    let belongs_to_text = shortcut.modifiers.alt && ctx.text_edit_focused();
    let is_dialog_open =
        ctx.memory(|memory| memory.top_modal_layer().is_some()) && !Popup::is_any_open(ctx);
    !belongs_to_text && !is_dialog_open && ctx.input_mut(|input| input.consume_shortcut(shortcut))
}

/// An empty widget takes the focus and hands it on, as if Tab was pressed.
fn focus_first_item(ui: &Ui, id: Id) {
    ui.memory_mut(|memory| {
        memory.request_focus(id);
        memory.move_focus(FocusDirection::Next);
    });
    let rect = Rect::from_min_size(ui.cursor().min, vec2(0.0, 0.0));
    ui.interact(rect, id, Sense::focusable_noninteractive())
        .accessible_name("Start of the menu");
}

/// Says whether a text field, a menu or a dialog has the keys that are pressed without a modifier.
pub(crate) fn are_keys_taken(ctx: &Context) -> bool {
    // A menu is shown either earlier in the frame, and Escape has closed it by now, or later.
    let is_menu_open = ctx.any_popup_open() || Popup::is_any_open(ctx);
    let is_dialog_open = ctx.memory(|memory| memory.top_modal_layer().is_some());
    ctx.text_edit_focused() || is_menu_open || is_dialog_open
}
