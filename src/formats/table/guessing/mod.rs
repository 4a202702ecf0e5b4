//! Guesses the roles that the options leave open, from the names and the values of the columns.
//!
//! The strongest evidence is used first, so that a weak match can't take another role's column.

mod picker;
mod split_times;
mod time_names;
mod times;
mod times_of_day;
mod transitions;
mod wide;
mod zones;

use std::collections::BTreeSet;

use self::picker::ColumnPicker;
use super::columns::ColumnRoles;
use super::headers::{self, ACTIVITY, CASE, HeaderMatch, INSTANCE, RESOURCE, TRANSITION};
use super::sample::TableSample;
use crate::formats::ImportOptions;
use crate::formats::times::TimeParser;

pub(super) fn fill_open_roles(
    roles: &mut ColumnRoles,
    sample: &TableSample,
    options: &ImportOptions,
    time_parser: &TimeParser,
) {
    let free_columns = (0..sample.names.len()).filter(|&column| !roles.has_role(column));
    let mut guesser = RoleGuesser {
        picker: ColumnPicker::new(&sample.names, free_columns.collect()),
        roles,
        sample,
        options,
        time_parser,
    };
    if options.wide {
        return guesser.guess_wide_roles();
    }
    guesser.guess_evident_roles();
    guesser.guess_case_and_activity();
    guesser.guess_late_transitions();
    if guesser.looks_wide() {
        guesser.guess_wide_roles();
    } else {
        guesser.guess_times();
        guesser.find_unused_zones();
    }
}

struct RoleGuesser<'a> {
    roles: &'a mut ColumnRoles,
    picker: ColumnPicker<'a>,
    sample: &'a TableSample,
    options: &'a ImportOptions,
    time_parser: &'a TimeParser,
}

impl RoleGuesser<'_> {
    fn needs_case(&self) -> bool {
        self.options.case.is_none() && self.roles.case.is_empty()
    }

    fn needs_activity(&self) -> bool {
        self.options.activity.is_empty() && self.roles.activity.is_empty()
    }

    fn needs_transition(&self) -> bool {
        self.options.transition.is_none() && self.roles.transition.is_none()
    }

    fn holds_written_times(&self, column: usize) -> bool {
        self.sample
            .is_mostly(column, |cell| self.time_parser.is_non_numeric_time(cell))
    }

    fn guess_evident_roles(&mut self) {
        self.roles.instance = self.picker.take_exact(&INSTANCE);
        if self.needs_case() {
            self.roles.case.extend(self.picker.take_exact(&CASE));
        }
        if self.needs_activity() {
            self.roles
                .activity
                .extend(self.picker.take_exact(&ACTIVITY));
        }
        if self.needs_transition() {
            self.roles.transition = self.picker.take_exact(&TRANSITION);
        }
        if self.needs_transition() {
            self.roles.transition = self.take_standard_transitions(2);
        }
        if self.options.resource.is_none() {
            self.roles.resource = self.picker.take_best_named(&RESOURCE, |_| true);
        }
    }

    fn guess_case_and_activity(&mut self) {
        let sample = self.sample;
        let holds_times =
            |column: usize| self.holds_written_times(column) || sample.holds_elapsed_times(column);
        let candidates: BTreeSet<usize> = self
            .picker
            .free_columns()
            .filter(|&column| !holds_times(column))
            .collect();
        let could_be_activity = |column: usize| {
            candidates.contains(&column)
                && !sample.is_numeric(column)
                && !headers::rules_out_activity(&sample.names[column])
        };
        // Beside a column of other names, one of words such as "begin" and "end" is no activity.
        let has_other_names = |column: usize| {
            could_be_activity(column) && !transitions::are_all_known(sample, column)
        };
        if self.needs_activity() {
            let column = self.picker.take_best_named(&ACTIVITY, has_other_names);
            self.roles.activity.extend(
                column.or_else(|| self.picker.take_best_named(&ACTIVITY, could_be_activity)),
            );
        }
        if self.needs_case() {
            let could_be_case =
                |column: usize| candidates.contains(&column) && sample.has_repeated_values(column);
            let column = self.take_case(could_be_case);
            self.roles.case.extend(column);
        }
        for rule in [
            &has_other_names as &dyn Fn(usize) -> bool,
            &could_be_activity,
        ] {
            if self.needs_activity() {
                let case = &self.roles.case;
                let column = self.picker.take_only(|column| {
                    rule(column)
                        && sample.has_repeated_values(column)
                        && sample.varies_within_case(column, case)
                });
                self.roles.activity.extend(column);
            }
        }
    }

    /// Tries ever weaker rules, until one of them fits exactly one column.
    fn take_case(&mut self, could_be_case: impl Fn(usize) -> bool) -> Option<usize> {
        let sample = self.sample;
        let is_id = |column: usize| could_be_case(column) && headers::is_id(&sample.names[column]);
        let name_match = |column: usize| CASE.match_header(&sample.names[column]);
        let free_columns = || self.picker.free_columns();
        let id_count = free_columns().filter(|&column| is_id(column)).count();
        let max_distinct = free_columns()
            .filter(|&column| could_be_case(column))
            .map(|column| sample.distinct_count(column))
            .max();
        let is_first_without_ids =
            |column: usize| column == 0 && id_count == 0 && could_be_case(column);
        let rules: [&dyn Fn(usize) -> bool; 6] = [
            &|column| is_id(column) && name_match(column) == Some(HeaderMatch::Keyword),
            &|column| is_id(column) && name_match(column).is_some(),
            &|column| {
                id_count < 2
                    && could_be_case(column)
                    && name_match(column) == Some(HeaderMatch::Weak)
            },
            &is_id,
            // If no name helps, the case is the first column, unless another has more values.
            &|column| {
                is_first_without_ids(column) && Some(sample.distinct_count(column)) == max_distinct
            },
            &|column| is_first_without_ids(column) && sample.is_numeric(column),
        ];
        for rule in rules {
            if let Some(column) = self.picker.take_only(rule) {
                return Some(column);
            }
        }
        None
    }
}
