//! The form for the week's working hours, their time zone and the holidays.

use egui::{Grid, ScrollArea, TextEdit, Ui};

use super::zone_field::ZoneField;
use crate::app::state::{Command, OpenLog};
use crate::app::widgets::style;
use crate::formats::holidays;
use crate::log::{
    Calendar, DayOfWeek, MIN_USUAL_SHARE_IN_WORKING_TIME, NamedZone, WeekHours, WorkingHours,
};
use crate::support::human::percent;

const HOLIDAYS_HEIGHT: f32 = 54.0;

/// What is typed counts as soon as all of it can be read.
#[derive(Default)]
pub(super) struct CalendarForm {
    /// The calendar that the texts stand for. Undo or a file can put another in its place.
    shown: Option<Calendar>,
    /// There is a text for each day, from Monday on.
    hours: [String; 7],
    holidays: String,
    zone: ZoneField,
    error: Option<String>,
}

impl CalendarForm {
    pub(super) fn show(&mut self, ui: &mut Ui, log: &OpenLog, calendar: &mut Calendar) {
        if self.shown.as_ref() != Some(calendar) {
            self.fill_from(calendar);
        }
        let mut zone = calendar.zone().clone();
        // The scope lets the other fields keep their ids and the focus when suggestions go away.
        ui.scope(|ui| self.zone.show(ui, &mut zone));
        calendar.set_zone(zone.clone());

        let are_hours_changed = self.show_hours(ui);
        let are_holidays_changed = self.show_holidays(ui);
        if are_hours_changed || are_holidays_changed {
            match self.parse(zone) {
                Ok(typed) => {
                    *calendar = typed;
                    self.error = None;
                }
                Err(error) => self.error = Some(error),
            }
        }
        self.shown = Some(calendar.clone());
        match &self.error {
            Some(error) => {
                let text = format!(
                    "{}. Until this is corrected, the hours and holidays stay as they were.",
                    style::capitalised(error)
                );
                ui.label(style::caption(text).color(ui.visuals().error_fg_color));
            }
            None => show_fit(ui, log, calendar),
        }
    }

    /// Says whether something is typed that does not count.
    pub(super) fn has_error(&self) -> bool {
        self.error.is_some() || self.zone.has_error()
    }

    pub(super) fn show_file_buttons(ui: &mut Ui, pane: usize) -> Option<Command> {
        let mut clicked = None;
        ui.horizontal(|ui| {
            for command in [
                Command::LoadCalendar { pane },
                Command::SaveCalendar { pane },
            ] {
                if ui.button(command.name()).clicked() {
                    clicked = Some(command);
                }
            }
        });
        clicked
    }

    fn fill_from(&mut self, calendar: &Calendar) {
        self.hours = DayOfWeek::ALL.map(|day| {
            Vec::from_iter(calendar.hours_on(day).iter().map(WorkingHours::to_string)).join(", ")
        });
        self.holidays = Vec::from_iter(calendar.holidays().map(|date| date.to_string())).join(", ");
        self.error = None;
    }

    /// Returns whether a text has changed.
    fn show_hours(&mut self, ui: &mut Ui) -> bool {
        let before = self.hours.clone();
        Grid::new("working hours")
            .spacing([8.0, 2.0])
            .show(ui, |ui| {
                for (index, day) in DayOfWeek::ALL.into_iter().enumerate() {
                    ui.label(day.name());
                    let field = style::text_field(&mut self.hours[index], "No work");
                    ui.add_sized([190.0, style::ROW_HEIGHT], field)
                        .accessible_name(format!("Hours on {}", day.name()))
                        .on_hover_text("For example 08:30-12:00, 13:00-17:30");
                    if day == DayOfWeek::Mon
                        && ui
                            .button("Until Friday")
                            .on_hover_text(
                                "Copy these hours to Tuesday, Wednesday, Thursday and Friday",
                            )
                            .clicked()
                    {
                        let monday = self.hours[index].clone();
                        self.hours[..DayOfWeek::Sat as usize].fill(monday);
                    }
                    ui.end_row();
                }
            });
        self.hours != before
    }

    /// Returns whether the text has changed.
    fn show_holidays(&mut self, ui: &mut Ui) -> bool {
        ui.label("Holidays and other days off");
        let field = TextEdit::multiline(&mut self.holidays)
            .hint_text("Such as 2024-05-01, 2024-12-24..2024-12-26")
            .desired_rows(2)
            .desired_width(f32::INFINITY);
        let area = ScrollArea::vertical()
            .min_scrolled_height(HOLIDAYS_HEIGHT)
            .max_height(HOLIDAYS_HEIGHT);
        area.show(ui, |ui| ui.add(field).accessible_name("Holidays").changed())
            .inner
    }

    fn parse(&self, zone: NamedZone) -> Result<Calendar, String> {
        let mut week = WeekHours::new();
        for (day, text) in DayOfWeek::ALL.into_iter().zip(&self.hours) {
            let hours = WorkingHours::parse_list(text)
                .map_err(|error| format!("{}: {error}", day.name()))?;
            week.insert(day, hours);
        }
        Calendar::new(zone, week, holidays::parse_typed(&self.holidays)?)
    }
}

/// Says how well the hours fit the log, since a wrong zone gives durations that look right.
fn show_fit(ui: &mut Ui, log: &OpenLog, calendar: &Calendar) {
    let Some(share) = log.facets.share_in_working_time else {
        return;
    };
    let fit = style::caption(format!(
        "{} of the events lie within these hours.",
        percent(share)
    ));
    let is_unusual = share < MIN_USUAL_SHARE_IN_WORKING_TIME;
    ui.label(if is_unusual {
        fit.color(ui.visuals().warn_fg_color)
    } else {
        fit
    });
    if is_unusual {
        ui.label(style::caption(
            "Is the zone right? A date without a time of day counts as midnight.",
        ));
    }
    if log.zone() != *calendar.zone() {
        let note = format!(
            "Times that the file gives without a zone were read as {}. \
             Import settings can change that.",
            log.zone()
        );
        ui.label(style::caption(note));
    }
}
