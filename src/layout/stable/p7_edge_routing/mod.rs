//! Phase 7, edge routing, gives each row its y and each edge its curve and its label.
//!
//! An edge leaves its port vertically, turns once into its lane, and turns once more into its other
//! port. A turn that stays within a gap between rows can meet no node, and a turn is only made
//! longer where it is known to be clear.
//!
//! - **Precondition:** every block has an x, with space for self-loops and the labels of long
//!   edges.
//! - **Postcondition:** every edge has ports of its own and passes through no node. Unless it is a
//!   self-loop, it runs only downward or only upward.

mod gap_labels;
mod label_lines;
mod port_spacing;
mod ports;
mod row_bands;
mod self_loops;
mod spline;
mod turn_easing;

use kurbo::{Point, Rect};

use self::gap_labels::GapLabels;
use self::ports::{EdgePorts, assign_ports};
use self::row_bands::{LayerBand, gap_heights, stack_rows};
use self::self_loops::route_self_loop;
use self::spline::{EdgeSpline, SplineTurn};
use self::turn_easing::lengthen_turns;
use super::p4_normalization::{BlockGraph, EdgeSpan};
use super::p6_coordinate_assignment::BlockCoordinates;
use super::shared::PerBlock;
use crate::layout::{Drawing, Route, SizedGraph};

/// Draws the view, with each row lower by its entry in `row_shifts`.
pub(super) fn route_edges(
    view: &SizedGraph,
    blocks: &BlockGraph,
    coordinates: &BlockCoordinates,
    row_shifts: &[f64],
) -> Drawing {
    let xs = &coordinates.xs;
    let ports = assign_ports(view, blocks, xs);

    let mut gap_heights = gap_heights(blocks, xs, &ports);
    let mut gap_labels = GapLabels::reserve(view, blocks, &ports, &mut gap_heights);
    let bands = stack_rows(view, blocks, &gap_heights, row_shifts);
    gap_labels.stretch_with_gaps(&gap_heights, &bands);
    let nodes = node_boxes(view, blocks, xs, &bands);

    let mut splines: Vec<Option<EdgeSpline>> = blocks
        .spans
        .iter()
        .zip(ports)
        .map(|(&span, ports)| Some(initial_spline(span?, ports, blocks, xs, &nodes, &bands)))
        .collect();
    lengthen_turns(&mut splines, blocks, coordinates, &bands);
    gap_labels.avoid_other_edges(view, blocks, coordinates, &splines, &bands);

    let mut edges = Vec::with_capacity(view.edges.len());
    for (index, edge) in view.edges.iter().enumerate() {
        let (Some(span), Some(spline)) = (blocks.spans[index], &splines[index]) else {
            let side = coordinates.extents.self_loop_side(edge.from);
            edges.push(route_self_loop(edge, nodes[edge.from], side));
            continue;
        };
        let label = match lane_label_centre(span, coordinates, &bands) {
            Some(centre) => Rect::from_center_size(centre, edge.label),
            None => gap_labels.label_box(index, bands[blocks[span.upper].top_row]),
        };
        let mut curve = spline.to_curve();
        if span.is_back_edge {
            curve.reverse();
        }
        edges.push(Route::new(curve, edge.thickness, label));
    }
    Drawing {
        nodes,
        edges,
        dividers: blocks.dividers().map(|divider| xs[divider]).collect(),
        ..Drawing::default()
    }
}

fn node_boxes(
    view: &SizedGraph,
    blocks: &BlockGraph,
    xs: &PerBlock<f64>,
    bands: &[LayerBand],
) -> Vec<Rect> {
    blocks
        .nodes()
        .zip(&view.nodes)
        .map(|(block, node)| {
            let centre = Point::new(xs[block], bands[blocks[block].top_row].middle());
            Rect::from_center_size(centre, node.size)
        })
        .collect()
}

/// Returns the spline of an edge with each turn inside one gap.
fn initial_spline(
    span: EdgeSpan,
    ports: EdgePorts,
    blocks: &BlockGraph,
    xs: &PerBlock<f64>,
    nodes: &[Rect],
    bands: &[LayerBand],
) -> EdgeSpline {
    let turn_in_gap = |gap: usize, top_x: f64, bottom_x: f64| {
        let top = Point::new(top_x, bands[gap].bottom);
        let bottom = Point::new(bottom_x, bands[gap + 1].top);
        SplineTurn::between(top, bottom)
    };
    let first_gap = blocks[span.upper].top_row;
    let last_gap = blocks[span.lower].top_row - 1;
    let lane_x = span.lane.map(|lane| xs[lane]);
    EdgeSpline {
        top: Point::new(ports.upper_x, nodes[span.upper.index()].y1),
        bottom: Point::new(ports.lower_x, nodes[span.lower.index()].y0),
        first_turn: turn_in_gap(first_gap, ports.upper_x, lane_x.unwrap_or(ports.lower_x)),
        second_turn: lane_x.map(|x| turn_in_gap(last_gap, x, ports.lower_x)),
    }
}

/// Returns the centre of the label of a long edge, and `None` for a short edge.
fn lane_label_centre(
    span: EdgeSpan,
    coordinates: &BlockCoordinates,
    bands: &[LayerBand],
) -> Option<Point> {
    let lane = span.lane?;
    let row = coordinates.extents.label_row(lane)?;
    Some(Point::new(coordinates.xs[lane], bands[row].middle()))
}

#[cfg(test)]
mod tests {
    use crate::layout::stable::testing::{RandomView, SEEDS};

    #[test]
    fn routes_leave_from_ports_of_their_own_and_never_turn_back() {
        for seed in SEEDS {
            let random = RandomView::new(seed);
            let mut ports = Vec::new();
            for (edge, route) in random.view.edges.iter().zip(random.draw().edges) {
                if edge.from == edge.to {
                    continue;
                }
                let direction = (route.tip.y - route.curve.start().y).signum();
                let points = route.curve.points();
                assert!(
                    points.is_sorted_by(|a, b| (b.y - a.y) * direction >= -1e-6),
                    "seed {seed}"
                );
                ports.extend([route.curve.start(), route.tip]);
            }
            for (index, &port) in ports.iter().enumerate() {
                for other in &ports[..index] {
                    assert!(other.distance(port) > 0.2, "seed {seed}");
                }
            }
        }
    }
}
