//! The paper's ranking (its algorithms 1 and 2) adds the new parts of each variant to a rank graph.
//!
//! The start and the end take no part. They are pinned above and below everything afterwards.

use foldhash::HashSet;

use crate::graph::{EdgeId, NodeId};
use crate::layout::stable::shared::{PerNode, VerticalDirection, WeightedVariants, node_ids};

/// A run of nodes that one variant was the first to visit, and the known nodes on either side of
/// it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct NodeSequence {
    before: Option<NodeId>,
    pub(crate) nodes: Vec<NodeId>,
    after: Option<NodeId>,
}

impl NodeSequence {
    /// Returns the edges of the run, with those from and to the known nodes.
    pub(crate) fn edges(&self) -> impl Iterator<Item = EdgeId> {
        let nodes = self.nodes.iter().copied();
        let path = self.before.into_iter().chain(nodes).chain(self.after);
        let successors = path.clone().skip(1);
        path.zip(successors).map(|(from, to)| EdgeId::new(from, to))
    }
}

pub(super) struct DiscoveredRanks {
    /// These ranks are not normalised: they can be negative, and leave gaps.
    pub(super) ranks: PerNode<i64>,
    /// The sequences are in the order of their discovery.
    pub(super) sequences: Vec<NodeSequence>,
}

pub(super) fn discover_ranks(variants: &WeightedVariants) -> DiscoveredRanks {
    let mut graph = RankGraph::new(variants.node_count);
    let mut sequences = Vec::new();
    let mut is_known = PerNode::filled(false, variants.node_count);
    for variant in &variants.by_importance {
        let activities = &variant.path[1..variant.path.len() - 1];
        let mut next = 0;
        while next < activities.len() {
            let before = activities[..next].last().copied();
            let nodes = take_unknown_nodes(&activities[next..], &mut is_known);
            if nodes.is_empty() {
                if let Some(before) = before {
                    graph.add_single_edge(EdgeId::new(before, activities[next]));
                }
                next += 1;
                continue;
            }
            next += nodes.len();
            // A sequence that returns into itself ends there. The edge back is then a single edge.
            let after = activities.get(next).filter(|node| !nodes.contains(node));
            let sequence = NodeSequence {
                before,
                nodes,
                after: after.copied(),
            };
            graph.add_sequence(&sequence);
            sequences.push(sequence);
        }
    }
    DiscoveredRanks {
        ranks: graph.ranks,
        sequences,
    }
}

/// Returns the nodes of `path` up to the first known one, and marks them as known.
fn take_unknown_nodes(path: &[NodeId], is_known: &mut PerNode<bool>) -> Vec<NodeId> {
    let mut nodes = Vec::new();
    for &node in path {
        if is_known[node] {
            break;
        }
        is_known[node] = true;
        nodes.push(node);
    }
    nodes
}

/// The nodes and edges that have been discovered so far. None of its edges is horizontal.
struct RankGraph {
    ranks: PerNode<i64>,
    /// A connected component is named by one of its nodes. A node has none until it is placed.
    components: PerNode<Option<NodeId>>,
    neighbours: PerNode<Vec<NodeId>>,
    edges: HashSet<EdgeId>,
}

impl RankGraph {
    fn new(node_count: usize) -> Self {
        Self {
            ranks: PerNode::filled(0, node_count),
            components: PerNode::filled(None, node_count),
            neighbours: PerNode::filled(Vec::new(), node_count),
            edges: HashSet::default(),
        }
    }

    /// Adds an edge between two known nodes, which is the paper's sequence of type II.
    fn add_single_edge(&mut self, edge: EdgeId) {
        if self.edges.contains(&edge) {
            return;
        }
        if self.components[edge.from] != self.components[edge.to] {
            self.merge_components(edge.from, edge.to);
        } else if self.ranks[edge.from] == self.ranks[edge.to] {
            self.shift_nodes(edge.to, 1);
        }
        self.connect(edge);
    }

