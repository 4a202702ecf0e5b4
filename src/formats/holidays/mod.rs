//! Reads lists of holidays: typed, from a table, or from an iCalendar file.

mod icalendar;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::path::Path;

use jiff::ToSpan;
use jiff::civil::Date;

use crate::support::human::quoted;
use crate::support::saved::{self, SavedFileError};

/// A longer range is taken for a mistyped year.
const MAX_DAYS_IN_RANGE: usize = 366;
const END_WORDS: [&str; 10] = [
    "to", "end", "enddate", "until", "through", "last", "bis", "ende", "tot", "fin",
];
const ISO_FORMAT: &str = "%Y-%m-%d";
const DOTTED_FORMAT: &str = "%d.%m.%Y";
const TABLE_FORMATS: [&str; 16] = [
    ISO_FORMAT,
    DOTTED_FORMAT,
    "%Y/%m/%d",
    "%Y%m%d",
    "%d/%m/%Y",
    "%m/%d/%Y",
    "%d-%m-%Y",
    "%m-%d-%Y",
    "%d %B %Y",
    "%d %b %Y",
    "%B %d, %Y",
    "%b %d, %Y",
    "%d-%b-%Y",
    "%d-%b-%y",
    "%A, %B %d, %Y",
    "%A, %d %B %Y",
];

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct HolidayList {
    pub(crate) dates: BTreeSet<Date>,
    /// This many entries of the file are no whole days, and are left out.
    pub(crate) partial_days: u64,
    /// This many entries are marked as days on which people work, and are left out.
    pub(crate) observances: u64,
}

/// Reads an iCalendar file or a table. A yearly holiday is listed for each of the `years`.
pub(crate) fn read(path: &Path, years: RangeInclusive<i16>) -> Result<HolidayList, SavedFileError> {
    let text = saved::read_text(path).map_err(|error| SavedFileError::new(path, error))?;
    parse_file(&text, years).map_err(|cause| SavedFileError::new(path, cause))
}

fn parse_file(text: &str, years: RangeInclusive<i16>) -> Result<HolidayList, String> {
    if text
        .trim_start()
        .to_ascii_uppercase()
        .starts_with("BEGIN:VCALENDAR")
    {
        return icalendar::parse(text, years);
    }
    Ok(HolidayList {
        dates: parse_table(text)?,
        ..HolidayList::default()
    })
}

/// Reads dates such as `2024-12-25` or `25.12.2024`, and ranges such as `2024-12-27..2024-12-31`.
pub(crate) fn parse_typed(text: &str) -> Result<BTreeSet<Date>, String> {
    let parse = |text: &str| {
        let date = parse_date(ISO_FORMAT, text).or_else(|| parse_date(DOTTED_FORMAT, text));
        date.ok_or_else(|| format!("{} is not a date such as 2024-12-25", quoted(text)))
    };
    let mut dates = BTreeSet::new();
    for word in text
        .split([',', ';', ' ', '\t', '\n', '\r'])
        .filter(|word| !word.is_empty())
    {
        let (first, last) = word.split_once("..").unwrap_or((word, word));
        dates.extend(days_in_range(parse(first)?, parse(last)?)?);
    }
    Ok(dates)
}

/// Both ends are included.
fn days_in_range(first: Date, last: Date) -> Result<Vec<Date>, String> {
    let days = first.series(1.day()).take_while(|&day| day <= last);
    let days = Vec::from_iter(days.take(MAX_DAYS_IN_RANGE + 1));
    match days.len() {
        0 => Err(format!(
            "the holidays from {first} to {last} end before they start"
        )),
        1..=MAX_DAYS_IN_RANGE => Ok(days),
        _ => Err(format!(
            "the holidays from {first} to {last} last more than a year"
        )),
    }
}

/// `%Y` needs four digits, so that 01.02.24 is not read as a day in the year 24.
fn parse_date(format: &str, text: &str) -> Option<Date> {
    Date::strptime(format, text.trim())
        .ok()
        .filter(|date| date.year() >= 1000)
}

