//! Marking what only one side has, and colouring what differs.

use std::collections::{BTreeMap, BTreeSet};

use crate::compare::Side;
use crate::compare::differences::{
    self, Difference, ElementDifferences, OneSidedDuration, PanePair,
};
use crate::graph::{GraphElement, NodeCategory, NodeId};
use crate::scene::comparison::{DifferenceScale, DifferenceUnit, significance_mark};
use crate::scene::{MetricLabel, Scene, Tint, UnplacedScene};

/// Two logs that hardly differ should not be painted in the strongest colours.
const MIN_SHARE_SCALE: f64 = 0.1;

/// Marks what occurs on one side only. It goes by the selected cases, so that nothing is marked
/// only because a slider hides it. Edges are compared only between two logs.
pub(super) fn mark_one_sided(
    pair: &PanePair<'_>,
    compares_edges: bool,
    scenes: &mut [UnplacedScene],
) {
    let correspondences = pair.correspondences();
    for side in Side::BOTH {
        let opposite = side.opposite();
        let matched: BTreeSet<GraphElement> = correspondences
            .iter()
            .filter(|elements| elements[opposite].is_some_and(|other| pair.occurs(opposite, other)))
            .filter_map(|elements| elements[side])
            .collect();
        let is_one_sided =
            |element: GraphElement| pair.occurs(side, element) && !matched.contains(&element);
        let scene = &mut scenes[side.pane_of(pair.index)].scene;
        for node in &mut scene.nodes {
            let appearance = &node.appearance;
            if appearance.kind.category() == NodeCategory::Activity && !appearance.name.is_empty() {
                node.tint.is_one_sided |= is_one_sided(GraphElement::Node(node.id));
            }
        }
        if compares_edges {
            for edge in &mut scene.edges {
                // The edges of a one-sided node need no mark of their own.
                let element = GraphElement::Edge(edge.id);
                let has_marked_end = element.nodes().map(GraphElement::Node).any(is_one_sided);
                edge.tint.is_one_sided |= is_one_sided(element) && !has_marked_end;
            }
        }
    }
}

/// Marks the activities that both sides have, and of which the other side's sliders hide every
/// counterpart. They have no link, and would otherwise look one-sided.
pub(super) fn mark_hidden_counterparts(pair: &PanePair<'_>, scenes: &mut [UnplacedScene]) {
    for side in Side::BOTH {
        let opposite = side.opposite();
        let other_nodes = scenes[opposite.pane_of(pair.index)].scene.nodes.iter();
        let shown: BTreeSet<NodeId> = other_nodes.map(|node| node.id).collect();
        let occurs = |&node: &NodeId| pair.occurs(opposite, GraphElement::Node(node));
        let partners = differences::partners(pair.links, side);
        for node in &mut scenes[side.pane_of(pair.index)].scene.nodes {
            if let Some(partners) = partners.get(&node.id) {
                let is_hidden = !partners.iter().any(|partner| shown.contains(partner));
                node.tint.has_hidden_counterpart |= is_hidden && partners.iter().any(occurs);
            }
        }
    }
}

/// The differences that one pane is coloured by.
struct PaneDifferences<'a> {
    side: Side,
    elements: ElementDifferences<'a>,
}

impl<'a> PaneDifferences<'a> {
    /// A pane shows how it differs from its left neighbour, or else from its right one.
    fn new(
        pane: usize,
        differences: &'a [Difference],
        one_sided: &[OneSidedDuration],
        log_pairs: &[usize],
    ) -> Option<Self> {
        let (pair, side) = match pane.checked_sub(1) {
            Some(left) if log_pairs.contains(&left) => (left, Side::Right),
            _ if log_pairs.contains(&pane) => (pane, Side::Left),
            _ => return None,
        };
        let mut by_element = BTreeMap::new();
        for difference in differences
            .iter()
            .filter(|difference| difference.pair == pair)
        {
            // Of several counterparts, the one that is listed first counts.
            if let Some(element) = difference.elements[side] {
                by_element.entry(element).or_insert(difference);
            }
        }
        let own_durations = one_sided
            .iter()
            .filter(|own| own.pair == pair && own.side == side);
        let elements = ElementDifferences {
            two_sided: by_element,
            one_sided: own_durations.map(|own| (own.element, *own)).collect(),
        };
        Some(Self { side, elements })
    }

    fn max_change_in(&self, scene: &Scene) -> f64 {
        let nodes = scene.nodes.iter().map(|node| GraphElement::Node(node.id));
        let edges = scene.edges.iter().map(|edge| GraphElement::Edge(edge.id));
        nodes
            .chain(edges)
            .map(|element| self.elements.change_of(element).abs())
            .fold(0.0, f64::max)
    }

    fn tint(&self, element: GraphElement, scale: DifferenceScale, tint: Tint) -> Tint {
        scale.tint(tint, self.elements.change_of(element))
    }

    fn label(&self, element: GraphElement, unit: DifferenceUnit) -> MetricLabel {
        if let Some(own) = self.elements.one_sided.get(&element) {
            return MetricLabel::from(unit.value_text(own.median_seconds));
        }
        let Some(difference) = self.elements.two_sided.get(&element) else {
            return MetricLabel::default();
        };
        let star = significance_mark(difference.is_significant());
        MetricLabel::from(unit.value_text(difference.values[self.side]) + star)
    }
}

/// Colours and labels the logs by their differences. `log_pairs` are the pairs of two logs.
pub(super) fn colour_by_difference(
    differences: &[Difference],
    one_sided: &[OneSidedDuration],
    unit: DifferenceUnit,
    log_pairs: &[usize],
    scenes: &mut [UnplacedScene],
) -> DifferenceScale {
    let mut coloured: Vec<(&mut Scene, PaneDifferences<'_>)> = Vec::new();
    for (pane, unplaced) in scenes.iter_mut().enumerate() {
        if let Some(own) = PaneDifferences::new(pane, differences, one_sided, log_pairs) {
            coloured.push((&mut unplaced.scene, own));
        }
    }
    let min_scale = match unit {
        DifferenceUnit::Share => MIN_SHARE_SCALE,
        DifferenceUnit::Duration(_) => 0.0,
    };
    let changes = coloured.iter().map(|(scene, own)| own.max_change_in(scene));
    let scale = DifferenceScale {
        unit,
        max_change: changes.fold(min_scale, f64::max),
    };
    for (scene, own) in coloured {
        for node in &mut scene.nodes {
            let element = GraphElement::Node(node.id);
            node.tint = own.tint(element, scale, node.tint);
            node.metric_label = own.label(element, unit);
        }
        for edge in &mut scene.edges {
            let element = GraphElement::Edge(edge.id);
            edge.tint = own.tint(element, scale, edge.tint);
            edge.set_metric_label(own.label(element, unit));
        }
    }
    scale
}
