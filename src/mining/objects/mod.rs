//! Counts in an object-centric log: a graph for each type, and events that count once however many
//! objects they have.

mod at_activity;
mod facets;
mod graphs;
mod stats;
#[cfg(test)]
mod tests;
mod type_paths;

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use foldhash::HashSet;

pub(crate) use self::at_activity::{TypeAtActivity, types_at_activity};
pub(crate) use self::facets::{ObjectFacets, TypeFacets};
pub(crate) use self::graphs::{SimplifiedTypes, TypeGraph, simplify_types};
pub(crate) use self::stats::ObjectLogStats;
pub(crate) use self::type_paths::paths_by_type;
use crate::filter::Selection;
use crate::graph::{EdgeId, GraphElement, NodeId};
use crate::log::objects::ObjectType;
use crate::log::{ActivityInstance, EventLog};

/// Returns the part of a selection that is of one type.
pub(crate) fn selection_of_type(selection: &Selection, object_type: &ObjectType) -> Selection {
    Selection {
        cases: object_type.objects_among(&selection.cases),
        dropped: selection.dropped.clone(),
    }
}

/// Returns one instance of each event of the selection.
pub(crate) fn distinct_events<'a>(
    log: &'a EventLog,
    selection: &'a Selection,
) -> impl Iterator<Item = ActivityInstance> {
    let event_count = log.objects().map_or(0, |objects| objects.event_count);
    let mut is_seen = FixedBitSet::with_capacity(event_count);
    let instances = selection.cases.ones().flat_map(|case| log.instances(case));
    instances.filter(move |&instance| {
        !selection.dropped[instance.activity.index()] && !is_seen.put(log.event_of(instance))
    })
}

/// Returns the number of distinct events of each activity of the log.
pub(crate) fn events_by_activity(log: &EventLog, selection: &Selection) -> Vec<u64> {
    let mut counts = vec![0; log.activities().len()];
    for event in distinct_events(log, selection) {
        counts[event.activity.index()] += 1;
    }
    counts
}

/// Returns how many distinct pairs of events each edge joins. An edge from the start or to the end
/// has single events.
pub(crate) fn event_pairs(log: &EventLog, selection: &Selection) -> BTreeMap<GraphElement, u64> {
    #[derive(Clone, Copy)]
    struct Visit {
        node: NodeId,
        event: Option<usize>,
    }
    let terminal = |node: NodeId| Visit { node, event: None };
    let mut seen = HashSet::default();
    let mut counts = BTreeMap::new();
    for case in selection.cases.ones() {
        let instances = log.instances(case);
        let shown = instances.filter(|instance| !selection.dropped[instance.activity.index()]);
        let visits = shown.map(|instance| Visit {
            node: NodeId::of_activity(instance.activity.index()),
            event: Some(log.event_of(instance)),
        });
        let mut previous = terminal(NodeId::START);
        for next in visits.chain([terminal(NodeId::END)]) {
            let edge = GraphElement::Edge(EdgeId::new(previous.node, next.node));
            let is_new = seen.insert([previous.event, next.event]);
            let has_event = previous.event.or(next.event).is_some();
            *counts.entry(edge).or_default() += u64::from(is_new && has_event);
            previous = next;
        }
    }
    counts
}
