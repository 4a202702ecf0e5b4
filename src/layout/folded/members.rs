//! Draws the members of a line, which are never folded inside: a node, a stack and a fork.

use kurbo::{Point, Rect, Size};

use super::edges::{EdgeNodes, LABEL_SHIFT, MIN_SPINE_GAP, UnroutedEdges};
use super::fragment::{Fragment, FragmentPlacement, SpinePort};
use super::outlines;
use super::types::OUTLINE_PADDING;
use crate::layout::sides::HorizontalSide;
use crate::layout::{LayoutSlot, OutlineKind};

/// The size of a self-loop, which stands on top of its node.
pub(super) const SELF_LOOP_SIZE: Size = Size::new(24.0, 17.0);
/// The distance between a self-loop and its label.
const SELF_LOOP_LABEL_GAP: f64 = 2.0;
/// The vertical space between two branches of a fork.
const BRANCH_GAP: f64 = 14.0;
/// The gap between the widest branch and the join node, which needs no space for labels.
const JOIN_GAP: f64 = 0.7 * MIN_SPINE_GAP;
/// An edge leaves a gateway at the top or bottom only if it can go this far before it bends.
const MIN_GATEWAY_STUB: f64 = 7.0;
/// An edge at the side of a gateway meets it at most this far from its middle.
const MAX_GATEWAY_PORT_OFFSET: f64 = 4.0;

/// Draws a node with its self-loop, if it has one.
pub(super) fn draw_node(edges: &mut UnroutedEdges<'_>, node: usize) -> Fragment {
    let sized = edges.graph.nodes[node];
    let body = Rect::from_center_size(Point::ZERO, sized.size);
    // A caption stays on the right when its row is mirrored, so it takes space on both sides.
    let mut bounds = body;
    bounds.y0 = body.y0.min(sized.caption_rect(body).y0);
    let bounds = bounds.inflate(sized.caption.width, 0.0);
    let mut fragment = Fragment::of_node(node, body, bounds);

    let self_loop = EdgeNodes::new(node, node);
    let half_width = (SELF_LOOP_SIZE.width / 2.0).min(body.x1 / 2.0);
    let top = body.y0 - SELF_LOOP_SIZE.height;
    let corners = vec![
        Point::new(half_width, body.y0),
        Point::new(half_width, top),
        Point::new(-half_width, top),
        Point::new(-half_width, body.y0),
    ];
    let label_y = top - SELF_LOOP_LABEL_GAP - edges.label_size(self_loop).height / 2.0;
    edges.draw(&mut fragment, self_loop, corners, Point::new(0.0, label_y));
    fragment
}

/// Draws nodes above one another, within an outline. `nodes` is not empty.
pub(super) fn draw_stack(edges: &mut UnroutedEdges<'_>, nodes: &[usize]) -> Fragment {
    let mut members = Vec::with_capacity(nodes.len());
    for &node in nodes {
        members.push(draw_node(edges, node));
    }
    let mut stack = Fragment::default();
    for (member, y) in members.iter().zip(stacked_ys(&members, OUTLINE_PADDING)) {
        stack.add_fragment(
            member,
            FragmentPlacement::unmirrored_at(0.0, y),
            LayoutSlot::Free,
        );
    }
    let outline = stack.bounds.inset(OUTLINE_PADDING);
    stack.add_outline(OutlineKind::Overlap, outlines::corners_around(&[outline]));

    let entry = SpinePort {
        node: nodes[0],
        x: stack.bounds.x0,
    };
    let exit = SpinePort {
        node: nodes[nodes.len() - 1],
        x: stack.bounds.x1,
    };
    stack.into_group(entry, exit)
}

