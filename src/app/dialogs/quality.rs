//! The data-quality report: what looks wrong, what remedies have changed, and what was guessed.

use std::sync::Arc;

use egui::style::ScrollStyle;
use egui::{Align, Button, Frame, Label, Layout, RichText, ScrollArea, Sides, Ui, vec2};

use crate::app::files::{ImportMode, LoadRequest};
use crate::app::state::OpenLog;
use crate::app::widgets::buttons::{self, FormResult};
use crate::app::widgets::style;
use crate::log::{Finding, Remedy};

const EXPLANATION: &str = "The examples show the values as they were read, with times in UTC. No remedy changes the file.";
// These sizes are in points.
const MAX_WIDTH: f32 = 780.0;
const WINDOW_MARGIN: egui::Vec2 = vec2(80.0, 190.0);

pub(crate) struct QualityDialog {
    log: Arc<OpenLog>,
    /// This reads the log again, once it has the changed options.
    request: LoadRequest,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum FindingKind {
    Warning,
    Change,
}

impl QualityDialog {
    pub(crate) fn new(log: Arc<OpenLog>, request: LoadRequest) -> Self {
        Self { log, request }
    }

    /// Returns the request to read the log again, once the user applies a remedy or takes one back.
    pub(super) fn show(&self, ui: &mut Ui) -> Option<FormResult<LoadRequest>> {
        let available = ui.ctx().content_rect().size() - WINDOW_MARGIN;
        ui.set_width(MAX_WIDTH.min(available.x));
        let title = format!("Data quality of {}", self.log.file.origin.name());
        ui.add(Label::new(style::title(title)).truncate());
        ui.spacing_mut().scroll = ScrollStyle::solid();
        let area = ScrollArea::vertical()
            .min_scrolled_height(available.y)
            .max_height(available.y);
        let toggled = area.show(ui, |ui| self.show_report(ui)).inner;
        let close_button = |ui: &mut Ui| ui.add(buttons::primary(ui, "Close")).clicked();
        let footer_size = vec2(ui.available_width(), style::ROW_HEIGHT);
        if ui
            .allocate_ui_with_layout(
                footer_size,
                Layout::right_to_left(Align::Center),
                close_button,
            )
            .inner
        {
            return Some(FormResult::Cancelled);
        }
        toggled.map(|remedy| FormResult::Confirmed(self.request_toggling(remedy)))
    }

    /// Returns the remedy whose button was clicked.
    fn show_report(&self, ui: &mut Ui) -> Option<Remedy> {
        let report = &self.log.document.report;
        let mut toggled = None;
        ui.spacing_mut().item_spacing.y = 6.0;
        if report.warnings.is_empty() {
            ui.label(match report.changes.is_empty() {
                true => "The checks found nothing that looks wrong.",
                false => "With these remedies, nothing else looks wrong.",
            });
        }
        if !report.object_types.is_empty() {
            ui.label(style::caption("An object-centric log is not checked for duplicates, damaged ids or many equal times."));
        }
        let warnings = report
            .warnings
            .iter()
            .map(|finding| (finding, FindingKind::Warning));
        let changes = report
            .changes
            .iter()
            .map(|finding| (finding, FindingKind::Change));
        let mut findings = Vec::from_iter(warnings.chain(changes));
        // A finding keeps its place when its remedy is applied, so no other button comes under the
        // pointer.
        findings.sort_by_key(|(finding, _)| (finding.remedy.is_none(), finding.remedy));
        if findings
            .iter()
            .any(|(finding, _)| !finding.examples.is_empty())
        {
            ui.label(style::caption(EXPLANATION));
        }
        for (finding, kind) in findings {
            toggled = toggled.or(self.show_finding(ui, finding, kind));
        }
        if !report.guesses.is_empty() {
            ui.label(style::strong("Guessed"));
            ui.spacing_mut().item_spacing.y = 2.0;
            for guess in &report.guesses {
                ui.label(style::display_text(&style::capitalised(guess)));
            }
        }
        toggled
    }

    fn show_finding(&self, ui: &mut Ui, finding: &Finding, kind: FindingKind) -> Option<Remedy> {
        let frame = Frame::new()
            .stroke(ui.visuals().window_stroke)
            .corner_radius(6)
            .inner_margin(8);
        let contents = |ui: &mut Ui| {
            ui.set_width(ui.available_width());
            ui.spacing_mut().item_spacing.y = 2.0;
            let text = style::display_text(&finding.summary);
            let summary = match kind {
                FindingKind::Warning => {
                    RichText::new(style::capitalised(&text)).color(ui.visuals().warn_fg_color)
                }
                FindingKind::Change => RichText::new(format!("At your request: {text}")),
            };
            let (_, toggled) = Sides::new().shrink_left().wrap().show(
                ui,
                |ui| ui.add(Label::new(summary).wrap()),
                |ui| self.show_remedy_button(ui, finding.remedy?, kind),
            );
            show_examples(ui, finding);
            toggled
        };
        frame.show(ui, contents).inner
    }

    fn show_remedy_button(&self, ui: &mut Ui, remedy: Remedy, kind: FindingKind) -> Option<Remedy> {
        let (text, name) = match kind {
            FindingKind::Warning => (remedy.action(), remedy.action().to_owned()),
            FindingKind::Change => ("Undo", format!("Undo: {}", remedy.action())),
        };
        let response = ui
            .add_enabled(self.log.file.origin.can_be_read_again(), Button::new(text))
            .accessible_name(name)
            .on_hover_text("Reads the log again, and keeps this with its import settings")
            .on_disabled_hover_text(format!(
                "A pipe can't be read again; pass --fix {}",
                remedy.name()
            ));
        response.clicked().then_some(remedy)
    }

    fn request_toggling(&self, remedy: Remedy) -> LoadRequest {
        let mut options = self.log.file.options.clone();
        if !options.remedies.remove(&remedy) {
            options.remedies.insert(remedy);
        }
        let mut request = self.request.clone();
        request.files[0].mode = ImportMode::FromDialog(options);
        request
    }
}

fn show_examples(ui: &mut Ui, finding: &Finding) {
    for example in &finding.examples {
        let place = style::capitalised(&example.place.to_string());
        let text = match example.text.as_str() {
            "" => place,
            values => format!("{place}:  {}", style::display_text(values)),
        };
        ui.add(Label::new(style::caption(text)).truncate());
    }
}
