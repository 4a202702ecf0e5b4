//! Puts the results of a check on scenes: marks on a log's map, and figures on the model.

use std::collections::BTreeMap;
use std::sync::Arc;

use kurbo::{Point, Rect};

use super::appearance::{DETAIL_FONT, DETAIL_LINE_HEIGHT, NodeBody};
use super::shapes::metrics_width;
use super::text::{Font, number_width};
use super::unplaced::count_label;
use super::{
    MetricScale, ScaleTitles, Scene, SceneEdge, SceneKind, SceneNode, UnplacedScene, intensity_of,
};
use crate::graph::{Frequency, GraphElement, NodeCategory, NodeId};
use crate::layout::FlowDirection;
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
/// A note beside a node's figure ends this far above the node's bottom.
const NOTE_RISE: f64 = 2.0;
/// A step has room for a count up to this.
const WIDEST_COUNT: &str = "000,000,000";

/// Says how many cases deviate at a node or on an edge.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct DeviationMark {
    pub(crate) cases: u64,
    /// On a map, this says how many of the cases that are counted there deviate. It stands beside
    /// or below their figure.
    pub(crate) note: Option<String>,
    /// These texts are stacked on a node's corner.
    pub(crate) badges: Vec<String>,
}

impl DeviationMark {
    fn on_map(cases: u64, of: Frequency) -> Self {
        let note = match cases {
            0 => None,
            1 => Some("1 deviates".to_owned()),
            _ if cases == of.cases => Some("all deviate".to_owned()),
            _ => Some(format!("{} deviate", number(cases))),
        };
        Self {
            cases,
            note,
            badges: Vec::new(),
        }
    }
}

fn share_of(cases: u64, all: u64) -> f32 {
    (cases as f32 / all.max(1) as f32).min(1.0)
}

impl UnplacedScene {
    /// `cases` holds the number of cases that deviate at each activity and path of this map, and
    /// `skipping` that of the cases which lack an event there.
    pub(crate) fn mark_deviations(
        &mut self,
        cases: &BTreeMap<GraphElement, u64>,
        skipping: &BTreeMap<NodeId, u64>,
    ) {
        for node in &mut self.scene.nodes {
            let count = cases
                .get(&GraphElement::Node(node.id))
                .copied()
                .unwrap_or(0);
            let mut mark = DeviationMark::on_map(count, node.frequency);
            let skipped = skipping.get(&node.id);
            mark.badges
                .extend(skipped.map(|&cases| format!("{} skipped", number(cases))));
            node.tint.deviation_weight = share_of(count, node.frequency.cases);
            node.deviation = (mark != DeviationMark::default()).then(|| Arc::new(mark));
        }
        for edge in &mut self.scene.edges {
            if let Some(&count) = cases.get(&GraphElement::Edge(edge.id)) {
                edge.deviation = Some(Arc::new(DeviationMark::on_map(count, edge.frequency)));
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
            node.deviation = marks.remove(&node.id).map(Arc::new);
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
    /// Whether it says that all the node's cases deviate.
    pub(super) is_filled: bool,
}

impl SceneNode {
    /// Returns the texts of the node's mark. The note stands beside the node's figure, where it
    /// covers no label of a path, or else on the corner with the badges.
    pub(super) fn badges(
        &self,
        has_figures: bool,
        direction: FlowDirection,
    ) -> Vec<DeviationBadge<'_>> {
        let Some(mark) = &self.deviation else {
            return Vec::new();
        };
        let rect = self.rect;
        let left_of = |width: f64, clearance: f64| {
            (rect.x1 + BADGE_OVERHANG - width).max(rect.center().x + clearance)
        };
        let mut badges = Vec::new();
        let mut stacked: Vec<&str> = Vec::new();
        match &mark.note {
            Some(note) if has_figures => {
                let clearance = metrics_width(&self.metric_label) / 2.0 + BADGE_PADDING;
                let left = left_of(badge_width(note), clearance);
                badges.push(self.badge(note, Point::new(left, rect.y1 - NOTE_RISE)));
            }
            Some(note) => stacked.push(note.as_str()),
            None => {}
        }
        stacked.extend(mark.badges.iter().map(String::as_str));

        let width = stacked.iter().copied().map(badge_width).fold(0.0, f64::max);
        // The stack keeps away from the side at which flows and their labels meet the node.
        let left = match direction {
            FlowDirection::Down => left_of(width, BADGE_CLEARANCE),
            FlowDirection::Right => rect.x1 - width,
        };
        // A name without figures fills its box.
        let bottom = rect.y0 + if has_figures { BADGE_OVERLAP } else { 0.0 };
        for (level, text) in stacked.into_iter().enumerate() {
            let bottom_left = Point::new(left, bottom - level as f64 * BADGE_HEIGHT);
            badges.push(self.badge(text, bottom_left));
        }
        badges
    }

    fn badge<'a>(&self, text: &'a str, bottom_left: Point) -> DeviationBadge<'a> {
        let note = self
            .deviation
            .as_ref()
            .and_then(|mark| mark.note.as_deref());
        let top_right = bottom_left + (badge_width(text), -BADGE_HEIGHT);
        DeviationBadge {
            text,
            rect: Rect::from_points(bottom_left, top_right),
            is_filled: self.tint.deviation_weight >= 1.0 && note == Some(text),
        }
    }
}

fn badge_width(text: &str) -> f64 {
    number_width(text, BADGE_FONT) + 2.0 * BADGE_PADDING
}

impl SceneEdge {
    pub(super) fn deviation_text(&self) -> Option<&str> {
        self.deviation.as_ref()?.note.as_deref()
    }
}
