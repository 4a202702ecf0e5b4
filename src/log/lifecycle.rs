//! Which events make a step.

use std::collections::VecDeque;

use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use super::events::Row;
use super::{Report, Strings, Tally, TimeSlot};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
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

#[derive(Clone, Copy, Debug)]
pub(super) struct RawStep {
    /// A code into the names that [`StepMaker::finish`] returns.
    pub(super) name: u32,
    pub(super) start: TimeSlot,
    pub(super) end: TimeSlot,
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
    transitions: &'a Strings,
    meanings: Vec<Transition>,
    names: Strings,
    /// By activity and transition.
    name_codes: HashMap<(u32, u32), u32>,
    /// The current case's steps that wait for their complete, by activity and instance.
    open: HashMap<(u32, u32), VecDeque<usize>>,
    left_out: Tally,
}

impl<'a> StepMaker<'a> {
    pub(super) fn new(mode: Lifecycle, activities: &'a Strings, transitions: &'a Strings) -> Self {
        let meanings: Vec<Transition> = transitions.iter().map(Transition::of).collect();
        let has_pairs = meanings.contains(&Transition::Start) && meanings.contains(&Transition::Complete);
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
            name_codes: HashMap::default(),
            open: HashMap::default(),
            left_out: Tally::default(),
        }
    }

    /// Takes one case's events in time order. A step has the place of its first event.
    pub(super) fn add_case<'r>(&mut self, rows: impl Iterator<Item = &'r Row>, steps: &mut Vec<RawStep>) {
        self.open.clear();
        for row in rows {
            let key = (row.activity, row.instance);
            match (self.mode, self.meanings[row.transition as usize]) {
                (Lifecycle::Pair, Transition::Other) | (Lifecycle::Complete, Transition::Start | Transition::Other) => {
                    self.left_out.add(row.line);
                    continue;
                }
                (Lifecycle::Pair, Transition::Start) => self.open.entry(key).or_default().push_back(steps.len()),
                (Lifecycle::Pair, Transition::Complete) => {
                    if let Some(oldest) = self.open.get_mut(&key).and_then(VecDeque::pop_front) {
                        steps[oldest].complete_with(row);
                        continue;
                    }
                }
                _ => {}
            }
            steps.push(RawStep { name: self.name_of(row), start: row.start, end: row.end });
        }
    }

    pub(super) fn finish(self, report: &mut Report) -> Strings {
        let kept = if self.mode == Lifecycle::Pair { "start or complete" } else { "complete" };
        report.warn(self.left_out, "left out", "event", &format!("with a transition other than {kept}"));
        self.names
    }

    fn name_of(&mut self, row: &Row) -> u32 {
        *self.name_codes.entry((row.activity, row.transition)).or_insert_with(|| {
            let (activity, transition) = (self.activities.get(row.activity), self.transitions.get(row.transition));
            if self.mode == Lifecycle::Split && !transition.is_empty() {
                self.names.intern(&format!("{activity}+{transition}"))
            } else {
                self.names.intern(activity)
            }
        })
    }
}

impl RawStep {
    fn complete_with(&mut self, complete: &Row) {
        if self.start == TimeSlot::EMPTY {
            self.start = complete.start;
        }
        if complete.end != TimeSlot::EMPTY {
            self.end = complete.end;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::log::testing::minute;
    use crate::log::{Event, EventTable};
    use crate::support::job::Job;

    /// Events read `activity/transition/instance`, a minute apart; steps read `name start-end`.
    fn steps(mode: Lifecycle, events: &str) -> (String, Vec<String>) {
        let mut table = EventTable::default();
        for (index, event) in events.split(' ').enumerate() {
            let mut parts = event.split('/');
            let [activity, transition, instance] = [(); 3].map(|()| parts.next().unwrap_or_default());
            let (end, line) = (Some(minute(index as i64)), index as u64 + 1);
            table.push(Event { activity, transition, instance, end, line, ..Event::default() });
        }
        let mut report = Report::default();
        let log = table.into_log(mode, &mut report, &Job::default()).unwrap();
        let at = |time: Option<crate::log::Time>| time.unwrap().clock().minute();
        let steps = log.steps(0).map(|step| format!("{} {}-{}", log.name(step.activity), at(step.start), at(step.end)));
        (steps.collect::<Vec<_>>().join(", "), report.warnings)
    }

    #[test]
    fn a_complete_closes_the_oldest_open_start_of_its_instance() {
        assert_eq!(steps(Lifecycle::Auto, "a/start a/START a/complete a/Complete").0, "a 0-2, a 1-3");
        assert_eq!(steps(Lifecycle::Auto, "a/start/1 a/start/2 a/complete/2 a/complete/1").0, "a 0-3, a 1-2");
    }

    #[test]
    fn pairing_keeps_lone_events_and_reports_other_transitions() {
        let (steps, warnings) = steps(Lifecycle::Pair, "a/complete b/schedule c/start d");
        assert_eq!(steps, "a 0-0, c 2-2, d 3-3");
        assert_eq!(warnings, ["left out 1 event with a transition other than start or complete, on line 2"]);
    }

    #[test]
    fn the_other_modes_take_events_singly() {
        let events = "a/start a/COMPLETE b";
        assert_eq!(steps(Lifecycle::Events, events).0, "a 0-0, a 1-1, b 2-2");
        assert_eq!(steps(Lifecycle::Complete, events).0, "a 1-1, b 2-2");
        assert_eq!(steps(Lifecycle::Split, events).0, "a+start 0-0, a+COMPLETE 1-1, b 2-2");
        assert_eq!(steps(Lifecycle::Auto, "a/Wait b/complete").0, "a 0-0, b 1-1");
    }
}
