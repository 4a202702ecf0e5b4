//! The three filters on one activity, as lists, menus and forms offer them.

use std::collections::BTreeSet;

use egui::Ui;

use crate::filter::{Filter, FilterStage, Filters};
use crate::support::human::{counted, listed};

pub(crate) struct ActivityFilterChoice {
    pub(crate) symbol: &'static str,
    pub(crate) explanation: &'static str,
    pub(crate) filter_for: fn(String) -> Filter,
}

pub(crate) const ACTIVITY_FILTERS: [ActivityFilterChoice; 3] = [
    ActivityFilterChoice {
        symbol: "✓",
        explanation: "Keep cases with this activity",
        filter_for: |activity| Filter::With { activity },
    },
    ActivityFilterChoice {
        symbol: "×",
        explanation: "Keep cases without this activity",
        filter_for: |activity| Filter::Without { activity },
    },
    ActivityFilterChoice {
        symbol: "−",
        explanation: "Drop this activity from all cases",
        filter_for: |activity| Filter::Drop { activity },
    },
];

/// These are conditions on the objects of one type.
pub(crate) const OBJECT_FILTERS: [ActivityFilterChoice; 2] = [
    ActivityFilterChoice {
        symbol: "✓",
        explanation: "Keep the objects with this activity",
        filter_for: |activity| Filter::With { activity },
    },
    ActivityFilterChoice {
        symbol: "×",
        explanation: "Keep the objects without this activity",
        filter_for: |activity| Filter::Without { activity },
    },
];

pub(crate) struct NodeFilter {
    pub(crate) explanation: &'static str,
    pub(crate) filter: Filter,
}

/// Returns the filters on one node of the map that `filters` give.
pub(crate) fn node_filters(filters: &Filters, name: &str) -> [NodeFilter; 3] {
    let [with, without, drop] = ACTIVITY_FILTERS.map(|choice| {
        let filter = (choice.filter_for)(name.to_owned());
        NodeFilter {
            explanation: choice.explanation,
            filter: if filter.stage() == FilterStage::Cases {
                filters.on_map(filter)
            } else {
                filter
            },
        }
    });
    let Some(key) = filters.perspective() else {
        return [with, without, drop];
    };
    [
        NodeFilter {
            explanation: "Keep cases with it",
            ..with
        },
        NodeFilter {
            explanation: "Keep cases without it",
            ..without
        },
        NodeFilter {
            explanation: "Keep only its events",
            filter: Filter::Only {
                key: key.to_owned(),
                values: [name.to_owned()].into(),
            },
        },
    ]
}

/// Offers to take back the merge or the renaming that gave an activity this name, if one did.
pub(crate) fn show_restore_button(ui: &mut Ui, name: &str, filters: &mut Filters) {
    if filters.perspective().is_some() {
        return;
    }
    let renamed = filters.iter().filter_map(|filter| match filter {
        Filter::Rename { activities, to } if to == name => Some(activities),
        _ => None,
    });
    let old_names: BTreeSet<String> = renamed.flatten().cloned().collect();
    let title = match old_names.len() {
        0 => return,
        1 => "Restore its name".to_owned(),
        count => format!("Expand into {}", counted(count as u64, "activity")),
    };
    if ui
        .button(title)
        .on_hover_text(listed(&Vec::from_iter(old_names.iter().cloned())))
        .clicked()
    {
        filters.restore_names(&old_names);
    }
}
