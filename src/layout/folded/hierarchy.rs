//! Says how the nodes of a graph are grouped, which is the folded layout's second input.

/// A tree whose leaves are indices of nodes. The edges that it implies have to be in the graph.
#[derive(Clone, Debug)]
pub(crate) enum NodeHierarchy {
    Node(usize),
    /// The members follow one another, and there is at least one. They join the line around the
    /// sequence, so that line can fold between them.
    Row(Vec<NodeHierarchy>),
    /// The branches stand above one another, between a split node and a join node.
    Fork {
        split: usize,
        join: usize,
        branches: Vec<NodeHierarchy>,
    },
    /// The body lies between an entry node and an exit node. Each redo part is a connector from the
    /// exit back to the entry, which is a plain edge if the part is `None`.
    Loop {
        entry: usize,
        exit: usize,
        body: Box<NodeHierarchy>,
        redo_parts: Vec<Option<NodeHierarchy>>,
    },
    /// The part may be skipped, which an outline around it shows.
    Optional(Box<NodeHierarchy>),
    /// The nodes stand above one another, and edges reach them only as a group.
    Stack(Vec<usize>),
}

impl NodeHierarchy {
    /// Replaces each node's index by what `new_index` returns for it.
    pub(crate) fn renumber(&mut self, new_index: &dyn Fn(usize) -> usize) {
        match self {
            Self::Node(node) => *node = new_index(*node),
            Self::Row(members) => {
                for member in members {
                    member.renumber(new_index);
                }
            }
            Self::Fork {
                split,
                join,
                branches,
            } => {
                *split = new_index(*split);
                *join = new_index(*join);
                for branch in branches {
                    branch.renumber(new_index);
                }
            }
            Self::Loop {
                entry,
                exit,
                body,
                redo_parts,
            } => {
                *entry = new_index(*entry);
                *exit = new_index(*exit);
                body.renumber(new_index);
                for redo_part in redo_parts.iter_mut().flatten() {
                    redo_part.renumber(new_index);
                }
            }
            Self::Optional(part) => part.renumber(new_index),
            Self::Stack(nodes) => {
                for node in nodes {
                    *node = new_index(*node);
                }
            }
        }
    }
}
