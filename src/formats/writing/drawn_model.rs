//! A model with the positions that its file is to have.

use kurbo::{Point, Rect};

use crate::graph::Model;

pub(crate) struct DrawnModel {
    pub(crate) model: Model,
    /// The box of each of the model's nodes.
    pub(crate) bounds: Vec<Rect>,
    /// The route of each of the model's flows.
    pub(crate) flows: Vec<DrawnFlow>,
}

pub(crate) struct DrawnFlow {
    /// The points include both ends.
    pub(crate) waypoints: Vec<Point>,
}

/// Editors keep their shapes on whole points.
pub(super) fn coordinate(value: f64) -> String {
    (value.round() as i64).to_string()
}
