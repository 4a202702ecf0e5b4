//! Reads process trees in PTML.
//!
//! Each tree is also translated into gateways and flows, so that it can be compared and laid out
//! like any other model.

use std::collections::BTreeMap;

use super::builder::{DiagramBuilder, FlowEndIds};
use crate::formats::ReadError;
use crate::formats::element::XmlElement;
use crate::formats::limits::{self, MAX_DIAGRAM_NODES, MAX_TREE_DEPTH};
use crate::graph::{EdgeKind, Model, NodeKind, ProcessTree, TreeKind};
use crate::support::human::quoted;

pub(super) fn read(root: &XmlElement) -> Result<Vec<Model>, ReadError> {
    root.children_named("processTree").map(read_model).collect()
}

fn read_model(element: &XmlElement) -> Result<Model, ReadError> {
    let mut reader = PtmlReader::new(element);
    let tree = reader.read_subtree(element.attribute("root"), element, 0)?;
    with_gateways(tree, reader.builder, element, element.attribute("name"))
}

/// Returns the model with a task for each leaf. `names` holds the name for each index in a leaf.
pub(in crate::formats) fn model_of_tree(
    tree: &ProcessTree,
    title: &str,
    names: &[String],
) -> Result<Model, ReadError> {
    let element = XmlElement::default();
    let mut builder = DiagramBuilder::default();
    let mut tree = tree.clone();
    let mut stack = vec![&mut tree];
    while let Some(subtree) = stack.pop() {
        if let TreeKind::Activity(index) = subtree.kind {
            let node = builder.nodes().len();
            let task = builder.add_node_with_id(&node.to_string(), &element, NodeKind::Task, "")?;
            // The builder would collapse the white space, and the name has to stay the log's.
            task.name.clone_from(&names[index]);
            subtree.kind = TreeKind::Activity(node);
        }
        stack.extend(subtree.children.iter_mut().rev());
    }
    with_gateways(tree, builder, &element, title)
}

/// The builder has the tree's tasks already.
fn with_gateways(
    tree: ProcessTree,
    builder: DiagramBuilder,
    element: &XmlElement,
    title: &str,
) -> Result<Model, ReadError> {
    let mut translator = TreeTranslator { builder, element };
    let start = translator.add_unnamed_node(NodeKind::StartEvent)?;
    let end = translator.add_unnamed_node(NodeKind::EndEvent)?;
    translator.add_between(&tree, &start, &end)?;
    let mut model = translator.builder.build(title)?;
    model.tree = Some(tree);
    Ok(model)
}

#[derive(Default)]
struct PtmlReader<'a> {
    elements_by_id: BTreeMap<&'a str, &'a XmlElement>,
    child_ids: BTreeMap<&'a str, Vec<&'a str>>,
    /// The tasks are its first nodes, so a leaf of the tree holds the index of its node.
    builder: DiagramBuilder,
    /// Visits are limited because a node may have several parents, so that a small file can stand
    /// for a huge tree.
    visit_count: usize,
}

impl<'a> PtmlReader<'a> {
    fn new(process_tree: &'a XmlElement) -> Self {
        let mut reader = Self::default();
        for element in &process_tree.children {
            if element.name == "parentsNode" {
                let parent = element.attribute("sourceId");
                let child = element.attribute("targetId");
                reader.child_ids.entry(parent).or_default().push(child);
            } else {
                reader.elements_by_id.insert(element.id(), element);
            }
        }
        reader
    }

    fn read_subtree(
        &mut self,
        id: &str,
        parent: &XmlElement,
        depth: usize,
    ) -> Result<ProcessTree, ReadError> {
        let element = self.visit(id, parent, depth)?;
        let operator = match element.name.as_str() {
            "automaticTask" => {
                if has_meaningful_name(element) {
                    self.builder.skip(element, "silent task's name");
                }
                return Ok(ProcessTree::leaf(TreeKind::Silent, 0));
            }
            "manualTask" => return self.add_task(element),
            "sequence" => TreeKind::Sequence,
            "xor" | "def" => TreeKind::Choice,
            "and" => TreeKind::Parallel,
            "or" => TreeKind::Or,
            "xorLoop" | "defLoop" => TreeKind::Loop,
            other => {
                let cause = format!("the operator {} is unknown", quoted(other));
                return Err(ReadError::new(cause).on_line(element.line));
            }
        };
        let mut children = Vec::new();
        for child in self.child_ids.get(id).cloned().unwrap_or_default() {
            children.push(self.read_subtree(child, element, depth + 1)?);
        }
        // The third child of a loop is its exit, which runs after the loop.
        let exit = match (operator, children.len()) {
            (TreeKind::Loop, 3) => children.pop(),
            _ => None,
        };
        let mut sequence = vec![ProcessTree::of(operator, children, 0)];
        sequence.extend(exit);
        Ok(ProcessTree::of(TreeKind::Sequence, sequence, 0))
    }

