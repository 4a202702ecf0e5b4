//! Interns strings, so that columns can hold small codes in place of text.

use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Range;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use hashbrown::HashTable;

/// A pool with more strings than this holds ids or amounts, few of which come again.
const MAX_SHORT_CODES: usize = 600;

/// Distinct strings in one buffer, numbered in the order in which they first appeared.
#[derive(Clone, Debug, Default)]
pub(crate) struct StringPool {
    buffer: StringBuffer,
    /// The table holds only codes, and compares them by their text in `buffer`.
    codes: HashTable<u32>,
    hasher: RandomState,
    /// While the pool is small, this finds a short text without a look at `buffer`.
    short_codes: HashMap<ShortText, u32>,
}

/// A text of 4 to 16 bytes, as four parts that overlap. It takes no branch to build or to compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct ShortText {
    parts: u128,
    length: usize,
}

impl ShortText {
    #[inline(always)]
    fn new(text: &[u8]) -> Option<Self> {
        let length = text.len();
        if !(4..=16).contains(&length) {
            return None;
        }
        let inner_offset = length / 8 * 4;
        let last_offset = length - 4;
        let mut parts = 0;
        for offset in [0, inner_offset, last_offset - inner_offset, last_offset] {
            let part = u32::from_le_bytes(*text.get(offset..)?.first_chunk()?);
            parts = parts << u32::BITS | u128::from(part);
        }
        Some(Self { parts, length })
    }
}

impl Hash for ShortText {
    #[inline(always)]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u128(self.parts);
    }
}

#[derive(Clone, Debug, Default)]
struct StringBuffer {
    text: String,
    /// Each string ends at this byte of `text`, and the next one starts there.
    ends: Vec<usize>,
}

impl StringBuffer {
    #[inline]
    fn get(&self, code: u32) -> &str {
        &self.text[self.range(code)]
    }

    #[inline(always)]
    fn holds(&self, code: u32, text: &str) -> bool {
        self.text.as_bytes()[self.range(code)] == *text.as_bytes()
    }

    #[inline]
    fn range(&self, code: u32) -> Range<usize> {
        let start = code
            .checked_sub(1)
            .map_or(0, |previous| self.ends[previous as usize]);
        start..self.ends[code as usize]
    }
}

impl StringPool {
    /// Returns the text's code, and adds the text if it is new.
    #[inline(always)]
    pub(crate) fn intern(&mut self, text: &str) -> u32 {
        if self.len() <= MAX_SHORT_CODES
            && let Some(short) = ShortText::new(text.as_bytes())
        {
            return match self.short_codes.get(&short) {
                Some(&code) => code,
                None => self.intern_short(text, short),
            };
        }
        self.intern_any(text)
    }

    #[cold]
    fn intern_short(&mut self, text: &str, short: ShortText) -> u32 {
        let code = self.intern_any(text);
        self.short_codes.insert(short, code);
        code
    }

    fn intern_any(&mut self, text: &str) -> u32 {
        let hash = self.hasher.hash_one(text);
        match self.codes.find(hash, |&code| self.buffer.holds(code, text)) {
            Some(&code) => code,
            None => self.add(text, hash),
        }
    }

    #[inline(never)]
    fn add(&mut self, text: &str, hash: u64) -> u32 {
        let code = self.len() as u32;
        self.buffer.text.push_str(text);
        self.buffer.ends.push(self.buffer.text.len());
        self.codes.insert_unique(hash, code, |&code| {
            self.hasher.hash_one(self.buffer.get(code))
        });
        code
    }

    pub(crate) fn code_of(&self, text: &str) -> Option<u32> {
        let hash = self.hasher.hash_one(text);
        let code = self.codes.find(hash, |&code| self.buffer.holds(code, text));
        code.copied()
    }

    /// Interns all strings of `other`, and returns the new code for each of its codes.
    pub(crate) fn intern_all(&mut self, other: &Self) -> Vec<u32> {
        // A large pool is not in the cache. Within each of these loops no step waits for another,
        // so the processor fetches the memory for many strings at once.
        let likely_code = |text: &str| {
            self.codes
                .find(self.hasher.hash_one(text), |_| true)
                .copied()
        };
        let likely_codes: Vec<Option<u32>> = other.iter().map(likely_code).collect();
        let range_of = |code: &Option<u32>| code.map(|code| self.buffer.range(code));
        let ranges: Vec<Option<Range<usize>>> = likely_codes.iter().map(range_of).collect();
        let stored = self.buffer.text.as_bytes();
        let is_match = |(range, text): (Option<Range<usize>>, &str)| {
            range.is_some_and(|range| stored[range] == *text.as_bytes())
        };
        let matches: Vec<bool> = ranges.into_iter().zip(other.iter()).map(is_match).collect();

        let mut new_codes = Vec::with_capacity(other.len());
        for (index, text) in other.iter().enumerate() {
            let known_code = likely_codes[index].filter(|_| matches[index]);
            new_codes.push(known_code.unwrap_or_else(|| self.intern(text)));
        }
        new_codes
    }

    pub(crate) fn get(&self, code: u32) -> &str {
        self.buffer.get(code)
    }

    pub(crate) fn len(&self) -> usize {
        self.buffer.ends.len()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len() as u32).map(|code| self.get(code))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn texts_of_any_length_differ_if_any_byte_does() {
        let mut pool = StringPool::default();
        for length in 0..20 {
            for index in 0..=length {
                let mut text = "a".repeat(length + 1);
                text.replace_range(index..=index, "b");
                text.pop();
                let code = pool.len() as u32;
                assert_eq!(
                    [pool.intern(&text), pool.intern(&text)],
                    [code; 2],
                    "{text}"
                );
            }
        }
    }

    #[test]
    fn interning_a_whole_pool_gives_each_string_its_own_code() {
        let pool_of = |numbers: Range<u32>| {
            let mut pool = StringPool::default();
            for number in numbers {
                pool.intern(&number.to_string());
            }
            pool
        };
        let codes = pool_of(0..20_000).intern_all(&pool_of(10_000..30_000));
        assert!(codes.into_iter().eq(10_000..30_000));
    }
}
