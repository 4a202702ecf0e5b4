//! The backbone is the main path. Where that says nothing, it is the heaviest path downward.

use foldhash::HashMap;

use super::order::{GlobalOrder, GlobalPosition};
use crate::graph::{EdgeId, NodeId};
use crate::layout::stable::p1_global_ranking::GlobalRanking;
use crate::layout::stable::shared::{PerNode, WeightedEdge, WeightedVariants};

/// Returns an order that has its backbone, and all other nodes together just to the right of it.
/// The backbone passes every node of `main_path`, which has to run downward.
pub(super) fn choose_backbone(
    variants: &WeightedVariants,
    ranking: &GlobalRanking,
    main_path: &[NodeId],
) -> GlobalOrder {
    let mut order = GlobalOrder {
        nodes: PerNode::filled(GlobalPosition::in_skeleton(1), variants.node_count),
        edges: HashMap::default(),
        dividers: Vec::new(),
        divider_width: 0.0,
        orders_across_rows: false,
    };
    let mut downward_edges = variants.edges.clone();
    downward_edges
        .retain(|WeightedEdge { edge, .. }| ranking.ranks[edge.from] < ranking.ranks[edge.to]);
    downward_edges.sort_by_key(|weighted| ranking.ranks[weighted.edge.from]);

    for main_edge in EdgeId::along(main_path) {
        let path = if belongs_on_backbone(main_edge, variants) {
            vec![main_edge.from, main_edge.to]
        } else {
            heaviest_path(main_edge, &downward_edges, variants.node_count)
        };
        for edge in EdgeId::along(&path) {
            order.edges.insert(edge, GlobalPosition::BACKBONE);
        }
        for node in path {
            order.nodes[node] = GlobalPosition::BACKBONE;
        }
    }
    order
}

/// Returns whether an edge of the main path is itself a part of the backbone.
///
/// Where most cases go on past the last activity of the main variant, the backbone follows them,
/// and not the edge to the end. The same holds for the edge from the start.
fn belongs_on_backbone(edge: EdgeId, variants: &WeightedVariants) -> bool {
    let mut heaviest_first = variants.edges.iter().map(|weighted| weighted.edge);
    if edge.to == NodeId::END {
        heaviest_first.find(|other| other.from == edge.from) == Some(edge)
    } else if edge.from == NodeId::START {
        heaviest_first.find(|other| other.to == edge.to) == Some(edge)
    } else {
        // The main path leaves out repeated nodes, so the log may lack this edge.
        heaviest_first.any(|other| other == edge)
    }
}

/// The last step of the heaviest known path to a node.
#[derive(Clone, Copy)]
struct PathStep {
    previous: NodeId,
    total_weight: u64,
}

/// Returns the path between two nodes with the highest sum of weights, or just the two if there is
/// none. The `edges` run downward, and are sorted by the ranks of their sources.
pub(super) fn heaviest_path(
    ends: EdgeId,
    edges: &[WeightedEdge],
    node_count: usize,
) -> Vec<NodeId> {
    let mut steps: PerNode<Option<PathStep>> = PerNode::filled(None, node_count);
    for &WeightedEdge { edge, weight } in edges {
        let weight_before = match steps[edge.from] {
            Some(step) => step.total_weight,
            None if edge.from == ends.from => 0,
            None => continue,
        };
        let total_weight = weight_before.saturating_add(weight);
        if steps[edge.to].is_none_or(|known| known.total_weight < total_weight) {
            let previous = edge.from;
            steps[edge.to] = Some(PathStep {
                previous,
                total_weight,
            });
        }
    }
    let mut path = vec![ends.to];
    let mut node = ends.to;
    while node != ends.from {
        node = steps[node].map_or(ends.from, |step| step.previous);
        path.push(node);
    }
    path.reverse();
    path
}
