//! Whether a difference between two groups of cases could be chance.

use std::iter::successors;

use super::BySide;

/// The normal approximation is poor for a group smaller than this, which is then not tested.
const MIN_SAMPLES: usize = 8;
/// Contingency tables whose relative probability is below this are ignored.
const NEGLIGIBLE_WEIGHT: f64 = 1e-300;
/// Tables whose weights differ by less than this share are equally likely, apart from rounding.
const RELATIVE_TOLERANCE: f64 = 1e-9;

/// A contingency table with the observed margins, told by the hits of its left group.
#[derive(Clone, Copy)]
struct ContingencyTable {
    left_hits: f64,
    /// The table's probability, relative to that of the likeliest table.
    weight: f64,
}

/// Returns the two-sided p-value of Fisher's exact test, for `hits` of `cases` in each group.
pub(super) fn fisher(hits: BySide<u64>, cases: BySide<u64>) -> f64 {
    let all_hits = (hits.left + hits.right) as f64;
    let BySide { left, right } = cases.map(|count| count as f64);
    let ratio_to_next =
        |k: f64| (left - k) * (all_hits - k) / ((k + 1.0) * (right - all_hits + k + 1.0));
    let table = |left_hits: f64, weight: f64| {
        (weight > NEGLIGIBLE_WEIGHT).then_some(ContingencyTable { left_hits, weight })
    };

    // Walking outward from the likeliest table avoids factorials, which would overflow.
    let likeliest = table(
        ((all_hits + 1.0) * (left + 1.0) / (left + right + 2.0)).floor(),
        1.0,
    );
    let upward = successors(likeliest, |&ContingencyTable { left_hits, weight }| {
        table(left_hits + 1.0, weight * ratio_to_next(left_hits))
    });
    let downward = successors(likeliest, |&ContingencyTable { left_hits, weight }| {
        table(left_hits - 1.0, weight / ratio_to_next(left_hits - 1.0))
    });
    let tables: Vec<ContingencyTable> = upward.chain(downward.skip(1)).collect();

    let observed = tables
        .iter()
        .find(|table| table.left_hits == hits.left as f64);
    let threshold = observed.map_or(0.0, |table| table.weight) * (1.0 + RELATIVE_TOLERANCE);
    let weights = || tables.iter().map(|table| table.weight);
    let as_extreme: f64 = weights().filter(|&weight| weight <= threshold).sum();
    // An empty sum is negative zero.
    as_extreme.abs() / weights().sum::<f64>()
}

/// Returns the two-sided p-value of the Mann–Whitney U test on two sorted samples, with corrections
/// for ties and continuity.
pub(super) fn mann_whitney(mut left: &[f64], mut right: &[f64]) -> Option<f64> {
    if left.len().min(right.len()) < MIN_SAMPLES {
        return None;
    }
    let m = left.len() as f64;
    let n = right.len() as f64;
    let mut u = 0.0;
    let mut tie_correction = 0.0;
    while let Some(&smallest) = left
        .first()
        .into_iter()
        .chain(right.first())
        .min_by(|a, b| a.total_cmp(b))
    {
        let left_ties = left.iter().take_while(|&&value| value == smallest).count();
        let right_ties = right.iter().take_while(|&&value| value == smallest).count();
        left = &left[left_ties..];
        right = &right[right_ties..];
        u += left_ties as f64 * (right.len() as f64 + right_ties as f64 / 2.0);
        let ties = (left_ties + right_ties) as f64;
        tie_correction += ties.powi(3) - ties;
    }
    let variance = m * n / 12.0 * (m + n + 1.0 - tie_correction / ((m + n) * (m + n - 1.0)));
    let distance = ((u - m * n / 2.0).abs() - 0.5).max(0.0);
    Some(if distance == 0.0 {
        1.0
    } else {
        libm::erfc(distance / (2.0 * variance).sqrt())
    })
}

/// Applies Holm's correction in place, so that the significance level bounds the chance of even one
/// false finding among all tests.
pub(super) fn holm<'a>(p_values: impl Iterator<Item = &'a mut f64>) {
    let mut sorted: Vec<&mut f64> = p_values.collect();
    sorted.sort_by(|a, b| a.total_cmp(b));
    let mut highest = 0.0_f64;
    for (remaining_tests, p) in (1..=sorted.len()).rev().zip(sorted) {
        highest = highest.max(*p * remaining_tests as f64).min(1.0);
        *p = highest;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn choose(n: u64, k: u64) -> f64 {
        (0..k)
            .map(|step| (n as f64 - step as f64) / (step + 1) as f64)
            .product()
    }

    #[test]
    fn fisher_agrees_with_summing_every_table() {
        for (first, second) in [(0, 0), (1, 1), (4, 4), (7, 12), (15, 3)] {
            for (a, b) in (0..=first).flat_map(|a| (0..=second).map(move |b| (a, b))) {
                let chance = |k: u64| {
                    choose(first, k) * choose(second, a + b - k) / choose(first + second, a + b)
                };
                let expected: f64 = (0..=a + b)
                    .map(chance)
                    .filter(|&other| other <= chance(a) * 1.000_001)
                    .sum();
                assert!(
                    (fisher(BySide::new(a, b), BySide::new(first, second)) - expected).abs() < 1e-9,
                    "{a} of {first}, {b} of {second}"
                );
            }
        }
        assert!(fisher(BySide::new(60_000, 10), BySide::new(100_000, 50_000)) < 1e-200);
    }

    #[test]
    fn mann_whitney_gives_the_worked_value() {
        // U = 8 of 64, four pairs tie, so the variance is 64/12 × (17 − 24/240) and z = 23.5 /
        // 9.494.
        let low: Vec<f64> = (1..=8).map(f64::from).collect();
        let high: Vec<f64> = (5..=12).map(f64::from).collect();
        assert!((mann_whitney(&low, &high).unwrap() - 0.01331).abs() < 1e-4);
        assert_eq!(
            (
                mann_whitney(&[1.0; 9], &[1.0; 9]),
                mann_whitney(&low[1..], &high)
            ),
            (Some(1.0), None)
        );
    }

    #[test]
    fn holm_multiplies_by_the_tests_that_are_left_and_keeps_the_order() {
        let mut p_values = [0.25, 0.0625, 0.078125, 0.75];
        holm(p_values.iter_mut());
        assert_eq!(p_values, [0.5, 0.25, 0.25, 0.75]);
    }
}
