//! The bars at the bottom of the window that show a notice, or that a file is being written.

use std::time::Duration;

use egui::{Label, Panel, Sides, Ui};

use crate::app::state::{Notice, Severity};
use crate::app::widgets::style;

/// A success goes away after this many seconds. Any other notice stays until it is dismissed.
const SUCCESS_SECONDS: f64 = 6.0;
/// Shorter work is not shown, since its bar would only flicker.
const BUSY_DELAY_SECONDS: f64 = 0.4;

#[derive(Default)]
pub(super) struct NoticeBar {
    notice: Option<Notice>,
    shown_since: Option<f64>,
    busy_since: Option<f64>,
}

impl NoticeBar {
    pub(super) fn post(&mut self, notice: Notice) {
        self.notice = Some(notice);
        self.shown_since = None;
    }

    pub(super) fn clear(&mut self) {
        self.notice = None;
    }

    /// `work` says what is being done, if anything is.
    pub(super) fn show_busy(&mut self, ui: &mut Ui, work: Option<&str>) {
        let Some(work) = work else {
            self.busy_since = None;
            return;
        };
        let now = ui.input(|input| input.time);
        let busy_since = *self.busy_since.get_or_insert(now);
        let seconds_until_shown = busy_since + BUSY_DELAY_SECONDS - now;
        if seconds_until_shown > 0.0 {
            ui.ctx()
                .request_repaint_after(Duration::from_secs_f64(seconds_until_shown));
            return;
        }
        Panel::bottom("busy")
            .frame(style::bar_frame(ui))
            .show(ui, |ui| {
                ui.horizontal(|ui| {
                    ui.spinner();
                    ui.label(work);
                });
            });
    }

    pub(super) fn show(&mut self, ui: &mut Ui) {
        let Some(notice) = &self.notice else { return };
        let now = ui.input(|input| input.time);
        let shown_since = *self.shown_since.get_or_insert(now);
        let seconds_left = shown_since + SUCCESS_SECONDS - now;
        let expires = notice.severity == Severity::Success;
        let is_dismissed = show_notice(ui, notice);
        if is_dismissed || (expires && seconds_left <= 0.0) {
            self.clear();
            ui.ctx().request_repaint();
        } else if expires {
            ui.ctx()
                .request_repaint_after(Duration::from_secs_f64(seconds_left));
        }
    }
}

/// Returns whether the user has clicked Dismiss.
fn show_notice(ui: &mut Ui, notice: &Notice) -> bool {
    let colour = match notice.severity {
        Severity::Success => style::accent(ui),
        Severity::Warning => ui.visuals().warn_fg_color,
        Severity::Error => ui.visuals().error_fg_color,
    };
    let text = |ui: &mut Ui| {
        ui.add_space(3.0);
        ui.add(
            Label::new(style::strong(&notice.message).color(colour))
                .wrap()
                .selectable(true),
        );
        if let Some(detail) = &notice.detail {
            ui.add(Label::new(detail).wrap().selectable(true));
        }
    };
    let row = |ui: &mut Ui| {
        let (_, dismiss) =
            Sides::new()
                .shrink_left()
                .show(ui, |ui| ui.vertical(text), |ui| ui.button("Dismiss"));
        dismiss.clicked()
    };
    let frame = style::bar_frame(ui).fill(ui.visuals().panel_fill.lerp_to_gamma(colour, 0.1));
    Panel::bottom("notice").frame(frame).show(ui, row).inner
}
