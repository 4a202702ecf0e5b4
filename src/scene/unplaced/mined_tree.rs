//! Puts the log's frequencies on the scene of a tree that was mined from it.

use std::sync::Arc;

use super::{UnplacedScene, count_label};
use crate::graph::{Frequency, ProcessGraph, ProcessTree, ScaleMax};
use crate::scene::shapes::metrics_width;
use crate::scene::{
    MetricScale, NodeAppearances, ScaleTitles, Scene, SceneKind, SceneNode, intensity_of,
};
use crate::support::human;

const TITLES: ScaleTitles = ScaleTitles {
    node: "Activity frequency",
    edge: "Explained frequency",
};

impl UnplacedScene {
    /// `graph` is the map of the cases that the tree was mined from. An activity shows its
    /// frequency there, and beside it how much of that the tree explains.
    pub(crate) fn of_mined_tree(
        tree: &ProcessTree,
        graph: &ProcessGraph,
        appearances: &NodeAppearances,
    ) -> Self {
        let mut unplaced = Self::of_tree(tree, appearances);
        let scene = &mut unplaced.scene;
        scene.kind = SceneKind::MinedTree;
        for node in graph.node_weights() {
            if node.id.activity().is_some()
                && let Some(index) = scene.node_index(node.id)
            {
                set_frequency(&mut scene.nodes[index], node.frequency);
            }
        }
        scale_by_counts(scene);
        unplaced
    }
}

/// The node comes with the count of its leaf in the tree.
fn set_frequency(node: &mut SceneNode, frequency: Frequency) {
    let explained = node.frequency.count;
    node.explained = Some(explained);
    node.frequency = frequency;
    node.metric_label = count_label(frequency.count);
    if explained < frequency.count {
        node.metric_label.second_text = format!("{} explained", human::number(explained));
        Arc::make_mut(&mut node.appearance).widen_for(metrics_width(&node.metric_label));
    }
}

fn scale_by_counts(scene: &mut Scene) {
    let node_counts = scene
        .nodes
        .iter()
        .filter_map(|node| node.metric_label.value);
    let edge_counts = scene.edges.iter().map(|edge| edge.frequency.count);
    let max_edge_count = edge_counts.max().unwrap_or(0);
    let max = ScaleMax {
        node: node_counts.fold(0.0, f64::max),
        edge: max_edge_count as f64,
    };
    for node in &mut scene.nodes {
        node.intensity = intensity_of(node.metric_label.value, max.node);
    }
    for edge in &mut scene.edges {
        edge.intensity = intensity_of(Some(edge.frequency.count as f64), max.edge);
        edge.weight = edge.intensity;
    }
    scene.scale = Some(MetricScale {
        max,
        max_edge_count,
        titles: Some(TITLES),
        ..MetricScale::default()
    });
}
