//! The process graph that a map shows, and the models that become one.

mod behaviour;
mod link;
mod marks;
mod metric;
mod model;
mod order;
mod petri_net;
mod tree;

use petgraph::graph::{DiGraph, NodeIndex};

pub(crate) use self::behaviour::{FlowGuard, ModelBehaviour};
pub(crate) use self::link::{LinkRelation, LinkStrength};
pub(crate) use self::marks::{BorderStyle, EventTrigger, NodeMarks, TaskRepetition, TaskType};
pub(crate) use self::metric::{
    APPROXIMATE_SIGN, DurationStats, DurationSummary, Metric, MetricSource, Metrics, ScaleMax,
    mark_if_approximate,
};
pub(crate) use self::model::{
    AuthorRoute, AuthorShape, EdgeKind, Flow, Model, ModelLane, ModelNode, ModelPool, NodeCategory,
    NodeKind,
};
pub(crate) use self::order::depth_first_order;
pub(crate) use self::petri_net::{Marking, NetTransition, PetriNet, PlaceId, TransitionId};
pub(crate) use self::tree::{ProcessTree, TreeKind};

/// Identifies a node in every view of one log or model. A model's nodes are numbered like
/// activities.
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

    /// Returns the activity's index, unless this is the start or the end.
    pub(crate) fn activity(self) -> Option<usize> {
        self.index().checked_sub(Self::TERMINALS)
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// The index of a type in an object-centric log.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ObjectTypeId(u16);

impl ObjectTypeId {
    pub(crate) fn new(index: usize) -> Self {
        Self(index as u16)
    }

    pub(crate) fn index(self) -> usize {
        self.0.into()
    }
}

/// Each object type has a start and an end of its own. Their ids follow those of the activities.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TypeTerminals {
    pub(crate) object_type: ObjectTypeId,
    pub(crate) start: NodeId,
    pub(crate) end: NodeId,
}

impl TypeTerminals {
    pub(crate) fn new(object_type: ObjectTypeId, activity_count: usize) -> Self {
        let first = activity_count + NodeId::TERMINALS * object_type.index();
        Self {
            object_type,
            start: NodeId::of_activity(first),
            end: NodeId::of_activity(first + 1),
        }
    }

    /// Turns a node of the type's own graph into one of the combined map.
    pub(crate) fn combined_node(self, node: NodeId) -> NodeId {
        match node {
            NodeId::START => self.start,
            NodeId::END => self.end,
            activity => activity,
        }
    }

    /// Turns an edge of the type's own graph into one of the combined map.
    pub(crate) fn combined_edge(self, edge: EdgeId) -> EdgeId {
        EdgeId {
            from: self.combined_node(edge.from),
            to: self.combined_node(edge.to),
            object_type: Some(self.object_type),
        }
    }

    /// Turns an edge of the combined map into one of the type's own graph.
    pub(crate) fn own_edge(self, EdgeId { from, to, .. }: EdgeId) -> EdgeId {
        EdgeId::new(
            if from == self.start {
                NodeId::START
            } else {
                from
            },
            if to == self.end { NodeId::END } else { to },
        )
    }
}

/// Identifies an edge by its two ends. Two nodes have at most one edge in each direction, or on the
/// map of an object-centric log one for each type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct EdgeId {
    pub(crate) from: NodeId,
    pub(crate) to: NodeId,
    pub(crate) object_type: Option<ObjectTypeId>,
}

impl EdgeId {
    pub(crate) fn new(from: NodeId, to: NodeId) -> Self {
        Self {
            from,
            to,
            object_type: None,
        }
    }

    /// Returns the edge between two nodes of a model, which are given by their indices.
    pub(crate) fn between_model_nodes(from: usize, to: usize) -> Self {
        Self::new(NodeId::of_activity(from), NodeId::of_activity(to))
    }

