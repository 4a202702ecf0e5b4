//! The line at the bottom that tells of an error or a saved file.

use std::fmt::Display;
use std::time::Duration;

use egui::{Label, Panel, RichText, Sides, Ui};

use crate::app::tasks::task::WorkerPanic;
use crate::app::widgets::style;
use crate::filter::UnknownName;
use crate::formats::ImportError;
use crate::support::human::counted;

/// Good news goes by itself after this many seconds. Anything else stays until it is dismissed.
const SUCCESS_SECONDS: f64 = 6.0;
/// Shorter work is not shown, since its bar would only flicker.
const BUSY_SECONDS: f64 = 0.4;

pub(crate) struct Notice {
    message: String,
    help: Option<String>,
    tone: Severity,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Severity {
    Success,
    Warning,
    Error,
}

impl From<ImportError> for Notice {
    fn from(error: ImportError) -> Self {
        Self::error(&error, error.help.clone())
    }
}

impl From<WorkerPanic> for Notice {
    fn from(crash: WorkerPanic) -> Self {
        Self::error(crash, None)
    }
}

impl Notice {
    pub(crate) fn success(message: String) -> Self {
        Self {
            message,
            help: None,
            tone: Severity::Success,
        }
    }

    pub(crate) fn warning(message: String, detail: String) -> Self {
        Self {
            message,
            help: Some(sentence(&detail)),
            tone: Severity::Warning,
        }
    }

    pub(crate) fn of_unfit_filters(reasons: &[UnknownName]) -> Option<Self> {
        let verb = if reasons.len() == 1 { "is" } else { "are" };
        let message = format!(
            "{} {verb} switched off",
            counted(reasons.len() as u64, "filter")
        );
        reasons
            .first()
            .map(|reason| Self::warning(message, reason.to_string()))
    }

    pub(crate) fn error(message: impl Display, help: Option<String>) -> Self {
        Self {
            message: sentence(&message.to_string()),
            help: help.as_deref().map(sentence),
            tone: Severity::Error,
        }
    }
}

/// Errors are worded for a terminal, in lower case.
pub(crate) fn sentence(text: &str) -> String {
    let mut letters = text.chars();
    letters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(letters)
        .collect()
}

#[derive(Default)]
pub(crate) struct Notices {
    current: Option<Notice>,
    shown_since: Option<f64>,
    busy_since: Option<f64>,
}

impl Notices {
    pub(crate) fn post(&mut self, notice: Notice) {
        (self.current, self.shown_since) = (Some(notice), None);
    }

    pub(crate) fn clear(&mut self) {
        self.current = None;
    }

    pub(crate) fn show_busy(&mut self, ui: &mut Ui, work: Option<&str>) {
        let now = ui.input(|input| input.time);
        self.busy_since = work.and(self.busy_since.or(Some(now)));
        match work.zip(self.busy_since.map(|since| since + BUSY_SECONDS - now)) {
            Some((_, wait)) if wait > 0.0 => ui
                .ctx()
                .request_repaint_after(Duration::from_secs_f64(wait)),
            Some((work, _)) => {
                let row = |ui: &mut Ui| ui.horizontal(|ui| (ui.spinner(), ui.label(work)));
                Panel::bottom("busy")
                    .frame(style::bar_frame(ui))
                    .show(ui, row);
            }
            None => {}
        }
    }

    pub(crate) fn show(&mut self, ui: &mut Ui) {
        let Some(notice) = &self.current else { return };
        let now = ui.input(|input| input.time);
        let seconds_left = *self.shown_since.get_or_insert(now) + SUCCESS_SECONDS - now;
        let colour = match notice.tone {
            Severity::Success => style::accent(ui),
            Severity::Warning => ui.visuals().warn_fg_color,
            Severity::Error => ui.visuals().error_fg_color,
        };
        let frame = style::bar_frame(ui).fill(ui.visuals().panel_fill.lerp_to_gamma(colour, 0.1));
        let text = |ui: &mut Ui| {
            ui.vertical(|ui| {
                ui.add_space(3.0);
                ui.add(
                    Label::new(style::strong(&notice.message).color(colour))
                        .wrap()
                        .selectable(true),
                );
                if let Some(help) = &notice.help {
                    ui.add(Label::new(RichText::new(help)).wrap().selectable(true));
                }
            });
        };
        let row = |ui: &mut Ui| {
            Sides::new()
                .shrink_left()
                .show(ui, text, |ui| ui.button("Dismiss").clicked())
                .1
        };
        let is_dismissed = Panel::bottom("notice").frame(frame).show(ui, row).inner;
        if is_dismissed || (notice.tone == Severity::Success && seconds_left <= 0.0) {
            self.clear();
            ui.ctx().request_repaint();
        } else if notice.tone == Severity::Success {
            ui.ctx()
                .request_repaint_after(Duration::from_secs_f64(seconds_left));
        }
    }
}
