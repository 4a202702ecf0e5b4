//! The form behind each chip. The map follows every change at once.

use std::collections::BTreeSet;
use std::mem::discriminant;

use egui::{Align, DragValue, Layout, Rect, Sense, Sides, Ui, Vec2, vec2};

use super::attributes::AttributeList;
use super::bin_picker::BinPicker;
use super::fields::{self, OptionalField};
use super::list::{ScrollList, SearchBox};
use super::shares::RowShares;
use super::starts;
use super::variants::VariantList;
use crate::app::state::OpenLog;
use crate::app::widgets::choices::{self, Segment};
use crate::app::widgets::{ACTIVITY_FILTERS, ShareRow, buttons, style};
use crate::filter::{Filter, Filters, FollowsMode, PeriodMode, TimeRange};
use crate::log::Time;
use crate::mining::facets::{ActivityCases, Facets};
use crate::mining::histogram::{Histogram, HistogramUnit};
use crate::support::human::{exact_duration, parse_duration};

const WIDTH: f32 = 380.0;
const VISIBLE_ROWS: f32 = 10.0;
pub(crate) const PERIOD_MODES: [Segment<PeriodMode>; 4] = [
    Segment::new(
        PeriodMode::Started,
        "Started",
        "Cases that start in the period",
    ),
    Segment::new(
        PeriodMode::Completed,
        "Completed",
        "Cases that end in the period",
    ),
    Segment::new(
        PeriodMode::Contained,
        "Contained",
        "Cases that start and end in the period",
    ),
    Segment::new(
        PeriodMode::Intersecting,
        "Running",
        "Cases that intersect the period",
    ),
];
const FOLLOWS_MODES: [Segment<FollowsMode>; 3] = [
    Segment::new(
        FollowsMode::Directly,
        "Directly",
        "With no event between them",
    ),
    Segment::new(FollowsMode::Eventually, "Eventually", "At any later point"),
    Segment::new(
        FollowsMode::Never,
        "Never",
        "All other cases, also those without the first activity",
    ),
];

pub(super) struct FilterEditor {
    search: SearchBox,
    attributes: AttributeList,
    variants: VariantList,
    was_shown: bool,
}

impl FilterEditor {
    pub(super) fn new(log: &OpenLog) -> Self {
        Self {
            search: SearchBox::default(),
            attributes: AttributeList::new(&log.facets),
            variants: VariantList::new(log),
            was_shown: false,
        }
    }

    /// Returns whether the user has clicked Done.
    pub(super) fn show(&mut self, ui: &mut Ui, log: &OpenLog, filter: &mut Filter) -> bool {
        ui.set_width(WIDTH);
        ui.spacing_mut().item_spacing.y = 8.0;
        ui.spacing_mut().button_padding = vec2(9.0, 3.0);
        self.take_focus_once(ui);
        self.show_form(ui, log, filter);
        if shows_counts(filter) {
            ui.label(style::caption("The counts here are of the whole log."));
        }
        fields::show_error(ui);
        let buttons = |ui: &mut Ui| {
            let is_done = ui.add(buttons::primary(ui, "Done")).clicked();
            show_invert_switch(ui, filter);
            is_done
        };
        ui.allocate_ui_with_layout(
            vec2(WIDTH, 28.0),
            Layout::right_to_left(Align::Center),
            buttons,
        )
        .inner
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
        match filter {
            Filter::With { activity }
            | Filter::Without { activity }
            | Filter::Drop { activity } => {
                let activity = activity.clone();
                edit_activity_filter(ui, facets, activity, filter);
            }
            Filter::Attribute { key, values } => {
                self.attributes.edit(ui, log, key, values, VISIBLE_ROWS)
            }
            Filter::Range { key, min, max } => edit_range(ui, facets, key, min, max),
            Filter::Period { mode, since, until } => edit_period(ui, facets, mode, since, until),
            Filter::Duration {
                min_seconds,
                max_seconds,
            } => edit_bounds(
                ui,
                "durations",
                facets.durations.as_ref(),
                min_seconds,
                max_seconds,
            ),
            Filter::EventCount { min, max } => {
                let mut low = min.map(|count| count as f64);
                let mut high = max.map(|count| count as f64);
                edit_bounds(
                    ui,
                    "numbers of events",
                    facets.event_counts.as_ref(),
                    &mut low,
                    &mut high,
                );
                *min = low.map(|count| count as u64);
                *max = high.map(|count| count as u64);
            }
            Filter::StartsWith { activities } => {
                self.edit_endpoints(ui, facets, "starts", &facets.start_activities, activities)
            }
            Filter::EndsWith { activities } => {
                self.edit_endpoints(ui, facets, "ends", &facets.end_activities, activities)
            }
            Filter::Follows {
                first,
                then,
                how,
                within_seconds,
            } => {
                fields::choose_name(ui, "First activity", first, activity_names(facets));
                ui.horizontal(|ui| {
                    choices::segmented(ui, how, &FOLLOWS_MODES);
                    ui.label("followed by");
                });
                fields::choose_name(ui, "Later activity", then, activity_names(facets));
                let within = OptionalField {
                    name: "Within",
                    hint: "e.g. 3 d",
                    format: &exact_duration,
                    parse: &|text| parse_duration(text).ok(),
                };
                ui.horizontal(|ui| within.show(ui, within_seconds));
            }
            Filter::Path { from, to, .. } => {
                fields::choose_optional_name(ui, "From", "(start)", from, activity_names(facets));
                fields::choose_optional_name(ui, "To", "(end)", to, activity_names(facets));
            }
            Filter::Rework { activity, times } => {
                fields::choose_optional_name(
                    ui,
                    "Repeated activity",
                    "(any activity)",
                    activity,
                    activity_names(facets),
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
                    VISIBLE_ROWS,
                );
                *sequences = filters.variants().cloned().unwrap_or_default();
            }
            Filter::NotAll { filters } => {
                for (index, inner) in filters.iter_mut().enumerate() {
                    ui.push_id(index, |ui| self.show_form(ui, log, inner));
                }
            }
            Filter::Off { filter } => self.show_form(ui, log, filter),
        }
    }

