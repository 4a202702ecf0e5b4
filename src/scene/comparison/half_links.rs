//! The parts of a group's links that lie in its two panes, from the nodes to the gutter.

use kurbo::{Point, Rect, Vec2};

use super::RoutedGroup;
use crate::compare::routing::GutterSpan;
use crate::compare::{BySide, Side};
use crate::layout::FlowDirection;

/// A link that has to step aside does so this many points from the pane's border.
const STEP_DISTANCE: f64 = 4.0;

/// Where one pane of a pair stands in the picture.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PanePlacement {
    /// The offset moves the pane's scene into the picture.
    pub(crate) offset: Vec2,
    /// Nothing of the pane is shown outside this part of the picture.
    pub(crate) area: Rect,
}

/// The way of one node to the gutter, in a picture that flows down.
pub(super) struct HalfLink {
    pub(super) corners: Vec<Point>,
    /// The way starts at a border of the pane, if the node is scrolled out of sight beyond it.
    pub(super) reaches_node: bool,
}

pub(super) struct GroupHalves {
    /// The halves are in the order of the group's nodes.
    pub(super) halves: BySide<Vec<HalfLink>>,
    /// The x at which each pane meets the gutter.
    pub(super) borders: BySide<f64>,
}

impl PanePlacement {
    /// Returns the x at which the pane meets the gutter, in a picture that flows down.
    pub(super) fn border(self, side: Side, direction: FlowDirection) -> f64 {
        let area = direction.oriented_rect(self.area);
        match side {
            Side::Left => area.x1,
            Side::Right => area.x0,
        }
    }
}

impl GroupHalves {
    pub(super) fn new(
        group: &RoutedGroup,
        panes: BySide<PanePlacement>,
        direction: FlowDirection,
    ) -> Self {
        let borders = BySide::from_fn(|side| panes[side].border(side, direction));
        let halves = BySide::from_fn(|side| {
            let offset = direction.oriented_vector(panes[side].offset);
            let legs = group.route.legs[side].iter();
            Vec::from_iter(legs.map(|leg| HalfLink::to_border(leg, offset, side, borders[side])))
        });
        Self { halves, borders }
    }

    pub(super) fn exit_ys(&self, side: Side) -> Vec<f64> {
        self.halves[side].iter().map(HalfLink::exit_y).collect()
    }

    pub(super) fn gutter_span(&self) -> GutterSpan {
        GutterSpan::new(&BySide::from_fn(|side| self.exit_ys(side)))
    }
}

impl HalfLink {
    /// Moves a leg into the picture, and ends it where it meets the pane's border.
    fn to_border(leg: &[Point], offset: Vec2, side: Side, border: f64) -> Self {
        let is_inside = |corner: &Point| match side {
            Side::Left => corner.x <= border,
            Side::Right => corner.x >= border,
        };
        let moved = leg.iter().map(|&corner| corner + offset);
        let mut corners: Vec<Point> = moved.take_while(is_inside).collect();
        let reaches_node = !corners.is_empty();
        let exit_y = corners.last().map_or(leg[0].y + offset.y, |last| last.y);
        corners.push(Point::new(border, exit_y));
        Self {
            corners,
            reaches_node,
        }
    }

    /// Starts the way where it comes into sight, if it comes from beyond the pane's far border.
    pub(super) fn cut_at_far_border(&mut self, side: Side, far_border: f64) {
        let is_beyond = |corner: &Point| match side {
            Side::Left => corner.x < far_border,
            Side::Right => corner.x > far_border,
        };
        if is_beyond(&self.corners[0])
            && let Some(last) = self.corners.iter().rposition(is_beyond)
        {
            self.corners.drain(..last);
            self.corners[0].x = far_border;
            self.reaches_node = false;
        }
    }

    /// Leads a half of the right pane to another height, just inside the gutter.
    pub(super) fn step_to(&mut self, y: f64) {
        let exit = self.corners[self.corners.len() - 1];
        let x = exit.x - STEP_DISTANCE;
        self.corners
            .extend([Point::new(x, exit.y), Point::new(x, y)]);
    }

    pub(super) fn exit_y(&self) -> f64 {
        self.corners[self.corners.len() - 1].y
    }
}
