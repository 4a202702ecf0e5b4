//! The forms of the steps that reshape a log.

use std::collections::BTreeSet;

use egui::Ui;

use super::fields;
use super::list::{FORM_ROWS, ScrollList, SearchBox};
use crate::analysis::MAX_PERSPECTIVE_NODES;
use crate::app::state::OpenLog;
use crate::app::widgets::style;
use crate::filter::Filter;
use crate::mining::facets::Facets;

#[derive(Default)]
pub(super) struct RenameForm {
    /// Each name has a layout of its own, so what is typed counts only once the field is left.
    draft: Option<String>,
    search: SearchBox,
}

impl RenameForm {
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        log: &OpenLog,
        chosen: &mut BTreeSet<String>,
        new_name: &mut String,
    ) {
        let mut text = self.draft.take().unwrap_or_else(|| new_name.clone());
        ui.horizontal(|ui| {
            ui.label("New name");
            let field = style::text_field(&mut text, "New name").desired_width(f32::INFINITY);
            let response = ui.add(field).accessible_name("Type: New name");
            if response.has_focus() {
                self.draft = Some(text);
            } else if !text.trim().is_empty() && text != *new_name {
                text.trim().clone_into(new_name);
            }
        });
        ui.label(style::caption(
            "These activities get the name. Several merge into one.",
        ));
        let names = log.document.imported().activity_names();
        let list = ScrollList {
            row_count: self.search.show(
                ui,
                "Find among them",
                "imported",
                names.iter().map(String::as_str),
            ),
            visible_rows: FORM_ROWS,
            button_columns: 0,
        };
        list.show(ui, |row| {
            let name = &names[self.search.item_at(row.index())];
            row.col(|ui| {
                let mut is_chosen = chosen.contains(name);
                let checkbox = ui.checkbox(&mut is_chosen, style::display_text(name));
                if checkbox.accessible_name(format!("Rename {name}")).changed() {
                    if is_chosen {
                        chosen.insert(name.clone());
                    } else {
                        chosen.remove(name);
                    }
                }
            });
        });
    }
}

pub(super) fn edit_perspective(ui: &mut Ui, facets: &Facets, key: &mut String) {
    ui.label("The nodes of the map are the values of");
    let offered = facets
        .event_attributes()
        .filter(|facet| facet.value_count() < MAX_PERSPECTIVE_NODES);
    fields::choose_name(
        ui,
        "The attribute",
        key,
        offered.map(|facet| facet.key.as_str()),
    );
    ui.label(style::caption(
        "The other filters still refer to activities.",
    ));
}

pub(super) fn explain_steps(ui: &mut Ui, steps: &[Filter], log: &OpenLog) {
    ui.label("This filter was made on a reshaped map, and looks at each case as it was there:");
    let display = log.document.time_display();
    for step in steps {
        ui.label(style::strong(style::display_text(&step.summary(&display))));
    }
}
