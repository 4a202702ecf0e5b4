//! The order of a table's rows.

use rayon::prelude::*;

use super::{Table, TableCell};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SortOrder {
    pub(crate) column: usize,
    pub(crate) is_descending: bool,
}

impl Table {
    /// The rows that have `wanted` in some text, in any letter case. Equal rows keep their order, and empty cells go last.
    pub(crate) fn order(&self, sort: Option<SortOrder>, wanted: &str) -> Vec<u32> {
        let wanted = wanted.trim().to_lowercase();
        let texts: Vec<usize> = (0..self.columns.len())
            .filter(|&column| self.columns[column].1 == super::ColumnKind::Text)
            .collect();
        let has_it = |row: u32, column: usize| matches!(self.cell(row as usize, column), TableCell::Text(text) if text.to_lowercase().contains(&wanted));
        let rows = (0..self.rows as u32)
            .into_par_iter()
            .filter(|&row| wanted.is_empty() || texts.iter().any(|&column| has_it(row, column)));
        let Some(SortOrder {
            column,
            is_descending: is_falling,
        }) = sort.filter(|sort| sort.column < self.columns.len())
        else {
            return rows.collect();
        };
        let mut keyed: Vec<(Option<(String, f64)>, u32)> = rows
            .map(|row| (key(self.cell(row as usize, column)), row))
            .collect();
        keyed.par_sort_by(|a, b| match (&a.0, &b.0) {
            (Some(a), Some(b)) => {
                let rising = a.0.cmp(&b.0).then(a.1.total_cmp(&b.1));
                if is_falling { rising.reverse() } else { rising }
            }
            (a, b) => a.is_none().cmp(&b.is_none()),
        });
        keyed.into_iter().map(|(_, row)| row).collect()
    }
}

/// A number at the end of a text counts as one, so that A9 comes before A10.
fn key(cell: TableCell) -> Option<(String, f64)> {
    let number = match cell {
        TableCell::Empty => return None,
        TableCell::Text(text) => match text.parse() {
            Ok(number) => number,
            Err(_) => {
                let stem = text.trim_end_matches(|letter: char| letter.is_ascii_digit());
                return Some((
                    stem.to_lowercase(),
                    text[stem.len()..].parse().unwrap_or(-1.0),
                ));
            }
        },
        TableCell::Count(count) => count as f64,
        TableCell::Share(number) | TableCell::Seconds(number) => number,
        TableCell::Time(time) => time.since_1970() as f64,
        TableCell::Sequence(steps) => steps.len() as f64,
    };
    Some((String::new(), number))
}