    /// Finds the element of a node, and checks the limits on the size of the tree.
    fn visit(
        &mut self,
        id: &str,
        parent: &XmlElement,
        depth: usize,
    ) -> Result<&'a XmlElement, ReadError> {
        let Some(&element) = self.elements_by_id.get(id) else {
            let cause = format!("no node has the id {}", quoted(id));
            return Err(ReadError::new(cause).on_line(parent.line));
        };
        if depth > MAX_TREE_DEPTH {
            let cause =
                format!("the tree contains itself, or is more than {MAX_TREE_DEPTH} levels deep");
            return Err(ReadError::new(cause).on_line(element.line));
        }
        self.visit_count += 1;
        if self.visit_count > MAX_DIAGRAM_NODES {
            return Err(limits::too_many("nodes", MAX_DIAGRAM_NODES));
        }
        Ok(element)
    }

    /// A task with several parents becomes several nodes, each with an id of its own.
    fn add_task(&mut self, task: &XmlElement) -> Result<ProcessTree, ReadError> {
        let index = self.builder.nodes().len();
        let mut id = task.id().to_owned();
        if self.builder.has_node(&id) {
            id = format!("{id} ({index})");
        }
        let name = task.attribute("name");
        self.builder
            .add_node_with_id(&id, task, NodeKind::Task, name)?;
        Ok(ProcessTree::leaf(TreeKind::Activity(index), 0))
    }
}

/// Miners name their silent tasks with these words, and sometimes with a number after them.
fn has_meaningful_name(task: &XmlElement) -> bool {
    let name = task.attribute("name");
    let first_word = name.split([' ', '_']).next().unwrap_or_default();
    !matches!(first_word, "" | "tau" | "skip" | "None")
}

/// Adds the gateways and flows of a tree to a diagram that already has its tasks.
struct TreeTranslator<'a> {
    builder: DiagramBuilder,
    /// Messages about the added nodes and flows give the line of this element.
    element: &'a XmlElement,
}

impl TreeTranslator<'_> {
    fn add_between(
        &mut self,
        tree: &ProcessTree,
        source: &str,
        target: &str,
    ) -> Result<(), ReadError> {
        let last = self.add_after(tree, source)?;
        self.connect(&last, target);
        Ok(())
    }

    /// Adds the tree after the node `source`, and returns the id of the node at which it ends.
    fn add_after(&mut self, tree: &ProcessTree, source: &str) -> Result<String, ReadError> {
        match tree.kind {
            TreeKind::Silent => Ok(source.to_owned()),
            TreeKind::Activity(index) => {
                let task = self.builder.nodes()[index].id.clone();
                self.connect(source, &task);
                Ok(task)
            }
            TreeKind::Sequence => {
                let mut last = source.to_owned();
                for child in &tree.children {
                    last = self.add_after(child, &last)?;
                }
                Ok(last)
            }
            TreeKind::Choice | TreeKind::Loop => {
                self.add_block(tree, source, NodeKind::ExclusiveGateway)
            }
            TreeKind::Parallel => self.add_block(tree, source, NodeKind::ParallelGateway),
            TreeKind::Or => self.add_block(tree, source, NodeKind::InclusiveGateway),
        }
    }

    /// Adds the tree's children between two gateways, and returns the id of the second gateway.
    fn add_block(
        &mut self,
        tree: &ProcessTree,
        source: &str,
        gateway: NodeKind,
    ) -> Result<String, ReadError> {
        let entry = self.add_unnamed_node(gateway)?;
        let exit = self.add_unnamed_node(gateway)?;
        self.connect(source, &entry);
        for (index, child) in tree.children.iter().enumerate() {
            let is_redo_part = tree.kind == TreeKind::Loop && index > 0;
            if is_redo_part {
                self.add_between(child, &exit, &entry)?;
            } else {
                self.add_between(child, &entry, &exit)?;
            }
        }
        Ok(exit)
    }

    /// Returns the id of the new node.
    fn add_unnamed_node(&mut self, kind: NodeKind) -> Result<String, ReadError> {
        let id = format!("(gateway {})", self.builder.nodes().len());
        self.builder.add_node_with_id(&id, self.element, kind, "")?;
        Ok(id)
    }

    fn connect(&mut self, source: &str, target: &str) {
        let ends = FlowEndIds { source, target };
        self.builder
            .add_flow(self.element, ends, EdgeKind::Flow, "");
    }
}
