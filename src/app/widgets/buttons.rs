//! Buttons that look the same wherever they appear.

use egui::{Align, Button, Key, Layout, Rect, Response, Shape, Stroke, Ui, Vec2, vec2};

use super::style::{self, ROW_HEIGHT};

const DIALOG_BUTTON_SIZE: Vec2 = vec2(88.0, 28.0);

/// How the user has left a form.
pub(crate) enum FormResult<T> {
    Confirmed(T),
    Cancelled,
}

/// The primary button is the main action of a dialog or an empty state.
pub(crate) fn primary(ui: &Ui, text: &str) -> Button<'static> {
    let text = style::strong(text).color(ui.visuals().extreme_bg_color);
    Button::new(text)
        .fill(style::accent(ui))
        .min_size(DIALOG_BUTTON_SIZE)
}

pub(crate) fn secondary(text: &str) -> Button<'_> {
    Button::new(text).min_size(DIALOG_BUTTON_SIZE)
}

/// Shows a × that closes something. `name` is for screen readers.
pub(crate) fn close(ui: &mut Ui, name: &str) -> Response {
    ui.add(Button::new("×").frame_when_inactive(false))
        .accessible_name(name)
}

/// Shows a dialog's confirm and cancel buttons. `value` is `None` while the form is incomplete.
pub(crate) fn confirm_or_cancel<T>(
    ui: &mut Ui,
    verb: &str,
    is_enter_pressed: bool,
    value: Option<T>,
) -> Option<FormResult<T>> {
    let size = vec2(ui.available_width(), DIALOG_BUTTON_SIZE.y);
    let buttons = |ui: &mut Ui| {
        let is_confirmed = ui.add_enabled(value.is_some(), primary(ui, verb)).clicked();
        if ui.add(secondary("Cancel")).clicked() {
            Some(FormResult::Cancelled)
        } else if is_confirmed || is_enter_pressed {
            value.map(FormResult::Confirmed)
        } else {
            None
        }
    };
    ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), buttons)
        .inner
}

/// Says whether Enter was pressed while no control has the focus.
pub(crate) fn is_enter_pressed_without_focus(ui: &Ui) -> bool {
    ui.input(|input| input.key_pressed(Key::Enter))
        && ui.memory(|memory| memory.focused().is_none())
}

/// Says whether the user has left this text field by pressing Enter.
pub(crate) fn is_enter_pressed_in(field: &Response) -> bool {
    field.lost_focus() && field.ctx.input(|input| input.key_pressed(Key::Enter))
}

/// `subject` is what the button plays, as in "the replay".
pub(crate) fn play_or_pause(ui: &mut Ui, is_playing: bool, subject: &str) -> Response {
    let name = format!("{} {subject}", if is_playing { "Pause" } else { "Play" });
    let button = primary(ui, "").min_size(vec2(34.0, ROW_HEIGHT));
    let response = ui
        .add(button)
        .accessible_name(name.as_str())
        .on_hover_text(name);
    let centre = response.rect.center();
    let colour = ui.visuals().extreme_bg_color;
    if is_playing {
        for x in [-3.0, 3.0] {
            let bar = Rect::from_center_size(centre + vec2(x, 0.0), vec2(3.5, 11.0));
            ui.painter().rect_filled(bar, 0.5, colour);
        }
    } else {
        let corners =
            [vec2(-4.0, -6.0), vec2(6.0, 0.0), vec2(-4.0, 6.0)].map(|offset| centre + offset);
        ui.painter()
            .add(Shape::convex_polygon(corners.into(), colour, Stroke::NONE));
    }
    response
}
