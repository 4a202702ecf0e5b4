//! The largest set of links that can be aligned at the same time.

use std::cmp::Reverse;
use std::iter::successors;

use super::{ALIGNMENT_TOLERANCE, BySide};

/// The row that a link joins on each side, counted from the top.
pub(crate) type RowPair = BySide<usize>;

/// Returns the row pairs that rise strictly on both sides and together carry the most links.
///
/// This is a heaviest increasing subsequence, found in O(m log m).
pub(crate) fn heaviest_chain(links: impl Iterator<Item = RowPair>) -> Vec<RowPair> {
    let mut links: Vec<RowPair> = links.collect();
    // Within one left row the right rows descend, so that no chain can take two of them.
    links.sort_unstable_by_key(|link| (link.left, Reverse(link.right)));
    // Links on the same two rows are aligned together, so they form one group of summed weight.
    let groups: Vec<&[RowPair]> = links.chunk_by(|a, b| a == b).collect();
    let row_count = links.iter().map(|link| link.right + 1).max().unwrap_or(0);

    let mut chains = BestChains::new(row_count);
    let mut predecessors = Vec::with_capacity(groups.len());
    for (index, group) in groups.iter().enumerate() {
        let row = group[0].right;
        let above = chains.best_above(row);
        predecessors.push(above.map(|chain| chain.last_group));
        let weight = above.map_or(0, |chain| chain.weight) + group.len();
        chains.record(
            row,
            ChainEnd {
                weight,
                last_group: index,
            },
        );
    }

    let last_group = chains.best_above(row_count).map(|chain| chain.last_group);
    let mut chain: Vec<RowPair> = successors(last_group, |&group| predecessors[group])
        .map(|group| groups[group][0])
        .collect();
    chain.reverse();
    chain
}

/// Takes each link's two y positions, and says for each whether it belongs to a heaviest chain.
pub(crate) fn chain_membership(link_ys: &[BySide<f64>]) -> Vec<bool> {
    let sorted_ys = BySide::from_fn(|side| {
        let mut ys: Vec<f64> = link_ys.iter().map(|link| link[side]).collect();
        ys.sort_by(f64::total_cmp);
        ys
    });
    let rows_of = |link: &BySide<f64>| {
        BySide::from_fn(|side| {
            sorted_ys[side].partition_point(|&y| y < link[side] - ALIGNMENT_TOLERANCE)
        })
    };
    let rows: Vec<RowPair> = link_ys.iter().map(rows_of).collect();
    let chain = heaviest_chain(rows.iter().copied());
    rows.iter()
        .map(|link| chain.binary_search(link).is_ok())
        .collect()
}

/// Chains compare by weight, and ties go to the one that ends later.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct ChainEnd {
    weight: usize,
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
        heaviest_chain(row_pairs(pairs).into_iter())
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
    fn it_aligns_as_many_links_as_brute_force() {
        let mut rng = fastrand::Rng::with_seed(4);
        for _ in 0..1_000 {
            let links: Vec<RowPair> = (0..rng.usize(..11))
                .map(|_| RowPair::new(rng.usize(..6), rng.usize(..6)))
                .collect();
            let aligned_by = |chosen: u32| {
                let mut subset: Vec<RowPair> = (0..links.len())
                    .filter(|index| chosen >> index & 1 == 1)
                    .map(|index| links[index])
                    .collect();
                subset.sort_unstable();
                subset.dedup();
                if rises(&subset) {
                    chosen.count_ones() as usize
                } else {
                    0
                }
            };
            let chain = heaviest_chain(links.iter().copied());
            assert!(rises(&chain), "{links:?}");
            let aligned = links.iter().filter(|link| chain.contains(link)).count();
            assert_eq!(
                Some(aligned),
                (0..1 << links.len()).map(aligned_by).max(),
                "{links:?}"
            );
        }
    }
}
