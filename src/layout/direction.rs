//! A layout that flows to the right is one that flows down, with x and y swapped before and after.

use kurbo::{Point, Rect, Size, Vec2};
use serde::{Deserialize, Serialize};

use super::{Drawing, SizedGraph};

/// A caption stands this many points below a node of a drawing that flows to the right.
pub(crate) const CAPTION_DROP: f64 = 3.0;

/// Which way a process flows. Workspaces hold this value, so its saved names never change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum FlowDirection {
    #[default]
    Down,
    Right,
}

impl FlowDirection {
    /// Several drawings flow to the right together only if each of them does.
    pub(crate) fn shared(mut directions: impl Iterator<Item = Self>) -> Self {
        if directions.all(|direction| direction == Self::Right) {
            Self::Right
        } else {
            Self::Down
        }
    }

    /// Returns a point's coordinate in the direction of the flow.
    pub(crate) fn along(self, point: Point) -> f64 {
        self.oriented(point).y
    }

    /// Swaps x and y if the flow runs to the right. That turns a point of such a drawing into one
    /// of a drawing that flows down, and back.
    pub(crate) fn oriented(self, point: Point) -> Point {
        match self {
            Self::Down => point,
            Self::Right => transposed_point(point),
        }
    }

    pub(crate) fn oriented_rect(self, rect: Rect) -> Rect {
        match self {
            Self::Down => rect,
            Self::Right => transposed_rect(rect),
        }
    }

    pub(crate) fn oriented_size(self, size: Size) -> Size {
        match self {
            Self::Down => size,
            Self::Right => transposed_size(size),
        }
    }

    pub(crate) fn oriented_vector(self, vector: Vec2) -> Vec2 {
        self.oriented(vector.to_point()).to_vec2()
    }
}

pub(super) fn transposed_size(size: Size) -> Size {
    Size::new(size.height, size.width)
}

pub(super) fn transposed_point(point: Point) -> Point {
    Point::new(point.y, point.x)
}

fn transposed_rect(rect: Rect) -> Rect {
    Rect::new(rect.y0, rect.x0, rect.y1, rect.x1)
}

impl SizedGraph {
    /// Returns the graph with the sizes that it has in a drawing that is turned to flow down.
    pub(super) fn oriented(&self, direction: FlowDirection) -> Self {
        let mut graph = self.clone();
        for node in &mut graph.nodes {
            node.size = direction.oriented_size(node.size);
            node.caption = direction.oriented_size(node.caption);
        }
        for edge in &mut graph.edges {
            edge.label = direction.oriented_size(edge.label);
        }
        graph
    }

    /// The space for a caption stays on the right, and so ends up below its node.
    pub(super) fn transposed(&self) -> Self {
        let mut graph = self.clone();
        for node in &mut graph.nodes {
            node.size = transposed_size(node.size);
            if node.has_caption() {
                node.caption = transposed_size(node.caption) + Size::new(CAPTION_DROP, 0.0);
            }
        }
        for edge in &mut graph.edges {
            edge.label = transposed_size(edge.label);
        }
        graph
    }
}

impl Drawing {
    /// Turns a drawing that flows down, and has no outlines, into one that flows to the right.
    pub(super) fn transposed(mut self) -> Self {
        for node in &mut self.nodes {
            *node = transposed_rect(*node);
        }
        for route in &mut self.edges {
            route.curve.transpose();
            route.tip = transposed_point(route.tip);
            route.label = transposed_rect(route.label);
        }
        self.direction = FlowDirection::Right;
        self
    }
}
