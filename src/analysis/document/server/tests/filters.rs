//! The filters that a server and a file are compared under.

use std::collections::BTreeSet;

use jiff::civil::date;

use super::twins::{ACTIVITIES, CLERK, CLERKS};
use crate::filter::testing::{dropping, with};
use crate::filter::{Filter, Filters, FollowsMode, PeriodMode, ValueRelation};
use crate::log::{Calendar, NamedZone};

const HOUR: f64 = 3_600.0;

fn name(activity: usize) -> String {
    ACTIVITIES[activity].to_owned()
}

fn set(texts: &[&str]) -> BTreeSet<String> {
    texts.iter().map(|&text| text.to_owned()).collect()
}

pub(super) fn berlin() -> NamedZone {
    NamedZone::parse("Europe/Berlin").unwrap()
}

fn working_time() -> Filter {
    let mut calendar = Calendar::office_hours(berlin());
    calendar.add_holidays([date(2023, 10, 3), date(2023, 12, 25)]);
    Filter::WorkingTime { calendar }
}

fn by_clerk() -> Filter {
    Filter::Perspective {
        key: CLERK.to_owned(),
    }
}

pub(super) fn merging() -> Filter {
    Filter::Rename {
        activities: set(&ACTIVITIES[1..3]),
        to: "'1' = '1'".to_owned(),
    }
}

pub(super) fn filters_of_every_kind() -> Vec<Filter> {
    let [since, until] =
        [date(2023, 11, 1), date(2024, 3, 1)].map(|day| Some(berlin().start_of(day)));
    let (key, first, then) = (|| CLERK.to_owned(), || name(0), || name(1));
    let mut filters = vec![
        with(ACTIVITIES[4]),
        Filter::Without { activity: name(3) },
        dropping(ACTIVITIES[1]),
        Filter::Attribute {
            key: key(),
            values: set(&[CLERKS[0], "' OR ''='"]),
        },
        Filter::Attribute {
            key: "team".to_owned(),
            values: set(&["1.0"]),
        },
        Filter::Range {
            key: "amount".to_owned(),
            min: Some(100.25),
            max: Some(300.0),
        },
        Filter::Duration {
            min_seconds: Some(HOUR),
            max_seconds: Some(100.0 * HOUR),
        },
        Filter::EventCount {
            min: Some(2),
            max: Some(4),
        },
        Filter::StartsWith {
            activities: set(&ACTIVITIES[..1]),
        },
        Filter::EndsWith {
            activities: set(&ACTIVITIES[2..5]),
        },
        Filter::Path {
            from: Some(name(0)),
            to: Some(name(2)),
            skipping: set(&ACTIVITIES[1..2]),
        },
        Filter::Path {
            from: Some(name(1)),
            to: None,
            skipping: BTreeSet::new(),
        },
        Filter::Rework {
            activity: None,
            times: 3,
        },
        Filter::Rework {
            activity: Some(name(0)),
            times: 2,
        },
        Filter::TopVariants { count: 9 },
        Filter::Variants {
            sequences: [
                vec![name(0)],
                vec![name(0), name(1)],
                vec![name(1), name(1)],
            ]
            .into(),
        },
        Filter::TimeBetween {
            first: first(),
            then: then(),
            min_seconds: Some(60.0),
            max_seconds: Some(60.0 * HOUR),
        },
        Filter::EventInPeriod { since, until },
        Filter::AfterReshaping {
            steps: vec![by_clerk(), Filter::JoinRepeats],
            filter: Box::new(Filter::Rework {
                activity: None,
                times: 2,
            }),
        },
        merging(),
        Filter::Between {
            first: first(),
            then: name(2),
        },
        Filter::TrimToPeriod { since, until },
        Filter::Only {
            key: key(),
            values: set(&CLERKS[..2]),
        },
        by_clerk(),
        Filter::JoinRepeats,
        working_time(),
        Filter::TimeZone { zone: berlin() },
        Filter::NotAll {
            filters: vec![with(ACTIVITIES[0]), with(ACTIVITIES[2])],
        },
        with(ACTIVITIES[0]).switched_on_or_off(),
    ];
    for mode in [
        PeriodMode::Started,
        PeriodMode::Completed,
        PeriodMode::Contained,
        PeriodMode::Intersecting,
    ] {
        filters.push(Filter::Period { mode, since, until });
    }
    for how in [
        FollowsMode::Directly,
        FollowsMode::Eventually,
        FollowsMode::Never,
    ] {
        for within_seconds in [None, Some(HOUR)] {
            filters.push(Filter::Follows {
                first: first(),
                then: then(),
                how,
                within_seconds,
            });
        }
    }
    for relation in [ValueRelation::Same, ValueRelation::Different] {
        filters.push(Filter::ValuePair {
            key: key(),
            first: first(),
            then: then(),
            relation,
        });
    }
    filters
}

/// Returns lists whose stages depend on each other.
pub(super) fn combinations() -> [Filters; 3] {
    let slow = Filter::Duration {
        min_seconds: Some(HOUR),
        max_seconds: None,
    };
    let steps = vec![
        merging(),
        working_time(),
        Filter::TimeZone { zone: berlin() },
        slow,
    ];
    let reshaping = vec![
        with(ACTIVITIES[1]),
        dropping(ACTIVITIES[2]),
        by_clerk(),
        Filter::JoinRepeats,
    ];
    [
        Filters(vec![dropping(ACTIVITIES[4])]),
        Filters(steps),
        Filters(reshaping),
    ]
}
