//! Recognises a wide table, which has one row for each case and one time column for each activity.

use std::collections::BTreeSet;

use super::RoleGuesser;
use super::picker::ColumnPicker;
use super::split_times::SplitTimes;
use crate::formats::table::columns::{TimeOfDayColumn, WideColumn, position_of};
use crate::formats::table::headers::{self, ACTIVITY, CASE, END, START};
use crate::formats::table::sample::TableSample;

/// An activity that is often skipped has the same few remarks, such as "not needed", among its
/// times. A column of comments has many different ones.
fn holds_times_and_remarks(
    sample: &TableSample,
    column: usize,
    is_time: &dyn Fn(&str) -> bool,
) -> bool {
    let (times, remarks): (Vec<&str>, Vec<&str>) = sample
        .present_values(column)
        .partition(|cell| is_time(cell));
    !times.is_empty() && times.len() >= BTreeSet::from_iter(remarks).len()
}

impl RoleGuesser<'_> {
    /// Read with one event in each row, such a table would give cases of one event each.
    pub(super) fn looks_wide(&self) -> bool {
        let options = self.options;
        let has_given_roles =
            !options.activity.is_empty() || options.time.is_some() || options.start.is_some();
        let names = &self.sample.names;
        let has_evident_activity = self
            .roles
            .activity
            .iter()
            .any(|&column| ACTIVITY.matches_exactly(&names[column]));
        // The rows of a longer table may be sorted so that its first ones are of different cases.
        let may_repeat_cases = !self.roles.activity.is_empty() && !self.sample.is_whole_table;
        if has_given_roles
            || has_evident_activity
            || may_repeat_cases
            || self.sample.header.is_none()
        {
            return false;
        }
        let time_columns: Vec<usize> = self
            .picker
            .free_columns()
            .filter(|&column| self.holds_written_times(column))
            .collect();
        let is_start_and_end = matches!(time_columns[..], [first, second]
            if START.match_header(&names[first]).is_some() || END.match_header(&names[second]).is_some());
        let has_one_row_per_case = match (&self.roles.case[..], self.id_column()) {
            (_, Some(column)) if options.case.is_none() && !self.has_evident_case() => {
                self.sample.has_one_row_for_each(&[column])
            }
            ([], _) => false,
            (case, _) => self.sample.has_one_row_for_each(case),
        };
        time_columns.len() >= 2 && !is_start_and_end && has_one_row_per_case
    }

    fn has_evident_case(&self) -> bool {
        self.roles
            .case
            .iter()
            .any(|&column| CASE.matches_exactly(&self.sample.names[column]))
    }

    /// Returns the first column that is named as a case, else as an id, or else the first of all.
    fn id_column(&self) -> Option<usize> {
        let names = &self.sample.names;
        let candidates: Vec<usize> = (0..names.len())
            .filter(|&column| !self.holds_written_times(column))
            .collect();
        let columns = || candidates.iter().copied();
        let exact = columns().find(|&column| CASE.matches_exactly(&names[column]));
        let is_named = |&column: &usize| {
            CASE.match_header(&names[column]).is_some() || headers::is_id(&names[column])
        };
        exact.or(columns().find(is_named)).or(columns().next())
    }

    pub(super) fn guess_wide_roles(&mut self) {
        let sample = self.sample;
        if self.options.case.is_none() {
            self.roles.case = Vec::from_iter(self.id_column());
        }
        self.roles.activity.clear();
        self.roles.transition = None;
        self.roles.instance = None;
        let is_candidate = |&column: &usize| {
            !self.roles.has_role(column)
                && position_of(&self.options.attributes, &sample.names[column]).is_none()
        };
        let candidates: Vec<usize> = (0..sample.names.len()).filter(is_candidate).collect();
        self.picker = ColumnPicker::new(&sample.names, candidates.iter().copied().collect());
        let split = SplitTimes::find(self);
        let parser = self.time_parser;
        let is_written =
            |cell: &str| parser.is_non_numeric_time(cell) || parser.is_compact_date(cell);
        let holding = |is_time: &dyn Fn(&str) -> bool| -> Vec<usize> {
            let columns = candidates.iter().copied();
            columns
                .filter(|&column| {
                    !split.holds_times_of_day(column)
                        && holds_times_and_remarks(sample, column, is_time)
                })
                .collect()
        };
        let mut columns = holding(&is_written);
        if columns.is_empty() {
            // Only where no time is written out are bare numbers taken for times.
            columns = holding(&|cell| parser.is_time(cell));
        }
        let shared_date = split.shared_date();
        for column in columns {
            let at = |named_by: usize, time_of_day: Option<TimeOfDayColumn>| {
                let mut activity = WideColumn::of_whole_times(column);
                activity.named_by = named_by;
                activity.time.time_of_day = time_of_day;
                activity
            };
            match &shared_date {
                Some(date) if date.column == column => {
                    for &clock in &date.clocks {
                        let activity = at(clock.column, Some(clock));
                        self.roles.activity_times.push(activity);
                    }
                }
                _ => self
                    .roles
                    .activity_times
                    .push(at(column, split.own_clock(column))),
            }
        }
    }
}
