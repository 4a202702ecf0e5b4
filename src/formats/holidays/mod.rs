//! Reads typed lists of holidays.

use std::collections::BTreeSet;

use jiff::ToSpan;
use jiff::civil::Date;

use crate::support::human::quoted;

/// A longer range is taken for a mistyped year.
const MAX_DAYS_IN_RANGE: usize = 366;
const ISO_FORMAT: &str = "%Y-%m-%d";
const DOTTED_FORMAT: &str = "%d.%m.%Y";

/// Reads dates such as `2024-12-25` or `25.12.2024`, and ranges such as `2024-12-27..2024-12-31`.
pub(crate) fn parse_typed(text: &str) -> Result<BTreeSet<Date>, String> {
    let parse = |text: &str| {
        let date = parse_date(ISO_FORMAT, text).or_else(|| parse_date(DOTTED_FORMAT, text));
        date.ok_or_else(|| format!("{} is no date such as 2024-12-25", quoted(text)))
    };
    let mut dates = BTreeSet::new();
    for word in text
        .split([',', ';', ' ', '\t', '\n', '\r'])
        .filter(|word| !word.is_empty())
    {
        let (first, last) = word.split_once("..").unwrap_or((word, word));
        dates.extend(days_from(parse(first)?, parse(last)?)?);
    }
    Ok(dates)
}

/// Both ends are included.
fn days_from(first: Date, last: Date) -> Result<Vec<Date>, String> {
    let days = first.series(1.day()).take_while(|&day| day <= last);
    let days = Vec::from_iter(days.take(MAX_DAYS_IN_RANGE + 1));
    match days.len() {
        0 => Err(format!(
            "the holidays from {first} to {last} end before they start"
        )),
        1..=MAX_DAYS_IN_RANGE => Ok(days),
        _ => Err(format!(
            "the holidays from {first} to {last} last more than a year"
        )),
    }
}

/// A year has four digits, so that 01.02.24 is not read as a day in the year 24.
fn parse_date(format: &str, text: &str) -> Option<Date> {
    Date::strptime(format, text.trim())
        .ok()
        .filter(|date| date.year() >= 1000)
}
