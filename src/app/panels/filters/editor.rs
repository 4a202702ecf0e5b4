//! The popup behind each chip, which holds the form of its filter. The map follows every change at
//! once.

use egui::{Align, DragValue, Layout, Rect, Sense, Ui, Vec2, vec2};

use super::attributes::AttributeList;
use super::calendar_form::CalendarForm;
use super::list::{FORM_ROWS, SearchBox};
use super::reshaping_forms::{self, RenameForm};
use super::shares::RowShares;
use super::variants::VariantList;
use super::zone_field::ZoneField;
use super::{condition_forms, fields};
use crate::analysis::document::time_between::TimeBetweenRequest;
use crate::app::state::{Command, OpenLog};
use crate::app::tasks::LatestResponse;
use crate::app::widgets::{ACTIVITY_FILTERS, OBJECT_FILTERS, buttons, style};
use crate::filter::{Filter, FilterStage, Filters, TimeDisplay};

const WIDTH: f32 = 380.0;

pub(super) enum EditorAction {
    Done,
    Command(Command),
}

pub(super) struct FilterEditor {
    /// The pane that the filter belongs to.
    pane: usize,
    calendar: CalendarForm,
    zone: ZoneField,
    renaming: RenameForm,
    times_between: LatestResponse<TimeBetweenRequest>,
    search: SearchBox,
    attributes: AttributeList,
    variants: VariantList,
    was_shown: bool,
}

