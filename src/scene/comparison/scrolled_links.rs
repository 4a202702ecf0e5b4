//! The links between two panes that the user has scrolled.
//!
//! Routes are planned for panes that are whole and level with each other. On screen a pane's border
//! cuts through its map, and one pane may have moved against the other.

use std::collections::BTreeMap;
use std::ops::Range;

use kurbo::Rect;

use super::half_links::{GroupHalves, HalfLink, PanePlacement};
use super::link_curves::ARROW_LENGTH;
use super::{GroupCurves, RoutedGroup};
use crate::compare::routing::{GutterSpan, GutterTrack, assign_tracks, share_a_track};
use crate::compare::{BySide, Side};
use crate::graph::NodeId;
use crate::layout::FlowDirection;
use crate::scene::Scene;

/// An arrowhead seems to point at a node that is at most this many points inside the border.
const POINTING_DISTANCE: f64 = 120.0;
/// Two links that enter the gutter from opposite sides need this many points between their heights.
/// Planned routes always have a little more.
const MIN_EXIT_DISTANCE: f64 = 5.9;

#[derive(Clone, Copy)]
pub(crate) struct ScrolledPane<'a> {
    pub(crate) placement: PanePlacement,
    pub(crate) scene: &'a Scene,
}

/// What stands along the border between a pane and the gutter, in a picture that flows down.
struct PaneBorder {
    /// The border cuts through these nodes, at these heights.
    cut_nodes: BTreeMap<NodeId, Range<f64>>,
    /// An arrowhead at these heights would seem to point at a node.
    near_nodes: Vec<Range<f64>>,
    /// At these heights, an end would touch another link.
    near_links: Vec<Range<f64>>,
}

/// Returns the curves of each of a pair's groups.
pub(crate) fn scrolled_curves(
    groups: &[&RoutedGroup],
    panes: BySide<ScrolledPane<'_>>,
    direction: FlowDirection,
) -> Vec<GroupCurves> {
    let placements = panes.map(|pane| pane.placement);
    let area = direction.oriented_rect(placements.left.area);
    let halves_of = |group: &&RoutedGroup| GroupHalves::new(group, placements, direction);
    let mut halves: Vec<GroupHalves> = groups.iter().map(halves_of).collect();
    let mut in_sight = Vec::from_iter(0..groups.len());
    in_sight.retain(|&group| halves[group].gutter_span().reaches_into(area.y0..area.y1));

    for side in Side::BOTH {
        let mut border = PaneBorder::new(panes[side], side, direction);
        let far_border = placements[side].border(side.opposite(), direction);
        for half in in_sight
            .iter()
            .flat_map(|&group| &halves[group].halves[side])
        {
            if half.reaches_node {
                border.reserve(half.exit_y());
            }
        }
        for &group in &in_sight {
            let own_halves = &mut halves[group].halves[side];
            for (half, &node) in own_halves.iter_mut().zip(&groups[group].nodes[side]) {
                if !half.reaches_node {
                    border.place_end(half, node);
                }
                half.cut_at_far_border(side, far_border);
            }
        }
    }

    separate_facing_exits(&mut halves, &in_sight);

    // The planned tracks are kept until two links collide, so that scrolling doesn't shift them.
    let mut tracks: Vec<GutterTrack> = groups.iter().map(|group| group.route.track).collect();
    let planned = Vec::from_iter(in_sight.iter().map(|&group| tracks[group]));
    let spans: Vec<GutterSpan> = in_sight
        .iter()
        .map(|&group| halves[group].gutter_span())
        .collect();
    if share_a_track(&spans, &planned) {
        for (&group, track) in in_sight.iter().zip(assign_tracks(&spans)) {
            tracks[group] = track;
        }
    }

    let mut curves = Vec::new();
    for ((group, halves), track) in groups.iter().zip(halves).zip(tracks) {
        curves.push(GroupCurves::joining(
            halves,
            track,
            group.measure,
            direction,
        ));
    }
    curves
}

/// A link that leaves the left pane at the height at which another enters the right one would look
/// like the same link. The one on the right then steps aside.
fn separate_facing_exits(groups: &mut [GroupHalves], in_sight: &[usize]) {
    let around = |y: f64| y - MIN_EXIT_DISTANCE..y + MIN_EXIT_DISTANCE;
    for &group in in_sight {
        let exits_on = |side: Side| {
            let others = in_sight.iter().filter(|&&other| other != group);
            let halves = others.flat_map(|&other| &groups[other].halves[side]);
            Vec::from_iter(halves.map(|half| around(half.exit_y())))
        };
        let facing = exits_on(Side::Left);
        let is_faced = |y: &f64| facing.iter().any(|ys| ys.contains(y));
        if !groups[group].exit_ys(Side::Right).iter().any(is_faced) {
            continue;
        }
        let taken = [facing.clone(), exits_on(Side::Right)].concat();
        for half in &mut groups[group].halves.right {
            if is_faced(&half.exit_y()) {
                half.step_to(nearest_free(half.exit_y(), &taken));
            }
        }
    }
}

impl PaneBorder {
    fn new(pane: ScrolledPane<'_>, side: Side, direction: FlowDirection) -> Self {
        let x = pane.placement.border(side, direction);
        let mut border = Self {
            cut_nodes: BTreeMap::new(),
            near_nodes: Vec::new(),
            near_links: Vec::new(),
        };
        for node in &pane.scene.nodes {
            let Rect { x0, y0, x1, y1 } =
                direction.oriented_rect(node.rect + pane.placement.offset);
            let inward_distance = match side {
                Side::Left => x - x1,
                Side::Right => x0 - x,
            };
            let is_cut = (x0..x1).contains(&x);
            if is_cut {
                border.cut_nodes.insert(node.id, y0..y1);
            }
            if is_cut || (0.0..POINTING_DISTANCE).contains(&inward_distance) {
                border.near_nodes.push(y0 - ARROW_LENGTH..y1 + ARROW_LENGTH);
            }
        }
        border
    }

    fn reserve(&mut self, y: f64) {
        self.near_links.push(y - ARROW_LENGTH..y + ARROW_LENGTH);
    }

    /// Ends a half on what is left of its node, or else where it can't seem to end on another.
    fn place_end(&mut self, half: &mut HalfLink, node: NodeId) {
        let on_node = self.cut_nodes.get(&node).and_then(|ys| {
            let y = nearest_free(f64::midpoint(ys.start, ys.end), &self.near_links);
            Some(y).filter(|y| ys.contains(y))
        });
        let y = on_node.unwrap_or_else(|| {
            let taken = [self.near_nodes.as_slice(), &self.near_links].concat();
            nearest_free(half.exit_y(), &taken)
        });
        self.reserve(y);
        half.reaches_node = on_node.is_some();
        half.corners[0].y = y;
    }
}

fn nearest_free(y: f64, taken: &[Range<f64>]) -> f64 {
    let around = |y: f64| taken.iter().find(|ys| ys.start < y && y < ys.end);
    let mut above = y;
    while let Some(ys) = around(above) {
        above = ys.start;
    }
    let mut below = y;
    while let Some(ys) = around(below) {
        below = ys.end;
    }
    if y - above <= below - y { above } else { below }
}
