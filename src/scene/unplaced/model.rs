//! Builds the scene of a process model, which has notes and labels but no metrics.

use std::collections::BTreeMap;

use super::{FLOW_INTENSITY, UnplacedScene, one_line_label_size};
use crate::graph::{EdgeId, EdgeKind, Flow, Model, NodeId, WeightedPath};
use crate::scene::shapes::EDGE_LABEL_FONT;
use crate::scene::text::TextMeasurer;
use crate::scene::{MetricLabel, NodeAppearances, Scene, SceneEdge, SceneKind, SceneNode};
use crate::support::human;

const MAX_LABEL_CHARACTERS: usize = 28;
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
            .map(|index| model_node(NodeId::of_activity(index), appearances))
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
            pool_titles: model.pools.iter().map(|pool| pool.title.clone()).collect(),
            hierarchy: None,
        }
    }
}

fn model_node(id: NodeId, appearances: &NodeAppearances) -> SceneNode {
    let mut node = SceneNode::unplaced(id, appearances.get(id));
    // A symbol shows its note as a marker or in its caption.
    if !node.appearance.is_symbol() {
        node.metric_label = MetricLabel::from(node.appearance.note.clone());
    }
    node
}

fn model_edge(flow: &Flow, measurer: &mut TextMeasurer) -> SceneEdge {
    let id = EdgeId::new(NodeId::of_activity(flow.from), NodeId::of_activity(flow.to));
    let mut edge = SceneEdge::unplaced(id, flow.kind);
    edge.intensity = match flow.kind {
        EdgeKind::Flow | EdgeKind::Undirected => FLOW_INTENSITY,
        _ => SECONDARY_EDGE_INTENSITY,
    };
    edge.weight = edge.intensity;
    if !flow.label.is_empty() {
        let text = human::printable(&human::shortened(&flow.label, MAX_LABEL_CHARACTERS));
        edge.route.label = one_line_label_size(measurer.width(&text, EDGE_LABEL_FONT)).to_rect();
        edge.metric_label = MetricLabel::from(text);
    }
    edge
}