/// A first row without a date is the header. A second column of dates ends a range.
fn parse_table(text: &str) -> Result<BTreeSet<Date>, String> {
    let rows = rows_of(text)?;
    let has_date = |row: &csv::StringRecord, column: usize| row.get(column).is_some_and(is_date);
    let width = rows.iter().map(csv::StringRecord::len).max().unwrap_or(0);
    let columns =
        Vec::from_iter((0..width).filter(|&column| rows.iter().any(|row| has_date(row, column))));
    let &first = columns
        .first()
        .ok_or("it has no column of dates such as 2024-12-25")?;
    let (header, body) = rows.split_at(usize::from(!has_date(&rows[0], first)));
    let last = match columns[..] {
        [only] => only,
        [_, second]
            if header
                .iter()
                .any(|row| row.get(second).is_some_and(names_an_end)) =>
        {
            second
        }
        _ => {
            return Err(
                "it has several columns of dates; keep one, or call two of them From and To"
                    .to_owned(),
            );
        }
    };
    let mut cells = Vec::new();
    for row in body {
        let line = line_of(row, text);
        let from = row.get(first).unwrap_or_default();
        let to = row
            .get(last)
            .filter(|text| !text.trim().is_empty())
            .unwrap_or(from);
        cells.extend([from, to].map(|text| DateCell {
            text: without_midnight(text),
            line,
        }));
    }
    let mut dates = BTreeSet::new();
    for &[from, to] in parse_in_one_format(&cells)?.as_chunks().0 {
        dates.extend(days_in_range(from, to)?);
    }
    Ok(dates)
}

/// The reader's position lies before any line breaks that it has skipped to reach the row.
fn line_of(row: &csv::StringRecord, text: &str) -> u64 {
    let Some(position) = row.position() else {
        return 0;
    };
    let rest = text.bytes().skip(position.byte() as usize);
    let skipped = rest.take_while(|byte| matches!(byte, b'\r' | b'\n'));
    position.line() + skipped.filter(|&byte| byte == b'\n').count() as u64
}

struct DateCell<'a> {
    text: &'a str,
    line: u64,
}

/// Reads all cells in one format, which has to leave no doubt.
fn parse_in_one_format(cells: &[DateCell<'_>]) -> Result<Vec<Date>, String> {
    let read_as =
        |format: &str| Vec::from_iter(cells.iter().map_while(|cell| parse_date(format, cell.text)));
    let readings = TABLE_FORMATS.map(read_as);
    let longest = readings.iter().map(Vec::len).max().unwrap_or(0);
    if let Some(DateCell { text, line }) = cells.get(longest) {
        return Err(format!(
            "{} on line {line} is not a date, or is not written like the others",
            quoted(text)
        ));
    }
    let complete: BTreeSet<Vec<Date>> = readings
        .into_iter()
        .filter(|dates| dates.len() == longest)
        .collect();
    if complete.len() > 1 {
        return Err(
            "its dates could have the day or the month first; write them as 2024-12-25".to_owned(),
        );
    }
    Ok(complete.into_iter().flatten().collect())
}

fn is_date(cell: &str) -> bool {
    TABLE_FORMATS
        .iter()
        .any(|format| parse_date(format, without_midnight(cell)).is_some())
}

fn names_an_end(header: &str) -> bool {
    let header = header.to_lowercase();
    let mut words = header.split(|character: char| !character.is_alphabetic());
    words.any(|word| END_WORDS.contains(&word))
}

/// Spreadsheets and databases write a date with the time 00:00.
fn without_midnight(cell: &str) -> &str {
    let midnights = [" 00:00:00", "T00:00:00", " 00:00"];
    midnights
        .into_iter()
        .find_map(|time| cell.trim().strip_suffix(time))
        .unwrap_or(cell)
}

fn rows_of(text: &str) -> Result<Vec<csv::StringRecord>, String> {
    let first_line = text.trim_start().lines().next().unwrap_or_default();
    let delimiter = [b'\t', b';']
        .into_iter()
        .find(|&byte| first_line.contains(char::from(byte)));
    let reader = csv::ReaderBuilder::new()
        .delimiter(delimiter.unwrap_or(b','))
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let rows: Result<Vec<csv::StringRecord>, csv::Error> = reader.into_records().collect();
    let mut rows = rows.map_err(|error| error.to_string())?;
    rows.retain(|row| row.iter().any(|cell| !cell.trim().is_empty()));
    Ok(rows)
}
