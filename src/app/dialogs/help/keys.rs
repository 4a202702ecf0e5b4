//! The list of what the mouse and the keys do.

use egui::{Grid, Ui};

use crate::app::state::{Command, SHORTCUTS};
use crate::app::widgets::style;

const GESTURES: [(&str, &str); 13] = [
    ("Move the map", "Drag, or the arrow keys"),
    ("Zoom at the pointer", "Wheel or pinch"),
    ("Show details", "Click an activity or a path"),
    ("Select several activities", "Ctrl-click them"),
    ("Filter by an activity", "Right-click it"),
    ("Scroll along the flow", "Shift and the wheel"),
    ("Move one pane alone", "Hold Alt"),
    ("Link two nodes", "Click one, then Ctrl-click the other"),
    ("Delete a link", "Click it, then Delete"),
    ("Choose a table's row", "Click it, or Down and Up"),
    ("Go to the next control", "Tab"),
    ("Open a menu", "F10, or Alt and F, E, V, H or C"),
    ("Open the menu of logs and views", "Alt+P"),
];

pub(super) fn show(ui: &mut Ui) {
    Grid::new("keys")
        .spacing([48.0, 0.0])
        .min_row_height(20.0)
        .show(ui, show_rows);
}

fn show_rows(ui: &mut Ui) {
    for (action, gesture) in GESTURES {
        show_row(ui, action, &style::with_system_keys(gesture));
    }
    // A command with two shortcuts is listed once.
    let mut commands: Vec<Command> = SHORTCUTS.iter().map(|shortcut| shortcut.command).collect();
    commands.dedup();
    for command in commands {
        let keys = command.shortcut_text(ui.ctx());
        show_row(ui, &command.name().replace('…', ""), &keys);
    }
}

fn show_row(ui: &mut Ui, action: &str, input: &str) {
    ui.label(action);
    ui.weak(input);
    ui.end_row();
}
