//! A port is the point where an edge meets a node. The ports fan out along the top and bottom
//! borders of each node, in the order of the blocks that their edges lead to.

use kurbo::Size;

use super::port_spacing::{PortPreference, PortSpacer};
use crate::layout::stable::p4_normalization::{BlockGraph, EdgeSpan};
use crate::layout::stable::shared::{BlockId, PerBlock, XInterval};
use crate::layout::{SizedEdge, SizedGraph, arrow_width};

/// Ports stay this many points from the corners of a node.
const CORNER_CLEARANCE: f64 = 10.0;
/// A node that is higher than wide, as a transposed box is, has no border to spare for that.
const NARROW_CORNER_CLEARANCE: f64 = 5.0;
/// However narrow a node is, its ports can use this share of its width on each side of its centre.
const MIN_BORDER_SHARE: f64 = 1.0 / 8.0;
/// Two arrowheads stay this many points apart.
const ARROWHEAD_CLEARANCE: f64 = 6.0;
/// An edge and its reverse stay this many points further apart.
const REVERSE_CLEARANCE: f64 = 8.0;
/// Slanted edges come closer to each other than their ports are. So the ports of an edge and its
/// reverse move apart by this share of the distance that they run sideways, up to a maximum.
const SLANT_CLEARANCE_SHARE: f64 = 0.15;
const MAX_SLANT_CLEARANCE: f64 = 3.0 * REVERSE_CLEARANCE;

#[derive(Clone, Copy)]
enum PortEnd {
    Upper,
    Lower,
}

/// The x coordinates at which an edge meets its upper and its lower node.
#[derive(Clone, Copy, Default)]
pub(super) struct EdgePorts {
    pub(super) upper_x: f64,
    pub(super) lower_x: f64,
}

impl EdgePorts {
    fn x_opposite(self, end: PortEnd) -> f64 {
        match end {
            PortEnd::Upper => self.lower_x,
            PortEnd::Lower => self.upper_x,
        }
    }

    fn set_x(&mut self, end: PortEnd, x: f64) {
        match end {
            PortEnd::Upper => self.upper_x = x,
            PortEnd::Lower => self.lower_x = x,
        }
    }
}

/// One end of an edge, on the border of its node.
#[derive(Clone, Copy)]
struct BorderPort {
    node: BlockId,
    edge: usize,
    span: EdgeSpan,
    /// The lane or the node to which the edge goes next has this x.
    next_x: f64,
    /// The port needs this much of the border.
    width: f64,
}

/// Returns the ports of each edge of the view. Those of a self-loop are not used.
pub(super) fn assign_ports(
    view: &SizedGraph,
    blocks: &BlockGraph,
    xs: &PerBlock<f64>,
    extra_widths: &[f64],
) -> Vec<EdgePorts> {
    let mut ports = vec![EdgePorts::default(); view.edges.len()];
    let mut upper_ends = Vec::with_capacity(view.edges.len());
    let mut lower_ends = Vec::with_capacity(view.edges.len());
    for (edge, &span) in blocks.spans.iter().enumerate() {
        let Some(span) = span else { continue };
        let width = port_width(&view.edges[edge], span, blocks, xs) + extra_widths[edge];
        let port = |node: BlockId, other_node: BlockId| BorderPort {
            node,
            edge,
            span,
            next_x: xs[span.lane.unwrap_or(other_node)],
            width,
        };
        upper_ends.push(port(span.upper, span.lower));
        lower_ends.push(port(span.lower, span.upper));

        // A short edge is vertical if its nodes overlap at all, and then in the middle of the
        // overlap.
        let upper_border = usable_border(span.upper, view, xs);
        let lower_border = usable_border(span.lower, view, xs);
        let x = upper_border.intersection(lower_border).middle();
        ports[edge] = EdgePorts {
            upper_x: x,
            lower_x: x,
        };
    }
    sort_along_borders(&mut upper_ends);
    sort_along_borders(&mut lower_ends);

    // Each end of a short edge aims at where its other end came to lie, so the passes alternate.
    let mut spacer = PortSpacer::default();
    let mut preferences = Vec::new();
    for end in [PortEnd::Upper, PortEnd::Lower, PortEnd::Upper] {
        let ends = match end {
            PortEnd::Upper => &upper_ends,
            PortEnd::Lower => &lower_ends,
        };
        for border in ends.chunk_by(|a, b| a.node == b.node) {
            preferences.clear();
            preferences.extend(
                border
                    .iter()
                    .map(|port| port.preference(ports[port.edge].x_opposite(end))),
            );
            let interval = usable_border(border[0].node, view, xs);
            let spaced_xs = spacer.space(&preferences, interval, backbone_port(border, blocks));
            for (port, &x) in border.iter().zip(spaced_xs) {
                ports[port.edge].set_x(end, x);
            }
        }
    }
    ports
}

