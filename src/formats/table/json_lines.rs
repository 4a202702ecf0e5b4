//! Reads JSON Lines, in which each line is an object. Its keys are the columns.

use std::borrow::Cow;
use std::fmt;

use serde::Deserializer;
use serde::de::{MapAccess, Visitor};
use serde_json::value::RawValue;

use super::converter::RowConverter;
use super::sample::{FirstRows, InputRow, RowCells, SAMPLE_ROWS};
use super::{InputTable, ReadRequest, RowSource};
use crate::formats::batch::EventBatch;
use crate::formats::chunks::{CHUNK_BYTES, ChunkSplitter, TextChunk};
use crate::formats::source::ByteStream;
use crate::formats::{ReadError, limits};
use crate::log::{ImportReport, StringPool, ValueKind};
use crate::support::pipeline;

/// An object inside this many others stays one value, as an array does.
const MAX_FLATTENED_DEPTH: usize = 8;

pub(super) struct JsonLines<'a> {
    splitter: ChunkSplitter<ByteStream<'a>>,
    /// The chunk that the sample came from, until it is read again for its events.
    first_chunk: Option<TextChunk>,
    /// The code of a key in the sample is its column.
    keys: StringPool,
}

pub(in crate::formats) fn open<'a>(
    text: ByteStream<'a>,
    request: ReadRequest<'_>,
    report: ImportReport,
) -> Result<InputTable<'a>, ReadError> {
    let mut lines = JsonLines {
        splitter: ChunkSplitter::new(text, 1, CHUNK_BYTES),
        first_chunk: None,
        keys: StringPool::default(),
    };
    let first_chunk = lines.next_chunk()?;
    let mut rows = Vec::new();
    if let Some(chunk) = &first_chunk {
        let text = with_python_numbers_quoted(chunk.text()?);
        for object in objects(&text, chunk.first_line).take(SAMPLE_ROWS) {
            let object = object?;
            for member in &object.members {
                lines.keys.intern(&member.key);
            }
            if lines.keys.len() > limits::MAX_COLUMNS {
                return Err(limits::too_many("columns", limits::MAX_COLUMNS));
            }
            let row = JsonRow::new(object, &lines.keys);
            let cells = row.cells.into_iter().map(Cow::into_owned).collect();
            rows.push(InputRow {
                line: row.line,
                cells,
            });
        }
    }
    lines.first_chunk = first_chunk;
    let header = InputRow {
        line: 0,
        cells: lines.keys.iter().map(str::to_owned).collect(),
    };
    let first_rows = FirstRows {
        header: Some(header),
        is_whole_table: rows.len() < SAMPLE_ROWS && lines.splitter.is_exhausted(),
        rows,
    };
    InputTable::new(first_rows, RowSource::JsonLines(lines), request, report)
}

impl JsonLines<'_> {
    /// Passes the batch of each chunk to `append`, in the file's order.
    pub(super) fn read(
        mut self,
        converter: &RowConverter,
        mut append: impl FnMut(EventBatch) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        let keys = std::mem::take(&mut self.keys);
        pipeline::in_order(
            || self.next_chunk(),
            |chunk| parse_chunk(&chunk, &keys, converter),
            |batch| append(batch?),
        )
    }

    fn next_chunk(&mut self) -> Result<Option<TextChunk>, ReadError> {
        if let Some(first) = self.first_chunk.take() {
            return Ok(Some(first));
        }
        let chunk = self.splitter.next_chunk(|chunk, is_at_end| {
            let last_line_end = memchr::memrchr(b'\n', &chunk.bytes).map_or(0, |offset| offset + 1);
            Ok(if is_at_end {
                chunk.bytes.len()
            } else {
                last_line_end
            })
        })?;
        if chunk.is_none() && !self.splitter.is_exhausted() {
            return Err(limits::value_too_long().on_line(self.splitter.remainder.first_line));
        }
        Ok(chunk)
    }
}

fn parse_chunk(
    chunk: &TextChunk,
    keys: &StringPool,
    converter: &RowConverter,
) -> Result<EventBatch, ReadError> {
    let mut batch = converter.empty_batch();
    let text = with_python_numbers_quoted(chunk.text()?);
    for object in objects(&text, chunk.first_line) {
        let row = JsonRow::new(object?, keys);
        for event in converter.add_row(&mut batch, &row)? {
            for member in &row.other_members {
                let attribute = batch
                    .table
                    .event_attributes
                    .column(&member.key, ValueKind::Text);
                attribute.set(event, &member.text);
            }
        }
        batch.check_attribute_count()?;
    }
    Ok(batch)
}

