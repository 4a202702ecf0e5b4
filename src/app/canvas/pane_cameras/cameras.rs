//! The state of the cameras, and how the user moves them.

use egui::{Pos2, Response, Ui};
use kurbo::{Point, Rect, Vec2};

use super::pane_content::PaneContent;
use crate::analysis::{FlowDirection, LayoutKind};
use crate::app::canvas::anchor::AnchorNode;
use crate::app::canvas::camera::Camera;
use crate::app::canvas::fitting::MapsInView;
use crate::app::canvas::input;
use crate::app::state::DisplayOptions;
use crate::compare::scrolling::ScrollMapping;

const ZOOM_STEP: f64 = 1.3;
/// A point that is closer than this to the border of its pane does not count as visible.
const VISIBILITY_MARGIN: f32 = 48.0;
/// Panes that are at most this many points apart along the flow count as level.
const MAX_COUPLED_OFFSET: f64 = 12.0;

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
    pub(super) scroll_mode: ScrollMode,
    pub(super) scroll_mapping: ScrollMapping,
    /// All panes have this size.
    pub(super) viewport: egui::Vec2,
    /// The bounds of each pane's map.
    pub(super) bounds: Vec<Rect>,
    pub(super) contents: Vec<PaneContent>,
    /// Each camera is relative to its pane's corner. There are none until there is a map.
    pub(super) current: Vec<Camera>,
    pub(super) goal: CameraGoal,
    /// The pane that was moved last.
    pub(super) leader: usize,
    pub(super) direction: FlowDirection,
    /// The point of the leading pane that the user has zoomed in on or moved to.
    pub(super) focus: Option<Pos2>,
    pub(super) anchor: Option<AnchorNode>,
}

#[derive(Default)]
pub(super) enum CameraGoal {
    /// The cameras show the first maps at a size that can be read, whole or from their start.
    #[default]
    Opening,
    /// The cameras show these bounds whole.
    Fit(Vec<Rect>),
    /// The cameras show the maps whole, around a node that has kept its place.
    FitAround(Vec<Camera>),
    /// The cameras stay where they are, whatever the filters.
    Stay(Vec<Camera>),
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

