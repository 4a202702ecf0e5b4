//! The numbers at which an amount is tested for separating two sides.

use super::BySide;

/// An amount is tested at the borders of this many equally large groups of cases.
const AMOUNT_GROUPS: usize = 20;
/// With this many digits after the first, a number is exact.
const MAX_DECIMALS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct AmountThreshold {
    pub(super) amount: f64,
    /// The threshold was picked for its result, out of this many.
    pub(super) candidate_count: usize,
}

/// Returns the borders of equal groups, and the one threshold that separates the sides best. The
/// borders find a weak trend, and the best one finds a rule such as "from 3,000 on".
///
/// Each side's amounts are in ascending order. Not all of its `cases` need have one.
pub(super) fn thresholds(amounts: BySide<&[f64]>, cases: BySide<u64>) -> Vec<AmountThreshold> {
    let mut all = [amounts.left, amounts.right].concat();
    all.retain(|amount| amount.is_finite());
    all.sort_by(f64::total_cmp);
    let mut borders = Vec::new();
    for group in 1..AMOUNT_GROUPS {
        let border = all.get(group * all.len() / AMOUNT_GROUPS).copied();
        // Every case that has an amount reaches the lowest one.
        borders.extend(border.map(rounded).filter(|&border| border > all[0]));
    }
    borders.dedup();
    let mut thresholds = Vec::from_iter(borders.into_iter().map(|amount| AmountThreshold {
        amount,
        candidate_count: 1,
    }));

    all.dedup();
    let separation = |amount: f64| {
        let shares = BySide::from_fn(|side| {
            let below = amounts[side].partition_point(|&own| own < amount);
            (amounts[side].len() - below) as f64 / cases[side] as f64
        });
        (shares.right - shares.left).abs()
    };
    let mut best = None;
    let mut best_separation = 0.0;
    for &[below, from] in all.array_windows() {
        let own_separation = separation(from);
        if own_separation > best_separation {
            best = Some(below..from);
            best_separation = own_separation;
        }
    }
    if let Some(gap) = best {
        thresholds.push(AmountThreshold {
            amount: roundest_above(gap.start, gap.end),
            candidate_count: all.len() - 1,
        });
    }
    thresholds
}

/// Rounds a border to a number that can be read. A whole number may be a year or a code, and stays.
fn rounded(border: f64) -> f64 {
    if border.fract() == 0.0 {
        return border;
    }
    round_mantissa(border, 2)
}

/// Returns a number with few digits that is above `below`, and at most `highest`.
fn roundest_above(below: f64, highest: f64) -> f64 {
    let middle = f64::midpoint(below, highest);
    for decimals in 0..MAX_DECIMALS {
        for number in [highest, middle].map(|near| round_mantissa(near, decimals)) {
            if below < number && number <= highest {
                return number;
            }
        }
    }
    highest
}

/// Rounds to this many digits after the first, so that 3,008 with one such digit becomes 3,000.
fn round_mantissa(number: f64, decimals: usize) -> f64 {
    format!("{number:.decimals$e}").parse().unwrap_or(number)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_best_threshold_is_a_round_number_between_the_sides() {
        let low = Vec::from_iter((0..1_000).map(|step| f64::from(3 * step)));
        let high = Vec::from_iter((0..77).map(|step| f64::from(3_008 + 5 * step)));
        let found = thresholds(BySide::new(&low, &high), BySide::new(1_000, 77));
        let best = AmountThreshold {
            amount: 3_000.0,
            candidate_count: 1_076,
        };
        assert_eq!(found.last(), Some(&best));
    }

    #[test]
    fn a_round_threshold_stays_between_its_neighbours() {
        let gaps = [
            2019.0..2020.0,
            41.0..42.0,
            0.31..0.37,
            -7.0..-4.0,
            93.0..180.0,
        ];
        assert_eq!(
            gaps.map(|gap| roundest_above(gap.start, gap.end)),
            [2020.0, 42.0, 0.37, -4.0, 100.0]
        );
    }
}
