//! Phase 8 turns each connector into a polyline, and places its content.
//!
//! **Expects** the placements of the blocks, and the lanes and ports of the connectors.
//!
//! **Guarantees** that all segments are horizontal or vertical. A connector between two rows runs
//! in a track of its margin, outside the turns of the spine and outside every shorter connector
//! that it passes. The content lies on the horizontal segment at the connector's first block.

use kurbo::{Point, Vec2};

use super::fragment::FragmentPlacement;
use super::lanes::ConnectorLane;
use super::skyline::Skyline;
use super::types::{
    Connector, FirstAndLast, FoldedRows, MARGIN_TRACK_SPACING, SpanEnd, TURN_CLEARANCE,
};
use crate::layout::sides::{HorizontalSide, LeftAndRight};

/// The length of visible line on each side of the content of a connector between two rows.
const CONTENT_CLEARANCE: f64 = 26.0;

pub(super) struct ConnectorRoute {
    /// The polyline goes from the spine inside the source block to the spine inside the target.
    pub(super) corners: Vec<Point>,
    /// The content heads in the direction of the edge.
    pub(super) content: FragmentPlacement,
}

/// Where a connector starts, at one of its ends.
#[derive(Clone, Copy)]
struct ConnectorTerminal {
    row: usize,
    /// The point on the spine that is directly above or below the port.
    on_spine: Point,
    /// The corner at which the connector turns into its lane.
    in_lane: Point,
    heading: HorizontalSide,
}

/// The vertical segment of a connector in a margin.
#[derive(Clone, Copy)]
struct MarginTrack {
    top: f64,
    bottom: f64,
    /// Earlier tracks are in the way down to this y.
    clear_to: f64,
}

impl MarginTrack {
    fn new(connector: &Connector, terminals: FirstAndLast<ConnectorTerminal>) -> Self {
        let half_content = connector.content.height / 2.0;
        Self {
            top: terminals.first.in_lane.y - half_content,
            bottom: terminals.last.in_lane.y,
            clear_to: terminals.last.in_lane.y + half_content,
        }
    }
}

/// Returns the route of each connector.
pub(super) fn route(
    connectors: &[Connector],
    rows: &FoldedRows,
    placements: &[FragmentPlacement],
    lanes: &[FirstAndLast<ConnectorLane>],
    port_xs: &[FirstAndLast<f64>],
) -> Vec<ConnectorRoute> {
    let terminal = |index: usize, end: SpanEnd| {
        let block = placements[connectors[index].span.block_at(end)];
        let lane = lanes[index][end];
        let x = port_xs[index][end];
        ConnectorTerminal {
            row: block.row,
            on_spine: Point::new(x, block.center.y),
            in_lane: Point::new(x, block.center.y + lane.side.sign() * lane.distance),
            heading: lane.heading,
        }
    };
    let terminals: Vec<FirstAndLast<ConnectorTerminal>> = (0..connectors.len())
        .map(|index| FirstAndLast {
            first: terminal(index, SpanEnd::First),
            last: terminal(index, SpanEnd::Last),
        })
        .collect();
    let track_xs = margin_track_xs(connectors, &terminals, rows.width);
    (0..connectors.len())
        .map(|index| route_connector(&connectors[index], terminals[index], track_xs[index]))
        .collect()
}

/// Returns the x of each connector's track, which is `None` for a connector within one row.
fn margin_track_xs(
    connectors: &[Connector],
    terminals: &[FirstAndLast<ConnectorTerminal>],
    rows_width: f64,
) -> Vec<Option<f64>> {
    // Short connectors choose first, and so get the inner tracks.
    let track_length = |index: usize| {
        let FirstAndLast { first, last } = terminals[index];
        last.in_lane.y - first.in_lane.y
    };
    let mut shortest_first: Vec<usize> = (0..connectors.len())
        .filter(|&index| terminals[index].first.row != terminals[index].last.row)
        .collect();
    shortest_first.sort_by(|&a, &b| track_length(a).total_cmp(&track_length(b)));

    let track_of = |&index: &usize| MarginTrack::new(&connectors[index], terminals[index]);
    let tracks = shortest_first.iter().map(track_of);
    let mut ys = Vec::from_iter(tracks.flat_map(|track| [track.top, track.bottom, track.clear_to]));
    ys.sort_by(f64::total_cmp);
    let positions_between = |top: f64, bottom: f64| {
        ys.partition_point(|&y| y < top)..ys.partition_point(|&y| y <= bottom)
    };

    // A height is the x in the right margin, and minus the x in the left one.
    let mut taken = LeftAndRight {
        left: Skyline::new([f64::NEG_INFINITY]),
        right: Skyline::new([f64::NEG_INFINITY]),
    };
    let mut xs = vec![None; connectors.len()];
    for index in shortest_first {
        let connector = &connectors[index];
        let margin = connector.set.margin;
        let track = track_of(&index);
        let outermost_track =
            taken[margin].max_height(positions_between(track.top, track.clear_to));
        let innermost = innermost_obstacle(connector, terminals[index], rows_width);
        let outward_x = outermost_track.max(innermost) + MARGIN_TRACK_SPACING;
        taken[margin].set_height(positions_between(track.top, track.bottom), outward_x);
        xs[index] = Some(margin.sign() * outward_x);
    }
    xs
}

/// A track is outside the turns, and leaves space for the content between the first port and itself.
fn innermost_obstacle(
    connector: &Connector,
    terminals: FirstAndLast<ConnectorTerminal>,
    rows_width: f64,
) -> f64 {
    let margin = connector.set.margin;
    let turns = match margin {
        HorizontalSide::Right => rows_width + TURN_CLEARANCE,
        HorizontalSide::Left => TURN_CLEARANCE,
    };
    let port = margin.sign() * terminals.first.in_lane.x;
    let content_end = port + connector.content.width + 2.0 * CONTENT_CLEARANCE;
    // The content needs no spacing beyond its clearance, so the one added later is subtracted here.
    turns.max(content_end - MARGIN_TRACK_SPACING)
}

fn route_connector(
    connector: &Connector,
    terminals: FirstAndLast<ConnectorTerminal>,
    track_x: Option<f64>,
) -> ConnectorRoute {
    let FirstAndLast { first, last } = terminals;
    let mut corners = vec![first.on_spine, first.in_lane];
    if let Some(x) = track_x {
        corners.push(Point::new(x, first.in_lane.y));
        corners.push(Point::new(x, last.in_lane.y));
    }
    corners.extend([last.in_lane, last.on_spine]);

    // The content is in the middle of a connector within one row, and else stays near its block.
    let half_distance_to = |x: f64| (x - first.in_lane.x).abs() / 2.0;
    let content_distance = match track_x {
        None => half_distance_to(last.in_lane.x),
        Some(x) => half_distance_to(x).min(connector.content.width / 2.0 + CONTENT_CLEARANCE),
    };
    let mut content = FragmentPlacement {
        center: first.in_lane + Vec2::new(first.heading.sign() * content_distance, 0.0),
        row: first.row,
        heading: first.heading,
    };

    if connector.is_backward {
        corners.reverse();
        content.heading = content.heading.opposite();
    }
    ConnectorRoute { corners, content }
}
