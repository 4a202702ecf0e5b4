//! The fast path for XES: a scanner for chunks of traces that have only the usual syntax.
//!
//! It is faster than quick-xml because it passes over each tag once, where quick-xml first finds
//! the tag's end, then checks that it is UTF-8, and then splits its attributes.
//! `docs/performance.md` has the measurements. The scanner is worth keeping only while it is at
//! least 1.3 times as fast.
//!
//! It accepts elements with lower-case names, attributes in any order and in either kind of quotes,
//! references in values, and comments. At anything else, including every error, it declines the
//! chunk, and [`chunk_reader`](super::chunk_reader) parses the chunk instead.

use std::borrow::Cow;

use super::collector::{LOG_CHILD_DEPTH, TimeAttributes, TraceCollector, XesElement};
use super::streaming::is_about_whole_log;
use crate::formats::batch::EventBatch;
use crate::formats::chunks::{LineCounter, TextChunk};
use crate::formats::{limits, xml};

/// Returns `None` to decline the chunk, which must start between two traces.
pub(super) fn parse(chunk: &TextChunk, time_attributes: &TimeAttributes) -> Option<EventBatch> {
    let mut scanner = XesScanner {
        text: chunk.text().ok()?,
        offset: 0,
    };
    let mut collector = TraceCollector::new(time_attributes);
    let mut lines = LineCounter::new(chunk);
    let mut open_names: Vec<&str> = Vec::new();
    while scanner.skip_whitespace().is_some() {
        scanner.require(b"<")?;
        if scanner.eat(b"/") {
            scanner.end_tag(open_names.pop()?)?;
            collector.close(LOG_CHILD_DEPTH + open_names.len());
        } else if scanner.eat(b"!--") {
            scanner.skip_comment()?;
        } else {
            let depth = LOG_CHILD_DEPTH + open_names.len();
            let tag = scanner.start_tag()?;
            if is_about_whole_log(tag.name, depth) {
                return None;
            }
            let element = XesElement::new(tag.name, tag.key.as_deref(), tag.value.as_deref());
            let line = || lines.line_at(scanner.offset);
            collector.open(element, depth, line).ok()?;
            if tag.is_self_closing {
                collector.close(depth);
            } else if depth < limits::MAX_XML_DEPTH {
                open_names.push(tag.name);
            } else {
                return None;
            }
        }
    }
    open_names.is_empty().then_some(collector.batch)
}

struct ScannedTag<'a> {
    name: &'a str,
    key: Option<Cow<'a, str>>,
    value: Option<Cow<'a, str>>,
    is_self_closing: bool,
}

/// Each method consumes the syntax that it is named after, or returns `None` at anything else.
struct XesScanner<'a> {
    text: &'a str,
    offset: usize,
}

impl<'a> XesScanner<'a> {
    /// The `<` has already been consumed.
    #[inline]
    fn start_tag(&mut self) -> Option<ScannedTag<'a>> {
        let name = self.name()?;
        let mut key = None;
        let mut value = None;
        let is_self_closing = loop {
            // Nearly every file writes the two attributes exactly like this.
            if self.eat(b" key=") {
                key = Some(self.quoted_value()?);
            } else if self.eat(b" value=") {
                value = Some(self.quoted_value()?);
            } else if self.skip_whitespace()? == b'>' {
                self.offset += 1;
                break false;
            } else if self.eat(b"/>") {
                break true;
            } else {
                let attribute_name = self.name()?;
                let text = self.equals_and_value()?;
                match attribute_name {
                    "key" => key = Some(text),
                    "value" => value = Some(text),
                    _ => {}
                }
            }
        };
        Some(ScannedTag {
            name,
            key,
            value,
            is_self_closing,
        })
    }

    /// The `</` has already been consumed.
    #[inline]
    fn end_tag(&mut self, name: &str) -> Option<()> {
        self.require(name.as_bytes())?;
        self.skip_whitespace()?;
        self.require(b">")
    }

    /// The `<!--` has already been consumed.
    fn skip_comment(&mut self) -> Option<()> {
        const COMMENT_END: &[u8] = b"-->";
        self.offset += memchr::memmem::find(self.rest(), COMMENT_END)? + COMMENT_END.len();
        Some(())
    }

    /// The names of XES consist of lower-case letters.
    #[inline]
    fn name(&mut self) -> Option<&'a str> {
        let rest = self.rest();
        let length = rest.iter().position(|byte| !byte.is_ascii_lowercase())?;
        let is_whole = matches!(rest[length], b'>' | b'/' | b'=') || is_whitespace(rest[length]);
        if length == 0 || !is_whole {
            return None;
        }
        let name = self.text.get(self.offset..self.offset + length)?;
        self.offset += length;
        Some(name)
    }

    fn equals_and_value(&mut self) -> Option<Cow<'a, str>> {
        self.skip_whitespace()?;
        self.require(b"=")?;
        self.skip_whitespace()?;
        self.quoted_value()
    }

    // The compiler would not inline this on its own, and the call costs about as much as the scan.
    #[inline(always)]
    fn quoted_value(&mut self) -> Option<Cow<'a, str>> {
        let [quote @ (b'"' | b'\''), rest @ ..] = self.rest() else {
            return None;
        };
        // In ASCII, quotes, `&`, tabs and line breaks all come before the digits and the letters.
        // So one comparison finds the closing quote, unless the value may need to be normalized.
        let is_special = |&byte: &u8| byte <= b'\'' && byte != b' ';
        let first_special = rest.iter().position(is_special)?;
        let is_plain = rest[first_special] == *quote;
        let length = if is_plain {
            first_special
        } else {
            memchr::memchr(*quote, rest)?
        };
        let start = self.offset + 1;
        let raw = Cow::Borrowed(self.text.get(start..start + length)?);
        self.offset = start + length + 1;
        if is_plain {
            Some(raw)
        } else {
            xml::normalize(raw).ok()
        }
    }

    /// Returns the next byte, or `None` at the end of the chunk.
    #[inline]
    fn skip_whitespace(&mut self) -> Option<u8> {
        self.offset += self.rest().iter().position(|&byte| !is_whitespace(byte))?;
        self.rest().first().copied()
    }

    /// Consumes `expected` if it comes next, and returns whether it did.
    #[inline]
    fn eat(&mut self, expected: &[u8]) -> bool {
        let is_next = self.rest().starts_with(expected);
        if is_next {
            self.offset += expected.len();
        }
        is_next
    }

    #[inline]
    fn require(&mut self, expected: &[u8]) -> Option<()> {
        self.eat(expected).then_some(())
    }

    #[inline]
    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.offset..]
    }
}

#[inline]
fn is_whitespace(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r')
}
