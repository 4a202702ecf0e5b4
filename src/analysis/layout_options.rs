//! The choice of a layout, and each layout's settings.
//!
//! Workspaces hold these values, so their saved names never change.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::layout::FlowDirection;
use crate::support::human::named_id;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct LayoutOptions {
    /// The default is the tree for a file that holds one, and otherwise the stable layout.
    #[serde(rename = "layout")]
    pub(crate) kind: Option<LayoutKind>,
    /// Only the stable layout has a choice of direction.
    #[serde(skip_serializing_if = "flows_down")]
    pub(crate) direction: FlowDirection,
    /// The default is the variants for a log, and the fewest paths for a model.
    pub(crate) columns: Option<ColumnSource>,
    pub(crate) hides_shortcuts: bool,
    /// The width over the height of the area that a folded picture fills.
    pub(crate) aspect: f64,
    /// Whether the window sets `aspect` to its own shape.
    pub(crate) fills_window: bool,
    /// The miner's noise threshold, from 0 to 1.
    pub(crate) noise: f64,
    /// Whether a timeline stands on a time axis, and is not folded.
    #[serde(
        default,
        rename = "time_axis",
        skip_serializing_if = "std::ops::Not::not"
    )]
    pub(crate) has_time_axis: bool,
    /// Whether a log's picture is the model that it is checked against. No other option applies then.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) shows_model: bool,
    /// The ids of the sub-processes whose insides are hidden.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub(crate) collapsed: BTreeSet<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum LayoutKind {
    Stable,
    Columns,
    Folded,
    Tree,
    Timeline(TimelineSource),
    /// A model stands as its file says.
    Author,
}

/// What a timeline shows.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum TimelineSource {
    /// The case with this id.
    Case(String),
    /// The selected cases that have these activities, once the dropped ones are gone.
    Variant(Vec<String>),
}

/// Where the columns layout takes its columns from.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum ColumnSource {
    Variants,
    Fewest,
    /// The user lists each column's nodes by name or id. The variants make columns of the rest.
    #[serde(rename = "own")]
    Custom(Vec<Vec<String>>),
}

fn flows_down(direction: &FlowDirection) -> bool {
    *direction == FlowDirection::Down
}

impl Default for LayoutOptions {
    fn default() -> Self {
        Self {
            kind: None,
            direction: FlowDirection::Down,
            columns: None,
            hides_shortcuts: false,
            aspect: 16.0 / 9.0,
            fills_window: true,
            noise: Self::DEFAULT_NOISE,
            has_time_axis: false,
            shows_model: false,
            collapsed: BTreeSet::new(),
        }
    }
}

impl LayoutOptions {
    pub(crate) const DEFAULT_NOISE: f64 = 0.2;
    pub(crate) const MIN_ASPECT: f64 = 0.01;
    pub(crate) const MAX_ASPECT: f64 = 100.0;

    /// Says whether the picture is the graph of the process, rather than a tree or a timeline.
    pub(crate) fn draws_graph(&self) -> bool {
        self.kind.as_ref().is_none_or(LayoutKind::draws_graph)
    }
}

impl LayoutKind {
    pub(crate) fn draws_graph(&self) -> bool {
        match self {
            Self::Stable | Self::Columns | Self::Folded | Self::Author => true,
            Self::Tree | Self::Timeline(_) => false,
        }
    }

    /// Says whether the picture is folded to fill an aspect ratio.
    pub(crate) fn is_folded(&self) -> bool {
        match self {
            Self::Stable | Self::Columns | Self::Author => false,
            Self::Folded | Self::Tree | Self::Timeline(_) => true,
        }
    }
}

impl TimelineSource {
    pub(crate) fn title(&self) -> String {
        match self {
            Self::Case(id) => named_id("Case", id),
            Self::Variant(_) => "One variant, with its median times".to_owned(),
        }
    }
}
