//! From one cell to an instant, or to two if day and month can't be told apart.

use jiff::civil::Date;
use jiff::fmt::strtime::BrokenDownTime;
use jiff::tz::{AmbiguousOffset, Offset, TimeZone};

use super::numbers::{self, Unit};
use super::spelling::{self, Day, Spelling, full_year};
use super::words::is_missing;
use crate::formats::{ImportOptions, Problem};
use crate::log::Time;

#[derive(Debug, Default)]
pub(in crate::formats) struct TimeReader {
    format: Option<String>,
    /// Where the format has the year, the month and the day, among the three.
    order: Option<[usize; 3]>,
    zone: Option<TimeZone>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Instant {
    pub(super) time: Time,
    /// A clock change skips this reading, or passes it twice.
    pub(super) is_in_clock_change: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Reading {
    Missing,
    Unreadable,
    Sure(Instant),
    /// `None` for a size that no unit has.
    Number(Option<(Unit, Instant)>),
    /// At least one of the two exists. `outer` are the first and the last number, if the year has two digits.
    Either {
        day_first: Option<Instant>,
        month_first: Option<Instant>,
        is_dotted: bool,
        outer: Option<[u32; 2]>,
    },
}

impl TimeReader {
    pub(in crate::formats) fn new(options: &ImportOptions) -> Result<Self, Problem> {
        let format = options
            .time_format
            .clone()
            .filter(|format| !format.is_empty());
        Ok(Self {
            order: format.as_deref().and_then(order_of),
            format,
            zone: options.zone()?,
        })
    }

    /// Whether it is a time. A bare number counts only if `takes_numbers`.
    pub(in crate::formats) fn recognises(&self, text: &str, takes_numbers: bool) -> bool {
        (takes_numbers || numbers::split(text).is_none())
            && matches!(
                self.read(text),
                Reading::Sure(_) | Reading::Number(Some(_)) | Reading::Either { .. }
            )
    }

    #[inline]
    pub(super) fn read(&self, text: &str) -> Reading {
        if let Some(instant) = self
            .format
            .as_ref()
            .and_then(|format| self.by_format(format, text))
        {
            return Reading::Sure(instant);
        }
        let number = numbers::split(text);
        // 20240318, 202403180930 and 20240318093000 are calendar dates.
        let is_calendar = |whole: &str| {
            matches!(whole.len(), 8 | 12 | 14)
                && (whole.starts_with("19") || whole.starts_with("20"))
        };
        if number.is_none_or(|(whole, _)| is_calendar(whole))
            && let Some(reading) =
                spelling::parse(text).and_then(|spelling| self.by_spelling(spelling))
        {
            return reading;
        }
        match number {
            _ if is_missing(text) => Reading::Missing,
            Some((whole, fraction)) => {
                Reading::Number(numbers::parse(whole, fraction).and_then(|(unit, count)| {
                    Some((
                        unit,
                        self.place(count, (unit != Unit::ExcelDays).then_some(0))?,
                    ))
                }))
            }
            None => Reading::Unreadable,
        }
    }

    fn by_format(&self, format: &str, text: &str) -> Option<Instant> {
        let parsed = BrokenDownTime::parse(format, text).ok()?;
        if let Some(timestamp) = parsed.timestamp() {
            return self.place(timestamp.as_microsecond(), Some(0));
        }
        // `%Y` also takes two digits, which are no year of the first century.
        let clock = parsed
            .to_datetime()
            .ok()
            .filter(|clock| clock.year() >= 100)?;
        self.place(
            Offset::UTC.to_timestamp(clock).ok()?.as_microsecond(),
            parsed.offset().map(Offset::seconds),
        )
    }

    #[inline]
    fn by_spelling(&self, Spelling { day, clock, offset }: Spelling) -> Option<Reading> {
        let on = |[year, month, day]: [u32; 3]| {
            let date = Date::new(
                year.try_into().ok()?,
                month.try_into().ok()?,
                day.try_into().ok()?,
            )
            .ok()?;
            self.place(
                Offset::UTC.to_timestamp(date.into()).ok()?.as_microsecond() + clock.unwrap_or(0),
                offset,
            )
        };
        let (parts, has_short_year, is_dotted) = match day {
            Day::Known(date) => return on(date).map(Reading::Sure),
            Day::Unordered {
                parts,
                has_short_year,
                is_dotted,
            } => (parts, has_short_year, is_dotted),
        };
        let in_order = |[year, month, day]: [usize; 3]| {
            on([
                if has_short_year {
                    full_year(parts[year])
                } else {
                    parts[year]
                },
                parts[month],
                parts[day],
            ])
        };
        if let Some(order) = self.order {
            return in_order(order).map(Reading::Sure);
        }
        let (day_first, month_first) = (in_order([2, 1, 0]), in_order([2, 0, 1]));
        let outer = has_short_year.then_some([parts[0], parts[2]]);
        day_first.or(month_first).map(|_| Reading::Either {
            day_first,
            month_first,
            is_dotted,
            outer,
        })
    }

    /// `clock` counts microseconds since 1970 as the clock on the wall does.
    #[inline]
    fn place(&self, clock: i64, offset: Option<i32>) -> Option<Instant> {
        let (seconds, is_in_clock_change) = match (offset, &self.zone) {
            (None, Some(zone)) => match zone
                .to_ambiguous_timestamp(Time::from_microseconds(clock)?.clock())
                .offset()
            {
                AmbiguousOffset::Unambiguous { offset } => (offset.seconds(), false),
                AmbiguousOffset::Gap { before, .. } | AmbiguousOffset::Fold { before, .. } => {
                    (before.seconds(), true)
                }
            },
            _ => (offset.unwrap_or(0), false),
        };
        Some(Instant {
            time: Time::from_microseconds(clock - i64::from(seconds) * 1_000_000)?,
            is_in_clock_change,
        })
    }
}

/// Whether it is a date with no time of day.
pub(in crate::formats) fn is_date_alone(text: &str) -> bool {
    spelling::parse(text).is_some_and(|spelling| spelling.clock.is_none())
}

fn order_of(format: &str) -> Option<[usize; 3]> {
    let fields = format
        .split('%')
        .skip(1)
        .filter_map(|field| field.chars().find(char::is_ascii_alphabetic));
    let fields: Vec<char> = fields.filter(|field| "Yymde".contains(*field)).collect();
    let place = |letters: &str| {
        fields
            .iter()
            .take(3)
            .position(|&field| letters.contains(field))
    };
    Some([place("Yy")?, place("m")?, place("de")?])
}
