//! Builds the filters that split a selection of cases into groups to compare.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;
use jiff::ToSpan;
use jiff::civil::Date;

use super::{Filter, FilterStage, Filters, PeriodMode, UnknownName, attributes_named};
use crate::log::{EventLog, NamedZone};

impl Filter {
    pub(crate) fn has_value(key: &str, value: &str) -> Self {
        Self::Attribute {
            key: key.to_owned(),
            values: [value.to_owned()].into(),
        }
    }

    /// Keeps the cases that start in a year, which is given by its first day.
    pub(crate) fn started_in(year: Date, zone: &NamedZone) -> Self {
        Self::Period {
            mode: PeriodMode::Started,
            since: Some(zone.start_of(year)),
            until: Some(zone.start_of(year.saturating_add(1.year()))),
        }
    }
}

impl Filters {
    /// Returns filters for the cases that these leave out, seen in the same way.
    pub(crate) fn complement(&self) -> Self {
        let (steps, conditions): (Vec<Filter>, Vec<Filter>) = self
            .iter()
            .cloned()
            .partition(|filter| filter.stage() != FilterStage::Cases);
        let mut filters = vec![Filter::NotAll {
            filters: conditions,
        }];
        filters.extend(steps);
        Self(filters)
    }

    /// Returns these filters with `filter` at the end, and no other copy of it.
    pub(crate) fn and(&self, filter: Filter) -> Self {
        let mut filters = self.clone();
        filters.retain(|other| *other != filter);
        filters.push(filter);
        filters
    }
}

/// Returns one filter for each year in which some of these cases start.
pub(crate) fn split_by_year(log: &EventLog, cases: &FixedBitSet) -> Vec<Filter> {
    let zone = &log.clock().zone;
    let years: BTreeSet<Date> = cases
        .ones()
        .filter_map(|case| Some(zone.date_of(log.case_start(case)?).first_of_year()))
        .collect();
    years
        .into_iter()
        .map(|year| Filter::started_in(year, zone))
        .collect()
}

/// Returns one filter for each value that some of these cases have, the most frequent first.
pub(crate) fn split_by_value(
    log: &EventLog,
    cases: &FixedBitSet,
    key: &str,
) -> Result<Vec<Filter>, UnknownName> {
    let mut cases_by_value: BTreeMap<&str, BTreeSet<usize>> = BTreeMap::new();
    for attribute in attributes_named(log, key)? {
        for (case, code) in attribute.occurrences().filter(|&(case, _)| cases[case]) {
            cases_by_value
                .entry(attribute.values.get(code))
                .or_default()
                .insert(case);
        }
    }
    let mut values: Vec<(&str, BTreeSet<usize>)> = cases_by_value.into_iter().collect();
    values.sort_by_key(|(_, cases)| Reverse(cases.len()));
    Ok(values
        .into_iter()
        .map(|(value, _)| Filter::has_value(key, value))
        .collect())
}
