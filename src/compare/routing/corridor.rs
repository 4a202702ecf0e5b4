//! Finds the cheapest way for one leg, from its node to the right border of its pane.
//!
//! Once it has left its port, a leg never turns back, so one sweep over the columns finds the
//! optimum. Only the columns near the ends of obstacles are looked at, since nothing changes between
//! them.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::lattice::{LatticeArea, LatticePoint};

// Costs are in units of one step up or down.
const BEND_COST: f32 = 3.0;
const CROSSING_COST: f32 = 3.0;
/// A leg costs this much more for each step that it runs along a node, or through a label.
const NEAR_NODE_COST: f32 = 0.15;
const CLUTTER_COST: f32 = 0.6;
const OFF_CENTRE_COST: f32 = 3.0;
const TOP_OR_BOTTOM_PORT_COST: f32 = 2.0;
const BACK_PORT_COST: f32 = 40.0;
/// Edges meet the top and the bottom in the middle, so a leg costs this much for each column that
/// it starts before the last.
const EARLY_PORT_COST: f32 = 0.7;
/// The end costs this much for each line that it is from where the link goes on.
const EXIT_DISTANCE_COST: f32 = 0.3;
/// These three are finite, so that there is always a way, even between nodes that overlap. A leg that
/// costs as much as the first is searched again more widely, so no free way may come near it.
pub(super) const THROUGH_CAPTION_COST: f32 = 1e4;
const MERGING_COST: f32 = 3e5;
const THROUGH_NODE_COST: f32 = 3e7;
/// This many columns are searched before and after each obstacle.
pub(super) const COLUMNS_BESIDE_OBSTACLE: i32 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ObstacleKind {
    Node,
    Caption,
    /// The lines above and below a node or a caption.
    NearNode,
    /// A label, or a line of the drawing that runs the same way as the leg.
    Clutter,
    HorizontalLeg,
    VerticalLeg,
}

#[derive(Clone, Debug)]
pub(super) struct LegObstacle {
    pub(super) kind: ObstacleKind,
    pub(super) area: LatticeArea,
}

pub(super) struct LegRequest<'a> {
    /// The points that the leg's own node blocks.
    pub(super) node: LatticeArea,
    /// The leg may leave the top or bottom in these columns, and the side or back on these lines.
    pub(super) ports: LatticeArea,
    /// Other nodes block these points of `node`, as a task does those of an event on its border.
    pub(super) covered: Vec<LatticeArea>,
    pub(super) centre_line: i32,
    pub(super) obstacles: &'a [LegObstacle],
    pub(super) last_column: i32,
    pub(super) preferred_exit: i32,
    pub(super) reserved_exits: &'a BTreeSet<i32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LegPort {
    Side,
    Top,
    Bottom,
    /// The side that faces away from the gutter.
    Back,
}

pub(super) struct FoundLeg {
    pub(super) port: LegPort,
    /// The first corner is just outside the node. From the last, the leg runs straight on.
    pub(super) corners: Vec<LatticePoint>,
    pub(super) cost: f32,
}

/// What it costs to pass one lattice point.
#[derive(Clone, Copy, Default)]
struct PointCosts {
    horizontal: f32,
    vertical: f32,
    per_horizontal_step: f32,
}

/// How the best way that leaves a column on some line has come to that line.
#[derive(Clone, Copy)]
struct ColumnStep {
    /// The index of the line on which the way entered the column.
    entry: usize,
    /// The way starts in this column, if it has a port.
    port: Option<LegPort>,
}

#[derive(Clone, Copy)]
struct PartialLeg {
    cost: f32,
    step: ColumnStep,
}

impl PartialLeg {
    const NONE: Self = Self::new(f32::INFINITY, 0, None);

    const fn new(cost: f32, entry: usize, port: Option<LegPort>) -> Self {
        let step = ColumnStep { entry, port };
        Self { cost, step }
    }

    fn keep_cheaper(&mut self, other: Self) {
        if other.cost < self.cost {
            *self = other;
        }
    }
}

/// The part of the lattice that one search looks at.
struct LegCorridor<'a> {
    request: &'a LegRequest<'a>,
    columns: Vec<i32>,
    lines: Vec<i32>,
    /// The costs are listed by column and then by line.
    costs: Vec<Vec<PointCosts>>,
}

