//! The cameras of one map, or of several side by side. They share a zoom, and ease to their goal.

use egui::{Pos2, Response, Ui};
use kurbo::{Point, Rect, Size, Vec2};

use super::camera::Camera;
use super::input::{self, WheelMode};
use crate::app::state::DisplayOptions;
use crate::compare::scrolling::ScrollMapping;

/// A comparison opens on the top of tall maps at this zoom, so that names can be read.
const READABLE_ZOOM: f64 = 0.62;
const ZOOM_STEP: f64 = 1.3;
/// A point that is closer than this to the border of its pane does not count as visible.
const VISIBILITY_MARGIN: f32 = 48.0;

/// How the other panes follow the one that is moved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum ScrollMode {
    #[default]
    Coupled,
    Independent,
    /// Linked nodes pass the middle of their panes together.
    Adaptive,
}

/// A point on the map of one pane.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PanePoint {
    pub(crate) pane: usize,
    pub(crate) point: Point,
}

#[derive(Default)]
pub(crate) struct PaneCameras {
    scroll_mode: ScrollMode,
    scroll_mapping: ScrollMapping,
    /// All panes have this size.
    viewport: egui::Vec2,
    /// The bounds of each pane's map.
    bounds: Vec<Rect>,
    /// Each camera is relative to its pane's corner. There are none until there is a map.
    current: Vec<Camera>,
    goal: CameraGoal,
    /// The pane that was moved last.
    leader: usize,
}

enum CameraGoal {
    /// The cameras show these bounds, and zoom out only for maps that outgrow them. With no bounds,
    /// they fit the next maps.
    Fit { bounds: Vec<Rect>, min_zoom: f64 },
    /// The cameras stay where the user has put them, whatever the filters.
    Stay(Vec<Camera>),
}

impl Default for CameraGoal {
    fn default() -> Self {
        Self::Fit {
            bounds: Vec::new(),
            min_zoom: READABLE_ZOOM,
        }
    }
}

/// A move of the leading pane's camera, which the others follow as the mode says.
#[derive(Clone, Copy)]
struct CameraMove {
    leader: usize,
    /// The offset of the camera's centre, in the map's points.
    offset: Vec2,
    zoom_factor: f64,
    mode: ScrollMode,
}

impl PaneCameras {
    /// Returns `None` until the pane has a map and has been shown.
    pub(crate) fn camera(&self, pane: usize) -> Option<Camera> {
        self.current.get(pane).copied()
    }

    pub(crate) fn viewport(&self) -> egui::Vec2 {
        self.viewport
    }

    pub(crate) fn scroll_mode(&self) -> ScrollMode {
        self.scroll_mode
    }

    /// Also undoes whatever independent scrolling has put between the panes.
    pub(crate) fn set_scroll_mode(&mut self, mode: ScrollMode) {
        self.scroll_mode = mode;
        self.realign();
    }

    /// Forgets the cameras, for panes that show other processes than before.
    pub(crate) fn reset(&mut self) {
        *self = Self {
            scroll_mode: self.scroll_mode,
            viewport: self.viewport,
            ..Self::default()
        };
    }

    pub(crate) fn has_maps(&self) -> bool {
        !self.bounds.is_empty()
    }

    pub(crate) fn set_maps(&mut self, bounds: Vec<Rect>, scroll_mapping: ScrollMapping) {
        self.bounds = bounds;
        self.scroll_mapping = scroll_mapping;
        match &mut self.goal {
            CameraGoal::Fit { bounds, .. } if bounds.is_empty() => bounds.clone_from(&self.bounds),
            _ if self.scroll_mode == ScrollMode::Adaptive => self.realign(),
            _ => {}
        }
    }

    pub(crate) fn fit(&mut self) {
        self.goal = CameraGoal::Fit {
            bounds: self.bounds.clone(),
            min_zoom: 0.0,
        };
    }

    pub(crate) fn zoom_in(&mut self) {
        self.zoom_by(ZOOM_STEP);
    }

