//! Finds a column of lifecycle transitions by its values.

use std::collections::BTreeSet;

use super::RoleGuesser;
use crate::formats::table::sample::{InputRow, RowCells, TableSample};
use crate::log::transition::{LifecycleTransition, is_known};

/// Whether every value of a column is a word of some lifecycle model.
pub(super) fn are_all_known(sample: &TableSample, column: usize) -> bool {
    sample.present_values(column).all(is_known)
}

impl RoleGuesser<'_> {
    /// bupaR writes all start events before the first complete event, so the sample may have only
    /// one of the two transitions.
    pub(super) fn guess_late_transitions(&mut self) {
        if self.needs_transition() {
            self.roles.transition = self.take_standard_transitions(1);
        }
        if self.needs_transition() {
            let column = self
                .picker
                .free_columns()
                .find(|&column| self.pairs_events(column));
            self.roles.transition = self.picker.take_only(|other| Some(other) == column);
        }
    }

    /// Takes a column of transitions that has at least `min_count` of `start` and `complete`.
    pub(super) fn take_standard_transitions(&mut self, min_count: usize) -> Option<usize> {
        self.picker.take_first(|column| {
            let values = || self.sample.present_values(column);
            let occurs = |name: &&str| values().any(|value| value.eq_ignore_ascii_case(name));
            let count = ["start", "complete"].into_iter().filter(occurs).count();
            count >= min_count && values().all(LifecycleTransition::is_standard)
        })
    }

    /// Words such as "started" and "done" may as well be a status. They are transitions if three
    /// quarters of the activities in a case both start and end.
    fn pairs_events(&self, column: usize) -> bool {
        if !self.sample.is_mostly(column, is_known) {
            return false;
        }
        let mut started = BTreeSet::new();
        let mut ended = BTreeSet::new();
        let mut all = BTreeSet::new();
        for row in &self.sample.rows {
            let transition = LifecycleTransition::parse(row.cell(column));
            all.insert(self.case_and_activity(row));
            if transition.starts_instance() {
                started.insert(self.case_and_activity(row));
            } else if transition.ends_instance() {
                ended.insert(self.case_and_activity(row));
            }
        }
        let paired_count = started.intersection(&ended).count();
        paired_count > 0 && 4 * paired_count >= 3 * all.len()
    }

    fn case_and_activity<'r>(&self, row: &'r InputRow) -> Vec<&'r str> {
        let columns = self.roles.case.iter().chain(&self.roles.activity);
        columns.map(|&column| row.cell(column)).collect()
    }
}
