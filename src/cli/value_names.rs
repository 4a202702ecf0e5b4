//! What the command line calls the values of the core's enums. Scripts depend on these names.

use clap::ValueEnum;
use clap::builder::PossibleValue;

use crate::analysis::FlowDirection;
use crate::compare::Alignment;
use crate::compare::differences::DifferenceMeasure;
use crate::graph::Metric;
use crate::log::{Lifecycle, Remedy};
use crate::scene::theme::Theme;

fn value(name: &'static str, help: &'static str) -> PossibleValue {
    PossibleValue::new(name).help(help)
}

impl ValueEnum for Metric {
    fn value_variants<'a>() -> &'a [Self] {
        &Self::ALL_OF_OBJECTS
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match self {
            Self::Count => value("count", "How often it occurs").aliases(["frequency", "absolute"]),
            Self::Cases => value(
                "cases",
                "The number of cases that have it; for objects, also called `objects`",
            )
            .alias("objects"),
            Self::Events => value(
                "events",
                "The number of distinct pairs of events, in an object-centric log",
            ),
            Self::Share => value("share", "The share of cases that have it"),
            Self::Repeats => value("repeats", "The maximum number of repetitions in one case"),
            Self::Median => value("median", "The median duration"),
            Self::Mean => value("mean", "The mean duration"),
            Self::Total => value("total", "The sum of all durations"),
            Self::Min => value("min", "The shortest duration").alias("least"),
            Self::Max => value("max", "The longest duration").alias("most"),
        })
    }
}

impl ValueEnum for FlowDirection {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Down, Self::Right]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match self {
            Self::Down => value("down", "From top to bottom"),
            Self::Right => value("right", "From left to right, for wide screens and slides"),
        })
    }
}

impl ValueEnum for Remedy {
    fn value_variants<'a>() -> &'a [Self] {
        &Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let help = match self {
            Self::AllSheets => {
                "Read every sheet, or file in a zip archive, that has the log's columns"
            }
            Self::KeepFooters => "Keep the rows that look like totals, notes or headings",
            Self::FillCases => "Give a row with no case that of the row above",
            Self::DropNulls => "Leave out the rows that have NULL as their case or activity",
            Self::MergeIds => "Read the case id 1.0 as 1",
            Self::RestoreZeros => {
                "Read the case id 101 as 00101, if a log in several files has both"
            }
            Self::MergeNames => "Merge names that differ only in letter case or spacing",
            Self::DropDuplicates => "Leave out the events that equal another in every value",
            Self::SwapDayMonth => "Swap day and month in the dates that Excel converted",
            Self::SwapStartEnd => "Swap the times of an event that ends before it starts",
            Self::KeepPlaceholders => "Keep dates such as 1900-01-01 as real times",
            Self::DropStrayTimes => "Treat times that are decades from all others as missing",
            Self::MidnightsAsDates => "Read midnight as a date with no time of day",
            Self::ReverseTies => "Read events with equal times from the bottom of the file up",
            Self::KeepTies => {
                "Keep the file's order for equal times, also if it runs from newest to oldest"
            }
        };
        Some(value(self.name(), help))
    }
}

impl ValueEnum for Lifecycle {
    fn value_variants<'a>() -> &'a [Self] {
        &[
            Self::Auto,
            Self::Pair,
            Self::Events,
            Self::Complete,
            Self::Split,
        ]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match self {
            Self::Auto => value(
                "auto",
                "`pair` if the log has both start and complete events, else `events`",
            ),
            Self::Pair => value("pair", "Join each start and its complete into one event"),
            Self::Events => value("events", "Keep every event as it is"),
            Self::Complete => value(
                "complete",
                "Keep only events whose transition is complete or absent",
            ),
            Self::Split => value("split", "Keep every event, and name it activity+transition"),
        })
    }
}

impl ValueEnum for Alignment {
    fn value_variants<'a>() -> &'a [Self] {
        &[
            Self::None,
            Self::Gaps,
            Self::Stretch,
            Self::Merged,
            Self::OneMap,
        ]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match self {
            Self::None => value("none", "Draw each side as it is on its own"),
            Self::Gaps => value("gaps", "Align linked nodes by adding a gap above them"),
            Self::Stretch => value(
                "stretch",
                "Align linked nodes by spreading the rows between them",
            ),
            Self::OneMap => value(
                "one-map",
                "Draw two logs as one map, coloured by their differences",
            ),
            Self::Merged => value(
                "merged",
                "Lay out all sides together, with linked nodes in the same place",
            ),
        })
    }
}

impl ValueEnum for DifferenceMeasure {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Share, Self::Duration]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match self {
            Self::Share => value(
                "share",
                "The share of cases that have an activity or a path",
            ),
            Self::Duration => value(
                "duration",
                "The median, over cases, of how long an activity or a path takes",
            ),
        })
    }
}

impl ValueEnum for Theme {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Light, Self::Dark]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(match self {
            Self::Light => "light",
            Self::Dark => "dark",
        }))
    }
}
