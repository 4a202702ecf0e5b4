//! A table that can be sorted and searched, and that fetches only the rows around the visible ones.

use std::cell::OnceCell;
use std::sync::Arc;

use egui::{
    Align, Button, EventFilter, FocusDirection, Key, Label, Layout, Response, RichText, ScrollArea,
    Sense, Sides, Ui, vec2,
};
use egui_extras::{Column, TableBody, TableBuilder};

use super::sequence_chips::{self, ChipTexts};
use crate::analysis::Document;
use crate::analysis::document::paging::RowPage;
use crate::analysis::document::tables::{
    ColumnKind, RowTrace, SortOrder, TableCell, TableColumn, TableHeader, TableKind, TableRequest,
};
use crate::app::state::Command;
use crate::app::tasks::PagedList;
use crate::app::widgets::style::{self, ROW_HEIGHT};
use crate::app::widgets::{menus, overlays};
use crate::filter::Filters;
use crate::support::durations::TimeBasis;
use crate::support::human::{number, percent, shortened};

const BODY_ROW_HEIGHT: f32 = ROW_HEIGHT + 2.0;
const COLUMN_GAP: f32 = 10.0;
const SCROLL_BAR_WIDTH: f32 = 14.0;
const MAX_CELL_CHARS: usize = 300;

pub(in crate::app::pages) enum TableAction {
    Choose(RowTrace),
    Save(TableRequest),
}

pub(super) struct TableView {
    /// Accessible names call the table this, as in "Sort the cases".
    name: &'static str,
    /// The rows are of this document.
    document: Arc<Document>,
    sort: Option<SortOrder>,
    search: String,
    /// The row that the arrow keys move on from.
    cursor: Option<usize>,
    /// Whether the row at the cursor is to be chosen as soon as it has been fetched.
    is_choice_pending: bool,
    rows: PagedList<TableRequest>,
    /// Only a table with a column of sequences needs these.
    chip_texts: OnceCell<ChipTexts>,
}

impl TableView {
    pub(super) fn new(name: &'static str, document: &Arc<Document>) -> Self {
        Self {
            name,
            document: Arc::clone(document),
            sort: None,
            search: String::new(),
            cursor: None,
            is_choice_pending: false,
            rows: PagedList::default(),
            chip_texts: OnceCell::new(),
        }
    }

    pub(super) fn clear_sort(&mut self) {
        self.sort = None;
    }

