//! The corrections that a user can choose for what the import found.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

/// Workspaces and the window's settings hold these values, so their saved names never change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Remedy {
    AllSheets,
    KeepFooters,
    FillCases,
    DropNulls,
    MergeIds,
    RestoreZeros,
    MergeNames,
    DropDuplicates,
    SwapDayMonth,
    SwapStartEnd,
    KeepPlaceholders,
    DropStrayTimes,
    MidnightsAsDates,
    ReverseTies,
    KeepTies,
}

pub(crate) type Remedies = BTreeSet<Remedy>;

impl Remedy {
    pub(crate) const ALL: [Self; 15] = [
        Self::AllSheets,
        Self::KeepFooters,
        Self::FillCases,
        Self::DropNulls,
        Self::MergeIds,
        Self::RestoreZeros,
        Self::MergeNames,
        Self::DropDuplicates,
        Self::SwapDayMonth,
        Self::SwapStartEnd,
        Self::KeepPlaceholders,
        Self::DropStrayTimes,
        Self::MidnightsAsDates,
        Self::ReverseTies,
        Self::KeepTies,
    ];

    /// Returns the name that saved files and `--fix` use.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::AllSheets => "all-sheets",
            Self::KeepFooters => "keep-footers",
            Self::FillCases => "fill-cases",
            Self::DropNulls => "drop-nulls",
            Self::MergeIds => "merge-ids",
            Self::RestoreZeros => "restore-zeros",
            Self::MergeNames => "merge-names",
            Self::DropDuplicates => "drop-duplicates",
            Self::SwapDayMonth => "swap-day-month",
            Self::SwapStartEnd => "swap-start-end",
            Self::KeepPlaceholders => "keep-placeholders",
            Self::DropStrayTimes => "drop-stray-times",
            Self::MidnightsAsDates => "midnights-as-dates",
            Self::ReverseTies => "reverse-ties",
            Self::KeepTies => "keep-ties",
        }
    }

    /// Says what the remedy does, in the words of its button.
    pub(crate) fn action(self) -> &'static str {
        match self {
            Self::AllSheets => "Read all with the log's columns",
            Self::KeepFooters => "Keep them as events",
            Self::FillCases => "Take the case from the row above",
            Self::DropNulls => "Leave out rows with NULL",
            Self::MergeIds => "Read 1.0 as 1",
            Self::RestoreZeros => "Restore the leading zeros",
            Self::MergeNames => "Use the most frequent spelling",
            Self::DropDuplicates => "Leave out the duplicates",
            Self::SwapDayMonth => "Swap their day and month",
            Self::SwapStartEnd => "Swap their start and end",
            Self::KeepPlaceholders => "Keep them as real times",
            Self::DropStrayTimes => "Treat them as missing",
            Self::MidnightsAsDates => "Read midnight as a date with no time",
            Self::ReverseTies => "Read equal times from the bottom up",
            Self::KeepTies => "Keep the file's order for equal times",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn saved_files_and_the_flag_use_the_same_names() {
        for remedy in Remedy::ALL {
            assert_eq!(serde_json::to_value(remedy).unwrap(), remedy.name());
        }
    }
}
