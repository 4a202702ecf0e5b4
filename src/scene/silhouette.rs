//! The drawn border of a node that is not a rectangle. Layouts know only a node's bounding box, so
//! edges are extended from that box to the border.

use kurbo::{Point, Rect, Vec2};

use crate::graph::NodeKind::{self, *};

/// How far the left and right points of a hexagon stand out.
const HEXAGON_POINT_WIDTH: f64 = 10.0;

/// Returns the corners in clockwise order, if a node of this kind is a polygon.
pub(super) fn polygon_corners(kind: NodeKind, rect: Rect) -> Option<Vec<Point>> {
    let centre = rect.center();
    if kind == Event {
        let left = rect.x0 + HEXAGON_POINT_WIDTH;
        let right = rect.x1 - HEXAGON_POINT_WIDTH;
        Some(vec![
            Point::new(left, rect.y0),
            Point::new(right, rect.y0),
            Point::new(rect.x1, centre.y),
            Point::new(right, rect.y1),
            Point::new(left, rect.y1),
            Point::new(rect.x0, centre.y),
        ])
    } else if is_diamond(kind) {
        Some(vec![
            Point::new(centre.x, rect.y0),
            Point::new(rect.x1, centre.y),
            Point::new(centre.x, rect.y1),
            Point::new(rect.x0, centre.y),
        ])
    } else {
        None
    }
}

/// Returns the offset from a port on a node's bounding box, straight inward, to the drawn border.
pub(super) fn offset_from_port(kind: NodeKind, rect: Rect, port: Point) -> Vec2 {
    let from_centre = port - rect.center();
    let half = rect.size().to_vec2() / 2.0;
    let is_left_or_right = half.x - from_centre.x.abs() < half.y - from_centre.y.abs();
    let side = if is_left_or_right {
        PortOnSide {
            to_port: from_centre.y.abs(),
            to_corner: half.y,
            to_centre: half.x,
        }
    } else {
        PortOnSide {
            to_port: from_centre.x.abs(),
            to_corner: half.x,
            to_centre: half.y,
        }
    };
    let inward = match kind {
        Event if is_left_or_right => HEXAGON_POINT_WIDTH * side.to_port / side.to_corner,
        Event => {
            let from_corner = side.to_corner - side.to_port;
            side.to_centre * (1.0 - from_corner / HEXAGON_POINT_WIDTH).max(0.0)
        }
        _ if is_circle(kind) => {
            let sine = side.to_port / side.to_corner;
            let cosine = (1.0 - sine.powi(2)).max(0.0).sqrt();
            side.to_centre * (1.0 - cosine)
        }
        _ if is_diamond(kind) => side.to_centre * side.to_port / side.to_corner,
        _ => return Vec2::ZERO,
    };
    if is_left_or_right {
        Vec2::new(-inward.copysign(from_centre.x), 0.0)
    } else {
        Vec2::new(0.0, -inward.copysign(from_centre.y))
    }
}

/// The distances from the middle of the side of a bounding box on which a port lies.
struct PortOnSide {
    to_port: f64,
    to_corner: f64,
    to_centre: f64,
}

pub(super) fn is_circle(kind: NodeKind) -> bool {
    matches!(
        kind,
        And | Or | Xor | Place | StartEvent | IntermediateEvent | BoundaryEvent | EndEvent
    )
}

pub(super) fn is_diamond(kind: NodeKind) -> bool {
    matches!(
        kind,
        ExclusiveGateway | InclusiveGateway | ParallelGateway | EventGateway | ComplexGateway
    )
}

#[cfg(test)]
mod tests {
    use kurbo::{Line, ParamCurveNearest};

    use super::*;

    const SQUARE: Rect = Rect::new(10.0, 20.0, 46.0, 56.0);
    const WIDE: Rect = Rect::new(-50.0, 5.0, 70.0, 45.0);

    /// Returns points all along the four sides of `rect`.
    fn ports(rect: Rect) -> impl Iterator<Item = Point> {
        (1..40).flat_map(move |index| {
            let fraction = f64::from(index) / 40.0;
            let x = rect.x0 + fraction * rect.width();
            let y = rect.y0 + fraction * rect.height();
            [(x, rect.y0), (x, rect.y1), (rect.x0, y), (rect.x1, y)].map(Point::from)
        })
    }

    fn is_on_polygon(point: Point, corners: &[Point]) -> bool {
        let next_corners = corners.iter().cycle().skip(1);
        let mut sides = corners
            .iter()
            .zip(next_corners)
            .map(|(&a, &b)| Line::new(a, b));
        sides.any(|side| side.nearest(point, 1e-9).distance_sq < 1e-9)
    }

    #[test]
    fn every_port_of_a_polygon_leads_to_its_border() {
        for (kind, rect) in [(Event, WIDE), (ParallelGateway, SQUARE)] {
            let corners = polygon_corners(kind, rect).unwrap();
            for port in ports(rect) {
                let end = port + offset_from_port(kind, rect, port);
                assert!(is_on_polygon(end, &corners), "{kind:?} {end:?}");
            }
        }
    }

    #[test]
    fn every_port_of_a_circle_leads_to_its_border() {
        for port in ports(SQUARE) {
            let end = port + offset_from_port(Place, SQUARE, port);
            assert!(
                (end.distance(SQUARE.center()) - 18.0).abs() < 1e-9,
                "{port:?}"
            );
        }
    }

    #[test]
    fn the_ports_of_a_box_stay_where_they_are() {
        for port in ports(SQUARE) {
            assert_eq!(offset_from_port(Task, SQUARE, port), Vec2::ZERO);
        }
    }
}