impl LegRequest<'_> {
    /// Searches up to `reach` lines above and below the node.
    pub(super) fn search(&self, reach: i32) -> FoundLeg {
        let lines = self.node.lines.start() - reach..=self.node.lines.end() + reach;
        LegCorridor::new(self, lines).cheapest_leg()
    }

    /// Returns the cost of the stretch from the middle of the node to a point just outside it.
    fn cost_of_leaving(&self, port: LegPort, outside: LatticePoint) -> f32 {
        let inside = match port {
            LegPort::Top | LegPort::Bottom => LatticePoint {
                line: self.centre_line,
                ..outside
            },
            LegPort::Side | LegPort::Back => LatticePoint {
                column: self.node.columns.start().midpoint(*self.node.columns.end()),
                ..outside
            },
        };
        let stretch = LatticeArea::between(inside, outside);
        if self.covered.iter().any(|area| area.overlaps(&stretch)) {
            return THROUGH_NODE_COST;
        }
        let off_centre = OFF_CENTRE_COST * outside.line.abs_diff(self.centre_line) as f32;
        let earliness = (self.ports.columns.end() - outside.column) as f32;
        match port {
            LegPort::Side => off_centre,
            LegPort::Back => BACK_PORT_COST + off_centre,
            LegPort::Top | LegPort::Bottom => TOP_OR_BOTTOM_PORT_COST + EARLY_PORT_COST * earliness,
        }
    }
}

impl<'a> LegCorridor<'a> {
    fn new(request: &'a LegRequest<'a>, lines: RangeInclusive<i32>) -> Self {
        let first_column = request.node.columns.start() - COLUMNS_BESIDE_OBSTACLE;
        let mut obstacles: Vec<&LegObstacle> = request.obstacles.iter().collect();
        obstacles.retain(|LegObstacle { area, .. }| {
            *area.columns.end() >= first_column
                && area.lines.start() <= lines.end()
                && area.lines.end() >= lines.start()
        });

        let mut columns = Vec::from_iter(request.ports.columns.clone());
        for LegObstacle { area, .. } in &obstacles {
            let (&start, &end) = (area.columns.start(), area.columns.end());
            columns.extend(start - COLUMNS_BESIDE_OBSTACLE..=start);
            columns.extend(end + 1..=end + COLUMNS_BESIDE_OBSTACLE);
        }
        columns.push(request.last_column);
        columns.retain(|column| (first_column..=request.last_column).contains(column));
        columns.sort_unstable();
        columns.dedup();

        let lines = Vec::from_iter(lines);
        let mut costs = vec![vec![PointCosts::default(); lines.len()]; columns.len()];
        for LegObstacle { kind, area } in obstacles {
            let line_indices = indices_within(&lines, &area.lines);
            for column in &mut costs[indices_within(&columns, &area.columns)] {
                for point in &mut column[line_indices.clone()] {
                    point.add(*kind);
                }
            }
        }
        Self {
            request,
            columns,
            lines,
            costs,
        }
    }

    fn cheapest_leg(&self) -> FoundLeg {
        let mut leaving = vec![PartialLeg::NONE; self.lines.len()];
        let mut steps: Vec<Vec<ColumnStep>> = Vec::with_capacity(self.columns.len());
        for column in 0..self.columns.len() {
            let arriving = self.arrivals(column, &leaving);
            leaving.clone_from(&arriving);
            let lines = 0..self.lines.len();
            self.add_turns(
                column,
                lines.clone(),
                LegPort::Bottom,
                &arriving,
                &mut leaving,
            );
            self.add_turns(column, lines.rev(), LegPort::Top, &arriving, &mut leaving);
            steps.push(leaving.iter().map(|leg| leg.step).collect());
        }

        let mut best = PartialLeg::NONE;
        for (index, leg) in leaving.iter().enumerate() {
            let cost = leg.cost + self.exit_cost(self.lines[index]);
            best.keep_cheaper(PartialLeg::new(cost, index, None));
        }
        self.trace_back(&steps, best.step.entry, best.cost)
    }

    /// Continues each way straight into the column, or starts one at the node's side.
    fn arrivals(&self, column: usize, leaving: &[PartialLeg]) -> Vec<PartialLeg> {
        let request = self.request;
        let here = self.columns[column];
        let next = self.columns.get(column + 1).copied().unwrap_or(here);
        let is_beside_node = here == request.node.columns.end() + 1;
        let mut arriving = Vec::with_capacity(leaving.len());
        for (index, &line) in self.lines.iter().enumerate() {
            let mut leg = PartialLeg::new(leaving[index].cost, index, None);
            if is_beside_node && request.ports.lines.contains(&line) {
                let outside = LatticePoint { column: here, line };
                let cost = request.cost_of_leaving(LegPort::Side, outside);
                leg.keep_cheaper(PartialLeg::new(cost, index, Some(LegPort::Side)));
            }
            let costs = self.costs[column][index];
            leg.cost += costs.horizontal + costs.per_horizontal_step * (next - here) as f32;
            arriving.push(leg);
        }
        arriving
    }

