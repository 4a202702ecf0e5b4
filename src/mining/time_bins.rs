//! Divides a span of time at round moments, for the bars and the ticks of a chart.

use jiff::ToSpan;
use jiff::civil::DateTime;

use crate::log::{NamedZone, Time, TimeSpan, TypedTime};

const MICROSECONDS_PER_SECOND: i64 = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum BinLength {
    Seconds(i64),
    Day,
    Week,
    Months(i8),
    Years(i16),
}

/// The shortest comes first.
const BIN_LENGTHS: [BinLength; 19] = [
    BinLength::Seconds(1),
    BinLength::Seconds(10),
    BinLength::Seconds(60),
    BinLength::Seconds(5 * 60),
    BinLength::Seconds(15 * 60),
    BinLength::Seconds(3_600),
    BinLength::Seconds(3 * 3_600),
    BinLength::Seconds(12 * 3_600),
    BinLength::Day,
    BinLength::Week,
    BinLength::Months(1),
    BinLength::Months(3),
    BinLength::Months(6),
    BinLength::Years(1),
    BinLength::Years(2),
    BinLength::Years(5),
    BinLength::Years(20),
    BinLength::Years(100),
    BinLength::Years(5_000),
];

/// Bins of one length on the clock of a zone. Bin `n` covers `edges[n]..edges[n + 1]`.
#[derive(Clone, Debug)]
pub(crate) struct TimeBins {
    pub(crate) edges: Vec<Time>,
    length: BinLength,
    zone: NamedZone,
}

impl TimeBins {
    /// Returns the shortest bins of which at most `max_count` cover the span, with both its ends.
    pub(crate) fn covering(span: TimeSpan, zone: &NamedZone, max_count: usize) -> Option<Self> {
        BIN_LENGTHS.into_iter().find_map(|length| {
            let mut clock = length.floor(zone.clock(span.start))?;
            let mut edges = vec![instant_of(clock, zone)?.min(span.start)];
            while edges[edges.len() - 1] <= span.end {
                if edges.len() > max_count {
                    return None;
                }
                clock = length.after(clock)?;
                // A clock change can skip an edge, which then falls on a later one.
                if let Some(edge) = instant_of(clock, zone)
                    && edge > edges[edges.len() - 1]
                {
                    edges.push(edge);
                }
            }
            Some(Self {
                edges,
                length,
                zone: zone.clone(),
            })
        })
    }

    pub(crate) fn count(&self) -> usize {
        self.edges.len() - 1
    }

    /// Returns `None` for a time outside all bins.
    pub(crate) fn bin_of(&self, time: Time) -> Option<usize> {
        let bin = self
            .edges
            .partition_point(|&edge| edge <= time)
            .checked_sub(1)?;
        (bin < self.count()).then_some(bin)
    }

    /// Names an edge as briefly as the length of the bins allows.
    pub(crate) fn label(&self, edge: usize) -> String {
        let format = match self.length {
            BinLength::Seconds(..60) => "%H:%M:%S",
            BinLength::Seconds(_) => "%-d %b %H:%M",
            BinLength::Day | BinLength::Week => "%Y-%m-%d",
            BinLength::Months(_) => "%b %Y",
            BinLength::Years(_) => "%Y",
        };
        self.zone
            .clock(self.edges[edge])
            .strftime(format)
            .to_string()
    }

    /// Names the length of a bin, as in "week" or "15 minutes".
    pub(crate) fn length_name(&self) -> String {
        let (amount, unit) = match self.length {
            BinLength::Seconds(seconds @ ..60) => (seconds, "second"),
            BinLength::Seconds(seconds @ ..3_600) => (seconds / 60, "minute"),
            BinLength::Seconds(seconds) => (seconds / 3_600, "hour"),
            BinLength::Day => (1, "day"),
            BinLength::Week => (1, "week"),
            BinLength::Months(months) => (months.into(), "month"),
            BinLength::Years(years) => (years.into(), "year"),
        };
        if amount == 1 {
            unit.to_owned()
        } else {
            format!("{amount} {unit}s")
        }
    }
}

fn instant_of(clock: DateTime, zone: &NamedZone) -> Option<Time> {
    let seconds_in_day = clock
        .time()
        .duration_since(jiff::civil::Time::midnight())
        .as_secs();
    let in_utc = Time::from(clock.date()).since_1970() + seconds_in_day * MICROSECONDS_PER_SECOND;
    Some(TypedTime::without_offset(Time::from_microseconds(in_utc)?).in_zone(zone.rules()))
}

impl BinLength {
    /// Returns the start of the bin that holds this time.
    fn floor(self, clock: DateTime) -> Option<DateTime> {
        let midnight = clock.start_of_day();
        let start = match self {
            Self::Seconds(length) => {
                let seconds = clock.duration_since(midnight).as_secs();
                midnight.checked_add((seconds - seconds % length).seconds())
            }
            Self::Day => Ok(midnight),
            Self::Week => midnight.checked_sub(clock.weekday().to_monday_zero_offset().days()),
            Self::Months(length) => midnight
                .first_of_month()
                .checked_sub(((clock.month() - 1) % length).months()),
            Self::Years(length) => midnight
                .first_of_year()
                .checked_sub(clock.year().rem_euclid(length).years()),
        };
        start.ok()
    }

    /// Returns `None` past the end of the calendar.
    fn after(self, start: DateTime) -> Option<DateTime> {
        let span = match self {
            Self::Seconds(length) => length.seconds(),
            Self::Day => 1.day(),
            Self::Week => 1.week(),
            Self::Months(length) => length.months(),
            Self::Years(length) => length.years(),
        };
        start.checked_add(span).ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::log::testing::minute;

    #[test]
    fn bins_rise_and_cover_any_span_in_any_zone() {
        let mut rng = fastrand::Rng::with_seed(1);
        for name in [
            "UTC",
            "Europe/Berlin",
            "Australia/Lord_Howe",
            "America/Santiago",
        ] {
            let zone = NamedZone::parse(name).unwrap();
            for _ in 0..1_500 {
                let start = rng.i64(0..600_000);
                let length = 10_f64.powf(7.0 * rng.f64()) as i64 - 1;
                let span = TimeSpan {
                    start: minute(start),
                    end: minute(start + length),
                };
                let bins = TimeBins::covering(span, &zone, 40).unwrap();
                assert!(
                    bins.edges.is_sorted_by(|a, b| a < b) && bins.count() <= 40,
                    "{span:?}"
                );
                assert_eq!(bins.bin_of(span.end), Some(bins.count() - 1), "{span:?}");
                assert!(bins.bin_of(span.start).is_some(), "{span:?}");
            }
        }
    }

    #[test]
    fn days_begin_at_the_zones_midnight() {
        let zone = NamedZone::parse("Asia/Tokyo").unwrap();
        let span = TimeSpan {
            start: minute(0),
            end: minute(5 * 24 * 60),
        };
        let bins = TimeBins::covering(span, &zone, 8).unwrap();
        assert_eq!(bins.edges[0], minute(-9 * 60));
        assert_eq!([bins.label(0), bins.length_name()], ["2024-01-01", "day"]);
    }
}
