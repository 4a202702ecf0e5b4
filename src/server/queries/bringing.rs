//! Brings the rows of some cases here, where they are read as those of a file would be.

use crate::filter::Filters;
use crate::formats::{ImportedLog, text_rows};
use crate::log::Remedy;
use crate::server::connection::parse_row;
use crate::server::sql::case_query::{CASE_ID, CaseQuery};
use crate::server::sql::columns::ServerColumn;
use crate::server::sql::list;
use crate::server::{ServerCases, ServerError, ServerLog};
use crate::support::job::Job;

impl ServerLog {
    /// Returns the whole cases that the filters keep, with their imported names. The rows are sorted
    /// as the server sorts them, so that events at the same time keep their order.
    pub(crate) fn bring(&self, filters: &Filters, job: &Job) -> Result<ImportedLog, ServerError> {
        if self.counts_with_nothing_hidden(filters, job)?.case_count() == 0 {
            return Err(ServerError::failed(
                "no case matches the filters, so there is none to bring",
            ));
        }
        let mut query = CaseQuery::new(self, job);
        query.select(&ServerCases::kept_by(filters))?;
        let rows = &self.rows;
        let case_id = rows.case_id();
        let sql = format!(
            "SELECT {} {} AND {case_id} IN (SELECT {CASE_ID} FROM {}) ORDER BY {case_id}, {}",
            list(rows.columns.iter().map(ServerColumn::text)),
            rows.source(),
            query.finish(),
            list(rows.sort_keys().keys)
        );
        let mut statement = self.connection.stream(&sql, job)?;
        let mut failure = None;
        let pages = std::iter::from_fn(|| {
            let page = statement.next_rows().and_then(|rows| {
                let cells =
                    rows.map(|rows| rows.iter().map(parse_row).collect::<Result<Vec<_>, _>>());
                cells.transpose()
            });
            page.unwrap_or_else(|error| {
                failure = Some(error);
                None
            })
        });
        let mut options = self.options.clone();
        // Some of the cases alone could suggest another lifecycle, or a file in reverse order.
        options.lifecycle = rows.roles.lifecycle;
        options
            .remedies
            .extend([Remedy::KeepTies, Remedy::KeepFooters]);
        let names = rows
            .columns
            .iter()
            .map(|column| column.key.clone())
            .collect();
        let import = text_rows::read(
            &rows.table.to_string(),
            names,
            pages.flatten(),
            &options,
            job,
        );
        if let Some(failure) = failure {
            return Err(failure);
        }
        let mut import = import?;
        let is_users_choice = |remedy: Remedy| self.options.remedies.contains(&remedy);
        import
            .report
            .changes
            .retain(|change| change.remedy.is_some_and(is_users_choice));
        Ok(import)
    }
}
