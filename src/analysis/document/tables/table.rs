//! A table whose cells are made on demand, so that a million rows cost no more than their data.

use std::io::{self, Write};
use std::sync::Arc;

use ::csv::Writer;

use crate::formats::writing::csv;
use crate::graph::APPROXIMATE_SIGN;
use crate::log::{ActivityId, EventLog, Time, to_seconds};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum TableCell {
    Empty,
    Text(String),
    Count(u64),
    /// A share is from 0 to 1.
    Share(f64),
    Seconds(f64),
    Time(Time),
    Sequence(Vec<ActivityId>),
}

/// What the cells of a column hold, unless they are empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ColumnKind {
    Text,
    Count,
    Share,
    Seconds,
    Time,
    Sequence,
}

#[derive(Clone, Debug)]
pub(crate) struct TableColumn {
    pub(crate) title: String,
    pub(crate) kind: ColumnKind,
    /// Scripts read exported tables by this header, so it stays when the title is reworded.
    csv_header: String,
}

type CellOfRow = Box<dyn Fn(usize) -> TableCell + Send + Sync>;

pub(super) struct Table {
    pub(super) columns: Vec<TableColumn>,
    pub(super) row_count: usize,
    cells: Vec<CellOfRow>,
}

/// Adds the columns of a table, which all read the same data.
pub(super) struct ColumnAdder<D> {
    data: Arc<D>,
    table: Table,
}

impl<D: Send + Sync + 'static> ColumnAdder<D> {
    /// `cell` takes the data and a row.
    pub(super) fn column(
        self,
        title: &str,
        kind: ColumnKind,
        cell: impl Fn(&D, usize) -> TableCell + Send + Sync + 'static,
    ) -> Self {
        self.column_with_csv_header(title, title, kind, cell)
    }

    /// Adds a column whose header in CSV files is not its title.
    pub(super) fn column_with_csv_header(
        mut self,
        title: &str,
        csv_header: &str,
        kind: ColumnKind,
        cell: impl Fn(&D, usize) -> TableCell + Send + Sync + 'static,
    ) -> Self {
        let data = Arc::clone(&self.data);
        self.table.columns.push(TableColumn {
            title: title.to_owned(),
            kind,
            csv_header: csv_header.to_owned(),
        });
        self.table.cells.push(Box::new(move |row| cell(&data, row)));
        self
    }

    pub(super) fn finish(self) -> Table {
        self.table
    }
}

impl Table {
    pub(super) fn over<D>(data: Arc<D>, row_count: usize) -> ColumnAdder<D> {
        ColumnAdder {
            data,
            table: Self {
                columns: Vec::new(),
                row_count,
                cells: Vec::new(),
            },
        }
    }

    pub(super) fn over_rows<R>(rows: Vec<R>) -> ColumnAdder<Vec<R>> {
        let row_count = rows.len();
        Self::over(Arc::new(rows), row_count)
    }

    pub(super) fn cell(&self, row: usize, column: usize) -> TableCell {
        self.cells[column](row)
    }

    pub(super) fn row(&self, row: usize) -> impl Iterator<Item = TableCell> {
        self.cells.iter().map(move |cell| cell(row))
    }

    /// Says so in the headings of the medians, if a server has estimated them.
    pub(super) fn with_approximate_medians(mut self, is_approximate: bool) -> Self {
        if !is_approximate {
            return self;
        }
        for column in &mut self.columns {
            if column.kind == ColumnKind::Seconds && column.title.starts_with("Median") {
                column.title.insert_str(0, APPROXIMATE_SIGN);
                column.csv_header.push_str(", approximate");
            }
        }
        self
    }

    /// Writes these rows with exact numbers, and with durations in seconds.
    pub(super) fn write_csv(
        &self,
        log: &EventLog,
        rows: &[u32],
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let mut out = csv::writer(out)?;
        self.write_header(log, &mut out)?;
        self.write_rows(log, rows.iter().map(|&row| row as usize), &mut out)?;
        out.flush()
    }

    pub(super) fn write_header(
        &self,
        log: &EventLog,
        out: &mut Writer<impl Write>,
    ) -> io::Result<()> {
        let zone = &log.clock().zone;
        out.write_record(self.columns.iter().map(|column| {
            let unit = match column.kind {
                ColumnKind::Seconds if log.clock().basis().is_working() => {
                    " (working s)".to_owned()
                }
                ColumnKind::Seconds => " (s)".to_owned(),
                ColumnKind::Time if !zone.is_utc() => format!(" ({zone})"),
                _ => String::new(),
            };
            format!("{}{unit}", csv::guarded(&column.csv_header))
        }))?;
        Ok(())
    }

    pub(super) fn write_rows(
        &self,
        log: &EventLog,
        rows: impl Iterator<Item = usize>,
        out: &mut Writer<impl Write>,
    ) -> io::Result<()> {
        for row in rows {
            out.write_record(self.row(row).map(|cell| cell.into_csv(log)))?;
        }
        Ok(())
    }
}

impl TableCell {
    pub(super) fn of_microseconds(microseconds: Option<i64>) -> Self {
        microseconds
            .map(to_seconds)
            .map_or(Self::Empty, Self::Seconds)
    }

    fn into_csv(self, log: &EventLog) -> String {
        match self {
            Self::Empty => String::new(),
            // A negative number is no formula, and needs no guard.
            Self::Text(text)
                if text.parse().is_ok_and(f64::is_finite) && !text.starts_with('+') =>
            {
                text
            }
            Self::Text(text) => csv::guarded(&text).into_owned(),
            Self::Count(count) => count.to_string(),
            Self::Share(number) | Self::Seconds(number) => number.to_string(),
            Self::Time(time) => log.clock().zone.clock(time).to_string().replace('T', " "),
            Self::Sequence(activities) => {
                csv::guarded(&log.names(&activities).join(" → ")).into_owned()
            }
        }
    }
}
