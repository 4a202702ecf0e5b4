//! The map, what is lit on it, and the buttons in its corners.

use egui::Ui;

use super::LogPage;
use super::replay::ReplayBar;
use super::sweep::SweepBar;
use crate::analysis::{LayoutKind, LayoutOptions, ViewRequest};
use crate::app::canvas::Overlay;
use crate::app::pages::page::PageCommand;
use crate::app::shell::menu_bar::Command;
use crate::app::widgets::{self, style};
use crate::app::{DisplayOptions, Tab};
use crate::graph::{GraphElement, NodeId};
use crate::mining;

impl LogPage {
    pub(crate) fn show_map(
        &mut self,
        ui: &mut Ui,
        tab: Tab,
        request: &mut ViewRequest,
        display: DisplayOptions,
    ) -> Option<Command> {
        let (whole, way) = (ui.available_rect_before_wrap(), self.way());
        self.viewport = whole.size();
        let cases = self
            .live
            .value
            .as_ref()
            .map(|shown| shown.view.summary.cases());
        let canvas = if tab == Tab::Map {
            &mut self.canvas
        } else {
            &mut self.side_canvas
        };
        let (title, advice) = match &self.live.error {
            Some(problem) => ("The map can't be drawn", problem.as_str()),
            None if cases == Some(0) && canvas.scene.phase().is_none() => (
                "No case matches these filters",
                "A case has to pass every filter. Remove one of the chips above, or go back.",
            ),
            None => {
                let dots = self
                    .replay
                    .as_ref()
                    .filter(|_| tab == Tab::Map && self.drawn_as.draws_graph())
                    .map(ReplayBar::dots)
                    .unwrap_or_default();
                let overlay = Overlay {
                    selected: &mut self.selection.part,
                    way: &way,
                    dots: &dots,
                };
                let zoom = canvas.show(
                    ui,
                    display,
                    cases.unwrap_or(0),
                    &mut request.filters,
                    overlay,
                );
                // A tree's gateways and edges, and a timeline's repeats, are no part of the map.
                let is_foreign = |part: &mut GraphElement| {
                    part.nodes()
                        .any(|node| node.index() >= self.log.document.appearances.iter().len())
                        || matches!(part, GraphElement::Edge(..) if !self.drawn_as.draws_graph())
                };
                self.selection.part.take_if(is_foreign);
                widgets::in_corner(ui, whole, egui::Align::Min, |ui| {
                    self.show_way(ui, &way);
                    name_timeline(ui, &mut request.layout);
                });
                if tab == Tab::Map {
                    widgets::in_corner(ui, whole, egui::Align::Max, |ui| self.offer_players(ui));
                }
                return zoom.map(Command::Page);
            }
        };
        let actions = |ui: &mut Ui| {
            let undo = self.history.can_undo()
                && ui
                    .add(widgets::primary_button(ui, "Undo the last change"))
                    .clicked();
            let clear = ui.link("Remove all filters").clicked();
            undo.then_some(PageCommand::Undo)
                .or(clear.then_some(PageCommand::ClearFilters))
        };
        widgets::empty_state(ui, title, advice, actions).map(Command::Page)
    }

    fn offer_players(&mut self, ui: &mut Ui) {
        let hint = "Step through years, quarters, months or an attribute's values";
        if self.sweep.is_none() && ui.button("Sweep").on_hover_text(hint).clicked() {
            (self.sweep, self.tables.chosen) = (Some(SweepBar::new(&self.log)), None);
        }
        if self.replay.is_none()
            && self.log.facets.starts.is_some()
            && ui
                .button("Replay")
                .on_hover_text("Watch the cases travel the map")
                .clicked()
        {
            (self.replay, self.tables.chosen) = (Some(ReplayBar::new()), None);
        }
    }

    /// Of the chosen case or variant, without the activities that the map hides.
    pub(crate) fn way(&self) -> Vec<NodeId> {
        let Some((chosen, shown)) = self
            .tables
            .chosen
            .as_ref()
            .filter(|_| self.drawn_as.draws_graph())
            .zip(self.live.value.as_ref())
        else {
            return Vec::new();
        };
        let summary = &shown.view.summary;
        let is_shown = |node: &NodeId| {
            node.activity()
                .is_none_or(|index| !summary.hidden[index] && !summary.selection.dropped[index])
        };
        mining::path_of(&chosen.steps).filter(is_shown).collect()
    }

    fn show_way(&mut self, ui: &mut Ui, way: &[NodeId]) {
        let Some(chosen) = self.tables.chosen.as_ref().filter(|_| !way.is_empty()) else {
            return;
        };
        let edges = &self.canvas.scene.scene.edges;
        let is_drawn = |ends: &[NodeId]| {
            edges
                .binary_search_by_key(&crate::graph::EdgeId::new(ends[0], ends[1]), |edge| edge.id)
                .is_ok()
        };
        let is_whole =
            way.len() == chosen.steps.len() + NodeId::TERMINALS && way.windows(2).all(is_drawn);
        let text = format!(
            "{}{}  ×",
            style::display_text(&chosen.name),
            if is_whole { "" } else { ", partly hidden" }
        );
        let hint = if is_whole {
            "Stop lighting its way"
        } else {
            "Raise the sliders on the Map tab to see all of its way"
        };
        if ui
            .add(egui::Button::new(text).truncate())
            .on_hover_text(hint)
            .clicked()
        {
            self.tables.chosen = None;
        }
    }
}

fn name_timeline(ui: &mut Ui, arrangement: &mut LayoutOptions) {
    let Some(LayoutKind::Timeline(source)) = &arrangement.kind else {
        return;
    };
    let button =
        egui::Button::new(format!("{}  ×", style::display_text(&source.title()))).truncate();
    if ui.add(button).on_hover_text("Back to the map").clicked() {
        arrangement.kind = None;
    }
}
