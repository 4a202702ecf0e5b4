//! How many cases stand behind each row of the filter panel, under the other filters.

use std::sync::Arc;

use crate::analysis::{Document, LogRequest, RequestError};
use crate::filter::{Filter, Filters};
use crate::mining::{self, facets};
use crate::support::job::Job;
use crate::support::timings::Timings;

/// A list of the filter panel. Its rows are those of the whole log, in the order of its facets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum ShareList {
    Variants,
    Activities,
    Values { key: String },
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SharesRequest {
    list: ShareList,
    filters: Filters,
}

#[derive(Debug)]
pub(crate) struct ListShares {
    pub(crate) list: ShareList,
    /// The number of cases that the shares are taken of.
    pub(crate) all_cases: u64,
    pub(crate) cases_by_row: Vec<u64>,
}

impl SharesRequest {
    /// Ticks in one list add up, so the list's own filter is left out. Otherwise the first tick
    /// would set all other rows to 0.
    pub(crate) fn new(list: ShareList, filters: &Filters) -> Self {
        let mut filters = filters.clone();
        let own_filter = filters.iter().position(|filter| match (filter, &list) {
            (Filter::Variants { .. }, ShareList::Variants) => true,
            (Filter::Attribute { key, .. }, ShareList::Values { key: own_key }) => key == own_key,
            _ => false,
        });
        if let Some(index) = own_filter {
            filters.remove(index);
        }
        Self { list, filters }
    }
}

impl LogRequest for SharesRequest {
    type Response = ListShares;

    fn answer(&self, document: &Arc<Document>, job: &Job) -> Result<ListShares, RequestError> {
        let log = &document.log;
        // The rows are of the whole cases, and reshaping only decides which of them count.
        let reshaped = document.reshaped(&self.filters, job, &mut Timings::default())?;
        if let Some(selection) = reshaped.server_selection(&self.filters, job)? {
            return Ok(selection.shares(&self.list, document, job)?);
        }
        let selection = reshaped.select(&self.filters, job)?;
        job.check()?;
        let cases_by_row = match &self.list {
            ShareList::Variants => mining::cases_by_variant(log, &selection),
            ShareList::Activities => {
                facets::count_activities(&document.facets().activities, log, &selection)
            }
            ShareList::Values { key } => {
                let facet = document.facets().attribute(key);
                facet.map_or(Vec::new(), |facet| facet.count_values(log, &selection))
            }
        };
        Ok(ListShares {
            list: self.list.clone(),
            all_cases: selection.cases.count_ones(..) as u64,
            cases_by_row,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::testing::document;
    use crate::log::testing::log;

    /// The teams 0, 1 and 2 take the cases in turn.
    fn shares(list: ShareList, filters: Vec<Filter>) -> ListShares {
        let request = SharesRequest::new(list, &filters.into());
        let document = document(log("4: a b; 2: a c"));
        request.answer(&document, &Job::default()).unwrap()
    }

    fn with(activity: &str) -> Filter {
        let activity = activity.to_owned();
        Filter::With { activity }
    }

    #[test]
    fn shares_follow_the_other_filters_and_rows_keep_their_order() {
        let activities = shares(ShareList::Activities, vec![with("c")]);
        assert_eq!(activities.all_cases, 2);
        assert_eq!(activities.cases_by_row, [2, 0, 2]);
        assert_eq!(
            shares(ShareList::Variants, vec![with("c")]).cases_by_row,
            [0, 2]
        );
    }

    #[test]
    fn a_tick_in_a_list_does_not_change_that_list() {
        let key = "team".to_owned();
        let ticked = Filter::Attribute {
            key: key.clone(),
            values: ["1".to_owned()].into(),
        };
        let teams = shares(ShareList::Values { key }, vec![ticked.clone(), with("b")]);
        assert_eq!(teams.all_cases, 4);
        assert_eq!(teams.cases_by_row, [2, 1, 1]);
        assert_eq!(
            shares(ShareList::Variants, vec![ticked]).cases_by_row,
            [1, 1]
        );
    }
}
