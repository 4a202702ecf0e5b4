//! The tables of activities and of paths.

use std::cmp::Reverse;
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::table::{ColumnAdder, Table};
use super::{ColumnKind, TableCell};
use crate::analysis::document::KeptCases;
use crate::analysis::{Document, RequestError};
use crate::graph::{self, Frequency, GraphElement, Metric, MetricSource};
use crate::support::job::Job;

struct ElementRow {
    element: GraphElement,
    frequency: Frequency,
    /// An activity has one name, and a path has those of its two ends.
    names: Vec<String>,
}

pub(super) fn activity_table(
    document: &Document,
    kept: &KeptCases,
    job: &Job,
) -> Result<Table, RequestError> {
    let rows = element_rows(document, kept, |element| !element.is_edge(), job)?;
    let table = Table::over_rows(rows).column_with_csv_header(
        document.node_title(),
        "Activity",
        ColumnKind::Text,
        |rows, row| TableCell::Text(rows[row].names[0].clone()),
    );
    Ok(with_metric_columns(
        table,
        metric_source(document, kept, job)?,
        "duration",
    ))
}

pub(super) fn path_table(
    document: &Document,
    kept: &KeptCases,
    job: &Job,
) -> Result<Table, RequestError> {
    let table = Table::over_rows(element_rows(document, kept, GraphElement::is_edge, job)?)
        .column("From", ColumnKind::Text, |rows, row| {
            TableCell::Text(rows[row].names[0].clone())
        })
        .column("To", ColumnKind::Text, |rows, row| {
            TableCell::Text(rows[row].names[1].clone())
        });
    Ok(with_metric_columns(
        table,
        metric_source(document, kept, job)?,
        "wait",
    ))
}

/// Returns the wanted nodes or edges, the most frequent first.
fn element_rows(
    document: &Document,
    kept: &KeptCases,
    is_wanted: fn(GraphElement) -> bool,
    job: &Job,
) -> Result<Vec<ElementRow>, RequestError> {
    let graph = document.directly_follows(kept, &FixedBitSet::new(), job)?;
    let mut rows = Vec::new();
    for (element, frequency) in graph::elements(&graph).filter(|&(element, _)| is_wanted(element)) {
        let names = element
            .nodes()
            .map(|node| document.appearances.get(node).name.clone())
            .collect();
        rows.push(ElementRow {
            element,
            frequency,
            names,
        });
    }
    rows.sort_by_key(|row| Reverse(row.frequency.count));
    Ok(rows)
}

fn metric_source(
    document: &Document,
    kept: &KeptCases,
    job: &Job,
) -> Result<MetricSource, RequestError> {
    Ok(MetricSource {
        cases: kept.count(),
        durations: document.duration_stats(kept, &FixedBitSet::new(), job)?,
        ..MetricSource::default()
    })
}

/// `time_noun` says what the times of these rows are, as in "Median wait".
fn with_metric_columns(
    mut table: ColumnAdder<Vec<ElementRow>>,
    source: MetricSource,
    time_noun: &str,
) -> Table {
    let is_approximate = source
        .durations
        .values()
        .any(|own| own.has_approximate_median);
    let source = Arc::new(source);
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
        table = table.column_with_csv_header(&title, csv_header, kind, move |rows, row| {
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
    table.finish().with_approximate_medians(is_approximate)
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
