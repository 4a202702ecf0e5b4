//! Checks the nesting and the packing of the folded layout against brute force and small examples.

use std::ops::Range;

use kurbo::Size;

use super::nesting::{assign_sets, assign_sets_in_one_sweep, largest_nested_subset};
use super::packing::RowPacker;
use super::types::{
    AboveAndBelow, BlockSpan, Connector, FoldingEffort, NestedSet, ROW_GAP, SpineBlock, SpineSide,
    heading_of_row, total_length,
};
use crate::layout::sides::HorizontalSide;
use crate::support::job::Job;

/// The random lines of these tests never have more nested sets than this in one margin.
const MAX_LEVELS: usize = 6;

fn random_spans(block_count: usize, max_spans: usize, rng: &mut fastrand::Rng) -> Vec<BlockSpan> {
    let mut spans = Vec::new();
    for _ in 0..max_spans {
        let first = rng.usize(..block_count);
        let last = rng.usize(..block_count);
        if first < last {
            spans.push(BlockSpan { first, last });
        }
    }
    spans
}

fn is_nested(spans: &[BlockSpan]) -> bool {
    spans.iter().all(|a| spans.iter().all(|&b| !a.crosses(b)))
}

fn select(spans: &[BlockSpan], is_selected: impl Fn(usize) -> bool) -> Vec<BlockSpan> {
    (0..spans.len())
        .filter(|&index| is_selected(index))
        .map(|index| spans[index])
        .collect()
}

fn has_bit(bits: u32, index: usize) -> bool {
    bits >> index & 1 == 1
}

#[test]
fn the_nested_subset_is_as_large_as_brute_force_finds() {
    let mut rng = fastrand::Rng::with_seed(9);
    for _ in 0..400 {
        let spans = random_spans(9, 18, &mut rng);
        let is_in_subset = largest_nested_subset(&spans);
        let subset = select(&spans, |index| is_in_subset[index]);
        assert!(is_nested(&subset), "{spans:?}");

        let largest_size = (0..1_u32 << spans.len())
            .map(|bits| select(&spans, |index| has_bit(bits, index)))
            .filter(|subset| is_nested(subset))
            .map(|subset| subset.len())
            .max();
        assert_eq!(Some(subset.len()), largest_size, "{spans:?}");

        let sets = assign_sets(&spans, &Job::default()).unwrap();
        for &set in &sets {
            let members = select(&spans, |index| sets[index] == set);
            assert!(is_nested(&members), "{spans:?}");
        }
    }
}

#[test]
fn two_connectors_that_cross_take_a_margin_each() {
    let spans = [BlockSpan::between(0, 2), BlockSpan::between(1, 3)];
    let sets = assign_sets(&spans, &Job::default()).unwrap();
    assert_ne!(sets[0].margin, sets[1].margin);
}

/// Returns whether a connector on `side` of `row` lies over a half block, where block `b` has the
/// halves `2 * b` and `2 * b + 1`.
fn covers_half(span: BlockSpan, row: &Range<usize>, side: SpineSide, half: usize) -> bool {
    let is_past_middle_of = |block: usize| half > 2 * block;
    let runs_to_margin_from = |block: usize| match side {
        SpineSide::Above => is_past_middle_of(block),
        SpineSide::Below => !is_past_middle_of(block),
    };
    match (row.contains(&span.first), row.contains(&span.last)) {
        (true, true) => is_past_middle_of(span.first) && !is_past_middle_of(span.last),
        (true, false) => runs_to_margin_from(span.first),
        (false, true) => runs_to_margin_from(span.last),
        (false, false) => false,
    }
}

/// Measures a row by adding up, for each set and each half block, the connectors that lie over it.
fn brute_force_row_height(
    blocks: &[SpineBlock],
    connectors: &[Connector],
    row: &Range<usize>,
    heading: HorizontalSide,
) -> f64 {
    let height_over = |set: NestedSet, half: usize| {
        let side = SpineSide::of_connectors(set.margin, heading);
        let pile: f64 = connectors
            .iter()
            .filter(|connector| connector.set == set)
            .filter(|connector| covers_half(connector.span, row, side, half))
            .map(|connector| connector.thickness)
            .sum();
        if set.level == 0 {
            blocks[half / 2].height[side] + pile
        } else {
            pile
        }
    };
    let mut height = 0.0;
    for margin in HorizontalSide::BOTH {
        for level in 0..MAX_LEVELS {
            height += (2 * row.start..2 * row.end)
                .map(|half| height_over(NestedSet { margin, level }, half))
                .fold(0.0, f64::max);
        }
    }
    height
}

/// Returns the height of a folding, which is infinite if one of its rows is too wide.
fn brute_force_height(
    blocks: &[SpineBlock],
    connectors: &[Connector],
    rows: &[Range<usize>],
    max_width: f64,
) -> f64 {
    let mut height = -ROW_GAP;
    for (index, row) in rows.iter().enumerate() {
        if total_length(&blocks[row.clone()]) > max_width {
            return f64::INFINITY;
        }
        height += ROW_GAP + brute_force_row_height(blocks, connectors, row, heading_of_row(index));
    }
    height
}

