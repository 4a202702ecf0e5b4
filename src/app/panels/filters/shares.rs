//! The shares that one list of the filter panel shows, which follow the other filters.

use egui::Context;

use crate::analysis::document::shares::{ListShares, ShareList, SharesRequest};
use crate::app::state::OpenLog;
use crate::app::tasks::LatestResponse;
use crate::app::widgets::ShareRow;
use crate::filter::Filters;

#[derive(Default)]
pub(super) struct LatestShares {
    response: LatestResponse<SharesRequest>,
}

impl LatestShares {
    pub(super) fn update(
        &mut self,
        ctx: &Context,
        log: &OpenLog,
        list: &ShareList,
        filters: &Filters,
    ) -> RowShares<'_> {
        self.response.poll();
        let request = SharesRequest::new(list.clone(), filters);
        self.response.ask(ctx, &log.document, request);
        RowShares {
            filtered: self.response.value().filter(|shares| shares.list == *list),
            ..RowShares::of_whole_log(log)
        }
    }
}

/// The numbers of a list's rows. They are those of the whole log until others have been counted.
#[derive(Clone, Copy)]
pub(super) struct RowShares<'a> {
    filtered: Option<&'a ListShares>,
    log_cases: u64,
}

impl RowShares<'_> {
    pub(super) fn of_whole_log(log: &OpenLog) -> Self {
        Self {
            filtered: None,
            log_cases: log.facets.case_count,
        }
    }

    /// Returns the number of cases that the shares are taken of.
    pub(super) fn all_cases(self) -> u64 {
        self.filtered
            .map_or(self.log_cases, |shares| shares.all_cases)
    }

    /// `cases_in_log` is what the row counts in the whole log.
    pub(super) fn row(self, index: usize, name: &str, cases_in_log: u64) -> ShareRow<'_> {
        ShareRow {
            name,
            count: self
                .filtered
                .map_or(cases_in_log, |shares| shares.cases_by_row[index]),
            total: self.all_cases(),
        }
    }
}
