//! The tables of a log on a server. The long ones are sorted, searched and paged there.

use std::io;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use serde::de::DeserializeOwned;

use super::columns::{self, EventRow, ListedCases, ListedVariants, ValueRow};
use super::table::Table;
use super::workload::{self, WorkloadRow};
use super::{
    ListedRow, RowTrace, TOP_VARIANTS, TableHeader, TableKind, TableRequest, TraceOwner, elements,
};
use crate::analysis::document::KeptCases;
use crate::analysis::document::conformance::CHECKING;
use crate::analysis::document::paging::RowPage;
use crate::analysis::document::server::ServerSelection;
use crate::analysis::export::{self, ExportError};
use crate::analysis::{Document, RequestError};
use crate::formats::writing::csv;
use crate::log::{ActivityId, TimeSpan};
use crate::server::ServerError;
use crate::server::queries::durations::MedianMethod;
use crate::server::queries::lists::{CaseListRow, ValueScope, VariantListRow};
use crate::server::queries::paging::{ListPage, ServerList};
use crate::support::job::Job;

pub(super) struct ServerTableSource<'a> {
    document: &'a Document,
    selection: ServerSelection,
    request: &'a TableRequest,
    job: &'a Job,
}

/// Some consecutive rows of a table.
struct TablePart {
    table: Table,
    /// Only variants and cases have these.
    traces: Vec<RowTrace>,
}

struct FetchedPage {
    part: TablePart,
    /// This many rows of the whole table match the search.
    row_count: usize,
}

enum ServerRows<'a> {
    /// The table is short, and all of it is here.
    Whole {
        table: Table,
        is_case_left_out: bool,
    },
    Paged(Box<dyn PagedRows + 'a>),
}

trait PagedRows {
    fn page(&self, rows: Range<usize>, job: &Job) -> Result<FetchedPage, ServerError>;
    fn count_before_search(&self, job: &Job) -> Result<usize, ServerError>;
    fn without_rows(&self) -> Table;
    fn for_all_parts(
        &self,
        job: &Job,
        take: &mut dyn FnMut(Table) -> io::Result<()>,
    ) -> io::Result<()>;
}

struct ListAsTable<'a, T, F> {
    list: ServerList<'a, T>,
    to_part: F,
}

impl<T: DeserializeOwned, F: Fn(Vec<T>) -> TablePart> PagedRows for ListAsTable<'_, T, F> {
    fn page(&self, rows: Range<usize>, job: &Job) -> Result<FetchedPage, ServerError> {
        let ListPage { rows, row_count } = self.list.page(rows, job)?;
        Ok(FetchedPage {
            part: (self.to_part)(rows),
            row_count,
        })
    }

    fn count_before_search(&self, job: &Job) -> Result<usize, ServerError> {
        self.list.count_before_search(job)
    }

    fn without_rows(&self) -> Table {
        (self.to_part)(Vec::new()).table
    }

    fn for_all_parts(
        &self,
        job: &Job,
        take: &mut dyn FnMut(Table) -> io::Result<()>,
    ) -> io::Result<()> {
        self.list
            .for_all_rows(job, |rows| take((self.to_part)(rows).table))
    }
}

impl<'a> ServerTableSource<'a> {
    pub(super) fn new(
        document: &'a Document,
        selection: ServerSelection,
        request: &'a TableRequest,
        job: &'a Job,
    ) -> Self {
        Self {
            document,
            selection,
            request,
            job,
        }
    }

    pub(super) fn page(&self, wanted: Range<usize>) -> Result<RowPage<TableRequest>, RequestError> {
        let request = self.request;
        match self.rows()? {
            ServerRows::Whole {
                table,
                is_case_left_out,
            } => {
                let order = table.order(request.sort, &request.search);
                let header = TableHeader {
                    is_case_left_out,
                    ..self.header(&table, table.row_count)?
                };
                Ok(RowPage::new(header, order.len(), wanted, |position| {
                    ListedRow {
                        cells: table.row(order[position] as usize).collect(),
                        trace: None,
                    }
                }))
            }
            ServerRows::Paged(rows) => {
                let FetchedPage { part, row_count } = rows.page(wanted.clone(), self.job)?;
                let all_rows = if request.search.trim().is_empty() {
                    row_count
                } else {
                    rows.count_before_search(self.job)?
                };
                let header = self.header(&part.table, all_rows)?;
                let fetched = wanted.start..wanted.start + part.table.row_count;
                Ok(RowPage::new(header, row_count, fetched, |position| {
                    ListedRow {
                        cells: part.table.row(position - wanted.start).collect(),
                        trace: part
                            .traces
                            .get(position - wanted.start)
                            .map(|trace| self.with_case_index(trace.clone())),
                    }
                }))
            }
        }
    }

