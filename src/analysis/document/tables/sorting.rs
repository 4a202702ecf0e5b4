//! Searching and sorting the rows of a table.

use std::cmp::Ordering;

use rayon::prelude::*;

use super::table::{ColumnKind, Table, TableCell};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SortOrder {
    pub(crate) column: usize,
    pub(crate) is_descending: bool,
}

/// A cell compares by its text, and then by its number.
struct SortKey {
    text: String,
    number: f64,
}

struct KeyedRow {
    /// An empty cell has no key.
    key: Option<SortKey>,
    row: u32,
}

impl Table {
    /// Returns the rows that have `search` in some text, in any letter case. Equal rows keep their
    /// order, and empty cells go last.
    pub(super) fn order(&self, sort: Option<SortOrder>, search: &str) -> Vec<u32> {
        let search = search.trim().to_lowercase();
        let rows = (0..self.row_count as u32)
            .into_par_iter()
            .filter(|&row| search.is_empty() || self.has_text(row as usize, &search));
        let Some(sort) = sort.filter(|sort| sort.column < self.columns.len()) else {
            return rows.collect();
        };
        let mut keyed: Vec<KeyedRow> = rows
            .map(|row| KeyedRow {
                key: SortKey::of(self.cell(row as usize, sort.column)),
                row,
            })
            .collect();
        keyed.par_sort_by(|a, b| match (&a.key, &b.key) {
            (Some(a), Some(b)) if sort.is_descending => b.compare(a),
            (Some(a), Some(b)) => a.compare(b),
            (a, b) => a.is_none().cmp(&b.is_none()),
        });
        keyed.into_iter().map(|keyed| keyed.row).collect()
    }

    fn has_text(&self, row: usize, lowercase: &str) -> bool {
        let mut text_columns =
            (0..self.columns.len()).filter(|&column| self.columns[column].kind == ColumnKind::Text);
        text_columns.any(|column| match self.cell(row, column) {
            TableCell::Text(text) => text.to_lowercase().contains(lowercase),
            _ => false,
        })
    }
}

impl SortKey {
    fn of(cell: TableCell) -> Option<Self> {
        let number = match cell {
            TableCell::Empty => return None,
            TableCell::Text(text) => return Some(Self::of_text(&text)),
            TableCell::Count(count) => count as f64,
            TableCell::Share(number) | TableCell::Seconds(number) => number,
            TableCell::Time(time) => time.since_1970() as f64,
            TableCell::Sequence(activities) => activities.len() as f64,
        };
        Some(Self {
            text: String::new(),
            number,
        })
    }

    /// Digits at the end of a text count as a number, so that A9 comes before A10. A text
    /// without any counts as -1, so that A comes before A0.
    fn of_text(text: &str) -> Self {
        if let Ok(number) = text.parse::<f64>()
            && number.is_finite()
        {
            return Self {
                text: String::new(),
                number,
            };
        }
        let stem = text.trim_end_matches(|letter: char| letter.is_ascii_digit());
        Self {
            text: stem.to_lowercase(),
            number: text[stem.len()..].parse().unwrap_or(-1.0),
        }
    }

    fn compare(&self, other: &Self) -> Ordering {
        self.text
            .cmp(&other.text)
            .then(self.number.total_cmp(&other.number))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_rust_reads_as_numbers_sort_as_names() {
        let mut names = ["Nan", "Zoe", "Inf", "Ann", "7"];
        names.sort_by(|a, b| SortKey::of_text(a).compare(&SortKey::of_text(b)));
        assert_eq!(names, ["7", "Ann", "Inf", "Nan", "Zoe"]);
    }
}
