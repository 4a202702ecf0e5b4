//! Reads times that are written as one number. The size of the number shows its unit.

use crate::log::MICROSECONDS_PER_DAY;

pub(super) const MICROSECONDS_PER_SECOND: i64 = 1_000_000;
const MICROSECONDS_PER_MILLISECOND: i64 = 1_000;
const NANOSECONDS_PER_MICROSECOND: i64 = 1_000;
/// The days from 30 December 1899, which is Excel's day 0, to 1970.
const EXCEL_EPOCH_DAYS: f64 = 25_569.0;
/// A day number with no more decimals than this is rounded to the second.
const MAX_COARSE_DECIMALS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::formats) enum EpochUnit {
    /// Excel's day numbers are local times. All other units count in UTC.
    ExcelDays,
    Seconds,
    Milliseconds,
    Microseconds,
    Nanoseconds,
}

impl EpochUnit {
    /// The range of each unit covers at least the years from 1973 to 2100.
    fn of_count(count: i64) -> Option<Self> {
        match count {
            20_000..80_000 => Some(Self::ExcelDays),
            100_000_000..10_000_000_000 => Some(Self::Seconds),
            100_000_000_000..10_000_000_000_000 => Some(Self::Milliseconds),
            100_000_000_000_000..10_000_000_000_000_000 => Some(Self::Microseconds),
            100_000_000_000_000_000.. => Some(Self::Nanoseconds),
            _ => None,
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::ExcelDays => "Excel's day numbers",
            Self::Seconds => "seconds since 1970",
            Self::Milliseconds => "milliseconds since 1970",
            Self::Microseconds => "microseconds since 1970",
            Self::Nanoseconds => "nanoseconds since 1970",
        }
    }
}

pub(super) struct EpochTime {
    /// The unit in which the time was written.
    pub(super) unit: EpochUnit,
    /// The microseconds since 1970.
    pub(super) microseconds: i64,
}

/// The digits before and after the decimal mark of an unsigned number.
#[derive(Clone, Copy)]
pub(super) struct DecimalDigits<'a> {
    whole: &'a str,
    decimals: &'a str,
}

impl<'a> DecimalDigits<'a> {
    /// Returns `None` if the text is not a bare number.
    pub(super) fn split(text: &'a str) -> Option<Self> {
        let digit_count = text.bytes().take_while(u8::is_ascii_digit).count();
        let (whole, rest) = text.split_at(digit_count);
        let decimals = match rest {
            "" => "",
            _ => rest.strip_prefix(['.', ','])?,
        };
        let is_number = !whole.is_empty() && decimals.bytes().all(|byte| byte.is_ascii_digit());
        is_number.then_some(Self { whole, decimals })
    }

    /// Returns whether the number has the form of 20240318, 202403180930 or 20240318093000.
    pub(super) fn looks_like_date(self) -> bool {
        let has_century = self.whole.starts_with("19") || self.whole.starts_with("20");
        matches!(self.whole.len(), 8 | 12 | 14) && has_century
    }

    /// Returns `None` if the size of the number fits no unit.
    pub(super) fn to_epoch_time(self) -> Option<EpochTime> {
        let count: i64 = self.whole.parse().ok()?;
        let fraction: f64 = match self.decimals {
            "" => 0.0,
            decimals => format!("0.{decimals}").parse().ok()?,
        };
        let scale = |factor: i64| count * factor + (fraction * factor as f64).round() as i64;
        let unit = EpochUnit::of_count(count)?;
        let microseconds = match unit {
            EpochUnit::ExcelDays => self.round_days(count as f64 - EXCEL_EPOCH_DAYS + fraction),
            EpochUnit::Seconds => scale(MICROSECONDS_PER_SECOND),
            EpochUnit::Milliseconds => scale(MICROSECONDS_PER_MILLISECOND),
            EpochUnit::Microseconds => count,
            EpochUnit::Nanoseconds => count / NANOSECONDS_PER_MICROSECOND,
        };
        Some(EpochTime { unit, microseconds })
    }

    /// Converts days to microseconds. The result is rounded, because a few decimals can't hold a
    /// second exactly, and no float holds a microsecond.
    pub(super) fn round_days(self, days: f64) -> i64 {
        let precision = if self.decimals.len() <= MAX_COARSE_DECIMALS {
            MICROSECONDS_PER_SECOND as f64
        } else {
            MICROSECONDS_PER_MILLISECOND as f64
        };
        ((days * MICROSECONDS_PER_DAY as f64 / precision).round() * precision) as i64
    }
}
