//! A scene before its layout: every node and edge has its size and style, but no position yet.
//!
//! `placing` hands a scene's sizes to a layout, and applies the drawing that comes back. Each of the
//! other modules builds one kind of scene.

mod diagram;
mod map;
mod mined_tree;
mod model;
mod object_map;
mod placing;
mod process_tree;
mod time_axis;
mod timeline;
mod two_maps;

use std::collections::BTreeMap;
use std::sync::Arc;

use kurbo::{Point, Rect, Size, Vec2};

pub(crate) use diagram::{DiagramMode, DiagramPlan};
pub(crate) use object_map::TypeLayer;
pub(crate) use timeline::TimelineStep;
pub(crate) use two_maps::MapSide;

use super::object_types::BADGE_GAP;
use super::shapes::{EDGE_LABEL_FONT, SECOND_METRIC_FONT, SECOND_METRIC_HEIGHT};
use super::text::number_width;
use super::{
    MetricLabel, MetricScale, NodeAppearance, Scene, SceneEdge, SceneKind, SceneNode, Tint,
};
use crate::graph::{EdgeId, EdgeKind, Frequency, NodeId};
use crate::layout::folded::NodeHierarchy;
use crate::layout::{Curve, LayoutSlot, Route};
use crate::support::human;

const LABEL_PADDING: f64 = 2.5;
const LABEL_HEIGHT: f64 = 13.0;
/// The intensity and the weight of a flow that has no metric, as in a model.
const FLOW_INTENSITY: f32 = 0.14;

#[derive(Clone, Debug)]
pub(crate) struct UnplacedScene {
    pub(crate) scene: Scene,
    /// How much each edge of `scene` matters to the layout.
    edge_weights: Vec<u64>,
    pools: ScenePools,
    /// A scene that has this is placed and routed as a diagram.
    pub(crate) diagram: Option<DiagramPlan>,
    /// The block structure of a process tree or a timeline, which only the folded layout draws.
    pub(crate) hierarchy: Option<NodeHierarchy>,
}

/// The pools of a model that is not drawn as a diagram.
#[derive(Clone, Debug, Default)]
struct ScenePools {
    titles: Vec<String>,
    /// The pool of each of the scene's nodes.
    of_nodes: Vec<usize>,
}

impl UnplacedScene {
    /// Builds the scene of a process tree or a timeline. `hierarchy` refers to nodes by their ids,
    /// and is renumbered here to their indices in the scene.
    fn with_hierarchy(
        nodes: BTreeMap<NodeId, SceneNode>,
        edges: BTreeMap<EdgeId, SceneEdge>,
        mut hierarchy: Option<NodeHierarchy>,
        scale: Option<MetricScale>,
        kind: SceneKind,
    ) -> Self {
        if let Some(hierarchy) = &mut hierarchy {
            let ids: Vec<usize> = nodes.keys().map(|id| id.index()).collect();
            hierarchy.renumber(&|id| ids.partition_point(|&other| other < id));
        }
        Self {
            edge_weights: vec![1; edges.len()],
            scene: Scene {
                nodes: nodes.into_values().collect(),
                edges: edges.into_values().collect(),
                kind,
                scale,
                ..Scene::default()
            },
            pools: ScenePools::default(),
            diagram: None,
            hierarchy,
        }
    }
}

impl SceneNode {
    fn unplaced(id: NodeId, appearance: &Arc<NodeAppearance>) -> Self {
        Self {
            id,
            appearance: Arc::clone(appearance),
            rect: Rect::ZERO,
            slot: LayoutSlot::Free,
            caption_offset: Vec2::ZERO,
            explained: None,
            deviation: None,
            frequency: Frequency::default(),
            metric_label: MetricLabel::default(),
            intensity: 0.0,
            tint: Tint::default(),
            opacity: 1.0,
        }
    }
}

impl SceneEdge {
    fn unplaced(id: EdgeId, kind: EdgeKind) -> Self {
        Self {
            id,
            kind,
            role: None,
            object_type: None,
            route: Route {
                curve: Curve::starting_at(Point::ZERO),
                tip: Point::ZERO,
                label: Rect::ZERO,
            },
            indirect: None,
            deviation: None,
            weight: 0.0,
            frequency: Frequency::default(),
            metric_label: MetricLabel::default(),
            intensity: 0.0,
            tint: Tint::default(),
            opacity: 1.0,
        }
    }

    /// Sets the label and sizes its box. That moves the box to the origin, so this must be called
    /// before the layout.
    pub(crate) fn set_metric_label(&mut self, label: MetricLabel) {
        let first_width = number_width(&label.text, EDGE_LABEL_FONT);
        let second_width = number_width(&label.second_text, SECOND_METRIC_FONT);
        let mut size = one_line_label_size(first_width.max(second_width));
        if label.is_empty() {
            size = Size::ZERO;
        } else if label.has_both_texts() {
            size.height += SECOND_METRIC_HEIGHT;
        }
        if let Some(text) = self.deviation_text() {
            let width = one_line_label_size(number_width(text, SECOND_METRIC_FONT)).width;
            size = Size::new(size.width.max(width), size.height + SECOND_METRIC_HEIGHT);
        }
        // An edge without a figure still has its badge.
        if let Some(style) = &self.object_type {
            size.width += style.badge.width + BADGE_GAP;
            size.height = size.height.max(LABEL_HEIGHT);
        }
        self.route.label = size.to_rect();
        self.metric_label = label;
    }
}

fn one_line_label_size(text_width: f64) -> Size {
    Size::new(text_width + 2.0 * LABEL_PADDING, LABEL_HEIGHT)
}

pub(super) fn count_label(count: u64) -> MetricLabel {
    MetricLabel {
        text: human::number(count),
        value: Some(count as f64),
        ..MetricLabel::default()
    }
}

/// Returns a frequency of which only the total count is known.
fn frequency_of_count(count: u64) -> Frequency {
    Frequency {
        count,
        ..Frequency::default()
    }
}
