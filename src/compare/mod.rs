//! Two processes side by side: which nodes are linked, how the links are aligned, and what differs.
//!
//! A *pair* is two neighbouring panes, and has the index of the left one. `docs/compare.md`
//! describes the methods.

pub(crate) mod attributes;
pub(crate) mod chain;
pub(crate) mod differences;
pub(crate) mod links;
pub(crate) mod merging;
pub(crate) mod routing;
pub(crate) mod row_alignment;
pub(crate) mod scrolling;
mod side;
mod significance;
pub(crate) mod strips;
pub(crate) mod suggestions;
mod thresholds;

use serde::{Deserialize, Serialize};

pub(crate) use self::side::{BySide, Side};
use crate::graph::NodeId;

/// Two y positions that are closer than this many points count as aligned.
pub(crate) const ALIGNMENT_TOLERANCE: f64 = 1e-3;

/// A link joins a node of one pane to a node of the next.
pub(crate) type Link = BySide<NodeId>;

/// How linked nodes are brought to the same y position.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Alignment {
    /// Each side is drawn as it is on its own.
    None,
    /// A gap opens above each linked node.
    Gaps,
    /// The rows between linked nodes spread evenly.
    #[default]
    Stretch,
    /// All sides share one layout, in which linked nodes have the same place.
    Merged,
    /// Two logs are drawn as a single map. Anything else is drawn as for `Merged`.
    #[serde(rename = "one_map")]
    OneMap,
}

impl Alignment {
    pub(crate) fn is_merged(self) -> bool {
        matches!(self, Self::Merged | Self::OneMap)
    }
}