struct JsonObject<'a> {
    line: u64,
    members: Vec<JsonMember<'a>>,
}

struct JsonMember<'a> {
    /// The key of a nested member follows that of its object, as in `order.id`.
    key: Cow<'a, str>,
    /// This is empty for null.
    text: Cow<'a, str>,
}

struct JsonRow<'a> {
    line: u64,
    cells: Vec<Cow<'a, str>>,
    /// The members whose keys first occur after the sample. They can only be attributes.
    other_members: Vec<JsonMember<'a>>,
}

impl<'a> JsonRow<'a> {
    fn new(object: JsonObject<'a>, keys: &StringPool) -> Self {
        let mut row = Self {
            line: object.line,
            cells: vec![Cow::Borrowed(""); keys.len()],
            other_members: Vec::new(),
        };
        for member in object.members {
            match keys.code_of(&member.key) {
                Some(column) => row.cells[column as usize] = member.text,
                None if member.text.is_empty() => {}
                None => row.other_members.push(member),
            }
        }
        row
    }
}

impl RowCells for JsonRow<'_> {
    fn line(&self) -> u64 {
        self.line
    }

    fn width(&self) -> usize {
        self.cells.len()
    }

    fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }
}

/// Python writes `NaN` and `Infinity` as bare words, which JSON doesn't allow.
fn with_python_numbers_quoted(text: &str) -> Cow<'_, str> {
    const WORDS: [(&str, &str); 3] = [
        ("NaN", "null"),
        ("Infinity", "\"Infinity\""),
        ("-Infinity", "\"-Infinity\""),
    ];
    if !WORDS.iter().any(|(word, _)| text.contains(word)) {
        return text.into();
    }
    let mut valid = String::with_capacity(text.len());
    let mut rest = text;
    let mut is_in_string = false;
    let mut is_escaped = false;
    while let Some(character) = rest.chars().next() {
        if !is_in_string
            && let Some((word, json)) = WORDS.iter().find(|(word, _)| rest.starts_with(word))
        {
            valid.push_str(json);
            rest = &rest[word.len()..];
            continue;
        }
        is_in_string ^= character == '"' && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        valid.push(character);
        rest = &rest[character.len_utf8()..];
    }
    valid.into()
}

fn objects(text: &str, first_line: u64) -> impl Iterator<Item = Result<JsonObject<'_>, ReadError>> {
    let lines = (first_line..).zip(text.lines());
    let filled = lines.filter(|(_, text)| !text.trim().is_empty());
    filled.map(|(line, text)| {
        let mut members = Vec::new();
        match read_members(text, "", 0, &mut members) {
            Ok(()) => Ok(JsonObject { line, members }),
            Err(error) => Err(syntax_error(&error).on_line(line)),
        }
    })
}

fn syntax_error(error: &serde_json::Error) -> ReadError {
    let cause = match error.is_eof() {
        true => "the line ends before its JSON object does".to_owned(),
        false => format!(
            "the line is not one JSON object (see its column {})",
            error.column()
        ),
    };
    ReadError::new(cause).with_help("JSON Lines has one whole object on each line")
}

fn read_members<'a>(
    object: &'a str,
    prefix: &str,
    depth: usize,
    members: &mut Vec<JsonMember<'a>>,
) -> serde_json::Result<()> {
    let mut deserializer = serde_json::Deserializer::from_str(object);
    let raw_members = deserializer.deserialize_map(RawMembers)?;
    deserializer.end()?;
    for (raw_key, raw_value) in raw_members {
        let mut key = text_of(raw_key.get())?;
        if !prefix.is_empty() {
            key = format!("{prefix}.{key}").into();
        }
        let value = raw_value.get();
        if value.starts_with('{') && depth < MAX_FLATTENED_DEPTH {
            read_members(value, &key, depth + 1, members)?;
        } else {
            let text = text_of(value)?;
            members.push(JsonMember { key, text });
        }
    }
    Ok(())
}

/// Returns a string without its quotes and escapes, and any other value as it is written, so that a
/// long number keeps all its digits.
fn text_of(json: &str) -> serde_json::Result<Cow<'_, str>> {
    let inner = json
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    Ok(match inner {
        Some(text) if text.contains('\\') => serde_json::from_str::<String>(json)?
            .trim()
            .to_owned()
            .into(),
        Some(text) => text.trim().into(),
        None if json == "null" => "".into(),
        None => json.into(),
    })
}

/// Reads the keys and values of an object in their order, and leaves them unparsed.
struct RawMembers;

impl<'de> Visitor<'de> for RawMembers {
    type Value = Vec<(&'de RawValue, &'de RawValue)>;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}
