//! Chooses a sheet of an Excel or OpenDocument workbook, and reads its rows as text.

use std::io::Cursor;

use bytes::Bytes;
use calamine::{Data, ExcelDateTime, Range, Reader, Sheet, SheetType, SheetVisible};

use super::InputTable;
use super::sample::InputRow;
use crate::formats::error::catch_damage;
use crate::formats::{ImportOptions, ReadError};
use crate::log::ImportReport;
use crate::support::human::{nearest, quoted};

const FILE_KIND: &str = "workbook";

/// How much a sheet looks like a log, from least to most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum SheetScore {
    Unreadable,
    AnyTable,
    TableWithTimes,
    /// A cover sheet can seem to have a case and an activity, but it has no times.
    LogWithoutTimes,
    LogWithTimes,
}

impl SheetScore {
    fn of(table: &Result<InputTable<'_>, ReadError>) -> Self {
        let Ok(InputTable { converter, .. }) = table else {
            return Self::Unreadable;
        };
        let is_log = converter.check_required_roles().is_ok();
        match (is_log, converter.columns.has_times()) {
            (false, false) => Self::AnyTable,
            (false, true) => Self::TableWithTimes,
            (true, false) => Self::LogWithoutTimes,
            (true, true) => Self::LogWithTimes,
        }
    }
}

/// Opens the sheet that the options name, or else the first of those that look most like a log.
pub(in crate::formats) fn open(
    bytes: Bytes,
    options: &ImportOptions,
) -> Result<InputTable<'static>, ReadError> {
    let open_workbook = || calamine::open_workbook_auto_from_rs(Cursor::new(bytes));
    let Ok(mut workbook) = catch_damage(FILE_KIND, open_workbook) else {
        let cause = "it is a damaged or password-protected workbook, or another office document";
        return Err(ReadError::new(cause).with_help("save it again as xlsx or CSV"));
    };
    let names = worksheet_names(workbook.sheets_metadata());
    let candidates = match &options.sheet {
        Some(requested) if names.contains(requested) => std::slice::from_ref(requested),
        Some(requested) => return Err(unknown_sheet_error(requested, &names)),
        None => &names[..],
    };

    let mut best = Err(ReadError::new("the workbook is empty"));
    let mut best_score = None;
    for name in candidates {
        let mut report = ImportReport::default();
        if candidates.len() > 1 {
            report.guess("sheet", quoted(name));
        }
        let cells = catch_damage(FILE_KIND, || workbook.worksheet_range(name))?;
        let table = InputTable::from_rows(rows(cells).map(Ok), options, report);
        let score = SheetScore::of(&table);
        if best_score.is_none_or(|best_score| score > best_score) {
            best = table;
            best_score = Some(score);
        }
        if score == SheetScore::LogWithTimes {
            break;
        }
    }
    let mut table = best?;
    table.sheets = names;
    Ok(table)
}

/// The visible sheets come first.
fn worksheet_names(sheets: &[Sheet]) -> Vec<String> {
    let mut worksheets: Vec<&Sheet> = sheets
        .iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet)
        .collect();
    worksheets.sort_by_key(|sheet| sheet.visible != SheetVisible::Visible);
    worksheets.iter().map(|sheet| sheet.name.clone()).collect()
}

fn unknown_sheet_error(requested: &str, names: &[String]) -> ReadError {
    let similar = nearest(requested, names.iter().map(String::as_str)).unwrap_or_default();
    ReadError::new(format!("there is no sheet {}", quoted(requested)))
        .with_help(format!("did you mean {}?", quoted(similar)))
}

fn rows(cells: Range<Data>) -> impl Iterator<Item = InputRow> {
    let (first_row, _) = cells.start().unwrap_or_default();
    let first_line = u64::from(first_row) + 1;
    (0..cells.height()).map(move |row| InputRow {
        line: first_line + row as u64,
        cells: cells[row].iter().map(cell_text).collect(),
    })
}

fn cell_text(cell: &Data) -> String {
    match cell {
        Data::DateTime(time) if time.is_datetime() => datetime_text(time),
        // OpenDocument writes a time of day as PT09H30M00S.
        Data::DurationIso(text) => text
            .trim_start_matches("PT")
            .trim_end_matches('S')
            .replace(['H', 'M'], ":"),
        Data::Error(_) => String::new(),
        other => other.to_string().trim().to_owned(),
    }
}

/// Excel counts days, so a value below 1 is only a time of day, and a whole number only a date.
fn datetime_text(time: &ExcelDateTime) -> String {
    let (year, month, day, hour, minute, second, millisecond) = time.to_ymd_hms_milli();
    let date = format!("{year:04}-{month:02}-{day:02}");
    let time_of_day = format!("{hour:02}:{minute:02}:{second:02}.{millisecond:03}");
    let time_of_day = time_of_day.strip_suffix(".000").unwrap_or(&time_of_day);
    match time.as_f64() {
        ..1.0 => time_of_day.to_owned(),
        days if days.fract() == 0.0 => date,
        _ => format!("{date} {time_of_day}"),
    }
}
