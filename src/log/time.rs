//! Instants in time, and how they are parsed, printed and stored.

use std::fmt;
use std::str::FromStr;

use jiff::fmt::temporal::Pieces;
use jiff::tz::{Offset, TimeZone};
use jiff::{Timestamp, civil};
use serde::{Deserialize, Serialize};

pub(crate) const MICROSECONDS_PER_DAY: i64 = 86_400 * 1_000_000;

/// An instant, in microseconds since 1970 UTC. Saved files hold it as ISO 8601 text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub(crate) struct Time(i64);

impl Time {
    /// Databases write 9999-12-31 for "never". The calendar ends before that day does, so noon on
    /// 29 December stands for it.
    pub(crate) const NEVER: Self = Self(253_402_084_800_000_000);

    /// Reads an ISO 8601 date, with or without a time and an offset. No offset means UTC.
    pub(crate) fn parse_iso(text: &str) -> Option<Self> {
        let pieces = Pieces::parse(text.trim()).ok()?;
        let time_of_day = pieces.time().unwrap_or(civil::Time::midnight());
        let date_time = pieces.date().to_datetime(time_of_day);
        let offset = pieces.to_numeric_offset().unwrap_or(Offset::UTC);
        let instant = offset.to_timestamp(date_time).ok()?;
        Some(Self(instant.as_microsecond()))
    }

    /// Returns `None` outside the years -9999 to 9999, which the calendar supports.
    pub(crate) fn from_microseconds(since_1970: i64) -> Option<Self> {
        Timestamp::from_microsecond(since_1970)
            .ok()
            .map(|_| Self(since_1970))
    }

    /// Returns the date and the time of day in UTC.
    pub(crate) fn clock(self) -> civil::DateTime {
        Offset::UTC.to_datetime(Timestamp::from_microsecond(self.0).unwrap_or(Timestamp::MAX))
    }

    /// Returns the date and the time that a clock in this zone shows.
    pub(crate) fn clock_in(self, zone: &TimeZone) -> civil::DateTime {
        zone.to_datetime(Timestamp::from_microsecond(self.0).unwrap_or(Timestamp::MAX))
    }

    /// Returns the microseconds since the start of 1970 in UTC.
    pub(crate) fn since_1970(self) -> i64 {
        self.0
    }

    /// Formats the time as ISO 8601 of a fixed length, which other tools read best.
    pub(crate) fn in_full(self) -> String {
        format!("{:.6}+00:00", self.clock())
    }
}

/// A date converts to its midnight in UTC. The calendar's last day is out of range for that, and
/// converts to the last instant.
impl From<civil::Date> for Time {
    fn from(date: civil::Date) -> Self {
        let midnight = Offset::UTC.to_timestamp(date.into());
        Self(midnight.unwrap_or(Timestamp::MAX).as_microsecond())
    }
}

impl From<Time> for String {
    fn from(time: Time) -> Self {
        format!("{}Z", time.clock())
    }
}

impl TryFrom<String> for Time {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse().map(|typed: TypedTime| typed.time)
    }
}

/// A time as a user types it, whose zone may be left to `--time-zone`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TypedTime {
    time: Time,
    has_offset: bool,
}

impl TypedTime {
    /// `clock` is the instant at which a clock in UTC shows the typed time.
    pub(crate) fn without_offset(clock: Time) -> Self {
        Self {
            time: clock,
            has_offset: false,
        }
    }

    /// Returns the instant. `zone` applies only if the user typed no offset.
    pub(crate) fn in_zone(self, zone: &TimeZone) -> Time {
        if self.has_offset {
            return self.time;
        }
        zone.to_timestamp(self.time.clock())
            .map_or(self.time, |instant| Time(instant.as_microsecond()))
    }
}

impl FromStr for TypedTime {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let time = Time::parse_iso(text)
            .ok_or("write a date as 2007-01-31, or a time as 2007-01-31T09:30:00+01:00")?;
        Ok(Self {
            time,
            has_offset: Pieces::parse(text.trim()).is_ok_and(|pieces| pieces.offset().is_some()),
        })
    }
}

impl fmt::Display for Time {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let date_time = self.clock();
        if *self == Self::NEVER {
            out.write_str("9999-12-31")
        } else if date_time.time() == civil::Time::midnight() {
            date_time.date().fmt(out)
        } else {
            date_time.fmt(out)
        }
    }
}

/// An `Option<Time>` in eight bytes, for columns. An empty slot sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct TimeSlot(i64);

impl TimeSlot {
    pub(crate) const EMPTY: Self = Self(i64::MIN);

    pub(crate) fn get(self) -> Option<Time> {
        (self != Self::EMPTY).then_some(Time(self.0))
    }
}

impl From<Option<Time>> for TimeSlot {
    fn from(time: Option<Time>) -> Self {
        time.map_or(Self::EMPTY, |time| Self(time.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn iso_spellings_of_one_instant_agree() {
        for text in [
            "2024-03-18T09:00:00Z",
            "2024-03-18 09:00",
            "2024-03-18T14:00:00.000+05:00",
            "2024-03-18T14:30:00+0530",
            "2024-03-18 08:00:00-01",
        ] {
            assert_eq!(
                Time::parse_iso(text),
                Some(Time(1_710_752_400_000_000)),
                "{text}"
            );
        }
    }

    #[test]
    fn what_is_not_a_date_is_refused() {
        for text in [
            "",
            "?",
            "03/04/2024",
            "2024-02-30",
            "2024-03-18 25:00",
            "2024-03-18 09:00 PM",
        ] {
            assert_eq!(Time::parse_iso(text), None, "{text}");
        }
    }
}
