//! The time format that the user gave, in the notation of strftime.

use jiff::civil::Date;
use jiff::fmt::strtime::{self, BrokenDownTime};
use jiff::tz::{Offset, TimeZone};

use super::fields::{DateFieldOrder, DateFields, TimeFields, TimeOfDay, WrittenZone, YearMonthDay};
use super::{lexer, time_of_day};
use crate::support::human::quoted;

/// A format with no year puts its dates in this one, which has a 29 February.
pub(super) const ASSUMED_YEAR: i16 = 2000;
/// These may stand between a `%` and its letter.
const DIRECTIVE_FLAGS: &str = "-_^#:.0123456789";

#[derive(Debug)]
pub(super) struct TimeFormat {
    pattern: String,
    pub(super) kind: FormatKind,
    /// The order of the year, the month and the day, if all are numbers. It also applies to cells
    /// with other separators.
    pub(super) field_order: Option<DateFieldOrder>,
    pub(super) has_month_name: bool,
    /// Why no time can ever match the format.
    pub(super) fault: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FormatKind {
    Dated,
    WithoutYear,
    /// The format has no date. Its first field counts in this many seconds.
    Elapsed {
        first_unit: i64,
    },
}

impl TimeFormat {
    pub(super) fn new(pattern: &str) -> Self {
        let directives = directives(pattern);
        let last_letters = directives
            .iter()
            .filter_map(|directive| directive.chars().last());
        let letters = String::from_iter(last_letters)
            .replace('F', "Ymd")
            .replace('D', "mdy");
        let has_any = |wanted: &str| letters.contains(|letter| wanted.contains(letter));
        let kind = if has_any("YyGgs") {
            FormatKind::Dated
        } else if has_any("mbBhdej") {
            FormatKind::WithoutYear
        } else if has_any("HIklTR") {
            FormatKind::Elapsed { first_unit: 3_600 }
        } else {
            let first_unit = if has_any("M") { 60 } else { 1 };
            FormatKind::Elapsed { first_unit }
        };
        Self {
            pattern: pattern.to_owned(),
            kind,
            field_order: field_order(&letters),
            has_month_name: has_any("bBh"),
            fault: find_fault(&directives),
        }
    }

    /// Names the format for a message, with its fault if it has one.
    pub(super) fn describe(&self) -> String {
        let name = format!("the time format {}", quoted(&self.pattern));
        match &self.fault {
            Some(fault) => format!("{name}, {fault}"),
            None => name,
        }
    }

    /// Returns `None` unless the text matches. A format that ends with its date matches a text that
    /// goes on with a time of day.
    pub(super) fn split<'a>(&self, text: &'a str) -> Option<TimeFields<'a>> {
        if self.fault.is_some() {
            return None;
        }
        let matched = self.split_by_pattern(text);
        if let FormatKind::Elapsed { first_unit } = self.kind
            && matched.is_none()
        {
            // Digits alone are more likely a date than a number of hours.
            let is_plausible = text.contains(':') || first_unit == 1;
            let microseconds = time_of_day::elapsed_microseconds(text, first_unit);
            return Some(TimeFields {
                date: DateFields::Evident(YearMonthDay::UNIX_EPOCH),
                time: TimeOfDay {
                    microseconds: microseconds.filter(|_| is_plausible)?,
                    zone: None,
                },
            });
        }
        matched
    }

    fn split_by_pattern<'a>(&self, text: &'a str) -> Option<TimeFields<'a>> {
        let (fields, length) = BrokenDownTime::parse_prefix(&self.pattern, text).ok()?;
        let rest = text.get(length..)?;
        if let Some(timestamp) = fields.timestamp() {
            let utc = Offset::UTC.to_datetime(timestamp);
            return rest.is_empty().then_some(TimeFields {
                date: DateFields::Evident(YearMonthDay::of(utc.date())?),
                time: TimeOfDay {
                    microseconds: microseconds_of(utc.time()),
                    zone: Some(WrittenZone::Offset(0)),
                },
            });
        }
        let has_time =
            fields.hour().is_some() || fields.minute().is_some() || fields.second().is_some();
        let time = if rest.is_empty() {
            TimeOfDay {
                microseconds: time_of(&fields)?,
                zone: zone_of(&fields, text),
            }
        } else if has_time || rest.starts_with(|next: char| next.is_ascii_digit()) {
            return None;
        } else {
            lexer::split_after_date(rest)?
        };
        let date = DateFields::Evident(self.date_of(&fields)?);
        Some(TimeFields { date, time })
    }

    fn date_of(&self, fields: &BrokenDownTime) -> Option<YearMonthDay> {
        let with_year =
            |year: i16| Date::new(year, fields.month().unwrap_or(1), fields.day().unwrap_or(1));
        let date = match self.kind {
            FormatKind::Elapsed { .. } => return Some(YearMonthDay::UNIX_EPOCH),
            FormatKind::WithoutYear => {
                let date = with_year(ASSUMED_YEAR).ok()?;
                match fields.day_of_year() {
                    Some(day) => date.with().day_of_year(day).build().ok()?,
                    None => date,
                }
            }
            FormatKind::Dated => match fields.to_date() {
                Ok(date) => date,
                Err(_) => with_year(fields.year()?).ok()?,
            },
        };
        // `%Y` also accepts two digits, which don't mean a year of the first century.
        YearMonthDay::of(date).filter(|date| date.year >= 100)
    }
}

