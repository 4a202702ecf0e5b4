//! Opens a table as a log. Its columns get their roles here, and [`scans`] finds what it holds.

mod scans;
mod times;

use std::collections::BTreeMap;
use std::sync::Arc;

use self::times::add_times;
use super::sql::columns::ServerColumn;
use super::sql::list;
use super::sql::rows::EventRows;
use super::{Connection, ServerError, ServerLog, TableAddress, TableName};
use crate::formats::text_rows::{self, RowsPreview};
use crate::formats::{ImportError, ImportOptions, ImportPreview};
use crate::log::{EventLog, ImportReport, Lifecycle, Remedy};
use crate::support::human::listed;
use crate::support::job::Job;

/// The roles are guessed from this many rows.
const SAMPLE_ROWS: usize = 2_000;
const NEEDS_VIEW: &str =
    "make a view on the server that has the column as it should be, and open that";

#[derive(Clone, Debug)]
pub(crate) struct ServerTable {
    pub(crate) connection: Arc<Connection>,
    pub(crate) name: TableName,
}

pub(crate) struct OpenedServerLog {
    pub(crate) log: ServerLog,
    pub(crate) report: ImportReport,
}

impl PartialEq for ServerTable {
    fn eq(&self, other: &Self) -> bool {
        self.address() == other.address()
    }
}

impl ServerTable {
    pub(crate) fn address(&self) -> TableAddress {
        TableAddress {
            server: self.connection.address().clone(),
            table: self.name.clone(),
        }
    }

    /// Returns some rows and how they would be read, as for a file.
    pub(crate) fn preview(
        &self,
        options: &ImportOptions,
        job: &Job,
    ) -> Result<ImportPreview, ServerError> {
        let columns = self.columns(&mut ImportReport::default(), job)?;
        let mut preview = self.sample(&columns, options, job)?.preview;
        preview.problem = self
            .check_options(&preview.resolved)
            .err()
            .or(preview.problem);
        Ok(preview)
    }

    pub(crate) fn open(
        &self,
        options: &ImportOptions,
        job: &Job,
    ) -> Result<OpenedServerLog, ServerError> {
        let mut report = ImportReport::default();
        let mut columns = self.columns(&mut report, job)?;
        let RowsPreview { preview, roles } = self.sample(&columns, options, job)?;
        self.check_options(&preview.resolved)?;
        if let Some(problem) = preview.problem {
            return Err(problem.into());
        }
        for (column, key) in columns.iter_mut().zip(preview.names) {
            column.key = key;
        }
        report.guesses = preview.report.guesses;
        report.has_month_first_dates = preview.report.has_month_first_dates;
        let mut options = preview.resolved;
        let mut rows = EventRows {
            table: self.name.clone(),
            columns,
            roles,
            time_keys: Vec::new(),
            start: None,
            end: None,
            placeholders: Vec::new(),
            has_untimed_events: false,
            nodes: BTreeMap::new(),
            transitions: Vec::new(),
        };
        let format = options.time_format.as_deref().unwrap_or_default();
        let is_month_first = format.starts_with("%m") || report.has_month_first_dates;
        add_times(&mut rows, &options, is_month_first)?;
        self.check_times(&rows, &options, job)?;

        let activities = self.find_activities(&mut rows, job)?;
        let span = self.find_span(&mut rows, &mut report, job)?;
        let case_count = self.count_cases(&mut rows, &options, &mut report, job)?;
        report.notes.push(
            "The log stays on the server, where the checks for duplicates, damaged ids and similar names don't run."
                .to_owned(),
        );
        if rows.roles.lifecycle == Lifecycle::Pair {
            options.lifecycle = Lifecycle::Pair;
        }
        let log = ServerLog {
            connection: Arc::clone(&self.connection),
            outline: EventLog::outline(
                activities,
                &rows.attribute_keys(),
                rows.roles.clone(),
                span,
            ),
            rows,
            case_count,
            options,
        };
        Ok(OpenedServerLog { log, report })
    }

    fn cannot_read(&self, cause: &str, help: &str) -> ImportError {
        ImportError::in_source(&self.name.to_string(), cause, help)
    }

    fn columns(
        &self,
        report: &mut ImportReport,
        job: &Job,
    ) -> Result<Vec<ServerColumn>, ServerError> {
        let sql = format!("SELECT * FROM {} LIMIT 0", self.name.to_sql());
        let mut columns = Vec::new();
        let mut without_text = Vec::new();
        for column in &self.connection.result(&sql, job)?.columns {
            match ServerColumn::new(column) {
                Some(usable) => columns.push(usable),
                None => without_text.push(column.name.clone()),
            }
        }
        if columns.is_empty() {
            return Err(self
                .cannot_read("it has no column of text, numbers or times", NEEDS_VIEW)
                .into());
        }
        if !without_text.is_empty() {
            let names = listed(&without_text);
            report.warn_in_general(format!(
                "left out the columns that hold lists, records or bytes: {names}"
            ));
        }
        Ok(columns)
    }

    fn sample(
        &self,
        columns: &[ServerColumn],
        options: &ImportOptions,
        job: &Job,
    ) -> Result<RowsPreview, ServerError> {
        let texts = list(columns.iter().map(ServerColumn::text));
        let sql = format!(
            "SELECT {texts} FROM {} LIMIT {SAMPLE_ROWS}",
            self.name.to_sql()
        );
        let rows = self.connection.rows(&sql, job)?;
        let names = columns.iter().map(|column| column.key.clone()).collect();
        Ok(text_rows::preview(
            &self.name.to_string(),
            names,
            rows,
            options,
        )?)
    }

    fn check_options(&self, options: &ImportOptions) -> Result<(), ImportError> {
        let is_set = |role: &Option<String>| role.as_ref().is_some_and(|name| !name.is_empty());
        let mut remedies = options.remedies.iter();
        let unsupported = if options.wide {
            "a table with one row for each case".to_owned()
        } else if options.other_files().next().is_some() {
            "further files".to_owned()
        } else if is_set(&options.start_time_of_day) && !is_set(&options.start) {
            "a start and an end on one date".to_owned()
        } else if let Some(remedy) = remedies.find(|&&remedy| remedy != Remedy::KeepPlaceholders) {
            format!("the remedy {}", remedy.name())
        } else {
            return Ok(());
        };
        let help =
            "make a view on the server with one row for each event, as it should be, and open that";
        Err(self.cannot_read(&format!("a log on a server can't have {unsupported}"), help))
    }
}
