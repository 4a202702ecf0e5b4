//! Guesses the roles that the options leave open, from the names and the values of the columns.
//!
//! The strongest evidence is used first, so that a weak match can't take another role's column.

use std::collections::BTreeSet;

use super::columns::ColumnRoles;
use super::headers::{
    self, ACTIVITY, CASE, END, HeaderMatch, INSTANCE, RESOURCE, START, TIME, TRANSITION,
};
use super::picker::ColumnPicker;
use super::sample::TableSample;
use crate::formats::ImportOptions;
use crate::formats::times::{self, TimeParser};

/// The first name in the vocabulary of ends is XES's `time:timestamp`, which doesn't say "end".
const XES_TIME_MATCH: HeaderMatch = HeaderMatch::Exact { rank: 0 };
const TIME_OF_DAY_SUFFIXES: [&str; 5] = ["time", "zeit", "tijd", "heure", "hora"];
const DURATION_WORDS: [&str; 4] = ["dura", "dauer", "duur", "durée"];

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
    guesser.guess_evident_roles();
    guesser.guess_case_and_activity();
    guesser.guess_late_transitions();
    guesser.guess_times();
    guesser.guess_times_of_day();
}

struct RoleGuesser<'a> {
    roles: &'a mut ColumnRoles,
    picker: ColumnPicker<'a>,
    sample: &'a TableSample,
    options: &'a ImportOptions,
    time_parser: &'a TimeParser,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum TimeCandidates {
    /// Only the columns whose value changes within a case.
    Varying,
    All,
}

