//! The stable layout of Mennens, Scheepens and Westenberg (2019). `docs/layout.md` tells it in full.

mod behaviour;
mod blocks;
mod crossings;
mod order;
mod positions;
mod ranking;
mod routes;
mod rows;
#[cfg(test)]
mod tests;

use kurbo::Size;

use self::behaviour::Behaviour;
use self::blocks::Blocks;
use self::order::GlobalOrder;
use self::positions::Placement;
use self::ranking::GlobalRanking;
use super::{Drawing, SizedGraph};
use crate::graph::NodeId;
use crate::support::job::{Cancelled, Job};
use crate::support::timings::Timings;

/// What all views of one log share.
#[derive(Debug)]
pub(crate) struct GlobalLayout {
    ranking: GlobalRanking,
    order: GlobalOrder,
}

/// Paths that stand in for the variants of something that has none.
#[derive(Clone, Debug, Default)]
pub(crate) struct Structure {
    /// From the start to the end, with their weights. Neither of the two need be drawn.
    pub(crate) paths: Vec<(Vec<NodeId>, u64)>,
    /// Edges between columns. They have a say in the ranks, and none in the order.
    pub(crate) cross_edges: Vec<(NodeId, NodeId)>,
    /// By node id, or empty if there is only one. A column's nodes are all left of the next one's.
    pub(crate) columns: Vec<usize>,
}

impl GlobalLayout {
    /// `sizes` has every node's box by id. Each path runs from the start to the end, with its cases.
    pub(crate) fn new(
        paths: impl Iterator<Item = (Vec<NodeId>, u64)>,
        sizes: &[Size],
        timings: &mut Timings,
    ) -> Self {
        let behaviour = timings.measure("global_ranking", || Behaviour::new(paths, sizes.len()));
        let (ranking, sequences) = timings.measure("global_ranking", || ranking::rank(&behaviour));
        let order = timings.measure("global_order", || {
            GlobalOrder::new(&behaviour, &ranking, &sequences, sizes)
        });
        Self { ranking, order }
    }

    /// By node id, its place in one total order from top to bottom.
    pub(crate) fn heights(&self) -> &[usize] {
        &self.ranking.heights
    }

    pub(crate) fn of_structure(structure: &Structure, sizes: &[Size]) -> Self {
        let mut behaviour = Behaviour::new(structure.paths.iter().cloned(), sizes.len());
        behaviour.free_sources_and_sinks();
        let inner_edges = behaviour.edges.len();
        behaviour.edges.extend(
            structure
                .cross_edges
                .iter()
                .map(|(from, to)| ((from.index(), to.index()), 1)),
        );
        let (ranking, sequences) = ranking::rank(&behaviour);
        behaviour.edges.truncate(inner_edges);
        let mut order = GlobalOrder::new(&behaviour, &ranking, &sequences, sizes);
        order.separate_columns(&structure.columns, &behaviour.main_path());
        Self { ranking, order }
    }
}

/// A view whose rows, order and x positions are settled.
pub(crate) struct Layout {
    blocks: Blocks,
    placed: Placement,
}

/// Lays out one view. No two nodes swap places between any two views of a log.
pub(crate) fn lay_out(
    view: &SizedGraph,
    global: &GlobalLayout,
    job: &Job,
    timings: &mut Timings,
) -> Result<Layout, Cancelled> {
    let rows = timings.measure("rows", || rows::assign(view, &global.ranking));
    let blocks = timings.measure("rows", || Blocks::new(view, rows, &global.order));
    let order = timings.measure("crossings", || crossings::rel_min_cross(&blocks, job))?;
    let placed = timings.measure("positions", || positions::place(view, &blocks, &order));
    job.check()?;
    Ok(Layout { blocks, placed })
}

impl Layout {
    pub(crate) fn draw(&self, view: &SizedGraph) -> Drawing {
        self.draw_lowered(view, &vec![0.0; self.blocks.row_count])
    }

    /// With each row lower by its shift, which is never less than that of the row above. Edges are
    /// routed anew through the wider gaps, and so stay smooth and clear of nodes.
    pub(crate) fn draw_lowered(&self, view: &SizedGraph, shifts: &[f64]) -> Drawing {
        routes::route(view, &self.blocks, &self.placed, shifts)
    }

    pub(crate) fn row_of(&self, node: usize) -> usize {
        self.blocks[node].top
    }
}
