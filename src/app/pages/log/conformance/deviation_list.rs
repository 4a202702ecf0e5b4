//! The deviations of the filtered cases, each of which is a filter.

use std::sync::Arc;

use egui::accesskit::Role;
use egui::text::LayoutJob;
use egui::{
    Button, Color32, FontId, Galley, Label, Rect, RichText, ScrollArea, Sense, TextFormat, Ui,
    UiBuilder, Vec2, WidgetInfo, vec2,
};

use crate::analysis::document::conformance::{ConformanceReport, DeviationFigures};
use crate::app::widgets::style;
use crate::conformance::{ConformanceCondition, Deviation};
use crate::filter::Filters;
use crate::support::human::{counted, share};

const WHY_WIDTH: f32 = 52.0;
const PADDING: Vec2 = vec2(6.0, 4.0);
/// The saved table has the others too.
const MAX_ROWS: usize = 300;

/// A click on the row of a deviation.
pub(super) struct DeviationClick<'a> {
    pub(super) deviation: &'a Deviation,
    /// Whether the user has asked why these cases have it.
    pub(super) asks_why: bool,
}

pub(super) fn show<'a>(
    ui: &mut Ui,
    report: &'a ConformanceReport,
    filters: &Filters,
) -> Option<DeviationClick<'a>> {
    if report.deviations.is_empty() {
        ui.label(style::caption("None of these cases leaves the model."));
        return None;
    }
    let advice = "Click one to keep its cases. A case can have several. \
                  Times compare their median duration with that of the other cases.";
    ui.add(Label::new(style::caption(advice)).wrap());
    let mut clicked = None;
    ui.spacing_mut().item_spacing.y = 2.0;
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        for figures in report.deviations.iter().take(MAX_ROWS) {
            let condition = ConformanceCondition::Has(figures.deviation.clone());
            let is_filtered = filters.contains(&filters.on_checked_events(condition));
            clicked = show_row(ui, figures, report, is_filtered).or(clicked.take());
        }
        if let Some(others @ 1..) = report.deviations.len().checked_sub(MAX_ROWS) {
            let others = counted(others as u64, "rarer deviation");
            ui.label(style::caption(format!(
                "The saved table also has {others}."
            )));
        }
    });
    clicked
}

fn show_row<'a>(
    ui: &mut Ui,
    figures: &'a DeviationFigures,
    report: &ConformanceReport,
    is_filtered: bool,
) -> Option<DeviationClick<'a>> {
    let deviation = &figures.deviation;
    let sentence = style::display_text(&deviation.sentence());
    let detail = describe(figures, report);
    let body_width = ui.available_width() - WHY_WIDTH - PADDING.x;
    let text = lay_out_texts(ui, &sentence, &detail, body_width - 2.0 * PADDING.x);
    let (_, row) = ui.allocate_space(vec2(ui.available_width(), text.size().y + 2.0 * PADDING.y));
    let (body, why) = row.split_left_right_at_x(row.left() + body_width);
    let id = ui.scope_id().with(&deviation.names).with(deviation.kind);
    let response = ui.interact(body, id, Sense::click());
    response.widget_info(|| {
        WidgetInfo::selected(
            Role::Button,
            true,
            is_filtered,
            format!("{sentence}: {detail}"),
        )
    });

    let visuals = ui.visuals();
    if is_filtered {
        ui.painter()
            .rect_filled(body, 5.0, visuals.selection.bg_fill);
    } else if response.hovered() {
        ui.painter()
            .rect_filled(body, 5.0, visuals.widgets.hovered.bg_fill);
    }
    ui.painter()
        .galley(body.min + PADDING, text, Color32::PLACEHOLDER);
    let response = response.on_hover_ui(|ui| show_tooltip(ui, figures, report));

    let why_rect = Rect::from_center_size(why.center(), vec2(WHY_WIDTH, style::ROW_HEIGHT));
    let asks_why = ui
        .new_child(UiBuilder::new().id_salt(id).max_rect(why_rect))
        .add(Button::new(RichText::new("Why?").small()))
        .accessible_name(format!("Why these cases? {sentence}"))
        .on_hover_text("Why these cases? Compare them with the others, and see what differs")
        .clicked();
    (asks_why || response.clicked()).then_some(DeviationClick {
        deviation,
        asks_why,
    })
}

fn lay_out_texts(ui: &Ui, sentence: &str, detail: &str, width: f32) -> Arc<Galley> {
    let visuals = ui.visuals();
    let mut job = LayoutJob::default();
    for (text, size, colour) in [
        (format!("{sentence}\n"), 13.5, visuals.text_color()),
        (detail.to_owned(), 12.0, visuals.weak_text_color()),
    ] {
        job.append(
            &text,
            0.0,
            TextFormat::simple(FontId::proportional(size), colour),
        );
    }
    job.wrap.max_width = width;
    ui.painter().layout_job(job)
}

fn describe(figures: &DeviationFigures, report: &ConformanceReport) -> String {
    let cases = counted(figures.cases, "case");
    let mut text = format!("{cases} ({})", share(figures.cases, report.totals.cases));
    if let Some(extra_time) = figures.describe_extra_time(report.basis) {
        text += &format!(" · {extra_time}");
    }
    text
}

fn show_tooltip(ui: &mut Ui, figures: &DeviationFigures, report: &ConformanceReport) {
    let deviation = &figures.deviation;
    ui.set_max_width(ui.spacing().tooltip_width);
    ui.label(style::strong(style::display_text(&deviation.sentence())));
    ui.label(deviation.kind.explanation());
    if deviation.names.len() > 2 {
        let names = style::display_text(&deviation.names.join(", "));
        ui.label(format!("Any of these would do: {names}."));
    }
    if let (Some(own), Some(others)) = (figures.median, figures.median_of_others) {
        let [own, others] = [own, others].map(|seconds| report.basis.format(seconds));
        ui.label(format!(
            "The median duration is {own} for these cases, \
             and {others} for the other filtered cases."
        ));
    }
}
