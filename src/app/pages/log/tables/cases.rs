//! The Cases tab, with the attributes and the events of the chosen case below it.

use std::sync::Arc;

use egui::{Frame, Label, Panel, ScrollArea, Ui};

use super::table_view::{TableAction, TableView};
use super::timeline_button;
use crate::analysis::document::details::CaseAttributesRequest;
use crate::analysis::document::tables::{RowTrace, TableKind, TraceOwner};
use crate::analysis::{Document, LayoutOptions, TimelineSource};
use crate::app::tasks::LatestResponse;
use crate::app::widgets::style;
use crate::filter::Filters;
use crate::support::human::{counted, shortened};

const MAX_VALUE_CHARS: usize = 60;

pub(super) struct CasesTab {
    cases: TableView,
    events: TableView,
    attributes: LatestResponse<CaseAttributesRequest>,
}

impl CasesTab {
    pub(super) fn new(document: &Arc<Document>) -> Self {
        Self {
            cases: TableView::new("the cases", document),
            events: TableView::new("the events", document),
            attributes: LatestResponse::default(),
        }
    }

    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        document: &Arc<Document>,
        shown: &Filters,
        chosen: Option<&RowTrace>,
        layout: &mut LayoutOptions,
    ) -> Option<TableAction> {
        let owner = chosen.map(|trace| &trace.owner);
        let mut events_action = None;
        if let Some(TraceOwner::Case { index, id }) = owner {
            let panel = Panel::bottom("events of a case")
                .frame(Frame::NONE)
                .resizable(true)
                .default_size(0.42 * ui.available_height());
            panel.show(ui, |ui| {
                // The panel would shrink to its content while the events are fetched.
                ui.set_min_height(ui.available_height());
                ui.add_space(8.0);
                self.show_attributes(ui, document, *index);
                let heading = |ui: &mut Ui, _| {
                    let title = format!("Events of {}", style::display_text(id));
                    ui.add(Label::new(style::strong(title)).truncate());
                };
                events_action = self.events.show(
                    ui,
                    document,
                    shown,
                    TableKind::Events(*index),
                    heading,
                    |_| false,
                );
            });
        }
        let heading = |ui: &mut Ui, case_count: usize| {
            ui.label(style::strong(counted(case_count as u64, "case")));
            if let Some(TraceOwner::Case { id, .. }) = owner {
                timeline_button::show(ui, TimelineSource::Case(id.clone()), layout);
            } else {
                ui.add(Label::new(style::caption("Click a case to see its events.")).truncate());
            }
        };
        let is_chosen = |trace: &RowTrace| Some(&trace.owner) == owner;
        self.cases
            .show(ui, document, shown, TableKind::Cases, heading, is_chosen)
            .or(events_action)
    }

    fn show_attributes(&mut self, ui: &mut Ui, document: &Arc<Document>, case: usize) {
        self.attributes.poll();
        self.attributes
            .ask(ui.ctx(), document, CaseAttributesRequest { case });
        let Some(attributes) = self
            .attributes
            .value()
            .filter(|attributes| !attributes.is_empty())
        else {
            return;
        };
        let entries: Vec<String> = attributes
            .iter()
            .map(|attribute| {
                let value = shortened(&attribute.value, MAX_VALUE_CHARS);
                format!("{}: {value}", attribute.key)
            })
            .collect();
        let text = style::caption(style::display_text(&entries.join("   ·   ")));
        ScrollArea::vertical()
            .id_salt("attributes")
            .min_scrolled_height(0.0)
            .max_height(48.0)
            .show(ui, |ui| ui.add(Label::new(text).wrap()));
    }
}
