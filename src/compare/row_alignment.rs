//! How far each row moves down, so that the chosen links are horizontal.
//!
//! An *anchor* is a row that a link of the heaviest chain joins.

use super::chain::ChainLink;
use super::{ALIGNMENT_TOLERANCE, BySide, Side};

/// Returns the least shift of each anchor, by pane and row. `chains[p]` joins pane `p` to the next.
///
/// The higher end of each link is pushed down, with all rows below it. For two panes, one pass
/// does that, and is the thesis's running sum of corrections. With more, a push can undo an earlier
/// pair's alignment. Chains rise on both sides and only join neighbours, so the passes end.
pub(crate) fn anchor_shifts(
    row_counts: &[usize],
    chains: &[Vec<ChainLink>],
) -> Vec<Vec<Option<f64>>> {
    let mut shifts: Vec<Vec<f64>> = row_counts.iter().map(|&count| vec![0.0; count]).collect();
    while push_higher_ends_down(chains, &mut shifts) {}

    let mut anchors = Vec::from_iter(row_counts.iter().map(|&count| vec![None; count]));
    for (pair, chain) in chains.iter().enumerate() {
        for link in chain {
            for side in Side::BOTH {
                let pane = side.pane_of(pair);
                anchors[pane][link.rows[side]] = Some(shifts[pane][link.rows[side]]);
            }
        }
    }
    anchors
}

/// Returns whether any row has moved.
fn push_higher_ends_down(chains: &[Vec<ChainLink>], shifts: &mut [Vec<f64>]) -> bool {
    let mut has_moved = false;
    for (pair, chain) in chains.iter().enumerate() {
        for link in chain {
            let ends = BySide::from_fn(|side| {
                link.positions[side] + shifts[side.pane_of(pair)][link.rows[side]]
            });
            if (ends.left - ends.right).abs() < ALIGNMENT_TOLERANCE / 2.0 {
                continue;
            }
            let higher = if ends.left < ends.right {
                Side::Left
            } else {
                Side::Right
            };
            let needed = ends[higher.opposite()] - link.positions[higher];
            for shift in &mut shifts[higher.pane_of(pair)][link.rows[higher]..] {
                *shift = shift.max(needed);
            }
            has_moved = true;
        }
    }
    has_moved
}

/// Gives every row a shift, so that all the space that an anchor needs opens right above it.
pub(crate) fn with_gaps(anchor_shifts: &[Option<f64>]) -> Vec<f64> {
    let mut current = anchor_shifts.iter().find_map(|&shift| shift).unwrap_or(0.0);
    let mut shifts = Vec::with_capacity(anchor_shifts.len());
    for shift in anchor_shifts {
        current = shift.unwrap_or(current);
        shifts.push(current);
    }
    shifts
}

/// Gives every row a shift, so that the space is shared evenly among the gaps between two anchors.
pub(crate) fn stretched(anchor_shifts: &[Option<f64>]) -> Vec<f64> {
    let mut shifts = with_gaps(anchor_shifts);
    let anchors: Vec<usize> = (0..shifts.len())
        .filter(|&row| anchor_shifts[row].is_some())
        .collect();
    for &[upper, lower] in anchors.array_windows() {
        let upper_shift = shifts[upper];
        let per_gap = (shifts[lower] - upper_shift) / (lower - upper) as f64;
        for (offset, shift) in shifts[upper..lower].iter_mut().enumerate() {
            *shift = upper_shift + per_gap * offset as f64;
        }
    }
    shifts
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compare::chain::{RowPair, heaviest_chain};

    /// Aligns two panes whose rows are one point apart.
    fn shifts_of(
        left_rows: usize,
        right_rows: usize,
        chain: &[(usize, usize)],
    ) -> Vec<Vec<Option<f64>>> {
        let chain = chain.iter().map(|&(left, right)| ChainLink {
            rows: RowPair { left, right },
            positions: BySide::new(left as f64, right as f64),
            weight: 1.0,
        });
        anchor_shifts(&[left_rows, right_rows], &[chain.collect()])
    }

    #[test]
    fn the_corrections_in_the_thesis_add_up() {
        let shifts = shifts_of(6, 7, &[(2, 0), (3, 3), (4, 4), (5, 6)]);
        let adjusted = |pane: usize| {
            (0..)
                .zip(&shifts[pane])
                .filter_map(|(row, shift)| Some(f64::from(row) + (*shift)?))
                .collect::<Vec<f64>>()
        };
        assert_eq!([adjusted(0), adjusted(1)], [[2.0, 3.0 + 2.0, 6.0, 8.0]; 2]);
        assert_eq!(with_gaps(&shifts[0]), [0.0, 0.0, 0.0, 2.0, 2.0, 3.0]);
        assert_eq!(with_gaps(&shifts[1]), [2.0; 7]);
    }

    #[test]
    fn a_short_path_gets_a_gap_or_is_stretched_to_a_long_one() {
        let shifts = shifts_of(5, 3, &[(0, 0), (4, 2)]);
        assert_eq!(with_gaps(&shifts[1]), [0.0, 0.0, 2.0]);
        assert_eq!(stretched(&shifts[1]), [0.0, 1.0, 2.0]);
        assert_eq!(stretched(&shifts[0]), [0.0; 5]);
    }

    #[test]
    fn every_chain_is_aligned_among_any_number_of_panes_and_no_gap_shrinks() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..500 {
            let row_ys: Vec<Vec<f64>> = (0..rng.usize(2..6))
                .map(|_| {
                    (0..rng.u8(1..9))
                        .map(|row| 100.0 * f64::from(row) + f64::from(rng.u8(..60)))
                        .collect()
                })
                .collect();
            let random_chain = |[left, right]: &[Vec<f64>; 2]| {
                let links = (0..6).map(|_| {
                    let rows = RowPair::new(rng.usize(..left.len()), rng.usize(..right.len()));
                    let positions = BySide::new(left[rows.left], right[rows.right]);
                    ChainLink {
                        rows,
                        positions,
                        weight: 1.0,
                    }
                });
                heaviest_chain(links.collect())
            };
            let chains: Vec<Vec<ChainLink>> = row_ys.array_windows().map(random_chain).collect();
            let row_counts: Vec<usize> = row_ys.iter().map(Vec::len).collect();
            for fill in [with_gaps, stretched] {
                let shifts: Vec<Vec<f64>> = anchor_shifts(&row_counts, &chains)
                    .iter()
                    .map(|anchors| fill(anchors))
                    .collect();
                assert!(
                    shifts
                        .iter()
                        .all(|shifts| shifts[0] >= 0.0 && shifts.is_sorted())
                );
                let y = |pane: usize, row: usize| row_ys[pane][row] + shifts[pane][row];
                for (pair, chain) in chains.iter().enumerate() {
                    assert!(
                        chain
                            .iter()
                            .all(|link| y(pair, link.rows.left) == y(pair + 1, link.rows.right))
                    );
                }
            }
        }
    }
}
