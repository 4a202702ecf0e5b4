//! The tables of the cases that the filters keep. The sliders do not apply to them.

mod cache;
mod columns;
mod conformance;
mod contents;
mod elements;
mod filtered_cases;
mod on_server;
mod sorting;
mod table;
#[cfg(test)]
mod tests;
mod workload;

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

pub(super) use self::cache::TableCache;
pub(super) use self::filtered_cases::{FilteredCase, FilteredCases};
use self::on_server::ServerTableSource;
pub(crate) use self::sorting::SortOrder;
pub(crate) use self::table::{ColumnKind, TableCell, TableColumn};
use super::paging::{ListRequest, RowPage};
use crate::analysis::export::{self, ExportError};
use crate::analysis::{Document, RequestError};
use crate::filter::{Filter, Filters, TimeDisplay};
use crate::log::ActivityId;
use crate::support::job::Job;
use crate::support::timings::Timings;

/// The header of the variants table holds this many sequences.
const TOP_VARIANTS: usize = 7;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TableRequest {
    pub(crate) filters: Filters,
    pub(crate) kind: TableKind,
    /// Without a sort order, the rows keep the table's own order.
    pub(crate) sort: Option<SortOrder>,
    /// Only rows that have this text in some cell are listed.
    pub(crate) search: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum TableKind {
    Variants,
    Cases,
    Activities,
    Paths,
    /// The values of the attribute with this key.
    Values(String),
    /// The work behind each value of the attribute with this key. Repeats are not joined for it,
    /// since their events may be those of several people.
    Workload(String),
    /// The events of the case with this index in the log.
    Events(usize),
    /// The ways in which cases leave the model.
    Deviations,
    /// Each move of each case that deviates from the model.
    Alignments,
}

#[derive(Debug)]
pub(crate) struct TableHeader {
    /// The request that the rows answer.
    pub(crate) request: TableRequest,
    pub(crate) columns: Vec<TableColumn>,
    pub(crate) display: TimeDisplay,
    /// The number of rows before the search.
    pub(crate) all_rows: usize,
    /// Whether the rows are the events of a case that the filters leave out.
    pub(crate) is_case_left_out: bool,
    /// The most frequent variants, by which the variants table chooses how to abbreviate names.
    pub(crate) top_variants: Vec<Vec<ActivityId>>,
}

#[derive(Debug)]
pub(crate) struct ListedRow {
    pub(crate) cells: Vec<TableCell>,
    /// A row of the variants or the cases table has a trace.
    pub(crate) trace: Option<RowTrace>,
}

/// The sequence of activities of a variant or a case, without the dropped activities.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RowTrace {
    pub(crate) owner: TraceOwner,
    pub(crate) activities: Vec<ActivityId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum TraceOwner {
    Variant { number: u64 },
    Case { index: usize, id: String },
}

impl TableRequest {
    /// Asks for all rows, in the table's own order.
    pub(crate) fn new(filters: Filters, kind: TableKind) -> Self {
        Self {
            filters,
            kind,
            sort: None,
            search: String::new(),
        }
    }

    /// Returns the filters that reshape the log for this table.
    fn reshaping(&self) -> Filters {
        let mut filters = self.filters.clone();
        if matches!(self.kind, TableKind::Workload(_)) {
            filters.retain(|filter| *filter != Filter::JoinRepeats);
        }
        filters
    }
}

impl TableKind {
    /// Returns the word that a saved table's file is named after.
    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::Variants => "variants",
            Self::Cases => "cases",
            Self::Activities => "activities",
            Self::Paths => "paths",
            Self::Values(_) => "values",
            Self::Workload(_) => "workload",
            Self::Events(_) => "events",
            Self::Deviations => "deviations",
            Self::Alignments => "alignments",
        }
    }
}

impl ListRequest for TableRequest {
    type Header = TableHeader;
    type Row = ListedRow;

    fn page(
        &self,
        document: &Arc<Document>,
        rows: Range<usize>,
        job: &Job,
    ) -> Result<RowPage<Self>, RequestError> {
        let unjoined;
        let document = if self.reshaping() == self.filters {
            document
        } else {
            unjoined = document.reshaped(&self.reshaping(), job, &mut Timings::default())?;
            &unjoined
        };
        if let Some(selection) = document.server_selection(&self.reshaping(), job)? {
            return ServerTableSource::new(document, selection, self, job).page(rows);
        }
        let sorted = document.table_cache.sorted_table(document, self, job)?;
        let top_variants = match self.kind {
            TableKind::Variants => sorted
                .cases
                .variants
                .iter()
                .take(TOP_VARIANTS)
                .map(|variant| variant.activities.clone())
                .collect(),
            _ => Vec::new(),
        };
        let is_case_left_out = match self.kind {
            TableKind::Events(case) => !sorted.cases.selection.cases[case],
            _ => false,
        };
        let header = TableHeader {
            is_case_left_out,
            request: self.clone(),
            columns: sorted.table.columns.clone(),
            display: document.time_display(),
            all_rows: sorted.table.row_count,
            top_variants,
        };
        Ok(RowPage::new(header, sorted.order.len(), rows, |position| {
            let row = sorted.order[position] as usize;
            ListedRow {
                cells: sorted.table.row(row).collect(),
                trace: trace_of(&sorted.cases, &self.kind, row),
            }
        }))
    }
}

impl Document {
    /// Writes all listed rows of a table to a CSV file.
    pub(crate) fn write_table(
        self: &Arc<Self>,
        path: &Path,
        request: &TableRequest,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<(), ExportError> {
        let document = self.reshaped(&request.reshaping(), job, timings)?;
        if let Some(selection) = document.server_selection(&request.reshaping(), job)? {
            return timings.measure("export", || {
                ServerTableSource::new(&document, selection, request, job).write(path)
            });
        }
        let sorted = timings.measure("count", || {
            document.table_cache.sorted_table(&document, request, job)
        })?;
        timings.measure("export", || {
            export::write_with(path, |out| {
                sorted.table.write_csv(&document.log, &sorted.order, out)
            })
        })
    }

    /// Returns the heading of a column of nodes.
    fn node_title(&self) -> &str {
        self.perspective().unwrap_or("Activity")
    }

    pub(super) fn filtered_cases(
        &self,
        filters: &Filters,
        job: &Job,
    ) -> Result<Arc<FilteredCases>, RequestError> {
        self.table_cache.filtered_cases(self, filters, job)
    }
}

fn trace_of(filtered: &FilteredCases, kind: &TableKind, row: usize) -> Option<RowTrace> {
    match kind {
        TableKind::Variants => Some(RowTrace {
            owner: TraceOwner::Variant {
                number: filtered.variant_numbers[row],
            },
            activities: filtered.variants[row].activities.clone(),
        }),
        TableKind::Cases => {
            let case = &filtered.cases[row];
            Some(RowTrace {
                owner: TraceOwner::Case {
                    index: case.index(),
                    id: filtered.log.case_id(case.index()).into_owned(),
                },
                activities: filtered.activities_of(case).to_vec(),
            })
        }
        TableKind::Activities
        | TableKind::Paths
        | TableKind::Values(_)
        | TableKind::Workload(_)
        | TableKind::Deviations
        | TableKind::Alignments
        | TableKind::Events(_) => None,
    }
}
