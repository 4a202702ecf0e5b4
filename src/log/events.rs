//! A file's events as they were read, and their assembly into a log.

use super::lifecycle::{RawStep, StepMaker};
use super::{ActivityId, AttributeTable, Lifecycle, Log, Report, Strings, Tally, Time, TimeSlot, Variant};
use crate::support::job::{Cancelled, Job};

/// One event, as a reader hands it over.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Event<'a> {
    /// Cases are numbered from 0.
    pub(crate) case: u32,
    pub(crate) activity: &'a str,
    /// Empty where the event has none, as is `instance`.
    pub(crate) transition: &'a str,
    pub(crate) instance: &'a str,
    pub(crate) start: Option<Time>,
    pub(crate) end: Option<Time>,
    pub(crate) line: u64,
}

/// An event with its texts interned.
#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    pub(super) case: u32,
    pub(super) activity: u32,
    pub(super) transition: u32,
    pub(super) instance: u32,
    pub(super) start: TimeSlot,
    pub(super) end: TimeSlot,
    pub(super) line: u64,
}

#[derive(Debug, Default)]
pub(crate) struct EventTable {
    /// Rows are the events, in the order in which they were pushed.
    pub(crate) event_attributes: AttributeTable,
    pub(crate) case_attributes: AttributeTable,
    rows: Vec<Row>,
    activities: Strings,
    transitions: Strings,
    instances: Strings,
    untimed: Tally,
    backwards: Tally,
}

impl EventTable {
    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn push(&mut self, event: Event<'_>) {
        // With only one of the two times, the event is an instant.
        let (start, end) = (event.start.or(event.end), event.end.or(event.start));
        if start.is_none() {
            self.untimed.add(event.line);
        } else if end < start {
            self.backwards.add(event.line);
        }
        self.rows.push(Row {
            case: event.case,
            activity: self.activities.intern(event.activity),
            transition: self.transitions.intern(event.transition),
            instance: self.instances.intern(event.instance),
            start: start.into(),
            end: end.into(),
            line: event.line,
        });
    }

    pub(crate) fn into_log(self, lifecycle: Lifecycle, report: &mut Report, job: &Job) -> Result<Log, Cancelled> {
        self.report_times(report);
        let mut maker = StepMaker::new(lifecycle, &self.activities, &self.transitions);
        let mut steps: Vec<RawStep> = Vec::with_capacity(self.rows.len());
        let mut first_steps = vec![0];
        let mut new_cases = Vec::new();
        let mut emptied = Tally::default();

        let mut by_case: Vec<u32> = (0..self.rows.len() as u32).collect();
        by_case.sort_by_key(|&row| self.rows[row as usize].case);
        let mut case_rows = Vec::new();
        for members in by_case.chunk_by(|&a, &b| self.rows[a as usize].case == self.rows[b as usize].case) {
            job.check()?;
            sort_by_time(members.iter().map(|&row| &self.rows[row as usize]), &mut case_rows);
            let (first, before) = (case_rows[0].1, steps.len());
            maker.add_case(case_rows.iter().map(|&(_, row)| row), &mut steps);
            new_cases.resize(first.case as usize + 1, None);
            if steps.len() == before {
                emptied.add(first.line);
            } else {
                new_cases[first.case as usize] = Some(first_steps.len() as u32 - 1);
                first_steps.push(steps.len() as u32);
            }
        }
        let names = maker.finish(report);
        report.warn(emptied, "left out", "case", "in which no event makes a step");

        let (activities, step_activities) = number_by_name(&names, &steps);
        let sequences = first_steps.windows(2).map(|ends| (&step_activities[ends[0] as usize..ends[1] as usize], 1));
        let (variants, case_variants) = Variant::group(sequences);
        let event_cases = self.rows.iter().map(|row| new_cases[row.case as usize]);
        let attributes = self.case_attributes.of_cases(&new_cases).chain(self.event_attributes.of_events(event_cases));
        Ok(Log {
            activities,
            first_steps,
            starts: steps.iter().map(|step| step.start).collect(),
            ends: steps.iter().map(|step| step.end).collect(),
            variants,
            case_variants,
            attributes: attributes.collect(),
        })
    }

    fn report_times(&self, report: &mut Report) {
        if self.untimed.count == self.rows.len() as u64 {
            report.warnings.push("the log has no times, so its events keep the file's order".to_owned());
        } else {
            report.warn(self.untimed, "kept the file's order for", "event", "with no usable time");
        }
        report.warn(self.backwards, "found", "event", "with the end before the start");
    }
}

/// Stably, and so that an event with no time stays behind the one before it in the file.
fn sort_by_time<'a>(rows: impl Iterator<Item = &'a Row>, sorted: &mut Vec<(TimeSlot, &'a Row)>) {
    sorted.clear();
    let mut time = TimeSlot::EMPTY;
    for row in rows {
        if row.start != TimeSlot::EMPTY {
            time = row.start;
        }
        sorted.push((time, row));
    }
    sorted.sort_by_key(|&(time, _)| time);
}

/// The names that steps use, sorted, and each step's place among them.
fn number_by_name(names: &Strings, steps: &[RawStep]) -> (Vec<String>, Vec<ActivityId>) {
    let mut is_used = vec![false; names.len()];
    for step in steps {
        is_used[step.name as usize] = true;
    }
    let mut used: Vec<u32> = (0..names.len() as u32).filter(|&name| is_used[name as usize]).collect();
    used.sort_unstable_by_key(|&name| names.get(name));
    let mut ids = vec![ActivityId(0); names.len()];
    for (id, &name) in used.iter().enumerate() {
        ids[name as usize] = ActivityId(id as u32);
    }
    let sorted = used.iter().map(|&name| names.get(name).to_owned()).collect();
    (sorted, steps.iter().map(|step| ids[step.name as usize]).collect())
}
