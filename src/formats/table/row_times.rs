//! Reads the start and the end of one row, each from one cell or from a date and a time of day.

use super::columns::{TimeColumnIndices, TimeOfDayColumn, WideColumn};
use super::sample::RowCells;
use crate::formats::times::{
    ParsedCell, ParsedTime, StartAndEnd, TimeCell, TimeColumn, TimeOfDay, TimeParser,
};
use crate::log::{MICROSECONDS_PER_DAY, is_missing};

/// On one date, an end before its start is on the next day, unless the work would then have taken
/// longer than any shift.
const MAX_OVERNIGHT_MICROSECONDS: i64 = MICROSECONDS_PER_DAY / 24 * 16;

pub(super) struct RowTimes {
    times: StartAndEnd<RowTime>,
    pub(super) ends_on_next_day: bool,
}

pub(super) struct RowTime {
    pub(super) parsed: ParsedCell,
    /// Whether the row has the date, but lacks its time of day.
    is_only_date: bool,
}

impl RowTime {
    const ABSENT: Self = Self::of(ParsedCell::Missing);

    const fn of(parsed: ParsedCell) -> Self {
        Self {
            parsed,
            is_only_date: false,
        }
    }

    /// Returns `false` if the table has this time column, but the row has no time in it.
    #[inline]
    pub(super) fn store(
        self,
        indices: TimeColumnIndices,
        column: &mut TimeColumn,
        event: usize,
        row: &impl RowCells,
    ) -> bool {
        let Some(main) = indices.main else {
            return true;
        };
        let cell = TimeCell {
            event,
            line: row.line(),
            text: row.cell(main),
        };
        let is_time = column.set(cell, self.parsed);
        if is_time && self.is_only_date {
            column.mark_only_dated(event);
        }
        is_time
    }
}

struct IsoCell<'a> {
    cell: TimeCell<'a>,
    parsed: ParsedTime,
}

pub(super) struct RowTimeReader {
    pub(super) columns: StartAndEnd<TimeColumnIndices>,
    pub(super) parser: TimeParser,
}

impl RowTimes {
    #[inline]
    pub(super) fn has_any(&self) -> bool {
        self.times.start.parsed.is_time() || self.times.end.parsed.is_time()
    }

    pub(super) fn has_unreadable(&self) -> bool {
        [&self.times.start, &self.times.end]
            .iter()
            .any(|time| matches!(time.parsed, ParsedCell::Unreadable))
    }
}

impl RowTimeReader {
    #[inline]
    pub(super) fn read(&self, row: &impl RowCells) -> RowTimes {
        let StartAndEnd { start, end } = self.columns;
        if start.time_of_day.is_some() || end.time_of_day.is_some() {
            return self.read_split_times(row);
        }
        RowTimes {
            times: StartAndEnd {
                start: self.read_whole(start, row),
                end: self.read_whole(end, row),
            },
            ends_on_next_day: false,
        }
    }

    #[inline]
    fn read_whole(&self, columns: TimeColumnIndices, row: &impl RowCells) -> RowTime {
        RowTime::of(match columns.main {
            None => ParsedCell::Missing,
            Some(column) if columns.is_elapsed => self.parser.parse_elapsed(row.cell(column)),
            Some(column) => self.parser.parse(row.cell(column)),
        })
    }

    /// Stores the row's times if each of them is one cell with an ISO time, as in most large files.
    /// Otherwise it stores nothing and returns `false`.
    #[inline(always)]
    pub(super) fn store_iso_times(
        &self,
        columns: &mut StartAndEnd<TimeColumn>,
        event: usize,
        row: &impl RowCells,
    ) -> bool {
        let Some(end) = self.read_iso(self.columns.end, event, row) else {
            return false;
        };
        if self.columns.start.main.is_some() || self.columns.start.time_of_day.is_some() {
            let Some(start) = self.read_iso(self.columns.start, event, row) else {
                return false;
            };
            columns.start.set_time(start.cell, start.parsed);
        }
        columns.end.set_time(end.cell, end.parsed);
        true
    }

