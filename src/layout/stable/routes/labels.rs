//! The labels of short edges, which stand in the gap that their edge crosses.
//!
//! A gap gets as many lines of labels as it needs. A label stands beside its edge where no other
//! edge is near, and otherwise on it, which leaves no doubt whose it is.

use std::cmp::Reverse;

use kurbo::{Point, Rect};

use super::Band;
use super::track::{Track, Turn};
use crate::layout::stable::blocks::Blocks;
use crate::layout::stable::positions::Placement;
use crate::layout::{SizedEdge, SizedGraph};

/// Labels leave this much of a gap's top and bottom to arrowheads, in points.
const ARROW_ROOM: f64 = 10.0;
/// And this much on a flat edge, whose arrowhead is off to the side.
const LEAST_ARROW_ROOM: f64 = 6.0;
/// A label beside its edge needs other edges to be this far away.
const DOUBT: f64 = 5.0;
/// An edge that runs further sideways than this past a label is too flat to have it beside it.
const MOST_SLANT: f64 = 9.0;

/// Boxes are measured from the top of their gap.
pub(super) struct GapLabels {
    /// By edge.
    boxes: Vec<Rect>,
    /// By gap, its short edges, the most frequent first.
    members: Vec<Vec<usize>>,
}

/// The x that an edge covers while it passes one line of labels.
#[derive(Clone, Copy)]
struct Passage {
    edge: usize,
    left: f64,
    right: f64,
}

/// Finds a place for every label, and raises the `gaps` that are too low for theirs.
pub(super) fn reserve(
    view: &SizedGraph,
    blocks: &Blocks,
    ports: &[[f64; 2]],
    gaps: &mut [f64],
) -> GapLabels {
    let mut labels = GapLabels {
        boxes: vec![Rect::ZERO; view.edges.len()],
        members: vec![Vec::new(); gaps.len()],
    };
    for (edge, span) in blocks.spans.iter().enumerate() {
        if let Some(span) =
            span.filter(|span| span.lane.is_none() && view.edges[edge].label.width > 0.0)
        {
            labels.members[blocks[span.upper].top].push(edge);
        }
    }
    let mut lines = Lines::default();
    for (members, gap) in labels.members.iter_mut().zip(gaps) {
        members.sort_by_key(|&edge| Reverse(view.edges[edge].count));
        let line_height = members
            .iter()
            .map(|&edge| view.edges[edge].label.height)
            .fold(0.0, f64::max);
        // With a line for each label there is always room, so this ends.
        for count in 1..=members.len() {
            *gap = gap.max(2.0 * ARROW_ROOM + count as f64 * line_height);
            let turn = |edge: usize| {
                Turn::across(
                    Point::new(ports[edge][0], 0.0),
                    Point::new(ports[edge][1], *gap),
                )
            };
            lines.divide(*gap, line_height);
            lines.survey(view, line_height, members.iter().copied(), |edge, y| {
                turn(edge).x_at(y)
            });
            let mut place = |at: usize| {
                let best = lines.best_place(view, members[at], &members[..at], &labels.boxes);
                best.map(|place| labels.boxes[members[at]] = place)
                    .is_some()
            };
            if (0..members.len()).all(&mut place) {
                break;
            }
        }
    }
    labels
}

impl GapLabels {
    /// Keeps each label by its edge where a gap has become higher than it was reserved.
    pub(super) fn spread_out(&mut self, reserved: &[f64], bands: &[Band]) {
        for (gap, members) in self.members.iter().enumerate() {
            let growth = (bands[gap + 1].top - bands[gap].bottom) / reserved[gap] - 1.0;
            for &edge in members {
                self.boxes[edge] =
                    self.boxes[edge] + kurbo::Vec2::new(0.0, growth * self.boxes[edge].center().y);
            }
        }
    }

    /// Now that all curves are known, each label takes the free place that the fewest others pass.
    pub(super) fn move_off_other_edges(
        &mut self,
        view: &SizedGraph,
        blocks: &Blocks,
        placed: &Placement,
        tracks: &[Option<Track>],
        bands: &[Band],
    ) {
        let mut lines = Lines::default();
        for (gap, links) in blocks
            .links_by_gap()
            .filter(|&(gap, _)| !self.members[gap].is_empty())
        {
            let members = &self.members[gap];
            let passing = placed.rows[gap]
                .iter()
                .filter(|&&block| blocks[block].bottom > gap)
                .filter_map(|&lane| blocks[lane].edge);
            let (top, line_height) = (
                bands[gap].bottom,
                members
                    .iter()
                    .map(|&edge| view.edges[edge].label.height)
                    .fold(0.0, f64::max),
            );
            let x_at = |edge: usize, y: f64| {
                tracks[edge]
                    .as_ref()
                    .map_or(0.0, |track| track.x_at(top + y))
            };
            let height = bands[gap + 1].top - top;
            lines.divide(height, line_height);
            lines.add_outermost(height, line_height);
            lines.survey(
                view,
                line_height,
                links.iter().map(|link| link.edge).chain(passing),
                x_at,
            );
            for &edge in members {
                if let Some(place) = lines.best_place(view, edge, members, &self.boxes) {
                    self.boxes[edge] = place;
                }
            }
        }
    }

