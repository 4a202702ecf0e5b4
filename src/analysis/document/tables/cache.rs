//! The latest tables, kept so that scrolling to another page does not filter and sort again.

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::filtered_cases::FilteredCases;
use super::table::Table;
use super::{TableRequest, contents};
use crate::analysis::{Document, RequestError};
use crate::filter::Filters;
use crate::support::job::{Cancelled, Job};

/// The cache keeps at most this many tables, each of another kind.
const MAX_TABLES: usize = 4;

/// The lock is held while an entry is computed, so that requests which need the same cases compute
/// them once. Only workers take it.
#[derive(Default)]
pub(in crate::analysis::document) struct TableCache(Mutex<Option<TablesOfFilters>>);

struct TablesOfFilters {
    filters: Filters,
    cases: Arc<FilteredCases>,
    /// The newest table comes first.
    tables: Vec<Arc<SortedTable>>,
}

pub(super) struct SortedTable {
    request: TableRequest,
    pub(super) cases: Arc<FilteredCases>,
    pub(super) table: Table,
    /// The rows that match the search, in the requested order.
    pub(super) order: Vec<u32>,
}

impl TableCache {
    pub(super) fn filtered_cases(
        &self,
        document: &Document,
        filters: &Filters,
        job: &Job,
    ) -> Result<Arc<FilteredCases>, RequestError> {
        let mut slot = self.lock(job)?;
        Ok(Arc::clone(
            &entry_for(&mut slot, document, filters, job)?.cases,
        ))
    }

    pub(super) fn sorted_table(
        &self,
        document: &Document,
        request: &TableRequest,
        job: &Job,
    ) -> Result<Arc<SortedTable>, RequestError> {
        let mut slot = self.lock(job)?;
        let entry = entry_for(&mut slot, document, &request.filters, job)?;
        if let Some(known) = entry.tables.iter().find(|table| table.request == *request) {
            return Ok(Arc::clone(known));
        }
        let table = contents::build(&entry.cases, request, document, job)?;
        let sorted = Arc::new(SortedTable {
            request: request.clone(),
            cases: Arc::clone(&entry.cases),
            order: table.order(request.sort, &request.search),
            table,
        });
        entry
            .tables
            .retain(|other| other.request.kind != request.kind);
        entry.tables.insert(0, Arc::clone(&sorted));
        entry.tables.truncate(MAX_TABLES);
        Ok(sorted)
    }

    /// A request that was superseded while it waited for the lock does no work.
    fn lock(&self, job: &Job) -> Result<MutexGuard<'_, Option<TablesOfFilters>>, Cancelled> {
        // Entries are stored only when they are complete, so a worker's panic leaves them valid.
        let slot = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        job.check()?;
        Ok(slot)
    }
}

/// Keeps the entry if it is of these filters, and otherwise replaces it.
fn entry_for<'a>(
    slot: &'a mut Option<TablesOfFilters>,
    document: &Document,
    filters: &Filters,
    job: &Job,
) -> Result<&'a mut TablesOfFilters, RequestError> {
    let entry = match slot.take().filter(|entry| entry.filters == *filters) {
        Some(entry) => entry,
        None => TablesOfFilters {
            filters: filters.clone(),
            cases: Arc::new(FilteredCases::new(
                Arc::clone(&document.log),
                document.select(filters, job)?,
            )),
            tables: Vec::new(),
        },
    };
    Ok(slot.insert(entry))
}

impl fmt::Debug for TableCache {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("TableCache").finish_non_exhaustive()
    }
}
