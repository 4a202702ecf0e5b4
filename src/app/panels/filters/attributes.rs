//! The values of one attribute.

use std::collections::BTreeSet;

use egui::{ComboBox, Ui};

use super::SearchBox;
use crate::app::state::sources::OpenLog;
use crate::app::widgets::{ShareRow, style};
use crate::filter::{Filter, Filters};
use crate::support::human::counted;

pub(crate) struct AttributeList {
    chosen: usize,
    search: SearchBox,
}

impl AttributeList {
    /// Starts on an attribute that splits the cases into a few groups.
    pub(crate) fn new(log: &OpenLog) -> Self {
        let first = log
            .facets
            .grouping_attributes()
            .next()
            .map(|facet| &facet.key);
        let chosen = log
            .facets
            .attributes
            .iter()
            .position(|facet| Some(&facet.key) == first);
        Self {
            chosen: chosen.unwrap_or_default(),
            search: SearchBox::default(),
        }
    }

    /// For one filter. Another attribute starts with its most frequent value.
    pub(crate) fn edit(
        &mut self,
        ui: &mut Ui,
        log: &OpenLog,
        key: &mut String,
        values: &mut BTreeSet<String>,
        rows_in_sight: f32,
    ) {
        let facets = &log.facets.attributes;
        let before = facets
            .iter()
            .position(|facet| facet.key == *key)
            .unwrap_or(self.chosen);
        let mut own = Filters(vec![Filter::Attribute {
            key: key.clone(),
            values: values.clone(),
        }]);
        self.chosen = before;
        self.show(ui, log, &mut own, rows_in_sight);
        *values = own.values(key).cloned().unwrap_or_default();
        if let Some(facet) = facets.get(self.chosen).filter(|_| self.chosen != before) {
            *key = facet.key.clone();
            *values = facet
                .values()
                .take(1)
                .map(|entry| entry.value.to_owned())
                .collect();
        }
    }

    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        log: &OpenLog,
        filters: &mut Filters,
        rows_in_sight: f32,
    ) {
        let attributes = &log.facets.attributes;
        let Some(facet) = attributes.get(self.chosen) else {
            ui.label(style::caption("This log has no attributes."));
            return;
        };
        let menu = ComboBox::from_id_salt("attribute")
            .selected_text(style::display_text(&facet.key))
            .width(ui.available_width())
            .truncate();
        let choices = |ui: &mut Ui| {
            for (index, facet) in attributes.iter().enumerate() {
                let values = style::caption(counted(facet.value_count() as u64, "value"));
                if ui
                    .add(
                        egui::Button::selectable(
                            index == self.chosen,
                            style::display_text(&facet.key),
                        )
                        .right_text(values),
                    )
                    .clicked()
                {
                    self.chosen = index;
                }
            }
        };
        menu.show_ui(ui, choices)
            .response
            .accessible_name("Attribute");

        let facet = &attributes[self.chosen];
        let count = self.search.show(
            ui,
            ["Find a value", &self.chosen.to_string()],
            facet.values().map(|entry| entry.value),
        );
        crate::app::panels::filters::list(ui, count, rows_in_sight, 0, |listed, row| {
            let crate::mining::facets::ValueCases { value, cases } =
                facet.value(self.search.row(listed));
            let is_checked = filters
                .values(&facet.key)
                .is_some_and(|chosen| chosen.contains(value));
            row.col(|ui| {
                let row = ShareRow {
                    name: if value.is_empty() { "(empty)" } else { value },
                    cases,
                    all_cases: log.facets.case_count,
                };
                let response = row.checkbox(ui, is_checked, &format!("{} = {value}", facet.key));
                if response
                    .on_hover_text(format!(
                        "{}\nin {}",
                        style::display_text(value),
                        counted(cases, "case")
                    ))
                    .clicked()
                {
                    filters.toggle_value(&facet.key, value);
                }
            });
        });
    }
}
