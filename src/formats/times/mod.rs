//! Columns of times. How a date is meant is decided by the whole column, never cell by cell.

mod numbers;
mod reader;
mod spelling;
#[cfg(test)]
mod tests;
mod words;

use self::numbers::Unit;
use self::reader::{Instant, Reading};
pub(super) use self::reader::{TimeReader, is_date_alone};
pub(super) use self::spelling::is_clock;
pub(super) use self::words::is_missing;
use super::Problem;
use crate::log::{Report, Tally, TimeSlot};
use crate::support::human::quoted;

const SET_FORMAT: &str = "Type the time format, or give another column the role.";

#[derive(Debug, Default)]
pub(super) struct TimeColumn {
    /// Day first, where both orders fit. Trailing events with no time are not stored.
    times: Vec<TimeSlot>,
    /// The events on which the orders differ, with their time if the month is first.
    month_first: Vec<(u32, TimeSlot)>,
    readable: u64,
    unreadable: Sighting,
    in_clock_change: Tally,
    /// Cells that fit only day first, only month first, and both. A dotted date is not counted as fitting both.
    by_order: [Sighting; 3],
    has_unordered: bool,
    /// The first and the last numbers of dates with short years, as bits.
    outer: [u128; 2],
    /// Of bare numbers: each unit that occurs, with `None` for a size that no unit has.
    units: Vec<(Option<Unit>, Sighting)>,
}

/// How often something was seen, and the first cell with its line.
#[derive(Clone, Debug, Default)]
struct Sighting {
    tally: Tally,
    first: Option<(String, u64)>,
}

impl Sighting {
    fn add(&mut self, text: &str, line: u64) {
        self.tally.add(line);
        self.first.get_or_insert_with(|| (quoted(text), line));
    }

    fn append(&mut self, later: Self) {
        self.tally.append(later.tally);
        self.first = self.first.take().or(later.first);
    }
}

impl TimeColumn {
    /// Events come in rising order. Says whether the cell holds a time.
    #[inline]
    pub(super) fn set(&mut self, event: usize, text: &str, line: u64, reader: &TimeReader) -> bool {
        let instant = match reader.read(text) {
            Reading::Missing => return false,
            Reading::Sure(instant) => Some(instant),
            Reading::Unreadable => None,
            Reading::Number(number) => {
                self.sighting_of(number.map(|(unit, _)| unit))
                    .add(text, line);
                number.map(|(_, instant)| instant)
            }
            Reading::Either {
                day_first,
                month_first,
                is_dotted,
                outer,
            } => {
                self.has_unordered = true;
                self.outer
                    .iter_mut()
                    .zip(outer.into_iter().flatten())
                    .for_each(|(bits, number)| *bits |= 1 << number);
                match (day_first, month_first) {
                    (Some(one), Some(other)) if one.time == other.time => {}
                    (Some(_), Some(other)) => {
                        self.month_first
                            .push((event as u32, Some(other.time).into()));
                        if !is_dotted {
                            self.by_order[2].add(text, line);
                        }
                    }
                    _ => self.by_order[usize::from(day_first.is_none())].add(text, line),
                }
                day_first.or(month_first)
            }
        };
        let Some(Instant {
            time,
            is_in_clock_change,
        }) = instant
        else {
            self.unreadable.add(text, line);
            return false;
        };
        if is_in_clock_change {
            self.in_clock_change.add(line);
        }
        self.readable += 1;
        self.times.resize(event, TimeSlot::EMPTY);
        self.times.push(Some(time).into());
        true
    }

    /// `later` holds the events from number `first` on.
    pub(super) fn append(&mut self, later: Self, first: usize) {
        if !later.times.is_empty() {
            self.times.resize(first, TimeSlot::EMPTY);
            self.times.extend(later.times);
        }
        self.month_first.extend(
            later
                .month_first
                .into_iter()
                .map(|(event, time)| (event + first as u32, time)),
        );
        self.readable += later.readable;
        self.unreadable.append(later.unreadable);
        self.in_clock_change.append(later.in_clock_change);
        self.by_order
            .iter_mut()
            .zip(later.by_order)
            .for_each(|(own, other)| own.append(other));
        self.has_unordered |= later.has_unordered;
        self.outer = [0, 1].map(|end| self.outer[end] | later.outer[end]);
        later
            .units
            .into_iter()
            .for_each(|(unit, sighting)| self.sighting_of(unit).append(sighting));
    }

    pub(super) fn is_blank(&self) -> bool {
        self.readable == 0 && self.unreadable.first.is_none()
    }