    /// Lists the activities that start a case, or those that end one.
    fn edit_endpoints(
        &mut self,
        ui: &mut Ui,
        facets: &Facets,
        list_id: &str,
        offered: &[ActivityCases],
        chosen: &mut BTreeSet<String>,
    ) {
        let names = offered.iter().map(|activity| activity.name.as_str());
        let row_count = self.search.show(ui, "Find among them", list_id, names);
        let list = ScrollList {
            row_count,
            visible_rows: VISIBLE_ROWS,
            button_columns: 0,
        };
        list.show(ui, |row| {
            let ActivityCases { name, cases } = &offered[self.search.item_at(row.index())];
            let is_chosen = chosen.contains(name);
            row.col(|ui| {
                let row = ShareRow {
                    name,
                    count: *cases,
                    total: facets.case_count,
                };
                if row
                    .checkbox(ui, is_chosen, &format!("Allow {name}"))
                    .clicked()
                {
                    if is_chosen {
                        chosen.remove(name);
                    } else {
                        chosen.insert(name.clone());
                    }
                }
            });
        });
    }
}

/// Says whether the filter's form has a list with shares, or a histogram.
fn shows_counts(filter: &Filter) -> bool {
    match filter {
        Filter::Off { filter } => shows_counts(filter),
        Filter::NotAll { filters } => filters.iter().any(shows_counts),
        Filter::Attribute { .. }
        | Filter::Period { .. }
        | Filter::Duration { .. }
        | Filter::EventCount { .. }
        | Filter::StartsWith { .. }
        | Filter::EndsWith { .. }
        | Filter::Variants { .. } => true,
        _ => false,
    }
}

fn activity_names(facets: &Facets) -> impl Iterator<Item = &str> {
    facets
        .activities
        .iter()
        .map(|activity| activity.name.as_str())
}

/// Dropping an activity keeps every case, so that filter has no other cases to keep.
fn show_invert_switch(ui: &mut Ui, filter: &mut Filter) {
    let filter = if let Filter::Off { filter } = filter {
        filter
    } else {
        filter
    };
    let mut is_inverted = matches!(filter, Filter::NotAll { .. });
    if !matches!(filter, Filter::Drop { .. })
        && ui
            .checkbox(&mut is_inverted, "Keep the other cases")
            .changed()
    {
        *filter = filter.clone().inverted();
    }
}

