//! A scene before its layout: every mark has its size and style, and no place yet.

use crate::graph::EdgeId;
use std::collections::BTreeMap;
use std::sync::Arc;

use kurbo::{Point, Rect, Size};
use petgraph::visit::EdgeRef;

use super::shapes::{ASIDE_FONT, ASIDE_HEIGHT, FRAME_TITLE_HEIGHT, LABEL_FONT};
use super::text::{TextMeasurer, number_width};
use super::{
    MetricLabel, MetricScale, NodeAppearances, Scene, SceneEdge, SceneFrame, SceneNode, Tint,
    intensity, silhouette, thickness,
};
use crate::graph::{
    self, EdgeKind, Flow, Frequency, GraphElement, Metric, MetricSource, Metrics, Model, NodeId,
    ProcessGraph,
};
use crate::layout::folded::Nest;
use crate::layout::{Curve, Drawing, Route, SizedEdge, SizedGraph, SizedNode, Slot};
use crate::support::human;

/// In points.
const LABEL_PADDING: f64 = 2.5;
const LABEL_HEIGHT: f64 = 13.0;
const FRAME_PADDING: f64 = 14.0;
const BETWEEN_FRAMES: f64 = 8.0;
/// Past the keys of any model's columns, so that neither turns into the other.
const FIRST_OUTLINE: usize = 1 << 20;
/// The characters of a flow's label.
const LONGEST_LABEL: usize = 28;
/// How thick and dark a model's flows are, and its other edges.
pub(super) const FLOW_LEVEL: f32 = 0.14;
const SIDE_LEVEL: f32 = 0.05;

#[derive(Clone, Debug)]
pub(crate) struct UnplacedScene {
    pub(crate) scene: Scene,
    /// By edge, how much the layout cares for it.
    weights: Vec<u64>,
    columns: Vec<String>,
    /// Of a tree or a timeline.
    pub(crate) nest: Option<Nest>,
}

impl UnplacedScene {
    /// Without a `ceiling`, the scale runs up to the highest values of this graph.
    pub(crate) fn of_map(
        graph: &ProcessGraph,
        appearances: &NodeAppearances,
        metric_source: &MetricSource,
        metrics: Metrics,
        ceiling: Option<graph::ScaleMax>,
    ) -> Self {
        let highest = |of_edges: bool| {
            let parts = graph::elements(graph)
                .filter(|(part, _)| matches!(part, GraphElement::Edge(..)) == of_edges);
            parts
                .filter_map(|(part, frequency)| metric_source.value(metrics.first, part, frequency))
                .fold(0.0, f64::max)
        };
        let scale = MetricScale {
            metrics,
            max: ceiling.unwrap_or_else(|| [false, true].map(highest).into()),
            titles: None,
        };
        let figure = |part: GraphElement, frequency: Frequency| {
            let text = |metric: Metric| match metric_source.value(metric, part, frequency) {
                Some(_)
                    if metric.is_duration()
                        && metric_source.value(Metric::Max, part, frequency) == Some(0.0) =>
                {
                    "instant".to_owned()
                }
                value => value
                    .map(|value| metric.format_value(value))
                    .unwrap_or_default(),
            };
            let (aside, value) = (
                metrics.second.map(text).unwrap_or_default(),
                metric_source.value(metrics.first, part, frequency),
            );
            MetricLabel {
                text: text(metrics.first),
                second_text: aside,
                value,
            }
        };
        let accent = Tint {
            duration_weight: f32::from(metrics.first.is_duration()),
            ..Tint::default()
        };
        let nodes = graph.node_weights().map(|node| {
            let figure = node
                .id
                .activity()
                .map(|_| figure(GraphElement::Node(node.id), node.frequency))
                .unwrap_or_default();
            let level = intensity(figure.value, scale.max.node);
            SceneNode {
                frequency: node.frequency,
                metric_label: figure,
                intensity: level,
                tint: accent,
                ..SceneNode::unplaced(node.id, appearances)
            }
        });
        let edges = graph.edge_references().map(|edge| {
            let (from, to, frequency) = (
                graph[edge.source()].id,
                graph[edge.target()].id,
                *edge.weight(),
            );
            let mut mark = SceneEdge {
                frequency,
                tint: accent,
                ..SceneEdge::unplaced(EdgeId { from, to }, EdgeKind::Flow)
            };
            mark.set_metric_label(figure(GraphElement::Edge(EdgeId { from, to }), frequency));
            SceneEdge {
                intensity: intensity(mark.metric_label.value, scale.max.edge),
                ..mark
            }
        });
        let marks = Scene {
            nodes: nodes.collect(),
            edges: edges.collect(),
            frames: Vec::new(),
            scale: Some(scale),
        };
        Self {
            scene: marks,
            weights: graph.edge_weights().map(|edge| edge.count).collect(),
            columns: Vec::new(),
            nest: None,
        }
    }

