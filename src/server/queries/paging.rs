//! Sorts, searches and pages a list on the server.

use std::marker::PhantomData;
use std::ops::Range;

use serde::de::DeserializeOwned;

use crate::server::connection::parse_row;
use crate::server::sql::columns::number_of;
use crate::server::sql::{list, text};
use crate::server::{ServerError, ServerLog};
use crate::support::job::Job;

/// Rows are fetched in at least two whole blocks of this size, since every query reads the table.
const ROWS_PER_BLOCK: usize = 2_000;

/// A list of any length, whose rows are read as `T`.
pub(crate) struct ServerList<'a, T> {
    log: &'a ServerLog,
    query: ListQuery,
    /// The condition for the text that the user searches for.
    search_condition: String,
    /// The order that the user has chosen, which comes before the list's own.
    order: Vec<String>,
    row_type: PhantomData<T>,
}

pub(super) struct ListQuery {
    pub(super) sql: String,
    /// What each column of the table in the window is sorted by.
    pub(super) sort_keys: Vec<Vec<String>>,
    /// The list's own order, which tells any two rows apart.
    pub(super) own_order: String,
    /// The column of text that a search looks at.
    pub(super) searched_column: Option<&'static str>,
}

pub(crate) struct ListPage<T> {
    pub(crate) rows: Vec<T>,
    /// The number of rows in the whole list.
    pub(crate) row_count: usize,
}

impl<'a, T: DeserializeOwned> ServerList<'a, T> {
    pub(super) fn new(log: &'a ServerLog, query: ListQuery) -> Self {
        Self {
            log,
            query,
            search_condition: "true".to_owned(),
            order: Vec::new(),
            row_type: PhantomData,
        }
    }

    /// Equal rows keep their order, and empty cells go last.
    pub(crate) fn sort_by(&mut self, column: usize, is_descending: bool) {
        let direction = if is_descending { "DESC" } else { "ASC" };
        let keys = self.query.sort_keys.get(column).into_iter().flatten();
        self.order = keys
            .map(|key| format!("{key} {direction} NULLS LAST"))
            .collect();
    }

    /// Keeps the rows that have this text, in any letter case.
    pub(crate) fn search(&mut self, wanted: &str) {
        let wanted = wanted.trim().to_lowercase();
        self.search_condition = match self.query.searched_column {
            _ if wanted.is_empty() => "true".to_owned(),
            Some(column) => format!("strpos(lower({column}), {}) > 0", text(&wanted)),
            None => "false".to_owned(),
        };
    }

    /// The range may reach past the end of the list.
    pub(crate) fn page(&self, wanted: Range<usize>, job: &Job) -> Result<ListPage<T>, ServerError> {
        let offset = wanted.start / ROWS_PER_BLOCK * ROWS_PER_BLOCK;
        let limit = ROWS_PER_BLOCK * (1 + wanted.len().div_ceil(ROWS_PER_BLOCK).max(1));
        let sql = format!("{} OFFSET {offset} LIMIT {limit}", self.sorted_sql());
        let block = self.log.connection.result(&sql, job)?;
        let has_last_row = block.rows.len() < limit && (offset == 0 || !block.rows.is_empty());
        let row_count = if has_last_row {
            offset + block.rows.len()
        } else {
            self.count_where(&self.search_condition, job)?
        };
        let rows = block
            .rows
            .iter()
            .skip(wanted.start - offset)
            .take(wanted.len());
        Ok(ListPage {
            rows: rows.map(parse_row).collect::<Result<_, _>>()?,
            row_count,
        })
    }

    pub(crate) fn count_before_search(&self, job: &Job) -> Result<usize, ServerError> {
        self.count_where("true", job)
    }

    fn count_where(&self, condition: &str, job: &Job) -> Result<usize, ServerError> {
        let sql = format!(
            "SELECT count(*) FROM ({}) WHERE {condition}",
            self.query.sql
        );
        let [count] = self.log.connection.row(&sql, job)?;
        Ok(count)
    }

    /// Passes all rows to `take`, some at a time.
    pub(crate) fn for_all_rows<E: From<ServerError>>(
        &self,
        job: &Job,
        mut take: impl FnMut(Vec<T>) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut statement = self.log.connection.stream(&self.sorted_sql(), job)?;
        while let Some(rows) = statement.next_rows()? {
            take(rows.iter().map(parse_row).collect::<Result<_, _>>()?)?;
        }
        Ok(())
    }

    fn sorted_sql(&self) -> String {
        let order = list(self.order.iter().chain([&self.query.own_order]));
        format!(
            "SELECT * FROM ({}) WHERE {} ORDER BY {order}",
            self.query.sql, self.search_condition
        )
    }
}

/// Digits at the end of a text count as a number, so that A9 comes before A10.
pub(super) fn text_sort_keys(column: &str) -> Vec<String> {
    let number = number_of(column);
    vec![
        format!("IF({number} IS NULL, lower(regexp_replace({column}, '[0-9]+$')), '')"),
        format!("coalesce({number}, try_cast(regexp_extract({column}, '[0-9]+$') AS double), -1)"),
    ]
}
