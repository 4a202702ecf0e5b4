//! Finds places for captions and labels, once the flows are routed. Each takes the cheapest of
//! some places around its node or along its flow, and is then in the way of the later ones.

use kurbo::{Line, Point, Rect, Size, Vec2};

use super::placement::crosses;
use super::{DiagramPlacement, FlowClass};

const GAP: f64 = 3.0;
/// A label is tried at places at least this far apart, and further apart on a long segment.
const MIN_PLACE_SPACING: f64 = 10.0;
const MAX_PLACES_ON_SEGMENT: f64 = 24.0;
/// A label stays this far from the ends of a segment, where the bends and arrowheads are.
const END_CLEARANCE: f64 = 6.0;

const OVERLAP_COST: f64 = 500.0;
const COST_OF_OVERLAPPING_AREA: f64 = 2.0;
const CROSSING_FLOW_COST: f64 = 90.0;
const CROSSING_FRAME_COST: f64 = 25.0;
/// A label beside a stretch that two flows share could belong to either.
const SHARED_STRETCH_COST: f64 = 200.0;
/// A label within this many points of another flow could belong to that one too.
const NEAR_FLOW_DISTANCE: f64 = 12.0;
const NEAR_FLOW_COST: f64 = 20.0;
const ON_OWN_FLOW_COST: f64 = 40.0;
/// A label that covers several segments of its own flow hides where that goes.
const ON_OWN_BEND_COST: f64 = 200.0;
const SECOND_SIDE_COST: f64 = 2.0;
/// A label costs this much for each point that it is from where a reader looks for it.
const DISTANCE_COST: f64 = 0.08;
/// The place that the author or the layout has given is preferred, and so has a negative cost.
const GIVEN_PLACE_COST: f64 = -30.0;

/// The places around a node, as multiples of the distance at which a caption touches it.
const CAPTION_PLACES: [Vec2; 8] = [
    Vec2::new(0.0, 1.0),
    Vec2::new(0.0, -1.0),
    Vec2::new(1.0, 0.0),
    Vec2::new(-1.0, 0.0),
    Vec2::new(1.0, -1.0),
    Vec2::new(-1.0, -1.0),
    Vec2::new(1.0, 1.0),
    Vec2::new(-1.0, 1.0),
];

#[derive(Clone, Copy)]
struct LabelPlace {
    centre: Point,
    cost: f64,
}

#[derive(Clone, Copy)]
struct DrawnLine {
    line: Line,
    /// The border of a frame belongs to no edge.
    edge: Option<usize>,
}

pub(super) struct LabelPlacer<'a> {
    placement: &'a DiagramPlacement,
    polylines: &'a [Vec<Point>],
    /// The nodes, and the captions and labels so far.
    boxes: Vec<Rect>,
    lines: Vec<DrawnLine>,
}

impl<'a> LabelPlacer<'a> {
    pub(super) fn new(placement: &'a DiagramPlacement, polylines: &'a [Vec<Point>]) -> Self {
        let mut lines = Vec::new();
        for (edge, corners) in polylines.iter().enumerate() {
            lines.extend(segments(corners).map(|line| DrawnLine {
                line,
                edge: Some(edge),
            }));
        }
        for &Rect { x0, y0, x1, y1 } in &placement.frames {
            let corners = [(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)].map(Point::from);
            lines.extend(segments(&corners).map(|line| DrawnLine { line, edge: None }));
        }
        Self {
            placement,
            polylines,
            boxes: placement.nodes.clone(),
            lines,
        }
    }

    /// Returns the centre of the caption.
    pub(super) fn place_caption(&mut self, node: usize, size: Size) -> Point {
        let rect = self.placement.nodes[node];
        if size.width == 0.0 {
            return rect.center();
        }
        let mut places = Vec::from_iter(given_place(self.placement.caption_centres[node]));
        let touching = (rect.size() + size).to_vec2() / 2.0 + Vec2::new(GAP, GAP);
        for (rank, side) in (0..).zip(CAPTION_PLACES) {
            let centre = rect.center() + Vec2::new(side.x * touching.x, side.y * touching.y);
            let cost = SECOND_SIDE_COST * f64::from(rank);
            // A caption at a corner can move in, up to the flow that leaves the node beside it.
            if side.x != 0.0 && side.y != 0.0 {
                let inward = Vec2::new(side.x * (rect.width() / 2.0 - GAP), 0.0);
                places.push(LabelPlace {
                    centre: centre - inward,
                    cost,
                });
                let inward = Vec2::new(0.0, side.y * (rect.height() / 2.0 - GAP));
                places.push(LabelPlace {
                    centre: centre - inward,
                    cost,
                });
            }
            places.push(LabelPlace { centre, cost });
        }
        self.take_cheapest(&places, size, None)
    }

