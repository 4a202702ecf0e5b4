//! The histogram of the days on which cases start.

use std::collections::BTreeMap;

use jiff::civil::Date;
use jiff::{Span, ToSpan};

use super::strays::{counted_span_without_strays, span_without_strays};
use crate::log::{EventLog, NamedZone, Time, TimeSpan};

/// The most bars that the histogram has, besides those for stray dates.
const MAX_BINS: usize = 64;

/// Counts cases by their start, in whole days, weeks, months or years.
///
/// A few stray dates would squeeze all others into one bar. So those that are far too early share
/// one first bin of any length, and those that are far too late one last bin.
#[derive(Clone, Debug)]
pub(crate) struct StartHistogram {
    /// Bin `n` covers `edges[n]..edges[n + 1]`.
    pub(crate) edges: Vec<Time>,
    pub(crate) cases: Vec<u64>,
    /// The bins of equal length cover this span.
    pub(crate) regular: TimeSpan,
    /// The first and the last day on which a case starts within those bins.
    pub(crate) days: TimeSpan,
    /// The first day of each year in which a case starts within those bins.
    pub(crate) years: Vec<Date>,
    /// The zone in which those days begin.
    pub(crate) zone: NamedZone,
    /// What users call one of the things that are counted.
    pub(crate) noun: &'static str,
}

impl StartHistogram {
    pub(crate) fn new(log: &EventLog) -> Option<Self> {
        let starts = (0..log.case_count()).filter_map(|case| log.case_start(case));
        Self::of_times(starts, &log.clock().zone, "case")
    }

    /// Counts any times as if cases started at them.
    pub(super) fn of_times(
        times: impl Iterator<Item = Time> + Clone,
        zone: &NamedZone,
        noun: &'static str,
    ) -> Option<Self> {
        let usual = span_without_strays(times.clone().collect())?;
        let mut histogram = Self::without_counts(times.clone(), usual, zone, noun)?;
        histogram.cases = histogram.count_times(times);
        Some(histogram)
    }

    /// Takes the number of cases by the beginning of the day on which they start.
    pub(crate) fn of_days(days: &BTreeMap<Time, u64>, zone: &NamedZone) -> Option<Self> {
        let usual = counted_span_without_strays(days)?;
        let mut histogram = Self::without_counts(days.keys().copied(), usual, zone, "case")?;
        histogram.cases = histogram.count_days(days);
        Some(histogram)
    }

    fn without_counts(
        times: impl Iterator<Item = Time> + Clone,
        usual: TimeSpan,
        zone: &NamedZone,
        noun: &'static str,
    ) -> Option<Self> {
        let starts = || times.clone();
        let day_of = |time: Time| zone.date_of(time);
        let regular_days = finest_bin_edges(day_of(usual.start), day_of(usual.end))?;
        let mut edges: Vec<Time> = regular_days
            .into_iter()
            .map(|day| zone.start_of(day))
            .collect();
        let regular = TimeSpan::between(edges.first().copied(), edges.last().copied())?;

        let earliest = starts().min()?;
        if earliest < regular.start {
            edges.insert(0, zone.start_of(day_of(earliest)));
        }
        let latest = starts().max()?;
        if latest >= regular.end {
            edges.push(zone.start_of(day_of(latest).saturating_add(1.day())));
        }
        let mut years: Vec<Date> = starts()
            .filter(|start| (regular.start..regular.end).contains(start))
            .map(|start| day_of(start).first_of_year())
            .collect();
        years.sort_unstable();
        years.dedup();
        Some(Self {
            edges,
            cases: Vec::new(),
            regular,
            days: TimeSpan {
                start: zone.start_of(day_of(usual.start)),
                end: zone.start_of(day_of(usual.end)),
            },
            years,
            zone: zone.clone(),
            noun,
        })
    }

    /// Counts how many of these cases start in each bin.
    pub(crate) fn count(&self, log: &EventLog, cases: impl Iterator<Item = usize>) -> Vec<u64> {
        self.count_times(cases.filter_map(|case| log.case_start(case)))
    }

    pub(super) fn count_times(&self, times: impl Iterator<Item = Time>) -> Vec<u64> {
        let mut counts = vec![0; self.edges.len() - 1];
        for start in times {
            counts[self.bin_of(start)] += 1;
        }
        counts
    }

    pub(crate) fn count_days(&self, days: &BTreeMap<Time, u64>) -> Vec<u64> {
        let mut counts = vec![0; self.edges.len() - 1];
        for (&day, cases) in days {
            counts[self.bin_of(day)] += cases;
        }
        counts
    }

