//! Groups cases by their sequence of activities.

use foldhash::HashMap;

use super::ActivityId;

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

/// A variant before it is sorted and copied.
struct DistinctSequence<'a> {
    activities: &'a [ActivityId],
    cases: u64,
    unsorted_index: u32,
}

impl Variant {
    /// Sums equal sequences into variants.
    pub(crate) fn group<'a>(
        sequences: impl Iterator<Item = WeightedSequence<'a>>,
    ) -> GroupedSequences {
        let mut distinct: Vec<DistinctSequence<'a>> = Vec::new();
        let mut unsorted_indices: HashMap<&[ActivityId], u32> = HashMap::default();
        let mut variant_indices = Vec::new();
        for WeightedSequence { activities, cases } in sequences {
            let next_index = distinct.len() as u32;
            let index = *unsorted_indices.entry(activities).or_insert(next_index);
            if index == next_index {
                distinct.push(DistinctSequence {
                    activities,
                    cases: 0,
                    unsorted_index: index,
                });
            }
            distinct[index as usize].cases += cases;
            variant_indices.push(index);
        }

        distinct.sort_unstable_by(|a, b| {
            let by_name = || a.activities.cmp(b.activities);
            b.cases.cmp(&a.cases).then_with(by_name)
        });
        let mut sorted_indices = vec![0; distinct.len()];
        for (sorted_index, sequence) in (0..).zip(&distinct) {
            sorted_indices[sequence.unsorted_index as usize] = sorted_index;
        }
        for index in &mut variant_indices {
            *index = sorted_indices[*index as usize];
        }

        let variants = distinct.into_iter().map(|sequence| Self {
            activities: sequence.activities.to_vec(),
            cases: sequence.cases,
        });
        GroupedSequences {
            variants: variants.collect(),
            variant_indices,
        }
    }
}
