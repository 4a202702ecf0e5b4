//! Collects the times of one column, with the evidence of how its dates are meant.

use std::collections::BTreeMap;

use super::numbers::EpochUnit;
use super::parsed::{DateForm, ParsedCell, ParsedTime, TimeDoubt, UnorderedDate};
use crate::log::{ProblemCount, TimeSlot};

#[derive(Debug, Default)]
pub(in crate::formats) struct TimeColumn {
    /// Each event's time, read day first where both orders fit.
    /// The events after the last one that has a time are not stored.
    pub(super) times: Vec<TimeSlot>,
    /// These replace entries of `times` if the month turns out to come first.
    pub(super) month_first_times: Vec<MonthFirstTime>,
    /// The events that have a date, but nothing usable in the column of times of day.
    pub(super) only_dated_events: Vec<u32>,
    /// The events whose day and month Excel may have swapped, as long as no date rules that out.
    pub(super) swappable_events: Vec<u32>,
    pub(super) readable_count: u64,
    tallies: BTreeMap<CellKind, ProblemCount>,
    /// These two are apart from the others, because nearly every cell of a column can be one.
    pub(super) year_last: ProblemCount,
    pub(super) swappable: ProblemCount,
    pub(super) has_fixed_year_first: bool,
    pub(super) has_unordered_dates: bool,
    /// The numbers that start a date with a two-digit year, as a set of bits.
    pub(super) first_numbers: u128,
    /// The numbers that end such a date, as a set of bits.
    pub(super) last_numbers: u128,
}

#[derive(Debug)]
pub(super) struct MonthFirstTime {
    pub(super) event: u32,
    pub(super) time: TimeSlot,
}

/// A kind of cell that a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum CellKind {
    Unreadable,
    OnlyDayFirst,
    OnlyMonthFirst,
    /// The cell gives a different time in each order. Dotted dates don't count.
    Ambiguous,
    /// A bare number. The unit is `None` if its size fits none.
    Number(Option<EpochUnit>),
    Doubtful(TimeDoubt),
}

/// One cell of a time column.
#[derive(Clone, Copy)]
pub(in crate::formats) struct TimeCell<'a> {
    pub(in crate::formats) event: usize,
    pub(in crate::formats) line: u64,
    pub(in crate::formats) text: &'a str,
}

impl TimeCell<'_> {
    #[inline]
    fn count_in(self, tally: &mut ProblemCount) {
        tally.add_example(self.line, || self.text.to_owned());
    }
}

impl TimeColumn {
    /// Stores what a cell was parsed as, and returns whether that is a time.
    /// Events must come in rising order.
    #[inline]
    pub(in crate::formats) fn set(&mut self, cell: TimeCell<'_>, parsed: ParsedCell) -> bool {
        let parsed = match parsed {
            ParsedCell::Missing => return false,
            ParsedCell::Unreadable => None,
            ParsedCell::Time(parsed) => Some(parsed),
            ParsedCell::Number { unit, parsed } => {
                self.count(CellKind::Number(Some(unit)), cell);
                Some(parsed)
            }
            ParsedCell::NumberOutOfRange => {
                self.count(CellKind::Number(None), cell);
                None
            }
            ParsedCell::Unordered(date) => {
                self.record_unordered(&date, cell);
                date.day_first.or(date.month_first)
            }
        };
        match parsed {
            Some(parsed) => self.set_time(cell, parsed),
            None => self.count(CellKind::Unreadable, cell),
        }
        parsed.is_some()
    }

    /// Does what [`Self::set`] does for a cell that is a plain time.
    #[inline(always)]
    pub(in crate::formats) fn set_time(&mut self, cell: TimeCell<'_>, parsed: ParsedTime) {
        let ParsedTime { time, doubt, form } = parsed;
        if let Some(doubt) = doubt {
            self.count(CellKind::Doubtful(doubt), cell);
        }
        self.record_form(form, cell);
        self.readable_count += 1;
        self.times.resize(cell.event, TimeSlot::EMPTY);
        self.times.push(Some(time).into());
    }

