//! What the mouse, the keys and the zoom buttons ask of a camera.

use egui::{
    Align, Button, CursorIcon, EventFilter, Key, Layout, Response, Ui, UiBuilder, Vec2, vec2,
};

use super::Camera;
use crate::app::pages::page::PageCommand;

pub(crate) const ZOOM_STEP: f64 = 1.3;
/// The zoom for each point that the wheel turns, as an exponent.
const WHEEL_ZOOM: f32 = 0.003;
/// In screen points.
const KEY_PAN: f32 = 60.0;
/// A slow frame does not make an animation skip more than this many seconds.
const LONGEST_FRAME: f32 = 0.1;

#[derive(Clone, Copy)]
pub(crate) enum WheelMode {
    Zooms,
    Scrolls,
}

pub(crate) fn frame_seconds(ui: &Ui) -> f64 {
    f64::from(ui.input(|input| input.stable_dt).min(LONGEST_FRAME))
}

/// The camera after this frame's drag, wheel and pinch on `area`, to whose corner it is relative.
pub(crate) fn by_pointer(ui: &Ui, area: &Response, camera: Camera, wheel: WheelMode) -> Camera {
    let camera = camera.panned(area.drag_delta());
    if area.dragged() {
        ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
    }
    let Some(pointer) = area.hover_pos() else {
        return camera;
    };
    let (pinch, turn, shift) = ui.input(|input| {
        (
            input.zoom_delta(),
            input.smooth_scroll_delta(),
            input.modifiers.shift,
        )
    });
    let (factor, pan) = match wheel {
        WheelMode::Zooms => (pinch * (WHEEL_ZOOM * turn.y).exp(), vec2(turn.x, 0.0)),
        // egui turns the wheel sideways under Shift, which here means "this pane alone".
        WheelMode::Scrolls if shift => (pinch, vec2(0.0, turn.x + turn.y)),
        WheelMode::Scrolls => (pinch, turn),
    };
    camera
        .zoomed(f64::from(factor), pointer - area.rect.min.to_vec2())
        .panned(pan)
}

/// How far the arrow keys move the map in this frame.
pub(crate) fn by_keys(ui: &Ui, area: &Response) -> Option<Vec2> {
    if area.is_pointer_button_down_on() {
        area.request_focus();
    }
    if !area.has_focus() {
        return None;
    }
    let arrows = EventFilter {
        horizontal_arrows: true,
        vertical_arrows: true,
        ..EventFilter::default()
    };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(area.id, arrows));
    let presses = |key: Key| ui.input(|input| input.num_presses(key)) as f32;
    let pan = vec2(
        presses(Key::ArrowLeft) - presses(Key::ArrowRight),
        presses(Key::ArrowUp) - presses(Key::ArrowDown),
    );
    (pan != Vec2::ZERO).then_some(KEY_PAN * pan)
}

/// In the bottom right corner of `rect`.
pub(crate) fn zoom_buttons(ui: &mut Ui, rect: egui::Rect) -> Option<PageCommand> {
    let mut corner = ui.new_child(
        UiBuilder::new()
            .max_rect(rect.shrink(12.0))
            .layout(Layout::right_to_left(Align::Max)),
    );
    corner.spacing_mut().item_spacing.x = 4.0;
    let buttons = [
        ("Fit", "Fit the map", PageCommand::Fit),
        ("+", "Enlarge the map", PageCommand::ZoomIn),
        ("−", "Shrink the map", PageCommand::ZoomOut),
    ];
    buttons
        .into_iter()
        .fold(None, |chosen, (text, name, command)| {
            let button = corner.add(Button::new(text).min_size(vec2(26.0, 26.0)));
            button
                .accessible_name(name)
                .on_hover_text(name)
                .clicked()
                .then_some(command)
                .or(chosen)
        })
}
