//! Interned text.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

/// Distinct strings in one buffer, numbered in the order in which they came.
#[derive(Clone, Debug, Default)]
pub(crate) struct Strings {
    buffer: Buffer,
    codes: HashTable<u32>,
    hasher: RandomState,
}

#[derive(Clone, Debug, Default)]
struct Buffer {
    text: String,
    ends: Vec<usize>,
}

impl Buffer {
    #[inline]
    fn get(&self, code: u32) -> &str {
        let start = code
            .checked_sub(1)
            .map_or(0, |before| self.ends[before as usize]);
        &self.text[start..self.ends[code as usize]]
    }
}

impl Strings {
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
