//! Finds the cheapest route of one flow with A*, given the flows before it.

use foldhash::HashMap;
use kurbo::{Point, Rect, Vec2};
use pathfinding::prelude::astar;

use super::grid::{GridHeading, GridPoint, GridStep, RoutingGrid};
use super::ports::NodePort;
use crate::layout::diagram::FlowClass;

// Costs are in points of a route's length.
const BEND_COST: f64 = 40.0;
const CROSSING_COST: f64 = 35.0;
/// Flows that turn at one point, or run on one line, can't be told apart.
const TOUCHING_COST: f64 = 400.0;
const OVERLAP_COST: f64 = 1_000.0;
/// Flows with a common source or target may run together, at this cost at their common node.
const SHARED_PORT_COST: f64 = 45.0;
/// A label beside a shared stretch could belong to either flow. So a labelled flow would rather take
/// another port, and else it pays this much more for each point until it has branched off.
const SHARED_LABELLED_PORT_COST: f64 = 170.0;
const SHARED_LABELLED_SURCHARGE: f64 = 0.5;
/// Each point of a route costs this much more in a frame that holds neither of its ends, or
/// outside the frame that holds both.
const WRONG_FRAME_SURCHARGE: f64 = 15.0;
/// A search that overestimates the remaining way by this factor heads straight for its target, and
/// takes a few more crossings for that.
const FALLBACK_ESTIMATE_FACTOR: f64 = 2.0;
/// The search needs whole numbers.
const COST_UNITS_PER_POINT: f64 = 100.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct FlowIdentity {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) class: FlowClass,
    pub(super) has_label: bool,
}

impl FlowIdentity {
    /// Two such flows may share a stretch without suggesting a flow that does not exist.
    fn may_join(self, other: Self) -> bool {
        self.class == other.class && (self.from == other.from || self.to == other.to)
    }
}

/// The flows that have been routed, by the points and steps that they use.
#[derive(Default)]
pub(super) struct GridUsage {
    points: HashMap<GridPoint, Vec<FlowIdentity>>,
    steps: HashMap<GridStep, Vec<FlowIdentity>>,
}

impl GridUsage {
    pub(super) fn add(&mut self, flow: FlowIdentity, points: &[GridPoint]) {
        for &point in points {
            self.points.entry(point).or_default().push(flow);
        }
        for &[from, to] in points.array_windows() {
            self.steps
                .entry(GridStep::between(from, to))
                .or_default()
                .push(flow);
        }
    }
}

pub(super) struct RouteSearch<'a> {
    pub(super) grid: &'a RoutingGrid,
    pub(super) usage: &'a GridUsage,
    pub(super) flow: FlowIdentity,
    pub(super) source_ports: Vec<NodePort>,
    pub(super) target_ports: Vec<NodePort>,
    pub(super) target: Rect,
    /// The frames around either end, and the innermost one around both.
    pub(super) own_frames: Vec<usize>,
    pub(super) common_frame: Option<Rect>,
}

pub(super) struct FoundRoute {
    /// The positions run from border to border.
    pub(super) positions: Vec<Point>,
    pub(super) points: Vec<GridPoint>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum SearchState {
    Start,
    AtSourcePort(usize),
    Moving(GridPoint, GridHeading),
    AtTargetPort(usize),
}

impl RouteSearch<'_> {
    /// Returns `None` only if an end has no port. The route is the cheapest one, unless that takes
    /// more than `max_steps` to find.
    pub(super) fn run(&self, max_steps: usize) -> Option<FoundRoute> {
        let states = self
            .search(1.0, max_steps)
            .or_else(|| self.search(FALLBACK_ESTIMATE_FACTOR, usize::MAX))?;
        let [
            _,
            SearchState::AtSourcePort(source),
            ref moves @ ..,
            SearchState::AtTargetPort(target),
        ] = states[..]
        else {
            return None;
        };
        let source = &self.source_ports[source];
        let target = &self.target_ports[target];
        let mut points = source.stub.clone();
        let mut positions = vec![source.on_border];
        for state in moves {
            if let &SearchState::Moving(point, _) = state {
                points.push(point);
                positions.push(self.grid.position(point));
            }
        }
        points.extend(target.stub.iter().rev());
        points.dedup();
        positions.push(target.on_border);
        Some(FoundRoute { positions, points })
    }

    fn search(&self, estimate_factor: f64, max_steps: usize) -> Option<Vec<SearchState>> {
        let extra_costs = self
            .target_ports
            .iter()
            .map(|port| port.cost + self.usage_cost(port));
        let min_port_cost = extra_costs.reduce(f64::min)?;
        let mut steps = 0;
        let successors = |&state: &SearchState| {
            steps += 1;
            if steps > max_steps {
                Vec::new()
            } else {
                self.successors(state)
            }
        };
        let estimate = |&state: &SearchState| match state {
            SearchState::Moving(point, heading) => {
                let distance = estimate_factor * self.distance_to_target(point);
                whole_cost(distance + self.min_bend_cost(point, heading) + min_port_cost)
            }
            _ => 0,
        };
        let is_goal = |state: &SearchState| matches!(state, SearchState::AtTargetPort(_));
        let (states, _) = astar(&SearchState::Start, successors, estimate, is_goal)?;
        // A search that was cut short may have reached the target only by a detour.
        (steps <= max_steps).then_some(states)
    }

