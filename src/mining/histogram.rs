//! Histograms of durations and of counts.

use crate::support::human;

const MAX_BINS: f64 = 36.0;
/// The bins cover this share of the values, and the last one takes the rest, so that a few outliers can't flatten all.
const COVERED: f64 = 0.99;
/// Round lengths of time, in seconds, below those that are counted in days.
const SHORT_WIDTHS: [f64; 15] = [
    1.0, 2.0, 5.0, 10.0, 30.0, 60.0, 120.0, 300.0, 600.0, 1_800.0, 3_600.0, 7_200.0, 10_800.0,
    21_600.0, 43_200.0,
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HistogramUnit {
    Seconds,
    Count,
}

/// Bin `n` starts at `n × width`, and the last one has no end.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Histogram {
    pub(crate) unit: HistogramUnit,
    pub(crate) bin_width: f64,
    pub(crate) counts: Vec<u64>,
}

impl HistogramUnit {
    pub(crate) fn format_value(self, value: f64) -> String {
        match self {
            Self::Seconds => human::exact_duration(value),
            Self::Count => human::number(value as u64),
        }
    }
}

impl Histogram {
    /// `None` if there are no values.
    pub(crate) fn new(quantity: HistogramUnit, mut values: Vec<f64>) -> Option<Self> {
        let place = (values.len().checked_sub(1)? as f64 * COVERED).ceil() as usize;
        let top = *values.select_nth_unstable_by(place, f64::total_cmp).1;
        let round =
            (0..15).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10_f64.powi(power)));
        let widths: Vec<f64> = match quantity {
            HistogramUnit::Seconds => SHORT_WIDTHS
                .into_iter()
                .chain(round.map(|days| days * 86_400.0))
                .collect(),
            HistogramUnit::Count => round.collect(),
        };
        let width = widths.into_iter().find(|width| top / width < MAX_BINS)?;
        let mut counts = vec![0; (top / width) as usize + 2];
        let last = counts.len() - 1;
        values
            .iter()
            .for_each(|value| counts[((value / width) as usize).min(last)] += 1);
        Some(Self {
            unit: quantity,
            bin_width: width,
            counts,
        })
    }

    /// What a bin holds, in words.
    pub(crate) fn bin_label(&self, bin: usize) -> String {
        let [from, to] = [bin, bin + 1].map(|edge| edge as f64 * self.bin_width);
        let text = |value: f64| self.unit.format_value(value);
        match self.unit {
            _ if bin + 1 == self.counts.len() => format!("{} or more", text(from)),
            HistogramUnit::Count if self.bin_width == 1.0 => text(from),
            HistogramUnit::Count => format!("{} to {}", text(from), text(to - 1.0)),
            HistogramUnit::Seconds => format!("{} to {}", text(from), text(to)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_outlier_goes_into_the_last_bin() {
        let hours = (0..200).map(|case| f64::from(case % 20) * 3_600.0);
        let found = Histogram::new(HistogramUnit::Seconds, hours.chain([1e9]).collect()).unwrap();
        assert_eq!(found.counts, [vec![10; 20], vec![1]].concat());
        assert_eq!(
            [found.bin_label(2), found.bin_label(20)],
            ["2 h to 3 h", "20 h or more"]
        );
    }
}
