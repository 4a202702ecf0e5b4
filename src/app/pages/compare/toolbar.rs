//! The bar above the panes: alignment, scrolling and colours.

use egui::{Align, Layout, ScrollArea, Ui};

use crate::analysis::ComparisonRequest;
use crate::app::canvas::{PaneCameras, ScrollMode};
use crate::app::state::Command;
use crate::app::widgets::choices::{self, Segment};
use crate::app::widgets::{overlays, style};
use crate::compare::Alignment;
use crate::compare::differences::DifferenceMeasure;

const ALIGNMENTS: [Segment<Alignment>; 4] = [
    Segment::new(
        Alignment::None,
        "None",
        "Draw each side as it is on its own",
    ),
    Segment::new(
        Alignment::Gaps,
        "Gaps",
        "Align linked nodes by adding a gap above them",
    ),
    Segment::new(
        Alignment::Stretch,
        "Stretch",
        "Align linked nodes by spreading the rows between them",
    ),
    Segment::new(
        Alignment::Merged,
        "Merged",
        "Lay out all sides together, with linked nodes in the same place",
    ),
];
const SCROLL_MODES: [Segment<ScrollMode>; 3] = [
    Segment::new(
        ScrollMode::Coupled,
        "Coupled",
        "All panes move together. Hold Alt to move one alone",
    ),
    Segment::new(
        ScrollMode::Independent,
        "Independent",
        "Each pane moves alone",
    ),
    Segment::new(
        ScrollMode::Adaptive,
        "Adaptive",
        "The drawings stay as they are, and linked nodes pass the middle together",
    ),
];
const COLOURS: [Segment<Option<DifferenceMeasure>>; 3] = [
    Segment::new(None, "Metric", "Colour each log by its own metric"),
    Segment::new(
        Some(DifferenceMeasure::Share),
        "Share",
        "Colour by the difference in the share of cases",
    ),
    Segment::new(
        Some(DifferenceMeasure::Duration),
        "Duration",
        "Colour by the difference in median duration",
    ),
];

pub(super) fn show(
    ui: &mut Ui,
    request: &mut ComparisonRequest,
    cameras: &mut PaneCameras,
    is_working: bool,
) -> Option<Command> {
    let mut command = None;
    let bar = |ui: &mut Ui| {
        show_labelled(ui, "Align", &mut request.alignment, &ALIGNMENTS);
        let mut scroll_mode = cameras.scroll_mode();
        if show_labelled(ui, "Scroll", &mut scroll_mode, &SCROLL_MODES) {
            cameras.set_scroll_mode(scroll_mode);
            // Aligned drawings would leave adaptive scrolling nothing to do.
            if scroll_mode == ScrollMode::Adaptive {
                request.alignment = Alignment::None;
            }
        }
        let mut colour = request.shows_differences.then_some(request.measure);
        if request.compares_logs() && show_labelled(ui, "Colour", &mut colour, &COLOURS) {
            request.shows_differences = colour.is_some();
            request.measure = colour.unwrap_or(request.measure);
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if ui.button(Command::AddPane.name()).clicked() {
                command = Some(Command::AddPane);
            }
            overlays::updating_note(ui, is_working);
        });
    };
    ScrollArea::horizontal().show(ui, |ui| ui.horizontal(bar));
    command
}

/// Returns whether a segment was clicked.
fn show_labelled<T: Copy + PartialEq>(
    ui: &mut Ui,
    label: &str,
    current: &mut T,
    segments: &[Segment<T>],
) -> bool {
    ui.label(style::caption(label));
    let is_clicked = choices::segmented(ui, current, segments);
    ui.add_space(10.0);
    is_clicked
}
