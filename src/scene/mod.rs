//! A map as it looks: measured, styled, and turned into one list of shapes for every output.

mod appearance;
pub(crate) mod comparison;
pub(crate) mod json;
pub(crate) mod legend;
mod morph;
mod nested;
mod notation;
pub(crate) mod pdf;
pub(crate) mod picture;
pub(crate) mod png;
pub(crate) mod shapes;
mod silhouette;
pub(crate) mod svg;
mod svg_tree;
#[cfg(test)]
mod tests;
pub(crate) mod text;
pub(crate) mod theme;
pub(crate) mod transition;
mod unplaced;

use std::sync::Arc;

use kurbo::{Point, Rect};

pub(crate) use appearance::{NodeAppearance, NodeAppearances};
pub(crate) use nested::TimelineStep;
pub(crate) use unplaced::UnplacedScene;

use crate::graph::{EdgeId, EdgeKind, Frequency, Metrics, NodeId, ScaleMax};
use crate::layout::{Outline, Role, Route, Slot};

/// Marks are in the order of their keys. A scene has no colours, so a change of theme needs no layout.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Scene {
    pub(crate) nodes: Vec<SceneNode>,
    pub(crate) edges: Vec<SceneEdge>,
    pub(crate) frames: Vec<SceneFrame>,
    /// A model has none.
    pub(crate) scale: Option<MetricScale>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct MetricScale {
    pub(crate) metrics: Metrics,
    /// The values that get the darkest node and the thickest edge.
    pub(crate) max: ScaleMax,
    /// What nodes and edges measure, where they are no activities and paths.
    pub(crate) titles: Option<[&'static str; 2]>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SceneNode {
    pub(crate) id: NodeId,
    pub(crate) appearance: Arc<NodeAppearance>,
    pub(crate) rect: Rect,
    pub(crate) slot: Slot,
    /// How much higher than its middle its caption stands.
    pub(crate) caption_rise: f64,
    pub(crate) frequency: Frequency,
    pub(crate) metric_label: MetricLabel,
    /// Its place on the colour ramp, from 0 to 1.
    pub(crate) intensity: f32,
    pub(crate) tint: Tint,
    pub(crate) opacity: f32,
}

/// What a mark says besides its name. Either text can be empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct MetricLabel {
    pub(crate) text: String,
    /// In small type.
    pub(crate) second_text: String,
    /// By the first metric.
    pub(crate) value: Option<f64>,
}

impl From<String> for MetricLabel {
    fn from(text: String) -> Self {
        Self {
            text,
            ..Self::default()
        }
    }
}

/// What turns a mark's colour from the plain one of its level.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Tint {
    /// Its place on the diverging scale, from -1 (more on the left) to 1.
    pub(crate) difference: f32,
    /// How far that scale's colour has replaced the one of its frequency, from 0 to 1.
    pub(crate) difference_weight: f32,
    /// How far the colours of time have replaced those of frequency, from 0 to 1.
    pub(crate) duration_weight: f32,
    pub(crate) is_one_sided: bool,
}

/// Around a pool or the inside of a sub-process, or an outline of a folding.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SceneFrame {
    pub(crate) key: usize,
    pub(crate) title: String,
    pub(crate) outline: Option<(Outline, Vec<Point>)>,
    pub(crate) rect: Rect,
    pub(crate) opacity: f32,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SceneEdge {
    pub(crate) id: EdgeId,
    pub(crate) kind: EdgeKind,
    pub(crate) role: Option<Role>,
    pub(crate) route: Route,
    pub(crate) frequency: Frequency,
    pub(crate) metric_label: MetricLabel,
    /// Its width and darkness, from 0 to 1.
    pub(crate) intensity: f32,
    pub(crate) tint: Tint,
    pub(crate) opacity: f32,
}

impl SceneNode {
    /// The box of a name that stands beside it. It is empty if the name is inside.
    pub(crate) fn caption(&self) -> Rect {
        let top = self.rect.center().y - self.caption_rise - self.appearance.caption.height / 2.0;
        Rect::from_origin_size((self.rect.x1, top), self.appearance.caption)
    }
}

impl Scene {
    /// The box around everything in it.
    pub(crate) fn bounds(&self) -> Rect {
        let edges = self
            .edges
            .iter()
            .flat_map(|edge| [edge.route.curve.bounds(), edge.route.label]);
        let nodes = self
            .nodes
            .iter()
            .flat_map(|node| [node.rect, node.caption()]);
        nodes
            .chain(edges)
            .chain(self.frames.iter().map(|frame| frame.rect))
            .reduce(|a, b| a.union(b))
            .unwrap_or_default()
    }

    pub(crate) fn node(&self, id: NodeId) -> Option<&SceneNode> {
        self.node_index(id).map(|index| &self.nodes[index])
    }

    pub(crate) fn edge(&self, id: EdgeId) -> Option<&SceneEdge> {
        self.edges.iter().find(|edge| edge.id == id)
    }

    pub(crate) fn node_index(&self, id: NodeId) -> Option<usize> {
        self.nodes.binary_search_by_key(&id, |node| node.id).ok()
    }
}

/// The width of an edge at a level, in points.
pub(crate) fn thickness(level: f32) -> f64 {
    1.0 + 4.0 * f64::from(level)
}

/// A square root keeps rare things apart from the very rare, and still lets the main flow dominate.
fn intensity(value: Option<f64>, most: f64) -> f32 {
    value
        .filter(|_| most > 0.0)
        .map_or(0.0, |value| (value / most).sqrt().min(1.0) as f32)
}
