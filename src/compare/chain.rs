//! The largest set of links that can be aligned at the same time.

use std::cmp::Reverse;
use std::iter::successors;

use super::{ALIGNMENT_TOLERANCE, BySide};

/// The row that a link joins on each side, counted from the top.
pub(crate) type RowPair = BySide<usize>;

/// Measures are added as whole numbers of this size, so that equal sums compare as equal.
const WEIGHT_UNIT: f64 = 1e-6;

/// A link as the alignment sees it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ChainLink {
    pub(crate) rows: RowPair,
    /// The centres of its two nodes along the flow. A row of a hand-made drawing has nodes with
    /// different centres.
    pub(crate) positions: BySide<f64>,
    pub(crate) weight: f64,
}

impl ChainLink {
    fn offset(&self) -> f64 {
        self.positions.right - self.positions.left
    }

    fn aligns_with(&self, other: &Self) -> bool {
        self.rows == other.rows && (self.offset() - other.offset()).abs() < ALIGNMENT_TOLERANCE
    }

    fn whole_weight(&self) -> u128 {
        u128::from((self.weight / WEIGHT_UNIT).round().max(1.0) as u64)
    }
}

/// Returns one link for each of the row pairs that rise strictly on both sides and together carry
/// the most weight.
///
/// This is a heaviest increasing subsequence, found in O(m log m).
pub(crate) fn heaviest_chain(mut links: Vec<ChainLink>) -> Vec<ChainLink> {
    // Within one left row the right rows descend, so that no chain can take two of them.
    let order = |link: &ChainLink| (link.rows.left, Reverse(link.rows.right));
    links.sort_by(|a, b| {
        order(a)
            .cmp(&order(b))
            .then(a.offset().total_cmp(&b.offset()))
    });
    // Links that are aligned together form one group of summed weight.
    let groups: Vec<&[ChainLink]> = links.chunk_by(ChainLink::aligns_with).collect();
    let row_count = links
        .iter()
        .map(|link| link.rows.right + 1)
        .max()
        .unwrap_or(0);

    let mut chains = BestChains::new(row_count);
    let mut predecessors = Vec::with_capacity(groups.len());
    for (index, group) in groups.iter().enumerate() {
        let row = group[0].rows.right;
        let above = chains.best_above(row);
        predecessors.push(above.map(|chain| chain.last_group));
        let own_weight: u128 = group.iter().map(ChainLink::whole_weight).sum();
        let weight = above.map_or(0, |chain| chain.weight) + own_weight;
        chains.record(
            row,
            ChainEnd {
                weight,
                last_group: index,
            },
        );
    }

    let last_group = chains.best_above(row_count).map(|chain| chain.last_group);
    let mut chain: Vec<ChainLink> = successors(last_group, |&group| predecessors[group])
        .map(|group| groups[group][0])
        .collect();
    chain.reverse();
    chain
}

/// Takes the positions and the weight of each link, and says for each whether it belongs to a
/// heaviest chain.
pub(crate) fn chain_membership(positions: &[BySide<f64>], weights: &[f64]) -> Vec<bool> {
    let sorted = BySide::from_fn(|side| {
        let mut own: Vec<f64> = positions.iter().map(|link| link[side]).collect();
        own.sort_by(f64::total_cmp);
        own
    });
    let mut links = Vec::new();
    for (&positions, &weight) in positions.iter().zip(weights) {
        let rows = BySide::from_fn(|side| {
            sorted[side].partition_point(|&other| other < positions[side] - ALIGNMENT_TOLERANCE)
        });
        links.push(ChainLink {
            rows,
            positions,
            weight,
        });
    }
    let chain = heaviest_chain(links.clone());
    let is_in_chain = |link: &ChainLink| {
        let found = chain.binary_search_by_key(&link.rows, |member| member.rows);
        found.is_ok()
    };
    links.iter().map(is_in_chain).collect()
}

/// Chains compare by weight, and ties go to the one that ends later.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct ChainEnd {
    weight: u128,
    last_group: usize,
}

/// A Fenwick tree over the right rows, which finds the heaviest chain that ends above a row.
struct BestChains {
    /// Row `r` has index `r + 1`, and index 0 stays empty.
    entries: Vec<Option<ChainEnd>>,
}

