//! Sifting reorders the activities from top to bottom, so that less weight lies on back edges.
//!
//! This is not in the paper, where one rare, early variant can decide a frequent edge's direction.

use fixedbitset::FixedBitSet;

use crate::graph::NodeId;
use crate::layout::stable::shared::{PerNode, VerticalDirection, WeightedEdge, node_ids};

const MAX_ROUNDS: usize = 24;
/// The search ends after this many rounds in a row have gained nothing.
const MAX_IDLE_ROUNDS: usize = 3;
/// All rounds together may try this many moves.
const SIFTING_BUDGET: usize = 30_000_000;

/// Returns all activities from top to bottom, with those of the main path in its order.
pub(super) fn order_activities(
    discovered_ranks: &PerNode<i64>,
    edges: &[WeightedEdge],
    main_path: &[NodeId],
) -> Vec<NodeId> {
    let mut order = LinearArrangement::new(discovered_ranks, edges, main_path);
    order.reduce_back_edges();
    order.activities
}

/// An edge as seen from one of its ends.
#[derive(Clone, Copy)]
struct SignedEdge {
    other_end: NodeId,
    /// The weight is positive for an edge to the other end, and negative for an edge from it.
    weight: i64,
}

/// Moving a node to `index` takes `gain` off the weight of the back edges.
#[derive(Clone, Copy)]
struct SiftingMove {
    index: usize,
    gain: i64,
}

/// The activities in one line. No move takes a node of the main path past another one.
struct LinearArrangement {
    activities: Vec<NodeId>,
    edges: PerNode<Vec<SignedEdge>>,
    is_on_main_path: PerNode<bool>,
    /// While a node is sifted, this holds the sum of its signed edges to each other node.
    net_weights: PerNode<i64>,
}

impl LinearArrangement {
    fn new(ranks: &PerNode<i64>, edges: &[WeightedEdge], main_path: &[NodeId]) -> Self {
        let node_count = ranks.len();
        let mut signed_edges = PerNode::filled(Vec::new(), node_count);
        for &WeightedEdge { edge, weight } in edges {
            signed_edges[edge.from].push(SignedEdge {
                other_end: edge.to,
                weight: weight as i64,
            });
            signed_edges[edge.to].push(SignedEdge {
                other_end: edge.from,
                weight: -(weight as i64),
            });
        }
        let mut is_on_main_path = PerNode::filled(false, node_count);
        for &node in main_path {
            is_on_main_path[node] = true;
        }

        let mut activities: Vec<NodeId> = node_ids(node_count).skip(NodeId::TERMINALS).collect();
        activities.sort_by_key(|&node| ranks[node]);
        // Discovery can put an activity of the main path that follows a repeat above an earlier
        // one.
        let main_slots = activities.iter_mut().filter(|node| is_on_main_path[**node]);
        for (slot, &node) in main_slots.zip(&main_path[1..]) {
            *slot = node;
        }
        Self {
            activities,
            edges: signed_edges,
            is_on_main_path,
            net_weights: PerNode::filled(0, node_count),
        }
    }

    /// Nodes slide down in one round and up in the next, which makes different moves possible.
    fn reduce_back_edges(&mut self) {
        let moves_per_round = self.activities.len().pow(2).max(1);
        let rounds = (SIFTING_BUDGET / moves_per_round).min(MAX_ROUNDS);
        let directions = [VerticalDirection::Down, VerticalDirection::Up];
        let mut idle_rounds = 0;
        for direction in directions.into_iter().cycle().take(rounds) {
            if self.run_round(direction) {
                idle_rounds = 0;
            } else {
                idle_rounds += 1;
            }
            if idle_rounds == MAX_IDLE_ROUNDS {
                break;
            }
        }
    }

    /// Sifts the node at each index, or slides it if sifting gains nothing. Returns whether the
    /// weight of the back edges fell.
    fn run_round(&mut self, direction: VerticalDirection) -> bool {
        let count = self.activities.len();
        let mut has_gained = false;
        for visited in 0..count {
            let index = match direction {
                VerticalDirection::Down => count - 1 - visited,
                VerticalDirection::Up => visited,
            };
            if self.sift(index) {
                has_gained = true;
            } else {
                self.slide(index, direction);
            }
        }
        has_gained
    }

    /// Moves the node at `index` to the nearest index that leaves the least weight on back edges.
    /// Returns whether it moved.
    fn sift(&mut self, index: usize) -> bool {
        let node = self.activities[index];
        for edge in &self.edges[node] {
            self.net_weights[edge.other_end] += edge.weight;
        }
        let upward = self.best_move(index, VerticalDirection::Up);
        let downward = self.best_move(index, VerticalDirection::Down);
        for edge in &self.edges[node] {
            self.net_weights[edge.other_end] = 0;
        }

        let best = if downward.gain > upward.gain {
            downward
        } else {
            upward
        };
        if best.gain == 0 {
            return false;
        }
        self.activities.remove(index);
        self.activities.insert(best.index, node);
        true
    }

    /// Returns the best move in one direction for the node at `start`, which may be to stay.
    fn best_move(&self, start: usize, direction: VerticalDirection) -> SiftingMove {
        let node = self.activities[start];
        let mut current = SiftingMove {
            index: start,
            gain: 0,
        };
        let mut best = current;
        while let Some(next) = self.next_index(current.index, direction) {
            let other = self.activities[next];
            if !self.may_pass(node, other) {
                break;
            }
            current.index = next;
            match direction {
                VerticalDirection::Up => current.gain += self.net_weights[other],
                VerticalDirection::Down => current.gain -= self.net_weights[other],
            }
            if current.gain > best.gain {
                best = current;
            }
        }
        best
    }

    /// Moves the node at `index` until it meets a neighbour, and so reverses no edge.
    fn slide(&mut self, mut index: usize, direction: VerticalDirection) {
        let node = self.activities[index];
        let edges = self.edges[node].iter();
        let neighbours: FixedBitSet = edges.map(|edge| edge.other_end.index()).collect();
        while let Some(next) = self.next_index(index, direction) {
            let other = self.activities[next];
            if neighbours.contains(other.index()) || !self.may_pass(node, other) {
                break;
            }
            self.activities.swap(index, next);
            index = next;
        }
    }

    fn next_index(&self, index: usize, direction: VerticalDirection) -> Option<usize> {
        match direction {
            VerticalDirection::Up => index.checked_sub(1),
            VerticalDirection::Down => Some(index + 1).filter(|&next| next < self.activities.len()),
        }
    }

    fn may_pass(&self, node: NodeId, other: NodeId) -> bool {
        !(self.is_on_main_path[node] && self.is_on_main_path[other])
    }
}
