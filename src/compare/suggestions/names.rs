//! How alike the names of two nodes are.

use std::collections::{BTreeMap, BTreeSet};

use super::words::{word_similarity, words_of};
use crate::compare::{BySide, Side};

/// A shorter word, such as "of" or "2", weighs less and is never the object of an activity.
const FULL_WORD_LETTERS: usize = 4;
/// A word that more names of one side have than this does not make them candidates for a link.
const MAX_NAMES_OF_TELLING_WORD: usize = 50;

/// The indices of two names, one in each side's list.
pub(super) type NamePair = BySide<usize>;

/// The names of both sides, split into words.
pub(super) struct NameIndex {
    names: BySide<Vec<Vec<String>>>,
    /// A word weighs less the more names have it, so "invoice" alone proves little.
    weights: BTreeMap<String, f64>,
    /// For each word of one side, these are the other side's names with a related word.
    opposite_names: BySide<BTreeMap<String, BTreeSet<usize>>>,
}

impl NameIndex {
    /// Every name must have a letter or a digit.
    pub(super) fn new(names: BySide<Vec<&str>>) -> Self {
        let names = names.map(|names| Vec::from_iter(names.into_iter().map(words_of)));
        let own_names = names.as_ref().map(|names| names_by_word(names));
        let name_count = (names.left.len() + names.right.len()) as f64;
        let mut weights = BTreeMap::new();
        for &word in own_names.left.keys().chain(own_names.right.keys()) {
            let count_on = |side: Side| own_names[side].get(word).map_or(0, BTreeSet::len);
            let count = count_on(Side::Left) + count_on(Side::Right);
            let rarity = libm::log(1.0 + name_count / count as f64).sqrt();
            weights.insert(word.to_owned(), rarity * length_weight(word).powi(2));
        }

        let mut opposite_names: BySide<BTreeMap<String, BTreeSet<usize>>> = BySide::default();
        for (&left_word, left_names) in &own_names.left {
            for (&right_word, right_names) in &own_names.right {
                if word_similarity(left_word, right_word) > 0.0 {
                    let of_left = opposite_names.left.entry(left_word.to_owned());
                    of_left.or_default().extend(right_names);
                    let of_right = opposite_names.right.entry(right_word.to_owned());
                    of_right.or_default().extend(left_names);
                }
            }
        }
        Self {
            names,
            weights,
            opposite_names,
        }
    }

    /// Returns the pairs of names that have related words.
    pub(super) fn related_pairs(&self) -> BTreeSet<NamePair> {
        let mut pairs = BTreeSet::new();
        for (left, words) in self.names.left.iter().enumerate() {
            for word in words {
                if let Some(right_names) = self.opposite_names.left.get(word)
                    && right_names.len() <= MAX_NAMES_OF_TELLING_WORD
                {
                    pairs.extend(right_names.iter().map(|&right| NamePair { left, right }));
                }
            }
        }
        pairs
    }

    /// Returns the weighted share of the two names' words that the other name has too.
    pub(super) fn similarity(&self, pair: NamePair) -> f64 {
        let words = self.words(pair);
        self.similarity_of_words(words.left, words.right)
    }

    /// Returns the same for two names of one side.
    pub(super) fn similarity_within(&self, side: Side, first: usize, second: usize) -> f64 {
        self.similarity_of_words(&self.names[side][first], &self.names[side][second])
    }

    /// Returns from 0 to 1 how far the first words agree and the last words agree. They are
    /// usually the verb and its object.
    pub(super) fn agreement_of_ends(&self, pair: NamePair) -> f64 {
        match self.words(pair).into_array() {
            [[left_first, .., left_last], [right_first, .., right_last]] => f64::midpoint(
                word_similarity(left_first, right_first),
                word_similarity(left_last, right_last),
            ),
            _ => 0.0,
        }
    }

    /// Returns from 0 to 1 how clearly an object in the name on `side` points to the other name:
    /// 1 if no further name on the other side has it, and a half if one has.
    pub(super) fn uniqueness_of_object(&self, side: Side, pair: NamePair) -> f64 {
        let words = self.words(pair);
        let mut uniqueness = 0.0_f64;
        for word in words[side].iter().skip(1) {
            if let Some(rivals) = self.opposite_names[side].get(word)
                && length_weight(word) == 1.0
            {
                let objects = words[side.opposite()].iter().skip(1);
                uniqueness = uniqueness.max(best_match(word, objects) / rivals.len() as f64);
            }
        }
        uniqueness
    }

    fn words(&self, pair: NamePair) -> BySide<&[String]> {
        BySide::from_fn(|side| self.names[side][pair[side]].as_slice())
    }

    fn similarity_of_words(&self, first: &[String], second: &[String]) -> f64 {
        f64::midpoint(self.coverage(first, second), self.coverage(second, first))
    }

    fn coverage(&self, words: &[String], others: &[String]) -> f64 {
        let mut covered = 0.0;
        let mut total = 0.0;
        for word in words {
            covered += self.weights[word] * best_match(word, others.iter());
            total += self.weights[word];
        }
        covered / total
    }
}

fn names_by_word(names: &[Vec<String>]) -> BTreeMap<&str, BTreeSet<usize>> {
    let mut by_word: BTreeMap<&str, BTreeSet<usize>> = BTreeMap::new();
    for (name, words) in names.iter().enumerate() {
        for word in words {
            by_word.entry(word).or_default().insert(name);
        }
    }
    by_word
}

fn best_match<'a>(word: &str, others: impl Iterator<Item = &'a String>) -> f64 {
    others
        .map(|other| word_similarity(word, other))
        .fold(0.0, f64::max)
}

fn length_weight(word: &str) -> f64 {
    word.chars().count().min(FULL_WORD_LETTERS) as f64 / FULL_WORD_LETTERS as f64
}
