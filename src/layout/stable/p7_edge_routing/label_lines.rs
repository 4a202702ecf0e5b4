//! A gap is divided into lines of labels, and each label takes its best box on one of them.
//!
//! A label stands beside its edge where no other edge is near. Otherwise it stands on its edge,
//! which makes clear which edge it belongs to.

use kurbo::{Point, Rect};

use crate::layout::SizedGraph;
use crate::layout::stable::shared::XInterval;

/// Labels leave this many points at the top and at the bottom of a gap to arrowheads.
const ARROWHEAD_MARGIN: f64 = 10.0;
/// The label of a flat edge leaves only this many, because the arrowhead is off to the side.
const FLAT_ARROWHEAD_MARGIN: f64 = 6.0;
/// A label beside its edge needs other edges to be this many points away.
const LABEL_CLEARANCE: f64 = 5.0;
/// An edge that runs further sideways than this past a label is too flat to have it beside it.
const MAX_SLANT: f64 = 9.0;
/// Two labels on one line stay this many points apart.
const LABEL_TO_LABEL: f64 = 1.0;
/// Labels on adjacent lines touch, which must not count as an overlap.
const OVERLAP_TOLERANCE: f64 = 0.01;
/// A gap that was made for a number of lines must not lose one of them to rounding.
const LINE_COUNT_TOLERANCE: f64 = 1e-9;
/// Each line costs this much more than the one before it, so labels prefer the middle of a gap.
const COST_PER_LINE: f64 = 0.15;

/// Returns the height of a gap that holds this many lines of labels.
pub(super) fn min_gap_height(line_count: usize, line_height: f64) -> f64 {
    2.0 * ARROWHEAD_MARGIN + line_count as f64 * line_height
}

/// Where a label sits relative to its edge.
#[derive(Clone, Copy)]
enum LabelAnchor {
    Right,
    Left,
    Centred,
}

impl LabelAnchor {
    const FOR_STEEP_EDGE: &[Self] = &[Self::Right, Self::Left, Self::Centred];
    const FOR_FLAT_EDGE: &[Self] = &[Self::Centred];

    fn centre_x(self, edge: XInterval, label_width: f64) -> f64 {
        match self {
            Self::Right => edge.max + label_width / 2.0,
            Self::Left => edge.min - label_width / 2.0,
            Self::Centred => edge.middle(),
        }
    }

    fn base_cost(self) -> f64 {
        match self {
            Self::Right => 0.0,
            Self::Left => 0.1,
            Self::Centred => 0.5,
        }
    }

    /// Returns the distance from the label within which another edge counts as near.
    fn clearance(self) -> f64 {
        match self {
            Self::Right | Self::Left => LABEL_CLEARANCE,
            Self::Centred => 0.0,
        }
    }

    /// A near edge costs more if the label is beside its own edge, because it could belong to
    /// either.
    fn cost_per_near_edge(self) -> f64 {
        match self {
            Self::Right | Self::Left => 4.0,
            Self::Centred => 1.0,
        }
    }
}

/// The x coordinates that an edge covers while it passes one line of labels.
#[derive(Clone, Copy)]
struct EdgeFootprint {
    edge: usize,
    xs: XInterval,
}

#[derive(Clone, Copy)]
struct LabelCandidate {
    label: Rect,
    cost: f64,
}

/// The lines of labels in one gap, and the edges that pass each of them.
#[derive(Default)]
pub(super) struct LabelLines {
    line_height: f64,
    /// These are the middles of the lines, from the middle of the gap outward.
    ys: Vec<f64>,
    /// The lines from this index on are only for flat edges.
    first_outer_line: usize,
    /// The footprints are stored line after line, and each line has the same edges.
    footprints: Vec<EdgeFootprint>,
}

impl LabelLines {
    /// Starts over with as many lines as fit in a gap of this height, and at least one.
    pub(super) fn divide_gap(&mut self, gap_height: f64, line_height: f64) {
        let usable_height = gap_height - 2.0 * ARROWHEAD_MARGIN;
        let line_count = ((usable_height / line_height + LINE_COUNT_TOLERANCE) as usize).max(1);
        let middle_y = gap_height / 2.0;
        let middle_line = (line_count - 1) as f64 / 2.0;
        self.ys.clear();
        for line in 0..line_count {
            self.ys
                .push(middle_y + (line as f64 - middle_line) * line_height);
        }
        self.ys
            .sort_by(|a, b| (a - middle_y).abs().total_cmp(&(b - middle_y).abs()));
        self.first_outer_line = line_count;
        self.line_height = line_height;
    }

    /// Adds a line at the top and one at the bottom, so that a label can slide along a flat edge.
    /// Edges cross in the middle, where a low gap has its only other line.
    pub(super) fn add_outer_lines(&mut self, gap_height: f64) {
        let margin = FLAT_ARROWHEAD_MARGIN + self.line_height / 2.0;
        self.ys.extend([margin, gap_height - margin]);
    }

