//! The header of a pane: what it shows, its key figures, and a button for its filters or a menu of
//! its diagrams.

use std::sync::Arc;

use egui::{Align, ComboBox, Label, Layout, RichText, Sense, Sides, Ui, Vec2, vec2};

use super::shown::ShownComparison;
use crate::analysis::{Diagram, Subject};
use crate::app::state::DisplayOptions;
use crate::app::widgets::buttons;
use crate::app::widgets::choices::Dropdown;
use crate::app::widgets::style::{self, ROW_HEIGHT};
use crate::compare::Side;
use crate::scene::comparison::{ComparisonScene, KeyFigures, PaneHeading, PaneScene};
use crate::support::human::{counted, shortened};

pub(super) const MARGIN: Vec2 = vec2(12.0, 6.0);
/// Stacked panes have their headers in a column of this width.
const COLUMN_WIDTH: f32 = 232.0;
/// Models have no key figures to make room for.
const MODEL_COLUMN_WIDTH: f32 = 150.0;
const TITLE_HEIGHT: f32 = 38.0;
const NOTE_HEIGHT: f32 = 16.0;
const FIGURES_HEIGHT: f32 = 36.0;
/// The cell of a figure has space for this many characters, however short its name is.
const MIN_FIGURE_CHARS: usize = 9;
const SWATCH_SIZE: f32 = 12.0;
const MAX_DIAGRAM_NAME_CHARS: usize = 36;

pub(super) enum HeaderAction {
    ShowFilters,
    ShowDiagram(Arc<Diagram>),
    Close,
}

pub(super) fn height(scene: &ComparisonScene) -> f32 {
    let mut height = TITLE_HEIGHT;
    if scene.panes.iter().any(|pane| pane.figures.is_some()) {
        height += FIGURES_HEIGHT;
    }
    if scene.panes.iter().any(needs_subtitle) {
        height += NOTE_HEIGHT;
    }
    // The line of omissions always has its space, so that the map doesn't move when one appears.
    height + NOTE_HEIGHT
}

pub(super) fn column_width(scene: &ComparisonScene) -> f32 {
    if scene.panes.iter().any(|pane| pane.figures.is_some()) {
        COLUMN_WIDTH
    } else {
        MODEL_COLUMN_WIDTH
    }
}

/// The subtitle of an unfiltered log would only repeat the number of its cases.
fn needs_subtitle(pane: &PaneScene) -> bool {
    pane.figures.is_none() || !pane.filters.is_empty()
}

pub(super) fn show(
    ui: &mut Ui,
    shown: &ShownComparison,
    pane: usize,
    display: DisplayOptions,
) -> Option<HeaderAction> {
    let scene = &shown.comparison.scene;
    let heading = scene.panes[pane].heading(&scene.panes);
    ui.spacing_mut().item_spacing = vec2(4.0, 0.0);
    let is_column = scene.is_stacked();
    let title = style::strong(style::display_text(&heading.title));
    let show_title = |ui: &mut Ui| {
        if scene.merged_map.is_some() {
            let (rect, _) = ui.allocate_exact_size(Vec2::splat(SWATCH_SIZE), Sense::hover());
            ui.painter()
                .rect_filled(rect, 2.0, display.palette().side_colour(Side::BOTH[pane]));
        }
        if is_column {
            ui.label(style::caption(scene.pane_name(pane)));
        } else {
            ui.add(Label::new(title.clone()).truncate());
        }
    };
    let sides = Sides::new().height(ROW_HEIGHT).shrink_left();
    let ((), action) = sides.show(ui, show_title, |ui| show_buttons(ui, shown, pane));
    if is_column {
        ui.add(Label::new(title).wrap());
    }

    let add_note = |ui: &mut Ui, text: RichText| {
        let label = Label::new(text);
        ui.add(if is_column {
            label.wrap()
        } else {
            label.truncate()
        });
    };
    if let Some(figures) = scene.panes[pane].figures {
        show_figures(ui, figures, is_column);
    }
    if scene.panes.iter().any(needs_subtitle) {
        add_note(ui, subtitle(ui, shown, pane, &heading));
    }
    // A path that one pane lacks may only be hidden there.
    add_note(ui, style::caption(heading.omissions.join(" · ")));
    action
}

