//! The three filters on one activity, as lists, menus and forms offer them.

use crate::filter::Filter;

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