    /// Says that what was just set for an event is only its date.
    pub(in crate::formats) fn mark_only_dated(&mut self, event: usize) {
        self.only_dated_events.push(event as u32);
    }

    #[inline]
    fn count(&mut self, kind: CellKind, cell: TimeCell<'_>) {
        cell.count_in(self.tallies.entry(kind).or_default());
    }

    pub(super) fn tally(&self, kind: CellKind) -> ProblemCount {
        self.tallies.get(&kind).cloned().unwrap_or_default()
    }

    pub(super) fn tallies(&self) -> impl Iterator<Item = (CellKind, &ProblemCount)> {
        self.tallies.iter().map(|(&kind, tally)| (kind, tally))
    }

    #[inline]
    fn record_form(&mut self, form: DateForm, cell: TimeCell<'_>) {
        // After the first day past the 12th, a date that starts with its year says nothing new.
        if self.has_fixed_year_first && form != DateForm::YearLast {
            return;
        }
        match form {
            DateForm::YearLast => cell.count_in(&mut self.year_last),
            DateForm::YearFirstFixed => self.has_fixed_year_first = true,
            DateForm::YearFirstSwappable => {
                self.swappable_events.push(cell.event as u32);
                cell.count_in(&mut self.swappable);
            }
            DateForm::Other => {}
        }
    }

    #[inline]
    fn record_unordered(&mut self, date: &UnorderedDate, cell: TimeCell<'_>) {
        self.has_unordered_dates = true;
        // A year of two digits could be at either end.
        if date.fields.has_short_year {
            let [first, _, last] = date.fields.numbers;
            self.first_numbers |= 1 << first;
            self.last_numbers |= 1 << last;
        }
        match (date.day_first, date.month_first) {
            (Some(day_first), Some(month_first)) if day_first.time == month_first.time => {}
            (Some(_), Some(month_first)) => {
                self.month_first_times.push(MonthFirstTime {
                    event: cell.event as u32,
                    time: Some(month_first.time).into(),
                });
                if !date.fields.is_dotted {
                    self.count(CellKind::Ambiguous, cell);
                }
            }
            (Some(_), None) => self.count(CellKind::OnlyDayFirst, cell),
            (None, _) => self.count(CellKind::OnlyMonthFirst, cell),
        }
    }

    /// Adds the column of the next chunk, whose events are numbered from `first_event` on.
    pub(in crate::formats) fn append(&mut self, next: Self, first_event: usize) {
        let renumbered = |event: u32| event + first_event as u32;
        if !next.times.is_empty() {
            self.times.resize(first_event, TimeSlot::EMPTY);
            self.times.extend(next.times);
        }
        for mut entry in next.month_first_times {
            entry.event = renumbered(entry.event);
            self.month_first_times.push(entry);
        }
        self.only_dated_events
            .extend(next.only_dated_events.into_iter().map(renumbered));
        self.has_fixed_year_first |= next.has_fixed_year_first;
        if self.has_fixed_year_first {
            self.swappable_events = Vec::new();
        } else {
            self.swappable_events
                .extend(next.swappable_events.into_iter().map(renumbered));
        }
        self.readable_count += next.readable_count;
        for (kind, tally) in next.tallies {
            self.tallies.entry(kind).or_default().append(tally);
        }
        self.year_last.append(next.year_last);
        self.swappable.append(next.swappable);
        self.has_unordered_dates |= next.has_unordered_dates;
        self.first_numbers |= next.first_numbers;
        self.last_numbers |= next.last_numbers;
    }

    /// Numbers the lines as if this many came before them.
    pub(in crate::formats) fn shift_lines(&mut self, lines_before: u64) {
        for tally in self
            .tallies
            .values_mut()
            .chain([&mut self.year_last, &mut self.swappable])
        {
            tally.shift_lines(lines_before);
        }
    }

    /// Whether every cell so far was empty or a placeholder for a missing value.
    pub(in crate::formats) fn is_blank(&self) -> bool {
        self.readable_count == 0 && !self.tallies.contains_key(&CellKind::Unreadable)
    }
}
