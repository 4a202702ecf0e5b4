//! Reads a time of day that has a column of its own, and times that count from a start.

use super::fields::{DateFieldOrder, DateFields, TimeOfDay, YearMonthDay};
use super::lexer;
use super::numbers::{DecimalDigits, MICROSECONDS_PER_SECOND};
use crate::log::{MICROSECONDS_PER_DAY, Time};

const SECONDS_PER_MINUTE: i64 = 60;
const SECONDS_PER_HOUR: i64 = 60 * SECONDS_PER_MINUTE;
const SECONDS_PER_DAY: i64 = 24 * SECONDS_PER_HOUR;
/// Timetables write one o'clock in the following night as 25:00.
const MAX_DAYS: i64 = 2;
/// Spreadsheets and databases count their days from this year or an earlier one.
const LAST_YEAR_OF_DAY_ZERO: u32 = 1904;
/// Rails keeps a time of day on the first day of this year, and Java on that of 1970.
const YEAR_OF_RAILS_DAY_ZERO: u32 = 2000;

/// What a bare number means in a column of times of day. The whole column decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::formats) enum TimeOfDayStyle {
    /// The column's times are written out, as in 9:30. A number among them is a share of a day.
    Written,
    /// Excel keeps 09:30 as 0.3958.
    ShareOfDay,
    /// 09:30:00 is 093000, or 93000 once it has been a number.
    HoursMinutesSeconds,
    /// 09:30 is 0930 or 930.
    HoursMinutes,
    /// 09:30 is 9.30, always with two decimals.
    HoursDotMinutes,
    /// 09:30 is 9.5.
    Hours,
}

impl TimeOfDayStyle {
    /// Returns the style in which nearly all of a column's values are times of day.
    pub(in crate::formats) fn of_column(values: &[&str]) -> Option<Self> {
        let numbers = || values.iter().filter(|value| as_number(value).is_some());
        let count_below = |limit: f64| {
            numbers()
                .filter(|value| as_number(value).is_some_and(|number| number < limit))
                .count()
        };
        let number_count = numbers().count();
        // An end after midnight is more than one day.
        let are_shares =
            count_below(MAX_DAYS as f64) == number_count && 2 * count_below(1.0) >= number_count;
        let is_padded = |value: &&&str| value.bytes().take_while(u8::is_ascii_digit).count() > 2;
        let style = if 2 * number_count <= values.len() {
            Self::Written
        } else if are_shares {
            Self::ShareOfDay
        } else if numbers().all(|value| Self::HoursDotMinutes.parse(value).is_some()) {
            Self::HoursDotMinutes
        } else if count_below(25.0) == number_count && !numbers().any(|value| is_padded(&value)) {
            Self::Hours
        } else if numbers().all(|value| Self::HoursMinutes.parse(value).is_some()) {
            Self::HoursMinutes
        } else {
            Self::HoursMinutesSeconds
        };
        let readable_count = values
            .iter()
            .filter(|value| style.parse(value).is_some())
            .count();
        // Many numbers are a time of day by chance, so they need a larger majority.
        let is_enough = match style {
            Self::Written => 2 * readable_count > values.len(),
            _ => 10 * readable_count >= 9 * values.len(),
        };
        // Among real dates, 1900-01-01 is a placeholder and no day zero.
        let is_real_date =
            |value: &&str| style.parse(value).is_none() && lexer::split_time(value).is_some();
        (is_enough && !values.iter().any(is_real_date)).then_some(style)
    }

    /// Returns how a report calls the style, unless that goes without saying.
    pub(in crate::formats) fn name(self) -> Option<&'static str> {
        match self {
            Self::Written => None,
            Self::ShareOfDay => Some("shares of a day"),
            Self::HoursMinutesSeconds => Some("HHMMSS"),
            Self::HoursMinutes => Some("HHMM"),
            Self::HoursDotMinutes => Some("HH.MM"),
            Self::Hours => Some("hours"),
        }
    }

    pub(in crate::formats) fn parse(self, text: &str) -> Option<TimeOfDay<'_>> {
        if let Some(microseconds) = lexer::iso::time_of_day(text.as_bytes()) {
            return Some(in_no_zone(microseconds));
        }
        let Some(number) = as_number(text) else {
            return parse_written(text);
        };
        let microseconds = match self {
            Self::Written | Self::ShareOfDay => share_of_day(number, text)?,
            Self::HoursMinutesSeconds => hhmmss_microseconds(number)?,
            Self::HoursDotMinutes => {
                let (_, minutes) = text.split_once('.')?;
                hhmmss_microseconds((100.0 * number).round() * 100.0)
                    .filter(|_| minutes.len() == 2)?
            }
            Self::Hours => (number <= 24.0).then(|| {
                (number * SECONDS_PER_HOUR as f64).round() as i64 * MICROSECONDS_PER_SECOND
            })?,
            Self::HoursMinutes => {
                let is_short = text.bytes().take_while(u8::is_ascii_digit).count() <= 4;
                hhmmss_microseconds(100.0 * number).filter(|_| is_short && number.fract() == 0.0)?
            }
        };
        Some(in_no_zone(microseconds))
    }
}

fn in_no_zone(microseconds: i64) -> TimeOfDay<'static> {
    TimeOfDay {
        microseconds,
        zone: None,
    }
}

