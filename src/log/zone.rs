//! The time zone in which times are shown and days begin.

use std::fmt;

use jiff::civil::{self, Date};
use jiff::tz::TimeZone;
use serde::{Deserialize, Serialize};

use super::{Time, TypedTime};
use crate::support::human::{nearest, quoted};

const UTC_NAME: &str = "UTC";

/// A time zone with the name that saved files hold. The default is UTC.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub(crate) struct NamedZone {
    name: String,
    zone: TimeZone,
}

impl Default for NamedZone {
    fn default() -> Self {
        Self {
            name: UTC_NAME.to_owned(),
            zone: TimeZone::UTC,
        }
    }
}

impl NamedZone {
    /// Reads a name such as `Europe/Berlin`, or an offset such as `+01:00`.
    pub(crate) fn parse(text: &str) -> Result<Self, String> {
        let text = text.trim();
        let parsed = jiff::fmt::temporal::DateTimeParser::new().parse_time_zone(text);
        let Some(zone) = parsed.ok().filter(|zone| !zone.is_unknown()) else {
            let names = Self::all_names();
            let example = nearest(text, names.iter().map(String::as_str));
            return Err(format!(
                "the time zone {} is unknown; write a name such as {}",
                quoted(text),
                example.unwrap_or("Europe/Berlin")
            ));
        };
        Ok(Self {
            name: zone.iana_name().unwrap_or(text).to_owned(),
            zone,
        })
    }

    /// Returns the names of the zones of the IANA database, sorted.
    pub(crate) fn all_names() -> Vec<String> {
        let available = jiff::tz::db().available();
        let mut names = Vec::from_iter(available.map(|name| name.to_string()));
        names.sort_unstable();
        names
    }

    pub(crate) fn rules(&self) -> &TimeZone {
        &self.zone
    }

    pub(crate) fn is_utc(&self) -> bool {
        self.name == UTC_NAME
    }

    /// Returns the date and the time that a clock in this zone shows.
    pub(crate) fn clock(&self, time: Time) -> civil::DateTime {
        time.clock_in(&self.zone)
    }

    pub(crate) fn date_of(&self, time: Time) -> Date {
        self.clock(time).date()
    }

    /// Returns the first instant of a day.
    pub(crate) fn start_of(&self, date: Date) -> Time {
        TypedTime::without_offset(date.into()).in_zone(&self.zone)
    }

    /// Formats a time as ISO 8601 without an offset, and a midnight as its date alone.
    pub(crate) fn format(&self, time: Time) -> String {
        let date = self.date_of(time);
        if time == Time::NEVER {
            time.to_string()
        } else if self.start_of(date) == time {
            date.to_string()
        } else {
            self.clock(time).to_string()
        }
    }
}

impl fmt::Display for NamedZone {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.name)
    }
}

impl From<NamedZone> for String {
    fn from(zone: NamedZone) -> Self {
        zone.name
    }
}

impl TryFrom<String> for NamedZone {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        Self::parse(&text)
    }
}
