//! Chooses which nodes share a column, and the order of the columns from left to right.
//!
//! A path is a list of nodes from top to bottom. The paths come either from [`fewest`] or from
//! [`along_walks`], and [`ordered`] then arranges them.

mod min_cover;
mod ordering;
mod variants;

use std::collections::BTreeMap;

pub(crate) use self::min_cover::fewest;
pub(crate) use self::ordering::ordered;
pub(crate) use self::variants::along_walks;

/// An edge between two nodes, with how often it occurs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CountedEdge {
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) count: u64,
}

/// Splits each path that runs through several pools, and drops empty paths. The result goes pool by
/// pool, and the paths within a pool keep their order.
pub(super) fn split_by_pool(paths: &[Vec<usize>], pools: &[usize]) -> Vec<Vec<usize>> {
    #[derive(PartialEq, Eq, PartialOrd, Ord)]
    struct PathInPool {
        pool: usize,
        path: usize,
    }

    let mut parts: BTreeMap<PathInPool, Vec<usize>> = BTreeMap::new();
    for (path, nodes) in paths.iter().enumerate() {
        for &node in nodes {
            let pool = pools[node];
            let part = parts.entry(PathInPool { pool, path }).or_default();
            part.push(node);
        }
    }
    parts.into_values().collect()
}