impl RoleGuesser<'_> {
    fn needs_case(&self) -> bool {
        self.options.case.is_none() && self.roles.case.is_none()
    }

    fn needs_activity(&self) -> bool {
        self.options.activity.is_empty() && self.roles.activity.is_empty()
    }

    fn needs_transition(&self) -> bool {
        self.options.transition.is_none() && self.roles.transition.is_none()
    }

    fn needs_start(&self) -> bool {
        self.options.start.is_none() && !self.has_start()
    }

    fn needs_end(&self) -> bool {
        self.options.time.is_none() && self.roles.times.end.main.is_none()
    }

    fn has_start(&self) -> bool {
        self.roles.times.start.main.is_some()
    }

    fn guess_evident_roles(&mut self) {
        self.roles.instance = self.picker.take_exact(&INSTANCE);
        if self.needs_case() {
            self.roles.case = self.picker.take_exact(&CASE);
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
            self.roles.transition = self.take_transitions(2);
        }
        if self.options.resource.is_none() {
            self.roles.resource = self.picker.take_best_named(&RESOURCE, |_| true);
        }
    }

    fn guess_case_and_activity(&mut self) {
        let sample = self.sample;
        let holds_times = |column: usize| {
            sample.is_mostly(column, |cell| self.time_parser.is_non_numeric_time(cell))
        };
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
        if self.needs_activity() {
            let column = self.picker.take_best_named(&ACTIVITY, could_be_activity);
            self.roles.activity.extend(column);
        }
        if self.needs_case() {
            let could_be_case =
                |column: usize| candidates.contains(&column) && sample.has_repeated_values(column);
            self.roles.case = self.take_case(could_be_case);
        }
        if self.needs_activity() {
            let case = self.roles.case;
            let column = self.picker.take_only(|column| {
                could_be_activity(column)
                    && sample.has_repeated_values(column)
                    && sample.varies_within_case(column, case)
            });
            self.roles.activity.extend(column);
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

    /// bupaR writes all start events before the first complete event, so the sample may have only
    /// one of the two transitions.
    fn guess_late_transitions(&mut self) {
        if self.needs_transition() {
            self.roles.transition = self.take_transitions(1);
        }
    }

    /// Takes a column of lifecycle transitions that has at least `min_count` of start and complete.
    fn take_transitions(&mut self, min_count: usize) -> Option<usize> {
        self.picker.take_first(|column| {
            let values = || self.sample.present_values(column);
            let occurs = |name: &&str| values().any(|value| value.eq_ignore_ascii_case(name));
            let count = ["start", "complete"].into_iter().filter(occurs).count();
            count >= min_count && values().all(headers::is_transition)
        })
    }

    fn guess_times(&mut self) {
        // A time that is the same throughout a case probably belongs to the case, not to its
        // events.
        self.guess_times_among(TimeCandidates::Varying);
        self.guess_times_among(TimeCandidates::All);
        self.guess_start_beside_end();
        // A column that is clearly meant but unreadable should give an error, not a log without
        // times.
        for vocabulary in [&END, &TIME, &START] {
            if self.needs_end() && !self.has_start() {
                self.roles.times.end.main = self.picker.take_exact(vocabulary);
            }
        }
    }

    fn guess_times_among(&mut self, candidates: TimeCandidates) {
        let sample = self.sample;
        let parser = self.time_parser;
        let case = self.roles.case;
        let varies = |column: usize| sample.varies_within_case(column, case);
        let is_candidate = |column: usize| candidates == TimeCandidates::All || varies(column);
        let holds_times = |column: usize| sample.is_mostly(column, |cell| parser.is_time(cell));
        let is_named_start = |column: usize| START.match_header(&sample.names[column]).is_some();

        // Once the events have a start, a constant column is not taken for their end.
        let may_take_end = candidates == TimeCandidates::Varying || !self.has_start();
        if may_take_end && self.needs_end() {
            let fits = |column: usize| holds_times(column) && is_candidate(column);
            self.roles.times.end.main = self.picker.take_best_named(&END, fits);
        }
        if may_take_end && self.needs_end() {
            let fits =
                |column| holds_times(column) && is_candidate(column) && !is_named_start(column);
            self.roles.times.end.main = self.picker.take_best_named(&TIME, fits);
        }
        if self.needs_start() {
            // Likewise, a constant column is not taken for the start beside an end that varies.
            let may_be_constant =
                candidates == TimeCandidates::All && !self.roles.times.end.main.is_some_and(varies);
            let fits = |column: usize| holds_times(column) && (may_be_constant || varies(column));
            self.roles.times.start.main = self.picker.take_best_named(&START, fits);
        }
        if self.needs_end() && !self.has_start() {
            // Without a helpful name, bare numbers are not taken for times.
            self.roles.times.end.main = self.picker.take_first(|column| {
                is_candidate(column)
                    && sample.is_mostly(column, |cell| parser.is_non_numeric_time(cell))
            });
        }
    }

    /// Beside a column that is named as an end, a plain timestamp is the start.
    fn guess_start_beside_end(&mut self) {
        let sample = self.sample;
        let Some(end) = self.roles.times.end.main else {
            return;
        };
        let end_match = END.match_header(&sample.names[end]);
        let is_named_end = end_match.is_some_and(|found| found != XES_TIME_MATCH);
        if self.options.time.is_some() || !is_named_end || !self.needs_start() {
            return;
        }
        self.roles.times.start.main = self.picker.take_best_named(&TIME, |column| {
            sample.is_mostly(column, |cell| self.time_parser.is_time(cell))
                && TIME.matches_exactly(&sample.names[column])
                && sample.varies_within_case(column, self.roles.case)
        });
    }

    fn guess_times_of_day(&mut self) {
        if let Some(dates) = self.roles.times.start.main {
            self.roles.times.start.time_of_day = self.take_times_of_day(dates);
        }
        if let Some(dates) = self.roles.times.end.main {
            self.roles.times.end.time_of_day = self.take_times_of_day(dates);
        }
    }

    /// For a column that holds only dates, takes the next column if it holds times of day, or else
    /// the only column that does.
    fn take_times_of_day(&mut self, dates: usize) -> Option<usize> {
        if !self.sample.is_mostly(dates, times::is_date_only) {
            return None;
        }
        let fits = |column: usize| holds_times_of_day(self.sample, column);
        let is_next = |column: usize| column == dates + 1 && fits(column);
        if let Some(column) = self.picker.take_only(is_next) {
            return Some(column);
        }
        self.picker.take_only(fits)
    }
}

fn holds_times_of_day(sample: &TableSample, column: usize) -> bool {
    let name = sample.names[column].to_lowercase();
    if DURATION_WORDS.iter().any(|word| name.contains(word)) {
        return false;
    }
    let is_named_time = TIME_OF_DAY_SUFFIXES.iter().any(|end| name.ends_with(end));
    sample.is_mostly(column, |cell| {
        times::is_time_of_day(cell) || (is_named_time && is_six_digit_time(cell))
    })
}

/// SAP writes a time of day as six digits, as in 093000.
fn is_six_digit_time(cell: &str) -> bool {
    cell.len() == 6 && cell.parse().is_ok_and(|digits: u32| digits < 240_000)
}
