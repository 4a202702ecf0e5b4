//! Summarises millions of durations exactly, while it keeps only those near their median.
//!
//! This is the idea of Floyd and Rivest's selection: a sample gives two bounds between which the
//! median almost certainly lies, and values outside them are only counted.

use crate::graph::{DurationStats, DurationSummary};

/// The bounds lie this many standard deviations from the median's rank in the sample. The
/// durations within one case are not independent, so this is generous.
const STANDARD_DEVIATIONS: f64 = 4.5;

/// Two durations in microseconds, between which a median is expected.
#[derive(Clone, Copy, Debug)]
pub(super) struct MedianBounds {
    pub(super) low: i64,
    pub(super) high: i64,
}

impl MedianBounds {
    /// No duration is negative.
    const WIDEST: Self = Self {
        low: 0,
        high: i64::MAX,
    };
}

pub(super) struct DurationTally {
    bounds: MedianBounds,
    /// Many logs have nothing but instants, so the durations of 0 are only counted.
    zeros: u64,
    /// This and all later fields are of the durations above 0.
    positives: u64,
    sum: i128,
    min: i64,
    max: i64,
    below_bounds: u64,
    within_bounds: Vec<i64>,
}

impl DurationTally {
    pub(super) fn new(bounds: Option<&MedianBounds>) -> Self {
        Self {
            bounds: *bounds.unwrap_or(&MedianBounds::WIDEST),
            zeros: 0,
            positives: 0,
            sum: 0,
            min: i64::MAX,
            max: 0,
            below_bounds: 0,
            within_bounds: Vec::new(),
        }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, microseconds: i64) {
        if self.count(microseconds) {
            self.keep(microseconds);
        }
    }

    pub(super) fn add_zeros(&mut self, count: u64) {
        self.zeros += count;
    }

    pub(super) fn total_count(&self) -> u64 {
        self.zeros + self.positives
    }

    /// Does the first half of [`Self::add`], and says whether [`Self::keep`] has to follow.
    #[inline(always)]
    pub(super) fn count(&mut self, microseconds: i64) -> bool {
        if microseconds == 0 {
            self.zeros += 1;
            return false;
        }
        self.positives += 1;
        self.sum += i128::from(microseconds);
        if microseconds < self.min || microseconds > self.max {
            self.widen_to(microseconds);
        }
        let MedianBounds { low, high } = self.bounds;
        self.below_bounds += u64::from(microseconds < low);
        // This is one comparison for both bounds.
        (microseconds - low) as u64 <= (high - low) as u64
    }

    #[cold]
    fn widen_to(&mut self, microseconds: i64) {
        self.min = self.min.min(microseconds);
        self.max = self.max.max(microseconds);
    }

    #[inline(always)]
    pub(super) fn keep(&mut self, microseconds: i64) {
        self.within_bounds.push(microseconds);
    }

    /// Both must have the same bounds.
    pub(super) fn merge(mut self, other: Self) -> Self {
        self.zeros += other.zeros;
        self.positives += other.positives;
        self.sum += other.sum;
        self.min = self.min.min(other.min);
        self.max = self.max.max(other.max);
        self.below_bounds += other.below_bounds;
        self.within_bounds.extend(other.within_bounds);
        self
    }

    /// Says whether the one or two middle values are known.
    pub(super) fn has_median(&self) -> bool {
        let first_kept = self.zeros + self.below_bounds;
        let kept = first_kept..first_kept + self.within_bounds.len() as u64;
        let is_known = |rank: u64| rank < self.zeros || kept.contains(&rank);
        self.middle_ranks()
            .is_none_or(|ranks| ranks.into_iter().all(is_known))
    }

    /// Returns `None` if there are no durations, or if the bounds have missed the median.
    pub(super) fn into_stats(mut self) -> Option<DurationStats> {
        let [lower_rank, upper_rank] = self.middle_ranks()?;
        let upper = self.value_at(upper_rank)?;
        let lower = match lower_rank.checked_sub(self.zeros + self.below_bounds) {
            // Finding the upper value has moved the smaller ones before it.
            Some(index) => *self.within_bounds[..=index as usize].iter().max()?,
            None => self.value_at(lower_rank)?,
        };
        Some(DurationStats::from_summary(DurationSummary {
            count: self.total_count(),
            sum: self.sum,
            min: if self.zeros > 0 { 0 } else { self.min },
            max: self.max,
            middle: [lower, upper],
        }))
    }

    /// Takes the tally of a sample, which has kept all its values.
    pub(super) fn into_median_bounds(mut self) -> MedianBounds {
        let count = self.total_count();
        let margin = (STANDARD_DEVIATIONS * (count as f64).sqrt() / 2.0).ceil() as u64;
        let low = (count / 2).checked_sub(margin);
        let low = low.and_then(|rank| self.value_at(rank));
        let high = self.value_at(count / 2 + margin);
        MedianBounds {
            low: low.unwrap_or(MedianBounds::WIDEST.low),
            high: high.unwrap_or(MedianBounds::WIDEST.high),
        }
    }

    fn middle_ranks(&self) -> Option<[u64; 2]> {
        let count = self.total_count();
        Some([count.checked_sub(1)? / 2, count / 2])
    }

    /// Returns the duration that has this rank in ascending order, if it is known.
    fn value_at(&mut self, rank: u64) -> Option<i64> {
        if rank < self.zeros {
            return Some(0);
        }
        let index = rank.checked_sub(self.zeros + self.below_bounds)? as usize;
        (index < self.within_bounds.len()).then(|| *self.within_bounds.select_nth_unstable(index).1)
    }
}
