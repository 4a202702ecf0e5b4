//! The columns of each kind of table.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::filtered_cases::{FilteredCase, FilteredCases};
use super::table::{ColumnAdder, Table};
use super::{ColumnKind, TableCell, TableKind, TableRequest, conformance, workload};
use crate::analysis::reference::ModelCheck;
use crate::analysis::{Document, RequestError};
use crate::filter::{self, UnknownName};
use crate::graph::{self, DurationStats, Frequency, GraphElement, Metric, MetricSource};
use crate::log::ActivityInstance;
use crate::mining::{self, durations};
use crate::scene::NodeAppearances;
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
    let appearances = &document.appearances;
    let node_title = document.perspective().unwrap_or("Activity");
    Ok(match &request.kind {
        // A variant of a perspective stands for several of activities, each with its own alignment.
        TableKind::Variants if document.perspective().is_some() => variant_table(filtered, None),
        TableKind::Variants => variant_table(filtered, optional_check()?.as_ref()),
        TableKind::Cases => case_table(filtered, optional_check()?.as_ref()),
        TableKind::Deviations => conformance::deviation_table(filtered, check()?.as_ref()),
        TableKind::Alignments => conformance::alignment_table(filtered, &check()?),
        TableKind::Activities => activity_table(filtered, appearances, node_title),
        TableKind::Paths => path_table(filtered, appearances),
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
    let table = Table::over(Arc::clone(filtered), filtered.variants.len())
        .column("Variant", ColumnKind::Count, |filtered, row| {
            TableCell::Count(filtered.variant_numbers[row])
        })
        .column("Cases", ColumnKind::Count, |filtered, row| {
            TableCell::Count(filtered.variants[row].cases)
        })
        .renamed_column(
            "Share of cases",
            "Share",
            ColumnKind::Share,
            |filtered, row| {
                TableCell::Share(filtered.variants[row].cases as f64 / filtered.cases.len() as f64)
            },
        )
        .renamed_column(
            "Median case duration",
            "Median duration",
            ColumnKind::Seconds,
            move |_, row| medians[row].map_or(TableCell::Empty, TableCell::Seconds),
        );
    conformance::with_deviation_column(table, check, move |_, row| first_cases[row])
        .renamed_column(
            "Activities",
            "Steps",
            ColumnKind::Sequence,
            |filtered, row| TableCell::Sequence(filtered.variants[row].activities.clone()),
        )
        .finish()
}

fn case_table(filtered: &Arc<FilteredCases>, check: Option<&Arc<ModelCheck>>) -> Table {
    let zone = &filtered.log.clock().zone;
    let table = Table::over(Arc::clone(filtered), filtered.cases.len())
        .column("Case", ColumnKind::Text, |filtered, row| {
            TableCell::Text(
                filtered
                    .log
                    .case_id(filtered.cases[row].index())
                    .into_owned(),
            )
        })
        .column("Variant", ColumnKind::Count, |filtered, row| {
            TableCell::Count(filtered.variant_numbers[filtered.cases[row].variant()])
        })
        .renamed_column("Events", "Steps", ColumnKind::Count, |filtered, row| {
            TableCell::Count(filtered.activities_of(&filtered.cases[row]).len() as u64)
        })
        .renamed_column(
            &format!("Start ({zone})"),
            "Start",
            ColumnKind::Time,
            |filtered, row| {
                filtered.cases[row]
                    .span
                    .map_or(TableCell::Empty, |span| TableCell::Time(span.start))
            },
        )
        .renamed_column(
            &format!("End ({zone})"),
            "End",
            ColumnKind::Time,
            |filtered, row| {
                filtered.cases[row]
                    .span
                    .map_or(TableCell::Empty, |span| TableCell::Time(span.end))
            },
        )
        .column("Duration", ColumnKind::Seconds, |filtered, row| {
            TableCell::of_microseconds(filtered.duration_of(&filtered.cases[row]))
        });
    conformance::with_deviation_column(table, check, |filtered, row| filtered.cases[row].index())
        .finish()
}

struct ElementRow {
    element: GraphElement,
    frequency: Frequency,
    /// An activity has one name, and a path has those of its two ends.
    names: Vec<String>,
}

fn activity_table(
    filtered: &FilteredCases,
    appearances: &NodeAppearances,
    node_title: &str,
) -> Table {
    let table = Table::over_rows(element_rows(filtered, appearances, |element| {
        !element.is_edge()
    }))
    .renamed_column(node_title, "Activity", ColumnKind::Text, |rows, row| {
        TableCell::Text(rows[row].names[0].clone())
    });
    with_metric_columns(table, filtered, "duration")
}

fn path_table(filtered: &FilteredCases, appearances: &NodeAppearances) -> Table {
    let table = Table::over_rows(element_rows(filtered, appearances, GraphElement::is_edge))
        .column("From", ColumnKind::Text, |rows, row| {
            TableCell::Text(rows[row].names[0].clone())
        })
        .column("To", ColumnKind::Text, |rows, row| {
            TableCell::Text(rows[row].names[1].clone())
        });
    with_metric_columns(table, filtered, "wait")
}

/// Returns the wanted nodes or edges, the most frequent first.
fn element_rows(
    filtered: &FilteredCases,
    appearances: &NodeAppearances,
    is_wanted: fn(GraphElement) -> bool,
) -> Vec<ElementRow> {
    let graph = mining::directly_follows(&filtered.log, &filtered.selection);
    let mut rows = Vec::new();
    for (element, frequency) in graph::elements(&graph).filter(|&(element, _)| is_wanted(element)) {
        let names = element
            .nodes()
            .map(|node| appearances.get(node).name.clone())
            .collect();
        rows.push(ElementRow {
            element,
            frequency,
            names,
        });
    }
    rows.sort_by_key(|row| Reverse(row.frequency.count));
    rows
}

/// `time_noun` says what the times of these rows are, as in "Median wait".
fn with_metric_columns(
    mut table: ColumnAdder<Vec<ElementRow>>,
    filtered: &FilteredCases,
    time_noun: &str,
) -> Table {
    let source = Arc::new(MetricSource {
        cases: filtered.cases.len() as u64,
        durations: durations::duration_stats(&filtered.log, &filtered.selection),
        ..MetricSource::default()
    });
    for metric in Metric::ALL {
        let kind = match metric {
            Metric::Share => ColumnKind::Share,
            _ if metric.is_duration() => ColumnKind::Seconds,
            _ => ColumnKind::Count,
        };
        let csv_header = metric_header(metric);
        let title = if metric.is_duration() {
            format!("{csv_header} {time_noun}")
        } else {
            metric.name().to_owned()
        };
        let source = Arc::clone(&source);
        table = table.renamed_column(&title, csv_header, kind, move |rows, row| {
            match (
                source.value(metric, rows[row].element, rows[row].frequency),
                kind,
            ) {
                (None, _) => TableCell::Empty,
                (Some(value), ColumnKind::Count) => TableCell::Count(value as u64),
                (Some(value), ColumnKind::Share) => TableCell::Share(value),
                (Some(value), _) => TableCell::Seconds(value),
            }
        });
    }
    table.finish()
}

fn metric_header(metric: Metric) -> &'static str {
    match metric {
        Metric::Count | Metric::Events => "Frequency",
        Metric::Cases => "Cases",
        Metric::Share => "Share",
        Metric::Repeats => "Most repeats",
        Metric::Median => "Median",
        Metric::Mean => "Mean",
        Metric::Total => "Total",
        Metric::Min => "Shortest",
        Metric::Max => "Longest",
    }
}

