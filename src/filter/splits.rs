//! Filters that cut a view into parts to compare.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;
use jiff::ToSpan;
use jiff::civil::Date;

use super::{Filter, Filters, PeriodMode, UnknownName, attributes_named};
use crate::log::Log;

impl Filter {
    /// `year` is its first day.
    pub(crate) fn started_in(year: Date) -> Self {
        Self::Period {
            mode: PeriodMode::Started,
            since: Some(year.into()),
            until: Some(year.saturating_add(1.year()).into()),
        }
    }
}

impl Filters {
    /// The cases that these filters leave out, with the same activities dropped.
    pub(crate) fn complement(&self) -> Self {
        let (mut dropped, filters): (Vec<Filter>, Vec<Filter>) = self
            .0
            .iter()
            .cloned()
            .partition(|filter| matches!(filter, Filter::Drop { .. }));
        dropped.insert(0, Filter::Rest { filters });
        Self(dropped)
    }

    pub(crate) fn and(&self, filter: Filter) -> Self {
        Self(
            self.0
                .iter()
                .filter(|&other| *other != filter)
                .cloned()
                .chain([filter.clone()])
                .collect(),
        )
    }
}

/// One filter for each year in which some of these cases start.
pub(crate) fn split_by_year(log: &Log, cases: &FixedBitSet) -> Vec<Filter> {
    let years: BTreeSet<Date> = cases
        .ones()
        .filter_map(|case| Some(log.case_start(case)?.clock().date().first_of_year()))
        .collect();
    years.into_iter().map(Filter::started_in).collect()
}

/// One filter for each value that some of these cases have, the value with the most cases first.
pub(crate) fn split_by_value(
    log: &Log,
    cases: &FixedBitSet,
    key: &str,
) -> Result<Vec<Filter>, UnknownName> {
    let mut holders: BTreeMap<&str, BTreeSet<usize>> = BTreeMap::new();
    for attribute in attributes_named(log, key)? {
        for (case, code) in attribute.occurrences().filter(|&(case, _)| cases[case]) {
            holders
                .entry(attribute.values.get(code))
                .or_default()
                .insert(case);
        }
    }
    let mut values: Vec<(&str, BTreeSet<usize>)> = holders.into_iter().collect();
    values.sort_by_key(|(_, cases)| Reverse(cases.len()));
    Ok(values
        .into_iter()
        .map(|(value, _)| Filter::Attribute {
            key: key.to_owned(),
            values: [value.to_owned()].into(),
        })
        .collect())
}
