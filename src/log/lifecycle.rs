//! Joins events into activity instances, according to their lifecycle transitions.

use std::collections::VecDeque;

use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use super::{AttributeRoles, EventTable, ImportReport, ProblemCount, StringPool, TimeSlot};

/// Says which events make an activity instance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Lifecycle {
    /// This means `Pair` if the log has both start and complete events, and otherwise `Events`.
    #[default]
    Auto,
    /// A start event and its complete event make one instance.
    Pair,
    /// Every event is an instance.
    Events,
    /// Every event whose transition is complete or absent is an instance.
    Complete,
    /// Every event is an instance, and its activity is named `activity+transition`.
    Split,
}

/// One event, with dictionary codes in place of its texts.
#[derive(Clone, Copy, Debug)]
pub(super) struct CodedEvent {
    /// The event's position in the file.
    pub(super) number: u32,
    pub(super) activity: u32,
    pub(super) transition: Option<u32>,
    /// The id by which the file links a start event to its complete event.
    pub(super) instance_id: Option<u32>,
    pub(super) start: TimeSlot,
    pub(super) end: TimeSlot,
}

/// The activity instances of a log, in columns. A column that would repeat another stays empty.
pub(super) struct InstanceColumns {
    pub(super) names: StringPool,
    /// For each instance, this holds the code of its activity in `names`.
    pub(super) name_codes: Vec<u32>,
    pub(super) starts: Vec<TimeSlot>,
    pub(super) ends: Vec<TimeSlot>,
    pub(super) first_events: Vec<u32>,
    pub(super) completing_events: Vec<u32>,
    stores_ends: bool,
    stores_completing_events: bool,
}

impl InstanceColumns {
    fn push(&mut self, name_code: u32, event: &CodedEvent) {
        self.name_codes.push(name_code);
        self.starts.push(event.start);
        self.first_events.push(event.number);
        if self.stores_ends {
            self.ends.push(event.end);
        }
        if self.stores_completing_events {
            self.completing_events.push(event.number);
        }
    }

    /// Ends an instance with its complete event. If only one of the two has a time, both get it.
    fn complete(&mut self, instance: usize, event: &CodedEvent) {
        if self.starts[instance] == TimeSlot::EMPTY {
            self.starts[instance] = event.start;
        }
        if event.end != TimeSlot::EMPTY {
            self.ends[instance] = event.end;
        }
        self.completing_events[instance] = event.number;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum LifecycleTransition {
    Absent,
    Start,
    Complete,
    Other,
}

impl LifecycleTransition {
    fn parse(text: &str) -> Self {
        match text.trim().to_ascii_lowercase().as_str() {
            "" => Self::Absent,
            "start" => Self::Start,
            "complete" => Self::Complete,
            _ => Self::Other,
        }
    }
}

/// A complete event belongs to a start event that has the same key.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct PairingKey {
    activity: u32,
    instance_id: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ActivityAndTransition {
    activity: u32,
    transition: u32,
}

/// Collects the activity instances of a log, case by case.
pub(super) struct InstanceBuilder<'a> {
    /// The mode is never [`Lifecycle::Auto`].
    mode: Lifecycle,
    table: &'a EventTable,
    activity_names: &'a StringPool,
    transition_names: Option<&'a StringPool>,
    /// This holds the meaning of each of the `transition_names`.
    transitions: Vec<LifecycleTransition>,
    instances: InstanceColumns,
    /// These two caches of name codes save hashing a text for every event.
    plain_name_codes: Vec<Option<u32>>,
    split_name_codes: HashMap<ActivityAndTransition, u32>,
    /// The current case's instances that wait for their complete event, the oldest first.
    open_instances: HashMap<PairingKey, VecDeque<usize>>,
    left_out: ProblemCount,
}

impl<'a> InstanceBuilder<'a> {
    pub(super) fn new(
        table: &'a EventTable,
        roles: &AttributeRoles,
        activity_names: &'a StringPool,
        capacity: usize,
    ) -> Self {
        let transition_names = table
            .event_attribute(roles.transition.as_deref())
            .map(|column| &column.values);
        let transitions: Vec<LifecycleTransition> = transition_names
            .into_iter()
            .flat_map(StringPool::iter)
            .map(LifecycleTransition::parse)
            .collect();
        let has_pairs = transitions.contains(&LifecycleTransition::Start)
            && transitions.contains(&LifecycleTransition::Complete);
        let mode = match roles.lifecycle {
            Lifecycle::Auto if has_pairs => Lifecycle::Pair,
            Lifecycle::Auto => Lifecycle::Events,
            chosen => chosen,
        };
        let instances = InstanceColumns {
            names: StringPool::default(),
            name_codes: Vec::with_capacity(capacity),
            starts: Vec::with_capacity(capacity),
            ends: Vec::new(),
            first_events: Vec::with_capacity(capacity),
            completing_events: Vec::new(),
            stores_ends: mode == Lifecycle::Pair || !table.starts.is_empty(),
            stores_completing_events: mode == Lifecycle::Pair,
        };
        Self {
            mode,
            table,
            activity_names,
            transition_names,
            transitions,
            instances,
            plain_name_codes: vec![None; activity_names.len()],
            split_name_codes: HashMap::default(),
            open_instances: HashMap::default(),
            left_out: ProblemCount::default(),
        }
    }

    pub(super) fn instance_count(&self) -> usize {
        self.instances.name_codes.len()
    }

