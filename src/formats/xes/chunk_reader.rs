//! Parses one chunk of whole traces with quick-xml.
//!
//! Each chunk has its own reader, which borrows from the chunk. It accepts any well-formed XML.
//! At an error it declines the chunk, and the streaming reader then reports the error and its line.

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::collector::{LOG_CHILD_DEPTH, TimeAttributes, TraceCollector};
use super::streaming::is_about_whole_log;
use crate::formats::batch::EventBatch;
use crate::formats::chunks::{LineCounter, TextChunk};
use crate::formats::{limits, xml};

/// Returns `None` to decline the chunk, which must start between two traces.
pub(super) fn parse(chunk: &TextChunk, time_attributes: &TimeAttributes) -> Option<EventBatch> {
    // Only the streaming reader enforces the limit on the length of one value.
    if chunk.bytes.len() > limits::MAX_VALUE_BYTES {
        return None;
    }
    // quick-xml checks that each tag is UTF-8, so the chunk needs no check of its own.
    let mut reader = Reader::from_reader(chunk.bytes.as_slice());
    // This saves one event for the indentation before each tag.
    reader.config_mut().trim_text_start = true;
    let mut collector = TraceCollector::new(time_attributes);
    let mut lines = LineCounter::new(chunk);
    let mut depth = LOG_CHILD_DEPTH;
    loop {
        let event = reader.read_event().ok()?;
        let line = || lines.line_at(reader.buffer_position() as usize);
        match event {
            Event::Empty(tag) => {
                open_element(&mut collector, &tag, depth, line)?;
                collector.close(depth);
            }
            Event::Start(_) if depth == limits::MAX_XML_DEPTH => return None,
            Event::Start(tag) => {
                open_element(&mut collector, &tag, depth, line)?;
                depth += 1;
            }
            // quick-xml refuses an end tag that has no start tag in this chunk.
            Event::End(_) => {
                depth -= 1;
                collector.close(depth);
            }
            Event::GeneralRef(name) => {
                xml::resolve_reference(&name).ok()?;
            }
            Event::Eof => return (depth == LOG_CHILD_DEPTH).then_some(collector.batch),
            _ => {}
        }
    }
}

#[inline]
fn open_element(
    collector: &mut TraceCollector<'_>,
    tag: &BytesStart<'_>,
    depth: usize,
    line: impl FnOnce() -> u64,
) -> Option<()> {
    // The depth is tested first, because finding the local name takes time.
    if depth == LOG_CHILD_DEPTH && is_about_whole_log(tag.local_name().as_ref(), depth) {
        return None;
    }
    collector.open_tag(tag, depth, line).ok()
}
