//! The fields of a time as they are written, before they are checked against the calendar.

use super::words;
use crate::log::MICROSECONDS_PER_DAY;

#[derive(Clone, Copy, Debug)]
pub(super) struct TimeFields<'a> {
    pub(super) date: DateFields,
    pub(super) time: TimeOfDay<'a>,
}

impl<'a> TimeFields<'a> {
    /// Replaces the time of day with `time`, if that is given. The date's own zone holds unless
    /// `time` has a zone too.
    #[inline]
    pub(super) fn at(mut self, time: Option<TimeOfDay<'a>>) -> Self {
        if let Some(time) = time {
            self.time.microseconds = time.microseconds;
            self.time.zone = time.zone.or(self.time.zone);
        }
        self
    }
}

/// A date that stands alone has the default, which is midnight in no zone.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::formats) struct TimeOfDay<'a> {
    /// These count from midnight. An elapsed time, or an end on the next day, passes 24 hours.
    pub(in crate::formats) microseconds: i64,
    pub(super) zone: Option<WrittenZone<'a>>,
}

impl TimeOfDay<'_> {
    /// Applies an AM or a PM from a cell of its own. Any other text changes nothing.
    pub(in crate::formats) fn with_meridiem(mut self, text: &str) -> Self {
        const HALF_DAY: i64 = MICROSECONDS_PER_DAY / 2;
        const ONE_PM: i64 = MICROSECONDS_PER_DAY / 24 * 13;
        if let Some(meridiem) = Meridiem::of(text)
            && self.microseconds < ONE_PM
        {
            self.microseconds %= HALF_DAY;
            if meridiem == Meridiem::Pm {
                self.microseconds += HALF_DAY;
            }
        }
        self
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::formats) enum Meridiem {
    Am,
    Pm,
}

impl Meridiem {
    pub(in crate::formats) fn of(text: &str) -> Option<Self> {
        let is_among = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
        if is_among(&words::MORNING) {
            Some(Self::Am)
        } else {
            is_among(&words::AFTERNOON).then_some(Self::Pm)
        }
    }

    /// Converts an hour to the 24-hour clock.
    pub(super) fn apply(self, hour: u32) -> Option<u32> {
        match (self, hour) {
            (Self::Am, ..=12) => Some(hour % 12),
            (Self::Pm, ..=12) => Some(hour % 12 + 12),
            (Self::Am, _) => None,
            // Some exports write PM after an hour that is already past 12.
            (Self::Pm, _) => Some(hour),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum WrittenZone<'a> {
    /// The seconds east of UTC.
    Offset(i32),
    /// An abbreviation such as `CET`, or a name such as `Europe/Berlin`.
    Name(&'a str),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum DateFields {
    /// Three numbers that start with a four-digit year.
    YearFirst(YearMonthDay),
    /// A date that can be read in only one way, such as one with the name of its month.
    Evident(YearMonthDay),
    Unordered(UnorderedFields),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct YearMonthDay {
    pub(super) year: u32,
    pub(super) month: u32,
    pub(super) day: u32,
}

impl YearMonthDay {
    /// Elapsed times count from this day.
    pub(super) const UNIX_EPOCH: Self = Self {
        year: 1970,
        month: 1,
        day: 1,
    };

    pub(super) fn of(date: jiff::civil::Date) -> Option<Self> {
        Some(Self {
            year: date.year().try_into().ok()?,
            month: date.month().try_into().ok()?,
            day: date.day().try_into().ok()?,
        })
    }

    pub(super) fn with_day_and_month_swapped(self) -> Self {
        Self {
            year: self.year,
            month: self.day,
            day: self.month,
        }
    }
}

/// A date of three numbers that doesn't start with a four-digit year, as in 03/04/2024.
#[derive(Clone, Copy, Debug)]
pub(super) struct UnorderedFields {
    pub(super) numbers: [u32; 3],
    pub(super) has_short_year: bool,
    pub(super) is_dotted: bool,
}

/// Gives a two-digit year its century, as POSIX specifies.
pub(super) fn expand_short_year(year: u32) -> u32 {
    if year < 69 { 2000 + year } else { 1900 + year }
}

/// The index of the year, the month and the day among the three numbers of a date.
#[derive(Clone, Copy, Debug)]
pub(super) struct DateFieldOrder {
    pub(super) year: usize,
    pub(super) month: usize,
    pub(super) day: usize,
}

impl DateFieldOrder {
    pub(super) const DAY_FIRST: Self = Self {
        day: 0,
        month: 1,
        year: 2,
    };
    pub(super) const MONTH_FIRST: Self = Self {
        month: 0,
        day: 1,
        year: 2,
    };

    #[inline]
    pub(super) fn apply(self, fields: UnorderedFields) -> YearMonthDay {
        let mut year = fields.numbers[self.year];
        if fields.has_short_year {
            year = expand_short_year(year);
        }
        YearMonthDay {
            year,
            month: fields.numbers[self.month],
            day: fields.numbers[self.day],
        }
    }
}
