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

impl GlobalLayout {
    /// `sizes` has every node's box by id. Each path runs from the start to the end, with its cases.
    pub(crate) fn new(paths: impl Iterator<Item = (Vec<NodeId>, u64)>, sizes: &[Size], timings: &mut Timings) -> Self {
        let behaviour = timings.measure("global_ranking", || Behaviour::new(paths, sizes.len()));
        let (ranking, sequences) = timings.measure("global_ranking", || ranking::rank(&behaviour));
        let order = timings.measure("global_order", || GlobalOrder::new(&behaviour, &ranking, &sequences, sizes));
        Self { ranking, order }
    }
}

/// Lays out one view. No two nodes swap places between any two views of a log.
pub(crate) fn lay_out(
    view: &SizedGraph,
    global: &GlobalLayout,
    job: &Job,
    timings: &mut Timings,
) -> Result<Drawing, Cancelled> {
    let rows = timings.measure("rows", || rows::assign(view, &global.ranking));
    let blocks = timings.measure("rows", || Blocks::new(view, rows, &global.order));
    let order = timings.measure("crossings", || crossings::rel_min_cross(&blocks, job))?;
    let placed = timings.measure("positions", || positions::place(view, &blocks, &order));
    job.check()?;
    Ok(timings.measure("routes", || routes::route(view, &blocks, &placed)))
}