/// Draws `branches` above one another between a split node and a join node, within an outline.
pub(super) fn draw_fork(
    edges: &mut UnroutedEdges<'_>,
    split_node: usize,
    join_node: usize,
    branches: &[Fragment],
) -> Fragment {
    let edge_into = |branch: &Fragment| EdgeNodes::new(split_node, branch.entry.node);
    let edge_out_of = |branch: &Fragment| EdgeNodes::new(branch.exit.node, join_node);

    // The branches are centered on x = 0.
    let widest_branch = branches
        .iter()
        .map(|branch| branch.bounds.width())
        .fold(0.0, f64::max);
    let split_gap = branches
        .iter()
        .map(|branch| edges.spine_gap(edge_into(branch)))
        .fold(0.0, f64::max);
    let split = draw_node(edges, split_node);
    let join = draw_node(edges, join_node);
    let split_x = -(widest_branch / 2.0 + split_gap + split.body.x1);
    let join_x = widest_branch / 2.0 + JOIN_GAP + join.body.x1;
    let label_x = -widest_branch / 2.0 - split_gap / 2.0 - LABEL_SHIFT;

    let mut fork = Fragment::default();
    for (branch, y) in branches.iter().zip(stacked_ys(branches, BRANCH_GAP)) {
        let placement = FragmentPlacement::unmirrored_at(0.0, y);
        fork.add_fragment(branch, placement, LayoutSlot::Free);

        let mut corners = corners_from_gateway(&split, split_x, HorizontalSide::Right, y);
        corners.push(placement.entry_of(branch));
        edges.draw(
            &mut fork,
            edge_into(branch),
            corners,
            Point::new(label_x, y),
        );

        let branch_exit = placement.exit_of(branch);
        let mut corners = corners_from_gateway(&join, join_x, HorizontalSide::Left, y);
        corners.push(branch_exit);
        corners.reverse();
        edges.draw(&mut fork, edge_out_of(branch), corners, branch_exit);
    }
    let on_spine = |x: f64| FragmentPlacement::unmirrored_at(x, 0.0);
    fork.add_fragment(&split, on_spine(split_x), LayoutSlot::Free);
    fork.add_fragment(&join, on_spine(join_x), LayoutSlot::Free);

    let between_gateways = Rect::new(split_x, fork.bounds.y0, join_x, fork.bounds.y1);
    let outline = between_gateways.inset(OUTLINE_PADDING);
    fork.add_outline(OutlineKind::Block, outlines::corners_around(&[outline]));

    let entry = SpinePort {
        node: split_node,
        x: split_x + split.body.x0,
    };
    let exit = SpinePort {
        node: join_node,
        x: join_x + join.body.x1,
    };
    fork.into_group(entry, exit)
}

/// Returns the corners with which an edge leaves a gateway for the branch at `branch_y`. It leaves
/// at the top or the bottom and then bends, unless the branch is level with the gateway.
fn corners_from_gateway(
    gateway: &Fragment,
    gateway_x: f64,
    branch_side: HorizontalSide,
    branch_y: f64,
) -> Vec<Point> {
    let half_width = gateway.body.x1;
    let half_height = gateway.body.y1;
    if branch_y.abs() < half_height + MIN_GATEWAY_STUB {
        let x = gateway_x + branch_side.sign() * half_width;
        let y = branch_y.clamp(-MAX_GATEWAY_PORT_OFFSET, MAX_GATEWAY_PORT_OFFSET);
        vec![Point::new(x, y)]
    } else {
        vec![
            Point::new(gateway_x, half_height.copysign(branch_y)),
            Point::new(gateway_x, branch_y),
        ]
    }
}

/// Returns the y of each fragment's spine when they stand above one another, `gap` apart. The
/// middle fragment, or the point between the middle two, is at y = 0.
fn stacked_ys(fragments: &[Fragment], gap: f64) -> Vec<f64> {
    let mut y = 0.0;
    let mut ys = vec![y];
    for [upper, lower] in fragments.array_windows() {
        y = y + upper.bounds.y1 + gap - lower.bounds.y0;
        ys.push(y);
    }
    let middle = f64::midpoint(ys[(ys.len() - 1) / 2], ys[ys.len() / 2]);
    ys.into_iter().map(|y| y - middle).collect()
}
