//! Builds small logs for tests.

use jiff::ToSpan;

use super::{AttributeRoles, EventLog, EventTable, ImportReport, Time, ValueKind};
use crate::support::job::Job;

const MAX_CASE_LENGTH: usize = 20;

/// Returns the time this many minutes after the start of 2024.
pub(crate) fn minute(minutes: i64) -> Time {
    let date_time = jiff::civil::date(2024, 1, 1).at(0, 0, 0, 0) + minutes.minutes();
    Time::parse_iso(&date_time.to_string()).unwrap()
}

/// Builds a log from its variants: `"5: a b c; 5: a c"` has five cases of each sequence.
pub(crate) fn log(variants: &str) -> EventLog {
    let cases = variants.split(';').flat_map(|variant| {
        let (count, activities) = variant.split_once(':').unwrap();
        let activities: Vec<String> = activities.split_whitespace().map(str::to_owned).collect();
        std::iter::repeat_n(activities, count.trim().parse().unwrap())
    });
    log_of(cases)
}

/// Builds a log from the activities of each case.
///
/// Case `n` starts `n` days into 2024, and its events are an hour apart. Its attribute `team` is
/// `n % 3`.
pub(crate) fn log_of(cases: impl Iterator<Item = Vec<String>>) -> EventLog {
    log_with_start_days(cases, |case| case as i64)
}

/// Builds a log of one case a day in 2024, and one more in 1948.
pub(crate) fn log_with_stray_case() -> EventLog {
    let cases = std::iter::repeat_n(vec!["a".to_owned(), "b".to_owned()], 301);
    log_with_start_days(
        cases,
        |case| if case == 300 { -76 * 365 } else { case as i64 },
    )
}

fn log_with_start_days(
    cases: impl Iterator<Item = Vec<String>>,
    start_day: impl Fn(usize) -> i64,
) -> EventLog {
    let mut table = EventTable::default();
    for (case, activities) in cases.enumerate() {
        let teams = table.case_attributes.column("team", ValueKind::Number);
        teams.set(case, &(case % 3).to_string());
        for (hour, activity) in activities.iter().enumerate() {
            let event = table.add_event(0);
            let names = table.event_attributes.column("activity", ValueKind::Text);
            names.set(event, activity);
            table.event_traces.push(table.traces);
            let time = minute(60 * (24 * start_day(case) + hour as i64));
            table.ends.push(Some(time).into());
        }
        table.traces += 1;
    }
    log_of_table(table)
}

/// The column `activity` names the activities.
pub(crate) fn log_of_table(table: EventTable) -> EventLog {
    let roles = AttributeRoles {
        activity: vec!["activity".to_owned()],
        ..AttributeRoles::default()
    };
    table
        .into_log(&roles, &mut ImportReport::default(), &Job::default())
        .unwrap()
}

/// Builds a log of a process that mostly moves forward, with skips, repetitions and jumps. Its
/// activities have names of many lengths.
pub(crate) fn random_log(rng: &mut fastrand::Rng) -> EventLog {
    let names: Vec<String> = (0..rng.usize(1..16))
        .map(|number| format!("{number}{}", " step".repeat(rng.usize(..12))))
        .collect();
    let jump_chance = rng.f32() * 0.6;
    let mut cases = Vec::new();
    for _ in 0..rng.usize(1..25) {
        let sequence = random_sequence(&names, jump_chance, rng);
        let case_count = rng.usize(1..4).pow(3);
        cases.extend(std::iter::repeat_n(sequence, case_count));
    }
    log_of(cases.into_iter())
}

fn random_sequence(names: &[String], jump_chance: f32, rng: &mut fastrand::Rng) -> Vec<String> {
    let mut activity = rng.usize(..2.min(names.len()));
    let mut sequence = Vec::new();
    while activity < names.len() && sequence.len() < MAX_CASE_LENGTH {
        sequence.push(names[activity].clone());
        activity = if rng.f32() < jump_chance {
            rng.usize(..=names.len())
        } else {
            activity + rng.usize(1..4)
        };
    }
    sequence
}
