//! Crossings are counted by weight, with an accumulator tree (Barth, Jünger and Mutzel 2004).

use crate::layout::stable::p4_normalization::{BlockGraph, GapSegments};
use crate::layout::stable::shared::PerBlock;

/// A segment, with its two blocks replaced by their indices in the order.
#[derive(Clone, Copy)]
struct IndexedSegment {
    upper: usize,
    lower: usize,
    weight: f64,
}

/// Returns the sum, over all crossings, of the product of the weights of the two edges. `indices`
/// holds the index of each block from the left.
pub(super) fn weighted_crossings(blocks: &BlockGraph, indices: &PerBlock<usize>) -> f64 {
    // This tree holds the dividers and lanes that pass through the current gap. They never cross each
    // other, so they stay in the tree from one gap to the next.
    let mut passing = AccumulatorTree::new(blocks.len());
    // This tree holds the lower ends of the segments of the current gap that have been counted.
    let mut counted = AccumulatorTree::new(blocks.len());
    for divider in blocks.dividers() {
        passing.add(indices[divider], blocks[divider].weight);
    }

    let mut sorted = Vec::new();
    let mut total = 0.0;
    for GapSegments { segments, .. } in blocks.segments_by_gap() {
        sorted.clear();
        for segment in segments {
            if !blocks.is_node(segment.upper) {
                // The lane ends above this gap.
                passing.add(indices[segment.upper], -segment.weight);
            }
            sorted.push(IndexedSegment {
                upper: indices[segment.upper],
                lower: indices[segment.lower],
                weight: segment.weight,
            });
        }
        sorted.sort_unstable_by_key(|segment| (segment.upper, segment.lower));
        for &IndexedSegment {
            upper,
            lower,
            weight,
        } in &sorted
        {
            let crossed_lanes =
                (passing.weight_right_of(upper) - passing.weight_right_of(lower)).abs();
            let crossed_segments = counted.weight_right_of(lower);
            total += weight * (crossed_lanes + crossed_segments);
            counted.add(lower, weight);
        }
        for segment in segments {
            counted.add(indices[segment.lower], -segment.weight);
            if !blocks.is_node(segment.lower) {
                // The lane begins below this gap.
                passing.add(indices[segment.lower], segment.weight);
            }
        }
    }
    total
}

/// A Fenwick tree that holds a weight for each index, and sums those to the right of an index.
struct AccumulatorTree {
    sums: Vec<f64>,
}

impl AccumulatorTree {
    fn new(len: usize) -> Self {
        Self {
            sums: vec![0.0; len + 1],
        }
    }

    fn add(&mut self, mut index: usize, weight: f64) {
        while index > 0 {
            self.sums[index] += weight;
            index -= lowest_set_bit(index);
        }
    }

    fn weight_right_of(&self, index: usize) -> f64 {
        let mut next = index + 1;
        let mut total = 0.0;
        while let Some(sum) = self.sums.get(next) {
            total += sum;
            next += lowest_set_bit(next);
        }
        total
    }
}

fn lowest_set_bit(index: usize) -> usize {
    index & index.wrapping_neg()
}
