//! From a file's events to a log: grouping by case, sorting by time, and making steps.

use std::borrow::Cow;
use std::sync::Arc;

use foldhash::HashMap;

use super::attribute::NO_CASE;
use super::codes::Codes;
use super::lifecycle::{Event, StepMaker, Steps};
use super::{
    ActivityId, Attribute, EventTable, Log, Report, Roles, Strings, Tally, TimeSlot, ValueKind,
    Variant,
};
use crate::support::job::{Cancelled, Job};

/// The events of each case, in the file's order.
struct Grouping {
    /// By event.
    cases: Vec<u32>,
    /// Case `c` has the events `members[firsts[c]..firsts[c + 1]]`.
    firsts: Vec<u32>,
    members: Vec<u32>,
}

impl EventTable {
    pub(crate) fn into_log(
        mut self,
        roles: &Roles,
        report: &mut Report,
        job: &Job,
    ) -> Result<Log, Cancelled> {
        let traces = std::mem::take(&mut self.event_traces);
        let is_table = self.traces == 0;
        let (activities, activity_codes) = self.activities(&roles.activity);
        let grouping = self.group(traces, &roles.case, &activities, &activity_codes, report);
        self.report_times(&grouping, report);

        let column = |key: &Option<String>| self.event_attributes.named(key.as_ref()?);
        let (transitions, instances, ranks) = (
            column(&roles.transition),
            column(&roles.instance),
            column(&roles.tie_break).map(ranks_of),
        );
        let mut maker = StepMaker::new(
            roles.lifecycle,
            &activities,
            transitions.map(|column| &column.values),
        );
        let has_times = !self.starts.is_empty() || !self.ends.is_empty();
        let mut steps = Steps::new(
            grouping.members.len(),
            maker.pairs() || !self.starts.is_empty(),
            maker.pairs(),
        );
        let (mut first_steps, mut new_cases, mut emptied) = (vec![0], Vec::new(), Tally::default());
        let mut sorted: Vec<((TimeSlot, u32), Event)> = Vec::new();
        for bounds in grouping.firsts.windows(2) {
            job.check()?;
            sorted.clear();
            let mut key = (TimeSlot::EMPTY, 0);
            for &number in &grouping.members[bounds[0] as usize..bounds[1] as usize] {
                let row = number as usize;
                let code = |column: Option<&Attribute>| column?.codes.get(row);
                let (start, end) = self.times(row);
                // An event with no time stays behind the one before it in the file.
                if start != TimeSlot::EMPTY || !has_times {
                    key = (
                        start,
                        ranks
                            .as_ref()
                            .and_then(|ranks| ranks.get(row))
                            .unwrap_or(u32::MAX),
                    );
                }
                let activity = activity_codes.get(row).unwrap_or_default();
                let (transition, instance) = (code(transitions), code(instances));
                sorted.push((
                    key,
                    Event {
                        number,
                        activity,
                        transition,
                        instance,
                        start,
                        end,
                    },
                ));
            }
            sorted.sort_by_key(|&(key, _)| key);
            let before = steps.names.len();
            maker.add_case(sorted.iter().map(|(_, event)| event), &mut steps, |event| {
                self.line(event)
            });
            if steps.names.len() > before {
                new_cases.push(first_steps.len() as u32 - 1);
                first_steps.push(steps.names.len() as u32);
            } else {
                new_cases.push(NO_CASE);
                sorted
                    .first()
                    .inspect(|(_, event)| emptied.add(self.line(event.number as usize)));
            }
        }
        let names = maker.finish(report);
        report.warn(
            emptied,
            "left out",
            "case",
            "in which no event makes a step",
        );
        drop((activities, activity_codes));
        let Self {
            event_attributes,
            case_attributes,
            ..
        } = { self };

        let (activities, step_activities) = number_by_name(&names, steps.names);
        let sequences = first_steps
            .windows(2)
            .map(|ends| (&step_activities[ends[0] as usize..ends[1] as usize], 1));
        let (variants, case_variants) = Variant::group(sequences);
        let (mut of_cases, mut of_events) = (case_attributes.columns, Vec::new());
        for mut column in event_attributes
            .columns
            .into_iter()
            .filter(|column| column.codes.len() > 0)
        {
            let is_of_steps = roles
                .activity
                .iter()
                .chain(&roles.transition)
                .chain(&roles.resource)
                .any(|key| *key == column.key);
            match grouping
                .constants(&column.codes)
                .filter(|_| is_table && (!is_of_steps || column.key == roles.case))
            {
                Some(codes) => {
                    column.codes = codes;
                    of_cases.push(column);
                }
                None => of_events.push(column),
            }
        }
        Ok(Log {
            activities,
            first_steps,
            starts: steps.starts,
            ends: steps.ends,
            events: steps.events,
            completing_events: steps.completing_events,
            variants,
            case_variants,
            attributes: renumbered(of_cases, of_events, grouping.cases, &new_cases),
            roles: roles.clone(),
        })
    }

