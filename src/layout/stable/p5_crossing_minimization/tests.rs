//! These tests check the count of crossings, and the postcondition of crossing minimization.

use super::counting::weighted_crossings;
use super::{BlockOrder, initial_order, minimize_crossings, order_cost};
use crate::layout::stable::p4_normalization::{BlockGraph, EdgeSpan};
use crate::layout::stable::shared::PerBlock;
use crate::layout::stable::testing::{RandomView, SEEDS};
use crate::support::job::Job;

/// Tries every pair of edges in every gap, as if each edge had its chain of virtual nodes.
fn crossings_by_brute_force(blocks: &BlockGraph, indices: &PerBlock<usize>) -> f64 {
    let index_in_row = |span: &EdgeSpan, row: usize| {
        let block = span
            .blocks()
            .find(|&block| blocks[block].rows().contains(&row))?;
        Some(indices[block] as i64)
    };
    let spans: Vec<&EdgeSpan> = blocks.spans.iter().flatten().collect();
    let mut total = 0.0;
    for (index, a) in spans.iter().enumerate() {
        for b in &spans[..index] {
            let difference = |row: usize| Some(index_in_row(a, row)? - index_in_row(b, row)?);
            for row in 1..blocks.row_count {
                if let Some(above) = difference(row - 1)
                    && let Some(below) = difference(row)
                    && above * below < 0
                {
                    total += a.weight * b.weight;
                }
            }
        }
    }
    total
}

/// Returns the global offsets of the constrained blocks of one row, from left to right.
fn constrained_offsets(order: &BlockOrder, blocks: &BlockGraph, row: usize) -> Vec<i32> {
    order
        .left_to_right
        .iter()
        .map(|&block| blocks[block])
        .filter(|block| block.is_constrained() && block.rows().contains(&row))
        .map(|block| block.global_position.unwrap().offset)
        .collect()
}

#[test]
fn the_accumulator_tree_counts_what_brute_force_counts() {
    for seed in SEEDS {
        let blocks = RandomView::new(seed).blocks();
        let mut indices: PerBlock<usize> = (0..blocks.len()).collect();
        fastrand::Rng::with_seed(seed).shuffle(&mut indices);
        assert_eq!(
            weighted_crossings(&blocks, &indices),
            crossings_by_brute_force(&blocks, &indices),
            "seed {seed}"
        );
    }
}

#[test]
fn minimizing_keeps_the_global_order_and_removes_crossings() {
    let mut crossings_before = 0.0;
    let mut crossings_after = 0.0;
    for seed in SEEDS {
        let blocks = RandomView::new(seed).blocks();
        let initial = initial_order(&blocks);
        let order = minimize_crossings(&blocks, &Job::default()).unwrap();
        assert!(
            order_cost(&order, &blocks) <= order_cost(&initial, &blocks),
            "seed {seed}"
        );
        for &block in order.backbone() {
            assert!(blocks[block].is_backbone(), "seed {seed}");
        }
        for row in 0..blocks.row_count {
            let offsets = constrained_offsets(&order, &blocks, row);
            assert!(offsets.is_sorted_by(|a, b| a < b), "seed {seed}");
        }
        crossings_before += weighted_crossings(&blocks, &initial.indices);
        crossings_after += weighted_crossings(&blocks, &order.indices);
    }
    assert!(
        crossings_after < 0.7 * crossings_before,
        "{crossings_after} of {crossings_before}"
    );
}
