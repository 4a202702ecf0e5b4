//! The cameras of several panes: one zoom, and scrolling that is coupled, independent or adaptive.

use egui::Ui;
use kurbo::{Point, Rect, Vec2};

use crate::app::DisplayOptions;
use crate::app::canvas::{Camera, input};
use crate::compare::scrolling::ScrollMapping;

/// A first look at a comparison is at the top of tall maps rather than at all of them, so that names can be read.
const READABLE_ZOOM: f64 = 0.62;
/// A place that is closer than this to the border of its pane does not count as in sight.
const MARGIN: f32 = 48.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum ScrollMode {
    #[default]
    Coupled,
    Independent,
    Adaptive,
}

#[derive(Default)]
pub(crate) struct PaneCameras {
    pub(crate) scrolling: ScrollMode,
    facing: ScrollMapping,
    /// Of every pane, as they are all one size.
    pub(crate) viewport: egui::Vec2,
    bounds: Vec<Rect>,
    /// Each relative to its pane's corner.
    pub(crate) cameras: Vec<Camera>,
    goal: CameraGoal,
    /// The pane that was moved last.
    leader: usize,
}

enum CameraGoal {
    /// They show these bounds, and draw back only for maps that outgrow them.
    Fit {
        bounds: Vec<Rect>,
        least_zoom: f64,
    },
    Stay(Vec<Camera>),
}

impl Default for CameraGoal {
    fn default() -> Self {
        Self::Fit {
            bounds: Vec::new(),
            least_zoom: READABLE_ZOOM,
        }
    }
}

impl PaneCameras {
    /// For other panes than before.
    pub(crate) fn reset(&mut self) {
        *self = Self {
            scrolling: self.scrolling,
            viewport: self.viewport,
            ..Self::default()
        };
    }

    pub(crate) fn change_to(&mut self, bounds: Vec<Rect>, facing: ScrollMapping) {
        (self.bounds, self.facing) = (bounds, facing);
        match &mut self.goal {
            CameraGoal::Fit { bounds, .. } if bounds.is_empty() => bounds.clone_from(&self.bounds),
            _ if self.scrolling == ScrollMode::Adaptive => self.bring_together(),
            _ => {}
        }
    }

    pub(crate) fn fit(&mut self) {
        self.goal = CameraGoal::Fit {
            bounds: self.bounds.clone(),
            least_zoom: 0.0,
        };
    }

    pub(crate) fn zoom_by(&mut self, factor: f64) {
        let centre = (self.viewport / 2.0).to_pos2();
        self.goal = CameraGoal::Stay(
            self.goal_cameras()
                .into_iter()
                .map(|camera| camera.zoomed(factor, centre))
                .collect(),
        );
    }

    /// Undoes whatever independent scrolling has put between the panes.
    pub(crate) fn bring_together(&mut self) {
        if let CameraGoal::Stay(cameras) = &self.goal {
            self.goal = CameraGoal::Stay(self.together(cameras, self.leader));
        }
    }

    /// Brings each of these places to the middle of its pane, unless all are in sight. The other panes follow the first.
    pub(crate) fn jump_to(&mut self, places: &[(usize, Point)]) {
        let (mut cameras, Some(&(leader, first))) = (self.goal_cameras(), places.first()) else {
            return;
        };
        let zoom = cameras[leader].zoom.max(READABLE_ZOOM);
        let sight = egui::Rect::from_min_size(egui::Pos2::ZERO, self.viewport).shrink(MARGIN);
        if zoom == cameras[leader].zoom
            && places
                .iter()
                .all(|&(pane, place)| sight.contains(cameras[pane].to_screen(place)))
        {
            return;
        }
        for (pane, camera) in cameras.iter_mut().enumerate() {
            let own = places
                .iter()
                .find(|&&(other, _)| other == pane)
                .map(|&(_, place)| place);
            let mut centre = own.unwrap_or(Point::new(camera.centre(self.viewport).x, first.y));
            // A map that is narrower than its pane has no need to move sideways.
            if self.bounds[pane].width() * zoom < f64::from(self.viewport.x) {
                centre.x = self.bounds[pane].center().x;
            }
            *camera = Camera::centred(centre, zoom, self.viewport);
        }
        (self.goal, self.leader) = (CameraGoal::Stay(self.together(&cameras, leader)), leader);
    }

