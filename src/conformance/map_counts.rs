//! Counts the cases that deviate at the activities and paths of a log's map.

use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;

use super::{DeviationKind, LogCheck, MoveKind, VariantCases};
use crate::graph::{EdgeId, GraphElement, NodeId};

impl LogCheck {
    /// Counts the cases that deviate at each activity and path of a map without the `hidden`
    /// activities.
    ///
    /// An activity deviates where the model does not allow its event. A path deviates if it leads
    /// to such an event, leaves an activity that is not in the model, or passes a missed step.
    pub(crate) fn deviating_cases_on_map(
        &self,
        selected: &[VariantCases],
        hidden: &FixedBitSet,
    ) -> BTreeMap<GraphElement, u64> {
        let mut cases_by_element = BTreeMap::new();
        let mut elements = Vec::new();
        for variant in selected.iter().filter(|own| self.cost(own.index) > 0) {
            let mut previous = NodeId::START;
            let mut path_deviates = false;
            for explained in self.moves(variant.index) {
                path_deviates |= explained.kind() != MoveKind::Sync;
                let Some(activity) = explained.activity.filter(|own| !hidden[own.index()]) else {
                    continue;
                };
                let node = NodeId::of_activity(activity.index());
                if explained.kind() == MoveKind::Log {
                    elements.push(GraphElement::Node(node));
                }
                if path_deviates {
                    elements.push(GraphElement::Edge(EdgeId::new(previous, node)));
                }
                previous = node;
                path_deviates = explained.deviation == Some(DeviationKind::NotInModel);
            }
            if path_deviates {
                elements.push(GraphElement::Edge(EdgeId::new(previous, NodeId::END)));
            }
            elements.sort_unstable();
            elements.dedup();
            for element in elements.drain(..) {
                *cases_by_element.entry(element).or_default() += variant.cases;
            }
        }
        cases_by_element
    }

    /// Counts the cases that skip a step of each activity, where no other step would have done.
    pub(crate) fn skipping_cases_on_map(&self, selected: &[VariantCases]) -> BTreeMap<NodeId, u64> {
        let mut nodes_of_steps: BTreeMap<usize, Vec<NodeId>> = BTreeMap::new();
        for (activity, steps) in self.assignment.steps_of_activities.iter().enumerate() {
            for &step in steps.iter().filter(|step| !self.choices.contains_key(step)) {
                nodes_of_steps
                    .entry(step)
                    .or_default()
                    .push(NodeId::of_activity(activity));
            }
        }
        let mut cases_by_node = BTreeMap::new();
        for variant in selected.iter().filter(|own| self.cost(own.index) > 0) {
            let moves = self.moves(variant.index).into_iter();
            let skips = moves.filter(|own| own.deviation.is_some_and(DeviationKind::is_skip));
            let nodes = skips
                .filter_map(|own| nodes_of_steps.get(&own.step?))
                .flatten();
            for &node in BTreeSet::from_iter(nodes) {
                *cases_by_node.entry(node).or_default() += variant.cases;
            }
        }
        cases_by_node
    }
}
