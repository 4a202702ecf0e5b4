//! Finds the columns of dates and of times of day, and how well each two suit each other.
//!
//! The values say which columns could be either. The headers then say which belong together, and
//! tell a time of day from a duration, which looks the same.

use super::RoleGuesser;
use super::time_names::TimeName;
use crate::formats::table::columns::TimeOfDayColumn;
use crate::formats::table::headers::{END, START, TIME};
use crate::formats::table::sample::{RowCells, TableSample};
use crate::formats::times::TimeOfDayStyle;
use crate::log::MICROSECONDS_PER_DAY;

/// Most work is done after 04:00, and most durations are shorter than four hours.
const MIN_USUAL_TIME_OF_DAY: i64 = MICROSECONDS_PER_DAY / 6;

/// The order of rows is checked for this many columns of each kind, since each pair takes time.
const MAX_ORDER_CHECKS: usize = 8;

/// The columns of a table that hold only a date or only a time of day.
pub(super) struct SplitTimes {
    dates: Vec<DateColumn>,
    clocks: Vec<ClockColumn>,
}

pub(super) struct DateColumn {
    pub(super) column: usize,
    pub(super) name: TimeName,
}

/// A wide table's only column of dates, with the times of day of the activities on those dates.
pub(super) struct SharedDate {
    pub(super) column: usize,
    pub(super) clocks: Vec<TimeOfDayColumn>,
}

/// A column whose values read as times of day, though they may be durations.
pub(super) struct ClockColumn {
    pub(super) time: TimeOfDayColumn,
    pub(super) name: TimeName,
    /// Whether most of its values are past the early morning.
    is_in_daytime: bool,
    /// How the column orders the rows of one day, beside each column of dates.
    order_checks: Vec<RowOrderCheck>,
}

/// What a column of times of day would do to the order of the rows, given one column of dates.
pub(super) struct RowOrderCheck {
    date_column: usize,
    /// Whether the column would swap two neighbouring rows of one case and one date.
    pub(super) swaps_rows: bool,
    /// Whether the dates show that the rows of a case are in the order of time already.
    are_rows_sorted: bool,
}

impl RowOrderCheck {
    fn of(guesser: &RoleGuesser<'_>, clock: TimeOfDayColumn, date_column: usize) -> Self {
        let mut swaps_rows = false;
        let mut date_steps = Vec::new();
        for [first, second] in guesser.sample.rows.array_windows() {
            if guesser
                .roles
                .case
                .iter()
                .any(|&column| first.cell(column) != second.cell(column))
            {
                continue;
            }
            let rows = [first, second];
            let [first_date, second_date] = rows.map(|row| {
                guesser
                    .time_parser
                    .parse(row.cell(date_column))
                    .evident_time()
            });
            let [first_clock, second_clock] =
                rows.map(|row| clock.style.parse(row.cell(clock.column)));
            if first.cell(date_column) != second.cell(date_column) {
                date_steps.extend(
                    first_date
                        .zip(second_date)
                        .map(|(first, second)| first.cmp(&second)),
                );
            } else if let (Some(first), Some(second)) = (first_clock, second_clock) {
                swaps_rows |= first.microseconds > second.microseconds;
            }
        }
        Self {
            date_column,
            swaps_rows,
            are_rows_sorted: !date_steps.is_empty() && date_steps.iter().all(|step| step.is_lt()),
        }
    }
}

/// How surely a column holds the times of day of a column of dates, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Affinity {
    /// The header names a duration.
    None,
    /// The header doesn't help, and the values look more like durations.
    Doubtful,
    Plausible,
    NextColumn,
    /// The header says only "time", "start" or "end".
    PlainName,
    SameSubject,
}

impl ClockColumn {
    fn of(sample: &TableSample, column: usize) -> Option<Self> {
        let style = sample.time_of_day_style(column)?;
        let name = TimeName::of(&sample.names[column]);
        let has_no_names = sample.header.is_none();
        // Bare numbers could be anything, so they need a header that says what they are.
        let is_named = name.says_time
            || (name.event_end.is_some() && !name.has_own_subject && !name.says_date);
        if style != TimeOfDayStyle::Written && !is_named {
            return None;
        }
        let is_late = |cell: &str| {
            style
                .parse(cell)
                .is_some_and(|time| time.microseconds >= MIN_USUAL_TIME_OF_DAY)
        };
        Some(Self {
            time: TimeOfDayColumn::new(sample, column, style),
            name: TimeName {
                says_time: name.says_time || has_no_names,
                ..name
            },
            order_checks: Vec::new(),
            is_in_daytime: sample.is_mostly(column, is_late),
        })
    }

    pub(super) fn order_check(&self, date_column: usize) -> Option<&RowOrderCheck> {
        self.order_checks
            .iter()
            .find(|order| order.date_column == date_column)
    }

    /// Without a telling header, a column must not undo an order that the file evidently has.
    fn contradicts_order(&self, date: &DateColumn) -> bool {
        let order = self.order_check(date.column);
        order.is_some_and(|order| {
            order.swaps_rows && (order.are_rows_sorted || !self.name.says_time)
        })
    }

    pub(super) fn affinity(&self, date: &DateColumn) -> Affinity {
        let has_same_subject = self.name.subject == date.name.subject;
        let is_duration = self.name.says_duration();
        // Small numbers under "Time" are as likely minutes.
        let needs_daytime = is_duration || self.time.style == TimeOfDayStyle::HoursMinutes;
        if is_duration && !has_same_subject {
            // "Processing time" may also say when something was processed.
            if self.is_in_daytime && self.name.says_time {
                Affinity::Doubtful
            } else {
                Affinity::None
            }
        } else if (needs_daytime && !self.is_in_daytime) || self.time.style == TimeOfDayStyle::Hours
        {
            Affinity::Doubtful
        } else if has_same_subject {
            Affinity::SameSubject
        } else if !self.name.has_own_subject {
            Affinity::PlainName
        } else if !self.is_in_daytime || self.contradicts_order(date) {
            Affinity::Doubtful
        } else if self.time.column == date.column + 1 {
            Affinity::NextColumn
        } else {
            Affinity::Plausible
        }
    }
}

