//! Collects the times of one column, with the evidence of how its dates are meant.

use super::numbers::EpochUnit;
use super::parser::{ParsedCell, ParsedTime, TimeParser, UnorderedDate};
use crate::formats::ReadError;
use crate::log::{ImportReport, ProblemCount, TimeSlot};
use crate::support::human::quoted;

const MAX_MONTH: u32 = 12;
const MAX_DAY: u32 = 31;
/// If the dates start with no more distinct numbers than this, those numbers may be years.
const MAX_SUSPECTED_YEARS: u32 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum DateOrder {
    DayFirst,
    MonthFirst,
}

#[derive(Debug, Default)]
pub(in crate::formats) struct TimeColumn {
    /// Each event's time, read day first where both orders fit.
    /// The events after the last one that has a time are not stored.
    times: Vec<TimeSlot>,
    /// These replace entries of `times` if the month turns out to come first.
    month_first_times: Vec<MonthFirstTime>,
    readable_count: u64,
    unreadable: CellTally,
    in_clock_change: ProblemCount,
    only_day_first: CellTally,
    only_month_first: CellTally,
    /// The cells that give a different time in each order. Dotted dates don't count.
    ambiguous: CellTally,
    has_unordered_dates: bool,
    /// The numbers that start a date with a two-digit year, as a set of bits.
    first_numbers: u128,
    /// The numbers that end such a date, as a set of bits.
    last_numbers: u128,
    /// The cells that are bare numbers, for each unit in the order of its first occurrence.
    units: Vec<UnitTally>,
}

#[derive(Debug)]
struct MonthFirstTime {
    event: u32,
    time: TimeSlot,
}

#[derive(Debug)]
struct UnitTally {
    /// This is `None` for numbers whose size fits no unit.
    unit: Option<EpochUnit>,
    cells: CellTally,
}

/// Counts cells of one kind, and keeps the first as an example for messages.
#[derive(Debug, Default)]
struct CellTally {
    tally: ProblemCount,
    first: Option<ExampleCell>,
}

#[derive(Debug)]
struct ExampleCell {
    quoted: String,
    line: u64,
}

impl CellTally {
    fn add(&mut self, text: &str, line: u64) {
        self.tally.add(line);
        if self.first.is_none() {
            let quoted = quoted(text);
            self.first = Some(ExampleCell { quoted, line });
        }
    }

    fn append(&mut self, next: Self) {
        self.tally.append(next.tally);
        if self.first.is_none() {
            self.first = next.first;
        }
    }
}

impl TimeColumn {
    /// Parses the cell of an event, and returns whether it holds a time.
    /// Events must come in rising order.
    #[inline]
    pub(in crate::formats) fn set(
        &mut self,
        event: usize,
        text: &str,
        line: u64,
        parser: &TimeParser,
    ) -> bool {
        let parsed = match parser.parse(text) {
            ParsedCell::Missing => return false,
            ParsedCell::Unreadable => None,
            ParsedCell::Time(parsed) => Some(parsed),
            ParsedCell::Number { unit, parsed } => {
                self.cells_in_unit(Some(unit)).add(text, line);
                Some(parsed)
            }
            ParsedCell::NumberOutOfRange => {
                self.cells_in_unit(None).add(text, line);
                None
            }
            ParsedCell::Unordered(date) => {
                self.record_unordered(&date, event, text, line);
                date.day_first.or(date.month_first)
            }
        };
        let Some(ParsedTime {
            time,
            is_in_clock_change,
        }) = parsed
        else {
            self.unreadable.add(text, line);
            return false;
        };
        if is_in_clock_change {
            self.in_clock_change.add(line);
        }
        self.readable_count += 1;
        self.times.resize(event, TimeSlot::EMPTY);
        self.times.push(Some(time).into());
        true
    }

    #[inline]
    fn record_unordered(&mut self, date: &UnorderedDate, event: usize, text: &str, line: u64) {
        self.has_unordered_dates = true;
        if let Some(numbers) = date.outer_numbers {
            self.first_numbers |= 1 << numbers.first;
            self.last_numbers |= 1 << numbers.last;
        }
        match (date.day_first, date.month_first) {
            (Some(day_first), Some(month_first)) if day_first.time == month_first.time => {}
            (Some(_), Some(month_first)) => {
                self.month_first_times.push(MonthFirstTime {
                    event: event as u32,
                    time: Some(month_first.time).into(),
                });
                if !date.is_dotted {
                    self.ambiguous.add(text, line);
                }
            }
            (Some(_), None) => self.only_day_first.add(text, line),
            (None, _) => self.only_month_first.add(text, line),
        }
    }

    fn cells_in_unit(&mut self, unit: Option<EpochUnit>) -> &mut CellTally {
        let known = self.units.iter().position(|tally| tally.unit == unit);
        let index = known.unwrap_or(self.units.len());
        if known.is_none() {
            let cells = CellTally::default();
            self.units.push(UnitTally { unit, cells });
        }
        &mut self.units[index].cells
    }

