//! Tells stray dates, such as a mistyped year, from the period that a log is about.

use std::collections::BTreeMap;

use super::histogram::index_of_rank;
use crate::log::{Time, TimeSpan};

/// At most one time in this many can be a stray on each side.
const MAX_STRAYS_ONE_IN: u64 = 10;
/// Fewer times than this have no majority to stray from.
const MIN_TIMES: u64 = 5;
/// A time within 31 days of the central ones is never a stray.
const MIN_MARGIN_MICROSECONDS: i64 = 31 * 86_400 * 1_000_000;

/// Returns the span of the times without their strays, or `None` if there are no times.
///
/// The central four fifths of the times cover some period. A stray lies further outside that period
/// than the period is long. Strays are left out only if they would take up most of an axis.
pub(crate) fn span_without_strays(mut times: Vec<Time>) -> Option<TimeSpan> {
    let Some(ranks) = central_ranks(times.len() as u64) else {
        return span_of(&times);
    };
    let [start, end] = ranks.map(|rank| *times.select_nth_unstable(rank as usize).1);
    span_around(TimeSpan { start, end }, times)
}

/// Like [`span_without_strays`], for times that have been counted already.
pub(crate) fn counted_span_without_strays(counts: &BTreeMap<Time, u64>) -> Option<TimeSpan> {
    let times = Vec::from_iter(counts.keys().copied());
    let Some(ranks) = central_ranks(counts.values().sum()) else {
        return span_of(&times);
    };
    let [start, end] =
        ranks.map(|rank| index_of_rank(counts.values().copied(), rank).map(|index| times[index]));
    span_around(TimeSpan::between(start, end)?, times)
}

/// Returns the ranks of the first and the last central time, unless there are too few times.
fn central_ranks(count: u64) -> Option<[u64; 2]> {
    let low_rank = count.div_ceil(MAX_STRAYS_ONE_IN);
    (count >= MIN_TIMES).then(|| [low_rank, count - 1 - low_rank])
}

fn span_around(central: TimeSpan, mut times: Vec<Time>) -> Option<TimeSpan> {
    let whole = span_of(&times)?;
    let (low, high) = (central.start.since_1970(), central.end.since_1970());
    let margin = (high - low).max(MIN_MARGIN_MICROSECONDS);
    times.retain(|time| (low - margin..=high + margin).contains(&time.since_1970()));
    let usual = span_of(&times)?;
    let length = |span: TimeSpan| span.end.since_1970() - span.start.since_1970();
    Some(if 2 * length(usual) < length(whole) {
        usual
    } else {
        whole
    })
}

fn span_of(times: &[Time]) -> Option<TimeSpan> {
    TimeSpan::between(times.iter().min().copied(), times.iter().max().copied())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::log::testing::minute;

    fn day(day: i64) -> Time {
        minute(24 * 60 * day)
    }

    fn usual_days(days: impl Iterator<Item = i64>) -> [Time; 2] {
        let span = span_without_strays(days.map(day).collect()).unwrap();
        [span.start, span.end]
    }

    #[test]
    fn a_few_dates_that_are_years_away_are_strays() {
        let days = (0..300).chain([-27_000, -9_000, 4_000]);
        assert_eq!(usual_days(days), [day(0), day(299)]);
        assert_eq!(usual_days((0..5).chain([-9_000])), [day(0), day(4)]);
    }

    #[test]
    fn a_thin_tail_and_a_second_busy_period_are_not() {
        assert_eq!(usual_days((0..300).chain([550])), [day(0), day(550)]);
        assert_eq!(
            usual_days((0..70).chain(3_000..3_030)),
            [day(0), day(3_029)]
        );
    }
}
