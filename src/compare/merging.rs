//! One graph for all panes, in which matched nodes are one (Andrews, Wohlfahrt and Wurzinger 2009).

use std::collections::{BTreeMap, BTreeSet};

use pathfinding::kuhn_munkres::kuhn_munkres;
use pathfinding::matrix::Matrix;

use super::{BySide, Link};
use crate::graph::{EdgeId, GraphElement, NodeId};
use crate::layout::{Drawing, SizedEdge, SizedGraph, SizedNode};

/// The Hungarian method needs whole weights, so a similarity of 1 counts as this many.
const SIMILARITY_SCALE: i64 = 1_000;
/// Each pane's heaviest edge gets this count, so a small pane weighs as much as a large one.
const MAX_EDGE_COUNT: f64 = 1e6;

/// Returns as many links as possible with no node in two of them, and among such sets the most
/// similar. `similarity` is from 0 to 1.
pub(crate) fn matching(links: &BTreeSet<Link>, similarity: impl Fn(Link) -> f64) -> Vec<Link> {
    let BySide { left, right } = BySide::from_fn(|side| {
        let nodes: BTreeSet<NodeId> = links.iter().map(|link| link[side]).collect();
        Vec::from_iter(nodes)
    });
    if left.len() == links.len() && right.len() == links.len() {
        return links.iter().copied().collect();
    }
    let link_at = |row: usize, column: usize| {
        let link = Link::new(left[row], *right.get(column)?);
        links.contains(&link).then_some(link)
    };
    // One more link outweighs all similarities together.
    let link_weight = SIMILARITY_SCALE * (left.len() as i64 + 1);
    let weight = |link: Link| link_weight + (SIMILARITY_SCALE as f64 * similarity(link)) as i64;
    let column_count = left.len().max(right.len());
    let weights = Matrix::from_fn(left.len(), column_count, |(row, column)| {
        link_at(row, column).map_or(0, weight)
    });
    let (_, columns) = kuhn_munkres(&weights);
    columns
        .into_iter()
        .enumerate()
        .filter_map(|(row, column)| link_at(row, column))
        .collect()
}

/// Gives each node of each pane an id in the merged graph. All starts are one node, as are all
/// ends.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct MergedIds {
    by_pane: Vec<Vec<NodeId>>,
    pub(crate) count: usize,
}

impl MergedIds {
    /// `matchings[p]` joins pane `p` to the next.
    pub(crate) fn new(node_counts: &[usize], matchings: &[Vec<Link>]) -> Self {
        let mut merged = Self {
            by_pane: Vec::new(),
            count: NodeId::TERMINALS,
        };
        for (pane, &node_count) in node_counts.iter().enumerate() {
            let mut matched_ids = BTreeMap::new();
            if let Some(previous) = pane.checked_sub(1) {
                for link in matchings[previous]
                    .iter()
                    .filter(|link| link.left.activity().is_some())
                {
                    matched_ids.insert(link.right, merged.get(previous, link.left));
                }
            }
            let mut ids = Vec::with_capacity(node_count);
            for node in (0..node_count as u32).map(NodeId) {
                ids.push(match matched_ids.get(&node) {
                    _ if node.activity().is_none() => node,
                    Some(&id) => id,
                    None => merged.add_id(),
                });
            }
            merged.by_pane.push(ids);
        }
        merged
    }

    pub(crate) fn get(&self, pane: usize, node: NodeId) -> NodeId {
        self.by_pane[pane][node.index()]
    }

    pub(crate) fn edge(&self, pane: usize, edge: EdgeId) -> EdgeId {
        EdgeId::new(self.get(pane, edge.from), self.get(pane, edge.to))
    }

    pub(crate) fn element(&self, pane: usize, element: GraphElement) -> GraphElement {
        match element {
            GraphElement::Node(node) => GraphElement::Node(self.get(pane, node)),
            GraphElement::Edge(edge) => GraphElement::Edge(self.edge(pane, edge)),
        }
    }

    /// Returns the pane's own element that a merged one stands for, if its process has the nodes.
    pub(crate) fn origin(&self, pane: usize, merged: GraphElement) -> Option<GraphElement> {
        let own_node = |node: NodeId| {
            let index = self.by_pane[pane].iter().position(|&id| id == node)?;
            Some(NodeId(index as u32))
        };
        Some(match merged {
            GraphElement::Node(node) => GraphElement::Node(own_node(node)?),
            GraphElement::Edge(edge) => {
                GraphElement::Edge(EdgeId::new(own_node(edge.from)?, own_node(edge.to)?))
            }
        })
    }

