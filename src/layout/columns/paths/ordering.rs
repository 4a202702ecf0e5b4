//! Orders paths from left to right with the paper's greedy heuristic.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::mem::take;

use super::CountedEdge;
use crate::layout::sides::HorizontalSide;

/// Two paths by their indices, with the smaller index first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct PathPair {
    first: usize,
    second: usize,
}

/// Returns the paths from left to right. Both ends of every edge are on a path.
///
/// Each path starts as a group of its own. The pairs of paths are then taken from the most strongly
/// connected down, and their groups are joined so that the two come as close as they still can.
pub(crate) fn ordered(mut paths: Vec<Vec<usize>>, edges: &[CountedEdge]) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = (0..paths.len()).map(|path| vec![path]).collect();
    let mut group_of: Vec<usize> = (0..paths.len()).collect();
    for pair in pairs_by_total_count(&paths, edges) {
        let kept = group_of[pair.first];
        if group_of[pair.second] == kept {
            continue;
        }
        let mut moved = take(&mut groups[group_of[pair.second]]);
        for &path in &moved {
            group_of[path] = kept;
        }
        // The moved group joins at the end nearer to the first path, with the second facing it.
        let side = nearer_end(&groups[kept], pair.first);
        if nearer_end(&moved, pair.second) == side {
            moved.reverse();
        }
        let position = match side {
            HorizontalSide::Left => 0,
            HorizontalSide::Right => groups[kept].len(),
        };
        groups[kept].splice(position..position, moved);
    }

    let mut left_to_right = Vec::with_capacity(paths.len());
    for path in groups.into_iter().flatten() {
        left_to_right.push(take(&mut paths[path]));
    }
    left_to_right
}

/// Returns the pairs of paths that have edges between them, from the highest total count down.
fn pairs_by_total_count(paths: &[Vec<usize>], edges: &[CountedEdge]) -> Vec<PathPair> {
    let path_of: BTreeMap<usize, usize> = paths
        .iter()
        .enumerate()
        .flat_map(|(path, nodes)| nodes.iter().map(move |&node| (node, path)))
        .collect();
    let mut totals: BTreeMap<PathPair, u64> = BTreeMap::new();
    for &edge in edges {
        let source_path = path_of[&edge.from];
        let target_path = path_of[&edge.to];
        let pair = PathPair {
            first: source_path.min(target_path),
            second: source_path.max(target_path),
        };
        *totals.entry(pair).or_default() += edge.count;
    }
    let mut totals = Vec::from_iter(totals);
    totals.sort_by_key(|&(_, total)| Reverse(total));
    totals.into_iter().map(|(pair, _)| pair).collect()
}

/// Returns the end of `group` that is nearer to `path`, which is the right end if both are as near.
fn nearer_end(group: &[usize], path: usize) -> HorizontalSide {
    let paths_on_left = group.iter().position(|&other| other == path).unwrap_or(0);
    let paths_on_right = group.len() - 1 - paths_on_left;
    if paths_on_left < paths_on_right {
        HorizontalSide::Left
    } else {
        HorizontalSide::Right
    }
}
