//! Builds the scene of a process tree as a flow chart, with a split and a join for each operator.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{FLOW_INTENSITY, UnplacedScene, count_label, frequency_of_count};
use crate::graph::{EdgeId, EdgeKind, NodeId, NodeKind, ProcessTree, TreeKind};
use crate::layout::folded::NodeHierarchy;
use crate::scene::{NodeAppearance, NodeAppearances, SceneEdge, SceneKind, SceneNode};

impl UnplacedScene {
    pub(crate) fn of_tree(tree: &ProcessTree, appearances: &NodeAppearances) -> Self {
        let mut builder = FlowChartBuilder {
            appearances,
            nodes: BTreeMap::new(),
            edges: BTreeMap::new(),
        };
        let mut parts = vec![builder.add_node(NodeId::START, tree.count)];
        parts.extend(builder.add_subtree(tree));
        parts.push(builder.add_node(NodeId::END, tree.count));
        let hierarchy = builder
            .connect_in_sequence(parts)
            .map(|whole| whole.hierarchy);

        Self::with_hierarchy(
            builder.nodes,
            builder.edges,
            hierarchy,
            None,
            SceneKind::Model,
        )
    }
}

/// The part of the flow chart that stands for one subtree. It has one entry and one exit.
struct FlowChartPart {
    hierarchy: NodeHierarchy,
    entry: CountedNode,
    exit: CountedNode,
}

/// A node at which a part is entered or left, and how often that happens.
#[derive(Clone, Copy)]
struct CountedNode {
    id: NodeId,
    count: u64,
}

impl CountedNode {
    fn new(id: NodeId, count: u64) -> Self {
        Self { id, count }
    }
}

impl FlowChartPart {
    fn new(hierarchy: NodeHierarchy, entry: NodeId, exit: NodeId, count: u64) -> Self {
        Self {
            hierarchy,
            entry: CountedNode::new(entry, count),
            exit: CountedNode::new(exit, count),
        }
    }

    /// Marks the part as one that can be skipped. The edges before and after it carry the whole
    /// `count`, which includes the skips.
    fn into_optional(self, count: u64) -> Self {
        let hierarchy = NodeHierarchy::Optional(Box::new(self.hierarchy));
        Self::new(hierarchy, self.entry.id, self.exit.id, count)
    }
}

struct FlowChartBuilder<'a> {
    appearances: &'a NodeAppearances,
    nodes: BTreeMap<NodeId, SceneNode>,
    edges: BTreeMap<EdgeId, SceneEdge>,
}

