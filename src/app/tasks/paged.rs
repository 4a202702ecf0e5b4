//! A long list of which only the rows around the visible ones are fetched.

use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use egui::Context;

use super::latest::LatestResponse;
use crate::analysis::Document;
use crate::analysis::document::paging::{ListRequest, PageRequest, RowPage};

/// A page is the block that has the first visible row, and one block on either side. A block has
/// more rows than any screen shows.
const BLOCK_ROWS: usize = 160;
/// After a jump of the scroll bar, a frame waits this long for its rows. A page of a table that is
/// already sorted takes less, so the rows do not flash empty.
const JUMP_TIMEOUT: Duration = Duration::from_millis(4);

pub(crate) struct PagedList<L: ListRequest> {
    rows: Range<usize>,
    response: LatestResponse<PageRequest<L>>,
}

impl<L: ListRequest> Default for PagedList<L> {
    fn default() -> Self {
        Self {
            rows: rows_around(0),
            response: LatestResponse::default(),
        }
    }
}

impl<L: ListRequest> PagedList<L> {
    /// Asks for this list if it is another than before, and returns the newest page.
    pub(crate) fn update(
        &mut self,
        ctx: &Context,
        document: &Arc<Document>,
        list: L,
    ) -> Option<Arc<RowPage<L>>> {
        self.response.poll();
        let request = PageRequest {
            list,
            rows: self.rows.clone(),
        };
        self.response.ask(ctx, document, request);
        self.response.value().cloned()
    }

    /// Fetches the rows around this one if they have not been asked for, and returns the newest
    /// page.
    pub(crate) fn page_at(&mut self, ctx: &Context, row: usize) -> Option<Arc<RowPage<L>>> {
        let wanted = rows_around(row);
        if wanted != self.rows {
            self.rows = wanted;
            let list = self.response.request()?.list.clone();
            let document = Arc::clone(self.response.document()?);
            let page = self.update(ctx, &document, list);
            if page.is_none_or(|page| page.row(row).is_none()) {
                self.response.wait(JUMP_TIMEOUT);
            }
        }
        self.response.value().cloned()
    }

    pub(crate) fn is_working(&self) -> bool {
        self.response.is_working()
    }
}

fn rows_around(row: usize) -> Range<usize> {
    let block = row / BLOCK_ROWS;
    block.saturating_sub(1) * BLOCK_ROWS..(block + 2) * BLOCK_ROWS
}
