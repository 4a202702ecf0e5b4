//! What the folded layout is told about a graph besides its edges.

/// How nodes, by their indices, belong together. The edges that this implies have to be in the graph.
#[derive(Clone, Debug)]
pub(crate) enum Nest {
    Node(usize),
    /// Never empty. It is flattened, and so can fold.
    Row(Vec<Nest>),
    /// Branches above one another, between two nodes.
    Fork([usize; 2], Vec<Nest>),
    /// A body between two nodes, and what sits on each way back from the second to the first.
    Loop([usize; 2], Box<Nest>, Vec<Option<Nest>>),
    Optional(Box<Nest>),
    /// Nodes above one another, which edges reach only as a group.
    Stack(Vec<usize>),
}

impl Nest {
    pub(crate) fn renumber(&mut self, new: &dyn Fn(usize) -> usize) {
        let (nodes, inner): (&mut [usize], Vec<&mut Self>) = match self {
            Self::Node(node) => (std::slice::from_mut(node), Vec::new()),
            Self::Stack(nodes) => (nodes, Vec::new()),
            Self::Row(members) => (&mut [], members.iter_mut().collect()),
            Self::Optional(inner) => (&mut [], vec![inner]),
            Self::Fork(ends, branches) => (ends, branches.iter_mut().collect()),
            Self::Loop(ends, body, redos) => (
                ends,
                redos.iter_mut().flatten().chain([&mut **body]).collect(),
            ),
        };
        nodes.iter_mut().for_each(|node| *node = new(*node));
        inner.into_iter().for_each(|nest| nest.renumber(new));
    }
}
