//! The types that several phases use: their input, typed indices, directions and intervals.

mod directions;
mod indices;
mod interval;
mod structure;
mod variants;

pub(super) use self::directions::VerticalDirection;
pub(super) use self::indices::{BlockId, PerBlock, PerNode, node_ids};
pub(super) use self::interval::XInterval;
pub(crate) use self::structure::GraphStructure;
pub(super) use self::variants::{WeightedEdge, WeightedVariants};
