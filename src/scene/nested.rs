//! Sketches of what is drawn only folded: process trees and timelines.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::unplaced::FLOW_LEVEL;
use super::{
    MetricLabel, MetricScale, NodeAppearance, NodeAppearances, Scene, SceneEdge, SceneNode, Tint,
    UnplacedScene, intensity,
};
use crate::graph::{
    EdgeId, EdgeKind, Frequency, Metric, Metrics, NodeId, NodeKind, Tree, TreeKind,
};
use crate::layout::folded::Nest;
use crate::support::human;

/// More connectors than this would bury a timeline, so the longest are left out.
const MAX_REPEATS: usize = 80;

/// One step of a timeline. Times are in seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TimelineStep {
    pub(crate) activity: usize,
    pub(crate) duration: Option<f64>,
    /// From the latest end of all earlier steps, and so below 0 if it overlaps one.
    pub(crate) wait: Option<f64>,
}

/// Marks by their ids. The nest has ids too, until the marks are in order.
struct Drafts<'a> {
    appearances: &'a NodeAppearances,
    nodes: BTreeMap<NodeId, SceneNode>,
    edges: BTreeMap<EdgeId, SceneEdge>,
}

/// A part of a tree: the node at which it is entered and the one at which it is left, each with how often.
struct Drawn {
    nest: Nest,
    ends: [(NodeId, u64); 2],
}

impl Drawn {
    /// The edges on both sides carry all `count` cases, also those that skip it.
    fn optional(self, count: u64) -> Self {
        Self {
            nest: Nest::Optional(Box::new(self.nest)),
            ends: self.ends.map(|(node, _)| (node, count)),
        }
    }
}

impl UnplacedScene {
    pub(crate) fn of_tree(tree: &Tree, appearances: &NodeAppearances) -> Self {
        let mut drafts = Drafts::new(appearances);
        let [start, end] = [NodeId::START, NodeId::END].map(|id| drafts.plain(id, tree.count));
        let inner = drafts.tree(tree);
        let nest = drafts
            .row([Some(start), inner, Some(end)].into_iter().flatten())
            .map(|row| row.nest);
        let most = [
            drafts.nodes.values().map(|node| node.frequency.count).max(),
            drafts.edges.values().map(|edge| edge.frequency.count).max(),
        ];
        let scale = (tree.count > 0).then(|| MetricScale {
            max: most.map(|most| most.unwrap_or(0) as f64).into(),
            ..MetricScale::default()
        });
        if let Some(MetricScale { max: ceiling, .. }) = scale {
            drafts
                .nodes
                .values_mut()
                .for_each(|node| node.intensity = intensity(node.metric_label.value, ceiling.node));
            drafts.edges.values_mut().for_each(|edge| {
                edge.intensity = intensity(Some(edge.frequency.count as f64), ceiling.edge)
            });
        }
        drafts.finish(nest, scale)
    }

