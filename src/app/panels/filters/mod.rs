//! The side panel in which one click toggles a filter. Its shares are of the whole log, so rows never move.

pub(crate) mod activities;
pub(crate) mod attributes;
pub(crate) mod chips;
pub(crate) mod editor;
pub(crate) mod fields;
pub(crate) mod starts;
pub(crate) mod variants;

use egui::{CollapsingHeader, ScrollArea, TextEdit, Ui};
use egui_extras::{Column, TableBuilder, TableRow};

use self::attributes::AttributeList;
use crate::app::state::sources::OpenLog;
use crate::app::widgets::style::{self, ROW_HEIGHT};
use crate::filter::Filters;

pub(crate) use crate::app::panels::filters::activities::ACTIVITY_FILTERS;
pub(crate) use crate::app::panels::filters::editor::FilterEditor;
pub(crate) use crate::app::panels::filters::editor::OVERLAPS;
pub(crate) use crate::app::panels::filters::editor::new_filter;

/// A list of more rows than this gets a search box.
const SEARCHABLE: usize = 15;

pub(crate) struct FilterPanel {
    activity_search: SearchBox,
    attributes: AttributeList,
}

impl FilterPanel {
    pub(crate) fn new(log: &OpenLog) -> Self {
        Self {
            activity_search: SearchBox::default(),
            attributes: AttributeList::new(log),
        }
    }

    /// `starts` has the selected cases in each bin of the histogram.
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        log: &OpenLog,
        starts: &[u64],
        filters: &mut Filters,
    ) {
        // The lists share the height that the headings and the histogram leave.
        let rows = ((ui.available_height() - 370.0) / ROW_HEIGHT).max(12.0);
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let corner = egui::pos2(
                ui.max_rect().right() - 8.0,
                ui.cursor().top() + ROW_HEIGHT / 2.0,
            );
            let (font, ink) = (
                egui::TextStyle::Small.resolve(ui.style()),
                ui.visuals().weak_text_color(),
            );
            ui.painter().text(
                corner,
                egui::Align2::RIGHT_CENTER,
                "% of the whole log",
                font,
                ink,
            );
            section(ui, "Variants", |ui| {
                variants::show(ui, &log.document.log, filters, rows * 0.29)
            });
            section(ui, "Activities", |ui| {
                activities::show(ui, log, &mut self.activity_search, filters, rows * 0.42)
            });
            section(ui, "Case start", |ui| {
                starts::show(ui, log.facets.starts.as_ref(), starts, filters)
            });
            section(ui, "Attributes", |ui| {
                self.attributes.show(ui, log, filters, rows * 0.29)
            });
        });
    }
}

fn section(ui: &mut Ui, title: &str, body: impl FnOnce(&mut Ui)) {
    ui.push_id(title, |ui| {
        CollapsingHeader::new(style::strong(title))
            .default_open(true)
            .show_unindented(ui, body)
    });
    ui.add_space(2.0);
}

/// Only the rows in sight are built. It ends on half a row, which shows that there are more.
fn list(
    ui: &mut Ui,
    count: usize,
    rows_in_sight: f32,
    fixed_columns: usize,
    mut row: impl FnMut(usize, &mut TableRow<'_, '_>),
) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = egui::vec2(2.0, 0.0);
        ui.spacing_mut().scroll = egui::style::ScrollStyle::thin();
        let first = ui.available_width() - 8.0 - fixed_columns as f32 * (ROW_HEIGHT + 2.0);
        let table = TableBuilder::new(ui)
            .min_scrolled_height(0.0)
            .max_scroll_height((rows_in_sight.floor() + 0.5) * ROW_HEIGHT);
        let table = table
            .auto_shrink([false, true])
            .column(Column::exact(first))
            .columns(Column::exact(ROW_HEIGHT), fixed_columns);
        table.body(|body| {
            body.rows(ROW_HEIGHT, count, |mut cells| {
                row(cells.index(), &mut cells)
            })
        });
    });
}

/// A search box with the rows that it matches.
#[derive(Default)]
pub(crate) struct SearchBox {
    text: String,
    /// The list that `matches` index. Undo, or another filter's form, can put another in its place.
    list: String,
    /// `None` while the box is empty.
    matches: Option<Vec<usize>>,
}

impl SearchBox {
    /// `list` names the list among those of one log. Returns the number of rows to show.
    fn show<'a>(
        &mut self,
        ui: &mut Ui,
        [hint, list]: [&str; 2],
        names: impl ExactSizeIterator<Item = &'a str>,
    ) -> usize {
        if self.list != list {
            *self = Self {
                list: list.to_owned(),
                ..Self::default()
            };
        }
        let count = names.len();
        let edit = TextEdit::singleline(&mut self.text)
            .hint_text(hint)
            .desired_width(f32::INFINITY)
            .margin(egui::vec2(6.0, 3.0));
        if count > SEARCHABLE && ui.add(edit).accessible_name(hint).changed() {
            let wanted = self.text.trim().to_lowercase();
            let matches = names
                .enumerate()
                .filter(|(_, name)| holds(name, &wanted))
                .map(|(row, _)| row);
            self.matches = (!wanted.is_empty()).then(|| matches.collect());
        }
        let listed = self.matches.as_ref().map_or(count, Vec::len);
        if listed == 0 {
            ui.label(style::caption("Nothing matches."));
        }
        listed
    }

    fn row(&self, listed: usize) -> usize {
        self.matches
            .as_ref()
            .map_or(listed, |matches| matches[listed])
    }
}

/// In any case; `wanted` is in lower case. A list may be of a million ids, so those are not copied.
fn holds(name: &str, wanted: &str) -> bool {
    if name.is_ascii() && !wanted.is_empty() {
        name.as_bytes()
            .windows(wanted.len())
            .any(|part| part.eq_ignore_ascii_case(wanted.as_bytes()))
    } else {
        name.to_lowercase().contains(wanted)
    }
}
