//! CSV, and text with any other delimiter.

use std::collections::BTreeMap;

use csv_core::{ReadRecordResult, ReaderBuilder};

use super::{Plan, Row, Rows, SAMPLE_ROWS, Table, roles};
use crate::formats::batch::Batch;
use crate::formats::chunks::{CHUNK_LENGTH, Chunk, Chunks, line_breaks};
use crate::formats::source::{Stream, peek};
use crate::formats::{ImportOptions, Problem, limits};
use crate::log::Report;
use crate::support::pipeline;

const DELIMITERS: [(u8, &str); 4] = [
    (b',', "comma"),
    (b';', "semicolon"),
    (b'\t', "tab"),
    (b'|', "bar"),
];
/// What the delimiter and the line ends are told from, in bytes and in rows.
const HEAD_LENGTH: u64 = 1 << 16;
const HEAD_ROWS: usize = 60;
/// A spreadsheet takes a cell that starts with one of these for a formula, unless an apostrophe guards it.
pub(in crate::formats) const FORMULA_STARTS: [char; 4] = ['=', '+', '-', '@'];

pub(super) struct Delimited<'a> {
    chunks: Chunks<Stream<'a>>,
    first: Option<Chunk>,
    delimiter: u8,
    ends_lines_with_cr: bool,
}

pub(in crate::formats) fn open<'a>(
    text: Stream<'a>,
    options: &ImportOptions,
    report: Report,
) -> Result<Table<'a>, Problem> {
    open_in_chunks(text, options, report, CHUNK_LENGTH)
}

pub(super) fn open_in_chunks<'a>(
    text: Stream<'a>,
    options: &ImportOptions,
    mut report: Report,
    length: usize,
) -> Result<Table<'a>, Problem> {
    let (head, text) = peek(text, HEAD_LENGTH)?;
    let ends_lines_with_cr =
        memchr::memchr_iter(b'\r', &head).count() as u64 > 2 * line_breaks(&head);
    let stated = stated_delimiter(&head);
    let delimiter = options.delimiter()?.or(stated).unwrap_or_else(|| {
        let (delimiter, name) = guess_delimiter(&String::from_utf8_lossy(&head));
        if delimiter != b',' {
            report.guess("delimiter", name);
        }
        delimiter
    });
    let mut text = Delimited {
        chunks: Chunks::new(text, 1, length),
        first: None,
        delimiter,
        ends_lines_with_cr,
    };
    text.first = text.next()?;
    let mut rows = match &text.first {
        Some(chunk) => first_rows(chunk.text()?, delimiter, SAMPLE_ROWS),
        None => Vec::new(),
    };
    rows.retain(|row| stated.is_none() || row.line > 1);
    Table::new(rows, Rows::Delimited(text), options, report)
}

impl Delimited<'_> {
    pub(super) fn read(
        mut self,
        plan: &Plan,
        mut take: impl FnMut(Batch) -> Result<(), Problem>,
    ) -> Result<(), Problem> {
        let delimiter = self.delimiter;
        let work = |chunk: Chunk| {
            let (mut batch, mut records) = (
                plan.batch(),
                Records::new(chunk.text()?, chunk.line, delimiter),
            );
            while let Some(record) = records.next() {
                plan.add(&mut batch, record.line, record.ends.len(), |column| {
                    record.cell(column)
                })?;
            }
            Ok::<Batch, Problem>(batch)
        };
        pipeline::in_order(|| self.next(), work, |batch| take(batch?))
    }

    fn next(&mut self) -> Result<Option<Chunk>, Problem> {
        if let Some(first) = self.first.take() {
            return Ok(Some(first));
        }
        let (delimiter, ends_lines_with_cr) = (self.delimiter, self.ends_lines_with_cr);
        let chunk = self.chunks.next(|chunk, is_at_end| {
            if ends_lines_with_cr {
                chunk
                    .bytes
                    .iter_mut()
                    .for_each(|byte| *byte = if *byte == b'\r' { b'\n' } else { *byte });
            }
            last_row_end(chunk, delimiter, is_at_end)
        })?;
        let rest = &self.chunks.rest;
        match chunk {
            None if !rest.bytes.is_empty() => Err(limits::too_long()
                .on_line(rest.line)
                .help("a quote there may never close")),
            chunk => Ok(chunk),
        }
    }
}

/// Excel's `sep=;` on the first line.
fn stated_delimiter(head: &[u8]) -> Option<u8> {
    let line = head.strip_prefix(b"\"").unwrap_or(head);
    let [delimiter, b'\r' | b'\n' | b'"' | b',' | b';' | b'\t', ..] = *line.get(4..)? else {
        return None;
    };
    line[..4].eq_ignore_ascii_case(b"sep=").then_some(delimiter)
}

/// The one that brings out the most known headers, then the most rows of one width, then the widest.
fn guess_delimiter(head: &str) -> (u8, &'static str) {
    let merit = |&(delimiter, _): &(u8, &str)| {
        let rows = first_rows(head, delimiter, HEAD_ROWS);
        let mut widths: BTreeMap<usize, usize> = BTreeMap::new();
        let split = || rows.iter().filter(|row| row.cells.len() > 1);
        split().for_each(|row| *widths.entry(row.cells.len()).or_default() += 1);
        let named = split()
            .map(|row| roles::named_among(&row.cells).min(row.cells.len()))
            .filter(|&named| named > 1)
            .max();
        (
            named,
            widths.into_iter().map(|(width, rows)| (rows, width)).max(),
        )
    };
    DELIMITERS
        .into_iter()
        .rev()
        .max_by_key(merit)
        .unwrap_or(DELIMITERS[0])
}

