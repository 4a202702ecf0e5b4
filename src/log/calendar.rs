//! The week's working hours and the holidays, as users state them and files hold them.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::path::Path;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::NamedZone;
use crate::support::durations::TimeBasis;
use crate::support::human::quoted;
use crate::support::saved::{SavedFileError, SavedFormat};

const MINUTES_PER_DAY: u16 = 24 * 60;
const FORMAT: SavedFormat = SavedFormat {
    name: "plumbline-calendar",
    version: 1,
    what: "a calendar",
};

/// Says when people work. It has some hours, and those of a day are sorted and don't touch.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "UncheckedCalendar")]
pub(crate) struct Calendar {
    zone: NamedZone,
    hours: WeekHours,
    holidays: BTreeSet<Holiday>,
}

pub(crate) type WeekHours = BTreeMap<DayOfWeek, Vec<WorkingHours>>;

/// A mistyped field is refused, since a calendar without its holidays would look right.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct UncheckedCalendar {
    #[serde(default, rename = "format")]
    _format: serde::de::IgnoredAny,
    zone: NamedZone,
    hours: WeekHours,
    #[serde(default)]
    holidays: BTreeSet<Holiday>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum DayOfWeek {
    Mon,
    Tue,
    Wed,
    Thu,
    Fri,
    Sat,
    Sun,
}

/// A part of a day, in minutes after midnight. The end is after the start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(into = "[String; 2]", try_from = "[String; 2]")]
pub(crate) struct WorkingHours {
    pub(crate) start: u16,
    pub(crate) end: u16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
struct Holiday(Date);

impl Calendar {
    /// Joins the hours of a day that overlap, and fails if no day has any.
    pub(crate) fn new(
        zone: NamedZone,
        mut hours: WeekHours,
        holidays: impl IntoIterator<Item = Date>,
    ) -> Result<Self, String> {
        hours.retain(|_, of_day| !of_day.is_empty());
        if hours.is_empty() {
            return Err("no day of the week has working hours".to_owned());
        }
        for of_day in hours.values_mut() {
            *of_day = without_overlaps(of_day);
        }
        Ok(Self {
            zone,
            hours,
            holidays: holidays.into_iter().map(Holiday).collect(),
        })
    }

    /// Returns Monday to Friday, from 09:00 to 17:00.
    pub(crate) fn office_hours(zone: NamedZone) -> Self {
        let nine_to_five = WorkingHours {
            start: 9 * 60,
            end: 17 * 60,
        };
        let weekdays = DayOfWeek::ALL
            .into_iter()
            .filter(|&day| day < DayOfWeek::Sat);
        Self {
            zone,
            hours: weekdays.map(|day| (day, vec![nine_to_five])).collect(),
            holidays: BTreeSet::new(),
        }
    }

    pub(crate) fn set_zone(&mut self, zone: NamedZone) {
        self.zone = zone;
    }

    pub(crate) fn add_holidays(&mut self, dates: impl IntoIterator<Item = Date>) {
        self.holidays.extend(dates.into_iter().map(Holiday));
    }

    pub(crate) fn read(path: &Path) -> Result<Self, SavedFileError> {
        FORMAT.read(path)
    }

    pub(crate) fn is_at(path: &Path) -> bool {
        FORMAT.is_format_of(path)
    }

    pub(crate) fn write(&self, path: &Path) -> std::io::Result<()> {
        FORMAT.write(path, self)
    }

    pub(crate) fn zone(&self) -> &NamedZone {
        &self.zone
    }

    pub(crate) fn hours_on(&self, day: DayOfWeek) -> &[WorkingHours] {
        self.hours.get(&day).map_or(&[], Vec::as_slice)
    }

    /// Returns the holidays in ascending order.
    pub(crate) fn holidays(&self) -> impl ExactSizeIterator<Item = Date> {
        self.holidays.iter().map(|holiday| holiday.0)
    }

    pub(crate) fn minutes_on(&self, day: DayOfWeek) -> u16 {
        let hours = self.hours_on(day).iter();
        hours.map(|hours| hours.end - hours.start).sum()
    }

    pub(crate) fn minutes_per_week(&self) -> u16 {
        self.hours.keys().map(|&day| self.minutes_on(day)).sum()
    }

