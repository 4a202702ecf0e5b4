//! Filters for tests.

use super::Filter;
use crate::log::Log;
use crate::log::testing::minute;

pub(crate) fn dropping(activity: &str) -> Filter {
    Filter::Drop { activity: activity.to_owned() }
}

pub(crate) fn with(activity: &str) -> Filter {
    Filter::With { activity: activity.to_owned() }
}

/// For a log from `log::testing`.
pub(crate) fn random_filter(log: &Log, rng: &mut fastrand::Rng) -> Filter {
    let activity = rng.choice(log.activities()).unwrap().clone();
    let mut day = || rng.bool().then(|| minute(24 * 60 * rng.i64(0..=log.case_count() as i64)));
    let (since, until) = (day(), day());
    match rng.usize(..10) {
        0 => Filter::With { activity },
        1 => Filter::Without { activity },
        2 => Filter::Attribute { key: "team".to_owned(), values: [(); 2].map(|()| rng.usize(..3).to_string()).into() },
        3 => Filter::Started { since, until },
        4 => Filter::TopVariants { count: rng.usize(..8) },
        5 => Filter::Variants {
            sequences: [(); 3].map(|()| log.names(&rng.choice(log.variants()).unwrap().activities)).into(),
        },
        6 => Filter::Rest { filters: vec![random_filter(log, rng), random_filter(log, rng)] },
        _ => Filter::Drop { activity },
    }
}
