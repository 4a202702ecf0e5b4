//! Histograms of durations and of counts.

use crate::support::human;

const MOST_BINS: f64 = 36.0;
/// The bins cover this share of the values, and the last one takes the rest, so that a few outliers can't flatten all.
const COVERED: f64 = 0.99;
/// Round lengths of time, in seconds, below those that are counted in days.
const SHORT_WIDTHS: [f64; 15] = [
    1.0, 2.0, 5.0, 10.0, 30.0, 60.0, 120.0, 300.0, 600.0, 1_800.0, 3_600.0, 7_200.0, 10_800.0,
    21_600.0, 43_200.0,
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantity {
    Seconds,
    Count,
}

/// Bin `n` starts at `n × width`, and the last one has no end.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Distribution {
    pub(crate) quantity: Quantity,
    pub(crate) width: f64,
    pub(crate) counts: Vec<u64>,
}

impl Quantity {
    pub(crate) fn text(self, value: f64) -> String {
        match self {
            Self::Seconds => human::exact_duration(value),
            Self::Count => human::number(value as u64),
        }
    }
}

impl Distribution {
    /// `None` if there are no values.
    pub(crate) fn of(quantity: Quantity, mut values: Vec<f64>) -> Option<Self> {
        let place = (values.len().checked_sub(1)? as f64 * COVERED).ceil() as usize;
        let top = *values.select_nth_unstable_by(place, f64::total_cmp).1;
        let round =
            (0..15).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10_f64.powi(power)));
        let widths: Vec<f64> = match quantity {
            Quantity::Seconds => SHORT_WIDTHS
                .into_iter()
                .chain(round.map(|days| days * 86_400.0))
                .collect(),
            Quantity::Count => round.collect(),
        };
        let width = widths.into_iter().find(|width| top / width < MOST_BINS)?;
        let mut counts = vec![0; (top / width) as usize + 2];
        let last = counts.len() - 1;
        values
            .iter()
            .for_each(|value| counts[((value / width) as usize).min(last)] += 1);
        Some(Self {
            quantity,
            width,
            counts,
        })
    }

    /// What a bin holds, in words.
    pub(crate) fn label(&self, bin: usize) -> String {
        let [from, to] = [bin, bin + 1].map(|edge| edge as f64 * self.width);
        let text = |value: f64| self.quantity.text(value);
        match self.quantity {
            _ if bin + 1 == self.counts.len() => format!("{} or more", text(from)),
            Quantity::Count if self.width == 1.0 => text(from),
            Quantity::Count => format!("{} to {}", text(from), text(to - 1.0)),
            Quantity::Seconds => format!("{} to {}", text(from), text(to)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_outlier_goes_into_the_last_bin() {
        let hours = (0..200).map(|case| f64::from(case % 20) * 3_600.0);
        let found = Distribution::of(Quantity::Seconds, hours.chain([1e9]).collect()).unwrap();
        assert_eq!(found.counts, [vec![10; 20], vec![1]].concat());
        assert_eq!(
            [found.label(2), found.label(20)],
            ["2 h to 3 h", "20 h or more"]
        );
    }
}
