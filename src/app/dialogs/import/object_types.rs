//! The choice of how an object-centric log is read, in place of a table's columns.

use egui::{Grid, ScrollArea, Ui};

use crate::app::widgets::style;
use crate::log::objects::{ObjectType, used_types};
use crate::support::human::counted;

/// A log that `needs_cases` goes into a comparison, and so has to be flattened.
pub(super) fn show(
    ui: &mut Ui,
    types: &[ObjectType],
    needs_cases: bool,
    flatten: &mut Option<String>,
) {
    ui.label(style::strong("Which objects are the cases?"));
    if needs_cases {
        ui.label(
            "This log is object-centric, and a comparison needs the objects of one type as cases.",
        );
    }
    let rows = |ui: &mut Ui| {
        if !needs_cases {
            ui.radio_value(flatten, None, "None");
            ui.label("");
            ui.label(style::caption(
                "All types share one map, and each event counts once",
            ));
            ui.end_row();
        }
        for (_, object_type) in used_types(types) {
            let name = &object_type.name;
            ui.radio_value(flatten, Some(name.clone()), style::display_text(name));
            ui.label(counted(object_type.cases.len() as u64, "case"));
            ui.label(style::caption(style::capitalised(
                &object_type.flattening.describe(),
            )));
            ui.end_row();
        }
    };
    let grid = Grid::new("object types").spacing([18.0, 6.0]);
    ScrollArea::vertical().show(ui, |ui| grid.show(ui, rows));
}
