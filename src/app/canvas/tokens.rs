//! The cases of a replay, painted on the map.

use egui::{Align2, FontId, Painter, Stroke};
use kurbo::Point;

use super::camera::Camera;
use super::paint::flatten;
use crate::analysis::document::replay::ReplayToken;
use crate::app::state::DisplayOptions;
use crate::graph::GraphElement;
use crate::layout::Curve;
use crate::scene::Scene;

/// A token's radius, in the map's points.
const RADIUS: f64 = 4.0;

/// A case that waits is a dot on its edge. The cases in an activity are counted at its corner.
pub(super) fn paint(
    painter: &Painter,
    scene: &Scene,
    tokens: &[ReplayToken],
    camera: Camera,
    display: DisplayOptions,
) {
    let palette = display.palette();
    let radius = (RADIUS * camera.zoom).clamp(2.2, 7.0) as f32;
    let mut tokens = tokens.to_vec();
    tokens.sort_by_key(|token| token.element);
    for group in tokens.chunk_by(|a, b| a.element == b.element) {
        match group[0].element {
            GraphElement::Node(id) => {
                let Some(node) = scene.node(id) else { continue };
                let corner = camera.rect_to_screen(node.rect).right_top();
                painter.circle(
                    corner,
                    9.5,
                    palette.highlight,
                    Stroke::new(1.0, palette.background),
                );
                painter.text(
                    corner,
                    Align2::CENTER_CENTER,
                    group.len(),
                    FontId::proportional(10.0),
                    palette.background,
                );
            }
            GraphElement::Edge(id) => {
                let Some(line) = scene
                    .edge(id)
                    .and_then(|edge| MeasuredLine::new(&edge.route.curve))
                else {
                    continue;
                };
                for token in group {
                    let centre = camera.to_screen(line.point_at(token.progress));
                    painter.circle(
                        centre,
                        radius,
                        palette.highlight,
                        Stroke::new(0.8, palette.background),
                    );
                }
            }
        }
    }
}

/// A polyline of at least two points, with each point's distance from the start.
struct MeasuredLine {
    points: Vec<Point>,
    distances: Vec<f64>,
}

impl MeasuredLine {
    fn new(curve: &Curve) -> Option<Self> {
        let points = flatten(curve, 0.5, curve.bounds());
        let mut distances = vec![0.0];
        let mut length = 0.0;
        for &[from, to] in points.array_windows() {
            length += from.distance(to);
            distances.push(length);
        }
        (points.len() > 1).then_some(Self { points, distances })
    }

    /// `progress` is the share of the whole length, from 0 to 1.
    fn point_at(&self, progress: f64) -> Point {
        let Self { points, distances } = self;
        let last = distances.len() - 1;
        let distance = progress * distances[last];
        let after = distances
            .partition_point(|&other| other <= distance)
            .min(last);
        let before = after - 1;
        let segment_length = (distances[after] - distances[before]).max(1e-9);
        points[before].lerp(
            points[after],
            (distance - distances[before]) / segment_length,
        )
    }
}
