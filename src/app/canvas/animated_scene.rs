//! One map and its animation, wherever it is shown.

use std::borrow::Cow;
use std::sync::Arc;

use egui::accesskit::Role;
use egui::{Response, Sense, Ui, WidgetInfo};
use kurbo::Rect;

use super::{Camera, input, paint};
use crate::app::DisplayOptions;
use crate::scene::Scene;
use crate::scene::shapes::Highlight;
use crate::scene::transition::{SceneTransition, TransitionPhase};

const MAX_NAMED_EDGES: usize = 300;

#[derive(Default)]
pub(crate) struct AnimatedScene {
    /// The settled map, and its bounds.
    pub(crate) scene: Arc<Scene>,
    pub(crate) bounds: Rect,
    transition: Option<SceneTransition>,
}

impl AnimatedScene {
    pub(crate) fn change_to(&mut self, scene: Arc<Scene>, display: DisplayOptions) {
        let transition = display
            .animate
            .then(|| SceneTransition::new(&self.on_screen(), Arc::clone(&scene)));
        self.transition = transition.filter(|transition| transition.phase().is_some());
        self.bounds = scene.bounds();
        self.scene = scene;
    }

    pub(crate) fn on_screen(&self) -> Cow<'_, Scene> {
        self.transition
            .as_ref()
            .map_or(Cow::Borrowed(&self.scene), |transition| {
                Cow::Owned(transition.frame())
            })
    }

    pub(crate) fn phase(&self) -> Option<TransitionPhase> {
        self.transition.as_ref().and_then(SceneTransition::phase)
    }

    pub(crate) fn advance(&mut self, ui: &Ui) {
        if let Some(transition) = &mut self.transition {
            transition.advance(input::frame_seconds(ui));
            ui.ctx().request_repaint();
        }
        self.transition
            .take_if(|transition| transition.phase().is_none());
    }
}

/// Paints a scene into `area`, and names its nodes, since painted text is invisible to a screen reader.
pub(crate) fn paint_scene(
    ui: &Ui,
    area: &Response,
    scene: &Scene,
    camera: Camera,
    display: DisplayOptions,
    highlight: Highlight<'_>,
) {
    paint(
        &ui.painter_at(area.rect),
        &scene.shapes(display.theme.palette(), highlight),
        camera,
    );
    // A tangled map has thousands of labels, which would drown a screen reader and slow the frame.
    for edge in scene.edges.iter().filter(|edge| {
        scene.edges.len() <= MAX_NAMED_EDGES
            && area
                .rect
                .intersects(camera.rect_to_screen(edge.route.label))
    }) {
        let rect = camera.rect_to_screen(edge.route.label).intersect(area.rect);
        let title = |node| {
            scene
                .node_index(node)
                .map(|index| scene.nodes[index].appearance.title())
                .unwrap_or_default()
        };
        let name = || {
            format!(
                "From {} to {}, {}",
                title(edge.id.from),
                title(edge.id.to),
                edge.metric_label.text
            )
        };
        ui.interact(rect, area.id.with(edge.id), Sense::hover())
            .widget_info(|| WidgetInfo::labeled(Role::Label, true, name()));
    }
    for node in scene
        .nodes
        .iter()
        .filter(|node| area.rect.intersects(camera.rect_to_screen(node.rect)))
    {
        let label = ui.interact(
            camera.rect_to_screen(node.rect).intersect(area.rect),
            area.id.with(("node", node.id.0)),
            Sense::hover(),
        );
        let name = || {
            scene.scale.map_or_else(
                || node.appearance.title(),
                |_| format!("{}: {}", node.appearance.name, node.frequency.count),
            )
        };
        label.widget_info(|| WidgetInfo::labeled(Role::Label, true, name()));
    }
}
