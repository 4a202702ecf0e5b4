//! Logs for tests.

use jiff::ToSpan;

use super::{EventTable, Log, Report, Roles, Time, ValueKind};
use crate::support::job::Job;

pub(crate) fn minute(minutes: i64) -> Time {
    let clock = jiff::civil::date(2024, 1, 1).at(0, 0, 0, 0) + minutes.minutes();
    Time::parse_iso(&clock.to_string()).unwrap()
}

/// `"5: a b c; 5: a c"` is five cases of each sequence.
pub(crate) fn log(variants: &str) -> Log {
    let cases = variants.split(';').flat_map(|variant| {
        let (count, activities) = variant.split_once(':').unwrap();
        let activities: Vec<String> = activities.split_whitespace().map(str::to_owned).collect();
        std::iter::repeat_n(activities, count.trim().parse().unwrap())
    });
    log_of(cases)
}

/// Case `n` starts on day `n` of 2024, takes an hour a step, and has the attribute `team` = `n % 3`.
pub(crate) fn log_of(cases: impl Iterator<Item = Vec<String>>) -> Log {
    let mut table = EventTable::default();
    for (case, activities) in cases.enumerate() {
        table
            .case_attributes
            .column("team", ValueKind::Number)
            .set(case, &(case % 3).to_string());
        for (hour, activity) in activities.iter().enumerate() {
            let event = table.add_event(0);
            table
                .event_attributes
                .column("activity", ValueKind::Text)
                .set(event, activity);
            table.event_traces.push(table.traces);
            table
                .ends
                .push(Some(minute(60 * (24 * case + hour) as i64)).into());
        }
        table.traces += 1;
    }
    let roles = Roles {
        activity: vec!["activity".to_owned()],
        ..Roles::default()
    };
    table
        .into_log(&roles, &mut Report::default(), &Job::default())
        .unwrap()
}

/// A process that mostly moves forward, with skips, repeats and jumps, under names of many lengths.
pub(crate) fn random_log(rng: &mut fastrand::Rng) -> Log {
    let names: Vec<String> = (0..rng.usize(1..16))
        .map(|n| format!("{n}{}", " step".repeat(rng.usize(..12))))
        .collect();
    let disorder = rng.f32() * 0.6;
    let mut cases = Vec::new();
    for _ in 0..rng.usize(1..25) {
        let mut at = rng.usize(..2.min(names.len()));
        let mut walk = Vec::new();
        while at < names.len() && walk.len() < 20 {
            walk.push(names[at].clone());
            at = if rng.f32() < disorder {
                rng.usize(..=names.len())
            } else {
                at + rng.usize(1..4)
            };
        }
        cases.extend(std::iter::repeat_n(walk, rng.usize(1..4).pow(3)));
    }
    log_of(cases.into_iter())
}
