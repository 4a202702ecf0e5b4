//! Reads tables, whatever kind of file they come in.
//!
//! [`delimited`], [`json_lines`], [`workbook`] and [`parquet`] only yield rows of text. The rest is
//! shared: [`sample`] finds the header, [`columns`] gives columns their roles, and [`converter`]
//! turns each row into events. A new kind of table passes its rows to [`InputTable::from_rows`].

mod columns;
mod converter;
pub(super) mod delimited;
mod guessing;
mod headers;
pub(super) mod json_lines;
pub(super) mod parquet;
mod plain_rows;
mod records;
mod request;
mod role_report;
mod row_times;
mod sample;
mod screening;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod time_tests;
pub(super) mod workbook;

use self::converter::RowConverter;
use self::delimited::DelimitedText;
use self::headers::ACTIVITY;
use self::json_lines::JsonLines;
pub(super) use self::request::{KnownCases, ReadRequest, TableLayout, TablePurpose};
use self::sample::{FirstRows, InputRow, RowCells, SAMPLE_ROWS, TableSample};
use super::batch::EventBatch;
use super::draft::{self, LogDraft};
use super::preview::{PreviewData, PreviewTimes};
use super::text_rows::TextRow;
use super::times::{TimeParser, TimeResolver};
use super::{ImportOptions, ReadError, limits};
use crate::log::{AttributeRoles, CaseTable, ImportReport};
use crate::support::human::listed;
use crate::support::job::Job;

/// A table whose header and roles have been found from its first rows.
pub(super) struct InputTable<'a> {
    converter: RowConverter,
    rows: RowSource<'a>,
    report: ImportReport,
}

