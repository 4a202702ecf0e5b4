//! Counts how often the edges of a map pass through activities that the slider hides.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use foldhash::HashMap;
use rayon::prelude::*;

use super::counts::path_of;
use super::edge_table::EdgeEnds;
use super::variant_counts::{SelectedVariant, VariantCounts};
use crate::graph::{EdgeId, IndirectCount, NodeCount, NodeId};

/// Returns the edges that pass through a `hidden` activity at least once.
///
/// The user has taken the `dropped` activities out of the log, so an edge past those is direct.
pub(super) fn count_indirect(
    variant_counts: &VariantCounts<'_>,
    hidden: &FixedBitSet,
    dropped: &FixedBitSet,
) -> BTreeMap<EdgeId, IndirectCount> {
    if hidden.is_clear() {
        return BTreeMap::new();
    }
    let signature = variant_counts.signature_of(hidden);
    let tallies = variant_counts
        .blocks()
        .fold(IndirectTallies::default, |mut tallies, block| {
            for variant in block.variants_touching(signature) {
                tallies.add_variant(variant, hidden, dropped);
            }
            tallies
        })
        .reduce(IndirectTallies::default, IndirectTallies::merge);
    let edges = tallies.by_edge.into_iter();
    edges
        .map(|(edge, tally)| (edge.id(), tally.finish()))
        .collect()
}

#[derive(Default)]
struct IndirectTallies {
    by_edge: HashMap<EdgeEnds, IndirectTally>,
    /// The hidden nodes since the last shown one. All variants share this buffer.
    passed: Vec<NodeId>,
}

#[derive(Default)]
struct IndirectTally {
    count: u64,
    through: HashMap<NodeId, u64>,
}

impl IndirectTallies {
    fn add_variant(
        &mut self,
        variant: SelectedVariant<'_>,
        hidden: &FixedBitSet,
        dropped: &FixedBitSet,
    ) {
        let mut previous = NodeId::START;
        let passed = &mut self.passed;
        for node in path_of(variant.activities) {
            match node.activity() {
                Some(activity) if dropped[activity] => {}
                Some(activity) if hidden[activity] => passed.push(node),
                _ => {
                    if !passed.is_empty() {
                        let tally = self
                            .by_edge
                            .entry(EdgeEnds::new(previous, node))
                            .or_default();
                        tally.add(passed, variant.cases);
                    }
                    previous = node;
                }
            }
        }
    }

    #[expect(clippy::iter_over_hash_type, reason = "a sum is the same in any order")]
    fn merge(mut self, other: Self) -> Self {
        for (edge, other) in other.by_edge {
            let tally = self.by_edge.entry(edge).or_default();
            tally.count += other.count;
            for (node, count) in other.through {
                *tally.through.entry(node).or_default() += count;
            }
        }
        self
    }
}

impl IndirectTally {
    /// Counts one passage in each of `cases` cases, and leaves `passed` empty.
    fn add(&mut self, passed: &mut Vec<NodeId>, cases: u64) {
        self.count += cases;
        passed.sort_unstable();
        passed.dedup();
        for node in passed.drain(..) {
            *self.through.entry(node).or_default() += cases;
        }
    }

    fn finish(self) -> IndirectCount {
        let mut through: Vec<NodeCount> = self
            .through
            .into_iter()
            .map(|(node, count)| NodeCount { node, count })
            .collect();
        through.sort_unstable_by_key(|entry| (Reverse(entry.count), entry.node));
        IndirectCount {
            count: self.count,
            through,
        }
    }
}
