//! The list of activities, each with its three filters.

use egui::{Button, Ui, vec2};

use super::SearchBox;
use crate::app::state::sources::OpenLog;
use crate::app::widgets::{ShareRow, style};
use crate::filter::{Filter, Filters};
use crate::support::human::counted;

pub(crate) struct ActivityFilter {
    symbol: &'static str,
    pub(crate) explanation: &'static str,
    pub(crate) of: fn(String) -> Filter,
}

pub(crate) const ACTIVITY_FILTERS: [ActivityFilter; 3] = [
    ActivityFilter {
        symbol: "✓",
        explanation: "Keep cases with this activity",
        of: |activity| Filter::With { activity },
    },
    ActivityFilter {
        symbol: "×",
        explanation: "Keep cases without this activity",
        of: |activity| Filter::Without { activity },
    },
    ActivityFilter {
        symbol: "−",
        explanation: "Drop this activity from all cases",
        of: |activity| Filter::Drop { activity },
    },
];

pub(crate) fn show(
    ui: &mut Ui,
    open: &OpenLog,
    search: &mut SearchBox,
    filters: &mut Filters,
    rows_in_sight: f32,
) {
    let (log, activities) = (&open.document.log, &open.facets.activities);
    ui.label(style::caption(
        "✓ cases with it     × cases without it     − drop it",
    ));
    let count = search.show(
        ui,
        ["Find an activity", "activities"],
        activities.iter().map(|activity| activity.name.as_str()),
    );
    crate::app::panels::filters::list(
        ui,
        count,
        rows_in_sight,
        ACTIVITY_FILTERS.len(),
        |listed, row| {
            let activity = &activities[search.row(listed)];
            let (name, cases) = (activity.name.as_str(), activity.cases);
            row.col(|ui| {
                let response = ShareRow {
                    name,
                    cases,
                    all_cases: log.case_count() as u64,
                }
                .label(ui);
                response.on_hover_text(format!(
                    "{}\nin {}",
                    style::display_text(name),
                    counted(cases, "case")
                ));
            });
            for ActivityFilter {
                symbol,
                explanation,
                of,
            } in ACTIVITY_FILTERS
            {
                let filter = of(name.to_owned());
                row.col(|ui| {
                    ui.spacing_mut().button_padding = vec2(0.0, 0.0);
                    ui.spacing_mut().interact_size.y = 21.0;
                    ui.visuals_mut().selection.bg_fill = style::accent(ui);
                    ui.visuals_mut().selection.stroke.color = ui.visuals().extreme_bg_color;
                    let button = Button::new(symbol).selected(filters.contains(&filter));
                    if ui
                        .add_sized([23.0, 21.0], button)
                        .accessible_name(filter.summary())
                        .on_hover_text(explanation)
                        .clicked()
                    {
                        filters.toggle(filter);
                    }
                });
            }
        },
    );
}
