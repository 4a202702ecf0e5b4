//! Phase 3 turns columns, lanes and rows into coordinates.
//!
//! **Expects** the grid, and trunks with their lanes.
//!
//! **Guarantees** that each node is centered on its column and its row, that lanes lie clear of all
//! nodes and captions, and that the gaps between rows hold no node.

use kurbo::{Point, Rect};

use super::grid::ColumnGrid;
use super::trunks::{Trunk, Trunks};
use crate::layout::SizedGraph;
use crate::layout::sides::{HorizontalSide, LeftAndRight};

/// The shortest distance from a node to a trunk.
pub(super) const MIN_STUB_LENGTH: f64 = 20.0;
const LANE_SPACING: f64 = 11.0;
const COLUMN_GAP: f64 = 22.0;
const POOL_GAP: f64 = 44.0;
const MIN_ROW_GAP: f64 = 46.0;
const MAX_ROW_GAP: f64 = 170.0;
/// A row gap grows by this times the square root of how far edges run sideways in it.
const ROW_GAP_GROWTH: f64 = 1.3;
/// The row gaps allow for labels of this height, and taller labels widen all of them.
const DEFAULT_LABEL_HEIGHT: f64 = 13.0;

pub(super) struct GridPositions {
    /// The box of each node.
    pub(super) nodes: Vec<Rect>,
    pub(super) rows: Vec<RowBand>,
    pub(super) divider_xs: Vec<f64>,
    column_xs: Vec<f64>,
    column_extents: Vec<LeftAndRight<ColumnExtent>>,
}

/// The range of y that the nodes of one row take.
#[derive(Clone, Copy)]
pub(super) struct RowBand {
    pub(super) top: f64,
    pub(super) bottom: f64,
}

/// What lies on one side of a column's center line, from the inside out.
#[derive(Clone, Copy, Default)]
struct ColumnExtent {
    /// How far the nodes and their captions reach.
    nodes: f64,
    /// The length of the stubs with their labels, which is 0 on a side without trunks.
    stubs: f64,
    outermost_lane: usize,
}

impl ColumnExtent {
    fn distance_to_lane(self, lane: usize) -> f64 {
        self.nodes + self.stubs + lane as f64 * LANE_SPACING
    }

    fn total(self) -> f64 {
        self.distance_to_lane(self.outermost_lane)
    }
}

impl GridPositions {
    pub(super) fn trunk_x(&self, trunk: &Trunk) -> f64 {
        let extent = self.column_extents[trunk.column][trunk.side];
        self.column_xs[trunk.column] + trunk.side.sign() * extent.distance_to_lane(trunk.lane)
    }
}

/// Returns the coordinates in which `anchor_column` is at x = 0 and the first row starts at y = 0.
pub(super) fn assign(
    graph: &SizedGraph,
    grid: &ColumnGrid,
    trunks: &Trunks,
    anchor_column: usize,
) -> GridPositions {
    let column_extents = column_extents(graph, grid, trunks);
    let column_xs = column_xs(grid, &column_extents, anchor_column);
    let rows = row_bands(graph, grid, &column_xs);

    let mut nodes = Vec::with_capacity(graph.nodes.len());
    for (index, node) in graph.nodes.iter().enumerate() {
        let x = column_xs[grid.column_of[index]];
        let row = rows[grid.row_of[index]];
        let center = Point::new(x, f64::midpoint(row.top, row.bottom));
        nodes.push(Rect::from_center_size(center, node.size));
    }
    let divider_xs = grid
        .columns_after_divider
        .iter()
        .map(|&column| column_xs[column] - column_extents[column].left.total() - POOL_GAP / 2.0)
        .collect();
    GridPositions {
        nodes,
        rows,
        divider_xs,
        column_xs,
        column_extents,
    }
}

