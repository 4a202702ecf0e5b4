//! The charts of the Statistics tab, as an export shows them.

use std::sync::Arc;

use super::dotted_chart::{CaseOrder, DottedChart, DottedChartRequest};
use super::over_time::{CountsOverTime, OverTimeRequest};
use super::statistics::{CaseStatistics, StatisticsRequest};
use crate::analysis::caption::kept_cases;
use crate::analysis::{Document, LogRequest, RequestError};
use crate::filter::Filters;
use crate::log::NamedZone;
use crate::mining::histogram::{BarLabelPlace, Histogram};
use crate::scene::chart::{ChartPlot, ChartScene, ChartTick, DotGrid, PlotMarks};
use crate::scene::comparison::PaneHeading;
use crate::support::job::Job;
use crate::support::timings::Timings;

/// The cells of an exported dotted chart are about as large as those in the window.
const DOT_COLUMNS: usize = 360;
const DOT_ROWS: usize = 180;
const MAX_BAR_LABELS: usize = 10;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ChartRequest {
    /// This names the file.
    pub(crate) title: String,
    pub(crate) filters: Filters,
    pub(crate) kind: ChartKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ChartKind {
    Distributions,
    OverTime,
    Dots(CaseOrder),
}

impl ChartKind {
    /// Returns the words that an exported file is named after.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Distributions => "distributions",
            Self::OverTime => "over-time",
            Self::Dots(_) => "dotted-chart",
        }
    }
}

impl LogRequest for ChartRequest {
    type Response = ChartScene;

    fn answer(&self, document: &Arc<Document>, job: &Job) -> Result<ChartScene, RequestError> {
        let document = &document.reshaped(&self.filters, job, &mut Timings::default())?;
        let plots = self.plots(document, job)?;
        let kept = document.kept_cases(&self.filters, job)?;
        let mut subtitle = self.filters.summaries();
        subtitle.push(kept_cases(kept.count(), kept.all_count()));
        let mut heading = PaneHeading {
            title: self.title.clone(),
            subtitle: subtitle.join(" · "),
            figures: String::new(),
            omissions: Vec::from_iter(document.calendar_warning()),
        };
        heading
            .omissions
            .extend(self.filters.removed_events_note().map(str::to_owned));
        if kept.count() == 0 {
            heading
                .omissions
                .push("No case matches the filters".to_owned());
        } else if plots.is_empty() {
            heading
                .omissions
                .push("None of these cases has times".to_owned());
        }
        Ok(ChartScene { heading, plots })
    }
}

impl ChartRequest {
    fn plots(&self, document: &Arc<Document>, job: &Job) -> Result<Vec<ChartPlot>, RequestError> {
        let filters = self.filters.clone();
        let zone = document.time_display().zone;
        Ok(match self.kind {
            ChartKind::Distributions => {
                distribution_plots(&StatisticsRequest { filters }.answer(document, job)?)
            }
            ChartKind::OverTime => {
                let counts = OverTimeRequest { filters }.answer(document, job)?;
                counts.map_or_else(Vec::new, |counts| plots_over_time(&counts, &zone))
            }
            ChartKind::Dots(order) => {
                let request = DottedChartRequest {
                    filters,
                    order,
                    columns: DOT_COLUMNS,
                    rows: DOT_ROWS,
                };
                let chart = request.answer(document, job)?;
                Vec::from_iter(chart.map(|chart| dot_plot(chart, &zone)))
            }
        })
    }
}

fn distribution_plots(statistics: &CaseStatistics) -> Vec<ChartPlot> {
    let mut plots = Vec::new();
    if let Some(starts) = statistics.starts.as_ref().filter(|_| statistics.cases > 0) {
        let title = format!("Cases by start date ({})", starts.zone);
        let mut plot = bar_plot(title, &starts.cases, BarLabelPlace::Start, |bin| {
            starts.bin_name(bin)
        });
        plot.notes = starts.notes();
        plots.push(plot);
    }
    if let Some(histogram) = &statistics.duration_histogram {
        plots.push(histogram_plot("Cases by duration", histogram));
    }
    if let Some(histogram) = &statistics.event_count_histogram {
        plots.push(histogram_plot("Cases by number of events", histogram));
    }
    plots
}

fn histogram_plot(title: &str, histogram: &Histogram) -> ChartPlot {
    let label_of = |bin: usize| histogram.bin_start(bin);
    ChartPlot {
        notes: histogram.notes(),
        ..bar_plot(
            title.to_owned(),
            &histogram.counts,
            histogram.label_place(),
            label_of,
        )
    }
}

fn plots_over_time(counts: &CountsOverTime, zone: &NamedZone) -> Vec<ChartPlot> {
    let plot = |title: String, values: &[u64]| {
        bar_plot(
            format!("{title} ({zone})"),
            values,
            BarLabelPlace::Start,
            |bin| counts.bins.label(bin),
        )
    };
    let mut active_cases = plot(counts.active_cases_title(), &counts.active_cases);
    active_cases.notes.push(counts.note());
    vec![active_cases, plot(counts.events_title(), &counts.events)]
}

fn bar_plot(
    title: String,
    counts: &[u64],
    place: BarLabelPlace,
    label_of: impl Fn(usize) -> String,
) -> ChartPlot {
    let stride = counts.len().div_ceil(MAX_BAR_LABELS).max(1);
    let ticks = (0..counts.len()).step_by(stride).map(|bin| ChartTick {
        share: (bin as f64 + place.share_of_bar()) / counts.len() as f64,
        label: label_of(bin),
    });
    ChartPlot {
        title,
        notes: Vec::new(),
        ticks: ticks.collect(),
        marks: PlotMarks::Bars(counts.to_vec()),
    }
}

fn dot_plot(chart: DottedChart, zone: &NamedZone) -> ChartPlot {
    let axes = match chart.axis.order {
        CaseOrder::Start => format!("by date ({zone}), with the earliest case at the top"),
        CaseOrder::Duration => {
            "by the time since their case started, with the shortest case at the top".to_owned()
        }
    };
    let mut rows = Vec::new();
    for cells in chart.cells.chunks(chart.axis.columns) {
        let colours = cells
            .iter()
            .map(|cell| (cell.events > 0).then_some(cell.colour));
        rows.push(colours.collect());
    }
    ChartPlot {
        title: format!("{} {axes}", chart.describe_counts()),
        notes: chart.notes(),
        ticks: chart.axis.ticks,
        marks: PlotMarks::Dots(DotGrid {
            rows,
            colour_names: chart.colour_names,
        }),
    }
}
