//! Bar charts.

use egui::Ui;
use egui_plot::{Bar, BarChart, GridMark, Plot};

use super::style;
use crate::mining::histogram::Histogram;
use crate::support::human::number;

/// The room that a label on the axis needs, in points.
const TICK_WIDTH: f32 = 78.0;

pub(crate) struct BarPlot<'a> {
    pub(crate) name: &'a str,
    pub(crate) values: Vec<f64>,
    /// By bar: for the axis, and for the tooltip.
    pub(crate) tick: &'a dyn Fn(usize) -> String,
    pub(crate) tip: &'a dyn Fn(usize) -> String,
    pub(crate) value_text: &'a dyn Fn(f64) -> String,
    /// It alone is in full colour.
    pub(crate) marked: Option<usize>,
}

impl BarPlot<'_> {
    /// Returns the bar whose column was clicked.
    pub(crate) fn show(self, ui: &mut Ui, height: f32) -> Option<usize> {
        let (count, accent) = (self.values.len(), style::accent(ui));
        let bar = |(index, &value): (usize, &f64)| {
            let colour =
                accent.gamma_multiply(if self.marked.is_none_or(|marked| marked == index) {
                    0.85
                } else {
                    0.35
                });
            Bar::new(index as f64, value)
                .width(0.86)
                .fill(colour)
                .stroke(egui::Stroke::NONE)
        };
        let chart = BarChart::new(self.name, self.values.iter().enumerate().map(bar).collect())
            .allow_hover(false);
        let stride = (count as f32 * TICK_WIDTH / ui.available_width())
            .ceil()
            .max(1.0) as usize;
        // A label is centred on its bar, and on the last of many it would be cut off.
        let labelled = count
            - (0.3 * count as f32 * TICK_WIDTH / ui.available_width().max(TICK_WIDTH)) as usize;
        let ticks = move |_| {
            (0..labelled)
                .step_by(stride)
                .map(|index| GridMark {
                    value: index as f64,
                    step_size: count as f64,
                })
                .collect()
        };
        let top = self
            .values
            .iter()
            .copied()
            .fold(f64::MIN_POSITIVE, f64::max);
        let plot = Plot::new(self.name)
            .height(height)
            .reset()
            .default_x_bounds(-0.6, count as f64 - 0.4)
            .default_y_bounds(0.0, 1.12 * top)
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
            .x_grid_spacer(ticks)
            .y_grid_spacer(move |_| {
                vec![GridMark {
                    value: top,
                    step_size: 100.0 * top,
                }]
            })
            .x_axis_formatter(|mark, _| (self.tick)(mark.value as usize))
            .y_axis_formatter(|mark, _| (self.value_text)(mark.value));
        let small = |ui: &mut Ui| {
            ui.style_mut()
                .text_styles
                .insert(egui::TextStyle::Body, egui::FontId::proportional(11.0));
            plot.show(ui, |plot| {
                plot.bar_chart(chart);
                plot.pointer_coordinate()
                    .map(|at| at.x.round().max(0.0) as usize)
                    .filter(|&index| index < count)
            })
        };
        let shown = ui.scope(small).inner;
        let (pointed, response) = (shown.inner, shown.response.accessible_name(self.name));
        let pointed = pointed.filter(|_| response.hovered())?;
        let tip = format!(
            "{}: {}",
            (self.tip)(pointed),
            (self.value_text)(self.values[pointed])
        );
        response
            .on_hover_text_at_pointer(tip)
            .clicked()
            .then_some(pointed)
    }
}

pub(crate) fn histogram(ui: &mut Ui, name: &str, spread: &Histogram, height: f32) {
    let bars = BarPlot {
        name,
        values: spread.counts.iter().map(|&count| count as f64).collect(),
        tick: &|bin| spread.unit.format_value(bin as f64 * spread.bin_width),
        tip: &|bin| spread.bin_label(bin),
        value_text: &|count| number(count as u64),
        marked: None,
    };
    bars.show(ui, height);
}
