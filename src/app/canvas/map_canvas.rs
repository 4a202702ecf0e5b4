//! One map that fills an area, with its tooltips and its minimap.

use std::sync::Arc;

use egui::accesskit::Role;
use egui::{Sense, Ui, WidgetInfo};

use super::animated_scene::AnimatedScene;
use super::pane_cameras::{MapChange, PaneCameras, RefitMode};
use super::pointer::{self, PointerPopups};
use super::selection::MapSelection;
use super::{minimap, paint, tokens};
use crate::analysis::ViewRequest;
use crate::analysis::document::replay::ReplayToken;
use crate::app::state::DisplayOptions;
use crate::compare::scrolling::ScrollMapping;
use crate::graph::{GraphElement, NodeId};
use crate::scene::Scene;
use crate::scene::shapes::Highlight;

/// Moving to one node or edge zooms in to at least this.
const CLOSE_UP_ZOOM: f64 = 0.9;

/// What is shown on top of the map.
pub(crate) struct MapOverlay<'a> {
    /// A click on the map changes the selection.
    pub(crate) selection: &'a mut MapSelection,
    /// The path of one case or variant, which is highlighted.
    pub(crate) path: &'a [NodeId],
    pub(crate) tokens: &'a [ReplayToken],
}

#[derive(Default)]
pub(crate) struct MapCanvas {
    pub(crate) scene: AnimatedScene,
    pub(crate) cameras: PaneCameras,
    popups: PointerPopups,
}

impl MapCanvas {
    /// Returns a canvas that shows its map whole, however small that makes it.
    pub(crate) fn fitted() -> Self {
        let mut canvas = Self::default();
        canvas.cameras.fit();
        canvas
    }

    pub(crate) fn set_scene(
        &mut self,
        scene: Arc<Scene>,
        selected: Option<GraphElement>,
        refit: RefitMode,
        animate: bool,
    ) {
        // The camera waits for a map that has something to show.
        if !scene.nodes.is_empty() {
            let change = MapChange {
                shown: &self.scene.current_frame(),
                next: &scene,
                selected,
                linked_centres: Vec::new(),
            };
            self.cameras
                .set_maps(&[change], ScrollMapping::default(), refit);
        }
        self.scene.set_target(scene, animate);
    }

    pub(crate) fn move_to(&mut self, element: GraphElement) {
        if let Some(point) = pointer::position_of(self.scene.target(), element) {
            self.cameras.centre_on(point, CLOSE_UP_ZOOM);
        }
    }

    /// Unlike [`Self::move_to`], this keeps the zoom.
    pub(crate) fn centre_on(&mut self, node: NodeId) {
        if let Some(node) = self.scene.target().node(node) {
            self.cameras.centre_on(node.rect.center(), 0.0);
        }
    }

    /// `cases` is the number of cases that the map is counted from. The context menu edits the
    /// request.
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        display: DisplayOptions,
        cases: u64,
        request: &mut ViewRequest,
        overlay: MapOverlay<'_>,
    ) {
        let (rect, area) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        area.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Process map"));
        self.cameras
            .update(ui, std::slice::from_ref(&area), rect.size(), display);
        self.scene.advance(ui);

        let scene = self.scene.current_frame();
        self.cameras.follow_anchor(0, &scene);
        let Some(camera) = self.cameras.camera(0) else {
            return;
        };
        let camera = camera.panned(rect.min.to_vec2());
        let hovered = pointer::hovered_element(&area, &scene, camera)
            .filter(|&element| self.scene.target().has(element));
        if area.clicked() {
            let adds = ui.input(|input| input.modifiers.command || input.modifiers.shift);
            overlay.selection.handle_click(
                hovered.filter(|&element| is_selectable(&scene, element)),
                adds,
            );
        }
        // Tokens have the highlight's colour, and would vanish on a highlighted selection.
        let nodes = overlay.selection.nodes();
        let shows_selection =
            overlay.path.is_empty() && overlay.tokens.is_empty() && nodes.len() < 2;
        let highlight = Highlight {
            focus: hovered.or(overlay.selection.element.filter(|_| shows_selection)),
            path: overlay.path,
        };
        paint::paint_scene(ui, &area, &scene, camera, display, highlight);
        if nodes.len() > 1 {
            paint::paint_rings(&ui.painter_at(rect), &scene, nodes, camera, display);
        }
        tokens::paint(
            &ui.painter_at(rect),
            &scene,
            overlay.tokens,
            camera,
            display,
        );
        self.popups.show(area, &scene, hovered, cases, request);
        if let Some(centre) = minimap::show(ui, rect, &scene, self.scene.bounds(), camera, display)
        {
            self.cameras.centre_on(centre, 0.0);
        }
    }
}

/// The start and the end have no details to show.
fn is_selectable(scene: &Scene, element: GraphElement) -> bool {
    match element {
        GraphElement::Node(NodeId::START | NodeId::END) => false,
        GraphElement::Node(id) => scene
            .node(id)
            .is_some_and(|node| node.appearance.object_type.is_none()),
        GraphElement::Edge(_) => true,
    }
}
