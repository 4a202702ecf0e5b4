//! The greatest number of links that can be level at once.

/// Takes each link's row on the left and on the right. Returns pairs of rows that rise strictly on
/// both sides and together carry the most links: a heaviest increasing subsequence, in O(m log m).
pub(crate) fn heaviest_chain(links: impl Iterator<Item = (usize, usize)>) -> Vec<(usize, usize)> {
    let mut links: Vec<(usize, usize)> = links.collect();
    // Within one left row the right rows fall, so that no chain can take two of them.
    links.sort_unstable_by_key(|&(left, right)| (left, std::cmp::Reverse(right)));
    // Links on the same two rows become level together, and so are one of summed weight.
    let bundles: Vec<&[(usize, usize)]> = links.chunk_by(|a, b| a == b).collect();

    // A Fenwick tree by right row, of the heaviest chain that ends there or above, with its last bundle.
    let mut tree: Vec<Option<(usize, usize)>> =
        vec![None; links.iter().map(|&(_, right)| right + 2).max().unwrap_or(1)];
    let best_above = |tree: &[Option<(usize, usize)>], row: usize| {
        std::iter::successors(Some(row), |&index| (index > 0).then(|| index & (index - 1)))
            .filter_map(|index| tree[index])
            .max()
    };
    let mut previous = Vec::with_capacity(bundles.len());
    for (number, bundle) in bundles.iter().enumerate() {
        let before = best_above(&tree, bundle[0].1);
        previous.push(before.map(|(_, last)| last));
        let chain = Some((
            before.map_or(0, |(weight, _)| weight) + bundle.len(),
            number,
        ));
        let mut index = bundle[0].1 + 1;
        while let Some(entry) = tree.get_mut(index) {
            *entry = chain.max(*entry);
            index += index & index.wrapping_neg();
        }
    }
    let last = best_above(&tree, tree.len() - 1).map(|(_, last)| last);
    let mut chain: Vec<(usize, usize)> = std::iter::successors(last, |&number| previous[number])
        .map(|number| bundles[number][0])
        .collect();
    chain.reverse();
    chain
}

/// For links that are given by their two heights: which of them belong to a heaviest chain.
pub(crate) fn members(heights: &[[f64; 2]]) -> Vec<bool> {
    let sorted = [0, 1].map(|side| {
        let mut sorted: Vec<f64> = heights.iter().map(|link| link[side]).collect();
        sorted.sort_by(f64::total_cmp);
        sorted
    });
    let row = |link: &[f64; 2], side: usize| {
        sorted[side].partition_point(|&y| y < link[side] - super::ALIGNMENT_TOLERANCE)
    };
    let rows = || heights.iter().map(|link| (row(link, 0), row(link, 1)));
    let chain = heaviest_chain(rows());
    rows()
        .map(|link| chain.binary_search(&link).is_ok())
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rises(chain: &[(usize, usize)]) -> bool {
        chain.is_sorted_by(|a, b| a.0 < b.0 && a.1 < b.1)
    }

    #[test]
    fn the_thesis_s_permutation_has_a_chain_of_four() {
        let chain = heaviest_chain([3, 1, 8, 7, 4, 2, 5, 6].into_iter().enumerate());
        assert!(chain.len() == 4 && rises(&chain), "{chain:?}");
        assert_eq!(chain[2..], [(6, 5), (7, 6)]);
    }

    #[test]
    fn links_that_share_a_row_on_one_side_conflict_and_on_both_sides_add_up() {
        assert_eq!(
            heaviest_chain([(0, 0), (0, 1), (1, 1)].into_iter()),
            [(0, 0), (1, 1)]
        );
        assert_eq!(
            heaviest_chain([(0, 1), (1, 2), (2, 0), (2, 0), (2, 0)].into_iter()),
            [(2, 0)]
        );
    }

    #[test]
    fn it_levels_as_many_links_as_brute_force() {
        let mut rng = fastrand::Rng::with_seed(4);
        for _ in 0..1_000 {
            let links: Vec<(usize, usize)> = (0..rng.usize(..11))
                .map(|_| (rng.usize(..6), rng.usize(..6)))
                .collect();
            let level = |chosen: u32| {
                let mut subset: Vec<(usize, usize)> = (0..links.len())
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
            assert_eq!(
                Some(links.iter().filter(|link| chain.contains(link)).count()),
                (0..1 << links.len()).map(level).max(),
                "{links:?}"
            );
        }
    }
}