    /// Its figures are medians if the steps stand for several cases.
    pub(crate) fn of_timeline(
        steps: &[TimelineStep],
        cases: u64,
        appearances: &NodeAppearances,
    ) -> Self {
        let mut drafts = Drafts::new(appearances);
        let most = |value: fn(&TimelineStep) -> Option<f64>| {
            steps.iter().filter_map(value).fold(0.0, f64::max)
        };
        let (ceiling, accent) = (
            crate::graph::ScaleMax {
                node: most(|step| step.duration),
                edge: most(|step| step.wait),
            },
            Tint {
                duration_weight: 1.0,
                ..Tint::default()
            },
        );
        let figure = |value: Option<f64>| MetricLabel {
            text: value.map(human::duration).unwrap_or_default(),
            second_text: String::new(),
            value,
        };
        let frequency = Frequency {
            count: cases,
            cases,
            max_repeats: 1,
        };

        // Each group with the wait before it.
        let mut groups: Vec<(Vec<NodeId>, Option<f64>)> =
            vec![(vec![drafts.plain(NodeId::START, cases).ends[0].0], None)];
        let (mut latest, mut repeats) = (BTreeMap::new(), Vec::new());
        for (number, step) in steps.iter().enumerate() {
            let own = NodeId::of_activity(step.activity);
            let mut mark = SceneNode {
                frequency,
                tint: accent,
                intensity: intensity(step.duration, ceiling.node),
                ..SceneNode::unplaced(own, appearances)
            };
            mark.metric_label = figure(step.duration.filter(|&seconds| seconds > 0.0));
            // The first of each activity is the map's own node, which so moves to its place.
            if latest.contains_key(&own) {
                mark.id = NodeId((appearances.iter().len() + number) as u32);
                mark.appearance = Arc::new(NodeAppearance {
                    id: format!("{} ({})", mark.appearance.id, number + 1),
                    ..NodeAppearance::clone(&mark.appearance)
                });
            }
            match groups
                .last_mut()
                .filter(|_| number > 0 && step.wait.is_some_and(|wait| wait < 0.0))
            {
                Some((members, _)) => members.push(mark.id),
                None => groups.push((vec![mark.id], step.wait)),
            }
            let earlier = latest.insert(own, (mark.id, groups.len()));
            repeats.extend(
                earlier
                    .filter(|&(_, group)| group + 1 < groups.len())
                    .map(|(id, group)| (groups.len() - group, id, mark.id)),
            );
            drafts.nodes.insert(mark.id, mark);
        }
        groups.push((vec![drafts.plain(NodeId::END, cases).ends[0].0], None));
        for pair in groups.windows(2) {
            let mut edge = SceneEdge::unplaced(
                EdgeId::new(pair[0].0[pair[0].0.len() - 1], pair[1].0[0]),
                EdgeKind::Flow,
            );
            edge.set_metric_label(figure(pair[1].1));
            drafts.edges.insert(
                edge.id,
                SceneEdge {
                    frequency,
                    tint: accent,
                    intensity: intensity(pair[1].1, ceiling.edge),
                    ..edge
                },
            );
        }
        repeats.sort_unstable();
        for (_, from, to) in repeats.into_iter().take(MAX_REPEATS) {
            drafts.edges.insert(
                EdgeId { from, to },
                SceneEdge::unplaced(EdgeId { from, to }, EdgeKind::Repeat),
            );
        }
        let nest = |(members, _): (Vec<NodeId>, _)| match members[..] {
            [only] => Nest::Node(only.index()),
            _ => Nest::Stack(members.into_iter().map(NodeId::index).collect()),
        };
        let (first, titles) = if cases > 1 {
            (Metric::Median, ["Median step", "Median wait"])
        } else {
            (Metric::Total, ["Step", "Wait"])
        };
        let scale = MetricScale {
            metrics: Metrics {
                first,
                second: None,
            },
            max: ceiling,
            titles: Some(titles),
        };
        drafts.finish(
            Some(Nest::Row(groups.into_iter().map(nest).collect())),
            Some(scale),
        )
    }
}

impl<'a> Drafts<'a> {
    fn new(appearances: &'a NodeAppearances) -> Self {
        Self {
            appearances,
            nodes: BTreeMap::new(),
            edges: BTreeMap::new(),
        }
    }

    fn finish(self, mut nest: Option<Nest>, scale: Option<MetricScale>) -> UnplacedScene {
        let ids: Vec<usize> = self.nodes.keys().map(|id| id.index()).collect();
        nest.iter_mut()
            .for_each(|nest| nest.renumber(&|id| ids.partition_point(|&other| other < id)));
        let marks = Scene {
            nodes: self.nodes.into_values().collect(),
            edges: self.edges.into_values().collect(),
            frames: Vec::new(),
            scale,
        };
        UnplacedScene::nested(marks, nest)
    }

    fn plain(&mut self, id: NodeId, count: u64) -> Drawn {
        let shown = Some(count as f64).filter(|_| count > 0 && id.activity().is_some());
        let figure = MetricLabel {
            text: shown.map(|_| human::number(count)).unwrap_or_default(),
            second_text: String::new(),
            value: shown,
        };
        self.nodes.insert(
            id,
            SceneNode {
                frequency: Frequency {
                    count,
                    ..Frequency::default()
                },
                metric_label: figure,
                ..SceneNode::unplaced(id, self.appearances)
            },
        );
        Drawn {
            nest: Nest::Node(id.index()),
            ends: [(id, count); 2],
        }
    }

    /// Their ids follow from the first activity below them, so that they move with it when the tree changes.
    fn gateways(&mut self, kind: NodeKind, tree: &Tree) -> [NodeId; 2] {
        let (count, first) = (
            self.appearances.iter().len(),
            tree.activities().min().unwrap_or(0),
        );
        [(); 2].map(|()| {
            let id = (1..)
                .map(|round| NodeId((round * count + first) as u32))
                .find(|id| !self.nodes.contains_key(id))
                .unwrap_or(NodeId::START);
            self.nodes.insert(
                id,
                SceneNode {
                    id,
                    appearance: Arc::new(NodeAppearance::of_gateway(kind, id)),
                    ..SceneNode::unplaced(NodeId::START, self.appearances)
                },
            );
            id
        })
    }

