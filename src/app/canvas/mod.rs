//! The map on screen: its animation, its camera, and the pointer on it.

mod camera;
mod dots;
mod minimap;
mod paint;
pub(super) mod pointer;
mod stage;
pub(super) mod steering;

use std::sync::Arc;

use egui::accesskit::Role;
use egui::{Response, Sense, Ui, WidgetInfo};
use kurbo::Rect;

pub(super) use self::camera::Camera;
pub(super) use self::paint::paint;
use self::pointer::PointerPopups;
pub(super) use self::stage::{AnimatedScene, paint_scene};
use self::steering::WheelMode;
use super::DisplayOptions;
use super::page::PageCommand;
use crate::filter::Filters;
use crate::graph::{GraphElement, NodeId};
use crate::scene::Scene;
use crate::scene::shapes::Highlight;

/// What the camera zooms in to, at the least, when it goes to one place.
const CLOSE_ZOOM: f64 = 0.9;

/// What is shown on the map besides the map.
pub(super) struct Overlay<'a> {
    /// A click changes it.
    pub(super) selected: &'a mut Option<GraphElement>,
    pub(super) way: &'a [NodeId],
    pub(super) dots: &'a [(GraphElement, f64)],
}

#[derive(Default)]
pub(super) struct MapCanvas {
    pub(super) scene: AnimatedScene,
    /// Relative to the viewport's corner. `None` until there is a map.
    camera: Option<Camera>,
    goal: Goal,
    viewport: egui::Vec2,
    inspector: PointerPopups,
}

/// Where the camera is headed.
#[derive(Clone, Copy, Default)]
enum Goal {
    #[default]
    FitNextMap,
    /// It shows these bounds, and draws back only for a map that outgrows them.
    Fit(Rect),
    /// Where the user put it. No filter moves it from there.
    Stay(Camera),
}

impl MapCanvas {
    pub(super) fn change_to(&mut self, scene: Arc<Scene>, display: DisplayOptions) {
        self.scene.change_to(scene, display);
        if matches!(self.goal, Goal::FitNextMap) && !self.scene.scene.nodes.is_empty() {
            self.fit();
        }
    }

    pub(super) fn fit(&mut self) {
        self.goal = Goal::Fit(self.scene.bounds);
    }

    pub(super) fn move_to(&mut self, part: GraphElement) {
        if let Some(place) = pointer::place_of(&self.scene.scene, part) {
            self.goal = Goal::Stay(Camera::centred(
                place,
                self.goal_camera().zoom.max(CLOSE_ZOOM),
                self.viewport,
            ));
        }
    }

    pub(super) fn zoom_by(&mut self, factor: f64) {
        self.goal = Goal::Stay(
            self.goal_camera()
                .zoomed(factor, (self.viewport / 2.0).to_pos2()),
        );
    }

    /// `cases` is the number that the map is drawn from.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        display: DisplayOptions,
        cases: u64,
        filters: &mut Filters,
        overlay: Overlay<'_>,
    ) -> Option<PageCommand> {
        let (rect, area) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        area.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Process map"));
        self.viewport = rect.size();
        self.steer(ui, &area);
        self.advance(ui, display);
        let camera = self.camera?.panned(rect.min.to_vec2());

        let scene = self.scene.on_screen();
        let focus = pointer::focus_on(&area, &scene, camera);
        if area.clicked() {
            *overlay.selected = focus.filter(
                |&part| !matches!(part, GraphElement::Node(node) if node.activity().is_none()),
            );
        }
        // Dots have the colour of what is lit, and would vanish on it.
        let selected = overlay
            .selected
            .filter(|_| overlay.way.is_empty() && overlay.dots.is_empty());
        paint_scene(
            ui,
            &area,
            &scene,
            camera,
            display,
            Highlight {
                focus: focus.or(selected),
                path: overlay.way,
            },
        );
        dots::paint(&ui.painter_at(rect), &scene, overlay.dots, camera, display);
        self.inspector.show(area, &scene, focus, cases, filters);
        if let Some(centre) = minimap::show(ui, rect, &scene, self.scene.bounds, camera, display) {
            self.goal = Goal::Stay(Camera::centred(centre, camera.zoom, self.viewport));
        }
        steering::zoom_buttons(ui, rect)
    }

    fn goal_camera(&self) -> Camera {
        match self.goal {
            Goal::FitNextMap => Camera::IDENTITY,
            Goal::Fit(fitted) => Camera::fitting(fitted.union(self.scene.bounds), self.viewport),
            Goal::Stay(camera) => camera,
        }
    }

    fn advance(&mut self, ui: &Ui, display: DisplayOptions) {
        self.scene.advance(ui);
        if !matches!(self.goal, Goal::FitNextMap) {
            let (goal, seconds) = (self.goal_camera(), steering::frame_seconds(ui));
            self.camera = Some(
                self.camera
                    .filter(|_| display.animate)
                    .map_or(goal, |camera| camera.approaching(goal, seconds)),
            );
            if self.camera != Some(goal) {
                ui.ctx().request_repaint();
            }
        }
    }

    fn steer(&mut self, ui: &Ui, area: &Response) {
        let Some(before) = self.camera else { return };
        let camera = steering::by_pointer(ui, area, before, WheelMode::Zooms);
        if camera != before {
            (self.camera, self.goal) = (Some(camera), Goal::Stay(camera));
        }
        if let Some(pan) = steering::by_keys(ui, area) {
            self.goal = Goal::Stay(self.goal_camera().panned(pan));
        }
    }
}
