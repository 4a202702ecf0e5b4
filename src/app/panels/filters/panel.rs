//! The side panel in which one click toggles a filter.
//!
//! Its shares follow the filters, but its rows are ordered by the whole log, and so never move.

use egui::{Align2, CollapsingHeader, Frame, Margin, Panel, ScrollArea, TextStyle, Ui, pos2};

use super::attributes::AttributeList;
use super::list::SearchBox;
use super::shares::{LatestShares, RowShares};
use super::variants::VariantList;
use super::{activities, starts};
use crate::analysis::document::shares::ShareList;
use crate::app::state::OpenLog;
use crate::app::widgets::style::{self, ROW_HEIGHT};
use crate::filter::Filters;
use crate::support::human::counted;

/// The headings and the histogram take this much of the panel's height, and the lists share the
/// rest.
const FIXED_HEIGHT: f32 = 340.0;
const MIN_ROWS: f32 = 12.0;
// Each list gets this share of the rows.
const VARIANTS_SHARE: f32 = 0.29;
const ACTIVITIES_SHARE: f32 = 0.42;
const VALUES_SHARE: f32 = 0.29;

pub(crate) struct FilterPanel {
    variants: VariantList,
    activity_search: SearchBox,
    attributes: AttributeList,
    variant_shares: LatestShares,
    activity_shares: LatestShares,
    value_shares: LatestShares,
}

impl FilterPanel {
    pub(crate) fn new(log: &OpenLog) -> Self {
        Self {
            variants: VariantList::default(),
            activity_search: SearchBox::default(),
            attributes: AttributeList::new(&log.facets),
            variant_shares: LatestShares::default(),
            activity_shares: LatestShares::default(),
            value_shares: LatestShares::default(),
        }
    }

    /// `shown` are the filters of the map, to which a sweep adds its period. `start_counts` has
    /// their cases in each bin of the histogram of starts.
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        log: &OpenLog,
        shown: &Filters,
        start_counts: &[u64],
        filters: &mut Filters,
    ) {
        let facets = &log.facets;
        let ctx = &ui.ctx().clone();
        let rows = ((ui.available_height() - FIXED_HEIGHT) / ROW_HEIGHT).max(MIN_ROWS);
        if !shown.reshaping_steps().is_empty() {
            show_reshaping_note(ui);
        }
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let shares = self
                .variant_shares
                .update(ctx, log, &ShareList::Variants, shown);
            list_section(ui, "Variants", shares, |ui| {
                self.variants
                    .show(ui, log, shares, filters, rows * VARIANTS_SHARE)
            });

            let shares = self
                .activity_shares
                .update(ctx, log, &ShareList::Activities, shown);
            list_section(ui, "Activities", shares, |ui| {
                let search = &mut self.activity_search;
                activities::show(ui, facets, shares, search, filters, rows * ACTIVITIES_SHARE)
            });

            section(ui, "Case start", |ui| {
                starts::show(ui, facets.starts.as_ref(), start_counts, filters)
            });

            let values = self.attributes.share_list(facets);
            let shares = self.value_shares.update(ctx, log, &values, shown);
            list_section(ui, "Attributes", shares, |ui| {
                self.attributes
                    .show(ui, facets, shares, filters, rows * VALUES_SHARE)
            });
        });
    }
}

/// The note stands below the lists, so that their rows stay where they are when it appears.
fn show_reshaping_note(ui: &mut Ui) {
    let frame = Frame::NONE.inner_margin(Margin::symmetric(0, 4));
    let note = style::caption("These lists count cases before any reshaping.");
    Panel::bottom("reshaping note")
        .frame(frame)
        .show(ui, |ui| ui.label(note));
}

/// Shows a section whose heading says what its shares are taken of.
fn list_section(ui: &mut Ui, title: &str, shares: RowShares<'_>, body: impl FnOnce(&mut Ui)) {
    section_of_shares(ui, title, &counted(shares.all_cases(), "case"), body);
}

/// `whole` is what the shares are taken of, as in "80 cases".
pub(super) fn section_of_shares(ui: &mut Ui, title: &str, whole: &str, body: impl FnOnce(&mut Ui)) {
    ui.painter().text(
        pos2(
            ui.max_rect().right() - 8.0,
            ui.cursor().top() + ROW_HEIGHT / 2.0,
        ),
        Align2::RIGHT_CENTER,
        format!("% of {whole}"),
        TextStyle::Small.resolve(ui.style()),
        ui.visuals().weak_text_color(),
    );
    section(ui, title, body);
}

pub(super) fn section(ui: &mut Ui, title: &str, body: impl FnOnce(&mut Ui)) {
    let header = CollapsingHeader::new(style::strong(title)).default_open(true);
    ui.push_id(title, |ui| header.show_unindented(ui, body));
    ui.add_space(2.0);
}