    /// Maps that stand side by side get one scale for a metric whose values can be compared, so that equal colours mean
    /// equal values. Counts and totals grow with the number of cases, and keep their own.
    pub(crate) fn share_scales(unplaced_scenes: &mut [Self]) {
        let scales: Vec<MetricScale> = unplaced_scenes
            .iter()
            .filter_map(|unplaced| unplaced.scene.scale)
            .collect();
        for Scene {
            nodes,
            edges,
            scale,
            ..
        } in unplaced_scenes
            .iter_mut()
            .map(|unplaced| &mut unplaced.scene)
        {
            let is_relative = |scale: &&mut MetricScale| {
                !matches!(
                    scale.metrics.first,
                    Metric::Count | Metric::Cases | Metric::Total
                )
            };
            let Some(scale) = scale.as_mut().filter(is_relative) else {
                continue;
            };
            for other in scales
                .iter()
                .filter(|other| other.metrics.first == scale.metrics.first)
            {
                scale.max = scale.max.union(other.max);
            }
            nodes.iter_mut().for_each(|node| {
                node.intensity = intensity(node.metric_label.value, scale.max.node)
            });
            edges.iter_mut().for_each(|edge| {
                edge.intensity = intensity(edge.metric_label.value, scale.max.edge)
            });
        }
    }

    /// An edge weighs as much as the `paths` that pass it.
    pub(crate) fn of_model(
        model: &Model,
        appearances: &NodeAppearances,
        paths: &[(Vec<NodeId>, u64)],
        measurer: &mut TextMeasurer,
    ) -> Self {
        let mut passes: BTreeMap<EdgeId, u64> = BTreeMap::new();
        for (ends, weight) in paths
            .iter()
            .flat_map(|(path, weight)| path.windows(2).map(move |ends| (ends, weight)))
        {
            *passes.entry(EdgeId::new(ends[0], ends[1])).or_default() += weight;
        }
        let node = |id: NodeId| {
            let mark = SceneNode::unplaced(id, appearances);
            SceneNode {
                metric_label: if super::notation::is_symbol(&mark.appearance) {
                    MetricLabel::default()
                } else {
                    mark.appearance.note.clone().into()
                },
                ..mark
            }
        };
        let edge = |flow: &Flow| {
            let mut mark = SceneEdge::unplaced(
                EdgeId::new(NodeId::of_activity(flow.from), NodeId::of_activity(flow.to)),
                flow.kind,
            );
            mark.intensity = if matches!(flow.kind, EdgeKind::Flow | EdgeKind::Undirected) {
                FLOW_LEVEL
            } else {
                SIDE_LEVEL
            };
            if !flow.label.is_empty() {
                mark.metric_label =
                    human::printable(&human::shortened(&flow.label, LONGEST_LABEL)).into();
                mark.route.label = label_box(measurer.width(&mark.metric_label.text, LABEL_FONT));
            }
            mark
        };
        let edges: Vec<SceneEdge> = model.flows.iter().map(edge).collect();
        let weights = edges
            .iter()
            .map(|edge| passes.get(&edge.id).copied().unwrap_or(1))
            .collect();
        let nodes = (0..model.nodes.len())
            .map(NodeId::of_activity)
            .map(node)
            .collect();
        Self {
            scene: Scene {
                nodes,
                edges,
                frames: Vec::new(),
                scale: None,
            },
            weights,
            columns: model.columns.clone(),
            nest: None,
        }
    }

    pub(super) fn nested(marks: Scene, nest: Option<Nest>) -> Self {
        Self {
            weights: vec![1; marks.edges.len()],
            scene: marks,
            columns: Vec::new(),
            nest,
        }
    }

    pub(crate) fn sized_graph(&self) -> SizedGraph {
        let index = |id: NodeId| self.scene.node_index(id).unwrap_or_default();
        let nodes = self.scene.nodes.iter().map(|node| SizedNode {
            id: node.id,
            size: node.appearance.size,
            caption: node.appearance.caption,
        });
        let edges = self
            .scene
            .edges
            .iter()
            .zip(&self.weights)
            .map(|(edge, &count)| SizedEdge {
                from: index(edge.id.from),
                to: index(edge.id.to),
                count,
                thickness: thickness(edge.intensity),
                label: edge.route.label.size(),
            });
        SizedGraph {
            nodes: nodes.collect(),
            edges: edges.collect(),
        }
    }

