//! A diagram whose nodes and frames have their places, and whose flows may still need routes.

use std::ops::Range;

use kurbo::{Line, Point, Rect, Vec2};

use super::frames::pool_and_lane_rects;
use super::labels::LabelPlacer;
use super::orthogonal::OrthogonalRouter;
use super::{DiagramStructure, FlowClass, NodeOutline, NodeRole, can_route};
use crate::layout::{Curve, Drawing, FlowDirection, Route, SizedGraph, SizedNode};
use crate::support::job::{Cancelled, Job};

/// The frames around another layout's nodes stand this far from them.
const FRAME_PADDING: f64 = 30.0;
const POOL_GAP: f64 = 10.0;
const BORDER_TOLERANCE: f64 = 0.1;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum FlowRouting {
    Orthogonal,
    /// The flow runs straight through these points, and on to the borders of its nodes. With no
    /// points, it has right angles instead if the straight line would pass through a node.
    Through(Vec<Point>),
    /// The points include both ends.
    Fixed(Vec<Point>),
}

#[derive(Clone, Debug)]
pub(crate) struct DiagramPlacement {
    pub(crate) nodes: Vec<Rect>,
    pub(crate) frames: Vec<Rect>,
    pub(crate) routings: Vec<FlowRouting>,
    /// Captions and labels stand here if nothing is in their way.
    pub(crate) caption_centres: Vec<Option<Point>>,
    pub(crate) label_centres: Vec<Option<Point>>,
    pub(crate) direction: FlowDirection,
}

impl DiagramPlacement {
    /// Returns a placement that flows down, in which every flow is still to be routed.
    pub(crate) fn new(nodes: Vec<Rect>, frames: Vec<Rect>, edge_count: usize) -> Self {
        Self {
            caption_centres: vec![None; nodes.len()],
            nodes,
            frames,
            routings: vec![FlowRouting::Orthogonal; edge_count],
            label_centres: vec![None; edge_count],
            direction: FlowDirection::Down,
        }
    }

    /// Takes the nodes of a layered drawing, which has a divider between each two innermost lanes.
    pub(crate) fn of_layered(
        drawing: &Drawing,
        graph: &SizedGraph,
        structure: &DiagramStructure,
    ) -> Self {
        let direction = drawing.direction;
        // A merged node has the size of the largest that it is made of.
        let own_rect = |(rect, node): (&Rect, &SizedNode)| {
            direction.oriented_rect(Rect::from_center_size(rect.center(), node.size))
        };
        let nodes = Vec::from_iter(drawing.nodes.iter().zip(&graph.nodes).map(own_rect));
        let with_captions =
            nodes
                .iter()
                .zip(graph.oriented(direction).nodes)
                .map(|(rect, node)| Rect {
                    x1: rect.x1 + node.caption.width,
                    ..*rect
                });
        let content = with_captions
            .reduce(|all, own| all.union(own))
            .unwrap_or_default()
            .inset(FRAME_PADDING);

        let lanes = structure.innermost_lanes();
        let mut lane_xs = vec![content.x0..content.x1; lanes.len()];
        for (index, (&divider, &[before, after])) in drawing
            .dividers
            .iter()
            .zip(lanes.array_windows())
            .enumerate()
        {
            let is_same_pool = structure.pool_of(before) == structure.pool_of(after);
            let half_gap = if is_same_pool { 0.0 } else { POOL_GAP / 2.0 };
            lane_xs[index].end = divider - half_gap;
            lane_xs[index + 1].start = divider + half_gap;
        }
        let frames = pool_and_lane_rects(structure, &lane_xs, content.y0..content.y1);
        Self::new(nodes, frames, graph.edges.len()).oriented(direction)
    }

    /// Turns a placement that flows down into one that flows this way.
    pub(super) fn oriented(self, direction: FlowDirection) -> Self {
        Self {
            direction,
            ..self.mapped(|point| direction.oriented(point))
        }
    }

    /// Returns the stretches along the flow that nodes cover without a break. Gaps can open only
    /// between them.
    pub(crate) fn rows(&self, direction: FlowDirection) -> Vec<Range<f64>> {
        let mut nodes =
            Vec::from_iter(self.nodes.iter().map(|&node| direction.oriented_rect(node)));
        nodes.sort_by(|a, b| a.y0.total_cmp(&b.y0));
        let mut rows: Vec<Range<f64>> = Vec::new();
        for node in nodes {
            match rows.last_mut() {
                Some(row) if node.y0 <= row.end => row.end = row.end.max(node.y1),
                _ => rows.push(node.y0..node.y1),
            }
        }
        rows
    }

    /// Moves each of the [`Self::rows`] along the flow, with the bends and borders nearest to it.
    pub(crate) fn with_shifted_rows(self, shifts: &[f64], direction: FlowDirection) -> Self {
        let rows = self.rows(direction);
        let cuts = Vec::from_iter(
            rows.array_windows()
                .map(|[row, next]| f64::midpoint(row.end, next.start)),
        );
        self.mapped(|point| {
            let row = cuts.partition_point(|&cut| cut < direction.along(point));
            let shift = shifts.get(row).copied().unwrap_or(0.0);
            point + direction.oriented_vector(Vec2::new(0.0, shift))
        })
    }

    fn mapped(mut self, map: impl Fn(Point) -> Point) -> Self {
        for rect in self.nodes.iter_mut().chain(&mut self.frames) {
            *rect = Rect::from_points(map(rect.origin()), map(Point::new(rect.x1, rect.y1)));
        }
        for routing in &mut self.routings {
            if let FlowRouting::Through(points) | FlowRouting::Fixed(points) = routing {
                for point in points {
                    *point = map(*point);
                }
            }
        }
        for centre in self
            .caption_centres
            .iter_mut()
            .chain(&mut self.label_centres)
            .flatten()
        {
            *centre = map(*centre);
        }
        self
    }

