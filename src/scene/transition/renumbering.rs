//! Prepares a scene for a transition to one with other nodes, as after a merge.

use std::collections::{BTreeMap, BTreeSet};

use crate::graph::{EdgeId, NodeId};
use crate::scene::{Scene, SceneEdge, SceneNode};

/// The nodes of the next scene that each node becomes. One that is not listed has no successor.
#[derive(Debug, Default)]
pub(crate) struct NodeSuccessors(pub(crate) BTreeMap<NodeId, BTreeSet<NodeId>>);

impl NodeSuccessors {
    /// Returns the successor of a node that has exactly one.
    pub(crate) fn only_one_of(&self, node: NodeId) -> Option<NodeId> {
        let successors = self
            .0
            .get(&node)
            .filter(|successors| successors.len() == 1)?;
        successors.first().copied()
    }
}

impl Scene {
    /// Returns the same picture with the ids of `next`.
    ///
    /// Nodes that merge share an id, and so move to one place. A node that is expanded has a copy
    /// for each of its parts. What leaves gets an id that `next` does not use.
    pub(crate) fn renumbered(&self, successors: &NodeSuccessors, next: &Self) -> Self {
        let first_unused = next
            .nodes
            .last()
            .map_or(0, |node| node.id.0 + 1)
            .max(NodeId::TERMINALS as u32);
        let mut new_ids: BTreeMap<NodeId, Vec<NodeId>> = BTreeMap::new();
        let mut nodes = Vec::new();
        for (unused, node) in (first_unused..).zip(&self.nodes) {
            let all = successors.0.get(&node.id).into_iter().flatten().copied();
            let mut ids: Vec<NodeId> = all.filter(|&id| next.node(id).is_some()).collect();
            if ids.is_empty() {
                ids.push(NodeId(unused));
            }
            nodes.extend(ids.iter().map(|&id| SceneNode { id, ..node.clone() }));
            new_ids.insert(node.id, ids);
        }
        nodes.sort_by_key(|node| node.id);
        let next_edges: BTreeSet<EdgeId> = next.edges.iter().map(|edge| edge.id).collect();
        let mut edges = Vec::new();
        for edge in &self.edges {
            let ids = successors_of_edge(edge.id, &new_ids, &next_edges);
            edges.extend(ids.into_iter().map(|id| SceneEdge { id, ..edge.clone() }));
        }
        edges.sort_by_key(|edge| edge.id);
        Self {
            nodes,
            edges,
            ..self.clone()
        }
    }
}

/// An edge that `next_edges` has no successor for gets one id, under which it leaves.
fn successors_of_edge(
    edge: EdgeId,
    new_ids: &BTreeMap<NodeId, Vec<NodeId>>,
    next_edges: &BTreeSet<EdgeId>,
) -> Vec<EdgeId> {
    let ids_of = |node: NodeId| new_ids.get(&node).into_iter().flatten().copied();
    let candidates = ids_of(edge.from)
        .flat_map(|from| ids_of(edge.to).map(move |to| EdgeId { from, to, ..edge }));
    let staying: Vec<EdgeId> = candidates
        .clone()
        .filter(|id| next_edges.contains(id))
        .collect();
    if staying.is_empty() {
        candidates.take(1).collect()
    } else {
        staying
    }
}
