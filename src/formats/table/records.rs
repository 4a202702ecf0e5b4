//! The syntax of delimited text: where a row ends, and what its cells hold.

use std::ops::Range;

use csv_core::{ReadRecordResult, ReaderBuilder};

use super::plain_rows::split_plain_row;
use super::sample::RowCells;
use crate::formats::ReadError;
use crate::formats::chunks::{TextChunk, count_line_breaks};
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
    /// The text that has not been read yet, and the line on which it starts.
    input: &'a str,
    line: u64,
    delimiter: u8,
    /// The cells of the current record, as ranges of its text.
    cells: Vec<Range<usize>>,
    /// This takes long to build, and most files never need it.
    general: Option<GeneralReader>,
}

/// Reads any record, also one with escaped quotes or line breaks in its cells.
struct GeneralReader {
    reader: csv_core::Reader,
    /// The cells of the current record, joined and without their quotes.
    output: Vec<u8>,
    /// The offset into `output` at which each cell ends.
    cell_ends: Vec<usize>,
}

impl<'a> CsvRecordReader<'a> {
    pub(super) fn new(text: &'a str, first_line: u64, delimiter: u8) -> Self {
        Self {
            input: text,
            line: first_line,
            delimiter,
            cells: Vec::new(),
            general: None,
        }
    }

    #[inline(always)]
    pub(super) fn next_record(&mut self) -> Option<CsvRecord<'_>> {
        self.skip_line_breaks();
        if self.input.is_empty() {
            return None;
        }
        let Some(length) = split_plain_row(self.input, self.delimiter, &mut self.cells) else {
            return self.next_general_record();
        };
        let (text, rest) = self.input.split_at_checked(length)?;
        self.input = rest;
        Some(CsvRecord {
            line: self.line,
            spans_lines: false,
            text,
            cells: &self.cells,
        })
    }

    fn next_general_record(&mut self) -> Option<CsvRecord<'_>> {
        let general = self
            .general
            .get_or_insert_with(|| GeneralReader::new(self.delimiter));
        let length = general.read(self.input.as_bytes(), &mut self.cells)?;
        let (raw, rest) = self.input.split_at_checked(length)?;
        let line = self.line;
        let line_breaks = count_line_breaks(raw.as_bytes());
        self.input = rest;
        self.line += line_breaks;
        let text = &general.output[..self.cells.last().map_or(0, |cell| cell.end)];
        Some(CsvRecord {
            line,
            spans_lines: line_breaks > u64::from(raw.ends_with('\n')),
            // The input is valid UTF-8, and only whole characters were removed from it.
            text: simdutf8::basic::from_utf8(text).unwrap_or_default(),
            cells: &self.cells,
        })
    }

    #[inline]
    fn skip_line_breaks(&mut self) {
        while let [byte @ (b'\n' | b'\r'), ..] = self.input.as_bytes() {
            self.line += u64::from(*byte == b'\n');
            self.input = &self.input[1..];
        }
    }
}

impl GeneralReader {
    fn new(delimiter: u8) -> Self {
        Self {
            reader: ReaderBuilder::new().delimiter(delimiter).build(),
            output: vec![0; INITIAL_RECORD_BYTES],
            cell_ends: vec![0; INITIAL_RECORD_CELLS],
        }
    }

    /// Reads one record into `output`, sets its `cells`, and returns how many bytes that took.
    fn read(&mut self, input: &[u8], cells: &mut Vec<Range<usize>>) -> Option<usize> {
        let mut consumed = 0;
        let mut length = 0;
        let mut width = 0;
        loop {
            let (result, bytes_read, bytes_written, cells_ended) = self.reader.read_record(
                &input[consumed..],
                &mut self.output[length..],
                &mut self.cell_ends[width..],
            );
            consumed += bytes_read;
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
        cells.clear();
        let mut start = 0;
        for &end in &self.cell_ends[..width] {
            cells.push(start..end);
            start = end;
        }
        Some(consumed)
    }
}

pub(super) struct CsvRecord<'a> {
    line: u64,
    /// Whether some cell has a line break in it.
    pub(super) spans_lines: bool,
    text: &'a str,
    cells: &'a [Range<usize>],
}

impl RowCells for CsvRecord<'_> {
    #[inline]
    fn line(&self) -> u64 {
        self.line
    }

    #[inline]
    fn width(&self) -> usize {
        self.cells.len()
    }

    #[inline(always)]
    fn cell(&self, column: usize) -> &str {
        let Some(range) = self.cells.get(column) else {
            return "";
        };
        let cell = self.text.get(range.clone()).unwrap_or_default();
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_rows_are_split_as_csv_core_splits_them() {
        let mut rng = fastrand::Rng::with_seed(1);
        let pieces = [
            "a",
            "a value that is long enough to cross a block",
            "é",
            " ",
            ";",
            ";",
            "\"",
            "\"x;y\"",
            "\n",
            "\r",
        ];
        let mut plain_rows = 0;
        for _ in 0..20_000 {
            let mut text = String::from(rng.choice(["a", "\"", ";"]).unwrap());
            text.extend((0..rng.usize(..40)).map(|_| rng.choice(pieces).unwrap()));
            let mut cells = Vec::new();
            let Some(length) = split_plain_row(&text, b';', &mut cells) else {
                continue;
            };
            let plain = Vec::from_iter(cells.iter().map(|cell| text[cell.clone()].as_bytes()));
            let mut general = GeneralReader::new(b';');
            let mut general_cells = Vec::new();
            let consumed = general.read(text.as_bytes(), &mut general_cells).unwrap();
            let expected = general_cells.into_iter().map(|cell| &general.output[cell]);
            assert_eq!(plain, Vec::from_iter(expected), "{text:?}");
            assert_eq!(
                text[..length],
                *text[..consumed].trim_end_matches(['\r', '\n'])
            );
            plain_rows += 1;
        }
        assert!(plain_rows > 5_000, "{plain_rows}");
    }
}
