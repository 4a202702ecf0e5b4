//! Phase 4 chooses the ports, which are the points where edges meet the borders of nodes.
//!
//! **Expects** the positions of nodes and trunks.
//!
//! **Guarantees** that an edge meets a node from the side if its trunk is beside that node's
//! column, and otherwise at the top or the bottom. The edges of one trunk share their port at a
//! node of that column. An edge along the column has the middle of its border, and the other ports
//! at the top or the bottom are sorted by the x that their edges head for.

use std::collections::BTreeMap;

use kurbo::{Point, Rect};

use super::grid::ColumnGrid;
use super::positions::GridPositions;
use super::trunks::{TrunkId, Trunks};
use crate::layout::SizedGraph;
use crate::layout::sides::HorizontalSide;

const MAX_PORT_SPACING: f64 = 14.0;
/// The ports on the left or the right of a node use at most this fraction of its height.
const SIDE_FRACTION: f64 = 0.7;
/// The ports at the top or the bottom stay within this fraction of the width from the middle.
const HALF_WIDTH_FRACTION: f64 = 0.42;
/// This many port spacings stay free beyond the outermost port at the top or the bottom.
const CORNER_SPACINGS: f64 = 0.7;
/// This offset is below that of any lane, so the ports of a self-loop are closest to the middle.
const SELF_LOOP_OFFSET: f64 = 1e-3;

/// The ports of one edge.
#[derive(Clone, Copy)]
pub(super) struct SourceAndTargetPorts {
    pub(super) source: Point,
    pub(super) target: Point,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum EdgeEndpoint {
    Source,
    Target,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum BoxSide {
    Top,
    Bottom,
    Left,
    Right,
}

/// One of the four borders of one node.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct NodeBorder {
    node: usize,
    side: BoxSide,
}

/// Identifies a port on its border, and orders it from left to right or from top to bottom.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct PortSortKey {
    /// Only the order and the sign of offsets matter. A negative one comes before the middle.
    offset: f64,
    owner: PortOwner,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum PortOwner {
    Edge(usize),
    Trunk(TrunkId),
}

/// The port that one end of an edge needs.
#[derive(Clone, Copy)]
struct PortRequest {
    border: NodeBorder,
    key: PortSortKey,
}

/// The results of the earlier phases.
struct PortInputs<'a> {
    graph: &'a SizedGraph,
    grid: &'a ColumnGrid,
    trunks: &'a Trunks,
    positions: &'a GridPositions,
}

/// Returns the ports of each edge.
pub(super) fn assign(
    graph: &SizedGraph,
    grid: &ColumnGrid,
    trunks: &Trunks,
    positions: &GridPositions,
) -> Vec<SourceAndTargetPorts> {
    let inputs = PortInputs {
        graph,
        grid,
        trunks,
        positions,
    };
    let ports_by_border = inputs.sorted_ports_by_border();
    let locate = |edge: usize, endpoint: EdgeEndpoint| {
        let request = inputs.request(edge, endpoint);
        inputs.locate(request, &ports_by_border[&request.border])
    };
    (0..graph.edges.len())
        .map(|edge| SourceAndTargetPorts {
            source: locate(edge, EdgeEndpoint::Source),
            target: locate(edge, EdgeEndpoint::Target),
        })
        .collect()
}