impl FilterEditor {
    pub(super) fn new(log: &OpenLog, pane: usize) -> Self {
        Self {
            pane,
            calendar: CalendarForm::default(),
            zone: ZoneField::default(),
            renaming: RenameForm::default(),
            times_between: LatestResponse::default(),
            search: SearchBox::default(),
            attributes: AttributeList::new(&log.facets),
            variants: VariantList::default(),
            was_shown: false,
        }
    }

    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        log: &OpenLog,
        filter: &mut Filter,
    ) -> Option<EditorAction> {
        ui.set_width(WIDTH);
        ui.spacing_mut().item_spacing.y = 8.0;
        ui.spacing_mut().button_padding = vec2(9.0, 3.0);
        self.take_focus_once(ui);
        self.show_form(ui, log, filter);
        if shows_counts(filter) {
            ui.label(style::caption("The counts here are of the whole log."));
        }
        fields::show_error(ui);
        let mut command = None;
        if matches!(filter.switched_on(), Filter::WorkingTime { .. }) {
            command = CalendarForm::show_file_buttons(ui, self.pane);
        }
        let buttons = |ui: &mut Ui| {
            let is_readable = !self.calendar.has_error() && !self.zone.has_error();
            let is_done = ui
                .add_enabled(is_readable, buttons::primary(ui, "Done"))
                .clicked();
            show_invert_switch(ui, filter);
            is_done
        };
        let row = ui.allocate_ui_with_layout(
            vec2(WIDTH, 28.0),
            Layout::right_to_left(Align::Center),
            buttons,
        );
        if row.inner {
            return Some(EditorAction::Done);
        }
        command.map(EditorAction::Command)
    }

    /// Focuses an empty widget, so that Tab goes on to the form's first control.
    fn take_focus_once(&mut self, ui: &mut Ui) {
        let rect = Rect::from_min_size(ui.cursor().min, Vec2::ZERO);
        let anchor = ui
            .interact(
                rect,
                ui.scope_id().with("anchor"),
                Sense::focusable_noninteractive(),
            )
            .accessible_name("Filter form");
        if !ui.is_sizing_pass() && !self.was_shown {
            self.was_shown = true;
            anchor.request_focus();
        }
    }

    fn show_form(&mut self, ui: &mut Ui, log: &OpenLog, filter: &mut Filter) {
        let facets = &*log.facets;
        let TimeDisplay { zone, basis } = log.document.time_display();
        match filter {
            Filter::Drop { activity } if log.document.is_object_centric() => {
                ui.label("Drop this activity from the objects of all types.");
                fields::choose_name(ui, "The activity", activity, facets.activity_names());
            }
            Filter::With { activity }
            | Filter::Without { activity }
            | Filter::Drop { activity } => {
                let activity = activity.clone();
                let choices = match log.document.is_object_centric() {
                    true => OBJECT_FILTERS.as_slice(),
                    false => ACTIVITY_FILTERS.as_slice(),
                };
                condition_forms::edit_activity_filter(ui, facets, choices, activity, filter);
            }
            Filter::Attribute { key, values } => {
                self.attributes.edit(ui, log, key, values, FORM_ROWS)
            }
            Filter::Range { key, min, max } => {
                condition_forms::edit_range(ui, facets, key, min, max)
            }
            Filter::Period { mode, since, until } => {
                condition_forms::edit_period(ui, facets, &zone, mode, since, until)
            }
            Filter::Duration {
                min_seconds,
                max_seconds,
            } => condition_forms::edit_bounds(
                ui,
                facets,
                "durations",
                facets.durations.as_ref(),
                min_seconds,
                max_seconds,
            ),
            Filter::EventCount { min, max } => {
                let mut low = min.map(|count| count as f64);
                let mut high = max.map(|count| count as f64);
                condition_forms::edit_bounds(
                    ui,
                    facets,
                    "numbers of events",
                    facets.event_counts.as_ref(),
                    &mut low,
                    &mut high,
                );
                *min = low.map(|count| count as u64);
                *max = high.map(|count| count as u64);
            }
            Filter::StartsWith { activities } => condition_forms::edit_endpoints(
                ui,
                &mut self.search,
                facets,
                "starts",
                &facets.start_activities,
                activities,
            ),
            Filter::EndsWith { activities } => condition_forms::edit_endpoints(
                ui,
                &mut self.search,
                facets,
                "ends",
                &facets.end_activities,
                activities,
            ),
            Filter::Follows {
                first,
                then,
                how,
                within_seconds,
            } => condition_forms::edit_follows(ui, facets, basis, first, then, how, within_seconds),
            Filter::Path { from, to, .. } => {
                fields::choose_optional_name(ui, "From", "(start)", from, facets.activity_names());
                fields::choose_optional_name(ui, "To", "(end)", to, facets.activity_names());
            }
            Filter::Rework { activity, times } => {
                fields::choose_optional_name(
                    ui,
                    "Repeated activity",
                    "(any activity)",
                    activity,
                    facets.activity_names(),
                );
                let field = DragValue::new(times)
                    .range(1..=1_000)
                    .prefix("at least ")
                    .suffix(" times in a case");
                ui.horizontal(|ui| ui.add(field).accessible_name("Times"));
            }
            Filter::TopVariants { count } => {
                let field = DragValue::new(count)
                    .range(0..=usize::MAX)
                    .prefix("the ")
                    .suffix(" most frequent variants of the log");
                ui.horizontal(|ui| ui.add(field).accessible_name("Number of variants"));
            }
            Filter::Variants { sequences } => {
                let mut filters = Filters(vec![Filter::Variants {
                    sequences: sequences.clone(),
                }]);
                self.variants.show(
                    ui,
                    log,
                    RowShares::of_whole_log(log),
                    &mut filters,
                    FORM_ROWS,
                );
                *sequences = filters.variants().cloned().unwrap_or_default();
            }
            Filter::NotAll { filters } => {
                for (index, inner) in filters.iter_mut().enumerate() {
                    ui.push_id(index, |ui| self.show_form(ui, log, inner));
                }
            }
            Filter::ValuePair {
                key,
                first,
                then,
                relation,
            } => condition_forms::edit_value_pair(ui, facets, key, first, then, relation),
            Filter::TimeBetween {
                first,
                then,
                min_seconds,
                max_seconds,
            } => {
                fields::choose_activity_pair(ui, facets, first, then);
                let request = TimeBetweenRequest {
                    filters: Filters::default(),
                    first: first.clone(),
                    then: then.clone(),
                };
                self.times_between.poll();
                self.times_between.ask(ui.ctx(), &log.document, request);
                if let Some(times) = self.times_between.value() {
                    condition_forms::edit_bounds(
                        ui,
                        facets,
                        "times between",
                        times.histogram.as_ref(),
                        min_seconds,
                        max_seconds,
                    );
                }
            }
            Filter::EventInPeriod { since, until } => fields::edit_dates(ui, &zone, since, until),
            Filter::AfterReshaping { steps, .. } => reshaping_forms::explain_steps(ui, steps, log),
            Filter::Rename { activities, to } => self.renaming.show(ui, log, activities, to),
            Filter::Between { first, then } => {
                fields::choose_activity_pair(ui, facets, first, then);
                ui.label(style::caption("A case that has no such part is left out."));
            }
            Filter::TrimToPeriod { since, until } => {
                ui.label("Keep only the events that start in this period.");
                fields::edit_dates(ui, &zone, since, until);
            }
            Filter::Only { key, values } => {
                ui.label("Keep only the events with one of these values.");
                self.attributes.edit(ui, log, key, values, FORM_ROWS);
                let noun = facets.case_noun();
                ui.label(style::caption(format!(
                    "A share is of the {noun}s that have the value."
                )));
            }
            Filter::Perspective { key } => reshaping_forms::edit_perspective(ui, facets, key),
            Filter::JoinRepeats => {
                ui.label(
                    "Neighbouring events with the same node become one, \
                     from the first start to the last end.",
                );
            }
            Filter::WorkingTime { calendar } => self.calendar.show(ui, log, calendar),
            Filter::TimeZone { zone } => {
                self.zone.show(ui, zone);
                let note = "Times are shown in this zone, \
                            and days, months and years begin at its midnight.";
                ui.label(style::caption(note));
            }
            Filter::Model { .. } => {
                let note = "The cases are checked against this model. \
                            The Conformance tab has the results and the links.";
                ui.label(note);
            }
            Filter::Conformance { condition } => condition_forms::edit_conformance(ui, condition),
            Filter::KnownCases { .. } => {}
            Filter::OfObjects {
                object_type,
                filter,
            } => {
                if let Some(typed) = log.of_object_type(object_type) {
                    ui.label(style::strong(format!(
                        "Filter on {}",
                        style::display_text(object_type)
                    )));
                    self.show_form(ui, &typed, filter);
                    ui.label(style::caption(
                        log.document
                            .reach_of_filter_on(object_type)
                            .unwrap_or_default(),
                    ));
                } else {
                    ui.label("This filter is on an object type that this log doesn't have.");
                }
            }
            Filter::Off { filter } => self.show_form(ui, log, filter),
        }
    }
}