impl FlowChartBuilder<'_> {
    /// Returns `None` for a silent subtree, of which nothing is drawn.
    fn add_subtree(&mut self, tree: &ProcessTree) -> Option<FlowChartPart> {
        match tree.kind {
            TreeKind::Silent => None,
            TreeKind::Activity(index) => {
                Some(self.add_node(NodeId::of_activity(index), tree.count))
            }
            TreeKind::Sequence => {
                let parts = self.add_children(tree);
                self.connect_in_sequence(parts)
            }
            TreeKind::Choice => self.add_branching(tree, NodeKind::Xor),
            TreeKind::Parallel => self.add_branching(tree, NodeKind::And),
            TreeKind::Or => self.add_branching(tree, NodeKind::Or),
            TreeKind::Loop => self.add_loop(tree),
        }
    }

    fn add_children(&mut self, tree: &ProcessTree) -> Vec<FlowChartPart> {
        let mut parts = Vec::new();
        for child in &tree.children {
            parts.extend(self.add_subtree(child));
        }
        parts
    }

    fn connect_in_sequence(&mut self, parts: Vec<FlowChartPart>) -> Option<FlowChartPart> {
        for [before, after] in parts.array_windows() {
            self.connect(before.exit, after.entry);
        }
        Some(FlowChartPart {
            entry: parts.first()?.entry,
            exit: parts.last()?.exit,
            hierarchy: NodeHierarchy::Row(parts.into_iter().map(|part| part.hierarchy).collect()),
        })
    }

    /// Adds a choice, a parallel or an inclusive-or operator. A silent child gets no branch of its
    /// own, but makes the whole part optional.
    fn add_branching(&mut self, tree: &ProcessTree, gateway: NodeKind) -> Option<FlowChartPart> {
        let silent_children = || tree.children.iter().filter(|child| child.is_silent());
        let mut branches = self.add_children(tree);
        let part = if branches.len() < 2 {
            branches.pop()?
        } else {
            let skips = silent_children().map(|child| child.count).sum();
            self.add_split_and_join(tree, gateway, tree.count.saturating_sub(skips), branches)
        };
        if silent_children().next().is_some() {
            Some(part.into_optional(tree.count))
        } else {
            Some(part)
        }
    }

    fn add_split_and_join(
        &mut self,
        tree: &ProcessTree,
        gateway: NodeKind,
        count: u64,
        branches: Vec<FlowChartPart>,
    ) -> FlowChartPart {
        let split = self.add_gateway(gateway, tree);
        let join = self.add_gateway(gateway, tree);
        for branch in &branches {
            self.connect(CountedNode::new(split, count), branch.entry);
            self.connect_to_gateway(branch.exit, join);
        }
        let branches = branches
            .into_iter()
            .map(|branch| branch.hierarchy)
            .collect();
        let hierarchy = NodeHierarchy::Fork {
            split: split.index(),
            join: join.index(),
            branches,
        };
        FlowChartPart::new(hierarchy, split, join, count)
    }

    /// Adds a loop, whose first child is its body and whose other children are its redo parts.
    fn add_loop(&mut self, tree: &ProcessTree) -> Option<FlowChartPart> {
        let (body, redos) = tree.children.split_first()?;
        if body.is_silent() {
            // Redo parts with nothing between them are the same as an optional loop over them.
            let part = self.add_loop(&loop_over_choice(redos))?;
            return Some(part.into_optional(tree.count));
        }
        let body_part = self.add_subtree(body)?;

        // A single activity that only repeats needs no gateways, just a self-loop.
        let first = body_part.entry.id;
        if matches!(body_part.hierarchy, NodeHierarchy::Node(_))
            && let [redo] = redos
            && redo.is_silent()
            && !self.edges.contains_key(&EdgeId::new(first, first))
        {
            self.connect_redo(first, CountedNode::new(first, redo.count));
            return Some(FlowChartPart::new(
                body_part.hierarchy,
                first,
                first,
                tree.count,
            ));
        }

        let entry = self.add_gateway(NodeKind::Xor, tree);
        let exit = self.add_gateway(NodeKind::Xor, tree);
        self.connect(CountedNode::new(entry, body.count), body_part.entry);
        self.connect_to_gateway(body_part.exit, exit);
        let mut redo_hierarchies = Vec::new();
        for redo in redos {
            redo_hierarchies.push(self.add_redo(redo, exit, entry));
        }
        let hierarchy = NodeHierarchy::Loop {
            entry: entry.index(),
            exit: exit.index(),
            body: Box::new(body_part.hierarchy),
            redo_parts: redo_hierarchies,
        };
        Some(FlowChartPart::new(hierarchy, entry, exit, tree.count))
    }

    /// Adds a path from a loop's exit back to its entry. A silent redo part is only an edge, and
    /// has no hierarchy.
    fn add_redo(
        &mut self,
        redo: &ProcessTree,
        loop_exit: NodeId,
        loop_entry: NodeId,
    ) -> Option<NodeHierarchy> {
        let Some(part) = self.add_subtree(redo) else {
            self.connect_redo(loop_exit, CountedNode::new(loop_entry, redo.count));
            return None;
        };
        self.connect_redo(loop_exit, part.entry);
        self.connect_to_gateway(part.exit, loop_entry);
        Some(part.hierarchy)
    }

    /// Adds an activity, the start or the end.
    fn add_node(&mut self, id: NodeId, count: u64) -> FlowChartPart {
        let mut node = SceneNode::unplaced(id, self.appearances.get(id));
        node.frequency = frequency_of_count(count);

        self.nodes.insert(id, node);
        FlowChartPart::new(NodeHierarchy::Node(id.index()), id, id, count)
    }

    /// Adds a gateway of the operator at the root of `tree`. Its id follows from the lowest
    /// activity in `tree`, so that it moves with that activity when the tree changes.
    fn add_gateway(&mut self, kind: NodeKind, tree: &ProcessTree) -> NodeId {
        let stride = self.appearances.iter().len();
        let lowest_activity = tree.activities().min().unwrap_or(0);
        let mut id = NodeId((stride + lowest_activity) as u32);
        while self.nodes.contains_key(&id) {
            id = NodeId((id.index() + stride) as u32);
        }
        let appearance = Arc::new(NodeAppearance::of_gateway(kind, id));
        self.nodes.insert(id, SceneNode::unplaced(id, &appearance));
        id
    }

    /// Adds an edge with the count of its target. It has a label only if the count changes there.
    fn connect(&mut self, from: CountedNode, to: CountedNode) {
        let mut edge = SceneEdge {
            frequency: frequency_of_count(to.count),
            intensity: FLOW_INTENSITY,
            weight: FLOW_INTENSITY,
            ..SceneEdge::unplaced(EdgeId::new(from.id, to.id), EdgeKind::Flow)
        };
        if to.count != from.count {
            edge.set_metric_label(count_label(to.count));
        }
        self.edges.insert(edge.id, edge);
    }

    /// Adds an edge with the count of its source, and so with no label.
    fn connect_to_gateway(&mut self, from: CountedNode, gateway: NodeId) {
        self.connect(from, CountedNode::new(gateway, from.count));
    }

    /// Adds the edge that starts a repetition. It has a label whenever its count is not 0.
    fn connect_redo(&mut self, from: NodeId, to: CountedNode) {
        self.connect(CountedNode::new(from, 0), to);
    }
}

/// Returns a loop whose body is a choice among the `alternatives` that are not silent.
fn loop_over_choice(alternatives: &[ProcessTree]) -> ProcessTree {
    let count = alternatives.iter().map(|tree| tree.count).sum();
    let visible = alternatives.iter().filter(|tree| !tree.is_silent());
    let choice = ProcessTree::of(TreeKind::Choice, visible.cloned().collect(), count);
    ProcessTree {
        kind: TreeKind::Loop,
        count: choice.count,
        children: vec![choice, ProcessTree::leaf(TreeKind::Silent, 0)],
    }
}
