//! The first rows, with a role above each column and the times as they are understood.

use egui::style::ScrollStyle;
use egui::{Align, ComboBox, Frame, Label, Layout, RichText, ScrollArea, Ui};
use egui_extras::{Column, TableBuilder};

use super::roles::{COLUMN_CHOICES, ColumnChoice, has_column};

use crate::app::widgets::choices::Dropdown;
use crate::app::widgets::style::{self, ROW_HEIGHT};
use crate::formats::{ImportOptions, ImportPreview};
use crate::log::Time;
use crate::support::human::shortened;

/// A column's width follows its cells in this many rows.
const MEASURED_ROWS: usize = 30;
const MAX_CELL_CHARS: usize = 200;

pub(super) fn show(ui: &mut Ui, preview: &ImportPreview, options: &mut ImportOptions) {
    ui.spacing_mut().scroll = ScrollStyle::solid();
    let frame = Frame::new()
        .stroke(ui.visuals().window_stroke)
        .corner_radius(6)
        .inner_margin(8);
    frame.show(ui, |ui| {
        ScrollArea::horizontal()
            .auto_shrink(false)
            .show(ui, |ui| show_table(ui, preview, options))
    });
}

/// Columns keep their places while roles change, so that nothing moves from under the pointer.
fn show_table(ui: &mut Ui, preview: &ImportPreview, options: &mut ImportOptions) {
    let columns = 0..preview.names.len();
    let roles: Vec<ColumnChoice> = columns
        .map(|column| ColumnChoice::of_column(preview, column))
        .collect();
    let has_times = roles
        .iter()
        .any(|role| matches!(role, ColumnChoice::Start | ColumnChoice::Time));
    let row_height = if has_times {
        1.5 * ROW_HEIGHT
    } else {
        ROW_HEIGHT
    };
    ui.spacing_mut().item_spacing.y = 0.0;
    let mut table = TableBuilder::new(ui)
        .striped(true)
        .auto_shrink(false)
        .cell_layout(Layout::left_to_right(Align::Center));
    for column in 0..roles.len() {
        table = table.column(Column::exact(column_width(preview, column)).clip(true));
    }
    table
        .header(2.3 * ROW_HEIGHT, |mut header| {
            for (name, &role) in preview.names.iter().zip(&roles) {
                header.col(|ui| {
                    ui.vertical(|ui| show_heading(ui, preview, name, role, options));
                });
            }
        })
        .body(|body| {
            body.rows(row_height, preview.rows.len(), |mut row| {
                let index = row.index();
                for (column, &role) in roles.iter().enumerate() {
                    row.col(|ui| show_cell(ui, preview, index, column, role));
                }
            });
        });
}

fn cell_text(preview: &ImportPreview, row: usize, column: usize) -> &str {
    preview.rows[row].get(column).map_or("", String::as_str)
}

fn column_width(preview: &ImportPreview, column: usize) -> f32 {
    let cells =
        (0..preview.rows.len().min(MEASURED_ROWS)).map(|row| cell_text(preview, row, column));
    let texts = cells.chain([preview.names[column].as_str()]);
    let max_letters = texts.map(|text| text.chars().count()).max().unwrap_or(0);
    (8.0 * max_letters as f32).clamp(140.0, 230.0)
}

fn show_heading(
    ui: &mut Ui,
    preview: &ImportPreview,
    name: &str,
    role: ColumnChoice,
    options: &mut ImportOptions,
) {
    ui.spacing_mut().item_spacing.y = 5.0;
    let role_name = role.title(&preview.resolved);
    let current = if role == ColumnChoice::Attribute {
        RichText::new(role_name).weak()
    } else {
        ui.visuals_mut().widgets.inactive.weak_bg_fill = ui.visuals().selection.bg_fill;
        style::strong(role_name).color(style::accent(ui))
    };

    let items = |ui: &mut Ui| {
        for (choice, title) in COLUMN_CHOICES {
            if choice != role && !choice.is_offered(preview, name) {
                continue;
            }
            if ui.selectable_label(choice == role, title).clicked() && choice != role {
                options.clone_from(&preview.resolved);
                choice.assign(options, name);
            }
        }
    };
    let menu = ComboBox::from_id_salt(("role", name))
        .selected_text(current)
        .width(ui.available_width());
    let response = menu.height(f32::INFINITY).show_list(ui, items).response;
    response.accessible_name(format!("Role of {name}"));
    ui.add(Label::new(style::strong(style::display_text(name))).truncate());
}

fn show_cell(ui: &mut Ui, preview: &ImportPreview, row: usize, column: usize, role: ColumnChoice) {
    let text = cell_text(preview, row, column);
    let written = RichText::new(style::display_text(&shortened(text, MAX_CELL_CHARS)));
    let times = preview.times[row];
    let resolved = &preview.resolved;
    // A date and its time of day are understood together, which shows below the time of day.
    match role {
        ColumnChoice::StartTimeOfDay if !text.is_empty() => show_time(ui, written, times.start),
        ColumnChoice::TimeOfDay if !text.is_empty() => show_time(ui, written, times.end),
        ColumnChoice::Start if !text.is_empty() && !has_column(&resolved.start_time_of_day) => {
            show_time(ui, written, times.start);
        }
        ColumnChoice::Time if !text.is_empty() && !has_column(&resolved.time_of_day) => {
            show_time(ui, written, times.end.or(times.start));
        }
        _ => {
            let text = if role == ColumnChoice::Attribute {
                written.weak()
            } else {
                written
            };
            ui.add(Label::new(text).truncate());
        }
    }
}

/// Shows a time as it is written, and below that as it is understood.
fn show_time(ui: &mut Ui, written: RichText, time: Option<Time>) {
    let understood = match time {
        Some(time) => RichText::new(time.clock().strftime("%-d %b %Y, %H:%M:%S").to_string())
            .color(style::accent(ui)),
        None => RichText::new("not read").color(ui.visuals().error_fg_color),
    };
    ui.vertical(|ui| {
        ui.add_space(2.0);
        ui.add(Label::new(written.small().weak()).truncate());
        ui.add(Label::new(understood.small()).truncate());
    });
}
