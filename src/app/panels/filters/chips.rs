//! The bar of filters, each of which can be switched, edited and removed, and how many cases they keep.

use egui::accesskit::Role;
use egui::{
    Align2, Color32, FontId, Popup, PopupCloseBehavior, ProgressBar, Response, Sense, Sides,
    Stroke, Ui, WidgetInfo, vec2,
};

use super::{FilterEditor, new_filter};
use crate::analysis::ViewSummary;
use crate::app::shell::menu_bar::Command;
use crate::app::state::sources::OpenLog;
use crate::app::widgets::{self, style};
use crate::filter::{Filter, Filters};
use crate::support::human::{counted, number};

/// Of the switch and of the cross, in points.
const END_WIDTH: f32 = 24.0;

#[derive(Default)]
pub(crate) struct ChipBar {
    /// With the place of its filter.
    editor: Option<(usize, FilterEditor)>,
}

impl ChipBar {
    pub(crate) fn show_with_count(
        &mut self,
        ui: &mut Ui,
        log: &OpenLog,
        summary: Option<&ViewSummary>,
        is_working: bool,
        filters: &mut Filters,
    ) -> Option<Command> {
        let count = |ui: &mut Ui| {
            let Some(summary) = summary else { return };
            let (kept, all) = (summary.cases(), summary.selection.cases.len());
            let bar = ProgressBar::new(kept as f32 / all as f32)
                .desired_width(72.0)
                .desired_height(6.0)
                .fill(style::accent(ui));
            ui.add(bar).accessible_name("Share of the cases");
            ui.label(style::strong(format!(
                "{} of {}",
                number(kept),
                counted(all as u64, "case")
            )));
            widgets::updating(ui, is_working);
        };
        let chips = |ui: &mut Ui| ui.vertical(|ui| self.show(ui, log, 0, filters)).inner;
        Sides::new()
            .height(style::ROW_HEIGHT)
            .shrink_left()
            .show(ui, chips, count)
            .0
    }

    /// `pane` is the one that the filters belong to.
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        log: &OpenLog,
        pane: usize,
        filters: &mut Filters,
    ) -> Option<Command> {
        let row = |ui: &mut Ui| {
            let removed = (0..filters.len()).fold(None, |removed, index| {
                self.show_chip(ui, log, index, &mut filters[index])
                    .then_some(index)
                    .or(removed)
            });
            if let Some(index) = removed {
                filters.remove(index);
                self.editor = None;
            }
            let items = |ui: &mut Ui| {
                if let Some(filter) = new_filter(ui, log) {
                    self.editor = Some((filters.len(), FilterEditor::new(log)));
                    filters.push(filter);
                }
                ui.separator();
                let load = ui
                    .button(Command::LoadFilters(pane).name())
                    .clicked()
                    .then_some(Command::LoadFilters(pane));
                let save = ui.add_enabled(
                    !filters.is_empty(),
                    egui::Button::new(Command::SaveFilters(pane).name()),
                );
                load.or(save.clicked().then_some(Command::SaveFilters(pane)))
            };
            let command = ui.menu_button("+ Filter", items).inner.flatten();
            if filters.len() > 1 && ui.link("Clear all").clicked() {
                filters.clear();
            }
            self.editor.take_if(|(index, _)| *index >= filters.len());
            command
        };
        ui.horizontal_wrapped(row).inner
    }

    /// Says whether it is to be removed.
    fn show_chip(&mut self, ui: &mut Ui, log: &OpenLog, index: usize, filter: &mut Filter) -> bool {
        let (summary, is_on) = (filter.summary(), !matches!(filter, Filter::Off { .. }));
        let (fill, ink) = if is_on {
            (ui.visuals().selection.bg_fill, style::accent(ui))
        } else {
            (
                ui.visuals().widgets.inactive.bg_fill,
                ui.visuals().weak_text_color(),
            )
        };
        let mut text = egui::text::LayoutJob::simple_singleline(
            style::display_text(&summary),
            FontId::proportional(13.5),
            ink,
        );
        text.wrap = egui::text::TextWrapping::truncate_at_width(
            ui.max_rect().width() - 2.0 * END_WIDTH - 4.0,
        );
        let text = ui.painter().layout_job(text);
        let (rect, _) = ui.allocate_exact_size(
            vec2(text.size().x + 2.0 * END_WIDTH + 2.0, style::ROW_HEIGHT),
            Sense::hover(),
        );
        ui.painter().rect_filled(rect, 12.0, fill);
        let part = |rect: egui::Rect, verb: &str| -> Response {
            let response = ui.interact(rect, ui.scope_id().with((index, verb)), Sense::click());
            response.widget_info(|| {
                WidgetInfo::labeled(Role::Button, true, format!("{verb} filter: {summary}"))
            });
            if response.hovered() || response.has_focus() {
                ui.painter()
                    .rect_filled(rect, 12.0, ink.gamma_multiply(0.14));
            }
            response
        };
        let switch = part(rect.with_max_x(rect.left() + END_WIDTH), "Switch")
            .on_hover_text(if is_on { "Switch off" } else { "Switch on" });
        let body = part(rect.shrink2(vec2(END_WIDTH - 3.0, 0.0)), "Edit")
            .on_hover_text("Edit this filter");
        let cross = part(rect.with_min_x(rect.right() - END_WIDTH), "Remove")
            .on_hover_text("Remove this filter");
        ui.painter().circle(
            switch.rect.center(),
            4.5,
            if is_on { ink } else { Color32::TRANSPARENT },
            Stroke::new(1.2, ink),
        );
        ui.painter()
            .galley(rect.center() - text.size() / 2.0, text, ink);
        ui.painter().text(
            cross.rect.center(),
            Align2::CENTER_CENTER,
            "×",
            FontId::proportional(14.0),
            ink,
        );

        if switch.clicked() {
            *filter = filter.clone().switched_on_or_off();
        }
        let was_open = self.editor.as_ref().is_some_and(|(open, _)| *open == index);
        if body.clicked() {
            self.editor = (!was_open).then(|| (index, FilterEditor::new(log)));
        }
        if let Some((_, editor)) = self.editor.as_mut().filter(|(open, _)| *open == index) {
            let (mut is_open, frame) = (true, egui::Frame::popup(ui.style()).inner_margin(14));
            let popup = Popup::from_response(&switch)
                .open_bool(&mut is_open)
                .close_behavior(PopupCloseBehavior::IgnoreClicks);
            let is_done = popup
                .frame(frame)
                .gap(6.0)
                .accessible_name("Filter editor")
                .show(|ui| editor.show(ui, log, filter))
                .is_some_and(|shown| shown.inner);
            self.editor.take_if(|_| is_done || !is_open);
        }
        cross.clicked()
    }
}
