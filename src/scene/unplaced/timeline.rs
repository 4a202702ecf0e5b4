//! Builds the scene of a timeline: the activity instances of one case or variant, in their order.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{UnplacedScene, frequency_of_count};
use crate::graph::{EdgeId, EdgeKind, Frequency, Metric, Metrics, NodeId, ScaleMax};
use crate::layout::folded::NodeHierarchy;
use crate::scene::{
    MetricLabel, MetricScale, NodeAppearance, NodeAppearances, ScaleTitles, SceneEdge, SceneKind,
    SceneNode, Tint, intensity_of,
};
use crate::support::durations::TimeBasis;

/// More edges between repeated activities would bury the timeline, so the longest are left out.
const MAX_REPEAT_EDGES: usize = 80;
/// Width stands for frequency, which is the same all along a timeline.
const EDGE_WEIGHT: f32 = 0.4;

const CASE_TITLES: ScaleTitles = ScaleTitles {
    node: "Duration",
    edge: "Idle time",
};
const VARIANT_TITLES: ScaleTitles = ScaleTitles {
    node: "Median duration",
    edge: "Median idle time",
};

/// One activity instance of a timeline. Times are in seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TimelineStep {
    pub(crate) activity: usize,
    pub(crate) duration: Option<f64>,
    /// The time from the start of the case to the start of the instance.
    pub(crate) offset: Option<f64>,
    /// The time since the latest end of all earlier instances, which is negative if they overlap.
    /// A map's waiting time starts at the end of the previous instance instead, even if another one
    /// is still running.
    pub(crate) idle: Option<f64>,
}

impl UnplacedScene {
    /// If the timeline stands for several `cases`, the times of its `instances` are medians.
    pub(crate) fn of_timeline(
        instances: &[TimelineStep],
        cases: u64,
        basis: TimeBasis,
        appearances: &NodeAppearances,
    ) -> Self {
        let mut builder = TimelineBuilder {
            appearances,
            cases,
            scale: timeline_scale(instances, cases, basis),
            nodes: BTreeMap::new(),
            groups: Vec::new(),
            latest_instances: BTreeMap::new(),
            repeats: Vec::new(),
        };
        builder.add_terminal(NodeId::START);
        for (position, instance) in instances.iter().enumerate() {
            builder.add_instance(position, instance);
        }
        builder.add_terminal(NodeId::END);
        builder.finish()
    }
}

/// Nodes that overlap in time, and so are drawn above one another. A group is never empty.
struct ConcurrentGroup {
    members: Vec<NodeId>,
    idle_before: Option<f64>,
}

impl ConcurrentGroup {
    fn first(&self) -> NodeId {
        self.members[0]
    }

    fn last(&self) -> NodeId {
        self.members[self.members.len() - 1]
    }

    fn hierarchy(&self) -> NodeHierarchy {
        match self.members[..] {
            [only] => NodeHierarchy::Node(only.index()),
            _ => NodeHierarchy::Stack(self.members.iter().map(|id| id.index()).collect()),
        }
    }
}

#[derive(Clone, Copy)]
struct GroupedInstance {
    node: NodeId,
    group: usize,
}

/// An edge from one instance of an activity to its next. Shorter edges sort first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct RepeatEdge {
    groups_apart: usize,
    id: EdgeId,
}

struct TimelineBuilder<'a> {
    appearances: &'a NodeAppearances,
    cases: u64,
    scale: MetricScale,
    nodes: BTreeMap<NodeId, SceneNode>,
    groups: Vec<ConcurrentGroup>,
    /// The latest instance of each activity so far, by the activity's index.
    latest_instances: BTreeMap<usize, GroupedInstance>,
    repeats: Vec<RepeatEdge>,
}