    fn sighting_of(&mut self, unit: Option<Unit>) -> &mut Sighting {
        let index = self
            .units
            .iter()
            .position(|(other, _)| *other == unit)
            .unwrap_or_else(|| {
                self.units.push((unit, Sighting::default()));
                self.units.len() - 1
            });
        &mut self.units[index].1
    }

    /// What this column's own cells say: whether the month is first.
    fn is_month_first(&self, name: &str) -> Result<Option<bool>, Problem> {
        match (&self.by_order[0].first, &self.by_order[1].first) {
            (Some((day, day_line)), Some((month, month_line))) => Err(day_or_month(format!(
                "column {name} mixes two orders: {day} on line {day_line} has the day first, \
                 and {month} on line {month_line} the month"
            ))),
            (day, month) => Ok(day.as_ref().or(month.as_ref()).map(|_| month.is_some())),
        }
    }

    fn finish(
        mut self,
        name: &str,
        is_month_first: Option<bool>,
        report: &mut Report,
    ) -> Result<Vec<TimeSlot>, Problem> {
        let unknown = |cause: String, line: u64| {
            let help = "pass --time-format, as in '%d.%m.%Y %H:%M', or name another column with --time or --start";
            Err(Problem::new(cause)
                .on_line(line)
                .settled_by(help, SET_FORMAT))
        };
        // A stray value is reported. A column that is mostly unreadable is in another format.
        if let Some((value, line)) = self
            .unreadable
            .first
            .as_ref()
            .filter(|_| self.unreadable.tally.count > self.readable)
        {
            return unknown(
                format!("{value} in column {name} is no time that Plumbline knows"),
                *line,
            );
        }
        if let [
            (
                _,
                Sighting {
                    first: Some((one, _)),
                    ..
                },
            ),
            (
                _,
                Sighting {
                    first: Some((other, line)),
                    ..
                },
            ),
            ..,
        ] = &self.units[..]
        {
            return unknown(
                format!("{one} and {other} in column {name} can't be times in one unit"),
                *line,
            );
        }
        if let (None, Some((value, line))) = (is_month_first, &self.by_order[2].first) {
            return Err(day_or_month(format!(
                "can't tell day from month in column {name}: {value} fits both"
            ))
            .on_line(*line));
        }
        // Read as 2018 and not as 2024, 24-03-18 would spread the days of a month over as many years.
        let [firsts, lasts] = self.outer.map(u128::count_ones);
        if lasts > firsts && firsts <= 4 && self.outer[0] >> 13 != 0 && self.outer[1] >> 32 == 0 {
            return Err(Problem::new(format!(
                "can't tell day from year in column {name}: both have two digits"
            ))
            .settled_by(
                "pass --time-format '%y-%m-%d' or --time-format '%d-%m-%y'",
                "Type %y-%m-%d or %d-%m-%y as the time format.",
            ));
        }
        if is_month_first == Some(true) {
            self.month_first
                .iter()
                .for_each(|&(event, time)| self.times[event as usize] = time);
        }
        if self.has_unordered {
            report.guess(
                "dates",
                if is_month_first == Some(true) {
                    "month first"
                } else {
                    "day first"
                },
            );
        }
        self.units
            .iter()
            .filter_map(|(unit, _)| *unit)
            .for_each(|unit| report.guess("times", unit.name()));
        let example = self.unreadable.first.unwrap_or_default().0;
        report.warn(
            self.unreadable.tally,
            "could not read",
            "time",
            &format!("in column {name} (such as {example})"),
        );
        report.warn(
            self.in_clock_change,
            "took the offset from before a clock change for",
            "time",
            "within it",
        );
        Ok(self.times)
    }
}

/// The starts and the ends. A column that gives no sign of its order follows the other.
pub(super) fn finish(
    columns: [TimeColumn; 2],
    names: [&str; 2],
    report: &mut Report,
) -> Result<[Vec<TimeSlot>; 2], Problem> {
    let ([starts, ends], names) = (columns, names.map(quoted));
    let orders = [
        starts.is_month_first(&names[0])?,
        ends.is_month_first(&names[1])?,
    ];
    Ok([
        starts.finish(&names[0], orders[0].or(orders[1]), report)?,
        ends.finish(&names[1], orders[1].or(orders[0]), report)?,
    ])
}

fn day_or_month(cause: String) -> Problem {
    Problem::new(cause).settled_by(
        "pass --time-format '%d/%m/%Y' or --time-format '%m/%d/%Y'",
        "Choose day first or month first.",
    )
}
