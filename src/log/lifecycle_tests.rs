//! Tests how events become activity instances.

use super::*;
use crate::log::testing::minute;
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
        report.warning_messages(),
        [
            "left out 1 event with a transition other than start or complete, on line 2",
            "gave no duration to 1 start event with no complete event after it, on line 3"
        ]
    );
}

#[test]
fn other_words_and_states_pair_too() {
    for events in [
        "a/begin a/END",
        "a/Started a/Finished",
        "a/TASK_STARTED a/TASK_SUCCEEDED",
        "a/Open.Running.InProgress a/Closed.Completed.Success",
    ] {
        assert_eq!(instances(Lifecycle::Auto, events), "a 0-1", "{events}");
    }
    let resumed = "a/Open.Running a/Open.Running.Suspended a/Open.Running a/Closed.Completed";
    assert_eq!(instances(Lifecycle::Auto, resumed), "a 0-3");
}

#[test]
fn beside_unknown_words_events_pair_only_if_each_activity_starts_and_ends() {
    let lifecycle = "a/Started a/Waiting a/Completed";
    assert_eq!(instances(Lifecycle::Auto, lifecycle), "a 0-2");
    let case_status = "a/Started b/Waiting c/Completed";
    assert_eq!(
        instances(Lifecycle::Auto, case_status),
        "a 0-0, b 1-1, c 2-2"
    );
    let mostly_unknown = "a/Started a/Waiting a/Held a/Waiting a/Completed";
    assert_eq!(
        instances(Lifecycle::Auto, mostly_unknown),
        "a 0-0, a 1-1, a 2-2, a 3-3, a 4-4"
    );
}

#[test]
fn an_abort_closes_its_start() {
    let events = "a/start a/ate_abort a/start a/complete b/pi_abort";
    assert_eq!(instances(Lifecycle::Auto, events), "a 0-1, a 2-3");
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
