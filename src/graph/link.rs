//! What a link says about the two nodes that it joins.

use serde::{Deserialize, Serialize};

/// Workspaces hold this value, so its saved names never change.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct LinkStrength {
    /// How sure the link is. It is above 0, and usually at most 1.
    pub(crate) measure: f64,
    pub(crate) relation: LinkRelation,
}

impl Default for LinkStrength {
    fn default() -> Self {
        Self {
            measure: 1.0,
            relation: LinkRelation::Equal,
        }
    }
}

/// How the first node of a link relates to the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum LinkRelation {
    Equal,
    PartOf,
    Includes,
    Overlaps,
}

impl LinkStrength {
    /// Returns what the link says with its two ends swapped.
    pub(crate) fn reversed(self) -> Self {
        let relation = match self.relation {
            LinkRelation::PartOf => LinkRelation::Includes,
            LinkRelation::Includes => LinkRelation::PartOf,
            symmetric @ (LinkRelation::Equal | LinkRelation::Overlaps) => symmetric,
        };
        Self { relation, ..self }
    }

    /// Returns the words that stand between the two names in a sentence.
    pub(crate) fn phrase(self) -> String {
        let verb = match self.relation {
            LinkRelation::Equal => "is linked with",
            LinkRelation::PartOf => "is part of",
            LinkRelation::Includes => "includes",
            LinkRelation::Overlaps => "overlaps with",
        };
        if self.measure == 1.0 {
            verb.to_owned()
        } else {
            format!("{verb} (measure {:.2})", self.measure)
        }
    }
}
