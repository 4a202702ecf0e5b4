//! The items of the "+ Filter" menu. Each filter starts with values that keep some cases.

use std::collections::BTreeSet;

use egui::{Button, Ui};

use crate::app::state::OpenLog;
use crate::app::widgets::style;
use crate::conformance::ConformanceCondition;
use crate::filter::{Filter, Filters, FollowsMode, PeriodMode, ValueRelation};
use crate::mining::facets::Facets;
use crate::mining::objects::ObjectFacets;
use crate::support::human::shortened;

const MAX_TYPE_CHARS: usize = 32;

/// Returns the filter whose item was clicked.
pub(super) fn show_items(ui: &mut Ui, log: &OpenLog, filters: &Filters) -> Option<Filter> {
    if let Some(objects) = &log.facets.objects {
        return show_object_items(ui, log, objects).or(show_time_settings(ui, log, filters));
    }
    let mut condition = show_conditions(ui, &log.facets, |_| true);
    if filters.model().is_some() {
        let deviates = filters.on_checked_events(ConformanceCondition::Deviates);
        condition = condition.or(show_item(ui, "Fits or deviates", Some(deviates)));
    }
    ui.separator();
    let step = ui
        .menu_button("Reshape", |ui| show_reshaping(ui, log, |_| true))
        .inner
        .flatten();
    condition.or(step).or(show_time_settings(ui, log, filters))
}

/// Each type has a menu of conditions, and the steps that remove or rename events apply to all.
fn show_object_items(ui: &mut Ui, log: &OpenLog, objects: &ObjectFacets) -> Option<Filter> {
    let mut clicked = None;
    ui.label(style::caption("Keep some objects of one type"));
    for object_type in &objects.types {
        let conditions =
            |ui: &mut Ui| show_conditions(ui, &object_type.facets, Filter::can_choose_objects);
        let title = style::display_text(&shortened(&object_type.name, MAX_TYPE_CHARS));
        let menu = ui.menu_button(title, conditions);
        menu.response
            .accessible_name(format!("Filter on {}", object_type.name));
        if let Some(condition) = menu.inner.flatten() {
            clicked = Some(condition.of_objects(&object_type.name));
        }
    }
    ui.separator();
    let is_for_all_types =
        |step: &Filter| !matches!(step, Filter::JoinRepeats | Filter::Between { .. });
    clicked.or(show_reshaping(ui, log, is_for_all_types))
}

/// An item without a filter does not apply to this log, and is disabled.
fn show_item(ui: &mut Ui, title: &str, filter: Option<Filter>) -> Option<Filter> {
    let is_clicked = ui
        .add_enabled(filter.is_some(), Button::new(title))
        .clicked();
    filter.filter(|_| is_clicked)
}

fn show_time_settings(ui: &mut Ui, log: &OpenLog, filters: &Filters) -> Option<Filter> {
    let has_times = log.facets.has_times();
    let calendar = log.calendar_for(filters);
    let shown = filters.zone();
    let zone = if shown.is_utc() {
        calendar.zone().clone()
    } else {
        shown
    };
    let working_time = show_item(
        ui,
        "Working time…",
        has_times.then_some(Filter::WorkingTime { calendar }),
    );
    working_time.or(show_item(
        ui,
        "Time zone…",
        has_times.then_some(Filter::TimeZone { zone }),
    ))
}