struct ValueRow {
    value: String,
    cases: u64,
    median_duration: Option<f64>,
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
    let all_cases = filtered.cases.len() as f64;
    Table::over_rows(rows)
        .column(key, ColumnKind::Text, |rows, row| {
            TableCell::Text(rows[row].value.clone())
        })
        .column("Cases", ColumnKind::Count, |rows, row| {
            TableCell::Count(rows[row].cases)
        })
        .renamed_column(
            "Share of cases",
            "Share",
            ColumnKind::Share,
            move |rows, row| TableCell::Share(rows[row].cases as f64 / all_cases),
        )
        .renamed_column(
            "Median case duration",
            "Median duration",
            ColumnKind::Seconds,
            |rows, row| {
                rows[row]
                    .median_duration
                    .map_or(TableCell::Empty, TableCell::Seconds)
            },
        )
        .finish()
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

/// The table has a column for each attribute that an event of this case has.
fn event_table(filtered: &FilteredCases, case: usize, node_title: &str) -> Table {
    let log = &filtered.log;
    let instances: Vec<ActivityInstance> = filtered.remaining_instances(case).collect();
    let mut waits = vec![None];
    for [previous, next] in instances.array_windows() {
        waits.push(log.clock().microseconds_between(previous.end, next.start));
    }
    let own_log = Arc::clone(log);
    let mut table = Table::over_rows(instances.clone())
        .column(node_title, ColumnKind::Text, move |instances, row| {
            TableCell::Text(own_log.name(instances[row].activity).to_owned())
        })
        .renamed_column(
            &format!("Start ({})", log.clock().zone),
            "Start",
            ColumnKind::Time,
            |instances, row| {
                instances[row]
                    .start
                    .map_or(TableCell::Empty, TableCell::Time)
            },
        )
        .column("Wait before", ColumnKind::Seconds, move |_, row| {
            TableCell::of_microseconds(waits[row])
        });
    if log.has_durations() {
        let clock = log.clock().clone();
        table = table.column("Duration", ColumnKind::Seconds, move |instances, row| {
            let ActivityInstance { start, end, .. } = instances[row];
            TableCell::of_microseconds(clock.microseconds_between(start, end))
        });
    }
    for attribute in log.attributes() {
        if attribute.is_of_cases() || log.roles().activity == [attribute.key.as_str()] {
            continue;
        }
        let values: Vec<Option<String>> = instances
            .iter()
            .map(|&instance| log.value(attribute, case, instance).map(str::to_owned))
            .collect();
        if values.iter().any(Option::is_some) {
            table = table.column(&attribute.key, ColumnKind::Text, move |_, row| {
                values[row]
                    .clone()
                    .map_or(TableCell::Empty, TableCell::Text)
            });
        }
    }
    table.finish()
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