    fn add_id(&mut self) -> NodeId {
        let id = NodeId(self.count as u32);
        self.count += 1;
        id
    }
}

/// The union of the panes' graphs. Each node and edge is as large as the largest merged into it.
#[derive(Default)]
pub(crate) struct MergedGraph {
    pub(crate) graph: SizedGraph,
    node_indices: BTreeMap<NodeId, usize>,
    edge_indices: BTreeMap<MergedEdgeEnds, usize>,
    panes: Vec<PaneIndices>,
}

/// The indices in the merged graph of the nodes that an edge joins.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct MergedEdgeEnds {
    from: usize,
    to: usize,
}

/// Where each node and each edge of one pane is in the merged graph.
struct PaneIndices {
    nodes: Vec<usize>,
    edges: Vec<usize>,
}

impl MergedGraph {
    pub(crate) fn new(panes: &[SizedGraph], ids: &MergedIds) -> Self {
        let mut merged = Self::default();
        for (pane, graph) in panes.iter().enumerate() {
            let mut nodes = Vec::new();
            for &node in &graph.nodes {
                nodes.push(merged.add_node(SizedNode {
                    id: ids.get(pane, node.id),
                    ..node
                }));
            }
            let heaviest = graph.edges.iter().map(|edge| edge.count).fold(1, u64::max);
            let mut edges = Vec::new();
            for &edge in &graph.edges {
                edges.push(merged.add_edge(SizedEdge {
                    from: nodes[edge.from],
                    to: nodes[edge.to],
                    count: (MAX_EDGE_COUNT * edge.count as f64 / heaviest as f64).ceil() as u64,
                    ..edge
                }));
            }
            merged.panes.push(PaneIndices { nodes, edges });
        }
        merged
    }

    /// Picks one pane's nodes and edges from the drawing of the merged graph.
    pub(crate) fn pane_drawing(&self, pane: usize, whole: &Drawing) -> Drawing {
        let PaneIndices { nodes, edges } = &self.panes[pane];
        Drawing {
            nodes: nodes.iter().map(|&node| whole.nodes[node]).collect(),
            edges: edges
                .iter()
                .map(|&edge| whole.edges[edge].clone())
                .collect(),
            direction: whole.direction,
            ..Drawing::default()
        }
    }

    fn add_node(&mut self, node: SizedNode) -> usize {
        let nodes = &mut self.graph.nodes;
        let index = *self.node_indices.entry(node.id).or_insert(nodes.len());
        match nodes.get_mut(index) {
            Some(known) => {
                known.size = known.size.max(node.size);
                known.caption = known.caption.max(node.caption);
            }
            None => nodes.push(node),
        }
        index
    }

    fn add_edge(&mut self, edge: SizedEdge) -> usize {
        let edges = &mut self.graph.edges;
        let ends = MergedEdgeEnds {
            from: edge.from,
            to: edge.to,
        };
        let index = *self.edge_indices.entry(ends).or_insert(edges.len());
        match edges.get_mut(index) {
            Some(known) => {
                known.count += edge.count;
                known.thickness = known.thickness.max(edge.thickness);
                known.label = known.label.max(edge.label);
            }
            None => edges.push(edge),
        }
        index
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_matching_is_as_large_as_brute_force_finds() {
        let mut rng = fastrand::Rng::with_seed(5);
        let is_matching = |links: &[Link]| {
            (0..links.len()).all(|a| {
                links[..a]
                    .iter()
                    .all(|b| b.left != links[a].left && b.right != links[a].right)
            })
        };
        for _ in 0..300 {
            let links: BTreeSet<Link> = (0..rng.usize(..10))
                .map(|_| Link::new(NodeId(rng.u32(..5)), NodeId(rng.u32(..4))))
                .collect();
            let subset = |chosen: u32| {
                links
                    .iter()
                    .enumerate()
                    .filter(|(index, _)| chosen >> index & 1 == 1)
                    .map(|(_, &link)| link)
                    .collect::<Vec<Link>>()
            };
            let most = (0..1 << links.len())
                .map(subset)
                .filter(|subset| is_matching(subset))
                .map(|subset| subset.len())
                .max();
            let found = matching(
                &links,
                |link| if link.left == link.right { 1.0 } else { 0.0 },
            );
            assert!(is_matching(&found) && found.iter().all(|link| links.contains(link)));
            assert_eq!(Some(found.len()), most);
        }
    }
}
