//! Checks reshaping against a naive restatement that works on plain lists of events.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::testing::{dropping, with};
use super::*;
use crate::log::testing::{log, log_of_table, minute};
use crate::log::{EventTable, ValueKind};

const ACTIVITIES: [&str; 4] = ["a", "b", "c", "d"];
const PEOPLE: [&str; 3] = ["ann", "bob", "(none)"];

#[derive(Clone, Debug, PartialEq)]
struct PlainEvent {
    node: String,
    person: Option<String>,
    start: Time,
    end: Time,
}

type PlainCase = Vec<PlainEvent>;

/// The first case has every activity. Events may overlap, and some have no person.
fn random_cases(rng: &mut Rng) -> Vec<PlainCase> {
    let mut cases = Vec::new();
    for case in 0..rng.usize(1..12) {
        let length = if case == 0 {
            ACTIVITIES.len()
        } else {
            rng.usize(1..9)
        };
        let event = |position: usize| PlainEvent {
            node: ACTIVITIES[if case == 0 { position } else { rng.usize(..4) }].to_owned(),
            person: PEOPLE[..2]
                .get(rng.usize(..2 + usize::from(case > 0)))
                .map(|&name| name.to_owned()),
            start: minute(10 * position as i64),
            end: minute(10 * position as i64 + rng.i64(0..25)),
        };
        cases.push((0..length).map(event).collect());
    }
    cases
}

fn log_of(cases: &[PlainCase]) -> EventLog {
    let mut table = EventTable::default();
    for case in cases {
        for plain in case {
            let event = table.add_event(0);
            table
                .event_attributes
                .column("activity", ValueKind::Text)
                .set(event, &plain.node);
            if let Some(person) = &plain.person {
                table
                    .event_attributes
                    .column("person", ValueKind::Text)
                    .set(event, person);
            }
            table.event_traces.push(table.traces);
            table.starts.push(Some(plain.start).into());
            table.ends.push(Some(plain.end).into());
        }
        table.traces += 1;
    }
    log_of_table(table)
}

fn plain_case(log: &EventLog, case: usize) -> PlainCase {
    let people = attribute_of_events(log, "person").unwrap();
    let events = log.instances(case).map(|instance| PlainEvent {
        node: log.name(instance.activity).to_owned(),
        person: log.value(people, case, instance).map(str::to_owned),
        start: instance.start.unwrap(),
        end: instance.end.unwrap(),
    });
    events.collect()
}

fn rename(activities: &[&str], to: &str) -> Filter {
    Filter::Rename {
        activities: activities.iter().map(|&name| name.to_owned()).collect(),
        to: to.to_owned(),
    }
}

fn by_person() -> Filter {
    Filter::Perspective {
        key: "person".to_owned(),
    }
}

fn random_step(names: &[String], rng: &mut Rng) -> Filter {
    let [first, then] = [(); 2].map(|()| rng.choice(names).unwrap().clone());
    let key = "person".to_owned();
    let since = Some(minute(rng.i64(0..30)));
    let until = Some(minute(rng.i64(20..80)));
    match rng.usize(..10) {
        0 => Filter::Between { first, then },
        1 => Filter::TrimToPeriod { since, until },
        2 => Filter::Only {
            key,
            values: [rng.choice(PEOPLE).unwrap().to_owned()].into(),
        },
        3 => dropping(&first),
        4 => by_person(),
        5 => Filter::JoinRepeats,
        6 => with(&first),
        7 => Filter::EventInPeriod { since, until },
        8 => Filter::TimeBetween {
            first,
            then,
            min_seconds: Some(60.0 * f64::from(rng.u8(..3))),
            max_seconds: Some(900.0),
        },
        _ => {
            let relation = rng
                .choice([ValueRelation::Same, ValueRelation::Different])
                .unwrap();
            Filter::ValuePair {
                key,
                first,
                then,
                relation,
            }
        }
    }
}

/// Returns every pair of a `first` and a later `then`, the earliest first.
fn pairs_in(case: &[PlainEvent], first: &str, then: &str) -> Vec<[usize; 2]> {
    let all = (0..case.len())
        .flat_map(|earlier| (earlier + 1..case.len()).map(move |later| [earlier, later]));
    all.filter(|&[earlier, later]| case[earlier].node == first && case[later].node == then)
        .collect()
}

fn passes(case: &[PlainEvent], filter: &Filter) -> bool {
    match filter {
        Filter::With { activity } => case.iter().any(|event| event.node == *activity),
        Filter::EventInPeriod { since, until } => case
            .iter()
            .any(|event| (*since..*until).contains(&Some(event.start))),
        Filter::TimeBetween {
            first,
            then,
            min_seconds,
            max_seconds,
        } => pairs_in(case, first, then)
            .first()
            .is_some_and(|&[earlier, later]| {
                let microseconds =
                    (case[later].start.since_1970() - case[earlier].end.since_1970()).max(0);
                (*min_seconds..=*max_seconds).contains(&Some(microseconds as f64 / 1e6))
            }),
        Filter::ValuePair {
            first,
            then,
            relation,
            ..
        } => pairs_in(case, first, then)
            .into_iter()
            .any(|[earlier, later]| {
                let people = case[earlier]
                    .person
                    .as_ref()
                    .zip(case[later].person.as_ref());
                people.is_some_and(|(one, other)| {
                    (one == other) == (*relation == ValueRelation::Same)
                })
            }),
        _ => true,
    }
}