fn subtitle(ui: &Ui, shown: &ShownComparison, pane: usize, heading: &PaneHeading) -> RichText {
    match &shown.comparison.request.panes[pane].subject {
        Subject::Model(diagram) if !diagram.warnings.is_empty() => {
            style::caption(style::capitalised(&diagram.warnings.join("; ")))
                .color(ui.visuals().warn_fg_color)
        }
        Subject::Model(_) => {
            let nodes = &shown.comparison.scene.panes[pane].scene.nodes;
            style::caption(counted(nodes.len() as u64, "node"))
        }
        Subject::Log(_) => style::caption(style::display_text(&heading.subtitle)),
    }
}

/// Shows the figures in one row, or in a narrow column as two rows. A long name gets a wider cell.
fn show_figures(ui: &mut Ui, figures: KeyFigures, is_column: bool) {
    let named = figures.named();
    let cells_in_row = if is_column { 2 } else { named.len() };
    let weight_of = |name: &str| name.len().max(MIN_FIGURE_CHARS) as f32;
    let width = ui.available_width();
    for row in named.chunks(cells_in_row) {
        let row_weight: f32 = row.iter().map(|figure| weight_of(figure.name)).sum();
        ui.horizontal_top(|ui| {
            for figure in row {
                let share = weight_of(figure.name) / row_weight;
                let cell = vec2(share * width - 4.0, FIGURES_HEIGHT);
                ui.allocate_ui_with_layout(cell, Layout::top_down(Align::Min), |ui| {
                    ui.set_min_size(cell);
                    ui.add(Label::new(style::caption(figure.name)).truncate())
                        .on_hover_text(figure.meaning);
                    ui.add(Label::new(style::strong(&figure.value)).truncate());
                });
            }
        });
    }
}

/// Adds the buttons from right to left.
fn show_buttons(ui: &mut Ui, shown: &ShownComparison, pane: usize) -> Option<HeaderAction> {
    let panes = &shown.comparison.request.panes;
    let number = pane + 1;
    let mut action = None;
    if panes.len() > 2
        && buttons::close(ui, &format!("Close pane {number}"))
            .on_hover_text("Close this pane")
            .clicked()
    {
        action = Some(HeaderAction::Close);
    }
    let file_subjects = &shown.sources[pane].file().subjects;
    match &panes[pane].subject {
        Subject::Log(_) => {
            if ui
                .button("Filter")
                .accessible_name(format!("Filter pane {number}"))
                .clicked()
            {
                action = Some(HeaderAction::ShowFilters);
            }
        }
        Subject::Model(current) if file_subjects.len() > 1 => {
            if let Some(diagram) = choose_diagram(ui, file_subjects, current) {
                action = Some(HeaderAction::ShowDiagram(diagram));
            }
        }
        Subject::Model(_) => {}
    }
    action
}

fn choose_diagram(
    ui: &mut Ui,
    subjects: &[Subject],
    current: &Arc<Diagram>,
) -> Option<Arc<Diagram>> {
    let name_of =
        |diagram: &Diagram| shortened(&style::display_text(&diagram.name), MAX_DIAGRAM_NAME_CHARS);
    let mut chosen = None;
    let menu = ComboBox::from_id_salt("diagram")
        .selected_text(name_of(current))
        .show_list(ui, |ui| {
            for diagram in subjects.iter().filter_map(Subject::diagram) {
                if ui
                    .selectable_label(Arc::ptr_eq(diagram, current), name_of(diagram))
                    .clicked()
                {
                    chosen = Some(Arc::clone(diagram));
                }
            }
        });
    menu.response.accessible_name("Diagram");
    chosen
}