    /// The names, and each event's. Several attributes are joined with `+`.
    fn activities(&self, keys: &[String]) -> (Cow<'_, Strings>, Cow<'_, Codes>) {
        let parts: Vec<Option<&Attribute>> = keys
            .iter()
            .map(|key| self.event_attributes.named(key))
            .collect();
        if let [Some(only)] = parts[..] {
            return (Cow::Borrowed(&only.values), Cow::Borrowed(&only.codes));
        }
        let mut names = Strings::default();
        let mut known: HashMap<Vec<Option<u32>>, u32> = HashMap::default();
        let mut codes = Vec::new();
        let name_of = |row: usize| {
            codes.clear();
            codes.extend(
                parts
                    .iter()
                    .map(|part| part.and_then(|part| part.codes.get(row))),
            );
            let texts = || {
                parts
                    .iter()
                    .map(|part| part.and_then(|part| part.value(row)).unwrap_or_default())
            };
            let name = known.get(&codes).copied().or_else(|| {
                texts().find(|text| !text.trim().is_empty())?;
                Some(
                    *known
                        .entry(codes.clone())
                        .or_insert(names.intern(&texts().collect::<Vec<&str>>().join("+"))),
                )
            });
            Some((row, name?))
        };
        let codes = (0..self.len()).filter_map(name_of).collect();
        (Cow::Owned(names), Cow::Owned(codes))
    }

    fn group(
        &self,
        traces: Vec<u32>,
        key: &str,
        names: &Strings,
        activities: &Codes,
        report: &mut Report,
    ) -> Grouping {
        let (count, mut cases) = match self
            .event_attributes
            .named(key)
            .filter(|_| self.traces == 0)
        {
            Some(ids) => (
                ids.values.len(),
                (0..self.len())
                    .map(|row| ids.codes.get(row).unwrap_or(NO_CASE))
                    .collect(),
            ),
            None => (self.traces as usize, traces),
        };
        let is_named: Vec<bool> = names.iter().map(|name| !name.trim().is_empty()).collect();
        let (mut firsts, mut nameless) = (vec![0; count + 2], Tally::default());
        for (row, case) in cases.iter_mut().enumerate() {
            if *case != NO_CASE
                && activities
                    .get(row)
                    .is_some_and(|code| is_named[code as usize])
            {
                firsts[*case as usize + 2] += 1;
            } else {
                nameless.add(self.line(row));
                *case = NO_CASE;
            }
        }
        report.warn(nameless, "left out", "event", "with no activity");
        (2..firsts.len()).for_each(|case| firsts[case] += firsts[case - 1]);
        let mut members = vec![0; firsts[count + 1] as usize];
        for (event, &case) in (0..).zip(&cases).filter(|&(_, &case)| case != NO_CASE) {
            let next = &mut firsts[case as usize + 1];
            members[*next as usize] = event;
            *next += 1;
        }
        firsts.pop();
        Grouping {
            cases,
            firsts,
            members,
        }
    }

