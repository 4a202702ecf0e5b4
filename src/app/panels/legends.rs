//! The legends of exports, shown in a side panel.

use egui::{Sense, Ui, vec2};
use kurbo::Point;

use crate::app::canvas::{Camera, paint};
use crate::app::state::DisplayOptions;
use crate::scene::comparison::ComparisonScene;
use crate::scene::shapes::Shape;
use crate::scene::{Scene, legend};

/// Shows the colour scale of a log's map, and its kinds of edge or outline.
pub(crate) fn show_for_map(ui: &mut Ui, scene: &Scene, display: DisplayOptions) {
    let scale = scene.scale.unwrap_or_default();
    ui.add_space(4.0);
    show(ui, |corner| {
        legend::of_scale(scale, display.palette(), corner)
    });
    if scale.metrics.second.is_some() {
        ui.add_space(12.0);
    }
    show_kinds(ui, scene, display);
}

/// Shows the kinds of edge or outline, if the scene has any.
pub(crate) fn show_kinds(ui: &mut Ui, scene: &Scene, display: DisplayOptions) {
    let shapes_at = |corner: Point| legend::of_kinds(scene, display.palette(), corner);
    if !shapes_at(Point::ZERO).is_empty() {
        show(ui, shapes_at);
    }
}

pub(crate) fn show_for_comparison(ui: &mut Ui, scene: &ComparisonScene, display: DisplayOptions) {
    ui.add_space(8.0);
    if let Some(scale) = scene.difference_scale {
        show(ui, |corner| {
            legend::of_differences(scale, display.palette(), corner)
        });
    }
    show(ui, |corner| legend::of_links(display.palette(), corner));
}

/// `shapes_at` builds a legend from its top left corner.
fn show(ui: &mut Ui, shapes_at: impl FnOnce(Point) -> Vec<Shape<'static>>) {
    let size = vec2(legend::SIZE.width as f32, legend::SIZE.height as f32);
    let (rect, _) = ui.allocate_exact_size(size, Sense::hover());
    let shapes = shapes_at(Camera::IDENTITY.to_map(rect.min));
    paint::paint_shapes(ui.painter(), &shapes, Camera::IDENTITY);
}