fn first_rows(text: &str, delimiter: u8, count: usize) -> Vec<Row> {
    let (mut records, mut rows) = (Records::new(text, 1, delimiter), Vec::new());
    while rows.len() < count
        && let Some(record) = records.next()
    {
        let width = record.ends.len().min(limits::MOST_COLUMNS + 1);
        let cells: Vec<String> = (0..width)
            .map(|column| record.cell(column).to_owned())
            .collect();
        if cells
            .iter()
            .any(|cell| cell.contains(char::is_alphanumeric))
        {
            rows.push(Row {
                line: record.line,
                cells,
            });
        }
    }
    rows
}

/// The end of the last line break that is outside quotes. A quote opens only at the start of a cell.
fn last_row_end(chunk: &Chunk, delimiter: u8, is_at_end: bool) -> Result<usize, Problem> {
    let bytes = chunk.bytes.as_slice();
    let is_border = |byte: u8| byte == delimiter || byte == b'\n' || byte == b'\r';
    let (mut quotes, mut outside, mut cut) = (memchr::memchr_iter(b'"', bytes), 0, 0);
    let cut_before = |outside: usize, end: usize| {
        memchr::memrchr(b'\n', &bytes[outside..end]).map(|at| outside + at + 1)
    };
    while let Some(open) = quotes.find(|&at| at == 0 || is_border(bytes[at - 1])) {
        cut = cut_before(outside, open).unwrap_or(cut);
        let close = loop {
            match quotes.next() {
                Some(at) if bytes.get(at + 1) == Some(&b'"') => drop(quotes.next()),
                other => break other,
            }
        };
        // A quote that is never closed is met, lines later, by one that was meant to open.
        let is_stray = |close: usize| {
            bytes
                .get(close + 1)
                .is_some_and(|&next| !is_border(next) && next != b' ')
                && bytes[open..close].contains(&b'\n')
        };
        match close {
            Some(close) if !is_stray(close) => outside = close + 1,
            None if !is_at_end => return Ok(cut),
            _ => {
                return Err(Problem::new("a quote opens in this row and never closes")
                    .on_line(chunk.line_at(open)));
            }
        }
    }
    Ok(if is_at_end {
        bytes.len()
    } else {
        cut_before(outside, bytes.len()).unwrap_or(cut)
    })
}

struct Records<'a> {
    input: &'a [u8],
    reader: csv_core::Reader,
    /// The record's cells without their quotes, and where each ends.
    output: Vec<u8>,
    ends: Vec<usize>,
}

struct Record<'a> {
    line: u64,
    text: &'a str,
    ends: &'a [usize],
}

impl<'a> Records<'a> {
    fn new(text: &'a str, line: u64, delimiter: u8) -> Self {
        let mut reader = ReaderBuilder::new().delimiter(delimiter).build();
        reader.set_line(line);
        Self {
            input: text.as_bytes(),
            reader,
            output: vec![0; 1024],
            ends: vec![0; 64],
        }
    }

    #[inline]
    fn next(&mut self) -> Option<Record<'_>> {
        // The reader would skip these too, but then not know the line on which the record starts.
        while let [byte @ (b'\n' | b'\r'), rest @ ..] = self.input {
            self.reader
                .set_line(self.reader.line() + u64::from(*byte == b'\n'));
            self.input = rest;
        }
        let (line, mut length, mut width) = (self.reader.line(), 0, 0);
        loop {
            let (result, read, written, ended) = self.reader.read_record(
                self.input,
                &mut self.output[length..],
                &mut self.ends[width..],
            );
            (self.input, length, width) = (&self.input[read..], length + written, width + ended);
            match result {
                ReadRecordResult::InputEmpty => {}
                ReadRecordResult::OutputFull => self.output.resize(2 * self.output.len(), 0),
                ReadRecordResult::OutputEndsFull => self.ends.resize(2 * self.ends.len(), 0),
                ReadRecordResult::End => return None,
                ReadRecordResult::Record => {
                    // Only ASCII was taken out of valid text.
                    let text =
                        simdutf8::basic::from_utf8(&self.output[..length]).unwrap_or_default();
                    return Some(Record {
                        line,
                        text,
                        ends: &self.ends[..width],
                    });
                }
            }
        }
    }
}

impl<'a> Record<'a> {
    #[inline]
    fn cell(&self, column: usize) -> &'a str {
        let Some(&end) = self.ends.get(column) else {
            return "";
        };
        let cell = self
            .text
            .get(column.checked_sub(1).map_or(0, |before| self.ends[before])..end)
            .unwrap_or_default();
        match cell.as_bytes() {
            [b'0'..=b'9' | b'A'..=b'z', .., b'!'..=b'~'] => cell,
            _ => cleaned(cell),
        }
    }
}

/// Without padding, and without what spreadsheets and typists put around text.
fn cleaned(cell: &str) -> &str {
    let trimmed = cell.trim_matches(|c: char| {
        c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}' | '\0')
    });
    let quoted = |opening: &str| {
        trimmed
            .strip_prefix(opening)?
            .strip_suffix('"')
            .filter(|inner| !inner.contains('"'))
    };
    let guarded = trimmed
        .strip_prefix('\'')
        .filter(|rest| rest.trim_start_matches('\'').starts_with(FORMULA_STARTS));
    guarded
        .or_else(|| quoted("=\""))
        .or_else(|| quoted("\"").filter(|_| cell.starts_with(' ')))
        .unwrap_or(trimmed)
}
