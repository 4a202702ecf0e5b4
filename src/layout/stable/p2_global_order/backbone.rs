//! The backbone is the main path, and the first node discovered on each rank that it leaves free.

use foldhash::HashMap;

use super::order::{GlobalOrder, GlobalPosition};
use crate::graph::{EdgeId, NodeId};
use crate::layout::stable::p1_global_ranking::GlobalRanking;
use crate::layout::stable::shared::{PerNode, WeightedVariants};

/// Returns an order that has its backbone, and all other nodes together just to the right of it.
pub(super) fn choose_backbone(variants: &WeightedVariants, ranking: &GlobalRanking) -> GlobalOrder {
    let mut order = GlobalOrder {
        nodes: PerNode::filled(GlobalPosition::in_skeleton(1), variants.node_count),
        edges: HashMap::default(),
        dividers: Vec::new(),
    };
    let rank_of = |node: NodeId| ranking.ranks[node].index();
    let mut is_rank_taken = vec![false; rank_of(NodeId::END) + 1];
    let main_path = variants.main_path();
    for edge in EdgeId::along(&main_path) {
        if belongs_on_backbone(edge, variants) {
            order.edges.insert(edge, GlobalPosition::BACKBONE);
            is_rank_taken[rank_of(edge.from) + 1..rank_of(edge.to)].fill(true);
        }
    }
    let discovered_nodes = ranking
        .sequences
        .iter()
        .flat_map(|sequence| &sequence.nodes);
    for &node in main_path.iter().chain(discovered_nodes) {
        if !is_rank_taken[rank_of(node)] {
            is_rank_taken[rank_of(node)] = true;
            order.nodes[node] = GlobalPosition::BACKBONE;
        }
    }
    order
}

/// Returns whether an edge of the main path keeps the ranks that it spans for itself.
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
