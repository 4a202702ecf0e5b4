//! Which activities record an attribute of events.

use std::collections::{BTreeMap, BTreeSet};

use super::attribute::NO_CASE;
use super::{ActivityId, Attribute, EventLog};

/// An attribute that more activities record than this says little about which of them occur.
const MAX_RECORDING_ACTIVITIES: usize = 3;

pub(crate) type ActivitiesByKey = BTreeMap<String, BTreeSet<ActivityId>>;

impl EventLog {
    /// Returns the keys that only the events of a few activities have, each with those activities.
    /// A key that every activity has, or that cases have too, is left out.
    pub(crate) fn recording_activities(&self) -> &ActivitiesByKey {
        self.recording_activities
            .get_or_init(|| self.find_recording_activities())
    }

    fn find_recording_activities(&self) -> ActivitiesByKey {
        let max_count = MAX_RECORDING_ACTIVITIES.min(self.activities.len().saturating_sub(1));
        let activity_of_events = self.activity_of_events();
        let mut by_key = BTreeMap::new();
        for attribute in self.attributes() {
            if let Some(activities) = activities_with(attribute, &activity_of_events, max_count) {
                by_key.insert(attribute.key.clone(), activities);
            }
        }
        for attribute in self.attributes() {
            if attribute.is_of_cases() {
                by_key.remove(&attribute.key);
            }
        }
        by_key
    }

    /// An event that is part of no instance has no activity.
    fn activity_of_events(&self) -> Vec<Option<ActivityId>> {
        let columns = [&self.first_events[..], &self.completing_events[..]];
        let last_event = columns.into_iter().flatten().max();
        let mut activities = vec![None; last_event.map_or(0, |&event| event as usize + 1)];
        for instance in (0..self.case_count()).flat_map(|case| self.instances(case)) {
            for events in columns {
                if let Some(&event) = events.get(instance.row as usize) {
                    activities[event as usize] = Some(instance.activity);
                }
            }
        }
        activities
    }
}

/// Returns `None` for an attribute of cases, and for one of too many activities or an unknown one.
fn activities_with(
    attribute: &Attribute,
    activity_of_events: &[Option<ActivityId>],
    max_count: usize,
) -> Option<BTreeSet<ActivityId>> {
    let event_cases = attribute.event_cases.as_ref()?;
    let mut activities = BTreeSet::new();
    for (event, _) in attribute.codes.iter() {
        if event_cases[event] != NO_CASE {
            activities.insert(activity_of_events.get(event).copied().flatten()?);
        }
        if activities.len() > max_count {
            return None;
        }
    }
    Some(activities)
}
