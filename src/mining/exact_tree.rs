//! The process tree that allows some sequences of activities, and no others.

use std::collections::BTreeMap;

use crate::graph::{ProcessTree, TreeKind};
use crate::log::ActivityId;

/// What all sequences begin or end with is written once. There has to be a sequence.
pub(crate) fn tree_of_sequences(sequences: &[&[ActivityId]]) -> ProcessTree {
    let first = sequences.first().copied().unwrap_or_default();
    let shared_length = |shared_with: &dyn Fn(&[ActivityId]) -> usize| {
        let lengths = sequences.iter().map(|sequence| shared_with(sequence));
        lengths.min().unwrap_or(0)
    };
    let prefix = shared_length(&|other| count_equal(first.iter(), other.iter()));
    let suffix = shared_length(&|other| {
        count_equal(first[prefix..].iter().rev(), other[prefix..].iter().rev())
    });

    let mut branches: BTreeMap<Option<ActivityId>, Vec<&[ActivityId]>> = BTreeMap::new();
    for sequence in sequences {
        let middle = &sequence[prefix..sequence.len() - suffix];
        branches
            .entry(middle.first().copied())
            .or_default()
            .push(middle);
    }
    let subtrees = branches.iter().map(|(start, middles)| match start {
        Some(_) => tree_of_sequences(middles),
        None => ProcessTree::leaf(TreeKind::Silent, 0),
    });
    let leaf = |activity: &ActivityId| ProcessTree::leaf(TreeKind::Activity(activity.index()), 0);
    let mut parts = Vec::from_iter(first[..prefix].iter().map(leaf));
    parts.push(ProcessTree::of(TreeKind::Choice, subtrees.collect(), 0));
    parts.extend(first[first.len() - suffix..].iter().map(leaf));
    ProcessTree::of(TreeKind::Sequence, parts, 0)
}

fn count_equal<T: PartialEq>(
    these: impl Iterator<Item = T>,
    those: impl Iterator<Item = T>,
) -> usize {
    these
        .zip(those)
        .take_while(|(this, that)| this == that)
        .count()
}