    /// Returns the centre of the label. A condition stands near its gateway, and the name of a
    /// message in the middle of its flow.
    pub(super) fn place_label(&mut self, edge: usize, size: Size, class: FlowClass) -> Point {
        let corners = &self.polylines[edge];
        if size.width == 0.0 {
            return corners[0];
        }
        let length: f64 = segments(corners).map(|segment| segment.length()).sum();
        let best_distance = if class == FlowClass::Message {
            length / 2.0
        } else {
            0.0
        };
        let mut places = Vec::from_iter(given_place(self.placement.label_centres[edge]));
        let mut travelled = 0.0;
        for segment in segments(corners).filter(|segment| segment.length() > 0.0) {
            let forward = (segment.p1 - segment.p0).normalize();
            let sideways = forward.turn_90();
            let to_side = sideways * (half_extent(size, sideways) + GAP);
            for distance in distances_along(segment.length(), half_extent(size, forward)) {
                let point = segment.p0 + forward * distance;
                let mut cost = DISTANCE_COST * (travelled + distance - best_distance).abs();
                let label_start = point - forward * half_extent(size, forward).min(distance / 2.0);
                if self.is_on_another_flow(point, edge)
                    || self.is_on_another_flow(label_start, edge)
                {
                    cost += SHARED_STRETCH_COST;
                }
                places.push(LabelPlace {
                    centre: point - to_side,
                    cost,
                });
                places.push(LabelPlace {
                    centre: point + to_side,
                    cost: cost + SECOND_SIDE_COST,
                });
                places.push(LabelPlace {
                    centre: point,
                    cost: cost + ON_OWN_FLOW_COST,
                });
            }
            travelled += segment.length();
        }
        if places.is_empty() {
            return corners[0];
        }
        self.take_cheapest(&places, size, Some(edge))
    }

    fn is_on_another_flow(&self, point: Point, edge: usize) -> bool {
        let spot = Rect::from_center_size(point, (GAP, GAP));
        has_other_flow(spot, edge, &self.lines)
    }

    fn take_cheapest(
        &mut self,
        places: &[LabelPlace],
        size: Size,
        own_edge: Option<usize>,
    ) -> Point {
        let rect_of = |place: &LabelPlace| Rect::from_center_size(place.centre, size);
        let region = places
            .iter()
            .map(rect_of)
            .reduce(|all, own| all.union(own))
            .unwrap_or_default();
        let near_boxes: Vec<&Rect> = self
            .boxes
            .iter()
            .filter(|other| other.overlaps(region))
            .collect();
        let mut near_lines = self.lines.clone();
        near_lines.retain(|other| crosses(other.line, region.inset(NEAR_FLOW_DISTANCE)));

        let mut best = LabelPlace {
            cost: f64::INFINITY,
            ..places[0]
        };
        for place in places {
            let rect = rect_of(place);
            let mut cost = place.cost;
            for area in near_boxes
                .iter()
                .map(|other| other.intersect(rect).area())
                .filter(|&area| area > 0.0)
            {
                cost += OVERLAP_COST + COST_OF_OVERLAPPING_AREA * area;
            }
            let mut own_segments = 0;
            for other in near_lines.iter().filter(|other| crosses(other.line, rect)) {
                match other.edge {
                    None => cost += CROSSING_FRAME_COST,
                    edge if edge == own_edge => own_segments += 1,
                    Some(_) => cost += CROSSING_FLOW_COST,
                }
            }
            if own_segments > 1 {
                cost += ON_OWN_BEND_COST;
            }
            let surroundings = rect.inset(NEAR_FLOW_DISTANCE);
            if own_edge.is_some_and(|edge| has_other_flow(surroundings, edge, &near_lines)) {
                cost += NEAR_FLOW_COST;
            }
            if cost < best.cost {
                best = LabelPlace { cost, ..*place };
            }
        }
        self.boxes.push(rect_of(&best));
        best.centre
    }
}

fn has_other_flow(area: Rect, edge: usize, lines: &[DrawnLine]) -> bool {
    let mut others = lines
        .iter()
        .filter(|other| other.edge.is_some_and(|other| other != edge));
    others.any(|other| crosses(other.line, area))
}

fn given_place(centre: Option<Point>) -> Option<LabelPlace> {
    Some(LabelPlace {
        centre: centre?,
        cost: GIVEN_PLACE_COST,
    })
}

fn segments(corners: &[Point]) -> impl Iterator<Item = Line> {
    corners
        .array_windows()
        .map(|&[from, to]| Line::new(from, to))
}

/// Returns how far a box reaches from its centre in a direction.
fn half_extent(size: Size, direction: Vec2) -> f64 {
    (size.width * direction.x.abs() + size.height * direction.y.abs()) / 2.0
}

/// Returns the distances from a segment's start at which a label is tried. The middle always is.
fn distances_along(length: f64, half_label: f64) -> Vec<f64> {
    let step = MIN_PLACE_SPACING.max(length / MAX_PLACES_ON_SEGMENT);
    let mut distances = vec![length / 2.0];
    let mut distance = half_label + END_CLEARANCE;
    while distance + half_label + END_CLEARANCE <= length {
        distances.push(distance);
        distance += step;
    }
    distances
}
