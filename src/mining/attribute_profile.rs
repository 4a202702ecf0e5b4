//! Counts a selection's cases by the values of their attributes.

use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;

use crate::log::{ActivityId, Attribute, EventLog, StringPool, ValueKind};

/// An attribute with more values than this is an id or an amount, whose single values say nothing.
const MAX_COUNTED_VALUES: usize = 5_000;

/// A case has a value if it has it itself or any of its events does, as for the filters.
#[derive(Debug)]
pub(crate) struct AttributeProfile {
    pub(crate) cases: u64,
    pub(crate) by_key: BTreeMap<String, AttributeSamples>,
}

#[derive(Debug, Default)]
pub(crate) struct AttributeSamples {
    pub(crate) is_of_events: bool,
    /// If only a few of the log's activities record the attribute, these are their names.
    pub(crate) recorded_at: Option<BTreeSet<String>>,
    pub(crate) cases_with_value: u64,
    /// There are no counts for an attribute with too many values.
    pub(crate) cases_by_value: Option<BTreeMap<String, u64>>,
    /// For an amount, this is the highest number of each case that has one, in ascending order.
    pub(crate) amounts: Option<Vec<f64>>,
}

impl AttributeProfile {
    /// Leaves out times, and the attributes that only name the case, the activity or its lifecycle.
    pub(crate) fn new(log: &EventLog, cases: &FixedBitSet) -> Self {
        let roles = log.roles();
        let mut skipped_keys = vec![&roles.case];
        skipped_keys.extend(&roles.activity);
        skipped_keys.extend(
            [&roles.transition, &roles.instance, &roles.row_number]
                .into_iter()
                .flatten(),
        );
        let mut columns_by_key: BTreeMap<&String, Vec<&Attribute>> = BTreeMap::new();
        for attribute in log.attributes() {
            if attribute.kind != ValueKind::Time && !skipped_keys.contains(&&attribute.key) {
                columns_by_key
                    .entry(&attribute.key)
                    .or_default()
                    .push(attribute);
            }
        }

        let names_of = |activities: &BTreeSet<ActivityId>| {
            BTreeSet::from_iter(activities.iter().map(|&own| log.name(own).to_owned()))
        };
        let recording = log.recording_activities();
        let mut by_key = BTreeMap::new();
        for (key, columns) in columns_by_key {
            let is_numeric = columns
                .iter()
                .all(|column| column.kind == ValueKind::Number);
            let is_amount = is_numeric && roles.resource.as_ref() != Some(key);
            let value_count: usize = columns.iter().map(|column| column.values.len()).sum();
            let samples = AttributeSamples {
                is_of_events: !columns.iter().all(|column| column.is_of_cases()),
                recorded_at: recording.get(key).map(names_of),
                cases_with_value: count_cases_with_value(&columns, cases),
                cases_by_value: (value_count <= MAX_COUNTED_VALUES)
                    .then(|| count_values(&columns, cases)),
                amounts: is_amount.then(|| highest_amounts(&columns, cases)),
            };
            by_key.insert(key.clone(), samples);
        }
        Self {
            cases: cases.count_ones(..) as u64,
            by_key,
        }
    }
}

fn count_cases_with_value(columns: &[&Attribute], cases: &FixedBitSet) -> u64 {
    let mut with_value = FixedBitSet::with_capacity(cases.len());
    for column in columns {
        with_value.extend(column.occurrences().map(|(case, _)| case));
    }
    with_value.intersection_count(cases) as u64
}

fn count_values(columns: &[&Attribute], cases: &FixedBitSet) -> BTreeMap<String, u64> {
    let mut texts = StringPool::default();
    let mut cases_by_code: Vec<Vec<u32>> = Vec::new();
    for column in columns {
        let codes: Vec<u32> = column
            .values
            .iter()
            .map(|value| texts.intern(&spelling(column, value)))
            .collect();
        cases_by_code.resize(texts.len(), Vec::new());
        for (case, code) in column.occurrences().filter(|&(case, _)| cases[case]) {
            cases_by_code[codes[code as usize] as usize].push(case as u32);
        }
    }
    let mut counts = BTreeMap::new();
    for (text, mut cases) in texts.iter().zip(cases_by_code) {
        cases.sort_unstable();
        cases.dedup();
        counts.insert(text.to_owned(), cases.len() as u64);
    }
    counts
}

/// `35` and `35.0` are one value of a number. A long whole number would round, and stays as it is.
fn spelling(column: &Attribute, value: &str) -> String {
    match value.parse::<f64>() {
        Ok(number) if column.kind == ValueKind::Number && value.parse::<i128>().is_err() => {
            number.to_string()
        }
        _ => value.to_owned(),
    }
}

fn highest_amounts(columns: &[&Attribute], cases: &FixedBitSet) -> Vec<f64> {
    let mut highest = vec![f64::NAN; cases.len()];
    for column in columns {
        let numbers: Vec<f64> = column
            .values
            .iter()
            .map(|value| value.parse().unwrap_or(f64::NAN))
            .collect();
        for (case, code) in column.occurrences().filter(|&(case, _)| cases[case]) {
            highest[case] = highest[case].max(numbers[code as usize]);
        }
    }
    highest.retain(|amount| !amount.is_nan());
    highest.sort_unstable_by(f64::total_cmp);
    highest
}
