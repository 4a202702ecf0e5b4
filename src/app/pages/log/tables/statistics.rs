//! The figures and plots at the top of the Statistics tab.

use egui::{Label, Ui};

use crate::analysis::tables::FilteredCases;
use crate::app::state::sources::OpenLog;
use crate::app::widgets::bar_plot::{self, BarPlot};
use crate::app::widgets::style;
use crate::graph::DurationStats;
use crate::mining::histogram::{Histogram, HistogramUnit};
use crate::support::human::{duration, number};

pub(crate) struct Overview {
    figures: Vec<(&'static str, String)>,
    /// By bin of the log's histogram of starts.
    starts: Vec<u64>,
    durations: Option<Histogram>,
    steps: Option<Histogram>,
}

impl Overview {
    pub(crate) fn new(log: &OpenLog, listing: &FilteredCases) -> Self {
        let mut durations: Vec<i64> = listing
            .cases
            .iter()
            .filter_map(|row| row.microseconds())
            .collect();
        let steps: Vec<f64> = listing
            .cases
            .iter()
            .map(|&row| listing.steps_of(row).len() as f64)
            .collect();
        let mut figures = vec![
            ("Cases", number(listing.cases.len() as u64)),
            ("Events", number(steps.iter().sum::<f64>() as u64)),
            ("Variants", number(listing.variants.len() as u64)),
        ];
        let spans = || listing.cases.iter().filter_map(|row| row.span);
        if let (Some(seconds), Some(first), Some(last)) = (
            DurationStats::from_microseconds(&mut durations),
            spans().map(|span| span.start).min(),
            spans().map(|span| span.end).max(),
        ) {
            figures.extend([
                ("Median case", duration(seconds.median)),
                ("Mean case", duration(seconds.mean)),
            ]);
            figures.extend(
                [("First event", first), ("Last event", last)]
                    .map(|(name, time)| (name, time.clock().date().to_string())),
            );
        }
        Self {
            figures,
            starts: log
                .facets
                .starts
                .as_ref()
                .map(|starts| starts.count(&log.document.log, listing.selection.cases.ones()))
                .unwrap_or_default(),
            durations: Histogram::new(
                HistogramUnit::Seconds,
                durations
                    .into_iter()
                    .map(|length| length as f64 / 1e6)
                    .collect(),
            ),
            steps: Histogram::new(HistogramUnit::Count, steps),
        }
    }

    pub(crate) fn show(&self, ui: &mut Ui, log: &OpenLog) {
        ui.columns(self.figures.len().max(7), |columns| {
            for (ui, (name, figure)) in columns.iter_mut().zip(&self.figures) {
                ui.spacing_mut().item_spacing.y = 0.0;
                ui.label(style::caption(*name));
                ui.add(Label::new(style::title(figure)).truncate());
            }
        });
        ui.separator();
        let height = (0.24 * ui.available_height()).clamp(90.0, 220.0);
        ui.columns_const(|[over_time, by_duration, by_steps]| {
            over_time.label(style::strong("Cases by their start"));
            if let Some(histogram) = &log.facets.starts {
                let bars = BarPlot {
                    name: "Plot of the starts",
                    values: self.starts.iter().map(|&cases| cases as f64).collect(),
                    tick: &|bin| histogram.edges[bin].to_string(),
                    tip: &|bin| {
                        format!(
                            "From {}, before {}",
                            histogram.edges[bin],
                            histogram.edges[bin + 1]
                        )
                    },
                    value_text: &|cases| number(cases as u64),
                    marked: None,
                };
                bars.show(over_time, height);
            }
            for (ui, what, spread) in [
                (by_duration, "duration", &self.durations),
                (by_steps, "number of steps", &self.steps),
            ] {
                ui.label(style::strong(format!("Cases by their {what}")));
                spread.as_ref().inspect(|spread| {
                    bar_plot::histogram(ui, &format!("Plot of the {what}"), spread, height)
                });
            }
        });
        ui.separator();
    }
}
