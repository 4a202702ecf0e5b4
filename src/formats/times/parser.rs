//! Parses one cell into a time, or into two candidates if the day and the month could be swapped.

use jiff::civil::Date;
use jiff::fmt::strtime::BrokenDownTime;
use jiff::tz::{AmbiguousOffset, Offset, TimeZone};

use super::lexer::{self, DateFields, TimeFields, UnorderedFields, YearMonthDay};
use super::numbers::{DecimalDigits, EpochUnit, MICROSECONDS_PER_SECOND};
use super::words::is_missing;
use crate::formats::{ImportOptions, ReadError};
use crate::log::Time;

const UTC_OFFSET: Option<i32> = Some(0);

#[derive(Debug, Default)]
pub(in crate::formats) struct TimeParser {
    /// The strftime format that the user gave.
    format: Option<String>,
    /// The order of the format's date fields. It also applies to cells that don't match the format.
    field_order: Option<DateFieldOrder>,
    /// The zone of times that have no offset. It is UTC if this is `None`.
    zone: Option<TimeZone>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct ParsedTime {
    pub(super) time: Time,
    /// Whether a clock change skips this local time or repeats it.
    pub(super) is_in_clock_change: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum ParsedCell {
    /// The cell is empty, or holds a placeholder such as `NULL`.
    Missing,
    Unreadable,
    Time(ParsedTime),
    Number {
        unit: EpochUnit,
        parsed: ParsedTime,
    },
    /// The cell is a number whose size fits no unit.
    NumberOutOfRange,
    Unordered(UnorderedDate),
}

/// A date that doesn't say whether the day or the month comes first. At least one order is valid.
#[derive(Clone, Copy, Debug)]
pub(super) struct UnorderedDate {
    pub(super) day_first: Option<ParsedTime>,
    pub(super) month_first: Option<ParsedTime>,
    pub(super) is_dotted: bool,
    /// These are set if the year has two digits, because it could then be at either end.
    pub(super) outer_numbers: Option<OuterNumbers>,
}

/// The first and the last of a date's three numbers.
#[derive(Clone, Copy, Debug)]
pub(super) struct OuterNumbers {
    pub(super) first: u32,
    pub(super) last: u32,
}

impl TimeParser {
    pub(in crate::formats) fn new(options: &ImportOptions) -> Result<Self, ReadError> {
        let format = options.time_format.as_deref();
        let format = format.filter(|format| !format.is_empty());
        Ok(Self {
            format: format.map(str::to_owned),
            field_order: format.and_then(DateFieldOrder::of_format),
            zone: options.zone()?,
        })
    }

    /// Whether the text is a time, which may be a bare number such as seconds since 1970.
    pub(in crate::formats) fn is_time(&self, text: &str) -> bool {
        matches!(
            self.parse(text),
            ParsedCell::Time(_) | ParsedCell::Number { .. } | ParsedCell::Unordered(_)
        )
    }

    /// Whether the text is a time and not a bare number, which could as well be an id or an amount.
    pub(in crate::formats) fn is_non_numeric_time(&self, text: &str) -> bool {
        DecimalDigits::split(text).is_none() && self.is_time(text)
    }

    #[inline]
    pub(super) fn parse(&self, text: &str) -> ParsedCell {
        if let Some(format) = &self.format
            && let Some(parsed) = self.parse_with_format(format, text)
        {
            return ParsedCell::Time(parsed);
        }
        let number = DecimalDigits::split(text);
        if number.is_none_or(DecimalDigits::looks_like_date)
            && let Some(fields) = lexer::split_time(text)
            && let Some(cell) = self.parse_fields(fields)
        {
            return cell;
        }
        if is_missing(text) {
            return ParsedCell::Missing;
        }
        let Some(number) = number else {
            return ParsedCell::Unreadable;
        };
        self.parse_number(number)
            .unwrap_or(ParsedCell::NumberOutOfRange)
    }

    fn parse_with_format(&self, format: &str, text: &str) -> Option<ParsedTime> {
        let fields = BrokenDownTime::parse(format, text).ok()?;
        if let Some(timestamp) = fields.timestamp() {
            return self.to_utc(timestamp.as_microsecond(), UTC_OFFSET);
        }
        let local = fields.to_datetime().ok()?;
        // `%Y` also accepts two digits, which don't mean a year of the first century.
        if local.year() < 100 {
            return None;
        }
        let local_microseconds = Offset::UTC.to_timestamp(local).ok()?.as_microsecond();
        self.to_utc(local_microseconds, fields.offset().map(Offset::seconds))
    }

    fn parse_number(&self, number: DecimalDigits<'_>) -> Option<ParsedCell> {
        let time = number.to_epoch_time()?;
        let offset = match time.unit {
            EpochUnit::ExcelDays => None,
            _ => UTC_OFFSET,
        };
        Some(ParsedCell::Number {
            unit: time.unit,
            parsed: self.to_utc(time.microseconds, offset)?,
        })
    }

    #[inline]
    fn parse_fields(&self, fields: TimeFields) -> Option<ParsedCell> {
        let date = match fields.date {
            DateFields::Ordered(date) => return self.time_on(date, fields).map(ParsedCell::Time),
            DateFields::Unordered(date) => date,
        };
        let in_order = |order: DateFieldOrder| self.time_on(order.apply(date), fields);
        if let Some(order) = self.field_order {
            return in_order(order).map(ParsedCell::Time);
        }
        let day_first = in_order(DateFieldOrder::DAY_FIRST);
        let month_first = in_order(DateFieldOrder::MONTH_FIRST);
        if day_first.is_none() && month_first.is_none() {
            return None;
        }
        let [first, _, last] = date.numbers;
        Some(ParsedCell::Unordered(UnorderedDate {
            day_first,
            month_first,
            is_dotted: date.is_dotted,
            outer_numbers: date.has_short_year.then_some(OuterNumbers { first, last }),
        }))
    }

    /// Combines `date`, if it exists, with the time of day and the offset in `fields`.
    #[inline]
    fn time_on(&self, date: YearMonthDay, fields: TimeFields) -> Option<ParsedTime> {
        let year = date.year.try_into().ok()?;
        let month = date.month.try_into().ok()?;
        let day = date.day.try_into().ok()?;
        let date = Date::new(year, month, day).ok()?;
        let midnight = Offset::UTC.to_timestamp(date.into()).ok()?.as_microsecond();
        self.to_utc(midnight + fields.time_of_day.unwrap_or(0), fields.offset)
    }

    /// Converts a local time, given as the microseconds since 1970 that a divider clock shows.
    /// `offset` is in seconds east of UTC. Without it, the parser's zone applies.
    #[inline]
    fn to_utc(&self, local_microseconds: i64, offset: Option<i32>) -> Option<ParsedTime> {
        let mut offset_seconds = offset.unwrap_or(0);
        let mut is_in_clock_change = false;
        if offset.is_none()
            && let Some(zone) = &self.zone
        {
            let local = Time::from_microseconds(local_microseconds)?.clock();
            match zone.to_ambiguous_timestamp(local).offset() {
                AmbiguousOffset::Unambiguous { offset } => offset_seconds = offset.seconds(),
                AmbiguousOffset::Gap { before, .. } | AmbiguousOffset::Fold { before, .. } => {
                    offset_seconds = before.seconds();
                    is_in_clock_change = true;
                }
            }
        }
        let offset_microseconds = i64::from(offset_seconds) * MICROSECONDS_PER_SECOND;
        Some(ParsedTime {
            time: Time::from_microseconds(local_microseconds - offset_microseconds)?,
            is_in_clock_change,
        })
    }
}

/// The index of the year, the month and the day among the three numbers of a date.
#[derive(Clone, Copy, Debug)]
struct DateFieldOrder {
    year: usize,
    month: usize,
    day: usize,
}

impl DateFieldOrder {
    const DAY_FIRST: Self = Self {
        day: 0,
        month: 1,
        year: 2,
    };
    const MONTH_FIRST: Self = Self {
        month: 0,
        day: 1,
        year: 2,
    };

    /// Returns `None` unless the strftime format has a year, a month and a day, all as numbers.
    fn of_format(format: &str) -> Option<Self> {
        let directives: Vec<char> = format
            .split('%')
            .skip(1)
            .filter_map(|directive| directive.chars().find(char::is_ascii_alphabetic))
            .filter(|&letter| "Yymde".contains(letter))
            .take(3)
            .collect();
        let index_of = |letters: &str| directives.iter().position(|&other| letters.contains(other));
        Some(Self {
            year: index_of("Yy")?,
            month: index_of("m")?,
            day: index_of("de")?,
        })
    }

    #[inline]
    fn apply(self, fields: UnorderedFields) -> YearMonthDay {
        let mut year = fields.numbers[self.year];
        if fields.has_short_year {
            year = lexer::expand_short_year(year);
        }
        YearMonthDay {
            year,
            month: fields.numbers[self.month],
            day: fields.numbers[self.day],
        }
    }
}
