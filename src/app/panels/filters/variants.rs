//! The list of the whole log's variants.

use egui::Ui;

use super::list::ScrollList;
use super::shares::RowShares;
use crate::analysis::Document;
use crate::analysis::document::variants::{ListedVariant, VariantListRequest};
use crate::app::state::OpenLog;
use crate::app::tasks::PagedList;
use crate::app::widgets::style;
use crate::filter::Filters;
use crate::server::MAX_LISTED_VARIANTS;
use crate::support::human::{counted, number};

/// A tooltip lists at most this many activities.
const MAX_TOOLTIP_ACTIVITIES: usize = 24;

#[derive(Default)]
pub(super) struct VariantList {
    variants: PagedList<VariantListRequest>,
}

impl VariantList {
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        log: &OpenLog,
        shares: RowShares<'_>,
        filters: &mut Filters,
        visible_rows: f32,
    ) {
        let ctx = ui.ctx().clone();
        self.variants
            .update(&ctx, &log.document, VariantListRequest);
        if log.document.is_on_server() && log.document.variant_count() == MAX_LISTED_VARIANTS {
            let count = number(MAX_LISTED_VARIANTS as u64);
            ui.label(style::caption(format!(
                "The {count} most frequent. The Variants tab has all."
            )));
        }
        let list = ScrollList {
            row_count: log.document.variant_count(),
            visible_rows,
            button_columns: 0,
        };
        let mut page = None;
        list.show(ui, |row| {
            let index = row.index();
            if page.is_none() {
                page = self.variants.page_at(&ctx, index);
            }
            row.col(|ui| {
                if let Some(variant) = page.as_ref().and_then(|page| page.row(index)) {
                    show_row(ui, log, shares, index, variant, filters);
                }
            });
        });
    }
}

fn show_row(
    ui: &mut Ui,
    log: &OpenLog,
    shares: RowShares<'_>,
    index: usize,
    variant: &ListedVariant,
    filters: &mut Filters,
) {
    let sequence = || log.document.names_of(&variant.activities);
    let is_checked = filters
        .variants()
        .is_some_and(|chosen| chosen.contains(&sequence()));
    let number = index + 1;
    let name = format!("{number}.  {}", variant.description);
    let row = shares.row(index, &name, variant.cases);
    let response = row.checkbox(ui, is_checked, &format!("Variant {number}"));
    if response
        .on_hover_ui(|ui| show_tooltip(ui, &log.document, variant, row.count))
        .clicked()
    {
        filters.toggle_variant(sequence());
    }
}

fn show_tooltip(ui: &mut Ui, document: &Document, variant: &ListedVariant, cases: u64) {
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.label(style::strong(counted(cases, "case")));
    let (listed, rest) = variant
        .activities
        .split_at(variant.activities.len().min(MAX_TOOLTIP_ACTIVITIES));
    for name in document.names_of(listed) {
        ui.label(format!("↓ {}", style::display_text(&name)));
    }
    if !rest.is_empty() {
        ui.weak(format!("and {}", counted(rest.len() as u64, "more event")));
    }
}
