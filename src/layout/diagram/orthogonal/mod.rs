//! Routes flows with horizontal and vertical lines, around nodes and with few bends and crossings.
//!
//! The flows are routed one after the other, the short ones first. An obstacle only raises the cost
//! of a route, so there is always one. The work is done for a diagram that flows down.

mod grid;
mod ports;
mod search;

use kurbo::{Line, Point, Rect};

use self::grid::{GridHeading, RoutingGrid, StepAxis};
use self::ports::{FlowEnd, NodePort, WantedPort};
use self::search::{FlowIdentity, GridUsage, RouteSearch};
use super::placement::crosses;
use super::{DiagramPlacement, DiagramStructure, FlowClass, FrameKind, NodeRole};
use crate::layout::{Curve, FlowDirection, SizedGraph};
use crate::support::job::{Cancelled, Job};

/// A flow stays this many points from nodes and from the borders of frames, and would rather stay
/// the longer distance.
const CLEARANCE: f64 = 6.0;
const COMFORTABLE_DISTANCE: f64 = 17.0;
/// A flow can run straight if the centres of its nodes are at most this many points apart in x.
const STRAIGHT_TOLERANCE: f64 = 0.5;

// A point of a route's length costs this much more in each of these places.
const NODE_SURCHARGE: f32 = 1_000.0;
const NEAR_NODE_SURCHARGE: f32 = 0.1;
const CAPTION_SURCHARGE: f32 = 1.2;
const ALONG_BORDER_SURCHARGE: f32 = 4.0;
/// A port whose stub passes through another node costs this much.
const BLOCKED_PORT_COST: f64 = 1e5;
/// The flows of a diagram share this many steps of the search for their cheapest routes.
const MAX_EXACT_STEPS: usize = 500_000;

/// Flows are routed in the order of these fields, so those that can run straight come first, and
/// messages last.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct RoutingOrder {
    is_message: bool,
    goes_back: bool,
    needs_bend: bool,
    length: u64,
}

pub(super) struct OrthogonalRouter<'a> {
    placement: &'a DiagramPlacement,
    structure: &'a DiagramStructure,
    flows: Vec<FlowIdentity>,
    grid: RoutingGrid,
    usage: GridUsage,
}

impl<'a> OrthogonalRouter<'a> {
    pub(super) fn new(
        placement: &'a DiagramPlacement,
        graph: &SizedGraph,
        structure: &'a DiagramStructure,
    ) -> Self {
        let mut grid = RoutingGrid::new(&placement.nodes, &placement.frames);
        for (node, rect) in placement.nodes.iter().enumerate() {
            grid.change_area(rect.inset(CLEARANCE), |step| {
                step.surcharge += NODE_SURCHARGE
            });
            grid.change_area(rect.inset(COMFORTABLE_DISTANCE), |step| {
                step.surcharge += NEAR_NODE_SURCHARGE
            });
            if let Some(centre) = placement.caption_centres[node] {
                let caption = Rect::from_center_size(centre, graph.nodes[node].caption);
                grid.change_area(caption, |step| step.surcharge += CAPTION_SURCHARGE);
            }
        }
        for (index, &rect) in placement.frames.iter().enumerate() {
            add_borders(&mut grid, rect);
            if structure.frames[index].kind == FrameKind::SubProcess {
                grid.change_area(rect.inset(CLEARANCE), |step| {
                    step.sub_process = Some(index as u32)
                });
            }
        }
        let edges = graph.edges.iter().zip(&structure.edges);
        let flows = edges.map(|(edge, &class)| FlowIdentity {
            from: edge.from,
            to: edge.to,
            class,
            has_label: edge.label.width > 0.0,
        });
        Self {
            placement,
            structure,
            flows: flows.collect(),
            grid,
            usage: GridUsage::default(),
        }
    }

