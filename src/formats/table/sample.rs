//! Finds the header among the first rows of a table, and describes the values of each column.

use std::collections::{BTreeMap, BTreeSet};

use super::headers;
use crate::formats::times::{self, TimeParser};
use crate::formats::{ReadError, limits};
use crate::log::ImportReport;

/// The guesses look at this many rows.
pub(super) const SAMPLE_ROWS: usize = 2_000;
/// The kind of a column's values is judged by this many of them.
const SAMPLE_VALUES: usize = 200;
const MAX_TITLE_ROWS: usize = 50;
/// The header is looked for in this many rows, starting at the first one that is as full as the
/// data.
const HEADER_SEARCH_ROWS: usize = 10;

/// A row of any kind of table. Delimited text implements this without copying its cells.
pub(super) trait RowCells {
    fn line(&self) -> u64;

    fn width(&self) -> usize;

    /// Returns the trimmed text of a cell, which is empty beyond the row's width.
    fn cell(&self, column: usize) -> &str;

    fn has_letter_or_digit(&self) -> bool {
        (0..self.width()).any(|column| self.cell(column).contains(char::is_alphanumeric))
    }
}

/// A row that owns its cells, which are trimmed.
#[derive(Clone, Debug)]
pub(super) struct InputRow {
    pub(super) line: u64,
    pub(super) cells: Vec<String>,
}

impl InputRow {
    pub(super) fn is_blank(&self) -> bool {
        self.cells.iter().all(String::is_empty)
    }

    fn filled_count(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    fn has_time(&self, parser: &TimeParser) -> bool {
        self.cells
            .iter()
            .any(|cell| parser.is_non_numeric_time(cell))
    }
}

impl RowCells for InputRow {
    fn line(&self) -> u64 {
        self.line
    }

    fn width(&self) -> usize {
        self.cells.len()
    }

    #[inline]
    fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }
}

#[derive(Debug)]
pub(super) struct TableSample {
    /// The names of the columns. They are distinct, and none is empty.
    pub(super) names: Vec<String>,
    /// The header as the file has it, if it has one.
    pub(super) header: Option<InputRow>,
    /// Whether there are rows above the header.
    has_title: bool,
    /// The first rows of events.
    pub(super) rows: Vec<InputRow>,
}

impl TableSample {
    /// `rows` are the first rows of the table that are not blank.
    pub(super) fn new(
        mut rows: Vec<InputRow>,
        time_parser: &TimeParser,
    ) -> Result<Self, ReadError> {
        if rows.is_empty() {
            return Err(ReadError::new("the table is empty"));
        }
        let title_rows = count_title_rows(&rows, time_parser);
        rows.drain(..title_rows);
        let header = if rows[0].has_time(time_parser) {
            None
        } else {
            Some(rows.remove(0))
        };
        let width = match &header {
            Some(header) => header.width(),
            None => rows.iter().map(InputRow::width).max().unwrap_or(0),
        };
        if width > limits::MAX_COLUMNS {
            return Err(limits::too_many("columns", limits::MAX_COLUMNS));
        }
        let names = column_names(header.as_ref(), width);
        let has_ocel_column = names.iter().any(|name| name == "ocel:activity");
        if has_ocel_column && headers::count_main_roles(&names) < headers::MAIN_ROLE_COUNT {
            return Err(ReadError::object_centric());
        }
        Ok(Self {
            names,
            header,
            has_title: title_rows > 0,
            rows,
        })
    }

    /// Reports the header, unless it is simply the first row.
    pub(super) fn report_header(&self, report: &mut ImportReport) {
        match &self.header {
            None => report.guess("header", "none"),
            Some(header) if self.has_title => {
                report.guess("header", format!("line {}", header.line));
            }
            Some(_) => {}
        }
    }

    /// Returns a line after which all rows are events.
    pub(super) fn last_heading_line(&self) -> u64 {
        match &self.header {
            Some(header) => header.line,
            None => self.rows[0].line - 1,
        }
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().map(move |row| row.cell(column))
    }

    /// Returns the cells that are neither empty nor a placeholder for a missing value.
    pub(super) fn present_values(&self, column: usize) -> impl Iterator<Item = &str> {
        self.cells(column).filter(|cell| !times::is_missing(cell))
    }

    /// Returns whether more than half of a column's first values pass `test`.
    pub(super) fn is_mostly(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        let values = || self.present_values(column).take(SAMPLE_VALUES);
        2 * values().filter(|value| test(value)).count() > values().count()
    }

    pub(super) fn is_numeric(&self, column: usize) -> bool {
        self.is_mostly(column, |cell| cell.replace(',', "").parse::<f64>().is_ok())
    }

    pub(super) fn distinct_count(&self, column: usize) -> usize {
        self.cells(column).collect::<BTreeSet<&str>>().len()
    }

    /// Returns whether a column is filled in at least 80 % of the rows, and some value occurs
    /// twice.
    pub(super) fn has_repeated_values(&self, column: usize) -> bool {
        let row_count = self.rows.len();
        let filled_count = self.cells(column).filter(|cell| !cell.is_empty()).count();
        10 * filled_count >= 8 * row_count && self.distinct_count(column) < row_count
    }

    /// Returns whether two rows of one case differ in `column`. Without a case column, all rows are
    /// one case.
    pub(super) fn varies_within_case(&self, column: usize, case_column: Option<usize>) -> bool {
        let mut first_values: BTreeMap<&str, &str> = BTreeMap::new();
        for row in &self.rows {
            let case = case_column.map_or("", |case_column| row.cell(case_column));
            let value = row.cell(column);
            let first_value = *first_values.entry(case).or_insert(value);
            if first_value != value {
                return true;
            }
        }
        false
    }
}

/// Counts the rows above the header, or above the data if there is no header.
/// There must be at least one row.
fn count_title_rows(rows: &[InputRow], time_parser: &TimeParser) -> usize {
    let mut filled_counts: Vec<usize> = rows.iter().map(InputRow::filled_count).collect();
    filled_counts.sort_unstable();
    let median_filled = filled_counts[filled_counts.len() / 2];
    let top_rows = || rows.iter().take(MAX_TITLE_ROWS);
    let first_full = top_rows()
        .position(|row| row.filled_count() >= median_filled)
        .unwrap_or(0);

    // A title can be as wide as the table, as in "Exported on;2024-03-18;by;Ann".
    // Known column names are therefore better evidence than the width.
    let has_known_names =
        |row: &InputRow| !row.has_time(time_parser) && headers::count_main_roles(&row.cells) >= 2;
    let mut candidates = top_rows().take(first_full + HEADER_SEARCH_ROWS);
    if let Some(header) = candidates.position(has_known_names) {
        return header;
    }

    // If the first full row is already data, the row above it may be a header with one empty cell.
    if first_full > 0 && rows[first_full].has_time(time_parser) {
        let above = &rows[first_full - 1];
        let is_nearly_full = above.filled_count() > 1 && above.filled_count() + 1 >= median_filled;
        if is_nearly_full && !above.has_time(time_parser) {
            return first_full - 1;
        }
    }
    first_full
}

/// A column whose header is empty or already taken is named with its number.
fn column_names(header: Option<&InputRow>, width: usize) -> Vec<String> {
    let mut names = Vec::new();
    let mut taken = BTreeSet::new();
    for column in 0..width {
        let number = column + 1;
        let mut name = match header.map_or("", |header| header.cell(column)) {
            "" => format!("Column {number}"),
            text => text.replace(['\r', '\n'], " "),
        };
        while !taken.insert(name.clone()) {
            name = format!("{name} ({number})");
        }
        names.push(name);
    }
    names
}
