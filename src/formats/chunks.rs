//! Cutting a stream into pieces that can be read side by side.

use std::io::Read;

use super::{Problem, limits};

/// In bytes: large enough to be worth a thread, and small enough to stay in the cache.
pub(super) const CHUNK_LENGTH: usize = 1 << 18;

pub(super) struct Chunk {
    pub(super) bytes: Vec<u8>,
    /// On which it starts.
    pub(super) line: u64,
}

impl Chunk {
    pub(super) fn text(&self) -> Result<&str, Problem> {
        simdutf8::compat::from_utf8(&self.bytes)
            .map_err(|error| Problem::not_utf8().on_line(self.line_at(error.valid_up_to())))
    }

    pub(super) fn line_at(&self, offset: usize) -> u64 {
        self.line + line_breaks(&self.bytes[..offset])
    }
}

/// Finds the lines of rising offsets into a chunk, and counts each line break only once.
pub(super) struct LineCounter<'a> {
    bytes: &'a [u8],
    offset: usize,
    line: u64,
}

impl<'a> LineCounter<'a> {
    pub(super) fn new(chunk: &'a Chunk) -> Self {
        Self {
            bytes: &chunk.bytes,
            offset: 0,
            line: chunk.line,
        }
    }

    #[inline]
    pub(super) fn line_at(&mut self, offset: usize) -> u64 {
        self.line += line_breaks(&self.bytes[self.offset..offset]);
        self.offset = offset;
        self.line
    }
}

pub(super) struct Chunks<R> {
    stream: R,
    length: usize,
    /// What was read, and not yet handed out.
    pub(super) rest: Chunk,
}

impl<R: Read> Chunks<R> {
    pub(super) fn new(stream: R, line: u64, length: usize) -> Self {
        Self {
            stream,
            length,
            rest: Chunk {
                bytes: Vec::new(),
                line,
            },
        }
    }

    pub(super) fn into_rest(self) -> Chunk {
        self.rest
    }

    /// `last_cut` gives the length of the longest start of a chunk that can be read alone, or 0. It is told
    /// whether the stream ends there. `None` comes at the end, and where no cut is found within the limit.
    pub(super) fn next(
        &mut self,
        last_cut: impl Fn(&mut Chunk, bool) -> Result<usize, Problem>,
    ) -> Result<Option<Chunk>, Problem> {
        loop {
            let wanted = self.length.max(self.rest.bytes.len());
            self.rest.bytes.reserve_exact(wanted);
            let read = self
                .stream
                .by_ref()
                .take(wanted as u64)
                .read_to_end(&mut self.rest.bytes);
            let is_at_end = read? < wanted;
            let cut = last_cut(&mut self.rest, is_at_end)?;
            if cut > 0 {
                let rest = Chunk {
                    line: self.rest.line_at(cut),
                    bytes: self.rest.bytes.split_off(cut),
                };
                return Ok(Some(std::mem::replace(&mut self.rest, rest)));
            } else if is_at_end || self.rest.bytes.len() >= limits::LONGEST_VALUE {
                return Ok(None);
            }
        }
    }
}

pub(super) fn line_breaks(bytes: &[u8]) -> u64 {
    memchr::memchr_iter(b'\n', bytes).count() as u64
}
