//! A part of a folded drawing, which moves and turns round as a whole.

use kurbo::{Point, Rect};

use super::Place;
use crate::layout::{Outline, Slot};

/// Something laid out around a spine at y = 0, with the flow to the right.
#[derive(Default)]
pub(super) struct Piece {
    pub(super) bounds: Rect,
    /// The node through which the flow enters, and the one through which it leaves, each with the x at which it does.
    pub(super) gates: [(usize, f64); 2],
    /// Up to where a connector comes.
    pub(super) core: Rect,
    pub(super) nodes: Vec<(usize, Point, Slot)>,
    /// By edge: its corners, and the centre of its label.
    pub(super) lines: Vec<(usize, Vec<Point>, Point)>,
    pub(super) outlines: Vec<(Outline, Vec<Point>)>,
}

impl Place {
    /// Where a point of a piece is if the piece stands here.
    pub(super) fn of(self, piece: &Piece, point: Point) -> Point {
        self.centre
            + (
                self.direction * (point.x - piece.bounds.center().x),
                point.y,
            )
    }

    pub(super) fn gate(self, piece: &Piece, end: usize) -> Point {
        self.of(piece, Point::new(piece.gates[end].1, 0.0))
    }

    pub(super) fn rect(self, piece: &Piece, rect: Rect) -> Rect {
        Rect::from_points(
            self.of(piece, rect.origin()),
            self.of(piece, Point::new(rect.x1, rect.y1)),
        )
    }
}

impl Piece {
    pub(super) fn absorb(&mut self, inner: &Self, place: Place, slot: Slot) {
        let moved = |points: &Vec<Point>| {
            points
                .iter()
                .map(|&point| place.of(inner, point))
                .collect::<Vec<Point>>()
        };
        self.nodes.extend(
            inner
                .nodes
                .iter()
                .map(|&(node, centre, _)| (node, place.of(inner, centre), slot)),
        );
        self.lines.extend(
            inner
                .lines
                .iter()
                .map(|(edge, corners, label)| (*edge, moved(corners), place.of(inner, *label))),
        );
        self.outlines.extend(
            inner
                .outlines
                .iter()
                .map(|(kind, corners)| (*kind, moved(corners))),
        );
        self.bounds = self.bounds.union(place.rect(inner, inner.bounds));
    }

    pub(super) fn outline(&mut self, kind: Outline, corners: Vec<Point>) {
        self.bounds = corners
            .iter()
            .fold(self.bounds, |bounds, &corner| bounds.union_pt(corner));
        self.outlines.push((kind, corners));
    }
}

/// The y of each one's spine when they stand above one another, around 0. Of an odd number, the middle one is at 0.
pub(super) fn stacked(pieces: &[Piece], gap: f64) -> Vec<f64> {
    let mut ys = vec![0.0];
    pieces
        .windows(2)
        .for_each(|pair| ys.push(ys[ys.len() - 1] + pair[0].bounds.y1 + gap - pair[1].bounds.y0));
    let middle = f64::midpoint(ys[(ys.len() - 1) / 2], ys[ys.len() / 2]);
    ys.into_iter().map(|y| y - middle).collect()
}
