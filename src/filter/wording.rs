//! Filters in a few words.

use super::Filter;
use crate::log::Time;
use crate::support::human::{counted, printable, shortened};

impl Filter {
    /// For a chip or a title.
    pub(crate) fn summary(&self) -> String {
        let text = match self {
            Self::With { activity } => format!("With {activity}"),
            Self::Without { activity } => format!("Without {activity}"),
            Self::Drop { activity } => format!("{activity} dropped"),
            Self::Attribute { key, values } if values.len() <= 3 => {
                format!("{key} = {}", values.iter().cloned().collect::<Vec<_>>().join(" or "))
            }
            Self::Attribute { key, values } => format!("{key}: {}", counted(values.len() as u64, "value")),
            Self::Started { since, until } => started_summary(*since, *until),
            Self::Off { filter } => format!("{} (off)", filter.summary()),
            Self::Rest { .. } => "The other cases".to_owned(),
            Self::TopVariants { count } => format!("Top {}", counted(*count as u64, "variant")),
            Self::Variants { sequences } => counted(sequences.len() as u64, "variant"),
        };
        shortened(&printable(&text), 60)
    }
}

fn started_summary(since: Option<Time>, until: Option<Time>) -> String {
    let year_begun_by =
        |time: Time| Some(time.clock().year()).filter(|_| Time::from(time.clock().date().first_of_year()) == time);
    match (since, until) {
        (Some(since), Some(until)) => match (year_begun_by(since), year_begun_by(until)) {
            (Some(year), Some(next)) if year + 1 == next => format!("Started in {year}"),
            _ => format!("Started from {since}, before {until}"),
        },
        (Some(since), None) => format!("Started from {since}"),
        (None, Some(until)) => format!("Started before {until}"),
        (None, None) => "Started at any time".to_owned(),
    }
}
