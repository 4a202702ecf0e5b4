//! Splits a row of delimited text without copying it, and looks at 64 bytes at a time.
//!
//! This is only a fast path. It returns `None` for whatever else csv-core may still read.

use std::ops::Range;

const BLOCK_BYTES: usize = u64::BITS as usize;
/// Multiplying by this moves the lowest bit of each of eight bytes into the highest byte.
const GATHER_BITS: u64 = 0x0102_0408_1020_4080;

/// Sets the `cells` of the row that `text` starts with, and returns its length without the line
/// break. A cell may be in quotes, if it holds no quote and no line break.
#[inline(always)]
pub(super) fn split_plain_row(
    text: &str,
    delimiter: u8,
    cells: &mut Vec<Range<usize>>,
) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut syntax = SyntaxOffsets::new(bytes, delimiter);
    let mut start = 0;
    cells.clear();
    loop {
        let mut end = syntax.next_or_end();
        if bytes.get(end) == Some(&b'"') {
            let opening = end;
            let mut closing = syntax.next_or_end();
            while bytes.get(closing) == Some(&delimiter) {
                closing = syntax.next_or_end();
            }
            end = syntax.next_or_end();
            if opening != start || bytes.get(closing) != Some(&b'"') || end != closing + 1 {
                return None;
            }
            cells.push(opening + 1..closing);
        } else {
            cells.push(start..end);
        }
        match bytes.get(end) {
            Some(&byte) if byte == delimiter => start = end + 1,
            None | Some(b'\n' | b'\r') => return Some(end),
            Some(_) => return None,
        }
    }
}

/// Finds the delimiters, quotes and line breaks. Cells are too short for memchr, whose call takes
/// longer than a whole row does here.
struct SyntaxOffsets<'a> {
    bytes: &'a [u8],
    delimiter: u8,
    block_start: usize,
    /// There is a bit for each of those bytes in the block that has not been returned yet.
    marks: u64,
}

impl<'a> SyntaxOffsets<'a> {
    #[inline(always)]
    fn new(bytes: &'a [u8], delimiter: u8) -> Self {
        Self {
            bytes,
            delimiter,
            block_start: 0,
            marks: mark_syntax(bytes, delimiter),
        }
    }

    #[inline(always)]
    fn next_or_end(&mut self) -> usize {
        while self.marks == 0 {
            self.block_start += BLOCK_BYTES;
            let Some(rest) = self.bytes.get(self.block_start..) else {
                return self.bytes.len();
            };
            self.marks = mark_syntax(rest, self.delimiter);
        }
        let offset = self.block_start + self.marks.trailing_zeros() as usize;
        self.marks &= self.marks - 1;
        offset
    }
}

/// Marks the first block of `bytes`. The compiler turns the comparisons into vector instructions.
fn mark_syntax(bytes: &[u8], delimiter: u8) -> u64 {
    let Some(block) = bytes.first_chunk::<BLOCK_BYTES>() else {
        // The padding is no ASCII character, and so no delimiter.
        let mut padded = [u8::MAX; BLOCK_BYTES];
        padded[..bytes.len()].copy_from_slice(bytes);
        return mark_syntax(&padded, delimiter);
    };
    let mut flags = [0; BLOCK_BYTES];
    for (flag, &byte) in flags.iter_mut().zip(block) {
        *flag = u8::from((byte == delimiter) | (byte == b'"') | (byte == b'\n') | (byte == b'\r'));
    }
    let mut marks = 0;
    for (index, &eight_flags) in flags.as_chunks().0.iter().enumerate() {
        let eight_marks = u64::from_le_bytes(eight_flags).wrapping_mul(GATHER_BITS) >> 56;
        marks |= eight_marks << (8 * index);
    }
    marks
}
