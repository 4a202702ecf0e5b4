//! The bar of filter chips, each of which can be switched off, edited and removed.

use egui::accesskit::Role;
use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align2, Button, Color32, FontId, Frame, Popup, PopupCloseBehavior, ProgressBar, Rect, Response,
    RichText, Sense, Sides, Stroke, TextWrapMode, Ui, WidgetInfo, vec2,
};

use super::editor::{EditorAction, FilterEditor};
use super::new_filter;
use crate::analysis::ViewSummary;
use crate::app::state::{Command, OpenLog};
use crate::app::widgets::style::{self, ROW_HEIGHT};
use crate::app::widgets::{menus, overlays};
use crate::filter::{Filter, Filters, TimeDisplay};
use crate::log::MIN_USUAL_SHARE_IN_WORKING_TIME;
use crate::support::human::{counted, number, percent};

/// The width of a chip's switch, and of its ×, in points.
const BUTTON_WIDTH: f32 = 24.0;
const CORNER_RADIUS: f32 = 12.0;

#[derive(Default)]
pub(crate) struct ChipBar {
    open_editor: Option<OpenEditor>,
}

struct OpenEditor {
    filter_index: usize,
    editor: FilterEditor,
}

/// The three parts of a chip that can be clicked.
struct ChipResponse {
    switch: Response,
    edit: Response,
    remove: Response,
}

impl ChipBar {
    /// Shows the chips on the left, and on the right how many cases they keep.
    pub(crate) fn show_with_count(
        &mut self,
        ui: &mut Ui,
        log: &OpenLog,
        summary: Option<&ViewSummary>,
        is_working: bool,
        filters: &mut Filters,
    ) -> Option<Command> {
        let chips = |ui: &mut Ui| ui.vertical(|ui| self.show(ui, log, 0, filters)).inner;
        let count = |ui: &mut Ui| {
            if let Some(summary) = summary {
                show_case_count(ui, summary);
                overlays::updating_note(ui, is_working);
            }
        };
        let (command, ()) = Sides::new()
            .height(ROW_HEIGHT)
            .shrink_left()
            .show(ui, chips, count);
        command
    }

    /// `pane` is the pane that the filters belong to.
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        log: &OpenLog,
        pane: usize,
        filters: &mut Filters,
    ) -> Option<Command> {
        let mut command = None;
        ui.horizontal_wrapped(|ui| {
            command = self.show_chips(ui, log, pane, filters);
            ui.menu_button("+ Filter", |ui| {
                command = menus::scroll_if_too_high(ui, |ui| self.show_menu(ui, log, pane, filters))
            });
            // A link moves to the next row as a whole.
            ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
            self.show_calendar_warning(ui, log, pane, filters);
            let explain = Command::ExplainCases { pane, filter: None };
            let hint = "Compare them with the other cases, and see which attributes differ";
            if filters.iter().any(Filter::chooses_cases)
                && ui.link(explain.name()).on_hover_text(hint).clicked()
            {
                command = Some(explain);
            }
            if filters.clearable_count() > 1
                && ui
                    .link("Clear all")
                    .on_hover_text("New names, the nodes, the calendar and the time zone stay")
                    .clicked()
            {
                filters.clear_all_but_setup();
            }
        });
        if self
            .open_editor
            .as_ref()
            .is_some_and(|open| open.filter_index >= filters.len())
        {
            self.open_editor = None;
        }
        command
    }

    fn show_chips(
        &mut self,
        ui: &mut Ui,
        log: &OpenLog,
        pane: usize,
        filters: &mut Filters,
    ) -> Option<Command> {
        let mut command = None;
        let mut removed = None;
        let display = filters.time_display();
        for (index, filter) in filters.iter_mut().enumerate() {
            let chip = show_chip(ui, index, filter, &display);
            if chip.switch.clicked() {
                *filter = filter.clone().switched_on_or_off();
            }
            if chip.edit.clicked() {
                self.toggle_editor(log, pane, index);
            }
            if chip.remove.clicked() {
                removed = Some(index);
            }
            if filter.chooses_cases() {
                let explain = Command::ExplainCases {
                    pane,
                    filter: Some(index),
                };
                chip.edit.context_menu(|ui| {
                    if ui
                        .button("Why these cases, and not those that this filter leaves out?")
                        .clicked()
                    {
                        command = Some(explain);
                    }
                });
            }
            command = self
                .show_editor(&chip.switch, log, index, filter)
                .or(command);
        }
        if let Some(index) = removed {
            filters.remove(index);
            self.open_editor = None;
        }
        command
    }

    fn show_menu(
        &mut self,
        ui: &mut Ui,
        log: &OpenLog,
        pane: usize,
        filters: &mut Filters,
    ) -> Option<Command> {
        if let Some(filter) = new_filter::show_items(ui, log, filters) {
            ui.close();
            let filter_index = filters.add(filter);
            let has_settings = filters[filter_index] != Filter::JoinRepeats;
            self.open_editor = has_settings.then(|| OpenEditor {
                filter_index,
                editor: FilterEditor::new(log, pane),
            });
        }
        ui.separator();
        let mut clicked = None;
        for (command, is_enabled) in [
            (Command::LoadFilters { pane }, true),
            (Command::SaveFilters { pane }, !filters.is_empty()),
        ] {
            if ui
                .add_enabled(is_enabled, Button::new(command.name()))
                .clicked()
            {
                clicked = Some(command);
            }
        }
        clicked
    }

    /// Work outside the calendar's hours takes no working time, and so would look quick.
    fn show_calendar_warning(
        &mut self,
        ui: &mut Ui,
        log: &OpenLog,
        pane: usize,
        filters: &Filters,
    ) {
        let is_calendar = |filter: &Filter| matches!(filter, Filter::WorkingTime { .. });
        if let Some(share) = log
            .facets
            .share_in_working_time
            .filter(|&share| share < MIN_USUAL_SHARE_IN_WORKING_TIME)
            && let Some(index) = filters.iter().rposition(is_calendar)
        {
            let text = RichText::new(format!(
                "Only {} of events are in these hours",
                percent(share)
            ));
            if ui.link(text.color(ui.visuals().warn_fg_color)).clicked() {
                self.toggle_editor(log, pane, index);
            }
        }
    }

    fn toggle_editor(&mut self, log: &OpenLog, pane: usize, filter_index: usize) {
        self.open_editor = match &self.open_editor {
            Some(open) if open.filter_index == filter_index => None,
            _ => Some(OpenEditor {
                filter_index,
                editor: FilterEditor::new(log, pane),
            }),
        };
    }

    /// Shows the editor below `anchor`, if it is open on this filter.
    fn show_editor(
        &mut self,
        anchor: &Response,
        log: &OpenLog,
        filter_index: usize,
        filter: &mut Filter,
    ) -> Option<Command> {
        let open = self
            .open_editor
            .as_mut()
            .filter(|open| open.filter_index == filter_index)?;
        let mut is_open = true;
        let shown = Popup::from_response(anchor)
            .open_bool(&mut is_open)
            .close_behavior(PopupCloseBehavior::IgnoreClicks)
            .frame(Frame::popup(&anchor.ctx.global_style()).inner_margin(14))
            .gap(6.0)
            .accessible_name("Filter editor")
            .show(|ui| open.editor.show(ui, log, filter));
        match shown.and_then(|shown| shown.inner) {
            Some(EditorAction::Command(command)) => return Some(command),
            None if is_open => {}
            Some(EditorAction::Done) | None => self.open_editor = None,
        }
        None
    }
}