    /// Lets ways run along the column in the order of `lines`. They may start at `port`, or at
    /// the node's back.
    fn add_turns(
        &self,
        column: usize,
        lines: impl Iterator<Item = usize>,
        port: LegPort,
        arriving: &[PartialLeg],
        leaving: &mut [PartialLeg],
    ) {
        let request = self.request;
        let here = self.columns[column];
        let port_line = match port {
            LegPort::Top => request.node.lines.start() - 1,
            LegPort::Bottom | LegPort::Side | LegPort::Back => request.node.lines.end() + 1,
        };
        let has_port = request.ports.columns.contains(&here);
        let mut running = PartialLeg::NONE;
        for index in lines {
            let costs = self.costs[column][index];
            let line = self.lines[index];
            if has_port && line == port_line {
                let cost = request.cost_of_leaving(port, LatticePoint { column: here, line });
                running.keep_cheaper(PartialLeg::new(cost, index, Some(port)));
            }
            if here < *request.node.columns.start() && request.ports.lines.contains(&line) {
                running.keep_cheaper(self.start_at_back(column, index));
            }
            running.cost += 1.0 + costs.vertical;
            leaving[index].keep_cheaper(PartialLeg {
                cost: running.cost + BEND_COST + costs.horizontal,
                ..running
            });
            running.keep_cheaper(PartialLeg {
                cost: arriving[index].cost + BEND_COST + costs.vertical,
                ..arriving[index]
            });
        }
    }

    /// Returns the way that runs from the node's back to this point behind it, and turns there.
    fn start_at_back(&self, column: usize, index: usize) -> PartialLeg {
        let outside = self.behind_node(self.lines[index]);
        let passed = indices_within(&self.columns, &(self.columns[column]..=outside.column));
        let mut cost = self.request.cost_of_leaving(LegPort::Back, outside);
        for costs in &self.costs[passed] {
            cost += 1.0 + costs[index].horizontal;
        }
        PartialLeg::new(cost, index, Some(LegPort::Back))
    }

    fn behind_node(&self, line: i32) -> LatticePoint {
        let column = self.request.node.columns.start() - 1;
        LatticePoint { column, line }
    }

    fn exit_cost(&self, line: i32) -> f32 {
        if self.request.reserved_exits.contains(&line) {
            return MERGING_COST;
        }
        EXIT_DISTANCE_COST * line.abs_diff(self.request.preferred_exit) as f32
    }

    fn trace_back(&self, steps: &[Vec<ColumnStep>], exit: usize, cost: f32) -> FoundLeg {
        let mut corners = Vec::new();
        let mut port = LegPort::Side;
        let mut line = exit;
        for (steps, &column) in steps.iter().zip(&self.columns).rev() {
            let step = steps[line];
            if step.entry != line || step.port.is_some() {
                corners.push(LatticePoint {
                    column,
                    line: self.lines[line],
                });
                corners.push(LatticePoint {
                    column,
                    line: self.lines[step.entry],
                });
            }
            if let Some(start) = step.port {
                port = start;
                if port == LegPort::Back {
                    corners.push(self.behind_node(self.lines[step.entry]));
                }
                break;
            }
            line = step.entry;
        }
        corners.dedup();
        corners.reverse();
        FoundLeg {
            port,
            corners,
            cost,
        }
    }
}

impl PointCosts {
    fn add(&mut self, obstacle: ObstacleKind) {
        match obstacle {
            ObstacleKind::Node => {
                self.horizontal += THROUGH_NODE_COST;
                self.vertical += THROUGH_NODE_COST;
            }
            ObstacleKind::Caption => {
                self.horizontal += THROUGH_CAPTION_COST;
                self.vertical += THROUGH_CAPTION_COST;
            }
            ObstacleKind::NearNode => self.per_horizontal_step += NEAR_NODE_COST,
            ObstacleKind::Clutter => self.per_horizontal_step += CLUTTER_COST,
            ObstacleKind::HorizontalLeg => {
                self.horizontal += MERGING_COST;
                self.vertical += CROSSING_COST;
            }
            ObstacleKind::VerticalLeg => {
                self.horizontal += CROSSING_COST;
                self.vertical += MERGING_COST;
            }
        }
    }
}

fn indices_within(sorted: &[i32], range: &RangeInclusive<i32>) -> std::ops::Range<usize> {
    let start = sorted.partition_point(|value| value < range.start());
    let end = sorted.partition_point(|value| value <= range.end());
    start..end.max(start)
}
