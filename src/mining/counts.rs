//! Counts the directly-follows graph. The cost grows with the variants, and not with the events.

use fixedbitset::FixedBitSet;

use super::variant_counts::VariantCounts;
use crate::filter::Selection;
use crate::graph::{NodeId, ProcessGraph};
use crate::log::{ActivityId, EventLog, Variant, WeightedSequence};

/// Returns the graph of the selection. A case whose activities are all dropped goes straight from
/// the start to the end.
pub(crate) fn directly_follows(log: &EventLog, selection: &Selection) -> ProcessGraph {
    VariantCounts::new(log, selection).directly_follows(&selection.dropped)
}

/// Returns the number of selected cases in each variant of the log.
pub(crate) fn cases_by_variant(log: &EventLog, selection: &Selection) -> Vec<u64> {
    let mut cases = vec![0; log.variants().len()];
    for case in selection.cases.ones() {
        cases[log.variant_of(case)] += 1;
    }
    cases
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
