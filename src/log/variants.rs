//! Groups cases by their sequence of activities.

use std::hash::BuildHasher;
use std::sync::Arc;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use rayon::prelude::*;

use super::{ActivityId, VariantIndex};
use crate::support::prefetch::prefetch;

/// Fewer variants than this are not worth handing to another thread.
pub(crate) const MIN_VARIANTS_PER_THREAD: usize = 1 << 12;
/// Sequences lie scattered in memory, so this many at a time are fetched before they are copied.
const PREFETCHED_SEQUENCES: usize = 256;

/// A sequence of activities, and the number of cases that follow it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Variant {
    pub(crate) activities: Vec<ActivityId>,
    pub(crate) cases: u64,
}

/// A borrowed sequence that stands for some cases. Unlike variants, two of them may be equal.
#[derive(Clone, Copy)]
pub(crate) struct WeightedSequence<'a> {
    pub(crate) activities: &'a [ActivityId],
    pub(crate) cases: u64,
}

pub(crate) struct GroupedSequences {
    /// The most frequent variant comes first, and ties are sorted by name.
    pub(crate) variants: Vec<Variant>,
    /// For each sequence that was given, this holds the index of its variant.
    pub(crate) variant_indices: Vec<u32>,
}

/// The variants of a log, with all that has to change when they do. A clone shares it all.
#[derive(Clone, Debug)]
pub(super) struct LogVariants {
    /// The most frequent variant comes first, and ties are sorted by name.
    pub(super) list: Arc<Vec<Variant>>,
    /// For each case, this holds its index in `list`.
    pub(super) of_cases: Arc<Vec<u32>>,
    pub(super) index: Arc<VariantIndex>,
}

impl LogVariants {
    /// `grouped` must have been made from one sequence for each case.
    pub(super) fn new(grouped: GroupedSequences, activity_count: usize) -> Self {
        Self {
            index: Arc::new(VariantIndex::new(&grouped.variants, activity_count)),
            list: Arc::new(grouped.variants),
            of_cases: Arc::new(grouped.variant_indices),
        }
    }
}

/// A variant before it is sorted and copied.
struct DistinctSequence<'a> {
    activities: &'a [ActivityId],
    cases: u64,
    /// The first activities as one number. It decides most comparisons, which then need not fetch
    /// the sequences from memory.
    prefix: u64,
    unsorted_index: u32,
}

/// An entry of the table of distinct sequences. The table can grow without reading them again.
#[derive(Clone, Copy)]
struct HashedIndex {
    hash: u32,
    unsorted_index: u32,
}

impl Variant {
    /// Sums equal sequences into variants.
    pub(crate) fn group<'a>(
        sequences: impl Iterator<Item = WeightedSequence<'a>>,
    ) -> GroupedSequences {
        let mut variant_indices = Vec::new();
        let mut distinct = find_distinct(sequences, &mut variant_indices);
        sort_by_cases_and_names(&mut distinct);
        let mut sorted_indices = vec![0; distinct.len()];
        for (sorted_index, sequence) in (0..).zip(&distinct) {
            sorted_indices[sequence.unsorted_index as usize] = sorted_index;
        }
        for index in &mut variant_indices {
            *index = sorted_indices[*index as usize];
        }

        let variants = distinct
            .par_iter()
            .enumerate()
            .with_min_len(MIN_VARIANTS_PER_THREAD)
            .map(|(index, sequence)| {
                if index % PREFETCHED_SEQUENCES == 0 {
                    for next in distinct[index..].iter().take(PREFETCHED_SEQUENCES) {
                        prefetch(next.activities);
                    }
                }
                Self {
                    activities: sequence.activities.to_vec(),
                    cases: sequence.cases,
                }
            });
        GroupedSequences {
            variants: variants.collect(),
            variant_indices,
        }
    }
}