    /// Takes the drawing of [`Self::sized`].
    pub(crate) fn place(self, drawing: Drawing) -> Scene {
        let mut scene = self.scene;
        for (node, rect) in scene.nodes.iter_mut().zip(drawing.nodes) {
            node.rect = rect;
        }
        for (index, mut route) in drawing.edges.into_iter().enumerate() {
            let gap = |id: NodeId, port: Point| {
                let node = &scene.nodes[scene.node_index(id).unwrap_or_default()];
                silhouette::gap(node.appearance.kind, node.rect, port)
            };
            let EdgeId { from, to } = scene.edges[index].id;
            route.shift_ends([gap(from, route.curve.start()), gap(to, route.tip)]);
            // An edge with no figure still has a place, to point at and for a figure to grow from.
            let middle = route.curve.points()[route.curve.points().len() / 2];
            let label = if route.label.width() > 0.0 {
                route.label
            } else {
                Rect::from_origin_size(middle, Size::ZERO)
            };
            scene.edges[index].route = Route { label, ..route };
        }
        for (node, slot) in scene.nodes.iter_mut().zip(drawing.slots) {
            (node.slot, node.caption_rise) = (
                slot,
                SizedNode {
                    id: node.id,
                    size: node.appearance.size,
                    caption: node.appearance.caption,
                }
                .caption_rise(),
            );
        }
        scene
            .edges
            .iter_mut()
            .zip(drawing.roles)
            .for_each(|(edge, role)| edge.role = Some(role));
        // Outer ones go behind.
        for (key, (kind, corners)) in (FIRST_OUTLINE..).zip(drawing.outlines.into_iter().rev()) {
            let rect = corners.iter().fold(
                Rect::from_points(corners[0], corners[0]),
                |rect, &corner| rect.union_pt(corner),
            );
            scene.frames.push(SceneFrame {
                key,
                title: String::new(),
                outline: Some((kind, corners)),
                rect,
                opacity: 1.0,
            });
        }
        if scene.frames.is_empty() && drawing.walls.len() + 1 == self.columns.len() {
            scene.frames = frames(scene.bounds(), &drawing.walls, self.columns);
        }
        scene
    }
}

/// One around each column that has a title, or around all if there are several.
fn frames(content: Rect, walls: &[f64], titles: Vec<String>) -> Vec<SceneFrame> {
    let outer = content.inset(FRAME_PADDING);
    let frame = |(column, title): (usize, String)| {
        let left = column
            .checked_sub(1)
            .map_or(outer.x0, |wall| walls[wall] + BETWEEN_FRAMES / 2.0);
        let right = walls
            .get(column)
            .map_or(outer.x1, |wall| wall - BETWEEN_FRAMES / 2.0);
        let title = human::printable(&human::shortened(&title, ((right - left) / 7.5) as usize));
        SceneFrame {
            key: column,
            title,
            outline: None,
            rect: Rect::new(left, outer.y0 - FRAME_TITLE_HEIGHT, right, outer.y1),
            opacity: 1.0,
        }
    };
    titles
        .into_iter()
        .enumerate()
        .filter(|(_, title)| !title.is_empty() || !walls.is_empty())
        .map(frame)
        .collect()
}

fn label_box(text_width: f64) -> Rect {
    Size::new(text_width + 2.0 * LABEL_PADDING, LABEL_HEIGHT).to_rect()
}

impl SceneNode {
    pub(super) fn unplaced(id: NodeId, appearances: &NodeAppearances) -> Self {
        let (appearance, frequency, accent) = (
            Arc::clone(appearances.get(id)),
            Frequency::default(),
            Tint::default(),
        );
        Self {
            id,
            appearance,
            rect: Rect::ZERO,
            slot: Slot::Free,
            caption_rise: 0.0,
            frequency,
            metric_label: MetricLabel::default(),
            intensity: 0.0,
            tint: accent,
            opacity: 1.0,
        }
    }
}

impl SceneEdge {
    pub(super) fn unplaced(ends: EdgeId, kind: EdgeKind) -> Self {
        let route = Route {
            curve: Curve::starting_at(Point::ZERO),
            tip: Point::ZERO,
            label: Rect::ZERO,
        };
        Self {
            id: ends,
            kind,
            role: None,
            route,
            frequency: Frequency::default(),
            metric_label: MetricLabel::default(),
            intensity: 0.0,
            tint: Tint::default(),
            opacity: 1.0,
        }
    }

    /// Only in a sketch, since the label takes the size of the figure.
    pub(crate) fn set_metric_label(&mut self, figure: MetricLabel) {
        let plain = label_box(
            number_width(&figure.text, LABEL_FONT)
                .max(number_width(&figure.second_text, ASIDE_FONT)),
        );
        self.route.label = match (figure.text.is_empty(), figure.second_text.is_empty()) {
            (true, true) => Rect::ZERO,
            (false, false) => plain.with_size((plain.width(), LABEL_HEIGHT + ASIDE_HEIGHT)),
            _ => plain,
        };
        self.metric_label = figure;
    }
}
