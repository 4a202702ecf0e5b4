//! One graph for all panes, in which matched nodes are one (Andrews, Wohlfahrt and Wurzinger 2009).

use std::collections::{BTreeMap, BTreeSet};

use kurbo::Size;
use pathfinding::kuhn_munkres::kuhn_munkres;
use pathfinding::matrix::Matrix;

use super::Link;
use crate::graph::NodeId;
use crate::layout::{Drawing, SizedEdge, SizedGraph, SizedNode};

/// As many links as can be with no node in two of them, and among such sets the most similar.
/// `similarity` is from 0 to 1.
pub(crate) fn matching(links: &BTreeSet<Link>, similarity: impl Fn(Link) -> f64) -> Vec<Link> {
    let [left, right] = [
        links
            .iter()
            .map(|link| link.0)
            .collect::<BTreeSet<NodeId>>(),
        links.iter().map(|link| link.1).collect(),
    ];
    if left.len() == links.len() && right.len() == links.len() {
        return links.iter().copied().collect();
    }
    let (left, right): (Vec<NodeId>, Vec<NodeId>) =
        (left.into_iter().collect(), right.into_iter().collect());
    let link_at = |row: usize, column: usize| {
        Some((left[row], *right.get(column)?)).filter(|link| links.contains(link))
    };
    // One link more outweighs all similarity.
    let worth = |link: Link| 1_000 * (left.len() as i64 + 1) + (1e3 * similarity(link)) as i64;
    let weights = Matrix::from_fn(left.len(), left.len().max(right.len()), |(row, column)| {
        link_at(row, column).map_or(0, worth)
    });
    kuhn_munkres(&weights)
        .1
        .into_iter()
        .enumerate()
        .filter_map(|(row, column)| link_at(row, column))
        .collect()
}

/// By pane and node id, the node's id in the merged graph. All starts are one node, and all ends.
#[derive(Debug)]
pub(crate) struct MergedIds {
    ids: Vec<Vec<NodeId>>,
    pub(crate) count: usize,
}

impl MergedIds {
    /// `matchings[p]` joins pane `p` to the next.
    pub(crate) fn new(node_counts: &[usize], matchings: &[Vec<Link>]) -> Self {
        let mut merged = Self {
            ids: Vec::new(),
            count: NodeId::TERMINALS,
        };
        for (pane, &count) in node_counts.iter().enumerate() {
            let pairs = pane
                .checked_sub(1)
                .map_or(&[][..], |before| &matchings[before]);
            let inner = pairs.iter().filter(|(left, _)| left.activity().is_some());
            let partners: BTreeMap<NodeId, NodeId> = inner
                .map(|&(left, right)| (right, merged.of(pane - 1, left)))
                .collect();
            let mut id_of = |node: NodeId| match (node.activity(), partners.get(&node)) {
                (None, _) => node,
                (_, Some(&partner)) => partner,
                _ => {
                    merged.count += 1;
                    NodeId(merged.count as u32 - 1)
                }
            };
            let ids = (0..count as u32).map(|node| id_of(NodeId(node))).collect();
            merged.ids.push(ids);
        }
        merged
    }

    pub(crate) fn of(&self, pane: usize, node: NodeId) -> NodeId {
        self.ids[pane][node.index()]
    }
}

/// The union of the panes' graphs, with room everywhere for the largest of what is merged there.
pub(crate) struct MergedGraph {
    pub(crate) graph: SizedGraph,
    /// By pane, where each of its nodes and each of its edges is in `graph`.
    places: Vec<[Vec<usize>; 2]>,
}

impl MergedGraph {
    pub(crate) fn new(panes: &[&SizedGraph], ids: &MergedIds) -> Self {
        let mut merged = Self {
            graph: SizedGraph::default(),
            places: Vec::new(),
        };
        let (mut nodes, mut edges) = (BTreeMap::new(), BTreeMap::new());
        for (pane, graph) in panes.iter().enumerate() {
            let SizedGraph {
                nodes: all_nodes,
                edges: all_edges,
            } = &mut merged.graph;
            let add_node = |node: &SizedNode| {
                let id = ids.of(pane, node.id);
                let place = *nodes.entry(id).or_insert(all_nodes.len());
                all_nodes.resize(
                    all_nodes.len().max(place + 1),
                    SizedNode {
                        id,
                        size: Size::ZERO,
                        caption: Size::ZERO,
                    },
                );
                let known = all_nodes[place];
                all_nodes[place] = SizedNode {
                    id,
                    size: known.size.max(node.size),
                    caption: known.caption.max(node.caption),
                };
                place
            };
            let node_places: Vec<usize> = graph.nodes.iter().map(add_node).collect();
            // A small pane's main path counts as much as a large one's.
            let heaviest = graph
                .edges
                .iter()
                .map(|edge| edge.count)
                .max()
                .unwrap_or(1)
                .max(1);
            let add_edge = |edge: &SizedEdge| {
                let (from, to) = (node_places[edge.from], node_places[edge.to]);
                let place = *edges.entry((from, to)).or_insert(all_edges.len());
                all_edges.resize(
                    all_edges.len().max(place + 1),
                    SizedEdge {
                        from,
                        to,
                        count: 0,
                        ..*edge
                    },
                );
                let known = &mut all_edges[place];
                known.count += (1e6 * edge.count as f64 / heaviest as f64).ceil() as u64;
                (known.thickness, known.label) = (
                    known.thickness.max(edge.thickness),
                    known.label.max(edge.label),
                );
                place
            };
            let edge_places = graph.edges.iter().map(add_edge).collect();
            merged.places.push([node_places, edge_places]);
        }
        merged
    }

    /// One pane's part of the merged graph's drawing.
    pub(crate) fn part(&self, pane: usize, whole: &Drawing) -> Drawing {
        let [nodes, edges] = &self.places[pane];
        Drawing {
            nodes: nodes.iter().map(|&node| whole.nodes[node]).collect(),
            edges: edges
                .iter()
                .map(|&edge| whole.edges[edge].clone())
                .collect(),
            ..Drawing::default()
        }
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
                    .all(|b| b.0 != links[a].0 && b.1 != links[a].1)
            })
        };
        for _ in 0..300 {
            let links: BTreeSet<Link> = (0..rng.usize(..10))
                .map(|_| (NodeId(rng.u32(..5)), NodeId(rng.u32(..4))))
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
            let found = matching(&links, |(left, right)| f64::from(u8::from(left == right)));
            assert!(is_matching(&found) && found.iter().all(|link| links.contains(link)));
            assert_eq!(Some(found.len()), most);
        }
    }
}
