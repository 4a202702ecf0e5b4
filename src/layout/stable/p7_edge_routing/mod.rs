//! Phase 7, edge routing, gives each row its y and each edge its curve and its label.
//!
//! A long edge turns once from its port into its lane, and once more into its other port. A turn
//! that stays within a gap between rows can meet no node, and a turn is only made longer where it
//! is known to be clear.
//!
//! - **Precondition:** every block has an x, with space for self-loops and the labels of long
//!   edges.
//! - **Postcondition:** every edge has ports of its own and passes through no node. Unless it is a
//!   self-loop, it runs only downward or only upward. In all but dense views, no edge runs through
//!   the label of another.

mod extra_space;
mod gap_labels;
mod label_clearing;
mod label_lines;
mod port_spacing;
mod ports;
mod row_bands;
mod self_loops;
mod spline;
mod turn_easing;

use kurbo::{Point, Rect};

use self::extra_space::ExtraSpace;
use self::gap_labels::GapLabels;
use self::label_clearing::clear_labels;
use self::ports::{EdgePorts, assign_ports};
use self::row_bands::{LayerBand, gap_heights, stack_rows};
use self::self_loops::route_self_loops;
use self::spline::{EdgeSpline, SplineTurn, TurnEnd};
use self::turn_easing::lengthen_turns;
use super::p4_normalization::{BlockGraph, EdgeSpan};
use super::p6_coordinate_assignment::BlockCoordinates;
use super::shared::PerBlock;
use crate::layout::{Drawing, Route, SizedGraph};

/// Labels that find no free space get more of it at most this often.
const MAX_WIDENINGS: usize = 4;
/// A view in which more labels find no space is too dense for that to help.
const MAX_CROWDED_LABELS: usize = 6;

struct RoutedView {
    drawing: Drawing,
    /// Other edges run through the labels of these edges. A tangled view is not checked.
    crowded_edges: Option<Vec<usize>>,
}

/// Draws the view, with each row lower by its entry in `row_shifts`.
pub(super) fn route_edges(
    view: &SizedGraph,
    blocks: &BlockGraph,
    coordinates: &BlockCoordinates,
    row_shifts: &[f64],
) -> Drawing {
    let route =
        |extra: &ExtraSpace, shifts: &[f64]| route_with(view, blocks, coordinates, extra, shifts);

    // The extra space must not depend on the shifts, which are measured on the drawing without them.
    let no_shifts = vec![0.0; blocks.row_count];
    let mut extra = ExtraSpace::none(view, blocks);
    let mut best_extra = extra.clone();
    let RoutedView {
        mut drawing,
        crowded_edges,
    } = route(&extra, &no_shifts);
    let mut crowded_edges = crowded_edges.unwrap_or_default();
    let mut fewest_crowded = crowded_edges.len();
    for _ in 0..MAX_WIDENINGS {
        if !(1..=MAX_CROWDED_LABELS).contains(&crowded_edges.len()) {
            break;
        }
        extra.widen_for(&crowded_edges, blocks);
        let trial = route(&extra, &no_shifts);
        let Some(still_crowded) = trial.crowded_edges else {
            break;
        };
        crowded_edges = still_crowded;
        if crowded_edges.len() < fewest_crowded {
            fewest_crowded = crowded_edges.len();
            best_extra.clone_from(&extra);
            drawing = trial.drawing;
        }
    }
    if row_shifts == no_shifts {
        drawing
    } else {
        route(&best_extra, row_shifts).drawing
    }
}

fn route_with(
    view: &SizedGraph,
    blocks: &BlockGraph,
    coordinates: &BlockCoordinates,
    extra: &ExtraSpace,
    row_shifts: &[f64],
) -> RoutedView {
    let xs = &coordinates.xs;
    let ports = assign_ports(view, blocks, xs, &extra.port_widths);

    let mut gap_heights = gap_heights(blocks, xs, &ports);
    for (height, extra_height) in gap_heights.iter_mut().zip(&extra.gap_heights) {
        *height += extra_height;
    }
    let mut gap_labels = GapLabels::reserve(view, blocks, &ports, &mut gap_heights);
    let bands = stack_rows(view, blocks, &coordinates.extents, &gap_heights, row_shifts);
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

    let mut self_loops = route_self_loops(view, &nodes, &coordinates.extents);
    let mut edges = Vec::with_capacity(view.edges.len());
    for (index, edge) in view.edges.iter().enumerate() {
        let (Some(span), Some(spline)) = (blocks.spans[index], &splines[index]) else {
            edges.extend(self_loops[index].take());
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
    let mut drawing = Drawing {
        nodes,
        edges,
        dividers: blocks.dividers().map(|divider| xs[divider]).collect(),
        ..Drawing::default()
    };
    let crowded_edges = clear_labels(view, &splines, &mut drawing);
    RoutedView {
        drawing,
        crowded_edges,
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
    let upper_row = blocks[span.upper].top_row;
    let lower_row = blocks[span.lower].top_row;
    let start = Point::new(ports.upper_x, bands[upper_row].bottom);
    let end = Point::new(ports.lower_x, bands[lower_row].top);
    let mut spline = EdgeSpline {
        top: Point::new(ports.upper_x, nodes[span.upper.index()].y1),
        bottom: Point::new(ports.lower_x, nodes[span.lower.index()].y0),
        first_turn: SplineTurn::between_ports(start, end),
        second_turn: None,
    };
    if let Some(lane) = span.lane {
        let lane_top = Point::new(xs[lane], bands[upper_row + 1].top);
        let lane_bottom = Point::new(xs[lane], bands[lower_row - 1].bottom);
        spline.first_turn = SplineTurn::new(start, TurnEnd::Port, lane_top, TurnEnd::Lane);
        spline.second_turn = Some(SplineTurn::new(
            lane_bottom,
            TurnEnd::Lane,
            end,
            TurnEnd::Port,
        ));
    }
    spline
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
    use kurbo::ParamCurve;

    use crate::layout::stable::testing::{RandomView, SEEDS};

    #[test]
    fn in_a_sparse_view_no_edge_runs_through_the_label_of_another() {
        for seed in SEEDS {
            let mut random = RandomView::new(seed);
            fastrand::Rng::with_seed(seed).shuffle(&mut random.view.edges);
            random.view.edges.truncate(random.view.nodes.len() + 3);
            // The border of a small symbol can be too short to spread its ports on.
            for node in &mut random.view.nodes {
                node.size.width += 100.0;
            }
            let routes = random.draw().edges;
            for (index, route) in routes.iter().enumerate() {
                let label = route.label.inset(-1.0);
                let others = routes[..index].iter().chain(&routes[index + 1..]);
                for piece in others.flat_map(|other| other.curve.pieces()) {
                    let mut points = (0..=60).map(|step| piece.eval(f64::from(step) / 60.0));
                    assert!(!points.any(|point| label.contains(point)), "seed {seed}");
                }
            }
        }
    }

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
