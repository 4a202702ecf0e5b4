//! Counts the working time up to any instant, at a cost that does not depend on the instant.
//!
//! An instant is working time if the local clock then shows a time within that day's hours, and the
//! day is no holiday. So an hour that a clock change repeats counts twice, and one that it skips
//! does not count.

use jiff::Timestamp;

use super::calendar::{Calendar, DayOfWeek};
use super::{MICROSECONDS_PER_DAY, NamedZone, Time, TimeSpan};

/// If fewer events than this lie within the working hours, the user is warned.
pub(crate) const MIN_USUAL_SHARE_IN_WORKING_TIME: f64 = 0.5;
pub(crate) const MICROSECONDS_PER_MINUTE: i64 = 60_000_000;
/// 1 January 1970 was this many days after a Monday.
pub(crate) const FIRST_DAY_IN_WEEK: i64 = 3;

#[derive(Debug)]
pub(crate) struct WorkingTime {
    calendar: Calendar,
    /// The working time before each day from Monday on, and then that of the whole week.
    before_weekday: [i64; 8],
    holidays: Vec<CountedHoliday>,
    /// These are sorted by their starts. The first one also covers all earlier times.
    offsets: Vec<OffsetPeriod>,
}

#[derive(Debug)]
pub(crate) struct CountedHoliday {
    /// The days since 1970.
    pub(crate) day: i64,
    /// The working time that this holiday and all earlier ones take away.
    pub(crate) lost: i64,
}

/// The time between two clock changes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OffsetPeriod {
    pub(crate) start: i64,
    /// The microseconds that the local clock is ahead of UTC.
    pub(crate) offset: i64,
    /// Adding this to the count by the local clock makes the count continuous at `start`.
    pub(crate) correction: i64,
}

impl WorkingTime {
    /// The counts are right for all times within `span`.
    pub(crate) fn new(calendar: &Calendar, span: TimeSpan) -> Self {
        let length_of =
            |day: DayOfWeek| i64::from(calendar.minutes_on(day)) * MICROSECONDS_PER_MINUTE;
        let mut before_weekday = [0; 8];
        for (index, day) in DayOfWeek::ALL.into_iter().enumerate() {
            before_weekday[index + 1] = before_weekday[index] + length_of(day);
        }
        let mut holidays = Vec::new();
        let mut lost = 0;
        for date in calendar.holidays() {
            let day = Time::from(date)
                .since_1970()
                .div_euclid(MICROSECONDS_PER_DAY);
            lost += length_of(DayOfWeek::ALL[weekday_index(day)]);
            holidays.push(CountedHoliday { day, lost });
        }
        let mut working_time = Self {
            calendar: calendar.clone(),
            before_weekday,
            holidays,
            offsets: Vec::new(),
        };
        working_time.offsets = working_time.corrected_periods(span);
        working_time
    }

    pub(crate) fn calendar(&self) -> &Calendar {
        &self.calendar
    }

    /// These three tables let a server count in the same way.
    pub(crate) fn before_weekday(&self) -> [i64; 8] {
        self.before_weekday
    }

    pub(crate) fn holidays(&self) -> &[CountedHoliday] {
        &self.holidays
    }

    pub(crate) fn offset_periods(&self) -> &[OffsetPeriod] {
        &self.offsets
    }

    /// Returns the working microseconds from some fixed instant up to this one.
    #[inline(never)]
    pub(super) fn count_until(&self, time: Time) -> i64 {
        let time = time.since_1970();
        let started = self.offsets.partition_point(|period| period.start <= time);
        let period = self.offsets[started.saturating_sub(1)];
        self.count_by_local_clock(time + period.offset) + period.correction
    }

    /// Says whether the instant lies in the working hours, or at their very end.
    pub(crate) fn includes(&self, time: Time) -> bool {
        let count_at = |shift: i64| {
            let shifted = Time::from_microseconds(time.since_1970() + shift);
            self.count_until(shifted.unwrap_or(time))
        };
        count_at(1) > count_at(-1)
    }

    fn corrected_periods(&self, span: TimeSpan) -> Vec<OffsetPeriod> {
        let mut periods = self.calendar.zone().offset_periods(span);
        for index in 1..periods.len() {
            let before = periods[index - 1];
            let OffsetPeriod { start, offset, .. } = periods[index];
            let count = self.count_by_local_clock(start + before.offset) + before.correction;
            periods[index].correction = count - self.count_by_local_clock(start + offset);
        }
        periods
    }

    /// Counts as if the clock never changed. `local` is in microseconds since 1970 on that clock.
    fn count_by_local_clock(&self, local: i64) -> i64 {
        let day = local.div_euclid(MICROSECONDS_PER_DAY);
        let weeks = (day + FIRST_DAY_IN_WEEK).div_euclid(7);
        let weekday = weekday_index(day);
        let mut count = weeks * self.before_weekday[7] + self.before_weekday[weekday];

        let earlier_holidays = self.holidays.partition_point(|holiday| holiday.day < day);
        let (earlier, later) = self.holidays.split_at(earlier_holidays);
        count -= earlier.last().map_or(0, |holiday| holiday.lost);
        if later.first().is_some_and(|holiday| holiday.day == day) {
            return count;
        }
        let time_of_day = local.rem_euclid(MICROSECONDS_PER_DAY);
        for hours in self.calendar.hours_on(DayOfWeek::ALL[weekday]) {
            let start = i64::from(hours.start) * MICROSECONDS_PER_MINUTE;
            let end = i64::from(hours.end) * MICROSECONDS_PER_MINUTE;
            count += time_of_day.clamp(start, end) - start;
        }
        count
    }
}

