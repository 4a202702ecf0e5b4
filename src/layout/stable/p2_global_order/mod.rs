//! Phase 2, the global order, puts every node of a log on the backbone, or left or right of it. It
//! runs once for a log, and is the paper's algorithm 3.
//!
//! The *backbone* is the straight line of nodes at x = 0. The *skeleton* is all nodes, and the long
//! edges of the sequences that discovered them. `order_refinement` then improves the result.
//!
//! - **Precondition:** the nodes are ranked, and no edge is horizontal.
//! - **Postcondition:** the main path is on the backbone, which has at most one node on each rank.
//!   Every other member of the skeleton has an offset from the backbone that no other one has.

mod backbone;
mod balancing;
mod order;
mod type_columns;

pub(super) use self::order::{GlobalOrder, GlobalPosition};
pub(super) use self::type_columns::order_by_types;
use super::p1_global_ranking::GlobalRanking;
use super::shared::WeightedVariants;
use crate::graph::NodeId;

/// `main_path` runs downward from the start to the end, and need not have anything between them.
pub(super) fn order_nodes(
    variants: &WeightedVariants,
    ranking: &GlobalRanking,
    main_path: &[NodeId],
) -> GlobalOrder {
    let mut order = backbone::choose_backbone(variants, ranking, main_path);
    balancing::place_beside_backbone(&mut order, variants, ranking);
    order
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use crate::layout::stable::shared::node_ids;
    use crate::layout::stable::testing::{RandomView, SEEDS, random_variants};

    #[test]
    fn the_main_path_is_on_the_backbone_and_no_two_nodes_share_a_position() {
        for seed in SEEDS {
            let variants = random_variants(seed);
            let global = RandomView::new(seed).global;
            for node in variants.dominant_path() {
                assert!(global.order.nodes[node].is_backbone(), "seed {seed}");
            }
            let mut backbone_ranks = BTreeSet::new();
            let mut other_offsets = BTreeSet::new();
            for node in node_ids(variants.node_count) {
                let position = global.order.nodes[node];
                let is_unique = if position.is_backbone() {
                    backbone_ranks.insert(global.ranking.ranks[node])
                } else {
                    other_offsets.insert(position.offset)
                };
                assert!(is_unique, "seed {seed}");
            }
        }
    }
}
