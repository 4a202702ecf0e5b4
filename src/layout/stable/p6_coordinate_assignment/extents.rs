//! A block needs more than its own width where it has a caption, a self-loop or a label.

use crate::layout::sides::{HorizontalSide, LeftAndRight};
use crate::layout::stable::p4_normalization::BlockGraph;
use crate::layout::stable::p5_crossing_minimization::BlockOrder;
use crate::layout::stable::shared::{BlockId, PerBlock};
use crate::layout::{SizedEdge, SizedGraph};

/// A self-loop stands out this many points from its node.
pub(crate) const SELF_LOOP_WIDTH: f64 = 20.0;
/// The label of a self-loop stands this many points from it.
const SELF_LOOP_TO_LABEL: f64 = 1.0;

/// Returns the width that a self-loop and its label take beside their node.
pub(crate) fn self_loop_width_with_label(edge: &SizedEdge) -> f64 {
    SELF_LOOP_WIDTH + edge.thickness / 2.0 + SELF_LOOP_TO_LABEL + edge.label.width
}

/// A block extends this far from its centre on each side.
type HorizontalExtent = LeftAndRight<f64>;

/// The label of a long edge stands on its lane, in one of the rows that the lane passes.
#[derive(Clone, Copy)]
struct LaneLabel {
    row: usize,
    half_width: f64,
}

/// The space that each block keeps free around its centre.
pub(crate) struct BlockExtents {
    without_labels: PerBlock<HorizontalExtent>,
    labels: PerBlock<Option<LaneLabel>>,
    /// Each node of the view has its self-loop, if any, on this side.
    self_loop_sides: Vec<HorizontalSide>,
}

impl BlockExtents {
    pub(super) fn new(
        view: &SizedGraph,
        blocks: &BlockGraph,
        order: &BlockOrder,
        rows: &[Vec<BlockId>],
    ) -> Self {
        let mut extents: PerBlock<HorizontalExtent> = blocks
            .ids()
            .map(|block| HorizontalExtent::both(blocks[block].width / 2.0))
            .collect();
        let mut self_loop_sides = Vec::with_capacity(view.nodes.len());
        for (block, node) in blocks.nodes().zip(&view.nodes) {
            extents[block].right += node.caption.width;
            // A self-loop faces away from the backbone, unless a caption takes the right side.
            self_loop_sides.push(if node.caption.width > 0.0 {
                HorizontalSide::Left
            } else {
                order.side_of(block)
            });
        }
        for edge in view.edges.iter().filter(|edge| edge.from == edge.to) {
            let width = self_loop_width_with_label(edge);
            // The loops of several types lie around each other, each beyond the label of the last.
            extents[BlockId::of_node(edge.from)][self_loop_sides[edge.from]] += width;
        }
        Self {
            without_labels: extents,
            labels: place_lane_labels(view, blocks, order, rows),
            self_loop_sides,
        }
    }

    pub(crate) fn self_loop_side(&self, node: usize) -> HorizontalSide {
        self.self_loop_sides[node]
    }

    /// Returns the row in which the label of a lane stands, and `None` for a node or a divider.
    pub(crate) fn label_row(&self, block: BlockId) -> Option<usize> {
        self.labels[block].map(|label| label.row)
    }

    pub(crate) fn in_row(&self, block: BlockId, row: usize) -> HorizontalExtent {
        let extent = self.without_labels[block];
        match self.labels[block] {
            Some(label) if label.row == row => HorizontalExtent {
                left: extent.left.max(label.half_width),
                right: extent.right.max(label.half_width),
            },
            _ => extent,
        }
    }
}

/// Puts each label in the middle row of its lane, or in a row next to that one if its left
/// neighbour has a label there. Two labels side by side would push their lanes twice as far apart.
fn place_lane_labels(
    view: &SizedGraph,
    blocks: &BlockGraph,
    order: &BlockOrder,
    rows: &[Vec<BlockId>],
) -> PerBlock<Option<LaneLabel>> {
    let mut labels: PerBlock<Option<LaneLabel>> = PerBlock::filled(None, blocks.len());
    for &lane in &order.left_to_right {
        let Some(edge) = blocks[lane].edge else {
            continue;
        };
        let is_beside_label = |row: usize| {
            left_neighbour(lane, &rows[row], order)
                .and_then(|neighbour| labels[neighbour])
                .is_some_and(|label| label.row == row)
        };
        let middle = usize::midpoint(blocks[lane].top_row, blocks[lane].bottom_row);
        let row = [middle, middle + 1, middle - 1]
            .into_iter()
            .find(|&row| blocks[lane].rows().contains(&row) && !is_beside_label(row))
            .unwrap_or(middle);
        let half_width = view.edges[edge].label.width / 2.0;
        labels[lane] = Some(LaneLabel { row, half_width });
    }
    labels
}

fn left_neighbour(block: BlockId, row: &[BlockId], order: &BlockOrder) -> Option<BlockId> {
    let index = row.partition_point(|&other| order.indices[other] < order.indices[block]);
    row[..index].last().copied()
}
