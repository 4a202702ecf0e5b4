//! What the import guessed and what it warns of.

use egui::Ui;

use crate::app::state::Command;
use crate::app::widgets::style;
use crate::log::ImportReport;

pub(crate) fn show(ui: &mut Ui, report: &ImportReport) -> Option<Command> {
    ui.separator();
    ui.label(style::strong("Import"));
    for warning in &report.warning_messages() {
        ui.label(style::caption(style::capitalised(warning)).color(ui.visuals().warn_fg_color));
    }
    if !report.guesses.is_empty() {
        let guesses: Vec<String> = report
            .guesses
            .iter()
            .map(|guess| style::capitalised(guess))
            .collect();
        ui.label(style::caption(guesses.join("\n")));
    }
    let command = Command::ImportSettings { pane: 0 };
    ui.link(command.name()).clicked().then_some(command)
}
