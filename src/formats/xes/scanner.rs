//! The fast way through a run of whole traces.
//!
//! It takes elements, their attributes in any order and in either quotes, references and comments. At anything
//! else, every error included, it gives up, and quick-xml reads the chunk.

use std::borrow::Cow;

use super::traces::{Clock, Kind, Traces};
use crate::formats::batch::Batch;
use crate::formats::chunks::{Chunk, LineCounter};
use crate::formats::{limits, xml};

const TRACE_END: &[u8] = b"</trace>";

/// A guess, which [`scan`] proves: in a comment or CDATA, the chunk does not end between two traces.
pub(super) fn last_trace_end(bytes: &[u8]) -> usize {
    memchr::memmem::rfind(bytes, TRACE_END).map_or(0, |at| at + TRACE_END.len())
}

/// The chunk has to start between two traces.
pub(super) fn scan(chunk: &Chunk, clock: &Clock) -> Option<Batch> {
    let mut scanner = Scanner {
        text: chunk.text().ok()?,
        at: 0,
    };
    let (mut traces, mut open) = (Traces::new(clock), Vec::<&str>::new());
    let mut lines = LineCounter::new(chunk);
    while scanner.skip_space().is_some() {
        scanner.take(b"<").then_some(())?;
        if scanner.take(b"/") {
            (scanner.take(open.pop()?.as_bytes()) && scanner.skip_space() == Some(b'>'))
                .then(|| scanner.at += 1)?;
            traces.close(open.len() + 1);
        } else if scanner.take(b"!--") {
            scanner.at += memchr::memmem::find(scanner.rest(), b"-->")? + 3;
        } else {
            let (name, depth) = (scanner.name()?, open.len() + 1);
            if depth == 1 && super::describes_whole_log(name) {
                return None;
            }
            let (mut key, mut value) = (None, None);
            let is_empty = loop {
                // Nearly every file spells them so.
                if scanner.take(b" key=") {
                    key = Some(scanner.value()?);
                } else if scanner.take(b" value=") {
                    value = Some(scanner.value()?);
                } else if scanner.skip_space()? == b'>' {
                    break !scanner.take(b">");
                } else if scanner.take(b"/>") {
                    break true;
                } else {
                    match scanner.any_attribute()? {
                        ("key", text) => key = Some(text),
                        ("value", text) => value = Some(text),
                        _ => {}
                    }
                }
            };
            let line_here = || lines.line_at(scanner.at);
            traces
                .open(
                    depth,
                    Kind::of(name),
                    key.as_deref().zip(value.as_deref()),
                    line_here,
                )
                .ok()?;
            if is_empty {
                traces.close(depth);
            } else {
                (depth < limits::MOST_DEPTH).then(|| open.push(name))?;
            }
        }
    }
    open.is_empty().then_some(traces.batch)
}

struct Scanner<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Scanner<'a> {
    #[inline]
    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    #[inline]
    fn take(&mut self, expected: &[u8]) -> bool {
        self.rest()
            .starts_with(expected)
            .then(|| self.at += expected.len())
            .is_some()
    }

    /// Returns the next byte.
    #[inline]
    fn skip_space(&mut self) -> Option<u8> {
        self.at += self
            .rest()
            .iter()
            .position(|byte| !matches!(byte, b' ' | b'\t' | b'\n' | b'\r'))?;
        self.rest().first().copied()
    }

    /// Of lower-case letters, as all of XES's are.
    #[inline]
    fn name(&mut self) -> Option<&'a str> {
        let length = self
            .rest()
            .iter()
            .position(|byte| !byte.is_ascii_lowercase())
            .filter(|&length| length > 0)?;
        let name = self.text.get(self.at..self.at + length)?;
        self.at += length;
        matches!(
            self.rest()[0],
            b' ' | b'>' | b'/' | b'=' | b'\t' | b'\n' | b'\r'
        )
        .then_some(name)
    }

    fn any_attribute(&mut self) -> Option<(&'a str, Cow<'a, str>)> {
        let name = self.name()?;
        (self.skip_space()? == b'=').then(|| self.at += 1)?;
        self.skip_space()?;
        Some((name, self.value()?))
    }

    /// From the opening quote on.
    #[inline]
    fn value(&mut self) -> Option<Cow<'a, str>> {
        let (&quote, rest) = self
            .rest()
            .split_first()
            .filter(|(quote, _)| matches!(quote, b'"' | b'\''))?;
        // Quotes, references and line breaks all come before the digits and the letters.
        let stop = rest
            .iter()
            .position(|&byte| byte <= b'\'' && byte != b' ')?;
        let length = if rest[stop] == quote {
            stop
        } else {
            memchr::memchr(quote, rest)?
        };
        let raw = self.text.get(self.at + 1..self.at + 1 + length)?;
        self.at += length + 2;
        if length == stop {
            Some(Cow::Borrowed(raw))
        } else {
            xml::attribute_value(raw)
        }
    }
}
