//! Beside a map: the two sliders, the metrics, the legend, and what the import has to say.

use egui::{Sense, Sides, Slider, Ui, vec2};

use super::layout_controls;
use crate::analysis::ViewSummary;
use crate::app::DisplayOptions;
use crate::app::canvas::{self, Camera};
use crate::app::shell::menu_bar::Command;
use crate::app::shell::notice_bar::sentence;
use crate::app::widgets::style;
use crate::graph::{Metric, Metrics};
use crate::log::Report;
use crate::mining::{Coverage, Sliders};
use crate::scene::shapes::Shape;
use crate::scene::{Scene, legend};
use crate::support::human::{counted, number, share};

pub(crate) fn show_metrics(ui: &mut Ui, metrics: &mut Metrics, has_times: bool) {
    let offered = Metric::ALL
        .iter()
        .filter(|metric| has_times || !metric.is_duration());
    let firsts: Vec<(Metric, &str)> = offered.map(|&metric| (metric, metric.name())).collect();
    let seconds = [(None, "Nothing else")]
        .into_iter()
        .chain(firsts.iter().map(|&(metric, name)| (Some(metric), name)));
    layout_controls::menu(ui, ["Show", "Metric"], &mut metrics.first, &firsts);
    layout_controls::menu(
        ui,
        ["And", "Second metric"],
        &mut metrics.second,
        &seconds.collect::<Vec<_>>(),
    );
}

pub(crate) fn show_scale(ui: &mut Ui, scene: &Scene, display: DisplayOptions) {
    let scale = scene.scale.unwrap_or_default();
    ui.add_space(4.0);
    show_legend(ui, |corner| {
        legend::of_scale(scale, display.theme.palette(), corner)
    });
    ui.add_space(if scale.metrics.second.is_some() {
        12.0
    } else {
        0.0
    });
    show_kinds(ui, scene, display);
}

pub(crate) fn show_kinds(ui: &mut Ui, scene: &Scene, display: DisplayOptions) {
    if !legend::of_kinds(scene, display.theme.palette(), kurbo::Point::ZERO).is_empty() {
        show_legend(ui, |corner| {
            legend::of_kinds(scene, display.theme.palette(), corner)
        });
    }
}

/// `shapes` draws one from its top left corner.
pub(crate) fn show_legend(ui: &mut Ui, shapes: impl FnOnce(kurbo::Point) -> Vec<Shape<'static>>) {
    let (rect, _) = ui.allocate_exact_size(
        vec2(legend::SIZE.width as f32, legend::SIZE.height as f32),
        Sense::hover(),
    );
    canvas::paint(
        ui.painter(),
        &shapes(Camera::IDENTITY.to_map(rect.min)),
        Camera::IDENTITY,
    );
}

pub(crate) fn show_sliders(ui: &mut Ui, summary: &ViewSummary, sliders: &mut Sliders) {
    slider(
        ui,
        ["Activities", "activity", "events"],
        summary.activities,
        &mut sliders.activities,
    );
    slider(
        ui,
        ["Paths", "path", "moves"],
        summary.paths,
        &mut sliders.paths,
    );
}

fn slider(
    ui: &mut Ui,
    [name, noun, measure]: [&str; 3],
    coverage: Coverage,
    position: &mut Option<f32>,
) {
    let mut value = position.unwrap_or(coverage.position);
    let reset = |ui: &mut Ui| {
        let automatic =
            ui.selectable_label(position.is_none(), egui::RichText::new("Auto").small());
        ui.label(style::caption(format!("{value:.0} %")));
        automatic
            .accessible_name(format!("Automatic {}", name.to_lowercase()))
            .on_hover_text("Pick a readable picture for each view")
    };
    if Sides::new()
        .height(style::ROW_HEIGHT)
        .show(ui, |ui| ui.label(style::strong(name)), reset)
        .1
        .clicked()
    {
        *position = position.is_none().then_some(value);
    }
    style::wide_slider(ui, |ui| {
        let slider = Slider::new(&mut value, 0.0..=100.0)
            .show_value(false)
            .smart_aim(false)
            .clamping(egui::SliderClamping::Edits)
            .step_by(1.0);
        if ui
            .add(slider)
            .accessible_name(format!("{name} shown"))
            .changed()
        {
            *position = Some(value);
        }
    });
    let (shown, all) = (
        number(coverage.shown as u64),
        counted(coverage.all as u64, noun),
    );
    ui.label(style::caption(format!(
        "{shown} of {all}, {} of {measure}",
        share(coverage.shown_count, coverage.all_count)
    )));
}

pub(crate) fn show_report(ui: &mut Ui, report: &Report) -> Option<Command> {
    ui.separator();
    ui.label(style::strong("Import"));
    for warning in &report.warnings {
        ui.label(style::caption(sentence(warning)).color(ui.visuals().warn_fg_color));
    }
    if !report.guesses.is_empty() {
        ui.label(style::caption(
            report
                .guesses
                .iter()
                .map(|guess| sentence(guess))
                .collect::<Vec<_>>()
                .join("\n"),
        ));
    }
    ui.link(Command::ImportSettings(0).name())
        .clicked()
        .then_some(Command::ImportSettings(0))
}
