//! The statistics of an object-centric log, in the shape of `plumbline-object-stats/1`.

use std::cmp::Reverse;

use serde::Serialize;

use super::{events_by_activity, selection_of_type};
use crate::filter::Selection;
use crate::log::EventLog;
use crate::log::objects::{Flattening, ObjectIndex, ObjectTypeRole};
use crate::mining::directly_follows;
use crate::mining::durations::duration_stats;
use crate::mining::stats::{EdgeStats, edge_stats};

#[derive(Debug, Serialize)]
pub(crate) struct ObjectLogStats<'a> {
    pub(crate) events: u64,
    /// The objects that have no event in the file pass every filter.
    pub(crate) objects: u64,
    /// The activity with the most events comes first, and ties are sorted by name.
    pub(crate) activities: Vec<ActivityEvents<'a>>,
    /// The main types come first.
    pub(crate) object_types: Vec<TypeStats<'a>>,
}

#[derive(Debug, Serialize)]
pub(crate) struct ActivityEvents<'a> {
    pub(crate) name: &'a str,
    pub(crate) count: u64,
}

#[derive(Debug, Serialize)]
pub(crate) struct TypeStats<'a> {
    pub(crate) name: &'a str,
    pub(crate) role: ObjectTypeRole,
    /// The number of objects that have an event.
    pub(crate) objects: u64,
    /// This is of the whole file, whatever the filters.
    pub(crate) flattening: Flattening,
    pub(crate) edges: Vec<EdgeStats<'a>>,
}

impl<'a> ObjectLogStats<'a> {
    pub(crate) fn new(log: &'a EventLog, objects: &'a ObjectIndex, selection: &Selection) -> Self {
        let counts = log
            .activities()
            .iter()
            .zip(events_by_activity(log, selection));
        let mut activities =
            Vec::from_iter(counts.map(|(name, count)| ActivityEvents { name, count }));
        activities.retain(|activity| activity.count > 0);
        activities.sort_by_key(|activity| Reverse(activity.count));

        let mut object_types = Vec::new();
        let mut removed_objects = 0;
        for object_type in &objects.types {
            let own = selection_of_type(selection, object_type);
            let kept = own.cases.count_ones(..);
            removed_objects += object_type.cases.len() - kept;
            object_types.push(TypeStats {
                name: &object_type.name,
                role: object_type.role,
                objects: kept as u64,
                flattening: object_type.flattening,
                edges: edge_stats(
                    log,
                    &directly_follows(log, &own),
                    &duration_stats(log, &own),
                ),
            });
        }
        Self {
            events: activities.iter().map(|activity| activity.count).sum(),
            objects: (objects.object_count - removed_objects) as u64,
            activities,
            object_types,
        }
    }
}
