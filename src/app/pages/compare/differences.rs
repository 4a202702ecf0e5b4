//! The table of the largest differences. A click on a row reveals it on the maps.

use egui::text::LayoutJob;
use egui::{Align, Label, Layout, RichText, Sense, TextStyle, Ui, vec2};
use egui_extras::{Column, TableBuilder, TableRow};

use super::pane_frame::PaneElement;
use super::panes::Panes;
use crate::analysis::Comparison;
use crate::app::widgets::choices::{self, Segment};
use crate::app::widgets::style::{self, ROW_HEIGHT};
use crate::compare::Side;
use crate::compare::differences::{Difference, DifferenceMeasure};
use crate::support::human::number;

const MEASURES: [Segment<DifferenceMeasure>; 2] = [
    Segment::new(
        DifferenceMeasure::Share,
        "Share of cases",
        "How many of the cases have an activity or a path",
    ),
    Segment::new(
        DifferenceMeasure::Duration,
        "Median duration",
        "How long an activity or a path takes",
    ),
];
// These column widths are in points.
const VALUE_WIDTH: f32 = 46.0;
const CHANGE_WIDTH: f32 = 70.0;

pub(super) fn show(
    ui: &mut Ui,
    comparison: &Comparison,
    pair: usize,
    measure: &mut DifferenceMeasure,
    panes: &mut Panes,
) {
    ui.horizontal(|ui| choices::segmented(ui, measure, &MEASURES));
    let differences: Vec<&Difference> = comparison
        .differences
        .iter()
        .filter(|difference| difference.pair == pair && difference.change() != 0.0)
        .collect();
    if differences.is_empty() {
        let reason = if comparison.request.is_pair_of_logs(pair) {
            "Nothing differs by this measure."
        } else {
            "Only two logs have numbers to compare."
        };
        ui.label(style::caption(reason));
        return;
    }
    let significant = differences
        .iter()
        .filter(|difference| difference.is_significant())
        .count();
    let summary = format!(
        "{} of {} are significant (*). Click a row to go there.",
        number(significant as u64),
        number(differences.len() as u64)
    );
    ui.label(style::caption(summary))
        .on_hover_text("At the 5 % level, after Holm's correction for the number of tests");

    ui.spacing_mut().item_spacing = vec2(2.0, 0.0);
    let name_width = ui.available_width() - 2.0 * VALUE_WIDTH - CHANGE_WIDTH - 16.0;
    TableBuilder::new(ui)
        .sense(Sense::click())
        .auto_shrink(false)
        .cell_layout(Layout::left_to_right(Align::Center))
        .column(Column::exact(name_width))
        .columns(Column::exact(VALUE_WIDTH), 2)
        .column(Column::exact(CHANGE_WIDTH))
        .header(ROW_HEIGHT, |mut row| {
            row.col(|ui| {
                ui.label(style::caption("Activity or path"));
            });
            for title in ["Left", "Right", "Change"] {
                add_right_aligned(&mut row, style::caption(title));
            }
        })
        .body(|body| {
            body.rows(1.5 * ROW_HEIGHT, differences.len(), |mut row| {
                let difference = differences[row.index()];
                show_row(&mut row, comparison, difference, panes);
            });
        });
}

fn show_row(
    row: &mut TableRow<'_, '_>,
    comparison: &Comparison,
    difference: &Difference,
    panes: &mut Panes,
) {
    let measure = comparison.request.measure;
    let name = comparison.name_of(difference);
    let target_on = |side: Side| {
        Some(PaneElement {
            pane: side.pane_of(difference.pair),
            element: difference.elements[side]?,
        })
    };
    let targets: Vec<PaneElement> = Side::BOTH.into_iter().filter_map(target_on).collect();
    let is_drawn = panes.shows_any(&targets);

    row.set_selected(panes.is_highlighted(&targets));
    row.col(|ui| show_name(ui, &name, is_drawn));
    for side in Side::BOTH {
        add_right_aligned(
            row,
            RichText::new(measure.value_text(difference.values[side])).small(),
        );
    }
    let star = if difference.is_significant() {
        " *"
    } else {
        ""
    };
    add_right_aligned(
        row,
        RichText::new(measure.change_text(difference.change()) + star).small(),
    );

    let test_result = match difference.p_value {
        None => "Too few cases to test".to_owned(),
        Some(..0.001) => "Corrected p < 0.001".to_owned(),
        Some(p) => format!("Corrected p = {p:.3}"),
    };
    let hidden_note = if is_drawn {
        ""
    } else {
        "\nThe sliders hide it."
    };
    if row
        .response()
        .on_hover_text(format!("{name}\n{test_result}{hidden_note}"))
        .clicked()
    {
        panes.reveal(targets);
    }
}

/// A name takes at most two lines. Each end of a path gets one, so that neither cuts off the other.
fn show_name(ui: &mut Ui, name: &str, is_drawn: bool) {
    let colour = if is_drawn {
        ui.visuals().text_color()
    } else {
        ui.visuals().weak_text_color()
    };
    let font = TextStyle::Small.resolve(ui.style());
    let lay_out = |text: String, max_rows: usize| {
        let mut job = LayoutJob::simple(text, font.clone(), colour, ui.available_width());
        job.wrap.max_rows = max_rows;
        job.wrap.break_anywhere = max_rows == 1;
        ui.painter().layout_job(job)
    };
    let galleys = match name.split_once(" → ") {
        Some((from, to)) => vec![lay_out(from.to_owned(), 1), lay_out(format!("→ {to}"), 1)],
        None => vec![lay_out(name.to_owned(), 2)],
    };
    let height: f32 = galleys.iter().map(|galley| galley.size().y).sum();
    ui.vertical(|ui| {
        ui.add_space((ui.available_height() - height) / 2.0);
        for galley in galleys {
            ui.label(galley);
        }
    });
}

fn add_right_aligned(row: &mut TableRow<'_, '_>, text: RichText) {
    row.col(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.add(Label::new(text).extend())
        });
    });
}
