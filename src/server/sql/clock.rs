//! Days in a zone and working time, as SQL.
//!
//! The clock changes come from Plumbline's own tables, so a server with other ones gives the same.

use super::{constant, list};
use crate::log::{
    DayOfWeek, FIRST_DAY_IN_WEEK, MICROSECONDS_PER_DAY, MICROSECONDS_PER_MINUTE, NamedZone,
    TimeSpan, WorkingTime,
};

/// Dividing rounds toward zero, so times are first moved this many days ahead. They are whole weeks.
const DAYS_AHEAD: i64 = 7 * 700_000;

/// Returns the days since 1970 of a time in microseconds.
pub(in crate::server) fn day_of(time: &str) -> String {
    format!(
        "(({time} + {}) / {MICROSECONDS_PER_DAY} - {DAYS_AHEAD})",
        DAYS_AHEAD * MICROSECONDS_PER_DAY
    )
}

/// Like [`day_of`], on the clock of a zone. The time must lie within `span`.
pub(in crate::server) fn local_day_of(
    time: &str,
    zone: &NamedZone,
    span: Option<TimeSpan>,
) -> String {
    let periods = span
        .map(|span| zone.offset_periods(span))
        .unwrap_or_default();
    let starts = Vec::from_iter(periods.iter().map(|period| period.start));
    let offsets = Vec::from_iter(periods.iter().map(|period| period.offset));
    day_of(&format!(
        "{time} + {}",
        step_function(time, &starts, &offsets)
    ))
}

/// Returns a function that does what [`WorkingTime`] does to count up to a time.
pub(super) fn count_until(working_time: &WorkingTime) -> String {
    let periods = working_time.offset_periods();
    let starts = Vec::from_iter(periods.iter().map(|period| period.start));
    let offsets = Vec::from_iter(periods.iter().map(|period| period.offset));
    let corrections = Vec::from_iter(periods.iter().map(|period| period.correction));
    format!(
        "instant -> transform(ARRAY[instant + {}], clock -> {})[1] + {}",
        step_function("instant", &starts, &offsets),
        count_by_local_clock(working_time),
        step_function("instant", &starts, &corrections)
    )
}

/// The local time is called `clock`.
fn count_by_local_clock(working_time: &WorkingTime) -> String {
    let day = day_of("clock");
    let days_since_monday = format!("({day} + {})", DAYS_AHEAD + FIRST_DAY_IN_WEEK);
    let weekday = format!("{days_since_monday} % 7");
    let before_weekday = working_time.before_weekday();
    let before_day = format!(
        "({days_since_monday} / 7 - {}) * {} + ARRAY[{}][{weekday} + 1]",
        DAYS_AHEAD / 7,
        before_weekday[7],
        list(before_weekday)
    );

    let mut days_after_holidays = vec![i64::MIN];
    let mut lost_times = vec![0];
    for holiday in working_time.holidays() {
        days_after_holidays.push(holiday.day + 1);
        lost_times.push(holiday.lost);
    }
    let lost = step_function(&day, &days_after_holidays, &lost_times);
    let is_holiday = super::is_among(
        &day,
        working_time.holidays().iter().map(|holiday| holiday.day),
    );

    let time_of_day = format!("clock - {day} * {MICROSECONDS_PER_DAY}");
    let mut within_day = format!("CASE {weekday}");
    for (index, weekday) in DayOfWeek::ALL.into_iter().enumerate() {
        within_day += &format!(" WHEN {index} THEN 0");
        for hours in working_time.calendar().hours_on(weekday) {
            let [start, end] =
                [hours.start, hours.end].map(|minute| i64::from(minute) * MICROSECONDS_PER_MINUTE);
            within_day += &format!(" + least(greatest({time_of_day}, {start}), {end}) - {start}");
        }
    }
    format!("{before_day} - {lost} + IF({is_holiday}, 0, {within_day} END)")
}

/// Returns the value of the last of the `starts` that `argument` has reached, or else the first.
fn step_function(argument: &str, starts: &[i64], values: &[i64]) -> String {
    match starts {
        [_, later_starts @ ..] if !later_starts.is_empty() => format!(
            "{}[{} + 1]",
            constant(&values, "array(bigint)"),
            bucket_of(argument, later_starts)
        ),
        _ => format!("({})", values.first().unwrap_or(&0)),
    }
}

/// Returns how many of the ascending `edges` are at most `value`. There must be at least one.
pub(in crate::server) fn bucket_of(value: &str, edges: &[i64]) -> String {
    format!(
        "width_bucket(CAST({value} AS double), {})",
        constant(&edges, "array(double)")
    )
}
