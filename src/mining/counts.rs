//! Directly-follows counts. Their cost follows the variants, not the events.

use fixedbitset::FixedBitSet;
use foldhash::HashMap;

use crate::filter::Selection;
use crate::graph::{self, Frequency, NodeId, ProcessGraph};
use crate::log::{ActivityId, Log, Variant};

/// The variants of the selected cases, without the dropped activities.
pub(crate) fn selected_variants(log: &Log, selection: &Selection) -> Vec<Variant> {
    regrouped_variants(log, selection).0
}

/// Also says which of them each variant of the log has become, if it has a selected case.
pub(crate) fn regrouped_variants(log: &Log, selection: &Selection) -> (Vec<Variant>, Vec<u32>) {
    let mut cases = vec![0; log.variants().len()];
    for case in selection.cases.ones() {
        cases[log.variant_of(case)] += 1;
    }
    let kept = || (0..cases.len()).filter(|&variant| cases[variant] > 0);
    let (variants, members) = without(
        kept().map(|variant| (log.variants()[variant].activities.as_slice(), cases[variant])),
        &selection.dropped,
    );
    let mut places = vec![0; cases.len()];
    kept().zip(members).for_each(|(variant, place)| places[variant] = place);
    (variants, places)
}

/// Takes activities out of sequences, and merges those that become equal.
pub(super) fn without<'a>(
    sequences: impl Iterator<Item = (&'a [ActivityId], u64)>,
    gone: &FixedBitSet,
) -> (Vec<Variant>, Vec<u32>) {
    let rest = |sequence: &[ActivityId]| sequence.iter().copied().filter(|activity| !gone[activity.index()]).collect();
    let shortened: Vec<(Vec<ActivityId>, u64)> = sequences.map(|(sequence, cases)| (rest(sequence), cases)).collect();
    Variant::group(shortened.iter().map(|(sequence, cases)| (sequence.as_slice(), *cases)))
}

/// A sequence's nodes, from the start to the end.
pub(crate) fn path_of(activities: &[ActivityId]) -> impl Iterator<Item = NodeId> + Clone {
    let inner = activities.iter().map(|activity| NodeId::of_activity(activity.index()));
    [NodeId::START].into_iter().chain(inner).chain([NodeId::END])
}

/// A case that has no step left goes straight from the start to the end.
pub(crate) fn directly_follows(variants: &[Variant], activity_count: usize) -> ProcessGraph {
    let mut nodes = vec![Counter::default(); activity_count + NodeId::TERMINALS];
    let mut edges: HashMap<(NodeId, NodeId), Counter> = HashMap::default();
    for (index, variant) in variants.iter().enumerate() {
        let path = path_of(&variant.activities);
        for node in path.clone() {
            nodes[node.index()].add(index, variant.cases);
        }
        for ends in path.clone().zip(path.skip(1)) {
            edges.entry(ends).or_default().add(index, variant.cases);
        }
    }
    let edges = edges.into_iter().map(|(ends, counter)| (ends, counter.frequency)).collect();
    graph::from_edges(edges, |id| nodes[id.index()].frequency)
}

#[derive(Clone, Copy, Default)]
struct Counter {
    frequency: Frequency,
    last_variant: Option<usize>,
    repeats: u32,
}

impl Counter {
    fn add(&mut self, variant: usize, cases: u64) {
        self.frequency.count += cases;
        if self.last_variant.replace(variant) != Some(variant) {
            (self.frequency.cases, self.repeats) = (self.frequency.cases + cases, 0);
        }
        self.repeats += 1;
        self.frequency.most_repeats = self.frequency.most_repeats.max(self.repeats);
    }
}
