//! The figures of the selected node or edge, and the filters that it offers.

use std::sync::Arc;

use egui::{Button, Label, Sense, Sides, Ui};

use crate::analysis::ViewRequest;
use crate::analysis::inspection::Inspection;
use crate::app::state::sources::OpenLog;
use crate::app::tasks::latest::LatestResult;
use crate::app::widgets::{ShareRow, bar_plot, style};
use crate::filter::{Filter, Filters};
use crate::graph::{GraphElement, Metric};
use crate::support::human::{duration, number, share};

const MAX_NEIGHBOURS: usize = 5;

pub(crate) struct SelectionPanel {
    pub(crate) part: Option<GraphElement>,
    pub(crate) live: LatestResult<(ViewRequest, GraphElement), Inspection>,
}

impl SelectionPanel {
    pub(crate) fn new() -> Self {
        Self {
            part: None,
            live: LatestResult::new(),
        }
    }

    /// Returns a neighbour that was clicked.
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        log: &OpenLog,
        request: &ViewRequest,
        filters: &mut Filters,
    ) -> Option<GraphElement> {
        ui.separator();
        self.live.poll();
        let Some(part) = self.part else {
            ui.label(style::caption(
                "Click an activity or a path for its figures.",
            ));
            return None;
        };
        let document = Arc::clone(&log.document);
        self.live.update(
            ui.ctx(),
            &(request.clone(), part),
            move |(request, part), job| document.inspect(&request, part, job),
        );
        let (found, appearances) = (self.live.value.as_ref()?, &log.document.appearances);
        let title = |ui: &mut Ui| {
            ui.add(
                Label::new(style::strong(style::display_text(
                    &appearances.title_of(found.part),
                )))
                .wrap(),
            )
        };
        let close = |ui: &mut Ui| {
            ui.add(Button::new("×").frame_when_inactive(false))
                .accessible_name("Clear the selection")
        };
        if Sides::new()
            .shrink_left()
            .show(ui, title, close)
            .1
            .clicked()
        {
            self.part = None;
        }
        offer_filters(ui, &found.filter, filters);
        show_figures(ui, found);

        let mut clicked = None;
        for (title, neighbours) in ["Comes after", "Is followed by"]
            .into_iter()
            .zip(&found.neighbours)
            .filter(|(_, nodes)| !nodes.is_empty())
        {
            ui.label(style::caption(title));
            ui.scope(|ui| {
                ui.spacing_mut().item_spacing.y = 0.0;
                for &(node, count) in neighbours.iter().take(MAX_NEIGHBOURS) {
                    let row = ShareRow {
                        name: &appearances.get(node).title(),
                        cases: count,
                        all_cases: found.frequency.count,
                    };
                    let row = row
                        .label(ui)
                        .interact(Sense::click())
                        .on_hover_text(format!("{} times", number(count)));
                    clicked = clicked.or(node
                        .activity()
                        .filter(|_| row.clicked())
                        .map(|_| GraphElement::Node(node)));
                }
            });
        }
        clicked
    }
}

fn offer_filters(ui: &mut Ui, keeping: &Filter, filters: &mut Filters) {
    let (dropping, hiding) = match keeping.clone() {
        Filter::With { activity } => (
            Filter::Without {
                activity: activity.clone(),
            },
            Some(Filter::Drop { activity }),
        ),
        path => (
            Filter::Rest {
                filters: vec![path],
            },
            None,
        ),
    };
    let offers = [
        (
            Some(keeping.clone()),
            "Keep cases",
            "Keep only the cases that have it",
        ),
        (
            Some(dropping),
            "Drop cases",
            "Keep only the cases that lack it",
        ),
        (hiding, "Hide", "Take this activity out of every case"),
    ];
    ui.horizontal(|ui| {
        for (filter, name, hint) in offers
            .into_iter()
            .filter_map(|(filter, name, hint)| Some((filter?, name, hint)))
        {
            if ui
                .add(Button::new(name).selected(filters.contains(&filter)))
                .on_hover_text(hint)
                .clicked()
            {
                filters.toggle(filter);
            }
        }
    });
}

fn show_figures(ui: &mut Ui, found: &Inspection) {
    let frequency = found.frequency;
    let mut rows = vec![
        (Metric::Count, number(frequency.count)),
        (
            Metric::Cases,
            format!(
                "{} ({})",
                number(frequency.cases),
                share(frequency.cases, found.all_cases)
            ),
        ),
        (
            Metric::Repeats,
            Metric::Repeats.format_value(frequency.max_repeats.into()),
        ),
    ];
    let seconds = found.seconds.filter(|seconds| seconds.max > 0.0);
    if let Some(seconds) = seconds {
        let times = [
            (Metric::Median, seconds.median),
            (Metric::Mean, seconds.mean),
            (Metric::Total, seconds.total),
            (Metric::Min, seconds.min),
            (Metric::Max, seconds.max),
        ];
        rows.extend(times.map(|(metric, value)| (metric, duration(value))));
    }
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for (metric, figure) in rows {
            Sides::new().height(17.0).show(
                ui,
                |ui| ui.label(style::caption(metric.name())),
                |ui| ui.label(egui::RichText::new(figure).small()),
            );
        }
    });
    if let Some(spread) = found.spread.as_ref().filter(|_| seconds.is_some()) {
        bar_plot::histogram(ui, "Durations of the selection", spread, 84.0);
    }
}
