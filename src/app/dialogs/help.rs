//! The list of what the mouse and the keys do.

use egui::{Grid, Ui};

use crate::app::shell::menu_bar::SHORTCUTS;
use crate::app::widgets::{self, style};

/// Says whether it is to be closed.
pub(crate) fn show(ui: &mut Ui) -> bool {
    ui.label(style::title("Mouse and keys"));
    let mouse = [
        ("Move the map", "Drag, or the arrow keys"),
        ("Zoom at the pointer", "Wheel or pinch"),
        ("See its figures", "Click an activity or a path"),
        ("Filter by an activity", "Right-click it"),
        ("Scroll a comparison", "Wheel; with Ctrl it zooms"),
        ("Move one pane alone", "Hold Shift or Alt"),
        ("Link two steps", "Click one on each side"),
        ("Delete a link", "Click it, then Delete"),
        ("Choose a table's row", "Click it, or the arrow keys"),
        ("Go to the next control", "Tab"),
    ];
    let mut rows: Vec<(String, String)> = mouse
        .iter()
        .map(|&(action, how)| (action.to_owned(), how.to_owned()))
        .collect();
    rows.extend(
        SHORTCUTS
            .iter()
            .map(|(command, ..)| (command.name().replace('…', ""), command.keys(ui.ctx()))),
    );
    rows.dedup();
    let list = |ui: &mut Ui| {
        for (action, how) in rows {
            ui.label(action);
            ui.weak(how);
            ui.end_row();
        }
    };
    let room = egui::ScrollArea::vertical()
        .max_height(ui.ctx().content_rect().height() - 200.0)
        .auto_shrink([false, true]);
    room.show(ui, |ui| {
        Grid::new("keys")
            .spacing([48.0, 0.0])
            .min_row_height(20.0)
            .show(ui, list)
    });
    ui.label(style::caption(concat!(
        "Plumbline ",
        env!("CARGO_PKG_VERSION")
    )));
    ui.add(widgets::primary_button(ui, "Close")).clicked()
}
