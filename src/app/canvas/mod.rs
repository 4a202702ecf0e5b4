//! The map on screen: its animation, its camera, and the pointer on it.

pub(crate) mod animated_scene;
pub(crate) mod camera;
pub(crate) mod input;
pub(crate) mod minimap;
pub(crate) mod paint;
pub(crate) mod pointer;
pub(crate) mod tokens;

use std::sync::Arc;

use egui::accesskit::Role;
use egui::{Response, Sense, Ui, WidgetInfo};
use kurbo::Rect;

use self::input::WheelMode;
use self::pointer::PointerPopups;
use super::DisplayOptions;
use super::pages::page::PageCommand;
use crate::filter::Filters;
use crate::graph::{GraphElement, NodeId};
use crate::scene::Scene;
use crate::scene::shapes::Highlight;

pub(crate) use crate::app::canvas::animated_scene::AnimatedScene;
pub(crate) use crate::app::canvas::animated_scene::paint_scene;
pub(crate) use crate::app::canvas::camera::Camera;
pub(crate) use crate::app::canvas::paint::paint;

/// What the camera zooms in to, at the least, when it goes to one place.
const CLOSE_ZOOM: f64 = 0.9;

/// What is shown on the map besides the map.
pub(crate) struct Overlay<'a> {
    /// A click changes it.
    pub(crate) selected: &'a mut Option<GraphElement>,
    pub(crate) way: &'a [NodeId],
    pub(crate) dots: &'a [(GraphElement, f64)],
}

#[derive(Default)]
pub(crate) struct MapCanvas {
    pub(crate) scene: AnimatedScene,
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
    pub(crate) fn change_to(&mut self, scene: Arc<Scene>, display: DisplayOptions) {
        self.scene.change_to(scene, display);
        if matches!(self.goal, Goal::FitNextMap) && !self.scene.scene.nodes.is_empty() {
            self.fit();
        }
    }

    pub(crate) fn fit(&mut self) {
        self.goal = Goal::Fit(self.scene.bounds);
    }

    pub(crate) fn move_to(&mut self, part: GraphElement) {
        if let Some(place) = pointer::place_of(&self.scene.scene, part) {
            self.goal = Goal::Stay(Camera::centred(
                place,
                self.goal_camera().zoom.max(CLOSE_ZOOM),
                self.viewport,
            ));
        }
    }

    pub(crate) fn zoom_by(&mut self, factor: f64) {
        self.goal = Goal::Stay(
            self.goal_camera()
                .zoomed(factor, (self.viewport / 2.0).to_pos2()),
        );
    }

    /// `cases` is the number that the map is drawn from.
    pub(crate) fn show(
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
        tokens::paint(&ui.painter_at(rect), &scene, overlay.dots, camera, display);
        self.inspector.show(area, &scene, focus, cases, filters);
        if let Some(centre) = minimap::show(ui, rect, &scene, self.scene.bounds, camera, display) {
            self.goal = Goal::Stay(Camera::centred(centre, camera.zoom, self.viewport));
        }
        input::zoom_buttons(ui, rect)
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
            let (goal, seconds) = (self.goal_camera(), input::frame_seconds(ui));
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
        let camera = input::by_pointer(ui, area, before, WheelMode::Zooms);
        if camera != before {
            (self.camera, self.goal) = (Some(camera), Goal::Stay(camera));
        }
        if let Some(pan) = input::by_keys(ui, area) {
            self.goal = Goal::Stay(self.goal_camera().panned(pan));
        }
    }
}
