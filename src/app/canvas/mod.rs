//! The map on screen: its animation, its camera, and the pointer on it.

mod camera;
mod paint;
mod pointer;

use std::borrow::Cow;
use std::sync::Arc;

use egui::accesskit::Role;
use egui::{Align, Button, CursorIcon, EventFilter, Key, Layout, Response, Sense, Ui, UiBuilder, WidgetInfo, vec2};
use kurbo::Rect;

pub(super) use self::camera::Camera;
pub(super) use self::paint::paint;
use super::Look;
use crate::filter::Filters;
use crate::scene::Scene;
use crate::scene::transition::{Phase, Transition};

pub(super) const ZOOM_STEP: f64 = 1.3;
/// The zoom for each point that the wheel turns, as an exponent.
const WHEEL_ZOOM: f32 = 0.004;
/// In screen points.
const KEY_PAN: f32 = 60.0;
const EDGE_REACH: f64 = 5.0;
/// A slow frame does not make an animation skip more than this many seconds.
const LONGEST_FRAME: f32 = 0.1;

#[derive(Default)]
pub(super) struct Canvas {
    /// The settled map, and its bounds.
    scene: Arc<Scene>,
    bounds: Rect,
    transition: Option<Transition>,
    /// Relative to the viewport's corner. `None` until there is a map.
    camera: Option<Camera>,
    goal: Goal,
    viewport: egui::Vec2,
    menu_activity: Option<String>,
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

impl Canvas {
    pub(super) fn change_to(&mut self, scene: Arc<Scene>, look: Look) {
        let transition = look.animate.then(|| Transition::new(&self.on_screen(), Arc::clone(&scene)));
        self.transition = transition.filter(|transition| transition.phase().is_some());
        self.bounds = scene.bounds();
        self.scene = scene;
        if matches!(self.goal, Goal::FitNextMap) && !self.scene.nodes.is_empty() {
            self.fit();
        }
    }

    pub(super) fn on_screen(&self) -> Cow<'_, Scene> {
        self.transition.as_ref().map_or(Cow::Borrowed(&self.scene), |transition| Cow::Owned(transition.frame()))
    }

    pub(super) fn phase(&self) -> Option<Phase> {
        self.transition.as_ref().and_then(Transition::phase)
    }

    pub(super) fn bounds(&self) -> Rect {
        self.bounds
    }

    pub(super) fn fit(&mut self) {
        self.goal = Goal::Fit(self.bounds);
    }

    pub(super) fn zoom_by(&mut self, factor: f64) {
        self.goal = Goal::Stay(self.goal_camera().zoomed(factor, (self.viewport / 2.0).to_pos2()));
    }

    /// `cases` is the number that the map is drawn from.
    pub(super) fn show(&mut self, ui: &mut Ui, look: Look, cases: u64, filters: &mut Filters) {
        let (rect, mut response) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Process map"));
        self.viewport = rect.size();
        self.steer(ui, &response);
        self.advance(ui, look);
        let Some(camera) = self.camera.map(|camera| camera.panned(rect.min.to_vec2())) else { return };

        let scene = self.on_screen();
        let pointer = response.hover_pos().filter(|_| !response.dragged());
        let focus =
            pointer.and_then(|pointer| pointer::focus_at(&scene, camera.to_map(pointer), EDGE_REACH / camera.zoom));
        paint(&ui.painter_at(rect), &scene.shapes(look.theme.palette(), focus), camera);
        // Painted text is invisible to a screen reader.
        for node in scene.nodes.iter().filter(|node| rect.intersects(camera.rect_to_screen(node.rect))) {
            let label = ui.interact(
                camera.rect_to_screen(node.rect).intersect(rect),
                response.id.with(("node", node.id.0)),
                Sense::hover(),
            );
            label.widget_info(|| {
                WidgetInfo::labeled(Role::Label, true, format!("{}: {}", node.face.name, node.frequency.count))
            });
        }
        if let Some(focus) = focus {
            response = response.on_hover_ui_at_pointer(|ui| pointer::tooltip(ui, &scene, focus, cases));
        }
        if response.secondary_clicked() {
            self.menu_activity = pointer::activity(&scene, focus);
        }
        if let Some(activity) = &self.menu_activity {
            response.context_menu(|ui| pointer::activity_menu(ui, activity, filters));
        }
        self.zoom_buttons(ui, rect);
    }

    fn goal_camera(&self) -> Camera {
        match self.goal {
            Goal::FitNextMap => Camera::IDENTITY,
            Goal::Fit(fitted) => Camera::fitting(fitted.union(self.bounds), self.viewport),
            Goal::Stay(camera) => camera,
        }
    }

    fn advance(&mut self, ui: &Ui, look: Look) {
        let seconds = f64::from(ui.input(|input| input.stable_dt).min(LONGEST_FRAME));
        if let Some(transition) = &mut self.transition {
            transition.advance(seconds);
            ui.ctx().request_repaint();
        }
        self.transition.take_if(|transition| transition.phase().is_none());
        if !matches!(self.goal, Goal::FitNextMap) {
            let goal = self.goal_camera();
            self.camera =
                Some(self.camera.filter(|_| look.animate).map_or(goal, |camera| camera.approaching(goal, seconds)));
            if self.camera != Some(goal) {
                ui.ctx().request_repaint();
            }
        }
    }

    fn steer(&mut self, ui: &Ui, response: &Response) {
        let Some(before) = self.camera else { return };
        let mut camera = before.panned(response.drag_delta());
        if response.dragged() {
            ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
        }
        if let Some(pointer) = response.hover_pos() {
            let (pinch, wheel) = ui.input(|input| (input.zoom_delta(), input.smooth_scroll_delta()));
            let factor = f64::from(pinch * (WHEEL_ZOOM * wheel.y).exp());
            camera = camera.zoomed(factor, pointer - response.rect.min.to_vec2()).panned(vec2(wheel.x, 0.0));
        }
        if camera != before {
            (self.camera, self.goal) = (Some(camera), Goal::Stay(camera));
        }
        if response.is_pointer_button_down_on() {
            response.request_focus();
        }
        if response.has_focus() {
            let arrows = EventFilter { horizontal_arrows: true, vertical_arrows: true, ..EventFilter::default() };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, arrows));
            let presses = |key: Key| ui.input(|input| input.num_presses(key)) as f32;
            let pan = KEY_PAN
                * vec2(
                    presses(Key::ArrowLeft) - presses(Key::ArrowRight),
                    presses(Key::ArrowUp) - presses(Key::ArrowDown),
                );
            if pan != egui::Vec2::ZERO {
                self.goal = Goal::Stay(self.goal_camera().panned(pan));
            }
        }
    }

    fn zoom_buttons(&mut self, ui: &mut Ui, rect: egui::Rect) {
        let mut corner =
            ui.new_child(UiBuilder::new().max_rect(rect.shrink(12.0)).layout(Layout::right_to_left(Align::Max)));
        corner.spacing_mut().item_spacing.x = 4.0;
        let mut button = |text: &str, name: &str| {
            corner.add(Button::new(text).min_size(vec2(26.0, 26.0))).accessible_name(name).on_hover_text(name).clicked()
        };
        let [fit, zoom_in, zoom_out] =
            [button("Fit", "Fit the map"), button("+", "Enlarge the map"), button("−", "Shrink the map")];
        if fit {
            self.fit();
        } else if zoom_in || zoom_out {
            self.zoom_by(if zoom_in { ZOOM_STEP } else { 1.0 / ZOOM_STEP });
        }
    }
}
