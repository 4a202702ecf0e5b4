//! The questions that a [`ServerLog`] answers. No answer grows with the number of events, apart from
//! those that write a whole table or bring the cases.

pub(crate) mod attributes;
mod bringing;
pub(crate) mod cases;
pub(crate) mod counts;
pub(crate) mod durations;
pub(crate) mod lists;
mod over_time;
pub(crate) mod paging;
pub(crate) mod parts;
mod variants;

use serde::Deserialize;

use super::sql::case_query::CaseQuery;
use super::{ServerError, ServerLog};
use crate::graph::Frequency;
use crate::log::{Time, TimeSpan};
use crate::support::job::Job;

/// How often the cases have one number.
#[derive(Deserialize)]
struct KeyCount {
    _part: u64,
    key: i64,
    count: u64,
    cases: u64,
    max_repeats: u32,
}

impl KeyCount {
    fn frequency(&self) -> Frequency {
        Frequency {
            count: self.count,
            cases: self.cases,
            max_repeats: self.max_repeats,
        }
    }
}

/// Returns a query of [`KeyCount`] rows. `keys` is an array of numbers for each case.
fn count_keys_sql(query: &CaseQuery<'_>, part: &str, keys: &str) -> String {
    format!(
        "SELECT {part}, item, sum(repeats), count(*), max(repeats) FROM {} \
         CROSS JOIN UNNEST(array_histogram({keys})) AS items(item, repeats) GROUP BY 1, 2",
        query.finish()
    )
}

impl ServerLog {
    fn count_keys(
        &self,
        query: &CaseQuery<'_>,
        keys: &str,
        job: &Job,
    ) -> Result<Vec<KeyCount>, ServerError> {
        self.connection.rows(&count_keys_sql(query, "1", keys), job)
    }
}

fn time_of(microseconds: Option<i64>) -> Option<Time> {
    Some(Time::from_microseconds(microseconds?).unwrap_or(Time::NEVER))
}

fn span_of(start: Option<i64>, end: Option<i64>) -> Option<TimeSpan> {
    TimeSpan::between(time_of(start), time_of(end))
}
