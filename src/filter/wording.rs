//! Describes filters in a few words, for chips and titles.

use std::collections::BTreeSet;
use std::fmt::Display;

use jiff::ToSpan;

use super::{Filter, Filters, FollowsMode, PeriodMode, ValueRelation};
use crate::conformance::ConformanceCondition;
use crate::log::{NamedZone, Time};
use crate::support::durations::TimeBasis;
use crate::support::human::{counted, printable, shortened};

const MAX_SUMMARY_CHARS: usize = 72;
/// A summary counts the names of a longer list, and does not spell them out.
const MAX_LISTED_NAMES: usize = 3;

/// How the times and the durations of one view are written.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct TimeDisplay {
    pub(crate) zone: NamedZone,
    pub(crate) basis: TimeBasis,
}

impl Filter {
    /// Describes the filter on one line of a bounded length.
    pub(crate) fn summary(&self, display: &TimeDisplay) -> String {
        shortened(&printable(&self.describe(display)), MAX_SUMMARY_CHARS)
    }

    /// Describes the filter without cutting any name short.
    pub(crate) fn describe(&self, display: &TimeDisplay) -> String {
        let limit = |seconds: f64| display.basis.describe_limit(seconds);
        match self {
            Self::With { activity } => format!("With {activity}"),
            Self::Without { activity } => format!("Without {activity}"),
            Self::Drop { activity } => format!("{activity} dropped"),
            Self::Attribute { key, values } => format!("{key} = {}", any_of(values, "value")),
            Self::Range { key, min, max } => format!("{key} {}", describe_bounds(*min, *max)),
            Self::Period { mode, since, until } => {
                format!(
                    "{} {}",
                    mode.name(),
                    describe_period(*since, *until, &display.zone)
                )
            }
            Self::Duration {
                min_seconds,
                max_seconds,
            } => {
                let min = min_seconds.map(limit);
                let max = max_seconds.map(limit);
                format!("Duration {}", describe_bounds(min, max))
            }
            Self::EventCount { min, max } => format!("Events {}", describe_bounds(*min, *max)),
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
                let how = how.name().to_lowercase();
                let within = match within_seconds {
                    Some(seconds) => format!(" within {}", limit(*seconds)),
                    None => String::new(),
                };
                format!("{first} {how} followed by {then}{within}")
            }
            Self::Path { from, to, .. } => {
                let from = from.as_deref().unwrap_or("Start");
                let to = to.as_deref().unwrap_or("End");
                format!("Path {from} → {to}")
            }
            Self::Rework { activity, times } => {
                let activity = activity.as_deref().unwrap_or("An activity");
                format!("{activity} at least {times}×")
            }
            Self::TopVariants { count } => format!("Top {}", counted(*count as u64, "variant")),
            Self::Variants { sequences } => counted(sequences.len() as u64, "variant"),
            Self::ValuePair {
                key,
                first,
                then,
                relation,
            } => format!("{} {key}: {first} and {then}", relation.name()),
            Self::TimeBetween {
                first,
                then,
                min_seconds,
                max_seconds,
            } => {
                let bounds = describe_bounds(min_seconds.map(limit), max_seconds.map(limit));
                format!("{first} to {then}: {bounds}")
            }
            Self::EventInPeriod { since, until } => format!(
                "Has an event {}",
                describe_period(*since, *until, &display.zone)
            ),
            Self::AfterReshaping { steps, filter } => match Filters(steps.clone()).perspective() {
                Some(key) => format!("By {key}: {}", filter.describe(display)),
                None => format!("As reshaped: {}", filter.describe(display)),
            },
            Self::Rename { activities, to } => match activities.first() {
                Some(only) if activities.len() == 1 => format!("{only} renamed to {to}"),
                _ => format!(
                    "{} merged into {to}",
                    counted(activities.len() as u64, "activity")
                ),
            },
            Self::Between { first, then } => format!("Trimmed from {first} to {then}"),
            Self::TrimToPeriod { since, until } => format!(
                "Only events {}",
                describe_period(*since, *until, &display.zone)
            ),
            Self::Only { key, values } => {
                format!("Only events with {key} = {}", any_of(values, "value"))
            }
            Self::Perspective { key } => format!("Nodes: {key}"),
            Self::JoinRepeats => "Repeats joined".to_owned(),
            Self::WorkingTime { calendar } => {
                let week =
                    TimeBasis::Mixed.format_exactly(60.0 * f64::from(calendar.minutes_per_week()));
                let hours = format!("Working time: {week} a week, {}", calendar.zone());
                match calendar.holidays().len() {
                    0 => hours,
                    count => format!("{hours}, {}", counted(count as u64, "holiday")),
                }
            }
            Self::TimeZone { zone } => format!("Times in {zone}"),
            Self::Model { model } => format!("Model: {}", model.title),
            Self::Conformance { condition } => match condition {
                ConformanceCondition::Fits => "Fits the model".to_owned(),
                ConformanceCondition::Deviates => "Deviates from the model".to_owned(),
                ConformanceCondition::Has(deviation) => deviation.sentence(),
            },
            Self::OfObjects {
                object_type,
                filter,
            } => format!("{object_type}: {}", filter.describe(display)),
            Self::KnownCases { cases } => counted(cases.count_ones(..) as u64, "case"),
            Self::NotAll { filters } => match filters.as_slice() {
                [only] => format!("Not: {}", only.describe(display)),
                _ => "The other cases".to_owned(),
            },
            Self::Off { filter } => filter.describe(display),
        }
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

impl ValueRelation {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Same => "Same",
            Self::Different => "Different",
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
        1..=MAX_LISTED_NAMES => names.iter().cloned().collect::<Vec<String>>().join(" or "),
        count => format!("one of {}", counted(count as u64, noun)),
    }
}

fn describe_bounds<T: Display>(min: Option<T>, max: Option<T>) -> String {
    match (min, max) {
        (Some(min), Some(max)) => format!("from {min} to {max}"),
        (Some(min), None) => format!("at least {min}"),
        (None, Some(max)) => format!("at most {max}"),
        (None, None) => "without a limit".to_owned(),
    }
}

fn describe_period(since: Option<Time>, until: Option<Time>, zone: &NamedZone) -> String {
    match (since, until) {
        (Some(since), Some(until)) => match calendar_name(since, until, zone) {
            Some(name) => format!("in {name}"),
            None => format!("from {}, before {}", zone.format(since), zone.format(until)),
        },
        (Some(since), None) => format!("from {}", zone.format(since)),
        (None, Some(until)) => format!("before {}", zone.format(until)),
        (None, None) => "at any time".to_owned(),
    }
}

/// Names a period that is exactly one calendar year, quarter or month: `2024`, `Q1 2024`,
/// `Jan 2024`.
pub(crate) fn calendar_name(since: Time, until: Time, zone: &NamedZone) -> Option<String> {
    let first_day = zone.date_of(since).first_of_month();
    if zone.start_of(first_day) != since {
        return None;
    }
    let months_into_year = first_day.month() - 1;
    let is_unit_of = |months: i8| {
        let end = first_day.saturating_add(months.months());
        months_into_year % months == 0 && zone.start_of(end) == until
    };
    if is_unit_of(12) {
        Some(first_day.year().to_string())
    } else if is_unit_of(3) {
        let quarter = months_into_year / 3 + 1;
        Some(format!("Q{quarter} {}", first_day.year()))
    } else if is_unit_of(1) {
        Some(first_day.strftime("%b %Y").to_string())
    } else {
        None
    }
}
