//! A sortable table that builds only the rows in sight.

use std::sync::Arc;

use egui::{
    Align, Button, EventFilter, Key, Label, Layout, Response, ScrollArea, Sense, Sides, TextEdit,
    Ui,
};
use egui_extras::{Column, TableBuilder};

use super::sequence;
use crate::analysis::tables::{ColumnKind, FilteredCases, SortOrder, Table, TableCell, TableKind};
use crate::app::tasks::latest::LatestResult;
use crate::app::widgets;
use crate::app::widgets::style::{self, ROW_HEIGHT};
use crate::support::human::{self, number};

/// A table as it is sorted and searched.
pub(crate) struct Rows {
    pub(crate) listing: Arc<FilteredCases>,
    pub(crate) topic: TableKind,
    pub(crate) table: Table,
    pub(crate) order: Vec<u32>,
}

#[derive(Clone)]
struct Query {
    listing: Arc<FilteredCases>,
    topic: TableKind,
    sort: Option<SortOrder>,
    wanted: String,
}

impl PartialEq for Query {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.listing, &other.listing)
            && (&self.topic, self.sort, &self.wanted) == (&other.topic, other.sort, &other.wanted)
    }
}

pub(crate) enum Event {
    Clicked(Arc<Rows>, usize),
    Export(Arc<Rows>),
}

pub(crate) struct Grid {
    name: &'static str,
    pub(crate) sort: Option<SortOrder>,
    wanted: String,
    /// The place among the listed rows that the keys move on from.
    cursor: Option<usize>,
    live: LatestResult<Query, Arc<Rows>>,
}

impl Grid {
    pub(crate) fn new(name: &'static str) -> Self {
        Self {
            name,
            sort: None,
            wanted: String::new(),
            cursor: None,
            live: LatestResult::new(),
        }
    }

    #[cfg(test)]
    pub(crate) fn is_working(&self) -> bool {
        self.live.is_working()
    }

    /// `heading` fills the left of the line above it.
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        (listing, topic): (&Arc<FilteredCases>, TableKind),
        heading: impl FnOnce(&mut Ui),
        is_chosen: impl Fn(&Rows, usize) -> bool,
    ) -> Option<Event> {
        self.live.poll();
        let rows = self.live.value.clone();
        let tools = |ui: &mut Ui| {
            let export = ui
                .button("Save as CSV…")
                .accessible_name(format!("Save {} as CSV", self.name))
                .clicked();
            if !matches!(topic, TableKind::Variants | TableKind::Events(_)) {
                let edit = TextEdit::singleline(&mut self.wanted)
                    .hint_text("Search")
                    .desired_width(130.0)
                    .margin(egui::vec2(6.0, 3.0));
                ui.add(edit)
                    .accessible_name(format!("Search {}", self.name));
            }
            widgets::updating(ui, self.live.is_working());
            export
        };
        let is_exported = Sides::new()
            .height(ROW_HEIGHT)
            .shrink_left()
            .show(ui, heading, tools)
            .1;
        let clicked = rows.as_ref().and_then(|rows| {
            let (name, width) = (self.name, ui.available_width() - 14.0);
            let table = |ui: &mut Ui| self.show_rows(ui, rows, width, is_chosen);
            ui.push_id(name, |ui| {
                ScrollArea::horizontal()
                    .auto_shrink(false)
                    .show(ui, table)
                    .inner
            })
            .inner
        });
        let query = Query {
            listing: Arc::clone(listing),
            topic,
            sort: self.sort,
            wanted: self.wanted.clone(),
        };
        self.live.update(
            ui.ctx(),
            &query,
            |Query {
                 listing,
                 topic,
                 sort,
                 wanted,
             },
             _| {
                let table = listing.table(&topic)?;
                Ok(Arc::new(Rows {
                    order: table.order(sort, &wanted),
                    listing,
                    topic,
                    table,
                }))
            },
        );
        rows.and_then(|rows| {
            if is_exported {
                Some(Event::Export(rows))
            } else {
                Some(Event::Clicked(rows, clicked?))
            }
        })
    }

    fn show_rows(
        &mut self,
        ui: &mut Ui,
        rows: &Rows,
        width: f32,
        is_chosen: impl Fn(&Rows, usize) -> bool,
    ) -> Option<usize> {
        // The whole table is one stop for Tab, and the arrow keys choose its rows.
        let area = ui.interact(
            ui.clip_rect(),
            ui.scope_id().with("rows"),
            Sense::focusable_noninteractive(),
        );
        let area = area.accessible_name(format!("Rows of {}", self.name));
        let moved = moved_by_keys(ui, &area, self.cursor, rows.order.len());
        let (table, mut clicked) = (&rows.table, moved);
        ui.spacing_mut().item_spacing = egui::vec2(10.0, 0.0);
        let builder = TableBuilder::new(ui)
            .striped(true)
            .sense(Sense::CLICK)
            .auto_shrink(false);
        let builder = moved
            .into_iter()
            .fold(builder, |builder, place| builder.scroll_to_row(place, None));
        let builder = widths(table, width)
            .into_iter()
            .fold(builder, |builder, width| {
                builder.column(Column::exact(width).clip(true))
            });
        let header = builder.header(ROW_HEIGHT + 4.0, |mut header| {
            for (column, (name, kind)) in table.columns.iter().enumerate() {
                header.col(|ui| {
                    drop(ui.with_layout(layout_of(*kind), |ui| {
                        self.show_heading(ui, column, name, *kind)
                    }))
                });
            }
        });
        header.body(|body| {
            body.rows(ROW_HEIGHT + 2.0, rows.order.len(), |mut cells| {
                let row = rows.order[cells.index()] as usize;
                cells.set_selected(is_chosen(rows, row));
                if area.has_focus() && self.cursor == Some(cells.index()) {
                    cells.set_hovered(true);
                }
                for (column, &(_, kind)) in table.columns.iter().enumerate() {
                    cells.col(|ui| {
                        drop(ui.with_layout(layout_of(kind), |ui| {
                            show_cell(ui, rows, table.cell(row, column))
                        }))
                    });
                }
                clicked = clicked.or(cells.response().clicked().then_some(cells.index()));
            });
        });
        let place = clicked?;
        self.cursor = Some(place);
        area.request_focus();
        Some(rows.order[place] as usize)
    }

    fn show_heading(&mut self, ui: &mut Ui, column: usize, name: &str, kind: ColumnKind) {
        let own = self.sort.filter(|sort| sort.column == column);
        let arrow = own.map_or("", |sort| if sort.is_descending { " ↓" } else { " ↑" });
        let button = Button::new(style::strong(style::display_text(name) + arrow).size(12.5))
            .frame(false)
            .truncate();
        if ui
            .add(button)
            .accessible_name(format!("Sort {} by {name}", self.name))
            .on_hover_text(name)
            .clicked()
        {
            self.sort = Some(SortOrder {
                column,
                is_descending: own.map_or(
                    !matches!(kind, ColumnKind::Text | ColumnKind::Time),
                    |sort| !sort.is_descending,
                ),
            });
        }
    }
}

