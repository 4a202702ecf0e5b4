//! Counts activities and edges from the number of selected cases in each variant.
//!
//! The log's [`VariantIndex`](crate::log::VariantIndex) serves every variant from which nothing is
//! hidden. Only the others are walked event by event.

use std::hint::select_unpredictable;
use std::sync::OnceLock;

use fixedbitset::FixedBitSet;
use rayon::prelude::*;

use super::edge_table::{EdgeEnds, EdgeTable};
use crate::filter::Selection;
use crate::graph::{self, Frequency, NodeId, ProcessGraph};
use crate::log::{
    ActivityId, EventLog, OccurrenceList, VARIANTS_PER_BLOCK, Variant, VariantBlock, VariantElement,
};

/// A selection, reduced to the number of its cases in each variant of the log.
pub(super) struct VariantCounts<'a> {
    log: &'a EventLog,
    cases: Vec<u32>,
    /// The counts with nothing hidden. Hiding some activities changes those of no other.
    unhidden: OnceLock<ElementFrequencies>,
}

/// One block of the log's index, with the selected cases of its variants.
#[derive(Clone, Copy)]
pub(super) struct CountedBlock<'a> {
    index: &'a VariantBlock,
    variants: &'a [Variant],
    cases: &'a [u32],
}

/// A variant of the log that has at least one selected case.
#[derive(Clone, Copy)]
pub(super) struct SelectedVariant<'a> {
    /// The variants of a block are numbered from 1, so that a new counter has seen none.
    number: u32,
    pub(super) activities: &'a [ActivityId],
    pub(super) cases: u64,
}

struct ElementFrequencies {
    activities: Vec<Frequency>,
    edges: EdgeTable<Frequency>,
}

impl<'a> VariantCounts<'a> {
    pub(super) fn new(log: &'a EventLog, selection: &Selection) -> Self {
        let mut cases = vec![0; log.variants().len()];
        for case in selection.cases.ones() {
            cases[log.variant_of(case)] += 1;
        }
        Self {
            log,
            cases,
            unhidden: OnceLock::new(),
        }
    }

    /// Returns how often each activity of the log occurs in the selected cases.
    pub(super) fn activity_counts(&self) -> Vec<u64> {
        let frequencies = self.unhidden().activities.iter();
        frequencies.map(|frequency| frequency.count).collect()
    }

    /// Returns how many of the selected cases have each activity of the log.
    pub(super) fn activity_cases(&self) -> Vec<u64> {
        let frequencies = self.unhidden().activities.iter();
        frequencies.map(|frequency| frequency.cases).collect()
    }

    pub(super) fn case_count(&self) -> u64 {
        self.cases.iter().copied().map(u64::from).sum()
    }

    /// Returns the graph without the `hidden` activities.
    ///
    /// Variants that become equal by hiding are not merged first, since the counts are the same.
    pub(super) fn directly_follows(&self, hidden: &FixedBitSet) -> ProcessGraph {
        let counted;
        let frequencies = if hidden.is_clear() {
            self.unhidden()
        } else {
            counted = self.count(hidden);
            &counted
        };
        let edges = frequencies.edges.entries();
        let edges = edges.map(|(edge, &frequency)| (edge.id(), frequency));
        let cases = self.case_count();
        let of_terminals = Frequency {
            count: cases,
            cases,
            max_repeats: 1,
        };
        graph::from_edges(edges.collect(), |node| match node.activity() {
            Some(activity) => frequencies.activities[activity],
            None => of_terminals,
        })
    }

    pub(super) fn signature_of(&self, activities: &FixedBitSet) -> u64 {
        self.log.variant_index().signature_of(activities)
    }

    pub(super) fn blocks(&self) -> impl ParallelIterator<Item = CountedBlock<'_>> {
        let variants = self.log.variants().par_chunks(VARIANTS_PER_BLOCK);
        let cases = self.cases.par_chunks(VARIANTS_PER_BLOCK);
        (self.log.variant_index().blocks(), variants, cases)
            .into_par_iter()
            .map(|(index, variants, cases)| CountedBlock {
                index,
                variants,
                cases,
            })
    }

    fn unhidden(&self) -> &ElementFrequencies {
        self.unhidden
            .get_or_init(|| self.count(&FixedBitSet::new()))
    }

    fn count(&self, hidden: &FixedBitSet) -> ElementFrequencies {
        let signature = self.signature_of(hidden);
        let empty = || ElementFrequencies::new(self.log.activities().len());
        let add_block = |mut totals: ElementFrequencies, block: CountedBlock<'_>| {
            match &block.index.occurrences {
                Some(occurrences) => {
                    totals.add_occurrences(occurrences, block, signature);
                    if signature != 0 {
                        totals.add_variants(block.variants_touching(signature), hidden);
                    }
                }
                None => totals.add_variants(block.variants_where(|_| true), hidden),
            }
            totals
        };
        let totals = self.blocks().fold(empty, add_block);
        totals
            .reduce_with(ElementFrequencies::merge)
            .unwrap_or_else(empty)
    }
}

impl<'a> CountedBlock<'a> {
    /// Returns the selected variants that may have one of the activities with this signature.
    pub(super) fn variants_touching(
        self,
        signature: u64,
    ) -> impl Iterator<Item = SelectedVariant<'a>> {
        self.variants_where(move |own| own & signature != 0)
    }

    fn variants_where(
        self,
        is_wanted: impl Fn(u64) -> bool,
    ) -> impl Iterator<Item = SelectedVariant<'a>> {
        let indices = self.indices_where(is_wanted).into_iter();
        indices.map(move |index| SelectedVariant {
            number: index + 1,
            activities: &self.variants[index as usize].activities,
            cases: self.cases[index as usize].into(),
        })
    }

    /// Finds the selected variants by their signatures, without a branch that could be mispredicted.
    fn indices_where(self, is_wanted: impl Fn(u64) -> bool) -> Vec<u32> {
        let mut indices = vec![0; self.cases.len()];
        let mut count = 0;
        for (index, (&cases, &signature)) in
            (0..).zip(self.cases.iter().zip(&self.index.signatures))
        {
            indices[count] = index;
            count += usize::from((cases > 0) & is_wanted(signature));
        }
        indices.truncate(count);
        indices
    }
}

