//! Builds the scene of a log's directly-follows graph, labelled and coloured by its metrics.

use std::sync::Arc;

use petgraph::visit::EdgeRef;

use super::{ScenePools, UnplacedScene};
use crate::graph::{
    self, EdgeId, EdgeKind, Frequency, GraphElement, IndirectCount, Metric, MetricSource, Metrics,
    ProcessGraph, ScaleMax,
};
use crate::scene::{
    IndirectPath, MetricLabel, MetricScale, NodeAppearances, PassedActivity, Scene, SceneEdge,
    SceneNode, Tint, intensity_of,
};
use crate::support::human;

impl UnplacedScene {
    /// Without a `fixed_max`, the scale runs up to the highest values of this graph.
    pub(crate) fn of_map(
        graph: &ProcessGraph,
        appearances: &NodeAppearances,
        metric_source: &MetricSource,
        metrics: Metrics,
        fixed_max: Option<ScaleMax>,
    ) -> Self {
        let tint = Tint::of_metric(metrics.first);
        let nodes = graph.node_weights().map(|node| {
            let metric_label = if node.id.activity().is_some() {
                let element = GraphElement::Node(node.id);
                metric_label(metric_source, metrics, element, node.frequency)
            } else {
                MetricLabel::default()
            };
            SceneNode {
                frequency: node.frequency,
                metric_label,
                tint,
                ..SceneNode::unplaced(node.id, appearances.get(node.id))
            }
        });
        let edges = graph.edge_references().map(|graph_edge| {
            let id = EdgeId::new(graph[graph_edge.source()].id, graph[graph_edge.target()].id);
            let frequency = *graph_edge.weight();
            let indirect = metric_source.indirect.get(&id);
            let indirect = indirect.map(|indirect| indirect_path(indirect, frequency, appearances));
            let mut label = metric_label(metric_source, metrics, GraphElement::Edge(id), frequency);
            if let Some(indirect) = &indirect
                && metrics.second.is_none()
                && !label.is_empty()
            {
                label.second_text = direct_note(indirect.direct, frequency.count, metrics.first);
            }
            let mut edge = SceneEdge {
                indirect: indirect.map(Arc::new),
                frequency,
                tint,
                ..SceneEdge::unplaced(id, EdgeKind::Flow)
            };
            edge.set_metric_label(label);
            edge
        });
        let mut scene = Scene {
            nodes: nodes.collect(),
            edges: edges.collect(),
            ..Scene::default()
        };
        let scale = MetricScale {
            metrics,
            basis: metric_source.basis,
            is_perspective: metric_source.is_perspective,
            has_joined_repeats: metric_source.has_joined_repeats,
            max: fixed_max.unwrap_or_else(|| highest_values(graph, metric_source, metrics.first)),
            max_edge_count: graph
                .edge_weights()
                .map(|edge| edge.count)
                .max()
                .unwrap_or(0),
            titles: None,
        };
        apply_scale(&mut scene, scale);
        Self {
            scene,
            edge_weights: graph.edge_weights().map(|edge| edge.count).collect(),
            pools: ScenePools::default(),
            diagram: None,
            hierarchy: None,
        }
    }

    /// Gives maps that show the same metric one scale, so that equal colours mean equal values.
    /// Counts and totals grow with the number of cases, so those maps keep their own scales.
    pub(crate) fn share_scales(maps: &mut [Self]) {
        let own_scales: Vec<MetricScale> = maps.iter().filter_map(|map| map.scene.scale).collect();
        for map in maps {
            let Some(mut scale) = map.scene.scale else {
                continue;
            };
            let metric = scale.metrics.first;
            if matches!(
                metric,
                Metric::Count | Metric::Cases | Metric::Events | Metric::Total
            ) {
                continue;
            }
            for other in &own_scales {
                if other.metrics.first == metric && other.basis == scale.basis {
                    scale.max = scale.max.union(other.max);
                }
            }
            apply_scale(&mut map.scene, scale);
        }
    }
}

fn indirect_path(
    indirect: &IndirectCount,
    frequency: Frequency,
    appearances: &NodeAppearances,
) -> IndirectPath {
    let through = indirect.through.iter().map(|passed| PassedActivity {
        appearance: Arc::clone(appearances.get(passed.node)),
        count: passed.count,
    });
    IndirectPath {
        direct: frequency.count - indirect.count,
        through: through.collect(),
    }
}

/// Below another metric than the frequency, a count would be taken for that metric's value.
fn direct_note(direct: u64, count: u64, metric: Metric) -> String {
    if direct == 0 {
        "indirect".to_owned()
    } else if metric == Metric::Count {
        format!("{} direct", human::number(direct))
    } else {
        format!("{} direct", human::share(direct, count))
    }
}

/// Sets the scene's scale, and the intensity of each node and edge on that scale.
pub(super) fn apply_scale(scene: &mut Scene, scale: MetricScale) {
    for node in &mut scene.nodes {
        node.intensity = intensity_of(node.metric_label.value, scale.max.node);
    }
    for edge in &mut scene.edges {
        edge.intensity = intensity_of(edge.metric_label.value, scale.max.edge);
        edge.weight = if scale.metrics.first.is_frequency() {
            edge.intensity
        } else {
            let count = edge.frequency.count as f64;
            intensity_of(Some(count), scale.max_edge_count as f64)
        };
    }
    scene.scale = Some(scale);
}

fn highest_values(graph: &ProcessGraph, source: &MetricSource, metric: Metric) -> ScaleMax {
    let mut max = ScaleMax::default();
    for (element, frequency) in graph::elements(graph) {
        if let Some(value) = source.value(metric, element, frequency) {
            max.include(element, value);
        }
    }
    max
}

fn metric_label(
    source: &MetricSource,
    metrics: Metrics,
    element: GraphElement,
    frequency: Frequency,
) -> MetricLabel {
    let value_of = |metric: Metric| source.value(metric, element, frequency);
    let text_of = |metric: Metric| match value_of(metric) {
        None => String::new(),
        Some(_) if metric.is_duration() && !element.is_edge() && !source.has_activity_durations => {
            String::new()
        }
        // What takes no working time may still take a weekend.
        Some(_)
            if metric.is_duration()
                && value_of(Metric::Max) == Some(0.0)
                && !source.basis.is_working() =>
        {
            "instant".to_owned()
        }
        Some(_)
            if metric == Metric::Median
                && let Some(durations) = source.durations.get(&element) =>
        {
            durations.format_median(source.basis)
        }
        Some(value) => metric.format_value(value, source.basis),
    };
    MetricLabel {
        text: text_of(metrics.first),
        second_text: metrics.second.map(text_of).unwrap_or_default(),
        value: value_of(metrics.first),
        lines: Vec::new(),
    }
}