    /// `heading` fills the left of the line above the table, and gets the number of all rows.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        document: &Arc<Document>,
        filters: &Filters,
        kind: TableKind,
        heading: impl FnOnce(&mut Ui, usize),
        is_chosen: impl Fn(&RowTrace) -> bool,
    ) -> Option<TableAction> {
        if !self.document.has_same_nodes(document) {
            self.chip_texts.take();
        }
        self.document = Arc::clone(document);
        let is_searchable = !matches!(kind, TableKind::Variants | TableKind::Events(_));
        let request = TableRequest {
            filters: filters.clone(),
            kind,
            sort: self.sort,
            search: self.search.clone(),
        };
        let Some(page) = self.rows.update(ui.ctx(), document, request) else {
            overlays::updating_note(ui, self.rows.is_working());
            return None;
        };
        let (_, is_saved) = Sides::new().height(ROW_HEIGHT).shrink_left().show(
            ui,
            |ui| heading(ui, page.header.all_rows),
            |ui| self.show_tools(ui, is_searchable),
        );
        if page.header.is_case_left_out {
            let note = style::caption("The filters leave this case out");
            ui.label(note.color(ui.visuals().warn_fg_color));
        }
        let width = ui.available_width() - SCROLL_BAR_WIDTH;
        ui.push_id(self.name, |ui| {
            ScrollArea::horizontal()
                .auto_shrink(false)
                .show(ui, |ui| self.show_table(ui, &page, width, is_chosen));
        });
        if is_saved {
            return Some(TableAction::Save(page.header.request.clone()));
        }
        self.take_choice(&page).map(TableAction::Choose)
    }

    /// Returns whether the save button was clicked.
    fn show_tools(&mut self, ui: &mut Ui, is_searchable: bool) -> bool {
        let save = ui
            .button(Command::SaveTable.name())
            .accessible_name(format!("Save {} as CSV", self.name));
        if is_searchable {
            let field = style::text_field(&mut self.search, "Search").desired_width(130.0);
            ui.add(field)
                .accessible_name(format!("Search {}", self.name));
        }
        overlays::updating_note(ui, self.rows.is_working());
        save.clicked()
    }

    fn show_table(
        &mut self,
        ui: &mut Ui,
        page: &Arc<RowPage<TableRequest>>,
        width: f32,
        is_chosen: impl Fn(&RowTrace) -> bool,
    ) {
        // The whole table is one stop for Tab, and the arrow keys choose its rows.
        let area = ui.interact(
            ui.clip_rect(),
            ui.scope_id().with("rows"),
            Sense::focusable_noninteractive(),
        );
        let area = area.accessible_name(format!("Rows of {}", self.name));
        let row_by_keys = row_by_keys(ui, &area, self.cursor, page.row_count);
        let columns = &page.header.columns;

        ui.spacing_mut().item_spacing = vec2(COLUMN_GAP, 0.0);
        let mut table = TableBuilder::new(ui)
            .striped(true)
            .sense(Sense::CLICK)
            .min_scrolled_height(0.0)
            .auto_shrink(false);
        if let Some(row) = row_by_keys {
            table = table.scroll_to_row(row, None);
        }
        for width in column_widths(columns, page.header.display.basis, width) {
            table = table.column(Column::exact(width).clip(true));
        }
        let mut clicked_row = None;
        table
            .header(ROW_HEIGHT + 4.0, |mut header| {
                for (index, column) in columns.iter().enumerate() {
                    header.col(|ui| {
                        ui.with_layout(cell_layout(column.kind), |ui| {
                            self.show_column_title(ui, index, column)
                        });
                    });
                }
            })
            .body(|body| clicked_row = self.show_body(body, page, &area, is_chosen));
        if let Some(row) = row_by_keys.or(clicked_row) {
            self.cursor = Some(row);
            self.is_choice_pending = true;
            area.request_focus();
        }
    }

    /// Returns the row that was clicked.
    fn show_body(
        &mut self,
        body: TableBody<'_>,
        page: &Arc<RowPage<TableRequest>>,
        area: &Response,
        is_chosen: impl Fn(&RowTrace) -> bool,
    ) -> Option<usize> {
        let mut visible_page = None;
        let mut clicked = None;
        body.rows(BODY_ROW_HEIGHT, page.row_count, |mut row| {
            let index = row.index();
            if visible_page.is_none() {
                // The columns are built for `page`, so rows of another table wait for the next
                // frame.
                let newest = self.rows.page_at(&area.ctx, index);
                visible_page = newest.filter(|newest| newest.header.request == page.header.request);
            }
            let listed = visible_page.as_ref().unwrap_or(page).row(index);
            row.set_selected(
                listed
                    .and_then(|listed| listed.trace.as_ref())
                    .is_some_and(&is_chosen),
            );
            if area.has_focus() && self.cursor == Some(index) {
                row.set_hovered(true);
            }
            for (column_index, column) in page.header.columns.iter().enumerate() {
                row.col(|ui| {
                    if let Some(listed) = listed {
                        let cell = &listed.cells[column_index];
                        ui.with_layout(cell_layout(column.kind), |ui| {
                            self.show_cell(ui, cell, &page.header)
                        });
                    }
                });
            }
            if row.response().clicked() {
                clicked = Some(index);
            }
        });
        clicked
    }

    fn show_column_title(&mut self, ui: &mut Ui, index: usize, column: &TableColumn) {
        let current = self.sort.filter(|sort| sort.column == index);
        let arrow = match current {
            Some(sort) if sort.is_descending => " ↓",
            Some(_) => " ↑",
            None => "",
        };
        let title = style::strong(style::display_text(&column.title) + arrow).size(12.5);
        let response = ui
            .add(Button::new(title).frame(false).truncate())
            .accessible_name(format!("Sort {} by {}", self.name, column.title))
            .on_hover_text(&column.title);
        if response.clicked() {
            let is_descending = match current {
                Some(sort) => !sort.is_descending,
                None => !matches!(column.kind, ColumnKind::Text | ColumnKind::Time),
            };
            self.sort = Some(SortOrder {
                column: index,
                is_descending,
            });
            ui.ctx().request_repaint();
        }
    }

    fn show_cell(&self, ui: &mut Ui, cell: &TableCell, header: &TableHeader) {
        let text = match cell {
            TableCell::Empty => return,
            TableCell::Sequence(activities) => {
                let names = self.document.activity_names();
                return sequence_chips::show(
                    ui,
                    names,
                    self.chip_texts.get_or_init(|| ChipTexts::new(names)),
                    activities,
                    &header.top_variants,
                );
            }
            TableCell::Text(text) => style::display_text(&shortened(text, MAX_CELL_CHARS)),
            TableCell::Count(count) => number(*count),
            TableCell::Share(share) => percent(*share),
            TableCell::Seconds(seconds) => header.display.basis.format(*seconds),
            TableCell::Time(time) => header
                .display
                .zone
                .clock(*time)
                .strftime("%Y-%m-%d %H:%M:%S")
                .to_string(),
        };
        ui.add(Label::new(RichText::new(text).size(13.0)).truncate());
    }

    /// After Home or End, the chosen row arrives only once the table has scrolled to it.
    fn take_choice(&mut self, page: &RowPage<TableRequest>) -> Option<RowTrace> {
        let cursor = self.cursor.filter(|_| self.is_choice_pending)?;
        let row = page.row(cursor);
        self.is_choice_pending = row.is_none() && cursor < page.row_count;
        row?.trace.clone()
    }
}

