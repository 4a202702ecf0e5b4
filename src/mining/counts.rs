//! Counts the directly-follows graph. The cost grows with the variants, and not with the events.

use fixedbitset::FixedBitSet;
use foldhash::HashMap;
use rayon::prelude::*;

use super::edge_ends::EdgeEnds;
use crate::filter::Selection;
use crate::graph::{self, Frequency, NodeId, ProcessGraph};
use crate::log::{ActivityId, EventLog, Variant, WeightedSequence};

/// Fewer variants than this are not worth handing to another thread.
const MIN_VARIANTS_PER_THREAD: usize = 1 << 12;

/// Returns the graph of the selection. A case whose activities are all dropped goes straight from
/// the start to the end.
pub(crate) fn directly_follows(log: &EventLog, selection: &Selection) -> ProcessGraph {
    VariantCounts::new(log, selection).directly_follows(&selection.dropped)
}

/// Returns the number of selected cases in each variant of the log.
pub(crate) fn cases_by_variant(log: &EventLog, selection: &Selection) -> Vec<u64> {
    VariantCounts::new(log, selection).cases
}

/// Returns the variants of the selected cases, without the dropped activities.
pub(crate) fn selected_variants(log: &EventLog, selection: &Selection) -> Vec<Variant> {
    regrouped_variants(log, selection).variants
}

/// The variants that remain of a log under a selection. Dropping an activity can merge several.
pub(crate) struct RegroupedVariants {
    pub(crate) variants: Vec<Variant>,
    /// For each variant of the log that has a selected case, this holds its index in `variants`.
    pub(crate) new_indices: Vec<u32>,
}

pub(crate) fn regrouped_variants(log: &EventLog, selection: &Selection) -> RegroupedVariants {
    let cases = cases_by_variant(log, selection);
    let selected_indices = (0..cases.len()).filter(|&index| cases[index] > 0);
    let shortened: Vec<Variant> = selected_indices
        .clone()
        .map(|index| Variant {
            activities: without(&log.variants()[index].activities, &selection.dropped).collect(),
            cases: cases[index],
        })
        .collect();
    let grouped = Variant::group(shortened.iter().map(|variant| WeightedSequence {
        activities: &variant.activities,
        cases: variant.cases,
    }));
    let mut new_indices = vec![0; cases.len()];
    for (old_index, new_index) in selected_indices.zip(grouped.variant_indices) {
        new_indices[old_index] = new_index;
    }
    RegroupedVariants {
        variants: grouped.variants,
        new_indices,
    }
}

/// Returns the nodes that a sequence of activities passes, including the start and the end.
pub(crate) fn path_of(activities: &[ActivityId]) -> impl Iterator<Item = NodeId> + Clone {
    let inner = activities
        .iter()
        .map(|activity| NodeId::of_activity(activity.index()));
    [NodeId::START]
        .into_iter()
        .chain(inner)
        .chain([NodeId::END])
}

fn without(sequence: &[ActivityId], hidden: &FixedBitSet) -> impl Iterator<Item = ActivityId> {
    sequence
        .iter()
        .copied()
        .filter(|activity| !hidden[activity.index()])
}

/// A selection, reduced to the number of its cases in each variant of the log.
pub(super) struct VariantCounts<'a> {
    log: &'a EventLog,
    cases: Vec<u64>,
}

/// A variant of the log that has at least one selected case.
#[derive(Clone, Copy)]
pub(super) struct SelectedVariant<'a> {
    index: usize,
    pub(super) activities: &'a [ActivityId],
    pub(super) cases: u64,
}

impl<'a> VariantCounts<'a> {
    pub(super) fn new(log: &'a EventLog, selection: &Selection) -> Self {
        let mut cases = vec![0; log.variants().len()];
        for case in selection.cases.ones() {
            cases[log.variant_of(case)] += 1;
        }
        Self { log, cases }
    }

    /// Returns how often each activity of the log occurs in the selected cases.
    pub(super) fn activity_counts(&self) -> Vec<u64> {
        let zeros = || vec![0; self.log.activities().len()];
        self.selected_variants()
            .fold(zeros, |mut counts, variant| {
                for activity in variant.activities {
                    counts[activity.index()] += variant.cases;
                }
                counts
            })
            .reduce(zeros, |mut totals, counts| {
                for (total, count) in totals.iter_mut().zip(counts) {
                    *total += count;
                }
                totals
            })
    }

