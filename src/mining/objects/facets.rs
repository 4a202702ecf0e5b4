//! What a whole object-centric log offers to filter by.

use std::cmp::Reverse;
use std::sync::Arc;

use super::{distinct_events, events_by_activity};
use crate::filter::Selection;
use crate::graph::ObjectTypeId;
use crate::log::objects::{ObjectIndex, ObjectType, ObjectTypeRole};
use crate::log::{EventLog, Time};
use crate::mining::facets::Facets;
use crate::mining::starts::StartHistogram;

#[derive(Debug)]
pub(crate) struct ObjectFacets {
    pub(crate) event_count: u64,
    /// The activity with the most events comes first.
    pub(crate) activities: Vec<ActivityEventCount>,
    /// This counts events by their time.
    pub(crate) times: Option<StartHistogram>,
    /// Only the types whose objects have events are listed, the main ones first.
    pub(crate) types: Vec<TypeFacets>,
}

#[derive(Debug)]
pub(crate) struct ActivityEventCount {
    pub(crate) name: String,
    pub(crate) events: u64,
}

#[derive(Debug)]
pub(crate) struct TypeFacets {
    pub(crate) id: ObjectTypeId,
    pub(crate) name: String,
    pub(crate) role: ObjectTypeRole,
    /// Its objects are the cases here, and only their own attributes are listed.
    pub(crate) facets: Arc<Facets>,
}

impl ObjectFacets {
    pub(in crate::mining) fn new(log: &EventLog, objects: &ObjectIndex) -> Self {
        let all = Selection::all_cases(log);
        let counts = log.activities().iter().zip(events_by_activity(log, &all));
        let mut activities = Vec::from_iter(counts.map(|(name, events)| ActivityEventCount {
            name: name.clone(),
            events,
        }));
        activities.sort_by_key(|activity| Reverse(activity.events));
        let times: Vec<Time> = event_times(log, &all).collect();
        let facets_of = |object_type: &ObjectType| {
            let mut facets = Facets::new(&log.objects_of_type(object_type));
            facets.counts_objects = true;
            if let Some(starts) = &mut facets.starts {
                starts.noun = "object";
            }
            Arc::new(facets)
        };
        let types = objects.used_types().map(|(index, object_type)| TypeFacets {
            id: ObjectTypeId::new(index),
            name: object_type.name.clone(),
            role: object_type.role,
            facets: facets_of(object_type),
        });
        Self {
            event_count: objects.event_count as u64,
            activities,
            times: StartHistogram::of_times(times.iter().copied(), &log.clock().zone, "event"),
            types: types.collect(),
        }
    }

    pub(crate) fn type_named(&self, name: &str) -> Option<&TypeFacets> {
        self.types.iter().find(|known| known.name == name)
    }

    /// Counts the selection's events in each bin of the histogram of times.
    pub(crate) fn count_times(&self, log: &EventLog, selection: &Selection) -> Vec<u64> {
        let count = |histogram: &StartHistogram| histogram.count_times(event_times(log, selection));
        self.times.as_ref().map(count).unwrap_or_default()
    }
}

fn event_times<'a>(log: &'a EventLog, selection: &'a Selection) -> impl Iterator<Item = Time> {
    distinct_events(log, selection).filter_map(|event| event.start)
}
