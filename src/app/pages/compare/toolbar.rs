//! The bar above the panes: alignment, scrolling and colours.

use egui::{Align, Layout, Ui};

use super::panes::Panes;
use crate::analysis::{ComparisonRequest, LayoutKind, PaneRequest};
use crate::app::canvas::ScrollMode;
use crate::app::panels::layout_controls;
use crate::app::state::Command;
use crate::app::widgets::choices::{self, Segment};
use crate::app::widgets::{overlays, style};
use crate::compare::Alignment;
use crate::compare::differences::DifferenceMeasure;

/// A narrower bar has two rows.
const MIN_WIDTH_OF_ONE_ROW: f32 = 1_150.0;
const ALIGNMENTS: [Segment<Alignment>; 5] = [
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
    Segment::new(
        Alignment::OneMap,
        "One map",
        "Draw both logs as a single map, coloured by their differences",
    ),
];
const SCROLL_MODES: [Segment<ScrollMode>; 3] = [
    Segment::new(
        ScrollMode::Coupled,
        "Coupled",
        "All panes move together. Hold Alt (Option) to move one alone",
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
    panes: &mut Panes,
    is_working: bool,
) -> Option<Command> {
    let mut show_alignment_and_scrolling = |ui: &mut Ui, request: &mut ComparisonRequest| {
        show_alignment(ui, request);
        ui.add_enabled_ui(!request.is_one_map(), |ui| {
            show_scroll_mode(ui, request, panes)
        });
    };
    let is_one_row = ui.available_width() >= MIN_WIDTH_OF_ONE_ROW;
    if !is_one_row {
        ui.horizontal(|ui| show_alignment_and_scrolling(ui, request));
    }
    let last_row = |ui: &mut Ui| {
        if is_one_row {
            show_alignment_and_scrolling(ui, request);
        }
        if request.compares_logs() {
            show_colours(ui, request, request.is_one_map());
        }
        ui.menu_button("Layout", |ui| show_layout_menu(ui, request));
        let add_pane = |ui: &mut Ui| {
            let is_clicked = ui.button(Command::AddPane.name()).clicked();
            overlays::updating_note(ui, is_working);
            is_clicked.then_some(Command::AddPane)
        };
        ui.with_layout(Layout::right_to_left(Align::Center), add_pane)
            .inner
    };
    ui.horizontal(last_row).inner
}

fn show_alignment(ui: &mut Ui, request: &mut ComparisonRequest) {
    let mut offered = ALIGNMENTS.to_vec();
    let mut alignment = request.alignment;
    if !request.can_be_one_map() {
        offered.retain(|segment| segment.value != Alignment::OneMap);
        if alignment == Alignment::OneMap {
            alignment = Alignment::Merged;
        }
    }
    if show_labelled(ui, "Align", &mut alignment, &offered) {
        request.alignment = alignment;
    }
}

fn show_scroll_mode(ui: &mut Ui, request: &mut ComparisonRequest, panes: &mut Panes) {
    let mut scroll_mode = panes.cameras.scroll_mode();
    if !show_labelled(ui, "Scroll", &mut scroll_mode, &SCROLL_MODES) {
        return;
    }
    panes.cameras.set_scroll_mode(scroll_mode);
    // Aligned drawings would leave adaptive scrolling nothing to do.
    if scroll_mode == ScrollMode::Adaptive {
        panes.paused_alignment.get_or_insert(request.alignment);
        request.alignment = Alignment::None;
    } else if let Some(paused) = panes.paused_alignment.take()
        && request.alignment == Alignment::None
    {
        request.alignment = paused;
    }
}

/// One map has no metric of its own, and is always coloured by a difference.
fn show_colours(ui: &mut Ui, request: &mut ComparisonRequest, is_one_map: bool) {
    let mut offered = COLOURS.to_vec();
    offered.retain(|segment| segment.value.is_some() || !is_one_map);
    let mut colour = request
        .is_coloured_by_differences()
        .then_some(request.measure);
    if show_labelled(ui, "Colour", &mut colour, &offered) {
        request.shows_differences = colour.is_some();
        request.measure = colour.unwrap_or(request.measure);
    }
}

fn show_layout_menu(ui: &mut Ui, request: &mut ComparisonRequest) {
    let is_by_author =
        |pane: &PaneRequest| pane.subject.layout_kind(&pane.view.layout) == LayoutKind::Author;
    let shows_authors = request.panes.iter().any(is_by_author) && !request.alignment.is_merged();
    let current = request.panes[0].view.layout.direction;
    for (direction, name) in layout_controls::DIRECTIONS {
        if ui
            .radio(!shows_authors && current == direction, name)
            .clicked()
        {
            for pane in &mut request.panes {
                pane.view.layout.kind = None;
                pane.view.layout.direction = direction;
            }
        }
    }
    let has_drawing = |pane: &PaneRequest| pane.subject.has_authors_drawing();
    if request.panes.iter().any(has_drawing)
        && ui
            .radio(shows_authors, "As the authors drew them")
            .clicked()
    {
        for pane in request.panes.iter_mut().filter(|pane| has_drawing(pane)) {
            pane.view.layout.kind = Some(LayoutKind::Author);
        }
        if request.alignment.is_merged() {
            request.alignment = Alignment::Gaps;
        }
    }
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
