//! Two processes side by side: which nodes are linked, how the links are levelled, and what differs.
//! `docs/compare.md` tells it in full.

pub(crate) mod chain;
pub(crate) mod differences;
pub(crate) mod links;
pub(crate) mod merging;
pub(crate) mod row_alignment;
pub(crate) mod scrolling;
mod significance;
pub(crate) mod suggestions;

use crate::graph::NodeId;

/// Heights that are closer than this are level, in points.
pub(crate) const ALIGNMENT_TOLERANCE: f64 = 1e-3;

/// A node of one pane and a node of the next.
pub(crate) type Link = (NodeId, NodeId);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Alignment {
    /// Each side as it is on its own
    None,
    /// Linked steps are levelled by a gap above them
    Gaps,
    /// Linked steps are levelled by spreading the rows between them
    #[default]
    Stretch,
    /// One layout of all sides together, with linked steps in the same place
    Merged,
}