impl BorderPort {
    /// A long edge prefers the x of its lane, and a short edge that of its other port.
    fn preference(&self, other_port_x: f64) -> PortPreference {
        let is_long = self.span.lane.is_some();
        PortPreference {
            preferred_x: if is_long { self.next_x } else { other_port_x },
            width: self.width,
            weight: self.span.weight,
        }
    }
}

/// Returns the part of a node's top or bottom border on which ports may lie.
fn usable_border(node: BlockId, view: &SizedGraph, xs: &PerBlock<f64>) -> XInterval {
    let Size { width, height } = view.nodes[node.index()].size;
    let clearance = if height > width {
        NARROW_CORNER_CLEARANCE
    } else {
        CORNER_CLEARANCE
    };
    let half_length = (width / 2.0 - clearance).max(width * MIN_BORDER_SHARE);
    XInterval {
        min: xs[node] - half_length,
        max: xs[node] + half_length,
    }
}

fn port_width(edge: &SizedEdge, span: EdgeSpan, blocks: &BlockGraph, xs: &PerBlock<f64>) -> f64 {
    let mut width = arrow_width(edge.thickness) + ARROWHEAD_CLEARANCE;
    // Short edges between the same nodes run side by side, and each needs space for its label.
    if span.lane.is_none() && has_companion(span, blocks) {
        let sideways = (xs[span.upper] - xs[span.lower]).abs();
        width += REVERSE_CLEARANCE + (SLANT_CLEARANCE_SHARE * sideways).min(MAX_SLANT_CLEARANCE);
    }
    width
}

/// Returns whether a second edge joins the two nodes of a short edge.
fn has_companion(span: EdgeSpan, blocks: &BlockGraph) -> bool {
    let below = blocks.neighbours_below(span.upper).iter();
    below
        .filter(|neighbour| neighbour.block == span.lower)
        .count()
        > 1
}

/// Groups the ports by node, from left to right. A forward edge is left of its reverse.
fn sort_along_borders(ports: &mut [BorderPort]) {
    ports.sort_unstable_by(|a, b| {
        (a.node.cmp(&b.node))
            .then(a.next_x.total_cmp(&b.next_x))
            .then(a.span.is_back_edge.cmp(&b.span.is_back_edge))
            .then(a.span.object_type.cmp(&b.span.object_type))
    });
}

/// Returns the index of the port whose edge runs along the backbone, preferring a forward edge. On
/// a type backbone, that is the edge of that type.
fn backbone_port(border: &[BorderPort], blocks: &BlockGraph) -> Option<usize> {
    let is_on_backbone = |span: &EdgeSpan| {
        span.blocks().all(|block| match span.object_type {
            None => blocks[block].is_backbone(),
            object_type => blocks[block].type_backbone() == object_type,
        })
    };
    (0..border.len())
        .filter(|&index| is_on_backbone(&border[index].span))
        .min_by_key(|&index| border[index].span.is_back_edge)
}
