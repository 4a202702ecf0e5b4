//! Turns the rows of a table into events.

use std::ops::Range;

use super::columns::{ColumnRoles, WideColumn};
use super::row_times::{RowTime, RowTimeReader, RowTimes};
use super::sample::{InputRow, RowCells, TableSample};
use super::screening::{self, EventPattern};
use crate::formats::batch::{EventBatch, RowProblem};
use crate::formats::times::{ParsedCell, StartAndEnd, TimeParser};
use crate::formats::{ImportOptions, ReadError};
use crate::log::{AttributeRoles, Remedy, ValueKind};
use crate::support::human::quoted;

pub(super) struct RowConverter {
    pub(super) sample: TableSample,
    pub(super) columns: ColumnRoles,
    pub(super) times: RowTimeReader,
    /// The columns whose text is kept as attributes.
    attribute_columns: Vec<usize>,
    /// The columns of a wide table that are empty in the sample, and so may still hold times.
    undecided_columns: Vec<usize>,
    pattern: EventPattern,
    last_heading_line: u64,
    /// Whether a row with no case is kept, to get that of the row above it.
    fills_cases: bool,
    keeps_footers: bool,
}

impl RowConverter {
    pub(super) fn new(
        sample: TableSample,
        columns: ColumnRoles,
        parser: TimeParser,
        options: &ImportOptions,
    ) -> Self {
        let all_columns = 0..sample.names.len();
        let is_undecided = |&column: &usize| {
            columns.is_wide()
                && !columns.has_role(column)
                && !options.attributes.contains(&sample.names[column])
                && sample.present_values(column).next().is_none()
        };
        let times = RowTimeReader {
            columns: columns.times,
            parser,
        };
        let has_time = |row: &&InputRow| {
            let is_time = |time: &RowTime| time.parsed.is_time();
            times.read(*row).has_any()
                || times
                    .read_activities(&columns.activity_times, *row)
                    .iter()
                    .any(is_time)
        };
        let case_column = columns.case.first().copied().unwrap_or(0);
        Self {
            attribute_columns: all_columns
                .clone()
                .filter(|&column| !columns.is_time_only(column))
                .collect(),
            undecided_columns: all_columns.filter(is_undecided).collect(),
            pattern: EventPattern::of(
                sample.rows.iter().filter(has_time),
                case_column,
                columns.activity.first().copied(),
            ),
            last_heading_line: sample.last_heading_line(),
            fills_cases: options.remedies.contains(&Remedy::FillCases),
            keeps_footers: options.remedies.contains(&Remedy::KeepFooters),
            sample,
            columns,
            times,
        }
    }

    pub(super) fn roles(&self, options: &ImportOptions) -> AttributeRoles {
        let columns = &self.columns;
        let name = |column: usize| self.sample.names[column].clone();
        let mut case_parts: Vec<String> = columns.case.iter().copied().map(name).collect();
        let case = match case_parts.len() {
            0 | 1 => case_parts.pop().unwrap_or_default(),
            _ => self.free_key(&case_parts.join("+")),
        };
        AttributeRoles {
            case,
            case_parts,
            activity: match columns.is_wide() {
                true => vec![self.wide_activity_key()],
                false => columns.activity.iter().copied().map(name).collect(),
            },
            transition: columns.transition.map(name),
            instance: columns.instance.map(name),
            resource: columns.resource.map(name),
            tie_break: columns.tie_break.map(name),
            row_number: self.has_unnamed_index().then(|| name(0)),
            lifecycle: options.lifecycle,
            remedies: options.remedies.clone(),
            zone: Some(options.zone_or_utc()),
            is_wide: columns.is_wide(),
        }
    }

    /// pandas and R number the rows in a first column that has no name of its own.
    fn has_unnamed_index(&self) -> bool {
        let header = self.sample.header.as_ref();
        let is_unnamed = header.is_some_and(|header| {
            header.width() > 0 && matches!(header.cell(0), "" | "Unnamed: 0")
        });
        is_unnamed && !self.columns.has_role(0) && self.sample.is_numeric(0)
    }

    fn wide_activity_key(&self) -> String {
        self.free_key("Activity")
    }

    /// Returns a key for a new attribute, which no column of the table has.
    fn free_key(&self, wanted: &str) -> String {
        let mut key = wanted.to_owned();
        while self.sample.names.contains(&key) {
            key.push('\'');
        }
        key
    }

