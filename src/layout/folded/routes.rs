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
    /// The x in the right margin, and minus the x in the left one, so it grows outward in both.
    outward_x: f64,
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

    let mut tracks: LeftAndRight<Vec<MarginTrack>> = LeftAndRight::default();
    let mut xs = vec![None; connectors.len()];
    for index in shortest_first {
        let connector = &connectors[index];
        let margin = connector.set.margin;
        let track = next_track(connector, terminals[index], rows_width, &tracks[margin]);
        tracks[margin].push(track);
        xs[index] = Some(margin.sign() * track.outward_x);
    }
    xs
}

/// Returns the innermost track that is outside the turns and the `earlier` tracks that it passes,
/// and that leaves space for the content between the first port and the track.
fn next_track(
    connector: &Connector,
    terminals: FirstAndLast<ConnectorTerminal>,
    rows_width: f64,
    earlier: &[MarginTrack],
) -> MarginTrack {
    let margin = connector.set.margin;
    let turns = match margin {
        HorizontalSide::Right => rows_width + TURN_CLEARANCE,
        HorizontalSide::Left => TURN_CLEARANCE,
    };
    let port = margin.sign() * terminals.first.in_lane.x;
    let content_end = port + connector.content.width + 2.0 * CONTENT_CLEARANCE;
    // The content needs no spacing beyond its clearance, so the one added below is subtracted here.
    let innermost = turns.max(content_end - MARGIN_TRACK_SPACING);

    let half_content = connector.content.height / 2.0;
    let top = terminals.first.in_lane.y - half_content;
    let bottom = terminals.last.in_lane.y;
    let outermost_obstacle = earlier
        .iter()
        .filter(|other| other.top <= bottom + half_content && top <= other.bottom)
        .map(|other| other.outward_x)
        .fold(innermost, f64::max);
    MarginTrack {
        top,
        bottom,
        outward_x: outermost_obstacle + MARGIN_TRACK_SPACING,
    }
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
