//! Tests the counts of object-centric logs against the events that they were built from.

use std::collections::{BTreeMap, BTreeSet};

use super::*;
use crate::graph::ObjectTypeId;
use crate::log::objects::testing::{object_log, object_log_of, random_events, type_of};

const HOUR: f64 = 3_600.0;

#[test]
fn events_count_once_and_edges_once_for_each_object() {
    for seed in 0..200 {
        let events = random_events(&mut fastrand::Rng::with_seed(seed));
        let log = object_log_of(&events);
        let objects = log.objects().unwrap();
        let all = Selection::all_cases(&log);
        let stats = ObjectLogStats::new(&log, objects, &all);
        assert_eq!(stats.events, events.len() as u64);
        for activity in &stats.activities {
            let own = events
                .iter()
                .filter(|event| event.activity == activity.name);
            assert_eq!(activity.count, own.count() as u64, "seed {seed}");
        }
        for (object_type, stats) in objects.types.iter().zip(&stats.object_types) {
            let mut ids = BTreeSet::from_iter(events.iter().flat_map(|event| &event.objects));
            ids.retain(|id| type_of(id) == object_type.name);
            let mut pairs_by_edge: BTreeMap<[Option<&str>; 2], Vec<[Option<usize>; 2]>> =
                BTreeMap::new();
            for id in ids {
                let own = (0..events.len()).filter(|&event| events[event].objects.contains(id));
                let path = Vec::from_iter([None].into_iter().chain(own.map(Some)).chain([None]));
                for &pair in path.array_windows() {
                    let edge = pair.map(|event| Some(events[event?].activity.as_str()));
                    pairs_by_edge.entry(edge).or_default().push(pair);
                }
            }
            let counts = stats
                .edges
                .iter()
                .map(|edge| ([edge.from, edge.to], edge.count as usize));
            let expected = pairs_by_edge
                .iter()
                .map(|(&edge, pairs)| (edge, pairs.len()));
            assert_eq!(
                BTreeMap::from_iter(counts),
                expected.collect(),
                "seed {seed}"
            );

            let name_of = |node: NodeId| Some(log.activities()[node.activity()?].as_str());
            let distinct = event_pairs(&log, &selection_of_type(&all, object_type));
            assert_eq!(distinct.len(), pairs_by_edge.len());
            for (edge, count) in distinct {
                let ends = Vec::from_iter(edge.nodes().map(name_of));
                let pairs = BTreeSet::from_iter(&pairs_by_edge[&[ends[0], ends[1]]]);
                assert_eq!(count, pairs.len() as u64, "seed {seed}");
            }
        }
    }
}

#[test]
fn a_type_lags_from_the_first_type_s_arrival_to_that_of_its_own_last_object() {
    // The events are an hour apart. The last `ship` has only one type, and so no lags.
    let log = object_log(
        "pay: o1; pick: i1; pick: i2; pick: i3; ship: o1 i1 i2 i3 p1; \
         pick: i4; pay: o2; ship: o2 i4 p2; pick: i5; ship: i5",
    );
    let objects = log.objects().unwrap();
    let types = ["o", "i", "p"].map(|name| ObjectTypeId::new(objects.type_named(name).unwrap()));
    let ship = log.activity_named("ship").unwrap();
    let all = Selection::all_cases(&log);
    let [orders, items, packages] = &types_at_activity(&log, objects, &all, &types, ship)[..]
    else {
        panic!("all three types take part")
    };
    assert_eq!(
        [items.events, items.min_objects, items.max_objects],
        [3, 1, 3]
    );
    assert_eq!(items.mean_objects, 5.0 / 3.0);
    assert_eq!(items.lags.unwrap().mean, 1.5 * HOUR);
    assert_eq!(orders.lags.unwrap().mean, 0.5 * HOUR);
    assert_eq!(orders.waits.unwrap().median, 2.5 * HOUR);
    assert_eq!(
        (packages.events, packages.waits, packages.lags),
        (2, None, None)
    );
}

#[test]
fn an_activity_belongs_to_the_type_of_which_its_events_have_one_object() {
    let log = object_log("place: o1 i1 i2; pick: i1; pick: i2; pack: p1 i1 i2; send: p1 i1 i2");
    let objects = log.objects().unwrap();
    let mut owners = Vec::new();
    for (object_type, paths) in objects.types.iter().zip(paths_by_type(&log, objects)) {
        for node in paths.own_activities {
            owners.push(format!(
                "{} {}",
                object_type.name,
                log.activities()[node.activity().unwrap()]
            ));
        }
    }
    assert_eq!(owners, ["i pick", "p pack", "p send", "o place"]);
}
