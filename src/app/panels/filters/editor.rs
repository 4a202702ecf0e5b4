//! The form behind each chip. The map follows every change at once.

use std::collections::BTreeSet;

use egui::{DragValue, Ui};

use super::attributes::AttributeList;
use super::fields::{self, Bins};
use super::{SearchBox, starts, variants};
use crate::app::state::sources::OpenLog;
use crate::app::widgets::{self, ShareRow, style};
use crate::filter::{Filter, Filters, FollowsMode, PeriodMode};
use crate::mining::histogram::{Histogram, HistogramUnit};
use crate::support::human::{exact_duration, parse_duration};

const WIDTH: f32 = 380.0;
const ROWS_IN_SIGHT: f32 = 10.0;
const ANY_ACTIVITY: &str = "(any activity)";

pub(crate) const OVERLAPS: [(PeriodMode, &str, &str); 4] = [
    (
        PeriodMode::Started,
        "Started",
        "Cases that start in the period",
    ),
    (
        PeriodMode::Completed,
        "Completed",
        "Cases that end in the period",
    ),
    (
        PeriodMode::Contained,
        "Contained",
        "Cases that start and end in the period",
    ),
    (
        PeriodMode::Intersecting,
        "Running",
        "Cases that intersect the period",
    ),
];
const SUCCESSIONS: [(FollowsMode, &str, &str); 3] = [
    (
        FollowsMode::Directly,
        "Directly",
        "With no step between them",
    ),
    (FollowsMode::Eventually, "Eventually", "At any later point"),
    (
        FollowsMode::Never,
        "Never",
        "All other cases, also those without the first activity",
    ),
];

/// The items of a menu. Each filter starts with a choice that keeps some cases.
pub(crate) fn new_filter(ui: &mut Ui, open: &OpenLog) -> Option<Filter> {
    let (log, facets) = (&open.document.log, &open.facets);
    let main = &log.variants()[0].activities;
    let name = |index: usize| log.name(main[index.min(main.len() - 1)]).to_owned();
    let with_values = facets
        .grouping_attributes()
        .chain(&facets.attributes)
        .find_map(|facet| {
            Some(Filter::Attribute {
                key: facet.key.clone(),
                values: [facet.values().next()?.value.to_owned()].into(),
            })
        });
    let timed = |filter: Filter| facets.starts.as_ref().map(|_| filter);
    let offers = [
        (
            "Time frame",
            timed(Filter::Period {
                mode: PeriodMode::Contained,
                since: None,
                until: None,
            }),
        ),
        (
            "Case duration",
            timed(Filter::Duration {
                min_seconds: None,
                max_seconds: None,
            }),
        ),
        (
            "Number of steps",
            Some(Filter::EventCount {
                min: None,
                max: None,
            }),
        ),
        ("Activity", Some(Filter::With { activity: name(0) })),
        (
            "Start activities",
            Some(Filter::StartsWith {
                activities: [name(0)].into(),
            }),
        ),
        (
            "End activities",
            Some(Filter::EndsWith {
                activities: [name(usize::MAX)].into(),
            }),
        ),
        (
            "Followed by",
            Some(Filter::Follows {
                first: name(0),
                then: name(1),
                how: FollowsMode::Eventually,
                within_seconds: None,
            }),
        ),
        (
            "Rework",
            Some(Filter::Rework {
                activity: None,
                times: 2,
            }),
        ),
        ("Values of an attribute", with_values),
        (
            "Range of a number",
            facets
                .attributes
                .iter()
                .find(|facet| facet.range.is_some())
                .map(|facet| Filter::Range {
                    key: facet.key.clone(),
                    min: None,
                    max: None,
                }),
        ),
        (
            "Chosen variants",
            Some(Filter::Variants {
                sequences: [log.names(main)].into(),
            }),
        ),
        (
            "Most frequent variants",
            Some(Filter::TopVariants { count: 5 }),
        ),
    ];
    offers.into_iter().fold(None, |chosen, (title, filter)| {
        let is_clicked = ui
            .add_enabled(filter.is_some(), egui::Button::new(title))
            .clicked();
        filter.filter(|_| is_clicked).or(chosen)
    })
}