    /// Returns the edges between the consecutive nodes of a path.
    pub(crate) fn along(path: &[NodeId]) -> impl Iterator<Item = Self> {
        path.array_windows().map(|&[from, to]| Self::new(from, to))
    }
}

/// A path from the start to the end. For a log it is a variant, and its weight is its cases.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct WeightedPath {
    pub(crate) nodes: Vec<NodeId>,
    pub(crate) weight: u64,
}

/// What the global layout of an object-centric log needs to know of one type.
#[derive(Clone, Debug)]
pub(crate) struct TypePaths {
    pub(crate) terminals: TypeTerminals,
    /// The paths run from [`NodeId::START`] to [`NodeId::END`]. Their weights say how much they
    /// matter beside those of the other types.
    pub(crate) paths: Vec<WeightedPath>,
    /// These activities belong to this type more than to any other.
    pub(crate) own_activities: Vec<NodeId>,
}

/// How often a node or an edge occurs, and in how many cases.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Frequency {
    pub(crate) count: u64,
    pub(crate) cases: u64,
    /// The highest count in any one case.
    pub(crate) max_repeats: u32,
}

impl Frequency {
    /// Adds the frequency in other cases.
    pub(crate) fn add(&mut self, other: Self) {
        self.count += other.count;
        self.cases += other.cases;
        self.max_repeats = self.max_repeats.max(other.max_repeats);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct NodeCount {
    pub(crate) node: NodeId,
    pub(crate) count: u64,
}

/// How often an edge passes through activities that the Activities slider hides. The rest of its
/// count is direct.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct IndirectCount {
    pub(crate) count: u64,
    /// Each hidden activity has the number of those times that pass it, and the highest is first.
    pub(crate) through: Vec<NodeCount>,
}

/// A node or an edge of a map.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum GraphElement {
    Node(NodeId),
    Edge(EdgeId),
}

impl GraphElement {
    pub(crate) fn is_edge(self) -> bool {
        matches!(self, Self::Edge(_))
    }

    /// Returns the node itself, or the two ends of the edge.
    pub(crate) fn nodes(self) -> impl Iterator<Item = NodeId> {
        let nodes = match self {
            Self::Node(node) => [Some(node), None],
            Self::Edge(edge) => [Some(edge.from), Some(edge.to)],
        };
        nodes.into_iter().flatten()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ProcessNode {
    pub(crate) id: NodeId,
    pub(crate) frequency: Frequency,
}

/// A directly-follows graph. Its nodes and edges are sorted by id, so equal graphs draw alike.
pub(crate) type ProcessGraph = DiGraph<ProcessNode, Frequency>;

/// Returns the activities and then the edges, each with its frequency.
pub(crate) fn elements(graph: &ProcessGraph) -> impl Iterator<Item = (GraphElement, Frequency)> {
    let activities = graph
        .node_weights()
        .filter(|node| node.id.activity().is_some())
        .map(|node| (GraphElement::Node(node.id), node.frequency));
    let edges = graph.raw_edges().iter().map(|edge| {
        let id = EdgeId::new(graph[edge.source()].id, graph[edge.target()].id);
        (GraphElement::Edge(id), edge.weight)
    });
    activities.chain(edges)
}

/// Builds the graph of these edges and the nodes that they touch. No edge may come twice.
pub(crate) fn from_edges(
    mut edges: Vec<(EdgeId, Frequency)>,
    frequency_of: impl Fn(NodeId) -> Frequency,
) -> ProcessGraph {
    edges.sort_unstable_by_key(|&(edge, _)| edge);
    let mut ids: Vec<NodeId> = edges
        .iter()
        .flat_map(|(edge, _)| [edge.from, edge.to])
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
    let index_of = |id: NodeId| NodeIndex::new(ids.partition_point(|&other| other < id));
    for (edge, frequency) in edges {
        graph.add_edge(index_of(edge.from), index_of(edge.to), frequency);
    }
    graph
}
