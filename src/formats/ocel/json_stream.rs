//! Walks through the outer levels of a large JSON file, and hands one value at a time to serde.
//!
//! serde_json reads a stream byte by byte and copies every string. From a buffer it is several
//! times as fast, and its strings borrow. So this keeps a buffer that holds at least the next value.

use std::io::Read;

use serde::Deserialize;
use serde_json::error::Category;

use crate::formats::chunks::{CHUNK_BYTES, count_line_breaks};
use crate::formats::source::ByteStream;
use crate::formats::{ReadError, limits};
use crate::support::human::quoted;

/// Python writes these for numbers that JSON lacks. Each becomes an empty list of the same length,
/// which stands for no value.
const NON_FINITE_NUMBERS: [&str; 3] = ["NaN", "-Infinity", "Infinity"];

pub(super) struct JsonStream<'a> {
    stream: ByteStream<'a>,
    text: String,
    /// The first bytes of a character whose other bytes have not been read yet.
    partial_character: Vec<u8>,
    /// The text has been consumed up to this offset, which is on `line`.
    offset: usize,
    line: u64,
    is_at_end: bool,
}

/// The text that starts with the next value. It may end before the value does.
pub(super) struct PendingJson<'a> {
    text: &'a str,
    pub(super) line: u64,
}

pub(super) struct ParsedJson<T> {
    pub(super) value: T,
    /// The value takes this many bytes of the text.
    pub(super) length: usize,
}

impl<'a> PendingJson<'a> {
    pub(super) fn parse<T: Deserialize<'a>>(&self) -> serde_json::Result<ParsedJson<T>> {
        let mut values = serde_json::Deserializer::from_str(self.text).into_iter();
        let value = values.next().unwrap_or_else(|| serde_json::from_str(""))?;
        let length = values.byte_offset();
        Ok(ParsedJson { value, length })
    }
}

impl<'a> JsonStream<'a> {
    pub(super) fn new(stream: ByteStream<'a>) -> Self {
        Self {
            stream,
            text: String::new(),
            partial_character: Vec::new(),
            offset: 0,
            line: 1,
            is_at_end: false,
        }
    }

    pub(super) fn line(&self) -> u64 {
        self.line
    }

    /// Skips white space, and returns the next byte without consuming it.
    pub(super) fn peek(&mut self) -> Result<Option<u8>, ReadError> {
        loop {
            let rest = self.rest().as_bytes();
            let trimmed = rest.trim_ascii_start();
            let next = trimmed.first().copied();
            self.consume(rest.len() - trimmed.len());
            if next.is_some() || self.is_at_end {
                return Ok(next);
            }
            self.refill()?;
        }
    }

    /// Calls `read_member` with each key of the next object. That has to consume the key's value.
    pub(super) fn for_each_member(
        &mut self,
        mut read_member: impl FnMut(&mut Self, &str) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        let mut key = String::new();
        self.for_each_between(b'{', b'}', |stream| {
            stream.read_value(|pending| {
                let parsed = pending.parse()?;
                key = parsed.value;
                Ok(parsed.length)
            })?;
            stream.require(b':')?;
            read_member(stream, &key)
        })
    }

    /// Calls `read_element` before each element of the next array. That has to consume the element.
    pub(super) fn for_each_element(
        &mut self,
        read_element: impl FnMut(&mut Self) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        self.for_each_between(b'[', b']', read_element)
    }

