//! Choosing bounds on a duration or a count.

use egui::{Sides, Ui};

use super::bin_picker::BinPicker;
pub(crate) use super::fields::show_error;
use super::fields::{self, OptionalField};
use crate::app::widgets::style;
use crate::mining::histogram::{Histogram, HistogramUnit};

/// Edits two inclusive bounds on a duration or a count, over the histogram of that value.
/// `noun` says what the histogram counts, such as "case".
pub(crate) fn edit(
    ui: &mut Ui,
    name: &str,
    noun: &str,
    histogram: &Histogram,
    min: &mut Option<f64>,
    max: &mut Option<f64>,
) {
    let Histogram {
        unit, bin_width, ..
    } = *histogram;
    let bin_count = histogram.counts.len();
    // The highest count in a bin is one below the start of the next.
    let below_next_bin = if unit == HistogramUnit::Count {
        1.0
    } else {
        0.0
    };
    let first_bin = min.map_or(0, |min| (min / bin_width) as usize);
    let end_bin = max.map_or(bin_count, |max| {
        ((max + below_next_bin) / bin_width).ceil() as usize
    });
    let picker = BinPicker {
        name,
        noun,
        all: &histogram.counts,
        selected: None,
        tooltip: &|bin| histogram.bin_label(bin),
    };
    if let Some(bins) = picker.show(ui, first_bin..end_bin) {
        *min = (bins.start > 0).then_some(bins.start as f64 * bin_width);
        *max = (bins.end < bin_count).then_some(bins.end as f64 * bin_width - below_next_bin);
    }
    let lowest = style::caption(unit.format_value(0.0));
    let highest = style::caption(histogram.bin_label(bin_count - 1));
    Sides::new()
        .height(10.0)
        .show(ui, |ui| ui.label(lowest), |ui| ui.label(highest));

    let lower = OptionalField {
        name: "At least",
        hint: if unit == HistogramUnit::Count {
            "a number"
        } else {
            "e.g. 45 d"
        },
        format: &|value| match unit {
            HistogramUnit::Seconds(basis) => basis.format_limit(value),
            HistogramUnit::Count => unit.format_value(value),
        },
        parse: &|text| match unit {
            HistogramUnit::Seconds(basis) => basis.parse(text),
            HistogramUnit::Count => {
                fields::parse_number(text).filter(|count| *count >= 0.0 && count.fract() == 0.0)
            }
        },
    };
    let upper = OptionalField {
        name: "At most",
        ..lower
    };
    fields::show_pair(ui, |ui| lower.show(ui, min), |ui| upper.show(ui, max));
    if let HistogramUnit::Seconds(basis) = unit
        && let Some(day) = basis.working_day()
    {
        ui.label(style::caption(format!(
            "These durations are in working time. A day (d) has {day}."
        )));
    }
}
