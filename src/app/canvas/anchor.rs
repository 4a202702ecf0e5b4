//! The node that keeps its place on screen while the map around it changes.

use egui::Pos2;
use kurbo::{Point, Vec2};

use super::camera::Camera;
use crate::graph::{GraphElement, NodeId};
use crate::scene::Scene;

/// Where the user is looking, in one pane.
#[derive(Clone, Copy)]
pub(super) struct UserFocus {
    /// The camera is relative to the pane's corner.
    pub(super) camera: Camera,
    pub(super) viewport: egui::Vec2,
    pub(super) selected: Option<GraphElement>,
    /// The point that the user has zoomed in on or moved to, if they have moved the map at all.
    pub(super) point: Option<Pos2>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct AnchorNode {
    pub(super) pane: usize,
    pub(super) node: NodeId,
    /// The centre of the node was here on the map in the last frame.
    pub(super) position: Point,
}

impl AnchorNode {
    /// Returns the selected node, or else the one nearest to the user's point. It has to be in sight
    /// and in the next map too.
    pub(super) fn choose(
        pane: usize,
        focus: UserFocus,
        shown: &Scene,
        next: &Scene,
    ) -> Option<Self> {
        let visible = egui::Rect::from_min_size(Pos2::ZERO, focus.viewport);
        let on_screen = |rect: kurbo::Rect| focus.camera.rect_to_screen(rect);
        let candidates = shown.nodes.iter().filter(|node| {
            visible.intersects(on_screen(node.rect)) && next.node(node.id).is_some()
        });
        let is_selected = |id: NodeId| {
            let mut selected_nodes = focus.selected.into_iter().flat_map(GraphElement::nodes);
            selected_nodes.any(|selected| selected == id)
        };
        let node = match candidates.clone().find(|node| is_selected(node.id)) {
            Some(selected) => selected,
            None => {
                let point = focus.point?;
                let distance = |rect: kurbo::Rect| on_screen(rect).distance_to_pos(point);
                candidates.min_by(|a, b| distance(a.rect).total_cmp(&distance(b.rect)))?
            }
        };
        Some(Self {
            pane,
            node: node.id,
            position: node.rect.center(),
        })
    }

    /// Returns how far the node has moved on the map since the last call.
    pub(super) fn track(&mut self, scene: &Scene) -> Vec2 {
        let Some(node) = scene.node(self.node) else {
            return Vec2::ZERO;
        };
        let shift = node.rect.center() - self.position;
        self.position = node.rect.center();
        shift
    }
}
