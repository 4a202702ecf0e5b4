//! Reads CSV and other delimited text: finds the delimiter, and parses chunks of rows on all cores.

use std::collections::BTreeMap;

use super::converter::RowConverter;
use super::records::{CsvRecordReader, last_row_end};
use super::sample::{FirstRows, InputRow, RowCells, SAMPLE_ROWS};
use super::{InputTable, ReadRequest, RowSource, headers};
use crate::formats::batch::{EventBatch, RowProblem};
use crate::formats::chunks::{CHUNK_BYTES, ChunkSplitter, TextChunk, count_line_breaks};
use crate::formats::source::{ByteStream, PeekedStream, peek};
use crate::formats::{ReadError, limits};
use crate::log::ImportReport;
use crate::support::pipeline;

/// The delimiter and the line ends are guessed from this many bytes.
const DIALECT_SAMPLE_BYTES: u64 = 1 << 16;
/// The delimiter is guessed from at most this many rows within those bytes.
const DIALECT_SAMPLE_ROWS: usize = 60;

#[derive(Clone, Copy)]
struct NamedDelimiter {
    byte: u8,
    name: &'static str,
}

impl NamedDelimiter {
    const COMMA: Self = Self::new(b',', "comma");
    /// The first of these wins a tie.
    const CANDIDATES: [Self; 4] = [
        Self::COMMA,
        Self::new(b';', "semicolon"),
        Self::new(b'\t', "tab"),
        Self::new(b'|', "bar"),
    ];

    const fn new(byte: u8, name: &'static str) -> Self {
        Self { byte, name }
    }
}

pub(super) struct DelimitedText<'a> {
    splitter: ChunkSplitter<ByteStream<'a>>,
    /// The chunk that the sample came from, until it is read again for its events.
    first_chunk: Option<TextChunk>,
    delimiter: u8,
    ends_lines_with_cr: bool,
}

pub(in crate::formats) fn open<'a>(
    text: ByteStream<'a>,
    request: ReadRequest<'_>,
    report: ImportReport,
) -> Result<InputTable<'a>, ReadError> {
    open_in_chunks(text, request, report, CHUNK_BYTES)
}

pub(super) fn open_in_chunks<'a>(
    text: ByteStream<'a>,
    request: ReadRequest<'_>,
    mut report: ImportReport,
    chunk_bytes: usize,
) -> Result<InputTable<'a>, ReadError> {
    let PeekedStream { head, stream } = peek(text, DIALECT_SAMPLE_BYTES)?;
    let declared = declared_delimiter(&head);
    let delimiter = match request.options.delimiter()?.or(declared) {
        Some(delimiter) => delimiter,
        None => guess_delimiter(&String::from_utf8_lossy(&head), &mut report),
    };
    let carriage_returns = memchr::memchr_iter(b'\r', &head).count() as u64;
    let mut text = DelimitedText {
        splitter: ChunkSplitter::new(stream, 1, chunk_bytes),
        first_chunk: None,
        delimiter,
        ends_lines_with_cr: carriage_returns > 2 * count_line_breaks(&head),
    };
    text.first_chunk = text.next_chunk()?;
    let mut rows = match &text.first_chunk {
        Some(chunk) => first_rows(chunk.text()?, delimiter, SAMPLE_ROWS),
        None => Vec::new(),
    };
    if declared.is_some() {
        rows.retain(|row| row.line > 1);
    }
    let first_rows = FirstRows {
        header: None,
        is_whole_table: rows.len() < SAMPLE_ROWS - 1 && text.splitter.is_exhausted(),
        rows,
    };
    InputTable::new(first_rows, RowSource::Delimited(text), request, report)
}

impl DelimitedText<'_> {
    /// Passes the batch of each chunk to `append`, in the file's order.
    pub(super) fn read(
        mut self,
        converter: &RowConverter,
        mut append: impl FnMut(EventBatch) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        let delimiter = self.delimiter;
        pipeline::in_order(
            || self.next_chunk(),
            |chunk| parse_chunk(&chunk, delimiter, converter),
            |batch| append(batch?),
        )
    }

    fn next_chunk(&mut self) -> Result<Option<TextChunk>, ReadError> {
        if let Some(first) = self.first_chunk.take() {
            return Ok(Some(first));
        }
        let chunk = self.splitter.next_chunk(|chunk, is_at_end| {
            if self.ends_lines_with_cr {
                for byte in &mut chunk.bytes {
                    // Writing every byte lets the compiler vectorize the loop.
                    *byte = if *byte == b'\r' { b'\n' } else { *byte };
                }
            }
            last_row_end(chunk, self.delimiter, is_at_end)
        })?;
        let remainder = &self.splitter.remainder;
        if chunk.is_none() && !remainder.bytes.is_empty() {
            return Err(limits::value_too_long()
                .on_line(remainder.first_line)
                .with_help("check that row for a quote that is never closed"));
        }
        Ok(chunk)
    }
}