impl PortInputs<'_> {
    fn sorted_ports_by_border(&self) -> BTreeMap<NodeBorder, Vec<PortSortKey>> {
        let mut by_border: BTreeMap<NodeBorder, Vec<PortSortKey>> = BTreeMap::new();
        for edge in 0..self.graph.edges.len() {
            for endpoint in [EdgeEndpoint::Source, EdgeEndpoint::Target] {
                let PortRequest { border, key } = self.request(edge, endpoint);
                by_border.entry(border).or_default().push(key);
            }
        }
        for ports in by_border.values_mut() {
            ports.sort_by(|a, b| a.offset.total_cmp(&b.offset).then(a.owner.cmp(&b.owner)));
            ports.dedup();
        }
        by_border
    }

    fn request(&self, edge: usize, endpoint: EdgeEndpoint) -> PortRequest {
        let sized = &self.graph.edges[edge];
        match endpoint {
            EdgeEndpoint::Source => self.request_at(sized.from, sized.to, edge, endpoint),
            EdgeEndpoint::Target => self.request_at(sized.to, sized.from, edge, endpoint),
        }
    }

    /// Returns the port that `edge` needs at `node`, when its other end is at `other_node`.
    fn request_at(
        &self,
        node: usize,
        other_node: usize,
        edge: usize,
        endpoint: EdgeEndpoint,
    ) -> PortRequest {
        let leads_up = self.grid.row_of[other_node] < self.grid.row_of[node];
        let trunk_id = self.trunks.of_edge(edge);

        if let Some(id) = trunk_id
            && self.trunks[id].column == self.grid.column_of[node]
        {
            let trunk = &self.trunks[id];
            // A stub to an outer lane is nearer the middle, to pass this node's inner trunks.
            let lane_offset = 1.0 / (1.0 + trunk.lane as f64);
            let offset = match endpoint {
                EdgeEndpoint::Source if node == other_node => SELF_LOOP_OFFSET,
                EdgeEndpoint::Target if node == other_node => -SELF_LOOP_OFFSET,
                _ if leads_up => -lane_offset,
                _ => lane_offset,
            };
            let side = match trunk.side {
                HorizontalSide::Left => BoxSide::Left,
                HorizontalSide::Right => BoxSide::Right,
            };
            let owner = PortOwner::Trunk(id);
            return PortRequest {
                border: NodeBorder { node, side },
                key: PortSortKey { offset, owner },
            };
        }

        let destination_x = match trunk_id {
            Some(id) => self.positions.trunk_x(&self.trunks[id]),
            None => self.positions.nodes[other_node].center().x,
        };
        let offset = destination_x - self.positions.nodes[node].center().x;
        let side = if leads_up {
            BoxSide::Top
        } else {
            BoxSide::Bottom
        };
        let owner = PortOwner::Edge(edge);
        PortRequest {
            border: NodeBorder { node, side },
            key: PortSortKey { offset, owner },
        }
    }

    /// Returns where a port is. `ports` are all the ports of its border, in order.
    fn locate(&self, request: PortRequest, ports: &[PortSortKey]) -> Point {
        let NodeBorder { node, side } = request.border;
        let rect = self.positions.nodes[node];
        let index = ports.partition_point(|other| *other < request.key);
        match side {
            BoxSide::Top => Point::new(fanned_x(rect, ports, index), rect.y0),
            BoxSide::Bottom => Point::new(fanned_x(rect, ports, index), rect.y1),
            BoxSide::Left => Point::new(rect.x0, centered_y(rect, ports.len(), index)),
            BoxSide::Right if self.graph.nodes[node].has_caption() => {
                Point::new(rect.x1, y_below_caption(rect, ports.len(), index))
            }
            BoxSide::Right => Point::new(rect.x1, centered_y(rect, ports.len(), index)),
        }
    }
}

/// Returns the x of a port at the top or the bottom. The middle is kept for the edge along the
/// column, and the other ports fan out from it toward their destinations.
fn fanned_x(rect: Rect, ports: &[PortSortKey], index: usize) -> f64 {
    let left_count = ports.partition_point(|port| port.offset < 0.0);
    let first_right = ports.partition_point(|port| port.offset <= 0.0);
    let right_count = ports.len() - first_right;
    let spacings_needed = left_count.max(right_count) as f64 + CORNER_SPACINGS;
    let spacing = MAX_PORT_SPACING.min(HALF_WIDTH_FRACTION * rect.width() / spacings_needed);
    let spacings_from_middle = if index < left_count {
        -((left_count - index) as f64)
    } else if index >= first_right {
        (index - first_right + 1) as f64
    } else {
        0.0
    };
    rect.center().x + spacings_from_middle * spacing
}

/// Returns the y of one of `count` ports that are spread evenly around the middle of a side.
fn centered_y(rect: Rect, count: usize, index: usize) -> f64 {
    let spacing = MAX_PORT_SPACING.min(SIDE_FRACTION * rect.height() / count as f64);
    let middle_index = (count - 1) as f64 / 2.0;
    rect.center().y + (index as f64 - middle_index) * spacing
}

/// Returns the y of one of `count` ports on a side whose upper half is taken by a caption.
fn y_below_caption(rect: Rect, count: usize, index: usize) -> f64 {
    let spacing = MAX_PORT_SPACING.min(SIDE_FRACTION / 2.0 * rect.height() / count as f64);
    rect.center().y + index as f64 * spacing
}
