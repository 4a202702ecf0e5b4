//! The bar above the panes: alignment, scrolling and colours.

use egui::{Align, Layout, Ui};

use super::cameras::{PaneCameras, ScrollMode};
use crate::analysis::ComparisonRequest;
use crate::app::shell::menu_bar::Command;
use crate::app::widgets::{self, style};
use crate::compare::Alignment;
use crate::compare::differences::DifferenceMeasure;

const ALIGNMENTS: [(Alignment, &str, &str); 4] = [
    (Alignment::None, "None", "Each side as it is on its own"),
    (
        Alignment::Gaps,
        "Gaps",
        "Level linked steps by a gap above them",
    ),
    (
        Alignment::Stretch,
        "Stretch",
        "Level linked steps by spreading the rows between them",
    ),
    (
        Alignment::Merged,
        "Merged",
        "One layout for all sides, with linked steps in the same place",
    ),
];
const SCROLLINGS: [(ScrollMode, &str, &str); 3] = [
    (
        ScrollMode::Coupled,
        "Coupled",
        "All panes move alike. Hold Shift or Alt to move one alone",
    ),
    (
        ScrollMode::Independent,
        "Independent",
        "Each pane moves alone",
    ),
    (
        ScrollMode::Adaptive,
        "Adaptive",
        "The drawings stay as they are, and linked steps pass the middle together",
    ),
];
const COLOURS: [(Option<DifferenceMeasure>, &str, &str); 3] = [
    (None, "Own", "Colour each log by its own metric"),
    (
        Some(DifferenceMeasure::Share),
        "Share",
        "Colour by the difference in the share of cases",
    ),
    (
        Some(DifferenceMeasure::Duration),
        "Duration",
        "Colour by the difference in median duration",
    ),
];

pub(crate) fn show(
    ui: &mut Ui,
    request: &mut ComparisonRequest,
    cameras: &mut PaneCameras,
    is_working: bool,
) -> Option<Command> {
    let bar = |ui: &mut Ui| {
        if let Some(alignment) = labelled(ui, "Align", request.alignment, &ALIGNMENTS) {
            request.alignment = alignment;
        }
        if let Some(scrolling) = labelled(ui, "Scroll", cameras.scrolling, &SCROLLINGS) {
            // Levelled drawings leave adaptive scrolling nothing to do.
            if scrolling == ScrollMode::Adaptive {
                request.alignment = Alignment::None;
            }
            cameras.scrolling = scrolling;
            cameras.bring_together();
        }
        if request.compares_logs()
            && let Some(colour) = labelled(
                ui,
                "Colour",
                request.shows_differences.then_some(request.measure),
                &COLOURS,
            )
        {
            (request.shows_differences, request.measure) =
                (colour.is_some(), colour.unwrap_or(request.measure));
        }
        let right = |ui: &mut Ui| {
            let is_clicked = ui.button(Command::AddPane.name()).clicked();
            widgets::updating(ui, is_working);
            is_clicked.then_some(Command::AddPane)
        };
        ui.with_layout(Layout::right_to_left(Align::Center), right)
            .inner
    };
    egui::ScrollArea::horizontal()
        .show(ui, |ui| ui.horizontal(bar).inner)
        .inner
}

fn labelled<T: Copy + PartialEq>(
    ui: &mut Ui,
    label: &str,
    current: T,
    choices: &[(T, &str, &str)],
) -> Option<T> {
    ui.label(style::caption(label));
    let chosen = widgets::segmented_control(ui, current, choices);
    ui.add_space(10.0);
    chosen
}