fn show_reshaping(
    ui: &mut Ui,
    log: &OpenLog,
    is_offered: impl Fn(&Filter) -> bool,
) -> Option<Filter> {
    let facets = &log.facets;
    let mut clicked = None;
    let mut item = |title: &str, filter: Option<Filter>| {
        if filter.as_ref().is_none_or(&is_offered) {
            clicked = show_item(ui, title, filter).or(clicked.take());
        }
    };
    item(
        "Rename or merge activities",
        Some(Filter::Rename {
            activities: BTreeSet::new(),
            to: "New name".to_owned(),
        }),
    );
    item("Join repeats", Some(Filter::JoinRepeats));
    item(
        "Trim between two activities",
        Some(Filter::Between {
            first: facets.main_variant.first()?.clone(),
            then: facets.main_variant.last()?.clone(),
        }),
    );
    item(
        "Trim to a time frame",
        facets.has_times().then_some(Filter::TrimToPeriod {
            since: None,
            until: None,
        }),
    );
    let only = facets.event_attributes().find_map(|facet| {
        Some(Filter::Only {
            key: facet.key.clone(),
            values: [facet.values().next()?.value.to_owned()].into(),
        })
    });
    item("Only events with a value", only);
    clicked
}

fn show_conditions(
    ui: &mut Ui,
    facets: &Facets,
    is_offered: impl Fn(&Filter) -> bool,
) -> Option<Filter> {
    let mut clicked = None;
    let mut item = |title: &str, filter: Option<Filter>| {
        if filter.as_ref().is_none_or(&is_offered) {
            clicked = show_item(ui, title, filter).or(clicked.take());
        }
    };
    let main = &facets.main_variant;
    let first = main.first()?;
    let second = main.get(1).unwrap_or(first);
    let last = main.last()?;
    let if_timed = |filter: Filter| facets.has_times().then_some(filter);

    item(
        "Time frame",
        if_timed(Filter::Period {
            mode: PeriodMode::Contained,
            since: None,
            until: None,
        }),
    );
    item(
        &style::capitalised(&format!("{} duration", facets.case_noun())),
        if_timed(Filter::Duration {
            min_seconds: None,
            max_seconds: None,
        }),
    );
    item(
        "Number of events",
        Some(Filter::EventCount {
            min: None,
            max: None,
        }),
    );
    item(
        "Activity",
        Some(Filter::With {
            activity: first.clone(),
        }),
    );
    item(
        "Start activities",
        Some(Filter::StartsWith {
            activities: [first.clone()].into(),
        }),
    );
    item(
        "End activities",
        Some(Filter::EndsWith {
            activities: [last.clone()].into(),
        }),
    );
    item(
        "Followed by",
        Some(Filter::Follows {
            first: first.clone(),
            then: second.clone(),
            how: FollowsMode::Eventually,
            within_seconds: None,
        }),
    );
    item(
        "Time between two activities",
        if_timed(Filter::TimeBetween {
            first: first.clone(),
            then: last.clone(),
            min_seconds: None,
            max_seconds: None,
        }),
    );
    let value_pair = facets
        .event_attributes()
        .next()
        .map(|facet| Filter::ValuePair {
            key: facet.key.clone(),
            first: first.clone(),
            then: second.clone(),
            relation: ValueRelation::Different,
        });
    item("Same or different resource", value_pair);
    item(
        "Rework",
        Some(Filter::Rework {
            activity: None,
            times: 2,
        }),
    );
    item("Values of an attribute", attribute_filter(facets));
    item("Range of a number", range_filter(facets));
    item(
        "Chosen variants",
        Some(Filter::Variants {
            sequences: [main.clone()].into(),
        }),
    );
    item(
        "Most frequent variants",
        Some(Filter::TopVariants { count: 5 }),
    );
    clicked
}

fn attribute_filter(facets: &Facets) -> Option<Filter> {
    facets
        .default_attribute()
        .into_iter()
        .chain(facets.attributes.iter())
        .find_map(|facet| {
            let most_frequent = facet.values().next()?.value;
            Some(Filter::Attribute {
                key: facet.key.clone(),
                values: [most_frequent.to_owned()].into(),
            })
        })
}

fn range_filter(facets: &Facets) -> Option<Filter> {
    let numeric = facets
        .attributes
        .iter()
        .find(|facet| facet.range.is_some())?;
    Some(Filter::Range {
        key: numeric.key.clone(),
        min: None,
        max: None,
    })
}
