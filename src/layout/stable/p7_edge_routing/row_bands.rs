//! The rows are stacked from the top, with gaps between them that are high enough for their edges.

use super::ports::EdgePorts;
use crate::layout::SizedGraph;
use crate::layout::stable::p4_normalization::{BlockGraph, EdgeSegment, GapSegments};
use crate::layout::stable::p6_coordinate_assignment::BlockExtents;
use crate::layout::stable::shared::PerBlock;

/// A gap between two rows is at least this many points high.
const MIN_GAP_HEIGHT: f64 = 37.0;
/// Only labels can make a gap higher than this.
const MAX_GAP_HEIGHT: f64 = 200.0;
/// A gap's height is this factor times the cube root of how far all its segments run sideways. A
/// faster growth would move the rows too much between a sparse view and a dense one.
const GAP_GROWTH: f64 = 4.64;

/// The nodes of a row lie between these two y coordinates.
#[derive(Clone, Copy, Debug)]
pub(super) struct LayerBand {
    pub(super) top: f64,
    pub(super) bottom: f64,
}

impl LayerBand {
    pub(super) fn middle(self) -> f64 {
        f64::midpoint(self.top, self.bottom)
    }
}

/// A gap grows with the distance that edges run sideways in it, so that they do not lie flat on
/// each other.
pub(super) fn gap_heights(
    blocks: &BlockGraph,
    xs: &PerBlock<f64>,
    ports: &[EdgePorts],
) -> Vec<f64> {
    let mut heights = vec![MIN_GAP_HEIGHT; blocks.row_count.saturating_sub(1)];
    for GapSegments { gap, segments } in blocks.segments_by_gap() {
        let total_width: f64 = segments
            .iter()
            .map(|segment| segment_width(segment, blocks, xs, ports[segment.edge]))
            .sum();
        let height = GAP_GROWTH * libm::cbrt(total_width);
        heights[gap] = height.round().clamp(MIN_GAP_HEIGHT, MAX_GAP_HEIGHT);
    }
    heights
}

/// Returns how far a segment runs sideways. Each of its ends is at a port or on a lane.
fn segment_width(
    segment: &EdgeSegment,
    blocks: &BlockGraph,
    xs: &PerBlock<f64>,
    ports: EdgePorts,
) -> f64 {
    let upper_x = if blocks.is_node(segment.upper) {
        ports.upper_x
    } else {
        xs[segment.upper]
    };
    let lower_x = if blocks.is_node(segment.lower) {
        ports.lower_x
    } else {
        xs[segment.lower]
    };
    (upper_x - lower_x).abs()
}

pub(super) fn stack_rows(
    view: &SizedGraph,
    blocks: &BlockGraph,
    extents: &BlockExtents,
    gap_heights: &[f64],
    row_shifts: &[f64],
) -> Vec<LayerBand> {
    let mut row_heights = vec![0.0_f64; blocks.row_count];
    for (block, node) in blocks.nodes().zip(&view.nodes) {
        let height = &mut row_heights[blocks[block].top_row];
        *height = height.max(node.size.height).max(node.caption.height);
    }
    // In a transposed view, the label of a long edge can be higher than the nodes beside it.
    for lane in blocks.dividers_and_lanes() {
        if let (Some(edge), Some(row)) = (blocks[lane].edge, extents.label_row(lane)) {
            row_heights[row] = row_heights[row].max(view.edges[edge].label.height);
        }
    }
    let mut bands = Vec::with_capacity(blocks.row_count);
    let mut unshifted_top = 0.0;
    for (row, (height, shift)) in row_heights.iter().zip(row_shifts).enumerate() {
        let top = unshifted_top + shift;
        let bottom = top + height;
        bands.push(LayerBand { top, bottom });
        if let Some(gap_height) = gap_heights.get(row) {
            unshifted_top += height + gap_height;
        }
    }
    bands
}
