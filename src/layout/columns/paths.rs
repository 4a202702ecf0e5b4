//! Which nodes share a column, and in which order the columns stand.

use std::cmp::Reverse;
use std::collections::{BTreeMap, VecDeque};

/// The fewest paths that cover a DAG: as many as its nodes, less a maximum matching. Heavy edges are matched first.
pub(crate) fn fewest(count: usize, edges: &[(usize, usize, u64)]) -> Vec<Vec<usize>> {
    let mut edges = edges.to_vec();
    edges.sort_by_key(|&(.., weight)| Reverse(weight));
    let (mut next, mut previous, mut targets) = (
        vec![None; count],
        vec![None; count],
        vec![Vec::new(); count],
    );
    for (from, to, _) in edges {
        targets[from].push(to);
        if next[from].is_none() && previous[to].is_none() {
            (next[from], previous[to]) = (Some(to), Some(from));
        }
    }
    // By target, the node from which the search came. A search that fails leaves nothing for a later one to find there.
    let mut came_from: Vec<Option<usize>> = vec![None; count];
    for root in 0..count {
        let (mut pending, mut free) = (
            VecDeque::from_iter(next[root].is_none().then_some(root)),
            None,
        );
        while let Some(from) = pending.pop_front().filter(|_| free.is_none()) {
            for &to in &targets[from] {
                if came_from[to].is_none() {
                    came_from[to] = Some(from);
                    pending.extend(previous[to]);
                    free = free.or(previous[to].is_none().then_some(to));
                }
            }
        }
        let is_found = free.is_some();
        while let Some((to, from)) = free.and_then(|to| Some((to, came_from[to]?))) {
            previous[to] = Some(from);
            free = next[from].replace(to);
        }
        if is_found {
            came_from.fill(None);
        }
    }
    let heads = (0..count).filter(|&node| previous[node].is_none());
    heads
        .map(|head| std::iter::successors(Some(head), |&node| next[node]).collect())
        .collect()
}

/// `own` paths come first and whole. Then each walk, the weightiest first, gives its runs of new nodes that go down.
pub(crate) fn along_walks(
    heights: &[usize],
    own: &[Vec<usize>],
    walks: &[Vec<usize>],
) -> Vec<Vec<usize>> {
    let (mut columns, mut places): (Vec<Vec<usize>>, Vec<Option<usize>>) =
        (Vec::new(), vec![None; heights.len()]);
    for path in own {
        let mut column: Vec<usize> = path
            .iter()
            .copied()
            .filter(|&node| *places[node].get_or_insert(columns.len()) == columns.len())
            .collect();
        column.sort_by_key(|&node| heights[node]);
        column.dedup();
        columns.extend((!column.is_empty()).then_some(column));
    }
    for walk in walks {
        let mut before: Option<usize> = None;
        for &node in walk {
            if places[node].is_none() {
                let open = before
                    .filter(|&before| heights[before] < heights[node])
                    .and_then(|before| {
                        places[before].filter(|&column| columns[column].last() == Some(&before))
                    });
                let column = open.unwrap_or(columns.len());
                columns.resize(columns.len().max(column + 1), Vec::new());
                columns[column].push(node);
                places[node] = Some(column);
            }
            before = Some(node);
        }
    }
    // A column that ends where another begins goes on with it.
    for pair in walks
        .iter()
        .flat_map(|walk| walk.windows(2))
        .filter(|pair| heights[pair[0]] < heights[pair[1]])
    {
        if let [Some(upper), Some(lower)] = [places[pair[0]], places[pair[1]]]
            && lower >= own.len()
            && columns[upper].last() == Some(&pair[0])
            && columns[lower][0] == pair[1]
        {
            let moved = std::mem::take(&mut columns[lower]);
            moved.iter().for_each(|&node| places[node] = Some(upper));
            columns[upper].extend(moved);
        }
    }
    columns.retain(|column| !column.is_empty());
    columns.extend(
        (0..heights.len())
            .filter(|&node| places[node].is_none())
            .map(|node| vec![node]),
    );
    columns
}

/// The paper's greedy order: the two paths with the most between them come as close as they still can.
pub(crate) fn ordered(
    mut paths: Vec<Vec<usize>>,
    edges: &[(usize, usize, u64)],
) -> Vec<Vec<usize>> {
    let owners: BTreeMap<usize, usize> = paths
        .iter()
        .enumerate()
        .flat_map(|(path, nodes)| nodes.iter().map(move |&node| (node, path)))
        .collect();
    let mut weights: BTreeMap<(usize, usize), u64> = BTreeMap::new();
    for &(from, to, weight) in edges {
        *weights
            .entry((
                owners[&from].min(owners[&to]),
                owners[&from].max(owners[&to]),
            ))
            .or_default() += weight;
    }
    let mut pairs = Vec::from_iter(weights);
    pairs.sort_by_key(|&(_, weight)| Reverse(weight));
    let (mut groups, mut group_of): (Vec<Vec<usize>>, Vec<usize>) =
        (0..paths.len()).map(|path| (vec![path], path)).unzip();
    for ((a, b), _) in pairs {
        let (kept, joining) = (group_of[a], group_of[b]);
        if kept == joining {
            continue;
        }
        let is_in_right_half = |group: &[usize], path: usize| {
            2 * group.iter().position(|&other| other == path).unwrap_or(0) + 1 >= group.len()
        };
        let (mut moved, goes_right) = (
            std::mem::take(&mut groups[joining]),
            is_in_right_half(&groups[kept], a),
        );
        if is_in_right_half(&moved, b) == goes_right {
            moved.reverse();
        }
        moved.iter().for_each(|&path| group_of[path] = kept);
        let at = if goes_right { groups[kept].len() } else { 0 };
        groups[kept].splice(at..at, moved);
    }
    groups
        .into_iter()
        .flatten()
        .map(|path| std::mem::take(&mut paths[path]))
        .collect()
}

/// Parts each path that runs through several pools, and gathers the paths of each pool in the order that they had.
pub(super) fn by_pool(paths: &[Vec<usize>], pools: &[usize]) -> Vec<Vec<usize>> {
    let mut parts: BTreeMap<(usize, usize), Vec<usize>> = BTreeMap::new();
    for (number, path) in paths.iter().enumerate() {
        path.iter()
            .for_each(|&node| parts.entry((pools[node], number)).or_default().push(node));
    }
    parts.into_values().collect()
}