pub(crate) struct FilterEditor {
    search: SearchBox,
    attributes: AttributeList,
    was_shown: bool,
}

impl FilterEditor {
    pub(crate) fn new(log: &OpenLog) -> Self {
        Self {
            search: SearchBox::default(),
            attributes: AttributeList::new(log),
            was_shown: false,
        }
    }

    /// Says whether the user is done.
    pub(crate) fn show(&mut self, ui: &mut Ui, log: &OpenLog, filter: &mut Filter) -> bool {
        ui.set_width(WIDTH);
        ui.spacing_mut().item_spacing.y = 8.0;
        ui.spacing_mut().button_padding = egui::vec2(9.0, 3.0);
        // It does nothing itself, and is there so that Tab goes on to the form's first control.
        let anchor = egui::Rect::from_min_size(ui.cursor().min, egui::Vec2::ZERO);
        let anchor = ui
            .interact(
                anchor,
                ui.scope_id().with("anchor"),
                egui::Sense::focusable_noninteractive(),
            )
            .accessible_name("Filter form");
        if !ui.is_sizing_pass() && !std::mem::replace(&mut self.was_shown, true) {
            anchor.request_focus();
        }
        self.form(ui, log, filter);
        fields::show_complaint(ui);
        let buttons = |ui: &mut Ui| {
            let is_done = ui.add(widgets::primary_button(ui, "Done")).clicked();
            let inner = if let Filter::Off { filter } = filter {
                filter
            } else {
                filter
            };
            let mut is_turned = matches!(inner, Filter::Rest { .. });
            if !matches!(inner, Filter::Drop { .. })
                && ui
                    .checkbox(&mut is_turned, "Keep the other cases")
                    .changed()
            {
                *inner = inner.clone().inverted();
            }
            is_done
        };
        ui.allocate_ui_with_layout(
            egui::vec2(WIDTH, 28.0),
            egui::Layout::right_to_left(egui::Align::Center),
            buttons,
        )
        .inner
    }

