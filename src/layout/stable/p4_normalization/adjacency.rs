//! The neighbours of all blocks lie in one vector, because crossing minimization scans them often.

use super::elements::EdgeSegment;
use crate::layout::stable::shared::BlockId;

/// The block at the other end of a segment, with the weight of the segment.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct WeightedNeighbour {
    pub(crate) block: BlockId,
    pub(crate) weight: f64,
}

/// Each block has two consecutive lists: its neighbours above, and then its neighbours below.
pub(super) struct BlockAdjacency {
    neighbours: Vec<WeightedNeighbour>,
    /// List `n` lies at `starts[n]..starts[n + 1]`.
    starts: Vec<usize>,
}

fn list_above(block: BlockId) -> usize {
    2 * block.index()
}

fn list_below(block: BlockId) -> usize {
    2 * block.index() + 1
}

impl BlockAdjacency {
    pub(super) fn new(block_count: usize, segments: &[EdgeSegment]) -> Self {
        let mut starts = vec![0; 2 * block_count + 1];
        for segment in segments {
            starts[list_above(segment.lower)] += 1;
            starts[list_below(segment.upper)] += 1;
        }
        for list in 1..starts.len() {
            starts[list] += starts[list - 1];
        }
        // Each start is now at the end of its list, and moves to the front as the list fills.
        let neighbours = vec![WeightedNeighbour::default(); 2 * segments.len()];
        let mut adjacency = Self { neighbours, starts };
        for segment in segments {
            adjacency.prepend(list_above(segment.lower), segment.upper, segment.weight);
            adjacency.prepend(list_below(segment.upper), segment.lower, segment.weight);
        }
        adjacency
    }

    fn prepend(&mut self, list: usize, block: BlockId, weight: f64) {
        self.starts[list] -= 1;
        self.neighbours[self.starts[list]] = WeightedNeighbour { block, weight };
    }

    pub(super) fn above(&self, block: BlockId) -> &[WeightedNeighbour] {
        self.lists(list_above(block), list_above(block))
    }

    pub(super) fn below(&self, block: BlockId) -> &[WeightedNeighbour] {
        self.lists(list_below(block), list_below(block))
    }

    pub(super) fn above_and_below(&self, block: BlockId) -> &[WeightedNeighbour] {
        self.lists(list_above(block), list_below(block))
    }

    #[inline]
    fn lists(&self, first: usize, last: usize) -> &[WeightedNeighbour] {
        &self.neighbours[self.starts[first]..self.starts[last + 1]]
    }
}
