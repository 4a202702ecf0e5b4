//! How far each row moves down, so that the chosen links are horizontal.
//!
//! An *anchor* is a row that a link of the heaviest chain joins.

use petgraph::algo::toposort;
use petgraph::graphmap::DiGraphMap;
use petgraph::unionfind::UnionFind;

use super::chain::RowPair;

/// The anchors of all panes, grouped by the y position that they must share.
struct AnchorGroups {
    rows_per_pane: usize,
    is_anchor: Vec<bool>,
    groups: UnionFind<usize>,
}

impl AnchorGroups {
    fn new(row_ys: &[Vec<f64>], chains: &[Vec<RowPair>]) -> Self {
        let rows_per_pane = row_ys.iter().map(Vec::len).max().unwrap_or(0);
        let count = row_ys.len() * rows_per_pane;
        let mut anchors = Self {
            rows_per_pane,
            is_anchor: vec![false; count],
            groups: UnionFind::new(count),
        };
        for (pair, chain) in chains.iter().enumerate() {
            for link in chain {
                let left = anchors.index(pair, link.left);
                let right = anchors.index(pair + 1, link.right);
                anchors.groups.union(left, right);
                anchors.is_anchor[left] = true;
                anchors.is_anchor[right] = true;
            }
        }
        anchors
    }

    fn index(&self, pane: usize, row: usize) -> usize {
        pane * self.rows_per_pane + row
    }

    /// Returns `None` for a row that is no anchor.
    fn group(&self, pane: usize, row: usize) -> Option<usize> {
        let index = self.index(pane, row);
        self.is_anchor[index].then(|| self.groups.find(index))
    }
}

/// Returns the shift of each anchor, by pane and row. `chains[p]` joins pane `p` to the next.
///
/// Aligned rows are one node of a graph whose edges keep the distances within each pane, and the
/// longest path to a node is its y. For two panes, that is the thesis's running sum of corrections.
pub(crate) fn anchor_shifts(row_ys: &[Vec<f64>], chains: &[Vec<RowPair>]) -> Vec<Vec<Option<f64>>> {
    let anchors = AnchorGroups::new(row_ys, chains);
    let mut group_ys = vec![f64::MIN; anchors.is_anchor.len()];
    let mut distances: DiGraphMap<usize, f64> = DiGraphMap::new();
    for (pane, ys) in row_ys.iter().enumerate() {
        let mut anchor_above = None;
        for (row, &y) in ys.iter().enumerate() {
            let Some(group) = anchors.group(pane, row) else {
                continue;
            };
            distances.add_node(group);
            group_ys[group] = group_ys[group].max(y);
            if let Some((upper_group, upper_y)) = anchor_above {
                let known = distances
                    .edge_weight(upper_group, group)
                    .copied()
                    .unwrap_or(0.0);
                distances.add_edge(upper_group, group, known.max(y - upper_y));
            }
            anchor_above = Some((group, y));
        }
    }
    // Chains rise on both sides and only join neighbouring panes, so there is no cycle.
    for upper in toposort(&distances, None).unwrap_or_default() {
        for (_, lower, distance) in distances.edges(upper) {
            group_ys[lower] = group_ys[lower].max(group_ys[upper] + distance);
        }
    }
    let shifts_of = |(pane, ys): (usize, &Vec<f64>)| {
        let shift = |row: usize| {
            anchors
                .group(pane, row)
                .map(|group| group_ys[group] - ys[row])
        };
        (0..ys.len()).map(shift).collect()
    };
    row_ys.iter().enumerate().map(shifts_of).collect()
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
    use crate::compare::chain::heaviest_chain;

    /// Aligns two panes whose rows are one point apart.
    fn shifts_of(left_rows: u8, right_rows: u8, chain: &[(usize, usize)]) -> Vec<Vec<Option<f64>>> {
        let row_ys = [left_rows, right_rows].map(|count| (0..count).map(f64::from).collect());
        let chain = chain.iter().map(|&(left, right)| RowPair { left, right });
        anchor_shifts(&row_ys, &[chain.collect()])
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
                heaviest_chain(
                    (0..6).map(|_| RowPair::new(rng.usize(..left.len()), rng.usize(..right.len()))),
                )
            };
            let chains: Vec<Vec<RowPair>> = row_ys.array_windows().map(random_chain).collect();
            for fill in [with_gaps, stretched] {
                let shifts: Vec<Vec<f64>> = anchor_shifts(&row_ys, &chains)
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
                            .all(|link| y(pair, link.left) == y(pair + 1, link.right))
                    );
                }
            }
        }
    }
}
