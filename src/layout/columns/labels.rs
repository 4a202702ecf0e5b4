//! Phase 6 places the labels of the edges.
//!
//! **Expects** the boxes of the nodes and the polylines of the edges.
//!
//! **Guarantees** that a label lies on its own edge, or beside it for a self-loop. It prefers a
//! segment that the edge shares with no other, and covers a node, a caption or an earlier label
//! only if none of its candidate positions is free.

use std::cmp::Reverse;

use foldhash::HashMap;
use kurbo::{Point, Rect, Size, Vec2};

use super::grid::ColumnGrid;
use super::routes::{EdgePolyline, PolylineShape};
use super::trunks::TrunkId;
use crate::layout::{EdgeRole, SizedGraph};

/// The side of the square cells by which [`OccupiedRects`] finds nearby rectangles.
const CELL_SIZE: f64 = 96.0;
/// The candidate positions along a segment, as fractions of its length, with the best first.
const CANDIDATE_FRACTIONS: [f64; 9] = [0.5, 0.35, 0.65, 0.2, 0.8, 0.43, 0.57, 0.1, 0.9];
/// The distance between a self-loop and its label.
const SELF_LOOP_LABEL_GAP: f64 = 2.0;

/// The stub from a source node to a trunk, which several edges may share.
#[derive(PartialEq, Eq, Hash)]
struct SourceStub {
    trunk: TrunkId,
    source: usize,
}

/// Returns the center of each edge's label, which is the origin for an edge without one.
pub(super) fn place(
    graph: &SizedGraph,
    grid: &ColumnGrid,
    node_rects: &[Rect],
    polylines: &[EdgePolyline],
) -> Vec<Point> {
    let mut centers = vec![Point::ZERO; graph.edges.len()];
    let labelled_edges = labelled_edges_by_priority(graph, grid);
    if labelled_edges.is_empty() {
        return centers;
    }

    let mut occupied = OccupiedRects::default();
    for (node, &rect) in graph.nodes.iter().zip(node_rects) {
        occupied.insert(rect);
        occupied.insert(node.caption_rect(rect));
    }
    let edges_per_stub = count_edges_per_stub(graph, polylines);
    for edge in labelled_edges {
        let source = graph.edges[edge].from;
        let size = graph.edges[edge].label;
        let corners = &polylines[edge].corners;
        let best_on = |segments: &[usize]| best_center(corners, segments, size, &occupied);
        // Segments are counted from the source, and `PolylineShape` lists them.
        let center = match polylines[edge].shape {
            PolylineShape::Straight => best_on(&[0]),
            PolylineShape::SelfLoop => center_beside_self_loop(corners, size),
            PolylineShape::BesideColumn(trunk) => {
                // The edges of a bundle out of one node separate only at their targets.
                if edges_per_stub[&SourceStub { trunk, source }] > 1 {
                    best_on(&[2, 1])
                } else {
                    best_on(&[0, 1, 2])
                }
            }
            PolylineShape::AcrossGap | PolylineShape::AcrossGapToTrunk => best_on(&[1, 2]),
        };
        occupied.insert(Rect::from_center_size(center, size));
        centers[edge] = center;
    }
    centers
}

/// Frequent edges choose first. Shortcuts choose last, so that hiding them leaves no holes.
fn labelled_edges_by_priority(graph: &SizedGraph, grid: &ColumnGrid) -> Vec<usize> {
    let mut edges: Vec<usize> = (0..graph.edges.len())
        .filter(|&edge| graph.edges[edge].label.width > 0.0)
        .collect();
    edges.sort_by_key(|&edge| {
        let is_shortcut = grid.roles[edge] == EdgeRole::Shortcut;
        (is_shortcut, Reverse(graph.edges[edge].count))
    });
    edges
}

fn count_edges_per_stub(
    graph: &SizedGraph,
    polylines: &[EdgePolyline],
) -> HashMap<SourceStub, usize> {
    let mut counts = HashMap::default();
    for (edge, polyline) in graph.edges.iter().zip(polylines) {
        if let PolylineShape::BesideColumn(trunk) = polyline.shape {
            let source = edge.from;
            *counts.entry(SourceStub { trunk, source }).or_default() += 1;
        }
    }
    counts
}

/// Returns the first free position on the given segments, or else the middle of the first of them.
fn best_center(
    corners: &[Point],
    segments: &[usize],
    size: Size,
    occupied: &OccupiedRects,
) -> Point {
    for &segment in segments {
        for fraction in CANDIDATE_FRACTIONS {
            let center = corners[segment].lerp(corners[segment + 1], fraction);
            if occupied.is_free(Rect::from_center_size(center, size)) {
                return center;
            }
        }
    }
    corners[segments[0]].midpoint(corners[segments[0] + 1])
}

/// Returns the position just outside the vertical segment of a self-loop.
fn center_beside_self_loop(corners: &[Point], size: Size) -> Point {
    let outward = corners[1].x - corners[0].x;
    let distance = size.width / 2.0 + SELF_LOOP_LABEL_GAP;
    corners[1].midpoint(corners[2]) + Vec2::new(distance.copysign(outward), 0.0)
}

/// A spatial hash of the rectangles that a label should not cover.
#[derive(Default)]
struct OccupiedRects {
    by_cell: HashMap<SpatialHashCell, Vec<Rect>>,
}

#[derive(PartialEq, Eq, Hash)]
struct SpatialHashCell {
    x: i64,
    y: i64,
}

impl OccupiedRects {
    fn insert(&mut self, rect: Rect) {
        for cell in cells_under(rect) {
            self.by_cell.entry(cell).or_default().push(rect);
        }
    }

    fn is_free(&self, rect: Rect) -> bool {
        cells_under(rect)
            .filter_map(|cell| self.by_cell.get(&cell))
            .flatten()
            .all(|other| !other.overlaps(rect))
    }
}

fn cells_under(rect: Rect) -> impl Iterator<Item = SpatialHashCell> {
    let cell_of = |coordinate: f64| (coordinate / CELL_SIZE).floor() as i64;
    let xs = cell_of(rect.x0)..=cell_of(rect.x1);
    let ys = cell_of(rect.y0)..=cell_of(rect.y1);
    xs.flat_map(move |x| ys.clone().map(move |y| SpatialHashCell { x, y }))
}
