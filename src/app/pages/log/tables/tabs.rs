//! What the three tabs of tables share: the chosen case or variant, and the table to save.

use std::sync::Arc;

use egui::Ui;

use super::cases::CasesTab;
use super::statistics::StatisticsTab;
use super::table_view::TableAction;
use super::timeline_button;
use super::variants::VariantsTab;
use crate::analysis::document::tables::{RowTrace, TableRequest};
use crate::analysis::{Document, LayoutKind, ViewRequest};
use crate::app::state::{Command, OpenLog, Tab};
use crate::filter::Filters;

pub(in crate::app::pages::log) struct TableTabs {
    variants: VariantsTab,
    cases: CasesTab,
    pub(crate) statistics: StatisticsTab,
    /// The map highlights the path of this case or variant.
    pub(crate) chosen: Option<RowTrace>,
    /// The table whose save button was clicked last.
    pub(crate) to_save: Option<TableRequest>,
}

impl TableTabs {
    pub(crate) fn new(document: &Arc<Document>) -> Self {
        Self {
            variants: VariantsTab::new(document),
            cases: CasesTab::new(document),
            statistics: StatisticsTab::new(document),
            chosen: None,
            to_save: None,
        }
    }

    /// The tables follow `shown`, which in a sweep is narrower than the filters of `request`, the
    /// view that the user edits.
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        tab: Tab,
        log: &OpenLog,
        document: &Arc<Document>,
        shown: &Filters,
        request: &mut ViewRequest,
    ) -> Option<Command> {
        let chosen = self.chosen.as_ref();
        let action = match tab {
            Tab::Variants => self.variants.show(ui, document, shown, chosen, request),
            Tab::Cases => self
                .cases
                .show(ui, document, shown, chosen, &mut request.layout),
            _ => self
                .statistics
                .show(ui, log, document, shown, &mut request.filters),
        };
        match action? {
            TableAction::Save(table) => {
                self.to_save = Some(table);
                Some(Command::SaveTable)
            }
            TableAction::Choose(trace) => {
                if let Some(LayoutKind::Timeline(source)) = &mut request.layout.kind {
                    *source = timeline_button::source_of(document, &trace);
                }
                self.chosen = Some(trace);
                None
            }
        }
    }
}
