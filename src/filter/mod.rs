//! Filters as values, and the cases that they keep.

#[cfg(feature = "window")]
mod editing;
mod splits;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod wording;

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;
use serde::{Deserialize, Serialize};

pub(crate) use self::splits::{by_value, by_year};
use crate::log::{ActivityId, Attribute, Log, Time};
use crate::support::human::{nearest, quoted};

/// Filters name things rather than number them, so that they outlive one reading of a log.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(crate) enum Filter {
    With {
        activity: String,
    },
    Without {
        activity: String,
    },
    /// Keeps every case, and takes the activity's steps out of it.
    Drop {
        activity: String,
    },
    /// The case, or any of its events, has one of the values.
    Attribute {
        key: String,
        values: BTreeSet<String>,
    },
    /// The case starts in `[since, until)`.
    Started {
        since: Option<Time>,
        until: Option<Time>,
    },
    /// The most frequent variants of the whole log.
    TopVariants {
        count: usize,
    },
    Variants {
        sequences: BTreeSet<Vec<String>>,
    },
    /// The cases that these filters do not keep.
    Rest {
        filters: Vec<Filter>,
    },
    /// Switched off: it keeps every case until it is switched on again.
    Off {
        filter: Box<Filter>,
    },
}

/// A case has to pass all of them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Filters(pub(crate) Vec<Filter>);

impl From<Vec<Filter>> for Filters {
    fn from(filters: Vec<Filter>) -> Self {
        Self(filters)
    }
}

/// What a list of filters leaves of a log.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Selection {
    pub(crate) cases: FixedBitSet,
    /// By activity.
    pub(crate) dropped: FixedBitSet,
}

/// A filter names something that the log lacks.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the log has no {what} {}", quoted(.name))]
pub(crate) struct UnknownName {
    what: &'static str,
    name: String,
    nearest: Option<String>,
}

impl UnknownName {
    fn new<'a>(what: &'static str, name: &str, known: impl Iterator<Item = &'a str>) -> Self {
        Self { what, name: name.to_owned(), nearest: nearest(name, known).map(str::to_owned) }
    }

    pub(crate) fn help(&self) -> Option<String> {
        self.nearest.as_ref().map(|nearest| format!("did you mean {}?", quoted(nearest)))
    }
}

pub(crate) fn find_activity(log: &Log, name: &str) -> Result<ActivityId, UnknownName> {
    log.activity_named(name)
        .ok_or_else(|| UnknownName::new("activity", name, log.activities().iter().map(String::as_str)))
}

/// Every filter looks at the whole case, so their order does not matter.
pub(crate) fn select(log: &Log, filters: &[Filter]) -> Result<Selection, UnknownName> {
    let mut cases = FixedBitSet::with_capacity(log.case_count());
    cases.insert_range(..);
    let mut dropped = FixedBitSet::with_capacity(log.activities().len());
    // What depends only on the sequence is decided once for each variant.
    let mut is_kept = vec![true; log.variants().len()];
    let mut keep_variants = |test: &dyn Fn(usize, &[ActivityId]) -> bool| {
        for (index, variant) in log.variants().iter().enumerate() {
            is_kept[index] &= test(index, &variant.activities);
        }
    };
    for filter in filters {
        match filter {
            Filter::With { activity } | Filter::Without { activity } => {
                let (activity, is_wanted) = (find_activity(log, activity)?, matches!(filter, Filter::With { .. }));
                keep_variants(&|_, sequence| sequence.contains(&activity) == is_wanted);
            }
            Filter::Drop { activity } => dropped.insert(find_activity(log, activity)?.index()),
            Filter::Attribute { key, values } => cases.intersect_with(&cases_with(log, key, values)?),
            Filter::Started { since, until } => {
                let is_inside =
                    |start: Time| since.is_none_or(|since| since <= start) && until.is_none_or(|until| start < until);
                retain(&mut cases, |case| log.case_start(case).is_some_and(is_inside));
            }
            Filter::Rest { filters } => cases.difference_with(&select(log, filters)?.cases),
            Filter::Off { .. } => {}
            Filter::TopVariants { count } => keep_variants(&|index, _| index < *count),
            Filter::Variants { sequences } => {
                let ids = |names: &Vec<String>| names.iter().map(|name| find_activity(log, name)).collect();
                let wanted: BTreeSet<Vec<ActivityId>> = sequences.iter().map(ids).collect::<Result<_, _>>()?;
                keep_variants(&|_, sequence| wanted.contains(sequence));
            }
        }
    }
    if is_kept.contains(&false) {
        retain(&mut cases, |case| is_kept[log.variant_of(case)]);
    }
    Ok(Selection { cases, dropped })
}

fn retain(cases: &mut FixedBitSet, test: impl Fn(usize) -> bool) {
    for case in 0..cases.len() {
        cases.set(case, cases[case] && test(case));
    }
}

fn attributes_named<'a>(log: &'a Log, key: &'a str) -> Result<impl Iterator<Item = &'a Attribute>, UnknownName> {
    let mut named = log.attributes().iter().filter(move |attribute| attribute.key == key).peekable();
    if named.peek().is_none() {
        return Err(UnknownName::new(
            "attribute",
            key,
            log.attributes().iter().map(|attribute| attribute.key.as_str()),
        ));
    }
    Ok(named)
}

fn cases_with(log: &Log, key: &str, wanted: &BTreeSet<String>) -> Result<FixedBitSet, UnknownName> {
    let mut cases = FixedBitSet::with_capacity(log.case_count());
    for attribute in attributes_named(log, key)? {
        let is_match = |value: &str| wanted.iter().any(|wanted| attribute.equals(value, wanted));
        let matches: Vec<bool> = attribute.values.iter().map(is_match).collect();
        cases.extend(attribute.occurrences().filter(|&(_, code)| matches[code as usize]).map(|(case, _)| case));
    }
    Ok(cases)
}
