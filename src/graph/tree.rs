//! Process trees.

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Tree {
    pub(crate) kind: TreeKind,
    pub(crate) children: Vec<Tree>,
    /// How often the log runs it, or 0 for a tree that was not mined.
    pub(crate) count: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum TreeKind {
    Silent,
    /// With its index among the log's activities, or among the tree's own names.
    Activity(usize),
    Sequence,
    Choice,
    Parallel,
    /// One or more of its children, in any order.
    Or,
    /// The first child, and then any number of times one of the others and the first again.
    Loop,
}

impl Tree {
    pub(crate) fn leaf(kind: TreeKind, count: u64) -> Self {
        Self {
            kind,
            children: Vec::new(),
            count,
        }
    }

    /// In its simplest form: with no operator directly below its like, and no silent step that changes nothing.
    pub(crate) fn of(kind: TreeKind, children: Vec<Self>, count: u64) -> Self {
        let mut flat: Vec<Self> = Vec::new();
        for (index, child) in children.into_iter().enumerate() {
            let merges = if kind == TreeKind::Loop {
                index > 0 && child.kind == TreeKind::Choice
            } else {
                child.kind == kind
            };
            for child in if merges { child.children } else { vec![child] } {
                let mut alternatives = flat.iter_mut().skip(usize::from(kind == TreeKind::Loop));
                match alternatives
                    .find(|other| other.is_silent())
                    .filter(|_| child.is_silent())
                {
                    Some(earlier) => earlier.count += child.count,
                    None if child.is_silent()
                        && matches!(kind, TreeKind::Sequence | TreeKind::Parallel) => {}
                    None => flat.push(child),
                }
            }
        }
        match flat.len() {
            _ if flat.iter().all(Self::is_silent) => Self::leaf(TreeKind::Silent, count),
            1 => flat.remove(0),
            _ => Self {
                kind,
                children: flat,
                count,
            },
        }
    }

    pub(crate) fn is_silent(&self) -> bool {
        self.kind == TreeKind::Silent
    }

    /// Itself and all below it, parents first.
    pub(crate) fn all(&self) -> impl Iterator<Item = &Self> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            stack
                .pop()
                .inspect(|tree| stack.extend(tree.children.iter().rev()))
        })
    }

    pub(crate) fn activities(&self) -> impl Iterator<Item = usize> {
        self.all().filter_map(|tree| {
            if let TreeKind::Activity(index) = tree.kind {
                Some(index)
            } else {
                None
            }
        })
    }
}
