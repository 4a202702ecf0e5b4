//! Turns the rows of a table into events.

use super::columns::{ColumnRoles, TimeColumnIndices};
use super::sample::{RowCells, TableSample};
use crate::formats::batch::{EventBatch, ImportWarning};
use crate::formats::times::{self, StartAndEnd, TimeColumn, TimeParser};
use crate::formats::{ImportOptions, ReadError};
use crate::log::{AttributeRoles, ValueKind};

pub(super) struct RowConverter {
    pub(super) sample: TableSample,
    pub(super) columns: ColumnRoles,
    time_parser: TimeParser,
    /// The columns whose text is kept as attributes.
    attribute_columns: Vec<usize>,
    last_heading_line: u64,
}

impl RowConverter {
    pub(super) fn new(sample: TableSample, columns: ColumnRoles, time_parser: TimeParser) -> Self {
        let attribute_columns = (0..sample.names.len())
            .filter(|&column| !columns.is_time_only(column))
            .collect();
        Self {
            last_heading_line: sample.last_heading_line(),
            sample,
            columns,
            time_parser,
            attribute_columns,
        }
    }

    pub(super) fn check_required_roles(&self) -> Result<(), ReadError> {
        self.columns.check_required(&self.sample.names)
    }

    pub(super) fn roles(&self, options: &ImportOptions) -> AttributeRoles {
        let columns = &self.columns;
        let name = |column: usize| self.sample.names[column].clone();
        AttributeRoles {
            case: columns.case.map(name).unwrap_or_default(),
            activity: columns.activity.iter().copied().map(name).collect(),
            transition: columns.transition.map(name),
            instance: columns.instance.map(name),
            resource: columns.resource.map(name),
            tie_break: columns.tie_break.map(name),
            lifecycle: options.lifecycle,
        }
    }

    /// The name is empty for a time that no column holds.
    pub(super) fn time_names(&self) -> StartAndEnd<String> {
        self.columns.times.map(|time| match time.main {
            Some(column) => self.sample.names[column].clone(),
            None => String::new(),
        })
    }

    /// Returns a batch whose attributes are those of `attribute_columns`, in that order.
    pub(super) fn empty_batch(&self) -> EventBatch {
        let mut batch = EventBatch::default();
        for &column in &self.attribute_columns {
            let name = &self.sample.names[column];
            batch.table.event_attributes.column(name, ValueKind::Text);
        }
        batch
    }

    /// Adds the row as an event, unless it is a heading or lacks its case or its activity.
    /// The batch must come from [`Self::empty_batch`].
    #[inline]
    pub(super) fn add_row(
        &self,
        batch: &mut EventBatch,
        row: &impl RowCells,
    ) -> Result<(), ReadError> {
        let line = row.line();
        if line <= self.last_heading_line {
            return Ok(());
        }
        if self.lacks_case_or_activity(row) {
            // Dashes under the header, or the mark that ends a DOS file, are not worth a warning.
            if row.has_letter_or_digit() {
                batch.warn(ImportWarning::IncompleteRow, line);
            }
            return Ok(());
        }
        if self.repeats_header(row) {
            batch.warn(ImportWarning::RepeatedHeader, line);
            return Ok(());
        }
        let event = batch.table.add_event(line);
        let attributes = batch.table.event_attributes.columns.iter_mut();
        for (attribute, &column) in attributes.zip(&self.attribute_columns) {
            let value = row.cell(column);
            if !value.is_empty() {
                attribute.set(event, value);
            }
        }
        let has_all_times = self.add_times(&mut batch.times, event, row);
        let mut extra_columns = self.sample.names.len()..row.width();
        if extra_columns.any(|column| !row.cell(column).is_empty()) {
            // A time in its proper column shows that the cells before it have not shifted.
            if !has_all_times || self.has_case_or_activity_after_times() {
                return Err(self.extra_cells_error(row));
            }
            batch.warn(ImportWarning::ExtraCells, line);
        }
        Ok(())
    }

    /// Returns whether the row has a time in every time column of the table.
    #[inline]
    pub(super) fn add_times(
        &self,
        times: &mut StartAndEnd<TimeColumn>,
        event: usize,
        row: &impl RowCells,
    ) -> bool {
        let has_start = self.add_time(&mut times.start, self.columns.times.start, event, row);
        let has_end = self.add_time(&mut times.end, self.columns.times.end, event, row);
        has_start && has_end
    }

    /// Returns `false` if the table has this time column, but the row has no time in it.
    #[inline]
    fn add_time(
        &self,
        times: &mut TimeColumn,
        columns: TimeColumnIndices,
        event: usize,
        row: &impl RowCells,
    ) -> bool {
        let Some(main) = columns.main else {
            return true;
        };
        let text = row.cell(main);
        let time_of_day = columns.time_of_day.map_or("", |column| row.cell(column));
        if time_of_day.is_empty() || times::is_missing(text) {
            return times.set(event, text, row.line(), &self.time_parser);
        }
        let joined = format!("{text} {time_of_day}");
        times.set(event, &joined, row.line(), &self.time_parser)
    }

    /// Rows are added only after [`Self::check_required_roles`], so there is a case column.
    #[inline]
    fn case_column(&self) -> usize {
        self.columns.case.unwrap_or(0)
    }

    #[inline]
    fn lacks_case_or_activity(&self, row: &impl RowCells) -> bool {
        let is_empty = |&column: &usize| row.cell(column).is_empty();
        is_empty(&self.case_column()) || self.columns.activity.iter().all(is_empty)
    }

    #[inline]
    fn repeats_header(&self, row: &impl RowCells) -> bool {
        let Some(header) = &self.sample.header else {
            return false;
        };
        let is_same = |column: usize| header.cell(column) == row.cell(column);
        is_same(self.case_column()) && (0..self.sample.names.len()).all(is_same)
    }

    /// This is also true of a table that has no time column.
    fn has_case_or_activity_after_times(&self) -> bool {
        let times = self.columns.times;
        let Some(last_time) = times.start.main.max(times.end.main) else {
            return true;
        };
        let mut activity_columns = self.columns.activity.iter();
        self.case_column() > last_time || activity_columns.any(|&column| column > last_time)
    }

    fn extra_cells_error(&self, row: &impl RowCells) -> ReadError {
        let cause = format!(
            "the row has {} cells, but the header has only {}",
            row.width(),
            self.sample.names.len()
        );
        ReadError::new(cause)
            .on_line(row.line())
            .with_help("put double quotes around any value that contains the delimiter")
    }
}