impl BestChains {
    fn new(row_count: usize) -> Self {
        Self {
            entries: vec![None; row_count + 1],
        }
    }

    fn best_above(&self, row: usize) -> Option<ChainEnd> {
        let mut best = None;
        let mut index = row;
        while index > 0 {
            best = best.max(self.entries[index]);
            index -= lowest_bit(index);
        }
        best
    }

    fn record(&mut self, row: usize, chain: ChainEnd) {
        let mut index = row + 1;
        while let Some(entry) = self.entries.get_mut(index) {
            *entry = Some(chain).max(*entry);
            index += lowest_bit(index);
        }
    }
}

fn lowest_bit(index: usize) -> usize {
    index & index.wrapping_neg()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row_pairs(pairs: &[(usize, usize)]) -> Vec<RowPair> {
        pairs
            .iter()
            .map(|&(left, right)| RowPair { left, right })
            .collect()
    }

    fn chain_of(pairs: &[(usize, usize)]) -> Vec<RowPair> {
        let links = row_pairs(pairs).into_iter().map(|rows| link(rows, 1.0));
        rows_of(&heaviest_chain(links.collect()))
    }

    fn link(rows: RowPair, weight: f64) -> ChainLink {
        let positions = rows.map(|row| row as f64);
        ChainLink {
            rows,
            positions,
            weight,
        }
    }

    fn rows_of(chain: &[ChainLink]) -> Vec<RowPair> {
        chain.iter().map(|link| link.rows).collect()
    }

    fn rises(chain: &[RowPair]) -> bool {
        chain.is_sorted_by(|a, b| a.left < b.left && a.right < b.right)
    }

    #[test]
    fn the_permutation_in_the_thesis_has_a_chain_of_four() {
        let chain = chain_of(&Vec::from_iter(
            [3, 1, 8, 7, 4, 2, 5, 6].into_iter().enumerate(),
        ));
        assert!(chain.len() == 4 && rises(&chain), "{chain:?}");
        assert_eq!(chain[2..], row_pairs(&[(6, 5), (7, 6)]));
    }

    #[test]
    fn links_that_share_a_row_on_one_side_conflict_and_on_both_sides_add_up() {
        assert_eq!(
            chain_of(&[(0, 0), (0, 1), (1, 1)]),
            row_pairs(&[(0, 0), (1, 1)])
        );
        assert_eq!(
            chain_of(&[(0, 1), (1, 2), (2, 0), (2, 0), (2, 0)]),
            row_pairs(&[(2, 0)])
        );
    }

    #[test]
    fn links_between_the_same_rows_conflict_if_their_nodes_are_staggered() {
        let straight = link(RowPair::new(0, 0), 0.4);
        let staggered = ChainLink {
            positions: BySide::new(0.0, 9.0),
            weight: 0.7,
            ..straight
        };
        assert_eq!(heaviest_chain(vec![straight, staggered]), [staggered]);
        assert_eq!(
            heaviest_chain(vec![straight, staggered, straight]),
            [straight]
        );
    }

    #[test]
    fn it_aligns_as_much_weight_as_brute_force() {
        let mut rng = fastrand::Rng::with_seed(4);
        for _ in 0..1_000 {
            let mut links = Vec::new();
            for _ in 0..rng.usize(..11) {
                let rows = RowPair::new(rng.usize(..6), rng.usize(..6));
                links.push(link(rows, f64::from(rng.u8(1..9)) / 8.0));
            }
            let weight_of = |chosen: u32| -> f64 {
                let subset: Vec<ChainLink> = (0..links.len())
                    .filter(|index| chosen >> index & 1 == 1)
                    .map(|index| links[index])
                    .collect();
                let mut rows = rows_of(&subset);
                rows.sort_unstable();
                rows.dedup();
                if rises(&rows) {
                    subset.iter().map(|link| link.weight).sum()
                } else {
                    0.0
                }
            };
            let chain = rows_of(&heaviest_chain(links.clone()));
            assert!(rises(&chain), "{links:?}");
            let aligned = links.iter().filter(|link| chain.contains(&link.rows));
            assert_eq!(
                aligned.map(|link| link.weight).sum::<f64>(),
                (0..1 << links.len()).map(weight_of).fold(0.0, f64::max),
                "{links:?}"
            );
        }
    }
}
