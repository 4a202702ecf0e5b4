//! Routes the legs in one pane, one after the other. Each is an obstacle to those after it.

use std::collections::BTreeSet;

use kurbo::{Point, Rect};

use super::corridor::{
    COLUMNS_BESIDE_OBSTACLE, FoundLeg, LegObstacle, LegPort, LegRequest, ObstacleKind,
    THROUGH_CAPTION_COST,
};
use super::lattice::{LatticeArea, LatticePoint, SPACING, nearest_line};
use crate::compare::Side;

/// A leg stays this many points from a node, which leaves room to round its corners.
const CLEARANCE: f64 = 5.0;
/// A leg starts within this middle share of its node's width or height.
const PORT_SHARE: f64 = 0.7;
const CLUTTER_MARGIN: f64 = 2.5;
/// A search that finds no free way is repeated with the next of these numbers of lines.
const REACHES: [i32; 4] = [12, 48, 192, 640];
/// No leg has a corner further than this beyond the outermost node or caption.
pub(crate) const LEG_MARGIN: f64 = CLEARANCE + SPACING * (COLUMNS_BESIDE_OBSTACLE + 1) as f64;

/// What the legs in a pane have to avoid. The pane flows down.
#[derive(Clone, Debug, Default)]
pub(crate) struct PaneObstacles {
    /// No leg passes through the nodes.
    pub(crate) nodes: Vec<Rect>,
    /// A leg passes through a caption only if its node is closed in.
    pub(crate) captions: Vec<Rect>,
    /// A leg would rather not run through labels or along lines.
    pub(crate) clutter: Vec<Rect>,
}

/// The side of its pair that a pane stands on, and how a leg should end at its border.
pub(super) struct LegGoal<'a> {
    pub(super) side: Side,
    pub(super) preferred_y: f64,
    pub(super) reserved_lines: &'a BTreeSet<i32>,
}

pub(super) struct LegRouter {
    nodes: Vec<Rect>,
    /// The obstacles are as the side that was routed last sees them.
    obstacles: Vec<LegObstacle>,
    side: Side,
}

impl LegRouter {
    pub(super) fn new(pane: &PaneObstacles) -> Self {
        let mut obstacles = Vec::new();
        let mut add = |kind: ObstacleKind, rect: Rect| {
            let area = LatticeArea::inside(rect);
            obstacles.push(LegObstacle { kind, area });
        };
        for rect in &pane.nodes {
            add(ObstacleKind::Node, rect.inset(CLEARANCE));
        }
        for rect in &pane.captions {
            add(ObstacleKind::Caption, rect.inset(CLEARANCE));
        }
        for rect in pane.nodes.iter().chain(&pane.captions) {
            add(
                ObstacleKind::NearNode,
                rect.inflate(0.0, CLEARANCE + SPACING),
            );
        }
        for rect in &pane.clutter {
            add(ObstacleKind::Clutter, rect.inset(CLUTTER_MARGIN));
        }
        Self {
            nodes: pane.nodes.clone(),
            obstacles,
            side: Side::Left,
        }
    }

    /// Returns the corners of a leg, from the border of `node`, which is one of the pane's nodes.
    pub(super) fn route(&mut self, node: Rect, goal: &LegGoal<'_>) -> Vec<Point> {
        self.face(goal.side);
        let mirror = match goal.side {
            Side::Left => 1.0,
            Side::Right => -1.0,
        };
        let mirrored = |point: Point| Point::new(mirror * point.x, point.y);
        let covered = self.areas_over(node);
        let node = Rect::from_center_size(mirrored(node.center()), node.size());
        let found = self.search(node, covered, goal);
        self.occupy(&found.corners);

        let mut corners = Vec::from_iter(found.corners.iter().map(|corner| corner.to_point()));
        let first = corners[0];
        let start = match found.port {
            LegPort::Side => Point::new(node.x1, first.y),
            LegPort::Back => Point::new(node.x0, first.y),
            LegPort::Top => Point::new(first.x, node.y0),
            LegPort::Bottom => Point::new(first.x, node.y1),
        };
        corners.insert(0, start);
        corners.into_iter().map(mirrored).collect()
    }

    fn face(&mut self, side: Side) {
        if side != self.side {
            for obstacle in &mut self.obstacles {
                obstacle.area = obstacle.area.seen_from(Side::Right);
            }
            self.side = side;
        }
    }

    /// Returns the points that are blocked by the other nodes which reach into a node's clearance.
    fn areas_over(&self, node: Rect) -> Vec<LatticeArea> {
        let reach = node.inset(CLEARANCE);
        let others = self.nodes.iter().filter(|&&other| other != node);
        others
            .filter(|other| other.overlaps(reach))
            .map(|other| LatticeArea::inside(other.inset(CLEARANCE)).seen_from(self.side))
            .collect()
    }

    fn search(&self, node: Rect, covered: Vec<LatticeArea>, goal: &LegGoal<'_>) -> FoundLeg {
        let port_size = (PORT_SHARE * node.size()).max((SPACING, SPACING).into());
        let request = LegRequest {
            node: LatticeArea::inside(node.inset(CLEARANCE)),
            ports: LatticeArea::inside(Rect::from_center_size(node.center(), port_size)),
            covered,
            centre_line: nearest_line(node.center().y),
            obstacles: &self.obstacles,
            last_column: self.last_column(),
            preferred_exit: nearest_line(goal.preferred_y),
            reserved_exits: goal.reserved_lines,
        };
        let [first_reach, wider_reaches @ ..] = REACHES;
        let mut found = request.search(first_reach);
        for reach in wider_reaches {
            if found.cost >= THROUGH_CAPTION_COST {
                found = request.search(reach);
            }
        }
        found
    }

    fn last_column(&self) -> i32 {
        let blocking = self
            .obstacles
            .iter()
            .filter(|obstacle| matches!(obstacle.kind, ObstacleKind::Node | ObstacleKind::Caption));
        let last_blocked = blocking.map(|obstacle| *obstacle.area.columns.end()).max();
        last_blocked.unwrap_or(0) + COLUMNS_BESIDE_OBSTACLE
    }

    fn occupy(&mut self, corners: &[LatticePoint]) {
        let mut corners = corners.to_vec();
        if let Some(&last) = corners.last() {
            let column = self.last_column() + 1;
            corners.push(LatticePoint { column, ..last });
        }
        for &[from, to] in corners.array_windows() {
            let kind = if from.line == to.line {
                ObstacleKind::HorizontalLeg
            } else {
                ObstacleKind::VerticalLeg
            };
            let area = LatticeArea::between(from, to);
            self.obstacles.push(LegObstacle { kind, area });
        }
    }
}
