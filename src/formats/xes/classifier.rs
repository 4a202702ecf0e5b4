//! The classifiers that an XES log declares, and the keys that they stand for.

use crate::log::AttributeTable;

/// A named list of attribute keys whose values together name an event's activity, or its trace.
#[derive(Clone, Debug)]
pub(crate) struct XesClassifier {
    pub(crate) name: String,
    pub(crate) keys: Vec<String>,
    /// Whether the classifier groups the events outside traces into traces.
    pub(super) is_of_traces: bool,
}

/// Splits the `keys` of a classifier at spaces. A key with a space in it may be in quotes.
pub(super) fn split_keys(text: &str) -> Vec<String> {
    let mut keys = Vec::new();
    let mut rest = text.trim();
    while let Some(first) = rest.chars().next() {
        let quoted = rest
            .strip_prefix(['\'', '"'])
            .and_then(|inner| inner.split_once(first));
        let (key, after) = quoted
            .or(rest.split_once(char::is_whitespace))
            .unwrap_or((rest, ""));
        keys.push(key.to_owned());
        rest = after.trim_start();
    }
    keys
}

impl XesClassifier {
    /// Older tools don't quote a key that contains a space. Like OpenXES, this joins neighbouring
    /// words into the longest key that the log has.
    pub(super) fn join_words(&mut self, attributes: &AttributeTable) {
        /// No real key has more words than this.
        const MAX_WORDS: usize = 20;
        let words = std::mem::take(&mut self.keys);
        let mut rest = &words[..];
        while !rest.is_empty() {
            let is_key = |&count: &usize| attributes.named(&rest[..count].join(" ")).is_some();
            let count = (2..=rest.len().min(MAX_WORDS))
                .rev()
                .find(is_key)
                .unwrap_or(1);
            self.keys.push(rest[..count].join(" "));
            rest = &rest[count..];
        }
    }
}
