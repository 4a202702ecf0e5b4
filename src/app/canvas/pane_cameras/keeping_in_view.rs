//! Keeps something to see in every pane of a comparison.

use kurbo::{Point, Rect, Size, Vec2};

use super::cameras::{PaneCameras, ScrollMode};
use super::pane_content::{MARGIN, PaneFill};
use crate::app::canvas::camera::Camera;
use crate::scene::bounding_box;

/// The opening view moves along the flow in steps of this share of a pane, at most this often.
const OPENING_STEP: f64 = 0.125;
const MAX_OPENING_STEPS: u32 = 40;

impl PaneCameras {
    /// Moves the cameras from the start of the flow to where every pane first looks filled, or
    /// else to where the emptiest is fullest. They don't go past the end of the maps.
    pub(super) fn opening_with_content(&self, at_start: Vec<Camera>) -> Vec<Camera> {
        if at_start.len() < 2 {
            return at_start;
        }
        let first_area = self.visible_area(at_start[0]);
        let step = OPENING_STEP * first_area.height();
        let distance_to_end = (self.all_bounds().y1 + MARGIN - first_area.y1).max(0.0);
        let mut best_fill = PaneFill::Sparse { node_count: 0 };
        let mut best = at_start.clone();
        for index in 0..MAX_OPENING_STEPS {
            let lowered = Vec2::new(0.0, distance_to_end.min(f64::from(index) * step));
            let cameras =
                Vec::from_iter(at_start.iter().map(|&camera| self.shifted(camera, lowered)));
            let mut cameras = self.aligned_with(0, &cameras);
            let mut min_fill = PaneFill::Filled;
            for (camera, content) in cameras.iter_mut().zip(&self.contents) {
                let shift = content.shift_to_most_nodes(self.visible_area(*camera));
                *camera = self.shifted(*camera, shift);
                min_fill = min_fill.min(content.fill_of(self.visible_area(*camera)));
            }
            if min_fill > best_fill {
                best_fill = min_fill;
                best = cameras;
            }
            if best_fill == PaneFill::Filled || lowered.y == distance_to_end {
                break;
            }
        }
        best
    }

    /// Returns where the cameras come to rest after the user has moved the leader's by `offset`.
    pub(super) fn kept_in_view(
        &self,
        mut cameras: Vec<Camera>,
        offset: Vec2,
        mode: ScrollMode,
    ) -> Vec<Camera> {
        if cameras.len() < 2 {
            return cameras;
        }
        let all_bounds = self.all_bounds();
        let within_bounds = |pane: usize, camera: Camera| {
            let mut bounds = self.direction.oriented_rect(self.bounds[pane]);
            if mode == ScrollMode::Coupled {
                bounds = Rect::new(bounds.x0, all_bounds.y0, bounds.x1, all_bounds.y1);
            }
            self.shifted(camera, shift_into(bounds, self.visible_area(camera)))
        };
        if mode == ScrollMode::Adaptive {
            cameras[self.leader] = within_bounds(self.leader, cameras[self.leader]);
            cameras = self.aligned_with(self.leader, &cameras);
        }
        // The cameras follow the nodes sideways, but not against the user's own sideways move.
        let offset = self.direction.oriented_vector(offset);
        let follows_nodes = mode == ScrollMode::Adaptive && offset.y.abs() > offset.x.abs();
        for (pane, camera) in cameras.iter_mut().enumerate() {
            *camera = within_bounds(pane, *camera);
            if follows_nodes {
                let shift = self.contents[pane].shift_to_nearest_node(self.visible_area(*camera));
                *camera = self.shifted(*camera, shift);
            }
        }
        cameras
    }

    /// Returns the box around all maps, as if they flowed down.
    fn all_bounds(&self) -> Rect {
        self.direction
            .oriented_rect(bounding_box(self.bounds.iter().copied()))
    }

    /// Returns what a camera shows, as if the map flowed down.
    fn visible_area(&self, camera: Camera) -> Rect {
        let size = Size::new(f64::from(self.viewport.x), f64::from(self.viewport.y)) / camera.zoom;
        self.direction
            .oriented_rect(Rect::from_center_size(camera.centre(self.viewport), size))
    }

    fn shifted(&self, camera: Camera, shift: Vec2) -> Camera {
        camera.following(self.direction.oriented_vector(shift))
    }
}

/// Returns the least shift after which `area` has its middle within `bounds`, or has all of them.
fn shift_into(bounds: Rect, area: Rect) -> Vec2 {
    let slack = (area.size() / 2.0 - bounds.size()).max(Size::ZERO);
    let allowed = bounds.inflate(slack.width, slack.height);
    let centre = area.center();
    Point::new(
        centre.x.clamp(allowed.x0, allowed.x1),
        centre.y.clamp(allowed.y0, allowed.y1),
    ) - centre
}
