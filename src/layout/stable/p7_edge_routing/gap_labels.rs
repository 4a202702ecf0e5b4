//! The label of a short edge stands in the gap that the edge crosses.
//!
//! The labels are placed twice: first to find how many lines of labels each gap needs, and again
//! when all curves are known.

use std::cmp::Reverse;

use kurbo::{Point, Rect, Vec2};

use super::label_lines::{LabelLines, min_gap_height};
use super::ports::EdgePorts;
use super::row_bands::LayerBand;
use super::spline::{EdgeSpline, SplineTurn};
use crate::layout::SizedGraph;
use crate::layout::stable::p4_normalization::{BlockGraph, GapSegments};
use crate::layout::stable::p6_coordinate_assignment::BlockCoordinates;

pub(super) struct GapLabels {
    /// Each edge of the view has a box here. Its y is measured from the top of its gap.
    boxes: Vec<Rect>,
    /// Each gap holds its short edges that have a label, the most frequent first.
    edges_by_gap: Vec<Vec<usize>>,
}

impl GapLabels {
    /// Finds a box for every label, and raises the `gap_heights` that are too low for their labels.
    pub(super) fn reserve(
        view: &SizedGraph,
        blocks: &BlockGraph,
        ports: &[EdgePorts],
        gap_heights: &mut [f64],
    ) -> Self {
        let edges_by_gap = labelled_edges_by_gap(view, blocks, gap_heights.len());
        let mut boxes = vec![Rect::ZERO; view.edges.len()];
        let mut lines = LabelLines::default();
        for (edges, gap_height) in edges_by_gap.iter().zip(gap_heights) {
            let line_height = max_label_height(view, edges);
            // With a line for each label they always fit, so the last try succeeds.
            for line_count in 1..=edges.len() {
                *gap_height = gap_height.max(min_gap_height(line_count, line_height));
                let x_at = |edge: usize, y: f64| turn_across_gap(ports[edge], *gap_height).x_at(y);
                lines.divide_gap(*gap_height, line_height);
                lines.record_edges(view, edges.iter().copied(), x_at);
                if try_to_place_all(view, &lines, edges, &mut boxes) {
                    break;
                }
            }
        }
        Self {
            boxes,
            edges_by_gap,
        }
    }

    /// Keeps each label by its edge where a gap has become higher than its reserved height.
    pub(super) fn stretch_with_gaps(&mut self, reserved_heights: &[f64], bands: &[LayerBand]) {
        for (gap, edges) in self.edges_by_gap.iter().enumerate() {
            let height = bands[gap + 1].top - bands[gap].bottom;
            let growth = height / reserved_heights[gap] - 1.0;
            for &edge in edges {
                let label = self.boxes[edge];
                self.boxes[edge] = label + Vec2::new(0.0, growth * label.center().y);
            }
        }
    }

    /// Moves each label to the free box that the fewest other edges pass.
    pub(super) fn avoid_other_edges(
        &mut self,
        view: &SizedGraph,
        blocks: &BlockGraph,
        coordinates: &BlockCoordinates,
        splines: &[Option<EdgeSpline>],
        bands: &[LayerBand],
    ) {
        let mut lines = LabelLines::default();
        for GapSegments { gap, segments } in blocks.segments_by_gap() {
            let labelled_edges = &self.edges_by_gap[gap];
            if labelled_edges.is_empty() {
                continue;
            }
            let gap_top = bands[gap].bottom;
            let gap_height = bands[gap + 1].top - gap_top;
            lines.divide_gap(gap_height, max_label_height(view, labelled_edges));
            lines.add_outer_lines(gap_height);

            let turning_edges = segments.iter().map(|segment| segment.edge);
            let passing_edges = coordinates.rows[gap]
                .iter()
                .filter(|&&block| blocks[block].bottom_row > gap)
                .filter_map(|&block| blocks[block].edge);
            let x_at = |edge: usize, y: f64| match &splines[edge] {
                Some(spline) => spline.x_at(gap_top + y),
                None => 0.0,
            };
            lines.record_edges(view, turning_edges.chain(passing_edges), x_at);

            for &edge in labelled_edges {
                if let Some(label) = lines.best_box(view, edge, labelled_edges, &self.boxes) {
                    self.boxes[edge] = label;
                }
            }
        }
    }

    /// Returns the box, in the drawing, of the label of a short edge that leaves `upper_row`.
    pub(super) fn label_box(&self, edge: usize, upper_row: LayerBand) -> Rect {
        self.boxes[edge] + Vec2::new(0.0, upper_row.bottom)
    }
}

fn labelled_edges_by_gap(
    view: &SizedGraph,
    blocks: &BlockGraph,
    gap_count: usize,
) -> Vec<Vec<usize>> {
    let mut edges_by_gap = vec![Vec::new(); gap_count];
    for (edge, span) in blocks.spans.iter().enumerate() {
        let Some(span) = span else { continue };
        if span.lane.is_none() && view.edges[edge].label.width > 0.0 {
            edges_by_gap[blocks[span.upper].top_row].push(edge);
        }
    }
    for edges in &mut edges_by_gap {
        edges.sort_by_key(|&edge| Reverse(view.edges[edge].count));
    }
    edges_by_gap
}

fn max_label_height(view: &SizedGraph, edges: &[usize]) -> f64 {
    let heights = edges.iter().map(|&edge| view.edges[edge].label.height);
    heights.fold(0.0, f64::max)
}

/// Returns the turn of a short edge, with its y measured from the top of the gap.
fn turn_across_gap(ports: EdgePorts, gap_height: f64) -> SplineTurn {
    let top = Point::new(ports.upper_x, 0.0);
    let bottom = Point::new(ports.lower_x, gap_height);
    SplineTurn::between_ports(top, bottom)
}

/// Places the labels of `edges` one after the other, and returns whether they all fit.
fn try_to_place_all(
    view: &SizedGraph,
    lines: &LabelLines,
    edges: &[usize],
    boxes: &mut [Rect],
) -> bool {
    for (index, &edge) in edges.iter().enumerate() {
        match lines.best_box(view, edge, &edges[..index], boxes) {
            Some(label) => boxes[edge] = label,
            None => return false,
        }
    }
    true
}
