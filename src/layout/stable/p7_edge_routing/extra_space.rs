//! A label that finds no free space gets some: the gaps of its edge grow, and its ports widen.

use std::collections::BTreeSet;

use crate::layout::SizedGraph;
use crate::layout::stable::p4_normalization::BlockGraph;

// Each step adds this many points.
const GAP_STEP: f64 = 10.0;
const PORT_STEP: f64 = 24.0;

/// What is added to the usual sizes.
#[derive(Clone)]
pub(super) struct ExtraSpace {
    pub(super) gap_heights: Vec<f64>,
    /// Each edge of the view has an entry, which holds for both of its ports.
    pub(super) port_widths: Vec<f64>,
}

impl ExtraSpace {
    pub(super) fn none(view: &SizedGraph, blocks: &BlockGraph) -> Self {
        Self {
            gap_heights: vec![0.0; blocks.row_count.saturating_sub(1)],
            port_widths: vec![0.0; view.edges.len()],
        }
    }

    pub(super) fn widen_for(&mut self, edges: &[usize], blocks: &BlockGraph) {
        let mut gaps = BTreeSet::new();
        for &edge in edges {
            if let Some(span) = blocks.spans[edge] {
                self.port_widths[edge] += PORT_STEP;
                gaps.insert(blocks[span.upper].top_row);
                gaps.insert(blocks[span.lower].top_row - 1);
            }
        }
        for gap in gaps {
            self.gap_heights[gap] += GAP_STEP;
        }
    }
}
