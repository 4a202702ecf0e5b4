//! The legends of exports, shown in a side panel.

use egui::{Sense, Ui, vec2};
use kurbo::Point;

use crate::app::canvas::{Camera, paint};
use crate::app::state::DisplayOptions;
use crate::app::widgets::style;
use crate::scene::Scene;
use crate::scene::comparison::{ComparisonScene, LinkMatching, PaneScene};
use crate::scene::legend::{self, SceneLegend};
use crate::scene::shapes::Shape;

/// Shows the scales of a scene and its kinds of line, as far as it has any.
pub(crate) fn show_for_scene(ui: &mut Ui, scene: &Scene, display: DisplayOptions) {
    ui.add_space(4.0);
    show_scene_legend(
        ui,
        &SceneLegend::without_object_types(scene, display.palette(), Point::ZERO),
    );
}

pub(crate) fn show_for_comparison(
    ui: &mut Ui,
    scene: &ComparisonScene,
    matching: LinkMatching,
    display: DisplayOptions,
) {
    let palette = display.palette();
    ui.add_space(8.0);
    if let Some(scale) = scene.difference_scale {
        let shapes = legend::of_differences(scale, scene.side_names(), palette, Point::ZERO);
        show(ui, &shapes, legend::SIZE.height);
    }
    show(
        ui,
        &legend::of_links(scene, matching, palette, Point::ZERO),
        legend::SIZE.height,
    );
    let legend_of = |pane: &PaneScene| match (&scene.merged_map, scene.difference_scale) {
        (Some(merged), _) => SceneLegend::of_merged_map(&merged.scene, palette, Point::ZERO),
        (None, Some(_)) => SceneLegend::without_scale(&pane.scene, palette, Point::ZERO),
        (None, None) => SceneLegend::of_lines(&pane.scene, palette, Point::ZERO),
    };
    let legends = scene.panes.iter().map(legend_of);
    if let Some(legend) = legends.max_by_key(|legend| legend.shapes.len()) {
        show_scene_legend(ui, &legend);
    }
    if scene.difference_scale.is_none() && has_several_scales(scene) {
        ui.label(style::caption(
            "Each side has its own scale of colours and widths.",
        ));
    }
}

fn has_several_scales(scene: &ComparisonScene) -> bool {
    let scales = Vec::from_iter(scene.panes.iter().filter_map(|pane| pane.scene.scale));
    scales.iter().any(|scale| *scale != scales[0])
}

fn show_scene_legend(ui: &mut Ui, legend: &SceneLegend) {
    show(ui, &legend.shapes, legend.bounds.height());
}

/// The legend's top left corner has to be at the origin.
fn show(ui: &mut Ui, shapes: &[Shape<'_>], height: f64) {
    let size = vec2(legend::SIZE.width as f32, height as f32);
    let (rect, _) = ui.allocate_exact_size(size, Sense::hover());
    let camera = Camera::IDENTITY.panned(rect.min.to_vec2());
    paint::paint_shapes(ui.painter(), shapes, camera);
}