fn reshaped_naively(mut case: PlainCase, filters: &[Filter]) -> PlainCase {
    let person_of = |event: &PlainEvent| event.person.clone().unwrap_or("(none)".to_owned());
    for filter in filters {
        if let Filter::Between { first, then } = filter {
            let pair = pairs_in(&case, first, then).first().copied();
            case = pair.map_or(Vec::new(), |[earlier, later]| {
                case[earlier..=later].to_vec()
            });
        }
    }
    let mut wanted_people = BTreeSet::new();
    for filter in filters {
        match filter {
            Filter::TrimToPeriod { since, until } => {
                case.retain(|event| (*since..*until).contains(&Some(event.start)))
            }
            Filter::Drop { activity } => case.retain(|event| event.node != *activity),
            Filter::Only { values, .. } => wanted_people.extend(values),
            _ => {}
        }
    }
    case.retain(|event| wanted_people.is_empty() || wanted_people.contains(&person_of(event)));
    let mut result: PlainCase = Vec::new();
    for mut event in case {
        if filters.contains(&by_person()) {
            event.node = person_of(&event);
        }
        match result.last_mut() {
            Some(last) if last.node == event.node && filters.contains(&Filter::JoinRepeats) => {
                last.end = last.end.max(event.end)
            }
            _ => result.push(event),
        }
    }
    result
}

#[test]
fn reshaping_gives_the_events_that_a_naive_reading_of_each_step_gives() {
    for seed in 0..3_000 {
        let mut rng = Rng::with_seed(seed);
        let mut cases = random_cases(&mut rng);
        let imported = log_of(&cases);
        let mut filters = Filters::default();
        let mut new_names = BTreeMap::new();
        for old in ACTIVITIES {
            if rng.u8(..4) == 0 {
                let new = rng.choice(["a", "b", "x"]).unwrap();
                filters.push(rename(&[old], new));
                new_names.insert(old.to_owned(), new.to_owned());
            }
        }
        for event in cases.iter_mut().flatten() {
            event.node = new_names.get(&event.node).unwrap_or(&event.node).clone();
        }
        let names = Vec::from_iter(cases[0].iter().map(|event| event.node.clone()));
        filters.extend((0..rng.usize(1..5)).map(|_| random_step(&names, &mut rng)));
        rng.shuffle(&mut filters);

        let FilteredLog { log, selection } = apply(&imported, &filters).unwrap();
        let is_dropped = |event: &PlainEvent| {
            selection.dropped[log.activity_named(&event.node).unwrap().index()]
        };
        for (index, case) in cases.iter().enumerate() {
            let expected = reshaped_naively(case.clone(), &filters);
            let stays = !expected.is_empty() || filters.reshaping_steps().is_empty();
            let is_kept = stays && filters.iter().all(|filter| passes(case, filter));
            assert_eq!(selection.cases[index], is_kept, "seed {seed}: {filters:?}");
            let mut found = plain_case(&log, index);
            found.retain(|event| !is_dropped(event));
            assert_eq!(found, expected, "seed {seed}: {filters:?}");
        }
        let text = serde_json::to_string(&filters).unwrap();
        assert_eq!(serde_json::from_str::<Filters>(&text).unwrap(), filters);
    }
}

#[test]
fn a_filter_made_on_a_trimmed_map_looks_at_the_trimmed_cases() {
    let log = log("2: a x b; 3: a b x");
    let trim = Filters(vec![Filter::Between {
        first: "a".to_owned(),
        then: "b".to_owned(),
    }]);
    let kept = |filter: Filter| select(&log, &[filter]).unwrap().cases.count_ones(..);
    assert_eq!(kept(with("x")), 5);
    assert_eq!(kept(trim.on_map(with("x"))), 2);
}

#[test]
fn filters_follow_a_merge_and_are_switched_off_when_it_is_expanded() {
    let imported = ["a", "b", "c"].map(str::to_owned);
    let before = Filters(vec![with("a"), dropping("c")]);
    let mut merged = before.and(rename(&["a", "b"], "x"));
    merged.follow_renaming(&before, &imported);
    assert_eq!(
        merged.summaries(),
        ["With x", "c dropped", "2 activities merged into x"]
    );

    let mut expanded = merged.clone();
    expanded.restore_names(&merged.imported_names(&["x".to_owned()], &imported));
    expanded.follow_renaming(&merged, &imported);
    assert_eq!(expanded.0, [with("x").switched_on_or_off(), dropping("c")]);
}

#[test]
fn only_what_a_log_lacks_is_switched_off() {
    let mut filters = Filters(vec![
        with("x"),
        rename(&["a"], "x"),
        rename(&["z"], "y"),
        with("y"),
        by_person(),
    ]);
    assert_eq!(filters.switch_off_invalid(&log("1: a b")).len(), 3);
    assert_eq!(filters.summaries(), ["With x", "a renamed to x"]);
}
