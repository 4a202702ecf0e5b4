//! Builds the scene of a process model, which has notes and labels but no metrics.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{FLOW_INTENSITY, ScenePools, UnplacedScene, one_line_label_size};
use crate::graph::{EdgeId, EdgeKind, Flow, Model, NodeId, WeightedPath};
use crate::scene::shapes::EDGE_LABEL_FONT;
use crate::scene::text::TextMeasurer;
use crate::scene::{
    MetricLabel, NodeAppearance, NodeAppearances, Scene, SceneEdge, SceneKind, SceneNode,
};
use crate::support::human;

/// A label is wrapped at the first of these widths at which it needs few lines, or else at the last.
const LABEL_WRAP_WIDTHS: [f64; 3] = [100.0, 160.0, 260.0];
const FEW_LABEL_LINES: usize = 3;
/// Only a text of several paragraphs is longer than this.
const MAX_LABEL_CHARS: usize = 1_000;
/// The intensity of an edge that is not part of the control flow, such as a message.
const SECONDARY_EDGE_INTENSITY: f32 = 0.05;

impl UnplacedScene {
    /// An edge weighs as much as all the weighted `paths` through it, or 1 if there are none.
    pub(crate) fn of_model(
        model: &Model,
        appearances: &NodeAppearances,
        paths: &[WeightedPath],
        measurer: &mut TextMeasurer,
    ) -> Self {
        let mut weight_by_edge: BTreeMap<EdgeId, u64> = BTreeMap::new();
        for path in paths {
            for edge in EdgeId::along(&path.nodes) {
                *weight_by_edge.entry(edge).or_default() += path.weight;
            }
        }
        let nodes = (0..model.nodes.len())
            .map(NodeId::of_activity)
            .map(|id| model_node(id, appearances.get(id)))
            .collect();
        let edges: Vec<SceneEdge> = model
            .flows
            .iter()
            .map(|flow| model_edge(flow, measurer))
            .collect();
        let edge_weights = edges
            .iter()
            .map(|edge| weight_by_edge.get(&edge.id).copied().unwrap_or(1))
            .collect();
        Self {
            scene: Scene {
                nodes,
                edges,
                kind: SceneKind::Model,
                ..Scene::default()
            },
            edge_weights,
            pools: ScenePools {
                titles: model.pools.iter().map(|pool| pool.title.clone()).collect(),
                of_nodes: model.nodes.iter().map(|node| node.pool).collect(),
            },
            diagram: None,
            hierarchy: None,
        }
    }
}

pub(super) fn model_node(id: NodeId, appearance: &Arc<NodeAppearance>) -> SceneNode {
    let mut node = SceneNode::unplaced(id, appearance);
    // A symbol shows its note as a marker or in its caption.
    if !node.appearance.is_symbol() {
        node.metric_label = MetricLabel::from(node.appearance.note.clone());
    }
    node
}

pub(super) fn model_edge(flow: &Flow, measurer: &mut TextMeasurer) -> SceneEdge {
    let id = EdgeId::between_model_nodes(flow.from, flow.to);
    let mut edge = SceneEdge::unplaced(id, flow.kind);
    edge.intensity = match flow.kind {
        EdgeKind::Flow | EdgeKind::Undirected => FLOW_INTENSITY,
        _ => SECONDARY_EDGE_INTENSITY,
    };
    edge.weight = edge.intensity;
    if !flow.label.is_empty() {
        let text = human::printable(&human::shortened(&flow.label, MAX_LABEL_CHARS));
        let mut lines = Vec::new();
        for width in LABEL_WRAP_WIDTHS {
            lines = measurer.wrap(&text, EDGE_LABEL_FONT, width, usize::MAX);
            if lines.len() <= FEW_LABEL_LINES {
                break;
            }
        }
        let mut size = one_line_label_size(measurer.max_width(&lines, EDGE_LABEL_FONT));
        size.height *= lines.len() as f64;
        edge.route.label = size.to_rect();
        edge.metric_label = MetricLabel {
            lines,
            ..MetricLabel::from(text)
        };
    }
    edge
}
