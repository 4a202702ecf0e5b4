//! The charts of active cases and of events over time.

use std::sync::Arc;

use egui::{Label, Ui};

use crate::analysis::Document;
use crate::analysis::document::over_time::OverTimeRequest;
use crate::app::tasks::LatestResponse;
use crate::app::widgets::{BarPlot, style};
use crate::filter::Filters;
use crate::mining::histogram::BarLabelPlace;
use crate::mining::time_bins::TimeBins;
use crate::support::human::number;

#[derive(Default)]
pub(super) struct OverTimeCharts {
    counts: LatestResponse<OverTimeRequest>,
}

impl OverTimeCharts {
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        document: &Arc<Document>,
        filters: &Filters,
        height: f32,
    ) {
        self.counts.poll();
        self.counts.ask(
            ui.ctx(),
            document,
            OverTimeRequest {
                filters: filters.clone(),
            },
        );
        let Some(Some(counts)) = self.counts.value() else {
            ui.add_space(height);
            return;
        };
        ui.columns_const(|[cases, events]| {
            cases.label(style::strong(counts.active_cases_title()));
            show_plot(
                cases,
                "Plot of the active cases",
                &counts.bins,
                &counts.active_cases,
                height,
            );
            events.label(style::strong(counts.events_title()));
            show_plot(
                events,
                "Plot of the events",
                &counts.bins,
                &counts.events,
                height,
            );
        });
        ui.add(Label::new(style::caption(counts.note())).truncate());
    }
}

fn show_plot(ui: &mut Ui, name: &str, bins: &TimeBins, counts: &[u64], height: f32) {
    let plot = BarPlot {
        name,
        values: counts.iter().map(|&count| count as f64).collect(),
        axis_label: &|bin| bins.label(bin),
        label_place: BarLabelPlace::Start,
        tooltip: &|bin| {
            format!(
                "The {} from {}: {}",
                bins.length_name(),
                bins.label(bin),
                number(counts[bin])
            )
        },
        format_value: &|count| number(count as u64),
        highlighted: None,
    };
    plot.show(ui, height);
}
