//! From a map's points to the screen's.

use egui::{Pos2, pos2};
use kurbo::{Point, Rect, Vec2};

const MIN_ZOOM: f64 = 0.004;
const MAX_ZOOM: f64 = 5.0;
/// A small map is not blown up past this to fill the window.
const MAX_FITTED_ZOOM: f64 = 1.15;
/// Around a fitted map, in screen points.
const MARGIN: f64 = 18.0;

/// `screen = origin + zoom × map`.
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

    /// Shows all of `map` from the top of a viewport of this size, with x = 0 as central as that allows.
    pub(crate) fn fitting(map: Rect, viewport: egui::Vec2) -> Self {
        let room = Rect::new(0.0, 0.0, f64::from(viewport.x), f64::from(viewport.y)).inset(-MARGIN);
        let zoom = (room.width() / map.width().max(1.0))
            .min(room.height() / map.height().max(1.0))
            .clamp(MIN_ZOOM, MAX_FITTED_ZOOM);
        Self::from_top(map, zoom, viewport)
    }

    /// Like [`Self::fitting`], at a given zoom. Of a map that is too wide, it shows what is around x = 0.
    pub(crate) fn from_top(map: Rect, zoom: f64, viewport: egui::Vec2) -> Self {
        let width = f64::from(viewport.x);
        let [flush_left, flush_right] = [MARGIN - zoom * map.x0, width - MARGIN - zoom * map.x1];
        let x = (width / 2.0).clamp(flush_left.min(flush_right), flush_left.max(flush_right));
        Self {
            origin: Vec2::new(x, MARGIN - zoom * map.y0),
            zoom,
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

    /// One frame's way toward `goal`, which it reaches once the rest can't be seen.
    pub(crate) fn approaching(self, goal: Self, seconds: f64) -> Self {
        let share = 1.0 - (-12.0 * seconds).exp();
        let next = Self {
            origin: self.origin.lerp(goal.origin, share),
            zoom: self.zoom + share * (goal.zoom - self.zoom),
        };
        let is_there = (next.origin - goal.origin).length() < 0.3
            && (next.zoom / goal.zoom - 1.0).abs() < 5e-4;
        if is_there { goal } else { next }
    }
}
