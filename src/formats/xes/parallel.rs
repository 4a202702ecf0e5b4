//! Cuts XES into chunks of whole traces, and parses the chunks on all cores.
//!
//! A chunk ends after a `</trace>`. That is only a guess, because those bytes may be inside a
//! comment, a CDATA section or an attribute's value. Parsing proves the guess: a chunk that starts
//! between two traces and is cut inside such a construct has no end to it, and is declined.

use std::cell::RefCell;

use super::collector::TimeAttributes;
use super::{chunk_reader, scanner};
use crate::formats::ReadError;
use crate::formats::batch::EventBatch;
use crate::formats::chunks::{CHUNK_BYTES, ChunkSplitter, TextChunk};
use crate::formats::xml::XmlReader;
use crate::support::pipeline;

const TRACE_END: &[u8] = b"</trace>";

/// Parses a chunk that starts between two traces, or returns `None` to decline it.
pub(super) type ChunkParser = fn(&TextChunk, &TimeAttributes) -> Option<EventBatch>;

/// How long the chunks are, and what parses them. Tests vary both.
#[derive(Clone, Copy)]
pub(super) struct Chunking {
    pub(super) chunk_bytes: usize,
    pub(super) parse: ChunkParser,
}

impl Chunking {
    pub(super) const DEFAULT: Self = Self {
        chunk_bytes: CHUNK_BYTES,
        parse: parse_chunk,
    };
}

fn parse_chunk(chunk: &TextChunk, time_attributes: &TimeAttributes) -> Option<EventBatch> {
    scanner::parse(chunk, time_attributes).or_else(|| chunk_reader::parse(chunk, time_attributes))
}

struct ParsedChunk {
    chunk: TextChunk,
    batch: Option<EventBatch>,
}

/// Passes the batch of each chunk to `append` in the file's order, up to the first declined chunk.
/// That chunk and all that follows it are put back into `xml`, which must be between two traces.
pub(super) fn read_traces(
    xml: &mut XmlReader<'_>,
    chunking: Chunking,
    time_attributes: &TimeAttributes,
    mut append: impl FnMut(EventBatch) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let first_line = xml.line();
    let mut splitter = ChunkSplitter::new(xml.remaining_bytes(), first_line, chunking.chunk_bytes);
    // This holds the first declined chunk, joined with the later ones that were already under way.
    let declined: RefCell<Option<TextChunk>> = RefCell::new(None);
    pipeline::in_order(
        || {
            if declined.borrow().is_some() {
                return Ok(None);
            }
            splitter.next_chunk(|chunk, _| Ok(last_trace_end(&chunk.bytes)))
        },
        |chunk| ParsedChunk {
            batch: (chunking.parse)(&chunk, time_attributes),
            chunk,
        },
        |ParsedChunk { chunk, batch }| {
            let mut declined = declined.borrow_mut();
            if let Some(declined) = declined.as_mut() {
                declined.bytes.extend(chunk.bytes);
            } else if let Some(batch) = batch {
                append(batch)?;
            } else {
                *declined = Some(chunk);
            }
            Ok(())
        },
    )?;
    let remainder = splitter.into_remainder();
    xml.put_back(remainder);
    if let Some(declined) = declined.into_inner() {
        xml.put_back(declined);
    }
    Ok(())
}

/// Returns the offset after the last `</trace>`, or 0 if there is none.
fn last_trace_end(bytes: &[u8]) -> usize {
    memchr::memmem::rfind(bytes, TRACE_END).map_or(0, |start| start + TRACE_END.len())
}