/// Returns the row that this frame's keys move the cursor to.
fn row_by_keys(ui: &Ui, area: &Response, cursor: Option<usize>, row_count: usize) -> Option<usize> {
    if row_count == 0 {
        return None;
    }
    // While no control has the focus, Down leads into the first table.
    let is_unfocused = ui.memory(|memory| memory.focused().is_none());
    let is_entered = is_unfocused
        && !menus::are_keys_taken(ui.ctx())
        && ui.input(|input| input.key_pressed(Key::ArrowDown));
    if !is_entered && !area.has_focus() {
        return None;
    }
    if is_entered {
        ui.memory_mut(|memory| memory.move_focus(FocusDirection::None));
    }
    let arrows = EventFilter {
        vertical_arrows: true,
        ..EventFilter::default()
    };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(area.id, arrows));
    let page_rows = (area.rect.height() / BODY_ROW_HEIGHT) as isize - 2;
    let offsets = [
        (Key::ArrowUp, -1),
        (Key::ArrowDown, 1),
        (Key::PageUp, -page_rows),
        (Key::PageDown, page_rows),
        (Key::Home, isize::MIN),
        (Key::End, isize::MAX),
        (Key::Enter, 0),
    ];
    let (_, offset) = offsets
        .into_iter()
        .find(|&(key, _)| ui.input(|input| input.key_pressed(key)))?;
    // Without a cursor, the keys move from just above the first row.
    let from = cursor.map_or(-1, |cursor| cursor as isize);
    Some(from.saturating_add(offset).clamp(0, row_count as isize - 1) as usize)
}

/// Texts and sequences share the width that the numbers leave.
fn column_widths(columns: &[TableColumn], basis: TimeBasis, table_width: f32) -> Vec<f32> {
    let title_width = |column: &TableColumn| 7.0 * column.title.chars().count() as f32 + 14.0;
    let min_width = |column: &TableColumn| match column.kind {
        ColumnKind::Text if column.title == "Activity" => 210.0,
        ColumnKind::Text | ColumnKind::Sequence => 120.0,
        ColumnKind::Time => title_width(column).max(136.0),
        ColumnKind::Seconds if basis.is_working() => title_width(column).max(92.0),
        ColumnKind::Count | ColumnKind::Share | ColumnKind::Seconds => {
            title_width(column).max(62.0)
        }
    };
    let needed: f32 = columns
        .iter()
        .map(|column| min_width(column) + COLUMN_GAP)
        .sum();
    let text_columns = columns.iter().filter(|column| is_text(column.kind)).count();
    let extra = (table_width - needed).max(0.0) / text_columns.max(1) as f32;
    let width =
        |column: &TableColumn| min_width(column) + if is_text(column.kind) { extra } else { 0.0 };
    columns.iter().map(width).collect()
}

fn is_text(kind: ColumnKind) -> bool {
    matches!(kind, ColumnKind::Text | ColumnKind::Sequence)
}

fn cell_layout(kind: ColumnKind) -> Layout {
    if is_text(kind) {
        Layout::left_to_right(Align::Center)
    } else {
        Layout::right_to_left(Align::Center)
    }
}