    fn form(&mut self, ui: &mut Ui, open: &OpenLog, filter: &mut Filter) {
        let (log, facets) = (&open.document.log, &open.facets);
        let activities = || {
            facets
                .activities
                .iter()
                .map(|activity| activity.name.as_str())
        };
        match filter {
            Filter::With { activity }
            | Filter::Without { activity }
            | Filter::Drop { activity } => {
                let mut activity = activity.clone();
                fields::pick(ui, "The activity", &mut activity, activities());
                let choices = crate::app::panels::filters::ACTIVITY_FILTERS
                    .map(|choice| ((choice.of)(activity.clone()), choice.explanation));
                let mut kind = choices
                    .iter()
                    .position(|(other, _)| {
                        std::mem::discriminant(other) == std::mem::discriminant(filter)
                    })
                    .unwrap_or(0);
                (0..).zip(&choices).for_each(|(index, (_, explanation))| {
                    drop(ui.radio_value(&mut kind, index, *explanation))
                });
                filter.clone_from(&choices[kind].0);
            }
            Filter::Attribute { key, values } => {
                self.attributes.edit(ui, open, key, values, ROWS_IN_SIGHT)
            }
            Filter::Range { key, min, max } => {
                let numeric = || {
                    facets
                        .attributes
                        .iter()
                        .filter(|facet| facet.range.is_some())
                };
                fields::pick(
                    ui,
                    "The attribute",
                    key,
                    numeric().map(|facet| facet.key.as_str()),
                );
                let bounds = numeric()
                    .find(|facet| facet.key == *key)
                    .and_then(|facet| {
                        facet
                            .range
                            .as_ref()
                            .map(|range| [*range.start(), *range.end()])
                    })
                    .unwrap_or_default();
                let parse = fields::number;
                ui.horizontal(|ui| {
                    fields::typed(
                        ui,
                        ["At least", &bounds[0].to_string()],
                        min,
                        |number| number.to_string(),
                        parse,
                    );
                    fields::typed(
                        ui,
                        ["At most", &bounds[1].to_string()],
                        max,
                        |number| number.to_string(),
                        parse,
                    );
                });
            }
            Filter::Period { mode, since, until } => {
                *mode = ui
                    .horizontal(|ui| widgets::segmented_control(ui, *mode, &OVERLAPS))
                    .inner
                    .unwrap_or(*mode);
                let chosen = facets.starts.as_ref().and_then(|histogram| {
                    starts::choose(
                        ui,
                        histogram,
                        None,
                        crate::filter::TimeRange {
                            since: *since,
                            until: *until,
                        },
                    )
                });
                (*since, *until) =
                    chosen.map_or((*since, *until), |range| (range.since, range.until));
                ui.horizontal(|ui| {
                    fields::typed(
                        ui,
                        ["From", "yyyy-mm-dd"],
                        since,
                        |time| time.to_string(),
                        fields::date,
                    );
                    fields::typed(
                        ui,
                        ["Before", "yyyy-mm-dd"],
                        until,
                        |time| time.to_string(),
                        fields::date,
                    );
                });
            }
            Filter::Duration {
                min_seconds,
                max_seconds,
            } => bounds(
                ui,
                "durations",
                facets.durations.as_ref(),
                [min_seconds, max_seconds],
            ),
            Filter::EventCount { min, max } => {
                let [mut low, mut high] = [*min, *max].map(|end| end.map(|end| end as f64));
                bounds(
                    ui,
                    "numbers of steps",
                    facets.event_counts.as_ref(),
                    [&mut low, &mut high],
                );
                [*min, *max] = [low, high].map(|end| end.map(|end| end as u64));
            }
            Filter::StartsWith { activities } => self.ends(ui, open, 0, activities),
            Filter::EndsWith { activities } => self.ends(ui, open, 1, activities),
            Filter::Follows {
                first,
                then,
                how,
                within_seconds,
            } => {
                fields::pick(ui, "First activity", first, activities());
                ui.horizontal(|ui| {
                    *how = widgets::segmented_control(ui, *how, &SUCCESSIONS).unwrap_or(*how);
                    ui.label("followed by");
                });
                fields::pick(ui, "Later activity", then, activities());
                ui.horizontal(|ui| {
                    fields::typed(
                        ui,
                        ["Within", "as in 3 d"],
                        within_seconds,
                        exact_duration,
                        |text| parse_duration(text).ok(),
                    )
                });
            }
            Filter::Path { from, to, .. } => {
                for (end, name, terminal) in [(from, "From", "(start)"), (to, "To", "(end)")] {
                    optional_activity(ui, [name, terminal], end, activities());
                }
            }
            Filter::Rework { activity, times } => {
                optional_activity(
                    ui,
                    ["Repeated activity", ANY_ACTIVITY],
                    activity,
                    activities(),
                );
                ui.horizontal(|ui| {
                    ui.add(
                        DragValue::new(times)
                            .range(1..=1_000)
                            .prefix("at least ")
                            .suffix(" times in a case"),
                    )
                    .accessible_name("Times")
                });
            }
            Filter::TopVariants { count } => {
                let field = DragValue::new(count)
                    .range(0..=usize::MAX)
                    .prefix("the ")
                    .suffix(" most frequent variants of the log");
                ui.horizontal(|ui| ui.add(field).accessible_name("Number of variants"));
            }
            Filter::Variants { sequences } => {
                let mut own = Filters(vec![Filter::Variants {
                    sequences: sequences.clone(),
                }]);
                variants::show(ui, log, &mut own, ROWS_IN_SIGHT);
                *sequences = own.variants().cloned().unwrap_or_default();
            }
            Filter::Rest { filters } => {
                (0..).zip(filters).for_each(|(index, inner): (usize, _)| {
                    drop(ui.push_id(index, |ui| self.form(ui, open, inner)))
                });
            }
            Filter::Off { filter } => self.form(ui, open, filter),
        }
    }

