//! The nodes that a log's maps can have, with their sizes and their global layout.
//!
//! Each perspective and each set of new names has its own, made from all cases and all events. So
//! no filter and no trim moves a node.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use crate::analysis::{Document, RequestError};
use crate::filter::Selection;
use crate::graph::{NodeId, WeightedPath};
use crate::layout::stable::GlobalLayout;
use crate::log::objects::ObjectIndex;
use crate::log::{EventLog, Variant};
use crate::mining;
use crate::scene::NodeAppearances;
use crate::scene::text::TextMeasurer;
use crate::scene::transition::NodeSuccessors;
use crate::support::timings::Timings;

/// Going back to one of this many recent perspectives or sets of names takes no new layout.
const MAX_KEPT_NODE_SETS: usize = 16;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum NodeSource {
    Activities { new_names: BTreeMap<String, String> },
    Values { key: String },
}

impl NodeSource {
    pub(super) const IMPORTED: Self = Self::Activities {
        new_names: BTreeMap::new(),
    };
}

#[derive(Debug)]
pub(in crate::analysis) struct NodeSet {
    source: NodeSource,
    pub(super) appearances: Arc<NodeAppearances>,
    pub(in crate::analysis) global: GlobalLayout,
    pub(super) variants: Arc<Vec<Variant>>,
}

/// The most recently used set comes first.
#[derive(Default)]
pub(super) struct RecentNodeSets(Mutex<Vec<Arc<NodeSet>>>);

impl NodeSet {
    pub(super) fn new(
        source: NodeSource,
        whole: &EventLog,
        measurer: &mut TextMeasurer,
        timings: &mut Timings,
    ) -> Self {
        if let Some(objects) = whole.objects() {
            return Self::of_objects(source, whole, objects, measurer, timings);
        }
        let variant_events = whole
            .variants()
            .iter()
            .map(|variant| variant.cases * variant.activities.len() as u64);
        Self::of_variants(source, whole, variant_events.sum(), measurer, timings)
    }

    /// The variants may be only some of a log that has `event_count` events.
    pub(super) fn of_variants(
        source: NodeSource,
        whole: &EventLog,
        event_count: u64,
        measurer: &mut TextMeasurer,
        timings: &mut Timings,
    ) -> Self {
        let appearances = timings.measure("measure", || {
            NodeAppearances::of_activities(whole.activities(), event_count, measurer)
        });
        let variants = timings.measure("global_ranking", || {
            mining::representative_variants(whole.variants(), whole.activities().len())
        });
        Self {
            source,
            global: GlobalLayout::new(paths_of(variants), &appearances.sizes(), timings),
            appearances: Arc::new(appearances),
            variants: whole.shared_variants(),
        }
    }

    fn of_objects(
        source: NodeSource,
        whole: &EventLog,
        objects: &ObjectIndex,
        measurer: &mut TextMeasurer,
        timings: &mut Timings,
    ) -> Self {
        let events = mining::objects::events_by_activity(whole, &Selection::all_cases(whole));
        let type_names = objects.types.iter().map(|known| known.name.as_str());
        let appearances = timings.measure("measure", || {
            NodeAppearances::of_objects(whole.activities(), type_names, &events, measurer)
        });
        let types = timings.measure("global_ranking", || {
            mining::objects::paths_by_type(whole, objects)
        });
        Self {
            source,
            global: GlobalLayout::of_object_types(&types, &appearances.sizes(), timings),
            appearances: Arc::new(appearances),
            variants: whole.shared_variants(),
        }
    }

    /// Returns each variant of the whole log as a path of nodes, the most frequent first.
    pub(in crate::analysis) fn variant_paths(&self) -> impl Iterator<Item = WeightedPath> {
        paths_of(self.variants.iter())
    }
}

fn paths_of<'a>(
    variants: impl IntoIterator<Item = &'a Variant>,
) -> impl Iterator<Item = WeightedPath> {
    variants.into_iter().map(|variant| WeightedPath {
        nodes: mining::path_of(&variant.activities).collect(),
        weight: variant.cases,
    })
}

impl RecentNodeSets {
    pub(super) fn get_or_build(
        &self,
        source: NodeSource,
        build: impl FnOnce(NodeSource) -> Result<NodeSet, RequestError>,
    ) -> Result<Arc<NodeSet>, RequestError> {
        // Only complete sets are stored, so a worker's panic leaves the list valid.
        let mut recent = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let nodes = match recent.iter().position(|nodes| nodes.source == source) {
            Some(index) => recent.remove(index),
            None => Arc::new(build(source)?),
        };
        recent.insert(0, Arc::clone(&nodes));
        recent.truncate(MAX_KEPT_NODE_SETS);
        Ok(nodes)
    }
}

impl fmt::Debug for RecentNodeSets {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("RecentNodeSets").finish_non_exhaustive()
    }
}

impl Document {
    /// Says whether a node's id means the same in both.
    pub(crate) fn has_same_nodes(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.nodes, &other.nodes)
    }

    /// Returns the attribute whose values are the nodes, unless the activities are.
    pub(crate) fn perspective(&self) -> Option<&str> {
        match &self.nodes.source {
            NodeSource::Activities { .. } => None,
            NodeSource::Values { key } => Some(key),
        }
    }

    /// Returns what users call one node.
    pub(crate) fn node_noun(&self) -> &'static str {
        if self.perspective().is_some() {
            "node"
        } else {
            "activity"
        }
    }

    /// Says what becomes of each node in another document of the same cases. Between perspectives,
    /// only the start and the end stay.
    pub(crate) fn successors_in(self: &Arc<Self>, next: &Self) -> NodeSuccessors {
        let mut successors =
            BTreeMap::from([NodeId::START, NodeId::END].map(|node| (node, BTreeSet::from([node]))));
        for (old, new) in self
            .appearances
            .type_terminals()
            .zip(next.appearances.type_terminals())
        {
            successors.insert(old, BTreeSet::from([new]));
        }
        for name in self.imported().activity_names() {
            if let Some(old) = self.node_of_imported(name)
                && let Some(new) = next.node_of_imported(name)
            {
                successors.entry(old).or_default().insert(new);
            }
        }
        NodeSuccessors(successors)
    }

    fn node_of_imported(&self, name: &String) -> Option<NodeId> {
        let NodeSource::Activities { new_names } = &self.nodes.source else {
            return None;
        };
        let activity = self
            .log
            .activity_named(new_names.get(name).unwrap_or(name))?;
        Some(NodeId::of_activity(activity.index()))
    }
}
