//! The first rows of a table, and which of them is the header.

use std::collections::BTreeSet;

use super::roles;
use crate::formats::times::TimeReader;
use crate::formats::{Problem, limits, text};

/// How many rows the guesses rest on.
pub(super) const SAMPLE_ROWS: usize = 2_000;
const MOST_TITLE_ROWS: usize = 50;

/// It has at least one cell that is not empty. Cells are trimmed.
#[derive(Clone, Debug)]
pub(super) struct Row {
    pub(super) line: u64,
    pub(super) cells: Vec<String>,
}

impl Row {
    pub(super) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

#[derive(Debug)]
pub(super) struct Sample {
    /// Distinct, and never empty.
    pub(super) names: Vec<String>,
    /// As the file has it, if it has one.
    pub(super) header: Option<Row>,
    /// Whether there are rows above the header.
    pub(super) has_title: bool,
    pub(super) rows: Vec<Row>,
}

impl Sample {
    pub(super) fn new(mut rows: Vec<Row>, reader: &TimeReader) -> Result<Self, Problem> {
        let has_time = |row: &Row| row.cells.iter().any(|cell| reader.recognises(cell, false));
        let mut fills: Vec<usize> = rows.iter().map(Row::filled).collect();
        fills.sort_unstable();
        let usual = *fills
            .get(fills.len() / 2)
            .ok_or_else(|| Problem::new("the table is empty"))?;
        let top = || rows.iter().take(MOST_TITLE_ROWS);
        // A title can be as wide as the table, as in "Exported on;2024-03-18;by;Ann". Names are then the better sign.
        let first_full = top().position(|row| row.filled() >= usual).unwrap_or(0);
        let named = top()
            .take(first_full + 10)
            .position(|row| !has_time(row) && roles::named_among(&row.cells) >= 2);
        let is_nearly_full =
            |row: &Row| row.filled() > 1 && row.filled() + 1 >= usual && !has_time(row);
        let above_data = first_full
            .checked_sub(1)
            .filter(|&above| has_time(&rows[first_full]) && is_nearly_full(&rows[above]));
        let first = named.or(above_data).unwrap_or(first_full);
        rows.drain(..first);
        let header = (!has_time(&rows[0])).then(|| rows.remove(0));

        let width = header.as_ref().map_or_else(
            || rows.iter().map(|row| row.cells.len()).max(),
            |header| Some(header.cells.len()),
        );
        if width > Some(limits::MOST_COLUMNS) {
            return Err(limits::too_many("columns", limits::MOST_COLUMNS));
        }
        let names = distinct(
            (0..width.unwrap_or(0))
                .map(|column| header.as_ref().map_or("", |header| header.cell(column))),
        );
        if names.iter().any(|name| name == "ocel:activity") && roles::named_among(&names) < 3 {
            return Err(text::object_centric());
        }
        Ok(Self {
            names,
            header,
            has_title: first > 0,
            rows,
        })
    }

    /// The line before the first row of events.
    pub(super) fn last_heading_line(&self) -> u64 {
        self.header
            .as_ref()
            .map_or_else(|| self.rows[0].line - 1, |header| header.line)
    }

    pub(super) fn cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().map(move |row| row.cell(column))
    }
}

fn distinct<'a>(headers: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut taken = BTreeSet::new();
    let name = |(number, header): (usize, &str)| {
        let mut name = if header.is_empty() {
            format!("Column {number}")
        } else {
            header.replace(['\r', '\n'], " ")
        };
        while !taken.insert(name.clone()) {
            name = format!("{name} ({number})");
        }
        name
    };
    (1..).zip(headers).map(name).collect()
}
