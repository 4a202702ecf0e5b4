//! Interns strings, so that columns can hold small codes in place of text.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

/// Distinct strings in one buffer, numbered in the order in which they first appeared.
#[derive(Clone, Debug, Default)]
pub(crate) struct StringPool {
    buffer: StringBuffer,
    /// The table holds only codes, and compares them by their text in `buffer`.
    codes: HashTable<u32>,
    hasher: RandomState,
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
        let start = code
            .checked_sub(1)
            .map_or(0, |previous| self.ends[previous as usize]);
        &self.text[start..self.ends[code as usize]]
    }
}

impl StringPool {
    /// Returns the text's code, and adds the text if it is new.
    #[inline]
    pub(crate) fn intern(&mut self, text: &str) -> u32 {
        let hash = self.hasher.hash_one(text);
        if let Some(&code) = self.codes.find(hash, |&code| self.buffer.get(code) == text) {
            return code;
        }
        let code = self.len() as u32;
        self.buffer.text.push_str(text);
        self.buffer.ends.push(self.buffer.text.len());
        self.codes.insert_unique(hash, code, |&code| {
            self.hasher.hash_one(self.buffer.get(code))
        });
        code
    }

    /// Interns all strings of `other`, and returns the new code for each of its codes.
    pub(crate) fn intern_all(&mut self, other: &Self) -> Vec<u32> {
        let mut new_codes = Vec::with_capacity(other.len());
        for text in other.iter() {
            new_codes.push(self.intern(text));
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
