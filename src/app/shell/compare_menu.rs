//! The ways from one map to a comparison.

use std::sync::Arc;

use egui::{Button, ScrollArea, Ui};
use jiff::civil::Date;

use crate::analysis::{LayoutOptions, ViewRequest};
use crate::app::files::background::{self, MAX_PARTS};
use crate::app::pages::page::Page;
use crate::app::state::sources::{OpenLog, OpenSource, PaneSource};
use crate::app::widgets::style;
use crate::filter::Filter;
use crate::support::human::{counted, shortened};

pub(crate) enum CompareChoice {
    File,
    Sides(Vec<PaneSource>),
    Attribute(Arc<OpenLog>, ViewRequest, String),
}

/// The items of a menu. `page` is what the Map tab shows.
pub(crate) fn items(ui: &mut Ui, page: &Page) -> Option<CompareChoice> {
    let mut choice = ui
        .button("Another log or model…")
        .clicked()
        .then_some(CompareChoice::File);
    let Page::Log(map) = page else { return choice };
    let (log, view) = (
        &map.log,
        ViewRequest {
            fixed_scale: None,
            layout: LayoutOptions::default(),
            ..map.request()
        },
    );
    let beside = |other: ViewRequest| {
        Some(CompareChoice::Sides(
            [view.clone(), other]
                .map(|view| OpenSource::Log(Arc::clone(log)).into_side(view))
                .into(),
        ))
    };
    if ui
        .button("A copy of this view")
        .on_hover_text("Then filter either side")
        .clicked()
    {
        choice = beside(view.clone());
    }
    let has_rest = view
        .filters
        .iter()
        .any(|filter| !matches!(filter, Filter::Drop { .. } | Filter::Off { .. }));
    if ui
        .add_enabled(has_rest, Button::new("The other cases"))
        .on_disabled_hover_text("First filter the cases")
        .clicked()
    {
        choice = beside(ViewRequest {
            filters: view.filters.complement(),
            ..view.clone()
        });
    }
    ui.separator();
    let years = log
        .facets
        .starts
        .as_ref()
        .map_or(&[][..], |starts| &starts.years);
    ui.add_enabled_ui(years.len() > 1, |ui| {
        if let Some(years) = ui
            .menu_button("Split by year", |ui| choose_years(ui, years))
            .inner
            .flatten()
        {
            // The years take the place of a range of dates, which would leave most of them empty.
            let mut view = view.clone();
            view.filters
                .set_start_range(crate::filter::TimeRange::default());
            choice = Some(CompareChoice::Sides(background::parts_of(
                log,
                &view,
                years.iter().copied().map(Filter::started_in),
            )));
        }
    });
    let facets = || log.facets.grouping_attributes();
    let attributes = |ui: &mut Ui| {
        for facet in facets() {
            let values = style::caption(counted(facet.value_count() as u64, "value"));
            let button = ui.add(
                Button::new(shortened(&style::display_text(&facet.key), 40)).right_text(values),
            );
            if button
                .accessible_name(format!("Split by {}", facet.key))
                .clicked()
            {
                choice = Some(CompareChoice::Attribute(
                    Arc::clone(log),
                    view.clone(),
                    facet.key.clone(),
                ));
            }
        }
    };
    ui.add_enabled_ui(facets().next().is_some(), |ui| {
        ui.menu_button("Split by attribute", |ui| {
            ScrollArea::vertical().show(ui, attributes)
        })
    });
    choice
}

fn choose_years<'a>(ui: &mut Ui, years: &'a [Date]) -> Option<&'a [Date]> {
    let buttons = |ui: &mut Ui| {
        let all = ((3..=MAX_PARTS).contains(&years.len()) && ui.button("Every year").clicked())
            .then_some(years);
        years.windows(2).fold(all, |chosen, pair| {
            ui.button(format!("{} and {}", pair[0].year(), pair[1].year()))
                .clicked()
                .then_some(pair)
                .or(chosen)
        })
    };
    ScrollArea::vertical().show(ui, buttons).inner
}
