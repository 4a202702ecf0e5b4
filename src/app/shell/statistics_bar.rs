//! The bar that says whose statistics are shown: the Map tab's, or those of a pane of the comparison.

use egui::{Panel, Ui};

use crate::analysis::workspace::ByPage;
use crate::app::pages::Page;
use crate::app::state::Tab;
use crate::app::widgets::style;
use crate::support::human::shortened;

const MAX_TITLE_CHARS: usize = 48;

/// Shows nothing unless the tab is one of statistics and a comparison has a log.
pub(super) fn show(ui: &mut Ui, tab: &mut Tab, pages: &ByPage<Option<Page>>) {
    let Some(Page::Compare(comparison)) = &pages.comparison else {
        return;
    };
    if !tab.shows_statistics() || comparison.first_log_pane().is_none() {
        return;
    }
    let row = |ui: &mut Ui| {
        ui.label(style::caption("Statistics of"));
        if matches!(pages.map, Some(Page::Log(_))) {
            ui.selectable_value(tab, Tab::Statistics, "The Map tab");
        }
        for (pane, title) in comparison.titles_of_logs() {
            let title = style::display_text(&shortened(&title, MAX_TITLE_CHARS));
            ui.selectable_value(tab, Tab::PaneStatistics { pane }, title);
        }
    };
    let bar = Panel::top("choice of statistics").frame(style::bar_frame(ui));
    bar.show(ui, |ui| ui.horizontal_wrapped(row));
}
