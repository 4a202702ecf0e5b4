//! Keeps the keyboard's focus in sight: marked, scrolled into view, and back from a closed menu.

use egui::accesskit::{Action, ActionRequest, TreeId};
use egui::{Context, Event, Id, Key, LayerId, Order, Popup, Response, Stroke, StrokeKind, Ui};

use super::style;

/// The ring stands this far from its control, so that it shows around a button of its own colour.
const RING_GAP: f32 = 2.5;
/// A control counts as visible if no more than this is cut off on any side.
const CLIPPING_TOLERANCE: f32 = 2.0;

/// A control that appears when another one is pressed and disappears.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Successor {
    StartSweep,
    PlaySweep,
    StartReplay,
    PlayReplay,
}

#[derive(Clone, Copy, Default)]
struct FocusState {
    /// This holds from a press of Tab until the next click.
    is_keyboard_in_use: bool,
    last_focused: Option<Id>,
    /// The button whose menu is open.
    menu_button: Option<Id>,
    to_scroll_to: Option<Id>,
    /// This gets the focus in the current frame.
    successor: Option<Successor>,
    /// This has to wait a frame, since the ids of controls change when one before them disappears.
    next_successor: Option<Successor>,
}

fn with_state<T>(ctx: &Context, work: impl FnOnce(&mut FocusState) -> T) -> T {
    ctx.data_mut(|data| work(data.get_temp_mut_or_default(Id::unique("keyboard focus"))))
}

/// Shows the focus as if Tab had been pressed.
pub(crate) fn reveal(ctx: &Context) {
    with_state(ctx, |state| state.is_keyboard_in_use = true);
}

/// Passes on the focus of a control that is about to disappear, if it has the focus.
pub(crate) fn pass_on(control: &Response, successor: Successor) {
    if control.has_focus() {
        with_state(&control.ctx, |state| state.next_successor = Some(successor));
    }
}

/// Gives `control` the focus if that was passed on to `successor`.
pub(crate) fn receive(control: &Response, successor: Successor) {
    if with_state(&control.ctx, |state| state.successor) == Some(successor) {
        control.request_focus();
    }
}

/// Call this before any control is shown. It asks for scrolling as a screen reader would, which
/// works in every scroll area.
pub(crate) fn begin_frame(ctx: &Context) {
    if let Some(control) = with_state(ctx, |state| state.to_scroll_to.take()) {
        let request = Event::AccessKitActionRequest(ActionRequest {
            action: Action::ScrollIntoView,
            target_tree: TreeId::ROOT,
            target_node: control.accesskit_id(),
            data: None,
        });
        ctx.input_mut(|input| input.events.push(request));
    }
}

/// Call this after all controls are shown.
pub(crate) fn end_frame(ui: &Ui) {
    let ctx = ui.ctx();
    let mut state = with_state(ctx, |state| *state);
    state.is_keyboard_in_use |= ctx.input(|input| input.key_pressed(Key::Tab));
    state.is_keyboard_in_use &= !ctx.input(|input| input.pointer.any_pressed());
    state.successor = state.next_successor.take();
    state.return_from_menu(ctx);

    let focused = ctx.memory(|memory| memory.focused());
    // Reading a response in the frame of a click can take the focus from its control.
    if state.is_keyboard_in_use
        && let Some(control) = focused.and_then(|id| ctx.read_response(id))
    {
        if focused != state.last_focused && is_clipped(&control) {
            state.to_scroll_to = focused;
            ctx.request_repaint();
        }
        paint_ring(ui, &control);
    }
    state.last_focused = focused;
    with_state(ctx, |stored| *stored = state);
}

impl FocusState {
    /// A menu takes the focus with it when it closes, and Tab would then start from the top.
    fn return_from_menu(&mut self, ctx: &Context) {
        // egui names a menu after its button.
        let has_open_menu = |button: Id| Popup::is_id_open(ctx, button.with("popup"));
        match self.menu_button {
            Some(button) if has_open_menu(button) => {}
            Some(button) => {
                self.menu_button = None;
                if self.is_keyboard_in_use && !ctx.text_edit_focused() && !Popup::is_any_open(ctx) {
                    ctx.memory_mut(|memory| memory.request_focus(button));
                }
            }
            None => self.menu_button = self.last_focused.filter(|&button| has_open_menu(button)),
        }
    }
}

fn is_clipped(control: &Response) -> bool {
    let visible = control.interact_rect.expand(CLIPPING_TOLERANCE);
    !visible.contains_rect(control.rect)
}

fn paint_ring(ui: &Ui, control: &Response) {
    if !control.interact_rect.is_positive() {
        return;
    }
    let layer = LayerId::new(Order::Tooltip, Id::unique("focus ring"));
    let ring = control.interact_rect.expand(RING_GAP);
    let stroke = Stroke::new(2.0, style::accent(ui));
    ui.ctx()
        .layer_painter(layer)
        .rect_stroke(ring, 7.0, stroke, StrokeKind::Middle);
}
