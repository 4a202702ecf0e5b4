//! Adds the start and the end of each object type to the ranking of the activities.
//!
//! A start stands just above the type's highest activity, and an end just below its lowest. So their
//! edges run downward in every view, and are as short as that allows.

use super::GlobalRanking;
use crate::graph::{NodeId, TypePaths};
use crate::layout::stable::shared::{PerNode, node_ids};

/// The terminals between two ranks come in this order, so that they can share rows with both.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum PlaceInRank {
    Ends,
    Activities,
    Starts,
}

/// `ranking` has the start, the end and the activities. A terminal gets the rank of the activities
/// whose row it may share.
pub(in crate::layout::stable) fn with_type_terminals(
    ranking: GlobalRanking,
    types: &[TypePaths],
) -> GlobalRanking {
    let mut ranks = ranking.ranks.to_vec();
    let mut places = vec![PlaceInRank::Activities; ranks.len()];
    for paths in types {
        let nodes = paths.paths.iter().flat_map(|path| &path.nodes);
        let own_ranks = nodes
            .filter(|node| node.activity().is_some())
            .map(|&node| ranking.ranks[node]);
        let highest = own_ranks
            .clone()
            .min()
            .unwrap_or(ranking.ranks[NodeId::END]);
        let lowest = own_ranks.max().unwrap_or(ranking.ranks[NodeId::START]);
        ranks.extend([highest.above(), lowest.below()]);
        places.extend([PlaceInRank::Starts, PlaceInRank::Ends]);
    }
    let mut nodes: Vec<NodeId> = node_ids(ranks.len()).collect();
    nodes.sort_by_key(|&node| {
        let index = node.index();
        (
            node == NodeId::END,
            ranks[index],
            places[index],
            ranking.vertical_indices.get(index),
        )
    });
    let mut vertical_indices = PerNode::filled(0, nodes.len());
    for (index, node) in nodes.into_iter().enumerate() {
        vertical_indices[node] = index;
    }
    GlobalRanking {
        ranks: ranks.into(),
        vertical_indices,
        sequences: ranking.sequences,
    }
}