    /// Returns how many of the selected cases have each activity of the log.
    pub(super) fn activity_cases(&self) -> Vec<u64> {
        let empty = || GraphCounters::new(self.log.activities().len() + NodeId::TERMINALS);
        let counters = self
            .selected_variants()
            .fold(empty, |mut counters, variant| {
                for activity in variant.activities {
                    counters.nodes[NodeId::of_activity(activity.index()).index()].add(variant);
                }
                counters
            })
            .reduce(empty, GraphCounters::merge);
        let activities = &counters.nodes[NodeId::TERMINALS..];
        activities
            .iter()
            .map(|counter| counter.frequency.cases)
            .collect()
    }

    pub(super) fn case_count(&self) -> u64 {
        self.cases.iter().sum()
    }

    /// Returns the graph without the `hidden` activities.
    ///
    /// Variants that become equal by hiding are not merged first, since the counts are the same.
    pub(super) fn directly_follows(&self, hidden: &FixedBitSet) -> ProcessGraph {
        let node_count = self.log.activities().len() + NodeId::TERMINALS;
        let empty = || GraphCounters::new(node_count);
        let GraphCounters { nodes, edges } = self
            .selected_variants()
            .fold(empty, |mut counters, variant| {
                counters.add_variant(variant, hidden);
                counters
            })
            .reduce(empty, GraphCounters::merge);
        let edges = edges
            .into_iter()
            .map(|(edge, counter)| (edge.id(), counter.frequency))
            .collect();
        graph::from_edges(edges, |node| nodes[node.index()].frequency)
    }

    pub(super) fn selected_variants(&self) -> impl ParallelIterator<Item = SelectedVariant<'_>> {
        self.log
            .variants()
            .par_iter()
            .zip(&self.cases)
            .enumerate()
            .with_min_len(MIN_VARIANTS_PER_THREAD)
            .map(|(index, (variant, &cases))| SelectedVariant {
                index,
                activities: &variant.activities,
                cases,
            })
            .filter(|variant| variant.cases > 0)
    }
}

/// The counts of the nodes and edges over the variants that one thread has seen.
struct GraphCounters {
    nodes: Vec<FrequencyCounter>,
    edges: HashMap<EdgeEnds, FrequencyCounter>,
}

impl GraphCounters {
    fn new(node_count: usize) -> Self {
        Self {
            nodes: vec![FrequencyCounter::default(); node_count],
            edges: HashMap::default(),
        }
    }

    #[inline]
    fn add_variant(&mut self, variant: SelectedVariant<'_>, hidden: &FixedBitSet) {
        let mut previous = NodeId::START;
        self.nodes[previous.index()].add(variant);
        for activity in without(variant.activities, hidden) {
            let node = NodeId::of_activity(activity.index());
            self.add_edge_and_target(EdgeEnds::new(previous, node), variant);
            previous = node;
        }
        self.add_edge_and_target(EdgeEnds::new(previous, NodeId::END), variant);
    }

    #[inline]
    fn add_edge_and_target(&mut self, edge: EdgeEnds, variant: SelectedVariant<'_>) {
        self.nodes[edge.to.index()].add(variant);
        self.edges.entry(edge).or_default().add(variant);
    }

    /// Takes sums and maxima of whole numbers, so the order of merging does not matter.
    fn merge(mut self, other: Self) -> Self {
        for (counter, other) in self.nodes.iter_mut().zip(other.nodes) {
            counter.merge(other.frequency);
        }
        for (edge, other) in other.edges.into_iter() {
            self.edges.entry(edge).or_default().merge(other.frequency);
        }
        self
    }
}

/// Counts the occurrences of one node or edge. Those within one variant have to come together.
#[derive(Clone, Copy, Default)]
struct FrequencyCounter {
    frequency: Frequency,
    last_variant: usize,
    /// The number of occurrences so far in `last_variant`.
    repetitions: u32,
}

impl FrequencyCounter {
    /// Counts one occurrence in each of the variant's cases.
    ///
    /// This is the innermost loop of a filter click. It multiplies by 0 or 1 in place of two
    /// branches, which the processor could not predict on a log of mostly unique cases.
    #[inline]
    fn add(&mut self, variant: SelectedVariant<'_>) {
        let is_same_variant = self.last_variant == variant.index;
        self.last_variant = variant.index;
        self.repetitions = self.repetitions * u32::from(is_same_variant) + 1;
        let is_first_in_variant = self.repetitions == 1;
        self.frequency.count += variant.cases;
        self.frequency.cases += variant.cases * u64::from(is_first_in_variant);
        self.frequency.max_repeats = self.frequency.max_repeats.max(self.repetitions);
    }

    fn merge(&mut self, other: Frequency) {
        self.frequency.count += other.count;
        self.frequency.cases += other.cases;
        self.frequency.max_repeats = self.frequency.max_repeats.max(other.max_repeats);
    }
}