    /// `side` is 0 for the activities that start a case, and 1 for those that end one.
    fn ends(&mut self, ui: &mut Ui, open: &OpenLog, side: usize, chosen: &mut BTreeSet<String>) {
        let (log, ends) = (
            &open.document.log,
            [&open.facets.start_activities, &open.facets.end_activities][side],
        );
        let count = self.search.show(
            ui,
            ["Find among them", ["starts", "ends"][side]],
            ends.iter().map(|activity| activity.name.as_str()),
        );
        crate::app::panels::filters::list(ui, count, ROWS_IN_SIGHT, 0, |listed, row| {
            let activity = &ends[self.search.row(listed)];
            let (name, cases) = (activity.name.as_str(), activity.cases);
            row.col(|ui| {
                let row = ShareRow {
                    name,
                    cases,
                    all_cases: log.case_count() as u64,
                };
                if row
                    .checkbox(ui, chosen.contains(name), &format!("Allow {name}"))
                    .clicked()
                    && !chosen.remove(name)
                {
                    chosen.insert(name.to_owned());
                }
            });
        });
    }
}

/// `none` is what the choice of no activity is called.
fn optional_activity<'a>(
    ui: &mut Ui,
    [name, none]: [&'a str; 2],
    activity: &mut Option<String>,
    all: impl Iterator<Item = &'a str>,
) {
    let before = activity.clone().unwrap_or(none.to_owned());
    let mut chosen = before.clone();
    fields::pick(ui, name, &mut chosen, [none].into_iter().chain(all));
    if chosen != before {
        *activity = Some(chosen).filter(|chosen| chosen != none);
    }
}

/// Both bounds are inclusive.
fn bounds(ui: &mut Ui, name: &str, spread: Option<&Histogram>, [min, max]: [&mut Option<f64>; 2]) {
    let Some(spread) = spread else {
        return drop(ui.label(style::caption("This log has no times.")));
    };
    let (count, width, is_time) = (
        spread.counts.len(),
        spread.bin_width,
        spread.unit == HistogramUnit::Seconds,
    );
    let last_in_bin = if is_time { 0.0 } else { 1.0 };
    let chosen = min.map_or(0, |min| (min / width) as usize)
        ..max.map_or(count, |max| ((max + last_in_bin) / width).ceil() as usize);
    if let Some(chosen) = (Bins {
        name,
        all: &spread.counts,
        selected: None,
        tip: &|bin| spread.bin_label(bin),
    })
    .show(ui, chosen)
    {
        *min = (chosen.start > 0).then_some(chosen.start as f64 * width);
        *max = (chosen.end < count).then_some(chosen.end as f64 * width - last_in_bin);
    }
    let ends = [0, count - 1].map(|bin| {
        style::caption(if bin == 0 {
            spread.unit.format_value(0.0)
        } else {
            spread.bin_label(bin)
        })
    });
    let [least, most] = ends;
    egui::Sides::new()
        .height(10.0)
        .show(ui, |ui| ui.label(least), |ui| ui.label(most));
    let parse = |text: &str| {
        if is_time {
            parse_duration(text).ok()
        } else {
            fields::number(text).filter(|steps| *steps >= 0.0 && steps.fract() == 0.0)
        }
    };
    ui.horizontal(|ui| {
        for (end, name) in [(min, "At least"), (max, "At most")] {
            fields::typed(
                ui,
                [name, if is_time { "as in 45 d" } else { "a number" }],
                end,
                |value| spread.unit.format_value(value),
                parse,
            );
        }
    });
}