    #[inline(always)]
    fn read_iso<'r>(
        &self,
        columns: TimeColumnIndices,
        event: usize,
        row: &'r impl RowCells,
    ) -> Option<IsoCell<'r>> {
        if columns.is_elapsed || columns.time_of_day.is_some() {
            return None;
        }
        let text = row.cell(columns.main?);
        let line = row.line();
        Some(IsoCell {
            parsed: self.parser.parse_iso(text)?,
            cell: TimeCell { event, line, text },
        })
    }

    fn read_split_times(&self, row: &impl RowCells) -> RowTimes {
        let StartAndEnd { start, end } = self.columns;
        let start_clock = self.time_of_day(start, row);
        let mut end_clock = self.time_of_day(end, row);
        let shares_date = start.main == end.main;
        let mut ends_on_next_day = false;
        if shares_date && let (Some(start), Some(end)) = (start_clock, &mut end_clock) {
            ends_on_next_day = move_past_midnight(end, start);
        }
        // Where one date serves both, a row with only one time of day is an instant.
        let read = |columns: TimeColumnIndices, clock, has_other_clock: bool| {
            let is_blank = |column: usize| is_missing(row.cell(column));
            match clock {
                None if columns.main.is_none() => RowTime::ABSENT,
                None if shares_date
                    && has_other_clock
                    && columns.time_of_day_column().is_some_and(is_blank) =>
                {
                    RowTime::ABSENT
                }
                _ => self.read_date_at(columns, clock, row),
            }
        };
        RowTimes {
            times: StartAndEnd {
                start: read(start, start_clock, end_clock.is_some()),
                end: read(end, end_clock, start_clock.is_some()),
            },
            ends_on_next_day,
        }
    }

    /// Reads the time of each activity in a row of a wide table.
    pub(super) fn read_activities(
        &self,
        columns: &[WideColumn],
        row: &impl RowCells,
    ) -> Vec<RowTime> {
        let mut times = Vec::new();
        let mut previous_clock = None;
        for column in columns {
            let mut clock = self.time_of_day(column.time, row);
            if !column.shares_date() {
                times.push(self.read_date_at(column.time, clock, row));
            } else if let Some(clock) = &mut clock {
                if let Some(previous) = previous_clock {
                    move_past_midnight(clock, previous);
                }
                previous_clock = Some(*clock);
                times.push(self.read_date_at(column.time, Some(*clock), row));
            } else if is_missing(row.cell(column.named_by)) {
                times.push(RowTime::ABSENT);
            } else {
                times.push(self.read_date_at(column.time, None, row));
            }
        }
        times
    }

    fn time_of_day<'r>(
        &self,
        columns: TimeColumnIndices,
        row: &'r impl RowCells,
    ) -> Option<TimeOfDay<'r>> {
        let TimeOfDayColumn {
            column,
            style,
            meridiem,
        } = columns.time_of_day?;
        let text = row.cell(column);
        let time = self
            .parser
            .time_of_day_by_format(text)
            .or_else(|| style.parse(text))?;
        Some(meridiem.map_or(time, |column| time.with_meridiem(row.cell(column))))
    }

    fn read_date_at(
        &self,
        columns: TimeColumnIndices,
        clock: Option<TimeOfDay<'_>>,
        row: &impl RowCells,
    ) -> RowTime {
        let (Some(date_column), Some(clock_column)) = (columns.main, columns.time_of_day_column())
        else {
            return self.read_whole(columns, row);
        };
        let date = row.cell(date_column);
        let is_next_day = clock.is_some_and(|clock| clock.microseconds > MICROSECONDS_PER_DAY);
        if !is_next_day && let Some(parsed) = self.parser.parse_joined(date, row.cell(clock_column))
        {
            return RowTime::of(parsed);
        }
        if let Some(clock) = clock {
            return RowTime::of(self.parser.parse_date_at(date, clock));
        }
        if !self.parser.is_date(date) {
            return RowTime::of(self.parser.parse(date));
        }
        RowTime {
            parsed: self.parser.parse_date_at(date, TimeOfDay::default()),
            is_only_date: true,
        }
    }

    /// Stores the times of a row, and returns whether it has one in every time column of the table.
    #[inline]
    pub(super) fn store(
        &self,
        times: RowTimes,
        columns: &mut StartAndEnd<TimeColumn>,
        event: usize,
        row: &impl RowCells,
    ) -> bool {
        let StartAndEnd { start, end } = times.times;
        let has_start = start.store(self.columns.start, &mut columns.start, event, row);
        let has_end = end.store(self.columns.end, &mut columns.end, event, row);
        has_start && has_end
    }
}

/// Moves a time of day to the next day if it is meant to follow `earlier`, and returns whether it
/// did.
fn move_past_midnight(time: &mut TimeOfDay<'_>, earlier: TimeOfDay<'_>) -> bool {
    let overnight = time.microseconds + MICROSECONDS_PER_DAY - earlier.microseconds;
    let is_next_day = overnight <= MAX_OVERNIGHT_MICROSECONDS;
    if is_next_day {
        time.microseconds += MICROSECONDS_PER_DAY;
    }
    is_next_day
}
