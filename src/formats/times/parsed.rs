//! What one cell of a time column turned out to hold.

use super::fields::UnorderedFields;
use super::numbers::EpochUnit;
use crate::log::Time;

pub(super) const MAX_MONTH: u32 = 12;

#[derive(Clone, Copy, Debug)]
pub(in crate::formats) struct ParsedTime {
    pub(super) time: Time,
    pub(super) doubt: Option<TimeDoubt>,
    pub(super) form: DateForm,
}

/// Something that the parser had to assume, and that the import reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum TimeDoubt {
    /// A clock change skips this local time or repeats it.
    ClockChange,
    /// The abbreviation beside the time names several zones.
    AmbiguousZone,
    /// The cell doesn't match the user's format, but is a time in another.
    OtherFormat,
    NoYear,
    NoDate,
}

/// How a date is written, as far as that shows whether Excel has converted half of its column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum DateForm {
    /// Three numbers that end with the year.
    YearLast,
    /// The form in which a date cell is exported. The day could also be a month.
    YearFirstSwappable,
    /// The same form, with a day past 12.
    YearFirstFixed,
    Other,
}

impl DateForm {
    pub(super) fn year_first(day: u32) -> Self {
        if day <= MAX_MONTH {
            Self::YearFirstSwappable
        } else {
            Self::YearFirstFixed
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(in crate::formats) enum ParsedCell {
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

impl ParsedCell {
    /// Returns the time, unless that depends on the order of day and month.
    pub(in crate::formats) fn evident_time(&self) -> Option<Time> {
        match self {
            Self::Time(parsed) | Self::Number { parsed, .. } => Some(parsed.time),
            Self::Unordered(date) if date.fields.is_dotted => {
                date.day_first.map(|parsed| parsed.time)
            }
            Self::Unordered(date) => date
                .day_first
                .xor(date.month_first)
                .map(|parsed| parsed.time),
            _ => None,
        }
    }

    pub(in crate::formats) fn is_time(&self) -> bool {
        matches!(
            self,
            Self::Time(_) | Self::Number { .. } | Self::Unordered(_)
        )
    }
}

/// A date that doesn't say whether the day or the month comes first. At least one order is valid.
#[derive(Clone, Copy, Debug)]
pub(in crate::formats) struct UnorderedDate {
    pub(super) day_first: Option<ParsedTime>,
    pub(super) month_first: Option<ParsedTime>,
    pub(super) fields: UnorderedFields,
}

impl ParsedTime {
    pub(super) fn with_doubt(self, doubt: TimeDoubt) -> Self {
        Self {
            doubt: Some(doubt),
            ..self
        }
    }
}
