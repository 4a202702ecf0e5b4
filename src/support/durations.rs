//! Formats durations for people, and reads those that they type.

use super::human::number;

const MINUTE: f64 = 60.0;
const HOUR: f64 = 60.0 * MINUTE;
const DAY: f64 = 24.0 * HOUR;
const WEEK: f64 = 7.0 * DAY;
const YEAR: f64 = 365.25 * DAY;

const SECOND_UNIT: DurationUnit = DurationUnit::new("s", 1.0);
/// The units in which durations are shown, the longest first.
const SHOWN_UNITS: [DurationUnit; 5] = [
    DurationUnit::new("y", YEAR),
    DurationUnit::new("d", DAY),
    DurationUnit::new("h", HOUR),
    DurationUnit::new("min", MINUTE),
    SECOND_UNIT,
];
/// Users may also type these units.
const OTHER_UNITS: [DurationUnit; 8] = [
    DurationUnit::new("ms", 0.001),
    DurationUnit::new("m", MINUTE),
    DurationUnit::new("w", WEEK),
    DurationUnit::new("second", 1.0),
    DurationUnit::new("minute", MINUTE),
    DurationUnit::new("hour", HOUR),
    DurationUnit::new("day", DAY),
    DurationUnit::new("week", WEEK),
];
/// The round durations that are shorter than a day, in seconds.
const STEPS_BELOW_A_DAY: [f64; 15] = [
    1.0, 2.0, 5.0, 10.0, 30.0, 60.0, 120.0, 300.0, 600.0, 1_800.0, 3_600.0, 7_200.0, 10_800.0,
    21_600.0, 43_200.0,
];
const WORKING_DAY_UNIT: &str = "wd";

/// Says which time a duration counts.
///
/// Only clock time is shown in days, since a day of working time could be taken for 24 hours or
/// for 8.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum TimeBasis {
    #[default]
    Clock,
    /// Only working hours count, and a working day has `day_minutes`.
    Working { day_minutes: u16 },
    /// One side of a comparison counts clock time, and another working time. Durations are then
    /// written in plain hours, which also suits the length of a working day or week.
    Mixed,
}

/// A duration as it was typed. How long its working days are depends on a calendar.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct TypedDuration {
    seconds: f64,
    working_days: f64,
}

#[derive(Clone, Copy)]
struct DurationUnit {
    name: &'static str,
    seconds: f64,
}

impl DurationUnit {
    const fn new(name: &'static str, seconds: f64) -> Self {
        Self { name, seconds }
    }

    /// Finds a unit by its name. Names of more than two letters may be in the plural.
    fn named(text: &str) -> Option<Self> {
        SHOWN_UNITS.into_iter().chain(OTHER_UNITS).find(|unit| {
            let is_plural = unit.name.len() > 2 && text.strip_suffix('s') == Some(unit.name);
            text == unit.name || is_plural
        })
    }
}

impl TimeBasis {
    pub(crate) fn is_working(self) -> bool {
        matches!(self, Self::Working { .. })
    }

    /// Formats a duration in the largest unit that it fills, rounded: `3.2 d`, `26.5 work h`.
    pub(crate) fn format(self, seconds: f64) -> String {
        match self.units().find(|unit| seconds >= unit.seconds) {
            Some(unit) => {
                let amount = seconds / unit.seconds;
                // An amount that rounds to 100 or more has no decimal.
                if amount >= 99.95 {
                    self.with_unit(number(amount.round() as u64), unit.name)
                } else {
                    self.with_unit(format!("{amount:.1}"), unit.name)
                }
            }
            None if seconds > 0.0 => self.with_unit(format!("{:.0}", seconds * 1e3), "ms"),
            None => self.with_unit("0".to_owned(), "s"),
        }
    }

    /// Formats a duration so that [`Self::parse`] reads it back unchanged: `45 d`, `1.5 work h`.
    pub(crate) fn format_exactly(self, seconds: f64) -> String {
        let is_whole_quarters = |unit: &DurationUnit| (4.0 * seconds / unit.seconds).fract() == 0.0;
        let unit = self
            .units()
            .find(|unit| seconds >= unit.seconds && is_whole_quarters(unit))
            .unwrap_or(SECOND_UNIT);
        self.with_unit((seconds / unit.seconds).to_string(), unit.name)
    }

