//! Above each pane: what it shows, and the way to its filters or its other diagrams.

use std::sync::Arc;

use egui::{Button, ComboBox, Label, Sides, Ui};

use super::ShownComparison;
use crate::analysis::{Diagram, Subject};
use crate::app::shell::notice_bar::sentence;
use crate::app::state::sources::OpenSource;
use crate::app::widgets::style;
use crate::support::human::{counted, shortened};

pub(crate) const HEIGHT: f32 = 54.0;

pub(crate) enum HeaderAction {
    Filter,
    Close,
    Show(Arc<Diagram>),
}

pub(crate) fn show(ui: &mut Ui, shown: &ShownComparison, pane: usize) -> Option<HeaderAction> {
    let (panes, number) = (&shown.comparison.scene.panes, pane + 1);
    let subject = &shown.comparison.request.panes[pane].subject;
    ui.spacing_mut().item_spacing = egui::vec2(4.0, 0.0);
    let buttons = |ui: &mut Ui| {
        let close = |ui: &mut Ui| {
            ui.add(Button::new("×").frame_when_inactive(false))
                .accessible_name(format!("Close pane {number}"))
                .on_hover_text("Close this pane")
        };
        let close = (panes.len() > 2 && close(ui).clicked()).then_some(HeaderAction::Close);
        close.or(match (&shown.files[pane], subject) {
            (OpenSource::Model(_, diagrams), Subject::Model(current)) if diagrams.len() > 1 => {
                choose_diagram(ui, diagrams, current)
            }
            (OpenSource::Model(..), _) => None,
            (OpenSource::Log(_), _) => ui
                .button("Filter")
                .accessible_name(format!("Filter pane {number}"))
                .clicked()
                .then_some(HeaderAction::Filter),
        })
    };
    let crate::scene::comparison::PaneHeading { title, subtitle } = panes[pane].heading(panes);
    let title =
        |ui: &mut Ui| ui.add(Label::new(style::strong(style::display_text(&title))).truncate());
    let action = Sides::new()
        .height(style::ROW_HEIGHT)
        .shrink_left()
        .show(ui, title, buttons)
        .1;
    let note = match subject {
        Subject::Model(diagram) if !diagram.warnings.is_empty() => {
            style::caption(sentence(&diagram.warnings.join("; "))).color(ui.visuals().warn_fg_color)
        }
        Subject::Model(_) => style::caption(counted(panes[pane].scene.nodes.len() as u64, "node")),
        Subject::Log(_) => style::caption(style::display_text(&subtitle)),
    };
    ui.add(Label::new(note).truncate());
    action
}

fn choose_diagram(
    ui: &mut Ui,
    diagrams: &[Arc<Diagram>],
    current: &Arc<Diagram>,
) -> Option<HeaderAction> {
    let name = |diagram: &Diagram| shortened(&style::display_text(&diagram.name), 36);
    let choices = |ui: &mut Ui| {
        let mut is_clicked = |diagram: &Arc<Diagram>| {
            ui.selectable_label(Arc::ptr_eq(diagram, current), name(diagram))
                .clicked()
        };
        diagrams.iter().fold(None, |chosen, diagram| {
            is_clicked(diagram)
                .then(|| HeaderAction::Show(Arc::clone(diagram)))
                .or(chosen)
        })
    };
    let menu = ComboBox::from_id_salt("diagram")
        .selected_text(name(current))
        .show_ui(ui, choices);
    menu.response.accessible_name("Diagram");
    menu.inner.flatten()
}
