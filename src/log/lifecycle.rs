//! Which events make a step.

use std::collections::VecDeque;

use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use super::{Report, Strings, Tally, TimeSlot};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Lifecycle {
    /// `pair` if the log has both start and complete events, else `events`
    #[default]
    Auto,
    /// A start and its complete are one step
    Pair,
    /// Every event is a step
    Events,
    /// Only events whose transition is complete or absent
    Complete,
    /// Every event is a step, named activity+transition
    Split,
}

/// With its texts as codes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Event {
    pub(super) number: u32,
    pub(super) activity: u32,
    pub(super) transition: Option<u32>,
    pub(super) instance: Option<u32>,
    pub(super) start: TimeSlot,
    pub(super) end: TimeSlot,
}

/// In columns. Those that would only repeat another stay empty.
pub(super) struct Steps {
    /// Codes into the names that [`StepMaker::finish`] returns.
    pub(super) names: Vec<u32>,
    pub(super) starts: Vec<TimeSlot>,
    pub(super) ends: Vec<TimeSlot>,
    pub(super) events: Vec<u32>,
    pub(super) completing_events: Vec<u32>,
    has_ends: bool,
    has_pairs: bool,
}

impl Steps {
    pub(super) fn new(capacity: usize, has_ends: bool, has_pairs: bool) -> Self {
        let (names, starts, events) = (
            Vec::with_capacity(capacity),
            Vec::with_capacity(capacity),
            Vec::with_capacity(capacity),
        );
        Self {
            names,
            starts,
            ends: Vec::new(),
            events,
            completing_events: Vec::new(),
            has_ends,
            has_pairs,
        }
    }

    fn push(&mut self, name: u32, event: &Event) {
        self.names.push(name);
        self.starts.push(event.start);
        self.events.push(event.number);
        self.ends.extend(self.has_ends.then_some(event.end));
        self.completing_events
            .extend(self.has_pairs.then_some(event.number));
    }

    fn complete(&mut self, step: usize, event: &Event) {
        if self.starts[step] == TimeSlot::EMPTY {
            self.starts[step] = event.start;
        }
        if event.end != TimeSlot::EMPTY {
            self.ends[step] = event.end;
        }
        self.completing_events[step] = event.number;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Transition {
    Absent,
    Start,
    Complete,
    Other,
}

impl Transition {
    fn of(text: &str) -> Self {
        match text.trim().to_ascii_lowercase().as_str() {
            "" => Self::Absent,
            "start" => Self::Start,
            "complete" => Self::Complete,
            _ => Self::Other,
        }
    }
}

pub(super) struct StepMaker<'a> {
    mode: Lifecycle,
    activities: &'a Strings,
    transitions: Option<&'a Strings>,
    meanings: Vec<Transition>,
    names: Strings,
    /// By activity, and by activity and transition.
    plain_names: Vec<Option<u32>>,
    split_names: HashMap<(u32, u32), u32>,
    /// The current case's steps that wait for their complete, by activity and instance.
    open: HashMap<(u32, Option<u32>), VecDeque<usize>>,
    left_out: Tally,
}

impl<'a> StepMaker<'a> {
    pub(super) fn new(
        mode: Lifecycle,
        activities: &'a Strings,
        transitions: Option<&'a Strings>,
    ) -> Self {
        let meanings: Vec<Transition> = transitions
            .into_iter()
            .flat_map(Strings::iter)
            .map(Transition::of)
            .collect();
        let has_pairs =
            meanings.contains(&Transition::Start) && meanings.contains(&Transition::Complete);
        let mode = match mode {
            Lifecycle::Auto if has_pairs => Lifecycle::Pair,
            Lifecycle::Auto => Lifecycle::Events,
            chosen => chosen,
        };
        Self {
            mode,
            activities,
            transitions,
            meanings,
            names: Strings::default(),
            plain_names: vec![None; activities.len()],
            split_names: HashMap::default(),
            open: HashMap::default(),
            left_out: Tally::default(),
        }
    }

    pub(super) fn pairs(&self) -> bool {
        self.mode == Lifecycle::Pair
    }