    pub(super) fn write(&self, path: &Path) -> Result<(), ExportError> {
        let log = &self.document.log;
        match self.rows()? {
            ServerRows::Whole { table, .. } => {
                let order = table.order(self.request.sort, &self.request.search);
                export::write_with(path, |out| table.write_csv(log, &order, out))
            }
            ServerRows::Paged(rows) => export::write_with(path, |out| {
                let mut out = csv::writer(out)?;
                rows.without_rows().write_header(log, &mut out)?;
                rows.for_all_parts(self.job, &mut |part| {
                    part.write_rows(log, 0..part.row_count, &mut out)
                })?;
                out.flush()
            }),
        }
    }

    fn header(&self, table: &Table, all_rows: usize) -> Result<TableHeader, ServerError> {
        let mut top_variants = Vec::new();
        if self.request.kind == TableKind::Variants {
            let list = self
                .selection
                .log
                .variant_list(&self.selection.cases, self.job)?;
            let rows = list.page(0..TOP_VARIANTS, self.job)?.rows;
            top_variants.extend(rows.into_iter().map(|row| row.activities));
        }
        Ok(TableHeader {
            request: self.request.clone(),
            columns: table.columns.clone(),
            display: self.document.time_display(),
            all_rows,
            is_case_left_out: false,
            top_variants,
        })
    }

