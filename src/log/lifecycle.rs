//! Joins events into activity instances, according to their lifecycle transitions.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use super::classifier::ActivityColumn;
use super::sorting::CodedEvent;
use super::transition::{self, LifecycleTransition};
use super::{AttributeRoles, EventTable, ImportReport, ProblemCount, StringPool, TimeSlot};

/// The search for a start's own complete event looks at this many events after it, and at this
/// many lone complete events before it.
const MAX_LOOKAHEAD: usize = 1_000;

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

/// The activity instances of a log, in columns. A column that would repeat another stays empty.
#[derive(Clone)]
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
    #[inline]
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

    fn append(&mut self, next: &Self) {
        let new_codes = self.names.intern_all(&next.names);
        let name_codes = next.name_codes.iter().map(|&code| new_codes[code as usize]);
        self.name_codes.extend(name_codes);
        self.starts.extend(&next.starts);
        self.ends.extend(&next.ends);
        self.first_events.extend(&next.first_events);
        self.completing_events.extend(&next.completing_events);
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

/// A complete event belongs to a start event that has the same key.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct PairingKey {
    activity: u32,
    instance_id: Option<u32>,
}

impl PairingKey {
    fn of(event: &CodedEvent) -> Self {
        Self {
            activity: event.activity,
            instance_id: event.instance_id,
        }
    }
}

/// An instance of the current case that has only a complete event.
#[derive(Clone)]
struct LoneComplete {
    key: PairingKey,
    instance: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ActivityAndTransition {
    activity: u32,
    transition: u32,
}

/// Collects the activity instances of a log, case by case.
#[derive(Clone)]
pub(super) struct InstanceBuilder<'a> {
    /// The mode is never [`Lifecycle::Auto`].
    mode: Lifecycle,
    table: &'a EventTable,
    roles: &'a AttributeRoles,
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
    /// The current case's lone complete events, the oldest first.
    lone_completes: Vec<LoneComplete>,
    left_out: ProblemCount,
    never_completed: ProblemCount,
    /// For each activity, these count its lone complete events, and say whether it is ever started.
    never_started: Vec<ProblemCount>,
    has_starts: Vec<bool>,
}

impl<'a> InstanceBuilder<'a> {
    pub(super) fn new(
        table: &'a EventTable,
        roles: &'a AttributeRoles,
        activities: &'a ActivityColumn<'_>,
    ) -> Self {
        let activity_names: &StringPool = &activities.names;
        let transition_column = table.event_attribute(roles.transition.as_deref());
        let transition_names = transition_column.map(|column| &column.values);
        let transitions: Vec<LifecycleTransition> = transition_names
            .into_iter()
            .flat_map(StringPool::iter)
            .map(LifecycleTransition::parse)
            .collect();
        let has_pairs = |column| transition::events_are_paired(column, activities);
        let mode = match roles.lifecycle {
            Lifecycle::Auto if transition_column.is_some_and(has_pairs) => Lifecycle::Pair,
            Lifecycle::Auto => Lifecycle::Events,
            chosen => chosen,
        };
        let instances = InstanceColumns {
            names: StringPool::default(),
            name_codes: Vec::new(),
            starts: Vec::new(),
            ends: Vec::new(),
            first_events: Vec::new(),
            completing_events: Vec::new(),
            stores_ends: mode == Lifecycle::Pair || !table.starts.is_empty(),
            stores_completing_events: mode == Lifecycle::Pair,
        };
        Self {
            mode,
            table,
            roles,
            activity_names,
            transition_names,
            transitions,
            instances,
            plain_name_codes: vec![None; activity_names.len()],
            split_name_codes: HashMap::default(),
            open_instances: HashMap::default(),
            lone_completes: Vec::new(),
            left_out: ProblemCount::default(),
            never_completed: ProblemCount::default(),
            never_started: vec![ProblemCount::default(); activity_names.len()],
            has_starts: vec![false; activity_names.len()],
        }
    }

    /// Returns a copy of a builder that has no case yet, with room for this many instances.
    pub(super) fn with_capacity(&self, capacity: usize) -> Self {
        let mut builder = self.clone();
        builder.instances.name_codes.reserve(capacity);
        builder.instances.starts.reserve(capacity);
        builder.instances.first_events.reserve(capacity);
        builder
    }

    /// Adds what another builder has made of the next cases.
    pub(super) fn append(&mut self, next: Self) {
        self.instances.append(&next.instances);
        self.left_out.append(next.left_out);
        self.never_completed.append(next.never_completed);
        for (problems, more) in self.never_started.iter_mut().zip(next.never_started) {
            if more.count > 0 {
                problems.append(more);
            }
        }
        for (has_starts, has_more) in self.has_starts.iter_mut().zip(next.has_starts) {
            *has_starts |= has_more;
        }
    }

    pub(super) fn instance_count(&self) -> usize {
        self.instances.name_codes.len()
    }

    /// Takes one case's events in time order. Instances are ordered by their first event.
    pub(super) fn add_case(&mut self, events: &[CodedEvent]) {
        use LifecycleTransition::{Absent, Complete};

        if self.mode == Lifecycle::Pair {
            return self.pair_case(events);
        }
        if self.mode == Lifecycle::Events {
            return self.add_each_event(events);
        }
        for event in events {
            if self.mode == Lifecycle::Complete
                && !matches!(self.transition(event), Absent | Complete)
            {
                self.leave_out(event);
            } else {
                self.add_instance(event);
            }
        }
    }

