//! Finds paths through a model. The layouts use them in place of variants, which a model lacks.

use std::cmp::Reverse;

use foldhash::HashSet;
use petgraph::graphmap::DiGraphMap;
use petgraph::{Direction, Incoming, Outgoing};

use crate::graph::{EdgeId, EdgeKind, Model, NodeId, WeightedPath, depth_first_order};

/// A path that exists for a back edge weighs less than any other, so that the layout chooses that
/// edge as the one to draw upward.
const BACK_PATH_WEIGHT: u64 = 1;
const FORWARD_PATH_WEIGHT: u64 = 3;
/// Whole paths can have as many nodes as the model has nodes times flows. Once they have this many,
/// a further path is only its part between nodes that earlier paths pass.
const MAX_NODES_ON_WHOLE_PATHS: usize = 1_000_000;

/// Returns weighted paths from the start to the end that together pass every node, and every flow
/// within a pool. The first path is the longest, and outweighs all others together.
pub(crate) fn covering_paths(model: &Model) -> Vec<WeightedPath> {
    paths_within(model, MAX_NODES_ON_WHOLE_PATHS)
}

fn paths_within(model: &Model, max_nodes_on_whole_paths: usize) -> Vec<WeightedPath> {
    let graph = OrderedFlowGraph::new(model);
    let to_sink = graph.longest_paths(Outgoing);
    let to_source = graph.longest_paths(Incoming);

    // Forward edges are covered first, beginning with the one on the longest path.
    let mut edges = graph.edges_to_cover();
    edges.sort_by_key(|&edge| {
        let length = to_source.length(edge.from) + to_sink.length(edge.to);
        (!graph.is_before(edge.from, edge.to), Reverse(length))
    });

    let mut covered: HashSet<EdgeId> = HashSet::default();
    let mut is_passed = vec![false; graph.positions.len()];
    let mut nodes_on_paths = 0;
    let mut paths = Vec::new();
    for edge in edges {
        if covered.contains(&edge) {
            continue;
        }
        let is_whole = nodes_on_paths <= max_nodes_on_whole_paths;
        let is_last = |node: NodeId| !is_whole && is_passed[node.index()];
        let mut path: Vec<NodeId> = to_source.path(edge.from, is_last).collect();
        path.push(NodeId::START);
        path.reverse();
        path.extend(to_sink.path(edge.to, is_last));
        path.push(NodeId::END);
        // An isolated node is both ends of its edge.
        path.dedup();
        covered.extend(EdgeId::along(&path));
        nodes_on_paths += path.len();
        for node in &path {
            is_passed[node.index()] = true;
        }
        let weight = if graph.is_before(edge.to, edge.from) {
            BACK_PATH_WEIGHT
        } else {
            FORWARD_PATH_WEIGHT
        };
        paths.push(WeightedPath {
            nodes: path,
            weight,
        });
    }

    let total_weight = paths.iter().map(|path| path.weight).sum();
    if let Some(first) = paths.first_mut() {
        first.weight = total_weight;
    }
    paths
}

/// The flows within a model's pools, without self-loops, and an order of its nodes in which only
/// the edges that close a cycle lead backward.
struct OrderedFlowGraph {
    graph: DiGraphMap<NodeId, ()>,
    order: Vec<NodeId>,
    /// For each node id, this holds the node's index in `order`.
    positions: Vec<usize>,
}

impl OrderedFlowGraph {
    fn new(model: &Model) -> Self {
        let mut graph = DiGraphMap::new();
        for index in 0..model.nodes.len() {
            graph.add_node(NodeId::of_activity(index));
        }
        for flow in &model.flows {
            let joins_pools = matches!(flow.kind, EdgeKind::Message | EdgeKind::Expansion);
            if !joins_pools && flow.from != flow.to {
                let from = NodeId::of_activity(flow.from);
                let to = NodeId::of_activity(flow.to);
                graph.add_edge(from, to, ());
            }
        }
        let order = depth_first_order(&graph);
        let mut positions = vec![0; NodeId::TERMINALS + model.nodes.len()];
        for (position, node) in order.iter().enumerate() {
            positions[node.index()] = position;
        }
        Self {
            graph,
            order,
            positions,
        }
    }

