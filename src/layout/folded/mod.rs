//! The folded layout of Sonke, Verbeek, Meulemans, Verbeek and Speckmann: a line of blocks is
//! folded into rows that run right and left in turn, so that it fills an area.
//!
//! ```text
//!          connector     ╭─────────────────╮
//!        ╭───────────╮   │                 │
//!      [ a ]─[ b ]─[ c ]─[ d ]──╮          │   row 0 heads right
//!                               │ turn     │
//!            [ g ]─[ f ]─[ e ]──╯          │   row 1 heads left
//!                    ╰─────────────────────╯
//!                                    right margin
//! ```
//!
//! | Term | Meaning |
//! |---|---|
//! | line | A sequence of members, before it is folded |
//! | member | A node, a stack or a fork |
//! | stack | Nodes above one another that edges reach only as a group |
//! | fork | Branches above one another, between a split node and a join node |
//! | block | The space that one member takes |
//! | spine | The path along which the blocks follow one another |
//! | connector | An edge between two blocks that does not run along the spine |
//! | margin | The space beside the rows, through which connectors reach other rows |
//! | fragment | A finished part of the drawing, which is moved and mirrored as a whole |
//!
//! [`lay_out_line`] runs the phases, each of which has a module that says what it expects and what
//! it guarantees. It is recursive, because each branch of a fork is a line too.

mod assembly;
mod edges;
mod flattening;
mod fragment;
mod hierarchy;
mod lanes;
mod measuring;
mod members;
mod nesting;
mod outlines;
mod packing;
mod ports;
mod positions;
mod routes;
mod row_heights;
mod skyline;
#[cfg(test)]
mod tests;
mod types;

use self::edges::UnroutedEdges;
use self::fragment::Fragment;
pub(crate) use self::hierarchy::NodeHierarchy;
use self::types::FoldingEffort;
use super::{Drawing, SizedGraph};
use crate::support::job::{Cancelled, Job};

/// Draws the graph so that it fills an area whose width divided by its height is `aspect`.
///
/// An edge that is not part of `hierarchy` becomes a connector.
pub(crate) fn draw(
    graph: &SizedGraph,
    hierarchy: &NodeHierarchy,
    aspect: f64,
    job: &Job,
) -> Result<Drawing, Cancelled> {
    let mut edges = UnroutedEdges::new(graph);
    let whole = lay_out_line(&mut edges, hierarchy, LineKind::Outermost { aspect }, job)?;
    Ok(whole.into_drawing(graph))
}

#[derive(Clone, Copy)]
enum LineKind {
    /// The line is folded to this aspect ratio, and takes all edges outside the hierarchy.
    Outermost { aspect: f64 },
    /// The line is a branch of a fork or the redo part of a loop, and stays in one row.
    Inner,
}

/// Draws one line with everything in it, and takes the edges that it draws out of `edges`.
fn lay_out_line(
    edges: &mut UnroutedEdges<'_>,
    hierarchy: &NodeHierarchy,
    kind: LineKind,
    job: &Job,
) -> Result<Fragment, Cancelled> {
    let line = flattening::flatten(edges, hierarchy, kind, job)?;
    let effort = FoldingEffort::for_line(line.members.len(), line.connections.len());
    let sets = match effort {
        FoldingEffort::Exact => nesting::assign_sets(&line.connector_spans(), job)?,
        FoldingEffort::OneSweep => nesting::assign_sets_in_one_sweep(&line.connector_spans()),
    };
    let connectors = measuring::connectors(&line, &sets, edges);
    let blocks = measuring::blocks(&line, &connectors, edges);
    let rows = match kind {
        LineKind::Outermost { aspect } => packing::fold(&blocks, &connectors, aspect, effort, job)?,
        LineKind::Inner => packing::single_row(&blocks),
    };
    let lanes = lanes::assign(&blocks, &connectors, &rows);
    let placements = positions::place_blocks(&blocks, &rows, &lanes.row_heights);
    let port_xs = ports::assign(&blocks, &connectors, &placements, &lanes.of_connector);
    let routes = routes::route(
        &connectors,
        &rows,
        &placements,
        &lanes.of_connector,
        &port_xs,
    );
    let fragment = assembly::assemble(edges, &line, &blocks, &rows, &placements, routes);
    Ok(fragment)
}
