//! The tables of the cases that some filters keep. The sliders don't apply.

mod sorting;
mod table;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::sync::Arc;

pub(crate) use self::sorting::SortOrder;
pub(crate) use self::table::{ColumnKind, Table, TableCell};
use super::Document;
use crate::filter::{self, Filters, Selection, UnknownName};
use crate::graph::{DurationStats, Frequency, GraphElement, Metric, NodeId};
use crate::log::{ActivityId, TimeSpan, Variant};
use crate::mining::{self, durations};

const METRICS: [(Metric, &str, ColumnKind); 9] = [
    (Metric::Count, "Frequency", ColumnKind::Count),
    (Metric::Cases, "Cases", ColumnKind::Count),
    (Metric::Share, "Share", ColumnKind::Share),
    (Metric::Repeats, "Most repeats", ColumnKind::Count),
    (Metric::Median, "Median", ColumnKind::Seconds),
    (Metric::Mean, "Mean", ColumnKind::Seconds),
    (Metric::Total, "Total", ColumnKind::Seconds),
    (Metric::Min, "Shortest", ColumnKind::Seconds),
    (Metric::Max, "Longest", ColumnKind::Seconds),
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum TableKind {
    Variants,
    Cases,
    Activities,
    Paths,
    /// Of the attribute with this key.
    Values(String),
    /// Of this case of the log.
    Events(usize),
}

/// The selected cases as they are without the dropped activities.
#[derive(Debug)]
pub(crate) struct FilteredCases {
    pub(crate) document: Arc<Document>,
    pub(crate) selection: Selection,
    pub(crate) variants: Vec<Variant>,
    /// By variant, from 1: that of the whole log, so that no filter changes it. Of several that merge, the first.
    pub(crate) numbers: Vec<u64>,
    pub(crate) cases: Vec<CaseRow>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct CaseRow {
    pub(crate) case: u32,
    /// Among the listing's.
    pub(crate) variant: u32,
    pub(crate) span: Option<TimeSpan>,
}

impl CaseRow {
    pub(crate) fn microseconds(self) -> Option<i64> {
        self.span.map(TimeSpan::microseconds)
    }
}

impl FilteredCases {
    pub(crate) fn new(
        document: Arc<Document>,
        filters: &Filters,
    ) -> Result<Arc<Self>, UnknownName> {
        let (log, selection) = (&document.log, filter::select(&document.log, &filters)?);
        let regrouped = mining::regrouped_variants(log, &selection);
        let (variants, places) = (regrouped.variants, regrouped.new_indices);
        let mut numbers = vec![u64::MAX; variants.len()];
        for variant in selection.cases.ones().map(|case| log.variant_of(case)) {
            let number = &mut numbers[places[variant] as usize];
            *number = (*number).min(variant as u64 + 1);
        }
        let span = |case: usize| {
            if selection.dropped.is_clear() {
                return log.case_span(case);
            }
            let steps = || {
                log.steps(case)
                    .filter(|step| !selection.dropped[step.activity.index()])
            };
            TimeSpan::between(
                steps().filter_map(|step| step.start).min(),
                steps().filter_map(|step| step.end).max(),
            )
        };
        let cases = selection.cases.ones().map(|case| CaseRow {
            case: case as u32,
            variant: places[log.variant_of(case)],
            span: span(case),
        });
        Ok(Arc::new(Self {
            cases: cases.collect(),
            variants,
            numbers,
            selection,
            document,
        }))
    }

    pub(crate) fn steps_of(&self, row: CaseRow) -> &[ActivityId] {
        &self.variants[row.variant as usize].activities
    }

    pub(crate) fn table(self: &Arc<Self>, topic: &TableKind) -> Result<Table, UnknownName> {
        Ok(match topic {
            TableKind::Variants => self.variant_table(),
            TableKind::Cases => self.case_table(),
            TableKind::Activities | TableKind::Paths => self.part_table(*topic == TableKind::Paths),
            TableKind::Values(key) => self.value_table(key)?,
            TableKind::Events(case) => self.step_table(*case),
        })
    }

    fn variant_table(self: &Arc<Self>) -> Table {
        let mut durations: Vec<(u32, i64)> = self
            .cases
            .iter()
            .filter_map(|row| Some((row.variant, row.microseconds()?)))
            .collect();
        durations.sort_unstable_by_key(|&(variant, _)| variant);
        let mut medians = vec![None; self.variants.len()];
        for run in durations.chunk_by(|a, b| a.0 == b.0) {
            medians[run[0].0 as usize] = DurationStats::from_microseconds(
                &mut run
                    .iter()
                    .map(|&(_, duration)| duration)
                    .collect::<Vec<i64>>(),
            )
            .map(|seconds| seconds.median);
        }
        let columns = [
            ("Variant", ColumnKind::Count),
            ("Cases", ColumnKind::Count),
            ("Share", ColumnKind::Share),
            ("Median duration", ColumnKind::Seconds),
            ("Steps", ColumnKind::Sequence),
        ];
        let listing = Arc::clone(self);
        Table::new(columns, self.variants.len(), move |row, column| {
            match (column, &listing.variants[row]) {
                (0, _) => TableCell::Count(listing.numbers[row]),
                (1, variant) => TableCell::Count(variant.cases),
                (2, variant) => listing.share(variant.cases),
                (3, _) => medians[row].map_or(TableCell::Empty, TableCell::Seconds),
                (_, variant) => TableCell::Sequence(variant.activities.clone()),
            }
        })
    }

    fn case_table(self: &Arc<Self>) -> Table {
        let columns = [
            ("Case", ColumnKind::Text),
            ("Variant", ColumnKind::Count),
            ("Steps", ColumnKind::Count),
            ("Start", ColumnKind::Time),
            ("End", ColumnKind::Time),
            ("Duration", ColumnKind::Seconds),
        ];
        let listing = Arc::clone(self);
        Table::new(columns, self.cases.len(), move |row, column| {
            match (column, listing.cases[row]) {
                (0, row) => {
                    TableCell::Text(listing.document.log.case_id(row.case as usize).into_owned())
                }
                (1, row) => TableCell::Count(listing.numbers[row.variant as usize]),
                (2, row) => TableCell::Count(listing.steps_of(row).len() as u64),
                (3, row) => row
                    .span
                    .map_or(TableCell::Empty, |span| TableCell::Time(span.start)),
                (4, row) => row
                    .span
                    .map_or(TableCell::Empty, |span| TableCell::Time(span.end)),
                (_, row) => seconds(row.microseconds()),
            }
        })
    }

    fn part_table(&self, is_of_paths: bool) -> Table {
        let log = &self.document.log;
        let metric_source = crate::graph::MetricSource {
            cases: self.cases.len() as u64,
            durations: durations::duration_stats(log, &self.selection),
        };
        let graph = mining::directly_follows(log, &self.selection);
        let mut parts: Vec<(GraphElement, Frequency)> = crate::graph::elements(&graph)
            .filter(|(part, _)| matches!(part, GraphElement::Edge(..)) == is_of_paths)
            .collect();
        parts.sort_by_key(|(_, frequency)| std::cmp::Reverse(frequency.count));
        let name = |node: NodeId| TableCell::Text(self.document.appearances.get(node).name.clone());
        let row = |(part, frequency): (GraphElement, Frequency)| {
            let figures = METRICS.map(|(metric, _, kind)| {
                match (metric_source.value(metric, part, frequency), kind) {
                    (None, _) => TableCell::Empty,
                    (Some(value), ColumnKind::Count) => TableCell::Count(value as u64),
                    (Some(value), ColumnKind::Share) => TableCell::Share(value),
                    (Some(value), _) => TableCell::Seconds(value),
                }
            });
            part.nodes().map(name).chain(figures).collect()
        };
        let names: &[&str] = if is_of_paths {
            &["From", "To"]
        } else {
            &["Activity"]
        };
        let columns = names
            .iter()
            .map(|&name| (name, ColumnKind::Text))
            .chain(METRICS.map(|(_, name, kind)| (name, kind)));
        Table::of_rows(columns, parts.into_iter().map(row).collect())
    }

    fn value_table(self: &Arc<Self>, key: &str) -> Result<Table, UnknownName> {
        let mut holders: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
        for attribute in filter::attributes_named(&self.document.log, key)? {
            let mut by_code = vec![Vec::new(); attribute.values.len()];
            attribute
                .occurrences()
                .filter(|&(case, _)| self.selection.cases[case])
                .for_each(|(case, code)| by_code[code as usize].push(case));
            for (value, cases) in attribute
                .values
                .iter()
                .zip(by_code)
                .filter(|(_, cases)| !cases.is_empty())
            {
                holders.entry(value).or_default().extend(cases);
            }
        }
        let duration_of = |case: &usize| {
            self.cases[self
                .cases
                .partition_point(|row| (row.case as usize) < *case)]
            .microseconds()
        };
        let summary = |(value, mut cases): (&str, Vec<usize>)| {
            cases.sort_unstable();
            cases.dedup();
            let median = DurationStats::from_microseconds(
                &mut cases.iter().filter_map(duration_of).collect::<Vec<i64>>(),
            )
            .map(|seconds| seconds.median);
            (value.to_owned(), cases.len() as u64, median)
        };
        let mut rows: Vec<(String, u64, Option<f64>)> = holders.into_iter().map(summary).collect();
        rows.sort_by_key(|&(_, cases, _)| std::cmp::Reverse(cases));
        let columns = [
            (key, ColumnKind::Text),
            ("Cases", ColumnKind::Count),
            ("Share", ColumnKind::Share),
            ("Median duration", ColumnKind::Seconds),
        ];
        let listing = Arc::clone(self);
        Ok(Table::new(columns, rows.len(), move |row, column| {
            match (column, &rows[row]) {
                (0, (value, ..)) => TableCell::Text(value.clone()),
                (1, &(_, cases, _)) => TableCell::Count(cases),
                (2, &(_, cases, _)) => listing.share(cases),
                (_, &(.., median)) => median.map_or(TableCell::Empty, TableCell::Seconds),
            }
        }))
    }

    /// With a column for each attribute that a step of this case has.
    fn step_table(&self, case: usize) -> Table {
        let log = &self.document.log;
        let steps: Vec<_> = log
            .steps(case)
            .filter(|step| !self.selection.dropped[step.activity.index()])
            .collect();
        let is_shown = |attribute: &&crate::log::Attribute| {
            !attribute.is_of_cases()
                && log.roles().activity != [attribute.key.as_str()]
                && steps
                    .iter()
                    .any(|&step| log.value(attribute, case, step).is_some())
        };
        let attributes: Vec<_> = log.attributes().iter().filter(is_shown).collect();
        let row = |(index, &step): (usize, &crate::log::Step)| {
            let wait = index
                .checked_sub(1)
                .and_then(|before| steps[before].wait_until(step));
            let own = [
                TableCell::Text(log.name(step.activity).to_owned()),
                step.start.map_or(TableCell::Empty, TableCell::Time),
                seconds(wait),
                seconds(step.duration()),
            ];
            let values = attributes.iter().map(|attribute| {
                log.value(attribute, case, step)
                    .map_or(TableCell::Empty, |value| TableCell::Text(value.to_owned()))
            });
            own.into_iter().chain(values).collect()
        };
        let own = [
            ("Activity", ColumnKind::Text),
            ("Start", ColumnKind::Time),
            ("Wait before", ColumnKind::Seconds),
            ("Duration", ColumnKind::Seconds),
        ];
        let columns = own.into_iter().chain(
            attributes
                .iter()
                .map(|attribute| (attribute.key.as_str(), ColumnKind::Text)),
        );
        Table::of_rows(columns, steps.iter().enumerate().map(row).collect())
    }

    fn share(&self, cases: u64) -> TableCell {
        TableCell::Share(cases as f64 / self.cases.len() as f64)
    }
}

fn seconds(microseconds: Option<i64>) -> TableCell {
    microseconds.map_or(TableCell::Empty, |microseconds| {
        TableCell::Seconds(microseconds as f64 / 1e6)
    })
}
