//! The ways from the combined map of an object-centric log to a flattened log, and back.

use egui::{Button, Grid, ScrollArea, Ui};

use crate::app::state::Command;
use crate::app::widgets::{menus, style};
use crate::log::objects::{ObjectType, used_types};
use crate::log::{FlattenedType, ImportReport};
use crate::support::human::{counted, number, shortened};

const MAX_NAME_CHARS: usize = 32;

fn title_of(object_type: &ObjectType) -> String {
    style::display_text(&shortened(&object_type.name, MAX_NAME_CHARS))
}

/// Shows a menu with an item for each type.
pub(crate) fn show_menu(ui: &mut Ui, report: &ImportReport) -> Option<Command> {
    // The command has the same name for every type.
    let command = Command::Flatten {
        object_type: Some(0),
    };
    let title = format!("{}…", command.name());
    let items = |ui: &mut Ui| {
        let mut clicked = None;
        for (index, object_type) in used_types(&report.object_types) {
            let cases = style::caption(counted(object_type.cases.len() as u64, "case"));
            let item = ui
                .add(Button::new(title_of(object_type)).right_text(cases))
                .accessible_name(format!("Open {} as cases", object_type.name))
                .on_hover_text(format!("This {}", object_type.flattening.describe()));
            if item.clicked() {
                clicked = Some(Command::Flatten {
                    object_type: Some(index),
                });
            }
        }
        clicked
    };
    let menu = ui.menu_button(title, |ui| menus::scroll_if_too_high(ui, items));
    menu.inner.flatten()
}

/// Fills a page that needs cases with the types that could be those, and what each does to the events.
pub(crate) fn show_choice(ui: &mut Ui, report: &ImportReport) -> Option<Command> {
    let mut clicked = None;
    let rows = |ui: &mut Ui| {
        for heading in [
            "Object type",
            "Cases",
            "Events dropped",
            "Events duplicated",
            "",
        ] {
            ui.label(style::caption(heading));
        }
        ui.end_row();
        for (index, object_type) in used_types(&report.object_types) {
            let flattening = object_type.flattening;
            ui.label(style::strong(title_of(object_type)));
            ui.label(number(object_type.cases.len() as u64));
            ui.label(number(flattening.dropped_events));
            ui.label(match flattening.copies {
                0 => "0".to_owned(),
                copies => format!(
                    "{} ({})",
                    number(flattening.duplicated_events),
                    counted(copies, "extra copy")
                ),
            });
            let button = ui
                .button("Open as cases")
                .accessible_name(format!("Open {} as cases", object_type.name));
            if button.clicked() {
                clicked = Some(Command::Flatten {
                    object_type: Some(index),
                });
            }
            ui.end_row();
        }
    };
    let all_events = report
        .object_types
        .first()
        .map_or(0, |first| first.flattening.all_events);
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.label(style::title("Which objects are the cases?"));
        ui.label(format!(
            "Variants, cases, statistics, comparisons and conformance need cases. \
             Flattening makes the objects of one type the cases of an ordinary log.\n\
             Of the {}, it drops those that have no such object, \
             and duplicates those that have several. \
             Filters on that type are kept, and those on other types are switched off.",
            counted(all_events, "event")
        ));
        ui.add_space(12.0);
        Grid::new("types to flatten on")
            .spacing([28.0, 8.0])
            .show(ui, rows);
    });
    clicked
}

/// Says what flattening has done to the events, and leads back to the combined map.
pub(crate) fn show_note(ui: &mut Ui, flattened: &FlattenedType) -> Option<Command> {
    let back = Command::Flatten { object_type: None };
    let row = |ui: &mut Ui| {
        ui.label(style::caption(flattened.sentence() + "."));
        ui.link(style::caption(back.name()).color(style::accent(ui)))
            .clicked()
    };
    ui.horizontal_wrapped(row).inner.then_some(back)
}
