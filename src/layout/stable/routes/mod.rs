//! From placed blocks to curves and labels.
//!
//! An edge leaves its port upright, turns once into its lane, and turns once more into its other
//! port. A turn that stays within a gap between rows can meet no node, and one is only made longer
//! where it is known to be clear.

mod easing;
mod labels;
mod ports;
mod track;

use kurbo::{Point, Rect};

use self::track::{Track, Turn};
use super::blocks::Blocks;
use super::positions::Placement;
use crate::layout::{Curve, Drawing, Route, SizedEdge, SizedGraph};

/// How far a self-loop stands out from its node, and its label from it, in points.
const LOOP_REACH: f64 = 20.0;
const LOOP_TO_LABEL: f64 = 1.0;
/// Between two rows, in points. Only labels can raise a gap past the most.
const LEAST_GAP: f64 = 38.0;
const MOST_GAP: f64 = 200.0;
/// Times the square root of all the ways sideways in a gap.
const GAP_GROWTH: f64 = 1.45;

/// The heights between which a row's nodes lie.
#[derive(Clone, Copy, Debug)]
struct Band {
    top: f64,
    bottom: f64,
}

impl Band {
    fn middle(self) -> f64 {
        f64::midpoint(self.top, self.bottom)
    }
}

pub(super) fn route(
    view: &SizedGraph,
    blocks: &Blocks,
    placed: &Placement,
    shifts: &[f64],
) -> Drawing {
    let ports = ports::spread(view, blocks, &placed.xs);
    let mut gaps = gap_heights(blocks, &placed.xs, &ports);
    let mut gap_labels = labels::reserve(view, blocks, &ports, &mut gaps);
    let bands = stack_rows(view, blocks, &gaps, shifts);
    gap_labels.spread_out(&gaps, &bands);
    let node_box = |node: usize| {
        Rect::from_center_size(
            (placed.xs[node], bands[blocks[node].top].middle()),
            view.nodes[node].size,
        )
    };
    let nodes: Vec<Rect> = (0..blocks.node_count).map(node_box).collect();

    let track_of = |edge: usize| {
        let span = blocks.spans[edge]?;
        let (upper_row, lower_row) = (blocks[span.upper].top, blocks[span.lower].top);
        let ends = [
            Point::new(ports[edge][0], nodes[span.upper].y1),
            Point::new(ports[edge][1], nodes[span.lower].y0),
        ];
        let turn = |gap: usize, from: f64, to: f64| {
            Turn::across(
                Point::new(from, bands[gap].bottom),
                Point::new(to, bands[gap + 1].top),
            )
        };
        Some(match span.lane.map(|lane| placed.xs[lane]) {
            Some(x) => Track {
                ends,
                first: turn(upper_row, ends[0].x, x),
                second: Some(turn(lower_row - 1, x, ends[1].x)),
            },
            None => Track {
                ends,
                first: turn(upper_row, ends[0].x, ends[1].x),
                second: None,
            },
        })
    };
    let mut tracks: Vec<Option<Track>> = (0..view.edges.len()).map(track_of).collect();
    easing::lengthen_turns(&mut tracks, blocks, placed, &bands);
    gap_labels.move_off_other_edges(view, blocks, placed, &tracks, &bands);

    let route_of = |(index, edge): (usize, &SizedEdge)| {
        let (Some(span), Some(track)) = (blocks.spans[index], &tracks[index]) else {
            return self_loop(edge, nodes[edge.from], placed.room.loops_left[edge.from]);
        };
        let label = match span
            .lane
            .and_then(|lane| Some((lane, placed.room.label_row(lane)?)))
        {
            Some((lane, row)) => {
                Rect::from_center_size((placed.xs[lane], bands[row].middle()), edge.label)
            }
            None => gap_labels.of(index, bands[blocks[span.upper].top]),
        };
        let mut curve = track.curve();
        if span.is_back {
            curve.reverse();
        }
        Route::new(curve, edge.thickness, label)
    };
    let edges = view.edges.iter().enumerate().map(route_of).collect();
    Drawing {
        nodes,
        edges,
        walls: blocks.walls().map(|wall| placed.xs[wall]).collect(),
        ..Drawing::default()
    }
}

/// A gap grows with the distance that edges run sideways in it, so that they don't lie flat on each other.
fn gap_heights(blocks: &Blocks, xs: &[f64], ports: &[[f64; 2]]) -> Vec<f64> {
    let mut gaps = vec![LEAST_GAP; blocks.row_count.saturating_sub(1)];
    for (gap, links) in blocks.links_by_gap() {
        let x = |block: usize, edge: usize, end: usize| {
            if block < blocks.node_count {
                ports[edge][end]
            } else {
                xs[block]
            }
        };
        let sideways: f64 = links
            .iter()
            .map(|link| (x(link.upper, link.edge, 0) - x(link.lower, link.edge, 1)).abs())
            .sum();
        gaps[gap] = (GAP_GROWTH * sideways.sqrt())
            .round()
            .clamp(LEAST_GAP, MOST_GAP);
    }
    gaps
}

fn stack_rows(view: &SizedGraph, blocks: &Blocks, gaps: &[f64], shifts: &[f64]) -> Vec<Band> {
    let mut heights = vec![0.0_f64; blocks.row_count];
    for (node, block) in view.nodes.iter().zip(&blocks.blocks) {
        heights[block.top] = heights[block.top]
            .max(node.size.height)
            .max(node.caption.height);
    }
    let mut top = 0.0;
    let band = |((height, gap), shift): ((&f64, &f64), &f64)| {
        let band = Band {
            top: top + shift,
            bottom: top + shift + height,
        };
        top += height + gap;
        band
    };
    heights
        .iter()
        .zip(gaps.iter().chain(&[0.0]))
        .zip(shifts)
        .map(band)
        .collect()
}

/// The room that a self-loop and its label take beside their node.
pub(super) fn loop_room(edge: &SizedEdge) -> f64 {
    LOOP_REACH + edge.thickness / 2.0 + LOOP_TO_LABEL + edge.label.width
}

fn self_loop(edge: &SizedEdge, node: Rect, is_left: bool) -> Route {
    let (side, outward) = if is_left {
        (node.x0, -1.0)
    } else {
        (node.x1, 1.0)
    };
    let radius = (node.height() / 2.0 - 9.0).clamp(4.0, 11.0);
    let at =
        |out: f64, down: f64| Point::new(side + outward * out, node.center().y + down * radius);
    let (straight, handle) = (LOOP_REACH - radius, 0.55);
    let mut curve = Curve::starting_at(at(0.0, 1.0));
    curve.curve_to(
        at(straight + handle * radius, 1.0),
        at(LOOP_REACH, 1.0),
        at(LOOP_REACH, 0.0),
    );
    curve.curve_to(
        at(LOOP_REACH, -1.0),
        at(straight + handle * radius, -1.0),
        at(0.0, -1.0),
    );
    let label = Rect::from_center_size(
        at(loop_room(edge) - edge.label.width / 2.0, 0.0),
        edge.label,
    );
    Route::new(curve, edge.thickness, label)
}
