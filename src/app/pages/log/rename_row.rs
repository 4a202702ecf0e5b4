//! The buttons that rename the selected activity, and the field for a new name.

use egui::{Button, Key, Label, Ui};

use crate::app::state::OpenLog;
use crate::app::widgets::{buttons, show_restore_button, style};
use crate::filter::Filters;

#[derive(Default)]
pub(super) struct RenameRow {
    field: Option<NameField>,
}

/// The name that the user types for some activities.
pub(super) struct NameField {
    pub(super) activities: Vec<String>,
    text: String,
    wants_focus: bool,
}

impl RenameRow {
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        log: &OpenLog,
        activity: &str,
        filters: &mut Filters,
    ) {
        if let Some(field) = self
            .field
            .as_mut()
            .filter(|field| field.activities == [activity])
        {
            let is_cancelled = ui.input(|input| input.key_pressed(Key::Escape));
            if field.show(ui, "Rename", log, filters) || is_cancelled {
                self.field = None;
            }
            return;
        }
        self.field = None;
        ui.horizontal(|ui| {
            if ui.button("Rename…").clicked() {
                let field = NameField::new(vec![activity.to_owned()], activity.to_owned());
                self.field = Some(NameField {
                    wants_focus: true,
                    ..field
                });
            }
            show_restore_button(ui, activity, filters);
            let hint = style::with_system_keys("Ctrl-click others to merge");
            ui.add(Label::new(style::caption(hint)).truncate());
        });
    }
}

impl NameField {
    pub(super) fn new(activities: Vec<String>, text: String) -> Self {
        Self {
            activities,
            text,
            wants_focus: false,
        }
    }

    /// Returns whether the activities have been given the name.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        verb: &str,
        log: &OpenLog,
        filters: &mut Filters,
    ) -> bool {
        let is_confirmed = ui.horizontal(|ui| self.show_controls(ui, verb)).inner;
        let name = self.text.trim().to_owned();
        if log.document.activity_names().contains(&name) && !self.activities.contains(&name) {
            ui.label(style::caption(
                "Another activity has this name, and would merge too.",
            ));
        }
        if !is_confirmed || name.is_empty() {
            return false;
        }
        let mut merged = self.activities.clone();
        merged.push(name.clone());
        let imported = filters.imported_names(&merged, log.document.imported().activity_names());
        filters.rename(imported, name);
        true
    }

    fn show_controls(&mut self, ui: &mut Ui, verb: &str) -> bool {
        let field = style::text_field(&mut self.text, "New name")
            .desired_width(ui.available_width() - 84.0);
        let response = ui.add(field).accessible_name("New name");
        if std::mem::take(&mut self.wants_focus) {
            response.request_focus();
        }
        let is_enter_pressed = buttons::is_enter_pressed_in(&response);
        let button = ui.add_enabled(!self.text.trim().is_empty(), Button::new(verb));
        button.clicked() || is_enter_pressed
    }
}
