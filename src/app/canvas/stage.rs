//! One map and its animation, wherever it is shown.

use std::borrow::Cow;
use std::sync::Arc;

use egui::accesskit::Role;
use egui::{Response, Sense, Ui, WidgetInfo};
use kurbo::Rect;

use super::{Camera, paint, steering};
use crate::app::Look;
use crate::scene::Scene;
use crate::scene::shapes::Spotlight;
use crate::scene::transition::{Phase, Transition};

const MOST_NAMED_EDGES: usize = 300;

#[derive(Default)]
pub(in crate::app) struct Stage {
    /// The settled map, and its bounds.
    pub(in crate::app) scene: Arc<Scene>,
    pub(in crate::app) bounds: Rect,
    transition: Option<Transition>,
}

impl Stage {
    pub(in crate::app) fn change_to(&mut self, scene: Arc<Scene>, look: Look) {
        let transition = look
            .animate
            .then(|| Transition::new(&self.on_screen(), Arc::clone(&scene)));
        self.transition = transition.filter(|transition| transition.phase().is_some());
        self.bounds = scene.bounds();
        self.scene = scene;
    }

    pub(in crate::app) fn on_screen(&self) -> Cow<'_, Scene> {
        self.transition
            .as_ref()
            .map_or(Cow::Borrowed(&self.scene), |transition| {
                Cow::Owned(transition.frame())
            })
    }

    pub(in crate::app) fn phase(&self) -> Option<Phase> {
        self.transition.as_ref().and_then(Transition::phase)
    }

    pub(in crate::app) fn advance(&mut self, ui: &Ui) {
        if let Some(transition) = &mut self.transition {
            transition.advance(steering::frame_seconds(ui));
            ui.ctx().request_repaint();
        }
        self.transition
            .take_if(|transition| transition.phase().is_none());
    }
}

/// Paints a scene into `area`, and names its nodes, since painted text is invisible to a screen reader.
pub(in crate::app) fn present(
    ui: &Ui,
    area: &Response,
    scene: &Scene,
    camera: Camera,
    look: Look,
    spotlight: Spotlight<'_>,
) {
    paint(
        &ui.painter_at(area.rect),
        &scene.shapes(look.theme.palette(), spotlight),
        camera,
    );
    // A tangled map has thousands of labels, which would drown a screen reader and slow the frame.
    for edge in scene.edges.iter().filter(|edge| {
        scene.edges.len() <= MOST_NAMED_EDGES
            && area
                .rect
                .intersects(camera.rect_to_screen(edge.route.label))
    }) {
        let rect = camera.rect_to_screen(edge.route.label).intersect(area.rect);
        let title = |node| {
            scene
                .node_index(node)
                .map(|index| scene.nodes[index].face.title())
                .unwrap_or_default()
        };
        let name = || {
            format!(
                "From {} to {}, {}",
                title(edge.ends.0),
                title(edge.ends.1),
                edge.figure.text
            )
        };
        ui.interact(rect, area.id.with(edge.ends), Sense::hover())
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
                || node.face.title(),
                |_| format!("{}: {}", node.face.name, node.frequency.count),
            )
        };
        label.widget_info(|| WidgetInfo::labeled(Role::Label, true, name()));
    }
}
