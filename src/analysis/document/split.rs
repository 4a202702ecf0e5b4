//! Splitting the cases of a view into groups to compare.

use std::sync::Arc;

use crate::analysis::{Document, LogRequest, RequestError};
use crate::filter::{self, Filter, Filters};
use crate::support::human::quoted;
use crate::support::job::Job;
use crate::support::timings::Timings;

/// Asks for one filter for each group that the filtered cases fall into.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SplitRequest {
    pub(crate) filters: Filters,
    pub(crate) by: SplitBy,
    pub(crate) max_groups: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum SplitBy {
    /// The year in which a case starts, the earliest first.
    Year,
    /// The value of the attribute with this key, the one with the most cases first.
    Attribute(String),
}

#[derive(Debug)]
pub(crate) struct SplitGroups {
    /// The filters of the first groups, up to the requested maximum.
    pub(crate) filters: Vec<Filter>,
    /// The number of all groups.
    pub(crate) group_count: usize,
}

impl SplitGroups {
    pub(crate) fn is_truncated(&self) -> bool {
        self.filters.len() < self.group_count
    }
}

impl SplitBy {
    /// Returns the error message for a split that gives fewer than two groups.
    pub(crate) fn too_few_groups(&self) -> String {
        let groups = match self {
            Self::Year => "years".to_owned(),
            Self::Attribute(key) => format!("values of {}", quoted(key)),
        };
        format!("these cases have fewer than two {groups}, so there is nothing to compare")
    }
}

impl LogRequest for SplitRequest {
    type Response = SplitGroups;

    fn answer(&self, document: &Arc<Document>, job: &Job) -> Result<SplitGroups, RequestError> {
        let document = document.reshaped(&self.filters, job, &mut Timings::default())?;
        if let Some(selection) = document.server_selection(&self.filters, job)? {
            return Ok(selection.split(&self.by, self.max_groups, job)?);
        }
        let cases = document.select(&self.filters, job)?.cases;
        let mut filters = match &self.by {
            SplitBy::Year => filter::split_by_year(document.prepared_log(), &cases),
            SplitBy::Attribute(key) => filter::split_by_value(&document.log, &cases, key)?,
        };
        let group_count = filters.len();
        filters.truncate(self.max_groups);
        Ok(SplitGroups {
            filters,
            group_count,
        })
    }
}
