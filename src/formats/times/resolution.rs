//! Decides from a whole column how its dates are meant, and reports what had to be assumed.

use std::collections::BTreeMap;

use jiff::tz::TimeZone;

use super::column::{CellKind, TimeColumn};
use super::format::{ASSUMED_YEAR, TimeFormat};
use super::parsed::{MAX_MONTH, TimeDoubt};
use super::parser::TimeParser;
use super::{StartAndEnd, lexer};
use crate::formats::ReadError;
use crate::log::{ImportReport, Phrase, ProblemExample, Remedies, Remedy, Time, TimeSlot};
use crate::support::human::quoted;

const MAX_DAY: u32 = 31;
/// If the dates start with no more distinct numbers than this, those numbers may be years.
const MAX_SUSPECTED_YEARS: u32 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum DateOrder {
    DayFirst,
    MonthFirst,
}

pub(in crate::formats) struct ResolvedTimes {
    pub(in crate::formats) times: StartAndEnd<Vec<TimeSlot>>,
    /// The start of the day of each event that lacks a time of day.
    pub(in crate::formats) days: BTreeMap<u32, Time>,
}

pub(in crate::formats) struct TimeResolver<'a> {
    pub(in crate::formats) parser: &'a TimeParser,
    pub(in crate::formats) remedies: &'a Remedies,
    pub(in crate::formats) report: &'a mut ImportReport,
}

