//! A field for a time zone, which suggests the names that contain what is typed.

use egui::{Key, Ui};

use crate::app::widgets::style;
use crate::log::NamedZone;

const MAX_SUGGESTIONS: usize = 4;

#[derive(Default)]
pub(super) struct ZoneField {
    text: String,
    /// The zone that the text was last set from. Undo can put another in its place.
    shown: Option<NamedZone>,
    suggestions: Vec<String>,
}

impl ZoneField {
    pub(super) fn show(&mut self, ui: &mut Ui, zone: &mut NamedZone) {
        if self.shown.as_ref() != Some(zone) {
            *self = Self {
                text: zone.to_string(),
                shown: Some(zone.clone()),
                suggestions: Vec::new(),
            };
        }
        let field = |ui: &mut Ui| {
            ui.label("Time zone");
            let field = style::text_field(&mut self.text, "A city, such as Berlin")
                .desired_width(f32::INFINITY);
            ui.add(field).accessible_name("Type: Time zone")
        };
        let response = ui.horizontal(field).inner;
        if response.changed() {
            self.suggestions = names_containing(&self.text);
        }
        let typed = NamedZone::parse(&self.text).ok();
        let mut chosen = typed
            .clone()
            .filter(|_| !response.has_focus() || self.suggestions.len() == 1);
        let is_entered = ui.input(|input| input.key_pressed(Key::Enter));
        if typed.is_none() && response.lost_focus() && (is_entered || self.suggestions.len() == 1) {
            chosen = self
                .suggestions
                .first()
                .and_then(|name| NamedZone::parse(name).ok());
        }
        if typed.as_ref() != Some(zone) {
            chosen = self.show_suggestions(ui, zone).or(chosen);
        }
        if let Some(chosen) = chosen {
            *zone = chosen;
        }
    }

    /// Says whether the text is no zone, and could stand for several or none.
    pub(super) fn has_error(&self) -> bool {
        self.shown.is_some() && self.suggestions.len() != 1 && NamedZone::parse(&self.text).is_err()
    }

    fn show_suggestions(&self, ui: &mut Ui, current: &NamedZone) -> Option<NamedZone> {
        let mut clicked = None;
        ui.horizontal_wrapped(|ui| {
            for name in &self.suggestions {
                if ui.button(name).clicked() {
                    clicked = NamedZone::parse(name).ok();
                }
            }
            if self.suggestions.is_empty() {
                ui.label(
                    style::caption(format!("No zone matches, so it is still {current}."))
                        .color(ui.visuals().error_fg_color),
                );
            }
        });
        clicked
    }
}

fn names_containing(text: &str) -> Vec<String> {
    let wanted = text.trim().to_lowercase().replace(' ', "_");
    let mut names = NamedZone::all_names();
    names.retain(|name| name.to_lowercase().contains(&wanted));
    names.truncate(MAX_SUGGESTIONS);
    if names.is_empty() {
        // An offset such as +01:00 is in no list.
        names.extend(NamedZone::parse(text).map(String::from));
    }
    names
}
