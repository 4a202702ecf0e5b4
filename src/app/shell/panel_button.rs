//! The button that collapses a side panel, or opens it again.

use egui::{Button, Color32, Rect, Response, Stroke, StrokeKind, Ui, vec2};

use crate::app::state::PanelSide;

/// Shows a small picture of the window, with the side panel filled in while it is open.
pub(super) fn show(ui: &mut Ui, side: PanelSide, is_open: bool) -> Response {
    let verb = if is_open { "Hide" } else { "Show" };
    let name = match side {
        PanelSide::Left => format!("{verb} the left panel"),
        PanelSide::Right => format!("{verb} the right panel"),
    };
    let button = Button::new("").min_size(vec2(28.0, 24.0));
    let response = ui
        .add(button)
        .accessible_name(name.as_str())
        .on_hover_text(name);
    let window = Rect::from_center_size(response.rect.center(), vec2(16.0, 12.0));
    let panel = match side {
        PanelSide::Left => window.with_max_x(window.left() + 6.0),
        PanelSide::Right => window.with_min_x(window.right() - 6.0),
    };
    let stroke = Stroke::new(1.0, ui.visuals().weak_text_color());
    let fill = if is_open {
        stroke.color
    } else {
        Color32::TRANSPARENT
    };
    ui.painter()
        .rect_stroke(window, 2.0, stroke, StrokeKind::Inside);
    ui.painter()
        .rect(panel, 2.0, fill, stroke, StrokeKind::Inside);
    response
}