    fn is_before(&self, node: NodeId, other: NodeId) -> bool {
        self.positions[node.index()] < self.positions[other.index()]
    }

    /// Returns all edges, and for each isolated node an edge to itself, so that it gets a path too.
    fn edges_to_cover(&self) -> Vec<EdgeId> {
        let mut edges: Vec<EdgeId> = self
            .graph
            .all_edges()
            .map(|(from, to, ())| EdgeId::new(from, to))
            .collect();
        for node in self.graph.nodes() {
            let has_edges = |direction| {
                let mut neighbours = self.graph.neighbors_directed(node, direction);
                neighbours.next().is_some()
            };
            if !has_edges(Incoming) && !has_edges(Outgoing) {
                edges.push(EdgeId::new(node, node));
            }
        }
        edges
    }

    /// Finds the longest path from each node, along or against the forward edges. Of two equally
    /// long continuations, the node that comes first in the model wins.
    fn longest_paths(&self, direction: Direction) -> LongestPaths {
        // Each node is visited after all nodes that its path can continue with.
        let mut nodes = self.order.clone();
        if direction == Outgoing {
            nodes.reverse();
        }
        let mut paths = LongestPaths {
            lengths: vec![0; self.positions.len()],
            next: vec![None; self.positions.len()],
        };
        for node in nodes {
            let next = self
                .graph
                .neighbors_directed(node, direction)
                .filter(|&other| match direction {
                    Outgoing => self.is_before(node, other),
                    Incoming => self.is_before(other, node),
                })
                .min_by_key(|&other| (Reverse(paths.length(other)), other));
            paths.lengths[node.index()] = 1 + next.map_or(0, |next| paths.length(next));
            paths.next[node.index()] = next;
        }
        paths
    }
}

/// For each node id, the number of nodes on its longest path and the next node of that path.
struct LongestPaths {
    lengths: Vec<usize>,
    next: Vec<Option<NodeId>>,
}

impl LongestPaths {
    fn length(&self, node: NodeId) -> usize {
        self.lengths[node.index()]
    }

    /// Returns the nodes of the path, beginning with `first` itself.
    fn path(
        &self,
        first: NodeId,
        is_last: impl Fn(NodeId) -> bool,
    ) -> impl Iterator<Item = NodeId> {
        let next = move |&node: &NodeId| self.next[node.index()].filter(|_| !is_last(node));
        std::iter::successors(Some(first), next)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::{Flow, ModelNode, NodeKind};

    #[test]
    fn shortened_paths_cover_every_flow_and_follow_only_flows() {
        let mut rng = fastrand::Rng::with_seed(1);
        let node_count = 200;
        let mut ends =
            std::collections::BTreeSet::from_iter((1..node_count).map(|to| [to - 1, to]));
        ends.extend((0..400).map(|_| [rng.usize(..node_count), rng.usize(..node_count)]));
        ends.retain(|[from, to]| from != to);
        let flow_between = |&[from, to]: &[usize; 2]| Flow {
            from,
            to,
            kind: EdgeKind::Flow,
            label: String::new(),
            guard: Default::default(),
            route: Default::default(),
        };
        let model = Model {
            nodes: vec![ModelNode::new("", NodeKind::Activity, ""); node_count],
            flows: ends.iter().map(flow_between).collect(),
            ..Model::default()
        };
        let paths = paths_within(&model, 0);
        let inner_edges = paths
            .iter()
            .flat_map(|path| EdgeId::along(&path.nodes[1..path.nodes.len() - 1]));
        let flows = ends
            .iter()
            .map(|&[from, to]| EdgeId::between_model_nodes(from, to));
        assert_eq!(HashSet::from_iter(inner_edges), HashSet::from_iter(flows));
        let nodes_on_paths: usize = paths.iter().map(|path| path.nodes.len()).sum();
        assert!(
            nodes_on_paths <= node_count + 4 * ends.len(),
            "{nodes_on_paths}"
        );
    }
}
