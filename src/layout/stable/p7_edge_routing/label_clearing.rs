//! A label that another edge runs through slides along its own edge to the nearest free space.
//!
//! Labels get their first boxes gap by gap and lane by lane. This last step sees the finished
//! drawing, and tries the whole length of an edge.

use std::cmp::Reverse;

use kurbo::{Point, Rect};

use super::spline::EdgeSpline;
use crate::layout::stable::shared::XInterval;
use crate::layout::{Drawing, SizedGraph, caption_beside};

/// A label is tried at positions that are this many points apart in y.
const Y_STEP: f64 = 2.0;
/// A label moves at most this many points up or down.
const MAX_SLIDE: f64 = 160.0;
/// A label stays this many points from nodes, arrowheads and other labels.
const BOX_CLEARANCE: f64 = 1.0;
/// One drawing may compare a label with this many edges and boxes. In a tangled view only the most
/// frequent edges get their turn.
const COMPARISON_BUDGET: usize = 600_000;

/// Moves the labels that other edges run through, and returns the edges whose labels found no space.
/// Returns `None` if the drawing is too tangled to try all of them.
pub(super) fn clear_labels(
    view: &SizedGraph,
    splines: &[Option<EdgeSpline>],
    drawing: &mut Drawing,
) -> Option<Vec<usize>> {
    let mut search = SpaceSearch {
        view,
        splines,
        fixed_boxes: fixed_boxes(view, drawing),
        labels: drawing.edges.iter().map(|route| route.label).collect(),
        comparisons: 0,
    };
    let mut edges = Vec::from_iter(0..view.edges.len());
    edges.retain(|&edge| view.edges[edge].label.width > 0.0);
    edges.sort_by_key(|&edge| Reverse(view.edges[edge].count));

    let mut crowded = Vec::new();
    for edge in edges {
        if search.comparisons > COMPARISON_BUDGET {
            return None;
        }
        if search.is_crossed(edge) {
            match search.nearest_space(edge) {
                Some(label) => {
                    search.labels[edge] = label;
                    drawing.edges[edge].label = label;
                }
                None => crowded.push(edge),
            }
        }
    }
    Some(crowded)
}

/// Returns the boxes of the nodes, the captions, the self-loops and the arrowheads.
fn fixed_boxes(view: &SizedGraph, drawing: &Drawing) -> Vec<Rect> {
    let mut boxes = drawing.nodes.clone();
    for (node, &rect) in view.nodes.iter().zip(&drawing.nodes) {
        if node.has_caption() {
            boxes.push(caption_beside(rect, node.caption, 0.0));
        }
    }
    for (edge, route) in view.edges.iter().zip(&drawing.edges) {
        boxes.push(if edge.from == edge.to {
            route.curve.bounds().union_pt(route.tip)
        } else {
            Rect::from_points(route.curve.end(), route.tip).inflate(edge.thickness, 0.0)
        });
    }
    boxes
}

struct SpaceSearch<'a> {
    view: &'a SizedGraph,
    splines: &'a [Option<EdgeSpline>],
    fixed_boxes: Vec<Rect>,
    labels: Vec<Rect>,
    comparisons: usize,
}

impl SpaceSearch<'_> {
    fn is_crossed(&mut self, edge: usize) -> bool {
        self.comparisons += self.splines.len();
        let label = self.labels[edge];
        self.other_edges_between(edge, label.y0, label.y1)
            .any(|other| other.min < label.x1 && other.max > label.x0)
    }

    /// Returns the x coordinates that each other edge covers from `top` to `bottom`.
    fn other_edges_between(
        &self,
        edge: usize,
        top: f64,
        bottom: f64,
    ) -> impl Iterator<Item = XInterval> {
        let others = (0..self.splines.len()).filter(move |&other| other != edge);
        others.filter_map(move |other| {
            let xs = self.splines[other].as_ref()?.xs_between(top, bottom)?;
            Some(xs.widened(self.view.edges[other].thickness / 2.0))
        })
    }

    fn nearest_space(&mut self, edge: usize) -> Option<Rect> {
        let spline = self.splines[edge].as_ref()?;
        let label = self.labels[edge];
        for step in 0..=(MAX_SLIDE / Y_STEP) as u32 {
            for sign in [1.0, -1.0] {
                let y = label.center().y + sign * f64::from(step) * Y_STEP;
                let half_height = label.height() / 2.0;
                if y - half_height < spline.top.y || y + half_height > spline.bottom.y {
                    continue;
                }
                self.comparisons += 3 * self.splines.len();
                if let Some(x) = self.free_x(edge, spline, y) {
                    return Some(Rect::from_center_size(Point::new(x, y), label.size()));
                }
            }
        }
        None
    }

    /// Returns an x at which a label with its centre at `y` meets its own edge and nothing else.
    fn free_x(&self, edge: usize, spline: &EdgeSpline, y: f64) -> Option<f64> {
        let size = self.labels[edge].size();
        let top = y - size.height / 2.0;
        let bottom = y + size.height / 2.0;
        let own = spline.xs_between(top, bottom)?;

        let mut taken: Vec<XInterval> = self.other_edges_between(edge, top, bottom).collect();
        let other_labels = self.labels[..edge].iter().chain(&self.labels[edge + 1..]);
        for rect in self.fixed_boxes.iter().chain(other_labels) {
            if rect.width() > 0.0 && rect.y0 < bottom && rect.y1 > top {
                let xs = XInterval {
                    min: rect.x0,
                    max: rect.x1,
                };
                taken.push(xs.widened(BOX_CLEARANCE));
            }
        }
        let reach = own.widened(size.width);
        taken.retain(|other| other.min < reach.max && other.max > reach.min);
        taken.sort_by(|a, b| a.min.total_cmp(&b.min));

        let preferred_x = spline.x_at(y);
        let spaces = free_intervals(&taken, reach).into_iter();
        spaces
            .filter(|space| space.length() >= size.width)
            .filter(|space| space.min <= own.max && space.max >= own.min)
            .map(|space| space.widened(-size.width / 2.0).clamp(preferred_x))
            .min_by(|a, b| (a - preferred_x).abs().total_cmp(&(b - preferred_x).abs()))
    }
}

/// Returns the parts of `whole` that none of `taken` covers. `taken` is sorted by its left ends.
fn free_intervals(taken: &[XInterval], whole: XInterval) -> Vec<XInterval> {
    let mut free = Vec::new();
    let mut min = whole.min;
    for interval in taken {
        if interval.min > min {
            free.push(XInterval {
                min,
                max: interval.min,
            });
        }
        min = min.max(interval.max);
    }
    if whole.max > min {
        free.push(XInterval {
            min,
            max: whole.max,
        });
    }
    free
}
