//! Chooses a sheet of an Excel or OpenDocument workbook, and mentions those that it leaves out.

mod cells;

use std::io::Cursor;

use bytes::Bytes;
use calamine::{Reader, SheetType, SheetVisible};

use self::cells::{SheetRows, Spreadsheet};
use super::sample::SAMPLE_ROWS;
use super::{InputTable, ReadRequest, TableFit, TablePurpose};
use crate::formats::ReadError;
use crate::formats::error::catch_damage;
use crate::log::{Finding, ImportReport, Remedy};
use crate::support::human::{counted, listed, quoted, suggest};

const FILE_KIND: &str = "workbook";

/// Returns the names of the sheets, the visible ones first.
pub(in crate::formats) fn sheet_names(bytes: Bytes) -> Result<Vec<String>, ReadError> {
    Ok(worksheet_names(&open_spreadsheet(bytes)?))
}

/// Opens the `requested` sheet, or else the first of those that suit the request best.
pub(in crate::formats) fn open(
    bytes: Bytes,
    requested: Option<&str>,
    may_have_merged_cells: bool,
    request: ReadRequest<'_>,
    mut report: ImportReport,
) -> Result<InputTable<'static>, ReadError> {
    let mut workbook = open_spreadsheet(bytes)?;
    let names = worksheet_names(&workbook);
    let name = match (requested, &names[..]) {
        (Some(requested), _) if names.iter().any(|name| name == requested) => requested.to_owned(),
        (Some(requested), _) => {
            let error = ReadError::new(format!("there is no sheet {}", quoted(requested)));
            return Err(error.with_help(suggest(requested, &names)));
        }
        (None, []) => return Err(ReadError::new("the workbook is empty")),
        (None, [only]) => only.clone(),
        (None, _) => choose_sheet(&mut workbook, &names, request, &mut report)?,
    };
    let mut rows = SheetRows::read(&mut workbook, &name, usize::MAX)?;
    if may_have_merged_cells {
        rows.fill_merged_cells(&mut workbook, &name)?;
    }
    InputTable::from_rows(None, rows.into_rows().map(Ok), request, report)
}

fn open_spreadsheet(bytes: Bytes) -> Result<Spreadsheet, ReadError> {
    let open_workbook = || calamine::open_workbook_auto_from_rs(Cursor::new(bytes));
    catch_damage(FILE_KIND, open_workbook).map_err(|_| {
        let cause = "it is a damaged or password-protected workbook, or another office document";
        ReadError::new(cause).with_help("save it again as xlsx or CSV")
    })
}

fn worksheet_names(workbook: &Spreadsheet) -> Vec<String> {
    let sheets = workbook.sheets_metadata().iter();
    let mut worksheets = Vec::from_iter(sheets.filter(|sheet| sheet.typ == SheetType::WorkSheet));
    worksheets.sort_by_key(|sheet| sheet.visible != SheetVisible::Visible);
    worksheets.iter().map(|sheet| sheet.name.clone()).collect()
}

/// A sheet that is not empty, as its first rows show it.
struct SheetCandidate<'a> {
    name: &'a String,
    table: Option<InputTable<'static>>,
    fit: TableFit,
}

fn choose_sheet(
    workbook: &mut Spreadsheet,
    names: &[String],
    request: ReadRequest<'_>,
    report: &mut ImportReport,
) -> Result<String, ReadError> {
    let mut candidates = Vec::new();
    for name in names {
        let rows = SheetRows::read(workbook, name, SAMPLE_ROWS + 1)?;
        if rows.is_empty() {
            continue;
        }
        let table = InputTable::from_rows(
            None,
            rows.into_rows().map(Ok),
            request,
            ImportReport::default(),
        )
        .ok();
        let fit = table
            .as_ref()
            .map_or(TableFit::Unreadable, |table| table.fit(request));
        candidates.push(SheetCandidate { name, table, fit });
    }
    let best_fit = candidates.iter().map(|candidate| candidate.fit).max();
    let Some(best) = candidates
        .iter()
        .position(|candidate| Some(candidate.fit) == best_fit)
    else {
        return Err(ReadError::new("the workbook is empty"));
    };
    let chosen = candidates.remove(best);
    report_choice(&chosen, &candidates, request, report);
    Ok(chosen.name.clone())
}

/// A sheet of notes or of cases is only mentioned, but one that holds events gets a warning.
fn report_choice(
    chosen: &SheetCandidate<'_>,
    others: &[SheetCandidate<'_>],
    request: ReadRequest<'_>,
    report: &mut ImportReport,
) {
    let name = quoted(chosen.name);
    let other_names: Vec<String> = others.iter().map(|other| other.name.clone()).collect();
    match other_names.is_empty() {
        true => report.guess("sheet", &name),
        false => report.guess("sheet", format!("{name}, and not {}", listed(&other_names))),
    }
    let (Some(table), TablePurpose::Events | TablePurpose::MoreEvents(_)) =
        (&chosen.table, request.purpose)
    else {
        return;
    };
    let layout = table.layout(request.options);
    let continues_log = |other: &SheetCandidate<'_>| {
        let sample = other.table.as_ref().map(|table| &table.converter.sample);
        sample.is_some_and(|sample| !sample.rows.is_empty() && layout.is_continued_by(sample))
    };
    let with_events = others
        .iter()
        .filter(|other| other.fit >= TableFit::LogOfSingleEvents || continues_log(other));
    let left_out: Vec<String> = with_events.map(|other| other.name.clone()).collect();
    if left_out.is_empty() {
        return;
    }
    let count = left_out.len() as u64;
    report.warnings.push(Finding {
        count: Some(count),
        remedy: others
            .iter()
            .any(continues_log)
            .then_some(Remedy::AllSheets),
        ..Finding::general(format!(
            "read sheet {name}, and left out {} with events: {}",
            counted(count, "other sheet"),
            listed(&left_out)
        ))
    });
}
