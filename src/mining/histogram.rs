//! Histograms of durations and of counts.

use crate::support::durations::{TimeBasis, round_numbers};
use crate::support::human;

const MAX_BINS: f64 = 36.0;
/// The bins cover this share of the values, and one more bin takes the rest, so that a few outliers
/// cannot squeeze all other values into one bin.
const COVERED_SHARE: f64 = 0.99;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HistogramUnit {
    Seconds(TimeBasis),
    /// A number of events.
    Count,
}

/// Bin `n` starts at `n × bin_width`, and the last one has no end.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Histogram {
    pub(crate) unit: HistogramUnit,
    pub(crate) bin_width: f64,
    pub(crate) counts: Vec<u64>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ValueCount {
    pub(crate) value: f64,
    pub(crate) count: u64,
}

/// Returns the rank of the highest value that has to be in a regular bin.
fn covered_rank(value_count: u64) -> Option<u64> {
    Some((value_count.checked_sub(1)? as f64 * COVERED_SHARE).ceil() as u64)
}

/// Takes the counts of ascending values, and returns the index of the value with this rank.
pub(super) fn index_of_rank(mut counts: impl Iterator<Item = u64>, rank: u64) -> Option<usize> {
    let mut counted = 0;
    counts.position(|count| {
        counted += count;
        counted > rank
    })
}

impl HistogramUnit {
    /// Returns every value at which a bin can begin, in no particular order.
    pub(crate) fn possible_bin_edges(self) -> impl Iterator<Item = f64> {
        let widths = self.bin_widths().into_iter();
        widths.flat_map(|width| (0..=MAX_BINS as u32).map(move |bin| f64::from(bin) * width))
    }

    pub(crate) fn format_value(self, value: f64) -> String {
        match self {
            Self::Seconds(basis) => basis.format_exactly(value),
            Self::Count => human::number(value as u64),
        }
    }

    /// Returns the round bin widths in ascending order.
    fn bin_widths(self) -> Vec<f64> {
        match self {
            Self::Seconds(basis) => basis.round_steps().collect(),
            Self::Count => round_numbers().collect(),
        }
    }
}

/// Where the label of a bar stands.
#[derive(Clone, Copy)]
pub(crate) enum BarLabelPlace {
    /// The label is the lowest value of the bar's bin.
    Start,
    /// The label names the whole bin.
    Centre,
}

impl BarLabelPlace {
    /// Returns the share of a bar that lies before its label.
    pub(crate) fn share_of_bar(self) -> f64 {
        match self {
            Self::Start => 0.0,
            Self::Centre => 0.5,
        }
    }
}

impl Histogram {
    /// Returns `None` if there are no values.
    pub(crate) fn new(unit: HistogramUnit, mut values: Vec<f64>) -> Option<Self> {
        let covered_rank = covered_rank(values.len() as u64)? as usize;
        let (_, &mut max_covered, _) = values.select_nth_unstable_by(covered_rank, f64::total_cmp);
        let counts = values
            .into_iter()
            .map(|value| ValueCount { value, count: 1 });
        Self::covering(unit, max_covered, counts)
    }

    /// Like [`Self::new`], for values that have been counted already.
    pub(crate) fn of_counts(unit: HistogramUnit, mut counts: Vec<ValueCount>) -> Option<Self> {
        counts.sort_unstable_by(|a, b| a.value.total_cmp(&b.value));
        let rank = covered_rank(counts.iter().map(|counted| counted.count).sum())?;
        let max_covered =
            counts[index_of_rank(counts.iter().map(|counted| counted.count), rank)?].value;
        Self::covering(unit, max_covered, counts.into_iter())
    }

    fn covering(
        unit: HistogramUnit,
        max_covered: f64,
        values: impl Iterator<Item = ValueCount>,
    ) -> Option<Self> {
        let mut widths = unit.bin_widths().into_iter();
        let bin_width = widths.find(|width| max_covered / width < MAX_BINS)?;
        let outlier_bin = (max_covered / bin_width) as usize + 1;
        let mut counts = vec![0; outlier_bin + 1];
        for ValueCount { value, count } in values {
            let bin = (value / bin_width) as usize;
            counts[bin.min(outlier_bin)] += count;
        }
        Some(Self {
            unit,
            bin_width,
            counts,
        })
    }

    /// Names the lowest value of a bin.
    pub(crate) fn bin_start(&self, bin: usize) -> String {
        self.unit.format_value(bin as f64 * self.bin_width)
    }

    /// Says whether a bin holds a range of values, and not a single one.
    fn has_ranges(&self) -> bool {
        self.unit != HistogramUnit::Count || self.bin_width > 1.0
    }

    pub(crate) fn label_place(&self) -> BarLabelPlace {
        if self.has_ranges() {
            BarLabelPlace::Start
        } else {
            BarLabelPlace::Centre
        }
    }

    /// Says how wide a bin is, and that the last has no end if it holds any value.
    pub(crate) fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if self.has_ranges() {
            let width = self.unit.format_value(self.bin_width);
            notes.push(match self.unit {
                HistogramUnit::Count => format!("Each bar spans {width} events."),
                HistogramUnit::Seconds(_) => format!("Each bar spans {width}."),
            });
        }
        if let [earlier @ .., outliers] = self.counts.as_slice()
            && *outliers > 0
        {
            notes.push(format!(
                "The last bar is {}.",
                self.bin_label(earlier.len())
            ));
        }
        notes
    }

    /// Describes the values of a bin, as in "2 h to 3 h".
    pub(crate) fn bin_label(&self, bin: usize) -> String {
        let from = bin as f64 * self.bin_width;
        let to = (bin + 1) as f64 * self.bin_width;
        let text = |value: f64| self.unit.format_value(value);
        match self.unit {
            _ if bin + 1 == self.counts.len() => format!("{} or more", text(from)),
            HistogramUnit::Count if self.bin_width == 1.0 => text(from),
            HistogramUnit::Count => format!("{} to {}", text(from), text(to - 1.0)),
            HistogramUnit::Seconds(_) => format!("{} to {}", text(from), text(to)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_outlier_goes_into_the_last_bin() {
        let hours = (0..200).map(|case| f64::from(case % 20) * 3_600.0);
        let found = Histogram::new(
            HistogramUnit::Seconds(TimeBasis::Clock),
            hours.chain([1e9]).collect(),
        )
        .unwrap();
        assert_eq!(found.counts, [vec![10; 20], vec![1]].concat());
        assert_eq!(found.bin_label(2), "2 h to 3 h");
        assert_eq!(
            found.notes(),
            ["Each bar spans 1 h.", "The last bar is 20 h or more."]
        );
        assert_eq!(found.bin_label(20), "20 h or more");
    }
}
