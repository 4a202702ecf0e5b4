//! The menu that starts a comparison from the Map tab's page.

use std::sync::Arc;

use egui::{Button, ScrollArea, Ui};
use jiff::civil::Date;

use crate::analysis::{LayoutOptions, ViewRequest};
use crate::app::files::background::MAX_SPLIT_PANES;
use crate::app::pages::Page;
use crate::app::state::{OpenLog, OpenPane};
use crate::app::widgets::style;
use crate::filter::{Filter, TimeRange};
use crate::mining::facets::Facets;
use crate::support::human::{counted, shortened};

const MAX_KEY_CHARS: usize = 40;

pub(super) enum CompareChoice {
    /// The user wants to choose another file.
    File,
    Panes(Vec<OpenPane>),
    /// A worker has to find the attribute's values first.
    Attribute {
        log: Arc<OpenLog>,
        view: Box<ViewRequest>,
        key: String,
    },
}

pub(super) fn show_items(ui: &mut Ui, map: &Page) -> Option<CompareChoice> {
    let mut choice = ui
        .button("Another log or model…")
        .clicked()
        .then_some(CompareChoice::File);
    let Page::Log(page) = map else { return choice };
    let log = &page.log;
    let view = ViewRequest {
        fixed_scale: None,
        layout: LayoutOptions::default(),
        ..page.shown_request()
    };
    let beside = |other: ViewRequest| {
        Some(CompareChoice::Panes(vec![
            log.pane(view.clone()),
            log.pane(other),
        ]))
    };

    if ui
        .button("A copy of this view")
        .on_hover_text("Then filter either side")
        .clicked()
    {
        choice = beside(view.clone());
    }
    let leaves_out_cases = view.filters.iter().any(Filter::chooses_cases);
    let other_cases = ui.add_enabled(leaves_out_cases, Button::new("The other cases"));
    if other_cases
        .on_disabled_hover_text("First filter the cases")
        .clicked()
    {
        choice = beside(ViewRequest {
            filters: view.filters.complement(),
            ..view.clone()
        });
    }
    ui.separator();
    if let Some(years) = choose_years(ui, &log.facets) {
        // The years take the place of a range of dates, which would leave most of them empty.
        let mut undated = view.clone();
        undated.filters.set_start_range(TimeRange::default());
        let zone = view.filters.zone();
        let panes = years
            .iter()
            .map(|&year| log.pane(undated.narrowed(Filter::started_in(year, &zone))));
        choice = Some(CompareChoice::Panes(panes.collect()));
    }
    if let Some(key) = choose_attribute(ui, &log.facets) {
        choice = Some(CompareChoice::Attribute {
            log: Arc::clone(log),
            view: Box::new(view),
            key,
        });
    }
    choice
}

fn choose_years<'a>(ui: &mut Ui, facets: &'a Facets) -> Option<&'a [Date]> {
    let years: &[Date] = facets.starts.as_ref().map_or(&[], |starts| &starts.years);
    let mut chosen = None;
    scrolling_submenu(ui, "Split by year", years.len() > 1, |ui| {
        if (3..=MAX_SPLIT_PANES).contains(&years.len()) && ui.button("Every year").clicked() {
            chosen = Some(years);
        }
        for pair @ [first, second] in years.array_windows() {
            if ui
                .button(format!("{} and {}", first.year(), second.year()))
                .clicked()
            {
                chosen = Some(pair.as_slice());
            }
        }
    });
    chosen
}

fn choose_attribute(ui: &mut Ui, facets: &Facets) -> Option<String> {
    let mut chosen = None;
    scrolling_submenu(
        ui,
        "Split by attribute",
        facets.grouping_attributes().next().is_some(),
        |ui| {
            for facet in facets.grouping_attributes() {
                let value_count = style::caption(counted(facet.value_count() as u64, "value"));
                let title = shortened(&style::display_text(&facet.key), MAX_KEY_CHARS);
                let button = Button::new(title).right_text(value_count);
                if ui
                    .add(button)
                    .accessible_name(format!("Split by {}", facet.key))
                    .clicked()
                {
                    chosen = Some(facet.key.clone());
                }
            }
        },
    );
    chosen
}

fn scrolling_submenu(ui: &mut Ui, title: &str, is_enabled: bool, items: impl FnOnce(&mut Ui)) {
    ui.add_enabled_ui(is_enabled, |ui| {
        ui.menu_button(title, |ui| ScrollArea::vertical().show(ui, items))
    });
}

/// Returns a pane's cases beside those that one of its filters leaves out, or that any does.
pub(super) fn beside_other_cases(
    page: &Page,
    pane: usize,
    filter: Option<usize>,
) -> Option<Vec<OpenPane>> {
    let log = page.log_in(pane)?;
    let view = ViewRequest {
        fixed_scale: None,
        layout: LayoutOptions::default(),
        ..page.request().panes.get(pane)?.view.clone()
    };
    let mut others = view.clone();
    match filter {
        Some(index) => {
            let filter = others.filters.get_mut(index)?;
            *filter = filter.clone().inverted();
        }
        None => others.filters = view.filters.complement(),
    }
    Some(vec![log.pane(view), log.pane(others)])
}