impl TimeResolver<'_> {
    /// Returns the final times of both columns, which messages call by their `names`.
    /// A column that doesn't show whether the day or the month comes first follows the other one.
    pub(in crate::formats) fn resolve(
        mut self,
        columns: StartAndEnd<TimeColumn>,
        names: &StartAndEnd<String>,
    ) -> Result<ResolvedTimes, ReadError> {
        let StartAndEnd { start, end } = columns;
        let start_order = self.evident_order(&start, &names.start)?;
        let end_order = self.evident_order(&end, &names.end)?;
        let mut days = BTreeMap::new();
        let end = self.resolve_column(end, &names.end, end_order.or(start_order), &mut days)?;
        let start =
            self.resolve_column(start, &names.start, start_order.or(end_order), &mut days)?;
        let times = StartAndEnd { start, end };
        Ok(ResolvedTimes { times, days })
    }

    /// Returns the order of day and month, if the column's own cells show it.
    fn evident_order(
        &self,
        column: &TimeColumn,
        name: &str,
    ) -> Result<Option<DateOrder>, ReadError> {
        let day_first = column.tally(CellKind::OnlyDayFirst);
        let month_first = column.tally(CellKind::OnlyMonthFirst);
        let describe = |cell: &ProblemExample| {
            format!(
                "{} on {}",
                quoted(&cell.text),
                self.report.lines.place(cell.line)
            )
        };
        match (day_first.first(), month_first.first()) {
            (Some(day), Some(month)) if !self.report.lines.is_one_file() => {
                let cause = format!(
                    "{} has the day first, but {} has the month first",
                    describe(day),
                    describe(month)
                );
                Err(ReadError::new(cause)
                    .with_help("export all files with the same format of dates"))
            }
            (Some(day), Some(month)) => Err(self.date_order_error(format!(
                "{name} mixes two orders: {} has the day first, and {} has the month first",
                describe(day),
                describe(month)
            ))),
            (Some(_), None) => Ok(Some(DateOrder::DayFirst)),
            (None, Some(_)) => Ok(Some(DateOrder::MonthFirst)),
            (None, None) => Ok(None),
        }
    }

    /// Returns the times in the given `order`, or an error if they could be misread.
    fn resolve_column(
        &mut self,
        mut column: TimeColumn,
        name: &str,
        order: Option<DateOrder>,
        days: &mut BTreeMap<u32, Time>,
    ) -> Result<Vec<TimeSlot>, ReadError> {
        self.check_readable(&column, name)?;
        self.check_units(&column, name)?;
        self.check_ambiguity(&column, name, order)?;
        if order == Some(DateOrder::MonthFirst) {
            for entry in &column.month_first_times {
                column.times[entry.event as usize] = entry.time;
            }
        }
        if column.has_unordered_dates {
            let is_month_first = order == Some(DateOrder::MonthFirst);
            self.report.has_month_first_dates |= is_month_first;
            self.report.guess(
                "dates",
                if is_month_first {
                    "month first"
                } else {
                    "day first"
                },
            );
        }
        self.report_cells(&column, name);
        self.check_mixed_forms(&mut column, name);
        for &event in &column.only_dated_events {
            let slot = std::mem::replace(&mut column.times[event as usize], TimeSlot::EMPTY);
            days.extend(slot.get().map(|day| (event, day)));
        }
        Ok(column.times)
    }

    /// A stray value is only reported, but a column that is mostly unreadable has another format.
    fn check_readable(&self, column: &TimeColumn, name: &str) -> Result<(), ReadError> {
        let unreadable = column.tally(CellKind::Unreadable);
        let Some(cell) = unreadable
            .first()
            .filter(|_| unreadable.count > column.readable_count)
        else {
            return Ok(());
        };
        let value = format!("{} in {name}", quoted(&cell.text));
        let error = if let Some(format) = &self.parser.format {
            time_format_error(format!("{value} doesn't match {}", format.describe()))
        } else if lexer::lacks_only_year(&cell.text) {
            ReadError::new(format!("{value} has no year")).with_option_help(
                "pass a --time-format without a year, as in '%b %d %H:%M:%S' or '%d.%m. %H:%M', to put all times in one year",
                "Type a time format without a year, as in %b %d %H:%M:%S, to put all times in one year.",
            )
        } else if cell.text.parse::<f64>().is_ok() {
            ReadError::new(format!("{value} is a number in no known unit of time")).with_option_help(
                "pass --time-format '%S' if it counts seconds from a start, or a format such as '%y%m%d' if it is a date; or name another column with --time",
                "Type %S as the time format if it counts seconds from a start, or a format such as %y%m%d if it is a date.",
            )
        } else {
            time_format_error(format!("{value} is not in a known time format"))
        };
        Err(error.on_line(cell.line))
    }

    fn check_units(&self, column: &TimeColumn, name: &str) -> Result<(), ReadError> {
        let numbers = column
            .tallies()
            .filter(|(kind, _)| matches!(kind, CellKind::Number(_)));
        let mut examples: Vec<&ProblemExample> =
            numbers.filter_map(|(_, tally)| tally.first()).collect();
        examples.sort_by_key(|example| example.line);
        let [one, other, ..] = examples[..] else {
            return Ok(());
        };
        let cause = format!(
            "{} and {} in {name} can't be times in one unit",
            quoted(&one.text),
            quoted(&other.text)
        );
        Err(time_format_error(cause).on_line(other.line))
    }

    fn check_ambiguity(
        &self,
        column: &TimeColumn,
        name: &str,
        order: Option<DateOrder>,
    ) -> Result<(), ReadError> {
        if order.is_none()
            && let Some(cell) = column.tally(CellKind::Ambiguous).first()
        {
            let value = quoted(&cell.text);
            let cause = format!("can't tell day from month in {name}: {value} fits both");
            return Err(self.date_order_error(cause).on_line(cell.line));
        }
        if may_have_year_first(column) {
            let cause = format!("can't tell day from year in {name}: both have two digits");
            return Err(
                ReadError::new(self.with_format_mismatch(cause)).with_option_help(
                    "pass --time-format '%y-%m-%d' or --time-format '%d-%m-%y'",
                    "Type %y-%m-%d or %d-%m-%y as the time format.",
                ),
            );
        }
        Ok(())
    }

    fn date_order_error(&self, cause: String) -> ReadError {
        ReadError::new(self.with_format_mismatch(cause)).with_option_help(
            "pass --time-format '%d/%m/%Y' or --time-format '%m/%d/%Y'",
            "Choose day first or month first.",
        )
    }

    /// A format that the cells matched would have left nothing in doubt.
    fn with_format_mismatch(&self, cause: String) -> String {
        match &self.parser.format {
            Some(format) => format!("{cause}, and the dates don't match {}", format.describe()),
            None => cause,
        }
    }

    fn report_cells(&mut self, column: &TimeColumn, name: &str) {
        let format = self.parser.format.as_ref().map(TimeFormat::describe);
        for (kind, tally) in column.tallies() {
            let example = tally
                .first()
                .map(|cell| quoted(&cell.text))
                .unwrap_or_default();
            let place = format!("in {name} (such as {example})");
            let mut warn =
                |verb: &str, reason: &str| self.report.warn(tally.clone(), verb, "time", reason);
            match (kind, &format) {
                (CellKind::Unreadable, None) => warn("could not read", &place),
                (CellKind::Unreadable, Some(format)) => {
                    warn("could not read", &format!("{place} with {format}"))
                }
                (CellKind::Doubtful(TimeDoubt::OtherFormat), Some(format)) => {
                    warn(
                        "read",
                        &format!("{place} as written, and not with {format}"),
                    );
                }
                (CellKind::Doubtful(TimeDoubt::ClockChange), _) => {
                    warn("used the earlier UTC offset for", "within a clock change");
                }
                (CellKind::Doubtful(TimeDoubt::AmbiguousZone), _) => {
                    warn(
                        "guessed the zone of",
                        &format!(
                            "{place}, whose abbreviation names several; set the time zone to settle it"
                        ),
                    );
                }
                (CellKind::Doubtful(TimeDoubt::NoYear), _) => {
                    warn(
                        &format!("assumed the year {ASSUMED_YEAR} for"),
                        &format!("in {name}, so a case that passes New Year is out of order"),
                    );
                }
                (CellKind::Doubtful(TimeDoubt::NoDate), _) => {
                    warn(
                        "counted",
                        &format!("with no date {place} from the start of 1970"),
                    );
                }
                (CellKind::Number(Some(unit)), _) => self.report.guess("times", unit.name()),
                _ => {}
            }
        }
    }

    /// Excel turns 03/04/2024 into a date by its own order of day and month, and leaves 13/04/2024
    /// as text. No converted date then has a day past 12.
    fn check_mixed_forms(&mut self, column: &mut TimeColumn, name: &str) {
        let has_year_first = column.has_fixed_year_first || column.swappable.count > 0;
        // The files of one log may well differ in their formats.
        let is_one_file = self.report.lines.is_one_file();
        if column.year_last.count == 0 || !has_year_first {
            return;
        }
        let remedy = Remedy::SwapDayMonth;
        let swappable = std::mem::take(&mut column.swappable);
        if column.has_fixed_year_first {
            if is_one_file {
                let reason =
                    format!("in {name} with the year last, among others with the year first");
                self.report
                    .warn(column.year_last.clone(), "found", "date", &reason);
            }
        } else if self.remedies.contains(&remedy) {
            let zone = self.parser.zone.clone().unwrap_or(TimeZone::UTC);
            for &event in &column.swappable_events {
                let slot = &mut column.times[event as usize];
                let swapped = slot.get().and_then(|time| swap_day_and_month(time, &zone));
                *slot = swapped.or(slot.get()).into();
            }
            let place = format!("in {name}");
            self.report.changed(
                remedy,
                swappable,
                Phrase::new("swapped the day and the month of", "date", &place),
            );
        } else {
            let reason = format!(
                "in {name} that Excel seems to have converted with day and month swapped, while it left the others as text"
            );
            self.report
                .offer(remedy, swappable, Phrase::new("found", "date", &reason));
        }
    }
}

fn swap_day_and_month(time: Time, zone: &TimeZone) -> Option<Time> {
    let local = time.clock_in(zone);
    let swapped = local
        .with()
        .month(local.day())
        .day(local.month())
        .build()
        .ok()?;
    Time::from_microseconds(zone.to_timestamp(swapped).ok()?.as_microsecond())
}

/// Returns whether dates such as 24-03-18 probably start with the year. Reading them with the year
/// last would spread the days of one month over as many years.
fn may_have_year_first(column: &TimeColumn) -> bool {
    let distinct_firsts = column.first_numbers.count_ones();
    let distinct_lasts = column.last_numbers.count_ones();
    let firsts_could_be_months = column.first_numbers >> (MAX_MONTH + 1) == 0;
    let lasts_could_be_days = column.last_numbers >> (MAX_DAY + 1) == 0;
    distinct_lasts > distinct_firsts
        && distinct_firsts <= MAX_SUSPECTED_YEARS
        && !firsts_could_be_months
        && lasts_could_be_days
}

fn time_format_error(cause: String) -> ReadError {
    ReadError::new(cause).with_option_help(
        "pass --time-format, as in '%d.%m.%Y %H:%M', or name another column with --time or --start",
        "Type the time format, or give another column the role.",
    )
}