    /// Fills the empty polylines, with points of a diagram that flows in this direction.
    pub(super) fn route_missing(
        mut self,
        polylines: &mut [Vec<Point>],
        direction: FlowDirection,
        job: &Job,
    ) -> Result<(), Cancelled> {
        let mut missing =
            Vec::from_iter((0..polylines.len()).filter(|&edge| polylines[edge].is_empty()));
        missing.sort_by_key(|&edge| self.routing_order(self.flows[edge]));
        for edge in missing {
            job.check()?;
            let corners = self.route(self.flows[edge]);
            polylines[edge] = corners
                .into_iter()
                .map(|corner| direction.oriented(corner))
                .collect();
        }
        Ok(())
    }

    fn routing_order(&self, flow: FlowIdentity) -> RoutingOrder {
        let offset = self.border_of(flow.to).center() - self.border_of(flow.from).center();
        let is_message = flow.class == FlowClass::Message;
        RoutingOrder {
            is_message,
            goes_back: offset.y <= 0.0 && !is_message,
            needs_bend: offset.x.abs() > STRAIGHT_TOLERANCE,
            length: offset.length() as u64,
        }
    }

    fn border_of(&self, node: usize) -> Rect {
        self.placement.border_of(node, self.structure)
    }

    fn route(&mut self, flow: FlowIdentity) -> Vec<Point> {
        let frames_around = |node: usize| {
            Vec::from_iter(
                self.structure
                    .frame_and_outer(self.structure.nodes[node].frame),
            )
        };
        let source_frames = frames_around(flow.from);
        let target_frames = frames_around(flow.to);
        let holds_both = |frame: &usize| {
            target_frames.contains(frame) && self.structure.frames[*frame].kind != FrameKind::Lane
        };
        let common_frame = source_frames.iter().copied().find(holds_both);
        let mut search = RouteSearch {
            grid: &self.grid,
            usage: &self.usage,
            flow,
            source_ports: self.ports(flow, FlowEnd::Source),
            target_ports: self.ports(flow, FlowEnd::Target),
            target: self.border_of(flow.to),
            common_frame: common_frame
                .map(|frame| self.placement.frames[frame])
                .filter(|rect| rect.area() > 0.0),
            own_frames: [source_frames, target_frames].concat(),
        };
        if flow.from == flow.to {
            search
                .source_ports
                .retain(|port| !port.outward.is_vertical());
            search
                .target_ports
                .retain(|port| port.outward == GridHeading::Up);
        }
        let Some(found) = search.run(MAX_EXACT_STEPS / self.flows.len()) else {
            return vec![
                self.border_of(flow.from).center(),
                self.border_of(flow.to).center(),
            ];
        };
        self.usage.add(flow, &found.points);
        Curve::without_straight_corners(&found.positions)
    }

    fn ports(&self, flow: FlowIdentity, end: FlowEnd) -> Vec<NodePort> {
        let node = match end {
            FlowEnd::Source => flow.from,
            FlowEnd::Target => flow.to,
        };
        let request = WantedPort {
            border: self.border_of(node),
            outline: self.structure.nodes[node].outline,
            end,
            class: flow.class,
            is_on_border: matches!(self.structure.nodes[node].role, NodeRole::OnBorderOf(_)),
        };
        let mut ports = request.ports(&self.grid);
        for port in &mut ports {
            let stub = Line::new(port.on_border, self.grid.position(port.outer_point()));
            let mut nodes = self.placement.nodes.iter().enumerate();
            if nodes
                .any(|(other, rect)| other != node && crosses(stub, rect.inset(CLEARANCE / 2.0)))
            {
                port.cost += BLOCKED_PORT_COST;
            }
        }
        ports
    }
}

/// A flow may cross the border of a frame, but would vanish if it ran along one.
fn add_borders(grid: &mut RoutingGrid, frame: Rect) {
    for x in [frame.x0, frame.x1] {
        let border = Rect::new(x - CLEARANCE, frame.y0, x + CLEARANCE, frame.y1);
        grid.change_steps(border, StepAxis::Vertical, |step| {
            step.surcharge += ALONG_BORDER_SURCHARGE
        });
    }
    for y in [frame.y0, frame.y1] {
        let border = Rect::new(frame.x0, y - CLEARANCE, frame.x1, y + CLEARANCE);
        grid.change_steps(border, StepAxis::Horizontal, |step| {
            step.surcharge += ALONG_BORDER_SURCHARGE
        });
    }
}
