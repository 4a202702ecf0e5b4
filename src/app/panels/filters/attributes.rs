//! The list of one attribute's values.

use std::collections::BTreeSet;

use egui::{Button, ComboBox, Ui};

use super::list::{ScrollList, SearchBox};
use super::shares::RowShares;
use crate::analysis::document::shares::ShareList;
use crate::app::state::OpenLog;
use crate::app::widgets::choices::Dropdown;
use crate::app::widgets::style;
use crate::filter::{Filter, Filters};
use crate::mining::facets::{AttributeFacet, Facets, ValueCases};
use crate::support::human::{counted, quoted};

pub(super) struct AttributeList {
    /// The index of the listed attribute among the facets.
    chosen: usize,
    search: SearchBox,
}

impl AttributeList {
    /// Starts on an attribute that splits the cases into a few groups.
    pub(super) fn new(facets: &Facets) -> Self {
        let first = facets.default_attribute();
        let chosen = first.and_then(|facet| index_of(facets, &facet.key));
        Self {
            chosen: chosen.unwrap_or_default(),
            search: SearchBox::default(),
        }
    }

    pub(super) fn share_list(&self, facets: &Facets) -> ShareList {
        let facet = facets.attributes.get(self.chosen);
        let key = facet.map(|facet| facet.key.clone()).unwrap_or_default();
        ShareList::Values { key }
    }

    /// Edits the fields of one filter. Another attribute starts with its most frequent value.
    pub(super) fn edit(
        &mut self,
        ui: &mut Ui,
        log: &OpenLog,
        key: &mut String,
        values: &mut BTreeSet<String>,
        visible_rows: f32,
    ) {
        let facets = &log.facets;
        let last = facets.attributes.len().saturating_sub(1);
        let before = index_of(facets, key).unwrap_or(self.chosen.min(last));
        self.chosen = before;
        let mut filters = Filters(vec![Filter::Attribute {
            key: key.clone(),
            values: values.clone(),
        }]);
        self.show(
            ui,
            facets,
            RowShares::of_whole_log(log),
            &mut filters,
            visible_rows,
        );
        if self.chosen == before {
            *values = filters.values(key).cloned().unwrap_or_default();
        } else {
            let facet = &facets.attributes[self.chosen];
            key.clone_from(&facet.key);
            *values = facet
                .values()
                .take(1)
                .map(|entry| entry.value.to_owned())
                .collect();
        }
    }

    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        facets: &Facets,
        shares: RowShares<'_>,
        filters: &mut Filters,
        visible_rows: f32,
    ) {
        if facets.attributes.is_empty() {
            ui.label(style::caption("This log has no attributes."));
            return;
        }
        // The shares belong to the attribute of this frame, so a new choice shows in the next one.
        let listed = self.chosen;
        let facet = &facets.attributes[listed];
        self.choose_attribute(ui, &facets.attributes);
        let values = facet.values().map(|entry| entry.value);
        let row_count = self
            .search
            .show(ui, "Find a value", &listed.to_string(), values);
        if facet.unlisted_values > 0 {
            show_unlisted_values(ui, facet, self.search.text(), filters);
        }
        let list = ScrollList {
            row_count,
            visible_rows,
            button_columns: 0,
        };
        list.show(ui, |row| {
            let index = self.search.item_at(row.index());
            let ValueCases { value, cases } = facet.value(index);
            let is_checked = filters
                .values(&facet.key)
                .is_some_and(|chosen| chosen.contains(value));
            row.col(|ui| {
                let name = if value.is_empty() { "(empty)" } else { value };
                let row = shares.row(index, name, cases);
                let response = row.checkbox(ui, is_checked, &format!("{} = {value}", facet.key));
                if response
                    .on_hover_text(row.tooltip(facets.case_noun()))
                    .clicked()
                {
                    filters.toggle_value(&facet.key, value);
                }
            });
        });
    }

    fn choose_attribute(&mut self, ui: &mut Ui, attributes: &[AttributeFacet]) {
        let menu = ComboBox::from_id_salt("attribute")
            .selected_text(style::display_text(&attributes[self.chosen].key))
            .width(ui.available_width())
            .truncate();
        let items = |ui: &mut Ui| {
            for (index, facet) in attributes.iter().enumerate() {
                let value_count = style::caption(counted(facet.value_count() as u64, "value"));
                let item =
                    Button::selectable(index == self.chosen, style::display_text(&facet.key));
                if ui.add(item.right_text(value_count)).clicked() {
                    self.chosen = index;
                }
            }
        };
        menu.show_list(ui, items)
            .response
            .accessible_name("Attribute");
    }
}

/// A server lists only the most frequent values. Any other can be typed in full.
fn show_unlisted_values(ui: &mut Ui, facet: &AttributeFacet, typed: &str, filters: &mut Filters) {
    if typed.is_empty() {
        let rarer = counted(facet.unlisted_values as u64, "rarer value");
        ui.label(style::caption(format!(
            "Not listed: {rarer}. Type one in full to choose it."
        )));
    } else if facet.values().all(|listed| listed.value != typed) {
        let mut is_checked = filters
            .values(&facet.key)
            .is_some_and(|chosen| chosen.contains(typed));
        if ui
            .checkbox(&mut is_checked, format!("Exactly {}", quoted(typed)))
            .changed()
        {
            filters.toggle_value(&facet.key, typed);
        }
    }
}

fn index_of(facets: &Facets, key: &str) -> Option<usize> {
    facets.attributes.iter().position(|facet| facet.key == key)
}
