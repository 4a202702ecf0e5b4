//! Requests for long lists, which are answered one page of rows at a time.

use std::ops::Range;
use std::sync::Arc;

use crate::analysis::{Document, LogRequest, RequestError};
use crate::support::job::Job;

/// Describes a list that may have millions of rows. A [`PageRequest`] asks for some of them.
pub(crate) trait ListRequest: Clone + PartialEq + Send + 'static {
    /// What is said once about the whole list, such as its columns.
    type Header: Send + Sync;
    type Row: Send + Sync;

    fn page(
        &self,
        document: &Arc<Document>,
        rows: Range<usize>,
        job: &Job,
    ) -> Result<RowPage<Self>, RequestError>;
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PageRequest<L> {
    pub(crate) list: L,
    /// The range may reach past the end of the list.
    pub(crate) rows: Range<usize>,
}

impl<L: ListRequest> LogRequest for PageRequest<L> {
    type Response = Arc<RowPage<L>>;

    fn answer(&self, document: &Arc<Document>, job: &Job) -> Result<Self::Response, RequestError> {
        self.list
            .page(document, self.rows.clone(), job)
            .map(Arc::new)
    }
}

pub(crate) struct RowPage<L: ListRequest> {
    pub(crate) header: L::Header,
    /// The number of rows in the whole list.
    pub(crate) row_count: usize,
    first_row: usize,
    rows: Vec<L::Row>,
}

impl<L: ListRequest> RowPage<L> {
    /// Builds those of the wanted rows that a list of `row_count` rows has.
    pub(super) fn new(
        header: L::Header,
        row_count: usize,
        wanted: Range<usize>,
        build_row: impl Fn(usize) -> L::Row,
    ) -> Self {
        let rows = (wanted.start..wanted.end.min(row_count))
            .map(build_row)
            .collect();
        Self {
            header,
            row_count,
            first_row: wanted.start,
            rows,
        }
    }

    /// Returns the row with this index in the whole list, if it is on this page.
    pub(crate) fn row(&self, index: usize) -> Option<&L::Row> {
        self.rows.get(index.checked_sub(self.first_row)?)
    }
}
