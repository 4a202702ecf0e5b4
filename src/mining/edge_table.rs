//! The table in which the innermost loops keep a value for each edge.

use foldhash::HashMap;

use crate::graph::{EdgeId, NodeId};

/// Up to this many nodes, a matrix has a place for every possible edge.
const MAX_NODES_OF_MATRIX: usize = 512;

/// Unlike an [`EdgeId`] it has no object type. It fits in one word, and so is quicker to hash.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct EdgeEnds {
    pub(super) from: NodeId,
    pub(super) to: NodeId,
}

impl EdgeEnds {
    pub(super) fn new(from: NodeId, to: NodeId) -> Self {
        Self { from, to }
    }

    pub(super) fn id(self) -> EdgeId {
        EdgeId::new(self.from, self.to)
    }
}

/// A map from edges to values, which keeps the order in which the edges were added.
pub(super) struct EdgeTable<T> {
    numbers: EdgeNumbers,
    edges: Vec<EdgeEnds>,
    values: Vec<T>,
}

/// Edges are numbered from 1, and 0 stands for one that has no value yet.
enum EdgeNumbers {
    Matrix { node_count: usize, cells: Vec<u32> },
    Hashed(HashMap<EdgeEnds, u32>),
}

impl<T> EdgeTable<T> {
    pub(super) fn new(node_count: usize) -> Self {
        let numbers = if node_count <= MAX_NODES_OF_MATRIX {
            let cells = vec![0; node_count * node_count];
            EdgeNumbers::Matrix { node_count, cells }
        } else {
            EdgeNumbers::Hashed(HashMap::default())
        };
        Self {
            numbers,
            edges: Vec::new(),
            values: Vec::new(),
        }
    }

    #[inline(always)]
    pub(super) fn get_or_add(&mut self, edge: EdgeEnds, new_value: impl FnOnce() -> T) -> &mut T {
        let index = self.index_or_add(edge, new_value);
        &mut self.values[index as usize]
    }

    /// Returns the edge's index among [`Self::values_mut`].
    #[inline(always)]
    pub(super) fn index_or_add(&mut self, edge: EdgeEnds, new_value: impl FnOnce() -> T) -> u32 {
        let known = match &self.numbers {
            EdgeNumbers::Matrix { node_count, cells } => {
                cells[edge.from.index() * node_count + edge.to.index()]
            }
            EdgeNumbers::Hashed(numbers) => numbers.get(&edge).copied().unwrap_or(0),
        };
        let number = match known {
            0 => self.add(edge, new_value),
            number => number,
        };
        number - 1
    }

    pub(super) fn values_mut(&mut self) -> &mut [T] {
        &mut self.values
    }

    #[cold]
    fn add(&mut self, edge: EdgeEnds, new_value: impl FnOnce() -> T) -> u32 {
        self.edges.push(edge);
        self.values.push(new_value());
        let number = self.values.len() as u32;
        match &mut self.numbers {
            EdgeNumbers::Matrix { node_count, cells } => {
                cells[edge.from.index() * *node_count + edge.to.index()] = number;
            }
            EdgeNumbers::Hashed(numbers) => {
                numbers.insert(edge, number);
            }
        }
        number
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = (EdgeEnds, &T)> {
        self.edges.iter().copied().zip(&self.values)
    }

    pub(super) fn into_entries(self) -> impl Iterator<Item = (EdgeEnds, T)> {
        self.edges.into_iter().zip(self.values)
    }
}
