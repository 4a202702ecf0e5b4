//! Phase 9 puts the members, the spine, the connectors and the outlines into one fragment.
//!
//! **Expects** the flat line, the placements of its blocks and the routes of its connectors.
//!
//! **Guarantees** that the edges along the spine and those of the connectors are drawn from border
//! to border, and that inner outlines come before those around them.

use kurbo::{Point, Rect};

use super::edges::{EdgeNodes, LABEL_SHIFT, UnroutedEdges};
use super::flattening::{FlatLine, MemberConnection, OptionalPart};
use super::fragment::{Fragment, FragmentPlacement, SpinePort, grown_to_include};
use super::outlines::{self, BoundsByRow};
use super::routes::ConnectorRoute;
use super::types::{FoldedRows, SpineBlock};
use crate::layout::{LayoutSlot, OutlineKind};

/// A line whose blocks have their coordinates.
struct PlacedLine<'a> {
    line: &'a FlatLine,
    blocks: &'a [SpineBlock],
    rows: &'a FoldedRows,
    placements: &'a [FragmentPlacement],
}

pub(super) fn assemble(
    edges: &mut UnroutedEdges<'_>,
    line: &FlatLine,
    blocks: &[SpineBlock],
    rows: &FoldedRows,
    placements: &[FragmentPlacement],
    routes: Vec<ConnectorRoute>,
) -> Fragment {
    let placed = PlacedLine {
        line,
        blocks,
        rows,
        placements,
    };
    let mut whole = Fragment::default();
    whole.bounds = placed.bounds_of_member(0);

    placed.draw_members(&mut whole);
    placed.draw_spine(&mut whole, edges);
    let mut connector_bounds = Vec::with_capacity(routes.len());
    for (connection, route) in line.connections.iter().zip(routes) {
        connector_bounds.push(placed.draw_connector(&mut whole, edges, connection, route));
    }
    for &part in &line.optional_parts {
        let corners = placed.outline_around(part, &connector_bounds);
        whole.add_outline(OutlineKind::Optional, corners);
    }

    let last = line.members.len() - 1;
    let entry = SpinePort {
        node: line.members[0].entry.node,
        x: placed.entry_of_member(0).x,
    };
    let exit = SpinePort {
        node: line.members[last].exit.node,
        x: placed.exit_of_member(last).x,
    };
    whole.into_group(entry, exit)
}