    fn report_times(&self, grouping: &Grouping, report: &mut Report) {
        let (mut untimed, mut backwards) = (Tally::default(), Tally::default());
        for row in (0..grouping.cases.len()).filter(|&row| grouping.cases[row] != NO_CASE) {
            match self.times(row) {
                (TimeSlot::EMPTY, _) => untimed.add(self.line(row)),
                (start, end) if end < start => backwards.add(self.line(row)),
                _ => {}
            }
        }
        if untimed.count == grouping.members.len() as u64 {
            report
                .warnings
                .push("the log has no times, so its events keep the file's order".to_owned());
        } else {
            report.warn(
                untimed,
                "kept the file's order for",
                "event",
                "with no usable time",
            );
        }
        report.warn(backwards, "found", "event", "with the end before the start");
    }
}

impl Grouping {
    /// A column's codes by case, if all events of each case agree.
    fn constants(&self, codes: &Codes) -> Option<Codes> {
        let mut by_case = Codes::default();
        for (case, bounds) in self.firsts.windows(2).enumerate() {
            let mut values = self.members[bounds[0] as usize..bounds[1] as usize]
                .iter()
                .map(|&row| codes.get(row as usize));
            let first = values.next().flatten();
            if values.any(|value| value != first) {
                return None;
            }
            first.inspect(|&code| by_case.set(case, code));
        }
        Some(by_case)
    }
}

/// Each event's place in the order of a column's values: as numbers where they are, and else as text.
fn ranks_of(column: &Attribute) -> Codes {
    let number = |code: u32| {
        let parsed = column.values.get(code).parse::<f64>().ok();
        parsed.filter(|number| column.kind != ValueKind::Time && number.is_finite())
    };
    let mut order: Vec<(Option<f64>, u32)> = (0..column.values.len() as u32)
        .map(|code| (number(code), code))
        .collect();
    order.sort_unstable_by(|a, b| {
        let [x, y] = [a.0, b.0].map(|number| number.unwrap_or(f64::INFINITY));
        x.total_cmp(&y)
            .then_with(|| column.values.get(a.1).cmp(column.values.get(b.1)))
    });
    let mut ranks = vec![0; order.len()];
    (0..)
        .zip(order)
        .for_each(|(rank, (_, code))| ranks[code as usize] = rank);
    column
        .codes
        .iter()
        .map(|(row, code)| (row, ranks[code as usize]))
        .collect()
}

/// The attributes of a log that kept only the cases for which `new_cases` has a number.
fn renumbered(
    mut of_cases: Vec<Attribute>,
    of_events: Vec<Attribute>,
    mut event_cases: Vec<u32>,
    new_cases: &[u32],
) -> Vec<Attribute> {
    if new_cases.contains(&NO_CASE) {
        for column in &mut of_cases {
            let kept = column
                .codes
                .iter()
                .filter(|&(case, _)| new_cases[case] != NO_CASE);
            column.codes = kept
                .map(|(case, code)| (new_cases[case] as usize, code))
                .collect();
        }
        event_cases
            .iter_mut()
            .for_each(|case| *case = new_cases.get(*case as usize).copied().unwrap_or(NO_CASE));
    }
    let event_cases = Some(Arc::new(event_cases));
    of_cases.extend(of_events.into_iter().map(|column| Attribute {
        event_cases: event_cases.clone(),
        ..column
    }));
    of_cases
}

/// The names, sorted, and each step's place among them.
fn number_by_name(names: &Strings, steps: Vec<u32>) -> (Vec<String>, Vec<ActivityId>) {
    let mut order: Vec<u32> = (0..names.len() as u32).collect();
    order.sort_unstable_by_key(|&name| names.get(name));
    let mut ids = vec![ActivityId(0); names.len()];
    (0..)
        .zip(&order)
        .for_each(|(id, &name)| ids[name as usize] = ActivityId(id));
    let sorted = order
        .iter()
        .map(|&name| names.get(name).to_owned())
        .collect();
    (
        sorted,
        steps.into_iter().map(|name| ids[name as usize]).collect(),
    )
}
