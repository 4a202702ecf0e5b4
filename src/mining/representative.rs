//! Picks the variants that stand for a very large log in its global layout.

use fixedbitset::FixedBitSet;

use crate::log::Variant;

/// A log whose variants have at most this many events between them is laid out from all of them.
pub(crate) const MAX_REPRESENTATIVE_EVENTS: usize = 500_000;

/// Returns variants with about [`MAX_REPRESENTATIVE_EVENTS`] events between them. In `variants`, the
/// most frequent must come first.
///
/// Up to half of the events go to the most frequent variants. The others are evenly spaced among the
/// rest, which are sorted by name and so would otherwise all begin alike. Every activity is in some
/// chosen variant.
pub(crate) fn representative_variants(
    variants: &[Variant],
    activity_count: usize,
) -> Vec<&Variant> {
    sample(variants, activity_count, MAX_REPRESENTATIVE_EVENTS)
}

fn sample(variants: &[Variant], activity_count: usize, max_events: usize) -> Vec<&Variant> {
    let events_of = |variants: &[Variant]| -> usize {
        let lengths = variants.iter().map(|variant| variant.activities.len());
        lengths.sum()
    };
    let all_events = events_of(variants);
    if all_events <= max_events {
        return variants.iter().collect();
    }
    let mut frequent_events = 0;
    let mut frequent_count = 0;
    for equally_frequent in variants.chunk_by(|a, b| a.cases == b.cases) {
        let events = events_of(equally_frequent);
        if frequent_events + events > max_events / 2 {
            break;
        }
        frequent_events += events;
        frequent_count += equally_frequent.len();
    }
    let (frequent, rest) = variants.split_at(frequent_count);
    let stride = (all_events - frequent_events).div_ceil(max_events - frequent_events);
    let mut chosen = Vec::from_iter(frequent.iter().chain(rest.iter().step_by(stride)));

    let mut missing = FixedBitSet::with_capacity(activity_count);
    missing.insert_range(..);
    for activity in chosen.iter().flat_map(|variant| &variant.activities) {
        missing.remove(activity.index());
    }
    for variant in rest {
        if missing.is_clear() {
            break;
        }
        if variant
            .activities
            .iter()
            .any(|activity| missing[activity.index()])
        {
            for activity in &variant.activities {
                missing.remove(activity.index());
            }
            chosen.push(variant);
        }
    }
    chosen
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::log::testing::log;

    #[test]
    fn the_sample_has_the_frequent_variants_an_even_spread_and_every_activity() {
        let mut text = String::from("9: a b; 1: d z");
        for first in ["a", "b", "c", "d"] {
            for second in ["e", "f", "g", "h"] {
                text += &format!("; 1: {first} {second}");
            }
        }
        let log = log(&text);
        let words = |max_events: usize| {
            let chosen = sample(log.variants(), log.activities().len(), max_events);
            Vec::from_iter(chosen.iter().map(|own| log.names(&own.activities).concat()))
        };
        assert_eq!(words(10), ["ab", "ae", "bf", "cg", "dh", "dz"]);
        assert_eq!(words(36).len(), 18);
    }
}
