//! Whether a difference between two groups of cases could be chance.

/// Two-sided p of Fisher's exact test, for `hits` of `cases` in each group.
pub(super) fn fisher(hits: [u64; 2], cases: [u64; 2]) -> f64 {
    let [all_hits, first, second] =
        [hits[0] + hits[1], cases[0], cases[1]].map(|count| count as f64);
    // Each table's probability relative to the likeliest, outward from that until nothing is left.
    let ratio_to_next =
        |k: f64| (first - k) * (all_hits - k) / ((k + 1.0) * (second - all_hits + k + 1.0));
    let likeliest = ((all_hits + 1.0) * (first + 1.0) / (first + second + 2.0)).floor();
    let counts = |&(_, weight): &(f64, f64)| weight > 1e-300;
    let upward = std::iter::successors(Some((likeliest, 1.0)), |&(k, weight)| {
        Some((k + 1.0, weight * ratio_to_next(k))).filter(counts)
    });
    let downward = std::iter::successors(Some((likeliest, 1.0)), |&(k, weight)| {
        Some((k - 1.0, weight / ratio_to_next(k - 1.0))).filter(counts)
    });
    let tables: Vec<(f64, f64)> = upward.chain(downward.skip(1)).collect();
    let observed = tables
        .iter()
        .find(|&&(k, _)| k == hits[0] as f64)
        .map_or(0.0, |&(_, weight)| weight);
    let weights = tables.iter().map(|&(_, weight)| weight);
    weights
        .clone()
        .filter(|&weight| weight <= observed * (1.0 + 1e-9))
        .sum::<f64>()
        .abs()
        / weights.sum::<f64>()
}

/// The normal approximation is poor for a group smaller than this, which is then not tested.
const FEWEST_SAMPLES: usize = 8;

/// Two-sided p of the Mann–Whitney U test on two sorted samples, with corrections for ties and continuity.
pub(super) fn mann_whitney(mut first: &[f64], mut second: &[f64]) -> Option<f64> {
    if first.len().min(second.len()) < FEWEST_SAMPLES {
        return None;
    }
    let (m, n) = (first.len() as f64, second.len() as f64);
    let (mut u, mut ties) = (0.0, 0.0);
    while let Some(&least) = first
        .first()
        .into_iter()
        .chain(second.first())
        .min_by(|a, b| a.total_cmp(b))
    {
        let [a, b] =
            [first, second].map(|rest| rest.iter().take_while(|&&value| value == least).count());
        (first, second) = (&first[a..], &second[b..]);
        u += a as f64 * (second.len() as f64 + b as f64 / 2.0);
        ties += ((a + b) as f64).powi(3) - (a + b) as f64;
    }
    let variance = m * n / 12.0 * (m + n + 1.0 - ties / ((m + n) * (m + n - 1.0)));
    let distance = ((u - m * n / 2.0).abs() - 0.5).max(0.0);
    Some(if distance == 0.0 {
        1.0
    } else {
        libm::erfc(distance / (2.0 * variance).sqrt())
    })
}

/// Holm's correction, in place: the chance of even one false finding among all stays below the level.
pub(super) fn holm<'a>(p_values: impl Iterator<Item = &'a mut f64>) {
    let mut sorted: Vec<&mut f64> = p_values.collect();
    sorted.sort_by(|a, b| a.total_cmp(b));
    let mut highest = 0.0_f64;
    for (left, p) in (1..=sorted.len()).rev().zip(sorted) {
        highest = highest.max(*p * left as f64).min(1.0);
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
                    (fisher([a, b], [first, second]) - expected).abs() < 1e-9,
                    "{a} of {first}, {b} of {second}"
                );
            }
        }
        assert!(fisher([60_000, 10], [100_000, 50_000]) < 1e-200);
    }

    #[test]
    fn mann_whitney_gives_the_worked_value() {
        // U = 8 of 64, four pairs tie, so the variance is 64/12 × (17 − 24/240) and z = 23.5 / 9.494.
        let (low, high): (Vec<f64>, Vec<f64>) = (
            (1..=8).map(f64::from).collect(),
            (5..=12).map(f64::from).collect(),
        );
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