    /// Returns whether the panes have moved against each other along the flow, or will when scrolled.
    pub(crate) fn are_out_of_step(&self) -> bool {
        let position = |camera: &Camera| self.direction.along(camera.origin.to_point());
        let differ = |[first, second]: &[Camera; 2]| {
            (position(first) - position(second)).abs() > MAX_COUPLED_OFFSET
        };
        self.scroll_mode != ScrollMode::Coupled || self.current.array_windows().any(differ)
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

    pub(crate) fn fit(&mut self) {
        self.goal = CameraGoal::Fit(self.bounds.clone());
        self.focus = None;
        self.anchor = None;
    }

    /// Shows maps in a new layout. A folded one is made to fill its area, and so is shown whole.
    pub(crate) fn start_over(&mut self, layout: &LayoutKind) {
        if layout.is_folded() {
            self.fit();
        } else {
            self.reopen();
        }
    }

    pub(super) fn reopen(&mut self) {
        self.goal = CameraGoal::Opening;
        self.focus = None;
        self.anchor = None;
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
        self.anchor = None;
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
        let readable_zoom = self.maps_in_view(&self.bounds).readable_zoom();
        if cameras[first.pane].zoom >= readable_zoom && points.iter().all(is_visible) {
            return;
        }
        let zoom = cameras[first.pane].zoom.max(readable_zoom);
        for (pane, camera) in cameras.iter_mut().enumerate() {
            let oriented = |point: Point| self.direction.oriented(point);
            let mut centre = match points.iter().find(|target| target.pane == pane) {
                Some(target) => oriented(target.point),
                None => Point::new(
                    oriented(camera.centre(self.viewport)).x,
                    oriented(first.point).y,
                ),
            };
            // A map that is narrower than its pane has no need to move sideways.
            let bounds = self.direction.oriented_rect(self.bounds[pane]);
            let pane_size = Point::new(f64::from(self.viewport.x), f64::from(self.viewport.y));
            if bounds.width() * zoom < oriented(pane_size).x {
                centre.x = bounds.center().x;
            }
            *camera = Camera::centred(oriented(centre), zoom, self.viewport);
        }
        self.leader = first.pane;
        self.focus = Some(self.centre());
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
        if viewport != self.viewport && matches!(self.goal, CameraGoal::FitAround(_)) {
            self.fit();
        }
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
        for (pane, area) in panes.iter().enumerate() {
            self.apply_input(ui, pane, area);
        }
    }

    fn apply_input(&mut self, ui: &Ui, leader: usize, area: &Response) {
        let Some(before) = self.camera(leader) else {
            return;
        };
        let moves_alone = ui.input(|input| input.modifiers.alt);
        let mode = if moves_alone {
            ScrollMode::Independent
        } else {
            self.scroll_mode
        };
        // The pointer moves the cameras at once, and the keys only move their goal.
        let after = input::moved_by_pointer(ui, area, before, self.direction);
        if after != before {
            let offset = after.centre(self.viewport) - before.centre(self.viewport);
            let change = CameraMove {
                leader,
                offset,
                zoom_factor: after.zoom / before.zoom,
                mode,
            };
            self.move_goal(change);
            if after.zoom != before.zoom {
                self.focus = area
                    .hover_pos()
                    .map(|pointer| pointer - area.rect.min.to_vec2());
            }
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
        let centre = self.centre();
        self.change_goal(|camera| camera.zoomed(factor, centre));
    }

    fn change_goal(&mut self, change: impl Fn(Camera) -> Camera) {
        if self.has_maps() {
            self.focus = Some(self.centre());
            self.goal = CameraGoal::Stay(self.goal_cameras().into_iter().map(change).collect());
        }
    }

    fn move_goal(&mut self, change: CameraMove) {
        self.leader = change.leader;
        self.focus = Some(self.centre());
        let moved = self.moved(&self.goal_cameras(), change);
        self.goal = CameraGoal::Stay(self.kept_in_view(moved, change.offset, change.mode));
    }

    pub(super) fn realign(&mut self) {
        if let CameraGoal::Stay(cameras) = &self.goal {
            let aligned = self.aligned_with(self.leader, cameras);
            let along = self.direction.oriented_vector(Vec2::new(0.0, 1.0));
            self.goal = CameraGoal::Stay(self.kept_in_view(aligned, along, self.scroll_mode));
        }
    }

    fn moved(&self, cameras: &[Camera], change: CameraMove) -> Vec<Camera> {
        let CameraMove {
            leader,
            offset,
            zoom_factor,
            mode,
        } = change;
        let leader_y = self.direction.along(cameras[leader].centre(self.viewport));
        let move_pane = |(pane, camera): (usize, &Camera)| {
            let map_y = |y: f64| self.scroll_mapping.map_y(leader, pane, y);
            let offset = match mode {
                ScrollMode::Independent if pane != leader => Vec2::ZERO,
                ScrollMode::Adaptive => {
                    let own = self.direction.oriented_vector(offset);
                    let along = map_y(leader_y + own.y) - map_y(leader_y);
                    self.direction.oriented_vector(Vec2::new(own.x, along))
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

    /// Moves each camera along the flow to where the scroll mode puts it beside the leader's.
    pub(super) fn aligned_with(&self, leader: usize, cameras: &[Camera]) -> Vec<Camera> {
        let align = |(pane, camera): (usize, &Camera)| {
            let centre = self.direction.oriented(camera.centre(self.viewport));
            let leader_y = self.direction.along(cameras[leader].centre(self.viewport));
            let y = match self.scroll_mode {
                ScrollMode::Coupled => leader_y,
                ScrollMode::Independent => centre.y,
                ScrollMode::Adaptive => self.scroll_mapping.map_y(leader, pane, leader_y),
            };
            let centre = self.direction.oriented(Point::new(centre.x, y));
            Camera::centred(centre, camera.zoom, self.viewport)
        };
        cameras.iter().enumerate().map(align).collect()
    }

    pub(super) fn goal_cameras(&self) -> Vec<Camera> {
        match &self.goal {
            CameraGoal::Stay(cameras) | CameraGoal::FitAround(cameras) => cameras.clone(),
            CameraGoal::Opening => {
                let maps = self.maps_in_view(&self.bounds);
                let at_start = maps.cameras_at(maps.opening_zoom());
                self.opening_with_content(self.aligned_with(0, &at_start))
            }
            CameraGoal::Fit(bounds) => {
                let maps = self.maps_in_view(bounds);
                maps.cameras_at(maps.whole_zoom())
            }
        }
    }

    pub(super) fn maps_in_view<'a>(&self, bounds: &'a [Rect]) -> MapsInView<'a> {
        MapsInView {
            bounds,
            direction: self.direction,
            viewport: self.viewport,
        }
    }

    pub(super) fn centre(&self) -> Pos2 {
        (self.viewport / 2.0).to_pos2()
    }
}
