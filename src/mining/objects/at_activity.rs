//! How the objects of several types meet in the events of one activity.
//!
//! An object *arrives* at an event with its previous event. A type has arrived once its last object
//! has, and its *lag* is the time from the arrival of the first type to its own.

use std::collections::BTreeMap;

use super::selection_of_type;
use crate::filter::Selection;
use crate::graph::{DurationStats, ObjectTypeId};
use crate::log::objects::ObjectIndex;
use crate::log::{ActivityId, EventLog, Time};

/// The part that one type has in the events of an activity.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TypeAtActivity {
    pub(crate) object_type: ObjectTypeId,
    /// The number of the activity's events that have an object of the type.
    pub(crate) events: u64,
    /// Those events have this many of its objects.
    pub(crate) min_objects: u64,
    pub(crate) max_objects: u64,
    pub(crate) mean_objects: f64,
    /// How long each object has waited since its previous event.
    pub(crate) waits: Option<DurationStats>,
    /// The type's lags, in the events at which it and another type arrive.
    pub(crate) lags: Option<DurationStats>,
}

/// The objects of one type in one event.
#[derive(Clone, Copy, Default)]
struct ObjectsInEvent {
    objects: u64,
    arrival: Option<Time>,
}

struct TypeEvents {
    object_type: ObjectTypeId,
    by_event: BTreeMap<usize, ObjectsInEvent>,
    waits: Vec<i64>,
}

/// The types that arrive at one event.
struct EventArrivals {
    first: Time,
    type_count: usize,
}

/// Returns those of the `types` that take part in the activity. Only they count for the lags.
pub(crate) fn types_at_activity(
    log: &EventLog,
    objects: &ObjectIndex,
    selection: &Selection,
    types: &[ObjectTypeId],
    activity: ActivityId,
) -> Vec<TypeAtActivity> {
    let mut by_type = Vec::new();
    for &object_type in types {
        let own = selection_of_type(selection, &objects.types[object_type.index()]);
        by_type.push(TypeEvents::count(log, &own, object_type, activity));
    }
    let mut arrivals: BTreeMap<usize, EventArrivals> = BTreeMap::new();
    for (event, arrival) in by_type.iter().flat_map(TypeEvents::arrivals) {
        let known = arrivals.entry(event).or_insert(EventArrivals {
            first: arrival,
            type_count: 0,
        });
        known.first = known.first.min(arrival);
        known.type_count += 1;
    }
    let summaries = by_type.into_iter();
    summaries
        .filter_map(|events| events.summarise(log, &arrivals))
        .collect()
}

impl TypeEvents {
    fn count(
        log: &EventLog,
        selection: &Selection,
        object_type: ObjectTypeId,
        activity: ActivityId,
    ) -> Self {
        let mut by_event: BTreeMap<usize, ObjectsInEvent> = BTreeMap::new();
        let mut waits = Vec::new();
        for object in selection.cases.ones() {
            let mut previous_time = None;
            for instance in log.instances(object) {
                if selection.dropped[instance.activity.index()] {
                    continue;
                }
                if instance.activity == activity {
                    let in_event = by_event.entry(log.event_of(instance)).or_default();
                    in_event.objects += 1;
                    in_event.arrival = in_event.arrival.max(previous_time);
                    waits.extend(
                        log.clock()
                            .microseconds_between(previous_time, instance.start),
                    );
                }
                previous_time = instance.end;
            }
        }
        Self {
            object_type,
            by_event,
            waits,
        }
    }

    /// Returns each event at which the type arrives, with the time of that.
    fn arrivals(&self) -> impl Iterator<Item = (usize, Time)> {
        let events = self.by_event.iter();
        events.filter_map(|(&event, in_event)| Some((event, in_event.arrival?)))
    }

    /// Returns `None` if the type has no part in the activity.
    fn summarise(
        mut self,
        log: &EventLog,
        arrivals: &BTreeMap<usize, EventArrivals>,
    ) -> Option<TypeAtActivity> {
        let lag = |(event, arrival): (usize, Time)| {
            let all = arrivals.get(&event).filter(|all| all.type_count > 1)?;
            log.clock()
                .microseconds_between(Some(all.first), Some(arrival))
        };
        let mut lags: Vec<i64> = self.arrivals().filter_map(lag).collect();
        let counts = || self.by_event.values().map(|in_event| in_event.objects);
        let events = self.by_event.len() as u64;
        Some(TypeAtActivity {
            object_type: self.object_type,
            events,
            min_objects: counts().min()?,
            max_objects: counts().max()?,
            mean_objects: counts().sum::<u64>() as f64 / events as f64,
            waits: DurationStats::from_microseconds(&mut self.waits),
            lags: DurationStats::from_microseconds(&mut lags),
        })
    }
}