/// The place among `count` rows that this frame's keys ask for.
fn moved_by_keys(ui: &Ui, area: &Response, cursor: Option<usize>, count: usize) -> Option<usize> {
    let last = count.checked_sub(1).filter(|_| area.has_focus())?;
    let arrows = EventFilter {
        vertical_arrows: true,
        ..EventFilter::default()
    };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(area.id, arrows));
    let page = (area.rect.height() / (ROW_HEIGHT + 2.0)) as isize - 2;
    let moves = [
        (Key::ArrowUp, -1),
        (Key::ArrowDown, 1),
        (Key::PageUp, -page),
        (Key::PageDown, page),
        (Key::Home, isize::MIN),
        (Key::End, isize::MAX),
        (Key::Enter, 0),
    ];
    let (_, by) = moves
        .into_iter()
        .find(|&(key, _)| ui.input(|input| input.key_pressed(key)))?;
    Some(
        cursor
            .map_or(
                0_usize.saturating_add_signed(by.saturating_sub(1)),
                |cursor| cursor.saturating_add_signed(by),
            )
            .min(last),
    )
}

/// Texts and sequences share what the figures leave.
fn widths(table: &Table, all: f32) -> Vec<f32> {
    let least = |(name, kind): &(String, ColumnKind)| match kind {
        ColumnKind::Text if name == "Activity" => 210.0,
        ColumnKind::Text | ColumnKind::Sequence => 120.0,
        ColumnKind::Time => 136.0,
        ColumnKind::Count | ColumnKind::Share | ColumnKind::Seconds => {
            (7.0 * name.chars().count() as f32 + 14.0).max(62.0)
        }
    };
    let is_wide =
        |(_, kind): &(String, ColumnKind)| matches!(kind, ColumnKind::Text | ColumnKind::Sequence);
    let spare = (all
        - table
            .columns
            .iter()
            .map(|column| least(column) + 10.0)
            .sum::<f32>())
    .max(0.0);
    let extra = spare
        / table
            .columns
            .iter()
            .filter(|column| is_wide(column))
            .count()
            .max(1) as f32;
    table
        .columns
        .iter()
        .map(|column| least(column) + if is_wide(column) { extra } else { 0.0 })
        .collect()
}

fn layout_of(kind: ColumnKind) -> Layout {
    if matches!(kind, ColumnKind::Text | ColumnKind::Sequence) {
        Layout::left_to_right(Align::Center)
    } else {
        Layout::right_to_left(Align::Center)
    }
}

fn show_cell(ui: &mut Ui, rows: &Rows, cell: TableCell) {
    let text = match cell {
        TableCell::Empty => return,
        TableCell::Sequence(steps) => return sequence::show(ui, &rows.listing, &steps),
        TableCell::Text(text) => style::display_text(&human::shortened(&text, 300)),
        TableCell::Count(count) => number(count),
        TableCell::Share(share) => human::percent(share),
        TableCell::Seconds(seconds) => human::duration(seconds),
        TableCell::Time(time) => time.clock().strftime("%Y-%m-%d %H:%M:%S").to_string(),
    };
    ui.add(Label::new(egui::RichText::new(text).size(13.0)).truncate());
}
