//! Phase 3 measures the space that each connector and each member of a line needs.
//!
//! **Expects** a flat line whose spine and connectors are not drawn yet, and the connectors' sets.
//!
//! **Guarantees** that the blocks leave space for the labels on the spine, the outlines of optional
//! parts, the arrowheads of connectors, and the content of a connector that stays within one row.
//! The phases up to the assembly need only these sizes, and not the graph.

use kurbo::Size;

use super::edges::{EdgeNodes, UnroutedEdges};
use super::flattening::{FlatLine, MemberConnection, OptionalPart};
use super::fragment::Fragment;
use super::members::SELF_LOOP_SIZE;
use super::types::{AboveAndBelow, BlockSpan, Connector, NestedSet, OUTLINE_PADDING, SpineBlock};
use crate::graph::NodeId;

/// The height that a connector takes without content or outlines.
const CONNECTOR_THICKNESS: f64 = 7.0;
/// The vertical space around the redo part on a connector, in total.
const REDO_PART_CLEARANCE: f64 = 7.0;
/// The distance between a block and the nearest connector that ends at it.
const ARROWHEAD_CLEARANCE: f64 = 11.0;
/// The distance from the center of a block to its innermost port, if the block is wide enough.
const INNER_PORT_OFFSET: f64 = 8.0;
/// The same distance for a block that has a self-loop or a caption above its body.
const INNER_PORT_OFFSET_BESIDE_LOOP: f64 = SELF_LOOP_SIZE.width / 2.0 + 10.0;
/// The innermost port is at most this fraction of the distance from the center to the side.
const MAX_INNER_PORT_FRACTION: f64 = 0.3;
/// The outermost port is at most this fraction of the distance from the center to the side.
const MAX_OUTER_PORT_FRACTION: f64 = 0.85;

/// Returns a connector for each connection of the line.
pub(super) fn connectors(
    line: &FlatLine,
    sets: &[NestedSet],
    edges: &UnroutedEdges<'_>,
) -> Vec<Connector> {
    let mut connectors = Vec::with_capacity(sets.len());
    for (connection, &set) in line.connections.iter().zip(sets) {
        let span = connection.span();
        let outlines_around = line
            .optional_parts
            .iter()
            .filter(|part| part.span.encloses(span))
            .count();
        connectors.push(Connector {
            span,
            is_backward: connection.from_member > connection.to_member,
            set,
            thickness: CONNECTOR_THICKNESS + 2.0 * OUTLINE_PADDING * outlines_around as f64,
            content: content_size(connection, edges),
        });
    }
    connectors
}

/// Returns the size of a connector's label or redo part, which is centered on the connector.
fn content_size(connection: &MemberConnection, edges: &UnroutedEdges<'_>) -> Size {
    let Some(redo_part) = &connection.redo_part else {
        return edges.label_size(connection.nodes);
    };
    let edge_in = EdgeNodes::new(connection.nodes.from, redo_part.entry.node);
    let half_height = redo_part.bounds.y1.max(-redo_part.bounds.y0);
    Size::new(
        redo_part.bounds.width() + 2.0 * edges.spine_gap(edge_in),
        2.0 * half_height + REDO_PART_CLEARANCE,
    )
}

/// Returns a block for each member of the line.
pub(super) fn blocks(
    line: &FlatLine,
    connectors: &[Connector],
    edges: &UnroutedEdges<'_>,
) -> Vec<SpineBlock> {
    let mut blocks: Vec<SpineBlock> = line.members.iter().map(block_around).collect();
    for (index, block) in blocks.iter_mut().enumerate().skip(1) {
        let edge = line.spine_edge_into(index);
        let nodes = &edges.graph.nodes;
        block.gap_before = edges.spine_gap(edge);
        block.is_tied_to_previous =
            nodes[edge.from].id == NodeId::START || nodes[edge.to].id == NodeId::END;
    }
    for &part in &line.optional_parts {
        reserve_outline(&mut blocks, &line.members, part);
    }
    for connector in connectors {
        for index in [connector.span.first, connector.span.last] {
            reserve_arrowheads(&mut blocks[index], &line.members[index]);
        }
        reserve_content_width(&mut blocks, connector);
    }
    blocks
}

fn block_around(member: &Fragment) -> SpineBlock {
    let half_width = member.body.x1;
    let inner_port_offset = if member.bounds.y0 < member.body.y0 {
        INNER_PORT_OFFSET_BESIDE_LOOP
    } else {
        INNER_PORT_OFFSET
    };
    SpineBlock {
        width: member.bounds.width(),
        height: AboveAndBelow {
            above: -member.bounds.y0,
            below: member.bounds.y1,
        },
        gap_before: 0.0,
        is_tied_to_previous: false,
        min_port_offset: inner_port_offset.min(MAX_INNER_PORT_FRACTION * half_width),
        max_port_offset: MAX_OUTER_PORT_FRACTION * half_width,
    }
}

/// Pads the blocks of an optional part. An outer part comes later, and replaces their heights.
fn reserve_outline(blocks: &mut [SpineBlock], members: &[Fragment], part: OptionalPart) {
    let BlockSpan { first, last } = part.span;
    let padding = part.padding();
    for (block, member) in blocks[first..=last].iter_mut().zip(&members[first..=last]) {
        block.height.above = padding - member.bounds.y0;
        block.height.below = padding + member.bounds.y1;
    }
    blocks[first].gap_before += padding;
    if let Some(next) = blocks.get_mut(last + 1) {
        next.gap_before += padding;
    }
}

fn reserve_arrowheads(block: &mut SpineBlock, member: &Fragment) {
    let height = &mut block.height;
    height.above = height.above.max(ARROWHEAD_CLEARANCE - member.body.y0);
    height.below = height.below.max(ARROWHEAD_CLEARANCE + member.body.y1);
}

/// Moves the two blocks of a connector apart until its content fits between them.
fn reserve_content_width(blocks: &mut [SpineBlock], connector: &Connector) {
    let BlockSpan { first, last } = connector.span;
    let mut length = 0.0;
    for block in &blocks[first + 1..=last] {
        length += block.length();
        if length - blocks[last].width >= connector.content.width {
            return;
        }
    }
    let missing = connector.content.width - (length - blocks[last].width);
    blocks[first + 1].gap_before += missing / 2.0;
    blocks[last].gap_before += missing / 2.0;
}
