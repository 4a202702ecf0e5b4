//! The panel beside the map: the two sliders, the legend, and what the import has to say.

use egui::{ScrollArea, Sense, Sides, Slider, Ui, vec2};

use super::canvas::{self, Camera};
use super::menu::Command;
use super::notices::sentence;
use super::opened::OpenLog;
use super::{Look, style};
use crate::analysis::{Summary, View};
use crate::log::Report;
use crate::mining::{Coverage, Sliders};
use crate::scene::legend;
use crate::scene::shapes::Shape;
use crate::support::human::{counted, number, share};

pub(super) fn show(
    ui: &mut Ui,
    log: &OpenLog,
    view: Option<&View>,
    sliders: &mut Sliders,
    look: Look,
) -> Option<Command> {
    let view = view?;
    ScrollArea::vertical()
        .show(ui, |ui| {
            show_sliders(ui, &view.summary, sliders);
            ui.separator();
            ui.label(style::strong("Legend"));
            show_legend(ui, |corner| {
                legend::of_frequencies(view.scene.scale.unwrap_or_default(), look.theme.palette(), corner)
            });
            ui.label(style::caption("Dashed paths start or end a case."));
            show_report(ui, &log.document.report)
        })
        .inner
}

/// `shapes` draws one from its top left corner.
pub(super) fn show_legend(ui: &mut Ui, shapes: impl FnOnce(kurbo::Point) -> Vec<Shape<'static>>) {
    let (rect, _) = ui.allocate_exact_size(vec2(legend::SIZE.width as f32, legend::SIZE.height as f32), Sense::hover());
    canvas::paint(ui.painter(), &shapes(Camera::IDENTITY.to_map(rect.min)), Camera::IDENTITY);
}

pub(super) fn show_sliders(ui: &mut Ui, summary: &Summary, sliders: &mut Sliders) {
    slider(ui, ["Activities", "activity", "events"], summary.activities, &mut sliders.activities);
    slider(ui, ["Paths", "path", "moves"], summary.paths, &mut sliders.paths);
}

fn slider(ui: &mut Ui, [name, noun, measure]: [&str; 3], coverage: Coverage, position: &mut Option<f32>) {
    let mut value = position.unwrap_or(coverage.position);
    let reset = |ui: &mut Ui| {
        let automatic = ui.selectable_label(position.is_none(), egui::RichText::new("Auto").small());
        ui.label(style::caption(format!("{value:.0} %")));
        automatic
            .accessible_name(format!("Automatic {}", name.to_lowercase()))
            .on_hover_text("Pick a readable picture for each view")
    };
    if Sides::new().height(style::ROW_HEIGHT).show(ui, |ui| ui.label(style::strong(name)), reset).1.clicked() {
        *position = position.is_none().then_some(value);
    }
    ui.scope(|ui| {
        ui.spacing_mut().slider_width = ui.available_width();
        ui.spacing_mut().interact_size.y = 18.0;
        ui.visuals_mut().selection.bg_fill = style::accent(ui);
        let slider = Slider::new(&mut value, 0.0..=100.0)
            .show_value(false)
            .smart_aim(false)
            .clamping(egui::SliderClamping::Edits)
            .step_by(1.0);
        if ui.add(slider).accessible_name(format!("{name} shown")).changed() {
            *position = Some(value);
        }
    });
    let (shown, all) = (number(coverage.shown as u64), counted(coverage.all as u64, noun));
    ui.label(style::caption(format!(
        "{shown} of {all}, {} of {measure}",
        share(coverage.shown_count, coverage.all_count)
    )));
    ui.add_space(6.0);
}

fn show_report(ui: &mut Ui, report: &Report) -> Option<Command> {
    ui.separator();
    ui.label(style::strong("Import"));
    for warning in &report.warnings {
        ui.label(style::caption(sentence(warning)).color(ui.visuals().warn_fg_color));
    }
    if !report.guesses.is_empty() {
        ui.label(style::caption(report.guesses.iter().map(|guess| sentence(guess)).collect::<Vec<_>>().join("\n")));
    }
    ui.link(Command::ImportSettings(0).name()).clicked().then_some(Command::ImportSettings(0))
}
