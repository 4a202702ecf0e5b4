//! The button in the menu bar that leads to the data-quality report.
//!
//! Warnings and remedies qualify every figure, so their numbers show on every tab.

use egui::{RichText, Ui};

use crate::app::pages::Page;
use crate::app::widgets::style;
use crate::support::human::counted;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct FindingCounts {
    warnings: u64,
    remedies: u64,
}

struct LogWithFindings {
    /// The first pane that shows the log.
    pane: usize,
    name: String,
    counts: FindingCounts,
}

impl FindingCounts {
    fn describe(self) -> String {
        let warnings = counted(self.warnings, "data warning");
        let remedies = counted(self.remedies, "remedy");
        match self {
            Self { remedies: 0, .. } => warnings,
            Self { warnings: 0, .. } => format!("{remedies} applied"),
            _ => format!("{warnings}, {remedies}"),
        }
    }
}

/// Returns the pane whose report the user has asked for. Several logs get a menu.
pub(super) fn show(ui: &mut Ui, page: &Page) -> Option<usize> {
    let logs = logs_with_findings(page);
    let text = button_text(ui, &logs);
    match &logs[..] {
        [] => None,
        [only] => {
            let button = ui
                .button(text)
                .on_hover_text("Show the data-quality report");
            button.clicked().then_some(only.pane)
        }
        several => ui.menu_button(text, |ui| show_menu(ui, several)).inner?,
    }
}

fn button_text(ui: &Ui, logs: &[LogWithFindings]) -> RichText {
    let total = FindingCounts {
        warnings: logs.iter().map(|log| log.counts.warnings).sum(),
        remedies: logs.iter().map(|log| log.counts.remedies).sum(),
    };
    let text = style::strong(total.describe());
    match total.warnings {
        0 => text,
        _ => text.color(ui.visuals().warn_fg_color),
    }
}

fn show_menu(ui: &mut Ui, logs: &[LogWithFindings]) -> Option<usize> {
    let mut chosen_pane = None;
    for log in logs {
        let text = format!("{}: {}", log.name, log.counts.describe());
        if ui.button(text).clicked() {
            chosen_pane = Some(log.pane);
        }
    }
    chosen_pane
}

fn logs_with_findings(page: &Page) -> Vec<LogWithFindings> {
    let panes = page.panes();
    let mut logs = Vec::new();
    for (pane, open) in panes.iter().enumerate() {
        let Some(log) = open.source.log() else {
            continue;
        };
        let is_repeated = panes[..pane]
            .iter()
            .any(|earlier| earlier.source.has_subject(&open.request.subject));
        let report = &log.document.report;
        let counts = FindingCounts {
            warnings: report.warnings.len() as u64,
            remedies: report.changes.len() as u64,
        };
        if counts != FindingCounts::default() && !is_repeated {
            let name = open.source.origin().name();
            logs.push(LogWithFindings { pane, name, counts });
        }
    }
    logs
}
