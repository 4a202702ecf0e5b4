//! The Statistics tab: key numbers, charts, and a table.

use std::sync::Arc;

use egui::{Align, Label, Layout, Sides, Ui, vec2};

use super::dotted_chart::DottedChartView;
use super::over_time::OverTimeCharts;
use super::statistics_tables;
use super::table_view::{TableAction, TableView};
use crate::analysis::Document;
use crate::analysis::document::chart::ChartKind;
use crate::analysis::document::statistics::{CaseStatistics, StatisticsRequest};
use crate::analysis::document::tables::TableKind;
use crate::app::panels::map_controls;
use crate::app::state::OpenLog;
use crate::app::tasks::LatestResponse;
use crate::app::widgets::choices::{self, Segment};
use crate::app::widgets::style::ROW_HEIGHT;
use crate::app::widgets::{BarPlot, show_histogram, style};
use crate::filter::{Filters, TimeDisplay};
use crate::mining::histogram::{BarLabelPlace, Histogram};
use crate::support::human::number;

/// A log with times has this many key numbers. Fewer keep the same widths.
const KEY_NUMBER_COLUMNS: usize = 7;
const TIME_SWITCH_WIDTH: f32 = 192.0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum ChartChoice {
    Distributions,
    OverTime,
    DottedChart,
}

const CHARTS: [Segment<ChartChoice>; 3] = [
    Segment::new(
        ChartChoice::Distributions,
        "Distributions",
        "The cases by start, duration and length",
    ),
    Segment::new(
        ChartChoice::OverTime,
        "Over time",
        "The active cases and the events in each period",
    ),
    Segment::new(
        ChartChoice::DottedChart,
        "Dotted chart",
        "A dot for each event, and a row for each case",
    ),
];

pub(in crate::app::pages) struct StatisticsTab {
    statistics: LatestResponse<StatisticsRequest>,
    chart: ChartChoice,
    over_time: OverTimeCharts,
    dotted_chart: DottedChartView,
    table: TableView,
    table_kind: TableKind,
}

impl StatisticsTab {
    pub(in crate::app::pages) fn new(document: &Arc<Document>) -> Self {
        Self {
            statistics: LatestResponse::default(),
            chart: ChartChoice::Distributions,
            over_time: OverTimeCharts::default(),
            dotted_chart: DottedChartView::default(),
            table: TableView::new("the statistics", document),
            table_kind: TableKind::Activities,
        }
    }

    pub(in crate::app::pages) fn chart_kind(&self) -> ChartKind {
        match self.chart {
            ChartChoice::Distributions => ChartKind::Distributions,
            ChartChoice::OverTime => ChartKind::OverTime,
            ChartChoice::DottedChart => ChartKind::Dots(self.dotted_chart.order),
        }
    }

    /// The figures are of `document` under the `shown` filters, and the controls edit `filters`.
    pub(in crate::app::pages) fn show(
        &mut self,
        ui: &mut Ui,
        log: &OpenLog,
        document: &Arc<Document>,
        shown: &Filters,
        filters: &mut Filters,
    ) -> Option<TableAction> {
        self.statistics.poll();
        self.statistics.ask(
            ui.ctx(),
            document,
            StatisticsRequest {
                filters: shown.clone(),
            },
        );
        let statistics = self.statistics.value()?;
        show_key_numbers(ui, statistics);
        ui.separator();
        if log.facets.has_times() {
            let charts = |ui: &mut Ui| {
                choices::segmented(ui, &mut self.chart, &CHARTS);
                if let Some(note) = shown.removed_events_note() {
                    let text = style::caption(note).color(ui.visuals().warn_fg_color);
                    ui.add(Label::new(text).truncate());
                }
            };
            let switch = |ui: &mut Ui| {
                let layout = Layout::left_to_right(Align::Center);
                ui.allocate_ui_with_layout(vec2(TIME_SWITCH_WIDTH, ROW_HEIGHT), layout, |ui| {
                    map_controls::show_time_switch(ui, log, filters)
                });
            };
            Sides::new()
                .height(ROW_HEIGHT)
                .shrink_left()
                .show(ui, charts, switch);
        }
        let height = (0.24 * ui.available_height()).clamp(90.0, 220.0);
        match self.chart {
            ChartChoice::Distributions => show_plots(ui, statistics, height),
            ChartChoice::OverTime => self.over_time.show(ui, document, shown, height),
            ChartChoice::DottedChart => {
                for filter in self.dotted_chart.show(ui, document, shown) {
                    *filters = filters.and(filter);
                }
                return None;
            }
        }
        ui.separator();
        self.show_table(ui, document, shown)
    }