    /// Adds the column of the next chunk, whose events are numbered from `first_event` on.
    pub(in crate::formats) fn append(&mut self, next: Self, first_event: usize) {
        if !next.times.is_empty() {
            self.times.resize(first_event, TimeSlot::EMPTY);
            self.times.extend(next.times);
        }
        for mut entry in next.month_first_times {
            entry.event += first_event as u32;
            self.month_first_times.push(entry);
        }
        self.readable_count += next.readable_count;
        self.unreadable.append(next.unreadable);
        self.in_clock_change.append(next.in_clock_change);
        self.only_day_first.append(next.only_day_first);
        self.only_month_first.append(next.only_month_first);
        self.ambiguous.append(next.ambiguous);
        self.has_unordered_dates |= next.has_unordered_dates;
        self.first_numbers |= next.first_numbers;
        self.last_numbers |= next.last_numbers;
        for UnitTally { unit, cells } in next.units {
            self.cells_in_unit(unit).append(cells);
        }
    }

    /// Whether every cell so far was empty or a placeholder for a missing value.
    pub(in crate::formats) fn is_blank(&self) -> bool {
        self.readable_count == 0 && self.unreadable.first.is_none()
    }

    /// Returns the order of day and month, if this column's own cells show it.
    pub(super) fn evident_order(&self, name: &str) -> Result<Option<DateOrder>, ReadError> {
        match (&self.only_day_first.first, &self.only_month_first.first) {
            (Some(day), Some(month)) => Err(date_order_error(format!(
                "column {name} mixes two orders: {} on line {} has the day first, \
                 and {} on line {} has the month first",
                day.quoted, day.line, month.quoted, month.line
            ))),
            (Some(_), None) => Ok(Some(DateOrder::DayFirst)),
            (None, Some(_)) => Ok(Some(DateOrder::MonthFirst)),
            (None, None) => Ok(None),
        }
    }

    /// Returns the times in the given `order`, or an error if they could be misread.
    pub(super) fn into_times(
        mut self,
        name: &str,
        order: Option<DateOrder>,
        report: &mut ImportReport,
    ) -> Result<Vec<TimeSlot>, ReadError> {
        self.check_format(name)?;
        self.check_ambiguity(name, order)?;
        let order = order.unwrap_or(DateOrder::DayFirst);
        if order == DateOrder::MonthFirst {
            for entry in &self.month_first_times {
                self.times[entry.event as usize] = entry.time;
            }
        }
        self.add_to_report(name, order, report);
        Ok(self.times)
    }

    fn check_format(&self, name: &str) -> Result<(), ReadError> {
        // A stray value is only reported, but a column that is mostly unreadable has another
        // format.
        if let Some(cell) = &self.unreadable.first
            && self.unreadable.tally.count > self.readable_count
        {
            let value = &cell.quoted;
            let cause = format!("{value} in column {name} is not in a known time format");
            return Err(time_format_error(cause, cell.line));
        }
        if let [one_unit, other_unit, ..] = &self.units[..]
            && let Some(one) = &one_unit.cells.first
            && let Some(other) = &other_unit.cells.first
        {
            let cause = format!(
                "{} and {} in column {name} can't be times in one unit",
                one.quoted, other.quoted
            );
            return Err(time_format_error(cause, other.line));
        }
        Ok(())
    }

    fn check_ambiguity(&self, name: &str, order: Option<DateOrder>) -> Result<(), ReadError> {
        if order.is_none()
            && let Some(cell) = &self.ambiguous.first
        {
            let value = &cell.quoted;
            let cause = format!("can't tell day from month in column {name}: {value} fits both");
            return Err(date_order_error(cause).on_line(cell.line));
        }
        if self.may_have_year_first() {
            let cause = format!("can't tell day from year in column {name}: both have two digits");
            return Err(ReadError::new(cause).settled_by(
                "pass --time-format '%y-%m-%d' or --time-format '%d-%m-%y'",
                "Type %y-%m-%d or %d-%m-%y as the time format.",
            ));
        }
        Ok(())
    }

    /// Returns whether dates such as 24-03-18 probably start with the year. Reading them with the
    /// year last would spread the days of one month over as many years.
    fn may_have_year_first(&self) -> bool {
        let distinct_firsts = self.first_numbers.count_ones();
        let distinct_lasts = self.last_numbers.count_ones();
        let firsts_could_be_months = self.first_numbers >> (MAX_MONTH + 1) == 0;
        let lasts_could_be_days = self.last_numbers >> (MAX_DAY + 1) == 0;
        distinct_lasts > distinct_firsts
            && distinct_firsts <= MAX_SUSPECTED_YEARS
            && !firsts_could_be_months
            && lasts_could_be_days
    }

    fn add_to_report(&self, name: &str, order: DateOrder, report: &mut ImportReport) {
        if self.has_unordered_dates {
            let choice = match order {
                DateOrder::DayFirst => "day first",
                DateOrder::MonthFirst => "month first",
            };
            report.guess("dates", choice);
        }
        for unit in self.units.iter().filter_map(|tally| tally.unit) {
            report.guess("times", unit.name());
        }
        if let Some(example) = &self.unreadable.first {
            let place = format!("in column {name} (such as {})", example.quoted);
            report.warn(self.unreadable.tally, "could not read", "time", &place);
        }
        report.warn(
            self.in_clock_change,
            "used the earlier UTC offset for",
            "time",
            "within a clock change",
        );
    }
}

fn time_format_error(cause: String, line: u64) -> ReadError {
    ReadError::new(cause).on_line(line).settled_by(
        "pass --time-format, as in '%d.%m.%Y %H:%M', or name another column with --time or --start",
        "Type the time format, or give another column the role.",
    )
}

fn date_order_error(cause: String) -> ReadError {
    ReadError::new(cause).settled_by(
        "pass --time-format '%d/%m/%Y' or --time-format '%m/%d/%Y'",
        "Choose day first or month first.",
    )
}
