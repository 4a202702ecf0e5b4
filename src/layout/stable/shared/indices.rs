//! Typed indices keep the nodes of a log apart from the blocks of a view.
//!
//! The global phases name a node by its [`NodeId`]. The phases of a view name a node or a lane by
//! its [`BlockId`]. Rows, and the nodes and edges of a `SizedGraph`, are plain indices.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut, Index, IndexMut};

use crate::graph::NodeId;

/// The index of a block in a view's block graph. The view's nodes come first, in the view's order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct BlockId(u32);

impl BlockId {
    pub(crate) fn new(index: usize) -> Self {
        Self(index as u32)
    }

    /// Returns the block of the view's node with this index.
    pub(crate) fn of_node(node: usize) -> Self {
        Self::new(node)
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// Returns the ids of all nodes of a log that has `node_count` of them.
pub(crate) fn node_ids(node_count: usize) -> impl Iterator<Item = NodeId> {
    (0..node_count as u32).map(NodeId)
}

/// An id of this kind counts from 0 without gaps, and so it can index a vector.
pub(crate) trait DenseId: Copy {
    fn to_index(self) -> usize;
}

impl DenseId for NodeId {
    fn to_index(self) -> usize {
        self.index()
    }
}

impl DenseId for BlockId {
    fn to_index(self) -> usize {
        self.index()
    }
}

/// One value for each node of a log.
pub(crate) type PerNode<T> = IdVec<NodeId, T>;
/// One value for each block of a view.
pub(crate) type PerBlock<T> = IdVec<BlockId, T>;

/// A vector that is indexed by one kind of id. In all other respects it is a slice.
#[derive(Clone, Debug)]
pub(crate) struct IdVec<Id, T> {
    values: Vec<T>,
    id: PhantomData<Id>,
}

impl<Id, T: Clone> IdVec<Id, T> {
    pub(crate) fn filled(value: T, len: usize) -> Self {
        Self::from(vec![value; len])
    }
}

impl<Id, T> From<Vec<T>> for IdVec<Id, T> {
    fn from(values: Vec<T>) -> Self {
        Self {
            values,
            id: PhantomData,
        }
    }
}

impl<Id, T> FromIterator<T> for IdVec<Id, T> {
    fn from_iter<Values: IntoIterator<Item = T>>(values: Values) -> Self {
        Self::from(Vec::from_iter(values))
    }
}

impl<Id: DenseId, T> Index<Id> for IdVec<Id, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: Id) -> &T {
        &self.values[id.to_index()]
    }
}

impl<Id: DenseId, T> IndexMut<Id> for IdVec<Id, T> {
    #[inline]
    fn index_mut(&mut self, id: Id) -> &mut T {
        &mut self.values[id.to_index()]
    }
}

impl<Id, T> Deref for IdVec<Id, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.values
    }
}

impl<Id, T> DerefMut for IdVec<Id, T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.values
    }
}