    /// Takes one case's events in time order. Instances are ordered by their first event.
    pub(super) fn add_case<'e>(&mut self, events: impl Iterator<Item = &'e CodedEvent>) {
        use LifecycleTransition::{Absent, Complete, Other, Start};

        self.open_instances.clear();
        for event in events {
            let transition = event
                .transition
                .map_or(Absent, |code| self.transitions[code as usize]);
            let key = PairingKey {
                activity: event.activity,
                instance_id: event.instance_id,
            };
            match (self.mode, transition) {
                (Lifecycle::Pair, Other) | (Lifecycle::Complete, Start | Other) => {
                    self.left_out.add(self.table.line(event.number as usize));
                    continue;
                }
                (Lifecycle::Pair, Start) => {
                    let instance = self.instance_count();
                    let open = self.open_instances.entry(key).or_default();
                    open.push_back(instance);
                }
                (Lifecycle::Pair, Complete) => {
                    if let Some(open) = self.open_instances.get_mut(&key)
                        && let Some(oldest) = open.pop_front()
                    {
                        self.instances.complete(oldest, event);
                        continue;
                    }
                }
                _ => {}
            }
            let name_code = self.name_code(event);
            self.instances.push(name_code, event);
        }
    }

    /// Reports the events that were left out, and returns the instances.
    pub(super) fn finish(self, report: &mut ImportReport) -> InstanceColumns {
        let reason = match self.mode {
            Lifecycle::Pair => "with a transition other than start or complete",
            _ => "with a transition other than complete",
        };
        report.warn(self.left_out, "left out", "event", reason);
        self.instances
    }

    /// Returns the code of the name that the event's activity has in the log.
    fn name_code(&mut self, event: &CodedEvent) -> u32 {
        let names = &mut self.instances.names;
        let activity = event.activity;
        if self.mode == Lifecycle::Split
            && let Some(transition) = event.transition
            && let Some(suffix) = self.transition_names.map(|texts| texts.get(transition))
            && !suffix.is_empty()
        {
            let key = ActivityAndTransition {
                activity,
                transition,
            };
            return *self.split_name_codes.entry(key).or_insert_with(|| {
                names.intern(&format!("{}+{suffix}", self.activity_names.get(activity)))
            });
        }
        *self.plain_name_codes[activity as usize]
            .get_or_insert_with(|| names.intern(self.activity_names.get(activity)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::log::testing::minute;
    use crate::log::{EventLog, Time, ValueKind};
    use crate::support::job::Job;

    /// Imports one case. Its events are written `activity/transition/id`, and are a minute apart.
    fn import(mode: Lifecycle, events: &str, report: &mut ImportReport) -> EventLog {
        let mut table = EventTable::default();
        for (index, event) in events.split(' ').enumerate() {
            table.add_event(index as u64 + 1);
            table.ends.push(Some(minute(index as i64)).into());
            let attributes = &mut table.event_attributes;
            attributes.column("case", ValueKind::Text).set(index, "1");
            for (value, key) in event.split('/').zip(["activity", "transition", "id"]) {
                attributes.column(key, ValueKind::Text).set(index, value);
            }
        }
        let roles = AttributeRoles {
            case: "case".to_owned(),
            activity: vec!["activity".to_owned()],
            transition: Some("transition".to_owned()),
            instance: Some("id".to_owned()),
            lifecycle: mode,
            ..AttributeRoles::default()
        };
        table.into_log(&roles, report, &Job::default()).unwrap()
    }

    /// Writes each instance of the only case as `name start-end`, in minutes.
    fn describe(log: &EventLog) -> String {
        let minute_of = |time: Option<Time>| time.unwrap().clock().minute();
        let instances = log.instances(0).map(|instance| {
            let start = minute_of(instance.start);
            let end = minute_of(instance.end);
            format!("{} {start}-{end}", log.name(instance.activity))
        });
        instances.collect::<Vec<_>>().join(", ")
    }

    fn instances(mode: Lifecycle, events: &str) -> String {
        describe(&import(mode, events, &mut ImportReport::default()))
    }

    #[test]
    fn a_complete_closes_the_oldest_open_start_with_its_instance_id() {
        let without_ids = "a/start a/START a/complete a/Complete";
        assert_eq!(instances(Lifecycle::Auto, without_ids), "a 0-2, a 1-3");
        let with_ids = "a/start/1 a/start/2 a/complete/2 a/complete/1";
        assert_eq!(instances(Lifecycle::Auto, with_ids), "a 0-3, a 1-2");
    }

    #[test]
    fn pairing_keeps_unpaired_events_and_reports_other_transitions() {
        let mut report = ImportReport::default();
        let events = "a/complete b/schedule c/start d";
        let log = import(Lifecycle::Pair, events, &mut report);
        assert_eq!(describe(&log), "a 0-0, c 2-2, d 3-3");
        assert_eq!(
            report.warnings,
            ["left out 1 event with a transition other than start or complete, on line 2"]
        );
    }

    #[test]
    fn the_other_modes_do_not_pair_events() {
        let events = "a/start a/COMPLETE b";
        assert_eq!(instances(Lifecycle::Events, events), "a 0-0, a 1-1, b 2-2");
        assert_eq!(instances(Lifecycle::Complete, events), "a 1-1, b 2-2");
        assert_eq!(
            instances(Lifecycle::Split, events),
            "a+start 0-0, a+COMPLETE 1-1, b 2-2"
        );
        assert_eq!(
            instances(Lifecycle::Auto, "a/Wait b/complete"),
            "a 0-0, b 1-1"
        );
    }
}
