//! The key under which the innermost loops count an edge.

use crate::graph::{EdgeId, NodeId};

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