    /// Consumes the next value. `read` parses it and returns its length, and is called again with
    /// more text if the value was not complete.
    pub(super) fn read_value(
        &mut self,
        mut read: impl FnMut(PendingJson<'_>) -> serde_json::Result<usize>,
    ) -> Result<(), ReadError> {
        self.peek()?;
        loop {
            let text = self.rest();
            let available = text.len();
            match read(PendingJson {
                text,
                line: self.line,
            }) {
                // A number at the end of the buffer may go on.
                Ok(length) if length < available || self.is_at_end || !self.ends_in_digit() => {
                    self.consume(length);
                    return Ok(());
                }
                Err(error) if error.classify() != Category::Eof => {
                    if !self.replace_non_finite_numbers() && !self.is_near_buffer_end(&error) {
                        return Err(self.explain(&error));
                    }
                    if self.is_near_buffer_end(&error) {
                        self.refill()?;
                    }
                }
                _ if self.is_at_end => return Err(self.truncated()),
                _ => self.refill()?,
            }
        }
    }

    /// Consumes the next value. The parts of a list or an object are skipped one by one, so that
    /// the limit on a value does not apply to the whole.
    pub(super) fn skip_value(&mut self) -> Result<(), ReadError> {
        let skip_whole = |stream: &mut Self| {
            stream.read_value(|pending| Ok(pending.parse::<serde::de::IgnoredAny>()?.length))
        };
        match self.peek()? {
            Some(b'[') => self.for_each_element(skip_whole),
            Some(b'{') => self.for_each_member(|stream, _| skip_whole(stream)),
            _ => skip_whole(self),
        }
    }

    fn for_each_between(
        &mut self,
        open: u8,
        close: u8,
        mut read_item: impl FnMut(&mut Self) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        self.require(open)?;
        if self.peek()? != Some(close) {
            read_item(self)?;
            while self.peek()? == Some(b',') {
                self.consume(1);
                read_item(self)?;
            }
        }
        self.require(close)
    }

    fn require(&mut self, wanted: u8) -> Result<(), ReadError> {
        match self.peek()? {
            None => Err(self.truncated()),
            Some(next) if next == wanted => {
                self.consume(1);
                Ok(())
            }
            Some(_) => {
                let found = quoted(&String::from_iter(self.rest().chars().take(1)));
                let cause = format!(
                    "the JSON is malformed: found {found} in place of \"{}\"",
                    char::from(wanted)
                );
                Err(ReadError::new(cause).on_line(self.line))
            }
        }
    }

    fn rest(&self) -> &str {
        &self.text[self.offset..]
    }

    fn ends_in_digit(&self) -> bool {
        self.text.ends_with(|last: char| last.is_ascii_digit())
    }

    fn consume(&mut self, length: usize) {
        self.line += count_line_breaks(&self.rest().as_bytes()[..length]);
        self.offset += length;
    }

    /// Drops the consumed text and reads more. The buffer doubles while one value fills it, so all
    /// tries to parse that value take linear time together.
    fn refill(&mut self) -> Result<(), ReadError> {
        self.text.drain(..self.offset);
        self.offset = 0;
        if self.text.len() > limits::MAX_VALUE_BYTES {
            return Err(limits::value_too_long().on_line(self.line));
        }
        let wanted = CHUNK_BYTES.max(self.text.len());
        let mut bytes = std::mem::take(&mut self.partial_character);
        let count = self
            .stream
            .by_ref()
            .take(wanted as u64)
            .read_to_end(&mut bytes)?;
        self.is_at_end = count < wanted;
        let complete_length = match simdutf8::compat::from_utf8(&bytes) {
            Ok(text) => {
                self.text.push_str(text);
                bytes.len()
            }
            Err(error) if error.error_len().is_none() => {
                self.text
                    .push_str(&String::from_utf8_lossy(&bytes[..error.valid_up_to()]));
                error.valid_up_to()
            }
            Err(error) => {
                let line_breaks = count_line_breaks(self.text.as_bytes())
                    + count_line_breaks(&bytes[..error.valid_up_to()]);
                return Err(ReadError::not_utf8().on_line(self.line + line_breaks));
            }
        };
        bytes.drain(..complete_length);
        self.partial_character = bytes;
        Ok(())
    }

    /// Replaces the [`NON_FINITE_NUMBERS`] outside strings in the rest of the buffer, and returns
    /// whether there were any.
    fn replace_non_finite_numbers(&mut self) -> bool {
        let mut has_replaced = false;
        let mut is_in_string = false;
        let mut offset = self.offset;
        while let Some(&byte) = self.text.as_bytes().get(offset) {
            let rest = &self.text.as_bytes()[offset..];
            let is_here = |word: &&str| rest.starts_with(word.as_bytes());
            if byte == b'"' {
                is_in_string = !is_in_string;
            } else if is_in_string {
                offset += usize::from(byte == b'\\');
            } else if let Some(word) = NON_FINITE_NUMBERS.into_iter().find(is_here) {
                let empty_list = format!("[{}]", " ".repeat(word.len() - 2));
                self.text
                    .replace_range(offset..offset + word.len(), &empty_list);
                has_replaced = true;
            }
            offset += 1;
        }
        has_replaced
    }

    /// Says whether an error may only be due to a word or a number that the buffer cuts in two.
    fn is_near_buffer_end(&self, error: &serde_json::Error) -> bool {
        let lines_before = self
            .rest()
            .split_inclusive('\n')
            .take(error.line().saturating_sub(1));
        let offset = lines_before.map(str::len).sum::<usize>() + error.column();
        !self.is_at_end && offset + "-Infinity".len() >= self.rest().len()
    }

    fn truncated(&self) -> ReadError {
        let last_line = self.line + count_line_breaks(self.rest().as_bytes());
        ReadError::truncated("before its JSON is closed").on_line(last_line)
    }

    fn explain(&self, error: &serde_json::Error) -> ReadError {
        let message = error.to_string();
        let (cause, _) = message.rsplit_once(" at line ").unwrap_or((&message, ""));
        let cause = match error.classify() {
            Category::Data => format!("the JSON is not what OCEL has there: {}", quoted(cause)),
            _ => format!("the JSON is malformed: {cause}"),
        };
        ReadError::new(cause).on_line(self.line + error.line().saturating_sub(1) as u64)
    }
}