impl NamedZone {
    /// Returns the periods between the clock changes within a span, without any correction.
    pub(crate) fn offset_periods(&self, span: TimeSpan) -> Vec<OffsetPeriod> {
        let period = |start: Timestamp, offset: jiff::tz::Offset| OffsetPeriod {
            start: start.as_microsecond(),
            offset: i64::from(offset.seconds()) * 1_000_000,
            correction: 0,
        };
        let first = Timestamp::from_microsecond(span.start.since_1970()).unwrap_or(Timestamp::MIN);
        let changes = self.rules().following(first);
        let later = changes.map(|change| period(change.timestamp(), change.offset()));
        let mut periods = vec![period(first, self.rules().to_offset(first))];
        periods.extend(later.take_while(|period| period.start <= span.end.since_1970()));
        periods
    }
}

/// Returns 0 for a Monday. `day` counts from the start of 1970.
fn weekday_index(day: i64) -> usize {
    (day + FIRST_DAY_IN_WEEK).rem_euclid(7) as usize
}

#[cfg(test)]
mod tests {
    use jiff::ToSpan;

    use super::*;
    use crate::log::calendar::{WeekHours, WorkingHours};

    /// Each zone comes with a day near one of its clock changes. They move the clock by an hour, by
    /// half an hour, at midnight, by a whole day, and before 1970.
    const CLOCK_CHANGES: [(&str, &str); 8] = [
        ("Europe/Amsterdam", "2024-03-31"),
        ("Europe/Amsterdam", "2024-10-27"),
        ("Australia/Lord_Howe", "2024-04-07"),
        ("America/Sao_Paulo", "2017-10-15"),
        ("America/Sao_Paulo", "2018-02-18"),
        ("Pacific/Apia", "2011-12-30"),
        ("America/New_York", "1967-10-29"),
        ("America/New_York", "2100-03-14"),
    ];

    fn time(text: &str) -> Time {
        Time::parse_iso(text).unwrap()
    }

    fn random_hours(rng: &mut fastrand::Rng) -> WorkingHours {
        // Clocks change in the small hours, so many of the bounds lie there.
        let start = if rng.bool() {
            rng.u16(..240)
        } else {
            rng.u16(..1_440)
        };
        let end = match rng.u8(..3) {
            0 => 1_440,
            1 => (start + rng.u16(1..120)).min(1_440),
            _ => rng.u16(start + 1..=1_440),
        };
        WorkingHours { start, end }
    }

    #[test]
    fn working_time_equals_a_count_of_the_minutes_across_clock_changes() {
        for seed in 0..160 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let (name, day) = CLOCK_CHANGES[seed as usize % CLOCK_CHANGES.len()];
            let zone = NamedZone::parse(name).unwrap();
            let mut hours = WeekHours::new();
            for day in DayOfWeek::ALL {
                let count = rng.usize(usize::from(day == DayOfWeek::Sun)..4);
                hours.insert(day, (0..count).map(|_| random_hours(&mut rng)).collect());
            }
            let date = time(day).clock().date();
            let holidays = Vec::from_iter((0..3).map(|_| date + rng.i64(-6..6).days()));
            let calendar = Calendar::new(zone.clone(), hours.clone(), holidays.clone()).unwrap();

            let at_minute = |minute: i64| {
                Time::from_microseconds(time(day).since_1970() + minute * MICROSECONDS_PER_MINUTE)
                    .unwrap()
            };
            let minutes = -rng.i64(2_000..9_000)..rng.i64(2_000..9_000);
            let span = TimeSpan {
                start: at_minute(minutes.start),
                end: at_minute(minutes.end),
            };
            let working_time = WorkingTime::new(&calendar, span);
            let mut counted = working_time.count_until(span.start);
            for minute in minutes {
                let clock = zone.clock(at_minute(minute));
                let day = DayOfWeek::ALL[clock.weekday().to_monday_zero_offset() as usize];
                let of_day = 60 * clock.hour() as u16 + clock.minute() as u16;
                let mut own_hours = hours[&day].iter();
                if own_hours.any(|hours| (hours.start..hours.end).contains(&of_day))
                    && !holidays.contains(&clock.date())
                {
                    counted += MICROSECONDS_PER_MINUTE;
                }
                let found = working_time.count_until(at_minute(minute + 1));
                assert_eq!(found, counted, "seed {seed}, {clock}");
            }
        }
    }

    #[test]
    fn four_hundred_years_have_the_hours_of_their_weeks() {
        let calendar = Calendar::office_hours(NamedZone::parse("Europe/Berlin").unwrap());
        let span = TimeSpan {
            start: time("2024-01-01"),
            end: time("2424-01-01"),
        };
        let working_time = WorkingTime::new(&calendar, span);
        let counted = working_time.count_until(span.end) - working_time.count_until(span.start);
        assert_eq!(counted, 20_871 * 40 * 60 * MICROSECONDS_PER_MINUTE);
    }
}
