//! The latest results of a server, by the text of their queries.

use std::collections::VecDeque;
use std::hash::{BuildHasher, RandomState};
use std::sync::{Arc, LazyLock};

use super::client::{RawRow, ResultColumn};

const MAX_BYTES: usize = 48 << 20;
/// A row takes about this much besides its text.
const BYTES_PER_ROW: usize = 32;

/// Stands for the text of a query, which can be far longer than its result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct QueryKey([u64; 2]);

#[derive(Debug, Default)]
pub(super) struct QueryResult {
    pub(super) columns: Vec<ResultColumn>,
    pub(super) rows: Vec<RawRow>,
}

/// The most recently used result comes last.
#[derive(Default)]
pub(super) struct ResultCache {
    entries: VecDeque<CachedResult>,
    bytes: usize,
}

struct CachedResult {
    key: QueryKey,
    result: Arc<QueryResult>,
    bytes: usize,
}

impl QueryKey {
    pub(super) fn of(sql: &str) -> Self {
        static HASHERS: LazyLock<[RandomState; 2]> = LazyLock::new(Default::default);
        Self(HASHERS.each_ref().map(|hasher| hasher.hash_one(sql)))
    }
}

impl ResultCache {
    pub(super) fn get(&mut self, key: QueryKey) -> Option<Arc<QueryResult>> {
        let index = self.entries.iter().rposition(|entry| entry.key == key)?;
        let entry = self.entries.remove(index)?;
        let result = Arc::clone(&entry.result);
        self.entries.push_back(entry);
        Some(result)
    }

    pub(super) fn insert(&mut self, key: QueryKey, result: Arc<QueryResult>) {
        let of_rows = result
            .rows
            .iter()
            .map(|row| row.get().len() + BYTES_PER_ROW);
        let bytes = size_of::<CachedResult>() + of_rows.sum::<usize>();
        self.bytes += bytes;
        self.entries.push_back(CachedResult { key, result, bytes });
        while self.bytes > MAX_BYTES
            && let Some(oldest) = self.entries.pop_front()
        {
            self.bytes -= oldest.bytes;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_result_that_was_used_longest_ago_makes_room() {
        let third_of_cache = || {
            let row = serde_json::value::to_raw_value(&"x".repeat(MAX_BYTES / 3)).unwrap();
            Arc::new(QueryResult {
                columns: Vec::new(),
                rows: vec![row],
            })
        };
        let [first, second, third] = ["1", "2", "3"].map(QueryKey::of);
        let mut cache = ResultCache::default();
        cache.insert(first, third_of_cache());
        cache.insert(second, third_of_cache());
        assert!(cache.get(first).is_some());
        cache.insert(third, third_of_cache());
        assert_eq!(
            [first, second, third].map(|key| cache.get(key).is_some()),
            [true, false, true]
        );
    }
}
