//! The items of the "+ Filter" menu. Each filter starts with values that keep some cases.

use egui::{Button, Ui};

use crate::filter::{Filter, FollowsMode, PeriodMode};
use crate::mining::facets::Facets;

/// Returns the filter whose item was clicked.
pub(super) fn show_items(ui: &mut Ui, facets: &Facets) -> Option<Filter> {
    let mut clicked = None;
    // An item without a filter does not apply to this log, and is disabled.
    let mut item = |title: &str, filter: Option<Filter>| {
        if ui
            .add_enabled(filter.is_some(), Button::new(title))
            .clicked()
        {
            clicked = filter;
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
        "Case duration",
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
        .chain(&facets.attributes)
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
