//! Phase 7 chooses the ports, which are the points where connectors meet their blocks.
//!
//! **Expects** the placements of the blocks and the lanes of the connectors.
//!
//! **Guarantees** that a port is on the half of its block toward which its connector runs. On each
//! half, the connector in the nearest lane has the outermost port, so that none cross there.

use std::collections::BTreeMap;

use super::fragment::FragmentPlacement;
use super::lanes::ConnectorLane;
use super::types::{Connector, FirstAndLast, SpanEnd, SpineBlock, SpineSide};
use crate::layout::sides::HorizontalSide;

const MAX_PORT_SPACING: f64 = 12.0;

/// The left or the right half of the top or the bottom border of a block.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct HalfBorder {
    block: usize,
    side: SpineSide,
    half: HorizontalSide,
}

/// One end of one connector.
struct ConnectorPort {
    connector: usize,
    end: SpanEnd,
    lane_distance: f64,
}

/// Returns the x of both ports of each connector.
pub(super) fn assign(
    blocks: &[SpineBlock],
    connectors: &[Connector],
    placements: &[FragmentPlacement],
    lanes: &[FirstAndLast<ConnectorLane>],
) -> Vec<FirstAndLast<f64>> {
    let mut xs = vec![FirstAndLast::default(); connectors.len()];
    for (border, mut ports) in ports_by_border(connectors, lanes) {
        // The ports are placed from the center outward, so the farthest lane comes first.
        ports.sort_by(|a, b| b.lane_distance.total_cmp(&a.lane_distance));
        let block = &blocks[border.block];
        let center_x = placements[border.block].center.x;
        let usable_width = block.max_port_offset - block.min_port_offset;
        let spacing = MAX_PORT_SPACING.min(usable_width / ports.len() as f64);
        for (index, port) in ports.into_iter().enumerate() {
            let offset = block.min_port_offset + spacing * index as f64;
            xs[port.connector][port.end] = center_x + border.half.sign() * offset;
        }
    }
    xs
}

fn ports_by_border(
    connectors: &[Connector],
    lanes: &[FirstAndLast<ConnectorLane>],
) -> BTreeMap<HalfBorder, Vec<ConnectorPort>> {
    let mut by_border: BTreeMap<HalfBorder, Vec<ConnectorPort>> = BTreeMap::new();
    for (index, connector) in connectors.iter().enumerate() {
        for end in SpanEnd::BOTH {
            let lane = lanes[index][end];
            let border = HalfBorder {
                block: connector.span.block_at(end),
                side: lane.side,
                half: lane.heading,
            };
            by_border.entry(border).or_default().push(ConnectorPort {
                connector: index,
                end,
                lane_distance: lane.distance,
            });
        }
    }
    by_border
}
