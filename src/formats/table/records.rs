//! The syntax of delimited text: where a row ends, and what its cells hold.

use csv_core::{ReadRecordResult, ReaderBuilder};

use super::sample::RowCells;
use crate::formats::ReadError;
use crate::formats::chunks::TextChunk;
use crate::formats::writing::csv::looks_like_formula;

const INITIAL_RECORD_BYTES: usize = 1024;
const INITIAL_RECORD_CELLS: usize = 64;

/// Returns the offset after the last line break that is outside quotes, or 0 if there is none.
/// At the end of the file, the last row needs no line break.
pub(super) fn last_row_end(
    chunk: &TextChunk,
    delimiter: u8,
    is_at_end: bool,
) -> Result<usize, ReadError> {
    let bytes = chunk.bytes.as_slice();
    let is_cell_boundary = |byte: u8| byte == delimiter || byte == b'\n' || byte == b'\r';
    // A quote opens a quoted cell only at the start of the cell.
    let is_opening = |&quote: &usize| quote == 0 || is_cell_boundary(bytes[quote - 1]);
    // A quote that is never closed seems to be closed, lines later, by the next opening quote.
    let is_false_closing = |opening: usize, closing: usize| {
        let is_text = |&next: &u8| !is_cell_boundary(next) && next != b' ';
        bytes.get(closing + 1).is_some_and(is_text) && bytes[opening..closing].contains(&b'\n')
    };
    let mut quotes = memchr::memchr_iter(b'"', bytes);
    let mut unquoted_start = 0;
    let mut row_end = 0;
    while let Some(opening) = quotes.find(is_opening) {
        row_end = last_line_end(&bytes[..opening], unquoted_start).unwrap_or(row_end);
        match closing_quote(&mut quotes, bytes) {
            Some(closing) if !is_false_closing(opening, closing) => unquoted_start = closing + 1,
            None if !is_at_end => return Ok(row_end),
            _ => {
                let error = ReadError::new("a quote opens in this row and never closes");
                return Err(error.on_line(chunk.line_at(opening)));
            }
        }
    }
    if is_at_end {
        return Ok(bytes.len());
    }
    Ok(last_line_end(bytes, unquoted_start).unwrap_or(row_end))
}

/// Returns the offset after the last line break at or after `start`.
#[inline]
fn last_line_end(bytes: &[u8], start: usize) -> Option<usize> {
    memchr::memrchr(b'\n', &bytes[start..]).map(|offset| start + offset + 1)
}

/// Returns the next of the offsets in `quotes` that is not part of an escaped pair of quotes.
#[inline]
fn closing_quote(quotes: &mut impl Iterator<Item = usize>, bytes: &[u8]) -> Option<usize> {
    loop {
        let quote = quotes.next()?;
        if bytes.get(quote + 1) != Some(&b'"') {
            return Some(quote);
        }
        quotes.next();
    }
}

pub(super) struct CsvRecordReader<'a> {
    input: &'a [u8],
    reader: csv_core::Reader,
    /// The cells of the current record, joined and without their quotes.
    output: Vec<u8>,
    /// The offset into `output` at which each cell ends.
    cell_ends: Vec<usize>,
}

impl<'a> CsvRecordReader<'a> {
    pub(super) fn new(text: &'a str, first_line: u64, delimiter: u8) -> Self {
        let mut reader = ReaderBuilder::new().delimiter(delimiter).build();
        reader.set_line(first_line);
        Self {
            input: text.as_bytes(),
            reader,
            output: vec![0; INITIAL_RECORD_BYTES],
            cell_ends: vec![0; INITIAL_RECORD_CELLS],
        }
    }

    #[inline]
    pub(super) fn next_record(&mut self) -> Option<CsvRecord<'_>> {
        self.skip_line_breaks();
        let line = self.reader.line();
        let mut length = 0;
        let mut width = 0;
        let input = self.input;
        loop {
            let (result, bytes_read, bytes_written, cells_ended) = self.reader.read_record(
                self.input,
                &mut self.output[length..],
                &mut self.cell_ends[width..],
            );
            self.input = &self.input[bytes_read..];
            length += bytes_written;
            width += cells_ended;
            match result {
                ReadRecordResult::InputEmpty => {}
                ReadRecordResult::OutputFull => self.output.resize(2 * self.output.len(), 0),
                ReadRecordResult::OutputEndsFull => {
                    self.cell_ends.resize(2 * self.cell_ends.len(), 0);
                }
                ReadRecordResult::End => return None,
                ReadRecordResult::Record => break,
            }
        }
        let ends_with_line_break = input[..input.len() - self.input.len()].ends_with(b"\n");
        Some(CsvRecord {
            line,
            spans_lines: self.reader.line() - line > u64::from(ends_with_line_break),
            // The input is valid UTF-8, and only ASCII characters were removed from it.
            text: simdutf8::basic::from_utf8(&self.output[..length]).unwrap_or_default(),
            cell_ends: &self.cell_ends[..width],
        })
    }

    /// csv-core would skip empty lines too, but would then not tell on which line the record
    /// starts.
    #[inline]
    fn skip_line_breaks(&mut self) {
        while let [byte @ (b'\n' | b'\r'), rest @ ..] = self.input {
            if *byte == b'\n' {
                self.reader.set_line(self.reader.line() + 1);
            }
            self.input = rest;
        }
    }
}

pub(super) struct CsvRecord<'a> {
    line: u64,
    /// Whether some cell has a line break in it.
    pub(super) spans_lines: bool,
    text: &'a str,
    cell_ends: &'a [usize],
}

impl RowCells for CsvRecord<'_> {
    #[inline]
    fn line(&self) -> u64 {
        self.line
    }

    #[inline]
    fn width(&self) -> usize {
        self.cell_ends.len()
    }

    #[inline]
    fn cell(&self, column: usize) -> &str {
        let Some(&end) = self.cell_ends.get(column) else {
            return "";
        };
        let start = match column {
            0 => 0,
            _ => self.cell_ends[column - 1],
        };
        let cell = self.text.get(start..end).unwrap_or_default();
        match cell.as_bytes() {
            // Most cells start and end with a character that cleaning would not remove.
            [b'0'..=b'9' | b'A'..=b'z', .., b'!'..=b'~'] => cell,
            _ => clean_cell(cell),
        }
    }
}

/// Removes padding, and the marks that spreadsheets and people put around text.
fn clean_cell(cell: &str) -> &str {
    let trimmed = cell.trim_matches(is_padding);
    if let Some(escaped) = trimmed.strip_prefix('\'')
        && looks_like_formula(escaped)
    {
        return escaped;
    }
    // Exports write ="007" to stop Excel from reading the text as a number.
    if let Some(inner) = strip_quotes(trimmed, "=\"") {
        return inner;
    }
    // csv-core doesn't recognise an opening quote that follows a space.
    if cell.starts_with(' ')
        && let Some(inner) = strip_quotes(trimmed, "\"")
    {
        return inner;
    }
    trimmed
}

/// Besides whitespace, this is a byte-order mark, a zero-width space, DOS's end of file or a NUL.
fn is_padding(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\u{1a}' | '\0')
}

fn strip_quotes<'a>(text: &'a str, opening: &str) -> Option<&'a str> {
    let inner = text.strip_prefix(opening)?.strip_suffix('"')?;
    (!inner.contains('"')).then_some(inner)
}
