//! Hands out the columns that have no role yet, so that no column is guessed for two roles.

use std::collections::BTreeSet;

use crate::formats::table::headers::HeaderVocabulary;

pub(super) struct ColumnPicker<'a> {
    names: &'a [String],
    free: BTreeSet<usize>,
}

impl<'a> ColumnPicker<'a> {
    pub(super) fn new(names: &'a [String], free: BTreeSet<usize>) -> Self {
        Self { names, free }
    }

    pub(super) fn free_columns(&self) -> impl Iterator<Item = usize> {
        self.free.iter().copied()
    }

    /// Takes a column, if it is still free.
    pub(super) fn take(&mut self, column: usize) {
        self.free.remove(&column);
    }

    /// Takes the column whose name is the best exact match.
    pub(super) fn take_exact(&mut self, vocabulary: &HeaderVocabulary) -> Option<usize> {
        let names = self.names;
        let is_exact = |column: usize| vocabulary.matches_exactly(&names[column]);
        self.take_best_named(vocabulary, is_exact)
    }

    /// Of the columns that fit, takes the one whose name matches best. The leftmost wins a tie.
    pub(super) fn take_best_named(
        &mut self,
        vocabulary: &HeaderVocabulary,
        fits: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let name_match = |column: usize| vocabulary.match_header(&self.names[column]);
        let best = self
            .free_columns()
            .filter(|&column| name_match(column).is_some() && fits(column))
            .min_by_key(|&column| name_match(column))?;
        self.free.take(&best)
    }

    /// Takes the leftmost column that fits.
    pub(super) fn take_first(&mut self, fits: impl Fn(usize) -> bool) -> Option<usize> {
        let first = self.free_columns().find(|&column| fits(column))?;
        self.free.take(&first)
    }

    /// Takes the column that fits, unless several do.
    pub(super) fn take_only(&mut self, fits: impl Fn(usize) -> bool) -> Option<usize> {
        let fitting = self.free_columns().filter(|&column| fits(column));
        let first_two: Vec<usize> = fitting.take(2).collect();
        match first_two[..] {
            [only] => self.free.take(&only),
            _ => None,
        }
    }
}