    pub(crate) fn zoom_out(&mut self) {
        self.zoom_by(1.0 / ZOOM_STEP);
    }

    /// Puts a point in the middle of every pane, and zooms in to at least `min_zoom`.
    pub(crate) fn centre_on(&mut self, point: Point, min_zoom: f64) {
        let viewport = self.viewport;
        self.change_goal(|camera| Camera::centred(point, camera.zoom.max(min_zoom), viewport));
    }

    /// Brings each point to the middle of its pane, unless all are visible and readable already.
    /// The panes without a point follow the first one.
    pub(crate) fn reveal(&mut self, points: &[PanePoint]) {
        let Some(first) = points.first() else { return };
        let mut cameras = self.goal_cameras();
        let visible =
            egui::Rect::from_min_size(Pos2::ZERO, self.viewport).shrink(VISIBILITY_MARGIN);
        let is_visible =
            |target: &PanePoint| visible.contains(cameras[target.pane].to_screen(target.point));
        if cameras[first.pane].zoom >= READABLE_ZOOM && points.iter().all(is_visible) {
            return;
        }
        let zoom = cameras[first.pane].zoom.max(READABLE_ZOOM);
        for (pane, camera) in cameras.iter_mut().enumerate() {
            let mut centre = match points.iter().find(|target| target.pane == pane) {
                Some(target) => target.point,
                None => Point::new(camera.centre(self.viewport).x, first.point.y),
            };
            // A map that is narrower than its pane has no need to move sideways.
            if self.bounds[pane].width() * zoom < f64::from(self.viewport.x) {
                centre.x = self.bounds[pane].center().x;
            }
            *camera = Camera::centred(centre, zoom, self.viewport);
        }
        self.leader = first.pane;
        self.goal = CameraGoal::Stay(self.aligned_with(first.pane, &cameras));
    }

    /// Eases the cameras toward their goal, and then applies this frame's input on the panes.
    pub(crate) fn update(
        &mut self,
        ui: &Ui,
        panes: &[Response],
        viewport: egui::Vec2,
        display: DisplayOptions,
    ) {
        self.viewport = viewport;
        let goals = self.goal_cameras();
        if display.animate && self.current.len() == goals.len() {
            for (camera, &goal) in self.current.iter_mut().zip(&goals) {
                *camera = camera.approaching(goal, input::frame_seconds(ui));
            }
        } else {
            self.current.clone_from(&goals);
        }
        if self.current != goals {
            ui.ctx().request_repaint();
        }
        let wheel = if panes.len() > 1 {
            WheelMode::Scrolls
        } else {
            WheelMode::Zooms
        };
        for (pane, area) in panes.iter().enumerate() {
            self.apply_input(ui, pane, area, wheel);
        }
    }

    fn apply_input(&mut self, ui: &Ui, leader: usize, area: &Response, wheel: WheelMode) {
        let Some(before) = self.camera(leader) else {
            return;
        };
        let moves_alone = ui.input(|input| input.modifiers.shift || input.modifiers.alt);
        let mode = if moves_alone {
            ScrollMode::Independent
        } else {
            self.scroll_mode
        };
        // The pointer moves the cameras at once, and the keys only move their goal.
        let after = input::moved_by_pointer(ui, area, before, wheel);
        if after != before {
            let offset = after.centre(self.viewport) - before.centre(self.viewport);
            let change = CameraMove {
                leader,
                offset,
                zoom_factor: after.zoom / before.zoom,
                mode,
            };
            self.move_goal(change);
            self.current = self.moved(&self.current, change);
        }
        if let Some(pan) = input::pan_by_keys(ui, area) {
            let offset = -Vec2::new(f64::from(pan.x), f64::from(pan.y)) / after.zoom;
            self.move_goal(CameraMove {
                leader,
                offset,
                zoom_factor: 1.0,
                mode,
            });
            ui.ctx().request_repaint();
        }
    }

