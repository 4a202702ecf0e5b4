//! Process trees in PTML. Each is also given as gateways and flows, so that it can be compared and laid out like any model.

use std::collections::BTreeMap;

use super::{Builder, Element, MOST_NODES, Problem};
use crate::formats::limits;
use crate::graph::{EdgeKind, Model, NodeKind, Tree, TreeKind};
use crate::support::human::quoted;

const MOST_LEVELS: usize = 700;

pub(super) fn read(root: &Element) -> Result<Vec<Model>, Problem> {
    root.named("processTree").map(model).collect()
}

fn model(element: &Element) -> Result<Model, Problem> {
    let mut reader = Reader::default();
    for child in &element.children {
        if child.name == "parentsNode" {
            reader
                .children
                .entry(child.get("sourceId"))
                .or_default()
                .push(child.get("targetId"));
        } else {
            reader.nodes.insert(child.get("id"), child);
        }
    }
    let tree = reader.tree(element.get("root"), element, 0)?;
    let ends = [NodeKind::StartEvent, NodeKind::EndEvent].map(|kind| reader.gateway(element, kind));
    let [start, end] = ends;
    reader.wire(&tree, [&start?, &end?], element)?;
    Ok(Model {
        tree: Some(tree),
        ..reader.builder.finish(element.get("name"))?
    })
}

#[derive(Default)]
struct Reader<'a> {
    nodes: BTreeMap<&'a str, &'a Element>,
    children: BTreeMap<&'a str, Vec<&'a str>>,
    /// The tasks come first, so a leaf's index is its node's.
    builder: Builder,
    /// A node may have several parents, so a small file can stand for a huge tree.
    visited: usize,
}

impl Reader<'_> {
    fn tree(&mut self, id: &str, parent: &Element, level: usize) -> Result<Tree, Problem> {
        let missing =
            || Problem::new(format!("no node has the id {}", quoted(id))).on_line(parent.line);
        let element = *self.nodes.get(id).ok_or_else(missing)?;
        self.visited += 1;
        if level > MOST_LEVELS {
            return Err(Problem::new(format!(
                "the tree contains itself, or is more than {MOST_LEVELS} levels deep"
            ))
            .on_line(element.line));
        } else if self.visited > MOST_NODES {
            return Err(limits::too_many("nodes", MOST_NODES));
        }
        let kind = match element.name.as_str() {
            "automaticTask"
                if matches!(element.get("name"), "" | "tau")
                    || element.get("name").starts_with("tau ") =>
            {
                return Ok(Tree::leaf(TreeKind::Silent, 0));
            }
            "manualTask" | "automaticTask" => {
                let index = self.builder.model.nodes.len();
                let id = if self.builder.indices.contains_key(id) {
                    format!("{id} ({index})")
                } else {
                    id.to_owned()
                };
                self.builder
                    .node_with_id(&id, element, NodeKind::Task, element.get("name"))?;
                return Ok(Tree::leaf(TreeKind::Activity(index), 0));
            }
            "sequence" => TreeKind::Sequence,
            "xor" | "def" => TreeKind::Choice,
            "and" => TreeKind::Parallel,
            "or" => TreeKind::Or,
            "xorLoop" | "defLoop" => TreeKind::Loop,
            other => {
                return Err(
                    Problem::new(format!("the operator {} is unknown", quoted(other)))
                        .on_line(element.line),
                );
            }
        };
        let mut children = Vec::new();
        for child in self.children.get(id).cloned().unwrap_or_default() {
            children.push(self.tree(child, element, level + 1)?);
        }
        // A loop's third child is what follows it.
        let exit = (kind == TreeKind::Loop && children.len() == 3).then(|| children.remove(2));
        Ok(Tree::of(
            TreeKind::Sequence,
            [Tree::of(kind, children, 0)]
                .into_iter()
                .chain(exit)
                .collect(),
            0,
        ))
    }

    fn gateway(&mut self, element: &Element, kind: NodeKind) -> Result<String, Problem> {
        let id = format!("(gateway {})", self.builder.model.nodes.len());
        self.builder
            .node_with_id(&id, element, kind, "")
            .map(|_| id.clone())
    }

    /// Puts the tree between two nodes.
    fn wire(
        &mut self,
        tree: &Tree,
        [from, to]: [&str; 2],
        element: &Element,
    ) -> Result<(), Problem> {
        let last = self.wire_from(tree, from, element)?;
        self.builder.flow(element, [&last, to], EdgeKind::Flow, "");
        Ok(())
    }

    /// Returns the node at which it ends.
    fn wire_from(&mut self, tree: &Tree, from: &str, element: &Element) -> Result<String, Problem> {
        let kind = match tree.kind {
            TreeKind::Silent => return Ok(from.to_owned()),
            TreeKind::Activity(index) => {
                let id = self.builder.model.nodes[index].id.clone();
                self.builder.flow(element, [from, &id], EdgeKind::Flow, "");
                return Ok(id);
            }
            TreeKind::Sequence => {
                return tree
                    .children
                    .iter()
                    .try_fold(from.to_owned(), |from, child| {
                        self.wire_from(child, &from, element)
                    });
            }
            TreeKind::Choice | TreeKind::Loop => NodeKind::ExclusiveGateway,
            TreeKind::Parallel => NodeKind::ParallelGateway,
            TreeKind::Or => NodeKind::InclusiveGateway,
        };
        let (first, last) = (self.gateway(element, kind)?, self.gateway(element, kind)?);
        self.builder
            .flow(element, [from, &first], EdgeKind::Flow, "");
        for (index, child) in tree.children.iter().enumerate() {
            self.wire(
                child,
                if tree.kind == TreeKind::Loop && index > 0 {
                    [&last, &first]
                } else {
                    [&first, &last]
                },
                element,
            )?;
        }
        Ok(last)
    }
}