impl PlacedLine<'_> {
    fn bounds_of_member(&self, member: usize) -> Rect {
        self.placements[member].bounds_of(&self.line.members[member])
    }

    fn entry_of_member(&self, member: usize) -> Point {
        self.placements[member].entry_of(&self.line.members[member])
    }

    fn exit_of_member(&self, member: usize) -> Point {
        self.placements[member].exit_of(&self.line.members[member])
    }

    fn draw_members(&self, whole: &mut Fragment) {
        for (position, member) in self.line.members.iter().enumerate() {
            let placement = self.placements[position];
            let row = placement.row;
            whole.add_fragment(member, placement, LayoutSlot::Folded { row, position });
        }
    }

    /// Draws the edge between each two consecutive members. If the graph lacks one of those edges,
    /// an outline along the whole spine shows the reading order.
    fn draw_spine(&self, whole: &mut Fragment, edges: &mut UnroutedEdges<'_>) {
        let mut all_corners = Vec::new();
        let mut has_missing_edge = false;
        for member in 1..self.line.members.len() {
            let edge = self.line.spine_edge_into(member);
            let corners = self.spine_corners_into(member);
            all_corners.extend_from_slice(&corners);
            if edges.contains(edge) {
                let label_center = self.spine_label_center(member, edges.spine_gap(edge));
                edges.draw(whole, edge, corners, label_center);
            } else {
                has_missing_edge = true;
            }
        }
        if has_missing_edge {
            whole.add_outline(OutlineKind::Spine, all_corners);
        }
    }

    /// Returns the corners of the spine from the previous member, with the turn if there is one.
    fn spine_corners_into(&self, member: usize) -> Vec<Point> {
        let from = self.exit_of_member(member - 1);
        let to = self.entry_of_member(member);
        let previous_row = self.placements[member - 1].row;
        if previous_row == self.placements[member].row {
            return vec![from, to];
        }
        let turn_x = self.rows.turn_x_after(previous_row);
        vec![
            from,
            Point::new(turn_x, from.y),
            Point::new(turn_x, to.y),
            to,
        ]
    }

    /// A label on the spine stands just before its target, outside any outline that starts there.
    fn spine_label_center(&self, member: usize, spine_gap: f64) -> Point {
        let outline_padding = self
            .line
            .optional_parts
            .iter()
            .filter(|part| part.span.first == member)
            .map(|part| part.padding())
            .fold(0.0, f64::max);
        let half_width = self.blocks[member].width / 2.0;
        let distance = half_width + outline_padding + spine_gap / 2.0 + LABEL_SHIFT;
        self.placements[member].before_center(distance)
    }

    /// Draws a connector with its content, and returns the box around both.
    fn draw_connector(
        &self,
        whole: &mut Fragment,
        edges: &mut UnroutedEdges<'_>,
        connection: &MemberConnection,
        mut route: ConnectorRoute,
    ) -> Rect {
        if let [start, after_start, .., before_end, end] = &mut route.corners[..] {
            let members = &self.line.members;
            move_to_border(start, *after_start, &members[connection.from_member]);
            move_to_border(end, *before_end, &members[connection.to_member]);
        }
        let content = route.content;
        let label = Rect::from_center_size(content.center, edges.label_size(connection.nodes));
        let bounds = grown_to_include(label, &route.corners);

        if let Some(redo_part) = &connection.redo_part {
            draw_redo_part(whole, edges, connection, redo_part, route);
            bounds.union(content.bounds_of(redo_part))
        } else {
            edges.draw(whole, connection.nodes, route.corners, content.center);
            bounds
        }
    }

    /// Returns the corners of the outline around the members of an optional part, and around those
    /// of its connectors that stay within one row.
    fn outline_around(&self, part: OptionalPart, connector_bounds: &[Rect]) -> Vec<Point> {
        let mut enclosed = BoundsByRow::default();
        for member in part.span.first..=part.span.last {
            enclosed.add(self.placements[member].row, self.bounds_of_member(member));
        }
        for (connection, &bounds) in self.line.connections.iter().zip(connector_bounds) {
            let span = connection.span();
            let row = self.placements[span.first].row;
            if part.span.encloses(span) && row == self.placements[span.last].row {
                enclosed.add(row, bounds);
            }
        }
        outlines::corners_around(&enclosed.padded_boxes(self.rows, part.padding()))
    }
}

/// Moves the end of a connector from the spine to the border of `member` that faces `next_corner`.
fn move_to_border(end: &mut Point, next_corner: Point, member: &Fragment) {
    if next_corner.y < end.y {
        end.y += member.body.y0;
    } else {
        end.y += member.body.y1;
    }
}

/// Draws the redo part of a loop on the last horizontal segment of its connector. The connector
/// becomes one edge into the redo part and one edge out of it.
fn draw_redo_part(
    whole: &mut Fragment,
    edges: &mut UnroutedEdges<'_>,
    connection: &MemberConnection,
    redo_part: &Fragment,
    route: ConnectorRoute,
) {
    let placement = route.content;
    let slot = LayoutSlot::Folded {
        row: placement.row,
        position: connection.to_member,
    };
    whole.add_fragment(redo_part, placement, slot);

    // Only two corners come after the redo part: the turn out of the lane, and the target's port.
    let (corners_before, corners_after) = route.corners.split_at(route.corners.len() - 2);

    let edge_in = EdgeNodes::new(connection.nodes.from, redo_part.entry.node);
    let corners = [corners_before, &[placement.entry_of(redo_part)]].concat();
    let gap = edges.spine_gap(edge_in);
    let label_distance = (redo_part.bounds.width() + gap + 2.0 * LABEL_SHIFT) / 2.0;
    let label_center = placement.before_center(label_distance);
    edges.draw(whole, edge_in, corners, label_center);

    let edge_out = EdgeNodes::new(redo_part.exit.node, connection.nodes.to);
    let exit = placement.exit_of(redo_part);
    edges.draw(whole, edge_out, [&[exit], corners_after].concat(), exit);
}
