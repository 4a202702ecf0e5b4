//! Bar charts.

use egui::{FontId, Stroke, TextStyle, Ui};
use egui_plot::{Bar, BarChart, GridMark, Plot};

use super::style;
use crate::mining::histogram::{BarLabelPlace, Histogram};
use crate::support::human::number;

/// The width that a label on the x axis needs, in points.
const AXIS_LABEL_WIDTH: f32 = 78.0;
/// The y axis is at least this wide, since half of the first label of the x axis lies below it.
const Y_AXIS_WIDTH: f32 = 30.0;

pub(crate) struct BarPlot<'a> {
    pub(crate) name: &'a str,
    pub(crate) values: Vec<f64>,
    pub(crate) axis_label: &'a dyn Fn(usize) -> String,
    pub(crate) label_place: BarLabelPlace,
    pub(crate) tooltip: &'a dyn Fn(usize) -> String,
    pub(crate) format_value: &'a dyn Fn(f64) -> String,
    /// If a bar is highlighted, the others are pale.
    pub(crate) highlighted: Option<usize>,
}

impl BarPlot<'_> {
    /// Returns the bar whose column was clicked.
    pub(crate) fn show(self, ui: &mut Ui, height: f32) -> Option<usize> {
        let chart = self.chart(ui);
        let plot = self.plot(ui).height(height);
        let with_small_text = |ui: &mut Ui| {
            ui.style_mut()
                .text_styles
                .insert(TextStyle::Body, FontId::proportional(11.0));
            plot.show(ui, |plot| {
                plot.bar_chart(chart);
                plot.pointer_coordinate()
            })
        };
        let shown = ui.scope(with_small_text).inner;
        let response = shown.response.accessible_name(self.name);
        let pointer = shown.inner.filter(|_| response.hovered())?;
        let bar = pointer.x.round().max(0.0) as usize;
        if bar >= self.values.len() {
            return None;
        }
        let tooltip = (self.tooltip)(bar);
        response
            .on_hover_text_at_pointer(tooltip)
            .clicked()
            .then_some(bar)
    }

    fn chart(&self, ui: &Ui) -> BarChart {
        let bar = |(index, &value): (usize, &f64)| {
            let is_pale = self
                .highlighted
                .is_some_and(|highlighted| highlighted != index);
            let colour = style::accent(ui).gamma_multiply(if is_pale { 0.35 } else { 0.85 });
            Bar::new(index as f64, value)
                .width(0.86)
                .fill(colour)
                .stroke(Stroke::NONE)
        };
        BarChart::new(self.name, self.values.iter().enumerate().map(bar).collect())
            .allow_hover(false)
    }

    /// Returns a fixed plot whose only grid line marks the highest value.
    fn plot(&self, ui: &Ui) -> Plot<'_> {
        let count = self.values.len();
        let highest = self
            .values
            .iter()
            .copied()
            .fold(f64::MIN_POSITIVE, f64::max);
        let x_marks = x_marks(count, self.label_place, ui.available_width());
        Plot::new(self.name)
            .reset()
            .default_x_bounds(-0.6, count as f64 - 0.4)
            .default_y_bounds(0.0, 1.12 * highest)
            .y_axis_min_width(Y_AXIS_WIDTH)
            .allow_zoom(false)
            .allow_scroll(false)
            .allow_drag(false)
            .allow_boxed_zoom(false)
            .allow_axis_zoom_drag(false)
            .show_x(false)
            .show_y(false)
            .show_crosshair(false)
            .show_background(false)
            .show_grid([false, true])
            .grid_color(ui.visuals().window_stroke.color)
            .x_grid_spacer(move |_| x_marks.clone())
            .y_grid_spacer(move |_| {
                vec![GridMark {
                    value: highest,
                    step_size: 100.0 * highest,
                }]
            })
            .x_axis_formatter(|mark, _| (self.axis_label)(mark.value.ceil() as usize))
            .y_axis_formatter(|mark, _| (self.format_value)(mark.value))
    }
}

/// Labels as many bars as the width has space for. A bar is centred on its index.
fn x_marks(bar_count: usize, place: BarLabelPlace, width: f32) -> Vec<GridMark> {
    let needed_width = bar_count as f32 * AXIS_LABEL_WIDTH;
    let stride = (needed_width / width).ceil().max(1.0) as usize;
    // A label is centred on its mark, so on the last of many bars it would be cut off.
    let unlabelled = (0.5 * needed_width / width.max(AXIS_LABEL_WIDTH)) as usize;
    let labelled = (0..bar_count - unlabelled).step_by(stride);
    labelled
        .map(|bar| GridMark {
            value: bar as f64 - 0.5 + place.share_of_bar(),
            step_size: bar_count as f64,
        })
        .collect()
}

pub(crate) fn show_histogram(ui: &mut Ui, name: &str, histogram: &Histogram, height: f32) {
    let plot = BarPlot {
        name,
        values: histogram.counts.iter().map(|&count| count as f64).collect(),
        axis_label: &|bin| histogram.bin_start(bin),
        label_place: histogram.label_place(),
        tooltip: &|bin| {
            format!(
                "{}: {}",
                histogram.bin_label(bin),
                number(histogram.counts[bin])
            )
        },
        format_value: &|count| number(count as u64),
        highlighted: None,
    };
    plot.show(ui, height);
    let notes = histogram.notes();
    if !notes.is_empty() {
        ui.label(style::caption(notes.join(" ")));
    }
}