fn parse_chunk(
    chunk: &TextChunk,
    delimiter: u8,
    converter: &RowConverter,
) -> Result<EventBatch, ReadError> {
    let mut batch = converter.empty_batch();
    let mut records = CsvRecordReader::new(chunk.text()?, chunk.first_line, delimiter);
    while let Some(record) = records.next_record() {
        converter.add_row(&mut batch, &record)?;
        if record.spans_lines && swallows_rows(&record, delimiter, converter) {
            batch.count(RowProblem::SwallowedRows, record.line(), || {
                record.describe()
            });
        }
    }
    Ok(batch)
}

/// A stray quote at the start of a cell turns everything up to the next quote into one value. That
/// value then has the line breaks, the delimiters and the times of the rows in between.
fn swallows_rows(row: &impl RowCells, delimiter: u8, converter: &RowConverter) -> bool {
    let delimiter = char::from(delimiter);
    let delimiters_in_row = converter.sample.names.len().saturating_sub(1);
    (0..row.width()).map(|column| row.cell(column)).any(|cell| {
        let line_breaks = cell.matches('\n').count();
        let delimiters = cell.matches(delimiter).count();
        let mut pieces = cell.split([delimiter, '\n']);
        let has_time = pieces.any(|piece| converter.times.parser.is_non_numeric_time(piece.trim()));
        let has_whole_rows = delimiters == line_breaks * delimiters_in_row;
        let needs_time = converter.columns.has_times() && line_breaks < 2;
        line_breaks > 0
            && ((has_time && delimiters >= delimiters_in_row) || (has_whole_rows && !needs_time))
    })
}

/// Returns the delimiter that Excel's `sep=;` declares on the first line.
fn declared_delimiter(head: &[u8]) -> Option<u8> {
    const PREFIX: &[u8] = b"sep=";
    let unquoted = head.strip_prefix(b"\"").unwrap_or(head);
    let (prefix, rest) = unquoted.split_at_checked(PREFIX.len())?;
    let [delimiter, b'\r' | b'\n' | b'"' | b',' | b';' | b'\t', ..] = *rest else {
        return None;
    };
    prefix.eq_ignore_ascii_case(PREFIX).then_some(delimiter)
}

fn guess_delimiter(head: &str, report: &mut ImportReport) -> u8 {
    // The candidates are reversed because `max_by_key` returns the last of equal elements.
    let best = NamedDelimiter::CANDIDATES
        .into_iter()
        .rev()
        .max_by_key(|candidate| score_delimiter(head, candidate.byte))
        .unwrap_or(NamedDelimiter::COMMA);
    if best.byte != NamedDelimiter::COMMA.byte {
        report.guess("delimiter", best.name);
    }
    best.byte
}

/// How well a delimiter splits the first rows. The fields are compared in this order.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct DelimiterScore {
    /// The most main roles that one row names, or 0 if no row names at least two.
    named_roles: usize,
    /// The number of rows that have the most common width.
    rows_of_common_width: usize,
    common_width: usize,
}

fn score_delimiter(head: &str, delimiter: u8) -> DelimiterScore {
    let mut rows = first_rows(head, delimiter, DIALECT_SAMPLE_ROWS);
    rows.retain(|row| row.width() > 1);
    let named_roles = rows
        .iter()
        .map(|row| headers::count_main_roles(&row.cells).min(row.width()))
        .filter(|&count| count > 1)
        .max()
        .unwrap_or(0);
    let mut rows_by_width: BTreeMap<usize, usize> = BTreeMap::new();
    for row in &rows {
        *rows_by_width.entry(row.width()).or_default() += 1;
    }
    let scores = rows_by_width
        .into_iter()
        .map(|(width, count)| DelimiterScore {
            named_roles,
            rows_of_common_width: count,
            common_width: width,
        });
    scores.max().unwrap_or_default()
}

/// Returns the first `count` rows that contain a letter or a digit.
fn first_rows(text: &str, delimiter: u8, count: usize) -> Vec<InputRow> {
    let mut records = CsvRecordReader::new(text, 1, delimiter);
    let mut rows = Vec::new();
    while rows.len() < count
        && let Some(record) = records.next_record()
    {
        // One column beyond the limit is enough to refuse the table.
        let width = record.width().min(limits::MAX_COLUMNS + 1);
        let cells = (0..width).map(|column| record.cell(column).to_owned());
        let row = InputRow {
            line: record.line(),
            cells: cells.collect(),
        };
        if row.has_letter_or_digit() {
            rows.push(row);
        }
    }
    rows
}