    /// `moved` is where the pointer has put the camera of `leader`.
    pub(crate) fn lead(&mut self, leader: usize, moved: Camera, scrolling: ScrollMode) {
        let before = self.cameras[leader];
        if moved != before {
            let (by, factor) = (
                moved.centre(self.viewport) - before.centre(self.viewport),
                moved.zoom / before.zoom,
            );
            self.goal =
                CameraGoal::Stay(self.shifted(&self.goal_cameras(), leader, by, factor, scrolling));
            (self.cameras, self.leader) = (
                self.shifted(&self.cameras, leader, by, factor, scrolling),
                leader,
            );
        }
    }

    /// Like a drag of `pan`, but animated.
    pub(crate) fn nudge(&mut self, leader: usize, pan: egui::Vec2, scrolling: ScrollMode) {
        let by = -Vec2::new(f64::from(pan.x), f64::from(pan.y)) / self.cameras[leader].zoom;
        (self.goal, self.leader) = (
            CameraGoal::Stay(self.shifted(&self.goal_cameras(), leader, by, 1.0, scrolling)),
            leader,
        );
    }

    pub(crate) fn advance(&mut self, ui: &Ui, viewport: egui::Vec2, display: DisplayOptions) {
        self.viewport = viewport;
        let (goals, seconds) = (self.goal_cameras(), input::frame_seconds(ui));
        if display.animate && self.cameras.len() == goals.len() {
            self.cameras
                .iter_mut()
                .zip(&goals)
                .for_each(|(camera, &goal)| *camera = camera.approaching(goal, seconds));
        } else {
            self.cameras.clone_from(&goals);
        }
        if self.cameras != goals {
            ui.ctx().request_repaint();
        }
    }

    fn shifted(
        &self,
        cameras: &[Camera],
        leader: usize,
        by: Vec2,
        factor: f64,
        scrolling: ScrollMode,
    ) -> Vec<Camera> {
        let y = cameras[leader].centre(self.viewport).y;
        let shift = |(pane, camera): (usize, &Camera)| {
            let by = match scrolling {
                ScrollMode::Independent if pane != leader => Vec2::ZERO,
                ScrollMode::Adaptive => Vec2::new(
                    by.x,
                    self.facing.map_y(leader, pane, y + by.y) - self.facing.map_y(leader, pane, y),
                ),
                ScrollMode::Coupled | ScrollMode::Independent => by,
            };
            Camera::centred(
                camera.centre(self.viewport) + by,
                camera.zoom * factor,
                self.viewport,
            )
        };
        cameras.iter().enumerate().map(shift).collect()
    }

    fn together(&self, cameras: &[Camera], leader: usize) -> Vec<Camera> {
        let beside_leader = |(pane, camera): (usize, &Camera)| {
            let (own, leading) = (
                camera.centre(self.viewport),
                cameras[leader].centre(self.viewport).y,
            );
            let y = match self.scrolling {
                ScrollMode::Coupled => leading,
                ScrollMode::Independent => own.y,
                ScrollMode::Adaptive => self.facing.map_y(leader, pane, leading),
            };
            Camera::centred(Point::new(own.x, y), camera.zoom, self.viewport)
        };
        cameras.iter().enumerate().map(beside_leader).collect()
    }

    fn goal_cameras(&self) -> Vec<Camera> {
        let (fitted, least_zoom) = match &self.goal {
            CameraGoal::Stay(cameras) => return cameras.clone(),
            CameraGoal::Fit { bounds, least_zoom } => {
                (bounds, if bounds.len() > 1 { *least_zoom } else { 0.0 })
            }
        };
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
        let zoom_for =
            |height: f64| Camera::fitting(Rect::new(0.0, 0.0, widest, height), self.viewport).zoom;
        let zoom = zoom_for(all.height()).max(least_zoom.min(zoom_for(0.0).max(least_zoom * 0.75)));
        let cameras: Vec<Camera> = bounds
            .iter()
            .map(|own| Camera::from_top(Rect { y0: all.y0, ..*own }, zoom, self.viewport))
            .collect();
        self.together(&cameras, 0)
    }
}
