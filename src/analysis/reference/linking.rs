//! Which activity is which step: the links of a comparison, narrowed to what a check can use.

use std::collections::{BTreeMap, BTreeSet};

use percent_encoding::percent_decode_str;

use crate::compare::links::{LinkableNode, links_by_name};
use crate::compare::{BySide, Link};
use crate::conformance::{
    LogCheck, StepAssignment, StepLink, StepLinks, is_optional_step, is_work,
};
use crate::graph::{Model, ModelNode, NodeId, NodeKind};
use crate::support::human::{listed, quoted};

/// The links of one check, as the user sees and edits them.
#[derive(Debug, Default)]
pub(crate) struct LinkOverview {
    pub(crate) activities: Vec<ListedActivity>,
    /// The nodes that an activity can be linked with, sorted by name.
    pub(crate) steps: Vec<ListedStep>,
}

#[derive(Debug)]
pub(crate) struct ListedActivity {
    pub(crate) name: String,
    /// Indices into [`LinkOverview::steps`].
    pub(crate) steps: Vec<usize>,
}

/// All nodes with one name.
#[derive(Debug)]
pub(crate) struct ListedStep {
    pub(crate) name: String,
    pub(crate) ids: Vec<String>,
    /// Whether a case needs an event for it, which no activity can give.
    pub(crate) lacks_activity: bool,
    pub(crate) is_unrecorded: bool,
}

/// A pair of an activity's index and a node's.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct IndexLink {
    activity: usize,
    step: usize,
}

/// `activities` are the sorted names of a log's activities.
pub(super) fn assign_steps(
    activities: &[String],
    model: &Model,
    links: &StepLinks,
) -> StepAssignment {
    let steps_by_id: BTreeMap<&str, usize> = linkable_steps(model)
        .map(|(index, node)| (node.id.as_str(), index))
        .collect();
    let resolve = |link: &StepLink| {
        // Other tools may or may not encode the names in their files of links.
        let decoded = percent_decode_str(&link.activity).decode_utf8_lossy();
        let as_written = activities.binary_search(&link.activity);
        let activity = as_written.or_else(|_| activities.binary_search(&decoded.into_owned()));
        Some(IndexLink {
            activity: activity.ok()?,
            step: *steps_by_id.get(link.step.as_str())?,
        })
    };
    let mut chosen = BTreeSet::new();
    if links.equal_names {
        chosen = links_of_equal_names(activities, model);
    }
    for refused in links.refused.iter().filter_map(resolve) {
        chosen.remove(&refused);
    }
    chosen.extend(links.added.iter().filter_map(resolve));

    let unrecorded = links.unrecorded.iter();
    let unrecorded = unrecorded.filter_map(|id| steps_by_id.get(id.as_str()));
    let mut assignment = StepAssignment {
        steps_of_activities: vec![Vec::new(); activities.len()],
        unrecorded: unrecorded.copied().collect(),
    };
    for link in chosen {
        if !assignment.unrecorded.contains(&link.step) {
            assignment.steps_of_activities[link.activity].push(link.step);
        }
    }
    assignment
}

fn linkable_steps(model: &Model) -> impl Iterator<Item = (usize, &ModelNode)> {
    let nodes = model.nodes.iter().enumerate();
    nodes.filter(|(_, node)| is_work(node.kind) || is_optional_step(node.kind))
}

/// Names that differ in case or punctuation are linked only if neither has an exact partner, and
/// an event only with an activity that no task has.
fn links_of_equal_names(activities: &[String], model: &Model) -> BTreeSet<IndexLink> {
    let mut links = BTreeSet::new();
    for of_kind in [is_work, is_optional_step] {
        let steps = Vec::from_iter(linkable_steps(model).filter(|(_, node)| of_kind(node.kind)));
        for candidates in [
            exact_links(activities, &steps),
            loose_links(activities, &steps),
        ] {
            let linked_activities =
                BTreeSet::from_iter(links.iter().map(|own: &IndexLink| own.activity));
            let linked_steps = BTreeSet::from_iter(links.iter().map(|own| own.step));
            links.extend(candidates.into_iter().filter(|link| {
                !linked_activities.contains(&link.activity) && !linked_steps.contains(&link.step)
            }));
        }
    }
    links
}

