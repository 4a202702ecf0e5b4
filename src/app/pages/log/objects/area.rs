//! The arrangement of the panels around the map of an object-centric log.

use egui::{CentralPanel, Panel, Ui};

use super::type_chips;
use crate::analysis::ViewRequest;
use crate::app::pages::log::LogPage;
use crate::app::panels::{flattening, import_report};
use crate::app::state::{Command, DisplayOptions};
use crate::app::widgets::style;
use crate::graph::NodeId;

impl LogPage {
    /// Shows the chips of the types above the map, and what the filters on objects do.
    pub(in crate::app::pages::log) fn show_type_bar(
        &self,
        ui: &mut Ui,
        request: &mut ViewRequest,
        display: DisplayOptions,
    ) {
        let summary = self
            .map
            .result()
            .and_then(|response| response.view.summary.objects.as_ref());
        let Some(facets) = &self.prepared.facets.objects else {
            return;
        };
        let bar = Panel::top("object types").frame(style::bar_frame(ui));
        bar.show(ui, |ui| {
            type_chips::show(
                ui,
                &self.document,
                facets,
                summary,
                &mut request.object_types,
                display,
            );
            let reach = summary.iter().flat_map(|summary| &summary.reach);
            let removed_events_note = request.filters.removed_events_note_for_objects();
            for text in reach.map(String::as_str).chain(removed_events_note) {
                ui.label(style::caption(style::display_text(text)));
            }
        });
    }

    /// Shows what stands below the legend. `found` is an activity that the user has searched for.
    pub(in crate::app::pages::log) fn show_object_details(
        &mut self,
        ui: &mut Ui,
        found: Option<NodeId>,
        request: &mut ViewRequest,
        display: DisplayOptions,
    ) -> Option<Command> {
        ui.separator();
        let shown = self.shown_request();
        self.objects.details.show(
            ui,
            &self.document,
            shown,
            &mut self.selection,
            request,
            display,
        );
        if let Some(node) = found {
            self.go_to_activity(node, request);
        }
        ui.separator();
        let report = &self.log.document.report;
        let flatten = flattening::show_menu(ui, report);
        import_report::show(ui, report).or(flatten)
    }

    /// Every tab but the map needs cases, and so asks which type of objects they are.
    pub(in crate::app::pages::log) fn show_choice_of_cases(&self, ui: &mut Ui) -> Option<Command> {
        let frame = style::side_frame(ui).inner_margin(28);
        let choice = |ui: &mut Ui| flattening::show_choice(ui, &self.log.document.report);
        CentralPanel::no_frame().frame(frame).show(ui, choice).inner
    }
}
