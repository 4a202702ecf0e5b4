//! The types that several phases use: their input, typed indices, intervals and cuts into rows.

mod directions;
mod indices;
mod interval;
mod row_cuts;
mod structure;
mod variants;

pub(super) use self::directions::VerticalDirection;
pub(super) use self::indices::{BlockId, PerBlock, PerNode, node_ids};
pub(super) use self::interval::XInterval;
pub(super) use self::row_cuts::{LineEdge, RowCutter, row_cost};
pub(crate) use self::structure::GraphStructure;
pub(super) use self::variants::{WeightedEdge, WeightedVariant, WeightedVariants};
