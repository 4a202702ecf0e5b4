//! The upright lines beside a column, each of which carries a bundle of edges.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::Grid;
use crate::layout::{Role, SizedGraph};

#[derive(Debug)]
pub(super) struct Trunk {
    pub(super) column: usize,
    /// 0 is left of the column, and 1 right.
    pub(super) side: usize,
    pub(super) edges: Vec<usize>,
    /// In half rows: row `r` is `2r + 1`, and the gap above it `2r`. Both ends count.
    pub(super) span: [usize; 2],
    /// From the column outward.
    pub(super) lane: usize,
}

/// For shortcuts, loops, and the edges that join rows which are not neighbours or that stay in their column.
pub(super) fn of(graph: &SizedGraph, grid: &Grid) -> Vec<Trunk> {
    let shortcut_side = |column: usize| usize::from(column + 1 == grid.column_count);
    let mut shortcuts: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    let mut others: BTreeMap<(usize, usize, usize, Role), Vec<usize>> = BTreeMap::new();
    for (index, (edge, &role)) in graph.edges.iter().zip(&grid.roles).enumerate() {
        let [from, to] = [edge.from, edge.to].map(|node| grid.columns[node]);
        let side = if from == to {
            1 - shortcut_side(to)
        } else {
            usize::from(from > to)
        };
        match role {
            Role::Shortcut => shortcuts.entry(to).or_default().push(index),
            Role::Path => {}
            _ if from != to && grid.rows[edge.from].abs_diff(grid.rows[edge.to]) == 1 => {}
            _ => others
                .entry((to, side, edge.to, role))
                .or_default()
                .push(index),
        }
    }
    let trunk = |column: usize, side: usize, edges: Vec<usize>| {
        let heights = edges
            .iter()
            .map(|&edge| &graph.edges[edge])
            .flat_map(|edge| {
                let [from, to] = [edge.from, edge.to].map(|node| 2 * grid.rows[node] + 1);
                // An edge from another column joins in the gap next to its source.
                [
                    to,
                    if grid.columns[edge.from] == column {
                        from
                    } else if from < to {
                        from + 1
                    } else {
                        from - 1
                    },
                ]
            });
        Trunk {
            column,
            side,
            span: heights.fold([usize::MAX, 0], |[top, bottom], y| {
                [top.min(y), bottom.max(y)]
            }),
            edges,
            lane: 0,
        }
    };
    let ends = |edge: usize| [graph.edges[edge].from, graph.edges[edge].to];
    let bundled = shortcuts.into_iter().flat_map(|(column, edges)| {
        bundles(edges, ends)
            .into_iter()
            .map(move |edges| (column, edges))
    });
    let mut trunks: Vec<Trunk> = bundled
        .map(|(column, edges)| trunk(column, shortcut_side(column), edges))
        .collect();
    trunks.extend(
        others
            .into_iter()
            .map(|((column, side, ..), edges)| trunk(column, side, edges)),
    );

    // Loops are innermost, then come the shortcuts in lanes of their own, and then all others.
    let class =
        |trunk: &Trunk| [Role::Loop, Role::Shortcut].map(|role| grid.roles[trunk.edges[0]] != role);
    trunks.sort_by_key(|trunk| (trunk.column, trunk.side, class(trunk)));
    for beside in trunks.chunk_by_mut(|a, b| (a.column, a.side) == (b.column, b.side)) {
        let mut used = 0;
        for alike in beside.chunk_by_mut(|a, b| class(a) == class(b)) {
            let lanes = lanes(
                &alike
                    .iter()
                    .map(|trunk| trunk.span)
                    .collect::<Vec<[usize; 2]>>(),
            );
            alike
                .iter_mut()
                .zip(&lanes)
                .for_each(|(trunk, lane)| trunk.lane = used + lane);
            used += lanes.iter().max().map_or(0, |last| last + 1);
        }
    }
    trunks
}

/// Again and again, all edges into or all edges out of the node that has the most.
fn bundles(mut edges: Vec<usize>, ends: impl Fn(usize) -> [usize; 2]) -> Vec<Vec<usize>> {
    let mut degrees: BTreeMap<(usize, usize), usize> = BTreeMap::new();
    edges
        .iter()
        .flat_map(|&edge| ends(edge).into_iter().enumerate())
        .for_each(|end| *degrees.entry(end).or_default() += 1);
    let next = || {
        let (&(end, node), _) = degrees
            .iter()
            .max_by_key(|&(_, degree)| degree)
            .filter(|_| !edges.is_empty())?;
        let bundle: Vec<usize> = edges
            .extract_if(.., |edge| ends(*edge)[end] == node)
            .collect();
        bundle
            .iter()
            .flat_map(|&edge| ends(edge).into_iter().enumerate())
            .for_each(|end| *degrees.entry(end).or_default() -= 1);
        Some(bundle)
    };
    std::iter::from_fn(next).collect()
}

/// The fewest lanes in which no two spans meet. Only taking the spans by their starts is optimal.
/// Lanes with short spans then go inside, where they cross less.
pub(super) fn lanes(spans: &[[usize; 2]]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..spans.len()).collect();
    order.sort_by_key(|&index| (spans[index][0], Reverse(spans[index][1])));
    // By lane: where it ends so far, and its longest span.
    let (mut taken, mut lanes): (Vec<(usize, usize)>, _) = (Vec::new(), vec![0; spans.len()]);
    for index in order {
        let [start, end] = spans[index];
        lanes[index] = taken
            .iter()
            .position(|&(last, _)| last < start)
            .unwrap_or(taken.len());
        taken.resize(taken.len().max(lanes[index] + 1), (0, 0));
        taken[lanes[index]] = (end, taken[lanes[index]].1.max(end - start));
    }
    let outward = |lane: usize| {
        (0..taken.len())
            .filter(|&other| (taken[other].1, other) < (taken[lane].1, lane))
            .count()
    };
    lanes.into_iter().map(outward).collect()
}
