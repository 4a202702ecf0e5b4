//! Filters in a few words.

use std::collections::BTreeSet;

use jiff::ToSpan;

use super::{Filter, FollowsMode, PeriodMode};
use crate::log::Time;
use crate::support::human::{counted, exact_duration, printable, shortened};

impl Filter {
    /// For a chip or a title.
    pub(crate) fn summary(&self) -> String {
        let text = match self {
            Self::With { activity } => format!("With {activity}"),
            Self::Without { activity } => format!("Without {activity}"),
            Self::Drop { activity } => format!("{activity} dropped"),
            Self::Attribute { key, values } => format!("{key} = {}", any_of(values, "value")),
            Self::Range { key, min, max } => {
                format!(
                    "{key} {}",
                    bounds([min, max].map(|end| end.map(|end| end.to_string())))
                )
            }
            Self::Period { mode, since, until } => {
                format!("{} {}", mode.name(), period(*since, *until))
            }
            Self::Duration {
                min_seconds,
                max_seconds,
            } => {
                format!(
                    "Duration {}",
                    bounds([min_seconds, max_seconds].map(|end| end.map(exact_duration)))
                )
            }
            Self::EventCount { min, max } => {
                format!(
                    "Steps {}",
                    bounds([min, max].map(|end| end.map(|end| end.to_string())))
                )
            }
            Self::StartsWith { activities } => {
                format!("Starts with {}", any_of(activities, "activity"))
            }
            Self::EndsWith { activities } => {
                format!("Ends with {}", any_of(activities, "activity"))
            }
            Self::Follows {
                first,
                then,
                how,
                within_seconds,
            } => {
                let limit = within_seconds
                    .map(|seconds| format!(" within {}", exact_duration(seconds)))
                    .unwrap_or_default();
                format!(
                    "{first} {} followed by {then}{limit}",
                    how.name().to_lowercase()
                )
            }
            Self::Path { from, to, .. } => {
                format!(
                    "Path {} → {}",
                    from.as_deref().unwrap_or("Start"),
                    to.as_deref().unwrap_or("End")
                )
            }
            Self::Rework { activity, times } => {
                format!(
                    "{} at least {times}×",
                    activity.as_deref().unwrap_or("An activity")
                )
            }
            Self::TopVariants { count } => format!("Top {}", counted(*count as u64, "variant")),
            Self::Variants { sequences } => counted(sequences.len() as u64, "variant"),
            Self::Rest { filters } => match filters.as_slice() {
                [only] => format!("Not: {}", only.summary()),
                _ => "The other cases".to_owned(),
            },
            Self::Off { filter } => filter.summary(),
        };
        shortened(&printable(&text), 72)
    }
}

impl PeriodMode {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Started => "Started",
            Self::Completed => "Completed",
            Self::Contained => "Contained",
            Self::Intersecting => "Running",
        }
    }
}

impl FollowsMode {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Directly => "Directly",
            Self::Eventually => "Eventually",
            Self::Never => "Never",
        }
    }
}

fn any_of(names: &BTreeSet<String>, noun: &str) -> String {
    match names.len() {
        0 => "nothing".to_owned(),
        1..=3 => names.iter().cloned().collect::<Vec<String>>().join(" or "),
        many => format!("one of {}", counted(many as u64, noun)),
    }
}

fn bounds(ends: [Option<String>; 2]) -> String {
    match ends {
        [Some(min), Some(max)] => format!("from {min} to {max}"),
        [Some(min), None] => format!("at least {min}"),
        [None, Some(max)] => format!("at most {max}"),
        [None, None] => "without a limit".to_owned(),
    }
}

fn period(since: Option<Time>, until: Option<Time>) -> String {
    match (since, until) {
        (Some(since), Some(until)) => calendar_name(since, until).map_or_else(
            || format!("from {since}, before {until}"),
            |name| format!("in {name}"),
        ),
        (Some(since), None) => format!("from {since}"),
        (None, Some(until)) => format!("before {until}"),
        (None, None) => "at any time".to_owned(),
    }
}

/// Of a period that is exactly one year, quarter or month.
pub(crate) fn calendar_name(since: Time, until: Time) -> Option<String> {
    let first =
        Some(since.clock().date().first_of_month()).filter(|&first| Time::from(first) == since)?;
    let lasts = |months: i8| {
        (first.month() - 1) % months == 0
            && Time::from(first.saturating_add(months.months())) == until
    };
    let names = [
        (12, first.year().to_string()),
        (3, format!("Q{} {}", (first.month() + 2) / 3, first.year())),
        (1, first.strftime("%b %Y").to_string()),
    ];
    names
        .into_iter()
        .find(|&(months, _)| lasts(months))
        .map(|(_, name)| name)
}