    fn successors(&self, state: SearchState) -> Vec<(SearchState, u64)> {
        let mut next_states = Vec::with_capacity(4);
        let mut add = |next: SearchState, cost: f64| next_states.push((next, whole_cost(cost)));
        match state {
            SearchState::Start => {
                for (index, port) in self.source_ports.iter().enumerate() {
                    add(SearchState::AtSourcePort(index), self.port_cost(port));
                }
            }
            SearchState::AtSourcePort(index) => {
                let port = &self.source_ports[index];
                add(SearchState::Moving(port.outer_point(), port.outward), 0.0);
            }
            SearchState::Moving(point, heading) => {
                for next_heading in GridHeading::ALL
                    .into_iter()
                    .filter(|&next| next != heading.opposite())
                {
                    if let Some(next) = self.grid.neighbour(point, next_heading) {
                        let cost = self.passing_cost(point, heading, next_heading)
                            + self.step_cost(point, next);
                        add(SearchState::Moving(next, next_heading), cost);
                    }
                }
                for (index, port) in self.target_ports.iter().enumerate() {
                    if port.outer_point() == point && port.outward != heading {
                        let turn = self.passing_cost(point, heading, port.outward.opposite());
                        add(
                            SearchState::AtTargetPort(index),
                            turn + self.port_cost(port),
                        );
                    }
                }
            }
            SearchState::AtTargetPort(_) => {}
        }
        next_states
    }

    fn offset_to_target(&self, point: GridPoint) -> Vec2 {
        let Point { x, y } = self.grid.position(point);
        let Rect { x0, y0, x1, y1 } = self.target;
        Vec2::new(x.clamp(x0, x1) - x, y.clamp(y0, y1) - y)
    }

    fn distance_to_target(&self, point: GridPoint) -> f64 {
        let offset = self.offset_to_target(point);
        offset.x.abs() + offset.y.abs()
    }

    fn min_bend_cost(&self, point: GridPoint, heading: GridHeading) -> f64 {
        let offset = self.offset_to_target(point);
        let sideways = if heading.is_vertical() {
            offset.x
        } else {
            offset.y
        };
        if sideways == 0.0 { 0.0 } else { BEND_COST }
    }

    fn port_cost(&self, port: &NodePort) -> f64 {
        let stub_length = self
            .grid
            .position(port.outer_point())
            .distance(port.on_border);
        port.cost + self.usage_cost(port) + stub_length
    }

    fn usage_cost(&self, port: &NodePort) -> f64 {
        let mut cost = 0.0_f64;
        for &[from, to] in port.stub.array_windows() {
            match self.usage.steps.get(&GridStep::between(from, to)) {
                Some(users) if self.conflicts_with(users) => cost = OVERLAP_COST,
                Some(users) if self.confuses_labels(users) => {
                    cost = cost.max(SHARED_LABELLED_PORT_COST);
                }
                Some(_) => cost = cost.max(SHARED_PORT_COST),
                None => {}
            }
        }
        cost
    }

    fn passing_cost(
        &self,
        point: GridPoint,
        heading: GridHeading,
        next_heading: GridHeading,
    ) -> f64 {
        let users = self.usage.points.get(&point);
        let meets_unrelated_flow = users.is_some_and(|users| self.conflicts_with(users));
        match (heading == next_heading, meets_unrelated_flow) {
            (true, false) if users.is_some() && self.is_crossed_at(point, heading) => CROSSING_COST,
            (true, false) => 0.0,
            (true, true) => CROSSING_COST,
            (false, false) => BEND_COST,
            (false, true) => BEND_COST + TOUCHING_COST,
        }
    }

    /// Returns whether a flow passes the point from one side of this heading to the other.
    fn is_crossed_at(&self, point: GridPoint, heading: GridHeading) -> bool {
        let is_used = |side: GridHeading| {
            let neighbour = self.grid.neighbour(point, side);
            neighbour.is_some_and(|next| {
                self.usage
                    .steps
                    .contains_key(&GridStep::between(point, next))
            })
        };
        let sides = GridHeading::ALL.into_iter();
        sides
            .filter(|side| side.is_vertical() != heading.is_vertical())
            .all(is_used)
    }

    fn step_cost(&self, from: GridPoint, to: GridPoint) -> f64 {
        let step = GridStep::between(from, to);
        let properties = self.grid.properties(step);
        let end = self.grid.position(to);
        let is_in_other_frame = properties
            .sub_process
            .is_some_and(|frame| !self.own_frames.contains(&(frame as usize)));
        let mut cost_per_point = 1.0 + f64::from(properties.surcharge);
        if is_in_other_frame || self.common_frame.is_some_and(|frame| !frame.contains(end)) {
            cost_per_point += WRONG_FRAME_SURCHARGE;
        }
        let users = self.usage.steps.get(&step).map_or(&[][..], Vec::as_slice);
        if self.confuses_labels(users) {
            cost_per_point += SHARED_LABELLED_SURCHARGE;
        }
        let mut cost = cost_per_point * self.grid.position(from).distance(end);
        if self.conflicts_with(users) {
            cost += OVERLAP_COST;
        }
        cost
    }

    /// A label stands near the source of its flow, so only flows from that node can confuse it.
    fn confuses_labels(&self, users: &[FlowIdentity]) -> bool {
        let mut branches = users.iter().filter(|other| other.from == self.flow.from);
        branches.any(|other| other.has_label || self.flow.has_label)
    }

    fn conflicts_with(&self, users: &[FlowIdentity]) -> bool {
        users.iter().any(|&other| !self.flow.may_join(other))
    }
}

fn whole_cost(cost: f64) -> u64 {
    (COST_UNITS_PER_POINT * cost).round() as u64
}
