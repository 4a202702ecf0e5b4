//! The places at which a flow can leave or enter a node, and which of them modellers prefer.

use kurbo::{Point, Rect};

use super::grid::{GridHeading, GridPoint, RoutingGrid, lines_within};
use crate::layout::diagram::{FlowClass, NodeOutline};

/// A flow runs straight for at least this many points at a node, which leaves room for an arrowhead.
const MIN_STUB_LENGTH: f64 = 12.0;
/// A port on a box stays this far from its corners.
const CORNER_CLEARANCE: f64 = 9.0;
/// A grid line within this many points of the middle of a side counts as passing through it.
const CENTRE_TOLERANCE: f64 = 0.1;
/// A port costs this much for each point that it is from the middle of its side, up to a limit.
/// That is more than the length that it saves.
const OFF_CENTRE_COST: f64 = 1.5;
const MAX_OFF_CENTRE_COST: f64 = 60.0;

// These are the costs of the sides, in points of a route's length.
const AGAINST_THE_FLOW_COST: f64 = 220.0;
const SIDE_OF_GATEWAY_COST: f64 = 5.0;
const SIDE_OF_STEP_COST: f64 = 70.0;
const WRONG_AXIS_COST: f64 = 90.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FlowEnd {
    Source,
    Target,
}

#[derive(Clone, Debug)]
pub(super) struct NodePort {
    pub(super) on_border: Point,
    pub(super) outward: GridHeading,
    /// The grid points from the last one inside the node to the first at which a flow may turn.
    pub(super) stub: Vec<GridPoint>,
    pub(super) cost: f64,
}

#[derive(Clone, Copy)]
pub(super) struct WantedPort {
    pub(super) border: Rect,
    pub(super) outline: NodeOutline,
    pub(super) end: FlowEnd,
    pub(super) class: FlowClass,
    pub(super) is_on_border: bool,
}

impl NodePort {
    pub(super) fn outer_point(&self) -> GridPoint {
        self.stub[self.stub.len() - 1]
    }
}

impl WantedPort {
    pub(super) fn ports(self, grid: &RoutingGrid) -> Vec<NodePort> {
        let mut ports = Vec::new();
        for outward in GridHeading::ALL {
            let Rect { x0, y0, x1, y1 } = self.border;
            let (lines, side) = if outward.is_vertical() {
                (&grid.xs, x0..x1)
            } else {
                (&grid.ys, y0..y1)
            };
            let centre = f64::midpoint(side.start, side.end);
            let reach = match self.outline {
                NodeOutline::Box => (side.end - centre - CORNER_CLEARANCE).max(CENTRE_TOLERANCE),
                NodeOutline::Circle | NodeOutline::Diamond => CENTRE_TOLERANCE,
            };
            for line in lines_within(lines, centre - reach..centre + reach) {
                let off_centre =
                    (OFF_CENTRE_COST * (lines[line] - centre).abs()).min(MAX_OFF_CENTRE_COST);
                ports.extend(self.port(grid, outward, line, self.side_cost(outward) + off_centre));
            }
        }
        ports
    }

    /// `line` is the index of the column or row that the port is on.
    fn port(
        self,
        grid: &RoutingGrid,
        outward: GridHeading,
        line: usize,
        cost: f64,
    ) -> Option<NodePort> {
        let Rect { x0, y0, x1, y1 } = self.border;
        let columns = lines_within(&grid.xs, x0..x1);
        let rows = lines_within(&grid.ys, y0..y1);
        let in_row = |row: usize| GridPoint { column: line, row };
        let in_column = |column: usize| GridPoint { column, row: line };
        let inside = match outward {
            GridHeading::Down => in_row(rows.last()?),
            GridHeading::Up => in_row(rows.min()?),
            GridHeading::Right => in_column(columns.last()?),
            GridHeading::Left => in_column(columns.min()?),
        };
        let on_border = match outward {
            GridHeading::Down => Point::new(grid.xs[line], y1),
            GridHeading::Up => Point::new(grid.xs[line], y0),
            GridHeading::Right => Point::new(x1, grid.ys[line]),
            GridHeading::Left => Point::new(x0, grid.ys[line]),
        };
        let mut stub = vec![inside];
        let mut outer = inside;
        while outer == inside || grid.position(outer).distance(on_border) < MIN_STUB_LENGTH {
            outer = grid.neighbour(outer, outward)?;
            stub.push(outer);
        }
        Some(NodePort {
            on_border,
            outward,
            stub,
            cost,
        })
    }

    /// A sequence flow goes with the flow, and a gateway's branches leave at its corners. A message
    /// goes across, and so does a flow from an event on a border.
    fn side_cost(self, outward: GridHeading) -> f64 {
        let with_the_flow = match self.end {
            FlowEnd::Source => GridHeading::Down,
            FlowEnd::Target => GridHeading::Up,
        };
        let goes_across = self.class == FlowClass::Message || self.is_on_border;
        match (goes_across, outward.is_vertical()) {
            (true, true) => WRONG_AXIS_COST,
            (true, false) => 0.0,
            (_, true) if outward == with_the_flow => 0.0,
            (_, true) => AGAINST_THE_FLOW_COST,
            (_, false) if self.outline == NodeOutline::Diamond => SIDE_OF_GATEWAY_COST,
            (_, false) => SIDE_OF_STEP_COST,
        }
    }
}
