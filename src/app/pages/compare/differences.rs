//! The table of the largest differences, whose rows jump to their place.

use egui::{Align, Label, Layout, RichText, Sense, Ui};
use egui_extras::{Column, TableBuilder, TableRow};

use super::panes::Panes;
use crate::analysis::{Comparison, ComparisonRequest};
use crate::app::widgets;
use crate::app::widgets::style::{self, ROW_HEIGHT};
use crate::compare::differences::{Difference, DifferenceMeasure};
use crate::graph::GraphElement;
use crate::support::human::number;

const MEASURES: [(DifferenceMeasure, &str, &str); 2] = [
    (
        DifferenceMeasure::Share,
        "Share of cases",
        "How many of the cases have an activity or a path",
    ),
    (
        DifferenceMeasure::Duration,
        "Median duration",
        "How long an activity or a path takes",
    ),
];
/// Of the left, the right and the change, in points.
const FIGURE_WIDTHS: [f32; 3] = [46.0, 46.0, 70.0];

pub(crate) fn show(
    ui: &mut Ui,
    comparison: &Comparison,
    pair: usize,
    request: &mut ComparisonRequest,
    panes: &mut Panes,
) {
    request.measure = ui
        .horizontal(|ui| widgets::segmented_control(ui, request.measure, &MEASURES))
        .inner
        .unwrap_or(request.measure);
    let rows: Vec<&Difference> = comparison
        .differences
        .iter()
        .filter(|difference| difference.pair == pair && difference.change() != 0.0)
        .collect();
    if rows.is_empty() {
        let are_logs = comparison.summaries[pair..=pair + 1]
            .iter()
            .all(Option::is_some);
        ui.label(style::caption(if are_logs {
            "Nothing differs by this measure."
        } else {
            "Only two logs have figures to compare."
        }));
        return;
    }
    let significant = rows
        .iter()
        .filter(|difference| difference.is_significant())
        .count();
    ui.label(style::caption(format!(
        "{} of {} are significant (*). Click a row to go there.",
        number(significant as u64),
        number(rows.len() as u64)
    )))
    .on_hover_text("At the 5 % level, after Holm's correction for the number of tests");

    ui.spacing_mut().item_spacing = egui::vec2(2.0, 0.0);
    let name_width = ui.available_width() - FIGURE_WIDTHS.iter().sum::<f32>() - 16.0;
    let table = TableBuilder::new(ui)
        .sense(Sense::click())
        .auto_shrink(false)
        .cell_layout(Layout::left_to_right(Align::Center));
    let table = FIGURE_WIDTHS
        .into_iter()
        .fold(table.column(Column::exact(name_width)), |table, width| {
            table.column(Column::exact(width))
        });
    let measure = comparison.request.measure;
    table
        .header(ROW_HEIGHT, |mut row| {
            row.col(|ui| drop(ui.label(style::caption("Activity or path"))));
            figures(&mut row, ["Left", "Right", "Change"].map(style::caption));
        })
        .body(|body| {
            body.rows(1.5 * ROW_HEIGHT, rows.len(), |mut row| {
                let difference = rows[row.index()];
                let (targets, name) = (targets_of(difference), comparison.name_of(difference));
                let [left, right] = difference
                    .values
                    .into_array()
                    .map(|value| RichText::new(measure.value_text(value)).small());
                let change = RichText::new(
                    measure.change_text(difference.change())
                        + if difference.is_significant() {
                            " *"
                        } else {
                            ""
                        },
                )
                .small();
                let is_drawn = panes.shows_any(&targets);
                // A path's two ends each get a line, so that neither is cut off by the other.
                let lines = name.replacen(" → ", "\n→ ", 1);
                row.set_selected(panes.is_marked(&targets));
                row.col(|ui| show_name(ui, &lines, is_drawn));
                figures(&mut row, [left, right, change]);
                let chance = difference
                    .p_value
                    .map_or("Too few cases to test".to_owned(), |p| {
                        if p < 0.001 {
                            "Corrected p < 0.001".to_owned()
                        } else {
                            format!("Corrected p = {p:.3}")
                        }
                    });
                let hidden = if is_drawn {
                    ""
                } else {
                    "\nThe sliders hide it."
                };
                if row
                    .response()
                    .on_hover_text(format!("{name}\n{chance}{hidden}"))
                    .clicked()
                {
                    panes.jump_to(targets);
                }
            });
        });
}

/// On two lines at most.
fn show_name(ui: &mut Ui, name: &str, is_drawn: bool) {
    let colour = if is_drawn {
        ui.visuals().text_color()
    } else {
        ui.visuals().weak_text_color()
    };
    let font = egui::TextStyle::Small.resolve(ui.style());
    let galleys = name.lines().map(|line| {
        let mut job = egui::text::LayoutJob::simple(
            line.to_owned(),
            font.clone(),
            colour,
            ui.available_width(),
        );
        (job.wrap.max_rows, job.wrap.break_anywhere) =
            if line == name { (2, false) } else { (1, true) };
        ui.painter().layout_job(job)
    });
    let galleys: Vec<_> = galleys.collect();
    ui.vertical(|ui| {
        ui.add_space(
            (ui.available_height() - galleys.iter().map(|galley| galley.size().y).sum::<f32>())
                / 2.0,
        );
        galleys
            .into_iter()
            .for_each(|galley| drop(ui.label(galley)));
    });
}

fn figures(row: &mut TableRow<'_, '_>, figures: [RichText; 3]) {
    for figure in figures {
        row.col(|ui| {
            drop(ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.add(Label::new(figure).extend())
            }))
        });
    }
}

fn targets_of(difference: &Difference) -> Vec<(usize, GraphElement)> {
    (difference.pair..)
        .zip(difference.elements.into_array())
        .filter_map(|(pane, part)| Some((pane, part?)))
        .collect()
}
