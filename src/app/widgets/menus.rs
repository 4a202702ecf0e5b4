//! Menus that open from the keyboard.

use egui::containers::menu::{MenuButton, MenuState};
use egui::{
    Button, Context, FocusDirection, Id, Key, KeyboardShortcut, Modifiers, PointerState, Popup,
    Rect, Response, ScrollArea, Sense, Shape, Stroke, Ui, vec2,
};

use super::focus;

/// The bars above a menu, and its own margins, take this many points.
const SPACE_AROUND_MENU: f32 = 110.0;

/// The state of a menu that a key has opened.
#[derive(Clone, Copy, PartialEq, Eq)]
enum KeyboardMenu {
    Opening,
    Open,
}

/// The menus of one bar in one frame. The left and right arrow keys lead from each to its
/// neighbours.
#[derive(Default)]
pub(crate) struct MenuRow {
    menus: Vec<MenuIds>,
    step: Option<MenuStep>,
}

#[derive(Clone, Copy)]
struct MenuIds {
    popup: Id,
    /// The menu's [`KeyboardMenu`] is stored under this id.
    state: Id,
}

/// The menu that a key asks for. The index is that of a menu in its row.
#[derive(Clone, Copy)]
enum MenuStep {
    To(usize),
    LeftOf(usize),
    RightOf(usize),
}

pub(crate) const fn with_alt(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::ALT, key)
}

impl MenuRow {
    /// Shows the next menu, which any of the shortcuts opens too. Tab then stays within it.
    pub(crate) fn show(
        &mut self,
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
            let had_submenu = has_open_submenu(ui);
            scroll_if_too_high(ui, items);
            // The keys lead into and out of a submenu first.
            if !had_submenu && !has_open_submenu(ui) {
                self.read_arrow_keys(ui);
            }
        });
        if menu.is_none() {
            state = None;
        }
        ui.data_mut(|data| data.insert_temp(id, state));
        if shortcuts
            .iter()
            .any(|shortcut| is_pressed(ui.ctx(), shortcut))
        {
            self.step = Some(MenuStep::To(self.menus.len()));
        }
        self.menus.push(MenuIds {
            popup: Popup::default_response_id(&response),
            state: id,
        });
        response
    }

    /// Opens the menu that a key has asked for. The row's ends are neighbours.
    pub(crate) fn finish(self, ctx: &Context) {
        let count = self.menus.len();
        match self.step {
            Some(MenuStep::To(index)) => self.menus[index].open(ctx),
            Some(MenuStep::LeftOf(index)) => self.menus[(index + count - 1) % count].open(ctx),
            Some(MenuStep::RightOf(index)) => self.menus[(index + 1) % count].open(ctx),
            None => {}
        }
    }

    /// Call this within a menu, before it is added to the row.
    fn read_arrow_keys(&mut self, ui: &Ui) {
        let index = self.menus.len();
        if ui.input(|input| input.key_pressed(Key::ArrowLeft)) {
            self.step = Some(MenuStep::LeftOf(index));
        } else if ui.input(|input| input.key_pressed(Key::ArrowRight)) {
            self.step = Some(MenuStep::RightOf(index));
        }
    }
}

impl MenuIds {
    fn open(self, ctx: &Context) {
        Popup::open_id(ctx, self.popup);
        // A pointer that rests on another button of the bar would open that one's menu, so it is
        // forgotten until it moves.
        ctx.input_mut(|input| input.pointer = PointerState::default());
        ctx.data_mut(|data| data.insert_temp(self.state, Some(KeyboardMenu::Opening)));
        focus::reveal(ctx);
        ctx.request_repaint();
    }
}

fn has_open_submenu(ui: &Ui) -> bool {
    MenuState::from_ui(ui, |state, _| state.open_item.is_some())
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
