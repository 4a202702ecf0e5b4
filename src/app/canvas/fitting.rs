//! The cameras that show maps whole, or from their start at a size that can be read.

use egui::Pos2;
use kurbo::{Point, Rect, Size};

use super::camera::Camera;
use crate::analysis::FlowDirection;
use crate::scene::bounding_box;

/// A single map opens with names of 11 points, or whole if that leaves them at least 10.
const SINGLE_MAP: OpeningZoom = OpeningZoom {
    usual: 0.8,
    min: 0.72,
};
/// The panes of a comparison are narrower. Their figures still show.
const COMPARISON: OpeningZoom = OpeningZoom {
    usual: 0.62,
    min: 0.56,
};
/// To keep a node in place, a fitted map shrinks at most to this share of its fitted size.
const MIN_SHARE_OF_FITTED_ZOOM: f64 = 0.6;

struct OpeningZoom {
    usual: f64,
    /// The zoom may be as low as this, if that shows the whole map or its whole breadth.
    min: f64,
}

/// The maps of all panes, which share a zoom.
#[derive(Clone, Copy)]
pub(super) struct MapsInView<'a> {
    pub(super) bounds: &'a [Rect],
    pub(super) direction: FlowDirection,
    pub(super) viewport: egui::Vec2,
}

impl MapsInView<'_> {
    /// Returns the zoom at which the user can read the names.
    pub(super) fn readable_zoom(self) -> f64 {
        self.opening().usual
    }

    pub(super) fn whole_zoom(self) -> f64 {
        Camera::zoom_to_fit(self.size(), self.viewport)
    }

    pub(super) fn opening_zoom(self) -> f64 {
        let OpeningZoom { usual, min } = self.opening();
        let breadth = match self.direction {
            FlowDirection::Down => Size::new(self.size().width, 0.0),
            FlowDirection::Right => Size::new(0.0, self.size().height),
        };
        let breadth_zoom = Camera::zoom_to_fit(breadth, self.viewport);
        if self.whole_zoom() >= min {
            self.whole_zoom()
        } else if breadth_zoom >= min {
            breadth_zoom.min(usual)
        } else {
            usual
        }
    }

    /// Returns cameras that show where the flow starts.
    pub(super) fn cameras_at(self, zoom: f64) -> Vec<Camera> {
        let Rect { x0, y0, .. } = self.union();
        let camera_of = |own: &Rect| match self.direction {
            FlowDirection::Down => Camera::from_top(Rect { y0, ..*own }, zoom, self.viewport),
            FlowDirection::Right => Camera::from_left(Rect { x0, ..*own }, zoom, self.viewport),
        };
        self.bounds.iter().map(camera_of).collect()
    }

    /// Returns the zoom at which a single map is whole with its `point` at `position` on screen.
    pub(super) fn whole_zoom_around(self, point: Point, position: Pos2) -> f64 {
        let fitted = self.whole_zoom();
        Camera::zoom_to_fit_around(self.union(), point, position, self.viewport)
            .clamp(MIN_SHARE_OF_FITTED_ZOOM * fitted, fitted)
    }

    fn opening(self) -> OpeningZoom {
        if self.bounds.len() > 1 {
            COMPARISON
        } else {
            SINGLE_MAP
        }
    }

    fn union(self) -> Rect {
        bounding_box(self.bounds.iter().copied())
    }

    fn size(self) -> Size {
        let largest = self
            .bounds
            .iter()
            .map(Rect::size)
            .fold(Size::ZERO, Size::max);
        match self.direction {
            FlowDirection::Down => Size::new(largest.width, self.union().height()),
            FlowDirection::Right => Size::new(self.union().width(), largest.height),
        }
    }
}
