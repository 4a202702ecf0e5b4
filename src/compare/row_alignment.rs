//! How far each row moves down, so that the chosen links are level.

use petgraph::algo::toposort;
use petgraph::graphmap::DiGraphMap;
use petgraph::unionfind::UnionFind;

/// By pane and row, the shift of each row that a chain holds. `rows` has every row's y, and
/// `chains[p]` joins pane `p` to the next.
///
/// Level rows are one node of a graph whose edges keep the distances within each pane, and the
/// longest path to a node is its y. For two panes that is the thesis's running sum of corrections.
pub(crate) fn anchor_shifts(
    rows: &[Vec<f64>],
    chains: &[Vec<(usize, usize)>],
) -> Vec<Vec<Option<f64>>> {
    let stride = rows.iter().map(Vec::len).max().unwrap_or(0);
    let mut level = UnionFind::new(rows.len() * stride);
    let mut is_anchor = vec![false; rows.len() * stride];
    for (pane, &(left, right)) in chains
        .iter()
        .enumerate()
        .flat_map(|(pane, chain)| chain.iter().map(move |pair| (pane, pair)))
    {
        let (left, right) = (pane * stride + left, (pane + 1) * stride + right);
        level.union(left, right);
        (is_anchor[left], is_anchor[right]) = (true, true);
    }
    let mut ys = vec![f64::MIN; is_anchor.len()];
    let mut distances: DiGraphMap<usize, f64> = DiGraphMap::new();
    for (pane, rows) in rows.iter().enumerate() {
        let mut above = None;
        for (row, &y) in rows
            .iter()
            .enumerate()
            .filter(|(row, _)| is_anchor[pane * stride + row])
        {
            let node = distances.add_node(level.find(pane * stride + row));
            ys[node] = ys[node].max(y);
            if let Some((upper, upper_y)) = above.replace((node, y)) {
                let known = distances.edge_weight(upper, node).copied().unwrap_or(0.0);
                distances.add_edge(upper, node, known.max(y - upper_y));
            }
        }
    }
    // Chains rise on both sides and only join neighbours, so there is no cycle.
    for upper in toposort(&distances, None).unwrap_or_default() {
        for (_, lower, distance) in distances.edges(upper) {
            ys[lower] = ys[lower].max(ys[upper] + distance);
        }
    }
    let shift = |at: usize, y: f64| is_anchor[at].then(|| ys[level.find(at)] - y);
    (0..)
        .zip(rows)
        .map(|(pane, rows)| {
            (0..)
                .zip(rows)
                .map(|(row, &y)| shift(pane * stride + row, y))
                .collect()
        })
        .collect()
}

/// All the room that an anchor needs opens right above it.
pub(crate) fn with_gaps(anchors: &[Option<f64>]) -> Vec<f64> {
    let mut shift = anchors.iter().find_map(|&anchor| anchor).unwrap_or(0.0);
    let keep_or_take = |anchor: &Option<f64>| {
        shift = anchor.unwrap_or(shift);
        shift
    };
    anchors.iter().map(keep_or_take).collect()
}

/// The room is shared evenly among the gaps since the anchor before.
pub(crate) fn stretched(anchors: &[Option<f64>]) -> Vec<f64> {
    let mut shifts = with_gaps(anchors);
    let rows: Vec<usize> = (0..anchors.len())
        .filter(|&row| anchors[row].is_some())
        .collect();
    for pair in rows.windows(2) {
        let (first, step) = (
            shifts[pair[0]],
            (shifts[pair[1]] - shifts[pair[0]]) / (pair[1] - pair[0]) as f64,
        );
        for (offset, shift) in shifts[pair[0]..pair[1]].iter_mut().enumerate() {
            *shift = first + step * offset as f64;
        }
    }
    shifts
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compare::chain::heaviest_chain;

    fn layers(count: u8) -> Vec<f64> {
        (0..count).map(f64::from).collect()
    }

    #[test]
    fn the_thesis_s_corrections_add_up() {
        let shifts = anchor_shifts(
            &[layers(6), layers(7)],
            &[vec![(2, 0), (3, 3), (4, 4), (5, 6)]],
        );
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
        let shifts = anchor_shifts(&[layers(5), layers(3)], &[vec![(0, 0), (4, 2)]]);
        assert_eq!(
            (with_gaps(&shifts[1]), stretched(&shifts[1])),
            (vec![0.0, 0.0, 2.0], vec![0.0, 1.0, 2.0])
        );
        assert_eq!(stretched(&shifts[0]), [0.0; 5]);
    }

    #[test]
    fn every_chain_is_level_among_any_number_of_panes_and_no_gap_shrinks() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..500 {
            let rows: Vec<Vec<f64>> = (0..rng.usize(2..6))
                .map(|_| {
                    (0..rng.u8(1..9))
                        .map(|row| 100.0 * f64::from(row) + f64::from(rng.u8(..60)))
                        .collect()
                })
                .collect();
            let chain = |pair: &[Vec<f64>]| {
                heaviest_chain(
                    (0..6).map(|_| (rng.usize(..pair[0].len()), rng.usize(..pair[1].len()))),
                )
            };
            let chains: Vec<Vec<(usize, usize)>> = rows.windows(2).map(chain).collect();
            for fill in [with_gaps, stretched] {
                let shifts: Vec<Vec<f64>> = anchor_shifts(&rows, &chains)
                    .iter()
                    .map(|anchors| fill(anchors))
                    .collect();
                assert!(
                    shifts
                        .iter()
                        .all(|shifts| shifts[0] >= 0.0 && shifts.is_sorted())
                );
                let y = |pane: usize, row: usize| rows[pane][row] + shifts[pane][row];
                assert!((0..chains.len()).all(|pane| {
                    chains[pane]
                        .iter()
                        .all(|&(left, right)| y(pane, left) == y(pane + 1, right))
                }));
            }
        }
    }
}