/// All rows of a table, including its title and its header.
enum RowSource<'a> {
    /// Text is parsed in chunks on all cores.
    Delimited(DelimitedText<'a>),
    JsonLines(JsonLines<'a>),
    Sequential(Box<dyn Iterator<Item = Result<InputRow, ReadError>> + 'a>),
}

/// How much a table looks like what it is opened for, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum TableFit {
    Unreadable,
    AnyTable,
    TableWithTimes,
    /// A cover sheet can seem to have a case and an activity, but it has no times.
    LogWithoutTimes,
    /// A table of cases with a status and a date can be read as a log, but no case has two rows.
    PerhapsCases,
    /// No case has two rows either, but a column is named as the activity.
    LogOfSingleEvents,
    Best,
}

impl<'a> InputTable<'a> {
    fn new(
        first_rows: FirstRows,
        rows: RowSource<'a>,
        request: ReadRequest<'_>,
        mut report: ImportReport,
    ) -> Result<Self, ReadError> {
        let time_parser = TimeParser::new(request.options)?;
        let mut sample = TableSample::new(first_rows, &time_parser)?;
        sample.report_header(&mut report);
        let columns = request.find_roles(&mut sample, &time_parser, &mut report)?;
        Ok(Self {
            converter: RowConverter::new(sample, columns, time_parser, request.options),
            rows,
            report,
        })
    }

    /// Without a `header`, one is looked for among the rows.
    fn from_rows(
        header: Option<InputRow>,
        rows: impl Iterator<Item = Result<InputRow, ReadError>> + 'a,
        request: ReadRequest<'_>,
        report: ImportReport,
    ) -> Result<Self, ReadError> {
        let rows = rows.map(|row| row.and_then(check_row_length));
        let mut rows = rows.filter(|row| row.as_ref().map_or(true, InputRow::has_letter_or_digit));
        let sampled: Vec<InputRow> = rows.by_ref().take(SAMPLE_ROWS).collect::<Result<_, _>>()?;
        let all_rows = sampled.clone().into_iter().map(Ok).chain(rows);
        let first_rows = FirstRows {
            header,
            is_whole_table: sampled.len() < SAMPLE_ROWS,
            rows: sampled,
        };
        Self::new(
            first_rows,
            RowSource::Sequential(Box::new(all_rows)),
            request,
            report,
        )
    }

    /// The rows are numbered as if the names were the first line of a file.
    pub(super) fn from_text_rows(
        names: Vec<String>,
        rows: impl Iterator<Item = TextRow> + 'a,
        request: ReadRequest<'_>,
    ) -> Result<Self, ReadError> {
        let header = InputRow {
            line: 1,
            cells: names,
        };
        let rows = (2..).zip(rows).map(|(line, cells)| {
            let cells = cells.into_iter().map(Option::unwrap_or_default).collect();
            Ok(InputRow { line, cells })
        });
        Self::from_rows(Some(header), rows, request, ImportReport::default())
    }

    pub(super) fn roles(&self, options: &ImportOptions) -> AttributeRoles {
        self.converter.roles(options)
    }

    pub(super) fn check_required_roles(&self, options: &ImportOptions) -> Result<(), ReadError> {
        self.converter
            .columns
            .check_required(&self.converter.sample.names, options)
    }

    pub(super) fn layout(&self, options: &ImportOptions) -> TableLayout {
        let names = self.converter.sample.names.clone();
        TableLayout {
            options: self.converter.columns.to_options(&names, options),
            times: self.converter.columns.times,
            names,
        }
    }

    pub(super) fn fit(&self, request: ReadRequest<'_>) -> TableFit {
        let RowConverter {
            sample, columns, ..
        } = &self.converter;
        let has_one_row_per_case = sample.has_one_row_for_each(&columns.case);
        if let TablePurpose::Cases(_) = request.purpose {
            return if has_one_row_per_case {
                TableFit::Best
            } else {
                TableFit::AnyTable
            };
        }
        let is_log = self.check_required_roles(request.options).is_ok();
        let names_activity = |&column: &usize| ACTIVITY.matches_exactly(&sample.names[column]);
        match (is_log, columns.has_times()) {
            (false, false) => TableFit::AnyTable,
            (false, true) => TableFit::TableWithTimes,
            (true, false) => TableFit::LogWithoutTimes,
            _ if !has_one_row_per_case || request.options.wide => TableFit::Best,
            _ if columns.activity.iter().any(names_activity) => TableFit::LogOfSingleEvents,
            _ => TableFit::PerhapsCases,
        }
    }

    pub(super) fn read_events(
        self,
        options: &ImportOptions,
        job: &Job,
    ) -> Result<LogDraft, ReadError> {
        self.check_required_roles(options)?;
        let roles = self.converter.roles(options);
        Ok(LogDraft {
            batch: self.rows.read(&self.converter, &roles.activity, job)?,
            roles,
            time_labels: self.converter.time_labels(),
            has_untyped_values: true,
            report: self.report,
        })
    }

    /// Says what joining a table that was opened for [`TablePurpose::Cases`] would do.
    pub(super) fn describe_cases(&self) -> String {
        let RowConverter {
            sample, columns, ..
        } = &self.converter;
        let names_where = |is_id: bool| -> Vec<String> {
            let chosen =
                (0..sample.names.len()).filter(|column| columns.case.contains(column) == is_id);
            chosen.map(|column| sample.names[column].clone()).collect()
        };
        format!(
            "joined on {}, adding {}",
            listed(&names_where(true)),
            listed(&names_where(false))
        )
    }

    /// Reads a table that was opened for [`TablePurpose::Cases`]. Its report names the file.
    pub(super) fn read_cases(
        mut self,
        file_name: &str,
        job: &Job,
    ) -> Result<(CaseTable, ImportReport), ReadError> {
        let RowConverter {
            sample, columns, ..
        } = &self.converter;
        let id_keys: Vec<String> = columns
            .case
            .iter()
            .map(|&column| sample.names[column].clone())
            .collect();
        let mut batch = self.rows.read(&self.converter, &[], job)?;
        let report = &mut self.report;
        report.lines.add_file(file_name.to_owned(), 0);
        batch.report_problems(report);
        draft::normalize_values(&mut batch.table, &id_keys, report);
        let rows = batch.table;
        Ok((CaseTable { rows, id_keys }, self.report))
    }

    pub(super) fn preview(mut self, options: &ImportOptions) -> PreviewData {
        let resolved = self.layout(options).options;
        let role_error = self.check_required_roles(options).err();
        let converter = self.converter;
        let mut batch = converter.empty_batch();
        let mut times = PreviewTimes::default();
        for row in &converter.sample.rows {
            let events = converter.add_row(&mut batch, row).unwrap_or_default();
            times
                .row_events
                .push((!events.is_empty()).then_some(events.start));
        }
        if role_error.is_none() {
            batch.report_problems(&mut self.report);
        }
        let resolver = TimeResolver {
            parser: &converter.times.parser,
            remedies: &options.remedies,
            report: &mut self.report,
        };
        let mut time_error = None;
        match resolver.resolve(batch.times, &converter.time_labels()) {
            Ok(resolved) => times.of_events = resolved.times,
            Err(error) => time_error = Some(error),
        }
        let TableSample { names, rows, .. } = converter.sample;
        let columns = converter.columns;
        let is_of_activity = |&column: &usize| columns.is_wide() && columns.holds_time(column);
        PreviewData {
            activity_columns: (0..names.len()).filter(is_of_activity).collect(),
            names,
            rows: rows.into_iter().map(|row| row.cells).collect(),
            resolved,
            times,
            error: role_error.or(time_error),
            report: self.report,
            classifiers: None,
            has_events_outside_traces: false,
            is_text: !matches!(self.rows, RowSource::Sequential(_)),
        }
    }
}

impl RowSource<'_> {
    fn read(
        self,
        converter: &RowConverter,
        activity_keys: &[String],
        job: &Job,
    ) -> Result<EventBatch, ReadError> {
        let mut batch = converter.empty_batch();
        let append = |next: EventBatch| {
            batch.append(next);
            batch.check_limits(activity_keys)
        };
        match self {
            Self::Delimited(text) => text.read(converter, append)?,
            Self::JsonLines(lines) => lines.read(converter, append)?,
            Self::Sequential(rows) => {
                for row in rows {
                    converter.add_row(&mut batch, &row?)?;
                    job.check()?;
                    batch.check_limits(activity_keys)?;
                }
            }
        }
        Ok(batch)
    }
}

fn check_row_length(row: InputRow) -> Result<InputRow, ReadError> {
    if row.cells.iter().map(String::len).sum::<usize>() > limits::MAX_VALUE_BYTES {
        return Err(limits::value_too_long().on_line(row.line));
    }
    Ok(row)
}