    /// Returns the border at which a node's flows end.
    pub(super) fn border_of(&self, node: usize, structure: &DiagramStructure) -> Rect {
        match structure.nodes[node].role {
            NodeRole::TitleOf(frame) => self.frames[frame],
            NodeRole::Step | NodeRole::OnBorderOf(_) => self.nodes[node],
        }
    }

    pub(crate) fn draw(
        self,
        graph: &SizedGraph,
        structure: &DiagramStructure,
        job: &Job,
    ) -> Result<Drawing, Cancelled> {
        let mut polylines = Vec::from_iter(
            (0..graph.edges.len()).map(|edge| self.given_polyline(edge, graph, structure)),
        );
        if polylines.iter().any(Vec::is_empty) {
            let downward = self.clone().oriented(self.direction);
            let router =
                OrthogonalRouter::new(&downward, &graph.oriented(self.direction), structure);
            router.route_missing(&mut polylines, self.direction, job)?;
        }

        let mut placer = LabelPlacer::new(&self, &polylines);
        let captions = (0..graph.nodes.len())
            .map(|node| placer.place_caption(node, graph.nodes[node].caption))
            .collect();
        let mut edges = Vec::new();
        for (index, edge) in graph.edges.iter().enumerate() {
            let corners = &polylines[index];
            edges.push(match structure.edges[index] {
                FlowClass::Implied => Route::at_point(corners[0]),
                class => Route::from_polyline(
                    edge,
                    corners,
                    placer.place_label(index, edge.label, class),
                ),
            });
        }
        Ok(Drawing {
            nodes: self.nodes,
            edges,
            direction: self.direction,
            captions,
            frames: self.frames,
            ..Drawing::default()
        })
    }

    /// Returns no points for a flow that has to be routed.
    fn given_polyline(
        &self,
        index: usize,
        graph: &SizedGraph,
        structure: &DiagramStructure,
    ) -> Vec<Point> {
        let edge = graph.edges[index];
        let ends = [edge.from, edge.to];
        let can_route = can_route(graph.nodes.len(), graph.edges.len());
        if structure.edges[index] == FlowClass::Implied {
            return vec![self.nodes[edge.to].center()];
        }
        let [source, target] = ends.map(|node| self.border_of(node, structure));
        let [source_outline, target_outline] = ends.map(|node| structure.nodes[node].outline);
        let bends: &[Point] = match &self.routings[index] {
            FlowRouting::Fixed(points) => {
                let mut points = points.clone();
                for (node, outline) in [(source, source_outline), (target, target_outline)] {
                    start_at_border(&mut points, node, outline);
                    points.reverse();
                }
                return points;
            }
            FlowRouting::Through(bends) => bends,
            FlowRouting::Orthogonal if can_route => return Vec::new(),
            FlowRouting::Orthogonal => &[],
        };
        let start = border_point(
            source,
            source_outline,
            bends.first().copied().unwrap_or(target.center()),
        );
        let end = border_point(
            target,
            target_outline,
            bends.last().copied().unwrap_or(source.center()),
        );
        let is_in_the_way =
            |node: usize| !ends.contains(&node) && crosses(Line::new(start, end), self.nodes[node]);
        if bends.is_empty()
            && can_route
            && (edge.from == edge.to || (0..self.nodes.len()).any(is_in_the_way))
        {
            return Vec::new();
        }
        [&[start], bends, &[end]].concat()
    }
}

impl Route {
    /// Returns the route of an edge that has no line.
    fn at_point(point: Point) -> Self {
        let mut curve = Curve::starting_at(point);
        curve.curve_to(point, point, point);
        Self {
            curve,
            tip: point,
            label: Rect::from_points(point, point),
        }
    }
}

/// Returns where the line from a node's centre to `toward` meets its outline.
fn border_point(node: Rect, outline: NodeOutline, toward: Point) -> Point {
    node.center() + (toward - node.center()) / radii_from_centre(node, outline, toward).max(1.0)
}

/// Some editors let a flow start in the centre of its node, and hide the part inside.
fn start_at_border(points: &mut [Point], node: Rect, outline: NodeOutline) {
    let is_inside = |point: Point| radii_from_centre(node, outline, point) < 1.0;
    let [start, next, ..] = points else { return };
    if !is_inside(*start) || is_inside(*next) {
        return;
    }
    let mut outside = *next;
    while start.distance(outside) > BORDER_TOLERANCE {
        let middle = start.midpoint(outside);
        if is_inside(middle) {
            *start = middle;
        } else {
            outside = middle;
        }
    }
}

/// Returns 0 for the centre of a node, and 1 for any point on its outline.
fn radii_from_centre(node: Rect, outline: NodeOutline, point: Point) -> f64 {
    let offset = point - node.center();
    let relative = Vec2::new(
        2.0 * offset.x.abs() / node.width(),
        2.0 * offset.y.abs() / node.height(),
    );
    match outline {
        NodeOutline::Box => relative.x.max(relative.y),
        NodeOutline::Circle => relative.length(),
        NodeOutline::Diamond => relative.x + relative.y,
    }
}

/// Says whether some part of the line is inside the rectangle.
pub(super) fn crosses(line: Line, rect: Rect) -> bool {
    let bounds = Rect::from_points(line.p0, line.p1);
    if bounds.x1 <= rect.x0 || bounds.x0 >= rect.x1 || bounds.y1 <= rect.y0 || bounds.y0 >= rect.y1
    {
        return false;
    }
    let direction = line.p1 - line.p0;
    let reach = (direction.y.abs() * rect.width() + direction.x.abs() * rect.height()) / 2.0;
    direction.cross(rect.center() - line.p0).abs() < reach
}
