//! Builds filters for tests.

use fastrand::Rng;

use super::{Filter, FollowsMode, PeriodMode};
use crate::log::testing::minute;
use crate::log::{EventLog, Time};

const PERIOD_MODES: [PeriodMode; 4] = [
    PeriodMode::Started,
    PeriodMode::Completed,
    PeriodMode::Contained,
    PeriodMode::Intersecting,
];
const FOLLOWS_MODES: [FollowsMode; 3] = [
    FollowsMode::Directly,
    FollowsMode::Eventually,
    FollowsMode::Never,
];

pub(crate) fn dropping(activity: &str) -> Filter {
    Filter::Drop {
        activity: activity.to_owned(),
    }
}

pub(crate) fn with(activity: &str) -> Filter {
    Filter::With {
        activity: activity.to_owned(),
    }
}

/// Returns a filter of any kind that suits a log from `log::testing`.
pub(crate) fn random_filter(log: &EventLog, rng: &mut Rng) -> Filter {
    let activity = rng.choice(log.activities()).unwrap().clone();
    let since = random_time_bound(log, rng);
    let until = random_time_bound(log, rng);
    let other = rng.choice(log.activities()).unwrap().clone();
    let min = random_bound_below(4, rng);
    let max = random_bound_below(9, rng);
    let hours = |count: u64| 3_600.0 * count as f64;
    // The last arm takes the numbers that are left, so a new kind of filter can use the first of
    // them.
    match rng.usize(..21) {
        0 => Filter::With { activity },
        1 => Filter::Without { activity },
        2 => Filter::Attribute {
            key: "team".to_owned(),
            values: [rng.usize(..3).to_string(), rng.usize(..3).to_string()].into(),
        },
        3 | 7 => Filter::Period {
            mode: rng.choice(PERIOD_MODES).unwrap(),
            since,
            until,
        },
        4 => Filter::TopVariants {
            count: rng.usize(..8),
        },
        5 => Filter::Variants {
            sequences: (0..3).map(|_| random_variant(log, rng)).collect(),
        },
        6 => Filter::NotAll {
            filters: vec![random_filter(log, rng), random_filter(log, rng)],
        },
        8 => Filter::Range {
            key: "team".to_owned(),
            min: min.map(|min| min as f64),
            max: max.map(|max| max as f64 / 4.0),
        },
        9 => Filter::Duration {
            min_seconds: min.map(hours),
            max_seconds: max.map(hours),
        },
        10 => Filter::EventCount { min, max },
        11 => Filter::StartsWith {
            activities: [activity, other].into(),
        },
        12 => Filter::EndsWith {
            activities: [activity, other].into(),
        },
        13 | 14 => Filter::Follows {
            first: activity,
            then: other,
            how: rng.choice(FOLLOWS_MODES).unwrap(),
            within_seconds: min.map(hours),
        },
        15 => {
            let about_half = log.activities().iter().filter(|_| rng.bool());
            Filter::Path {
                from: min.and(Some(activity)),
                to: max.and(Some(other)),
                skipping: about_half.cloned().collect(),
            }
        }
        16 => Filter::Rework {
            activity: min.and(Some(activity)),
            times: rng.u32(..4),
        },
        17 => Filter::Off {
            filter: Box::new(random_filter(log, rng)),
        },
        _ => Filter::Drop { activity },
    }
}

/// Returns no bound half of the time.
fn random_bound_below(limit: u64, rng: &mut Rng) -> Option<u64> {
    if rng.bool() {
        Some(rng.u64(..limit))
    } else {
        None
    }
}

/// Returns no bound half of the time, and otherwise a whole hour at which an event may lie.
fn random_time_bound(log: &EventLog, rng: &mut Rng) -> Option<Time> {
    if !rng.bool() {
        return None;
    }
    let day = rng.i64(0..=log.case_count() as i64);
    let hour = rng.i64(0..4);
    Some(minute(60 * (24 * day + hour)))
}

fn random_variant(log: &EventLog, rng: &mut Rng) -> Vec<String> {
    log.names(&rng.choice(log.variants()).unwrap().activities)
}
