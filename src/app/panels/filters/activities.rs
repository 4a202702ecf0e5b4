//! The list of activities, each with its three filters.

use egui::{Button, Response, Ui, vec2};

use super::list::{ScrollList, SearchBox};
use super::shares::RowShares;
use crate::app::widgets::{ACTIVITY_FILTERS, ActivityFilterChoice, style};
use crate::filter::{Filter, Filters, TimeDisplay};
use crate::mining::facets::Facets;

pub(super) fn show(
    ui: &mut Ui,
    facets: &Facets,
    shares: RowShares<'_>,
    search: &mut SearchBox,
    filters: &mut Filters,
    visible_rows: f32,
) {
    ui.label(style::caption(
        "✓ cases with it     × cases without it     − drop it",
    ));
    let names = facets.activity_names();
    let list = ScrollList {
        row_count: search.show(ui, "Find an activity", "activities", names),
        visible_rows,
        button_columns: ACTIVITY_FILTERS.len(),
    };
    list.show(ui, |row| {
        let index = search.item_at(row.index());
        let activity = &facets.activities[index];
        row.col(|ui| {
            let name = shares.row(index, &activity.name, activity.cases);
            name.label(ui)
                .on_hover_text(name.tooltip(facets.case_noun()));
        });
        for choice in ACTIVITY_FILTERS {
            let filter = (choice.filter_for)(activity.name.clone());
            row.col(|ui| {
                if show_choice(ui, &choice, &filter, filters.contains(&filter)) {
                    filters.toggle(filter);
                }
            });
        }
    });
}

/// Shows the button of a filter in a row of a list, and returns whether it was clicked.
pub(super) fn show_choice(
    ui: &mut Ui,
    choice: &ActivityFilterChoice,
    filter: &Filter,
    is_on: bool,
) -> bool {
    toggle_button(ui, choice.symbol, is_on)
        .accessible_name(filter.summary(&TimeDisplay::default()))
        .on_hover_text(choice.explanation)
        .clicked()
}

fn toggle_button(ui: &mut Ui, symbol: &str, is_on: bool) -> Response {
    ui.spacing_mut().button_padding = vec2(0.0, 0.0);
    ui.spacing_mut().interact_size.y = 21.0;
    ui.visuals_mut().selection.bg_fill = style::accent(ui);
    ui.visuals_mut().selection.stroke.color = ui.visuals().extreme_bg_color;
    ui.add_sized([23.0, 21.0], Button::new(symbol).selected(is_on))
}
