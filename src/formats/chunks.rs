//! Cuts a stream of text into chunks that can be parsed in parallel.

use std::io::Read;

use super::{ReadError, limits};

/// A chunk of this size is large enough to be worth a thread, and small enough to stay in the
/// cache.
pub(super) const CHUNK_BYTES: usize = 1 << 18;

pub(super) struct TextChunk {
    pub(super) bytes: Vec<u8>,
    /// The line of the file on which the chunk starts.
    pub(super) first_line: u64,
}

impl TextChunk {
    pub(super) fn text(&self) -> Result<&str, ReadError> {
        simdutf8::compat::from_utf8(&self.bytes)
            .map_err(|error| ReadError::not_utf8().on_line(self.line_at(error.valid_up_to())))
    }

    pub(super) fn line_at(&self, offset: usize) -> u64 {
        self.first_line + count_line_breaks(&self.bytes[..offset])
    }
}

/// Finds the lines of rising offsets into a chunk, and counts each line break only once.
pub(super) struct LineCounter<'a> {
    bytes: &'a [u8],
    offset: usize,
    line: u64,
}

impl<'a> LineCounter<'a> {
    pub(super) fn new(chunk: &'a TextChunk) -> Self {
        Self {
            bytes: &chunk.bytes,
            offset: 0,
            line: chunk.first_line,
        }
    }

    #[inline]
    pub(super) fn line_at(&mut self, offset: usize) -> u64 {
        self.line += count_line_breaks(&self.bytes[self.offset..offset]);
        self.offset = offset;
        self.line
    }
}

pub(super) struct ChunkSplitter<R> {
    stream: R,
    chunk_bytes: usize,
    has_reached_end: bool,
    /// The bytes that have been read from the stream but not yet returned in a chunk.
    pub(super) remainder: TextChunk,
}

impl<R: Read> ChunkSplitter<R> {
    pub(super) fn new(stream: R, first_line: u64, chunk_bytes: usize) -> Self {
        Self {
            stream,
            chunk_bytes,
            has_reached_end: false,
            remainder: TextChunk {
                bytes: Vec::new(),
                first_line,
            },
        }
    }

    /// Returns whether the whole stream has been returned in chunks.
    pub(super) fn is_exhausted(&self) -> bool {
        self.has_reached_end && self.remainder.bytes.is_empty()
    }

    pub(super) fn into_remainder(self) -> TextChunk {
        self.remainder
    }

    /// Returns `None` at the end of the stream, or if no cut is found within the limit on a value.
    ///
    /// `find_last_cut` returns the length of the longest prefix that can be parsed alone, or 0 if
    /// there is none. Its second argument says whether the stream ends after these bytes.
    pub(super) fn next_chunk(
        &mut self,
        find_last_cut: impl Fn(&mut TextChunk, bool) -> Result<usize, ReadError>,
    ) -> Result<Option<TextChunk>, ReadError> {
        loop {
            // The buffer doubles while no cut is found, so the searches take linear time in all.
            // It never holds more than the longest value and the line break after it.
            let length = self.remainder.bytes.len();
            let room = (limits::MAX_VALUE_BYTES + 1).saturating_sub(length);
            let wanted = self.chunk_bytes.max(length).min(room);
            self.remainder.bytes.reserve_exact(wanted);
            let mut limited = self.stream.by_ref().take(wanted as u64);
            let is_at_end = limited.read_to_end(&mut self.remainder.bytes)? < wanted;
            self.has_reached_end = is_at_end;
            let cut = find_last_cut(&mut self.remainder, is_at_end)?;
            if cut > 0 {
                let remainder = TextChunk {
                    first_line: self.remainder.line_at(cut),
                    bytes: self.remainder.bytes.split_off(cut),
                };
                return Ok(Some(std::mem::replace(&mut self.remainder, remainder)));
            }
            if is_at_end || self.remainder.bytes.len() > limits::MAX_VALUE_BYTES {
                return Ok(None);
            }
        }
    }
}

pub(super) fn count_line_breaks(bytes: &[u8]) -> u64 {
    memchr::memchr_iter(b'\n', bytes).count() as u64
}
