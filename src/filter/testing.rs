//! Filters for tests.

use super::{Filter, FollowsMode, PeriodMode};
use crate::log::Log;
use crate::log::testing::minute;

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

/// For a log from `log::testing`.
pub(crate) fn random_filter(log: &Log, rng: &mut fastrand::Rng) -> Filter {
    let activity = rng.choice(log.activities()).unwrap().clone();
    let mut day = || {
        rng.bool()
            .then(|| minute(60 * (24 * rng.i64(0..=log.case_count() as i64) + rng.i64(0..4))))
    };
    let (since, until) = (day(), day());
    let other = rng.choice(log.activities()).unwrap().clone();
    let [few, more] = [..4, ..9].map(|range| rng.bool().then(|| rng.u64(range)));
    let hours = |count: Option<u64>| count.map(|count| 3_600.0 * count as f64);
    match rng.usize(..21) {
        0 => Filter::With { activity },
        1 => Filter::Without { activity },
        2 => Filter::Attribute {
            key: "team".to_owned(),
            values: [(); 2].map(|()| rng.usize(..3).to_string()).into(),
        },
        3 | 7 => {
            let mode = rng
                .choice([
                    PeriodMode::Started,
                    PeriodMode::Completed,
                    PeriodMode::Contained,
                    PeriodMode::Intersecting,
                ])
                .unwrap();
            Filter::Period { mode, since, until }
        }
        8 => Filter::Range {
            key: "team".to_owned(),
            min: few.map(|few| few as f64),
            max: more.map(|more| more as f64 / 4.0),
        },
        9 => Filter::Duration {
            min_seconds: hours(few),
            max_seconds: hours(more),
        },
        10 => Filter::EventCount {
            min: few,
            max: more,
        },
        11 => Filter::StartsWith {
            activities: [activity, other].into(),
        },
        12 => Filter::EndsWith {
            activities: [activity, other].into(),
        },
        13 | 14 => {
            let how = rng
                .choice([
                    FollowsMode::Directly,
                    FollowsMode::Eventually,
                    FollowsMode::Never,
                ])
                .unwrap();
            Filter::Follows {
                first: activity,
                then: other,
                how,
                within_seconds: hours(few),
            }
        }
        15 => {
            let skipping = log
                .activities()
                .iter()
                .filter(|_| rng.bool())
                .cloned()
                .collect();
            Filter::Path {
                from: few.map(|_| activity),
                to: more.map(|_| other),
                skipping,
            }
        }
        16 => Filter::Rework {
            activity: few.map(|_| activity),
            times: rng.u32(..4),
        },
        17 => Filter::Off {
            filter: Box::new(random_filter(log, rng)),
        },
        4 => Filter::TopVariants {
            count: rng.usize(..8),
        },
        5 => Filter::Variants {
            sequences: [(); 3]
                .map(|()| log.names(&rng.choice(log.variants()).unwrap().activities))
                .into(),
        },
        6 => Filter::Rest {
            filters: vec![random_filter(log, rng), random_filter(log, rng)],
        },
        _ => Filter::Drop { activity },
    }
}
