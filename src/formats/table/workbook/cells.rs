//! Reads the cells of a sheet as text. Only filled cells are kept, so a stray one costs nothing.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::io::Cursor;

use bytes::Bytes;
use calamine::{Cell, Data, DataRef, Dimensions, ExcelDateTime, Reader, Sheets};

use super::FILE_KIND;
use crate::formats::error::catch_damage;
use crate::formats::table::sample::InputRow;
use crate::formats::{ReadError, limits};

pub(super) type Spreadsheet = Sheets<Cursor<Bytes>>;

/// The rows of a sheet that have a filled cell, from the top.
#[derive(Default)]
pub(super) struct SheetRows {
    rows: Vec<SheetRow>,
}

struct SheetRow {
    /// Rows and columns count from 0.
    index: u32,
    cells: Vec<SheetCell>,
}

#[derive(Clone)]
struct SheetCell {
    column: u32,
    text: String,
}

impl SheetRow {
    fn cell(&self, column: u32) -> Option<&SheetCell> {
        self.cells.iter().find(|cell| cell.column == column)
    }
}

impl SheetRows {
    pub(super) fn fill_merged_cells(
        &mut self,
        workbook: &mut Spreadsheet,
        name: &str,
    ) -> Result<(), ReadError> {
        // Finding them takes another pass over the sheet, which a merged title alone is not worth.
        if self.has_gap_below_cell() {
            for region in catch_damage(FILE_KIND, || merged_regions(workbook, name))? {
                self.fill_down(region);
            }
        }
        Ok(())
    }

    /// Merged cells are filled only in their first row.
    pub(super) fn read(
        workbook: &mut Spreadsheet,
        name: &str,
        max_rows: usize,
    ) -> Result<Self, ReadError> {
        let mut rows = Self::default();
        catch_damage(FILE_KIND, || {
            match workbook {
                Sheets::Xlsx(xlsx) => {
                    let mut reader = xlsx.worksheet_cells_reader(name)?;
                    rows.add_cells(|| reader.next_cell(), max_rows)?;
                }
                Sheets::Xlsb(xlsb) => {
                    let mut reader = xlsb.worksheet_cells_reader(name)?;
                    rows.add_cells(|| reader.next_cell(), max_rows)?;
                }
                Sheets::Xls(_) | Sheets::Ods(_) => {
                    let range = workbook.worksheet_range(name)?;
                    let (top, left) = range.start().unwrap_or_default();
                    for (row, column, value) in range.used_cells() {
                        rows.add(top + row as u32, left + column as u32, value.clone());
                    }
                }
            }
            Ok::<(), calamine::Error>(())
        })?;
        rows.rows.sort_by_key(|row| row.index);
        Ok(rows)
    }

    fn add_cells<'a, E>(
        &mut self,
        mut next_cell: impl FnMut() -> Result<Option<Cell<DataRef<'a>>>, E>,
        max_rows: usize,
    ) -> Result<(), E> {
        while let Some(cell) = next_cell()? {
            let (row, column) = cell.get_position();
            self.add(row, column, cell.get_value().clone().into());
            if self.rows.len() > max_rows {
                self.rows.pop();
                break;
            }
        }
        Ok(())
    }

    fn add(&mut self, index: u32, column: u32, value: Data) {
        let text = cell_text(value);
        if text.is_empty() {
            return;
        }
        let cell = SheetCell { column, text };
        match self.rows.last_mut() {
            Some(row) if row.index == index => row.cells.push(cell),
            previous => {
                let mut cells = Vec::with_capacity(previous.map_or(1, |row| row.cells.len()));
                cells.push(cell);
                self.rows.push(SheetRow { index, cells });
            }
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    fn has_gap_below_cell(&self) -> bool {
        self.rows.array_windows().any(|[above, below]| {
            let mut columns_below = below.cells.iter().map(|cell| cell.column);
            !above
                .cells
                .iter()
                .all(|cell| columns_below.any(|column| column == cell.column))
        })
    }

    /// A merged cell holds for all its rows. A row that has no cell of its own stays out.
    fn fill_down(&mut self, region: Dimensions) {
        let (top, column) = region.start;
        let (bottom, _) = region.end;
        let first = self.rows.partition_point(|row| row.index < top);
        let top_row = self.rows.get(first).filter(|row| row.index == top);
        let Some(cell) = top_row.and_then(|row| row.cell(column)).cloned() else {
            return;
        };
        for row in self.rows[first + 1..]
            .iter_mut()
            .take_while(|row| row.index <= bottom)
        {
            if row.cell(column).is_none() {
                row.cells.push(cell.clone());
            }
        }
    }

    /// Returns the table's columns. The empty ones between them count, unless they are too many.
    fn columns(&self) -> Vec<u32> {
        let filled = || {
            self.rows
                .iter()
                .flat_map(|row| &row.cells)
                .map(|cell| cell.column)
        };
        match (filled().min(), filled().max()) {
            (Some(first), Some(last)) if ((last - first) as usize) < limits::MAX_COLUMNS => {
                (first..=last).collect()
            }
            _ => BTreeSet::from_iter(filled()).into_iter().collect(),
        }
    }

    pub(super) fn into_rows(self) -> impl Iterator<Item = InputRow> {
        let columns = self.columns();
        self.rows.into_iter().map(move |row| {
            let mut cells = vec![String::new(); columns.len()];
            for cell in row.cells {
                cells[columns.partition_point(|&column| column < cell.column)] = cell.text;
            }
            let line = u64::from(row.index) + 1;
            InputRow { line, cells }
        })
    }
}

/// The reader of OpenDocument doesn't tell which cells are merged.
fn merged_regions(
    workbook: &mut Spreadsheet,
    name: &str,
) -> Result<Vec<Dimensions>, calamine::Error> {
    Ok(match workbook {
        Sheets::Xlsx(xlsx) => xlsx.merge_cells_by_sheet_name(name)?,
        Sheets::Xlsb(xlsb) => xlsb.merge_cells_by_sheet_name(name)?,
        Sheets::Xls(xls) => xls.merge_cells_by_sheet_name(name)?,
        Sheets::Ods(_) => Vec::new(),
    })
}

fn cell_text(cell: Data) -> String {
    match cell {
        Data::String(text) if text.trim().len() == text.len() => text,
        Data::DateTime(time) if time.is_datetime() => datetime_text(&time),
        // OpenDocument writes a time of day as PT09H30M00S.
        Data::DurationIso(text) => text
            .trim_start_matches("PT")
            .trim_end_matches('S')
            .replace(['H', 'M'], ":"),
        Data::Error(_) => String::new(),
        Data::Float(number) => number.to_string(),
        other => other.to_string().trim().to_owned(),
    }
}

/// Excel counts days, so a value below 1 is only a time of day, and a whole number only a date.
fn datetime_text(time: &ExcelDateTime) -> String {
    let (year, month, day, hour, minute, second, millisecond) = time.to_ymd_hms_milli();
    let days = time.as_f64();
    let mut text = String::with_capacity("2024-03-18 09:30:00.000".len());
    if days >= 1.0 {
        write!(text, "{year:04}-{month:02}-{day:02}").ok();
        if days.fract() == 0.0 {
            return text;
        }
        text.push(' ');
    }
    write!(text, "{hour:02}:{minute:02}:{second:02}").ok();
    if millisecond > 0 {
        write!(text, ".{millisecond:03}").ok();
    }
    text
}