/// Adds to `indices`, for each sequence, its index among the distinct ones.
fn find_distinct<'a>(
    sequences: impl Iterator<Item = WeightedSequence<'a>>,
    indices: &mut Vec<u32>,
) -> Vec<DistinctSequence<'a>> {
    let hasher = RandomState::default();
    // The table looks at both ends of a hash.
    let widened = |hash: u32| u64::from(hash) << u32::BITS | u64::from(hash);
    let mut table: HashTable<HashedIndex> = HashTable::new();
    let mut distinct: Vec<DistinctSequence<'a>> = Vec::new();
    for WeightedSequence { activities, cases } in sequences {
        let hash = hasher.hash_one(activities) as u32;
        let is_same = |known: &HashedIndex| {
            known.hash == hash && distinct[known.unsorted_index as usize].activities == activities
        };
        let next_index = distinct.len() as u32;
        let entry = table.entry(widened(hash), is_same, |known| widened(known.hash));
        let entry = entry.or_insert(HashedIndex {
            hash,
            unsorted_index: next_index,
        });
        let index = entry.get().unsorted_index;
        if index == next_index {
            distinct.push(DistinctSequence {
                activities,
                cases: 0,
                prefix: 0,
                unsorted_index: index,
            });
        }
        distinct[index as usize].cases += cases;
        indices.push(index);
    }
    distinct
}

fn sort_by_cases_and_names(distinct: &mut [DistinctSequence<'_>]) {
    let highest_id = distinct
        .par_iter()
        .with_min_len(MIN_VARIANTS_PER_THREAD)
        .filter_map(|sequence| sequence.activities.iter().map(|activity| activity.0).max())
        .max();
    // An activity is its id plus one, so that the end of a sequence sorts first.
    let bits_per_activity = (u64::from(highest_id.unwrap_or(0)) + 1).ilog2() + 1;
    distinct
        .par_iter_mut()
        .with_min_len(MIN_VARIANTS_PER_THREAD)
        .for_each(|sequence| sequence.prefix = prefix_of(sequence.activities, bits_per_activity));
    distinct.par_sort_unstable_by(|a, b| {
        let by_prefix = b.cases.cmp(&a.cases).then(a.prefix.cmp(&b.prefix));
        by_prefix.then_with(|| a.activities.cmp(b.activities))
    });
}

fn prefix_of(activities: &[ActivityId], bits_per_activity: u32) -> u64 {
    let mut prefix = 0;
    for position in 0..(u64::BITS / bits_per_activity) as usize {
        let digit = activities.get(position).map_or(0, |id| u64::from(id.0) + 1);
        prefix = prefix << bits_per_activity | digit;
    }
    prefix
}

#[cfg(test)]
mod tests {
    use std::cmp::Reverse;
    use std::collections::BTreeMap;

    use super::*;

    #[test]
    fn variants_are_sorted_by_cases_and_then_by_their_whole_sequences() {
        let mut rng = fastrand::Rng::with_seed(1);
        for highest_id in [0, 1, 2, 30, 31, 4_999] {
            let mut random_sequence = || {
                let mut sequence = vec![ActivityId(highest_id); rng.usize(..70)];
                sequence.extend((0..rng.usize(..3)).map(|_| ActivityId(rng.u32(..=highest_id))));
                sequence
            };
            let sequences = Vec::from_iter((0..500).map(|_| random_sequence()));
            let mut counts: BTreeMap<&Vec<ActivityId>, u64> = BTreeMap::new();
            for sequence in &sequences {
                *counts.entry(sequence).or_default() += 1;
            }
            let mut expected = Vec::from_iter(counts);
            expected.sort_by_key(|&(_, cases)| Reverse(cases));

            let grouped = Variant::group(sequences.iter().map(|activities| WeightedSequence {
                activities,
                cases: 1,
            }));
            let found = grouped.variants.iter();
            assert!(found.map(|own| (&own.activities, own.cases)).eq(expected));
            for (sequence, &index) in sequences.iter().zip(&grouped.variant_indices) {
                assert_eq!(grouped.variants[index as usize].activities, *sequence);
            }
        }
    }
}
