//! Choosing a range of start dates over their histogram.

use egui::{Button, RichText, Sides, Ui, vec2};
use jiff::ToSpan;

use super::bin_picker::BinPicker;
use crate::app::widgets::style;
use crate::filter::{Filters, TimeRange};
use crate::mining::starts::StartHistogram;

/// A log with more years than this gets no buttons for them.
const MAX_YEARS: usize = 21;

/// Shows the filter panel's section. `selected` counts the cases of each bin that pass all filters.
pub(crate) fn show(
    ui: &mut Ui,
    histogram: Option<&StartHistogram>,
    selected: &[u64],
    filters: &mut Filters,
) {
    let Some(histogram) = histogram else {
        ui.label(style::caption("This log has no times."));
        return;
    };
    if let Some(range) = choose(ui, histogram, Some(selected), filters.start_range()) {
        filters.set_start_range(range);
    }
}

/// Returns the range that the user has just chosen, if any.
pub(crate) fn choose(
    ui: &mut Ui,
    histogram: &StartHistogram,
    selected: Option<&[u64]>,
    current: TimeRange,
) -> Option<TimeRange> {
    let controls = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        let mut chosen = show_histogram(ui, histogram, selected, current);
        if (2..=MAX_YEARS).contains(&histogram.years.len()) {
            chosen = show_year_buttons(ui, histogram, current).or(chosen);
        }
        chosen
    };
    ui.scope(controls).inner
}

fn show_histogram(
    ui: &mut Ui,
    histogram: &StartHistogram,
    selected: Option<&[u64]>,
    TimeRange { since, until }: TimeRange,
) -> Option<TimeRange> {
    let edges = &histogram.edges;
    let bin_count = histogram.cases.len();
    let first_bin = since.map_or(0, |since| {
        edges[1..bin_count].partition_point(|&edge| edge <= since)
    });
    let end_bin = until.map_or(bin_count, |until| {
        edges[..bin_count].partition_point(|&edge| edge < until)
    });
    let picker = BinPicker {
        name: "start dates",
        noun: histogram.noun,
        all: &histogram.cases,
        selected,
        tooltip: &|bin| histogram.bin_period(bin),
    };
    let chosen = picker.show(ui, first_bin..end_bin);
    // Without a limit, the captions are the first and the last day with a start.
    let days = histogram.days;
    let zone = &histogram.zone;
    let from = since.map_or(zone.format(days.start), |since| {
        format!("from {}", zone.format(since))
    });
    let before = until.map_or(zone.format(days.end), |until| {
        format!("before {}", zone.format(until))
    });
    Sides::new().height(16.0).show(
        ui,
        |ui| ui.label(style::caption(from)),
        |ui| ui.label(style::caption(before)),
    );
    if let Some(note) = histogram.stray_note() {
        ui.label(style::caption(note));
    }
    chosen.map(|bins| TimeRange {
        since: (bins.start > 0).then_some(edges[bins.start]),
        until: (bins.end < bin_count).then_some(edges[bins.end]),
    })
}

/// A click on the current year lifts the limit.
fn show_year_buttons(
    ui: &mut Ui,
    histogram: &StartHistogram,
    current: TimeRange,
) -> Option<TimeRange> {
    let mut chosen = None;
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = vec2(3.0, 3.0);
        ui.spacing_mut().button_padding = vec2(5.0, 1.0);
        let zone = &histogram.zone;
        for &year in &histogram.years {
            let range = TimeRange {
                since: Some(zone.start_of(year)),
                until: Some(zone.start_of(year.saturating_add(1.year()))),
            };
            let is_current = current == range;
            let text = RichText::new(year.year().to_string()).small();
            if ui.add(Button::new(text).selected(is_current)).clicked() {
                chosen = Some(if is_current {
                    TimeRange::default()
                } else {
                    range
                });
            }
        }
    });
    chosen
}
