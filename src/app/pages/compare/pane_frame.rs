//! One pane as it is in the current frame.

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

/// A node or an edge of one pane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct PaneElement {
    pub(super) pane: usize,
    pub(super) element: GraphElement,
}

impl PaneFrame<'_> {
    pub(super) fn node_on_screen(&self, id: NodeId) -> Option<Rect> {
        Some(self.camera.rect_to_screen(self.scene.node(id)?.rect))
    }

    /// The start and the end can't be linked.
    pub(super) fn hovered_linkable_node(&self) -> Option<NodeId> {
        match self.hovered? {
            GraphElement::Node(node) if node.activity().is_some() => Some(node),
            _ => None,
        }
    }
}
