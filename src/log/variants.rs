//! Grouping cases by their sequence of activities.

use foldhash::HashMap;

use super::ActivityId;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Variant {
    pub(crate) activities: Vec<ActivityId>,
    pub(crate) cases: u64,
}

impl Variant {
    /// Sums equal sequences into variants, most frequent first and ties by name, and says which
    /// variant each sequence became.
    pub(crate) fn group<'a>(
        sequences: impl Iterator<Item = (&'a [ActivityId], u64)>,
    ) -> (Vec<Self>, Vec<u32>) {
        let mut found: Vec<(&[ActivityId], u64, usize)> = Vec::new();
        let mut numbers: HashMap<&[ActivityId], usize> = HashMap::default();
        let mut membership = Vec::new();
        for (sequence, cases) in sequences {
            let number = *numbers.entry(sequence).or_insert_with(|| {
                found.push((sequence, 0, found.len()));
                found.len() - 1
            });
            found[number].1 += cases;
            membership.push(number as u32);
        }
        found.sort_unstable_by(|a, b| b.1.cmp(&a.1).then_with(|| a.0.cmp(b.0)));
        let mut places = vec![0; found.len()];
        for (place, &(_, _, number)) in found.iter().enumerate() {
            places[number] = place as u32;
        }
        for member in &mut membership {
            *member = places[*member as usize];
        }
        (
            found
                .into_iter()
                .map(|(sequence, cases, _)| Self {
                    activities: sequence.to_vec(),
                    cases,
                })
                .collect(),
            membership,
        )
    }
}
