//! Guesses which columns hold the start and the end of an event.

use super::RoleGuesser;
use super::split_times::SplitTimes;
use super::time_names;
use crate::formats::table::headers::{END, HeaderMatch, START, TIME};
use crate::formats::times::{TimeParser, lacks_only_year};

/// The first name in the vocabulary of ends is XES's `time:timestamp`, which doesn't say "end".
const XES_TIME_MATCH: HeaderMatch = HeaderMatch::Exact { rank: 0 };

#[derive(Clone, Copy, PartialEq, Eq)]
enum TimeCandidates {
    /// Only the columns whose value changes within a case.
    Varying,
    All,
}

impl RoleGuesser<'_> {
    fn needs_start(&self) -> bool {
        self.options.start.is_none() && !self.has_start()
    }

    fn needs_end(&self) -> bool {
        self.options.time.is_none() && self.roles.times.end.main.is_none()
    }

    fn has_start(&self) -> bool {
        self.roles.times.start.main.is_some()
    }

    pub(super) fn guess_times(&mut self) {
        let split = SplitTimes::find(self);
        // A time that is the same throughout a case probably describes the case, not its events.
        self.guess_times_among(TimeCandidates::Varying, &split);
        self.guess_times_among(TimeCandidates::All, &split);
        self.guess_start_beside_end(&split);
        self.guess_doubtful_times();
        self.guess_times_of_day(&split);
        for time in [&mut self.roles.times.start, &mut self.roles.times.end] {
            let has_no_dates = time
                .main
                .is_some_and(|column| self.sample.holds_elapsed_times(column));
            time.is_elapsed = has_no_dates && time.time_of_day.is_none();
        }
    }

    fn guess_times_among(&mut self, candidates: TimeCandidates, split: &SplitTimes) {
        let sample = self.sample;
        let parser = self.time_parser;
        let case = self.roles.case.clone();
        // A date is the same throughout a short case, but its time of day is not.
        let varies = |column: usize| {
            let mut parts = split.partner_of(column).into_iter().chain([column]);
            parts.any(|part| sample.varies_within_case(part, &case))
        };
        let is_candidate = |column: usize| {
            !split.holds_times_of_day(column)
                && (candidates == TimeCandidates::All || varies(column))
        };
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
            // Of several dates, the one with a time of day beside it is that of the event.
            let has_partner = |column: usize| fits(column) && split.partner_of(column).is_some();
            let has_whole_times = |column: usize| fits(column) && !split.holds_dates(column);
            let is_exact = |column: usize| has_partner(column) || has_whole_times(column);
            let is_any_paired = self.picker.free_columns().any(has_partner);
            let is_best = |column: usize| {
                if is_any_paired {
                    is_exact(column)
                } else {
                    fits(column)
                }
            };
            let named = self.picker.take_best_named(&TIME, is_best);
            self.roles.times.end.main = named.or_else(|| self.picker.take_first(has_partner));
        }
        if self.needs_start() {
            // Likewise, a constant column is not taken for the start beside an end that varies.
            let may_be_constant =
                candidates == TimeCandidates::All && !self.roles.times.end.main.is_some_and(varies);
            let fits = |column: usize| {
                holds_times(column) && is_candidate(column) && (may_be_constant || varies(column))
            };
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
    fn guess_start_beside_end(&mut self, split: &SplitTimes) {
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
                && !split.holds_times_of_day(column)
                && TIME.matches_exactly(&sample.names[column])
                && sample.varies_within_case(column, &self.roles.case)
        });
    }

    /// Weaker evidence is better than a log without times.
    fn guess_doubtful_times(&mut self) {
        let sample = self.sample;
        if !self.needs_end() || self.has_start() {
            return;
        }
        let is_compact_date = |cell: &str| self.time_parser.is_compact_date(cell);
        let mut end = self
            .picker
            .take_only(|column| sample.is_mostly(column, is_compact_date));
        // A column that is clearly meant but unreadable should give an error.
        for vocabulary in [&END, &TIME, &START] {
            end = end.or_else(|| self.picker.take_exact(vocabulary));
        }
        // So should times that only lack their year, or that only the user's format fails to read.
        let plain_parser = TimeParser::default();
        let is_almost_time =
            |cell: &str| lacks_only_year(cell) || plain_parser.is_non_numeric_time(cell);
        end = end.or_else(|| {
            self.picker
                .take_first(|column| sample.is_mostly(column, is_almost_time))
        });
        if self.options.time_format.is_some() {
            end = end.or_else(|| self.picker.take_best_named(&TIME, |_| true));
        }
        let is_elapsed = |column: usize| sample.holds_elapsed_times(column);
        let is_named_elapsed = |column: usize| {
            is_elapsed(column) && time_names::may_count_from_start(&sample.names[column])
        };
        self.roles.times.end.main = end.or_else(|| self.picker.take_only(is_named_elapsed));
        if self.needs_start() && end.is_some_and(is_elapsed) {
            self.roles.times.start.main = self.picker.take_best_named(&START, is_elapsed);
        }
    }
}
