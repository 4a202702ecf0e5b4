//! Phase 2 bundles edges into trunks, the vertical lines beside a column, and gives each a lane.
//!
//! **Expects** the grid.
//!
//! **Guarantees** that each edge has one trunk beside its target's column, unless it follows its
//! path or goes to a neighbouring row of another column. The edges of a trunk have one role, and
//! share their source or their target. Trunks in the same lane never meet.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Index;

use super::grid::ColumnGrid;
use crate::layout::sides::HorizontalSide;
use crate::layout::{EdgeRole, SizedEdge, SizedGraph};

#[derive(Debug)]
pub(super) struct Trunk {
    pub(super) column: usize,
    pub(super) side: HorizontalSide,
    pub(super) edges: Vec<usize>,
    /// Lanes are counted from the column outward.
    pub(super) lane: usize,
    span: HalfRowSpan,
    class: TrunkClass,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct TrunkId(usize);

/// All trunks of a drawing.
pub(super) struct Trunks {
    all: Vec<Trunk>,
    of_edge: Vec<Option<TrunkId>>,
}

/// Each class of trunks has lanes of its own, in this order from the column outward.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum TrunkClass {
    Loop,
    Shortcut,
    Other,
}

/// A vertical position that is either a row or the gap between two rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct HalfRow(pub(super) usize);

/// The vertical extent of a trunk, which includes both ends.
#[derive(Clone, Copy, Debug)]
pub(super) struct HalfRowSpan {
    pub(super) top: HalfRow,
    pub(super) bottom: HalfRow,
}

/// Edges other than shortcuts share a trunk if they agree in all of this.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct BundleKey {
    column: usize,
    side: HorizontalSide,
    target: usize,
    role: EdgeRole,
}

/// The shortcuts out of one node, or those into one node.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum ShortcutBundle {
    OutOf(usize),
    Into(usize),
}

impl Trunks {
    fn new(all: Vec<Trunk>, edge_count: usize) -> Self {
        let mut of_edge = vec![None; edge_count];
        for (index, trunk) in all.iter().enumerate() {
            for &edge in &trunk.edges {
                of_edge[edge] = Some(TrunkId(index));
            }
        }
        Self { all, of_edge }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Trunk> {
        self.all.iter()
    }

    pub(super) fn of_edge(&self, edge: usize) -> Option<TrunkId> {
        self.of_edge[edge]
    }
}

impl Index<TrunkId> for Trunks {
    type Output = Trunk;

    fn index(&self, TrunkId(index): TrunkId) -> &Trunk {
        &self.all[index]
    }
}

impl Trunk {
    /// Returns a trunk that has no lane yet. `edges` is not empty.
    fn new(
        graph: &SizedGraph,
        grid: &ColumnGrid,
        column: usize,
        side: HorizontalSide,
        edges: Vec<usize>,
    ) -> Self {
        let span_of = |edge: usize| HalfRowSpan::of_edge(grid, &graph.edges[edge]);
        let span = edges[1..]
            .iter()
            .fold(span_of(edges[0]), |span, &edge| span.union(span_of(edge)));
        let class = match grid.roles[edges[0]] {
            EdgeRole::Loop => TrunkClass::Loop,
            EdgeRole::Shortcut => TrunkClass::Shortcut,
            EdgeRole::Path | EdgeRole::Cross | EdgeRole::Back => TrunkClass::Other,
        };
        Self {
            column,
            side,
            edges,
            lane: 0,
            span,
            class,
        }
    }
}

impl HalfRow {
    fn gap_above(row: usize) -> Self {
        Self(2 * row)
    }

    fn of_row(row: usize) -> Self {
        Self(2 * row + 1)
    }

    fn gap_below(row: usize) -> Self {
        Self::gap_above(row + 1)
    }
}

impl HalfRowSpan {
    /// Returns the part of its trunk that an edge uses.
    fn of_edge(grid: &ColumnGrid, edge: &SizedEdge) -> Self {
        let source_row = grid.row_of[edge.from];
        // An edge from another column joins the trunk in the gap next to its source.
        let joins_at = if grid.stays_in_column(edge) {
            HalfRow::of_row(source_row)
        } else if grid.goes_down(edge) {
            HalfRow::gap_below(source_row)
        } else {
            HalfRow::gap_above(source_row)
        };
        let leaves_at = HalfRow::of_row(grid.row_of[edge.to]);
        Self {
            top: joins_at.min(leaves_at),
            bottom: joins_at.max(leaves_at),
        }
    }

    fn union(self, other: Self) -> Self {
        Self {
            top: self.top.min(other.top),
            bottom: self.bottom.max(other.bottom),
        }
    }

