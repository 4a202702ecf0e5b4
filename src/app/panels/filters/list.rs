//! The scrolling list and the search box that the filter controls share.

use egui::style::ScrollStyle;
use egui::{Ui, vec2};
use egui_extras::{Column, TableBuilder, TableRow};

use crate::app::widgets::style::{self, ROW_HEIGHT};

/// A list in the form of a filter shows this many rows at a time.
pub(super) const FORM_ROWS: f32 = 10.0;
/// A list with more rows than this gets a search box.
const MAX_UNSEARCHED_ROWS: usize = 15;

/// A list that builds only its visible rows. It ends on half a row, which shows that more follow.
pub(super) struct ScrollList {
    pub(super) row_count: usize,
    pub(super) visible_rows: f32,
    /// The number of square columns after the one that has the names.
    pub(super) button_columns: usize,
}

impl ScrollList {
    pub(super) fn show(self, ui: &mut Ui, mut add_row: impl FnMut(&mut TableRow<'_, '_>)) {
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing = vec2(2.0, 0.0);
            ui.spacing_mut().scroll = ScrollStyle::thin();
            let name_width =
                ui.available_width() - 8.0 - self.button_columns as f32 * (ROW_HEIGHT + 2.0);
            TableBuilder::new(ui)
                .min_scrolled_height(0.0)
                .max_scroll_height((self.visible_rows.floor() + 0.5) * ROW_HEIGHT)
                .auto_shrink([false, true])
                .column(Column::exact(name_width))
                .columns(Column::exact(ROW_HEIGHT), self.button_columns)
                .body(|body| body.rows(ROW_HEIGHT, self.row_count, |mut row| add_row(&mut row)));
        });
    }
}

/// A search box, with the items that it matches.
#[derive(Default)]
pub(super) struct SearchBox {
    text: String,
    /// The list that `matches` belong to. Undo, or another filter's form, can put another in its
    /// place.
    list_id: String,
    item_count: usize,
    /// This is `None` while the box is empty, and then all items are shown.
    matches: Option<Vec<usize>>,
}

impl SearchBox {
    pub(super) fn text(&self) -> &str {
        self.text.trim()
    }

    /// `list_id` tells the list from the log's other lists. Returns the number of rows to show.
    pub(super) fn show<'a>(
        &mut self,
        ui: &mut Ui,
        hint: &str,
        list_id: &str,
        names: impl ExactSizeIterator<Item = &'a str>,
    ) -> usize {
        let item_count = names.len();
        if self.list_id != list_id || self.item_count != item_count {
            *self = Self {
                list_id: list_id.to_owned(),
                item_count,
                ..Self::default()
            };
        }
        let field = style::text_field(&mut self.text, hint).desired_width(f32::INFINITY);
        if item_count > MAX_UNSEARCHED_ROWS && ui.add(field).accessible_name(hint).changed() {
            let wanted = self.text.trim().to_lowercase();
            let matches = names
                .enumerate()
                .filter(|(_, name)| contains_ignoring_case(name, &wanted));
            self.matches = (!wanted.is_empty()).then(|| matches.map(|(item, _)| item).collect());
        }
        let row_count = self.matches.as_ref().map_or(item_count, Vec::len);
        if row_count == 0 {
            ui.label(style::caption("Nothing matches."));
        }
        row_count
    }

    /// Returns the index of the item that a row shows.
    pub(super) fn item_at(&self, row: usize) -> usize {
        self.matches.as_ref().map_or(row, |matches| matches[row])
    }
}

/// A list may hold a million ids, so ASCII names are compared without a copy.
fn contains_ignoring_case(name: &str, lowercase: &str) -> bool {
    if name.is_ascii() && !lowercase.is_empty() {
        let mut windows = name.as_bytes().windows(lowercase.len());
        windows.any(|window| window.eq_ignore_ascii_case(lowercase.as_bytes()))
    } else {
        name.to_lowercase().contains(lowercase)
    }
}
