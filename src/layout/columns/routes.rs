//! Phase 5 joins the two ports of each edge with a polyline.
//!
//! **Expects** the positions of rows and trunks, and the ports.
//!
//! **Guarantees** that no polyline meets a node between its ports, because it slants only within a
//! gap between rows, and is vertical only in its own column or in a lane.

use kurbo::Point;

use super::grid::ColumnGrid;
use super::ports::SourceAndTargetPorts;
use super::positions::{GridPositions, MIN_STUB_LENGTH};
use super::trunks::{TrunkId, Trunks};
use crate::layout::{EdgeRole, SizedEdge, SizedGraph};

/// A slanted segment starts this far into its gap, which leaves space for a rounded corner.
const SLANT_START_INSET: f64 = 5.0;
/// A slanted segment ends this far before its gap does, which leaves space for an arrowhead too.
const SLANT_END_INSET: f64 = 15.0;

pub(super) struct EdgePolyline {
    pub(super) shape: PolylineShape,
    /// The first and the last corner are the ports of the source and the target.
    pub(super) corners: Vec<Point>,
}

/// Says which segments a polyline has, from the source to the target.
#[derive(Clone, Copy)]
pub(super) enum PolylineShape {
    /// One segment goes down the column.
    Straight,
    /// A stub, a short vertical segment and a stub return to the same node.
    SelfLoop,
    /// A stub, a part of this trunk and a stub join two nodes of one column.
    BesideColumn(TrunkId),
    /// A vertical, a slanted and a vertical segment reach a neighbouring row of another column.
    AcrossGap,
    /// A vertical and a slanted segment reach a trunk, and a part of it and a stub follow.
    AcrossGapToTrunk,
}

/// The y at which an edge starts and stops slanting.
struct SlantRange {
    start_y: f64,
    end_y: f64,
}

/// Returns the polyline of each edge.
pub(super) fn route_edges(
    graph: &SizedGraph,
    grid: &ColumnGrid,
    trunks: &Trunks,
    positions: &GridPositions,
    ports: &[SourceAndTargetPorts],
) -> Vec<EdgePolyline> {
    let mut polylines = Vec::with_capacity(graph.edges.len());
    for (index, (edge, &ports)) in graph.edges.iter().zip(ports).enumerate() {
        polylines.push(match trunks.of_edge(index) {
            None if grid.roles[index] == EdgeRole::Path => straight(ports),
            None => across_gap(ports, slant_range(grid, positions, edge)),
            Some(trunk) => {
                let trunk_x = positions.trunk_x(&trunks[trunk]);
                if edge.from == edge.to {
                    self_loop(ports, trunk_x)
                } else if grid.stays_in_column(edge) {
                    beside_column(ports, trunk, trunk_x)
                } else {
                    across_gap_to_trunk(ports, slant_range(grid, positions, edge), trunk_x)
                }
            }
        });
    }
    polylines
}

/// An edge slants in the gap next to its source, on the side of its target.
fn slant_range(grid: &ColumnGrid, positions: &GridPositions, edge: &SizedEdge) -> SlantRange {
    let rows = &positions.rows;
    let source_row = grid.row_of[edge.from];
    if grid.goes_down(edge) {
        SlantRange {
            start_y: rows[source_row].bottom + SLANT_START_INSET,
            end_y: rows[source_row + 1].top - SLANT_END_INSET,
        }
    } else {
        SlantRange {
            start_y: rows[source_row].top - SLANT_START_INSET,
            end_y: rows[source_row - 1].bottom + SLANT_END_INSET,
        }
    }
}

fn straight(ports: SourceAndTargetPorts) -> EdgePolyline {
    EdgePolyline {
        shape: PolylineShape::Straight,
        corners: vec![ports.source, ports.target],
    }
}

/// A self-loop stays close to its node, and takes only its side from its trunk.
fn self_loop(ports: SourceAndTargetPorts, trunk_x: f64) -> EdgePolyline {
    let x = ports.source.x + MIN_STUB_LENGTH.copysign(trunk_x - ports.source.x);
    EdgePolyline {
        shape: PolylineShape::SelfLoop,
        corners: bracket_corners(ports, x),
    }
}

fn beside_column(ports: SourceAndTargetPorts, trunk: TrunkId, trunk_x: f64) -> EdgePolyline {
    EdgePolyline {
        shape: PolylineShape::BesideColumn(trunk),
        corners: bracket_corners(ports, trunk_x),
    }
}

/// Returns the corners of a polyline that goes sideways to `x`, up or down, and sideways back.
fn bracket_corners(ports: SourceAndTargetPorts, x: f64) -> Vec<Point> {
    vec![
        ports.source,
        Point::new(x, ports.source.y),
        Point::new(x, ports.target.y),
        ports.target,
    ]
}

fn across_gap(ports: SourceAndTargetPorts, slant: SlantRange) -> EdgePolyline {
    EdgePolyline {
        shape: PolylineShape::AcrossGap,
        corners: vec![
            ports.source,
            Point::new(ports.source.x, slant.start_y),
            Point::new(ports.target.x, slant.end_y),
            ports.target,
        ],
    }
}

fn across_gap_to_trunk(
    ports: SourceAndTargetPorts,
    slant: SlantRange,
    trunk_x: f64,
) -> EdgePolyline {
    EdgePolyline {
        shape: PolylineShape::AcrossGapToTrunk,
        corners: vec![
            ports.source,
            Point::new(ports.source.x, slant.start_y),
            Point::new(trunk_x, slant.end_y),
            Point::new(trunk_x, ports.target.y),
            ports.target,
        ],
    }
}