impl TimelineBuilder<'_> {
    fn add_terminal(&mut self, id: NodeId) {
        let mut node = SceneNode::unplaced(id, self.appearances.get(id));
        node.frequency = frequency_of_count(self.cases);
        self.nodes.insert(id, node);
        self.start_group(id, None);
    }

    fn add_instance(&mut self, position: usize, instance: &TimelineStep) {
        let node = self.instance_node(position, instance);
        let overlaps = position > 0 && instance.idle.is_some_and(|idle| idle < 0.0);
        match self.groups.last_mut() {
            Some(group) if overlaps => group.members.push(node.id),
            _ => self.start_group(node.id, instance.idle),
        }
        self.record_repeat(instance.activity, node.id);
        self.nodes.insert(node.id, node);
    }

    fn start_group(&mut self, first: NodeId, idle_before: Option<f64>) {
        self.groups.push(ConcurrentGroup {
            members: vec![first],
            idle_before,
        });
    }

    /// The first instance of an activity keeps the id of the map's node, so that a transition moves
    /// that node into the timeline.
    fn instance_node(&self, position: usize, instance: &TimelineStep) -> SceneNode {
        let map_id = NodeId::of_activity(instance.activity);
        let appearance = self.appearances.get(map_id);
        let mut node = SceneNode {
            frequency: self.frequency(),
            metric_label: duration_label(
                instance.duration.filter(|&seconds| seconds > 0.0),
                self.scale.basis,
            ),
            intensity: intensity_of(instance.duration, self.scale.max.node),
            tint: Tint::of_metric(self.scale.metrics.first),
            ..SceneNode::unplaced(map_id, appearance)
        };
        if self.latest_instances.contains_key(&instance.activity) {
            node.id = id_of_repeat(position, self.appearances);
            node.appearance = Arc::new(NodeAppearance {
                id: format!("{} ({})", appearance.id, position + 1),
                ..NodeAppearance::clone(appearance)
            });
        }
        node
    }

    /// Connects a node of the last group to the previous instance of its activity, if at least one
    /// group lies between the two.
    fn record_repeat(&mut self, activity: usize, node: NodeId) {
        let group = self.groups.len() - 1;
        let current = GroupedInstance { node, group };
        let Some(previous) = self.latest_instances.insert(activity, current) else {
            return;
        };
        let groups_apart = group - previous.group;
        if groups_apart > 1 {
            let id = EdgeId::new(previous.node, node);
            self.repeats.push(RepeatEdge { groups_apart, id });
        }
    }

    fn finish(mut self) -> UnplacedScene {
        let mut edges = BTreeMap::new();
        for [before, after] in self.groups.array_windows() {
            let edge = self.idle_edge(before, after);
            edges.insert(edge.id, edge);
        }
        self.repeats.sort_unstable();
        for repeat in self.repeats.iter().take(MAX_REPEAT_EDGES) {
            edges.insert(repeat.id, SceneEdge::unplaced(repeat.id, EdgeKind::Repeat));
        }
        let hierarchy =
            NodeHierarchy::Row(self.groups.iter().map(ConcurrentGroup::hierarchy).collect());
        UnplacedScene::with_hierarchy(
            self.nodes,
            edges,
            Some(hierarchy),
            Some(self.scale),
            SceneKind::Timeline,
        )
    }

    fn idle_edge(&self, before: &ConcurrentGroup, after: &ConcurrentGroup) -> SceneEdge {
        let mut edge = SceneEdge {
            frequency: self.frequency(),
            intensity: intensity_of(after.idle_before, self.scale.max.edge),
            weight: EDGE_WEIGHT,
            tint: Tint::of_metric(self.scale.metrics.first),
            ..SceneEdge::unplaced(EdgeId::new(before.last(), after.first()), EdgeKind::Flow)
        };
        let mut label = duration_label(after.idle_before, self.scale.basis);
        // Only after overlapping activities can the map have another number on the same arrow.
        if before.members.len() > 1 && !label.is_empty() {
            label.text += " idle";
        }
        edge.set_metric_label(label);
        edge
    }

    /// Every instance and every edge occurs once in each case.
    fn frequency(&self) -> Frequency {
        Frequency {
            count: self.cases,
            cases: self.cases,
            max_repeats: 1,
        }
    }
}

/// Returns the id of an instance whose activity has occurred before.
pub(super) fn id_of_repeat(position: usize, appearances: &NodeAppearances) -> NodeId {
    NodeId((appearances.iter().len() + position) as u32)
}

fn timeline_scale(instances: &[TimelineStep], cases: u64, basis: TimeBasis) -> MetricScale {
    let durations = instances.iter().filter_map(|instance| instance.duration);
    let idle_times = instances.iter().filter_map(|instance| instance.idle);
    let is_variant = cases > 1;
    MetricScale {
        metrics: Metrics {
            first: if is_variant {
                Metric::Median
            } else {
                Metric::Total
            },
            second: None,
        },
        basis,
        is_perspective: false,
        has_joined_repeats: false,
        max: ScaleMax {
            node: durations.fold(0.0, f64::max),
            edge: idle_times.fold(0.0, f64::max),
        },
        max_edge_count: cases,
        titles: Some(if is_variant {
            VARIANT_TITLES
        } else {
            CASE_TITLES
        }),
    }
}

fn duration_label(seconds: Option<f64>, basis: TimeBasis) -> MetricLabel {
    MetricLabel {
        lines: Vec::new(),
        text: seconds
            .map(|seconds| basis.format(seconds))
            .unwrap_or_default(),
        second_text: String::new(),
        value: seconds,
    }
}