fn microseconds_of(time: jiff::civil::Time) -> i64 {
    time.duration_since(jiff::civil::Time::midnight())
        .as_micros() as i64
}

/// A field that the format lacks is 0.
fn time_of(fields: &BrokenDownTime) -> Option<i64> {
    let time = fields.to_time().or_else(|_| {
        let [hour, minute, second] =
            [fields.hour(), fields.minute(), fields.second()].map(Option::unwrap_or_default);
        jiff::civil::Time::new(
            hour,
            minute,
            second,
            fields.subsec_nanosecond().unwrap_or(0),
        )
    });
    time.ok().map(microseconds_of)
}

fn zone_of<'a>(fields: &BrokenDownTime, text: &'a str) -> Option<WrittenZone<'a>> {
    if let Some(offset) = fields.offset() {
        return Some(WrittenZone::Offset(offset.seconds()));
    }
    let name = fields.iana_time_zone()?;
    let start = text.rfind(name)?;
    Some(WrittenZone::Name(&text[start..start + name.len()]))
}

/// Returns each `%` of the pattern with its flags and its letter.
fn directives(pattern: &str) -> Vec<&str> {
    let mut directives = Vec::new();
    let mut rest = pattern;
    while let Some(start) = rest.find('%') {
        let after_flags =
            rest[start + 1..].trim_start_matches(|flag| DIRECTIVE_FLAGS.contains(flag));
        let letter_length = after_flags.chars().next().map_or(0, char::len_utf8);
        let end = rest.len() - after_flags.len() + letter_length;
        directives.push(&rest[start..end]);
        rest = &rest[end..];
    }
    directives
}

fn field_order(letters: &str) -> Option<DateFieldOrder> {
    let date_letters: Vec<char> = letters
        .chars()
        .filter(|&letter| "Yymde".contains(letter))
        .take(3)
        .collect();
    let index_of = |wanted: &str| {
        date_letters
            .iter()
            .position(|&letter| wanted.contains(letter))
    };
    Some(DateFieldOrder {
        year: index_of("Yy")?,
        month: index_of("m")?,
        day: index_of("de")?,
    })
}

/// A directive is usable if it can read back what it writes.
fn find_fault(directives: &[&str]) -> Option<String> {
    if directives.is_empty() {
        return Some("which has no directive such as %Y or %d".to_owned());
    }
    let example = jiff::civil::datetime(2024, 3, 18, 9, 30, 15, 125_000_000);
    let example = example.to_zoned(TimeZone::UTC).ok()?;
    let is_usable = |directive: &str| {
        let written = strtime::format(directive, &example);
        written.is_ok_and(|text| BrokenDownTime::parse(directive, text).is_ok())
    };
    let unusable = directives.iter().find(|directive| !is_usable(directive))?;
    Some(format!("in which {unusable} can't be read"))
}
