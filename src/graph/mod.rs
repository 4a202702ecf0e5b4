//! The process graph that a map shows, and the models that become one.

mod metric;
mod model;
mod tree;

pub(crate) use metric::{DurationStats, Metric, MetricSource, Metrics};
pub(crate) use model::{EdgeKind, Flow, Model, ModelNode, NodeCategory, NodeKind};
use petgraph::graph::DiGraph;
pub(crate) use tree::{Tree, TreeKind};

/// A node's identity in every view of one log or model. A model's nodes are numbered like activities.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(pub(crate) u32);

impl NodeId {
    pub(crate) const START: Self = Self(0);
    pub(crate) const END: Self = Self(1);
    /// The number of ids that come before the first activity's.
    pub(crate) const TERMINALS: usize = 2;

    pub(crate) fn of_activity(index: usize) -> Self {
        Self((index + Self::TERMINALS) as u32)
    }

    /// The activity's index, unless this is the start or the end.
    pub(crate) fn activity(self) -> Option<usize> {
        self.index().checked_sub(Self::TERMINALS)
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// How often something happens, and in how many cases.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Frequency {
    pub(crate) count: u64,
    pub(crate) cases: u64,
    /// In any one case.
    pub(crate) max_repeats: u32,
}

/// A node or an edge of a map.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum GraphElement {
    Node(NodeId),
    Edge(NodeId, NodeId),
}

impl GraphElement {
    pub(crate) fn nodes(self) -> impl Iterator<Item = NodeId> {
        let (first, second) = match self {
            Self::Node(node) => (node, None),
            Self::Edge(from, to) => (from, Some(to)),
        };
        [first].into_iter().chain(second)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ProcessNode {
    pub(crate) id: NodeId,
    pub(crate) frequency: Frequency,
}

/// Nodes are in the order of their ids and edges in that of their ends, so equal graphs draw alike.
pub(crate) type ProcessGraph = DiGraph<ProcessNode, Frequency>;

/// The activities, and then the edges.
pub(crate) fn elements(graph: &ProcessGraph) -> impl Iterator<Item = (GraphElement, Frequency)> {
    let nodes = graph
        .node_weights()
        .filter(|node| node.id.activity().is_some())
        .map(|node| (GraphElement::Node(node.id), node.frequency));
    nodes.chain(graph.raw_edges().iter().map(|edge| {
        (
            GraphElement::Edge(graph[edge.source()].id, graph[edge.target()].id),
            edge.weight,
        )
    }))
}

/// The graph of these edges and the nodes that they touch. An edge must not come twice.
pub(crate) fn from_edges(
    mut edges: Vec<((NodeId, NodeId), Frequency)>,
    frequency_of: impl Fn(NodeId) -> Frequency,
) -> ProcessGraph {
    edges.sort_unstable_by_key(|&(ends, _)| ends);
    let mut ids: Vec<NodeId> = edges
        .iter()
        .flat_map(|&((from, to), _)| [from, to])
        .collect();
    ids.sort_unstable();
    ids.dedup();
    let mut graph = ProcessGraph::with_capacity(ids.len(), edges.len());
    for &id in &ids {
        graph.add_node(ProcessNode {
            id,
            frequency: frequency_of(id),
        });
    }
    let index =
        |id: NodeId| petgraph::graph::NodeIndex::new(ids.partition_point(|&other| other < id));
    for ((from, to), frequency) in edges {
        graph.add_edge(index(from), index(to), frequency);
    }
    graph
}