fn edit_activity_filter(ui: &mut Ui, facets: &Facets, mut activity: String, filter: &mut Filter) {
    fields::choose_name(ui, "The activity", &mut activity, activity_names(facets));
    let current_kind = discriminant(filter);
    let mut clicked = None;
    for choice in ACTIVITY_FILTERS {
        let candidate = (choice.filter_for)(activity.clone());
        let is_current = discriminant(&candidate) == current_kind;
        if ui.radio(is_current, choice.explanation).clicked() {
            clicked = Some(candidate);
        } else if is_current {
            *filter = candidate;
        }
    }
    if let Some(clicked) = clicked {
        *filter = clicked;
    }
}

fn edit_range(
    ui: &mut Ui,
    facets: &Facets,
    key: &mut String,
    min: &mut Option<f64>,
    max: &mut Option<f64>,
) {
    let numeric = || {
        facets
            .attributes
            .iter()
            .filter(|facet| facet.range.is_some())
    };
    fields::choose_name(
        ui,
        "The attribute",
        key,
        numeric().map(|facet| facet.key.as_str()),
    );
    let range = numeric()
        .find(|facet| facet.key == *key)
        .and_then(|facet| facet.range.clone())
        .unwrap_or(0.0..=0.0);
    let lower = OptionalField {
        name: "At least",
        hint: &range.start().to_string(),
        format: &|number: f64| number.to_string(),
        parse: &fields::parse_number,
    };
    let upper = OptionalField {
        name: "At most",
        hint: &range.end().to_string(),
        ..lower
    };
    ui.horizontal(|ui| {
        lower.show(ui, min);
        upper.show(ui, max);
    });
}

fn edit_period(
    ui: &mut Ui,
    facets: &Facets,
    mode: &mut PeriodMode,
    since: &mut Option<Time>,
    until: &mut Option<Time>,
) {
    ui.horizontal(|ui| choices::segmented(ui, mode, &PERIOD_MODES));
    let current = TimeRange {
        since: *since,
        until: *until,
    };
    if let Some(histogram) = &facets.starts
        && let Some(chosen) = starts::choose(ui, histogram, None, current)
    {
        *since = chosen.since;
        *until = chosen.until;
    }
    let from = OptionalField {
        name: "From",
        hint: "yyyy-mm-dd",
        format: &|time: Time| time.to_string(),
        parse: &fields::parse_date,
    };
    let before = OptionalField {
        name: "Before",
        ..from
    };
    ui.horizontal(|ui| {
        from.show(ui, since);
        before.show(ui, until);
    });
}

/// Edits two inclusive bounds on a duration or a count, over the histogram of that value.
fn edit_bounds(
    ui: &mut Ui,
    name: &str,
    histogram: Option<&Histogram>,
    min: &mut Option<f64>,
    max: &mut Option<f64>,
) {
    let Some(histogram) = histogram else {
        ui.label(style::caption("This log has no times."));
        return;
    };
    let Histogram {
        unit, bin_width, ..
    } = *histogram;
    let bin_count = histogram.counts.len();
    // The highest count in a bin is one below the start of the next.
    let below_next_bin = if unit == HistogramUnit::Count {
        1.0
    } else {
        0.0
    };
    let first_bin = min.map_or(0, |min| (min / bin_width) as usize);
    let end_bin = max.map_or(bin_count, |max| {
        ((max + below_next_bin) / bin_width).ceil() as usize
    });
    let picker = BinPicker {
        name,
        all: &histogram.counts,
        selected: None,
        tooltip: &|bin| histogram.bin_label(bin),
    };
    if let Some(bins) = picker.show(ui, first_bin..end_bin) {
        *min = (bins.start > 0).then_some(bins.start as f64 * bin_width);
        *max = (bins.end < bin_count).then_some(bins.end as f64 * bin_width - below_next_bin);
    }
    let lowest = style::caption(unit.format_value(0.0));
    let highest = style::caption(histogram.bin_label(bin_count - 1));
    Sides::new()
        .height(10.0)
        .show(ui, |ui| ui.label(lowest), |ui| ui.label(highest));

    let lower = OptionalField {
        name: "At least",
        hint: if unit == HistogramUnit::Count {
            "a number"
        } else {
            "e.g. 45 d"
        },
        format: &|value| unit.format_value(value),
        parse: &|text| match unit {
            HistogramUnit::Seconds => parse_duration(text).ok(),
            HistogramUnit::Count => {
                fields::parse_number(text).filter(|count| *count >= 0.0 && count.fract() == 0.0)
            }
        },
    };
    let upper = OptionalField {
        name: "At most",
        ..lower
    };
    ui.horizontal(|ui| {
        lower.show(ui, min);
        upper.show(ui, max);
    });
}
