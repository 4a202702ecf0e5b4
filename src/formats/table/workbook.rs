//! Excel's and OpenDocument's workbooks.

use std::io::Cursor;

use bytes::Bytes;
use calamine::{Data, Range, Reader, SheetType, SheetVisible};

use super::{Row, Table};
use crate::formats::{ImportOptions, Problem, contained};
use crate::log::Report;
use crate::support::human::{nearest, quoted};

/// Without a choice, it is the first sheet that holds a log, or else the first that holds anything.
pub(in crate::formats) fn open(
    bytes: Bytes,
    options: &ImportOptions,
) -> Result<Table<'static>, Problem> {
    let mut book = contained("workbook", || {
        calamine::open_workbook_auto_from_rs(Cursor::new(bytes))
    })
    .map_err(|_| {
        Problem::new(
            "it is a damaged workbook, one with a password, or another kind of office document",
        )
        .help("save it again as xlsx or CSV")
    })?;
    let mut sheets: Vec<_> = book
        .sheets_metadata()
        .iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet)
        .collect();
    sheets.sort_by_key(|sheet| sheet.visible != SheetVisible::Visible);
    let names: Vec<String> = sheets.into_iter().map(|sheet| sheet.name.clone()).collect();
    let asked = options.sheet.as_ref();
    if let Some(asked) = asked.filter(|asked| !names.contains(asked)) {
        let near = quoted(nearest(asked, names.iter().map(String::as_str)).unwrap_or_default());
        return Err(Problem::new(format!("there is no sheet {}", quoted(asked)))
            .help(format!("did you mean {near}?")));
    }
    let mut best: Option<Result<Table<'static>, Problem>> = None;
    for name in names
        .iter()
        .filter(|&name| asked.is_none_or(|asked| asked == name))
    {
        let mut report = Report::default();
        if asked.is_none() && names.len() > 1 {
            report.guess("sheet", quoted(name));
        }
        let cells = contained("workbook", || book.worksheet_range(name))?;
        let table = Table::of_cells(rows_of(cells).map(Ok), options, report);
        // A cover sheet can look like a log, but has no times.
        let merit = |table: &Result<Table<'_>, Problem>| {
            table.as_ref().ok().map(|table| {
                (
                    table.plan.lack().is_none(),
                    table.plan.columns.times != [None; 2],
                )
            })
        };
        if best.as_ref().is_none_or(|best| merit(&table) > merit(best)) {
            best = Some(table);
        }
        if best.as_ref().and_then(merit) == Some((true, true)) {
            break;
        }
    }
    Ok(Table {
        #[cfg(feature = "window")]
        sheets: names,
        ..best.unwrap_or_else(|| Err(Problem::new("the workbook is empty")))?
    })
}

fn rows_of(cells: Range<Data>) -> impl Iterator<Item = Row> {
    let first_line = u64::from(cells.start().unwrap_or_default().0) + 1;
    (0..cells.height()).map(move |row| Row {
        line: first_line + row as u64,
        cells: cells[row].iter().map(text_of).collect(),
    })
}

fn text_of(cell: &Data) -> String {
    match cell {
        Data::DateTime(time) if time.is_datetime() => {
            let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
            let date = format!("{year:04}-{month:02}-{day:02}");
            let clock = format!("{hour:02}:{minute:02}:{second:02}.{milli:03}");
            let clock = clock.strip_suffix(".000").unwrap_or(&clock);
            match time.as_f64() {
                ..1.0 => clock.to_owned(),
                days if days.fract() == 0.0 => date,
                _ => format!("{date} {clock}"),
            }
        }
        // OpenDocument writes a time of day as PT09H30M00S.
        Data::DurationIso(text) => text
            .trim_start_matches("PT")
            .trim_end_matches('S')
            .replace(['H', 'M'], ":"),
        Data::Error(_) => String::new(),
        other => other.to_string().trim().to_owned(),
    }
}
