//! The header of a pane: what it shows, and a button for its filters or a menu of its diagrams.

use std::sync::Arc;

use egui::{ComboBox, Label, Sides, Ui, vec2};

use super::shown::ShownComparison;
use crate::analysis::{Diagram, Subject};
use crate::app::widgets::buttons;
use crate::app::widgets::style::{self, ROW_HEIGHT};
use crate::support::human::{counted, shortened};

pub(super) const HEIGHT: f32 = 70.0;

pub(super) enum HeaderAction {
    ShowFilters,
    ShowDiagram(Arc<Diagram>),
    Close,
}

pub(super) fn show(ui: &mut Ui, shown: &ShownComparison, pane: usize) -> Option<HeaderAction> {
    let scenes = &shown.comparison.scene.panes;
    let heading = scenes[pane].heading(scenes);
    ui.spacing_mut().item_spacing = vec2(4.0, 0.0);
    let title = Label::new(style::strong(style::display_text(&heading.title))).truncate();
    let (_, action) = Sides::new().height(ROW_HEIGHT).shrink_left().show(
        ui,
        |ui| ui.add(title),
        |ui| show_buttons(ui, shown, pane),
    );
    let subtitle = match &shown.comparison.request.panes[pane].subject {
        Subject::Model(diagram) if !diagram.warnings.is_empty() => {
            style::caption(style::capitalised(&diagram.warnings.join("; ")))
                .color(ui.visuals().warn_fg_color)
        }
        Subject::Model(_) => style::caption(counted(scenes[pane].scene.nodes.len() as u64, "node")),
        Subject::Log(_) => style::caption(style::display_text(&heading.subtitle)),
    };
    ui.add(Label::new(subtitle).truncate());
    // A path that one pane lacks may only be hidden there.
    let omissions = style::caption(heading.omissions.join(" · "));
    ui.add(Label::new(omissions).truncate());
    action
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
    let name_of = |diagram: &Diagram| shortened(&style::display_text(&diagram.name), 36);
    let mut chosen = None;
    let menu = ComboBox::from_id_salt("diagram")
        .selected_text(name_of(current))
        .show_ui(ui, |ui| {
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
