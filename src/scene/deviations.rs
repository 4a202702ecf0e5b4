//! Puts the results of a check on scenes: marks on a log's map, and figures on the model.

use std::collections::BTreeMap;
use std::sync::Arc;

use kurbo::Rect;

use super::appearance::{DETAIL_FONT, DETAIL_LINE_HEIGHT, NodeBody};
use super::shapes::metrics_width;
use super::text::{Font, number_width};
use super::unplaced::count_label;
use super::{
    MetricScale, ScaleTitles, Scene, SceneEdge, SceneKind, SceneNode, UnplacedScene, intensity_of,
};
use crate::graph::{Frequency, GraphElement, NodeCategory, NodeId, NodeKind};
use crate::support::human::number;

pub(super) const BADGE_FONT: Font = Font::semibold(10.5);
const BADGE_HEIGHT: f64 = 15.0;
const BADGE_PADDING: f64 = 6.0;
/// The lowest badge covers this much of its node's top.
const BADGE_OVERLAP: f64 = 5.0;
/// A badge reaches at least this far past its node's right side.
const BADGE_OVERHANG: f64 = 10.0;
/// A badge keeps this far from the middle of its node's top, where paths arrive.
const BADGE_CLEARANCE: f64 = 12.0;
/// A step has room for a count up to this.
const WIDEST_COUNT: &str = "000,000,000";

/// Says how many cases deviate at a node or on an edge.
#[derive(Debug, PartialEq)]
pub(crate) struct DeviationMark {
    pub(crate) cases: u64,
    /// A node has a badge for each text, and an edge has one text below its label.
    pub(crate) texts: Vec<String>,
}

impl DeviationMark {
    fn on_map(cases: u64, of: Frequency) -> Arc<Self> {
        let text = match cases {
            1 => "1 deviates".to_owned(),
            _ if cases == of.cases => "all deviate".to_owned(),
            _ => format!("{} deviate", number(cases)),
        };
        Arc::new(Self {
            cases,
            texts: vec![text],
        })
    }
}

fn share_of(cases: u64, all: u64) -> f32 {
    (cases as f32 / all.max(1) as f32).min(1.0)
}

impl UnplacedScene {
    /// `cases` holds the number of cases that deviate at each activity and path of this map.
    pub(crate) fn mark_deviations(&mut self, cases: &BTreeMap<GraphElement, u64>) {
        for node in &mut self.scene.nodes {
            if let Some(&count) = cases.get(&GraphElement::Node(node.id)) {
                node.deviation = Some(DeviationMark::on_map(count, node.frequency));
                node.tint.deviation_weight = share_of(count, node.frequency.cases);
            }
        }
        for edge in &mut self.scene.edges {
            if let Some(&count) = cases.get(&GraphElement::Edge(edge.id)) {
                edge.deviation = Some(DeviationMark::on_map(count, edge.frequency));
                edge.tint.deviation_weight = share_of(count, edge.frequency.cases);
                edge.set_metric_label(edge.metric_label.clone());
            }
        }
    }

    /// Enlarges the boxes of a model's steps by a line for their counts.
    pub(crate) fn make_room_for_figures(&mut self) {
        for node in self
            .scene
            .nodes
            .iter_mut()
            .filter(|node| can_hold_figure(node))
        {
            let appearance = Arc::make_mut(&mut node.appearance);
            appearance.widen_for(number_width(WIDEST_COUNT, DETAIL_FONT));
            if appearance.note.is_empty() {
                appearance.size.height += 2.0 * (DETAIL_LINE_HEIGHT / 2.0).floor();
            }
        }
    }
}

fn can_hold_figure(node: &SceneNode) -> bool {
    let appearance = &node.appearance;
    appearance.kind.category() == NodeCategory::Activity
        && !appearance.is_symbol()
        && appearance.body != NodeBody::ExpandedTitle
}

impl Scene {
    /// Returns the scene of a model with these figures. Nothing in it moves.
    pub(crate) fn with_figures(
        &self,
        frequencies: &BTreeMap<GraphElement, Frequency>,
        mut marks: BTreeMap<NodeId, DeviationMark>,
    ) -> Self {
        let mut scale = MetricScale {
            titles: Some(ScaleTitles {
                node: "Events that match",
                edge: "Times passed",
            }),
            ..MetricScale::default()
        };
        for (&element, frequency) in frequencies {
            scale.max.include(element, frequency.count as f64);
        }
        let mut scene = Self {
            kind: SceneKind::CheckedModel,
            scale: Some(scale),
            ..self.clone()
        };
        for node in &mut scene.nodes {
            let Some(&frequency) = frequencies.get(&GraphElement::Node(node.id)) else {
                continue;
            };
            node.frequency = frequency;
            if can_hold_figure(node) {
                node.metric_label = count_label(frequency.count);
                node.intensity = intensity_of(node.metric_label.value, scale.max.node);
            }
            if let Some(mark) = marks.remove(&node.id) {
                node.tint.deviation_weight = share_of(mark.cases, frequency.cases);
                node.deviation = Some(Arc::new(mark));
            }
        }
        for edge in &mut scene.edges {
            let frequency = frequencies.get(&GraphElement::Edge(edge.id));
            edge.frequency = frequency.copied().unwrap_or_default();
            edge.intensity = intensity_of(Some(edge.frequency.count as f64), scale.max.edge);
            edge.weight = edge.intensity;
        }
        scene
    }

    pub(super) fn has_deviations(&self) -> bool {
        self.nodes.iter().any(|node| node.deviation.is_some())
            || self.edges.iter().any(|edge| edge.deviation.is_some())
    }
}

/// One text of a node's mark, in its box.
pub(super) struct DeviationBadge<'a> {
    pub(super) text: &'a str,
    pub(super) rect: Rect,
}

impl SceneNode {
    /// Returns the badges. On a map one stands beside the node's figure, where it covers no label
    /// of a path. Those of a model, or of a node without figures, are stacked on its corner.
    pub(super) fn badges(&self, has_figures: bool) -> impl Iterator<Item = DeviationBadge<'_>> {
        let is_beside_figure = has_figures && self.appearance.kind == NodeKind::Activity;
        let rect = self.rect;
        let texts = self.deviation.iter().flat_map(|mark| &mark.texts);
        (0..).zip(texts).map(move |(level, text)| {
            let width = number_width(text, BADGE_FONT) + 2.0 * BADGE_PADDING;
            let (clearance, bottom) = if is_beside_figure {
                let figure_width = metrics_width(&self.metric_label);
                (figure_width / 2.0 + BADGE_PADDING, rect.y1 - 2.0)
            } else {
                let rise = f64::from(level) * (BADGE_HEIGHT + 1.0);
                (BADGE_CLEARANCE, rect.y0 + BADGE_OVERLAP - rise)
            };
            let left = (rect.x1 + BADGE_OVERHANG - width).max(rect.center().x + clearance);
            DeviationBadge {
                text,
                rect: Rect::new(left, bottom - BADGE_HEIGHT, left + width, bottom),
            }
        })
    }
}

impl SceneEdge {
    pub(super) fn deviation_text(&self) -> Option<&str> {
        self.deviation.as_ref()?.texts.first().map(String::as_str)
    }
}
