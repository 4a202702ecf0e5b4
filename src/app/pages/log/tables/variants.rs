//! The Variants tab.

use std::sync::Arc;

use egui::{Label, Ui};

use super::table_view::{TableAction, TableView};
use super::timeline_button;
use crate::analysis::document::tables::{RowTrace, TableKind};
use crate::analysis::document::variants::VariantFilterRequest;
use crate::analysis::{
    ColumnSource, Document, LayoutKind, LayoutOptions, TimelineSource, ViewRequest,
};
use crate::app::tasks::{LatestResponse, LatestResult};
use crate::app::widgets::style;
use crate::filter::Filters;
use crate::support::human::counted;

pub(super) struct VariantsTab {
    table: TableView,
    /// After a click on "Keep its cases", this fetches the filter to add.
    pending_filter: Option<LatestResponse<VariantFilterRequest>>,
}

impl VariantsTab {
    pub(super) fn new(document: &Arc<Document>) -> Self {
        Self {
            table: TableView::new("the variants", document),
            pending_filter: None,
        }
    }

    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        document: &Arc<Document>,
        shown: &Filters,
        chosen: Option<&RowTrace>,
        request: &mut ViewRequest,
    ) -> Option<TableAction> {
        if let Some(filter) = self.pending_filter.as_mut().and_then(LatestResult::poll) {
            request.filters = request.filters.and(filter.clone());
            self.pending_filter = None;
        }
        let activities = chosen.map(|trace| &trace.activities);
        let heading = |ui: &mut Ui, variant_count: usize| {
            ui.label(style::strong(counted(variant_count as u64, "variant")));
            let Some(activities) = activities else {
                ui.add(
                    Label::new(style::caption("Click a variant to highlight its path.")).truncate(),
                );
                return;
            };
            let names = document.names_of(activities);
            timeline_button::show(
                ui,
                TimelineSource::Variant(names.clone()),
                &mut request.layout,
            );
            if ui.button("Draw as a column").clicked() {
                add_first_column(&mut request.layout, names);
            }
            if ui.button("Keep its cases").clicked() {
                let filter_request = VariantFilterRequest {
                    filters: shown.clone(),
                    activities: activities.clone(),
                };
                let pending = self.pending_filter.insert(LatestResponse::default());
                pending.ask(ui.ctx(), document, filter_request);
            }
        };
        let is_chosen = |trace: &RowTrace| Some(&trace.activities) == activities;
        self.table
            .show(ui, document, shown, TableKind::Variants, heading, is_chosen)
    }
}

fn add_first_column(layout: &mut LayoutOptions, names: Vec<String>) {
    let mut columns = vec![names];
    if let Some(ColumnSource::Custom(earlier)) = layout.columns.take() {
        columns.extend(earlier);
    }
    layout.kind = Some(LayoutKind::Columns);
    layout.columns = Some(ColumnSource::Custom(columns));
}
