//! A list of differences. A row has its whole name, and its figures on a line of their own.

use std::sync::Arc;

use egui::text::LayoutJob;
use egui::{Align, Color32, Galley, Label, Layout, RichText, Sense, TextStyle, Ui, vec2};
use egui_extras::{Column, TableBuilder, TableRow};

use crate::app::widgets::style;
use crate::compare::BySide;
use crate::scene::comparison::significance_mark;

const FIGURES_HEIGHT: f32 = 17.0;
/// The two sides' figures and their difference take these shares of the width.
const COLUMN_SHARES: [f32; 3] = [0.3, 0.28, 0.42];
const ROW_PADDING: f32 = 4.0;
const SCROLL_BAR_WIDTH: f32 = 14.0;

pub(super) struct FindingRow {
    /// The name may have several lines, and is never cut.
    pub(super) name: String,
    pub(super) values: BySide<String>,
    pub(super) change: String,
    pub(super) is_tested: bool,
    pub(super) is_significant: bool,
    pub(super) is_faint: bool,
    pub(super) tooltip: String,
}

#[derive(Default)]
pub(super) struct FindingList {
    rows: Vec<FindingRow>,
    /// The heights are those of the rows at this width.
    heights: Vec<f32>,
    width: f32,
}

impl FindingList {
    pub(super) fn new(rows: Vec<FindingRow>) -> Self {
        Self {
            rows,
            ..Self::default()
        }
    }

    pub(super) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn tested_count(&self) -> usize {
        self.rows.iter().filter(|row| row.is_tested).count()
    }

    pub(super) fn significant_count(&self) -> usize {
        self.rows.iter().filter(|row| row.is_significant).count()
    }

    /// Returns the index of the row that was clicked.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        side_names: BySide<&str>,
        change_title: &str,
        is_selected: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let width = ui.available_width() - SCROLL_BAR_WIDTH;
        if width != self.width {
            self.width = width;
            let height_of = |row: &FindingRow| {
                name_galley(ui, row, width).size().y + FIGURES_HEIGHT + 2.0 * ROW_PADDING
            };
            self.heights = self.rows.iter().map(height_of).collect();
        }
        ui.spacing_mut().item_spacing = vec2(0.0, 0.0);
        let titles = [side_names.left, side_names.right, change_title];
        show_figures(
            ui,
            width,
            titles.map(|title| style::caption(style::capitalised(title))),
        );

        let mut clicked = None;
        let show_row = |mut row: TableRow<'_, '_>| {
            let index = row.index();
            row.set_overline(true);
            row.set_selected(is_selected(index));
            row.col(|ui| self.rows[index].show(ui, width));
            if row
                .response()
                .on_hover_text(&self.rows[index].tooltip)
                .clicked()
            {
                clicked = Some(index);
            }
        };
        TableBuilder::new(ui)
            .sense(Sense::click())
            .striped(true)
            .auto_shrink(false)
            .cell_layout(Layout::top_down(Align::Min))
            .column(Column::exact(width))
            .body(|body| body.heterogeneous_rows(self.heights.iter().copied(), show_row));
        clicked
    }
}

impl FindingRow {
    fn show(&self, ui: &mut Ui, width: f32) {
        ui.style_mut().interaction.selectable_labels = false;
        if self.is_faint {
            ui.visuals_mut().override_text_color = Some(ui.visuals().weak_text_color());
        }
        ui.add_space(ROW_PADDING);
        ui.label(name_galley(ui, self, width));
        let star = significance_mark(self.is_significant);
        let change = format!("{}{star}", self.change);
        let texts = [&self.values.left, &self.values.right, &change];
        show_figures(ui, width, texts.map(|text| RichText::new(text).small()));
    }
}

fn name_galley(ui: &Ui, row: &FindingRow, width: f32) -> Arc<Galley> {
    let font = TextStyle::Small.resolve(ui.style());
    let job = LayoutJob::simple(row.name.clone(), font, Color32::PLACEHOLDER, width);
    ui.painter().layout_job(job)
}

/// Shows the texts right-aligned in cells of fixed widths, none of which can run into the next.
fn show_figures(ui: &mut Ui, width: f32, texts: [RichText; 3]) {
    ui.allocate_ui_with_layout(
        vec2(width, FIGURES_HEIGHT),
        Layout::left_to_right(Align::Center),
        |ui| {
            for (text, share) in texts.into_iter().zip(COLUMN_SHARES) {
                let cell = vec2(share * (width - ROW_PADDING), FIGURES_HEIGHT);
                ui.allocate_ui_with_layout(cell, Layout::right_to_left(Align::Center), |ui| {
                    ui.set_min_size(cell);
                    ui.add(Label::new(text).truncate());
                });
            }
        },
    );
}

pub(super) fn test_result(p_value: Option<f64>, is_significant: bool) -> String {
    let verdict = if is_significant {
        "significant"
    } else {
        "could be chance"
    };
    match p_value {
        None => "too few cases to test".to_owned(),
        Some(..0.001) => format!("{verdict}, corrected p < 0.001"),
        Some(p) => format!("{verdict}, corrected p = {p:.3}"),
    }
}