    /// Records where the edges pass each line. `x_at` returns the x of an edge at a y in the gap.
    pub(super) fn record_edges(
        &mut self,
        view: &SizedGraph,
        edges: impl Iterator<Item = usize> + Clone,
        x_at: impl Fn(usize, f64) -> f64,
    ) {
        let half_height = self.line_height / 2.0;
        self.footprints.clear();
        for &y in &self.ys {
            self.footprints.extend(edges.clone().map(|edge| {
                let top_x = x_at(edge, y - half_height);
                let bottom_x = x_at(edge, y + half_height);
                let half_thickness = view.edges[edge].thickness / 2.0;
                let xs = XInterval {
                    min: top_x.min(bottom_x) - half_thickness,
                    max: top_x.max(bottom_x) + half_thickness,
                };
                EdgeFootprint { edge, xs }
            }));
        }
    }

    /// Returns the cheapest box for the label of `edge` that overlaps no label of the
    /// `placed_edges`. `boxes` holds the label of each edge of the view.
    pub(super) fn best_box(
        &self,
        view: &SizedGraph,
        edge: usize,
        placed_edges: &[usize],
        boxes: &[Rect],
    ) -> Option<Rect> {
        let size = view.edges[edge].label;
        let is_free = |label: Rect| {
            let mut others = placed_edges.iter().filter(|&&other| other != edge);
            !others.any(|&other| labels_overlap(boxes[other], label))
        };
        let edges_per_line = self.footprints.len() / self.ys.len();
        let mut best: Option<LabelCandidate> = None;
        for (line, footprints) in self.footprints.chunks(edges_per_line).enumerate() {
            let own = footprints.iter().find(|footprint| footprint.edge == edge)?;
            let is_steep = own.xs.length() - view.edges[edge].thickness <= MAX_SLANT;
            if is_steep && line >= self.first_outer_line {
                continue;
            }
            let anchors = if is_steep {
                LabelAnchor::FOR_STEEP_EDGE
            } else {
                LabelAnchor::FOR_FLAT_EDGE
            };
            for anchor in anchors {
                let centre = Point::new(anchor.centre_x(own.xs, size.width), self.ys[line]);
                let label = Rect::from_center_size(centre, size);
                let near_edges = count_near_edges(footprints, edge, label, anchor.clearance());
                let cost = anchor.base_cost()
                    + COST_PER_LINE * line as f64
                    + anchor.cost_per_near_edge() * near_edges as f64;
                if best.is_none_or(|best| cost < best.cost) && is_free(label) {
                    best = Some(LabelCandidate { label, cost });
                }
            }
        }
        best.map(|best| best.label)
    }
}

/// Counts the edges other than `own_edge` that come within `clearance` of a label.
fn count_near_edges(
    footprints: &[EdgeFootprint],
    own_edge: usize,
    label: Rect,
    clearance: f64,
) -> usize {
    let left = label.x0 - clearance;
    let right = label.x1 + clearance;
    footprints
        .iter()
        .filter(|other| other.edge != own_edge && other.xs.min < right && other.xs.max > left)
        .count()
}

fn labels_overlap(placed: Rect, label: Rect) -> bool {
    placed
        .inflate(LABEL_TO_LABEL, -OVERLAP_TOLERANCE)
        .overlaps(label)
}

#[cfg(test)]
mod tests {
    use kurbo::{Point, Size};

    use super::LabelLines;
    use crate::layout::stable::p7_edge_routing::spline::SplineTurn;
    use crate::layout::{SizedEdge, SizedGraph};

    #[test]
    fn a_label_slides_along_its_flat_edge_off_an_edge_that_crosses_the_middle() {
        const FLAT: usize = 0;
        const VERTICAL: usize = 1;
        let edge = |thickness| SizedEdge {
            object_type: None,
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
        let flat_turn = SplineTurn::between_ports(Point::new(55.0, 0.0), Point::new(-55.0, 38.0));
        let x_at = |edge, y| if edge == FLAT { flat_turn.x_at(y) } else { 0.0 };
        let mut lines = LabelLines::default();
        lines.divide_gap(38.0, 13.0);
        lines.add_outer_lines(38.0);
        lines.record_edges(&view, [FLAT, VERTICAL].into_iter(), x_at);

        let label = lines.best_box(&view, FLAT, &[], &[]).unwrap();
        assert!(label.x0 > 2.0 || label.x1 < -2.0, "{label:?}");
        let edge_x = flat_turn.x_at(label.center().y);
        assert!((label.x0..label.x1).contains(&edge_x), "{label:?}");

        let label = lines.best_box(&view, VERTICAL, &[], &[]).unwrap();
        assert_eq!(
            label.center().y,
            19.0,
            "a vertical edge's label keeps off its arrowhead"
        );
    }
}
