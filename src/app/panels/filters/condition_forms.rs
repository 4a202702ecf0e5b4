//! The forms of the conditions on cases.

use std::collections::BTreeSet;
use std::mem::discriminant;

use egui::Ui;

use super::fields::{self, OptionalField};
use super::list::{FORM_ROWS, ScrollList, SearchBox};
use super::{bounds, starts};
use crate::app::widgets::choices::{self, Segment};
use crate::app::widgets::{ActivityFilterChoice, ShareRow, style};
use crate::conformance::ConformanceCondition;
use crate::filter::{Filter, FollowsMode, PeriodMode, TimeRange, ValueRelation};
use crate::log::{NamedZone, Time};
use crate::mining::facets::{ActivityCases, Facets};
use crate::mining::histogram::Histogram;
use crate::support::durations::TimeBasis;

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
const RELATIONS: [Segment<ValueRelation>; 2] = [
    Segment::new(
        ValueRelation::Same,
        "The same",
        "As when someone approves their own request",
    ),
    Segment::new(
        ValueRelation::Different,
        "A different",
        "As when work is handed over",
    ),
];

pub(super) fn edit_activity_filter(
    ui: &mut Ui,
    facets: &Facets,
    choices: &[ActivityFilterChoice],
    mut activity: String,
    filter: &mut Filter,
) {
    fields::choose_name(ui, "The activity", &mut activity, facets.activity_names());
    let current_kind = discriminant(filter);
    let mut clicked = None;
    for choice in choices {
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

pub(super) fn edit_range(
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

pub(super) fn edit_period(
    ui: &mut Ui,
    facets: &Facets,
    zone: &NamedZone,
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
    fields::edit_dates(ui, zone, since, until);
}

pub(super) fn edit_bounds(
    ui: &mut Ui,
    facets: &Facets,
    name: &str,
    histogram: Option<&Histogram>,
    min: &mut Option<f64>,
    max: &mut Option<f64>,
) {
    let noun = facets.case_noun();
    if let Some(histogram) = histogram {
        bounds::edit(ui, name, noun, histogram, min, max);
    } else {
        ui.label(style::caption(format!("No {noun} has such a time.")));
    }
}

/// Lists the activities that start a case, or those that end one.
pub(super) fn edit_endpoints(
    ui: &mut Ui,
    search: &mut SearchBox,
    facets: &Facets,
    list_id: &str,
    offered: &[ActivityCases],
    chosen: &mut BTreeSet<String>,
) {
    let names = offered.iter().map(|activity| activity.name.as_str());
    let row_count = search.show(ui, "Find among them", list_id, names);
    let list = ScrollList {
        row_count,
        visible_rows: FORM_ROWS,
        button_columns: 0,
    };
    list.show(ui, |row| {
        let ActivityCases { name, cases } = &offered[search.item_at(row.index())];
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

pub(super) fn edit_follows(
    ui: &mut Ui,
    facets: &Facets,
    basis: TimeBasis,
    first: &mut String,
    then: &mut String,
    how: &mut FollowsMode,
    within_seconds: &mut Option<f64>,
) {
    fields::choose_name(ui, "First activity", first, facets.activity_names());
    ui.horizontal(|ui| {
        choices::segmented(ui, how, &FOLLOWS_MODES);
        ui.label("followed by");
    });
    fields::choose_name(ui, "Later activity", then, facets.activity_names());
    let within = OptionalField {
        name: "Within",
        hint: "e.g. 3 d",
        format: &|seconds| basis.format_limit(seconds),
        parse: &|text| basis.parse(text),
    };
    ui.horizontal(|ui| within.show(ui, within_seconds));
}

pub(super) fn edit_value_pair(
    ui: &mut Ui,
    facets: &Facets,
    key: &mut String,
    first: &mut String,
    then: &mut String,
    relation: &mut ValueRelation,
) {
    fields::choose_name(ui, "First activity", first, facets.activity_names());
    ui.label("is followed, at any later point, by");
    fields::choose_name(ui, "Later activity", then, facets.activity_names());
    ui.horizontal(|ui| {
        ui.label("with");
        choices::segmented(ui, relation, &RELATIONS);
        let keys = facets.event_attributes().map(|facet| facet.key.as_str());
        fields::choose_name(ui, "The attribute", key, keys);
    });
    ui.label(style::caption(
        "Both events must have a value. A case that repeats them can pass both ways.",
    ));
}

pub(super) fn edit_conformance(ui: &mut Ui, condition: &mut ConformanceCondition) {
    if let ConformanceCondition::Has(deviation) = condition {
        ui.label(style::strong(style::display_text(&deviation.sentence())));
        ui.label(deviation.kind.explanation());
        return;
    }
    ui.radio_value(
        condition,
        ConformanceCondition::Fits,
        "Cases that fit the model",
    );
    ui.radio_value(
        condition,
        ConformanceCondition::Deviates,
        "Cases that deviate from it",
    );
}
