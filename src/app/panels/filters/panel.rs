//! The side panel in which one click toggles a filter.
//!
//! Its shares are of the whole log, so its rows never move.

use egui::{Align2, CollapsingHeader, ScrollArea, TextStyle, Ui, pos2};

use super::attributes::AttributeList;
use super::list::SearchBox;
use super::variants::VariantList;
use super::{activities, starts};
use crate::app::state::OpenLog;
use crate::app::widgets::style::{self, ROW_HEIGHT};
use crate::filter::Filters;

/// The headings and the histogram take this much of the panel's height, and the lists share the
/// rest.
const FIXED_HEIGHT: f32 = 370.0;
const MIN_ROWS: f32 = 12.0;

pub(crate) struct FilterPanel {
    variants: VariantList,
    activity_search: SearchBox,
    attributes: AttributeList,
}

impl FilterPanel {
    pub(crate) fn new(log: &OpenLog) -> Self {
        Self {
            variants: VariantList::new(log),
            activity_search: SearchBox::default(),
            attributes: AttributeList::new(&log.facets),
        }
    }

    /// `start_counts` has the selected cases in each bin of the histogram of starts.
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        log: &OpenLog,
        start_counts: &[u64],
        filters: &mut Filters,
    ) {
        let facets = &log.facets;
        let rows = ((ui.available_height() - FIXED_HEIGHT) / ROW_HEIGHT).max(MIN_ROWS);
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.painter().text(
                pos2(
                    ui.max_rect().right() - 8.0,
                    ui.cursor().top() + ROW_HEIGHT / 2.0,
                ),
                Align2::RIGHT_CENTER,
                "% of the whole log",
                TextStyle::Small.resolve(ui.style()),
                ui.visuals().weak_text_color(),
            );
            section(ui, "Variants", |ui| {
                self.variants.show(ui, log, filters, rows * 0.29)
            });
            section(ui, "Activities", |ui| {
                activities::show(ui, facets, &mut self.activity_search, filters, rows * 0.42)
            });
            section(ui, "Case start", |ui| {
                starts::show(ui, facets.starts.as_ref(), start_counts, filters)
            });
            section(ui, "Attributes", |ui| {
                self.attributes.show(ui, facets, filters, rows * 0.29)
            });
        });
    }
}

fn section(ui: &mut Ui, title: &str, body: impl FnOnce(&mut Ui)) {
    let header = CollapsingHeader::new(style::strong(title)).default_open(true);
    ui.push_id(title, |ui| header.show_unindented(ui, body));
    ui.add_space(2.0);
}
