//! The first rows, with a role above each column and the times as they are understood.

use egui::{Align, ComboBox, Label, Layout, RichText, ScrollArea, Ui};
use egui_extras::{Column, TableBuilder};

use crate::app::widgets::style::{self, ROW_HEIGHT};
use crate::formats::{ImportOptions, Preview};
use crate::support::human::shortened;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum ColumnChoice {
    Attribute,
    Case,
    Activity,
    /// Joined to the activity's name.
    ActivityPart,
    Start,
    Time,
    Transition,
    Resource,
    TieBreak,
}

const ROLES: [(ColumnChoice, &str); 9] = [
    (ColumnChoice::Attribute, "Attribute"),
    (ColumnChoice::Case, "Case"),
    (ColumnChoice::Activity, "Activity"),
    (ColumnChoice::ActivityPart, "Also activity"),
    (ColumnChoice::Start, "Start"),
    (ColumnChoice::Time, "Time or end"),
    (ColumnChoice::Transition, "Transition"),
    (ColumnChoice::Resource, "Resource"),
    (ColumnChoice::TieBreak, "Order of ties"),
];

pub(crate) fn show(ui: &mut Ui, preview: &Preview, options: &mut ImportOptions) {
    // Columns keep their places while roles change, so that nothing moves from under the pointer.
    let roles: Vec<ColumnChoice> = preview
        .names
        .iter()
        .map(|name| role_of(&preview.resolved, name))
        .collect();
    let cell = |row: usize, column: usize| preview.rows[row].get(column).map_or("", String::as_str);
    let width = |column: usize| {
        let cells = (0..preview.rows.len().min(30))
            .map(|row| cell(row, column))
            .chain([&*preview.names[column]]);
        (8.0 * cells.map(|cell| cell.chars().count()).max().unwrap_or(0) as f32).clamp(140.0, 230.0)
    };
    let has_times = roles
        .iter()
        .any(|role| matches!(role, ColumnChoice::Start | ColumnChoice::Time));
    let frame = egui::Frame::new()
        .stroke(ui.visuals().window_stroke)
        .corner_radius(6)
        .inner_margin(8);
    let table = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let table = TableBuilder::new(ui)
            .striped(true)
            .auto_shrink(false)
            .cell_layout(Layout::left_to_right(Align::Center));
        let table = (0..roles.len()).fold(table, |table, column| {
            table.column(Column::exact(width(column)).clip(true))
        });
        table
            .header(2.3 * ROW_HEIGHT, |mut header| {
                for (name, &role) in preview.names.iter().zip(&roles) {
                    header.col(|ui| {
                        drop(ui.vertical(|ui| heading(ui, preview, name, role, options)))
                    });
                }
            })
            .body(|body| {
                body.rows(
                    if has_times {
                        1.5 * ROW_HEIGHT
                    } else {
                        ROW_HEIGHT
                    },
                    preview.rows.len(),
                    |mut row| {
                        let index = row.index();
                        for (column, &role) in roles.iter().enumerate() {
                            row.col(|ui| {
                                show_cell(ui, cell(index, column), role, preview.times[index])
                            });
                        }
                    },
                );
            });
    };
    ui.spacing_mut().scroll = egui::style::ScrollStyle::solid();
    frame.show(ui, |ui| {
        ScrollArea::horizontal().auto_shrink(false).show(ui, table)
    });
}

fn heading(
    ui: &mut Ui,
    preview: &Preview,
    name: &str,
    role: ColumnChoice,
    options: &mut ImportOptions,
) {
    ui.spacing_mut().item_spacing.y = 5.0;
    let mut current = RichText::new(ROLES[role as usize].1).weak();
    if role != ColumnChoice::Attribute {
        ui.visuals_mut().widgets.inactive.weak_bg_fill = ui.visuals().selection.bg_fill;
        current = style::strong(ROLES[role as usize].1).color(style::accent(ui));
    }
    let items = |ui: &mut Ui| {
        // The cases of an XES log are its traces.
        for (other, title) in ROLES
            .into_iter()
            .filter(|&(role, _)| role != ColumnChoice::Case || preview.classifiers.is_none())
        {
            if ui.selectable_label(other == role, title).clicked() && other != role {
                *options = with_role(preview.resolved.clone(), name, other);
            }
        }
    };
    let menu = ComboBox::from_id_salt(("role", name))
        .selected_text(current)
        .width(ui.available_width());
    menu.show_ui(ui, items)
        .response
        .accessible_name(format!("Role of {name}"));
    ui.add(Label::new(style::strong(style::display_text(name))).truncate());
}

fn show_cell(
    ui: &mut Ui,
    text: &str,
    role: ColumnChoice,
    [start, end]: [Option<crate::log::Time>; 2],
) {
    let written = RichText::new(style::display_text(&shortened(text, 200)));
    let time = match role {
        ColumnChoice::Start if !text.is_empty() => start,
        ColumnChoice::Time if !text.is_empty() => end,
        ColumnChoice::Attribute => return drop(ui.add(Label::new(written.weak()).truncate())),
        _ => return drop(ui.add(Label::new(written).truncate())),
    };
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

fn slots(options: &mut ImportOptions) -> [(ColumnChoice, &mut Option<String>); 6] {
    let ImportOptions {
        case,
        start,
        time,
        transition,
        resource,
        tie_break,
        ..
    } = options;
    [
        (ColumnChoice::Case, case),
        (ColumnChoice::Start, start),
        (ColumnChoice::Time, time),
        (ColumnChoice::Transition, transition),
        (ColumnChoice::Resource, resource),
        (ColumnChoice::TieBreak, tie_break),
    ]
}

fn role_of(options: &ImportOptions, name: &str) -> ColumnChoice {
    match options.activity.iter().position(|part| part == name) {
        Some(0) => ColumnChoice::Activity,
        Some(_) => ColumnChoice::ActivityPart,
        None => {
            let holds =
                |(_, slot): &(ColumnChoice, &mut Option<String>)| slot.as_deref() == Some(name);
            slots(&mut options.clone())
                .iter()
                .find(|slot| holds(slot))
                .map_or(ColumnChoice::Attribute, |(role, _)| *role)
        }
    }
}

fn with_role(mut options: ImportOptions, name: &str, role: ColumnChoice) -> ImportOptions {
    for (other, slot) in slots(&mut options) {
        if other == role || slot.as_deref() == Some(name) {
            *slot = Some(if other == role { name } else { "" }.to_owned());
        }
    }
    options
        .activity
        .retain(|part| part != name && !part.is_empty() && role != ColumnChoice::Activity);
    // An empty name keeps the activity from being guessed again.
    let is_activity = matches!(role, ColumnChoice::Activity | ColumnChoice::ActivityPart);
    if is_activity || options.activity.is_empty() {
        options
            .activity
            .push(if is_activity { name } else { "" }.to_owned());
    }
    options
}