    /// The box of a short edge that leaves the row at `band`.
    pub(super) fn of(&self, edge: usize, band: Band) -> Rect {
        self.boxes[edge] + kurbo::Vec2::new(0.0, band.bottom)
    }
}

/// The lines of labels in one gap, from the middle outward, and the edges that pass each.
#[derive(Default)]
struct Lines {
    ys: Vec<f64>,
    /// Lines from this one on are only for flat edges.
    first_outermost: usize,
    /// Line after line, each with the same edges.
    passages: Vec<Passage>,
}

impl Lines {
    fn divide(&mut self, gap: f64, line_height: f64) {
        let count = (((gap - 2.0 * ARROW_ROOM) / line_height + 1e-9) as usize).max(1);
        self.ys.clear();
        self.ys.extend(
            (0..count)
                .map(|line| gap / 2.0 + (line as f64 - (count - 1) as f64 / 2.0) * line_height),
        );
        self.ys
            .sort_by(|a, b| (a - gap / 2.0).abs().total_cmp(&(b - gap / 2.0).abs()));
        self.first_outermost = count;
    }

    /// Lets a label slide along a flat edge: edges cross in the middle, where a low gap has its only line.
    fn add_outermost(&mut self, gap: f64, line_height: f64) {
        let margin = LEAST_ARROW_ROOM + line_height / 2.0;
        self.ys.extend([margin, gap - margin]);
    }

    fn survey(
        &mut self,
        view: &SizedGraph,
        line_height: f64,
        edges: impl Iterator<Item = usize> + Clone,
        x_at: impl Fn(usize, f64) -> f64,
    ) {
        self.passages.clear();
        for &y in &self.ys {
            self.passages.extend(edges.clone().map(|edge| {
                let (above, below) = (
                    x_at(edge, y - line_height / 2.0),
                    x_at(edge, y + line_height / 2.0),
                );
                let half = view.edges[edge].thickness / 2.0;
                Passage {
                    edge,
                    left: above.min(below) - half,
                    right: above.max(below) + half,
                }
            }));
        }
    }

    /// The best place that overlaps no label of the `others`.
    fn best_place(
        &self,
        view: &SizedGraph,
        edge: usize,
        others: &[usize],
        boxes: &[Rect],
    ) -> Option<Rect> {
        let SizedEdge {
            label, thickness, ..
        } = view.edges[edge];
        let mut best: Option<(f64, Rect)> = None;
        for (line, (&y, passages)) in self
            .ys
            .iter()
            .zip(self.passages.chunks(self.passages.len() / self.ys.len()))
            .enumerate()
        {
            let own = passages.iter().find(|passage| passage.edge == edge)?;
            let is_steep = own.right - own.left - thickness <= MOST_SLANT;
            if is_steep && line >= self.first_outermost {
                continue;
            }
            let beside = [
                (own.right + label.width / 2.0, 0.0),
                (own.left - label.width / 2.0, 0.1),
            ];
            let beside = beside
                .into_iter()
                .filter(|_| is_steep)
                .map(|(x, cost)| (x, cost, DOUBT, 4.0));
            for (x, cost, margin, price) in
                beside.chain([(f64::midpoint(own.left, own.right), 0.5, 0.0, 1.0)])
            {
                let place = Rect::from_center_size((x, y), label);
                let is_near = |other: &&Passage| {
                    other.edge != edge
                        && other.left < place.x1 + margin
                        && other.right > place.x0 - margin
                };
                let cost = cost
                    + 0.15 * line as f64
                    + price * passages.iter().filter(is_near).count() as f64;
                let is_taken = |&other: &usize| {
                    other != edge && boxes[other].inflate(1.0, -0.01).overlaps(place)
                };
                if best.is_none_or(|(least, _)| cost < least) && !others.iter().any(is_taken) {
                    best = Some((cost, place));
                }
            }
        }
        best.map(|(_, place)| place)
    }
}

#[cfg(test)]
mod tests {
    use kurbo::Size;

    use super::*;

    #[test]
    fn a_label_slides_along_its_flat_edge_off_an_edge_that_crosses_the_middle() {
        let edge = |thickness| SizedEdge {
            from: 0,
            to: 1,
            count: 1,
            thickness,
            label: Size::new(26.0, 13.0),
        };
        let view = SizedGraph {
            nodes: Vec::new(),
            edges: vec![edge(1.0), edge(4.0)],
        };
        let flat = Turn::across(Point::new(55.0, 0.0), Point::new(-55.0, 38.0));
        let mut lines = Lines::default();
        lines.divide(38.0, 13.0);
        lines.add_outermost(38.0, 13.0);
        lines.survey(&view, 13.0, 0..2, |edge, y| {
            if edge == 0 { flat.x_at(y) } else { 0.0 }
        });

        let label = lines.best_place(&view, 0, &[], &[]).unwrap();
        assert!(label.x0 > 2.0 || label.x1 < -2.0, "{label:?}");
        assert!(
            (label.x0..label.x1).contains(&flat.x_at(label.center().y)),
            "{label:?}"
        );
        let upright = lines.best_place(&view, 1, &[], &[]).unwrap();
        assert_eq!(
            upright.center().y,
            19.0,
            "an upright edge's label keeps off its arrowhead"
        );
    }
}
