//! From a map's points to the screen's.

use std::ops::Range;

use egui::{Pos2, pos2};
use kurbo::{Point, Rect, Size, Vec2};

const MIN_ZOOM: f64 = 0.004;
const MAX_ZOOM: f64 = 5.0;
/// A small map is not blown up past this to fill the window.
const MAX_FITTED_ZOOM: f64 = 1.15;
/// The margin around a fitted map, in screen points.
const MARGIN: f64 = 18.0;

/// How quickly a camera closes in on its goal, as the exponent per second.
const EASING_RATE: f64 = 12.0;
/// A camera has arrived once it is within this many screen points of its goal.
const ARRIVAL_DISTANCE: f64 = 0.3;
/// Its zoom has to be within this share of the goal's too.
const ARRIVAL_ZOOM_SHARE: f64 = 5e-4;

/// A camera maps a point to the screen as `origin + zoom × point`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Camera {
    pub(crate) origin: Vec2,
    pub(crate) zoom: f64,
}

impl Camera {
    pub(crate) const IDENTITY: Self = Self {
        origin: Vec2::ZERO,
        zoom: 1.0,
    };

    /// Returns the zoom at which a map of this size fits into the viewport.
    pub(crate) fn zoom_to_fit(map: Size, viewport: egui::Vec2) -> f64 {
        let width = f64::from(viewport.x) - 2.0 * MARGIN;
        let height = f64::from(viewport.y) - 2.0 * MARGIN;
        let zoom = f64::min(width / map.width.max(1.0), height / map.height.max(1.0));
        zoom.clamp(MIN_ZOOM, MAX_FITTED_ZOOM)
    }

    /// Returns the highest zoom at which `map` fits with its `point` at `position` in the viewport.
    pub(crate) fn zoom_to_fit_around(
        map: Rect,
        point: Point,
        position: Pos2,
        viewport: egui::Vec2,
    ) -> f64 {
        let limit = |space: f32, extent: f64| (f64::from(space) - MARGIN / 2.0) / extent.max(1.0);
        limit(position.x, point.x - map.x0)
            .min(limit(position.y, point.y - map.y0))
            .min(limit(viewport.x - position.x, map.x1 - point.x))
            .min(limit(viewport.y - position.y, map.y1 - point.y))
    }

    /// Shows the top of `map`, with its main path at x = 0 as central as the map's width allows.
    pub(crate) fn from_top(map: Rect, zoom: f64, viewport: egui::Vec2) -> Self {
        let x = central_origin(zoom * map.x0..zoom * map.x1, viewport.x);
        Self {
            origin: Vec2::new(x, MARGIN - zoom * map.y0),
            zoom,
        }
    }

    /// Shows the left end of `map`, with its main path at y = 0 as central as its height allows.
    pub(crate) fn from_left(map: Rect, zoom: f64, viewport: egui::Vec2) -> Self {
        let y = central_origin(zoom * map.y0..zoom * map.y1, viewport.y);
        Self {
            origin: Vec2::new(MARGIN - zoom * map.x0, y),
            zoom,
        }
    }

    /// Keeps on screen what has moved on the map by `shift`.
    pub(crate) fn following(self, shift: Vec2) -> Self {
        Self {
            origin: self.origin - self.zoom * shift,
            ..self
        }
    }

    pub(crate) fn centred(centre: Point, zoom: f64, viewport: egui::Vec2) -> Self {
        Self {
            origin: -zoom * centre.to_vec2(),
            zoom,
        }
        .panned(viewport / 2.0)
    }

    pub(crate) fn centre(self, viewport: egui::Vec2) -> Point {
        self.to_map((viewport / 2.0).to_pos2())
    }

    pub(crate) fn to_screen(self, point: Point) -> Pos2 {
        pos2(
            (self.origin.x + self.zoom * point.x) as f32,
            (self.origin.y + self.zoom * point.y) as f32,
        )
    }

    pub(crate) fn rect_to_screen(self, rect: Rect) -> egui::Rect {
        egui::Rect::from_min_max(
            self.to_screen(rect.origin()),
            self.to_screen(Point::new(rect.x1, rect.y1)),
        )
    }

    pub(crate) fn to_map(self, position: Pos2) -> Point {
        ((Vec2::new(f64::from(position.x), f64::from(position.y)) - self.origin) / self.zoom)
            .to_point()
    }

    pub(crate) fn panned(self, by: egui::Vec2) -> Self {
        Self {
            origin: self.origin + Vec2::new(f64::from(by.x), f64::from(by.y)),
            ..self
        }
    }

    /// What is under `anchor` stays there.
    pub(crate) fn zoomed(self, factor: f64, anchor: Pos2) -> Self {
        let zoom = (self.zoom * factor).clamp(MIN_ZOOM, MAX_ZOOM);
        Self {
            origin: self.origin + self.to_map(anchor).to_vec2() * (self.zoom - zoom),
            zoom,
        }
    }

    /// Eases toward `goal` for one frame, and jumps to it once the rest is too small to see.
    pub(crate) fn approaching(self, goal: Self, seconds: f64) -> Self {
        let share = 1.0 - (-EASING_RATE * seconds).exp();
        let next = Self {
            origin: self.origin.lerp(goal.origin, share),
            zoom: self.zoom + share * (goal.zoom - self.zoom),
        };
        let is_there = (next.origin - goal.origin).length() < ARRIVAL_DISTANCE
            && (next.zoom / goal.zoom - 1.0).abs() < ARRIVAL_ZOOM_SHARE;
        if is_there { goal } else { next }
    }
}

/// Returns where a map's zero goes along one axis: as near the middle of the viewport as it can be
/// without hiding a part of the map's `extent` that could be shown.
fn central_origin(extent: Range<f64>, viewport: f32) -> f64 {
    let length = f64::from(viewport);
    let flush_with_start = MARGIN - extent.start;
    let flush_with_end = length - MARGIN - extent.end;
    (length / 2.0).clamp(
        flush_with_start.min(flush_with_end),
        flush_with_start.max(flush_with_end),
    )
}
