//! What the mouse and the keys ask of a camera.

use egui::{CursorIcon, EventFilter, Key, Response, Ui, Vec2, vec2};

use super::camera::Camera;
use crate::analysis::FlowDirection;

/// The zoom for each point that the wheel turns, as an exponent.
const WHEEL_ZOOM: f32 = 0.003;
/// An arrow key moves the map by this many screen points.
const KEY_PAN: f32 = 60.0;
/// A slow frame advances an animation by at most this many seconds.
const MAX_FRAME_SECONDS: f32 = 0.1;

/// Returns the time by which animations advance in this frame.
pub(crate) fn frame_seconds(ui: &Ui) -> f64 {
    f64::from(ui.input(|input| input.stable_dt).min(MAX_FRAME_SECONDS))
}

/// Applies this frame's drag, wheel and pinch to a camera that is relative to the area's corner. The
/// wheel zooms, and with Shift it scrolls along the flow.
pub(super) fn moved_by_pointer(
    ui: &Ui,
    area: &Response,
    camera: Camera,
    direction: FlowDirection,
) -> Camera {
    let camera = camera.panned(area.drag_delta());
    if area.dragged() {
        ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
    }
    let Some(pointer) = area.hover_pos() else {
        return camera;
    };
    let scroll = ui.input(|input| input.smooth_scroll_delta());
    let mut zoom_factor = ui.input(|input| input.zoom_delta());
    // egui turns the wheel sideways under Shift.
    let pan = match (ui.input(|input| input.modifiers.shift), direction) {
        (true, FlowDirection::Down) => vec2(0.0, scroll.x + scroll.y),
        (true, FlowDirection::Right) => vec2(scroll.x + scroll.y, 0.0),
        (false, _) => {
            zoom_factor *= (WHEEL_ZOOM * scroll.y).exp();
            vec2(scroll.x, 0.0)
        }
    };
    camera
        .zoomed(f64::from(zoom_factor), pointer - area.rect.min.to_vec2())
        .panned(pan)
}

/// Returns how far the arrow keys move the map in this frame. A press on the area focuses it.
pub(super) fn pan_by_keys(ui: &Ui, area: &Response) -> Option<Vec2> {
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