    fn length(self) -> usize {
        self.bottom.0 - self.top.0
    }
}

pub(super) fn bundle_edges(graph: &SizedGraph, grid: &ColumnGrid) -> Trunks {
    let mut shortcuts_by_column: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    let mut other_bundles: BTreeMap<BundleKey, Vec<usize>> = BTreeMap::new();
    for (index, (edge, &role)) in graph.edges.iter().zip(&grid.roles).enumerate() {
        let column = grid.column_of[edge.to];
        if role == EdgeRole::Shortcut {
            shortcuts_by_column.entry(column).or_default().push(index);
        } else if role != EdgeRole::Path && !crosses_one_gap(grid, edge) {
            let key = BundleKey {
                column,
                side: approach_side(grid, edge),
                target: edge.to,
                role,
            };
            other_bundles.entry(key).or_default().push(index);
        }
    }

    let mut trunks = Vec::new();
    for (column, shortcuts) in shortcuts_by_column {
        let side = shortcut_side(grid, column);
        for edges in bundle_shortcuts(graph, shortcuts) {
            trunks.push(Trunk::new(graph, grid, column, side, edges));
        }
    }
    for (key, edges) in other_bundles {
        trunks.push(Trunk::new(graph, grid, key.column, key.side, edges));
    }
    assign_lanes(&mut trunks);
    Trunks::new(trunks, graph.edges.len())
}

/// Returns whether the edge goes to a neighbouring row of another column, and so needs no trunk.
fn crosses_one_gap(grid: &ColumnGrid, edge: &SizedEdge) -> bool {
    !grid.stays_in_column(edge) && grid.row_of[edge.from].abs_diff(grid.row_of[edge.to]) == 1
}

/// Shortcuts run on the left of their column, except that the last column has them on its right.
fn shortcut_side(grid: &ColumnGrid, column: usize) -> HorizontalSide {
    if column + 1 == grid.column_count {
        HorizontalSide::Right
    } else {
        HorizontalSide::Left
    }
}

/// Returns the side of its target at which an edge other than a shortcut arrives. This is the side
/// of its source, or the side without shortcuts if the source is in the same column.
fn approach_side(grid: &ColumnGrid, edge: &SizedEdge) -> HorizontalSide {
    let target_column = grid.column_of[edge.to];
    if grid.stays_in_column(edge) {
        shortcut_side(grid, target_column).opposite()
    } else if grid.column_of[edge.from] < target_column {
        HorizontalSide::Left
    } else {
        HorizontalSide::Right
    }
}

/// Bundles greedily, as the paper does. Each bundle takes all remaining shortcuts into, or all out
/// of, the node that has the most.
fn bundle_shortcuts(graph: &SizedGraph, mut remaining: Vec<usize>) -> Vec<Vec<usize>> {
    let candidates_of = |edge: usize| {
        let SizedEdge { from, to, .. } = graph.edges[edge];
        [ShortcutBundle::OutOf(from), ShortcutBundle::Into(to)]
    };
    let mut sizes: BTreeMap<ShortcutBundle, usize> = BTreeMap::new();
    for candidate in remaining.iter().copied().flat_map(candidates_of) {
        *sizes.entry(candidate).or_default() += 1;
    }

    let mut bundles = Vec::new();
    while !remaining.is_empty()
        && let Some((&largest, _)) = sizes.iter().max_by_key(|&(_, size)| size)
    {
        let bundle: Vec<usize> = remaining
            .extract_if(.., |&mut edge| candidates_of(edge).contains(&largest))
            .collect();
        for candidate in bundle.iter().copied().flat_map(candidates_of) {
            *sizes.entry(candidate).or_default() -= 1;
        }
        bundles.push(bundle);
    }
    bundles
}

/// Sorts the trunks by column, side and class, and sets their lanes.
fn assign_lanes(trunks: &mut [Trunk]) {
    trunks.sort_by_key(|trunk| (trunk.column, trunk.side, trunk.class));
    for same_side in trunks.chunk_by_mut(|a, b| a.column == b.column && a.side == b.side) {
        let mut first_free_lane = 0;
        for same_class in same_side.chunk_by_mut(|a, b| a.class == b.class) {
            let spans: Vec<HalfRowSpan> = same_class.iter().map(|trunk| trunk.span).collect();
            let lanes = fewest_lanes(&spans);
            for (trunk, lane) in same_class.iter_mut().zip(&lanes) {
                trunk.lane = first_free_lane + lane;
            }
            first_free_lane += lanes.iter().max().map_or(0, |last| last + 1);
        }
    }
}

/// What [`fewest_lanes`] has put into a lane so far.
struct LaneUsage {
    bottom: HalfRow,
    longest_span: usize,
}

/// Returns a lane for each span, such that spans in one lane don't meet and the lanes are fewest.
///
/// This is greedy interval colouring, which is optimal only if it takes the spans by their tops.
pub(super) fn fewest_lanes(spans: &[HalfRowSpan]) -> Vec<usize> {
    let mut from_top: Vec<usize> = (0..spans.len()).collect();
    from_top.sort_by_key(|&index| (spans[index].top, Reverse(spans[index].bottom)));

    let mut lanes: Vec<LaneUsage> = Vec::new();
    let mut lane_of_span = vec![0; spans.len()];
    for index in from_top {
        let span = spans[index];
        if let Some(lane) = lanes.iter().position(|usage| usage.bottom < span.top) {
            lane_of_span[index] = lane;
            lanes[lane].bottom = span.bottom;
            lanes[lane].longest_span = lanes[lane].longest_span.max(span.length());
        } else {
            lane_of_span[index] = lanes.len();
            lanes.push(LaneUsage {
                bottom: span.bottom,
                longest_span: span.length(),
            });
        }
    }

    // Lanes with short spans go next to the column, where they cause fewer crossings.
    let mut inside_out: Vec<usize> = (0..lanes.len()).collect();
    inside_out.sort_by_key(|&lane| lanes[lane].longest_span);
    let mut renumbered = vec![0; lanes.len()];
    for (position, lane) in inside_out.into_iter().enumerate() {
        renumbered[lane] = position;
    }
    lane_of_span.iter().map(|&lane| renumbered[lane]).collect()
}
