//! A log's map, with what is highlighted on it and the buttons below it.

use egui::{Button, Ui};

use super::page::LogPage;
use super::replay_bar::ReplayBar;
use super::sweep_bar::SweepBar;
use crate::analysis::document::tables::TraceOwner;
use crate::analysis::{LayoutKind, LayoutOptions, ViewRequest};
use crate::app::canvas::{MapOverlay, MapSelection, map_bar};
use crate::app::state::{DisplayOptions, PageCommand, Tab};
use crate::app::widgets::focus::{self, Successor};
use crate::app::widgets::{overlays, style};
use crate::graph::{EdgeId, GraphElement, NodeId};
use crate::scene::SceneKind;
use crate::support::human::named_id;

impl LogPage {
    pub(super) fn show_map(
        &mut self,
        ui: &mut Ui,
        tab: Tab,
        request: &mut ViewRequest,
        display: DisplayOptions,
    ) -> Option<PageCommand> {
        let path = self.highlighted_path();
        let command = map_bar::show(ui, display, |ui| {
            if tab == Tab::Map && !self.document.is_object_centric() {
                self.show_player_buttons(ui);
            }
            self.show_highlight_button(ui, &path);
            show_timeline_button(ui, &mut request.layout);
        });
        self.show_omissions(ui);
        self.viewport = ui.available_size();
        if let Some(error) = self.map.error() {
            let title = if self.map.can_retry() {
                "The server has given no answer"
            } else {
                "The map can't be drawn"
            };
            return self.show_empty_state(ui, title, &style::capitalised(error));
        }
        let cases = self
            .map
            .result()
            .map(|response| response.view.summary.cases());
        let canvas = if tab == Tab::Map {
            &mut self.canvas
        } else {
            &mut self.side_canvas
        };
        let scene = self.map.result().map(|response| &response.view.scene);
        let has_no_objects =
            scene.is_some_and(|scene| scene.kind == SceneKind::ObjectMap && scene.nodes.is_empty());
        if has_no_objects && canvas.scene.phase().is_none() {
            let advice = "Switch on an object type above, remove a filter, or undo.";
            return self.show_empty_state(ui, "No object is on the map", advice);
        }
        if cases == Some(0) && canvas.scene.phase().is_none() {
            let advice =
                "A case has to pass every filter. Remove one of the filters above, or undo.";
            return self.show_empty_state(ui, "No case matches these filters", advice);
        }
        let tokens = match &self.replay {
            Some(replay) if tab == Tab::Map && self.drawn_layout.draws_graph() => replay.tokens(),
            _ => Vec::new(),
        };
        let overlay = MapOverlay {
            selection: &mut self.selection,
            path: &path,
            tokens: &tokens,
        };
        canvas.show(ui, display, cases.unwrap_or(0), request, overlay);
        if !self
            .selection
            .elements()
            .all(|element| self.has_details(element))
        {
            self.selection = MapSelection::default();
        }
        command
    }

    /// Returns the nodes that the chosen case or variant passes, as far as the map shows them.
    pub(super) fn highlighted_path(&self) -> Vec<NodeId> {
        match (&self.tables.chosen, self.map.result()) {
            (Some(trace), Some(response)) if self.drawn_layout.draws_graph() => {
                response.view.summary.path_on_map(&trace.activities)
            }
            _ => Vec::new(),
        }
    }

    /// A tree's gateways and edges, and a timeline's repeats, are not part of the log's graph.
    fn has_details(&self, element: GraphElement) -> bool {
        let node_count = self.document.appearances.iter().len();
        let has_known_nodes = element.nodes().all(|node| node.index() < node_count);
        has_known_nodes && (self.drawn_layout.draws_graph() || !element.is_edge())
    }

    fn show_empty_state(&self, ui: &mut Ui, title: &str, advice: &str) -> Option<PageCommand> {
        overlays::empty_state(ui, title, advice, |ui| {
            let undo = self.map.show_undo_or_retry(ui);
            let is_cleared = !self.map.can_retry() && ui.link("Clear all filters").clicked();
            undo.or(is_cleared.then_some(PageCommand::ClearFilters))
        })
    }

    fn show_omissions(&self, ui: &mut Ui) {
        for omission in &self.canvas.scene.target().omissions {
            let text = style::caption(omission).color(ui.visuals().warn_fg_color);
            ui.vertical_centered(|ui| ui.label(text));
        }
    }

    pub(super) fn show_sweep_button(&mut self, ui: &mut Ui, title: &str) {
        if self.sweep.is_some() {
            return;
        }
        let hint = "Go through years, quarters, months or an attribute's values";
        let button = ui.button(title).on_hover_text(hint);
        focus::receive(&button, Successor::StartSweep);
        if button.clicked() {
            focus::pass_on(&button, Successor::PlaySweep);
            self.sweep = Some(SweepBar::new(&self.prepared.facets));
            self.prepare_for_player();
        }
    }

    fn show_replay_button(&mut self, ui: &mut Ui) {
        if self.replay.is_some() || !self.log.facets.has_times() {
            return;
        }
        let button = ui
            .add_enabled(!self.document.is_on_server(), Button::new("Replay"))
            .on_disabled_hover_text(
                "The replay needs the cases on this computer. Bring them here first",
            )
            .on_hover_text("Watch the cases move over the map");
        focus::receive(&button, Successor::StartReplay);
        if button.clicked() {
            focus::pass_on(&button, Successor::PlayReplay);
            self.replay = Some(ReplayBar::new());
            self.prepare_for_player();
        }
    }

    fn show_player_buttons(&mut self, ui: &mut Ui) {
        self.show_sweep_button(ui, "Sweep");
        self.show_replay_button(ui);
    }

    /// A player's bar takes space from the map. One that opened whole has to stay whole.
    fn prepare_for_player(&mut self) {
        self.canvas.cameras.settle_opening();
        self.tables.chosen = None;
    }

    /// Names the highlighted path. A click clears the highlight.
    fn show_highlight_button(&mut self, ui: &mut Ui, path: &[NodeId]) {
        let Some(trace) = self.tables.chosen.as_ref().filter(|_| !path.is_empty()) else {
            return;
        };
        let edges = &self.canvas.scene.target().edges;
        let is_drawn = |id: EdgeId| edges.binary_search_by_key(&id, |edge| edge.id).is_ok();
        let is_whole = path.len() == trace.activities.len() + NodeId::TERMINALS
            && EdgeId::along(path).all(is_drawn);
        let name = match &trace.owner {
            TraceOwner::Variant { number } => format!("Path of variant {number}"),
            TraceOwner::Case { id, .. } => format!("Path of {}", named_id("case", id)),
        };
        let note = if is_whole { "" } else { ", partly hidden" };
        let hint = if is_whole {
            "Clear the highlight"
        } else {
            "Raise the sliders on the Map tab to see the whole path"
        };
        let button = Button::new(style::display_text(&name) + note)
            .right_text("×")
            .truncate();
        if ui.add(button).on_hover_text(hint).clicked() {
            self.tables.chosen = None;
        }
    }
}

/// Names the timeline, if one is shown. A click goes back to the map.
fn show_timeline_button(ui: &mut Ui, layout: &mut LayoutOptions) {
    let Some(LayoutKind::Timeline(source)) = &layout.kind else {
        return;
    };
    let button = Button::new(style::display_text(&source.title()))
        .right_text("×")
        .truncate();
    let hint = "Give each activity a row, with a bar where it runs";
    ui.checkbox(&mut layout.has_time_axis, "Time axis")
        .on_hover_text(hint);
    if ui.add(button).on_hover_text("Back to the map").clicked() {
        layout.kind = None;
    }
}
