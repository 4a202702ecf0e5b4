//! Places the parts of the Conformance tab on a log's page.

use egui::{CentralPanel, Panel, Ui};

use super::conformance::ConformanceAction;
use super::page::LogPage;
use crate::analysis::ViewRequest;
use crate::app::canvas::map_bar;
use crate::app::state::{Command, DisplayOptions, OpenPanels, Tab};
use crate::app::widgets::style;

impl LogPage {
    pub(super) fn show_conformance_tab(
        &mut self,
        ui: &mut Ui,
        request: &mut ViewRequest,
        display: DisplayOptions,
        panels: &mut OpenPanels,
    ) -> Option<Command> {
        let centre = CentralPanel::no_frame().frame(style::canvas_frame(display.theme));
        let shown = self.shown_request().filters;
        if !self.conformance.update(ui, &self.log, &shown, display) {
            // A running sweep narrows the cases here too, so its bar stays in sight.
            self.show_sweep(ui, Tab::Conformance);
            let progress = self.map.progress();
            let content = |ui: &mut Ui| {
                self.conformance
                    .show_empty(ui, &self.log, &mut request.filters, progress)
            };
            return centre.show(ui, content).inner;
        }
        let panel = Panel::left("conformance")
            .frame(style::side_frame(ui))
            .default_size(384.0)
            .size_range(320.0..=640.0);
        let content = |ui: &mut Ui| {
            self.conformance
                .show_panel(ui, &self.log, &mut request.filters, display)
        };
        let action = panel
            .show_collapsible(ui, &mut panels.left, content)
            .and_then(|shown| shown.inner);
        self.show_sweep(ui, Tab::Conformance);
        let model_area = |ui: &mut Ui| {
            let command = map_bar::show(ui, display, |ui| {
                self.show_sweep_button(ui, "Sweep over time")
            });
            self.conformance.show_model(ui, request, display);
            command
        };
        let zoom_command = centre.show(ui, model_area).inner;
        match action {
            Some(ConformanceAction::Command(command)) => Some(command),
            Some(ConformanceAction::SaveTable(table)) => {
                self.tables.to_save = Some(table);
                Some(Command::SaveTable)
            }
            None => zoom_command.map(Command::Page),
        }
    }
}