fn show_case_count(ui: &mut Ui, summary: &ViewSummary) {
    let (kept, all, noun) = match &summary.objects {
        Some(objects) => (objects.events, objects.all_events, "event"),
        None => (summary.cases(), summary.all_cases(), "case"),
    };
    let bar = ProgressBar::new(kept as f32 / all as f32)
        .desired_width(72.0)
        .desired_height(6.0)
        .fill(style::accent(ui));
    ui.add(bar).accessible_name(format!("Share of the {noun}s"));
    ui.label(style::strong(format!(
        "{} of {}",
        number(kept),
        counted(all, noun)
    )));
}

fn show_chip(ui: &mut Ui, index: usize, filter: &Filter, display: &TimeDisplay) -> ChipResponse {
    let summary = filter.summary(display);
    let is_on = filter.is_on();
    let fill = if is_on {
        ui.visuals().selection.bg_fill
    } else {
        ui.visuals().widgets.inactive.bg_fill
    };
    let colour = if is_on {
        style::accent(ui)
    } else {
        ui.visuals().weak_text_color()
    };
    let mut job = LayoutJob::simple_singleline(
        style::display_text(&summary),
        FontId::proportional(13.5),
        colour,
    );
    job.wrap = TextWrapping::truncate_at_width(ui.max_rect().width() - 2.0 * BUTTON_WIDTH - 4.0);
    let text = ui.painter().layout_job(job);
    let size = vec2(text.size().x + 2.0 * BUTTON_WIDTH + 2.0, ROW_HEIGHT);
    let (rect, _) = ui.allocate_exact_size(size, Sense::hover());
    let painter = ui.painter();
    painter.rect_filled(rect, CORNER_RADIUS, fill);

    let button = |rect: Rect, verb: &str, hint: &str| {
        let response = ui.interact(rect, ui.scope_id().with((index, verb)), Sense::click());
        response.widget_info(|| {
            WidgetInfo::labeled(Role::Button, true, format!("{verb} filter: {summary}"))
        });
        if response.hovered() || response.has_focus() {
            painter.rect_filled(rect, CORNER_RADIUS, colour.gamma_multiply(0.14));
        }
        response.on_hover_text(hint)
    };
    let switch_hint = if is_on { "Switch off" } else { "Switch on" };
    let chip = ChipResponse {
        switch: button(
            rect.with_max_x(rect.left() + BUTTON_WIDTH),
            "Switch",
            switch_hint,
        ),
        edit: button(
            rect.shrink2(vec2(BUTTON_WIDTH - 3.0, 0.0)),
            "Edit",
            if filter.chooses_cases() {
                "Edit this filter, or right-click to ask why these cases pass it"
            } else {
                "Edit"
            },
        ),
        remove: button(
            rect.with_min_x(rect.right() - BUTTON_WIDTH),
            "Remove",
            "Remove this filter",
        ),
    };
    let switch_fill = if is_on { colour } else { Color32::TRANSPARENT };
    painter.circle(
        chip.switch.rect.center(),
        4.5,
        switch_fill,
        Stroke::new(1.2, colour),
    );
    painter.galley(rect.center() - text.size() / 2.0, text, colour);
    painter.text(
        chip.remove.rect.center(),
        Align2::CENTER_CENTER,
        "×",
        FontId::proportional(14.0),
        colour,
    );
    chip
}