    fn zoom_by(&mut self, factor: f64) {
        let centre = (self.viewport / 2.0).to_pos2();
        self.change_goal(|camera| camera.zoomed(factor, centre));
    }

    fn change_goal(&mut self, change: impl Fn(Camera) -> Camera) {
        if self.has_maps() {
            self.goal = CameraGoal::Stay(self.goal_cameras().into_iter().map(change).collect());
        }
    }

    fn move_goal(&mut self, change: CameraMove) {
        self.leader = change.leader;
        self.goal = CameraGoal::Stay(self.moved(&self.goal_cameras(), change));
    }

    fn realign(&mut self) {
        if let CameraGoal::Stay(cameras) = &self.goal {
            self.goal = CameraGoal::Stay(self.aligned_with(self.leader, cameras));
        }
    }

    fn moved(&self, cameras: &[Camera], change: CameraMove) -> Vec<Camera> {
        let CameraMove {
            leader,
            offset,
            zoom_factor,
            mode,
        } = change;
        let leader_y = cameras[leader].centre(self.viewport).y;
        let move_pane = |(pane, camera): (usize, &Camera)| {
            let map_y = |y: f64| self.scroll_mapping.map_y(leader, pane, y);
            let offset = match mode {
                ScrollMode::Independent if pane != leader => Vec2::ZERO,
                ScrollMode::Adaptive => {
                    Vec2::new(offset.x, map_y(leader_y + offset.y) - map_y(leader_y))
                }
                ScrollMode::Coupled | ScrollMode::Independent => offset,
            };
            Camera::centred(
                camera.centre(self.viewport) + offset,
                camera.zoom * zoom_factor,
                self.viewport,
            )
        };
        cameras.iter().enumerate().map(move_pane).collect()
    }

    /// Moves each camera up or down to where the scroll mode puts it beside the leader's.
    fn aligned_with(&self, leader: usize, cameras: &[Camera]) -> Vec<Camera> {
        let align = |(pane, camera): (usize, &Camera)| {
            let centre = camera.centre(self.viewport);
            let leader_y = cameras[leader].centre(self.viewport).y;
            let y = match self.scroll_mode {
                ScrollMode::Coupled => leader_y,
                ScrollMode::Independent => centre.y,
                ScrollMode::Adaptive => self.scroll_mapping.map_y(leader, pane, leader_y),
            };
            Camera::centred(Point::new(centre.x, y), camera.zoom, self.viewport)
        };
        cameras.iter().enumerate().map(align).collect()
    }

    fn goal_cameras(&self) -> Vec<Camera> {
        match &self.goal {
            CameraGoal::Stay(cameras) => cameras.clone(),
            // A single map is always shown whole.
            CameraGoal::Fit { bounds, .. } if bounds.len() == 1 => self.fitting(bounds, 0.0),
            CameraGoal::Fit { bounds, min_zoom } => self.fitting(bounds, *min_zoom),
        }
    }

    fn fitting(&self, fitted: &[Rect], min_zoom: f64) -> Vec<Camera> {
        let bounds: Vec<Rect> = fitted
            .iter()
            .zip(&self.bounds)
            .map(|(fitted, now)| fitted.union(*now))
            .collect();
        let all = bounds
            .iter()
            .copied()
            .reduce(|a, b| a.union(b))
            .unwrap_or_default();
        let widest = bounds.iter().map(Rect::width).fold(0.0, f64::max);
        let whole_zoom = Camera::zoom_to_fit(Size::new(widest, all.height()), self.viewport);
        // The minimum gives way by up to a quarter, if that shows the whole width.
        let width_zoom = Camera::zoom_to_fit(Size::new(widest, 0.0), self.viewport);
        let zoom = whole_zoom.max(width_zoom.clamp(0.75 * min_zoom, min_zoom));
        let from_top =
            |own: &Rect| Camera::from_top(Rect { y0: all.y0, ..*own }, zoom, self.viewport);
        self.aligned_with(0, &Vec::from_iter(bounds.iter().map(from_top)))
    }
}
