//! The rows of each kind of table, from a log in memory.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::columns::{self, EventRow, ListedCases, ListedVariants, ValueRow};
use super::filtered_cases::{FilteredCase, FilteredCases};
use super::table::Table;
use super::{TableKind, TableRequest, conformance, elements, workload};
use crate::analysis::document::KeptCases;
use crate::analysis::reference::ModelCheck;
use crate::analysis::{Document, RequestError};
use crate::filter::{self, UnknownName};
use crate::graph::DurationStats;
use crate::log::{ActivityId, TimeSpan};
use crate::support::job::Job;
use crate::support::timings::Timings;

pub(super) fn build(
    filtered: &Arc<FilteredCases>,
    request: &TableRequest,
    document: &Document,
    job: &Job,
) -> Result<Table, RequestError> {
    let check = || document.check(&request.filters, job, &mut Timings::default());
    let optional_check = || document.optional_check(&request.filters, job);
    let kept = || KeptCases::InMemory(filtered.selection.clone());
    let node_title = document.node_title();
    Ok(match &request.kind {
        // A variant of a perspective stands for several of activities, each with its own alignment.
        TableKind::Variants if document.perspective().is_some() => variant_table(filtered, None),
        TableKind::Variants => variant_table(filtered, optional_check()?.as_ref()),
        TableKind::Cases => case_table(filtered, optional_check()?.as_ref()),
        TableKind::Deviations => conformance::deviation_table(filtered, check()?.as_ref()),
        TableKind::Alignments => conformance::alignment_table(filtered, &check()?),
        TableKind::Activities => elements::activity_table(document, &kept(), job)?,
        TableKind::Paths => elements::path_table(document, &kept(), job)?,
        TableKind::Values(key) if document.is_reshaped() => {
            value_table(filtered, key, cases_by_remaining_value(filtered, key)?)
        }
        TableKind::Values(key) => value_table(filtered, key, cases_by_value(filtered, key)?),
        TableKind::Events(case) => event_table(filtered, *case, node_title),
        TableKind::Workload(key) => workload::build(filtered, key)?,
    })
}

fn variant_table(filtered: &Arc<FilteredCases>, check: Option<&Arc<ModelCheck>>) -> Table {
    let mut by_variant: Vec<&FilteredCase> = filtered.cases.iter().collect();
    by_variant.sort_unstable_by_key(|case| case.variant());
    let mut medians = vec![None; filtered.variants.len()];
    let mut first_cases = vec![0; filtered.variants.len()];
    for cases in by_variant.chunk_by(|a, b| a.variant() == b.variant()) {
        first_cases[cases[0].variant()] = cases[0].index();
        medians[cases[0].variant()] = median_duration(filtered, cases.iter().copied());
    }
    let table =
        columns::variant_columns(Arc::clone(filtered), medians, filtered.cases.len() as u64);
    columns::with_sequences(conformance::with_deviation_column(
        table,
        check,
        move |_, row| first_cases[row],
    ))
}

impl ListedVariants for FilteredCases {
    fn number(&self, row: usize) -> u64 {
        self.variant_numbers[row]
    }

    fn cases(&self, row: usize) -> u64 {
        self.variants[row].cases
    }

    fn activities(&self, row: usize) -> &[ActivityId] {
        &self.variants[row].activities
    }
}

fn case_table(filtered: &Arc<FilteredCases>, check: Option<&Arc<ModelCheck>>) -> Table {
    let table = columns::case_columns(
        Arc::clone(filtered),
        filtered.cases.len(),
        &filtered.log.clock().zone,
    );
    conformance::with_deviation_column(table, check, |filtered, row| filtered.cases[row].index())
        .finish()
}

impl ListedCases for FilteredCases {
    fn id(&self, row: usize) -> String {
        self.log.case_id(self.cases[row].index()).into_owned()
    }

    fn variant_number(&self, row: usize) -> u64 {
        self.variant_numbers[self.cases[row].variant()]
    }

    fn event_count(&self, row: usize) -> usize {
        self.activities_of(&self.cases[row]).len()
    }

    fn span(&self, row: usize) -> Option<TimeSpan> {
        self.cases[row].span
    }

    fn microseconds(&self, row: usize) -> Option<i64> {
        self.duration_of(&self.cases[row])
    }
}

fn value_table(filtered: &FilteredCases, key: &str, by_value: BTreeMap<&str, Vec<usize>>) -> Table {
    let mut rows = Vec::new();
    for (value, mut cases) in by_value {
        cases.sort_unstable();
        cases.dedup();
        rows.push(ValueRow {
            value: value.to_owned(),
            cases: cases.len() as u64,
            median_duration: median_duration(
                filtered,
                cases.iter().map(|&case| filtered.find(case)),
            ),
        });
    }
    rows.sort_by_key(|row| Reverse(row.cases));
    columns::value_table(rows, key, filtered.cases.len() as u64)
}

/// Lists a case under a value once for each of its events that has the value.
fn cases_by_value<'a>(
    filtered: &'a FilteredCases,
    key: &str,
) -> Result<BTreeMap<&'a str, Vec<usize>>, UnknownName> {
    let mut by_value: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    for attribute in filter::attributes_named(&filtered.log, key)? {
        let mut by_code = vec![Vec::new(); attribute.values.len()];
        for (case, code) in attribute.occurrences() {
            if filtered.selection.cases[case] {
                by_code[code as usize].push(case);
            }
        }
        for (value, cases) in attribute.values.iter().zip(by_code) {
            if !cases.is_empty() {
                by_value.entry(value).or_default().extend(cases);
            }
        }
    }
    Ok(by_value)
}

/// Like [`cases_by_value`], without the events that reshaping has removed.
fn cases_by_remaining_value<'a>(
    filtered: &'a FilteredCases,
    key: &str,
) -> Result<BTreeMap<&'a str, Vec<usize>>, UnknownName> {
    let log = &filtered.log;
    let mut by_value: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    for attribute in filter::attributes_named(log, key)? {
        for case in filtered.selection.cases.ones() {
            for value in log
                .instances(case)
                .filter_map(|instance| log.value(attribute, case, instance))
            {
                by_value.entry(value).or_default().push(case);
            }
        }
    }
    Ok(by_value)
}

fn event_table(filtered: &FilteredCases, case: usize, node_title: &str) -> Table {
    let log = &filtered.log;
    let mut attributes = Vec::from_iter(log.attributes());
    attributes.retain(|own| !own.is_of_cases() && log.roles().activity != [own.key.as_str()]);
    let events = filtered.remaining_instances(case).map(|instance| EventRow {
        activity: instance.activity,
        start: instance.start,
        end: instance.end,
        values: attributes
            .iter()
            .map(|attribute| log.value(attribute, case, instance).map(str::to_owned))
            .collect(),
    });
    let keys = Vec::from_iter(attributes.iter().map(|attribute| attribute.key.clone()));
    columns::event_table(
        events.collect(),
        &keys,
        log,
        node_title,
        log.has_durations(),
    )
}

/// Returns seconds, or `None` if no case has times.
fn median_duration<'a>(
    filtered: &FilteredCases,
    cases: impl Iterator<Item = &'a FilteredCase>,
) -> Option<f64> {
    let mut microseconds: Vec<i64> = cases
        .filter_map(|case| filtered.duration_of(case))
        .collect();
    DurationStats::from_microseconds(&mut microseconds).map(|stats| stats.median)
}
