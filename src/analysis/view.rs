//! The request for one picture of a log, and its result.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use fixedbitset::FixedBitSet;
use serde::{Deserialize, Serialize};

use super::document::KeptCases;
use super::document::objects::ObjectSummary;
use super::{ColumnSource, LayoutKind, LayoutOptions, TimelineSource};
use crate::conformance::ConformanceTotals;
use crate::filter::{Filter, Filters};
use crate::graph::{EdgeId, IndirectCount, Metrics, NodeId, ScaleMax};
use crate::log::{ActivityId, FlattenedType};
use crate::mining::{self, Coverage, Sliders};
use crate::scene::Scene;

/// Everything that a picture depends on, besides the log.
///
/// Workspaces hold this value, so its saved field names never change.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct ViewRequest {
    pub(crate) filters: Filters,
    pub(crate) sliders: Sliders,
    /// The user has asked to see these activities, wherever the Activities slider stands.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub(crate) pinned: BTreeSet<String>,
    /// The types that the map of an object-centric log draws. The default is its main types.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) object_types: Option<BTreeSet<String>>,
    pub(crate) metrics: Metrics,
    #[serde(rename = "arrangement")]
    pub(crate) layout: LayoutOptions,
    /// A fixed scale lets several views be compared by their colours.
    #[serde(rename = "ceiling")]
    pub(crate) fixed_scale: Option<ScaleMax>,
}

impl ViewRequest {
    /// Returns the same view with one more filter.
    pub(crate) fn narrowed(&self, filter: Filter) -> Self {
        Self {
            filters: self.filters.and(filter),
            ..self.clone()
        }
    }

    /// Keeps the view valid after the user has renamed activities or chosen other nodes. Its names
    /// are still those of the filters `before`.
    pub(crate) fn follow_reshaping(&mut self, before: &Filters, imported_names: &[String]) {
        if before.new_names() != self.filters.new_names() {
            self.filters.follow_renaming(before, imported_names);
            let successors = self.filters.successors_of_names(before, imported_names);
            let pinned = self.pinned.iter().filter_map(|name| successors.get(name));
            self.pinned = pinned.flatten().cloned().collect();
        }
        self.filters.switch_off_conditions_without_model();
        self.reset_layout_after(before);
    }

    /// Resets the settings that name nodes, if the filters `before` had other nodes.
    pub(crate) fn reset_layout_after(&mut self, before: &Filters) {
        let has_other_perspective = before.perspective() != self.filters.perspective();
        if has_other_perspective {
            self.pinned.clear();
        }
        if has_other_perspective || before.new_names() != self.filters.new_names() {
            if matches!(self.layout.columns, Some(ColumnSource::Custom(_))) {
                self.layout.columns = None;
            }
            if matches!(
                self.layout.kind,
                Some(LayoutKind::Timeline(TimelineSource::Variant(_)))
            ) {
                self.layout.kind = None;
            }
        }
    }
}

#[derive(Debug)]
pub(crate) struct MapView {
    pub(crate) scene: Arc<Scene>,
    pub(crate) summary: ViewSummary,
}

/// How much of the log a view shows.
#[derive(Clone, Debug)]
pub(crate) struct ViewSummary {
    pub(super) kept: KeptCases,
    /// The activities that the Activities slider hides.
    pub(super) hidden: FixedBitSet,
    /// The edges that pass through those activities.
    pub(super) indirect: BTreeMap<EdgeId, IndirectCount>,
    pub(crate) activities: Coverage,
    pub(crate) paths: Coverage,
    /// What users call one node: an activity, unless the nodes are values.
    pub(crate) node_noun: &'static str,
    pub(crate) has_joined_repeats: bool,
    /// This says so if the calendar misses most of the events.
    pub(crate) calendar_warning: Option<String>,
    /// A picture that is checked against a model has this.
    pub(crate) conformance: Option<ConformanceTotals>,
    /// A log that was flattened on an object type has this.
    pub(crate) flattened_type: Option<FlattenedType>,
    /// An object-centric log has this. Its objects of all types count as its cases here.
    pub(crate) objects: Option<ObjectSummary>,
}

impl ViewSummary {
    /// Returns the number of cases that the filters keep.
    pub(crate) fn cases(&self) -> u64 {
        self.kept.count()
    }

    /// Returns the number of cases in the whole log.
    pub(crate) fn all_cases(&self) -> u64 {
        self.kept.all_count()
    }

    /// Says whether the node is an activity of the selected cases that the slider hides.
    pub(crate) fn hides(&self, node: NodeId) -> bool {
        node.activity()
            .is_some_and(|activity| self.hidden.contains(activity))
    }

    /// Once activities are hidden, the map's paths are not the log's, and are not called so.
    pub(crate) fn path_noun(&self) -> &'static str {
        if self.hidden.is_clear() {
            "path"
        } else {
            "remaining path"
        }
    }

    /// Returns the nodes of the map that a case with these activities passes, from start to end.
    pub(crate) fn path_on_map(&self, activities: &[ActivityId]) -> Vec<NodeId> {
        let is_off_map = |activity: usize| self.hidden[activity] || self.kept.dropped()[activity];
        mining::path_of(activities)
            .filter(|node| !node.activity().is_some_and(is_off_map))
            .collect()
    }
}
