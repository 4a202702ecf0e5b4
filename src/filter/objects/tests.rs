//! Tests what a filter on one object type does to the others.

use std::collections::{BTreeMap, BTreeSet};

use super::describe_reach;
use crate::filter::{Filter, Filters, apply};
use crate::log::EventLog;
use crate::log::objects::ObjectTypeRole;
use crate::log::objects::testing::{TestEvent, object_log, object_log_of, random_events, type_of};
use crate::log::testing::log;

/// Two orders, whose items travel in packages of their own and in one together.
const SHOP: &str = "place: o1 i1 i2; place: o2 i3 i4; pick: i1; pick: i2; pick: i3; pick: i4; \
                    pack: p1 i1; pack: p2 i2 i3; pack: p3 i4; send: p2; send: p3; remind: o2; audit: a1";

fn with_number(object_type: &str, numbers: impl IntoIterator<Item = usize>) -> Filter {
    let values = numbers
        .into_iter()
        .map(|number| number.to_string())
        .collect();
    let key = "number".to_owned();
    Filter::Attribute { key, values }.of_objects(object_type)
}

/// Returns the numbers of the events that each remaining object has.
fn histories(log: &EventLog, filters: Vec<Filter>) -> BTreeMap<String, Vec<usize>> {
    let filtered = apply(log, &filters.into()).unwrap();
    let log = &filtered.log;
    let types = &log.objects().unwrap().types;
    let objects = types.iter().flat_map(|known| known.cases.clone());
    let kept = objects.filter(|&case| filtered.selection.cases[case]);
    kept.map(|case| {
        (
            log.case_id(case).into_owned(),
            log.events_of([case]).collect(),
        )
    })
    .collect()
}

fn remaining_objects(log: &EventLog, filters: Vec<Filter>) -> String {
    Vec::from_iter(histories(log, filters).into_keys()).join(" ")
}

#[test]
fn an_order_keeps_its_items_and_their_packages_but_not_the_other_items_in_them() {
    let log = object_log(SHOP);
    assert_eq!(
        remaining_objects(&log, vec![with_number("o", [1])]),
        "a1 i1 i2 o1 p1 p2"
    );
    assert_eq!(
        remaining_objects(&log, vec![with_number("p", [3])]),
        "a1 i4 o2 p3"
    );
    let both = vec![with_number("o", [1]), with_number("p", [2])];
    assert_eq!(remaining_objects(&log, both), "a1 i2 o1 p2");
    assert_eq!(
        describe_reach(log.objects().unwrap(), &vec![with_number("o", [1])].into()),
        [
            "The filter keeps the matching o, then the i that share an event with those, \
             then the p that share an event with those. \
             The a share no event with these, and stay as they are."
        ]
    );
}

#[test]
fn a_shared_object_connects_nothing_and_keeps_only_the_events_that_stay() {
    let run = |n: usize| format!("place: o{n} i{n} clerk1; pick: i{n} clerk1");
    let log = object_log(&Vec::from_iter((0..30).map(run)).join(";"));
    let kept = histories(&log, vec![with_number("o", [2])]);
    assert_eq!(Vec::from_iter(kept.keys()), ["clerk1", "i2", "o2"]);
    assert_eq!(kept["clerk1"], [4, 5]);
    let reach = describe_reach(log.objects().unwrap(), &vec![with_number("o", [2])].into());
    assert!(reach[0].ends_with("The clerk lose the events of what is left out."));
}

/// Restates the rule on the events as they were written. No type may be shared.
fn expected_histories(
    events: &[TestEvent],
    filtered_type: &str,
    passes: impl Fn(&str) -> bool,
) -> BTreeMap<String, Vec<usize>> {
    let mut rounds = BTreeMap::from([(filtered_type, 0)]);
    let mut staying = BTreeSet::new();
    let mut verdicts: Vec<Option<bool>> = vec![None; events.len()];
    for round in 0..events.len() {
        let is_in_round = |id: &&String| rounds.get(type_of(id)) == Some(&round);
        for (event, verdict) in events.iter().zip(&verdicts) {
            let objects = event.objects.iter().filter(is_in_round);
            staying.extend(objects.filter(|id| {
                if round == 0 {
                    passes(id)
                } else {
                    *verdict == Some(true)
                }
            }));
        }
        let mut next_types = Vec::new();
        for (event, verdict) in events.iter().zip(&mut verdicts) {
            let own = Vec::from_iter(event.objects.iter().filter(is_in_round));
            if !own.is_empty() {
                verdict.get_or_insert(own.iter().any(|id| staying.contains(id)));
                next_types.extend(event.objects.iter().map(|id| type_of(id)));
            }
        }
        for name in next_types {
            rounds.entry(name).or_insert(round + 1);
        }
    }
    let mut histories: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    for (number, event) in events.iter().enumerate() {
        for id in BTreeSet::from_iter(&event.objects) {
            let stays = staying.contains(id) || !rounds.contains_key(type_of(id));
            if stays && verdicts[number] != Some(false) {
                histories.entry(id.clone()).or_default().push(number);
            }
        }
    }
    histories
}

#[test]
fn a_filter_on_one_type_spreads_as_the_rule_says() {
    let mut checked = 0;
    for seed in 0..300 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let events = random_events(&mut rng);
        let log = object_log_of(&events);
        let types = &log.objects().unwrap().types;
        if events.len() < types.len()
            || types
                .iter()
                .any(|known| known.role == ObjectTypeRole::Shared)
        {
            continue;
        }
        let name = &rng.choice(types).unwrap().name;
        let numbers = Vec::from_iter((0..25).filter(|_| rng.f32() < 0.3));
        let passes = |id: &str| numbers.iter().any(|number| id == format!("{name}{number}"));
        let filters = vec![with_number(name, numbers.clone())];
        assert_eq!(
            histories(&log, filters),
            expected_histories(&events, name, passes),
            "seed {seed}"
        );
        checked += 1;
    }
    assert!(checked > 200);
}

#[test]
fn a_filter_that_does_not_fit_the_kind_of_log_is_refused_with_the_flag_that_helps() {
    let help = |log: &EventLog, filter: Filter| {
        apply(log, &vec![filter].into())
            .err()
            .unwrap()
            .help()
            .unwrap()
    };
    let objects = object_log(SHOP);
    let with_pick = Filter::With {
        activity: "pick".to_owned(),
    };
    assert!(help(&objects, with_pick.clone()).contains("--filter-type"));
    assert!(help(&objects, Filter::JoinRepeats).contains("--flatten"));
    assert!(help(&objects, Filter::TopVariants { count: 1 }.of_objects("o")).contains("--flatten"));
    assert!(help(&log("1: pick"), with_pick.of_objects("o")).contains("not flattened"));
}

#[test]
fn editing_the_conditions_of_one_type_leaves_the_other_chips_in_their_places() {
    let mut filters = Filters(vec![with_number("o", [1]), with_number("i", [1])]);
    let mut conditions = filters.conditions_on("o");
    conditions.toggle_value("number", "2");
    filters.set_conditions_on("o", conditions);
    assert_eq!(filters.0, [with_number("o", [1, 2]), with_number("i", [1])]);
    assert_eq!(filters.for_flattened("o")[0], filters.conditions_on("o")[0]);
}