    /// Does what [`Self::add_instance`] would do for each event, one column at a time.
    fn add_each_event(&mut self, events: &[CodedEvent]) {
        let instances = &mut self.instances;
        instances.name_codes.extend(events.iter().map(|event| {
            let intern = || {
                instances
                    .names
                    .intern(self.activity_names.get(event.activity))
            };
            *self.plain_name_codes[event.activity as usize].get_or_insert_with(intern)
        }));
        instances
            .starts
            .extend(events.iter().map(|event| event.start));
        instances
            .first_events
            .extend(events.iter().map(|event| event.number));
        if instances.stores_ends {
            instances.ends.extend(events.iter().map(|event| event.end));
        }
    }

    fn pair_case(&mut self, events: &[CodedEvent]) {
        use LifecycleTransition::{Abort, Absent, Complete, Other, Running, Start, Unknown};

        for (index, event) in events.iter().enumerate() {
            let key = PairingKey::of(event);
            match self.transition(event) {
                Absent => self.add_instance(event),
                Running if self.is_open(key) => self.leave_out(event),
                Start | Running => self.start(event, &events[index + 1..]),
                Complete | Abort if self.is_open(key) => self.close_oldest(event),
                Complete => {
                    let instance = self.instance_count();
                    self.lone_completes.push(LoneComplete { key, instance });
                    self.add_instance(event);
                }
                Abort | Other | Unknown => self.leave_out(event),
            }
        }
        self.count_unpaired();
    }

    fn transition(&self, event: &CodedEvent) -> LifecycleTransition {
        let meaning = event.transition.map(|code| self.transitions[code as usize]);
        meaning.unwrap_or(LifecycleTransition::Absent)
    }

    fn is_open(&self, key: PairingKey) -> bool {
        !self.open_instances.is_empty() && self.open_instances.contains_key(&key)
    }

    #[inline]
    fn add_instance(&mut self, event: &CodedEvent) {
        let name_code = self.name_code(event);
        self.instances.push(name_code, event);
    }

    fn leave_out(&mut self, event: &CodedEvent) {
        self.table
            .count(&mut self.left_out, event.number as usize, self.roles);
    }

    /// Opens an instance, unless its complete event has the same time and was listed before it.
    fn start(&mut self, event: &CodedEvent, later_events: &[CodedEvent]) {
        self.has_starts[event.activity as usize] = true;
        let key = PairingKey::of(event);
        let is_simultaneous =
            |lone: &&LoneComplete| self.instances.starts[lone.instance] == event.start;
        let newest_first = self.lone_completes.iter().rev();
        let mut simultaneous = newest_first.take_while(is_simultaneous).take(MAX_LOOKAHEAD);
        if event.start != TimeSlot::EMPTY
            && let Some(from_end) = simultaneous.position(|lone| lone.key == key)
            && !self.is_completed_next(key, later_events)
        {
            let lone = self
                .lone_completes
                .remove(self.lone_completes.len() - 1 - from_end);
            self.instances.first_events[lone.instance] = event.number;
            return;
        }
        let instance = self.instance_count();
        self.open_instances
            .entry(key)
            .or_default()
            .push_back(instance);
        self.add_instance(event);
    }

    /// Returns whether an event with this key ends an instance before another starts one.
    fn is_completed_next(&self, key: PairingKey, later_events: &[CodedEvent]) -> bool {
        let nearby = later_events.iter().take(MAX_LOOKAHEAD);
        for event in nearby.filter(|event| PairingKey::of(event) == key) {
            match self.transition(event) {
                LifecycleTransition::Start | LifecycleTransition::Running => return false,
                LifecycleTransition::Complete | LifecycleTransition::Abort => return true,
                _ => {}
            }
        }
        false
    }

    fn close_oldest(&mut self, event: &CodedEvent) {
        let Entry::Occupied(mut open) = self.open_instances.entry(PairingKey::of(event)) else {
            return;
        };
        if let Some(oldest) = open.get_mut().pop_front() {
            self.instances.complete(oldest, event);
        }
        if open.get().is_empty() {
            open.remove();
        }
    }

    /// Counts what the current case has left unpaired, and so gets ready for the next case.
    fn count_unpaired(&mut self) {
        let event_of = |instance: usize| self.instances.first_events[instance] as usize;
        let mut open: Vec<usize> = self
            .open_instances
            .drain()
            .flat_map(|(_, open)| open)
            .collect();
        open.sort_unstable();
        for instance in open {
            self.table
                .count(&mut self.never_completed, event_of(instance), self.roles);
        }
        for LoneComplete { key, instance } in self.lone_completes.drain(..) {
            let problems = &mut self.never_started[key.activity as usize];
            self.table.count(problems, event_of(instance), self.roles);
        }
    }

    /// Reports the events that were left out or stayed unpaired, and returns the instances.
    pub(super) fn finish(self, report: &mut ImportReport) -> InstanceColumns {
        let reason = match self.mode {
            Lifecycle::Pair => "with a transition other than start or complete",
            _ => "with a transition other than complete",
        };
        report.warn(self.left_out, "left out", "event", reason);
        let verb = "gave no duration to";
        report.warn(
            self.never_completed,
            verb,
            "start event",
            "with no complete event after it",
        );
        // Many logs record only the end of some activities, and that is no flaw.
        let mut never_started = ProblemCount::default();
        for (problems, has_starts) in self.never_started.into_iter().zip(self.has_starts) {
            if has_starts {
                never_started.append(problems);
            }
        }
        report.warn(
            never_started,
            verb,
            "complete event",
            "with no start event before it",
        );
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
