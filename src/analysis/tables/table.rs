//! A table whose cells are made when they are asked for, so that a million rows cost no more than their data.

use std::io::{self, Write};

use crate::formats::writing::csv;
use crate::log::{ActivityId, Log, Time};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum TableCell {
    Empty,
    Text(String),
    Count(u64),
    /// From 0 to 1.
    Share(f64),
    Seconds(f64),
    Time(Time),
    Sequence(Vec<ActivityId>),
}

/// What a column holds, where it holds anything.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ColumnKind {
    Text,
    Count,
    Share,
    Seconds,
    Time,
    Sequence,
}

pub(crate) struct Table {
    pub(crate) columns: Vec<(String, ColumnKind)>,
    pub(crate) rows: usize,
    cell: Box<dyn Fn(usize, usize) -> TableCell + Send + Sync>,
}

impl Table {
    /// `cell` takes a row and a column.
    pub(super) fn new<'a>(
        columns: impl IntoIterator<Item = (&'a str, ColumnKind)>,
        rows: usize,
        cell: impl Fn(usize, usize) -> TableCell + Send + Sync + 'static,
    ) -> Self {
        Self {
            columns: columns
                .into_iter()
                .map(|(name, kind)| (name.to_owned(), kind))
                .collect(),
            rows,
            cell: Box::new(cell),
        }
    }

    pub(super) fn of_rows<'a>(
        columns: impl IntoIterator<Item = (&'a str, ColumnKind)>,
        rows: Vec<Vec<TableCell>>,
    ) -> Self {
        Self::new(columns, rows.len(), move |row, column| {
            rows[row].get(column).cloned().unwrap_or(TableCell::Empty)
        })
    }

    pub(crate) fn cell(&self, row: usize, column: usize) -> TableCell {
        (self.cell)(row, column)
    }

    /// With exact numbers, and durations in seconds.
    pub(crate) fn write_csv(
        &self,
        log: &Log,
        rows: impl Iterator<Item = usize>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let mut out = csv::writer(out)?;
        let unit = |kind: ColumnKind| {
            if kind == ColumnKind::Seconds {
                " (s)"
            } else {
                ""
            }
        };
        out.write_record(
            self.columns
                .iter()
                .map(|(name, kind)| format!("{}{}", csv::guarded(name), unit(*kind))),
        )?;
        for row in rows {
            out.write_record(
                (0..self.columns.len()).map(|column| match self.cell(row, column) {
                    TableCell::Empty => String::new(),
                    TableCell::Text(text)
                        if text.parse().is_ok_and(f64::is_finite) && !text.starts_with('+') =>
                    {
                        text
                    }
                    TableCell::Text(text) => csv::guarded(&text).into_owned(),
                    TableCell::Count(count) => count.to_string(),
                    TableCell::Share(number) | TableCell::Seconds(number) => number.to_string(),
                    TableCell::Time(time) => time.clock().to_string().replace('T', " "),
                    TableCell::Sequence(steps) => {
                        csv::guarded(&log.names(&steps).join(" → ")).into_owned()
                    }
                }),
            )?;
        }
        out.flush()
    }
}
