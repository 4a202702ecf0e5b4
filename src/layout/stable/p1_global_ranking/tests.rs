//! These tests check the paper's types of sequences, and the postcondition of the global ranking.

use super::discovery::discover_ranks;
use super::{Rank, rank_for_views, rank_nodes};
use crate::graph::NodeId;
use crate::layout::stable::shared::{PerNode, WeightedEdge, WeightedVariants, node_ids};
use crate::layout::stable::testing::{SEEDS, random_variants, variants_with_cases};

/// Returns the discovered rank of each of the activities a, b, c… The variants are words of those
/// letters, and each is far more important than the next.
fn discovered(variants: &str) -> Vec<i64> {
    let words: Vec<&str> = variants.split(' ').collect();
    let variants = variants_with_cases(&words, &[100_000, 10_000, 1_000, 100][..words.len()]);
    let mut ranks = discover_ranks(&variants).ranks.to_vec();
    ranks.drain(..NodeId::TERMINALS);
    let top = *ranks.iter().min().unwrap();
    ranks.iter().map(|rank| rank - top).collect()
}

#[test]
fn each_type_of_sequence_is_placed_as_the_paper_says() {
    assert_eq!(discovered("abc d"), [0, 1, 2, 0], "type I");
    assert_eq!(discovered("abc de"), [0, 1, 2, 0, 1], "type V");
    assert_eq!(
        discovered("abc ca ac"),
        [0, 1, 2],
        "type II, back and forward"
    );
    assert_eq!(
        discovered("ab cd bc"),
        [0, 1, 2, 3],
        "type II, two components"
    );
    assert_eq!(discovered("abc ad db"), [0, 2, 3, 1], "type II, horizontal");
    assert_eq!(discovered("ab cdb"), [1, 2, 0, 1], "type III");
    assert_eq!(discovered("ab acd"), [0, 1, 1, 2], "type IV");
    assert_eq!(
        discovered("ab cd befc"),
        [0, 1, 4, 5, 2, 3],
        "type VI, two components"
    );
    assert_eq!(
        discovered("abcd aed"),
        [0, 1, 2, 3, 1],
        "type VI, enough ranks between"
    );
    assert_eq!(
        discovered("abc adefc"),
        [0, 1, 4, 1, 2, 3],
        "type VI, too few ranks between"
    );
    assert_eq!(
        discovered("abc bdea"),
        [0, 3, 4, 2, 1],
        "type VI, looping back"
    );
    assert_eq!(
        discovered("ab acda"),
        [0, 1, 1, 2],
        "returning to the node that it left"
    );
    assert_eq!(discovered("abcb"), [0, 1, 2], "returning into itself");
}

#[test]
fn shifting_leaves_a_node_behind_a_long_edge_where_it_is() {
    assert_eq!(discovered("abcd ae ed be"), [0, 1, 2, 3, 2]);
}

#[test]
fn discovery_leaves_no_edge_horizontal_and_puts_every_activity_in_one_sequence() {
    for seed in 0..500 {
        let variants = random_variants(seed);
        let discovered = discover_ranks(&variants);
        for WeightedEdge { edge, .. } in &variants.edges {
            if edge.from != NodeId::START && edge.to != NodeId::END {
                assert_ne!(
                    discovered.ranks[edge.from], discovered.ranks[edge.to],
                    "seed {seed}"
                );
            }
        }
        let sequences = discovered.sequences.into_iter();
        let mut nodes: Vec<NodeId> = sequences.flat_map(|sequence| sequence.nodes).collect();
        nodes.sort_unstable();
        let activities = node_ids(variants.node_count).skip(NodeId::TERMINALS);
        assert!(activities.eq(nodes), "seed {seed}");
    }
}

#[test]
fn the_ranking_has_no_horizontal_edge_and_no_empty_rank_and_keeps_the_main_path_in_order() {
    for seed in SEEDS {
        let variants = random_variants(seed);
        let of_model = rank_nodes(&variants, &[]).ranks;
        assert_postcondition(&variants, &of_model, &variants.main_path(), seed);
        let of_log = rank_for_views(&variants).ranks;
        assert_postcondition(&variants, &of_log, &variants.dominant_path(), seed);
    }
}

fn assert_postcondition(
    variants: &WeightedVariants,
    ranks: &PerNode<Rank>,
    main_path: &[NodeId],
    seed: u64,
) {
    for WeightedEdge { edge, .. } in &variants.edges {
        assert_ne!(ranks[edge.from], ranks[edge.to], "seed {seed}");
    }
    for index in 0..=ranks[NodeId::END].index() {
        assert!(
            ranks.iter().any(|rank| rank.index() == index),
            "seed {seed}"
        );
    }
    for &rank in ranks.iter().skip(NodeId::TERMINALS) {
        assert!(ranks[NodeId::START] < rank, "seed {seed}");
        assert!(rank < ranks[NodeId::END], "seed {seed}");
    }
    assert!(
        main_path.is_sorted_by(|&a, &b| ranks[a] < ranks[b]),
        "seed {seed}"
    );
}

#[test]
fn sifting_turns_back_edges_forward() {
    // The first variant to visit d has it before b, but most cases have it after c.
    let words = ["abc", "adbc", "abcde", "abcdf", "abcdg"];
    let variants = variants_with_cases(&words, &[100, 9, 8, 8, 8]);
    let ranks = rank_nodes(&variants, &[]).ranks;
    let ranks_of_a_to_d = [0, 1, 2, 3].map(|index| ranks[NodeId::of_activity(index)].index());
    assert_eq!(ranks_of_a_to_d, [1, 2, 3, 4]);
}
