//! The bar below a map. Its buttons stand there so that they cover nothing.

use egui::{Align, Button, Layout, Margin, Panel, Ui, vec2};

use crate::app::state::{DisplayOptions, PageCommand};
use crate::app::widgets::style;

const BUTTON_SIZE: f32 = 26.0;

/// Takes the bottom of `ui` for the zoom buttons, and for `content` on their left.
pub(crate) fn show(
    ui: &mut Ui,
    display: DisplayOptions,
    content: impl FnOnce(&mut Ui),
) -> Option<PageCommand> {
    let frame = style::canvas_frame(display.theme).inner_margin(Margin::symmetric(12, 5));
    let row = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        let command = show_zoom_buttons(ui);
        ui.with_layout(Layout::left_to_right(Align::Center), content);
        command
    };
    let bar = |ui: &mut Ui| {
        let size = vec2(ui.available_width(), BUTTON_SIZE);
        ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), row)
            .inner
    };
    Panel::bottom("map bar").frame(frame).show(ui, bar).inner
}

fn show_zoom_buttons(ui: &mut Ui) -> Option<PageCommand> {
    let mut clicked = None;
    let mut add_button = |text: &str, name: &str, command: PageCommand| {
        let response = ui.add(Button::new(text).min_size(vec2(BUTTON_SIZE, BUTTON_SIZE)));
        if response.accessible_name(name).on_hover_text(name).clicked() {
            clicked = Some(command);
        }
    };
    add_button("Fit", "Fit the map", PageCommand::Fit);
    add_button("+", "Zoom in", PageCommand::ZoomIn);
    add_button("−", "Zoom out", PageCommand::ZoomOut);
    clicked
}