/// A model's names have their white space collapsed, so that doesn't count.
fn exact_links(activities: &[String], steps: &[(usize, &ModelNode)]) -> Vec<IndexLink> {
    let mut steps_by_words: BTreeMap<Vec<&str>, Vec<usize>> = BTreeMap::new();
    for (step, node) in steps.iter().filter(|(_, node)| !node.name.is_empty()) {
        let words = node.name.split_whitespace().collect();
        steps_by_words.entry(words).or_default().push(*step);
    }
    let mut links = Vec::new();
    for (activity, name) in activities.iter().enumerate() {
        let steps = steps_by_words.get(&Vec::from_iter(name.split_whitespace()));
        links.extend(
            steps
                .into_iter()
                .flatten()
                .map(|&step| IndexLink { activity, step }),
        );
    }
    links
}

fn loose_links(activities: &[String], steps: &[(usize, &ModelNode)]) -> Vec<IndexLink> {
    let left = Vec::from_iter(
        activities
            .iter()
            .enumerate()
            .map(|(index, name)| LinkableNode {
                node: NodeId::of_activity(index),
                kind: NodeKind::Activity,
                name,
            }),
    );
    let right = Vec::from_iter(steps.iter().map(|(index, node)| LinkableNode {
        node: NodeId::of_activity(*index),
        kind: node.kind,
        name: &node.name,
    }));
    let as_indices = |link: Link| {
        Some(IndexLink {
            activity: link.left.activity()?,
            step: link.right.activity()?,
        })
    };
    let links = links_by_name(BySide::new(&left, &right));
    links.into_iter().filter_map(as_indices).collect()
}

impl LinkOverview {
    pub(super) fn new(check: &LogCheck, model: &Model) -> Self {
        let assignment = &check.assignment;
        let linked = BTreeSet::from_iter(assignment.steps_of_activities.iter().flatten().copied());
        let needed = check.steps();
        let mut nodes_by_name: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
        for (index, node) in linkable_steps(model) {
            if !node.name.is_empty() || linked.contains(&index) {
                let same_name = nodes_by_name.entry(check.step_name(index)).or_default();
                same_name.push(index);
            }
        }
        let mut overview = Self::default();
        let mut positions = BTreeMap::new();
        for (name, nodes) in nodes_by_name {
            positions.extend(nodes.iter().map(|&node| (node, overview.steps.len())));
            let lacks_activity = |node: &usize| needed.contains(node) && !linked.contains(node);
            overview.steps.push(ListedStep {
                name: name.to_owned(),
                ids: Vec::from_iter(nodes.iter().map(|&node| model.nodes[node].id.clone())),
                lacks_activity: nodes.iter().any(lacks_activity),
                is_unrecorded: nodes
                    .iter()
                    .any(|node| assignment.unrecorded.contains(node)),
            });
        }
        for (name, steps) in check
            .activity_names()
            .iter()
            .zip(&assignment.steps_of_activities)
        {
            let own = BTreeSet::from_iter(steps.iter().filter_map(|step| positions.get(step)));
            overview.activities.push(ListedActivity {
                name: name.clone(),
                steps: own.into_iter().copied().collect(),
            });
        }
        overview
    }

    pub(crate) fn linked_activity_count(&self) -> usize {
        let linked = self.activities.iter().filter(|own| !own.steps.is_empty());
        linked.count()
    }

    /// Returns the sentences that warn of deviations which may come from the links alone.
    pub(super) fn warnings(&self) -> Vec<String> {
        if self.linked_activity_count() == 0 {
            return vec!["No activity of the log is linked with a step of the model.".to_owned()];
        }
        let lacking = self.steps.iter().filter(|step| step.lacks_activity);
        match Vec::from_iter(lacking.map(|step| step.name.clone())).as_slice() {
            [] => Vec::new(),
            names => vec![format!(
                "No activity is linked with {}, so no case can have a matching event.",
                listed(names)
            )],
        }
    }

    /// Returns the sentences about links and steps that their names don't explain.
    pub(super) fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        for activity in &self.activities {
            for step in activity.steps.iter().map(|&index| &self.steps[index]) {
                if !step
                    .name
                    .split_whitespace()
                    .eq(activity.name.split_whitespace())
                {
                    let [activity, step] = [&activity.name, &step.name].map(|name| quoted(name));
                    notes.push(format!("{activity} counts as the step {step}."));
                }
            }
        }
        let unrecorded = self.steps.iter().filter(|step| step.is_unrecorded);
        let names = Vec::from_iter(unrecorded.map(|step| step.name.clone()));
        if !names.is_empty() {
            notes.push(format!("A case needs no event for {}.", listed(&names)));
        }
        notes
    }
}
