//! What several selected activities offer: a merge, and for two the time between them.

use std::sync::Arc;

use egui::{Button, Label, RichText, Sides, Ui};

use super::rename_row::NameField;
use crate::analysis::Document;
use crate::analysis::document::time_between::{TimeBetweenRequest, TimesBetween};
use crate::app::canvas::MapSelection;
use crate::app::panels::filters::bounds;
use crate::app::state::OpenLog;
use crate::app::tasks::LatestResponse;
use crate::app::widgets::{buttons, style};
use crate::filter::{Filter, Filters};
use crate::support::human::{counted, number, shortened};

const MAX_SUGGESTED_NAME_CHARS: usize = 60;

#[derive(Default)]
pub(super) struct GroupPanel {
    name: Option<NameField>,
    times: LatestResponse<TimeBetweenRequest>,
}

/// The bounds of a filter on the time between two activities, in seconds.
#[derive(Clone, Copy, Default, PartialEq)]
struct TimeBounds {
    min: Option<f64>,
    max: Option<f64>,
}

/// Two nodes of the map, by their names.
#[derive(Clone, Copy)]
struct NodePair<'a> {
    first: &'a str,
    then: &'a str,
}

impl GroupPanel {
    /// `shown` are the filters of the map on screen, and the controls edit `filters`.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        prepared: &OpenLog,
        document: &Arc<Document>,
        shown: Filters,
        selection: &mut MapSelection,
        filters: &mut Filters,
    ) {
        let nodes = selection.nodes();
        let names = Vec::from_iter(
            nodes
                .iter()
                .map(|&node| document.appearances.get(node).name.clone()),
        );
        let title = format!(
            "{} selected",
            counted(names.len() as u64, document.node_noun())
        );
        let (_, close) = Sides::new().show(
            ui,
            |ui| ui.label(style::strong(title)),
            |ui| buttons::close(ui, "Clear the selection"),
        );
        if close.clicked() {
            *selection = MapSelection::default();
        }
        let shows_activities = document.perspective().is_none();
        if shows_activities {
            let field = match &mut self.name {
                Some(field) if field.activities == names => field,
                outdated => outdated.insert(NameField::new(
                    names.clone(),
                    shortened(&names.join(" + "), MAX_SUGGESTED_NAME_CHARS),
                )),
            };
            field.show(ui, "Merge", prepared, filters);
        }
        let [first, then] = names.as_slice() else {
            return;
        };
        ui.horizontal(|ui| {
            if ui.button("Swap the two").clicked() {
                *selection = MapSelection::of_nodes(nodes.into_iter().rev());
            }
            let trim = Filter::Between {
                first: first.clone(),
                then: then.clone(),
            };
            let button = Button::new("Trim to this part").selected(filters.contains(&trim));
            if shows_activities
                && ui
                    .add(button)
                    .on_hover_text("Keep only this part of each case")
                    .clicked()
            {
                filters.toggle(trim);
            }
        });
        if prepared.facets.has_times() {
            self.show_times(ui, document, NodePair { first, then }, shown, filters);
        }
    }

    fn show_times(
        &mut self,
        ui: &mut Ui,
        document: &Arc<Document>,
        pair: NodePair<'_>,
        mut shown: Filters,
        filters: &mut Filters,
    ) {
        let title = style::display_text(&format!("Time from {} to {}", pair.first, pair.then));
        let hint = "In each case, from the end of the first of the one \
                    to the start of the next of the other";
        ui.add(Label::new(style::strong(title)).wrap())
            .on_hover_text(hint);
        // The histogram leaves out its own filter, so that it stays as it is during a drag.
        let own = pair.position_of_filter(filters);
        if let Some(index) = pair.position_of_filter(&shown) {
            shown.remove(index);
        }
        let request = TimeBetweenRequest {
            filters: shown,
            first: pair.first.to_owned(),
            then: pair.then.to_owned(),
        };
        let is_new = self.times.poll().is_some();
        self.times.ask(ui.ctx(), document, request);
        let Some(times) = self.times.value() else {
            return;
        };
        ui.label(RichText::new(describe(times)).small());
        let Some(histogram) = &times.histogram else {
            return;
        };

        let before = own
            .map(|index| bounds_of(&filters[index]))
            .unwrap_or_default();
        let mut limits = before;
        bounds::edit(
            ui,
            "times between",
            "case",
            histogram,
            &mut limits.min,
            &mut limits.max,
        );
        bounds::show_error(ui);
        if is_new {
            ui.scroll_to_cursor(None);
        }
        if limits != before {
            let filter = pair.filter(filters, limits);
            match own {
                Some(index) if limits == TimeBounds::default() => {
                    filters.remove(index);
                }
                Some(index) => filters[index] = filter,
                None => filters.push(filter),
            }
        }
    }
}

impl NodePair<'_> {
    fn filter(self, filters: &Filters, TimeBounds { min, max }: TimeBounds) -> Filter {
        filters.on_map(Filter::TimeBetween {
            first: self.first.to_owned(),
            then: self.then.to_owned(),
            min_seconds: min,
            max_seconds: max,
        })
    }

    fn position_of_filter(self, filters: &Filters) -> Option<usize> {
        filters
            .iter()
            .position(|filter| *filter == self.filter(filters, bounds_of(filter)))
    }
}

fn bounds_of(filter: &Filter) -> TimeBounds {
    match *filter {
        Filter::TimeBetween {
            min_seconds: min,
            max_seconds: max,
            ..
        } => TimeBounds { min, max },
        Filter::AfterReshaping { ref filter, .. } => bounds_of(filter),
        _ => TimeBounds::default(),
    }
}

fn describe(times: &TimesBetween) -> String {
    let Some(durations) = times.durations else {
        return "No case has them in this order.".to_owned();
    };
    format!(
        "Median {}, mean {}, in {} of {}",
        durations.format_median(times.basis),
        times.basis.format(durations.mean),
        number(times.cases),
        counted(times.all_cases, "case")
    )
}
