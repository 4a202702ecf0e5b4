//! The whole map in small, while the view shows only a part of it.

use egui::{Rect, Sense, Stroke, StrokeKind, Ui, vec2};
use kurbo::Point;

use super::Camera;
use crate::app::DisplayOptions;
use crate::app::widgets::style;
use crate::scene::Scene;

/// In screen points.
const LARGEST: egui::Vec2 = vec2(130.0, 170.0);
const ABOVE_BUTTONS: egui::Vec2 = vec2(12.0, 48.0);
const PADDING: f32 = 6.0;

/// `camera` is that of the screen. Returns the place on the map that the pointer asks for.
pub(crate) fn show(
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
    let zoom = (f64::from(LARGEST.x) / bounds.width()).min(f64::from(LARGEST.y) / bounds.height());
    let size = vec2(
        (zoom * bounds.width()) as f32,
        (zoom * bounds.height()) as f32,
    )
    .max(vec2(36.0, 36.0))
        + 2.0 * vec2(PADDING, PADDING);
    let frame = Rect::from_min_size(view.max - ABOVE_BUTTONS - size, size);
    let small = Camera::centred(bounds.center(), zoom, size).panned(frame.min.to_vec2());
    let (painter, palette) = (ui.painter_at(frame), display.theme.palette());
    painter.rect(
        frame,
        6.0,
        palette.background,
        ui.visuals().window_stroke,
        StrokeKind::Inside,
    );
    for edge in scene
        .edges
        .iter()
        .filter(|edge| edge.intensity > 0.15)
        .take(300)
    {
        let corners = edge
            .route
            .curve
            .points()
            .iter()
            .step_by(3)
            .map(|&point| small.to_screen(point));
        painter.line(corners.collect(), Stroke::new(0.7, palette.edge(0.0)));
    }
    for node in &scene.nodes {
        painter.rect_filled(
            small.rect_to_screen(node.rect).expand(0.4),
            1.0,
            palette.activity(node.intensity, node.tint).border,
        );
    }
    let seen = small
        .rect_to_screen(kurbo::Rect::from_points(
            camera.to_map(view.min),
            camera.to_map(view.max),
        ))
        .intersect(frame.shrink(1.0));
    painter.rect(
        seen,
        3.0,
        style::accent(ui).gamma_multiply(0.1),
        Stroke::new(1.2, style::accent(ui)),
        StrokeKind::Inside,
    );
    // The arrow keys do the same, so it takes no focus.
    let area = ui
        .interact(
            frame,
            ui.scope_id().with("minimap"),
            Sense::CLICK | Sense::DRAG,
        )
        .accessible_name("Minimap");
    area.interact_pointer_pos()
        .map(|pointer| small.to_map(frame.clamp(pointer)))
}
