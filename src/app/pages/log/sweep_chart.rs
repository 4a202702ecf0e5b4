//! The chart of a sweep, with a bar for each period or value.

use egui::{Label, Ui};

use crate::analysis::document::sweep::{Sweep, SweepFrame};
use crate::app::widgets::choices::{self, Segment};
use crate::app::widgets::{BarPlot, style};
use crate::conformance::format_fitness;
use crate::graph::{GraphElement, Metric};
use crate::mining::histogram::BarLabelPlace;
use crate::support::human::{counted, shortened};

const HEIGHT: f32 = 76.0;
const MAX_LABEL_CHARS: usize = 14;
const MEASURES: [Segment<SweepMeasure>; 3] = [
    Segment::new(SweepMeasure::Cases, "Cases", "Chart the number of cases"),
    Segment::new(
        SweepMeasure::DeviatingShare,
        "Deviating",
        "Chart the share of the cases that deviate from the model",
    ),
    Segment::new(
        SweepMeasure::Fitness,
        "Fitness",
        "Chart the fitness, from 0 to 1",
    ),
];

/// What the bars stand for while nothing is selected on the map.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SweepMeasure {
    Cases,
    DeviatingShare,
    Fitness,
}

#[derive(Clone, Copy)]
pub(super) enum SweepSeries {
    Element(GraphElement, Metric),
    Whole(SweepMeasure),
}

pub(super) fn choose_measure(ui: &mut Ui, measure: &mut SweepMeasure) {
    ui.horizontal(|ui| choices::segmented(ui, measure, &MEASURES));
}

impl SweepSeries {
    /// Returns `None` if the element does not occur in the frame.
    fn value_in(self, frame: &SweepFrame) -> Option<f64> {
        match self {
            Self::Element(element, _) => frame.values.get(&element).copied(),
            Self::Whole(SweepMeasure::Cases) => Some(frame.cases as f64),
            Self::Whole(SweepMeasure::DeviatingShare) => {
                Some((frame.cases - frame.conformance?.fitting_cases) as f64 / frame.cases as f64)
            }
            Self::Whole(SweepMeasure::Fitness) => frame.conformance?.fitness(),
        }
    }

    fn format(self, value: f64, sweep: &Sweep) -> String {
        let metric = match self {
            Self::Element(_, metric) => metric,
            Self::Whole(SweepMeasure::Cases) => Metric::Cases,
            Self::Whole(SweepMeasure::DeviatingShare) => Metric::Share,
            Self::Whole(SweepMeasure::Fitness) => return format_fitness(value),
        };
        metric.format_value(value, sweep.document.time_display().basis)
    }

    fn title(self, sweep: &Sweep) -> String {
        match self {
            Self::Element(element, metric) => format!(
                "{}, {}",
                sweep.document.appearances.title_of(element),
                metric.name_on(element).to_lowercase()
            ),
            Self::Whole(SweepMeasure::Cases) => "The number of cases".to_owned(),
            Self::Whole(SweepMeasure::DeviatingShare) => {
                "The share of cases that deviate".to_owned()
            }
            Self::Whole(SweepMeasure::Fitness) => "Fitness".to_owned(),
        }
    }

    fn is_of_conformance(self) -> bool {
        matches!(
            self,
            Self::Whole(SweepMeasure::DeviatingShare | SweepMeasure::Fitness)
        )
    }

    /// A share says little without the number of cases that it is of.
    fn describe(self, frame: &SweepFrame, sweep: &Sweep) -> String {
        let Some(value) = self.value_in(frame) else {
            return "does not occur".to_owned();
        };
        let text = self.format(value, sweep);
        if self.is_of_conformance() {
            return format!("{text}, in {}", counted(frame.cases, "case"));
        }
        text
    }
}

/// Returns the frame whose bar was clicked. `hint` ends the caption.
pub(super) fn show(
    ui: &mut Ui,
    sweep: &Sweep,
    current: usize,
    series: SweepSeries,
    hint: &str,
) -> Option<usize> {
    let frames = &sweep.frames;
    let values = frames
        .iter()
        .map(|frame| series.value_in(frame).unwrap_or(0.0));
    let values: Vec<f64> = values.collect();
    let by_value = |a: &usize, b: &usize| values[*a].total_cmp(&values[*b]);
    let (extreme, word) = if matches!(series, SweepSeries::Whole(SweepMeasure::Fitness)) {
        ((0..frames.len()).min_by(by_value)?, "lowest")
    } else {
        // `max_by` returns the last of equal values, so the search runs backwards to find the first.
        ((0..frames.len()).rev().max_by(by_value)?, "highest")
    };
    let mut caption = format!(
        "{}: {word} in {} ({}).{hint}",
        series.title(sweep),
        frames[extreme].label,
        series.describe(&frames[extreme], sweep)
    );
    if sweep.is_truncated {
        caption += &format!(" Only the first {} are shown.", frames.len());
    }
    ui.add(Label::new(style::caption(style::display_text(&caption))).truncate());
    let label =
        |frame: usize| style::display_text(&shortened(&frames[frame].label, MAX_LABEL_CHARS));
    let tooltip = |frame: usize| {
        format!(
            "{}: {}",
            label(frame),
            series.describe(&frames[frame], sweep)
        )
    };
    let plot = BarPlot {
        name: "Chart of the sweep",
        values,
        axis_label: &label,
        label_place: BarLabelPlace::Centre,
        tooltip: &tooltip,
        format_value: &|value| series.format(value, sweep),
        highlighted: Some(current),
    };
    plot.show(ui, HEIGHT)
}
