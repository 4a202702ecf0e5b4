//! The cases of a replay on the map.

use egui::{Align2, FontId, Painter, Stroke};

use super::Camera;
use super::paint::flatten;
use crate::app::DisplayOptions;
use crate::graph::{EdgeId, GraphElement};
use crate::scene::Scene;

/// In the map's points.
const RADIUS: f64 = 4.0;

/// A case that waits is a dot on its edge. Those in an activity are counted at its corner.
pub(crate) fn paint(
    painter: &Painter,
    scene: &Scene,
    dots: &[(GraphElement, f64)],
    camera: Camera,
    display: DisplayOptions,
) {
    let (palette, radius) = (
        display.theme.palette(),
        (RADIUS * camera.zoom).clamp(2.2, 7.0) as f32,
    );
    let mut dots = dots.to_vec();
    dots.sort_by_key(|&(part, _)| part);
    for together in dots.chunk_by(|a, b| a.0 == b.0) {
        match together[0].0 {
            GraphElement::Node(node) => {
                let Some(index) = scene.node_index(node) else {
                    continue;
                };
                let corner = camera.rect_to_screen(scene.nodes[index].rect).right_top();
                painter.circle(
                    corner,
                    9.5,
                    palette.highlight,
                    Stroke::new(1.0, palette.background),
                );
                painter.text(
                    corner,
                    Align2::CENTER_CENTER,
                    together.len(),
                    FontId::proportional(10.0),
                    palette.background,
                );
            }
            GraphElement::Edge(EdgeId { from, to }) => {
                let Some(edge) = scene
                    .edges
                    .iter()
                    .find(|edge| edge.id == EdgeId { from, to })
                else {
                    continue;
                };
                let points = flatten(&edge.route.curve, 0.5, edge.route.curve.bounds());
                let travelled = points.windows(2).scan(0.0, |length, ends| {
                    *length += ends[0].distance(ends[1]);
                    Some(*length)
                });
                let ends: Vec<f64> = [0.0].into_iter().chain(travelled).collect();
                for &(_, share) in together.iter().filter(|_| points.len() > 1) {
                    let length = share * ends[ends.len() - 1];
                    let next = ends
                        .partition_point(|&end| end <= length)
                        .min(ends.len() - 1);
                    let point = points[next - 1].lerp(
                        points[next],
                        (length - ends[next - 1]) / (ends[next] - ends[next - 1]).max(1e-9),
                    );
                    painter.circle(
                        camera.to_screen(point),
                        radius,
                        palette.highlight,
                        Stroke::new(0.8, palette.background),
                    );
                }
            }
        }
    }
}