    /// A working day has the length that most days have, or of equally common ones the longest.
    pub(crate) fn time_basis(&self) -> TimeBasis {
        let lengths = Vec::from_iter(self.hours.keys().map(|&day| self.minutes_on(day)));
        let days_with = |minutes: u16| lengths.iter().filter(|&&other| other == minutes).count();
        let usual = lengths
            .iter()
            .max_by_key(|&&minutes| (days_with(minutes), minutes));
        TimeBasis::Working {
            day_minutes: usual.copied().unwrap_or(MINUTES_PER_DAY),
        }
    }
}

fn without_overlaps(hours: &[WorkingHours]) -> Vec<WorkingHours> {
    let mut sorted = hours.to_vec();
    sorted.sort_unstable();
    let mut joined: Vec<WorkingHours> = Vec::new();
    for next in sorted {
        match joined.last_mut() {
            Some(last) if next.start <= last.end => last.end = last.end.max(next.end),
            _ => joined.push(next),
        }
    }
    joined
}

impl TryFrom<UncheckedCalendar> for Calendar {
    type Error = String;

    fn try_from(unchecked: UncheckedCalendar) -> Result<Self, String> {
        let holidays = unchecked.holidays.into_iter().map(|holiday| holiday.0);
        Self::new(unchecked.zone, unchecked.hours, holidays)
    }
}

impl DayOfWeek {
    pub(crate) const ALL: [Self; 7] = [
        Self::Mon,
        Self::Tue,
        Self::Wed,
        Self::Thu,
        Self::Fri,
        Self::Sat,
        Self::Sun,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Mon => "Monday",
            Self::Tue => "Tuesday",
            Self::Wed => "Wednesday",
            Self::Thu => "Thursday",
            Self::Fri => "Friday",
            Self::Sat => "Saturday",
            Self::Sun => "Sunday",
        }
    }
}

impl WorkingHours {
    /// Reads the hours of one day, as in `8:30-12, 13-17:30`. An empty text has none.
    pub(crate) fn parse_list(text: &str) -> Result<Vec<Self>, String> {
        let parts = text.split([',', ';']).map(str::trim);
        let parse = |part: &str| match part.split_once(['-', '–']) {
            Some((start, end)) => Self::parse(start, end),
            None => Err(format!(
                "{} lacks an end; write it as 09:00-17:00",
                quoted(part)
            )),
        };
        parts.filter(|part| !part.is_empty()).map(parse).collect()
    }

    fn parse(start: &str, end: &str) -> Result<Self, String> {
        let hours = Self {
            start: parse_time_of_day(start)?,
            end: parse_time_of_day(end)?,
        };
        if hours.start >= hours.end {
            return Err(format!(
                "the hours {hours} don't end after they start; split a night shift at 24:00"
            ));
        }
        Ok(hours)
    }
}

/// Returns the minutes after midnight of `9`, `09:30` or `24:00`.
fn parse_time_of_day(text: &str) -> Result<u16, String> {
    let text = text.trim();
    let (hour, minute) = text.split_once(':').unwrap_or((text, "00"));
    let minutes = match (hour.parse::<u8>(), minute.parse::<u8>()) {
        (Ok(hour), Ok(minutes @ 0..60)) if minute.len() == 2 => {
            Some(60 * u16::from(hour) + u16::from(minutes))
        }
        _ => None,
    };
    minutes
        .filter(|&minutes| minutes <= MINUTES_PER_DAY)
        .ok_or_else(|| format!("{} is not a time from 00:00 to 24:00", quoted(text)))
}

impl fmt::Display for WorkingHours {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [start, end] = <[String; 2]>::from(*self);
        write!(out, "{start}-{end}")
    }
}

impl From<WorkingHours> for [String; 2] {
    fn from(hours: WorkingHours) -> Self {
        [hours.start, hours.end].map(|minutes| format!("{:02}:{:02}", minutes / 60, minutes % 60))
    }
}

impl TryFrom<[String; 2]> for WorkingHours {
    type Error = String;

    fn try_from([start, end]: [String; 2]) -> Result<Self, String> {
        Self::parse(&start, &end)
    }
}

impl From<Holiday> for String {
    fn from(holiday: Holiday) -> Self {
        holiday.0.to_string()
    }
}

impl TryFrom<String> for Holiday {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let date = Date::strptime("%Y-%m-%d", text.trim());
        date.map(Self).map_err(|_| {
            format!(
                "the holiday {} is not a date such as 2024-12-25",
                quoted(&text)
            )
        })
    }
}
