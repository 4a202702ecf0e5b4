//! The stable layout of Mennens, Scheepens and Westenberg (2019), as a pipeline of seven phases.
//!
//! Phases 1 and 2 run once for a log, and decide which node is above and left of which. Phases 3 to
//! 7 are Sugiyama's method, and run for each view within those decisions. A phase imports only
//! `shared` and earlier phases. `docs/layout.md` says where the phases depart from the paper.
//!
//! | Term | Meaning |
//! |---|---|
//! | view | The graph that one set of filters and sliders leaves of the log |
//! | rank | A node's level in the whole log |
//! | row | A node's level in one view |
//! | backbone | The straight line of nodes at x = 0 |
//! | lane | The vertical stretch of an edge that passes one or more rows |
//! | divider | The vertical border between two pools of a model |
//! | block | Anything that has one x in all its rows: a node, a lane or a divider |

mod order_refinement;
mod p1_global_ranking;
mod p2_global_order;
mod p3_layering;
mod p4_normalization;
mod p5_crossing_minimization;
mod p6_coordinate_assignment;
mod p7_edge_routing;
mod shared;
#[cfg(test)]
mod testing;

use kurbo::Size;

use self::order_refinement::refine_order;
use self::p1_global_ranking::{GlobalRanking, rank_for_views, rank_nodes};
use self::p2_global_order::{GlobalOrder, order_nodes};
use self::p3_layering::assign_rows;
use self::p4_normalization::{BlockGraph, normalize};
use self::p5_crossing_minimization::minimize_crossings;
use self::p6_coordinate_assignment::{BlockCoordinates, assign_coordinates};
use self::p7_edge_routing::route_edges;
pub(crate) use self::shared::GraphStructure;
use self::shared::{BlockId, WeightedVariants};
use super::{Drawing, SizedGraph};
use crate::graph::WeightedPath;
use crate::support::job::{Cancelled, Job};
use crate::support::timings::Timings;

/// The result of phases 1 and 2, which all views of one log share.
#[derive(Debug)]
pub(crate) struct GlobalLayout {
    ranking: GlobalRanking,
    order: GlobalOrder,
}

/// The result of phases 3 to 6: a view whose rows, order and x coordinates are settled.
pub(crate) struct StableLayout {
    blocks: BlockGraph,
    coordinates: BlockCoordinates,
}

impl GlobalLayout {
    /// Ranks and orders the nodes of a log. `paths` are its variants, and `sizes` holds the size
    /// of every node, indexed by its id.
    pub(crate) fn new(
        paths: impl Iterator<Item = WeightedPath>,
        sizes: &[Size],
        timings: &mut Timings,
    ) -> Self {
        let node_count = sizes.len();
        let variants = timings.measure("global_ranking", || {
            WeightedVariants::new(paths, node_count)
        });
        let ranking = timings.measure("global_ranking", || rank_for_views(&variants));
        let main_path = variants.dominant_path();
        let mut order = timings.measure("global_order", || {
            order_nodes(&variants, &ranking, &main_path)
        });
        order.holds_across_rows = true;
        timings.measure("global_order", || {
            refine_order(&mut order, &variants, &ranking, sizes)
        });
        Self { ranking, order }
    }

    /// Ranks and orders the nodes of a model, which has no variants and may have pools.
    pub(crate) fn of_structure(structure: &GraphStructure, sizes: &[Size]) -> Self {
        let variants = structure.variants(sizes.len());
        let ranking = rank_nodes(&variants, &structure.weighted_cross_edges());
        let mut order = order_nodes(&variants, &ranking, &variants.main_path());
        refine_order(&mut order, &variants, &ranking, sizes);
        order.separate_pools(&structure.pools, &variants.main_path());
        Self { ranking, order }
    }

    /// Returns, for each node id, the node's index in one total order from top to bottom.
    pub(crate) fn vertical_indices(&self) -> &[usize] {
        &self.ranking.vertical_indices
    }
}

/// Lays out one view. No two nodes swap places between any two views of a log.
pub(crate) fn lay_out(
    view: &SizedGraph,
    global: &GlobalLayout,
    job: &Job,
    timings: &mut Timings,
) -> Result<StableLayout, Cancelled> {
    let rows = timings.measure("rows", || assign_rows(view, &global.ranking, &global.order));
    let blocks = timings.measure("rows", || normalize(view, &rows, &global.order));
    let order = timings.measure("crossings", || minimize_crossings(&blocks, job))?;
    let coordinates = timings.measure("positions", || assign_coordinates(view, &blocks, &order));
    job.check()?;
    Ok(StableLayout {
        blocks,
        coordinates,
    })
}

impl StableLayout {
    /// Runs phase 7, which is separate so that a comparison can first align the rows of its panes.
    pub(crate) fn draw(&self, view: &SizedGraph) -> Drawing {
        self.draw_lowered(view, &vec![0.0; self.blocks.row_count])
    }

    /// Draws each row lower by its shift, which must not be less than that of the row above. The
    /// edges are routed through the wider gaps, and so they stay smooth and clear of nodes.
    pub(crate) fn draw_lowered(&self, view: &SizedGraph, row_shifts: &[f64]) -> Drawing {
        route_edges(view, &self.blocks, &self.coordinates, row_shifts)
    }

    pub(crate) fn row_of(&self, node: usize) -> usize {
        self.blocks[BlockId::of_node(node)].top_row
    }
}
