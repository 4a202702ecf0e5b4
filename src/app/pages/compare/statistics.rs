//! The Statistics tab for one pane of a comparison.

use std::sync::Arc;

use egui::{CentralPanel, Panel, Ui};

use crate::analysis::Document;
use crate::analysis::document::tables::TableRequest;
use crate::app::pages::log::{StatisticsTab, TableAction};
use crate::app::panels::filters::ChipBar;
use crate::app::state::{Command, OpenLog};
use crate::app::widgets::style;
use crate::filter::Filters;

pub(crate) struct PaneStatistics {
    pub(super) pane: usize,
    pub(crate) log: Arc<OpenLog>,
    chips: ChipBar,
    pub(in crate::app::pages) tab: StatisticsTab,
    /// The table whose save button was clicked last.
    pub(crate) to_save: Option<TableRequest>,
}

impl PaneStatistics {
    pub(super) fn new(pane: usize, log: Arc<OpenLog>) -> Self {
        Self {
            pane,
            chips: ChipBar::default(),
            tab: StatisticsTab::new(&log.document),
            log,
            to_save: None,
        }
    }

    /// `document` is the log as the pane on screen reshapes it.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        document: &Arc<Document>,
        filters: &mut Filters,
    ) -> Option<Command> {
        let prepared = self.log.prepared_for(document);
        let bar = Panel::top("filters of a pane").frame(style::bar_frame(ui));
        let chip_command = bar
            .show(ui, |ui| self.chips.show(ui, &prepared, self.pane, filters))
            .inner;
        let centre = CentralPanel::no_frame().frame(style::side_frame(ui));
        let action = centre
            .show(ui, |ui| {
                self.tab
                    .show(ui, &self.log, document, &filters.clone(), filters)
            })
            .inner;
        if let Some(TableAction::Save(table)) = action {
            self.to_save = Some(table);
            return Some(Command::SaveTable);
        }
        chip_command
    }
}
