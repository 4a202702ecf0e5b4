//! Builds the combined map of an object-centric log from the maps of its types.

use std::collections::BTreeMap;

use super::map::apply_scale;
use super::{ScenePools, UnplacedScene};
use crate::graph::{Frequency, MetricSource, Metrics, ProcessGraph, TypeTerminals};
use crate::scene::{MetricLabel, MetricScale, NodeAppearances, Scene, SceneKind, SceneNode};
use crate::support::durations::TimeBasis;
use crate::support::human;

/// What one object type adds to the map.
pub(crate) struct TypeLayer<'a> {
    pub(crate) terminals: TypeTerminals,
    pub(crate) graph: &'a ProcessGraph,
    pub(crate) source: MetricSource,
}

impl UnplacedScene {
    /// An activity is labelled with its distinct `events`, and with how many of them have an object
    /// of a drawn type if not all do. The metrics are those of the edges, and all types share one scale.
    pub(crate) fn of_object_map(
        layers: &[TypeLayer<'_>],
        events: &[u64],
        drawn_events: &[u64],
        appearances: &NodeAppearances,
        metrics: Metrics,
        basis: TimeBasis,
    ) -> Self {
        let mut scale = MetricScale {
            metrics,
            basis,
            ..MetricScale::default()
        };
        let mut nodes = BTreeMap::new();
        let mut edges = Vec::new();
        for &TypeLayer {
            terminals,
            graph,
            ref source,
        } in layers
        {
            let own = Self::of_map(graph, appearances, source, metrics, None).scene;
            let own_scale = own.scale.unwrap_or_default();
            scale.max.edge = scale.max.edge.max(own_scale.max.edge);
            scale.max_edge_count = scale.max_edge_count.max(own_scale.max_edge_count);
            for own_node in own.nodes {
                let id = terminals.combined_node(own_node.id);
                let mut node = SceneNode::unplaced(id, appearances.get(id));
                match own_node.id.activity() {
                    Some(activity) => {
                        node.set_event_count(events[activity], drawn_events[activity])
                    }
                    None => node.frequency = own_node.frequency,
                }
                nodes.insert(id, node);
            }
            for mut edge in own.edges {
                edge.id = terminals.combined_edge(edge.id);
                edge.object_type
                    .clone_from(&appearances.get(terminals.start).object_type);
                edge.set_metric_label(edge.metric_label.clone());
                edges.push(edge);
            }
        }
        edges.sort_by_key(|edge| edge.id);
        let mut scene = Scene {
            nodes: nodes.into_values().collect(),
            edges,
            kind: SceneKind::ObjectMap,
            ..Scene::default()
        };
        apply_scale(&mut scene, scale);
        Self {
            edge_weights: scene
                .edges
                .iter()
                .map(|edge| edge.frequency.count)
                .collect(),
            scene,
            pools: ScenePools::default(),
            diagram: None,
            hierarchy: None,
        }
    }
}

impl SceneNode {
    fn set_event_count(&mut self, count: u64, drawn: u64) {
        self.frequency = Frequency {
            count,
            ..Frequency::default()
        };
        self.metric_label = MetricLabel::from(human::part_of(drawn, count, "event"));
    }
}