/// Reads an unsigned number. A small one may have an exponent, as in 6.9E-4.
fn as_number(text: &str) -> Option<f64> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "-"));
    DecimalDigits::split(mantissa).filter(|_| exponent.starts_with('-'))?;
    text.replace(',', ".").parse().ok()
}

fn share_of_day(share: f64, text: &str) -> Option<i64> {
    // A number with an exponent is rounded like one without decimals, which is to the second.
    let digits = DecimalDigits::split(text).or(DecimalDigits::split("0"))?;
    (share < MAX_DAYS as f64).then(|| digits.round_days(share))
}

/// Reads a number of the form HHMMSS, whose decimals are a fraction of a second.
fn hhmmss_microseconds(number: f64) -> Option<i64> {
    let digits = number as i64;
    let [hours, minutes, seconds] = [digits / 10_000, digits / 100 % 100, digits % 100];
    if minutes >= 60 || seconds >= 60 || number > 240_000.0 {
        return None;
    }
    let fraction = (number.fract() * MICROSECONDS_PER_SECOND as f64).round() as i64;
    let whole_seconds = hours * SECONDS_PER_HOUR + minutes * SECONDS_PER_MINUTE + seconds;
    Some(whole_seconds * MICROSECONDS_PER_SECOND + fraction)
}

fn parse_written(text: &str) -> Option<TimeOfDay<'_>> {
    // A time of day has a separator or a word, and is not digits with a sign, such as 2024-03.
    if !text.contains(|mark: char| !mark.is_ascii_digit() && mark != '-' && mark != '+') {
        return on_day_zero(text);
    }
    let span = || {
        let microseconds = elapsed_microseconds(text, SECONDS_PER_HOUR)?;
        (microseconds < MAX_DAYS * MICROSECONDS_PER_DAY).then(|| in_no_zone(microseconds))
    };
    lexer::split_time_of_day(text)
        .or_else(|| on_day_zero(text))
        .or_else(span)
}

/// Programs that have no type for a time of day put it on their first day, as in 1899-12-30 09:30.
fn on_day_zero(text: &str) -> Option<TimeOfDay<'_>> {
    let fields = lexer::split_time(text)?;
    let YearMonthDay { year, month, day } = match fields.date {
        DateFields::YearFirst(date) | DateFields::Evident(date) => date,
        DateFields::Unordered(date) => DateFieldOrder::DAY_FIRST.apply(date),
    };
    let is_new_year = month == 1 && day == 1;
    let is_day_zero = year <= LAST_YEAR_OF_DAY_ZERO
        || (is_new_year && [YearMonthDay::UNIX_EPOCH.year, YEAR_OF_RAILS_DAY_ZERO].contains(&year));
    is_day_zero.then_some(fields.time)
}

/// Whether the text is a length of time with at least two fields, such as `00:00:39`.
pub(in crate::formats) fn is_elapsed_time(text: &str) -> bool {
    text.contains(':') && elapsed_time(text).is_some()
}

/// Reads a time with no date, whose first field is the hours. Only seconds are written with a
/// fraction, so Excel's `15:12.3` starts with the minutes.
pub(super) fn elapsed_time(text: &str) -> Option<TimeOfDay<'_>> {
    let has_only_minutes = text
        .split_once(':')
        .is_some_and(|(_, rest)| rest.contains(['.', ',']) && !rest.contains(':'));
    let first_unit = if has_only_minutes {
        SECONDS_PER_MINUTE
    } else {
        SECONDS_PER_HOUR
    };
    match elapsed_microseconds(text, first_unit) {
        Some(microseconds) => Some(in_no_zone(microseconds)),
        None => lexer::split_time_of_day(text),
    }
}

/// Reads `25:10:00.5`, `1 days 01:10:00`, `1.01:10:00` or `PT25H10M`. Of the fields between colons,
/// the first counts in `first_unit` seconds, and may pass 24 or 60.
pub(super) fn elapsed_microseconds(text: &str, first_unit: i64) -> Option<i64> {
    if text.starts_with('P') {
        let duration: jiff::SignedDuration = text.parse().ok()?;
        return duration.as_micros().try_into().ok();
    }
    let (days, clock) = split_days(text)?;
    let mut seconds = f64::from(days) * SECONDS_PER_DAY as f64;
    let mut unit = first_unit;
    for (index, field) in clock.split(':').enumerate() {
        let is_whole = field.bytes().all(|byte| byte.is_ascii_digit());
        let value = as_number(field).filter(|&value| index == 0 || value < 60.0)?;
        if unit == 0 || (!is_whole && !clock.ends_with(field)) {
            return None;
        }
        seconds += value * unit as f64;
        unit /= 60;
    }
    let microseconds = (seconds * MICROSECONDS_PER_SECOND as f64).round() as i64;
    Time::from_microseconds(microseconds).map(Time::since_1970)
}

/// Splits off the days that Python and .NET write before the hours.
fn split_days(text: &str) -> Option<(u32, &str)> {
    if let Some((days, clock)) = text.rsplit_once(' ') {
        let count = days.trim_end_matches([',', 's']).strip_suffix("day")?;
        return Some((count.trim_end().parse().ok()?, clock));
    }
    match text.split_once('.') {
        Some((days, clock)) if clock.contains(':') => Some((days.parse().ok()?, clock)),
        _ => Some((0, text)),
    }
}
