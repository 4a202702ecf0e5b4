//! A range of start dates, over their histogram.

use egui::{Button, RichText, Sides, Ui, vec2};
use jiff::ToSpan;

use super::fields::Bins;
use crate::app::style;
use crate::filter::Filters;
use crate::log::Time;
use crate::mining::facets::StartHistogram;

type Period = (Option<Time>, Option<Time>);

/// With more years than this, there are no buttons for them.
const MAX_YEARS: usize = 21;

/// `selected` has the cases of each bin that pass all filters.
pub(super) fn show(
    ui: &mut Ui,
    histogram: Option<&StartHistogram>,
    selected: &[u64],
    filters: &mut Filters,
) {
    let Some(histogram) = histogram else {
        ui.label(style::caption("This log has no times."));
        return;
    };
    choose(ui, histogram, Some(selected), filters.start_range())
        .inspect(|&period| filters.set_start_range(period));
}

/// Returns a newly chosen period.
pub(super) fn choose(
    ui: &mut Ui,
    histogram: &StartHistogram,
    selected: Option<&[u64]>,
    (since, until): Period,
) -> Option<Period> {
    let controls = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        let (edges, bins) = (&histogram.edges, histogram.cases.len());
        let first = since.map_or(0, |since| {
            edges[1..bins].partition_point(|&edge| edge <= since)
        });
        let end = until.map_or(bins, |until| {
            edges[..bins].partition_point(|&edge| edge < until)
        });
        let tip = |bin: usize| format!("from {}, before {}", edges[bin], edges[bin + 1]);
        let chosen = Bins {
            name: "start dates",
            all: &histogram.cases,
            selected,
            tip: &tip,
        }
        .show(ui, first..end);
        let [from, before] = [since.unwrap_or(edges[0]), until.unwrap_or(edges[bins])];
        Sides::new().height(16.0).show(
            ui,
            |ui| ui.label(style::caption(format!("from {from}"))),
            |ui| ui.label(style::caption(format!("before {before}"))),
        );
        let chosen = chosen.map(|range| {
            (
                (range.start > 0).then_some(edges[range.start]),
                (range.end < bins).then_some(edges[range.end]),
            )
        });
        (2..=MAX_YEARS)
            .contains(&histogram.years.len())
            .then(|| year_buttons(ui, histogram, (since, until)))
            .flatten()
            .or(chosen)
    };
    ui.scope(controls).inner
}

fn year_buttons(ui: &mut Ui, histogram: &StartHistogram, current: Period) -> Option<Period> {
    let buttons = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing = vec2(3.0, 3.0);
        ui.spacing_mut().button_padding = vec2(5.0, 1.0);
        histogram.years.iter().fold(None, |chosen, &year| {
            let period = (
                Some(Time::from(year)),
                Some(Time::from(year.saturating_add(1.year()))),
            );
            let button = ui.add(
                Button::new(RichText::new(year.year().to_string()).small())
                    .selected(current == period),
            );
            button
                .clicked()
                .then_some(if current == period {
                    (None, None)
                } else {
                    period
                })
                .or(chosen)
        })
    };
    ui.horizontal_wrapped(buttons).inner
}
