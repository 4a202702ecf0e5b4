//! Routes links so that none passes through a node and no two merge.
//!
//! A link has a *leg* in each of its panes, from its node to the pane's border, and the two legs
//! meet in the *gutter* between the panes. A leg is in its own pane's coordinates, so it stays
//! valid when the panes are moved apart or scrolled. Everything here is for panes that flow down.

mod corridor;
mod groups;
mod gutter;
mod lattice;
mod legs;

use std::collections::BTreeSet;

use kurbo::{Point, Rect};

pub(crate) use self::groups::{LinkGroup, group_links};
use self::gutter::mean;
pub(crate) use self::gutter::{
    GutterSpan, GutterTrack, assign_tracks, gutter_width_for, share_a_track,
};
use self::lattice::nearest_line;
pub(crate) use self::legs::{LEG_MARGIN, PaneObstacles};
use self::legs::{LegGoal, LegRouter};
use super::{BySide, Side};

/// The boxes of the nodes that one group joins.
pub(crate) type GroupBoxes = BySide<Vec<Rect>>;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct GroupRoute {
    /// Each node has the corners of its leg, which runs on straight from the last of them.
    pub(crate) legs: BySide<Vec<Vec<Point>>>,
    pub(crate) track: GutterTrack,
}

/// Routes the links of all pairs. A pane between two others holds the legs of both its pairs.
pub(crate) struct LinkRouter {
    panes: Vec<LegRouter>,
}

struct PendingLeg {
    group: usize,
    member: usize,
    node: Rect,
}

impl LinkRouter {
    pub(crate) fn new(panes: &[PaneObstacles]) -> Self {
        Self {
            panes: panes.iter().map(LegRouter::new).collect(),
        }
    }

    pub(crate) fn route_pair(&mut self, pair: usize, groups: &[GroupBoxes]) -> Vec<GroupRoute> {
        let no_legs =
            |group: &GroupBoxes| group.as_ref().map(|nodes| vec![Vec::new(); nodes.len()]);
        let mut legs: Vec<BySide<Vec<Vec<Point>>>> = groups.iter().map(no_legs).collect();

        let left_router = &mut self.panes[Side::Left.pane_of(pair)];
        for leg in nearest_first(groups, Side::Left) {
            let goal = LegGoal {
                side: Side::Left,
                preferred_y: mean(groups[leg.group].right.iter().map(|node| node.center().y)),
                reserved_lines: &BTreeSet::new(),
            };
            legs[leg.group].left[leg.member] = left_router.route(leg.node, &goal);
        }

        // Legs of two groups that reached the gutter at the same y would look like one link.
        let lines_of = |legs: &[Vec<Point>]| BTreeSet::from_iter(exit_ys(legs).map(nearest_line));
        let left_lines: BTreeSet<i32> = legs
            .iter()
            .flat_map(|group| lines_of(&group.left))
            .collect();
        let right_router = &mut self.panes[Side::Right.pane_of(pair)];
        for leg in nearest_first(groups, Side::Right) {
            let own_legs = &legs[leg.group].left;
            let goal = LegGoal {
                side: Side::Right,
                preferred_y: mean(exit_ys(own_legs)),
                reserved_lines: &(&left_lines - &lines_of(own_legs)),
            };
            legs[leg.group].right[leg.member] = right_router.route(leg.node, &goal);
        }

        let tracks = assign_tracks(&Vec::from_iter(legs.iter().map(gutter_span)));
        let routes = legs.into_iter().zip(tracks);
        routes
            .map(|(legs, track)| GroupRoute { legs, track })
            .collect()
    }
}

/// The legs nearest to the gutter go first, so that the others curve around them.
fn nearest_first(groups: &[GroupBoxes], side: Side) -> Vec<PendingLeg> {
    let mut legs = Vec::new();
    for (group, boxes) in groups.iter().enumerate() {
        for (member, &node) in boxes[side].iter().enumerate() {
            legs.push(PendingLeg {
                group,
                member,
                node,
            });
        }
    }
    legs.sort_by(|a, b| match side {
        Side::Left => b.node.x1.total_cmp(&a.node.x1),
        Side::Right => a.node.x0.total_cmp(&b.node.x0),
    });
    legs
}

fn gutter_span(legs: &BySide<Vec<Vec<Point>>>) -> GutterSpan {
    GutterSpan::new(&legs.as_ref().map(|legs| exit_ys(legs).collect()))
}

fn exit_ys(legs: &[Vec<Point>]) -> impl Iterator<Item = f64> {
    legs.iter().filter_map(|corners| Some(corners.last()?.y))
}
