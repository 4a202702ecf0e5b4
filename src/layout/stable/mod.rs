//! The stable layout of Mennens, Scheepens and Westenberg (2019), as a pipeline of seven phases.
//!
//! Phases 1 and 2 run once for a log, and decide which node is above and left of which. Phases 3 to
//! 7 are Sugiyama's method, and run for each view within those decisions. A phase imports only
//! `shared` and earlier phases. `docs/layout.md` says where the phases depart from the paper.
//!
//! The phases always work from top to bottom. A view that flows to the right is transposed.
//!
//! | Term | Meaning |
//! |---|---|
//! | view | The graph that one set of filters and sliders leaves of the log |
//! | rank | A node's level in the whole log |
//! | row | A node's level in one view |
//! | backbone | The straight line of nodes at x = 0 |
//! | type backbone | The straight line of one object type. One of them is the backbone |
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

use self::order_refinement::{assign_global_xs, assign_global_xs_of_types, refine_order};
use self::p1_global_ranking::{GlobalRanking, rank_for_views, rank_nodes, with_type_terminals};
use self::p2_global_order::{GlobalOrder, order_by_types, order_nodes};
use self::p3_layering::assign_rows;
use self::p4_normalization::{BlockGraph, normalize};
use self::p5_crossing_minimization::minimize_crossings;
use self::p6_coordinate_assignment::{BlockCoordinates, assign_coordinates};
use self::p7_edge_routing::route_edges;
pub(crate) use self::shared::GraphStructure;
use self::shared::{BlockId, WeightedVariants};
use super::direction::transposed_size;
use super::{Drawing, FlowDirection, SizedGraph};
use crate::graph::{NodeId, TypePaths, WeightedPath};
use crate::support::job::{Cancelled, Job};
use crate::support::timings::Timings;

/// A divider is this many points wide. Where pools lie above each other, it also holds a title.
const DIVIDER_WIDTH: f64 = 28.0;
const TITLED_DIVIDER_WIDTH: f64 = 54.0;

/// The result of phases 1 and 2, which all views of one log share.
#[derive(Debug)]
pub(crate) struct GlobalLayout {
    ranking: GlobalRanking,
    order: GlobalOrder,
    /// The same order with the global x of transposed nodes, for views that flow to the right.
    transposed_order: GlobalOrder,
}

/// The result of phases 3 to 6: a view whose rows, order and x coordinates are settled.
pub(crate) struct StableLayout {
    blocks: BlockGraph,
    coordinates: BlockCoordinates,
    direction: FlowDirection,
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
        order.orders_across_rows = true;
        timings.measure("global_order", || {
            Self::refined(order, ranking, &variants, sizes)
        })
    }

    /// Ranks and orders the nodes of a model, which has no variants and may have pools.
    pub(crate) fn of_structure(structure: &GraphStructure, sizes: &[Size]) -> Self {
        let variants = structure.variants(sizes.len());
        let ranking = rank_nodes(&variants, &structure.weighted_cross_edges());
        let main_path = variants.main_path();
        let order = order_nodes(&variants, &ranking, &main_path);
        let mut global = Self::refined(order, ranking, &variants, sizes);
        global
            .order
            .separate_pools(&structure.pools, &main_path, DIVIDER_WIDTH);
        global
            .transposed_order
            .separate_pools(&structure.pools, &main_path, TITLED_DIVIDER_WIDTH);
        global
    }

    /// Ranks and orders the nodes of an object-centric log, for all its types at once. `sizes` ends
    /// with those of the types' starts and ends.
    pub(crate) fn of_object_types(
        types: &[TypePaths],
        sizes: &[Size],
        timings: &mut Timings,
    ) -> Self {
        let ranking = timings.measure("global_ranking", || {
            let paths = types.iter().flat_map(|paths| paths.paths.iter().cloned());
            let node_count = sizes.len() - NodeId::TERMINALS * types.len();
            with_type_terminals(
                rank_for_views(&WeightedVariants::new(paths, node_count)),
                types,
            )
        });
        timings.measure("global_order", || {
            let combined = WeightedVariants::of_object_types(types, sizes.len());
            let order = order_by_types(types, &combined, &ranking);
            Self::with_global_xs(order, ranking, sizes, |order, ranking, sizes| {
                assign_global_xs_of_types(order, &combined, ranking, sizes)
            })
        })
    }

    fn refined(
        mut order: GlobalOrder,
        ranking: GlobalRanking,
        variants: &WeightedVariants,
        sizes: &[Size],
    ) -> Self {
        refine_order(&mut order, variants, &ranking, sizes);
        Self::with_global_xs(order, ranking, sizes, |order, ranking, sizes| {
            assign_global_xs(order, variants, ranking, sizes)
        })
    }

    /// Calls `assign_xs` once for each direction of flow.
    fn with_global_xs(
        mut order: GlobalOrder,
        ranking: GlobalRanking,
        sizes: &[Size],
        assign_xs: impl Fn(&mut GlobalOrder, &GlobalRanking, &[Size]),
    ) -> Self {
        assign_xs(&mut order, &ranking, sizes);
        let transposed_sizes: Vec<Size> = sizes.iter().copied().map(transposed_size).collect();
        let mut transposed_order = order.clone();
        assign_xs(&mut transposed_order, &ranking, &transposed_sizes);
        Self {
            ranking,
            order,
            transposed_order,
        }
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
    direction: FlowDirection,
    job: &Job,
    timings: &mut Timings,
) -> Result<StableLayout, Cancelled> {
    let (view, global_order) = match direction {
        FlowDirection::Down => (view, &global.order),
        FlowDirection::Right => (&view.transposed(), &global.transposed_order),
    };
    let rows = timings.measure("rows", || assign_rows(view, &global.ranking, global_order));
    let blocks = timings.measure("rows", || normalize(view, &rows, global_order));
    let order = timings.measure("crossings", || minimize_crossings(&blocks, job))?;
    let coordinates = timings.measure("positions", || assign_coordinates(view, &blocks, &order));
    job.check()?;
    Ok(StableLayout {
        blocks,
        coordinates,
        direction,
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
        let route =
            |view: &SizedGraph| route_edges(view, &self.blocks, &self.coordinates, row_shifts);
        match self.direction {
            FlowDirection::Down => route(view),
            FlowDirection::Right => route(&view.transposed()).transposed(),
        }
    }

    pub(crate) fn row_count(&self) -> usize {
        self.blocks.row_count
    }

    pub(crate) fn row_of(&self, node: usize) -> usize {
        self.blocks[BlockId::of_node(node)].top_row
    }
}