    /// It is labelled only where the count changes.
    fn edge(&mut self, (from, before): (NodeId, u64), (to, count): (NodeId, u64)) {
        let frequency = Frequency {
            count,
            ..Frequency::default()
        };
        let mut edge = SceneEdge {
            frequency,
            intensity: FLOW_LEVEL,
            ..SceneEdge::unplaced(EdgeId { from, to }, EdgeKind::Flow)
        };
        if count != before {
            edge.set_metric_label(MetricLabel {
                text: human::number(count),
                second_text: String::new(),
                value: Some(count as f64),
            });
        }
        self.edges.insert(EdgeId { from, to }, edge);
    }

    fn row(&mut self, parts: impl Iterator<Item = Drawn>) -> Option<Drawn> {
        let parts: Vec<Drawn> = parts.collect();
        parts
            .windows(2)
            .for_each(|pair| self.edge(pair[0].ends[1], pair[1].ends[0]));
        let ends = [parts.first()?.ends[0], parts.last()?.ends[1]];
        Some(Drawn {
            nest: Nest::Row(parts.into_iter().map(|part| part.nest).collect()),
            ends,
        })
    }

    /// `None` for a silent step.
    fn tree(&mut self, tree: &Tree) -> Option<Drawn> {
        let (silent, others): (Vec<&Tree>, Vec<&Tree>) =
            tree.children.iter().partition(|child| child.is_silent());
        let kind = match tree.kind {
            TreeKind::Silent => return None,
            TreeKind::Activity(index) => {
                return Some(self.plain(NodeId::of_activity(index), tree.count));
            }
            TreeKind::Sequence => {
                let parts: Vec<Drawn> = others
                    .into_iter()
                    .filter_map(|child| self.tree(child))
                    .collect();
                return self.row(parts.into_iter());
            }
            TreeKind::Loop => return self.repetition(tree),
            TreeKind::Choice => NodeKind::Xor,
            TreeKind::Parallel => NodeKind::And,
            TreeKind::Or => NodeKind::Or,
        };
        let mut branches: Vec<Drawn> = others
            .into_iter()
            .filter_map(|child| self.tree(child))
            .collect();
        let count = tree
            .count
            .saturating_sub(silent.iter().map(|skip| skip.count).sum());
        let drawn = if branches.len() < 2 {
            branches.pop()?
        } else {
            self.fork(kind, tree, count, branches)
        };
        Some(if silent.is_empty() {
            drawn
        } else {
            drawn.optional(tree.count)
        })
    }

    fn fork(&mut self, kind: NodeKind, tree: &Tree, count: u64, branches: Vec<Drawn>) -> Drawn {
        let [split, join] = self.gateways(kind, tree);
        for branch in &branches {
            self.edge((split, count), branch.ends[0]);
            self.edge(branch.ends[1], (join, branch.ends[1].1));
        }
        let nest = Nest::Fork(
            [split.index(), join.index()],
            branches.into_iter().map(|branch| branch.nest).collect(),
        );
        Drawn {
            nest,
            ends: [(split, count), (join, count)],
        }
    }

    fn repetition(&mut self, tree: &Tree) -> Option<Drawn> {
        let (body, redos) = tree.children.split_first()?;
        if body.is_silent() {
            // Any number of ways back with nothing between them are the same as an optional loop over them.
            let any = Tree::of(
                TreeKind::Choice,
                redos
                    .iter()
                    .filter(|redo| !redo.is_silent())
                    .cloned()
                    .collect(),
                redos.iter().map(|redo| redo.count).sum(),
            );
            let drawn = self.repetition(&Tree {
                kind: TreeKind::Loop,
                count: any.count,
                children: vec![any, Tree::leaf(TreeKind::Silent, 0)],
            })?;
            return Some(drawn.optional(tree.count));
        }
        let inner = self.tree(body)?;
        if let (Nest::Node(_), [redo], id) = (&inner.nest, redos, inner.ends[0].0)
            && redo.is_silent()
            && !self.edges.contains_key(&EdgeId::new(id, id))
        {
            self.edge((id, 0), (id, redo.count));
            return Some(Drawn {
                ends: [(id, tree.count); 2],
                ..inner
            });
        }
        let [entry, exit] = self.gateways(NodeKind::Xor, tree);
        self.edge((entry, body.count), inner.ends[0]);
        self.edge(inner.ends[1], (exit, inner.ends[1].1));
        let way_back = |redo: &Tree| {
            let rider = self.tree(redo);
            self.edge(
                (exit, 0),
                rider
                    .as_ref()
                    .map_or((entry, redo.count), |rider| rider.ends[0]),
            );
            rider
                .inspect(|rider| self.edge(rider.ends[1], (entry, rider.ends[1].1)))
                .map(|rider| rider.nest)
        };
        let nest = Nest::Loop(
            [entry.index(), exit.index()],
            Box::new(inner.nest),
            redos.iter().map(way_back).collect(),
        );
        Some(Drawn {
            nest,
            ends: [(entry, tree.count), (exit, tree.count)],
        })
    }
}
