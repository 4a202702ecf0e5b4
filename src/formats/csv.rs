//! Comma-separated tables, one event to a row.

use std::io::Read;

use csv::{ErrorKind, ReaderBuilder, StringRecord};

use super::columns::{Columns, join_activity};
use super::source::Stream;
use super::{ImportOptions, Problem};
use crate::log::{Event, EventTable, Report, Strings, Tally, Time, ValueKind};
use crate::support::human::quoted;

/// A row that is put behind the file. A quote that never closes swallows it, and so shows itself.
const LAST_ROW: &str = "\n\0";

pub(super) fn read(text: Stream<'_>, options: &ImportOptions, report: &mut Report) -> Result<EventTable, Problem> {
    let mut rows = Rows::new(text)?;
    let line = rows.advance()?.ok_or_else(|| Problem::new("the file is empty"))?;
    let header: Vec<String> = rows.record.iter().map(|name| name.trim().to_owned()).collect();
    let columns = Columns::find(&header, options, report).map_err(|problem| problem.on_line(line))?;
    let [mut starts, mut ends] = [columns.start, columns.time].map(TimeColumn::new);
    let is_attribute =
        |index: usize| ![columns.start, columns.time].contains(&Some(index)) && !header[index].is_empty();
    let attributes: Vec<usize> = (0..header.len()).filter(|&index| is_attribute(index)).collect();

    let mut table = EventTable::default();
    let mut cases = Strings::default();
    let mut activity = String::new();
    let mut incomplete = Tally::default();
    while let Some(line) = rows.advance()? {
        let cell = |index: usize| rows.record.get(index).unwrap_or_default().trim();
        if (header.len()..rows.record.len()).any(|index| !cell(index).is_empty()) {
            let cause = format!("the row has {} cells, and the header only {}", rows.record.len(), header.len());
            return Err(Problem::new(cause).on_line(line).help("put a value that holds a comma in double quotes"));
        }
        join_activity(columns.activity.iter().map(|&index| cell(index)), &mut activity);
        if activity.is_empty() || cell(columns.case).is_empty() {
            incomplete.add(line);
            continue;
        }
        for &index in attributes.iter().filter(|&&index| !cell(index).is_empty()) {
            table.event_attributes.set(table.len(), &header[index], ValueKind::of_cell(cell(index)), cell(index));
        }
        table.push(Event {
            case: cases.intern(cell(columns.case)),
            activity: &activity,
            transition: columns.transition.map_or("", cell),
            instance: columns.instance.map_or("", cell),
            start: starts.read(cell, line),
            end: ends.read(cell, line),
            line,
        });
    }
    report.warn(incomplete, "left out", "row", "with no case or no activity");
    starts.finish(&header, report)?;
    ends.finish(&header, report)?;
    Ok(table)
}

struct Rows<'a> {
    reader: csv::Reader<Stream<'a>>,
    record: StringRecord,
    ends_with_lf: bool,
}

impl<'a> Rows<'a> {
    fn new(text: Stream<'a>) -> std::io::Result<Self> {
        let (head, text) = super::source::peek(text)?;
        let text: Stream<'a> = Box::new(text.chain(LAST_ROW.as_bytes()));
        let reader = ReaderBuilder::new().has_headers(false).flexible(true).from_reader(text);
        Ok(Self { reader, record: StringRecord::new(), ends_with_lf: !head.contains(&b'\r') })
    }

    /// Reads the next row that holds anything, and gives the line on which it starts.
    fn advance(&mut self) -> Result<Option<u64>, Problem> {
        loop {
            let mut bytes = std::mem::take(&mut self.record).into_byte_record();
            let has_row = self.reader.read_byte_record(&mut bytes).map_err(|error| match error.kind() {
                ErrorKind::Io(error) => Problem::from(error).on_line(self.reader.position().line()),
                _ => Problem::new(error.to_string()),
            })?;
            if !has_row || bytes.as_slice() == &LAST_ROW.as_bytes()[1..] {
                return Ok(None);
            }
            let line = self.first_line(&bytes);
            if bytes.as_slice().ends_with(LAST_ROW.as_bytes()) {
                return Err(Problem::new("a quote opens in this row and never closes").on_line(line));
            }
            self.record = StringRecord::from_byte_record(bytes).map_err(|_| Problem::not_utf8().on_line(line))?;
            if self.record.iter().any(|cell| !cell.trim().is_empty()) {
                return Ok(Some(line));
            }
        }
    }

    fn first_line(&self, row: &csv::ByteRecord) -> u64 {
        let breaks = memchr::memchr_iter(b'\n', row.as_slice()).count() as u64;
        let position = self.reader.position();
        // The reader has gone past a row's LF, but not past the LF of a CRLF.
        position.line() - breaks - u64::from(self.ends_with_lf && !row.as_slice().ends_with(LAST_ROW.as_bytes()))
    }
}

struct TimeColumn {
    index: Option<usize>,
    readable: u64,
    unreadable: Tally,
    first_unreadable: Option<(String, u64)>,
}

impl TimeColumn {
    fn new(index: Option<usize>) -> Self {
        Self { index, readable: 0, unreadable: Tally::default(), first_unreadable: None }
    }

    fn read<'a>(&mut self, cell: impl Fn(usize) -> &'a str, line: u64) -> Option<Time> {
        let text = self.index.map(cell).filter(|text| !text.is_empty())?;
        let time = Time::parse_iso(text);
        if time.is_some() {
            self.readable += 1;
        } else {
            self.unreadable.add(line);
            self.first_unreadable.get_or_insert_with(|| (quoted(text), line));
        }
        time
    }

    /// A stray value is reported. A column that is mostly unreadable is in another format.
    fn finish(self, header: &[String], report: &mut Report) -> Result<(), Problem> {
        let (Some(index), Some((value, line))) = (self.index, self.first_unreadable) else { return Ok(()) };
        let column = quoted(&header[index]);
        if self.unreadable.count > self.readable {
            let problem = Problem::new(format!("{value} in column {column} is not an ISO time")).on_line(line);
            return Err(
                problem.help("write times as 2024-03-18 09:30:00, or name another column with --time or --start")
            );
        }
        report.warn(self.unreadable, "could not read", "time", &format!("in column {column} (such as {value})"));
        Ok(())
    }
}
