//! Finds the header among the first rows of a table, and describes the values of each column.

use std::collections::{BTreeMap, BTreeSet};

use super::columns::position_of;
use super::headers;
use crate::formats::times::{self, TimeOfDayStyle, TimeParser};
use crate::formats::{ReadError, limits};
use crate::log::{ImportReport, is_missing};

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

    /// Lists the cells, for a report's example.
    fn describe(&self) -> String {
        let cells: Vec<&str> = (0..self.width()).map(|column| self.cell(column)).collect();
        cells.join(", ").trim_end_matches([',', ' ']).to_owned()
    }
}

/// A row that owns its cells, which are trimmed.
#[derive(Clone, Debug)]
pub(super) struct InputRow {
    pub(super) line: u64,
    pub(super) cells: Vec<String>,
}

impl InputRow {
    fn filled_count(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    fn has_time(&self, parser: &TimeParser) -> bool {
        self.cells
            .iter()
            .any(|cell| parser.is_non_numeric_time(cell))
    }

    fn has_number(&self) -> bool {
        self.cells.iter().any(|cell| is_number(cell))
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
    /// Whether the table has no rows beyond these.
    pub(super) is_whole_table: bool,
}

/// The start of a table, without the rows that have no letter or digit.
pub(super) struct FirstRows {
    /// A format such as Parquet names its columns. In others, the header is one of the rows.
    pub(super) header: Option<InputRow>,
    pub(super) rows: Vec<InputRow>,
    pub(super) is_whole_table: bool,
}

impl TableSample {
    pub(super) fn new(first_rows: FirstRows, time_parser: &TimeParser) -> Result<Self, ReadError> {
        let FirstRows {
            mut header,
            mut rows,
            is_whole_table,
        } = first_rows;
        let mut title_rows = 0;
        if header.is_none() {
            if rows.is_empty() {
                return Err(ReadError::empty("table"));
            }
            title_rows = count_title_rows(&rows, time_parser);
            rows.drain(..title_rows);
            if !rows[0].has_time(time_parser) {
                header = Some(with_row_names(rows.remove(0), &rows, time_parser));
            }
        }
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
            return Err(ReadError::object_centric_table());
        }
        Ok(Self {
            names,
            header,
            has_title: title_rows > 0,
            rows,
            is_whole_table,
        })
    }

    /// Spells each column as another file of the same log does. A file with no header takes that
    /// file's names, if it has as many columns.
    pub(super) fn adopt_names(&mut self, known_names: &[String]) {
        if self.header.is_none() && self.names.len() == known_names.len() {
            self.names = known_names.to_vec();
        }
        for known in known_names {
            if let Some(column) = position_of(&self.names, known)
                && !known_names.contains(&self.names[column])
            {
                self.names[column].clone_from(known);
            }
        }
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
        self.cells(column).filter(|cell| !is_missing(cell))
    }

    /// Returns whether more than half of a column's first values pass `test`.
    pub(super) fn is_mostly(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        let values = || self.present_values(column).take(SAMPLE_VALUES);
        2 * values().filter(|value| test(value)).count() > values().count()
    }

    /// Returns whether a column has values, and at most a tenth of them, or one, fail `test`.
    pub(super) fn is_nearly_all(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        let values = || self.present_values(column).take(SAMPLE_VALUES);
        let count = values().count();
        let failures = values().filter(|value| !test(value)).count();
        2 * failures < count && failures <= (count / 10).max(1)
    }

    pub(super) fn is_numeric(&self, column: usize) -> bool {
        self.is_mostly(column, is_number)
    }

    pub(super) fn time_of_day_style(&self, column: usize) -> Option<TimeOfDayStyle> {
        // A column of HHMMSS could pass for HHMM until its first time after 01:00.
        let is_numeric = self.is_numeric(column);
        let limit = if is_numeric {
            SAMPLE_ROWS
        } else {
            SAMPLE_VALUES
        };
        let values: Vec<&str> = self.present_values(column).take(limit).collect();
        TimeOfDayStyle::of_column(&values)
    }

    pub(super) fn holds_elapsed_times(&self, column: usize) -> bool {
        self.is_mostly(column, times::is_elapsed_time)
    }

    /// Returns whether no two rows have the same values in these columns.
    pub(super) fn has_one_row_for_each(&self, columns: &[usize]) -> bool {
        let mut seen = BTreeSet::new();
        self.rows
            .iter()
            .all(|row| seen.insert(cells_in(row, columns)))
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
    pub(super) fn varies_within_case(&self, column: usize, case_columns: &[usize]) -> bool {
        let mut first_values: BTreeMap<Vec<&str>, &str> = BTreeMap::new();
        for row in &self.rows {
            let case = cells_in(row, case_columns);
            let value = row.cell(column);
            let first_value = *first_values.entry(case).or_insert(value);
            if first_value != value {
                return true;
            }
        }
        false
    }
}

fn cells_in<'a>(row: &'a InputRow, columns: &[usize]) -> Vec<&'a str> {
    columns.iter().map(|&column| row.cell(column)).collect()
}

fn is_number(cell: &str) -> bool {
    cell.replace(',', "").parse::<f64>().is_ok()
}

/// R writes no header for its first column, which numbers the rows.
fn with_row_names(mut header: InputRow, rows: &[InputRow], time_parser: &TimeParser) -> InputRow {
    let has_one_more = |row: &InputRow| row.width() == header.width() + 1;
    let fills_last_cell = |row: &InputRow| !row.cell(header.width()).is_empty();
    let mut first_cells = BTreeSet::new();
    let is_row_name = |row: &InputRow| {
        !time_parser.is_non_numeric_time(row.cell(0)) && first_cells.insert(row.cell(0).to_owned())
    };
    if rows.len() > 1
        && rows.iter().all(has_one_more)
        && rows.iter().any(fills_last_cell)
        && rows.iter().all(is_row_name)
    {
        header.cells.insert(0, String::new());
    }
    header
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

    // If the first full row is already data, the row above it may be a header with empty cells, as
    // above the index of pandas. A title has its text on the left, and is followed by words.
    let is_data = |row: &InputRow| row.has_time(time_parser) || row.has_number();
    if first_full > 0 && is_data(&rows[first_full]) {
        let above = &rows[first_full - 1];
        let filled = above.filled_count();
        let reaches_last_column = !above.cell(median_filled - 1).is_empty();
        let is_nearly_full =
            filled + 1 >= median_filled || (reaches_last_column && 2 * filled >= median_filled);
        if filled > 1 && is_nearly_full && !above.has_time(time_parser) {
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