/// Returns every division of the blocks into rows.
fn all_foldings(block_count: usize) -> Vec<Vec<Range<usize>>> {
    let mut foldings = Vec::new();
    for breaks in 0..1_u32 << (block_count - 1) {
        let mut rows = Vec::new();
        let mut start = 0;
        for block in 0..block_count {
            if has_bit(breaks, block) || block + 1 == block_count {
                rows.push(start..block + 1);
                start = block + 1;
            }
        }
        foldings.push(rows);
    }
    foldings
}

fn random_blocks(count: usize, rng: &mut fastrand::Rng) -> Vec<SpineBlock> {
    let mut blocks = Vec::new();
    for _ in 0..count {
        blocks.push(SpineBlock {
            width: f64::from(rng.u8(1..9)),
            height: AboveAndBelow {
                above: 9.0 * f64::from(rng.u8(1..9)),
                below: 9.0 * f64::from(rng.u8(1..9)),
            },
            ..SpineBlock::default()
        });
    }
    blocks
}

fn random_connectors(block_count: usize, rng: &mut fastrand::Rng) -> Vec<Connector> {
    let spans = random_spans(block_count, 12, rng);
    let sets = assign_sets(&spans, &Job::default()).unwrap();
    let mut connectors = Vec::new();
    for (span, set) in spans.into_iter().zip(sets) {
        connectors.push(Connector {
            span,
            is_backward: false,
            set,
            thickness: f64::from(rng.u8(1..40)),
            content: Size::ZERO,
        });
    }
    connectors
}

#[test]
fn the_folding_is_as_low_as_brute_force_finds() {
    let mut rng = fastrand::Rng::with_seed(10);
    for round in 0..300 {
        let blocks = random_blocks(1 + round % 8, &mut rng);
        let connectors = random_connectors(blocks.len(), &mut rng);
        let max_width = f64::from(rng.u8(8..25));
        let height_of =
            |rows: &[Range<usize>]| brute_force_height(&blocks, &connectors, rows, max_width);

        let lowest = all_foldings(blocks.len())
            .iter()
            .map(|rows| height_of(rows))
            .fold(f64::INFINITY, f64::min);
        let packing =
            RowPacker::new(&blocks, &connectors, FoldingEffort::Exact).pack_to_width(max_width);
        assert_eq!(packing.height, lowest, "round {round}");
        assert_eq!(height_of(&packing.rows.ranges), lowest, "round {round}");
    }
}

#[test]
fn tied_blocks_share_a_row_even_if_it_is_too_narrow() {
    let blocks = [false, true, false, false, true].map(|is_tied_to_previous| SpineBlock {
        width: 10.0,
        is_tied_to_previous,
        ..SpineBlock::default()
    });
    let packing = RowPacker::new(&blocks, &[], FoldingEffort::Exact).pack_to_width(10.0);
    assert_eq!(packing.rows.ranges, [0..2, 2..3, 3..5]);
}

#[test]
fn the_search_comes_close_to_the_aspect_ratio() {
    let block = SpineBlock {
        width: 100.0,
        height: AboveAndBelow {
            above: 20.0,
            below: 20.0,
        },
        gap_before: 30.0,
        ..SpineBlock::default()
    };
    let blocks = vec![block; 400];
    let packer = RowPacker::new(&blocks, &[], FoldingEffort::Exact);
    for aspect in [0.5, 1.0, 16.0 / 9.0] {
        let packing = packer.pack_to_aspect(aspect, 0.0, &Job::default()).unwrap();
        let found_aspect = packing.rows.width / packing.height;
        assert!((found_aspect / aspect - 1.0).abs() < 0.15, "{aspect}");
    }
}

#[test]
fn one_sweep_gives_nested_sets_and_only_one_where_nothing_crosses() {
    let mut rng = fastrand::Rng::with_seed(11);
    for _ in 0..400 {
        let spans = random_spans(12, rng.usize(..40), &mut rng);
        let sets = assign_sets_in_one_sweep(&spans);
        for &set in &sets {
            assert!(
                is_nested(&select(&spans, |index| sets[index] == set)),
                "{spans:?}"
            );
        }
        let is_one_set = sets.iter().all(|&set| set == sets[0]);
        assert_eq!(is_one_set, is_nested(&spans), "{spans:?}");
    }
}

#[test]
fn filling_the_rows_gives_rows_that_fit_and_their_true_height() {
    let mut rng = fastrand::Rng::with_seed(12);
    for round in 0..300 {
        let blocks = random_blocks(1 + round % 8, &mut rng);
        let connectors = random_connectors(blocks.len(), &mut rng);
        let max_width = f64::from(rng.u8(8..25));
        let packer = RowPacker::new(&blocks, &connectors, FoldingEffort::OneSweep);
        let packing = packer.pack_to_width(max_width);
        assert!(all_foldings(blocks.len()).contains(&packing.rows.ranges));
        let height = brute_force_height(&blocks, &connectors, &packing.rows.ranges, max_width);
        assert_eq!(packing.height, height, "round {round}");
    }
}