    /// Takes one case's events in time order. A step has the place of its first event.
    pub(super) fn add_case<'e>(
        &mut self,
        events: impl Iterator<Item = &'e Event>,
        steps: &mut Steps,
        line: impl Fn(usize) -> u64,
    ) {
        self.open.clear();
        for event in events {
            let key = (event.activity, event.instance);
            match (
                self.mode,
                event
                    .transition
                    .map_or(Transition::Absent, |code| self.meanings[code as usize]),
            ) {
                (Lifecycle::Pair, Transition::Other)
                | (Lifecycle::Complete, Transition::Start | Transition::Other) => {
                    self.left_out.add(line(event.number as usize));
                    continue;
                }
                (Lifecycle::Pair, Transition::Start) => self
                    .open
                    .entry(key)
                    .or_default()
                    .push_back(steps.names.len()),
                (Lifecycle::Pair, Transition::Complete) => {
                    if let Some(oldest) = self.open.get_mut(&key).and_then(VecDeque::pop_front) {
                        steps.complete(oldest, event);
                        continue;
                    }
                }
                _ => {}
            }
            steps.push(self.name_of(event), event);
        }
    }

    pub(super) fn finish(self, report: &mut Report) -> Strings {
        let kept = if self.mode == Lifecycle::Pair {
            "start or complete"
        } else {
            "complete"
        };
        report.warn(
            self.left_out,
            "left out",
            "event",
            &format!("with a transition other than {kept}"),
        );
        self.names
    }

    fn name_of(&mut self, event: &Event) -> u32 {
        let activity = || self.activities.get(event.activity);
        let transition = self
            .transitions
            .zip(event.transition)
            .filter(|_| self.mode == Lifecycle::Split);
        match transition
            .map(|(all, code)| (code, all.get(code)))
            .filter(|(_, text)| !text.is_empty())
        {
            Some((code, text)) => {
                let name = || self.names.intern(&format!("{}+{text}", activity()));
                *self
                    .split_names
                    .entry((event.activity, code))
                    .or_insert_with(name)
            }
            None => *self.plain_names[event.activity as usize]
                .get_or_insert_with(|| self.names.intern(activity())),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::log::testing::minute;
    use crate::log::{EventTable, Roles, ValueKind};
    use crate::support::job::Job;

    /// Events read `activity/transition/instance`, a minute apart; steps read `name start-end`.
    fn steps(mode: Lifecycle, events: &str) -> (String, Vec<String>) {
        let mut table = EventTable::default();
        for (index, event) in events.split(' ').enumerate() {
            table.add_event(index as u64 + 1);
            table.ends.push(Some(minute(index as i64)).into());
            for (key, value) in ["c", "a", "t", "i"]
                .into_iter()
                .zip(["1"].into_iter().chain(event.split('/')))
            {
                table
                    .event_attributes
                    .column(key, ValueKind::Text)
                    .set(index, value);
            }
        }
        let [case, activity, transition, instance] = ["c", "a", "t", "i"].map(str::to_owned);
        let (transition, instance, mut report) =
            (Some(transition), Some(instance), Report::default());
        let roles = Roles {
            case,
            activity: vec![activity],
            transition,
            instance,
            lifecycle: mode,
            ..Roles::default()
        };
        let log = table
            .into_log(&roles, &mut report, &Job::default())
            .unwrap();
        let at = |time: Option<crate::log::Time>| time.unwrap().clock().minute();
        let steps = log.steps(0).map(|step| {
            format!(
                "{} {}-{}",
                log.name(step.activity),
                at(step.start),
                at(step.end)
            )
        });
        (steps.collect::<Vec<_>>().join(", "), report.warnings)
    }

    #[test]
    fn a_complete_closes_the_oldest_open_start_of_its_instance() {
        assert_eq!(
            steps(Lifecycle::Auto, "a/start a/START a/complete a/Complete").0,
            "a 0-2, a 1-3"
        );
        assert_eq!(
            steps(
                Lifecycle::Auto,
                "a/start/1 a/start/2 a/complete/2 a/complete/1"
            )
            .0,
            "a 0-3, a 1-2"
        );
    }

    #[test]
    fn pairing_keeps_lone_events_and_reports_other_transitions() {
        let (steps, warnings) = steps(Lifecycle::Pair, "a/complete b/schedule c/start d");
        assert_eq!(steps, "a 0-0, c 2-2, d 3-3");
        assert_eq!(
            warnings,
            ["left out 1 event with a transition other than start or complete, on line 2"]
        );
    }

    #[test]
    fn the_other_modes_take_events_singly() {
        let events = "a/start a/COMPLETE b";
        assert_eq!(steps(Lifecycle::Events, events).0, "a 0-0, a 1-1, b 2-2");
        assert_eq!(steps(Lifecycle::Complete, events).0, "a 1-1, b 2-2");
        assert_eq!(
            steps(Lifecycle::Split, events).0,
            "a+start 0-0, a+COMPLETE 1-1, b 2-2"
        );
        assert_eq!(
            steps(Lifecycle::Auto, "a/Wait b/complete").0,
            "a 0-0, b 1-1"
        );
    }
}