fn column_extents(
    graph: &SizedGraph,
    grid: &ColumnGrid,
    trunks: &Trunks,
) -> Vec<LeftAndRight<ColumnExtent>> {
    let mut extents = vec![LeftAndRight::<ColumnExtent>::default(); grid.column_count];
    for (node, &column) in graph.nodes.iter().zip(&grid.column_of) {
        for side in HorizontalSide::BOTH {
            let caption_width = match side {
                HorizontalSide::Left => 0.0,
                HorizontalSide::Right => node.caption.width,
            };
            let extent = &mut extents[column][side];
            extent.nodes = extent.nodes.max(node.size.width / 2.0 + caption_width);
        }
    }
    for trunk in trunks.iter() {
        let extent = &mut extents[trunk.column][trunk.side];
        extent.outermost_lane = extent.outermost_lane.max(trunk.lane);
        extent.stubs = extent.stubs.max(MIN_STUB_LENGTH);
        // An edge that stays in its column has its label on a stub.
        for edge in trunk.edges.iter().map(|&edge| &graph.edges[edge]) {
            if grid.stays_in_column(edge) {
                extent.stubs = extent.stubs.max(edge.label.width + MIN_STUB_LENGTH);
            }
        }
    }
    extents
}

fn column_xs(
    grid: &ColumnGrid,
    extents: &[LeftAndRight<ColumnExtent>],
    anchor_column: usize,
) -> Vec<f64> {
    let mut xs = vec![0.0];
    for column in 1..grid.column_count {
        let gap = if grid.columns_after_divider.contains(&column) {
            POOL_GAP
        } else {
            COLUMN_GAP
        };
        let previous_right = xs[column - 1] + extents[column - 1].right.total();
        xs.push(previous_right + gap + extents[column].left.total());
    }
    xs.iter().map(|x| x - xs[anchor_column]).collect()
}

/// Stacks the rows. A gap grows with how far edges run sideways in it, so that they don't lie flat.
fn row_bands(graph: &SizedGraph, grid: &ColumnGrid, column_xs: &[f64]) -> Vec<RowBand> {
    let tallest_label = graph
        .edges
        .iter()
        .map(|edge| edge.label.height)
        .fold(0.0, f64::max);
    let extra_for_labels = (tallest_label - DEFAULT_LABEL_HEIGHT).max(0.0);
    let sideways_runs = sideways_run_below_rows(graph, grid, column_xs);

    let mut bands = Vec::with_capacity(sideways_runs.len());
    let mut top = 0.0;
    for (height, sideways_run) in row_heights(graph, grid).into_iter().zip(sideways_runs) {
        let bottom = top + height;
        bands.push(RowBand { top, bottom });
        let gap = (MIN_ROW_GAP + ROW_GAP_GROWTH * sideways_run.sqrt()).min(MAX_ROW_GAP);
        top += height + gap + extra_for_labels;
    }
    bands
}

fn row_heights(graph: &SizedGraph, grid: &ColumnGrid) -> Vec<f64> {
    let mut heights = vec![0.0_f64; grid.row_count()];
    for (node, &row) in graph.nodes.iter().zip(&grid.row_of) {
        // Nodes are centered in their row, so a raised caption takes space below the node too.
        let caption_top = node.caption_rise() + node.caption.height / 2.0;
        heights[row] = heights[row].max(node.size.height).max(2.0 * caption_top);
    }
    heights
}

/// Returns for each row how far all edges together run sideways in the gap below it. An edge
/// changes its column in the gap next to its source.
fn sideways_run_below_rows(graph: &SizedGraph, grid: &ColumnGrid, column_xs: &[f64]) -> Vec<f64> {
    let x_of = |node: usize| column_xs[grid.column_of[node]];
    let mut runs = vec![0.0; grid.row_count()];
    for edge in graph.edges.iter().filter(|edge| edge.from != edge.to) {
        let source_row = grid.row_of[edge.from];
        let row_above_gap = if grid.goes_down(edge) {
            source_row
        } else {
            source_row - 1
        };
        runs[row_above_gap] += (x_of(edge.from) - x_of(edge.to)).abs();
    }
    runs
}