    /// Returns what messages call the start and the end.
    pub(super) fn time_labels(&self) -> StartAndEnd<String> {
        self.columns.times.map(|time| match time.main {
            Some(column) => format!("column {}", quoted(&self.sample.names[column])),
            None => "the columns of times".to_owned(),
        })
    }

    /// Returns a batch whose attributes are those of `attribute_columns`, in that order, and then
    /// the activity of a wide table.
    pub(super) fn empty_batch(&self) -> EventBatch {
        let mut batch = EventBatch::default();
        let attributes = &mut batch.table.event_attributes;
        for &column in &self.attribute_columns {
            attributes.column(&self.sample.names[column], ValueKind::Text);
        }
        if self.columns.is_wide() {
            attributes.column(&self.wide_activity_key(), ValueKind::Text);
        }
        batch
    }

    /// Adds the events of a row, and returns their numbers. A heading, a footer or a row that lacks
    /// its case or its activity has none. The batch must come from [`Self::empty_batch`].
    #[inline]
    pub(super) fn add_row(
        &self,
        batch: &mut EventBatch,
        row: &impl RowCells,
    ) -> Result<Range<usize>, ReadError> {
        let first_event = batch.table.len();
        if row.line() > self.last_heading_line && !self.add_usual_row(batch, row) {
            let problem = if self.is_horizontal_rule(row) {
                self.is_rule_among_events(row)
                    .then_some(RowProblem::NotAnEvent)
            } else if let Some(problem) = self.find_missing_role(row) {
                Some(problem)
            } else if self.columns.is_wide() {
                self.add_wide_row(batch, row)?
            } else {
                self.add_event_row(batch, row)?
            };
            if let Some(problem) = problem {
                batch.count(problem, row.line(), || row.describe());
            }
        }
        Ok(first_event..batch.table.len())
    }

    /// Dashes under the header, an empty row or the mark that ends a DOS file are not worth a
    /// warning.
    fn is_rule_among_events(&self, row: &impl RowCells) -> bool {
        let is_below_first_event = self
            .sample
            .rows
            .first()
            .is_some_and(|first| first.line < row.line());
        is_below_first_event
            && !row.cell(self.case_column()).is_empty()
            && self.find_missing_role(row).is_none()
    }

    #[inline]
    fn is_horizontal_rule(&self, row: &impl RowCells) -> bool {
        screening::is_horizontal_rule(row.cell(self.case_column())) && !row.has_letter_or_digit()
    }

    #[inline]
    fn find_missing_role(&self, row: &impl RowCells) -> Option<RowProblem> {
        let lacks = |columns: &[usize]| {
            !columns.is_empty() && columns.iter().all(|&column| row.cell(column).is_empty())
        };
        let lacks_activity = lacks(&self.columns.activity);
        let lacks_case = lacks(&self.columns.case);
        if !lacks_activity && !lacks_case {
            return self
                .repeats_header(row)
                .then_some(RowProblem::RepeatedHeader);
        }
        if !self.times.read(row).has_any()
            && self.columns.has_times()
            && self.pattern.rules_out(row)
        {
            Some(RowProblem::NotAnEvent)
        } else if lacks_activity {
            Some(RowProblem::NoActivity)
        } else {
            (!self.fills_cases).then_some(RowProblem::NoCase)
        }
    }

    /// Adds a row that has nothing to report, or else changes nothing and returns `false`.
    ///
    /// A row with ISO times is no rule and no header.
    #[inline]
    fn add_usual_row(&self, batch: &mut EventBatch, row: &impl RowCells) -> bool {
        let event = batch.table.len();
        let has_value = |&column: &usize| !row.cell(column).is_empty();
        let is_usual = !self.columns.is_wide()
            && row.width() <= self.sample.names.len()
            && self.columns.case.first().is_some_and(has_value)
            && self.columns.activity.first().is_some_and(has_value)
            && !self.pattern.is_dated_footer(row)
            && self.times.store_iso_times(&mut batch.times, event, row);
        if is_usual {
            self.add_event(batch, row);
        }
        is_usual
    }

    #[inline(never)]
    fn add_event_row(
        &self,
        batch: &mut EventBatch,
        row: &impl RowCells,
    ) -> Result<Option<RowProblem>, ReadError> {
        let times = self.times.read(row);
        if self.pattern.is_dated_footer(row)
            || (!times.has_any() && self.is_footer_or_heading(row, &times))
        {
            if !self.keeps_footers {
                return Ok(Some(RowProblem::Footer));
            }
            batch.count(RowProblem::KeptFooter, row.line(), || row.describe());
        }
        if times.ends_on_next_day {
            batch.count(RowProblem::EndsOnNextDay, row.line(), String::new);
        }
        let event = self.add_event(batch, row);
        let has_all_times = self.times.store(times, &mut batch.times, event, row);
        if !self.has_extra_cells(row) {
            return Ok(None);
        }
        // A time in its proper column shows that the cells before it have not shifted.
        if !has_all_times || self.has_case_or_activity_after_times() {
            return Err(self.extra_cells_error(row));
        }
        Ok(Some(RowProblem::ExtraCells))
    }