impl SplitTimes {
    pub(super) fn find(guesser: &RoleGuesser<'_>) -> Self {
        let sample = guesser.sample;
        let times = guesser.roles.times;
        let given = [times.start.main, times.end.main];
        let mut split = Self {
            dates: Vec::new(),
            clocks: Vec::new(),
        };
        for column in guesser
            .picker
            .free_columns()
            .chain(given.into_iter().flatten())
        {
            let header = &sample.names[column];
            let name = TimeName::of(header);
            let is_named = [&TIME, &START, &END]
                .iter()
                .any(|role| role.match_header(header).is_some());
            let may_be_number = name.says_date || is_named || given.contains(&Some(column));
            let parser = guesser.time_parser;
            let is_date = |cell: &str| {
                parser.is_date(cell)
                    && (may_be_number
                        || parser.is_non_numeric_time(cell)
                        || parser.is_compact_date(cell))
            };
            // A day number such as 45358 is also 04:53:58, so the header decides.
            let clock =
                ClockColumn::of(sample, column).filter(|_| name.says_time || !name.says_date);
            match (clock, sample.is_nearly_all(column, is_date)) {
                (Some(clock), false) => split.clocks.push(clock),
                (Some(clock), true) if name.says_time && !name.says_date => {
                    split.clocks.push(clock)
                }
                (_, true) => split.dates.push(DateColumn { column, name }),
                (None, false) => {}
            }
        }

        for clock in split
            .clocks
            .iter_mut()
            .filter(|clock| clock.name.has_own_subject)
            .take(MAX_ORDER_CHECKS)
        {
            let dates = split.dates.iter().take(MAX_ORDER_CHECKS);
            clock.order_checks = dates
                .map(|date| RowOrderCheck::of(guesser, clock.time, date.column))
                .collect();
        }
        split
    }

    pub(super) fn holds_dates(&self, column: usize) -> bool {
        self.date(column).is_some()
    }

    pub(super) fn holds_times_of_day(&self, column: usize) -> bool {
        !self.dates.is_empty() && self.clock(column).is_some()
    }

    /// Returns a column of times of day that suits this column of dates better than any other.
    pub(super) fn partner_of(&self, column: usize) -> Option<usize> {
        let mut clocks = self.clocks.iter();
        let partner = clocks.find(|clock| {
            self.best_date(clock)
                .is_some_and(|date| date.column == column)
        })?;
        Some(partner.time.column)
    }

    /// Returns the times of day that belong to this one of a wide table's dates.
    pub(super) fn own_clock(&self, column: usize) -> Option<TimeOfDayColumn> {
        let date = self.date(column)?;
        let is_own = |clock: &ClockColumn| {
            clock.affinity(date) == Affinity::SameSubject
                || (clock.time.column == column + 1 && clock.name.says_time)
        };
        self.best_clock(date, is_own)
    }

    /// Returns a wide table's only date, if several activities have times of day on it.
    pub(super) fn shared_date(&self) -> Option<SharedDate> {
        let [date] = &self.dates[..] else {
            return None;
        };
        let clocks = self
            .clocks
            .iter()
            .filter(|clock| !clock.name.says_duration());
        let clocks: Vec<TimeOfDayColumn> = clocks.map(|clock| clock.time).collect();
        (clocks.len() > 1).then_some(SharedDate {
            column: date.column,
            clocks,
        })
    }

    pub(super) fn date(&self, column: usize) -> Option<&DateColumn> {
        self.dates.iter().find(|date| date.column == column)
    }

    pub(super) fn clock(&self, column: usize) -> Option<&ClockColumn> {
        self.clocks.iter().find(|clock| clock.time.column == column)
    }

    fn best_date(&self, clock: &ClockColumn) -> Option<&DateColumn> {
        let date = self.closest_date(clock)?;
        (clock.affinity(date) >= Affinity::Plausible).then_some(date)
    }

    /// Of dates that suit equally well, the nearest one wins, and then the one on the left.
    pub(super) fn closest_date(&self, clock: &ClockColumn) -> Option<&DateColumn> {
        self.dates.iter().min_by_key(|date| {
            let distance = date.column.abs_diff(clock.time.column);
            (
                std::cmp::Reverse(clock.affinity(date)),
                date.name.has_own_subject,
                distance,
                date.column,
            )
        })
    }

    /// Returns the best of the times of day that `is_wanted`, unless another date has its subject.
    pub(super) fn best_clock(
        &self,
        date: &DateColumn,
        is_wanted: impl Fn(&ClockColumn) -> bool,
    ) -> Option<TimeOfDayColumn> {
        let belongs_elsewhere = |clock: &ClockColumn| {
            let best = self.closest_date(clock).map(|other| clock.affinity(other));
            clock.name.has_own_subject
                && best == Some(Affinity::SameSubject)
                && clock.affinity(date) < Affinity::SameSubject
        };
        let candidates = self.clocks.iter().filter(|clock| {
            is_wanted(clock)
                && clock.affinity(date) >= Affinity::Plausible
                && !belongs_elsewhere(clock)
        });
        let best = candidates.min_by_key(|clock| {
            let column = clock.time.column;
            (
                std::cmp::Reverse(clock.affinity(date)),
                column < date.column,
                column.abs_diff(date.column),
            )
        });
        best.map(|clock| clock.time)
    }
}
