//! Reads one chunk of whole traces with quick-xml.
//!
//! Each chunk has a reader of its own, which borrows from the chunk, so all cores can read at once.
//! It accepts any well-formed XML. It reports no errors: it declines the chunk, and the streaming
//! reader then finds the error and its line.

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::traces::{Clock, Traces};
use crate::formats::batch::Batch;
use crate::formats::chunks::{Chunk, LineCounter};
use crate::formats::{limits, xml};

/// Returns `None` to decline the chunk, which must start between two traces.
pub(super) fn read(chunk: &Chunk, clock: &Clock) -> Option<Batch> {
    // Only the streaming reader enforces the limit on the length of one value.
    if chunk.bytes.len() > limits::LONGEST_VALUE {
        return None;
    }
    // quick-xml checks that each piece is UTF-8, so the chunk needs no check of its own.
    let mut reader = Reader::from_reader(chunk.bytes.as_slice());
    // This saves one event for the indentation before each tag.
    reader.config_mut().trim_text_start = true;
    let mut traces = Traces::new(clock);
    let mut lines = LineCounter::new(chunk);
    // Only `<log>` is open at the start.
    let mut depth = 1;
    loop {
        let event = reader.read_event().ok()?;
        let line = || lines.line_at(reader.buffer_position() as usize);
        match event {
            Event::Empty(tag) => {
                open_element(&mut traces, &tag, depth, line)?;
                traces.close(depth);
            }
            Event::Start(_) if depth == limits::MOST_DEPTH => return None,
            Event::Start(tag) => {
                open_element(&mut traces, &tag, depth, line)?;
                depth += 1;
            }
            // quick-xml refuses an end tag that has no start tag in this chunk.
            Event::End(_) => {
                depth -= 1;
                traces.close(depth);
            }
            Event::GeneralRef(reference) => {
                xml::resolve_reference(&reference).ok()?;
            }
            Event::Eof => return (depth == 1).then_some(traces.batch),
            _ => {}
        }
    }
}

#[inline]
fn open_element(
    traces: &mut Traces<'_>,
    tag: &BytesStart<'_>,
    depth: usize,
    line: impl FnOnce() -> u64,
) -> Option<()> {
    if depth == 1 && super::describes_whole_log(tag.local_name().as_ref()) {
        return None;
    }
    traces.open_tag(tag, depth, line).ok()
}