    /// Takes a row that has no readable time.
    fn is_footer_or_heading(&self, row: &impl RowCells, times: &RowTimes) -> bool {
        // A second heading has units, types or translations, also in the column of times.
        let rows = &self.sample.rows;
        let is_second_heading = || {
            times.has_unreadable()
                && rows.first().is_some_and(|first| first.line == row.line())
                && rows
                    .get(1)
                    .is_some_and(|second| self.pattern.knows_activity_of(second))
                && !self.pattern.knows_activity_of(row)
                && rows[1..]
                    .iter()
                    .all(|other| other.cell(self.case_column()) != row.cell(self.case_column()))
        };
        // A cell too many means that the row is an event whose cells have shifted.
        !self.has_extra_cells(row) && (self.pattern.rules_out(row) || is_second_heading())
    }

    #[inline]
    fn add_event(&self, batch: &mut EventBatch, row: &impl RowCells) -> usize {
        let event = batch.table.add_event(row.line());
        let attributes = batch.table.event_attributes.columns.iter_mut();
        for (attribute, &column) in attributes.zip(&self.attribute_columns) {
            let value = row.cell(column);
            if !value.is_empty() && !self.is_late_time(column, value) {
                attribute.set(event, value);
            }
        }
        event
    }

    /// Whether the cell is a time in a wide table's column that was empty in the sample.
    #[inline]
    fn is_late_time(&self, column: usize, value: &str) -> bool {
        self.undecided_columns.contains(&column) && self.times.parser.is_non_numeric_time(value)
    }

    fn add_wide_row(
        &self,
        batch: &mut EventBatch,
        row: &impl RowCells,
    ) -> Result<Option<RowProblem>, ReadError> {
        if self.has_extra_cells(row) {
            return Err(self.extra_cells_error(row));
        }
        let mut columns = self.columns.activity_times.clone();
        for &column in &self.undecided_columns {
            if self.is_late_time(column, row.cell(column)) {
                columns.push(WideColumn::of_whole_times(column));
            }
        }
        columns.sort_by_key(|column| column.named_by);
        let times = self.times.read_activities(&columns, row);
        if !times.iter().any(|time| time.parsed.is_time()) {
            let is_event = !self.pattern.rules_out(row);
            return Ok(Some(if is_event {
                RowProblem::NoTimes
            } else {
                RowProblem::NotAnEvent
            }));
        }
        for (column, time) in columns.into_iter().zip(times) {
            if matches!(time.parsed, ParsedCell::Missing) {
                continue;
            }
            let event = self.add_event(batch, row);
            let activities =
                &mut batch.table.event_attributes.columns[self.attribute_columns.len()];
            activities.set(event, &self.sample.names[column.named_by]);
            // A remark such as "skipped" is reported as unreadable, and is no event.
            if !time.store(column.time, &mut batch.times.end, event, row) {
                batch.table.leave_out(event);
            }
        }
        Ok(None)
    }

    /// Rows are added only once the required roles are there, so there is a case column.
    #[inline]
    fn case_column(&self) -> usize {
        self.columns.case.first().copied().unwrap_or(0)
    }

    #[inline]
    fn repeats_header(&self, row: &impl RowCells) -> bool {
        let Some(header) = &self.sample.header else {
            return false;
        };
        let is_same = |column: usize| header.cell(column) == row.cell(column);
        is_same(self.case_column()) && (0..self.sample.names.len()).all(is_same)
    }

    #[inline]
    fn has_extra_cells(&self, row: &impl RowCells) -> bool {
        (self.sample.names.len()..row.width()).any(|column| !row.cell(column).is_empty())
    }

    /// This is also true of a table that has no time column.
    fn has_case_or_activity_after_times(&self) -> bool {
        let times = self.columns.times;
        let Some(last_time) = times.start.main.max(times.end.main) else {
            return true;
        };
        let mut columns = self.columns.case.iter().chain(&self.columns.activity);
        columns.any(|&column| column > last_time)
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