impl ElementFrequencies {
    fn new(activity_count: usize) -> Self {
        Self {
            activities: vec![Frequency::default(); activity_count],
            edges: EdgeTable::new(activity_count + NodeId::TERMINALS),
        }
    }

    /// Adds the variants that have none of the activities with the `hidden_signature`.
    fn add_occurrences(
        &mut self,
        occurrences: &OccurrenceList,
        block: CountedBlock<'_>,
        hidden_signature: u64,
    ) {
        // A case has an occurrence at most once, so no sum exceeds the number of cases.
        let mut cases_by_number = vec![0_u32; occurrences.distinct.len()];
        for index in block.indices_where(|own| own & hidden_signature == 0) {
            let cases = block.cases[index as usize];
            for &number in occurrences.numbers_of(index as usize) {
                cases_by_number[usize::from(number)] += cases;
            }
        }
        for (occurrence, cases) in occurrences.distinct.iter().zip(cases_by_number) {
            if cases == 0 {
                continue;
            }
            let frequency = Frequency {
                count: cases.into(),
                cases: if occurrence.repetition == 1 {
                    cases.into()
                } else {
                    0
                },
                max_repeats: occurrence.repetition,
            };
            let node_of = |activity: ActivityId| NodeId::of_activity(activity.index());
            match occurrence.element {
                VariantElement::Activity(activity) => {
                    self.activities[activity.index()].add(frequency)
                }
                VariantElement::Edge { from, to } => {
                    let from = from.map_or(NodeId::START, node_of);
                    let to = to.map_or(NodeId::END, node_of);
                    self.add_edge(EdgeEnds::new(from, to), frequency);
                }
            }
        }
    }

    fn add_variants<'a>(
        &mut self,
        variants: impl Iterator<Item = SelectedVariant<'a>>,
        hidden: &FixedBitSet,
    ) {
        let mut activities = vec![FrequencyCounter::default(); self.activities.len()];
        let mut edges = EdgeTable::new(self.activities.len() + NodeId::TERMINALS);
        let mut shown = ShownActivities::new(hidden);
        for variant in variants {
            let mut previous = NodeId::START;
            for activity in shown.of(variant.activities) {
                activities[activity.index()].add(variant);
                let node = NodeId::of_activity(activity.index());
                let edge = EdgeEnds::new(previous, node);
                edges
                    .get_or_add(edge, FrequencyCounter::default)
                    .add(variant);
                previous = node;
            }
            let edge = EdgeEnds::new(previous, NodeId::END);
            edges
                .get_or_add(edge, FrequencyCounter::default)
                .add(variant);
        }
        for (total, counter) in self.activities.iter_mut().zip(activities) {
            total.add(counter.frequency);
        }
        for (edge, counter) in edges.entries() {
            self.add_edge(edge, counter.frequency);
        }
    }

    fn add_edge(&mut self, edge: EdgeEnds, frequency: Frequency) {
        self.edges
            .get_or_add(edge, Frequency::default)
            .add(frequency);
    }

    fn merge(mut self, other: Self) -> Self {
        for (total, frequency) in self.activities.iter_mut().zip(other.activities) {
            total.add(frequency);
        }
        for (edge, &frequency) in other.edges.entries() {
            self.add_edge(edge, frequency);
        }
        self
    }
}

/// Takes the hidden activities out of one sequence after another, without a branch for each event.
struct ShownActivities<'a> {
    hidden: Option<&'a FixedBitSet>,
    buffer: Vec<ActivityId>,
}

impl<'a> ShownActivities<'a> {
    fn new(hidden: &'a FixedBitSet) -> Self {
        Self {
            hidden: (!hidden.is_clear()).then_some(hidden),
            buffer: Vec::new(),
        }
    }

    #[inline]
    fn of<'s>(&'s mut self, sequence: &'s [ActivityId]) -> &'s [ActivityId] {
        let Some(hidden) = self.hidden else {
            return sequence;
        };
        if self.buffer.len() < sequence.len() {
            self.buffer.resize(sequence.len(), ActivityId(0));
        }
        let mut length = 0;
        for &activity in sequence {
            self.buffer[length] = activity;
            length += usize::from(!hidden[activity.index()]);
        }
        &self.buffer[..length]
    }
}

/// Counts the occurrences of one node or edge. Those within one variant have to come together.
#[derive(Clone, Copy, Default)]
struct FrequencyCounter {
    frequency: Frequency,
    last_variant: u32,
    /// The number of occurrences so far in `last_variant`.
    repetitions: u32,
}

impl FrequencyCounter {
    /// Counts one occurrence in each of the variant's cases.
    ///
    /// This has no branch, since the processor could not predict one on a log of mostly unique
    /// cases.
    #[inline]
    fn add(&mut self, variant: SelectedVariant<'_>) {
        let is_repeat = self.last_variant == variant.number;
        self.last_variant = variant.number;
        self.repetitions = select_unpredictable(is_repeat, self.repetitions + 1, 1);
        self.frequency.count += variant.cases;
        self.frequency.cases += select_unpredictable(is_repeat, 0, variant.cases);
        self.frequency.max_repeats = self.frequency.max_repeats.max(self.repetitions);
    }
}