/// Says whether the filter's form has a list with shares, or a histogram.
fn shows_counts(filter: &Filter) -> bool {
    match filter {
        Filter::Off { filter } | Filter::OfObjects { filter, .. } => shows_counts(filter),
        Filter::NotAll { filters } => filters.iter().any(shows_counts),
        Filter::Attribute { .. }
        | Filter::Only { .. }
        | Filter::TimeBetween { .. }
        | Filter::Period { .. }
        | Filter::Duration { .. }
        | Filter::EventCount { .. }
        | Filter::StartsWith { .. }
        | Filter::EndsWith { .. }
        | Filter::Variants { .. } => true,
        _ => false,
    }
}

/// Only a condition on cases has other cases to keep.
fn show_invert_switch(ui: &mut Ui, filter: &mut Filter) {
    let filter = if let Filter::Off { filter } = filter {
        filter
    } else {
        filter
    };
    let (filter, title) = match filter {
        Filter::OfObjects { filter, .. } => (&mut **filter, "Keep the other objects"),
        other => (other, "Keep the other cases"),
    };
    let mut is_inverted = matches!(filter, Filter::NotAll { .. });
    if filter.stage() == FilterStage::Cases && ui.checkbox(&mut is_inverted, title).changed() {
        *filter = filter.clone().inverted();
    }
}