    /// Formats the bound of a filter exactly, and in working days if it is a whole number of them.
    pub(crate) fn format_limit(self, seconds: f64) -> String {
        match self.whole_working_days(seconds) {
            Some(1) => "1 working day".to_owned(),
            Some(days) => format!("{days} working days"),
            None => self.format_exactly(seconds),
        }
    }

    /// Formats the bound of a filter, and says how long its working days are.
    pub(crate) fn describe_limit(self, seconds: f64) -> String {
        let limit = self.format_limit(seconds);
        match (self.whole_working_days(seconds), self.working_day()) {
            (Some(_), Some(day)) => format!("{limit} of {day}"),
            _ => limit,
        }
    }

    /// Returns the length of a working day, as in `7.5 h`.
    pub(crate) fn working_day(self) -> Option<String> {
        Some(Self::Mixed.format_exactly(self.working_day_seconds()?))
    }

    /// Reads a duration that was typed in the window, and returns its seconds.
    ///
    /// In working time a day is a working day, and weeks and years are refused.
    pub(crate) fn parse(self, text: &str) -> Option<f64> {
        let mut total = TypedDuration::default();
        for term in terms_of(text)? {
            match term.unit {
                Some(unit) if self.is_working() && unit.seconds == DAY => {
                    total.working_days += term.amount;
                }
                Some(unit) if self.is_working() && unit.seconds > DAY => return None,
                _ => total.add(term),
            }
        }
        total.seconds(self)
    }

    /// Returns the round durations in ascending order. The long ones are round numbers of days in
    /// clock time, and of hours in working time.
    pub(crate) fn round_steps(self) -> impl Iterator<Item = f64> {
        let unit = if self == Self::Clock { DAY } else { HOUR };
        let short = STEPS_BELOW_A_DAY
            .into_iter()
            .filter(move |&step| step < unit);
        short.chain(round_numbers().map(move |number| number * unit))
    }

    /// Returns round durations from 0 up to `length`, at most `max_steps` steps apart.
    pub(crate) fn ticks(self, length: f64, max_steps: usize) -> Vec<f64> {
        let step = self
            .round_steps()
            .find(|step| length / step <= max_steps as f64)
            .unwrap_or(length);
        let ticks = (0..=max_steps).map(|index| index as f64 * step);
        ticks.take_while(|&tick| tick <= length).collect()
    }

    fn working_day_seconds(self) -> Option<f64> {
        match self {
            Self::Working { day_minutes } => Some(f64::from(day_minutes) * MINUTE),
            Self::Clock | Self::Mixed => None,
        }
    }

    fn whole_working_days(self, seconds: f64) -> Option<u64> {
        let days = seconds / self.working_day_seconds()?;
        (days >= 1.0 && days.fract() == 0.0).then_some(days as u64)
    }

    fn units(self) -> impl Iterator<Item = DurationUnit> {
        let units = SHOWN_UNITS.into_iter();
        units.filter(move |unit| self == Self::Clock || unit.seconds < DAY)
    }

    fn with_unit(self, amount: String, unit: &str) -> String {
        if self.is_working() {
            format!("{amount} work {unit}")
        } else {
            format!("{amount} {unit}")
        }
    }
}

/// Returns 1, 2, 5, 10, 20 and so on.
pub(crate) fn round_numbers() -> impl Iterator<Item = f64> {
    (0..15).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10_f64.powi(power)))
}

impl TypedDuration {
    /// Reads a duration such as `45d`, `1.5 h`, `2d 12h` or `10wd`. A `d` is always 24 hours.
    pub(crate) fn parse(text: &str) -> Result<Self, &'static str> {
        const HELP: &str = "write a number and a unit, as in 45d; \
                            the units are ms, s, min, h, d, w and y, and wd for working days";
        let mut total = Self::default();
        for term in terms_of(text).ok_or(HELP)? {
            total.add(term);
        }
        if total.seconds.is_finite() {
            Ok(total)
        } else {
            Err(HELP)
        }
    }

    /// Returns `None` for working days in clock time.
    pub(crate) fn seconds(self, basis: TimeBasis) -> Option<f64> {
        let mut seconds = self.seconds;
        if self.working_days > 0.0 {
            seconds += self.working_days * basis.working_day_seconds()?;
        }
        seconds.is_finite().then_some(seconds)
    }

    fn add(&mut self, term: DurationTerm) {
        match term.unit {
            Some(unit) => self.seconds += term.amount * unit.seconds,
            None => self.working_days += term.amount,
        }
    }
}

