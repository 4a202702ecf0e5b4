//! Reads tables that have one event in each row, whatever kind of file they come in.
//!
//! [`delimited`], [`workbook`] and [`parquet`] only yield rows of text. The rest is shared:
//! [`sample`] finds the header, [`columns`] gives columns their roles, and [`converter`] turns each
//! row into an event. A new kind of table passes its rows to [`InputTable::from_rows`].

mod columns;
mod converter;
pub(super) mod delimited;
mod guessing;
mod headers;
mod numbers;
pub(super) mod parquet;
mod picker;
mod records;
mod sample;
#[cfg(test)]
mod tests;
pub(super) mod workbook;

use unicode_normalization::UnicodeNormalization;

use self::columns::ColumnRoles;
use self::converter::RowConverter;
use self::delimited::DelimitedText;
use self::sample::{InputRow, SAMPLE_ROWS, TableSample};
use super::batch::EventBatch;
use super::preview::PreviewData;
use super::times::{self, StartAndEnd, TimeParser};
use super::{ImportOptions, ImportedLog, ReadError};
use crate::log::{AttributeRoles, ImportReport};
use crate::support::job::Job;

/// A table whose header and roles have been found from its first rows.
pub(super) struct InputTable<'a> {
    converter: RowConverter,
    rows: RowSource<'a>,
    report: ImportReport,
    /// The names of all sheets, if the table is in a workbook.
    sheets: Vec<String>,
}

/// All rows of a table, including its title and its header.
enum RowSource<'a> {
    /// Delimited text is parsed in chunks on all cores.
    Delimited(DelimitedText<'a>),
    Sequential(Box<dyn Iterator<Item = Result<InputRow, ReadError>> + 'a>),
}

impl<'a> InputTable<'a> {
    fn new(
        first_rows: Vec<InputRow>,
        rows: RowSource<'a>,
        options: &ImportOptions,
        mut report: ImportReport,
    ) -> Result<Self, ReadError> {
        let time_parser = TimeParser::new(options)?;
        let sample = TableSample::new(first_rows, &time_parser)?;
        let columns = ColumnRoles::find(&sample, options, &time_parser)?;
        sample.report_header(&mut report);
        columns.report_guesses(&sample.names, options, &mut report);
        Ok(Self {
            converter: RowConverter::new(sample, columns, time_parser),
            rows,
            report,
            sheets: Vec::new(),
        })
    }

    fn from_rows(
        rows: impl Iterator<Item = Result<InputRow, ReadError>> + 'a,
        options: &ImportOptions,
        report: ImportReport,
    ) -> Result<Self, ReadError> {
        let mut rows = rows.filter(|row| !row.as_ref().is_ok_and(InputRow::is_blank));
        let first_rows: Vec<InputRow> =
            rows.by_ref().take(SAMPLE_ROWS).collect::<Result<_, _>>()?;
        let all_rows = first_rows.clone().into_iter().map(Ok).chain(rows);
        let source = RowSource::Sequential(Box::new(all_rows));
        Self::new(first_rows, source, options, report)
    }

    pub(super) fn read(self, options: &ImportOptions, job: &Job) -> Result<ImportedLog, ReadError> {
        let converter = &self.converter;
        converter.check_required_roles()?;
        let roles = converter.roles(options);
        let mut batch = converter.empty_batch();
        match self.rows {
            RowSource::Delimited(text) => text.read(converter, |next| {
                batch.append(next);
                batch.check_limits(&roles.activity)
            })?,
            RowSource::Sequential(rows) => {
                for row in rows {
                    converter.add_row(&mut batch, &row?)?;
                    job.check()?;
                    batch.check_limits(&roles.activity)?;
                }
            }
        }
        normalize_values(&mut batch, &roles);
        batch.into_import(&roles, &converter.time_names(), self.report, job)
    }

    pub(super) fn preview(mut self, options: &ImportOptions) -> PreviewData {
        let converter = self.converter;
        let mut time_columns = StartAndEnd::default();
        for (event, row) in converter.sample.rows.iter().enumerate() {
            converter.add_times(&mut time_columns, event, row);
        }
        let time_names = converter.time_names();
        let times = times::resolve(time_columns, &time_names, &mut self.report);
        let roles = converter.roles(options);
        let role_error = converter.check_required_roles().err();
        let TableSample { names, rows, .. } = converter.sample;
        PreviewData {
            names,
            rows: rows.into_iter().map(|row| row.cells).collect(),
            roles,
            time_names,
            times,
            role_error,
            report: self.report,
            sheets: self.sheets,
            classifiers: None,
        }
    }
}

/// Recognises columns of numbers, and merges case ids and activity names that look exactly alike.
fn normalize_values(batch: &mut EventBatch, roles: &AttributeRoles) {
    for column in &mut batch.table.event_attributes.columns {
        let holds_names = column.key == roles.case || roles.activity.contains(&column.key);
        if !holds_names {
            numbers::convert_if_numeric(column);
        } else if !column.values.iter().all(str::is_ascii) {
            column.respell(|name| name.replace('\u{a0}', " ").nfc().collect());
        }
    }
}
