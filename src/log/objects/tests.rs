//! Tests the logs that objects make, against the events that they were built from.

use std::collections::{BTreeMap, BTreeSet};

use super::ObjectTypeRole;
use super::testing::{object_log, object_log_of, random_events, type_of};
use crate::log::EventLog;

fn sequences_by_id(log: &EventLog) -> BTreeMap<String, Vec<String>> {
    let entry = |case: usize| {
        (
            log.case_id(case).into_owned(),
            log.names(log.sequence_of(case)),
        )
    };
    (0..log.case_count()).map(entry).collect()
}

#[test]
fn flattening_gives_each_object_its_events_and_counts_what_it_drops_and_duplicates() {
    for seed in 0..200 {
        let events = random_events(&mut fastrand::Rng::with_seed(seed));
        let log = object_log_of(&events);
        let index = log.objects().unwrap();
        assert_eq!(index.event_count, events.len());
        let distinct = BTreeSet::from_iter(log.events_of(0..log.case_count()));
        assert_eq!(distinct.len(), events.len(), "seed {seed}");
        for object_type in &index.types {
            let mut expected: BTreeMap<String, Vec<String>> = BTreeMap::new();
            let mut objects_per_event = Vec::new();
            for event in &events {
                let mut ids = BTreeSet::from_iter(&event.objects);
                ids.retain(|id| type_of(id) == object_type.name);
                objects_per_event.push(ids.len() as u64);
                for id in ids {
                    expected
                        .entry(id.clone())
                        .or_default()
                        .push(event.activity.clone());
                }
            }
            let flat = log.flattened(object_type);
            assert_eq!(sequences_by_id(&flat), expected, "seed {seed}");
            let names = BTreeSet::from_iter(expected.values().flatten());
            assert!(flat.activities().iter().eq(names), "seed {seed}");

            let counts = || objects_per_event.iter().copied();
            let flattening = object_type.flattening;
            assert_eq!(
                flattening.dropped_events,
                counts().filter(|&count| count == 0).count() as u64
            );
            assert_eq!(
                flattening.duplicated_events,
                counts().filter(|&count| count > 1).count() as u64
            );
            assert_eq!(
                flattening.copies,
                counts().map(|count| count.saturating_sub(1)).sum::<u64>()
            );
        }
    }
}

#[test]
fn a_type_whose_objects_keep_repeating_their_activities_is_shared_and_not_a_main_one() {
    let run =
        |n: usize| format!("place: o{n} i{n} clerk1; pick: i{n} clerk1; ship: p{n} i{n} clerk1");
    let log = object_log(&Vec::from_iter((0..30).map(run)).join(";"));
    let types = log.objects().unwrap().types.iter();
    let roles = Vec::from_iter(types.map(|known| (known.name.as_str(), known.role)));
    let main = ObjectTypeRole::Main;
    let shared = ObjectTypeRole::Shared;
    assert_eq!(
        roles,
        [("i", main), ("o", main), ("p", main), ("clerk", shared)]
    );
}

#[test]
fn a_log_of_only_shared_types_still_has_a_main_one() {
    let log = object_log(&vec!["work: clerk1"; 50].join(";"));
    assert_eq!(log.objects().unwrap().types[0].role, ObjectTypeRole::Main);
}
