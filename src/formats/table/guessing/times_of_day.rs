//! Gives the dates of an event's start and end their columns of times of day.

use std::collections::BTreeSet;

use super::RoleGuesser;
use super::split_times::{Affinity, ClockColumn, DateColumn, SplitTimes};
use super::time_names::{EventEnd, TimeName};
use crate::formats::table::columns::{TimeColumnIndices, TimeOfDayColumn};
use crate::formats::times::StartAndEnd;
use crate::log::MICROSECONDS_PER_DAY;

/// What the header of a column of times of day has to say about its end of the event.
#[derive(Clone, Copy, PartialEq, Eq)]
enum EndInHeader {
    Required,
    /// The header may also name neither the start nor the end.
    Optional,
}

impl RoleGuesser<'_> {
    pub(super) fn guess_times_of_day(&mut self, split: &SplitTimes) {
        let StartAndEnd { start, end } = &mut self.roles.times;
        give_date_to_clock(start, split);
        give_date_to_clock(end, split);
        match (start.main, end.main) {
            (Some(_), Some(_)) => self.pair_two_dates(split),
            (Some(date), None) | (None, Some(date)) => self.pair_one_date(date, split),
            (None, None) => self.roles.times = StartAndEnd::default(),
        }
        self.find_unused_time_of_day(split);
    }

    fn open_roles(&self) -> StartAndEnd<bool> {
        let times = self.roles.times;
        StartAndEnd {
            start: self.options.start_time_of_day.is_none() && times.start.time_of_day.is_none(),
            end: self.options.time_of_day.is_none() && times.end.time_of_day.is_none(),
        }
    }

    /// Takes the best free column that is not named as the other end of the event.
    fn take_clock(
        &mut self,
        date: usize,
        own_end: EventEnd,
        end_in_header: EndInHeader,
        split: &SplitTimes,
    ) -> Option<TimeOfDayColumn> {
        let is_wanted = |clock: &ClockColumn| {
            let is_free = self
                .picker
                .free_columns()
                .any(|column| column == clock.time.column);
            let has_fitting_name = match clock.name.event_end {
                Some(named) => named == own_end,
                None => end_in_header == EndInHeader::Optional,
            };
            is_free && has_fitting_name
        };
        let clock = split.best_clock(split.date(date)?, is_wanted)?;
        self.picker.take(clock.column);
        let taken = split.clock(clock.column)?;
        let swaps_rows = taken
            .order_check(date)
            .is_some_and(|order| order.swaps_rows);
        if swaps_rows && taken.affinity(split.date(date)?) < Affinity::PlainName {
            self.roles.doubtful_time_of_day = Some(clock.column);
        }
        Some(clock)
    }

    fn pair_two_dates(&mut self, split: &SplitTimes) {
        let is_open = self.open_roles();
        if is_open.start
            && let Some(date) = self.roles.times.start.main
        {
            self.roles.times.start.time_of_day =
                self.take_clock(date, EventEnd::Start, EndInHeader::Optional, split);
        }
        if is_open.end
            && let Some(date) = self.roles.times.end.main
        {
            self.roles.times.end.time_of_day =
                self.take_clock(date, EventEnd::End, EndInHeader::Optional, split);
        }
        // A date that both share is no time of its own.
        let StartAndEnd { start, end } = &mut self.roles.times;
        if start.main == end.main {
            match (start.time_of_day, end.time_of_day) {
                (Some(_), None) => end.main = None,
                (None, Some(_)) => start.main = None,
                _ => {}
            }
        }
    }

    /// One date may serve both a start and an end.
    fn pair_one_date(&mut self, date: usize, split: &SplitTimes) {
        let is_open = self.open_roles();
        let times = self.roles.times;
        let is_start_date = times.start.main.is_some();
        let may_add_start = is_open.start && (is_start_date || self.options.start.is_none());
        let may_add_end = is_open.end && (!is_start_date || self.options.time.is_none());
        let mut start = times.start.time_of_day;
        let mut end = times.end.time_of_day;
        // A column can give the date its other role only if its header says so.
        let end_in_header = |is_own_role: bool| match is_own_role {
            true => EndInHeader::Optional,
            false => EndInHeader::Required,
        };
        if may_add_start {
            start = self.take_clock(date, EventEnd::Start, end_in_header(is_start_date), split);
        }
        if may_add_end {
            end = self.take_clock(date, EventEnd::End, end_in_header(!is_start_date), split);
        }
        if !is_start_date && start.is_none() && end.is_none() && is_open.end {
            end = self.take_clock(date, EventEnd::Start, EndInHeader::Required, split);
        }
        // The date keeps its own role if it has no time of day at all.
        let has_no_clock = start.is_none() && end.is_none();
        let on_date = |time_of_day: Option<TimeOfDayColumn>, is_own_role: bool| TimeColumnIndices {
            main: (time_of_day.is_some() || (has_no_clock && is_own_role)).then_some(date),
            time_of_day,
            is_elapsed: false,
        };
        self.roles.times = StartAndEnd {
            start: on_date(start, is_start_date),
            end: on_date(end, !is_start_date),
        };
    }

    /// Dates that were exported as the instants of their midnights have one time of day in summer
    /// and one in winter, each on a quarter of an hour.
    fn has_few_times_of_day(&self, column: usize) -> bool {
        const QUARTER_HOUR: i64 = MICROSECONDS_PER_DAY / 96;
        let values = self.sample.present_values(column);
        let times: BTreeSet<Option<i64>> = values
            .map(|cell| self.time_parser.written_time_of_day(cell))
            .collect();
        times.len() <= 2
            && times
                .iter()
                .all(|time| time.is_some_and(|time| time % QUARTER_HOUR == 0))
    }

    /// A time of day must never be dropped without a word.
    fn find_unused_time_of_day(&mut self, split: &SplitTimes) {
        let is_open = self.open_roles();
        let StartAndEnd { start, end } = self.roles.times;
        let open_dates = [
            start.main.filter(|_| is_open.start),
            end.main.filter(|_| is_open.end),
        ];
        for column in open_dates.into_iter().flatten() {
            let name = TimeName::of(&self.sample.names[column]);
            let date = &DateColumn { column, name };
            let min_affinity = if split.holds_dates(column) {
                Affinity::Doubtful
            } else if self.has_few_times_of_day(column) {
                Affinity::PlainName
            } else {
                continue;
            };
            let is_candidate = |&column: &usize| match split.clock(column) {
                Some(clock) => clock.affinity(date) >= min_affinity,
                None => {
                    let name = TimeName::of(&self.sample.names[column]);
                    let has_values = self.sample.present_values(column).next().is_some();
                    let is_named = name.says_time && name.subject == date.name.subject;
                    is_named && has_values && !self.holds_written_times(column)
                }
            };
            let candidate = self.picker.free_columns().find(is_candidate);
            self.roles.unused_time_of_day = self.roles.unused_time_of_day.or(candidate);
        }
    }
}

/// A user may name the column of times of day as the time, and leave its date to be found.
fn give_date_to_clock(time: &mut TimeColumnIndices, split: &SplitTimes) {
    if time.time_of_day.is_none()
        && let Some(clock) = time.main.and_then(|column| split.clock(column))
        && !clock.name.subject.contains("elapsed")
        && let Some(date) = split.closest_date(clock)
    {
        time.main = Some(date.column);
        time.time_of_day = Some(clock.time);
    }
}