    fn rows(&self) -> Result<ServerRows<'_>, RequestError> {
        let kept = KeptCases::OnServer(self.selection.clone());
        let whole = |table| ServerRows::Whole {
            table,
            is_case_left_out: false,
        };
        Ok(match &self.request.kind {
            TableKind::Activities => {
                whole(elements::activity_table(self.document, &kept, self.job)?)
            }
            TableKind::Paths => whole(elements::path_table(self.document, &kept, self.job)?),
            TableKind::Variants => self.variants()?,
            TableKind::Cases => self.cases()?,
            TableKind::Values(key) => self.values(key)?,
            TableKind::Workload(key) => self.workload(key)?,
            TableKind::Events(case) => self.events(*case)?,
            TableKind::Deviations | TableKind::Alignments => {
                return Err(RequestError::needs_local_cases(CHECKING));
            }
        })
    }

    fn paged<'b, T: DeserializeOwned + 'b>(
        &self,
        mut list: ServerList<'b, T>,
        to_part: impl Fn(Vec<T>) -> TablePart + 'b,
    ) -> ServerRows<'b> {
        if let Some(sort) = self.request.sort {
            list.sort_by(sort.column, sort.is_descending);
        }
        list.search(&self.request.search);
        ServerRows::Paged(Box::new(ListAsTable { list, to_part }))
    }

    fn variants(&self) -> Result<ServerRows<'_>, ServerError> {
        let ServerSelection {
            log, cases, count, ..
        } = &self.selection;
        let is_approximate = log.method_for_cases(cases, self.job)? == MedianMethod::Approximate;
        Ok(self.paged(log.variant_list(cases, self.job)?, move |rows| {
            let median_of = |row: &VariantListRow| Some(row.durations.as_ref()?.stats()?.median);
            let medians = rows.iter().map(median_of).collect();
            let traces = rows.iter().map(|row| RowTrace {
                owner: TraceOwner::Variant { number: row.number },
                activities: row.activities.clone(),
            });
            TablePart {
                traces: traces.collect(),
                table: columns::with_sequences(columns::variant_columns(
                    Arc::new(rows),
                    medians,
                    *count,
                ))
                .with_approximate_medians(is_approximate),
            }
        }))
    }

    fn cases(&self) -> Result<ServerRows<'_>, ServerError> {
        let ServerSelection { log, cases, .. } = &self.selection;
        Ok(self.paged(log.case_list(cases, self.job)?, |rows| {
            let row_count = rows.len();
            let traces = rows.iter().map(|row| RowTrace {
                owner: TraceOwner::Case {
                    index: 0,
                    id: row.id.clone(),
                },
                activities: row.activities.clone(),
            });
            TablePart {
                traces: traces.collect(),
                table: columns::case_columns(
                    Arc::new(rows),
                    row_count,
                    &self.document.log.clock().zone,
                )
                .finish(),
            }
        }))
    }

    fn values<'b>(&'b self, key: &'b str) -> Result<ServerRows<'b>, ServerError> {
        let ServerSelection {
            log, cases, count, ..
        } = &self.selection;
        let scope = if self.document.is_reshaped() {
            ValueScope::Reshaped
        } else {
            ValueScope::WholeCase
        };
        let is_approximate = log.method_for_events(cases, self.job)? == MedianMethod::Approximate;
        Ok(
            self.paged(log.value_list(cases, key, scope, self.job)?, move |rows| {
                let rows = rows.into_iter().map(|row| ValueRow {
                    median_duration: row.case_durations.stats().map(|stats| stats.median),
                    value: row.value,
                    cases: row.cases,
                });
                TablePart {
                    table: columns::value_table(rows.collect(), key, *count)
                        .with_approximate_medians(is_approximate),
                    traces: Vec::new(),
                }
            }),
        )
    }

    fn workload<'b>(&'b self, key: &'b str) -> Result<ServerRows<'b>, ServerError> {
        let ServerSelection { log, cases, .. } = &self.selection;
        let shows_work = self
            .selection
            .counts_of_whole_log(self.job)?
            .has_activity_durations;
        let all_events = self.selection.unhidden_counts(self.job)?.event_count();
        let is_approximate = MedianMethod::for_count(all_events) == MedianMethod::Approximate;
        Ok(self.paged(
            log.workload_list(cases, key, shows_work, self.job)?,
            move |rows| {
                let rows = rows.into_iter().map(|row| WorkloadRow {
                    work: row.work.stats(),
                    waits: row.waits.stats(),
                    name: row.name,
                    events: row.events,
                    cases: row.cases,
                });
                TablePart {
                    table: workload::table_of(rows.collect(), key, all_events, shows_work)
                        .with_approximate_medians(is_approximate),
                    traces: Vec::new(),
                }
            },
        ))
    }

    fn events(&self, case: usize) -> Result<ServerRows<'_>, ServerError> {
        let ServerSelection { log, cases, .. } = &self.selection;
        let keys = log.event_keys(self.document.perspective(), self.job)?;
        let case = log.case(&log.id_of_case(case), &cases.filters, &keys, self.job)?;
        let events = case.events.into_iter().map(|event| EventRow {
            activity: event.activity,
            start: event.start,
            end: event.end,
            values: event.values,
        });
        let shows_durations = self
            .selection
            .counts_of_whole_log(self.job)?
            .has_activity_durations;
        Ok(ServerRows::Whole {
            table: columns::event_table(
                events.collect(),
                &keys,
                &self.document.log,
                self.document.node_title(),
                shows_durations,
            ),
            is_case_left_out: !case.is_kept,
        })
    }

    /// Only the cases on a page get an index, so that writing all of them keeps none.
    fn with_case_index(&self, mut trace: RowTrace) -> RowTrace {
        if let TraceOwner::Case { index, id } = &mut trace.owner {
            *index = self.selection.log.index_of_case(id);
        }
        trace
    }
}

impl ListedVariants for Vec<VariantListRow> {
    fn number(&self, row: usize) -> u64 {
        self[row].number
    }

    fn cases(&self, row: usize) -> u64 {
        self[row].cases
    }

    fn activities(&self, row: usize) -> &[ActivityId] {
        &self[row].activities
    }
}

impl ListedCases for Vec<CaseListRow> {
    fn id(&self, row: usize) -> String {
        self[row].id.clone()
    }

    fn variant_number(&self, row: usize) -> u64 {
        self[row].variant_number
    }

    fn event_count(&self, row: usize) -> usize {
        self[row].activities.len()
    }

    fn span(&self, row: usize) -> Option<TimeSpan> {
        self[row].span()
    }

    fn microseconds(&self, row: usize) -> Option<i64> {
        self[row].microseconds
    }
}
