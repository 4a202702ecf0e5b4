//! Process trees: block-structured models whose leaves are activities.

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ProcessTree {
    pub(crate) kind: TreeKind,
    pub(crate) children: Vec<ProcessTree>,
    /// How often the log executes this subtree, or 0 for a tree that was not mined.
    pub(crate) count: u64,
}

/// The kind of leaf, or the operator, at the root of a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum TreeKind {
    /// A leaf that does nothing, written τ in the literature.
    Silent,
    /// A leaf that holds an index into the log's activities, or into the model's nodes.
    Activity(usize),
    Sequence,
    /// Exactly one of the children runs.
    Choice,
    Parallel,
    /// One or more of the children run, in any order.
    Or,
    /// The first child is the body, and the others are redo parts. The body runs once, and once
    /// more after each redo part.
    Loop,
}

impl ProcessTree {
    pub(crate) fn leaf(kind: TreeKind, count: u64) -> Self {
        Self {
            kind,
            children: Vec::new(),
            count,
        }
    }

    /// Builds an operator in its simplest form, which may be a leaf or its only child.
    ///
    /// No operator is directly below one of its own kind, and no silent leaf is redundant.
    pub(crate) fn of(kind: TreeKind, children: Vec<Self>, count: u64) -> Self {
        let mut tree = Self::leaf(kind, count);
        for (index, child) in children.into_iter().enumerate() {
            let can_flatten = match kind {
                // The redo parts of a loop are a choice already.
                TreeKind::Loop => index > 0 && child.kind == TreeKind::Choice,
                _ => child.kind == kind,
            };
            if can_flatten {
                for grandchild in child.children {
                    tree.add_child(grandchild);
                }
            } else {
                tree.add_child(child);
            }
        }
        if tree.children.iter().all(Self::is_silent) {
            Self::leaf(TreeKind::Silent, count)
        } else if tree.children.len() == 1 {
            tree.children.remove(0)
        } else {
            tree
        }
    }

    /// Appends a child, unless it is a silent leaf that changes nothing.
    fn add_child(&mut self, child: Self) {
        if child.is_silent() {
            let first_alternative = match self.kind {
                TreeKind::Sequence | TreeKind::Parallel => return,
                TreeKind::Loop => 1,
                _ => 0,
            };
            let mut alternatives = self.children.iter_mut().skip(first_alternative);
            if let Some(earlier) = alternatives.find(|other| other.is_silent()) {
                earlier.count += child.count;
                return;
            }
        }
        self.children.push(child);
    }

    pub(crate) fn is_silent(&self) -> bool {
        self.kind == TreeKind::Silent
    }

    /// Returns this tree and all its subtrees, in pre-order.
    pub(crate) fn all(&self) -> impl Iterator<Item = &Self> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            let tree = stack.pop()?;
            stack.extend(tree.children.iter().rev());
            Some(tree)
        })
    }

    /// Returns the activities at the leaves, from left to right.
    pub(crate) fn activities(&self) -> impl Iterator<Item = usize> {
        self.all().filter_map(|tree| match tree.kind {
            TreeKind::Activity(index) => Some(index),
            _ => None,
        })
    }
}
