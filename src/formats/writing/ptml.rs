//! Writes a process tree as PTML, which ProM and pm4py read.

use std::io::{self, Write};

use super::xml::XmlWriter;
use crate::graph::{ProcessTree, TreeKind};

/// Ids are numbered in the order of writing: the tree, its nodes in preorder, then its edges.
const TREE_NUMBER: usize = 0;
const ROOT_NUMBER: usize = 1;

struct PendingSubtree {
    parent: Option<usize>,
    tree: ProcessTree,
}

struct PtmlEdge {
    parent: usize,
    child: usize,
}

/// `title` names the tree, and `activity_name` gives the name for the index that a leaf holds.
pub(crate) fn write(
    tree: &ProcessTree,
    title: &str,
    activity_name: &dyn Fn(usize) -> String,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut xml = XmlWriter::new(out)?;
    xml.start_tag("ptml", &[])?;
    xml.start_tag(
        "processTree",
        &[
            ("id", &uuid(TREE_NUMBER)),
            ("name", title),
            ("root", &uuid(ROOT_NUMBER)),
        ],
    )?;
    let edges = write_nodes(&mut xml, tree, activity_name)?;
    // Every node but the root has one edge.
    let first_edge_number = ROOT_NUMBER + edges.len() + 1;
    for (number, edge) in (first_edge_number..).zip(edges) {
        xml.empty_tag(
            "parentsNode",
            &[
                ("id", &uuid(number)),
                ("sourceId", &uuid(edge.parent)),
                ("targetId", &uuid(edge.child)),
            ],
        )?;
    }
    xml.end_tag("processTree")?;
    xml.end_tag("ptml")
}

/// Writes the nodes in preorder, and returns the edges between them.
fn write_nodes(
    xml: &mut XmlWriter<'_>,
    root: &ProcessTree,
    activity_name: &dyn Fn(usize) -> String,
) -> io::Result<Vec<PtmlEdge>> {
    let mut edges = Vec::new();
    let mut number = ROOT_NUMBER;
    let mut stack = vec![PendingSubtree {
        parent: None,
        tree: root.clone(),
    }];
    while let Some(PendingSubtree { parent, tree }) = stack.pop() {
        let name = match tree.kind {
            TreeKind::Activity(index) => activity_name(index),
            _ => String::new(),
        };
        let element = element_name(tree.kind);
        xml.empty_tag(element, &[("id", &uuid(number)), ("name", &name)])?;
        if let Some(parent) = parent {
            edges.push(PtmlEdge {
                parent,
                child: number,
            });
        }
        let mut children = tree.children;
        if tree.kind == TreeKind::Loop {
            // A loop in PTML has exactly three children: the body, the redo part and the exit.
            let redo = ProcessTree::of(TreeKind::Choice, children.split_off(1), 0);
            children.extend([redo, ProcessTree::leaf(TreeKind::Silent, 0)]);
        }
        stack.extend(children.into_iter().rev().map(|tree| PendingSubtree {
            parent: Some(number),
            tree,
        }));
        number += 1;
    }
    Ok(edges)
}

fn element_name(kind: TreeKind) -> &'static str {
    match kind {
        TreeKind::Silent => "automaticTask",
        TreeKind::Activity(_) => "manualTask",
        TreeKind::Sequence => "sequence",
        TreeKind::Choice => "xor",
        TreeKind::Parallel => "and",
        TreeKind::Or => "or",
        TreeKind::Loop => "xorLoop",
    }
}

/// ProM requires ids to be UUIDs.
fn uuid(number: usize) -> String {
    format!("00000000-0000-4000-8000-{number:012x}")
}