    fn bin_of(&self, start: Time) -> usize {
        let inner_edges = &self.edges[1..self.edges.len() - 1];
        inner_edges.partition_point(|&edge| edge <= start)
    }

    /// Returns the label of a bin on an axis.
    pub(crate) fn bin_name(&self, bin: usize) -> String {
        match self.edges[bin] {
            start if start < self.regular.start => "earlier".to_owned(),
            start if start >= self.regular.end => "later".to_owned(),
            start => self.zone.format(start),
        }
    }

    /// Describes the period of a bin, as in "from 2024-01-01, before 2024-02-01".
    pub(crate) fn bin_period(&self, bin: usize) -> String {
        let [from, before] = [bin, bin + 1].map(|edge| self.zone.format(self.edges[edge]));
        format!("from {from}, before {before}")
    }

    /// Says how long a bin is, and what those for stray dates hold.
    pub(crate) fn notes(&self) -> Vec<String> {
        let mut regular = self
            .edges
            .iter()
            .filter(|&&edge| edge >= self.regular.start);
        let mut next_day = || regular.next().map(|&edge| self.zone.date_of(edge));
        let (Some(first), Some(second)) = (next_day(), next_day()) else {
            return Vec::new();
        };
        let length = match (second - first).get_days() {
            1 => "a day".to_owned(),
            7 => "a week".to_owned(),
            28..=31 => "a month".to_owned(),
            89..=92 => "a quarter".to_owned(),
            365..=366 => "a year".to_owned(),
            _ => format!("{} years", second.year() - first.year()),
        };
        let mut notes = vec![format!("Each bar spans {length}.")];
        notes.extend(self.stray_note());
        notes
    }

    /// Says what the bins for stray dates hold, if there are any.
    pub(crate) fn stray_note(&self) -> Option<String> {
        let has_early_bin = self.edges.first()? < &self.regular.start;
        let has_late_bin = self.edges.last()? > &self.regular.end;
        let year_of = |edge: &Time| self.zone.date_of(*edge).year();
        let first_year = year_of(self.edges.first()?);
        let last_year = year_of(self.edges.last()?);
        match (has_early_bin, has_late_bin) {
            (true, true) => Some(format!(
                "The outer bars reach to {first_year} and {last_year}."
            )),
            (true, false) => Some(format!("The first bar reaches back to {first_year}.")),
            (false, true) => Some(format!("The last bar reaches to {last_year}.")),
            (false, false) => None,
        }
    }
}

/// Returns the edges for the shortest calendar unit that needs at most [`MAX_BINS`] bins.
fn finest_bin_edges(first_day: Date, last_day: Date) -> Option<Vec<Date>> {
    let edges = |origin: Date, unit: Span| {
        let mut edges: Vec<Date> = origin
            .series(unit)
            .take_while(|&edge| edge <= last_day)
            .take(MAX_BINS + 1)
            .collect();
        edges.push(edges.last()?.saturating_add(unit));
        (edges.len() <= MAX_BINS + 1).then_some(edges)
    };
    let days_since_monday = i64::from(first_day.weekday().to_monday_zero_offset());
    let months_into_quarter = i64::from((first_day.month() - 1) % 3);
    let month = first_day.first_of_month();
    edges(first_day, 1.day())
        .or_else(|| edges(first_day.saturating_sub(days_since_monday.days()), 1.week()))
        .or_else(|| edges(month, 1.month()))
        .or_else(|| {
            edges(
                month.saturating_sub(months_into_quarter.months()),
                3.months(),
            )
        })
        .or_else(|| {
            [1, 2, 5, 10, 50, 500]
                .into_iter()
                .find_map(|years| edges(first_day.first_of_year(), years.years()))
        })
}

#[cfg(test)]
mod tests {
    use crate::log::testing::log_with_stray_case;

    use super::*;

    #[test]
    fn a_stray_date_gets_one_bar_and_leaves_the_others_their_detail() {
        let histogram = StartHistogram::new(&log_with_stray_case()).unwrap();
        assert_eq!(histogram.bin_name(0), "earlier");
        assert_eq!(histogram.cases[0], 1);
        assert_eq!(histogram.notes()[0], "Each bar spans a week.");
        assert!(histogram.cases[1..].iter().all(|&cases| cases <= 7));
        assert_eq!(histogram.cases.iter().sum::<u64>(), 301);
        assert_eq!(
            histogram.stray_note().unwrap(),
            "The first bar reaches back to 1948."
        );
    }
}