    fn add_sequence(&mut self, sequence: &NodeSequence) {
        let nodes = sequence.nodes.as_slice();
        match (sequence.before, sequence.after) {
            // Types I and V form a component of their own, which starts at the top.
            (None, None) => {
                let component = nodes.last().copied();
                self.place(nodes, self.top_rank(), VerticalDirection::Down, component);
            }
            // Type III goes above the node that it leads to.
            (None, Some(after)) => {
                let first_rank = self.ranks[after] - nodes.len() as i64;
                let component = self.components[after];
                self.place(nodes, first_rank, VerticalDirection::Down, component);
            }
            // Type IV goes below the node that it leaves.
            (Some(before), None) => self.place_below(before, nodes),
            (Some(before), Some(after)) => self.place_between(before, nodes, after),
        }
        for edge in sequence.edges() {
            self.connect(edge);
        }
    }

    /// Places a sequence of type VI, which runs from one known node to another.
    fn place_between(&mut self, before: NodeId, nodes: &[NodeId], after: NodeId) {
        let edge_count = nodes.len() as i64 + 1;
        if before == after {
            self.place_below(before, nodes);
        } else if self.components[before] != self.components[after] {
            self.place_below(before, nodes);
            self.merge_components(nodes[nodes.len() - 1], after);
        } else if self.ranks[after] >= self.ranks[before] {
            self.shift_nodes(after, self.ranks[before] + edge_count - self.ranks[after]);
            self.place_below(before, nodes);
        } else {
            // The sequence loops back, and becomes a chain of back edges.
            self.shift_nodes(before, self.ranks[after] + edge_count - self.ranks[before]);
            let first_rank = self.ranks[before] - 1;
            let component = self.components[before];
            self.place(nodes, first_rank, VerticalDirection::Up, component);
        }
    }

    fn place_below(&mut self, above: NodeId, nodes: &[NodeId]) {
        let first_rank = self.ranks[above] + 1;
        let component = self.components[above];
        self.place(nodes, first_rank, VerticalDirection::Down, component);
    }

    /// Puts the nodes on consecutive ranks.
    fn place(
        &mut self,
        nodes: &[NodeId],
        first_rank: i64,
        direction: VerticalDirection,
        component: Option<NodeId>,
    ) {
        for (offset, &node) in (0..).zip(nodes) {
            self.ranks[node] = match direction {
                VerticalDirection::Down => first_rank + offset,
                VerticalDirection::Up => first_rank - offset,
            };
            self.components[node] = component;
        }
    }

    fn top_rank(&self) -> i64 {
        node_ids(self.ranks.len())
            .filter(|&node| self.components[node].is_some())
            .map(|node| self.ranks[node])
            .min()
            .unwrap_or(0)
    }

    /// Moves the component of `lower` until that node is one rank below `upper`, and merges the
    /// two.
    fn merge_components(&mut self, upper: NodeId, lower: NodeId) {
        let moved_component = self.components[lower];
        let distance = self.ranks[upper] + 1 - self.ranks[lower];
        for node in node_ids(self.ranks.len()) {
            if self.components[node] == moved_component {
                self.ranks[node] += distance;
                self.components[node] = self.components[upper];
            }
        }
    }

    /// Moves `first` down, with every node that it would otherwise reach or overtake. This is the
    /// paper's ShiftNodes.
    fn shift_nodes(&mut self, first: NodeId, distance: i64) {
        if distance <= 0 {
            return;
        }
        let mut must_move = PerNode::filled(false, self.ranks.len());
        let mut stack = vec![first];
        while let Some(node) = stack.pop() {
            if must_move[node] {
                continue;
            }
            must_move[node] = true;
            for &neighbour in &self.neighbours[node] {
                let ranks_below = self.ranks[neighbour] - self.ranks[node];
                if (1..=distance).contains(&ranks_below) {
                    stack.push(neighbour);
                }
            }
        }
        for node in node_ids(self.ranks.len()) {
            if must_move[node] {
                self.ranks[node] += distance;
            }
        }
    }

    fn connect(&mut self, edge: EdgeId) {
        self.edges.insert(edge);
        self.neighbours[edge.from].push(edge.to);
        self.neighbours[edge.to].push(edge.from);
    }
}
