//! A process tree as PTML, which ProM and pm4py read.

use std::io::{self, Write};

use super::xes::Escaped;
use crate::graph::{Tree, TreeKind};

/// `name` gives an activity's name.
pub(crate) fn write(
    tree: &Tree,
    name: &dyn Fn(usize) -> String,
    out: &mut dyn Write,
) -> io::Result<()> {
    // ProM wants its ids to be UUIDs.
    let id = |number: usize| format!("00000000-0000-4000-8000-{number:012x}");
    writeln!(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<ptml>")?;
    writeln!(
        out,
        "<processTree id=\"{}\" name=\"Process tree\" root=\"{}\">",
        id(0),
        id(1)
    )?;
    let (mut pending, mut edges, mut count) = (vec![(None, tree.clone())], Vec::new(), 0);
    while let Some((
        parent,
        Tree {
            kind, mut children, ..
        },
    )) = pending.pop()
    {
        count += 1;
        let element = match kind {
            TreeKind::Silent => "automaticTask",
            TreeKind::Activity(_) => "manualTask",
            TreeKind::Sequence => "sequence",
            TreeKind::Choice => "xor",
            TreeKind::Parallel => "and",
            TreeKind::Or => "or",
            TreeKind::Loop => "xorLoop",
        };
        let name = if let TreeKind::Activity(index) = kind {
            name(index)
        } else {
            String::new()
        };
        writeln!(
            out,
            "<{element} id=\"{}\" name=\"{}\"/>",
            id(count),
            Escaped(&name)
        )?;
        if kind == TreeKind::Loop {
            // Its loops have exactly a body, a way back and an exit.
            let redo = Tree::of(TreeKind::Choice, children.split_off(1), 0);
            children.extend([redo, Tree::leaf(TreeKind::Silent, 0)]);
        }
        edges.extend(parent.map(|parent| (parent, count)));
        pending.extend(children.into_iter().rev().map(|child| (Some(count), child)));
    }
    for (number, (parent, child)) in (count + 1..).zip(edges) {
        writeln!(
            out,
            "<parentsNode id=\"{}\" sourceId=\"{}\" targetId=\"{}\"/>",
            id(number),
            id(parent),
            id(child)
        )?;
    }
    writeln!(out, "</processTree>\n</ptml>")
}
