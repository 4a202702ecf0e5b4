//! The outer line of a node. Layouts know only its box, so edges are drawn on from there.

use kurbo::{Point, Rect, Vec2};

use crate::graph::NodeKind::{self, *};

/// How far a hexagon's points stand out, in points.
const HEXAGON_POINT: f64 = 10.0;

/// Clockwise, if a node of this kind is a polygon.
pub(super) fn corners(kind: NodeKind, rect: Rect) -> Option<Vec<Point>> {
    let Point { x, y } = rect.center();
    let corners = match kind {
        Event => {
            let (left, right) = (rect.x0 + HEXAGON_POINT, rect.x1 - HEXAGON_POINT);
            vec![
                (left, rect.y0),
                (right, rect.y0),
                (rect.x1, y),
                (right, rect.y1),
                (left, rect.y1),
                (rect.x0, y),
            ]
        }
        _ if is_diamond(kind) => vec![(x, rect.y0), (rect.x1, y), (x, rect.y1), (rect.x0, y)],
        _ => return None,
    };
    Some(corners.into_iter().map(Point::from).collect())
}

/// The way from a point on the border of a node's box, straight inward, to the node's own line.
pub(super) fn gap(kind: NodeKind, rect: Rect, port: Point) -> Vec2 {
    let (offset, half) = (port - rect.center(), rect.size().to_vec2() / 2.0);
    let is_on_side = half.x - offset.x.abs() < half.y - offset.y.abs();
    // Along the border from its middle: to the port, and to the corner. Then from there to the centre.
    let [along, length, depth] = if is_on_side {
        [offset.y.abs(), half.y, half.x]
    } else {
        [offset.x.abs(), half.x, half.y]
    };
    let inward = match kind {
        Event if is_on_side => HEXAGON_POINT * along / length,
        Event => depth * (1.0 - (length - along) / HEXAGON_POINT).max(0.0),
        And | Or | Xor | Place | StartEvent | IntermediateEvent | BoundaryEvent | EndEvent => {
            depth * (1.0 - (1.0 - (along / length).powi(2)).max(0.0).sqrt())
        }
        _ if is_diamond(kind) => depth * along / length,
        _ => return Vec2::ZERO,
    };
    if is_on_side {
        Vec2::new(-inward.copysign(offset.x), 0.0)
    } else {
        Vec2::new(0.0, -inward.copysign(offset.y))
    }
}

fn is_diamond(kind: NodeKind) -> bool {
    matches!(
        kind,
        ExclusiveGateway | InclusiveGateway | ParallelGateway | EventGateway | ComplexGateway
    )
}

#[cfg(test)]
mod tests {
    use kurbo::{Line, ParamCurveNearest};

    use super::*;

    fn ports(rect: Rect) -> impl Iterator<Item = Point> {
        (1..40)
            .map(|step| f64::from(step) / 40.0)
            .flat_map(move |share| {
                let (x, y) = (
                    rect.x0 + share * rect.width(),
                    rect.y0 + share * rect.height(),
                );
                [(x, rect.y0), (x, rect.y1), (rect.x0, y), (rect.x1, y)].map(Point::from)
            })
    }

    #[test]
    fn every_port_leads_to_the_line_that_is_drawn() {
        let (square, wide) = (
            Rect::new(10.0, 20.0, 46.0, 56.0),
            Rect::new(-50.0, 5.0, 70.0, 45.0),
        );
        for (kind, rect) in [(Event, wide), (ParallelGateway, square)] {
            let corners = corners(kind, rect).unwrap();
            let sides = || {
                corners
                    .iter()
                    .zip(corners.iter().cycle().skip(1))
                    .map(|(&a, &b)| Line::new(a, b))
            };
            for end in ports(rect).map(|port| port + gap(kind, rect, port)) {
                assert!(
                    sides().any(|side| side.nearest(end, 1e-9).distance_sq < 1e-9),
                    "{kind:?} {end:?}"
                );
            }
        }
        for port in ports(square) {
            assert!(
                ((port + gap(Place, square, port)).distance(square.center()) - 18.0).abs() < 1e-9,
                "{port:?}"
            );
            assert_eq!(gap(Task, square, port), Vec2::ZERO);
        }
    }
}
