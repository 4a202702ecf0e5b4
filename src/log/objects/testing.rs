//! Builds small object-centric logs for tests.

use super::{ObjectEvent, ObjectTable};
use crate::log::testing::minute;
use crate::log::{EventLog, ImportReport, Remedies};
use crate::support::job::Job;

/// One event of a made-up log. The letters of an object's id are its type: `i2` is of the type `i`.
#[derive(Clone, Debug)]
pub(crate) struct TestEvent {
    pub(crate) activity: String,
    pub(crate) objects: Vec<String>,
}

pub(crate) fn type_of(id: &str) -> &str {
    id.trim_end_matches(|character: char| character.is_ascii_digit())
}

/// Builds a log from events such as `"place: o1 i1 i2; pick: i1"`.
pub(crate) fn object_log(events: &str) -> EventLog {
    let parse = |event: &str| {
        let (activity, objects) = event.split_once(':').unwrap();
        TestEvent {
            activity: activity.trim().to_owned(),
            objects: objects.split_whitespace().map(str::to_owned).collect(),
        }
    };
    object_log_of(&Vec::from_iter(events.split(';').map(parse)))
}

/// The events are an hour apart. Each object has the attribute `number`, which is that of its id.
pub(crate) fn object_log_of(events: &[TestEvent]) -> EventLog {
    let mut table = ObjectTable::default();
    let mut times = Vec::new();
    for (hour, TestEvent { activity, objects }) in (0..).zip(events) {
        let id = &format!("e{hour}");
        let event = table.add_event(ObjectEvent {
            id,
            activity,
            line: 1,
        });
        times.push(Some(minute(60 * hour)).into());
        for id in objects {
            table.link(event, id);
            table.declare_object(id, type_of(id), 1);
            table.set_object_value(id, "number", &id[type_of(id).len()..], None);
        }
    }
    let report = &mut ImportReport::default();
    table
        .into_log(times, &Remedies::default(), report, &Job::default())
        .unwrap()
}

/// Returns the events of a few runs of a process, in which up to five types meet at some of their
/// activities. Some activities are skipped or repeated, and some events have no object.
pub(crate) fn random_events(rng: &mut fastrand::Rng) -> Vec<TestEvent> {
    let type_names = &["order", "item", "package", "invoice", "offer"][..rng.usize(1..=5)];
    let activity_count = rng.usize(1..14);
    let mut types_by_activity = Vec::new();
    for _ in 0..activity_count {
        let mut types = Vec::from_iter(type_names.iter().filter(|_| rng.f32() < 0.3));
        types.extend(rng.choice(type_names));
        types_by_activity.push(types);
    }
    let jump_chance = rng.f32() * 0.4;
    let mut events = Vec::new();
    for run in 0..rng.usize(1..12) {
        let mut activity = 0;
        for _ in 0..20 {
            let Some(types) = types_by_activity.get(activity) else {
                break;
            };
            let mut objects = Vec::new();
            for name in types {
                // The highest number belongs to the next run too.
                for _ in 0..rng.usize(1..3) {
                    objects.push(format!("{name}{}", 2 * run + rng.usize(..3)));
                }
            }
            if !events.is_empty() && rng.f32() < 0.03 {
                objects.clear();
            }
            events.push(TestEvent {
                activity: format!("{activity}{}", " step".repeat(activity % 5)),
                objects,
            });
            activity = match rng.f32() < jump_chance {
                true => rng.usize(..=activity_count),
                false => activity + 1,
            };
        }
    }
    events
}
