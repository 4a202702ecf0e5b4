//! One map as it is in the current frame.

use egui::{Rect, Response};

use crate::app::canvas::Camera;
use crate::graph::{GraphElement, NodeId};
use crate::scene::Scene;

pub(super) struct PaneFrame<'a> {
    pub(super) area: &'a Response,
    pub(super) scene: &'a Scene,
    /// This camera maps to the screen, rather than to the pane's corner.
    pub(super) camera: Camera,
    pub(super) hovered: Option<GraphElement>,
}

impl PaneFrame<'_> {
    pub(super) fn node_on_screen(&self, id: NodeId) -> Option<Rect> {
        Some(self.camera.rect_to_screen(self.scene.node(id)?.rect))
    }
}
