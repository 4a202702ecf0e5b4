//! A summary of what the import guessed and found, which leads to the whole report.

use egui::{RichText, Ui};

use crate::app::state::Command;
use crate::app::widgets::style;
use crate::log::ImportReport;
use crate::support::human::counted;

pub(crate) fn show(ui: &mut Ui, report: &ImportReport) -> Option<Command> {
    ui.separator();
    ui.label(style::strong("Import"));
    let changes = report.changes.iter().map(|change| &change.summary);
    let lines: Vec<String> = report
        .guesses
        .iter()
        .chain(&report.notes)
        .chain(changes)
        .map(|line| style::capitalised(line))
        .collect();
    if !lines.is_empty() {
        ui.label(style::caption(lines.join("\n")));
    }
    // The File menu leads to a report that has nothing in it.
    if report.warnings.is_empty() && report.changes.is_empty() {
        let settings = Command::ImportSettings { pane: 0 };
        return ui.link(settings.name()).clicked().then_some(settings);
    }
    show_links(ui, report, 0)
}

pub(crate) fn show_links(ui: &mut Ui, report: &ImportReport, pane: usize) -> Option<Command> {
    let quality = Command::DataQuality { pane };
    let settings = Command::ImportSettings { pane };
    let quality_text = match report.warnings.len() as u64 {
        0 => RichText::new(quality.name()),
        count => RichText::new(format!("Data quality: {}…", counted(count, "warning")))
            .color(ui.visuals().warn_fg_color),
    };
    let is_quality_clicked = ui.link(quality_text).clicked();
    if ui.link(settings.name()).clicked() {
        return Some(settings);
    }
    is_quality_clicked.then_some(quality)
}
