//! Directly-follows counts. Their cost follows the variants, not the events.

use fixedbitset::FixedBitSet;
use foldhash::HashMap;
use rayon::prelude::*;

use crate::filter::Selection;
use crate::graph::{self, EdgeId, Frequency, NodeId, ProcessGraph};
use crate::log::{ActivityId, Log, Variant};

/// The fewest variants that are worth a thread.
const BLOCK: usize = 1 << 12;

/// A selection as the number of its cases in each variant of the log.
pub(super) struct VariantCounts<'a> {
    log: &'a Log,
    cases: Vec<u64>,
}

/// A case that has no step left goes straight from the start to the end.
pub(crate) fn directly_follows(log: &Log, selection: &Selection) -> ProcessGraph {
    VariantCounts::of(log, selection).directly_follows(&selection.dropped)
}

/// The variants of the selected cases, without the dropped activities.
pub(crate) fn selected_variants(log: &Log, selection: &Selection) -> Vec<Variant> {
    regrouped_variants(log, selection).variants
}

/// The variants that remain of a log under a selection. Dropping an activity can merge several.
pub(crate) struct RegroupedVariants {
    pub(crate) variants: Vec<Variant>,
    /// For each variant of the log that has a selected case, this holds its index in `variants`.
    pub(crate) new_indices: Vec<u32>,
}

pub(crate) fn regrouped_variants(log: &Log, selection: &Selection) -> RegroupedVariants {
    let cases = VariantCounts::of(log, selection).cases;
    let kept = || (0..cases.len()).filter(|&variant| cases[variant] > 0);
    let rest =
        |variant: usize| without(&log.variants()[variant].activities, &selection.dropped).collect();
    let shortened: Vec<(Vec<ActivityId>, u64)> = kept()
        .map(|variant| (rest(variant), cases[variant]))
        .collect();
    let (variants, members) = Variant::group(
        shortened
            .iter()
            .map(|(sequence, cases)| (sequence.as_slice(), *cases)),
    );
    let mut places = vec![0; cases.len()];
    kept()
        .zip(members)
        .for_each(|(variant, place)| places[variant] = place);
    RegroupedVariants {
        variants,
        new_indices: places,
    }
}

/// A sequence's nodes, from the start to the end.
pub(crate) fn path_of(activities: &[ActivityId]) -> impl Iterator<Item = NodeId> + Clone {
    let inner = activities
        .iter()
        .map(|activity| NodeId::of_activity(activity.index()));
    [NodeId::START]
        .into_iter()
        .chain(inner)
        .chain([NodeId::END])
}

fn without(sequence: &[ActivityId], gone: &FixedBitSet) -> impl Iterator<Item = ActivityId> {
    sequence
        .iter()
        .copied()
        .filter(|activity| !gone[activity.index()])
}

impl<'a> VariantCounts<'a> {
    pub(super) fn of(log: &'a Log, selection: &Selection) -> Self {
        let mut cases = vec![0; log.variants().len()];
        selection
            .cases
            .ones()
            .for_each(|case| cases[log.variant_of(case)] += 1);
        Self { log, cases }
    }

    /// By activity.
    pub(super) fn steps(&self) -> Vec<u64> {
        let none = || vec![0; self.log.activities().len()];
        let count = |mut counts: Vec<u64>, (_, sequence, cases): (usize, &[ActivityId], u64)| {
            sequence
                .iter()
                .for_each(|activity| counts[activity.index()] += cases);
            counts
        };
        self.variants().fold(none, count).reduce(none, |a, b| {
            a.into_iter().zip(b).map(|(a, b)| a + b).collect()
        })
    }

    /// Variants that become equal without the activities that are `gone` count the same merged or not.
    pub(super) fn directly_follows(&self, gone: &FixedBitSet) -> ProcessGraph {
        let node_count = self.log.activities().len() + NodeId::TERMINALS;
        let none = || Counts {
            nodes: vec![Counter::default(); node_count],
            edges: HashMap::default(),
        };
        let count = |mut counts: Counts,
                     (variant, sequence, cases): (usize, &[ActivityId], u64)| {
            let mut previous = NodeId::START;
            counts.nodes[previous.index()].add(variant, cases);
            let mut go_to = |node: NodeId| {
                counts.nodes[node.index()].add(variant, cases);
                counts
                    .edges
                    .entry(EdgeId::new(std::mem::replace(&mut previous, node), node))
                    .or_default()
                    .add(variant, cases);
            };
            without(sequence, gone)
                .for_each(|activity| go_to(NodeId::of_activity(activity.index())));
            go_to(NodeId::END);
            counts
        };
        let Counts { nodes, edges } = self
            .variants()
            .fold(none, count)
            .reduce(none, Counts::joined);
        let edges = edges
            .into_iter()
            .map(|(ends, counter)| (ends, counter.frequency))
            .collect();
        graph::from_edges(edges, |id| nodes[id.index()].frequency)
    }

    /// Those that have a case: each with its number, its sequence and its cases.
    fn variants(&self) -> impl ParallelIterator<Item = (usize, &[ActivityId], u64)> {
        let all = self
            .log
            .variants()
            .par_iter()
            .zip(&self.cases)
            .enumerate()
            .with_min_len(BLOCK);
        all.map(|(number, (variant, &cases))| (number, variant.activities.as_slice(), cases))
            .filter(|kept| kept.2 > 0)
    }
}

struct Counts {
    nodes: Vec<Counter>,
    edges: HashMap<EdgeId, Counter>,
}

impl Counts {
    /// Sums and maxima of whole numbers, so the order of joining does not matter.
    fn joined(mut self, other: Self) -> Self {
        self.nodes
            .iter_mut()
            .zip(other.nodes)
            .for_each(|(own, other)| own.join(other));
        other
            .edges
            .into_iter()
            .for_each(|(ends, other)| self.edges.entry(ends).or_default().join(other));
        self
    }
}

#[derive(Clone, Copy, Default)]
struct Counter {
    frequency: Frequency,
    last_variant: usize,
    repeats: u32,
}

impl Counter {
    /// Without a branch, which on a log of unique cases could not be predicted.
    fn add(&mut self, variant: usize, cases: u64) {
        let is_again = std::mem::replace(&mut self.last_variant, variant) == variant;
        self.repeats = self.repeats * u32::from(is_again) + 1;
        self.frequency.count += cases;
        self.frequency.cases += cases * u64::from(self.repeats == 1);
        self.frequency.max_repeats = self.frequency.max_repeats.max(self.repeats);
    }

    fn join(
        &mut self,
        Self {
            frequency: other, ..
        }: Self,
    ) {
        let Frequency {
            count,
            cases,
            max_repeats: most_repeats,
        } = self.frequency;
        self.frequency = Frequency {
            count: count + other.count,
            cases: cases + other.cases,
            max_repeats: most_repeats.max(other.max_repeats),
        };
    }
}
