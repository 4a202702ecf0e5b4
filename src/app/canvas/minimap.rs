//! A small copy of the whole map, shown while the view has only a part of it.

use egui::{Painter, Rect, Sense, Stroke, StrokeKind, Ui, Vec2, vec2};
use kurbo::Point;

use super::camera::Camera;
use crate::app::state::DisplayOptions;
use crate::app::widgets::style;
use crate::scene::Scene;
use crate::scene::theme::Palette;

// These sizes are in screen points.
const MAX_SIZE: Vec2 = vec2(150.0, 150.0);
const MIN_SIZE: Vec2 = vec2(36.0, 36.0);
const PADDING: Vec2 = vec2(6.0, 6.0);
const CORNER_OFFSET: Vec2 = vec2(12.0, 12.0);
/// Thinner edges, and any beyond this number, would only blur a picture this small.
const MIN_EDGE_WEIGHT: f32 = 0.15;
const MAX_EDGES: usize = 300;

/// `camera` maps to the screen. Returns the point of the map that the user clicks or drags to.
pub(super) fn show(
    ui: &Ui,
    view: Rect,
    scene: &Scene,
    bounds: kurbo::Rect,
    camera: Camera,
    display: DisplayOptions,
) -> Option<Point> {
    if view
        .expand(4.0)
        .contains_rect(camera.rect_to_screen(bounds))
        || scene.nodes.is_empty()
    {
        return None;
    }
    let zoom = f64::min(
        f64::from(MAX_SIZE.x) / bounds.width(),
        f64::from(MAX_SIZE.y) / bounds.height(),
    );
    let map_size = vec2(
        (zoom * bounds.width()) as f32,
        (zoom * bounds.height()) as f32,
    );
    let size = map_size.max(MIN_SIZE) + 2.0 * PADDING;
    let frame = Rect::from_min_size(view.max - CORNER_OFFSET - size, size);
    let mini_camera = Camera::centred(bounds.center(), zoom, size).panned(frame.min.to_vec2());

    let painter = ui.painter_at(frame);
    let palette = display.palette();
    painter.rect(
        frame,
        6.0,
        palette.background,
        ui.visuals().window_stroke,
        StrokeKind::Inside,
    );
    paint_outline(&painter, scene, mini_camera, palette);
    let visible = kurbo::Rect::from_points(camera.to_map(view.min), camera.to_map(view.max));
    let visible = mini_camera
        .rect_to_screen(visible)
        .intersect(frame.shrink(1.0));
    let accent = style::accent(ui);
    painter.rect(
        visible,
        3.0,
        accent.gamma_multiply(0.1),
        Stroke::new(1.2, accent),
        StrokeKind::Inside,
    );

    // The arrow keys do the same as the minimap, so it takes no focus.
    let area = ui.interact(
        frame,
        ui.scope_id().with("minimap"),
        Sense::CLICK | Sense::DRAG,
    );
    let pointer = area.accessible_name("Minimap").interact_pointer_pos()?;
    Some(mini_camera.to_map(frame.clamp(pointer)))
}

fn paint_outline(painter: &Painter, scene: &Scene, camera: Camera, palette: &Palette) {
    let main_edges = scene
        .edges
        .iter()
        .filter(|edge| edge.weight > MIN_EDGE_WEIGHT);
    for edge in main_edges.take(MAX_EDGES) {
        // Every third control point lies on the curve.
        let joints = edge.route.curve.points().iter().step_by(3);
        let line = joints.map(|&point| camera.to_screen(point)).collect();
        painter.line(line, Stroke::new(0.7, palette.edge(0.0)));
    }
    for node in &scene.nodes {
        let colour = palette.activity(node.intensity, node.tint).border;
        painter.rect_filled(camera.rect_to_screen(node.rect).expand(0.4), 1.0, colour);
    }
}
