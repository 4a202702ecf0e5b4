//! The Statistics tab: key numbers, three histograms, and a table of activities, paths or values.

use std::sync::Arc;

use egui::{ComboBox, Label, Ui};

use super::table_view::{TableAction, TableView};
use crate::analysis::Document;
use crate::analysis::document::statistics::{CaseStatistics, StatisticsRequest};
use crate::analysis::document::tables::TableKind;
use crate::app::state::OpenLog;
use crate::app::tasks::LatestResponse;
use crate::app::widgets::choices::{self, Segment};
use crate::app::widgets::{BarPlot, show_histogram, style};
use crate::filter::Filters;
use crate::mining::facets::Facets;
use crate::mining::histogram::Histogram;
use crate::support::human::{duration, number};

/// A log with times has this many key numbers. Fewer keep the same widths.
const KEY_NUMBER_COLUMNS: usize = 7;

#[derive(Clone, Copy, PartialEq, Eq)]
enum StatisticsTable {
    Activities,
    Paths,
    Values,
}

const TABLES: [Segment<StatisticsTable>; 3] = [
    Segment::new(
        StatisticsTable::Activities,
        "Activities",
        "The metrics of each activity",
    ),
    Segment::new(StatisticsTable::Paths, "Paths", "The metrics of each path"),
    Segment::new(
        StatisticsTable::Values,
        "Attribute values",
        "The cases of each value",
    ),
];

pub(in crate::app::pages) struct StatisticsTab {
    statistics: LatestResponse<StatisticsRequest>,
    table: TableView,
    table_kind: TableKind,
}

impl StatisticsTab {
    pub(in crate::app::pages) fn new(document: &Arc<Document>) -> Self {
        Self {
            statistics: LatestResponse::default(),
            table: TableView::new("the statistics", document),
            table_kind: TableKind::Activities,
        }
    }

    pub(in crate::app::pages) fn show(
        &mut self,
        ui: &mut Ui,
        log: &OpenLog,
        shown: &Filters,
    ) -> Option<TableAction> {
        self.statistics.poll();
        self.statistics.ask(
            ui.ctx(),
            &log.document,
            StatisticsRequest {
                filters: shown.clone(),
            },
        );
        let statistics = self.statistics.value()?;
        show_key_numbers(ui, statistics);
        ui.separator();
        show_plots(ui, statistics, &log.facets);
        ui.separator();

        let mut chosen_kind = self.table_kind.clone();
        let heading = |ui: &mut Ui, _| choose_table(ui, &log.facets, &mut chosen_kind);
        let action = self
            .table
            .show(ui, shown, self.table_kind.clone(), heading, |_| false);
        if chosen_kind != self.table_kind {
            self.table_kind = chosen_kind;
            self.table.clear_sort();
            ui.ctx().request_repaint();
        }
        action
    }
}

fn show_key_numbers(ui: &mut Ui, statistics: &CaseStatistics) {
    let mut numbers = vec![
        ("Cases", number(statistics.cases)),
        ("Events", number(statistics.events)),
        ("Variants", number(statistics.variants)),
    ];
    if let (Some(durations), Some(span)) = (statistics.case_durations, statistics.span) {
        numbers.extend([
            ("Median case duration", duration(durations.median)),
            ("Mean case duration", duration(durations.mean)),
            ("First event (UTC)", span.start.clock().date().to_string()),
            ("Last event (UTC)", span.end.clock().date().to_string()),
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

fn show_plots(ui: &mut Ui, statistics: &CaseStatistics, facets: &Facets) {
    let height = (0.24 * ui.available_height()).clamp(90.0, 220.0);
    let show_cases_by = |ui: &mut Ui, measure: &str, histogram: Option<&Histogram>| {
        ui.label(style::strong(format!("Cases by {measure}")));
        if let Some(histogram) = histogram {
            show_histogram(ui, &format!("Plot of the {measure}"), histogram, height);
        }
    };
    ui.columns_const(|[by_start, by_duration, by_events]| {
        by_start.label(style::strong("Cases by start date"));
        if let Some(starts) = &facets.starts {
            let edges = &starts.edges;
            let plot = BarPlot {
                name: "Plot of the starts",
                values: statistics
                    .start_counts
                    .iter()
                    .map(|&cases| cases as f64)
                    .collect(),
                axis_label: &|bin| starts.bin_name(bin),
                tooltip: &|bin| {
                    let cases = number(statistics.start_counts[bin]);
                    format!("From {}, before {}: {cases}", edges[bin], edges[bin + 1])
                },
                format_value: &|cases| number(cases as u64),
                highlighted: None,
            };
            plot.show(by_start, height);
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

fn choose_table(ui: &mut Ui, facets: &Facets, kind: &mut TableKind) {
    let first_attribute = facets.default_attribute();
    let is_offered = |segment: &Segment<StatisticsTable>| {
        segment.value != StatisticsTable::Values || first_attribute.is_some()
    };
    let before = match kind {
        TableKind::Activities => StatisticsTable::Activities,
        TableKind::Paths => StatisticsTable::Paths,
        _ => StatisticsTable::Values,
    };
    let mut chosen = before;
    choices::segmented(
        ui,
        &mut chosen,
        &Vec::from_iter(TABLES.into_iter().filter(is_offered)),
    );
    if chosen != before {
        *kind = match (chosen, first_attribute) {
            (StatisticsTable::Values, Some(facet)) => TableKind::Values(facet.key.clone()),
            (StatisticsTable::Paths, _) => TableKind::Paths,
            _ => TableKind::Activities,
        };
    }
    match kind {
        TableKind::Activities if facets.has_times() && !facets.has_activity_durations => {
            let note = "This log's events have no duration. Paths has the waits between them.";
            ui.add(Label::new(style::caption(note)).truncate());
        }
        TableKind::Values(key) => choose_attribute(ui, facets, key),
        _ => {}
    }
}

fn choose_attribute(ui: &mut Ui, facets: &Facets, key: &mut String) {
    let menu = ComboBox::from_id_salt("values").selected_text(style::display_text(key));
    let items = |ui: &mut Ui| {
        for facet in &facets.attributes {
            ui.selectable_value(key, facet.key.clone(), style::display_text(&facet.key));
        }
    };
    menu.show_ui(ui, items)
        .response
        .accessible_name("Attribute of the table");
}
