//! The attribute values that separate two selections of cases.

use std::collections::{BTreeMap, BTreeSet};

use super::differences::SIGNIFICANCE_LEVEL;
use super::thresholds::thresholds;
use super::{BySide, significance};
use crate::mining::attribute_profile::{AttributeProfile, AttributeSamples};
use crate::support::human::shortened;

/// A condition that fewer cases of both sides meet or fail than this is not tested. It could hardly
/// be significant, and would only make the correction stricter.
const MIN_CASES: u64 = 5;
/// An attribute's weaker findings mostly repeat its stronger ones.
const MAX_FINDINGS_OF_KEY: usize = 3;
const MAX_TEXT_CHARS: usize = 120;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ValueCondition {
    Equals(String),
    AtLeast(f64),
    HasNoValue,
}

struct TestedCondition {
    condition: ValueCondition,
    /// The condition was picked as the best of this many, so its p-value is multiplied by that.
    candidate_count: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct AttributeDifference {
    pub(crate) key: String,
    pub(crate) is_of_events: bool,
    /// If only a few activities record the attribute, these are their names. The finding may then
    /// say no more than that one side has those activities more often.
    pub(crate) recorded_at: Option<BTreeSet<String>>,
    pub(crate) condition: ValueCondition,
    /// This many of each side's cases meet the condition, which is this share of them.
    pub(crate) cases: BySide<u64>,
    pub(crate) shares: BySide<f64>,
    /// The p-value is corrected for the number of tests. It is `None` if the sides have no cases
    /// of their own.
    pub(crate) p_value: Option<f64>,
}

impl AttributeDifference {
    /// Returns the effect size: right minus left, in shares of the cases.
    pub(crate) fn change(&self) -> f64 {
        self.shares.right - self.shares.left
    }

    pub(crate) fn is_significant(&self) -> bool {
        self.p_value.is_some_and(|p| p < SIGNIFICANCE_LEVEL)
    }

    pub(crate) fn name(&self) -> String {
        let key = shortened(&self.key, MAX_TEXT_CHARS);
        let place = if self.is_of_events {
            " in some event"
        } else {
            ""
        };
        match &self.condition {
            ValueCondition::Equals(value) => {
                format!("{key} = {}{place}", shortened(value, MAX_TEXT_CHARS))
            }
            ValueCondition::AtLeast(amount) => format!("{key} ≥ {amount}{place}"),
            ValueCondition::HasNoValue => format!("{key} has no value"),
        }
    }
}

/// Returns the significant differences first, and among those the largest. The `tested` profiles
/// have no case on both sides. Only the keys that both sides' logs have are compared.
pub(crate) fn attribute_differences(
    shown: BySide<&AttributeProfile>,
    tested: BySide<&AttributeProfile>,
    skipped_keys: &BTreeSet<String>,
) -> Vec<AttributeDifference> {
    let all_cases = shown.map(|profile| profile.cases);
    let tested_cases = tested.map(|profile| profile.cases);
    if all_cases.left == 0 || all_cases.right == 0 {
        return Vec::new();
    }
    let can_test = tested_cases.left > 0 && tested_cases.right > 0;
    let mut found = Vec::new();
    for key in shown
        .left
        .by_key
        .keys()
        .filter(|key| !skipped_keys.contains(*key))
    {
        let Some(samples) = shown.map(|profile| profile.by_key.get(key)).transpose() else {
            continue;
        };
        let recorded_at = samples.map(|own| own.recorded_at.as_ref()).transpose();
        for TestedCondition {
            condition,
            candidate_count,
        } in conditions(samples, all_cases)
        {
            let cases = shown.map(|profile| condition.count(profile, key));
            let meeting = cases.left + cases.right;
            if meeting.min(all_cases.left + all_cases.right - meeting) < MIN_CASES {
                continue;
            }
            let hits = tested.map(|profile| condition.count(profile, key));
            let p_value = || significance::fisher(hits, tested_cases) * candidate_count as f64;
            found.push(AttributeDifference {
                key: key.clone(),
                is_of_events: samples.left.is_of_events || samples.right.is_of_events,
                recorded_at: recorded_at.map(|names| names.left | names.right),
                condition,
                cases,
                shares: BySide::from_fn(|side| cases[side] as f64 / all_cases[side] as f64),
                p_value: can_test.then(|| p_value().min(1.0)),
            });
        }
    }
    significance::holm(
        found
            .iter_mut()
            .filter_map(|difference| difference.p_value.as_mut()),
    );
    found.retain(|difference| difference.change() != 0.0);
    found.sort_by(|a, b| {
        let by_significance = b.is_significant().cmp(&a.is_significant());
        by_significance.then(b.change().abs().total_cmp(&a.change().abs()))
    });
    strongest_of_each_key(found)
}

fn conditions(samples: BySide<&AttributeSamples>, cases: BySide<u64>) -> Vec<TestedCondition> {
    let plain = |condition| TestedCondition {
        condition,
        candidate_count: 1,
    };
    let mut conditions = vec![plain(ValueCondition::HasNoValue)];
    if let Some(counts) = samples.map(|own| own.cases_by_value.as_ref()).transpose() {
        let values: BTreeSet<&String> = counts.left.keys().chain(counts.right.keys()).collect();
        conditions.extend(
            values
                .into_iter()
                .cloned()
                .map(ValueCondition::Equals)
                .map(plain),
        );
    }
    if let Some(amounts) = samples.map(|own| own.amounts.as_deref()).transpose() {
        for threshold in thresholds(amounts, cases) {
            conditions.push(TestedCondition {
                condition: ValueCondition::AtLeast(threshold.amount),
                candidate_count: threshold.candidate_count,
            });
        }
    }
    conditions
}

impl ValueCondition {
    fn count(&self, profile: &AttributeProfile, key: &str) -> u64 {
        let samples = &profile.by_key[key];
        match self {
            Self::Equals(value) => {
                let counts = samples.cases_by_value.as_ref();
                counts
                    .and_then(|counts| counts.get(value))
                    .copied()
                    .unwrap_or(0)
            }
            Self::AtLeast(min) => {
                let amounts = samples.amounts.as_deref().unwrap_or_default();
                (amounts.len() - amounts.partition_point(|amount| amount < min)) as u64
            }
            Self::HasNoValue => profile.cases - samples.cases_with_value,
        }
    }
}

/// Keeps the first few findings of each key, and among them one threshold of an amount.
fn strongest_of_each_key(mut sorted: Vec<AttributeDifference>) -> Vec<AttributeDifference> {
    let mut keys_with_threshold = BTreeSet::new();
    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    sorted.retain(|difference| {
        let is_threshold = matches!(difference.condition, ValueCondition::AtLeast(_));
        if is_threshold && !keys_with_threshold.insert(difference.key.clone()) {
            return false;
        }
        let count = counts.entry(difference.key.clone()).or_default();
        *count += 1;
        *count <= MAX_FINDINGS_OF_KEY
    });
    sorted
}