#[derive(Clone, Copy)]
struct DurationTerm {
    amount: f64,
    /// `None` stands for working days.
    unit: Option<DurationUnit>,
}

/// Splits a typed duration into its amounts and units. An amount of 0 needs no unit.
fn terms_of(text: &str) -> Option<Vec<DurationTerm>> {
    let text = text
        .replace("working days", WORKING_DAY_UNIT)
        .replace("working day", WORKING_DAY_UNIT)
        .replace("work ", "");
    let mut rest = text.trim();
    let mut terms = Vec::new();
    while !rest.is_empty() {
        let amount = take_prefix(&mut rest, |c| !c.is_alphabetic());
        let amount: f64 = amount.trim().parse().ok()?;
        if !amount.is_finite() || amount < 0.0 {
            return None;
        }
        let unit = match take_prefix(&mut rest, char::is_alphabetic) {
            _ if amount == 0.0 => Some(SECOND_UNIT),
            WORKING_DAY_UNIT => None,
            name => Some(DurationUnit::named(name)?),
        };
        terms.push(DurationTerm { amount, unit });
    }
    (!terms.is_empty()).then_some(terms)
}

/// Removes the leading characters that match from `text`, and returns them.
fn take_prefix<'a>(text: &mut &'a str, matches: impl Fn(char) -> bool) -> &'a str {
    let end = text.find(|c| !matches(c)).unwrap_or(text.len());
    let (prefix, rest) = text.split_at(end);
    *text = rest;
    prefix
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLOCK: TimeBasis = TimeBasis::Clock;
    const WORKING: TimeBasis = TimeBasis::Working { day_minutes: 450 };

    #[test]
    fn durations_take_the_largest_unit() {
        let seconds = [0.0, 0.25, 90.0, 276_480.0, 1.728e7];
        assert_eq!(
            seconds.map(|seconds| CLOCK.format(seconds)),
            ["0 s", "250 ms", "1.5 min", "3.2 d", "200 d"]
        );
        assert_eq!(
            seconds.map(|seconds| WORKING.format(seconds)),
            [
                "0 work s",
                "250 work ms",
                "1.5 work min",
                "76.8 work h",
                "4,800 work h"
            ]
        );
    }

    #[test]
    fn durations_are_read_as_they_are_written() {
        assert_eq!(
            ["45d", "1.5 h", "2d 12h", "30 minutes", "0"].map(|text| CLOCK.parse(text)),
            [3_888_000.0, 5_400.0, 216_000.0, 1_800.0, 0.0].map(Some)
        );
        for text in ["", "45", "-1d", "3 months", "d", "2 wd"] {
            assert_eq!(CLOCK.parse(text), None, "{text}");
        }
        let seconds = [3_888_000.0, 5_400.0, 90_000.0, 0.5, 27_000.0];
        assert_eq!(
            seconds.map(|seconds| CLOCK.format_limit(seconds)),
            ["45 d", "1.5 h", "25 h", "0.5 s", "7.5 h"]
        );
        for seconds in seconds {
            assert_eq!(WORKING.parse(&WORKING.format_limit(seconds)), Some(seconds));
        }
    }

    #[test]
    fn a_day_is_a_working_day_in_the_window_and_24_hours_in_a_flag() {
        let in_flag = |text| TypedDuration::parse(text).unwrap().seconds(WORKING);
        assert_eq!(WORKING.parse("2 d"), Some(15.0 * HOUR));
        assert_eq!(WORKING.parse("2 w"), None);
        assert_eq!(in_flag("2d"), Some(48.0 * HOUR));
        assert_eq!(in_flag("2wd"), Some(15.0 * HOUR));
        assert_eq!(
            WORKING.describe_limit(15.0 * HOUR),
            "2 working days of 7.5 h"
        );
    }
}