    fn show_table(
        &mut self,
        ui: &mut Ui,
        document: &Arc<Document>,
        shown: &Filters,
    ) -> Option<TableAction> {
        let mut chosen_kind = self.table_kind.clone();
        let heading =
            |ui: &mut Ui, _| statistics_tables::choose(ui, document, shown, &mut chosen_kind);
        let action = self.table.show(
            ui,
            document,
            shown,
            self.table_kind.clone(),
            heading,
            |_| false,
        );
        if chosen_kind != self.table_kind {
            self.table_kind = chosen_kind;
            self.table.clear_sort();
            ui.ctx().request_repaint();
        }
        action
    }
}

fn show_key_numbers(ui: &mut Ui, statistics: &CaseStatistics) {
    let TimeDisplay { zone, basis } = &statistics.display;
    let first_title = format!("First event ({zone})");
    let last_title = format!("Last event ({zone})");
    let mut numbers = vec![
        ("Cases", number(statistics.cases)),
        ("Events", number(statistics.events)),
        ("Variants", number(statistics.variants)),
    ];
    if let (Some(durations), Some(span)) = (statistics.case_durations, statistics.span) {
        numbers.extend([
            ("Median case duration", durations.format_median(*basis)),
            ("Mean case duration", basis.format(durations.mean)),
            (&first_title, zone.date_of(span.start).to_string()),
            (&last_title, zone.date_of(span.end).to_string()),
        ]);
    }
    ui.columns(KEY_NUMBER_COLUMNS, |columns| {
        for (ui, (name, value)) in columns.iter_mut().zip(numbers) {
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.add(Label::new(style::caption(name)).truncate());
            ui.add(Label::new(style::title(value)).truncate());
        }
    });
}

fn show_plots(ui: &mut Ui, statistics: &CaseStatistics, height: f32) {
    let show_cases_by = |ui: &mut Ui, measure: &str, histogram: Option<&Histogram>| {
        ui.label(style::strong(format!("Cases by {measure}")));
        if let Some(histogram) = histogram {
            show_histogram(ui, &format!("Plot of the {measure}"), histogram, height);
        }
    };
    ui.columns_const(|[by_start, by_duration, by_events]| {
        by_start.label(style::strong("Cases by start date"));
        if let Some(starts) = &statistics.starts {
            let plot = BarPlot {
                name: "Plot of the starts",
                values: starts.cases.iter().map(|&cases| cases as f64).collect(),
                axis_label: &|bin| starts.bin_name(bin),
                label_place: BarLabelPlace::Start,
                tooltip: &|bin| {
                    let cases = number(starts.cases[bin]);
                    format!("{}: {cases}", style::capitalised(&starts.bin_period(bin)))
                },
                format_value: &|cases| number(cases as u64),
                highlighted: None,
            };
            plot.show(by_start, height);
            by_start.label(style::caption(starts.notes().join(" ")));
        }
        show_cases_by(
            by_duration,
            "duration",
            statistics.duration_histogram.as_ref(),
        );
        show_cases_by(
            by_events,
            "number of events",
            statistics.event_count_histogram.as_ref(),
        );
    });
}
